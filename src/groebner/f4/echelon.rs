//! Linear algebra on a Macaulay matrix.
//!
//! Columns 0..pivots each have a reducer. The next is a spare, and the free columns follow; within
//! each group the monomials descend. The reduced echelon form is unique, so neither threads nor
//! random combinations change the result.

use itertools::Itertools;

use super::arithmetic::{Arithmetic, Pivot, Row};
use crate::control::{self, parallel_map, spend};
use crate::number::random::Seed;

/// Multiply-adds below which a second thread costs more than it saves.
const PARALLEL_WORK: usize = 30_000;
/// Multiply-adds below which random combinations are not worth a "probabilistic" mark.
const RANDOM_WORK: usize = 2_000_000;
/// Over GF(p), the search ends when m combinations have added nothing, where p^m ≥ 2^this.
const CERTAINTY_BITS: u32 = 58;

/// Rows in a sample for one block of random combinations.
const SAMPLE_ROWS: usize = 128;

pub struct Matrix<'a, A: Arithmetic> {
    field: &'a A,
    pivots: Vec<Pivot<A::C>>,
    columns: usize,
    /// Entries in the reducers.
    weight: usize,
    threads: bool,
    blocks: Vec<A::Block>,
}

/// New rows in reduced echelon form, by descending leading monomial.
pub struct Echelon<C> {
    pub rows: Vec<Row<C>>,
    /// The rows that were independent of those before them, unless combinations were random.
    pub useful: Vec<usize>,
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

type Found<C> = Vec<Option<Pivot<C>>>;

impl<'a, A: Arithmetic> Matrix<'a, A> {
    /// `reducers[k]` leads in column k.
    pub fn new(field: &'a A, reducers: Vec<Row<A::C>>, columns: usize, threads: bool) -> Option<Self> {
        let scales = field.scales(reducers.iter().map(|row| row.entries[0].clone()).collect())?;
        let weight = reducers.iter().map(|row| row.indices.len()).sum();
        let pivots = reducers.into_iter().zip(scales).map(|(row, scale)| Pivot { row, scale }).collect();
        Some(Self { field, pivots, columns, weight, threads, blocks: Vec::new() })
    }

    pub fn into_reducers(self) -> Vec<Row<A::C>> {
        self.pivots.into_iter().map(|pivot| pivot.row).collect()
    }

    fn spare(&self) -> usize {
        self.pivots.len()
    }

    /// How many blocks to work on side by side, when each takes about `work` multiply-adds.
    fn width(&self, work: usize) -> usize {
        if self.threads && (work + self.columns) * if A::ROWS == 1 { 20 } else { 1 } > PARALLEL_WORK {
            control::threads()
        } else {
            1
        }
    }

    /// Runs `task` on an empty block for each item. The blocks stay in `self.blocks`, in order.
    fn wave<T: Send, U: Send>(
        &mut self,
        items: Vec<T>,
        parallel: bool,
        task: impl Fn(&Self, &mut A::Block, T) -> U + Sync,
    ) -> Vec<U> {
        let mut blocks = std::mem::take(&mut self.blocks);
        blocks.extend(parallel_map((blocks.len()..items.len()).collect(), parallel, |_| {
            self.field.block(self.columns)
        }));
        let results = parallel_map(blocks.iter_mut().zip(items).collect(), parallel, |(block, item)| {
            task(self, block, item)
        });
        self.blocks = blocks;
        results
    }

    fn eliminate_all<'p>(&self, block: &mut A::Block, pivots: impl Iterator<Item = &'p Pivot<A::C>>) -> usize
    where
        A::C: 'p,
    {
        let mut work = 0;
        for pivot in pivots {
            if self.field.eliminate(block, pivot) {
                work += pivot.row.indices.len();
                spend(pivot.row.indices.len() as u64);
            }
        }
        work
    }

    fn extract(
        &self,
        block: &mut A::Block,
        lane: usize,
        columns: impl ExactSizeIterator<Item = usize>,
    ) -> Option<Row<A::C>> {
        spend(columns.len() as u64);
        let present =
            columns.filter_map(|column| Some((column as u32, self.field.entry(block, lane, column)?)));
        let (indices, mut entries): (Vec<_>, Vec<_>) = present.unzip();
        self.field.normalize(&mut entries)?;
        Some(Row { indices, entries: entries.into() })
    }

    /// Reduces all but the first entry of each row, which moves to the spare column.
    pub fn reduce_tails(&mut self, rows: Vec<Row<A::C>>) -> Option<Vec<Row<A::C>>> {
        let (width, mut reduced) = (self.width(self.weight), Vec::new());
        for wave in &rows.into_iter().chunks(4 * width * A::ROWS) {
            reduced.extend(self.reduce_wave(wave.collect(), width > 1, |matrix, block| {
                matrix.eliminate_all(block, matrix.pivots.iter())
            })?);
        }
        Some(reduced)
    }

    fn reduce_wave(
        &mut self,
        mut rows: Vec<Row<A::C>>,
        parallel: bool,
        sweep: impl Fn(&Self, &mut A::Block) -> usize + Sync,
    ) -> Option<Vec<Row<A::C>>> {
        let spare = self.spare();
        rows.iter_mut().for_each(|row| row.indices[0] = spare as u32);
        let reduced = self.wave(rows.chunks(A::ROWS).collect(), parallel, |matrix, block, rows| {
            rows.iter().enumerate().for_each(|(lane, row)| matrix.field.load(block, lane, row));
            sweep(matrix, block);
            spend((matrix.columns - spare) as u64);
            let occupied = (spare..matrix.columns)
                .filter(|&column| matrix.field.first_lane(block, column).is_some())
                .collect_vec();
            let reduced = (0..rows.len())
                .map(|lane| matrix.extract(block, lane, occupied.iter().copied()))
                .collect_vec();
            occupied.into_iter().for_each(|column| matrix.field.clear(block, column..column + 1));
            reduced
        });
        reduced.into_iter().flatten().collect()
    }

