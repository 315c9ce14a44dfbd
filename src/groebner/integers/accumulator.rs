//! The reduction of one row of integers by a triangular set of pivots.
//!
//! The row is held densely, in *planes*. Plane j has a 128-bit cell for each column, and counts
//! 2^(56·j) times:
//!
//! ```text
//!            column 0   column 1   column 2
//! plane 0  │  cell 0  │  cell 1  │  cell 2  │
//! plane 1  │  cell 3  │  cell 4  │  cell 5  │
//! ```
//!
//! A sparse row lists the cell of each of its digits. To add a multiple of it is then one flat loop
//! for each digit of the factor, with no carry and no allocation, however the sizes of its entries
//! differ. The carries of a column are made once, when the reduction reaches it.

use std::sync::Arc;

use super::digits::{self, BITS, Digit, MASK, Numbers, Rounding};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::number::Integer;

/// A product of two digits is at most 2^112, so a cell has room for this many.
const PRODUCTS_BETWEEN_CARRIES: usize = 1 << 14;

/// A sparse row. Its leading entry comes first, and the others are in any order.
#[derive(Clone)]
pub struct Row {
    pub columns: Vec<u32>,
    pub entries: Arc<Numbers>,
    /// The cell of each digit of the entries.
    cells: Vec<u32>,
}

impl Row {
    /// A row of a matrix that has `width` columns.
    pub fn new(columns: Vec<u32>, entries: Arc<Numbers>, width: usize) -> Result<Self> {
        ensure!(
            u32::try_from(width * entries.height).is_ok(),
            Limit,
            "the digits in a row of a matrix pass the limit of {}",
            u32::MAX
        );

        let mut cells = Vec::with_capacity(entries.digits.len());
        if entries.height == 1 {
            cells.extend_from_slice(&columns);
        } else {
            for (&column, entry) in columns.iter().zip(entries.iter()) {
                cells.extend((0..entry.len() as u32).map(|plane| plane * width as u32 + column));
            }
        }
        Ok(Self {
            columns,
            entries,
            cells,
        })
    }

    pub fn is_zero(&self) -> bool {
        self.columns.is_empty()
    }

    pub fn leading_column(&self) -> usize {
        self.columns[0] as usize
    }

    pub fn leading_entry(&self) -> Integer {
        digits::to_integer(self.entries.first())
    }
}

/// Rows with different leading columns, whose leading entries are positive and divide the modulus.
pub struct Pivots {
    /// The row that leads in each column, if there is one.
    pub rows: Vec<Option<Row>>,
    /// The digits of n over ZZ/n. There are none over ZZ.
    pub modulus: Vec<Digit>,
}

/// Which entries of a row are reduced by the pivots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Nothing,
    /// All after the first that is not zero.
    Tail,
    All,
}

/// A dense row. It starts as zero, and is zero again after [`take`](Self::take).
pub struct Accumulator {
    width: usize,
    cells: Vec<i128>,
    /// The number of planes in use.
    height: usize,
    /// The columns before this one are zero.
    start: usize,
    products_since_carry: usize,
    /// The work that has not been spent yet.
    work: usize,
}

