//! Sparse rational functions of several parameters from their values, modulo eight primes at a time.
//!
//! The parameters are freed one after another, while the rest keep their values at a random centre. A
//! monomial that is absent while a parameter has a random value is absent for all its values. So each
//! stage knows the T monomials in the earlier parameters, and T lines in the direction of the new one
//! determine their coefficients as polynomials in it (R. Zippel, *Probabilistic algorithms for sparse
//! polynomials*, 1979). The number of values therefore follows the number of terms, and not the number of
//! all monomials of that degree.
//!
//! On one line, a fraction gives its denominator only up to a factor. The line meets the hyperplane of the
//! previous stage, where the denominator is known, and that fixes the factor. Each distinct denominator is
//! found in this way from one function. The numerators are then polynomials whose values are known.

use itertools::Itertools;

use super::axes::Axes;
use super::line::{Dense, Line, ZERO};
use super::simd::Lanes;
use super::{Attempt, EightPrimes, Field, POINTS_IN_BATCH, Point, ValuesAt, vandermonde};
use crate::context::Context;
use crate::monomial::Monomial;
use crate::number::random::Random;
use crate::sorting::Arranged;

/// A polynomial in the parameters that have been freed.
#[derive(Clone)]
pub struct Sparse {
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<Lanes>,
}

/// Functions in lowest terms. Their monomials are in an order that depends on the functions alone.
pub struct Functions {
    pub numerators: Vec<Sparse>,
    pub denominators: Vec<Sparse>,
    /// For each function, the number of its denominator.
    pub denominator_of: Vec<usize>,
}

/// The functions of which `values_at` gives the values. None of them may be zero.
pub fn interpolate(
    parameters: usize,
    field: &EightPrimes,
    random: &mut Random,
    values_at: ValuesAt,
    context: &Context,
) -> Attempt<Functions> {
    let mut random_point = || {
        (0..parameters)
            .map(|_| field.moduli.p.map(|p| random.below(p)))
            .collect_vec()
    };
    let (centre, ratios) = (random_point(), random_point());
    let axes = Axes::through(&centre, field, values_at, context)?;

    // The last stages have the most lines, so they get the parameters that need the fewest points on each.
    let points_on = |parameter: usize| {
        axes.numerators
            .iter()
            .chain(&axes.denominators)
            .map(|f| f[parameter].len())
            .sum::<usize>()
    };
    let order = (0..parameters)
        .arranged_by_key(|&parameter| std::cmp::Reverse(points_on(parameter)))
        .collect_vec();

    let on_first_axis = |restrictions: &Vec<Dense>| {
        Sparse::from_coefficients(
            &[Monomial::one(parameters)],
            order[0],
            &[restrictions[order[0]].clone()],
        )
    };
    let mut functions = Functions {
        numerators: axes.numerators.iter().map(on_first_axis).collect(),
        denominators: axes.denominators.iter().map(on_first_axis).collect(),
        denominator_of: axes.denominator_of.clone(),
    };

    for (count, &parameter) in order.iter().enumerate().skip(1) {
        let line = Line::new(field, centre[parameter]);
        let stage = Stage {
            field,
            axes: &axes,
            centre: &centre,
            ratios: &ratios,
            freed: &order[..count],
            parameter,
            line,
        };
        functions = stage.run(functions, values_at, context)?;
    }
    Ok(functions)
}

impl Sparse {
    /// Σ monomials_k·coefficients_k, where each coefficient is a polynomial in one more parameter.
    fn from_coefficients(monomials: &[Monomial], parameter: usize, coefficients: &[Dense]) -> Self {
        let mut sum = Self {
            monomials: Vec::new(),
            coefficients: Vec::new(),
        };
        for (monomial, coefficient) in monomials.iter().zip(coefficients) {
            for (&value, exponent) in coefficient
                .iter()
                .zip(0..)
                .filter(|(value, _)| **value != ZERO)
            {
                sum.monomials
                    .push(monomial.clone().with(parameter, exponent));
                sum.coefficients.push(value);
            }
        }
        sum
    }

    fn terms(&self) -> usize {
        self.monomials.len()
    }
}

/// The values of one function that a stage needs: those at the points `first..end` of the first `lines` lines.
#[derive(Clone, Default)]
struct Samples {
    lines: usize,
    first: usize,
    end: usize,
    values: Vec<Lanes>,
}

impl Samples {
    fn at(&self, line: usize, point: usize) -> Lanes {
        self.values[line * (self.end - self.first) + point - self.first]
    }
}

