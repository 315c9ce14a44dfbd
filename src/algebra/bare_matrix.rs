//! Matrices over an algebra, as maps of free left modules.

use std::mem::take;

use super::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Ring, Term};

/// The map v ↦ v·matrix from A^rows to A^columns. Row i is the image of basis vector i.
///
/// A row is one sparse vector, and the position of a term is its column:
///
/// ```text
/// ( x  y + 1 )      rows[0] = x·e0 + y·e1 + e1
/// ( 0    2   )      rows[1] = 2·e1
/// ```
#[derive(Clone)]
pub struct BareMatrix<R: Ring> {
    pub rows: Vec<Polynomial<R>>,
    pub columns: usize,
}

impl<R: Gsi> BareMatrix<R> {
    pub fn new(rows: Vec<Polynomial<R>>, columns: usize) -> Self {
        Self { rows, columns }
    }

    /// The terms of one entry, moved to position 0.
    pub fn entry(&self, row: usize, column: usize) -> Vec<Term<R>> {
        let terms = self.rows[row]
            .iter()
            .filter(|term| term.position() == column);
        terms.map(|term| term.clone().at(0)).collect()
    }

    /// The matrix whose rows are the columns of this one. It describes the dual map, which is a map
    /// of right modules.
    pub fn transposed(&self, algebra: &Algebra<R>) -> Self {
        let mut columns = vec![Vec::new(); self.columns];
        for (number, row) in self.rows.iter().enumerate() {
            for term in row {
                columns[term.position()].push(term.clone().at(number));
            }
        }

        let rows = columns
            .into_iter()
            .map(|column| algebra.adopt(column))
            .collect();
        Self::new(rows, self.rows.len())
    }

    /// Adds factor·(row `from`) to row `to`.
    pub fn add_to_row(
        &mut self,
        algebra: &Algebra<R>,
        to: usize,
        factor: &[Term<R>],
        from: usize,
        context: &Context,
    ) -> Result<()> {
        let multiple = algebra.product(factor, &self.rows[from], context)?;
        self.rows[to] = algebra.sum(take(&mut self.rows[to]), multiple, context)?;
        Ok(())
    }

    /// Adds (column `from`)·factor to column `to`.
    pub fn add_to_column(
        &mut self,
        algebra: &Algebra<R>,
        to: usize,
        factor: &[Term<R>],
        from: usize,
        context: &Context,
    ) -> Result<()> {
        let factor = algebra.adopt(factor.iter().map(|term| term.clone().at(to)));
        for row in 0..self.rows.len() {
            let multiple = algebra.product(&self.entry(row, from), &factor, context)?;
            self.rows[row] = algebra.sum(take(&mut self.rows[row]), multiple, context)?;
        }
        Ok(())
    }
}
