//! The ranks of the maps of a complex of vector spaces, by the elimination that F4 uses.
//!
//! The maps are taken in the order in which they are applied. The image of one lies in the kernel of
//! the next. So if a vector of that image leads in column k, then row k of the next map depends on
//! its later rows, and is left out. Most rows that would reduce to zero are never touched.

use super::echelon::leading_columns;
use super::elimination::{Elimination, Row};
use super::matrix::Matrix;
use crate::context::Context;
use crate::modular::Attempt;

/// An entry of a [`SparseMap`]. It is the product of two scalars, which are given by their places
/// in two tables, so that one map serves every prime.
#[derive(Clone, Copy)]
pub struct Entry {
    pub column: u32,
    pub coefficient: u32,
    pub factor: u32,
}

/// A linear map, whose matrix is what is left of `rows` once `reducers` have cleared their columns.
pub struct SparseMap {
    /// Reducer k has its first entry in column k, and its others in later columns.
    pub reducers: Vec<Vec<Entry>>,
    pub rows: Vec<Vec<Entry>>,
    /// The number of columns after those of the reducers, which is the dimension of the target.
    pub free_columns: usize,
}

/// The rank of each map, where the target of one is the source of the next.
pub fn ranks<F: Elimination>(
    field: &F,
    maps: &[SparseMap],
    coefficients: &[F::Value],
    factors: &[F::Value],
    context: &Context,
) -> Attempt<Vec<usize>> {
    let mut ranks = Vec::with_capacity(maps.len());
    let mut dependent_rows = Vec::new();

    for map in maps {
        let holding_column = map.reducers.len() as u32;
        let fill = |row: &Vec<Entry>| -> Attempt<_> {
            context.spend(5 * row.len() as u64)?;
            let mut indices = Vec::with_capacity(row.len());
            let mut entries = Vec::with_capacity(row.len());
            for entry in row {
                indices.push(entry.column + u32::from(entry.column >= holding_column));
                entries.push(field.mul(
                    &coefficients[entry.coefficient as usize],
                    &factors[entry.factor as usize],
                ));
            }

            field.prepare_row(&mut entries, context)?;
            let entries = entries.into();
            Ok(Row { indices, entries })
        };

        let mut rows = Vec::new();
        for (k, row) in map.rows.iter().enumerate() {
            if !row.is_empty() && dependent_rows.binary_search(&k).is_err() {
                rows.push(fill(row)?);
            }
        }

        let reducers = map.reducers.iter().map(fill).collect::<Attempt<_>>()?;
        let column_count = map.reducers.len() + 1 + map.free_columns;
        let matrix = Matrix::new(field, reducers, column_count, true)?;
        dependent_rows = leading_columns(&matrix, &rows, context)?;
        ranks.push(dependent_rows.len());
    }
    Ok(ranks)
}
