//! Exact arithmetic over QQ for F4. Rows are kept whole and primitive, so elimination is free of fractions.

use std::ops::Range;

use super::arithmetic::{Arithmetic, Export, Pivot, Row};
use crate::control::spend;
use crate::number::{Integer, Rational};
use crate::ring::Scalar;

pub struct Exact;

pub struct WholeRow {
    entries: Vec<Integer>,
    /// Every column that may be non-zero, so that rescaling a sparse row is cheap. Repeats are allowed.
    touched: Vec<u32>,
}

impl Arithmetic for Exact {
    type C = Rational;
    type Block = WholeRow;

    fn import(&self, values: &[&Scalar]) -> Option<Vec<Rational>> {
        Some(values.iter().map(|c| c.number().clone()).collect())
    }

    fn one(&self) -> Rational {
        Rational::ONE
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        spend(20 + a.num.words() * b.num.words());
        a * b
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        a.inverse()
    }

    fn tidy(&self, row: &mut [Rational]) {
        Rational::make_primitive(row);
    }

    fn normalize(&self, row: &mut [Rational]) -> Option<()> {
        self.tidy(row);
        Some(())
    }

    /// Fraction-free elimination has no use for them.
    fn scales(&self, leads: Vec<Rational>) -> Option<Vec<Rational>> {
        Some(leads)
    }

    fn block(&self, columns: usize) -> WholeRow {
        WholeRow { entries: vec![Integer::ZERO; columns], touched: Vec::new() }
    }

    fn load(&self, block: &mut WholeRow, _lane: usize, row: &Row<Rational>) {
        row.indices
            .iter()
            .zip(&*row.entries)
            .for_each(|(&column, c)| block.entries[column as usize] = c.num.clone());
        block.touched.clone_from(&row.indices);
    }

    fn eliminate(
        &self,
        WholeRow { entries, touched }: &mut WholeRow,
        Pivot { row, .. }: &Pivot<Rational>,
    ) -> bool {
        if entries[row.indices[0] as usize].is_zero() {
            return false;
        }
        let value = std::mem::replace(&mut entries[row.indices[0] as usize], Integer::ZERO);
        let Rational { num: multiplier, den: factor } = Rational::new(&value, &row.entries[0].num);
        if !factor.is_one() {
            touched.retain(|&column| !entries[column as usize].is_zero());
            touched.sort_unstable();
            touched.dedup();
            spend(touched.len() as u64 * (20 + value.words() * factor.words()));
            touched.iter().for_each(|&column| entries[column as usize] = &entries[column as usize] * &factor);
        }
        let words = multiplier.words() * row.entries[0].num.words();
        spend(row.indices.len() as u64 * if words == 1 { 8 } else { 50 + words });
        for (&column, c) in row.indices.iter().zip(&*row.entries).skip(1) {
            let entry = &mut entries[column as usize];
            if entry.is_zero() {
                touched.push(column);
            }
            entry.sub_mul(&multiplier, &c.num);
        }
        true
    }

    fn first_lane(&self, block: &mut WholeRow, column: usize) -> Option<usize> {
        (!block.entries[column].is_zero()).then_some(0)
    }

    fn entry(&self, block: &mut WholeRow, _lane: usize, column: usize) -> Option<Rational> {
        self.first_lane(block, column).map(|_| block.entries[column].clone().into())
    }

    fn clear(&self, block: &mut WholeRow, columns: Range<usize>) {
        block.entries[columns].fill(Integer::ZERO);
    }
}

impl Export for Exact {
    fn export(&self, row: &[Rational]) -> Vec<Scalar> {
        let numerators: Vec<_> = row.iter().map(|c| c.num.clone()).collect();
        Rational::over(&numerators, &numerators[0]).into_iter().map(Scalar::new).collect()
    }
}