impl Accumulator {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            cells: Vec::new(),
            height: 0,
            start: width,
            products_since_carry: 0,
            work: 0,
        }
    }

    /// Adds factor·row.
    pub fn add(&mut self, factor: &Integer, row: &Row) {
        self.start = self.start.min(row.leading_column());
        self.subtract(&digits::from_integer(&-factor), row, 0);
    }

    /// Subtracts factor·row, but for the first `skipped` digits of the row.
    fn subtract(&mut self, factor: &[Digit], row: &Row, skipped: usize) {
        let (places, digits) = (&row.cells[skipped..], &row.entries.digits[skipped..]);
        self.work += 2 * factor.len() * digits.len();

        for (plane, &multiplier) in factor.iter().enumerate() {
            if self.products_since_carry == PRODUCTS_BETWEEN_CARRIES {
                self.carry();
            }
            self.products_since_carry += 1;
            self.raise(plane + row.entries.height);

            let cells = &mut self.cells[plane * self.width..];
            for (&place, &digit) in places.iter().zip(digits) {
                cells[place as usize] -= i128::from(multiplier) * i128::from(digit);
            }
        }
    }

    /// Puts at least `height` planes in use.
    fn raise(&mut self, height: usize) {
        self.height = self.height.max(height);
        if self.cells.len() < self.height * self.width {
            self.cells.resize(self.height * self.width, 0);
        }
    }

    /// Makes room in every cell, by passing its high part on to the next plane.
    #[cold]
    fn carry(&mut self) {
        for place in 0..self.height * self.width {
            let high = self.cells[place] >> BITS;
            if high.unsigned_abs() > 1 << BITS {
                self.raise(place / self.width + 2);
                self.cells[place] &= i128::from(MASK);
                self.cells[place + self.width] += high;
            }
        }
        self.products_since_carry = 0;
    }

    /// Moves the entry of a column into `value`.
    #[inline]
    fn take_entry(&mut self, column: usize, value: &mut Vec<Digit>) {
        value.clear();
        let place = |plane| plane * self.width + column;
        let Some(top) = (0..self.height).rfind(|&plane| self.cells[place(plane)] != 0) else {
            return;
        };

        let mut carry = 0;
        for plane in 0..=top {
            carry += std::mem::take(&mut self.cells[place(plane)]);
            value.push(carry as Digit & MASK);
            carry >>= BITS;
        }
        while carry != 0 && carry != -1 {
            value.push(carry as Digit & MASK);
            carry >>= BITS;
        }

        // The digits are those of the two's complement, and a carry of −1 is its sign.
        if carry == -1 {
            let mut borrow = 0;
            for digit in value.iter_mut() {
                let negated = borrow - *digit;
                *digit = -(negated & MASK);
                borrow = negated >> BITS;
            }
            value.push(-1 - borrow);
        }
        digits::trim(value);
    }

    /// Takes the row out, reduced by the modulus everywhere and by the pivots to some extent.
    pub fn take(
        &mut self,
        pivots: &Pivots,
        extent: Extent,
        rounding: Rounding,
        context: &Context,
    ) -> Result<Row> {
        let (mut columns, mut entries) = (Vec::new(), Numbers::default());
        let (mut value, mut quotient) = (Vec::new(), Vec::new());

        self.work += (self.width - self.start) * self.height;
        for column in self.start..self.width {
            self.take_entry(column, &mut value);
            if value.is_empty() {
                continue;
            }
            context.spend((std::mem::take(&mut self.work) + 20 * value.len()) as u64)?;
            if !pivots.modulus.is_empty() {
                digits::divide(&mut value, &pivots.modulus, rounding, &mut quotient);
            }

            let is_reduced = match extent {
                Extent::Nothing => false,
                Extent::Tail => !columns.is_empty(),
                Extent::All => true,
            };
            if is_reduced && let Some(pivot) = &pivots.rows[column] {
                let lead = pivot.entries.first();
                digits::divide(&mut value, lead, rounding, &mut quotient);
                self.subtract(&quotient, pivot, lead.len());
            }

            if !value.is_empty() {
                columns.push(column as u32);
                entries.push(&value);
            }
        }

        context.spend(std::mem::take(&mut self.work) as u64)?;
        (self.height, self.start, self.products_since_carry) = (0, self.width, 0);
        Row::new(columns, Arc::new(entries), self.width)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A number whose digits are often all zeros or all ones, to exercise the carries.
    fn random(rng: &mut fastrand::Rng) -> Integer {
        let mut n = Integer::ZERO;
        for _ in 0..rng.usize(1..5) {
            let digit = [0, 1, MASK, rng.i64(0..MASK)][rng.usize(..4)];
            n = &(&n * &(MASK + 1).into()) + &digit.into();
        }
        n = &n + &Integer::ONE;
        if rng.bool() { -&n } else { n }
    }

    fn single(entry: &Integer) -> Result<Row> {
        Row::new(
            vec![0],
            Arc::new(Numbers::new(std::slice::from_ref(entry))),
            1,
        )
    }

    #[test]
    fn sums_of_products_and_their_remainders_are_those_of_integers() -> Result<()> {
        let rng = &mut fastrand::Rng::with_seed(1);
        for trial in 0..3000 {
            let (a, b, divisor) = (random(rng), random(rng), random(rng).abs());
            let count: i64 = if trial < 20 { 40_000 } else { 1 };
            let pivots = Pivots {
                rows: vec![Some(single(&divisor)?)],
                modulus: Vec::new(),
            };

            let (mut accumulator, row) = (Accumulator::new(1), single(&b)?);
            (0..count).for_each(|_| accumulator.add(&a, &row));
            let found =
                accumulator.take(&pivots, Extent::All, Rounding::Down, &Context::plain())?;

            let (_, expected) = (&(&a * &b) * &count.into()).div_mod(&divisor);
            assert_eq!(found.entries.digits, digits::from_integer(&expected));
        }
        Ok(())
    }
}
