//! The arithmetic that the fast algorithms do their work in.

use super::{Attempt, Failure};
use crate::number::prime;
use crate::ring::Scalar;

/// A field, or a product of fields, into which the user's coefficients are mapped.
///
/// Unlike a [`Ring`](crate::Ring), it is chosen at compile time, so that its operations are inlined
/// into the loops that use them. Each takes a bounded time, and so needs no context.
pub trait Field: Sync {
    type Value: Clone + Send + Sync;

    /// The images of some coefficients. A pole among them makes the field unlucky.
    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<Self::Value>>;

    fn one(&self) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn neg(&self, a: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;

    /// The inverse of a value that the caller expects to be a unit. If it is none, the field is unlucky.
    fn inverse(&self, a: &Self::Value) -> Attempt<Self::Value>;

    /// Multiplies each value by the factor in the same place.
    fn mul_each(&self, values: &mut [Self::Value], factors: &[Self::Value]) {
        for (value, factor) in values.iter_mut().zip(factors) {
            *value = self.mul(value, factor);
        }
    }

    /// Multiplies each value by a power of the base in the same place.
    fn mul_each_by_power(&self, values: &mut [Self::Value], bases: &[Self::Value], exponent: u32) {
        /// From this exponent on, squaring the bases takes fewer products.
        const WORTH_SQUARING: u32 = 6;

        if exponent < WORTH_SQUARING {
            for _ in 0..exponent {
                self.mul_each(values, bases);
            }
            return;
        }

        let mut squares = bases.to_vec();
        self.mul_each(&mut squares, bases);
        self.mul_each_by_power(values, &squares, exponent / 2);
        self.mul_each_by_power(values, bases, exponent % 2);
    }

    /// The inverses of many units, for one inversion and three products each (Montgomery's trick).
    fn inverses(&self, mut values: Vec<Self::Value>) -> Attempt<Vec<Self::Value>> {
        let mut product = self.one();
        let mut products_before = Vec::with_capacity(values.len());
        for value in &values {
            let next = self.mul(&product, value);
            products_before.push(std::mem::replace(&mut product, next));
        }

        // Going backwards, `inverse` is that of the product up to and including the current value.
        let mut inverse = self.inverse(&product)?;
        for (value, before) in values.iter_mut().zip(products_before).rev() {
            (*value, inverse) = (self.mul(&inverse, &before), self.mul(&inverse, value));
        }
        Ok(values)
    }
}

/// GF(p) for the primes that do not fit a vector lane: 2, and those past 2^31.
pub struct AnyPrime(pub u64);

impl Field for AnyPrime {
    type Value = u64;

    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<u64>> {
        Ok(scalars.iter().map(|c| *c.word()).collect())
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        prime::add(*a, *b, self.0)
    }

    fn neg(&self, a: &u64) -> u64 {
        prime::neg(*a, self.0)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        prime::mul(*a, *b, self.0)
    }

    fn inverse(&self, a: &u64) -> Attempt<u64> {
        prime::inverse(*a, self.0).ok_or(Failure::Unlucky)
    }
}

/// A field whose values can be read back as the user's coefficients.
pub trait Export: Field {
    fn export(&self, values: &[Self::Value]) -> Vec<Scalar>;
}

impl Export for AnyPrime {
    fn export(&self, values: &[u64]) -> Vec<Scalar> {
        values.iter().map(|&value| Scalar::new(value)).collect()
    }
}
