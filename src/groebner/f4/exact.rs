//! Exact arithmetic over QQ for F4.
//!
//! Every row is scaled to whole numbers with no common factor. To clear an entry a with a pivot
//! that leads with b, the row is replaced by (b/g)·row − (a/g)·pivot, where g = gcd(a, b). So
//! elimination makes no fractions, and takes one gcd for each pivot instead of one for each entry.

use std::ops::Range;

use super::elimination::{Elimination, Pivot, Row};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Attempt, Export, Failure, Field};
use crate::number::running_sum::{Multiplier, RunningSum};
use crate::number::{Integer, Rational};
use crate::ring::Scalar;

/// The work of a product besides that of multiplying words.
const PRODUCT_OVERHEAD: u64 = 20;

/// The field QQ.
pub struct Exact;

/// A dense row of whole numbers.
pub struct IntegerRow {
    entries: Vec<RunningSum>,
    /// Every column that may be non-zero, so that scaling a sparse row is cheap. Repeats are
    /// allowed.
    touched: Vec<u32>,
}

impl IntegerRow {
    /// Multiplies the row by a number, and returns how many entries that changed.
    fn scale(&mut self, factor: &Integer) -> u64 {
        let Self { entries, touched } = self;
        touched.retain(|&column| !entries[column as usize].is_zero());
        touched.sort_unstable();
        touched.dedup();

        let factor = Multiplier::new(factor);
        for &column in touched.iter() {
            entries[column as usize].scale(&factor);
        }
        touched.len() as u64
    }

    /// Subtracts multiplier·(the tail of a row).
    fn subtract_tail(&mut self, multiplier: &Integer, row: &Row<Rational>) {
        let multiplier = Multiplier::new(multiplier);
        for (&column, c) in row.indices.iter().zip(&*row.entries).skip(1) {
            let entry = &mut self.entries[column as usize];
            if entry.is_zero() {
                self.touched.push(column);
            }
            entry.subtract_product(&multiplier, &c.num);
        }
    }
}

/// [`Field::mul_each_by_power`] for numbers whose powers grow without bound, so that each product is
/// paid for before it is made.
pub fn mul_each_by_power_paying<F: Elimination>(
    field: &F,
    values: &mut [F::Value],
    bases: &[F::Value],
    exponent: u32,
    context: &Context,
) -> Result<()> {
    /// From this exponent on, squaring the bases takes fewer products.
    const WORTH_SQUARING: u32 = 6;

    if exponent < WORTH_SQUARING {
        for _ in 0..exponent {
            for (value, base) in values.iter_mut().zip(bases) {
                context.spend(field.product_work(value, base))?;
                *value = field.mul(value, base);
            }
        }
        return Ok(());
    }

    let mut squares = bases.to_vec();
    mul_each_by_power_paying(field, &mut squares, bases, 1, context)?;
    mul_each_by_power_paying(field, values, &squares, exponent / 2, context)?;
    mul_each_by_power_paying(field, values, bases, exponent % 2, context)
}

impl Field for Exact {
    type Value = Rational;

    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<Rational>> {
        Ok(scalars.iter().map(|c| c.number().clone()).collect())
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
        a * b
    }

    fn inverse(&self, a: &Rational) -> Attempt<Rational> {
        a.inverse().ok_or(Failure::Unlucky)
    }
}

impl Elimination for Exact {
    type Block = IntegerRow;

    fn new_block(&self, column_count: usize) -> IntegerRow {
        IntegerRow {
            entries: vec![RunningSum::default(); column_count],
            touched: Vec::new(),
        }
    }

    fn load(&self, block: &mut IntegerRow, _lane: usize, row: &Row<Rational>) {
        for (&column, c) in row.indices.iter().zip(&*row.entries) {
            block.entries[column as usize].set(&c.num);
        }
        block.touched.clone_from(&row.indices);
    }

    fn eliminate(&self, block: &mut IntegerRow, pivot: &Pivot<Rational>) -> u64 {
        let row = &pivot.row;
        let entry = &mut block.entries[row.indices[0] as usize];
        if entry.is_zero() {
            return 0;
        }
        let value = entry.value();
        entry.clear();
        let lead = &row.entries[0].num;

        // The gcd takes the sign of the lead, so that the row is scaled by a positive number.
        let gcd = value.gcd(lead);
        let gcd = if lead.is_negative() { -&gcd } else { gcd };
        let multiplier = value.div_exact(&gcd);
        let factor = lead.div_exact(&gcd);
        let mut work = value.work_of_gcd(lead, &gcd);

        if !factor.is_one() {
            work += block.scale(&factor) * (PRODUCT_OVERHEAD + value.words() * factor.words());
        }
        block.subtract_tail(&multiplier, row);

        // Numbers of one word are much faster.
        let words = multiplier.words() * lead.words();
        let work_per_entry = if words == 1 { 9 } else { 51 + words };
        work + row.indices.len() as u64 * work_per_entry
    }

    fn first_lane(&self, block: &mut IntegerRow, column: usize) -> Option<usize> {
        (!block.entries[column].is_zero()).then_some(0)
    }

    fn entry(&self, block: &mut IntegerRow, _lane: usize, column: usize) -> Option<Rational> {
        let entry = &block.entries[column];
        (!entry.is_zero()).then(|| entry.value().into())
    }

    fn clear(&self, block: &mut IntegerRow, columns: Range<usize>) {
        block.entries[columns]
            .iter_mut()
            .for_each(RunningSum::clear);
    }

    /// Elimination without fractions does not read the scales, so none are computed.
    fn pivot_scales(&self, leads: Vec<Rational>) -> Attempt<Vec<Rational>> {
        Ok(leads)
    }

    fn prepare_row(&self, entries: &mut [Rational], context: &Context) -> Result<()> {
        Rational::make_primitive(entries, context)
    }

    fn normalize_row(&self, entries: &mut [Rational], context: &Context) -> Attempt<()> {
        Ok(Rational::make_primitive(entries, context)?)
    }

    fn product_work(&self, a: &Rational, b: &Rational) -> u64 {
        let cancelling = a.num.gcd_work(&b.den) + b.num.gcd_work(&a.den);
        PRODUCT_OVERHEAD + a.num.words() * b.num.words() + cancelling
    }

    /// [`Rational::over`] takes one gcd for each group of numerators. The first group contains the
    /// denominator itself, and so takes one for each of its numerators.
    fn export_work(&self, entries: &[Rational]) -> u64 {
        const GROUP: usize = 16;

        let denominator = &entries[0].num;
        let gcd_count = entries.len().min(GROUP) - 1 + (entries.len() - 1) / GROUP;
        gcd_count as u64 * denominator.gcd_work(denominator)
    }

    fn mul_each_by_power_in(
        &self,
        values: &mut [Rational],
        bases: &[Rational],
        exponent: u32,
        context: &Context,
    ) -> Result<()> {
        mul_each_by_power_paying(self, values, bases, exponent, context)
    }
}

impl Export for Exact {
    /// The entries of a row of whole numbers, divided by the first.
    fn export(&self, row: &[Rational]) -> Vec<Scalar> {
        let numerators: Vec<_> = row.iter().map(|c| c.num.clone()).collect();
        let fractions = Rational::over(&numerators, &numerators[0]);
        fractions.into_iter().map(Scalar::new).collect()
    }
}
