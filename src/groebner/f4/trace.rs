//! The record of the useful part of a run, which [`replay`](super::replay) repeats in another
//! field.
//!
//! A trace keeps only the matrices on which the result depends. Of each it keeps only the rows that
//! did not reduce to zero, and the reducers and columns that those rows reach. The idea is from
//! C. Traverso, *Gröbner trace algorithms*, 1988.

use super::catalogue::{Catalogue, Origin};
use super::operators::Operators;
use super::pattern::{Pattern, Results, RowId, RowPattern};
use super::rows::IdlePlaces;
use super::store::Product;
use super::table::{ABSENT, Id, Table};
use crate::monomial::Monomial;

/// What the monomial side of a run leaves behind.
pub struct Record {
    pub catalogue: Catalogue,
    /// The matrices that gave something, if the run was in learning mode.
    pub matrices: Vec<RecordedMatrix>,
    pub result: Vec<RowId>,
}

/// The useful part of one matrix.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct RecordedMatrix {
    pub pattern: Pattern,
    /// The columns of the rows that came out.
    pub results: Vec<Vec<u32>>,
    /// Those rows are stored under consecutive numbers, from this one on.
    pub first_result: RowId,
}

impl RecordedMatrix {
    pub fn new(mut whole: Pattern, results: &Results, first_result: RowId) -> Self {
        let mut is_reached = vec![false; whole.column_count];
        is_reached[whole.holding_column()] = true;

        let mut rows = Vec::with_capacity(results.useful_rows.len());
        for &number in &results.useful_rows {
            rows.push(keep(&mut whole.rows[number], &mut is_reached));
        }

        // A reducer reaches only later columns, so one pass finds all the reducers that are needed.
        let mut reducers = Vec::new();
        for (column, reducer) in whole.reducers.iter_mut().enumerate() {
            if is_reached[column] {
                reducers.push(keep(reducer, &mut is_reached));
            }
        }

        let mut new_numbers = vec![ABSENT; whole.column_count];
        let mut column_count = 0;
        for (number, is_reached) in new_numbers.iter_mut().zip(is_reached) {
            if is_reached {
                *number = column_count as u32;
                column_count += 1;
            }
        }

        let mut results = results.columns.clone();
        let patterns = reducers
            .iter_mut()
            .chain(&mut rows)
            .map(|row| &mut row.indices);
        for columns in patterns.chain(&mut results) {
            for column in columns {
                *column = new_numbers[*column as usize];
            }
        }

        let pattern = Pattern {
            purpose: whole.purpose,
            reducers,
            rows,
            column_count,
        };
        Self {
            pattern,
            results,
            first_result,
        }
    }
}

/// Takes a row out of a matrix, and marks its columns as reached.
fn keep(row: &mut RowPattern, is_reached: &mut [bool]) -> RowPattern {
    for &column in &row.indices {
        is_reached[column as usize] = true;
    }
    RowPattern {
        multiple: row.multiple,
        indices: std::mem::take(&mut row.indices),
    }
}

/// One matrix of a trace, with what has to be done before and after it.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Step {
    /// The products that this matrix is the first to need. A parent comes before its children.
    pub products: Vec<Product>,
    pub matrix: RecordedMatrix,
    /// The stored rows that this matrix is the last to need.
    pub last_uses: Vec<RowId>,
}

/// The steps that led from the inputs of a run to its result.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Trace {
    pub(super) table: Table,
    pub(super) operators: Operators,
    pub(super) origins: Vec<Origin>,
    /// The monomials of the stored rows. Those of products are left out, because a replay gets them
    /// with their entries.
    pub(super) supports: Vec<Vec<Id>>,
    pub(super) steps: Vec<Step>,
    pub(super) result: Vec<RowId>,
    /// The replays share these.
    #[cfg_attr(feature = "cluster", serde(skip))]
    pub(super) idle_places: IdlePlaces,
}

impl Trace {
    pub(super) fn new(record: Record) -> Self {
        let Record {
            catalogue,
            matrices,
            result,
        } = record;
        let Catalogue {
            table,
            operators,
            origins,
            mut supports,
            ..
        } = catalogue;

        let mut steps = needed_steps(matrices, &result, &origins);
        let mut is_built = vec![false; origins.len()];
        for step in &mut steps {
            let mut rows = mark_rows_used_by(&step.matrix, &origins, &mut is_built);
            rows.sort_unstable();
            for row in rows {
                if let Origin::Product { operator, parent } = origins[row] {
                    step.products.push(Product {
                        row,
                        operator,
                        parent,
                    });
                }
            }
        }

        for (support, origin) in supports.iter_mut().zip(&origins) {
            if let Origin::Product { .. } = origin {
                *support = Vec::new();
            }
        }
        Self {
            table,
            operators,
            origins,
            supports,
            steps,
            result,
            idle_places: IdlePlaces::default(),
        }
    }

    /// The monomials of each element of the result, in descending order.
    pub fn supports(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = Monomial>> {
        self.result
            .iter()
            .map(|&row| self.supports[row].iter().map(|&m| self.table.monomial(m)))
    }
}

/// The matrices on which the result depends, found from the last to the first. Their products are
/// not yet listed.
fn needed_steps(matrices: Vec<RecordedMatrix>, result: &[RowId], origins: &[Origin]) -> Vec<Step> {
    let mut is_needed = vec![false; origins.len()];
    for &row in result {
        is_needed[row] = true;
    }

    let mut steps = Vec::new();
    for matrix in matrices.into_iter().rev() {
        if is_needed[matrix.first_result..][..matrix.results.len()].contains(&true) {
            let last_uses = mark_rows_used_by(&matrix, origins, &mut is_needed);
            steps.push(Step {
                products: Vec::new(),
                matrix,
                last_uses,
            });
        }
    }
    steps.reverse();
    steps
}

/// Marks the stored rows of a matrix, and those of which they are products. Returns the ones that
/// were not marked before.
fn mark_rows_used_by(
    matrix: &RecordedMatrix,
    origins: &[Origin],
    is_marked: &mut [bool],
) -> Vec<RowId> {
    let mut newly_marked = Vec::new();
    for multiple in matrix.pattern.multiples() {
        let mut row = multiple.row;
        while !is_marked[row] {
            is_marked[row] = true;
            newly_marked.push(row);
            if let Origin::Product { parent, .. } = origins[row] {
                row = parent;
            }
        }
    }
    newly_marked
}
