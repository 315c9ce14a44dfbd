//! The monic operator with given polynomial coefficients, with each fraction in lowest terms.
//!
//! Most coefficients are coprime to the leading one, and one prime proves that. Give every variable but
//! one a value at which the denominator keeps its degree in that one. A common factor then keeps its
//! degree too, so if the images are coprime, it is free of that variable. A factor that is free of
//! every variable is a number. Only the fractions that fail this test take an exact gcd.

use hashbrown::HashMap;
use itertools::Itertools;

use super::euclid::{add_scaled, are_coprime, trimmed};
use super::operators::Operators;
use super::sampling::{Boxed, quotient};
use super::table::degrees;
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::Lanes;
use crate::modular::{Field, OnePrime};
use crate::number::Integer;
use crate::number::random::Seed;
use crate::ring::{Polynomial, Scalar};

/// From this many coefficients on, it pays to share the fractions among threads.
const COEFFICIENTS_WORTH_THREADS: usize = 1000;

/// The lines through a random point that run parallel to the axes.
struct Lines<'a> {
    field: &'a OnePrime,
    lengths: &'a [usize],
    point: Vec<u32>,
}

impl<'a> Lines<'a> {
    fn new(lengths: &'a [usize], field: &'a OnePrime, seed: Seed) -> Self {
        let mut random = seed.random();
        Self {
            point: lengths
                .iter()
                .map(|_| random.below(field.prime()))
                .collect(),
            field,
            lengths,
        }
    }

    /// A dense polynomial on each of the lines.
    fn restrict(&self, f: &[u32]) -> Vec<Vec<u32>> {
        let on_line = |axis: usize| {
            // Horner's rule removes the variables before the axis, and then those after it.
            let mut f = f.to_vec();
            for (length, t) in self.lengths.iter().zip(&self.point).take(axis) {
                let parts = f.chunks(f.len() / length).rev().map(<[_]>::to_vec);
                let step = |sum: Vec<u32>, mut part: Vec<u32>| {
                    add_scaled(&mut part, *t, &sum, self.field);
                    part
                };
                f = parts.fold(Vec::new(), step);
            }
            for (&length, t) in self.lengths.iter().zip(&self.point).skip(axis + 1).rev() {
                let step = |sum: u32, c: &u32| self.field.add(&self.field.mul(&sum, t), c);
                f = f
                    .chunks(length)
                    .map(|part| part.iter().rfold(0, step))
                    .collect();
            }
            trimmed(f)
        };
        (0..self.lengths.len()).map(on_line).collect()
    }

    fn are_coprime(&self, f: &[Vec<u32>], g: &[Vec<u32>], context: &Context) -> Result<bool> {
        for (f, g) in f.iter().zip(g) {
            if !are_coprime(f, g, self.field, context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether the entries of an image modulo one prime seem to have a common factor. It is only a guide.
pub fn seem_to_share_a_factor(
    image: &Boxed<Lanes>,
    field: &OnePrime,
    seed: Seed,
    context: &Context,
) -> Result<bool> {
    let (image, mut random) = (image.map(|value| value[0]), seed.random());
    let lines = Lines::new(&image.lengths, field, random.seed());

    let mut combination = vec![0; image.entries[0].len()];
    for f in &image.entries[1..] {
        add_scaled(&mut combination, random.below(field.prime()), f, field);
    }
    let (lead, combination) = (
        lines.restrict(&image.entries[0]),
        lines.restrict(&combination),
    );
    Ok(!lines.are_coprime(&lead, &combination, context)?)
}

/// The operator with these coefficients, from the leading one down, divided by the leading one.
pub fn monic(
    operators: &Operators,
    coefficients: &Boxed<Integer>,
    variables: &[usize],
    field: &OnePrime,
    seed: Seed,
    context: &Context,
) -> Result<Polynomial> {
    let monomials = coefficients.monomials(operators, variables);
    let (lead, others) = (&coefficients.entries[0], &coefficients.entries[1..]);
    let is_large = lead.len() * others.len() > COEFFICIENTS_WORTH_THREADS;

    // Reading residues as values of the field multiplies a polynomial by a unit, which does no harm.
    let lines = Lines::new(&coefficients.lengths, field, seed.with(&1u64));
    let restrict = |f: &[Integer]| {
        let residues = f.iter().map(|c| c.residue(field.prime().into()) as u32);
        lines.restrict(&residues.collect_vec())
    };
    let whole_lead = quotient(operators, lead, &Integer::ONE, &monomials);
    let lead_degrees = degrees([&whole_lead].into_iter(), operators.generators());
    let lead_on_lines = restrict(lead);
    let keeps_degrees =
        (variables.iter().zip(&lead_on_lines)).all(|(&v, f)| f.len() as u64 == lead_degrees[v] + 1);

    // The numbers that cancel take few values, so each denominator is made only once.
    let is_negative = operators
        .integer(whole_lead.leading_coefficient())
        .is_negative();
    let content = match operators.prime {
        Some(_) => Integer::ONE,
        None => common_divisor(Integer::ZERO, lead, context)?,
    };
    let divisors = context.map_in_parallel(others.iter().collect(), is_large, |f, context| {
        common_divisor(content.clone(), f, context).map(|d| if is_negative { -&d } else { d })
    })?;
    let distinct = divisors.iter().unique().collect();
    let denominators = context.map_in_parallel(distinct, is_large, |d, context| -> Result<_> {
        context.spend(200 * lead.len() as u64)?;
        Ok((d, quotient(operators, lead, d, &monomials)))
    })?;
    let denominators: HashMap<_, _> = denominators.into_iter().collect();

    let fraction = |(f, divisor): (&Vec<Integer>, &Integer), context: &Context| -> Result<_> {
        context.spend(f.iter().map(|c| 100 + 20 * c.words()).sum())?;
        let (num, den) = (
            quotient(operators, f, divisor, &monomials),
            &denominators[&divisor],
        );

        let fraction = if num.is_zero() {
            operators.field.polynomial(num)
        } else if keeps_degrees && lines.are_coprime(&restrict(f), &lead_on_lines, context)? {
            operators.field.coprime(num, den.clone(), context)?
        } else {
            let cancelled = operators.field.ring.cancel(&num, den, context)?;
            operators
                .field
                .coprime(cancelled.first, cancelled.second, context)?
        };
        Ok(Scalar::new(fraction))
    };
    let mut fractions = vec![operators.one().leading_coefficient().clone()];
    let pairs = others.iter().zip(&divisors).collect();
    fractions.extend(context.map_in_parallel(pairs, is_large, fraction)?);
    Ok(operators.with_fractions(fractions))
}

/// The gcd of `divisor` and all the numbers.
fn common_divisor(mut divisor: Integer, numbers: &[Integer], context: &Context) -> Result<Integer> {
    for n in numbers {
        if divisor.is_one() {
            break;
        }
        context.spend(10 * n.words() + divisor.gcd_work(n))?;
        divisor = divisor.gcd(n);
    }
    Ok(divisor)
}
