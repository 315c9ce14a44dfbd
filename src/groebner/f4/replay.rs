//! The replay of a [`Trace`] in another field.
//!
//! A replay has no pairs, no search for reducers and no rows that reduce to zero. Every row that it
//! finds lies in the module. If one has other monomials than the recorded ones, then this field or
//! that of the trace is unlucky, and the replay fails. It cannot notice a row that the recorded run
//! lost, so the caller must confirm that the result is a whole basis.

use std::sync::Arc;

use super::catalogue::Origin;
use super::echelon::echelon_form;
use super::elimination::{Elimination, Row};
use super::matrix::Matrix;
use super::pattern::{Purpose, RowId, RowPattern, term_count};
use super::store::{CoefficientSide, MonomialSide, Product, Store};
use super::table::Id;
use super::trace::{RecordedMatrix, Step, Trace};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Attempt, Failure};
use crate::ring::Polynomial;

/// A replay is parallel only over QQ, where a term takes about this many times as long as modulo p.
const EXACT_TERM_WEIGHT: usize = 20;

/// How the rows that came out of one matrix are made from those that went in.
pub struct Combinations<'a, V> {
    pub matrix: &'a RecordedMatrix,
    /// For each result, its coefficients on the [multiples](super::pattern::Pattern::multiples).
    pub coefficients: Vec<Row<V>>,
}

impl Trace {
    /// The result of [`replay`](Self::replay) as an image for the modular driver, which gives each image one thread.
    pub fn coefficients_in<F: Elimination>(
        &self,
        field: &F,
        inputs: &[Polynomial],
        context: &Context,
    ) -> Attempt<Vec<Vec<F::Value>>> {
        let rows = self.replay(field, inputs, false, context)?;
        Ok(rows.iter().map(|row| row.to_vec()).collect())
    }

    /// The entries of each element of the result. `inputs` are those of the recorded run.
    pub fn replay<F: Elimination>(
        &self,
        field: &F,
        inputs: &[Polynomial],
        in_parallel: bool,
        context: &Context,
    ) -> Attempt<Vec<Arc<[F::Value]>>> {
        let mut replay = Replay::new(self, field, inputs, in_parallel, context)?;
        for step in &self.steps {
            replay.step(step, None, context)?;
        }
        Ok(self
            .result
            .iter()
            .map(|&row| replay.store.entries(row).clone())
            .collect())
    }

    /// Replays the trace for the combinations in each matrix. The field must not rescale the rows
    /// that it builds, so it cannot be [`Exact`](super::Exact).
    pub(super) fn combinations<F: Elimination>(
        &self,
        field: &F,
        inputs: &[Polynomial],
        context: &Context,
    ) -> Attempt<Vec<Combinations<'_, F::Value>>> {
        let mut replay = Replay::new(self, field, inputs, false, context)?;
        let mut combinations = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let mut coefficients = Vec::new();
            replay.step(step, Some(&mut coefficients), context)?;
            combinations.push(Combinations {
                matrix: &step.matrix,
                coefficients,
            });
        }
        Ok(combinations)
    }
}

struct Replay<'a, F: Elimination> {
    trace: &'a Trace,
    store: Store<'a, F>,
    /// The monomials of the rows that are in the store.
    supports: Vec<Vec<Id>>,
    in_parallel: bool,
}

impl<'a, F: Elimination> Replay<'a, F> {
    fn new(
        trace: &'a Trace,
        field: &'a F,
        inputs: &[Polynomial],
        in_parallel: bool,
        context: &Context,
    ) -> Attempt<Self> {
        let mut store = Store::new(field);
        store.import_constants(&trace.operators)?;

        let mut supports = vec![Vec::new(); trace.origins.len()];
        for (row, origin) in trace.origins.iter().enumerate() {
            if let Origin::Input(number) = *origin {
                store.import(row, &inputs[number], context)?;
                supports[row] = trace.supports[row].clone();
            }
        }
        Ok(Self {
            trace,
            store,
            supports,
            in_parallel,
        })
    }

    fn monomial_side(&self) -> MonomialSide<'_> {
        MonomialSide {
            table: &self.trace.table,
            operators: &self.trace.operators,
            supports: &self.supports,
        }
    }

    /// Repeats one matrix. If `coefficients` is given, it receives those of [`Combinations`].
    fn step(
        &mut self,
        step: &Step,
        coefficients: Option<&mut Vec<Row<F::Value>>>,
        context: &Context,
    ) -> Attempt<()> {
        let field = self.store.field;
        let pattern = &step.matrix.pattern;
        self.build_products(&step.products, context)?;
        let mut reducers = self.fill_in(&pattern.reducers, context)?;
        let mut rows = self.fill_in(&pattern.rows, context)?;

        // With an identity matrix on its right, a matrix records the row operations that are done
        // to it.
        let mut column_count = pattern.column_count;
        if coefficients.is_some() {
            for row in reducers.iter_mut().chain(&mut rows) {
                row.indices.push(column_count as u32);
                row.entries = row.entries.iter().cloned().chain([field.one()]).collect();
                column_count += 1;
            }
        }

        let matrix = Matrix::new(field, reducers, column_count, self.in_parallel)?;
        let mut results = match pattern.purpose {
            Purpose::Echelon => echelon_form(&matrix, &rows, None, context)?.rows,
            Purpose::Tails => matrix.reduce_tails(&rows, context)?,
        };
        if let Some(coefficients) = coefficients {
            for row in &mut results {
                coefficients.push(split_off_columns(row, pattern.column_count as u32));
            }
        }

        if !results
            .iter()
            .map(|row| &row.indices)
            .eq(&step.matrix.results)
        {
            return Err(Failure::Unlucky);
        }
        self.forget(&step.last_uses);
        for (row, result) in (step.matrix.first_result..).zip(results) {
            self.store.set(row, result.entries);
            self.supports[row] = self.trace.supports[row].clone();
        }
        Ok(())
    }

    fn build_products(&mut self, products: &[Product], context: &Context) -> Result<()> {
        if products.is_empty() {
            return Ok(());
        }

        let mut places = self.trace.idle_places.take();
        for product in products {
            let row = self
                .store
                .product(self.monomial_side(), product, &mut places, context)?;
            self.store.set(product.row, row.entries);
            self.supports[product.row] = row.indices;
        }
        self.trace.idle_places.put_back(places);
        Ok(())
    }

    fn fill_in(&self, patterns: &[RowPattern], context: &Context) -> Result<Vec<Row<F::Value>>> {
        let terms = if self.in_parallel {
            EXACT_TERM_WEIGHT * term_count(patterns)
        } else {
            0
        };
        let all_entries = self
            .store
            .entries_of(self.monomial_side(), patterns, terms, context)?;

        let mut rows = Vec::with_capacity(patterns.len());
        for (pattern, entries) in patterns.iter().zip(all_entries) {
            rows.push(Row {
                indices: pattern.indices.clone(),
                entries,
            });
        }
        Ok(rows)
    }

    fn forget(&mut self, rows: &[RowId]) {
        for &row in rows {
            self.store.forget(row);
            self.supports[row] = Vec::new();
        }
    }
}

/// Cuts off the part of a row from column `first` on, and numbers its columns from 0.
fn split_off_columns<V: Clone>(row: &mut Row<V>, first: u32) -> Row<V> {
    let kept = row.indices.partition_point(|&column| column < first);
    let indices = row
        .indices
        .drain(kept..)
        .map(|column| column - first)
        .collect();
    let entries = row.entries[kept..].into();
    row.entries = row.entries[..kept].into();
    Row { indices, entries }
}
