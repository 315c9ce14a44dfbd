//! Elimination modulo any prime below 2^63, on one row at a time.

use std::ops::Range;

use super::elimination::{Elimination, Pivot, Row};
use crate::modular::{AnyPrime, Field};

impl Elimination for AnyPrime {
    /// Sums of products, which are reduced modulo p only when they are read. They are kept below
    /// p·2^64, so that an addition needs to correct only the high word.
    type Block = Vec<u128>;

    fn new_block(&self, column_count: usize) -> Vec<u128> {
        vec![0; column_count]
    }

    fn load(&self, block: &mut Vec<u128>, _lane: usize, row: &Row<u64>) {
        for (&column, &entry) in row.indices.iter().zip(&*row.entries) {
            block[column as usize] = entry.into();
        }
    }

    fn eliminate(&self, block: &mut Vec<u128>, pivot: &Pivot<u64>) -> u64 {
        let Self(p) = *self;
        let Pivot { row, scale } = pivot;
        let lead = row.indices[0] as usize;
        let Some(value) = self.entry(block, 0, lead) else {
            return 0;
        };

        let multiplier = u128::from(self.mul(&value, scale));
        for (&column, &entry) in row.indices.iter().zip(&*row.entries) {
            let sum = block[column as usize] + multiplier * u128::from(entry);
            let high = (sum >> 64) as u64;
            let reduced_high = high.min(high.wrapping_sub(p));
            block[column as usize] = u128::from(reduced_high) << 64 | u128::from(sum as u64);
        }
        block[lead] = 0;
        row.indices.len() as u64
    }

    fn first_lane(&self, block: &mut Vec<u128>, column: usize) -> Option<usize> {
        self.entry(block, 0, column).map(|_| 0)
    }

    fn entry(&self, block: &mut Vec<u128>, _lane: usize, column: usize) -> Option<u64> {
        let Self(p) = *self;
        let sum = &mut block[column];
        if *sum == 0 {
            return None;
        }
        *sum %= u128::from(p);
        (*sum != 0).then_some(*sum as u64)
    }

    fn clear(&self, block: &mut Vec<u128>, columns: Range<usize>) {
        block[columns].fill(0);
    }
}
