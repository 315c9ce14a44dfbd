//! Ideals and syzygies in ZZ and in ZZ/n, by the extended Euclidean algorithm.
//!
//! The generators are taken as integers, and n is added to them; for ZZ, n is 0. The ideal is then
//! that of their gcd. Cofactors and syzygies are the rows of a matrix of determinant ±1 that takes
//! the list to (gcd, 0, …, 0), without the column that belongs to n.

use crate::context::Context;
use crate::error::Result;
use crate::number::Integer;
use crate::ring::{Coefficients, Scalar};

/// The ring ZZ/modulus, which is ZZ when the modulus is 0.
pub struct IntegersModulo<'a> {
    pub ring: &'a Coefficients,
    pub modulus: Integer,
}

impl IntegersModulo<'_> {
    /// The cofactors of `a`, if it lies in the ideal. Some generator must not be zero.
    pub fn cofactors(&self, a: &Scalar, generators: &[Scalar]) -> Option<Vec<Scalar>> {
        let Unimodular { gcd, rows } = Unimodular::new(&self.lifted(generators));
        let (quotient, remainder) = a.number().num.div_mod(&gcd);
        if !remainder.is_zero() {
            return None;
        }

        let of_gcd = &rows[0][..generators.len()];
        Some(
            of_gcd
                .iter()
                .map(|u| self.ring.whole(&(u * &quotient)))
                .collect(),
        )
    }

    pub fn syzygies(&self, generators: &[Scalar]) -> Vec<Vec<Scalar>> {
        let Unimodular { gcd, rows } = Unimodular::new(&self.lifted(generators));
        let vanishing = if gcd.is_zero() { &rows[..] } else { &rows[1..] };

        let mut syzygies = Vec::new();
        for row in vanishing {
            let syzygy: Vec<Scalar> = row[..generators.len()]
                .iter()
                .map(|u| self.ring.whole(u))
                .collect();
            if !syzygy.iter().all(Scalar::is_zero) {
                syzygies.push(syzygy);
            }
        }
        syzygies
    }

    /// The least non-negative representative of `a`. Some generator must not be zero.
    pub fn remainder(
        &self,
        a: &Scalar,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Scalar> {
        let (_, remainder) = a.number().num.div_mod(&self.gcd(generators, context)?);
        Ok(Scalar::new(remainder))
    }

    /// The one generator of the ideal that is not negative and divides the modulus.
    pub fn generator(&self, generators: &[Scalar], context: &Context) -> Result<Scalar> {
        Ok(self.ring.whole(&self.gcd(generators, context)?))
    }

    /// The generators as integers, followed by the modulus.
    fn lifted(&self, generators: &[Scalar]) -> Vec<Integer> {
        let integers = generators.iter().map(|g| g.number().num.clone());
        integers.chain([self.modulus.clone()]).collect()
    }

    fn gcd(&self, generators: &[Scalar], context: &Context) -> Result<Integer> {
        let mut gcd = Integer::ZERO;
        for value in self.lifted(generators) {
            context.spend(gcd.gcd_work(&value))?;
            gcd = gcd.gcd(&value);
        }
        Ok(gcd)
    }
}

/// A matrix of determinant ±1 whose first row takes some integers to their gcd, and whose other
/// rows take them to 0. Being invertible, it has all their syzygies in the span of those rows.
struct Unimodular {
    /// The gcd, of either sign.
    gcd: Integer,
    rows: Vec<Vec<Integer>>,
}

impl Unimodular {
    fn new(values: &[Integer]) -> Self {
        let mut rows = vec![vec![Integer::ZERO; values.len()]; values.len()];
        for (k, row) in rows.iter_mut().enumerate() {
            row[k] = Integer::ONE;
        }

        // Row 0 gives the gcd of the values so far, and each step mixes it with the next row.
        let mut gcd = values[0].clone();
        for (k, value) in values.iter().enumerate().skip(1) {
            if value.is_zero() {
                continue;
            }
            let divides = !gcd.is_zero() && value.div_mod(&gcd).1.is_zero();
            let (next_gcd, u, v) = if divides {
                (gcd.clone(), Integer::ONE, Integer::ZERO)
            } else {
                gcd.bezout(value)
            };

            let mix = |a: &Integer, b: &Integer| -> Vec<Integer> {
                let columns = rows[0].iter().zip(&rows[k]);
                columns.map(|(x, y)| &(a * x) + &(b * y)).collect()
            };
            let to_gcd = mix(&u, &v);
            let to_zero = mix(&value.div_exact(&next_gcd), &-&gcd.div_exact(&next_gcd));

            rows[0] = to_gcd;
            rows[k] = to_zero;
            gcd = next_gcd;
        }
        Self { gcd, rows }
    }
}
