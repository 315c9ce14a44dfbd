//! Makes a complex smaller without changing its homology.
//!
//! Suppose that map k has a unit in row r and column j. Subtracting multiples of row r clears the
//! rest of column j, and the complex splits into a smaller one and a trivial one, 0 → A → A → 0.
//! The smaller one lacks basis vector j of F(k) and basis vector r of F(k + 1):
//!
//! ```text
//! map k − 1    loses row j
//! map k        loses row r and column j
//! map k + 1    loses column r
//! ```
//!
//! A graded resolution over a field is minimal when no unit is left. Over ZZ and ZZ/n it takes the
//! changes of basis in [`smith`](super::smith) to bring all the units to light.

use std::mem::take;

use super::complex::Complex;
use super::smith::{Blocks, has_integer_remainders, reveal_unit};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Term};
use crate::sorting::Arranged;

/// Cancels the entries that are units, in the maps from number `first` on. The result ends before
/// its first module that is zero, and has its terms in the algebra's order.
pub fn minimise<R: Gsi>(
    algebra: &Algebra<R>,
    complex: Complex<R>,
    first: usize,
    blocks: Blocks,
    context: &Context,
) -> Result<Complex<R>> {
    let length = complex.maps.len();
    let remains = (0..=length).map(|k| vec![true; complex.rank(k)]).collect();
    let mut minimiser = Minimiser {
        algebra,
        complex,
        remains,
    };

    for k in 0..length {
        minimiser.drop_cancelled_columns(k);
        if k < first {
            continue;
        }

        loop {
            while minimiser.cancel_units(k, context)? {}

            let complex = &mut minimiser.complex;
            if !has_integer_remainders(algebra)
                || !reveal_unit(algebra, complex, k, blocks, context)?
            {
                break;
            }
        }
    }
    Ok(minimiser.finish())
}

/// A complex in which cancelled basis vectors keep their numbers until the end.
struct Minimiser<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    complex: Complex<R>,
    /// `remains[k][i]` says whether basis vector i of F(k) has not been cancelled.
    remains: Vec<Vec<bool>>,
}

/// An entry that is a unit.
struct Unit<R: Gsi> {
    column: usize,
    inverse: Polynomial<R>,
}

impl<R: Gsi> Minimiser<'_, R> {
    /// Removes from map k the columns that were cancelled as rows of the map before it, and sorts
    /// what is left by the algebra's order.
    fn drop_cancelled_columns(&mut self, k: usize) {
        for row in &mut self.complex.maps[k].rows {
            row.retain(|term| self.remains[k][term.position()]);
            *row = self.algebra.adopt(take(row));
        }
    }

    /// Passes once over the rows of map k, and returns whether it cancelled a unit. Short rows come
    /// first, because they add the fewest terms to the others.
    fn cancel_units(&mut self, k: usize, context: &Context) -> Result<bool> {
        let rows = &self.complex.maps[k].rows;
        let shortest_first = (0..rows.len()).arranged_by_key(|&row| rows[row].len());

        let mut cancelled = false;
        for row in shortest_first {
            if let Some(unit) = self.first_unit(&self.complex.maps[k].rows[row], context)? {
                self.cancel(k, row, &unit, context)?;
                cancelled = true;
            }
        }
        Ok(cancelled)
    }

    fn first_unit(&self, row: &Polynomial<R>, context: &Context) -> Result<Option<Unit<R>>> {
        let algebra = self.algebra;
        let is_invertible = |(i, _)| algebra.partner(i).is_some();
        let may_be_unit = |term: &&Term<R>| {
            term.monomial.is_constant()
                || (algebra.is_quotient() && term.monomial.support().all(is_invertible))
        };

        for term in row.iter().filter(may_be_unit) {
            let column = term.position();
            let is_whole_entry = row
                .iter()
                .filter(|other| other.position() == column)
                .count()
                == 1;

            if is_whole_entry && let Some(inverse) = algebra.inverse_of_term(term, context)? {
                return Ok(Some(Unit { column, inverse }));
            }
        }
        Ok(None)
    }

    /// Clears the column of a unit of map k. The unit's own row becomes zero.
    fn cancel(
        &mut self,
        k: usize,
        unit_row: usize,
        unit: &Unit<R>,
        context: &Context,
    ) -> Result<()> {
        let algebra = self.algebra;
        let map = &mut self.complex.maps[k];

        // The pivot row has −1 in the unit's column.
        let factor = algebra.negated(&unit.inverse);
        let pivot = algebra.product(&factor, &take(&mut map.rows[unit_row]), context)?;

        for row in 0..map.rows.len() {
            context.spend(2 * map.rows[row].len() as u64)?;
            let multiple = algebra.product(&map.entry(row, unit.column), &pivot, context)?;
            map.rows[row] = algebra.sum(take(&mut map.rows[row]), multiple, context)?;
        }

        self.remains[k][unit.column] = false;
        self.remains[k + 1][unit_row] = false;
        Ok(())
    }

    /// Removes the cancelled rows, and numbers the remaining basis vectors afresh.
    fn finish(self) -> Complex<R> {
        let first_rank = self.remains[0].iter().filter(|&&remains| remains).count();
        let mut smaller = Complex::new(first_rank);

        for (k, map) in self.complex.maps.into_iter().enumerate() {
            let new_positions = new_numbers(&self.remains[k]);

            let mut rows = Vec::new();
            for (mut row, &remains) in map.rows.into_iter().zip(&self.remains[k + 1]) {
                if remains {
                    for term in row.iter_mut() {
                        term.monomial.position = new_positions[term.position()];
                    }
                    rows.push(row);
                }
            }

            if rows.is_empty() {
                break;
            }
            smaller.push(rows);
        }
        smaller
    }
}

/// For each basis vector, how many of those before it remain.
fn new_numbers(remains: &[bool]) -> Vec<u32> {
    let mut numbers = Vec::with_capacity(remains.len());
    let mut count = 0;
    for &remains in remains {
        numbers.push(count);
        count += u32::from(remains);
    }
    numbers
}
