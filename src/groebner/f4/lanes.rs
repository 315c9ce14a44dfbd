//! Elimination in the eight lanes of a vector register, for odd primes below 2^31.
//!
//! A block has one [`Sums`], which is one cache line, for each column. Its lanes hold either eight
//! rows modulo one prime, or one row modulo eight primes:
//!
//! ```text
//!                 OnePrime                        EightPrimes
//!   column 0   │ row 0 │ row 1 │ … │ row 7 │    │ mod p0 │ mod p1 │ … │ mod p7 │
//!   column 1   │ row 0 │ row 1 │ … │ row 7 │    │ mod p0 │ mod p1 │ … │ mod p7 │
//! ```
//!
//! Either way, each column index of a reducer is read once for eight multiply-adds on adjacent
//! memory.

use std::ops::Range;

use super::elimination::{Elimination, Pivot, Row};
use crate::modular::simd::{Entry, LANES, Lanes, Moduli, Sums};
use crate::modular::{EightPrimes, OnePrime};
use crate::number::random::Random;

#[inline]
fn eliminate<E: Entry>(moduli: &Moduli, block: &mut [Sums], pivot: &Pivot<E>) -> u64 {
    let Pivot { row, scale } = pivot;
    let lead = &mut block[row.indices[0] as usize];
    if lead.is_clear() {
        return 0;
    }
    let values = moduli.reduce(&std::mem::take(lead));
    if values == [0; LANES] {
        return 0;
    }

    let multipliers = moduli.mul(&values, &scale.spread());
    moduli.add_multiple(block, &multipliers, &row.indices[1..], &row.entries[1..]);
    row.indices.len() as u64
}

/// The values of a column, unless they are all zero. In that case its sums are cleared too.
#[inline]
fn non_zero_values(moduli: &Moduli, sums: &mut Sums) -> Option<Lanes> {
    if sums.is_clear() {
        return None;
    }
    let values = moduli.reduce(sums);
    if values == [0; LANES] {
        *sums = Sums::default();
        return None;
    }
    Some(values)
}

impl Elimination for OnePrime {
    type Block = Vec<Sums>;
    const ROWS_PER_BLOCK: usize = LANES;

    fn new_block(&self, column_count: usize) -> Vec<Sums> {
        vec![Sums::default(); column_count]
    }

    fn load(&self, block: &mut Vec<Sums>, lane: usize, row: &Row<u32>) {
        // Reading a sum divides it by 2^32.
        for (&column, &entry) in row.indices.iter().zip(&*row.entries) {
            *block[column as usize].lane(lane) = u64::from(entry) << 32;
        }
    }

    #[inline]
    fn eliminate(&self, block: &mut Vec<Sums>, pivot: &Pivot<u32>) -> u64 {
        eliminate(&self.moduli, block, pivot)
    }

    #[inline]
    fn first_lane(&self, block: &mut Vec<Sums>, column: usize) -> Option<usize> {
        non_zero_values(&self.moduli, &mut block[column])?
            .iter()
            .position(|&value| value != 0)
    }

    #[inline]
    fn entry(&self, block: &mut Vec<Sums>, lane: usize, column: usize) -> Option<u32> {
        let value = self.moduli.reduce_lane(0, *block[column].lane(lane));
        (value != 0).then_some(value)
    }

    fn clear(&self, block: &mut Vec<Sums>, columns: Range<usize>) {
        block[columns].fill(Sums::default());
    }

    fn size_for_random_combinations(&self) -> Option<u32> {
        Some(self.prime())
    }

    fn add_random_multiples(&self, block: &mut Vec<Sums>, row: &Row<u32>, random: &mut Random) {
        let multipliers = self.moduli.p.map(|p| random.below(p));
        self.moduli
            .add_multiple(block, &multipliers, &row.indices, &row.entries);
    }
}

impl Elimination for EightPrimes {
    type Block = Vec<Sums>;

    fn new_block(&self, column_count: usize) -> Vec<Sums> {
        vec![Sums::default(); column_count]
    }

    fn load(&self, block: &mut Vec<Sums>, _lane: usize, row: &Row<Lanes>) {
        self.moduli
            .add_multiple(block, &self.moduli.one, &row.indices, &row.entries);
    }

    #[inline]
    fn eliminate(&self, block: &mut Vec<Sums>, pivot: &Pivot<Lanes>) -> u64 {
        eliminate(&self.moduli, block, pivot)
    }

    #[inline]
    fn first_lane(&self, block: &mut Vec<Sums>, column: usize) -> Option<usize> {
        non_zero_values(&self.moduli, &mut block[column]).map(|_| 0)
    }

    #[inline]
    fn entry(&self, block: &mut Vec<Sums>, _lane: usize, column: usize) -> Option<Lanes> {
        non_zero_values(&self.moduli, &mut block[column])
    }

    fn clear(&self, block: &mut Vec<Sums>, columns: Range<usize>) {
        block[columns].fill(Sums::default());
    }
}
