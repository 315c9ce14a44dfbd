//! Hensel's lifting of a factorisation modulo p to one modulo a power of p.
//!
//! Let f ≡ g·h and s·g + t·h ≡ 1 modulo m, with g and h monic. The error e = f − g·h is a multiple of m,
//! and adding t·e mod g to g and s·e mod h to h removes it modulo m². The same correction then lifts s and
//! t. More factors are lifted as two products of halves, and each half is then split in turn.
//!
//! Source: J. von zur Gathen and J. Gerhard, *Modern Computer Algebra* (1999), section 15.4.

use num_bigint::BigInt;

use crate::context::Context;
use crate::error::Result;
use crate::number::Integer;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// Rings ZZ/p^k, from k = 1 on, where each k is about twice the one before and no more. An element of each can be read as one of any later one.
pub struct Precisions(Vec<Coefficients>);

impl Precisions {
    /// The last modulus has more than this many bits.
    pub fn new(p: u64, bits: u64) -> Self {
        let highest = (bits as f64 / (p as f64).log2()) as u32 + 2;
        let halved = |&k: &u32| (k > 1).then(|| k.div_ceil(2));
        let mut rings: Vec<_> = std::iter::successors(Some(highest), halved)
            .map(|k| Coefficients::new(Kind::Residues(BigInt::from(p).pow(k).into())))
            .collect();
        rings.reverse();
        Self(rings)
    }

    pub fn last(&self) -> &Coefficients {
        &self.0[self.0.len() - 1]
    }

    /// The monic factors of a monic `f`, modulo the last modulus, from its coprime factors modulo p.
    pub fn lift(&self, f: Dense, factors: &[Dense], context: &Context) -> Result<Vec<Dense>> {
        if factors.len() == 1 {
            return Ok(vec![f]);
        }

        let modulo_p = Univariate(&self.0[0]);
        let product = |factors: &[Dense]| {
            factors
                .iter()
                .try_fold(vec![self.0[0].one()], |a, b| modulo_p.mul(&a, b, context))
        };
        let (left, right) = factors.split_at(factors.len() / 2);
        let mut halves = [product(left)?, product(right)?];

        let inverse = |a: &Dense, modulus: &Dense| -> Result<Dense> {
            let inverse = modulo_p.inverse_mod(
                &modulo_p.remainder(a, modulus, context)?,
                modulus,
                context,
            )?;
            Ok(inverse.expect("the factors are coprime"))
        };
        // Each half has the inverse of the other modulo itself.
        let mut inverses = [
            inverse(&halves[1], &halves[0])?,
            inverse(&halves[0], &halves[1])?,
        ];

        for residues in &self.0[1..] {
            let ring = Univariate(residues);
            let target: Dense = f.iter().map(|c| residues.whole(&c.number().num)).collect();
            let error = ring.sub(
                &target,
                &ring.mul(&halves[0], &halves[1], context)?,
                context,
            )?;
            for (half, inverse) in halves.iter_mut().zip(&inverses) {
                *half = ring.add(
                    half,
                    &ring.mul_mod(inverse, &error, half, context)?,
                    context,
                )?;
            }

            // Newton's step u ↦ u·(2 − u·a) doubles the precision of an inverse u of a.
            for (k, inverse) in inverses
                .iter_mut()
                .enumerate()
                .filter(|_| residues != self.last())
            {
                let near_one = ring.mul_mod(inverse, &halves[1 - k], &halves[k], context)?;
                let correction =
                    ring.sub(&[Scalar::new(Integer::from(2u64))], &near_one, context)?;
                *inverse = ring.mul_mod(inverse, &correction, &halves[k], context)?;
            }
        }

        let [first, second] = halves;
        Ok([
            self.lift(first, left, context)?,
            self.lift(second, right, context)?,
        ]
        .concat())
    }
}
