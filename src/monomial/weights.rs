//! Exact linear algebra on weight vectors: solutions of inequalities, and the rank of a matrix.
//!
//! [`find`] looks for weights w with row·w ≥ margin for each of some rows. Write w = u + v, where u
//! is 1 at the weights that must be positive and 0 at the others. With a slack variable s for each
//! row, the problem is to minimise Σv subject to
//!
//! ```text
//! s − row·v = row·u − margin,    v ≥ 0,    s ≥ 0.
//! ```
//!
//! No cost is negative, so the slack variables are a dual feasible basis from the start, and the
//! dual simplex method needs no first phase. Each of its steps keeps the costs non-negative. Taking
//! the least index in both of its choices rules out cycling.
//!
//! Sources: C. E. Lemke, "The dual method of solving the linear programming problem", 1954.
//! R. G. Bland, "New finite pivoting rules for the simplex method", 1977.

use itertools::Itertools;

use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::number::Rational;

pub fn dot(row: &[i64], weights: &[i64]) -> i64 {
    row.iter().zip(weights).map(|(a, w)| a * w).sum()
}

/// Small whole weights w with `row·w ≥ margin` for every row, which are positive where `positive`
/// says and zero elsewhere. There is no result if they do not exist, or if those that are found
/// pass the limit on weights.
pub fn find(
    rows: &[Vec<i64>],
    margin: i64,
    positive: &[bool],
    context: &Context,
) -> Result<Option<Vec<i64>>> {
    let least: Vec<i64> = positive
        .iter()
        .map(|&is_positive| is_positive.into())
        .collect();
    if rows.iter().all(|row| dot(row, &least) >= margin) {
        return Ok(Some(least));
    }

    let mut tableau = Tableau::new(rows, margin, &least);
    while let Some(row) = tableau.violated_row() {
        let Some(column) = tableau.entering_column(row) else {
            return Ok(None);
        };
        tableau.pivot(row, column, context)?;
    }

    let weights = tableau.weights(&least);
    let (whole, _) = Rational::common_denominator(weights.iter());
    let within_limit = whole
        .iter()
        .map(|w| w.small().filter(|&w| w <= limits::WEIGHT));
    Ok(within_limit.collect())
}

/// The state of the simplex method. At the start it is
///
/// ```text
///          v          s        right side
/// rows  |  −row    |  identity | row·u − margin |
/// costs |  1 … 1   |  0 … 0    | 0              |
/// ```
///
/// The column of a weight that must be zero is cleared, so that it never enters the basis.
struct Tableau {
    rows: Vec<Vec<Rational>>,
    costs: Vec<Rational>,
    /// For each row, the column of the variable whose value is that row's right side.
    basic: Vec<usize>,
    /// The number of variables, which is also the column of the right sides.
    width: usize,
}

impl Tableau {
    fn new(inequalities: &[Vec<i64>], margin: i64, least: &[i64]) -> Self {
        let distinct: Vec<&Vec<i64>> = inequalities.iter().unique().collect();
        let n = least.len();
        let width = n + distinct.len();

        let mut rows = Vec::new();
        for (k, inequality) in distinct.into_iter().enumerate() {
            let mut row = vec![Rational::ZERO; width + 1];
            for j in 0..n {
                row[j] = (-inequality[j] * least[j]).into();
            }
            row[n + k] = Rational::ONE;
            row[width] = (dot(inequality, least) - margin).into();
            rows.push(row);
        }

        let mut costs = vec![Rational::ZERO; width + 1];
        costs[..n].fill(Rational::ONE);
        Self {
            rows,
            costs,
            basic: (n..width).collect(),
            width,
        }
    }

    /// The row of the first basic variable that is negative.
    fn violated_row(&self) -> Option<usize> {
        let violated = (0..self.rows.len()).filter(|&k| self.rows[k][self.width].is_negative());
        violated.min_by_key(|&k| self.basic[k])
    }

    /// The first variable that repairs `row` at the least cost. If no variable can repair it, the
    /// inequalities have no solution.
    fn entering_column(&self, row: usize) -> Option<usize> {
        let row = &self.rows[row];
        let candidates = (0..self.width).filter(|&j| row[j].is_negative());
        candidates.min_by_key(|&j| quotient(&self.costs[j], &-&row[j]))
    }

    /// Makes the variable of `column` the basic variable of `row`.
    fn pivot(&mut self, row: usize, column: usize, context: &Context) -> Result<()> {
        let scale = quotient(&Rational::ONE, &self.rows[row][column]);
        let pivot: Vec<Rational> = self.rows[row].iter().map(|entry| entry * &scale).collect();

        for other in &mut self.rows {
            clear_entry(other, column, &pivot, context)?;
        }
        clear_entry(&mut self.costs, column, &pivot, context)?;

        self.rows[row] = pivot;
        self.basic[row] = column;
        Ok(())
    }

    /// The weights u + v. The variables outside the basis are zero.
    fn weights(&self, least: &[i64]) -> Vec<Rational> {
        let mut weights: Vec<Rational> = least.iter().map(|&w| w.into()).collect();
        for (row, &j) in self.rows.iter().zip(&self.basic) {
            if j < least.len() {
                weights[j] = &weights[j] + &row[self.width];
            }
        }
        weights
    }
}

/// The rank of a matrix, by Gaussian elimination.
pub(super) fn rank(rows: &[Vec<i64>], context: &Context) -> Result<usize> {
    let mut pivots: Vec<(usize, Vec<Rational>)> = Vec::new();
    for row in rows {
        let mut row: Vec<Rational> = row.iter().map(|&w| w.into()).collect();
        for (column, pivot) in &pivots {
            clear_entry(&mut row, *column, pivot, context)?;
        }

        if let Some(column) = row.iter().position(|entry| !entry.is_zero()) {
            pivots.push((column, row));
        }
    }
    Ok(pivots.len())
}

/// Subtracts from `row` the multiple of `pivot` that clears `column`.
fn clear_entry(
    row: &mut [Rational],
    column: usize,
    pivot: &[Rational],
    context: &Context,
) -> Result<()> {
    if row[column].is_zero() {
        return Ok(());
    }
    context.spend(50 * row.len() as u64)?;

    let factor = quotient(&row[column], &pivot[column]);
    for (entry, pivot_entry) in row.iter_mut().zip(pivot) {
        if !pivot_entry.is_zero() {
            *entry = &*entry - &(&factor * pivot_entry);
        }
    }
    Ok(())
}

fn quotient(a: &Rational, pivot: &Rational) -> Rational {
    a * &pivot.inverse().expect("a pivot is not zero")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn feasible_systems_are_solved_and_others_refused() -> Result<()> {
        let context = &Context::plain();

        let rows = [vec![1, 1, -3], vec![-2, 1, 1]];
        let w = find(&rows, 1, &[true; 3], context)?.unwrap();
        assert!(w[0] + w[1] > 3 * w[2] && w[1] + w[2] > 2 * w[0] && w.iter().all(|&w| w > 0));

        assert_eq!(
            find(&[vec![1, -1], vec![-1, 1]], 1, &[true; 2], context)?,
            None
        );
        assert_eq!(find(&[vec![1, -1]], 0, &[false, true], context)?, None);
        Ok(())
    }
}
