//! The entries of every stored row, and the work that a run does on them.
//!
//! The main loop reaches them only through [`CoefficientSide`], as a trait object. Each of its
//! calls does a whole row or matrix, so that costs no time, and the loop is compiled once for all
//! fields.

use std::ops::Range;
use std::sync::Arc;

use super::chunks::map_in_chunks;
use super::elimination::{Elimination, Row};
use super::matrix::Matrix;
use super::operators::{Operator, Operators};
use super::parts::echelon_form_by_parts;
use super::pattern::{Pattern, Purpose, Results, RowId, RowPattern, term_count};
use super::rows::{IdlePlaces, Multiplier, Places, StoredEntries, import_new_constants};
use super::table::{Id, Table};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Attempt;
use crate::number::random::Seed;
use crate::ring::Polynomial;

/// What must be known about the monomials to compute entries.
#[derive(Clone, Copy)]
pub struct MonomialSide<'a> {
    pub table: &'a Table,
    pub operators: &'a Operators,
    /// The monomials of each stored row.
    pub supports: &'a [Vec<Id>],
}

/// A stored row that is the product of an earlier one and a variable.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Product {
    pub row: RowId,
    pub operator: Operator,
    pub parent: RowId,
}

/// All that a run asks of its coefficients.
pub trait CoefficientSide {
    /// Stores the coefficients of an input, which is not zero.
    fn import(&mut self, row: RowId, f: &Polynomial, context: &Context) -> Attempt<()>;

    /// Stores the entries of some products, whose parents are known, and returns their monomials.
    fn multiply(
        &mut self,
        side: MonomialSide,
        products: &[Product],
        context: &Context,
    ) -> Attempt<Vec<Vec<Id>>>;

    /// Fills in a matrix and reduces it. The entries of the results are stored from `first_result`
    /// on. With a `seed`, random combinations may stand in for the rows. The pattern is left as it
    /// was.
    fn reduce(
        &mut self,
        side: MonomialSide,
        pattern: &mut Pattern,
        seed: Option<Seed>,
        first_result: RowId,
        context: &Context,
    ) -> Attempt<Results>;

    /// Frees a row that will not be used again.
    fn forget(&mut self, row: RowId);

    /// Forgets everything, so that a run can start again.
    fn clear(&mut self);
}

pub struct Store<'a, F: Elimination> {
    pub field: &'a F,
    /// The images of the operators' constants.
    constants: Vec<F::Value>,
    /// The entries of each row that has been built and not forgotten.
    rows: Vec<Option<StoredEntries<F::Value>>>,
    idle_places: IdlePlaces,
}

impl<'a, F: Elimination> Store<'a, F> {
    pub fn new(field: &'a F) -> Self {
        Self {
            field,
            constants: Vec::new(),
            rows: Vec::new(),
            idle_places: IdlePlaces::default(),
        }
    }

    pub fn entries(&self, row: RowId) -> &Arc<[F::Value]> {
        &self.stored(row).entries
    }

    fn stored(&self, row: RowId) -> &StoredEntries<F::Value> {
        self.rows[row]
            .as_ref()
            .expect("a row is built before it is used")
    }

    pub fn set(&mut self, row: RowId, entries: Arc<[F::Value]>) {
        if self.rows.len() <= row {
            self.rows.resize_with(row + 1, || None);
        }
        self.rows[row] = Some(StoredEntries::new(entries));
    }

    pub fn import_constants(&mut self, operators: &Operators) -> Attempt<()> {
        import_new_constants(self.field, operators, &mut self.constants)
    }

    fn multiplier<'s>(&'s self, side: MonomialSide<'s>) -> Multiplier<'s, F> {
        Multiplier {
            field: self.field,
            table: side.table,
            operators: side.operators,
            constants: &self.constants,
        }
    }

    /// Multiplies out a product whose parent is known.
    pub fn product(
        &self,
        side: MonomialSide,
        product: &Product,
        places: &mut Places,
        context: &Context,
    ) -> Result<Row<F::Value>> {
        let monomials = &side.supports[product.parent];
        let entries = self.entries(product.parent);
        self.multiplier(side)
            .apply(product.operator, monomials, entries, places, context)
    }

