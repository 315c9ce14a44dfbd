//! Elimination in an algebraic extension of GF(p), on eight rows at a time.
//!
//! A column of a block has one [`Sums`] for each place of the [power basis](crate::ring::power_basis).
//! For GF(p)\[a\]/(m) with m of degree 2:
//!
//! ```text
//!   column 0   1    │ row 0 │ row 1 │ … │ row 7 │
//!              a    │ row 0 │ row 1 │ … │ row 7 │
//!              a²   │ row 0 │ row 1 │ … │ row 7 │
//!   column 1   1    │ row 0 │ row 1 │ … │ row 7 │
//! ```
//!
//! The coordinates of a pivot's entries then form one long row over GF(p), and multiplying it by a
//! basis monomial only moves it down the block. So a step of elimination is d steps of the kind that a
//! prime field takes, and a column is reduced by p and by the moduli only when it is read.

use std::ops::Range;

use super::elimination::{Elimination, Pivot, Row};
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{LANES, Moduli, Sums};
use crate::modular::{Extension, Field, Packed};
use crate::number::prime;
use crate::number::random::Random;
use crate::ring::power_basis::Fold;

/// A pivot is added in pieces whose columns take about this many sums, which stay in the fastest cache.
const PIECE_PLACES: usize = 384;

/// One residue for each lane.
type Residues = [u64; LANES];

#[inline]
fn is_zero(residues: &Residues) -> bool {
    residues.iter().fold(0, |all, c| all | c) == 0
}

/// A sparse row over GF(p).
struct GroundRow {
    /// The number of the sums to which each entry belongs.
    indices: Vec<u32>,
    low_halves: Vec<u32>,
    high_halves: Vec<u32>,
    /// The lists keep their storage, and only this many entries of them count.
    length: usize,
}

impl GroundRow {
    fn with_room(room: usize) -> Self {
        Self {
            indices: vec![0; room],
            low_halves: vec![0; room],
            high_halves: vec![0; room],
            length: 0,
        }
    }

    /// Appends an entry unless it is zero, without a branch that small fields would mispredict.
    #[inline]
    fn push(&mut self, index: usize, entry: u64) {
        self.indices[self.length] = index as u32;
        self.low_halves[self.length] = entry as u32;
        self.high_halves[self.length] = (entry >> 32) as u32;
        self.length += usize::from(entry != 0);
    }
}

/// Adds multiples of rows over GF(p).
struct Adder {
    p: u64,
    /// The vector kernel, if p is below 2^31. Its sums are plain ones, so it serves p = 2 as well.
    moduli: Option<Moduli>,
}

impl Adder {
    #[inline]
    fn add_multiple(&self, sums: &mut [Sums], multipliers: &Residues, row: &GroundRow) {
        if is_zero(multipliers) {
            return;
        }
        let indices = &row.indices[..row.length];
        match &self.moduli {
            Some(moduli) => {
                let multipliers = multipliers.map(|m| m as u32);
                moduli.add_multiple(sums, &multipliers, indices, &row.low_halves);
            }
            None => self.add_long_multiple(sums, multipliers, row),
        }
    }

    /// Long residues leave no room for sums, so each product is reduced at once. With m·2^64/p known,
    /// that takes no division (V. Shoup's method).
    fn add_long_multiple(&self, sums: &mut [Sums], multipliers: &Residues, row: &GroundRow) {
        let p = self.p;
        let ratios = multipliers.map(|m| ((u128::from(m) << 64) / u128::from(p)) as u64);
        let below_p = |n: u64| n.min(n.wrapping_sub(p));

        for k in 0..row.length {
            let entry = u64::from(row.high_halves[k]) << 32 | u64::from(row.low_halves[k]);
            let sums = &mut sums[row.indices[k] as usize];
            for lane in 0..LANES {
                let quotient = ((u128::from(ratios[lane]) * u128::from(entry)) >> 64) as u64;
                let product = multipliers[lane].wrapping_mul(entry);
                let product = below_p(product.wrapping_sub(quotient.wrapping_mul(p)));
                *sums.lane(lane) = below_p(*sums.lane(lane) + product);
            }
        }
    }
}

pub struct Block {
    sums: Vec<Sums>,
    adder: Adder,
    /// The value of each place outside the basis.
    folds: Vec<GroundRow>,
    /// The coordinates of the factor by which each lane multiplies a row.
    multipliers: Vec<Residues>,
    piece: GroundRow,
}

