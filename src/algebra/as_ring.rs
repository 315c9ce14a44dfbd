//! An algebra as a [`Ring`], whose elements are [`Element`]s.
//!
//! Expressions are evaluated through this, and it lets an algebra be the coefficients of another.
//! Each operation passes the probabilistic marks of its operands to its result and to the context.

use num_bigint::BigInt;

use super::{Algebra, Element, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Ring, evaluate};

impl<R: Gsi> Ring for Algebra<R> {
    type Element = Element<R>;

    fn integer(&self, n: &BigInt) -> Element<R> {
        self.scalar(self.coefficients().integer(n))
    }

    fn add(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        a + b
    }

    fn neg(&self, a: &Element<R>) -> Element<R> {
        -a
    }

    fn mul(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        a * b
    }

    /// In a quotient every unit is recognised, and otherwise those of the coefficient ring.
    fn inverse(&self, a: &Element<R>) -> Option<Element<R>> {
        Context::enter_infallible(|context| self.inverse_in(a, context))
    }

    fn pow(&self, a: &Element<R>, exponent: u32) -> Element<R> {
        Context::enter_infallible(|context| self.pow_in(a, exponent, context))
    }

    fn generators(&self) -> Vec<(String, Element<R>)> {
        let mut generators = Vec::new();
        for (name, c) in self.coefficients().generators() {
            generators.push((name, self.scalar(c)));
        }
        for (i, name) in self.variables().iter().enumerate() {
            if !self.is_inverse(i) {
                generators.push((name.clone(), self.class_of(self.variable(i))));
            }
        }
        generators
    }

    fn format(&self, a: &Element<R>) -> String {
        a.algebra.show(&a.terms)
    }

    fn is_zero(&self, a: &Element<R>) -> bool {
        a.is_zero()
    }

    fn size(&self, a: &Element<R>) -> u64 {
        a.terms.size(self.coefficients())
    }

    fn is_commutative(&self) -> bool {
        match self.properties() {
            Some(quotient) => quotient.is_commutative,
            None => {
                self.kernel().has_central_coefficients() && self.kernel().rules().next().is_none()
            }
        }
    }

    fn is_domain(&self) -> bool {
        self.coefficients().is_domain()
            && self
                .properties()
                .is_none_or(|quotient| quotient.only_inverts)
    }

    fn add_in(&self, a: &Element<R>, b: &Element<R>, context: &Context) -> Result<Element<R>> {
        let probabilistic = a.joint_mark(b, context);
        let sum = a.algebra.sum(a.terms.clone(), b.terms.clone(), context)?;
        Ok(a.algebra.element(sum).marked_if(probabilistic))
    }

    fn sub_in(&self, a: &Element<R>, b: &Element<R>, context: &Context) -> Result<Element<R>> {
        self.add_in(a, &self.neg(b), context)
    }

    fn mul_in(&self, a: &Element<R>, b: &Element<R>, context: &Context) -> Result<Element<R>> {
        let probabilistic = a.joint_mark(b, context);
        let product = a.algebra.product(&a.terms, &b.terms, context)?;
        Ok(a.algebra.element(product).marked_if(probabilistic))
    }

    fn inverse_in(&self, a: &Element<R>, context: &Context) -> Result<Option<Element<R>>> {
        if self.is_quotient() {
            context.mark_probabilistic_if(a.probabilistic);
            let inverse = self.inverse_in_quotient(&a.terms, context)?;
            return Ok(inverse.map(|terms| self.element(terms).marked_if(a.probabilistic)));
        }

        let Some(c) = a.as_scalar() else {
            return Ok(None);
        };
        let Some(inverse) = self.coefficients().inverse_in(&c, context)? else {
            return Ok(None);
        };

        let inverse = self.scalar(inverse).marked_if(a.probabilistic);
        context.mark_probabilistic_if(inverse.probabilistic);
        Ok(Some(inverse))
    }

    fn pow_in(&self, a: &Element<R>, exponent: u32, context: &Context) -> Result<Element<R>> {
        let ring = self.coefficients();
        let power = match &a.terms[..] {
            _ if self.is_quotient() => evaluate::power(self, a, exponent, context)?,
            [term] if term.monomial.is_constant() => {
                self.scalar(ring.pow_in(&term.coefficient, exponent, context)?)
            }
            [term] if ring.is_one(&term.coefficient) && term.monomial.support().count() == 1 => {
                self.element(self.monomial(term.monomial.pow(exponent)?))
            }
            _ => evaluate::power(self, a, exponent, context)?,
        };

        let power = power.marked_if(a.probabilistic);
        context.mark_probabilistic_if(power.probabilistic);
        Ok(power)
    }

    /// The relations are those of the coefficients, the rules, and x_i·t = σ_i(t)·x_i + δ_i(t).
    fn relation_witnesses(&self, context: &Context) -> Result<Vec<[Element<R>; 2]>> {
        let ring = self.coefficients();
        let variable = |i| self.class_of(self.variable(i));

        let mut pairs = Vec::new();
        for pair in ring.relation_witnesses(context)? {
            pairs.push(pair.map(|c| self.scalar(c)));
        }
        for rule in self.kernel().rules() {
            pairs.push([variable(rule.later), variable(rule.earlier)]);
        }
        for (i, twist) in self.kernel().twists.iter().enumerate() {
            if !twist.is_trivial() {
                for (_, t) in ring.generators() {
                    pairs.push([variable(i), self.scalar(t)]);
                }
            }
        }

        // An element of the basis of a quotient's ideal takes effect when its leading monomial is
        // completed by its first variable.
        for g in self.defining_basis(context)? {
            let lead = g.leading_term();
            let (first, rest) = match lead.monomial.support().next() {
                Some((i, exponent)) => (
                    self.variable(i),
                    lead.monomial.clone().with(i, exponent - 1),
                ),
                None => (self.basis_vector(0), lead.monomial.clone()),
            };
            let first = self.product(&self.constant(lead.coefficient.clone()), &first, context)?;
            pairs.push([first, self.monomial(rest)].map(|f| self.class_of(f)));
        }
        Ok(pairs)
    }

    fn carries_mark(&self, a: &Element<R>) -> bool {
        a.probabilistic
    }
}

impl<R: Gsi> Element<R> {
    /// Begins an operation on two elements. It says whether either is marked, and if so it marks
    /// the context too.
    fn joint_mark(&self, other: &Self, context: &Context) -> bool {
        assert!(
            self.algebra == other.algebra,
            "the operands belong to different algebras"
        );

        let probabilistic = self.probabilistic || other.probabilistic;
        context.mark_probabilistic_if(probabilistic);
        probabilistic
    }
}