    /// The entries of some rows of a matrix. The estimate of their `terms` decides whether threads
    /// share the work.
    pub fn entries_of(
        &self,
        side: MonomialSide,
        rows: &[RowPattern],
        terms: usize,
        context: &Context,
    ) -> Result<Vec<Arc<[F::Value]>>> {
        let multiplier = self.multiplier(side);
        let shift_chunk = |chunk: Range<usize>, context: &Context| {
            let mut entries = Vec::with_capacity(chunk.len());
            for RowPattern { multiple, .. } in &rows[chunk] {
                let monomials = &side.supports[multiple.row];
                entries.push(multiplier.shifted(
                    multiple.shift,
                    monomials,
                    self.stored(multiple.row),
                    context,
                )?);
            }
            Ok(entries)
        };

        // Without twists, a shift shares the entries of the stored row and there is nothing to
        // compute.
        let terms = if side.operators.has_twists() {
            terms
        } else {
            0
        };
        map_in_chunks(rows.len(), terms, &shift_chunk, context)
    }

    /// Joins patterns and entries into rows. The columns are moved out of the patterns, not copied.
    fn fill_in(
        &self,
        side: MonomialSide,
        patterns: &mut [RowPattern],
        context: &Context,
    ) -> Result<Vec<Row<F::Value>>> {
        let all_entries = self.entries_of(side, patterns, term_count(patterns), context)?;
        let mut rows = Vec::with_capacity(patterns.len());
        for (pattern, entries) in patterns.iter_mut().zip(all_entries) {
            rows.push(Row {
                indices: std::mem::take(&mut pattern.indices),
                entries,
            });
        }
        Ok(rows)
    }
}

/// Returns the columns that [`Store::fill_in`] took.
fn return_columns<V>(rows: Vec<Row<V>>, patterns: &mut [RowPattern]) {
    for (pattern, row) in patterns.iter_mut().zip(rows) {
        pattern.indices = row.indices;
    }
}

impl<F: Elimination> CoefficientSide for Store<'_, F> {
    fn import(&mut self, row: RowId, f: &Polynomial, context: &Context) -> Attempt<()> {
        let coefficients: Vec<_> = f.coefficients().collect();
        let mut entries = self.field.import(&coefficients)?;

        // A prime that divides the leading coefficient would change the leading monomial.
        self.field.require_unit(&entries[0])?;

        self.field.prepare_row(&mut entries, context)?;
        self.set(row, entries.into());
        Ok(())
    }

    fn multiply(
        &mut self,
        side: MonomialSide,
        products: &[Product],
        context: &Context,
    ) -> Attempt<Vec<Vec<Id>>> {
        self.import_constants(side.operators)?;

        let multiply_chunk = |chunk: Range<usize>, context: &Context| {
            let mut places = self.idle_places.take();
            let mut rows = Vec::with_capacity(chunk.len());
            for product in &products[chunk] {
                rows.push(self.product(side, product, &mut places, context)?);
            }
            self.idle_places.put_back(places);
            Ok(rows)
        };
        // A term of a parent gives about three terms of the product.
        let parent_terms: usize = products
            .iter()
            .map(|product| side.supports[product.parent].len())
            .sum();
        let rows = map_in_chunks(products.len(), 3 * parent_terms, &multiply_chunk, context)?;

        let mut supports = Vec::with_capacity(rows.len());
        for (product, row) in products.iter().zip(rows) {
            self.set(product.row, row.entries);
            supports.push(row.indices);
        }
        Ok(supports)
    }

    fn reduce(
        &mut self,
        side: MonomialSide,
        pattern: &mut Pattern,
        seed: Option<Seed>,
        first_result: RowId,
        context: &Context,
    ) -> Attempt<Results> {
        self.import_constants(side.operators)?;
        let reducers = self.fill_in(side, &mut pattern.reducers, context)?;
        let rows = self.fill_in(side, &mut pattern.rows, context)?;

        let matrix = Matrix::new(self.field, reducers, pattern.column_count, true)?;
        let (reduced, useful_rows) = match pattern.purpose {
            Purpose::Echelon => {
                let echelon = echelon_form_by_parts(&matrix, &rows, seed, context)?;
                (echelon.rows, echelon.useful_rows)
            }
            Purpose::Tails => (
                matrix.reduce_tails(&rows, context)?,
                (0..rows.len()).collect(),
            ),
        };
        return_columns(matrix.into_reducers(), &mut pattern.reducers);
        return_columns(rows, &mut pattern.rows);

        let mut columns = Vec::with_capacity(reduced.len());
        for (result, row) in (first_result..).zip(reduced) {
            self.set(result, row.entries);
            columns.push(row.indices);
        }
        Ok(Results {
            columns,
            useful_rows,
        })
    }

    fn forget(&mut self, row: RowId) {
        self.rows[row] = None;
    }

    fn clear(&mut self) {
        *self = Self::new(self.field);
    }
}
