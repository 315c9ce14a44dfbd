//! Elements of an algebra and vectors over it, with their operators.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use itertools::Itertools;

use super::Algebra;
use crate::control::{doubt, guard};
use crate::error::{Result, ensure};
use crate::limits;
use crate::ring::evaluate::Evaluator;
use crate::ring::terms::{self, Poly};
use crate::ring::{Coefficients, Gsi, Ring};
use crate::syntax::{self, Interpreter, Node};

/// An element of an [`Algebra`], in normal form. `Display` prints text that reads back as itself.
///
/// # Panics
///
/// The operators panic when their operands belong to different algebras. Outside
/// [`Options::run`](crate::Options::run) they also panic when an exponent or a power passes its
/// limit; inside it, and in [`Algebra::parse`], that is an error.
#[derive(Clone)]
pub struct Element<R: Gsi = Coefficients> {
    pub(crate) algebra: Algebra<R>,
    pub(crate) terms: Poly<R>,
    pub(crate) probabilistic: bool,
}

/// A vector of the free module A^rank. A vector of rank 1 prints as its entry.
///
/// # Panics
///
/// The operators panic as those of [`Element`] do, and when two ranks differ.
#[derive(Clone)]
pub struct Vector<R: Gsi = Coefficients> {
    pub(crate) algebra: Algebra<R>,
    pub(crate) rank: usize,
    pub(crate) terms: Poly<R>,
    pub(crate) probabilistic: bool,
}

impl<R: Gsi> Algebra<R> {
    pub(crate) fn element(&self, terms: Poly<R>) -> Element<R> {
        Element { algebra: self.clone(), terms, probabilistic: false }
    }

    pub(crate) fn vector_of(&self, rank: usize, terms: Poly<R>) -> Vector<R> {
        Vector { algebra: self.clone(), rank, terms, probabilistic: false }
    }
}

impl<R: Gsi> Element<R> {
    /// The algebra that the element belongs to.
    pub fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    /// Whether the element is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The coefficient and the exponents of each term, leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&R::Element, &[u32])> {
        self.terms.iter().map(|(m, c)| (c, &m.exponents[..]))
    }

    /// The element as a coefficient, if no variable occurs in it.
    pub fn as_scalar(&self) -> Option<R::Element> {
        terms::constant(self.algebra.coefficients(), &self.terms)
    }

    /// The element to a power.
    pub fn pow(&self, exponent: u32) -> Self {
        self.algebra.pow(self, exponent)
    }
}

impl<R: Gsi> Vector<R> {
    /// The algebra that the entries belong to.
    pub fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    /// The number of entries.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Whether every entry is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The entries.
    pub fn entries(&self) -> Vec<Element<R>> {
        let mut entries = vec![self.algebra.element(Vec::new()).marked(self.probabilistic); self.rank];
        self.terms
            .iter()
            .for_each(|(m, c)| entries[m.position as usize].terms.push((m.clone().at(0), c.clone())));
        entries
    }

    /// The coefficient, the exponents and the position (from 0) of each term, leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&R::Element, &[u32], usize)> {
        self.terms.iter().map(|(m, c)| (c, &m.exponents[..], m.position as usize))
    }
}

impl<R: Gsi> From<Element<R>> for Vector<R> {
    fn from(element: Element<R>) -> Self {
        Self { algebra: element.algebra, rank: 1, terms: element.terms, probabilistic: element.probabilistic }
    }
}

impl<R: Gsi> fmt::Display for Element<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.algebra.show(&self.terms))
    }
}

impl<R: Gsi> fmt::Display for Vector<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rank == 1 {
            f.write_str(&self.algebra.show(&self.terms))
        } else {
            write!(f, "({})", self.entries().iter().format(", "))
        }
    }
}

/// Implements an operator on references, and lets either operand be owned instead.
macro_rules! operator {
    ($trait:ident $method:ident, $left:ident, $right:ident -> $output:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<R: Gsi> $trait<&$right<R>> for &$left<R> {
            type Output = $output<R>;
            fn $method(self, other: &$right<R>) -> $output<R> {
                assert!(self.algebra == other.algebra, "the operands belong to different algebras");
                let ($a, $b) = (self, other);
                $body.marked(self.probabilistic || other.probabilistic)
            }
        }
        operator!($trait $method, $left<R>, &$right<R> => $output);
        operator!($trait $method, &$left<R>, $right<R> => $output);
        operator!($trait $method, $left<R>, $right<R> => $output);
    };
    ($trait:ident $method:ident, $left:ty, $right:ty => $output:ident) => {
        impl<R: Gsi> $trait<$right> for $left {
            type Output = $output<R>;
            fn $method(self, other: $right) -> $output<R> {
                $trait::$method(self.by_reference(), other.by_reference())
            }
        }
    };
}

