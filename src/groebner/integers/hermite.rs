//! The Hermite form of a matrix that is mostly triangular already.
//!
//! The rows are first reduced by the given pivots, each on its own. Most become zero, and the rest
//! have nothing in a column whose pivot is 1. Those columns are dropped. In the small matrix that is
//! left, the remainders join the pivots one at a time.
//!
//! When a row r with leading entry c meets a pivot p with leading entry a, and d = u·a + v·c is
//! their gcd, the two are replaced by
//!
//! ```text
//! u·p + v·r,  the new pivot,   and   (a/d)·r − (c/d)·p,  which goes on to the right.
//! ```
//!
//! This step has determinant 1. A column without a pivot has a = n, which is 0 over ZZ. After each
//! row the new pivots are reduced by each other, so they always belong to the Hermite form of the
//! rows so far, and cannot swell beyond it (Kannan and Bachem).

use std::collections::BTreeSet;

use itertools::Itertools;

use super::accumulator::{Accumulator, Extent, Pivots, Row};
use super::digits::{self, Digit, Rounding};
use crate::context::Context;
use crate::error::Result;
use crate::number::Integer;
use crate::sorting::Arrange;

/// Rows are handed to threads in groups of this many, which share an accumulator.
const ROWS_IN_A_GROUP: usize = 8;
/// With fewer columns, a row is reduced in less time than it takes to wake a thread.
const LEAST_PARALLEL_WIDTH: usize = 200;

/// A sum of multiples of rows.
pub type Sum = Vec<(Integer, Row)>;

/// Reduces each sum by the pivots.
pub fn remainders(
    pivots: &Pivots,
    sums: &[Sum],
    extent: Extent,
    rounding: Rounding,
    context: &Context,
) -> Result<Vec<Row>> {
    let width = pivots.rows.len();
    let reduce = |group: &[Sum], context: &Context| -> Result<Vec<Row>> {
        let mut accumulator = Accumulator::new(width);
        let mut rows = Vec::new();
        for sum in group {
            for (factor, row) in sum {
                accumulator.add(factor, row);
            }
            rows.push(accumulator.take(pivots, extent, rounding, context)?);
        }
        Ok(rows)
    };

    let groups = sums.chunks(ROWS_IN_A_GROUP).collect();
    let reduced = context.map_in_parallel(groups, width >= LEAST_PARALLEL_WIDTH, reduce)?;
    Ok(reduced.into_iter().flatten().collect())
}

/// The pivots that are new in the Hermite form of `pivots` and `sums`, from right to left.
pub fn new_pivots(mut pivots: Pivots, sums: &[Sum], context: &Context) -> Result<Vec<Row>> {
    let mut rows = remainders(&pivots, sums, Extent::All, Rounding::Nearest, context)?;
    rows.retain(|row| !row.is_zero());
    if rows.is_empty() {
        return Ok(rows);
    }

    // To drop columns costs a reduction for each pivot that stays. To insert k rows costs up to
    // k²/2 reductions, so a few rows are better inserted into the matrix as it is.
    let staying = pivots
        .rows
        .iter()
        .flatten()
        .filter(|row| row.entries.first() != [1]);
    let is_narrowed = rows.len().pow(2) > 2 * staying.count();
    let kept = if is_narrowed {
        reachable_columns(&mut pivots, &rows, context)?
    } else {
        (0..pivots.rows.len() as u32).collect()
    };

    let mut places = vec![0; pivots.rows.len()];
    for (place, &column) in kept.iter().enumerate() {
        places[column as usize] = place as u32;
    }
    let narrowed = |row: Row| renumbered(row, &places, kept.len());
    let small = kept.iter().map(|&column| {
        pivots.rows[column as usize]
            .take()
            .map(narrowed)
            .transpose()
    });
    let mut form = Form {
        pivots: Pivots {
            rows: small.try_collect()?,
            modulus: pivots.modulus,
        },
        new: BTreeSet::new(),
        accumulator: Accumulator::new(kept.len()),
    };

    // A pivot that arrives to the left of the others leaves them reduced.
    rows.arrange_by_key(|row| {
        (
            std::cmp::Reverse(row.leading_column()),
            row.entries.digits.len(),
        )
    });
    for row in rows {
        let changed = form.insert(&narrowed(row)?, context)?;
        form.reduce_after(&changed, is_narrowed, context)?;
    }

    let new = form.new.iter().rev();
    new.filter_map(|&column| form.pivots.rows[column].take())
        .map(|row| renumbered(row, &kept, places.len()))
        .collect()
}

