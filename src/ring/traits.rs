//! The trait that every coefficient ring implements.

use std::fmt::Debug;
use std::hash::Hash;

use itertools::Itertools;
use num_bigint::BigInt;

use super::evaluate::{Evaluator, power};
use crate::context::Context;
use crate::error::Result;

/// An associative ring with 1. The ring is a value, and its elements are plain data.
///
/// Equal elements must compare equal, so keep them in a normal form.
pub trait Ring: Clone + Send + Sync + 'static {
    /// An element.
    type Element: Clone + Eq + Hash + Debug + Send + Sync;

    /// The image of an integer.
    fn integer(&self, n: &BigInt) -> Self::Element;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// −a.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// a·b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The two-sided inverse of a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Named elements that generate the ring, together with 1 and inverses of units. Expressions
    /// use the names, and a map is taken to be the identity when it fixes all of them.
    fn generators(&self) -> Vec<(String, Self::Element)>;

    /// An expression in the generators' names that [`parse`](Self::parse) reads back.
    fn format(&self, a: &Self::Element) -> String;

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(&BigInt::ZERO)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(&1.into())
    }

    /// Whether a = 0.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// Whether a = 1.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// a to a power.
    fn pow(&self, a: &Self::Element, exponent: u32) -> Self::Element {
        Context::enter_infallible(|context| power(self, a, exponent, context))
    }

    /// Roughly the machine words that `a` takes. Limits on the size of powers rely on it.
    fn size(&self, _a: &Self::Element) -> u64 {
        1
    }

    /// Whether the ring is commutative.
    fn is_commutative(&self) -> bool {
        let commute = |a, b| self.mul(a, b) == self.mul(b, a);
        self.generators()
            .iter()
            .array_combinations()
            .all(|[(_, a), (_, b)]| commute(a, b))
    }

    /// Whether the ring is known to be a commutative field.
    fn is_field(&self) -> bool {
        false
    }

    /// Whether the ring is known to have no zero divisors.
    fn is_domain(&self) -> bool {
        self.is_field()
    }

    /// The value of an expression in the generators.
    fn parse(&self, text: &str) -> Result<Self::Element> {
        Context::enter(|context| Evaluator::new(self).parse(text, context))
    }

    // The rest is not part of the public interface. Inside the crate, arithmetic goes through the
    // methods that end in `_in`, which can be stopped and can fail. For a user's ring they call the
    // plain methods. The crate's own rings implement them, and their plain methods call these.

    #[doc(hidden)]
    fn add_in(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        context: &Context,
    ) -> Result<Self::Element> {
        context.lend(|| Ok(self.add(a, b)))
    }

    #[doc(hidden)]
    fn sub_in(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        context: &Context,
    ) -> Result<Self::Element> {
        context.lend(|| Ok(self.sub(a, b)))
    }

    #[doc(hidden)]
    fn mul_in(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        context: &Context,
    ) -> Result<Self::Element> {
        context.lend(|| Ok(self.mul(a, b)))
    }

    #[doc(hidden)]
    fn inverse_in(&self, a: &Self::Element, context: &Context) -> Result<Option<Self::Element>> {
        context.lend(|| Ok(self.inverse(a)))
    }

    #[doc(hidden)]
    fn pow_in(&self, a: &Self::Element, exponent: u32, context: &Context) -> Result<Self::Element> {
        context.lend(|| Ok(self.pow(a, exponent)))
    }

    /// Pairs whose product is rewritten by a relation that no product of two generators shows. The
    /// consistency check tests σ and δ on them.
    #[doc(hidden)]
    fn relation_witnesses(&self, context: &Context) -> Result<Vec<[Self::Element; 2]>> {
        let generators = self.generators().into_iter().map(|(_, g)| g).collect_vec();

        // The relations of a user's ring are unknown, and small powers are the likely ones.
        let mut pairs = Vec::new();
        for (g, exponent) in generators.iter().cartesian_product(2..=8) {
            pairs.push([g.clone(), self.pow_in(g, exponent, context)?]);
        }
        for (a, b) in generators.iter().cartesian_product(&generators) {
            pairs.push([a.clone(), b.clone()]);
        }
        Ok(pairs)
    }

    /// Whether `a` came out of an unproved step.
    #[doc(hidden)]
    fn carries_mark(&self, _a: &Self::Element) -> bool {
        false
    }
}