macro_rules! common_traits {
    ($type:ident, $($field:ident),+) => {
        impl<R: Gsi> PartialEq for $type<R> {
            fn eq(&self, other: &Self) -> bool {
                $(self.$field == other.$field)&&+
            }
        }
        impl<R: Gsi> Eq for $type<R> {}
        impl<R: Gsi> Hash for $type<R> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.terms.hash(state);
            }
        }
        impl<R: Gsi> $type<R> {
            /// Whether it came out of an unproved step. What is computed from it is marked too.
            /// Equality and hashing ignore the mark.
            pub fn is_probabilistic(&self) -> bool {
                self.probabilistic
            }

            /// Adds the mark if `unproved` holds. The computation that is running then has it too.
            pub(crate) fn marked(mut self, unproved: bool) -> Self {
                if unproved {
                    self.probabilistic = true;
                    doubt(true);
                }
                self
            }

            fn by_reference(&self) -> &Self {
                self
            }
        }
        impl<R: Gsi> fmt::Debug for $type<R> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
        impl<R: Gsi> Neg for &$type<R> {
            type Output = $type<R>;
            fn neg(self) -> $type<R> {
                -self.clone()
            }
        }
        impl<R: Gsi> Neg for $type<R> {
            type Output = Self;
            fn neg(mut self) -> Self {
                self.terms.iter_mut().for_each(|(_, c)| *c = self.algebra.coefficients().neg(c));
                self
            }
        }
        operator!(Sub sub, $type, $type -> $type, |a, b| Add::add(a, &-b));
    };
}

common_traits!(Element, algebra, terms);
common_traits!(Vector, algebra, rank, terms);
operator!(Add add, Element, Element -> Element, |a, b| a.algebra.element(a.algebra.sum(a.terms.clone(), b.terms.clone())));
operator!(Add add, Vector, Vector -> Vector, |a, b| {
    assert!(a.rank == b.rank, "the vectors have different ranks");
    a.algebra.vector_of(a.rank, a.algebra.sum(a.terms.clone(), b.terms.clone()))
});
operator!(Mul mul, Element, Element -> Element, |a, b| a.algebra.element(a.algebra.product(&a.terms, &b.terms)));
operator!(Mul mul, Element, Vector -> Vector, |a, b| a.algebra.vector_of(b.rank, a.algebra.product(&a.terms, &b.terms)));
operator!(Mul mul, Vector, Element -> Vector, |a, b| a.algebra.vector_of(a.rank, a.algebra.product(&a.terms, &b.terms)));

/// Anything that stands for a vector: text such as `"x + 1"` or `"(x, 0)"`, an [`Element`] (rank 1),
/// a [`Vector`], or an array, slice or `Vec` of entries.
pub trait ToVector<R: Gsi> {
    /// The vector over `algebra`.
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>>;
}

impl<R: Gsi> ToVector<R> for Vector<R> {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Self> {
        algebra.require_same(&self.algebra).map(|()| self.clone())
    }
}

impl<R: Gsi> ToVector<R> for Element<R> {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        algebra.require_same(&self.algebra).map(|()| self.clone().into())
    }
}

impl<R: Gsi> ToVector<R> for str {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        let read = || {
            let (expr, evaluator) = (syntax::parse(self)?, Evaluator::new(algebra));
            let entries =
                if let Node::Vector(entries) = &expr.node { entries } else { std::slice::from_ref(&expr) };
            entries
                .iter()
                .map(|entry| evaluator.evaluate(entry))
                .collect::<Result<Vec<_>>>()?
                .to_vector(algebra)
        };
        guard(read).map_err(|e| e.within(self, None))
    }
}

impl<R: Gsi, T: ToVector<R>> ToVector<R> for [T] {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        ensure!(self.len() <= limits::RANK, Limit, "a vector passes the limit of {} entries", limits::RANK);
        let (mut terms, mut probabilistic) = (Vec::new(), false);
        for (entry, position) in self.iter().zip(0..) {
            let entry = entry.to_vector(algebra)?;
            ensure!(entry.rank == 1, Invalid, "an entry of a vector must be an element, not a vector");
            probabilistic |= entry.probabilistic;
            terms.extend(entry.terms.into_iter().map(|(m, c)| (m.at(position), c)));
        }
        Ok(algebra.vector_of(self.len(), algebra.adopt(terms)).marked(probabilistic))
    }
}

macro_rules! forward_to_vector {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<R: Gsi, $($generics)*> ToVector<R> for $type {
            fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
                self[..].to_vector(algebra)
            }
        }
    )+};
}

forward_to_vector!([] String, [T: ToVector<R>] Vec<T>, [T: ToVector<R>, const N: usize] [T; N]);

impl<R: Gsi, T: ToVector<R> + ?Sized> ToVector<R> for &T {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        (**self).to_vector(algebra)
    }
}
