//! A list of polynomials, laid out to be evaluated at many points.
//!
//! Points come in *lines*, along which only the first variable changes. On a line each polynomial
//! becomes a dense list of coefficients, and its value is a dot product with the powers of the point.

use std::ops::Range;

use hashbrown::HashMap;
use itertools::Itertools;
use num_traits::ToPrimitive;

use super::operators::Operators;
use super::sylvester::ZERO;
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{BLOCK, Block, LANES, Lanes};
use crate::modular::{EightPrimes, Field};
use crate::monomial::Exponents;
use crate::number::Integer;
use crate::ring::Polynomial;

pub struct Table {
    /// Where the coefficients of each polynomial lie in a line, the constant one first.
    ranges: Vec<Range<usize>>,
    terms: Vec<TableTerm>,
    /// The distinct monomials in the variables after the first.
    monomials: Vec<Exponents>,
}

struct TableTerm {
    coefficient: Integer,
    /// The place in a line to which the term contributes.
    place: usize,
    /// An index into `monomials`.
    monomial: usize,
}

impl Table {
    /// `None` stands for zero. No generator but `variables` may occur.
    pub fn new(
        operators: &Operators,
        polynomials: &[Option<&Polynomial>],
        variables: &[usize],
        context: &Context,
    ) -> Result<Self> {
        let (mut ranges, mut terms, mut monomials) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = HashMap::new();
        let mut end = 0;

        for f in polynomials {
            let start = end;
            for term in f.iter().copied().flatten() {
                context.spend(50)?;
                let exponents = &term.monomial.exponents;
                let others: Exponents = variables[1..].iter().map(|&v| exponents[v]).collect();
                let monomial = *numbers.entry(others).or_insert_with_key(|others| {
                    monomials.push(others.clone());
                    monomials.len() - 1
                });

                let place = start + exponents[variables[0]] as usize;
                end = end.max(place + 1);
                terms.push(TableTerm {
                    coefficient: operators.integer(&term.coefficient),
                    place,
                    monomial,
                });
            }
            ranges.push(start..end);
        }
        Ok(Self {
            ranges,
            terms,
            monomials,
        })
    }

    /// The images of the coefficients, which serve for every line.
    pub fn reduce(&self, field: &EightPrimes, context: &Context) -> Result<Vec<Lanes>> {
        let image = |term: &TableTerm| {
            context.spend(20 * term.coefficient.words())?;
            Ok(field.integer(&term.coefficient))
        };
        self.terms.iter().map(image).collect()
    }

    /// The polynomials on the line where the variables after the first have these values.
    pub fn on_line(
        &self,
        reduced: &[Lanes],
        others: &[Lanes],
        field: &EightPrimes,
        context: &Context,
    ) -> Result<Vec<Lanes>> {
        context.spend((10 * self.terms.len() + 50 * self.monomials.len()) as u64)?;
        let value_of = |exponents: &Exponents| {
            let mut value = [field.one()];
            for (base, &exponent) in others.iter().zip(exponents) {
                field.mul_each_by_power(&mut value, &[*base], exponent);
            }
            value[0]
        };
        let monomials = self.monomials.iter().map(value_of).collect_vec();

        let mut line = vec![[0; LANES]; self.line_length()];
        for (term, coefficient) in self.terms.iter().zip(reduced) {
            let value = field.mul(coefficient, &monomials[term.monomial]);
            line[term.place] = field.add(&line[term.place], &value);
        }
        Ok(line)
    }

    fn line_length(&self) -> usize {
        self.ranges.last().map_or(0, |range| range.end)
    }

    /// An estimate of the work of [`values`](Self::values).
    pub fn work(&self) -> u64 {
        (5 * self.line_length() + 20 * self.ranges.len()) as u64
    }

    /// The value of each polynomial at some points of a line.
    pub fn values(&self, line: &[Lanes], points: &Block, field: &EightPrimes) -> Vec<Block> {
        let longest = self.ranges.iter().map(Range::len).max().unwrap_or(0);
        let mut powers = vec![[field.one(); BLOCK]; longest];
        for k in 1..longest {
            powers[k] = powers[k - 1];
            field.mul_each(&mut powers[k], points);
        }

        let value = |range: &Range<usize>| match range.len() {
            0 => ZERO,
            length => field
                .moduli
                .block_dot(&ZERO, &line[range.clone()], &powers[..length]),
        };
        self.ranges.iter().map(value).collect()
    }
}

/// The highest degree of some polynomials in each of that many generators.
pub fn degrees<'a>(polynomials: impl Iterator<Item = &'a Polynomial>, count: usize) -> Vec<u64> {
    let mut degrees = vec![0; count];
    for term in polynomials.flatten() {
        for (degree, &exponent) in degrees.iter_mut().zip(&term.monomial.exponents) {
            *degree = u64::from(exponent).max(*degree);
        }
    }
    degrees
}

/// An upper bound on log₂ of the sum of the absolute coefficients of a polynomial over ZZ.
pub fn norm_bits(f: &Polynomial) -> f64 {
    /// This is far more than all the errors of rounding.
    const MARGIN: f64 = 0.01;

    let numbers = || f.coefficients().map(|c| &c.number().num);
    let largest = numbers().map(Integer::bits).max().unwrap_or(0) as f64;
    let share = |n: &Integer| match n.big().to_f64() {
        Some(value) if largest < 1000.0 => value.abs() * (-largest).exp2(),
        Some(_) | None => (n.bits() as f64 - largest).exp2(),
    };
    largest + numbers().map(share).sum::<f64>().max(0.5).log2() + MARGIN
}
