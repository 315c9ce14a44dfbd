//! The proof that an operator C is a common left multiple, given its cofactors.
//!
//! The claim is that one combination of the multiples of L is C, and one of the multiples of M is −C.
//! In each column, the difference of the two sides is a polynomial whose degrees and height are bounded
//! by those of the factors. It is zero if it vanishes on a grid with more values of each variable than
//! its degree, modulo primes whose product exceeds its height.

use itertools::Itertools;

use super::operators::Operators;
use super::sampling::{block_of_points, point, points_per_block};
use super::sylvester::{Sylvester, ZERO};
use super::table::{Table, degrees, norm_bits};
use crate::context::Context;
use crate::modular::simd::LANES;
use crate::modular::{Attempt, EightPrimes, Source, unlucky_unless};
use crate::ring::Polynomial;

/// Succeeds only if the claim holds. `candidate` lists C from its leading coefficient down, and then
/// the factor of each row.
pub fn prove(
    operators: &Operators,
    matrix: &Sylvester,
    candidate: &[Polynomial],
    source: &mut Source,
    context: &Context,
) -> Attempt<()> {
    unlucky_unless(!candidate[0].is_zero())?;

    let entries = matrix.entries();
    let all = candidate.iter().map(Some).chain(entries.iter().copied());
    let table = Table::new(operators, &all.collect_vec(), &matrix.variables, context)?;

    let own_degrees = degrees(candidate.iter(), operators.generators());
    let variables = matrix.variables.iter().zip(&matrix.entry_degrees);
    let grid = variables
        .map(|(&v, degree)| own_degrees[v] + degree + 1)
        .collect_vec();

    if let Some(p) = operators.prime {
        unlucky_unless(grid.iter().all(|&length| length <= p.into()))?;
        return holds_on_grid(
            matrix,
            &table,
            &grid,
            &EightPrimes::new([p; LANES]),
            context,
        );
    }

    let bits = candidate.iter().map(norm_bits).fold(0.0, f64::max)
        + entries
            .into_iter()
            .flatten()
            .map(norm_bits)
            .fold(0.0, f64::max)
        + (matrix.rows.len() as f64 + 1.0).log2();
    source.integers(
        bits.ceil() as u64,
        &|field, context| holds_on_grid(matrix, &table, &grid, field, context).map(|()| Vec::new()),
        context,
    )?;
    Ok(())
}

fn holds_on_grid(
    matrix: &Sylvester,
    table: &Table,
    grid: &[u64],
    field: &EightPrimes,
    context: &Context,
) -> Attempt<()> {
    let (moduli, height) = (&field.moduli, matrix.rows.len());
    let reduced = table.reduce(field, context)?;

    for mut number in 0..grid[1..].iter().product() {
        let mut others = Vec::new();
        for length in &grid[1..] {
            others.push(point(number % length, field));
            number /= length;
        }
        let line = table.on_line(&reduced, &others, field, context)?;

        for first in (0..grid[0]).step_by(points_per_block(field)) {
            context.spend(2 * table.work())?;
            let values = table.values(&line, &block_of_points(first, field), field);
            let (multiple, rest) = values.split_at(matrix.order + 1);
            let (factors, entries) = rest.split_at(height);

            let (upper, lower) = factors.split_at(matrix.upper_rows);
            for (coefficient, column) in multiple.iter().rev().zip(entries.chunks(height)) {
                let (above, below) = column.split_at(matrix.upper_rows);
                unlucky_unless(moduli.block_dot(&ZERO, upper, above) == *coefficient)?;
                unlucky_unless(moduli.block_dot(coefficient, lower, below) == ZERO)?;
            }
        }
    }
    Ok(())
}
