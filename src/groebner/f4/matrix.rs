//! Reduction of rows by the reducers of a matrix, whose columns [`pattern`](super::pattern) draws.
//!
//! The reducers stay sparse and are never changed. The rows to be reduced are copied into dense
//! blocks, and each thread works on a block of its own.

use super::elimination::{Elimination, Pivot, Row};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Attempt;

/// Up to this many multiply-adds for each block, a second thread costs more than it saves.
const PARALLEL_WORK: usize = 30_000;
/// A field with one row in a block has large entries, and its multiply-adds count this many times.
const LARGE_ENTRY_WEIGHT: usize = 20;
/// The most blocks that one thread is given at a time. More would only take more memory.
pub const MAX_BLOCKS_PER_THREAD: usize = 4;

/// Dense blocks, which are kept from one step to the next because they are large. Each is made by
/// the thread that first needs it.
pub type Blocks<F> = Vec<Option<<F as Elimination>::Block>>;

/// Works on the empty block with this number, and returns any rows that it takes out again.
type BlockTask<'a, B, V> = dyn Fn(usize, &mut B, &Context) -> Attempt<Vec<Row<V>>> + Sync + 'a;

pub struct Matrix<'a, F: Elimination> {
    pub field: &'a F,
    /// Reducer k leads in column k.
    pub reducers: Vec<Pivot<F::Value>>,
    pub column_count: usize,
    /// The number of entries in the reducers.
    pub reducer_terms: usize,
    may_use_threads: bool,
}

impl<'a, F: Elimination> Matrix<'a, F> {
    pub fn new(
        field: &'a F,
        rows: Vec<Row<F::Value>>,
        column_count: usize,
        may_use_threads: bool,
    ) -> Attempt<Self> {
        let scales = field.pivot_scales(rows.iter().map(|row| row.entries[0].clone()).collect())?;

        let pairs = rows.into_iter().zip(scales);
        let reducers = pairs.map(|(row, scale)| Pivot { row, scale }).collect();
        Ok(Self::of_pivots(
            field,
            reducers,
            column_count,
            may_use_threads,
        ))
    }

    pub fn of_pivots(
        field: &'a F,
        reducers: Vec<Pivot<F::Value>>,
        column_count: usize,
        may_use_threads: bool,
    ) -> Self {
        Self {
            field,
            reducer_terms: reducers.iter().map(|pivot| pivot.row.indices.len()).sum(),
            reducers,
            column_count,
            may_use_threads,
        }
    }

    pub fn into_reducers(self) -> Vec<Row<F::Value>> {
        rows_of(self.reducers)
    }

    pub fn holding_column(&self) -> usize {
        self.reducers.len()
    }

    /// How many threads to use when each block takes about `work` multiply-adds.
    pub fn threads_for(&self, work: usize, context: &Context) -> usize {
        let weight = if F::ROWS_PER_BLOCK == 1 {
            LARGE_ENTRY_WEIGHT
        } else {
            1
        };
        let is_large = (work + self.column_count) * weight > PARALLEL_WORK;
        if self.may_use_threads && is_large {
            context.threads()
        } else {
            1
        }
    }

    /// Runs a task on each of the first `count` blocks, and joins the rows that they return.
    pub fn on_blocks(
        &self,
        blocks: &mut Blocks<F>,
        count: usize,
        threads: usize,
        task: &BlockTask<F::Block, F::Value>,
        context: &Context,
    ) -> Attempt<Vec<Row<F::Value>>> {
        if blocks.len() < count {
            blocks.resize_with(count, || None);
        }
        let numbered = blocks[..count].iter_mut().enumerate().collect();
        let results = context.map_in_parallel(
            numbered,
            threads > 1,
            |(number, block): (usize, &mut Option<F::Block>), context| {
                let block = block.get_or_insert_with(|| self.field.new_block(self.column_count));
                task(number, block, context)
            },
        )?;

        let mut rows = Vec::new();
        for mut result in results {
            rows.append(&mut result);
        }
        Ok(rows)
    }

