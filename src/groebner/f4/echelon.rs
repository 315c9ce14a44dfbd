//! The reduced echelon form of what some rows add to the span of a matrix's reducers.
//!
//! The search goes in steps. In each, the threads reduce some blocks of rows by the reducers and by
//! the new pivots found so far. Then one thread turns what is left in those blocks into further
//! pivots. At the end, back substitution reduces the new pivots by each other.
//!
//! When most rows reduce to zero, a few random combinations of them span the same space, and the
//! search may reduce those instead (M. Monagan and R. Pearce, *An algorithm for splitting
//! polynomial systems based on F4*, 2017). [`misses_for_certainty`] bounds the chance that they
//! span less.
//!
//! The reduced echelon form of a space is unique, so neither the number of threads nor the choice
//! of combinations changes the result.

use super::elimination::{Elimination, Pivot, Row};
use super::matrix::{Blocks, MAX_BLOCKS_PER_THREAD, Matrix, rows_of};
use crate::context::Context;
use crate::modular::Attempt;
use crate::number::random::Seed;

/// Up to this many multiply-adds, random combinations are not worth a "probabilistic" mark.
const RANDOM_WORK: usize = 2_000_000;
/// Over GF(p), the search ends when m combinations have added nothing, where p^m ≥ 2^this.
const CERTAINTY_BITS: u32 = 58;
/// The first combinations are made from samples of about this many rows.
const SAMPLE_ROWS: usize = 128;

pub struct Echelon<V> {
    /// The new rows, by descending leading monomial.
    pub rows: Vec<Row<V>>,
    /// The numbers of some given rows that span the same space, unless combinations were random.
    pub useful_rows: Vec<usize>,
}

/// How many random combinations of all the rows must add nothing before the search ends.
///
/// Suppose that the rows add a space V of dimension r to what is known. Each combination is uniform
/// in V and independent of the others. To end early after m that add nothing, the first r + m − 1
/// must fail to span V, so they must all lie in one of its (p^r − 1)/(p − 1) hyperplanes. That has
/// probability below p^r/(p − 1)·p^−(r + m − 1) = p^−m·p/(p − 1), which for odd p is below 2^−57.
fn misses_for_certainty(p: u32) -> usize {
    ((1u64 << CERTAINTY_BITS) - 1).ilog(p.into()) as usize + 1
}

/// The state of a search by random combinations. A *miss* is a combination that adds nothing.
struct RandomSearch {
    seed: Seed,
    /// A combination takes every `stride`-th row. Such samples are cheaper, and serve until the
    /// first miss. From then on the stride is 1.
    stride: usize,
    /// Only the misses among combinations of all the rows count.
    misses: usize,
    misses_needed: usize,
}

/// Decides which rows or combinations each step reduces, and when the search ends.
struct Schedule {
    row_count: usize,
    rows_per_block: usize,
    /// The rows or combinations that have been reduced.
    done: usize,
    blocks_per_thread: usize,
    random: Option<RandomSearch>,
}

impl Schedule {
    /// The schedule is random if the caller gives a seed, the field gives its size, and there are
    /// enough rows to gain by it.
    fn new(
        row_count: usize,
        rows_per_block: usize,
        seed: Option<Seed>,
        field_size: Option<u32>,
    ) -> Self {
        let mut random = None;
        if let (Some(seed), Some(p)) = (seed, field_size) {
            let misses_needed = misses_for_certainty(p);
            if row_count > 2 * (misses_needed + rows_per_block) {
                let stride = row_count.div_ceil(SAMPLE_ROWS);
                random = Some(RandomSearch {
                    seed,
                    stride,
                    misses: 0,
                    misses_needed,
                });
            }
        }
        Self {
            row_count,
            rows_per_block,
            done: 0,
            blocks_per_thread: 1,
            random,
        }
    }

    fn is_finished(&self) -> bool {
        match &self.random {
            Some(search) => search.misses >= search.misses_needed,
            None => self.done >= self.row_count,
        }
    }

    /// The number of blocks in the next step.
    fn block_count(&self, threads: usize) -> usize {
        let count = threads * self.blocks_per_thread;
        match self.random {
            Some(_) => count,
            None => count.min((self.row_count - self.done).div_ceil(self.rows_per_block)),
        }
    }

    /// The number of the first row or combination in a block of the next step.
    fn first_in_block(&self, block: usize) -> usize {
        self.done + block * self.rows_per_block
    }

