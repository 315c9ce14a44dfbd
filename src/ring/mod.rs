//! Coefficient rings: the two traits, and the built-in rings.

mod coefficients;
mod describe;
pub mod evaluate;
pub mod factor;
pub mod fraction;
mod gcd;
mod irreducible;
pub mod linear;
mod modulus;
pub mod polynomial;
pub mod substitute;
pub mod terms;
pub mod univariate;

use std::any::Any;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

pub use coefficients::{Coefficients, Kind, Scalar};
pub use describe::check_names;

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
        evaluate::power(self, a, exponent)
    }

    /// Roughly the machine words that `a` takes. Limits on the size of powers rely on it.
    fn size(&self, _a: &Self::Element) -> u64 {
        1
    }

    /// Whether the ring is commutative.
    fn is_commutative(&self) -> bool {
        let commute = |a, b| self.mul(a, b) == self.mul(b, a);
        self.generators().iter().array_combinations().all(|[(_, a), (_, b)]| commute(a, b))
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
        evaluate::Evaluator::new(self).parse(text)
    }

    /// Pairs whose product is rewritten by a relation that no product of two generators shows.
    /// The consistency check tests σ and δ on them. This is not part of the public interface.
    #[doc(hidden)]
    fn relation_witnesses(&self) -> Vec<[Self::Element; 2]> {
        // The relations of a user's ring are unknown, and small powers are the likely ones.
        let generators = self.generators().into_iter().map(|(_, g)| g).collect_vec();
        let powers = generators.iter().flat_map(|g| (2..=8).map(|k| [g.clone(), self.pow(g, k)]));
        let pairs = generators.iter().cartesian_product(&generators).map(|(a, b)| [a.clone(), b.clone()]);
        powers.chain(pairs).collect()
    }

    /// Whether `a` came out of an unproved step. This is not part of the public interface.
    #[doc(hidden)]
    fn carries_mark(&self, _a: &Self::Element) -> bool {
        false
    }
}

/// A left Gröbner-soluble ring (*Gröbner soluble a izquierda*): left Noetherian, with algorithms
/// for membership in a left ideal and for syzygies.
///
/// The two required methods give every algorithm. Bases and normal forms are unique as well when
/// the ring is a field, or when it provides [`remainder`](Self::remainder) and
/// [`ideal_basis`](Self::ideal_basis).
pub trait Gsi: Ring {
    /// Elements b with a = Σ b_i·generators_i, if `a` lies in that left ideal.
    fn cofactors(
        &self,
        a: &Self::Element,
        generators: &[Self::Element],
    ) -> Result<Option<Vec<Self::Element>>>;

    /// Generators of the left module of all b with Σ b_i·generators_i = 0.
    fn syzygies(&self, generators: &[Self::Element]) -> Result<Vec<Vec<Self::Element>>>;

    /// The chosen representative of `a` modulo a left ideal. It must be 0 for the ideal's members.
    fn remainder(&self, a: &Self::Element, generators: &[Self::Element]) -> Result<Self::Element> {
        Ok(if self.cofactors(a, generators)?.is_some() { self.zero() } else { a.clone() })
    }

    /// The chosen generators of a left ideal.
    fn ideal_basis(&self, generators: &[Self::Element]) -> Result<Vec<Self::Element>> {
        let unit = generators.iter().any(|g| self.inverse(g).is_some());
        Ok(if unit { vec![self.one()] } else { generators.iter().unique().cloned().collect() })
    }

    /// Whether the ring is commutative with every ideal principal, so that pairs give all syzygies.
    fn is_principal(&self) -> bool {
        self.is_field()
    }

    /// Multiplies the coefficients of a vector on the left by one unit, chosen to keep them small.
    fn normalize(&self, coefficients: &mut [Self::Element]) {
        if let Some(unit) = coefficients.first().and_then(|first| self.inverse(first)) {
            coefficients.iter_mut().for_each(|c| *c = self.mul(&unit, c));
        }
    }

    /// What is known of the endomorphism that sends the [generators](Ring::generators) to `images`.
    fn invert(&self, _images: &[Self::Element]) -> Result<Invertibility<Self::Element>> {
        Ok(Invertibility::Unknown)
    }
}

/// A shared function on a ring's elements.
pub type RingMap<E> = Arc<dyn Fn(&E) -> E + Send + Sync>;

/// What [`Gsi::invert`] found out about an endomorphism.
#[derive(Clone)]
#[non_exhaustive]
pub enum Invertibility<E> {
    /// It is an automorphism with this inverse.
    Bijective(RingMap<E>),
    /// It is injective and not surjective.
    Injective,
    /// It has a kernel.
    NotInjective,
    /// The ring cannot tell.
    Unknown,
}

/// `value` as a `B`, if that is its type. It lets generic code find the built-in rings.
pub fn cast<A: 'static, B: 'static>(value: &A) -> Option<&B> {
    (value as &dyn Any).downcast_ref()
}

/// [`cast`] by value.
pub fn cast_owned<A: 'static, B: 'static>(value: A) -> Option<B> {
    (&mut Some(value) as &mut dyn Any).downcast_mut::<Option<B>>().and_then(Option::take)
}
