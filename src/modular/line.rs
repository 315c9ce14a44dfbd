//! Polynomials and rational functions of one variable from their values, modulo eight primes at a time.
//!
//! Newton's formula gives the polynomial that takes a function's values at some points. Euclid's
//! algorithm, run on it and on the polynomial that vanishes at the points, then passes through every
//! fraction with those values (Cauchy's interpolation). The true one has degrees too low to be chance,
//! which shows as a quotient of high degree. See J. von zur Gathen and J. Gerhard, *Modern Computer
//! Algebra*, section 5.8.

use super::simd::{LANES, Lanes};
use super::{Attempt, EightPrimes, Failure, Field, unlucky_unless};
use crate::context::Context;

/// A function is believed when this many values agree with it beyond those that determine it.
pub const SPARE_POINTS: usize = 2;

pub const ZERO: Lanes = [0; LANES];

/// A polynomial's coefficients from the constant term up, with no trailing zero.
pub type Dense = Vec<Lanes>;

/// A rational function of one variable. As a row of the extended Euclidean algorithm it need not be in
/// lowest terms, but at every point numerator = denominator·value.
pub struct Quotient {
    pub numerator: Dense,
    pub denominator: Dense,
}

/// The points start, start + 1, start + 2, …. With steps of 1, Newton's divided differences are plain
/// differences over factorials.
pub struct Line<'a> {
    field: &'a EightPrimes,
    pub points: Vec<Lanes>,
    inverse_factorials: Vec<Lanes>,
}

impl<'a> Line<'a> {
    pub fn new(field: &'a EightPrimes, start: Lanes) -> Self {
        Self {
            field,
            points: vec![start],
            inverse_factorials: vec![field.one()],
        }
    }

    pub fn extend_to(&mut self, count: usize) -> Attempt<()> {
        let field = self.field;
        let minus_start = field.neg(&self.points[0]);

        let mut numbers = Vec::new();
        for k in self.points.len()..count {
            self.points
                .push(field.add(&self.points[k - 1], &field.one()));
            numbers.push(field.add(&self.points[k], &minus_start));
        }
        for inverse in field.inverses(numbers)? {
            let previous = self.inverse_factorials[self.inverse_factorials.len() - 1];
            self.inverse_factorials.push(field.mul(&previous, &inverse));
        }
        Ok(())
    }

    /// The value of a polynomial at point number `k`.
    pub fn value(&self, f: &[Lanes], k: usize) -> Lanes {
        let horner =
            |sum: Lanes, c: &Lanes| self.field.add(&self.field.mul(&sum, &self.points[k]), c);
        f.iter().rev().fold(ZERO, horner)
    }

    /// The polynomial of least degree that has these values at the first points.
    pub fn polynomial(&self, mut values: Vec<Lanes>, context: &Context) -> Attempt<Dense> {
        let minus_one = self.field.neg(&self.field.one());
        for k in 1..values.len() {
            self.field
                .moduli
                .add_scaled_previous(&mut values[k - 1..], &minus_one);
        }

        self.field.mul_each(&mut values, &self.inverse_factorials);
        self.newton_sum(values, context)
    }

    /// Σ coefficients_k·(t − point_0)…(t − point_(k−1)), by Horner's rule.
    fn newton_sum(&self, mut coefficients: Vec<Lanes>, context: &Context) -> Attempt<Dense> {
        trim(&mut coefficients);
        context.spend((coefficients.len() * coefficients.len()) as u64)?;

        // Listed from the top down, the first k + 1 coefficients become the k-th partial sum.
        coefficients.reverse();
        for k in 1..coefficients.len() {
            let point = self.points[coefficients.len() - 1 - k];
            self.field
                .moduli
                .add_scaled_previous(&mut coefficients[..=k], &self.field.neg(&point));
        }
        coefficients.reverse();
        Ok(coefficients)
    }

    /// The function with these values, if they are enough to be sure of it. Its denominator is 1 at the start.
    pub fn function(&self, values: Vec<Lanes>, context: &Context) -> Attempt<Option<Quotient>> {
        let is_found = |previous: &Quotient, current: &Quotient| {
            previous.numerator.len() > current.numerator.len() + SPARE_POINTS
        };
        self.euclid(values, &is_found, context)
    }

    /// The function with a numerator of this degree, from just enough values to determine it.
    pub fn function_of_degree(
        &self,
        degree: usize,
        values: Vec<Lanes>,
        context: &Context,
    ) -> Attempt<Quotient> {
        let is_found = |_: &Quotient, current: &Quotient| current.numerator.len() <= degree + 1;
        self.euclid(values, &is_found, context)?
            .ok_or(Failure::Unlucky)
    }

    fn euclid(
        &self,
        values: Vec<Lanes>,
        is_found: &dyn Fn(&Quotient, &Quotient) -> bool,
        context: &Context,
    ) -> Attempt<Option<Quotient>> {
        let (field, count) = (self.field, values.len());
        let mut last_basis_polynomial = vec![ZERO; count];
        last_basis_polynomial.push(field.one());

        let mut previous = Quotient {
            numerator: self.newton_sum(last_basis_polynomial, context)?,
            denominator: Dense::new(),
        };
        let mut current = Quotient {
            numerator: self.polynomial(values, context)?,
            denominator: vec![field.one()],
        };

        while let Some(lead) = current.numerator.last() {
            if is_found(&previous, &current) {
                let scale = field.inverse(&self.value(&current.denominator, 0))?;
                field.moduli.scale(&mut current.numerator, &scale);
                field.moduli.scale(&mut current.denominator, &scale);
                return Ok(Some(current));
            }

            // A lane whose remainder has a lower degree than the others' is unlucky.
            unlucky_unless(!lead.contains(&0))?;
            while previous.numerator.len() >= current.numerator.len() {
                context.spend(4 * count as u64)?;
                previous.cancel_leading_term(&current, field);
            }
            std::mem::swap(&mut previous, &mut current);
        }
        Ok(None)
    }
}

impl Quotient {
    /// Subtracts a multiple of `other` from a multiple of this row, which needs no inversion.
    fn cancel_leading_term(&mut self, other: &Self, field: &EightPrimes) {
        let shift = self.numerator.len() - other.numerator.len();
        let own_factor = other.numerator[other.numerator.len() - 1];
        let other_factor = field.neg(&self.numerator[self.numerator.len() - 1]);

        self.denominator.resize(
            self.denominator.len().max(shift + other.denominator.len()),
            ZERO,
        );
        for (own, others) in [
            (&mut self.numerator, &other.numerator),
            (&mut self.denominator, &other.denominator),
        ] {
            field.moduli.scale(own, &own_factor);
            field
                .moduli
                .add_scaled(&mut own[shift..], &other_factor, others);
        }
        trim(&mut self.numerator);
    }
}

fn trim(f: &mut Dense) {
    while f.last() == Some(&ZERO) {
        f.pop();
    }
}