    /// Ends a step, which has found this many pivots.
    fn advance(&mut self, threads: usize, pivots_found: usize) {
        let reduced = self.block_count(threads) * self.rows_per_block;
        self.done += reduced;

        if let Some(search) = &mut self.random {
            let misses = reduced - pivots_found;
            if search.stride == 1 {
                search.misses += misses;
            } else if misses > 0 {
                search.stride = 1;
            }
        } else if pivots_found == 0 && threads > 1 {
            // While rows only reduce to zero, longer steps waste nothing and the threads wait less.
            self.blocks_per_thread = (2 * self.blocks_per_thread).min(MAX_BLOCKS_PER_THREAD);
        } else {
            self.blocks_per_thread = 1;
        }
    }
}

/// The pivots that a search has found in the free columns.
struct NewPivots<'a, F: Elimination> {
    matrix: &'a Matrix<'a, F>,
    /// For each free column, the pivot that leads in it.
    by_column: Vec<Option<Pivot<F::Value>>>,
    /// For each pivot, the number of the row that gave it.
    useful_rows: Vec<usize>,
}

fn term_count<F: Elimination>(matrix: &Matrix<F>, rows: &[Row<F::Value>]) -> usize {
    matrix.reducer_terms + rows.iter().map(|row| row.indices.len()).sum::<usize>()
}

/// Whether a matrix is large enough to be given a seed.
pub fn is_worth_randomising<F: Elimination>(matrix: &Matrix<F>, rows: &[Row<F::Value>]) -> bool {
    term_count(matrix, rows) * rows.len() > RANDOM_WORK
}

/// What `rows` add to the span of the reducers. With a `seed`, random combinations may stand in for
/// them, and if they do, the context is marked.
pub fn echelon_form<F: Elimination>(
    matrix: &Matrix<F>,
    rows: &[Row<F::Value>],
    seed: Option<Seed>,
    context: &Context,
) -> Attempt<Echelon<F::Value>> {
    let mut blocks = Vec::new();
    let NewPivots {
        by_column,
        mut useful_rows,
        ..
    } = search(matrix, rows, seed, &mut blocks, context)?;

    useful_rows.sort_unstable();
    let pivots = by_column.into_iter().flatten().collect();
    Ok(Echelon {
        rows: substitute_back(matrix, pivots, &mut blocks, context)?,
        useful_rows,
    })
}

/// The free columns in which the rows of the echelon form lead, counted from the first free one.
pub fn leading_columns<F: Elimination>(
    matrix: &Matrix<F>,
    rows: &[Row<F::Value>],
    context: &Context,
) -> Attempt<Vec<usize>> {
    let pivots = search(matrix, rows, None, &mut Vec::new(), context)?.by_column;
    Ok((0..pivots.len()).filter(|&k| pivots[k].is_some()).collect())
}

/// Finds the new pivots, which are not yet reduced by each other.
fn search<'a, F: Elimination>(
    matrix: &'a Matrix<'a, F>,
    rows: &[Row<F::Value>],
    seed: Option<Seed>,
    blocks: &mut Blocks<F>,
    context: &Context,
) -> Attempt<NewPivots<'a, F>> {
    let free_columns = matrix.column_count - matrix.holding_column() - 1;
    let terms = term_count(matrix, rows);
    let field_size = matrix.field.size_for_random_combinations();
    let mut schedule = Schedule::new(rows.len(), F::ROWS_PER_BLOCK, seed, field_size);
    context.mark_probabilistic_if(schedule.random.is_some());

    let by_column = (0..free_columns).map(|_| None).collect();
    let mut pivots = NewPivots {
        matrix,
        by_column,
        useful_rows: Vec::new(),
    };
    while pivots.rank() < free_columns && !schedule.is_finished() {
        let rank_before = pivots.rank();
        let threads = matrix.threads_for(terms + rank_before * free_columns, context);
        let block_count = schedule.block_count(threads);

        let reduce_block = |number: usize, block: &mut F::Block, context: &Context| {
            let first_column = fill_block(matrix, block, rows, &schedule, number);
            matrix.eliminate_all(block, &matrix.reducers[first_column..], context)?;
            for pivot in pivots.by_column.iter().flatten() {
                matrix.eliminate(block, pivot, context)?;
            }
            Ok(Vec::new())
        };
        matrix.on_blocks(blocks, block_count, threads, &reduce_block, context)?;

        for (number, block) in blocks[..block_count].iter_mut().flatten().enumerate() {
            pivots.absorb(block, schedule.first_in_block(number), context)?;
        }
        schedule.advance(threads, pivots.rank() - rank_before);
    }
    Ok(pivots)
}

