//! The pattern of a matrix: which rows it has, and which columns each of them occupies.
//!
//! The columns stand for monomials and come in three groups. Within a group the monomials descend.
//!
//! ```text
//!               pivot columns   holding   free columns
//!               0   1   2   3   column    5   6   7   8
//!             ┌───────────────┬─────────┬───────────────┐
//!   reducer 0 │ L   *       * │         │ *       *     │
//!   reducer 1 │     L   *     │         │     *       * │
//!   reducer 2 │         L   * │         │     *   *     │     L  a leading entry
//!   reducer 3 │             L │         │             * │     *  another entry
//!             ├───────────────┼─────────┼───────────────┤
//!   rows to   │     L       * │         │     *   *     │
//!   be reduced│ L   *   *     │         │ *           * │
//!             └───────────────┴─────────┴───────────────┘
//! ```
//!
//! - Reducer k leads in *pivot column* k. So the reducers are in echelon form from the start, and
//!   one pass from left to right clears all the pivot columns of a row.
//! - The monomials of the *free columns* have no reducer. New basis elements lie in these.
//! - The *holding column* stands for no monomial. When only the tail of a row is to be reduced, its
//!   leading entry is kept here. No reducer touches it, but it is scaled with the rest of the row.

use super::table::Id;

/// The number of a stored row: an input, an element that was found, or the product of a stored row
/// and a variable. Rows are numbered in the order in which they arise.
pub type RowId = usize;

/// The product shift·row. The variables of `shift` make no tails when they pass those of the row,
/// so the product has one term for each term of the row.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Multiple {
    pub shift: Id,
    pub row: RowId,
}

/// A row of a matrix, without its entries.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct RowPattern {
    pub multiple: Multiple,
    /// The column of each term, in the order of the stored row. Until symbolic preprocessing has
    /// numbered the columns, these are the monomials.
    pub indices: Vec<u32>,
}

/// What is to be done with the rows of a matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub enum Purpose {
    /// Find the reduced echelon form of what they add to the span of the reducers.
    Echelon,
    /// Reduce the tail of each. The leading entries are in the holding column.
    Tails,
}

#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Pattern {
    pub purpose: Purpose,
    pub reducers: Vec<RowPattern>,
    /// The rows to be reduced.
    pub rows: Vec<RowPattern>,
    pub column_count: usize,
}

impl Pattern {
    pub fn holding_column(&self) -> usize {
        self.reducers.len()
    }

    /// The multiples in the matrix: first the reducers, then the other rows.
    pub fn multiples(&self) -> impl Iterator<Item = Multiple> {
        self.reducers
            .iter()
            .chain(&self.rows)
            .map(|row| row.multiple)
    }
}

/// The rows that came out of a matrix, without their entries.
pub struct Results {
    /// The columns of each, in ascending order.
    pub columns: Vec<Vec<u32>>,
    /// The numbers of the rows that were needed to get them, unless combinations were random.
    pub useful_rows: Vec<usize>,
}

pub fn term_count(rows: &[RowPattern]) -> usize {
    rows.iter().map(|row| row.indices.len()).sum()
}