/// The columns that the elimination of the reduced `rows` can reach. Their pivots are reduced on
/// the way, so that none of these columns has the pivot 1.
fn reachable_columns(pivots: &mut Pivots, rows: &[Row], context: &Context) -> Result<Vec<u32>> {
    let width = pivots.rows.len();
    let mut is_reached = vec![false; width];
    for &column in rows.iter().flat_map(|row| &row.columns) {
        is_reached[column as usize] = true;
    }

    let mut accumulator = Accumulator::new(width);
    let mut is_reduced = vec![false; width];
    loop {
        // Going from right to left lets each pivot use those that have just been reduced.
        let waiting = (0..width)
            .rev()
            .filter(|&k| is_reached[k] && !is_reduced[k])
            .collect_vec();
        if waiting.is_empty() {
            return Ok((0..width as u32)
                .filter(|&k| is_reached[k as usize])
                .collect());
        }
        context.spend(width as u64)?;

        for column in waiting {
            is_reduced[column] = true;
            reduce_tail(pivots, column, &mut accumulator, context)?;
            for &other in pivots.rows[column].iter().flat_map(|row| &row.columns) {
                is_reached[other as usize] = true;
            }
        }
    }
}

/// Reduces the pivot of a column, if it has one, by the others.
fn reduce_tail(
    pivots: &mut Pivots,
    column: usize,
    accumulator: &mut Accumulator,
    context: &Context,
) -> Result<()> {
    if let Some(row) = pivots.rows[column].take() {
        accumulator.add(&Integer::ONE, &row);
        pivots.rows[column] =
            Some(accumulator.take(pivots, Extent::Tail, Rounding::Nearest, context)?);
    }
    Ok(())
}

/// The row with column k moved to `places[k]`, in a matrix that has `width` columns.
fn renumbered(row: Row, places: &[u32], width: usize) -> Result<Row> {
    let columns = row.columns.iter().map(|&k| places[k as usize]).collect();
    Row::new(columns, row.entries, width)
}

/// A triangular basis of the lattice of the rows so far.
struct Form {
    pivots: Pivots,
    /// The columns whose pivots are not the given ones.
    new: BTreeSet<usize>,
    accumulator: Accumulator,
}

impl Form {
    /// Adds a row to the lattice. Returns the columns whose pivots have changed, in ascending order.
    fn insert(&mut self, row: &Row, context: &Context) -> Result<Vec<usize>> {
        let mut changed = Vec::new();
        self.accumulator.add(&Integer::ONE, row);
        loop {
            let row = self.take(Extent::All, context)?;
            if row.is_zero() {
                return Ok(changed);
            }

            let column = row.leading_column();
            let old = self.pivots.rows[column].take();
            let modulus = || digits::to_integer(&self.pivots.modulus);
            let a = old.as_ref().map_or_else(modulus, Row::leading_entry);
            let c = row.leading_entry();
            context.spend(30 * a.gcd_work(&c))?;
            let (gcd, u, v) = a.bezout(&c);

            self.combine(&u, old.as_ref(), &v, &row);
            self.pivots.rows[column] = Some(self.take(Extent::Nothing, context)?);
            self.new.insert(column);
            changed.push(column);

            self.combine(&-&c.div_exact(&gcd), old.as_ref(), &a.div_exact(&gcd), &row);
        }
    }

    /// Puts u·pivot + v·row into the accumulator.
    fn combine(&mut self, u: &Integer, pivot: Option<&Row>, v: &Integer, row: &Row) {
        if let Some(pivot) = pivot {
            self.accumulator.add(u, pivot);
        }
        self.accumulator.add(v, row);
    }

    fn take(&mut self, extent: Extent, context: &Context) -> Result<Row> {
        self.accumulator
            .take(&self.pivots, extent, Rounding::Nearest, context)
    }

    /// Reduces the new pivots that have an entry in one of the `changed` columns, and if
    /// `with_given`, the given pivots that have become far too large.
    fn reduce_after(
        &mut self,
        changed: &[usize],
        with_given: bool,
        context: &Context,
    ) -> Result<()> {
        let Some(&last) = changed.last() else {
            return Ok(());
        };

        context.spend(10 * last as u64)?;
        for column in (0..=last).rev() {
            let Some(row) = &self.pivots.rows[column] else {
                continue;
            };

            // The columns of a row that has come out of an accumulator are in ascending order.
            let is_stale = if self.new.contains(&column) {
                changed
                    .iter()
                    .any(|&k| row.columns.binary_search(&(k as u32)).is_ok())
            } else {
                with_given && self.is_far_too_large(row)
            };
            if is_stale {
                reduce_tail(&mut self.pivots, column, &mut self.accumulator, context)?;
            }
        }
        Ok(())
    }

    /// Whether an entry is longer than the pivot of its column by more than a digit. Each use of
    /// such a row would make the later quotients of a reduction that much longer.
    fn is_far_too_large(&self, row: &Row) -> bool {
        let is_too_long = |(&column, entry): (&u32, &[Digit])| {
            let pivot = self.pivots.rows[column as usize].as_ref();
            pivot.is_some_and(|pivot| entry.len() > pivot.entries.first().len() + 1)
        };
        row.entries.height > 2 && row.columns.iter().zip(row.entries.iter()).any(is_too_long)
    }
}
