//! Rational functions on the lines through a random point that are parallel to the axes.
//!
//! These lines show the degree of each numerator and denominator in each parameter. They also show which
//! functions share a denominator: if two polynomials are proportional on every one of the lines, their
//! ratio has no derivative at a random point, and so is constant.

use hashbrown::HashMap;
use itertools::Itertools;

use super::line::{Dense, Line, Quotient, SPARE_POINTS, ZERO};
use super::simd::Lanes;
use super::{Attempt, EightPrimes, POINTS_IN_BATCH, Point, ValuesAt, unlucky_unless};
use crate::context::Context;

/// Interpolation takes time quadratic in the degree. Functions of a higher degree than this are few terms
/// in high powers, which suits exact arithmetic better.
const POINT_LIMIT: usize = 20_000;

pub struct Axes {
    /// For each function and each parameter, its numerator on that line.
    pub numerators: Vec<Vec<Dense>>,
    /// The same for each distinct denominator. Each is 1 at the point.
    pub denominators: Vec<Vec<Dense>>,
    /// For each function, the number of its denominator.
    pub denominator_of: Vec<usize>,
}

impl Axes {
    pub fn through(
        centre: &Point,
        field: &EightPrimes,
        values_at: ValuesAt,
        context: &Context,
    ) -> Attempt<Self> {
        let parameters = (0..centre.len()).collect();
        let lines = context.map_in_parallel(parameters, true, |parameter, context| {
            on_axis(centre, parameter, field, values_at, context)
        })?;

        let count = lines[0].len();
        let mut lines = lines.into_iter().map(Vec::into_iter).collect_vec();
        let mut axes = Self {
            numerators: Vec::new(),
            denominators: Vec::new(),
            denominator_of: Vec::new(),
        };
        let mut numbers = HashMap::new();
        for _ in 0..count {
            let restrictions = lines.iter_mut().filter_map(Iterator::next);
            let (numerators, denominators): (Vec<_>, Vec<_>) =
                restrictions.map(|f| (f.numerator, f.denominator)).unzip();

            let number = *numbers
                .entry(denominators)
                .or_insert_with_key(|denominators| {
                    axes.denominators.push(denominators.clone());
                    axes.denominators.len() - 1
                });
            axes.numerators.push(numerators);
            axes.denominator_of.push(number);
        }
        Ok(axes)
    }
}

/// Every function on one line, from as many values as it turns out to need.
fn on_axis(
    centre: &Point,
    parameter: usize,
    field: &EightPrimes,
    values_at: ValuesAt,
    context: &Context,
) -> Attempt<Vec<Quotient>> {
    let mut line = Line::new(field, centre[parameter]);
    let mut samples: Vec<Vec<Lanes>> = Vec::new();
    let (mut functions, mut count) = (Vec::new(), SPARE_POINTS + 2);

    loop {
        unlucky_unless(count <= POINT_LIMIT)?;
        if samples.len() < count {
            line.extend_to(count)?;
            for batch in line.points[samples.len()..].chunks(POINTS_IN_BATCH) {
                let on_line = |&coordinate: &Lanes| {
                    [
                        &centre[..parameter],
                        &[coordinate],
                        &centre[parameter + 1..],
                    ]
                    .concat()
                };
                samples.extend(values_at(
                    &batch.iter().map(on_line).collect_vec(),
                    context,
                )?);
            }
        }

        let index = functions.len();
        let Some(&at_centre) = samples[0].get(index) else {
            return Ok(functions);
        };
        unlucky_unless(at_centre != ZERO)?;

        match line.function(
            samples[..count]
                .iter()
                .map(|values| values[index])
                .collect(),
            context,
        )? {
            Some(function) => {
                // Neighbouring functions tend to have similar degrees.
                count =
                    (function.numerator.len() + function.denominator.len() + SPARE_POINTS) * 9 / 8;
                functions.push(function);
            }
            // Values that have been paid for already are tried before any more are.
            None if count < samples.len() => count = samples.len().min(2 * count),
            None => count += count / 2,
        }
    }
}
