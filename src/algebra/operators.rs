//! The operators `+`, `-` and `*` on elements and vectors.
//!
//! They are for users. Each enters its caller's context, so the crate itself does not use them,
//! except for negation, which needs no context.

use std::borrow::Borrow;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Element, Gsi, Vector};
use crate::context::Context;

/// Implements a binary operator on references, and lets either operand be owned instead. The body
/// computes the result, which then takes the marks of the operands.
macro_rules! operator {
    (
        $trait:ident $method:ident, $left:ident, $right:ident -> $output:ident,
        |$a:ident, $b:ident, $context:ident| $body:block
    ) => {
        impl<R: Gsi> $trait<&$right<R>> for &$left<R> {
            type Output = $output<R>;

            fn $method(self, other: &$right<R>) -> $output<R> {
                assert!(self.algebra == other.algebra, "the operands belong to different algebras");
                let probabilistic = self.probabilistic || other.probabilistic;

                let ($a, $b) = (self, other);
                Context::enter_infallible(|$context| {
                    $context.mark_probabilistic_if(probabilistic);
                    Ok($body.marked_if(probabilistic))
                })
            }
        }

        operator!(@owned $trait $method, $left<R>, &$right<R>, $left, $right -> $output);
        operator!(@owned $trait $method, &$left<R>, $right<R>, $left, $right -> $output);
        operator!(@owned $trait $method, $left<R>, $right<R>, $left, $right -> $output);
    };
    (
        @owned $trait:ident $method:ident, $a:ty, $b:ty,
        $left:ident, $right:ident -> $output:ident
    ) => {
        impl<R: Gsi> $trait<$b> for $a {
            type Output = $output<R>;

            fn $method(self, other: $b) -> $output<R> {
                let a: &$left<R> = self.borrow();
                let b: &$right<R> = other.borrow();
                $trait::$method(a, b)
            }
        }
    };
}

operator!(Add add, Element, Element -> Element, |a, b, context| {
    a.algebra.element(a.algebra.sum(a.terms.clone(), b.terms.clone(), context)?)
});

operator!(Sub sub, Element, Element -> Element, |a, b, context| {
    a.algebra.element(a.algebra.sum(a.terms.clone(), a.algebra.negated(&b.terms), context)?)
});

operator!(Add add, Vector, Vector -> Vector, |a, b, context| {
    let rank = common_rank(a, b);
    a.algebra.vector_of(rank, a.algebra.sum(a.terms.clone(), b.terms.clone(), context)?)
});

operator!(Sub sub, Vector, Vector -> Vector, |a, b, context| {
    let rank = common_rank(a, b);
    a.algebra.vector_of(rank, a.algebra.sum(a.terms.clone(), a.algebra.negated(&b.terms), context)?)
});

operator!(Mul mul, Element, Element -> Element, |a, b, context| {
    a.algebra.element(a.algebra.product(&a.terms, &b.terms, context)?)
});

operator!(Mul mul, Element, Vector -> Vector, |a, b, context| {
    a.algebra.vector_of(b.rank, a.algebra.product(&a.terms, &b.terms, context)?)
});

operator!(Mul mul, Vector, Element -> Vector, |a, b, context| {
    a.algebra.vector_of(a.rank, a.algebra.product(&a.terms, &b.terms, context)?)
});

fn common_rank<R: Gsi>(a: &Vector<R>, b: &Vector<R>) -> usize {
    assert!(a.rank == b.rank, "the vectors have different ranks");
    a.rank
}

macro_rules! negation {
    ($type:ident) => {
        impl<R: Gsi> Neg for $type<R> {
            type Output = Self;

            fn neg(mut self) -> Self {
                for term in self.terms.iter_mut() {
                    term.coefficient = self.algebra.coefficients().neg(&term.coefficient);
                }
                self.terms = self.algebra.reduced_without_context(self.terms);
                self
            }
        }

        impl<R: Gsi> Neg for &$type<R> {
            type Output = $type<R>;

            fn neg(self) -> $type<R> {
                -self.clone()
            }
        }
    };
}

negation!(Element);
negation!(Vector);

impl<R: Gsi> Element<R> {
    /// self·other − other·self. It panics as the operators do.
    pub fn commutator(&self, other: &Self) -> Self {
        self * other - other * self
    }
}