/// The freeing of one parameter. On line j, each parameter that is free already is its ratio to the power
/// j + 1. Point 0 of every line has the new parameter at the centre, as it was in the previous stage.
struct Stage<'a> {
    field: &'a EightPrimes,
    axes: &'a Axes,
    centre: &'a Point,
    ratios: &'a Point,
    freed: &'a [usize],
    parameter: usize,
    line: Line<'a>,
}

impl Stage<'_> {
    fn numerator_degree(&self, function: usize) -> usize {
        self.axes.numerators[function][self.parameter].len() - 1
    }

    fn denominator_degree(&self, denominator: usize) -> usize {
        self.axes.denominators[denominator][self.parameter].len() - 1
    }

    fn run(
        mut self,
        known: Functions,
        values_at: ValuesAt,
        context: &Context,
    ) -> Attempt<Functions> {
        let mut sharing = vec![Vec::new(); known.denominators.len()];
        for (function, &denominator) in known.denominator_of.iter().enumerate() {
            sharing[denominator].push(function);
        }

        let mut samples = self.plan(&known, &sharing);
        self.line
            .extend_to(samples.iter().map(|wanted| wanted.end).max().unwrap_or(0))?;
        self.sample(&mut samples, values_at, context)?;

        let numbers = (0..known.denominators.len()).collect();
        let denominators = context.map_in_parallel(numbers, true, |number, context| {
            self.free_denominator(number, &known, &sharing[number], &samples, context)
        })?;

        let numbers = (0..known.numerators.len()).collect();
        let numerators = context.map_in_parallel(numbers, true, |function: usize, context| {
            let denominator = &denominators[known.denominator_of[function]];
            self.free_numerator(
                function,
                &known.numerators[function],
                &samples[function],
                &denominator.values,
                context,
            )
        })?;

        let denominators = denominators
            .into_iter()
            .map(|found| found.polynomial)
            .collect();
        Ok(Functions {
            numerators,
            denominators,
            denominator_of: known.denominator_of,
        })
    }

    /// The function that a denominator is read from, which is the one that needs the fewest points.
    fn simplest(&self, functions: &[usize]) -> usize {
        let simplest = functions
            .iter()
            .min_by_key(|&&function| self.numerator_degree(function));
        *simplest.expect("a denominator belongs to some function")
    }

    fn plan(&self, known: &Functions, sharing: &[Vec<usize>]) -> Vec<Samples> {
        let mut samples = vec![Samples::default(); known.numerators.len()];
        for (function, numerator) in known.numerators.iter().enumerate() {
            let degree = self.numerator_degree(function);
            if degree > 0 {
                samples[function] = Samples {
                    lines: numerator.terms(),
                    first: 1,
                    end: degree + 1,
                    values: Vec::new(),
                };
            }
        }

        for (number, denominator) in known.denominators.iter().enumerate() {
            let (degree, function) = (
                self.denominator_degree(number),
                self.simplest(&sharing[number]),
            );
            if degree > 0 {
                let lines = samples[function].lines.max(denominator.terms());
                samples[function] = Samples {
                    lines,
                    first: 0,
                    end: self.numerator_degree(function) + degree + 1,
                    values: Vec::new(),
                };
            }
        }
        samples
    }

    /// Fills in the planned values.
    fn sample(
        &self,
        samples: &mut [Samples],
        values_at: ValuesAt,
        context: &Context,
    ) -> Attempt<()> {
        // Each line has the points that any function needs on it.
        let mut points: Vec<(usize, usize, Point)> = Vec::new();
        let mut point = self.centre.clone();
        for &parameter in self.freed {
            point[parameter] = self.field.one();
        }
        for line in 0..samples.iter().map(|wanted| wanted.lines).max().unwrap_or(0) {
            for &parameter in self.freed {
                point[parameter] = self.field.mul(&point[parameter], &self.ratios[parameter]);
            }

            let active = samples.iter().filter(|wanted| line < wanted.lines);
            let (first, end) = active.fold((1, 0), |(first, end), wanted| {
                (wanted.first.min(first), wanted.end.max(end))
            });
            for k in first..end {
                point[self.parameter] = self.line.points[k];
                points.push((line, k, point.clone()));
            }
        }

        // A few batches at a time, because most of the values at a point may be of no use.
        for wave in points.chunks(8 * context.threads() * POINTS_IN_BATCH) {
            let batches = wave.chunks(POINTS_IN_BATCH).collect();
            let values = context.map_in_parallel(batches, true, |batch, context| {
                values_at(
                    &batch.iter().map(|(.., point)| point.clone()).collect_vec(),
                    context,
                )
            })?;

            for (&(line, k, _), values) in wave.iter().zip(values.iter().flatten()) {
                for (wanted, value) in samples.iter_mut().zip(values) {
                    if line < wanted.lines && (wanted.first..wanted.end).contains(&k) {
                        wanted.values.push(*value);
                    }
                }
            }
        }
        Ok(())
    }

    /// The value of each monomial at the ratios.
    fn nodes(&self, f: &Sparse) -> Vec<Lanes> {
        let mut nodes = vec![self.field.one(); f.terms()];
        for &parameter in self.freed {
            let mut powers = vec![self.field.one()];
            for (node, monomial) in nodes.iter_mut().zip(&f.monomials) {
                let exponent = monomial.exponents[parameter] as usize;
                while powers.len() <= exponent {
                    powers.push(
                        self.field
                            .mul(&powers[powers.len() - 1], &self.ratios[parameter]),
                    );
                }
                *node = self.field.mul(node, &powers[exponent]);
            }
        }
        nodes
    }

    /// The coefficients of a polynomial, each as a polynomial in the new parameter. `values[k − 1][j]` is
    /// its value at point k of line j.
    fn coefficients(
        &self,
        known: &Sparse,
        nodes: &[Lanes],
        values: &[Vec<Lanes>],
        context: &Context,
    ) -> Attempt<Vec<Dense>> {
        let at_points = if values.is_empty() {
            Vec::new()
        } else {
            vandermonde::coefficients(self.field, nodes, values, context)?
        };

        let mut coefficients = Vec::new();
        for (term, &at_centre) in known.coefficients.iter().enumerate() {
            let along_line = [at_centre]
                .into_iter()
                .chain(at_points.iter().map(|at_point| at_point[term]));
            coefficients.push(self.line.polynomial(along_line.collect(), context)?);
        }
        Ok(coefficients)
    }

    fn free_denominator(
        &self,
        number: usize,
        known: &Functions,
        functions: &[usize],
        samples: &[Samples],
        context: &Context,
    ) -> Attempt<Denominator> {
        let (field, old) = (self.field, &known.denominators[number]);
        let (degree, nodes) = (self.denominator_degree(number), self.nodes(old));

        let mut values = vec![Vec::new(); degree];
        if degree > 0 {
            let function = self.simplest(functions);
            let at_centre = vandermonde::values(
                field,
                &nodes,
                std::slice::from_ref(&old.coefficients),
                old.terms(),
                context,
            )?;
            for (line, scale) in at_centre[0].iter().enumerate() {
                let along_line = (0..samples[function].end)
                    .map(|k| samples[function].at(line, k))
                    .collect();
                let found = self.line.function_of_degree(
                    self.numerator_degree(function),
                    along_line,
                    context,
                )?;
                for (k, values) in (1..).zip(&mut values) {
                    values.push(field.mul(&self.line.value(&found.denominator, k), scale));
                }
            }
        }
        let coefficients = self.coefficients(old, &nodes, &values, context)?;

        // The numerators may need it at more points, and on more lines, than it needed itself.
        let moving = || {
            functions
                .iter()
                .filter(|&&function| self.numerator_degree(function) > 0)
        };
        let lines = moving()
            .map(|&function| known.numerators[function].terms())
            .max()
            .unwrap_or(0);
        let points = moving()
            .map(|&function| self.numerator_degree(function))
            .max()
            .unwrap_or(0);
        let at_point = |k: usize| {
            coefficients
                .iter()
                .map(|c| self.line.value(c, k))
                .collect_vec()
        };
        let values = vandermonde::values(
            field,
            &nodes,
            &(1..=points).map(at_point).collect_vec(),
            lines,
            context,
        )?;

        Ok(Denominator {
            polynomial: Sparse::from_coefficients(&old.monomials, self.parameter, &coefficients),
            values,
        })
    }

    fn free_numerator(
        &self,
        function: usize,
        old: &Sparse,
        samples: &Samples,
        denominator: &[Vec<Lanes>],
        context: &Context,
    ) -> Attempt<Sparse> {
        let degree = self.numerator_degree(function);
        if degree == 0 {
            return Ok(old.clone());
        }

        let at_point = |k: usize| {
            let mut values = (0..old.terms())
                .map(|line| samples.at(line, k))
                .collect_vec();
            self.field.mul_each(&mut values, &denominator[k - 1]);
            values
        };
        let coefficients = self.coefficients(
            old,
            &self.nodes(old),
            &(1..=degree).map(at_point).collect_vec(),
            context,
        )?;
        Ok(Sparse::from_coefficients(
            &old.monomials,
            self.parameter,
            &coefficients,
        ))
    }
}

struct Denominator {
    polynomial: Sparse,
    /// `values[k − 1][j]` is its value at point k of line j.
    values: Vec<Vec<Lanes>>,
}
