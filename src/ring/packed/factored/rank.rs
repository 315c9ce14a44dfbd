//! A proof that a matrix of fractions has full rank.
//!
//! A minor whose value at one point modulo a prime is not zero is not zero itself.

use super::{Factored, Factors};
use crate::context::Context;
use crate::error::Result;
use crate::number::prime;
use crate::ring::packed::image::Images;

impl Factors<'_> {
    /// Whether one point shows that the rows span the whole space. Each row lists its entries with
    /// their columns.
    pub fn surely_span(
        &self,
        rows: &[Vec<(usize, &Factored)>],
        columns: usize,
        context: &Context,
    ) -> Result<bool> {
        let modulus = self.ring.test_modulus();

        // Each of these is 1 at its column, and 0 at the columns of those before it.
        let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
        for entries in rows {
            let size: usize = entries.iter().map(|(_, a)| self.size(a)).sum();
            context.spend((20 * size + 2 * columns * pivots.len()) as u64)?;

            let mut row = vec![0; columns];
            for &(column, a) in entries {
                let Some(value) = self.value(a) else {
                    return Ok(false);
                };
                row[column] = value;
            }
            for (column, pivot) in &pivots {
                let c = modulus.neg(row[*column]);
                modulus.add_multiple(&mut row, c, pivot);
            }

            if let Some(column) = row.iter().position(|&c| c != 0) {
                let inverse = modulus.inverse(row[column]);
                pivots.push((
                    column,
                    row.iter().map(|&c| modulus.mul(c, inverse)).collect(),
                ));
            }
            if pivots.len() == columns {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The value at the point of the images, unless a denominator vanishes there.
    fn value(&self, a: &Factored) -> Option<u64> {
        let modulus = self.ring.test_modulus();
        let at_point = |f| Images::new(&self.ring, f).value(modulus);

        let mut value = modulus.mul(a.unit.residue(modulus.p)?, at_point(&a.rest));
        for &(k, exponent) in &a.powers {
            let mut base = at_point(&self.list[k].polynomial);
            if exponent < 0 {
                base = prime::inverse(base, modulus.p)?;
            }
            value = modulus.mul(
                value,
                prime::power(base, exponent.unsigned_abs(), modulus.p),
            );
        }
        Some(value)
    }
}