    /// Writes as many of the first rows as it holds into an empty block, and returns those.
    pub fn load<'r>(&self, block: &mut F::Block, rows: &'r [Row<F::Value>]) -> &'r [Row<F::Value>] {
        let loaded = &rows[..rows.len().min(F::ROWS_PER_BLOCK)];
        for (lane, row) in loaded.iter().enumerate() {
            self.field.load(block, lane, row);
        }
        loaded
    }

    /// Clears the leading column of a pivot in a block.
    #[inline]
    pub fn eliminate(
        &self,
        block: &mut F::Block,
        pivot: &Pivot<F::Value>,
        context: &Context,
    ) -> Result<()> {
        match self.field.eliminate(block, pivot) {
            0 => Ok(()),
            work => context.spend(work),
        }
    }

    /// Clears the leading columns of some pivots, which must ascend.
    pub fn eliminate_all(
        &self,
        block: &mut F::Block,
        pivots: &[Pivot<F::Value>],
        context: &Context,
    ) -> Result<()> {
        for pivot in pivots {
            self.eliminate(block, pivot, context)?;
        }
        Ok(())
    }

    /// The normalised row that one lane has in these columns. It must not be zero there.
    pub fn extract(
        &self,
        block: &mut F::Block,
        lane: usize,
        columns: impl ExactSizeIterator<Item = usize>,
        context: &Context,
    ) -> Attempt<Row<F::Value>> {
        context.spend(columns.len() as u64)?;
        let mut indices = Vec::new();
        let mut entries = Vec::new();
        for column in columns {
            if let Some(entry) = self.field.entry(block, lane, column) {
                indices.push(column as u32);
                entries.push(entry);
            }
        }

        self.field.normalize_row(&mut entries, context)?;
        Ok(Row {
            indices,
            entries: entries.into(),
        })
    }

    /// Reduces the tails of rows whose leading entries are in the holding column.
    pub fn reduce_tails(
        &self,
        rows: &[Row<F::Value>],
        context: &Context,
    ) -> Attempt<Vec<Row<F::Value>>> {
        let threads = self.threads_for(self.reducer_terms, context);
        let mut blocks = Vec::new();
        let mut reduced = Vec::with_capacity(rows.len());
        for rows in rows.chunks(MAX_BLOCKS_PER_THREAD * threads * F::ROWS_PER_BLOCK) {
            reduced.append(&mut self.reduce_tails_by(
                &self.reducers,
                rows,
                &mut blocks,
                threads,
                context,
            )?);
        }
        Ok(reduced)
    }

    /// Like [`reduce_tails`](Self::reduce_tails), with any pivots that leave nothing in the pivot
    /// columns. All the rows are in blocks at once, and the blocks are left empty.
    pub fn reduce_tails_by(
        &self,
        pivots: &[Pivot<F::Value>],
        rows: &[Row<F::Value>],
        blocks: &mut Blocks<F>,
        threads: usize,
        context: &Context,
    ) -> Attempt<Vec<Row<F::Value>>> {
        let reduce_block = |number: usize, block: &mut F::Block, context: &Context| {
            let loaded = self.load(block, &rows[number * F::ROWS_PER_BLOCK..]);
            self.eliminate_all(block, pivots, context)?;
            self.unload(block, loaded.len(), context)
        };
        self.on_blocks(
            blocks,
            rows.len().div_ceil(F::ROWS_PER_BLOCK),
            threads,
            &reduce_block,
            context,
        )
    }

    /// Takes the rows out of a block whose pivot columns are clear, and so empties it.
    fn unload(
        &self,
        block: &mut F::Block,
        row_count: usize,
        context: &Context,
    ) -> Attempt<Vec<Row<F::Value>>> {
        let columns = self.holding_column()..self.column_count;
        context.spend(columns.len() as u64)?;
        let occupied: Vec<usize> = columns
            .filter(|&column| self.field.first_lane(block, column).is_some())
            .collect();

        let mut rows = Vec::with_capacity(row_count);
        for lane in 0..row_count {
            rows.push(self.extract(block, lane, occupied.iter().copied(), context)?);
        }
        for column in occupied {
            self.field.clear(block, column..column + 1);
        }
        Ok(rows)
    }
}

pub fn rows_of<V>(pivots: Vec<Pivot<V>>) -> Vec<Row<V>> {
    pivots.into_iter().map(|pivot| pivot.row).collect()
}
