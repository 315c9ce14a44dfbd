//! Rational functions of one variable from their values, modulo eight primes at a time.
//!
//! Newton's formula gives the polynomial that takes a function's values at some points. Euclid's
//! algorithm, run on it and on the polynomial that vanishes at the points, then passes through every
//! fraction with those values (Cauchy's interpolation). The true one has degrees too low to be chance,
//! which shows as a quotient of high degree. See J. von zur Gathen and J. Gerhard, *Modern Computer
//! Algebra*, section 5.8.

use itertools::Itertools;

use super::simd::{LANES, Lanes};
use super::{Attempt, EightPrimes, Field, Image, unlucky_unless};
use crate::context::Context;
use crate::number::random::Seed;

/// A function is believed when this many values agree with it beyond those that determine it.
const SPARE_POINTS: usize = 2;

const ZERO: Lanes = [0; LANES];

/// A polynomial's coefficients from the constant term up, with no trailing zero.
type Dense = Vec<Lanes>;

/// The numerator and then the monic denominator of each function, from their top coefficients down.
/// `values_at` gives the values of all the functions at a point, and none of them may be zero.
pub fn interpolate(
    field: &EightPrimes,
    seed: Seed,
    values_at: &dyn Fn(Lanes) -> Attempt<Vec<Lanes>>,
    context: &Context,
) -> Attempt<Image> {
    let start = field.moduli.p.map(|p| seed.with(&p).random().below(p));
    let mut samples = Samples {
        field,
        values_at,
        points: vec![start],
        values: Vec::new(),
        inverse_factorials: vec![field.one()],
    };
    samples.extend_to(1)?;

    let (mut parts, mut count) = (Vec::new(), SPARE_POINTS + 2);
    for index in 0..samples.values[0].len() {
        let [numerator, denominator] = loop {
            samples.extend_to(count)?;
            match samples.fraction(index, count, context)? {
                Some(fraction) => break fraction,
                None => count += count / 2,
            }
        };

        // Neighbouring functions tend to have similar degrees.
        count = (numerator.len() + denominator.len() + SPARE_POINTS) * 9 / 8;
        for mut part in [numerator, denominator] {
            part.reverse();
            parts.push(part);
        }
    }
    Ok(parts)
}

/// The values at consecutive points, computed as they are needed. With steps of 1, Newton's divided
/// differences are plain differences over factorials.
struct Samples<'a> {
    field: &'a EightPrimes,
    values_at: &'a dyn Fn(Lanes) -> Attempt<Vec<Lanes>>,
    /// The points so far, and the next one.
    points: Vec<Lanes>,
    /// For each point, the value of every function.
    values: Vec<Vec<Lanes>>,
    inverse_factorials: Vec<Lanes>,
}

impl Samples<'_> {
    fn extend_to(&mut self, count: usize) -> Attempt<()> {
        let field = self.field;
        for k in self.values.len()..count {
            self.values.push((self.values_at)(self.points[k])?);

            let next = field.add(&self.points[k], &field.one());
            self.points.push(next);

            let k_plus_one = field.add(&next, &field.neg(&self.points[0]));
            self.inverse_factorials
                .push(field.mul(&self.inverse_factorials[k], &field.inverse(&k_plus_one)?));
        }
        Ok(())
    }

    /// Σ coefficients_k·(t − point_0)…(t − point_(k−1)), by Horner's rule.
    fn newton_sum(&self, coefficients: &[Lanes], context: &Context) -> Attempt<Dense> {
        context.spend((coefficients.len() * coefficients.len()) as u64)?;

        // The sum is kept from its top coefficient down, so that a product with t appends to it.
        let mut sum = Dense::with_capacity(coefficients.len());
        for (coefficient, point) in coefficients.iter().zip(&self.points).rev() {
            sum.push(*coefficient);
            self.field
                .moduli
                .add_scaled_previous(&mut sum, &self.field.neg(point));
        }

        sum.reverse();
        trim(&mut sum);
        Ok(sum)
    }

    /// The polynomial that agrees with one function at the first `count` points.
    fn interpolant(&self, index: usize, count: usize, context: &Context) -> Attempt<Dense> {
        let minus_one = self.field.neg(&self.field.one());
        let mut differences = self.values[..count]
            .iter()
            .map(|values| values[index])
            .collect_vec();
        for k in 1..count {
            self.field
                .moduli
                .add_scaled_previous(&mut differences[k - 1..], &minus_one);
        }

        self.field
            .mul_each(&mut differences, &self.inverse_factorials);
        self.newton_sum(&differences, context)
    }

    /// The numerator and the monic denominator of one function, if `count` values are enough.
    fn fraction(
        &self,
        index: usize,
        count: usize,
        context: &Context,
    ) -> Attempt<Option<[Dense; 2]>> {
        let field = self.field;
        let mut last_basis_polynomial = vec![ZERO; count];
        last_basis_polynomial.push(field.one());

        let mut previous = Candidate {
            numerator: self.newton_sum(&last_basis_polynomial, context)?,
            denominator: Dense::new(),
        };
        let mut current = Candidate {
            numerator: self.interpolant(index, count, context)?,
            denominator: vec![field.one()],
        };

        while let Some(lead) = current.numerator.last() {
            if previous.numerator.len() > current.numerator.len() + SPARE_POINTS {
                return current.with_monic_denominator(field).map(Some);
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

/// One row of the extended Euclidean algorithm: at every point, numerator = denominator·function.
struct Candidate {
    numerator: Dense,
    denominator: Dense,
}

impl Candidate {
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

    fn with_monic_denominator(self, field: &EightPrimes) -> Attempt<[Dense; 2]> {
        let inverse = field.inverse(self.denominator.last().unwrap_or(&ZERO))?;
        Ok([self.numerator, self.denominator].map(|mut part| {
            field.moduli.scale(&mut part, &inverse);
            part
        }))
    }
}

fn trim(f: &mut Dense) {
    while f.last() == Some(&ZERO) {
        f.pop();
    }
}