impl Extension<'_> {
    fn sums_of(&self, columns: Range<usize>) -> Range<usize> {
        columns.start * self.place_count()..columns.end * self.place_count()
    }

    /// Empties a column into the block's multipliers. Returns whether any lane was not zero.
    fn take_column(&self, block: &mut Block, column: usize) -> bool {
        let sums = &mut block.sums[self.sums_of(column..column + 1)];
        if sums.iter().all(Sums::is_clear) {
            return false;
        }

        let take = |sums: &mut Sums| -> Residues {
            let mut sums = std::mem::take(sums);
            std::array::from_fn(|lane| self.remainder(*sums.lane(lane)))
        };
        for (fold, value) in self.folds.iter().zip(&block.folds) {
            if !sums[fold.place].is_clear() {
                let excess = take(&mut sums[fold.place]);
                block.adder.add_multiple(sums, &excess, value);
            }
        }
        for (coordinate, &place) in block.multipliers.iter_mut().zip(&self.places) {
            *coordinate = take(&mut sums[place]);
        }
        block.multipliers.iter().any(|c| !is_zero(c))
    }

    /// Reduces a column, and leaves a copy in the multipliers unless it is zero.
    fn reduce_column(&self, block: &mut Block, column: usize) -> bool {
        let is_occupied = self.take_column(block, column);
        if is_occupied {
            let sums = &mut block.sums[self.sums_of(column..column + 1)];
            for (coordinate, &place) in block.multipliers.iter().zip(&self.places) {
                for (lane, &c) in coordinate.iter().enumerate() {
                    *sums[place].lane(lane) = c;
                }
            }
        }
        is_occupied
    }

    /// Adds to each lane its multiplier times some entries.
    fn add_multiples(&self, block: &mut Block, columns: &[u32], entries: &[Packed]) {
        let Block { sums, piece, .. } = block;
        let place_count = self.place_count();
        let length = PIECE_PLACES / place_count;

        for (columns, entries) in columns.chunks(length).zip(entries.chunks(length)) {
            piece.length = 0;
            for (&column, entry) in columns.iter().zip(entries) {
                let first = column as usize * place_count;
                self.for_each_coordinate(entry, |i, c| piece.push(first + self.places[i], c));
            }
            for (multipliers, &place) in block.multipliers.iter().zip(&self.places) {
                block
                    .adder
                    .add_multiple(&mut sums[place..], multipliers, piece);
            }
        }
    }

    fn work_per_product(&self) -> u64 {
        10 + 2 * self.degree().pow(2) as u64
    }
}

impl Elimination for Extension<'_> {
    type Block = Block;
    const ROWS_PER_BLOCK: usize = LANES;

    fn new_block(&self, column_count: usize) -> Block {
        let mut folds = Vec::with_capacity(self.folds.len());
        for fold in &self.folds {
            let mut value = GroundRow::with_room(fold.terms.len());
            for &(place, c) in &fold.terms {
                value.push(place, c);
            }
            folds.push(value);
        }

        let p = self.p;
        Block {
            sums: vec![Sums::default(); column_count * self.place_count()],
            adder: Adder {
                p,
                moduli: (p < 1 << 31).then(|| Moduli::new([p as u32; LANES])),
            },
            folds,
            multipliers: vec![[0; LANES]; self.degree()],
            piece: GroundRow::with_room(PIECE_PLACES),
        }
    }

    fn load(&self, block: &mut Block, lane: usize, row: &Row<Packed>) {
        for (&column, entry) in row.indices.iter().zip(&*row.entries) {
            let sums = &mut block.sums[column as usize * self.place_count()..];
            self.for_each_coordinate(entry, |i, c| *sums[self.places[i]].lane(lane) = c);
        }
    }

    fn eliminate(&self, block: &mut Block, pivot: &Pivot<Packed>) -> u64 {
        let Pivot { row, scale } = pivot;
        let lead = row.indices[0] as usize;
        if !self.take_column(block, lead) {
            return 0;
        }

        if row.entries[0].is_one() {
            for c in block.multipliers.as_flattened_mut() {
                *c = prime::neg(*c, self.p);
            }
        } else {
            // The column that has just been emptied serves to multiply by the scale.
            self.add_multiples(block, &row.indices[..1], std::slice::from_ref(scale));
            self.take_column(block, lead);
        }
        self.add_multiples(block, &row.indices[1..], &row.entries[1..]);
        (row.indices.len() as u64 + 4) * self.work_per_product() / 2
    }

    fn first_lane(&self, block: &mut Block, column: usize) -> Option<usize> {
        if !self.reduce_column(block, column) {
            return None;
        }
        (0..LANES).find(|&lane| block.multipliers.iter().any(|c| c[lane] != 0))
    }

    fn entry(&self, block: &mut Block, lane: usize, column: usize) -> Option<Packed> {
        let range = self.sums_of(column..column + 1);
        let is_unfolded = |fold: &Fold<u64>| !block.sums[range.start + fold.place].is_clear();
        if self.folds.iter().any(is_unfolded) {
            self.reduce_column(block, column);
        }

        let sums = &block.sums[range];
        let entry = self.pack(|i| self.remainder(*sums[self.places[i]].clone().lane(lane)));
        (!entry.is_zero()).then_some(entry)
    }

    fn clear(&self, block: &mut Block, columns: Range<usize>) {
        block.sums[self.sums_of(columns)].fill(Sums::default());
    }

    /// A larger field only makes a miss less likely than this size says.
    fn size_for_random_combinations(&self) -> Option<u32> {
        let p = u32::try_from(self.p).unwrap_or(u32::MAX);
        Some(p.saturating_pow(self.degree() as u32))
    }

    fn add_random_multiples(&self, block: &mut Block, row: &Row<Packed>, random: &mut Random) {
        let mask = u64::MAX >> (self.p - 1).leading_zeros();
        for c in block.multipliers.as_flattened_mut() {
            *c = random.word() & mask;
            while *c >= self.p {
                *c = random.word() & mask;
            }
        }
        self.add_multiples(block, &row.indices, &row.entries);
    }

    fn product_work(&self, _: &Packed, _: &Packed) -> u64 {
        self.work_per_product()
    }

    fn mul_each_by_power_in(
        &self,
        values: &mut [Packed],
        bases: &[Packed],
        exponent: u32,
        context: &Context,
    ) -> Result<()> {
        let products = values.len() as u64 * u64::from(2 * exponent.max(1).ilog2() + 1);
        context.spend(products * self.work_per_product())?;
        self.mul_each_by_power(values, bases, exponent);
        Ok(())
    }
}