/// Writes its rows or combinations into the block with this number. Returns the first pivot column
/// that may be occupied.
fn fill_block<F: Elimination>(
    matrix: &Matrix<F>,
    block: &mut F::Block,
    rows: &[Row<F::Value>],
    schedule: &Schedule,
    number: usize,
) -> usize {
    let first = schedule.first_in_block(number);
    if let Some(search) = &schedule.random {
        let mut random = search.seed.with(&first).random();
        let offset = first / F::ROWS_PER_BLOCK % search.stride;
        for row in rows[offset..].iter().step_by(search.stride) {
            matrix.field.add_random_multiples(block, row, &mut random);
        }
        return 0;
    }

    let mut first_column = matrix.holding_column() as u32;
    for row in matrix.load(block, &rows[first..]) {
        first_column = row.indices.iter().copied().fold(first_column, u32::min);
    }
    first_column as usize
}

impl<F: Elimination> NewPivots<'_, F> {
    fn rank(&self) -> usize {
        self.useful_rows.len()
    }

    /// Turns what is left in a block into pivots, and so empties it. Its first lane has row
    /// `first_row`.
    fn absorb(&mut self, block: &mut F::Block, first_row: usize, context: &Context) -> Attempt<()> {
        let matrix = self.matrix;
        let field = matrix.field;
        context.spend(self.by_column.len() as u64)?;

        for (pivot, column) in self.by_column.iter_mut().zip(matrix.holding_column() + 1..) {
            if pivot.is_none()
                && let Some(lane) = field.first_lane(block, column)
            {
                let row = matrix.extract(block, lane, column..matrix.column_count, context)?;
                *pivot = Some(Pivot {
                    row,
                    scale: field.neg(&field.one()),
                });
                self.useful_rows.push(first_row + lane);

                if F::ROWS_PER_BLOCK == 1 {
                    field.clear(block, column..matrix.column_count);
                    break;
                }
            }

            // A pivot that was just taken from this block clears the whole of its own lane.
            if let Some(pivot) = pivot {
                matrix.eliminate(block, pivot, context)?;
            }
        }
        Ok(())
    }
}

/// Reduces each pivot by the later ones. It works from the last to the first, so that most of the
/// rows that it subtracts are reduced already.
fn substitute_back<F: Elimination>(
    matrix: &Matrix<F>,
    mut pivots: Vec<Pivot<F::Value>>,
    blocks: &mut Blocks<F>,
    context: &Context,
) -> Attempt<Vec<Row<F::Value>>> {
    let holding_column = matrix.holding_column();
    let threads = matrix.threads_for(
        pivots.len() * (matrix.column_count - holding_column) / 2,
        context,
    );

    let mut end = pivots.len().saturating_sub(1);
    while end > 0 {
        let start = end.saturating_sub(threads * F::ROWS_PER_BLOCK);

        // With its leading entry in the holding column, a row is not cancelled by its own pivot.
        let mut rows = Vec::with_capacity(end - start);
        for pivot in &pivots[start..end] {
            let mut row = pivot.row.clone();
            row.indices[0] = holding_column as u32;
            rows.push(row);
        }

        let reduced =
            matrix.reduce_tails_by(&pivots[start + 1..], &rows, blocks, threads, context)?;
        for (pivot, mut row) in pivots[start..end].iter_mut().zip(reduced) {
            row.indices[0] = pivot.row.indices[0];
            pivot.row = row;
        }
        end = start;
    }
    Ok(rows_of(pivots))
}

#[cfg(test)]
mod tests {
    use super::misses_for_certainty;

    #[test]
    fn the_number_of_misses_is_the_least_that_gives_the_stated_bound() {
        for p in [3, 5, 251, 32003, 536_870_909, 536_870_923, 2_147_483_647] {
            let m = misses_for_certainty(p) as u32;
            let p = u128::from(p);
            assert!(
                p.pow(m) * (p - 1) > p << 57 && p.pow(m - 1) < 1 << 58,
                "{p}"
            );
        }
    }
}