    /// What `rows` add to the span of the reducers. With a `seed`, random combinations of the rows
    /// may stand in for them.
    pub fn echelon(&mut self, rows: &[Row<A::C>], seed: Option<Seed>) -> Option<Echelon<A::C>> {
        let (first_free, field) = (self.spare() + 1, self.field);
        let free = self.columns - first_free;
        let mut found: Found<A::C> = (0..free).map(|_| None).collect();
        let (mut useful, mut done, mut batch) = (Vec::new(), 0, 1);
        let weight = self.weight + rows.iter().map(|row| row.indices.len()).sum::<usize>();
        let misses = field.order().map(misses_for_certainty);
        let random = seed
            .zip(misses)
            .filter(|&(_, misses)| rows.len() > 2 * (misses + A::ROWS) && weight * rows.len() > RANDOM_WORK);
        control::doubt(random.is_some());
        // While every combination is new, each block mixes only a sample of the rows. Only later
        // combinations, of all the rows, count towards certainty.
        let (mut stride, mut dependent) = (rows.len().div_ceil(SAMPLE_ROWS), 0);
        while useful.len() < free && random.map_or(done < rows.len(), |(_, misses)| dependent < misses) {
            let width = self.width(weight + useful.len() * free);
            let end = done + width * batch * A::ROWS;
            let starts = (done..if random.is_some() { end } else { end.min(rows.len()) })
                .step_by(A::ROWS)
                .collect_vec();
            self.wave(starts.clone(), width > 1, |matrix, block, start| {
                let mut first = 0;
                if let Some((seed, _)) = random {
                    let mut rng = seed.with(&start).random();
                    let sample = rows.iter().skip(start / A::ROWS % stride).step_by(stride);
                    sample.for_each(|row| field.mix(block, row, &mut rng));
                } else {
                    let rows = &rows[start..rows.len().min(start + A::ROWS)];
                    rows.iter().enumerate().for_each(|(lane, row)| field.load(block, lane, row));
                    first = rows
                        .iter()
                        .flat_map(|row| &row.indices)
                        .min()
                        .map_or(0, |&column| matrix.spare().min(column as usize));
                }
                matrix.eliminate_all(block, matrix.pivots[first..].iter().chain(found.iter().flatten()));
            });
            let rank = useful.len();
            let mut blocks = std::mem::take(&mut self.blocks);
            for (block, start) in blocks.iter_mut().zip(starts) {
                self.absorb(block, &mut found, |lane| useful.push(start + lane))?;
            }
            self.blocks = blocks;
            // While rows only reduce to zero, longer waves waste nothing and wait less.
            batch =
                if useful.len() == rank && width > 1 && random.is_none() { (2 * batch).min(4) } else { 1 };
            let missed = end - done - (useful.len() - rank);
            dependent += if stride == 1 { missed } else { 0 };
            stride = if missed == 0 { stride } else { 1 };
            done = end;
        }
        useful.sort_unstable();
        Some(Echelon { rows: self.substitute_back(found)?, useful })
    }

    /// Turns what is left in a block into pivots, and so empties it.
    fn absorb(
        &self,
        block: &mut A::Block,
        found: &mut Found<A::C>,
        mut note: impl FnMut(usize),
    ) -> Option<()> {
        spend(found.len() as u64);
        for (slot, column) in found.iter_mut().zip(self.spare() + 1..) {
            if slot.is_none()
                && let Some(lane) = self.field.first_lane(block, column)
            {
                note(lane);
                *slot = Some(Pivot {
                    row: self.extract(block, lane, column..self.columns)?,
                    scale: self.field.neg(&self.field.one()),
                });
                if A::ROWS == 1 {
                    self.field.clear(block, column..self.columns);
                    break;
                }
            }
            self.eliminate_all(block, slot.iter());
        }
        Some(())
    }

    /// Works from the smallest leading monomial up, so that the rows it subtracts are reduced already.
    fn substitute_back(&mut self, found: Found<A::C>) -> Option<Vec<Row<A::C>>> {
        let mut pivots = found.into_iter().flatten().collect_vec();
        let width = self.width(pivots.len() * (self.columns - self.spare()) / 2);
        let mut end = pivots.len().saturating_sub(1);
        while end > 0 {
            let start = end.saturating_sub(width * A::ROWS);
            let rows = pivots[start..end].iter().map(|pivot| pivot.row.clone()).collect();
            let reduced = self.reduce_wave(rows, width > 1, |matrix, block| {
                matrix.eliminate_all(block, pivots[start + 1..].iter())
            })?;
            for (pivot, mut row) in pivots[start..end].iter_mut().zip(reduced) {
                row.indices[0] = pivot.row.indices[0];
                pivot.row = row;
            }
            end = start;
        }
        Some(pivots.into_iter().map(|pivot| pivot.row).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::misses_for_certainty;

    #[test]
    fn the_number_of_misses_is_the_least_that_gives_the_stated_bound() {
        for p in [3, 5, 251, 32003, 536_870_909, 536_870_923, 2_147_483_647] {
            let (m, p) = (misses_for_certainty(p) as u32, u128::from(p));
            assert!(p.pow(m) * (p - 1) > p << 57 && p.pow(m - 1) < 1 << 58, "{p}");
        }
    }
}
