//! Equal-degree factorisation over a finite field K of order q.
//!
//! If f is a product of distinct irreducibles of degree d, then K\[x\]/(f) is a product of fields
//! of order q^d. From a random element we make one that is zero in about half of those fields, and
//! its gcd with f splits f. Chance affects only the running time and the order of the factors, and
//! the random choices are seeded by the input.
//!
//! D. G. Cantor and H. Zassenhaus, *A new algorithm for factoring polynomials over finite fields*
//! (1981).

use num_bigint::BigInt;
use num_integer::Integer as _;

use super::{FiniteField, numbered_element};
use crate::context::Context;
use crate::error::Result;
use crate::number::random::{Random, Seed};
use crate::ring::univariate::{Dense, Univariate, trimmed};
use crate::ring::{Ring, Scalar};

impl FiniteField<'_> {
    /// The factors of a monic product of distinct irreducibles of one degree.
    pub fn equal_degree(&self, f: Dense, degree: usize, context: &Context) -> Result<Vec<Dense>> {
        let ring = Univariate(self.field);
        let residue_order = self.order.pow(degree as u32);
        let mut random = Seed::of(&(self.field, &f)).random();

        let mut factors = Vec::new();
        let mut waiting = vec![f];
        while let Some(f) = waiting.pop() {
            if f.len() <= degree + 1 {
                // A split that fails leaves the constant 1, which is no factor.
                if f.len() > 1 {
                    factors.push(f);
                }
                continue;
            }

            let a = self.random_polynomial(f.len() - 1, &mut random);
            let splitter = self.splitter(a, &f, &residue_order, context)?;
            let part = ring.gcd(&f, &splitter, context)?;
            waiting.push(ring.quotient(&f, &part, context)?);
            waiting.push(part);
        }
        Ok(factors)
    }

    /// A polynomial of degree below `length`.
    fn random_polynomial(&self, length: usize, random: &mut Random) -> Dense {
        let mut coefficients = Vec::with_capacity(length);
        for _ in 0..length {
            let mut index = BigInt::ZERO;
            for _ in 0..=self.order.bits() / 64 {
                index = (index << 64) + random.word();
            }
            coefficients.push(numbered_element(self.field, &index));
        }
        trimmed(coefficients)
    }

    /// A function of `a` modulo `f` that is zero on about half of a field of order `residue_order`.
    fn splitter(
        &self,
        a: Dense,
        f: &[Scalar],
        residue_order: &BigInt,
        context: &Context,
    ) -> Result<Dense> {
        let ring = Univariate(self.field);

        // In odd characteristic, the quadratic character is 1 on the squares and −1 on the others.
        if residue_order.is_odd() {
            let character = ring.pow_mod(&a, &(residue_order / 2), f, context)?;
            return ring.sub(&character, &[self.field.one()], context);
        }

        // In characteristic 2, the trace a + a² + a⁴ + … takes the values 0 and 1 equally often.
        let mut trace = Vec::new();
        let mut conjugate = a;
        for _ in 1..residue_order.bits() {
            trace = ring.add(&trace, &conjugate, context)?;
            conjugate = ring.mul_mod(&conjugate, &conjugate, f, context)?;
        }
        Ok(trace)
    }
}
