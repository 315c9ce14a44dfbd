//! Elements of QQ(q…) from their values: interpolation modulo each group of primes, and then rational
//! reconstruction of the coefficients.

use std::sync::OnceLock;

use itertools::Itertools;

use super::simd::Lanes;
use super::zippel::{self, Functions};
use super::{Attempt, EightPrimes, Field, Image, Point, rationals, unlucky_unless};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::prime::Primes;
use crate::number::{Integer, Rational};
use crate::ring::fraction::FractionField;
use crate::ring::{Polynomial, Scalar, Term};

/// The images of some vectors of functions at each of some points.
pub type ImagesAt<'a> =
    &'a (dyn Fn(&EightPrimes, &[Point], &Context) -> Attempt<Vec<Image>> + Sync);

/// What the functions look like modulo every lucky prime.
#[derive(PartialEq)]
struct Pattern {
    /// The monomials of each distinct denominator, and then of each numerator.
    monomials: Vec<Vec<Monomial>>,
    denominator_of: Vec<usize>,
}

/// The vectors of non-zero functions whose images these are. It is unlucky if their degrees are too high.
pub fn reconstruct(
    functions: &FractionField,
    primes: &mut Primes,
    images_at: ImagesAt,
    context: &Context,
) -> Attempt<Vec<Vec<Scalar>>> {
    let (parameters, seed) = (functions.ring.names.len(), primes.random.seed());
    let (lengths, pattern) = (OnceLock::new(), OnceLock::new());

    let coefficients_in = |field: &EightPrimes, context: &Context| {
        let values_at = |points: &[Point], context: &Context| {
            let images = images_at(field, points, context)?;
            lengths.get_or_init(|| images[0].iter().map(Vec::len).collect_vec());
            Ok(images.iter().map(|image| image.concat()).collect())
        };
        let found = zippel::interpolate(
            parameters,
            field,
            &mut seed.with(&field.moduli.p[0]).random(),
            &values_at,
            context,
        )?;

        let (own, coefficients) = normalise(found, field)?;
        if let Err(own) = pattern.set(own) {
            unlucky_unless(pattern.get() == Some(&own))?;
        }
        Ok(coefficients)
    };
    // With several parameters one image keeps every thread busy, and may be all that is needed.
    let images_at_once = if parameters == 1 {
        context.threads()
    } else {
        1
    };
    let coefficients = rationals::reconstruct(primes, &coefficients_in, images_at_once, context)?;

    let pattern = pattern.into_inner().expect("there has been an image");
    let mut found = assemble(functions, pattern, coefficients, context)?.into_iter();
    let lengths = lengths.get().into_iter().flatten();
    Ok(lengths
        .map(|&length| found.by_ref().take(length).collect())
        .collect())
}

/// Scales each denominator's last coefficient to 1, so that all images are those of one list of numbers.
fn normalise(functions: Functions, field: &EightPrimes) -> Attempt<(Pattern, Vec<Vec<Lanes>>)> {
    let last_coefficients = functions
        .denominators
        .iter()
        .filter_map(|f| f.coefficients.last().copied());
    let scales = field.inverses(last_coefficients.collect())?;
    unlucky_unless(scales.len() == functions.denominators.len())?;

    let numbers = (0..scales.len()).chain(functions.denominator_of.iter().copied());
    let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
    for (mut f, number) in functions
        .denominators
        .into_iter()
        .chain(functions.numerators)
        .zip(numbers)
    {
        field.moduli.scale(&mut f.coefficients, &scales[number]);
        monomials.push(f.monomials);
        coefficients.push(f.coefficients);
    }
    Ok((
        Pattern {
            monomials,
            denominator_of: functions.denominator_of,
        },
        coefficients,
    ))
}

fn assemble(
    functions: &FractionField,
    pattern: Pattern,
    coefficients: Vec<Vec<Scalar>>,
    context: &Context,
) -> Result<Vec<Scalar>> {
    // Each polynomial becomes one over ZZ and the least number that it must be divided by.
    let is_large = coefficients.iter().map(Vec::len).sum::<usize>() > 2000;
    let parts = pattern.monomials.into_iter().zip(coefficients).collect();
    let mut denominators = context.map_in_parallel(
        parts,
        is_large,
        |(monomials, coefficients): (Vec<Monomial>, Vec<Scalar>), context| {
            context.spend(200 * monomials.len() as u64)?;
            let (whole, divisor) =
                Rational::common_denominator(coefficients.iter().map(Scalar::number));
            let terms = monomials
                .into_iter()
                .zip(whole)
                .map(|(monomial, c)| Term::new(monomial, Scalar::new(c)));
            Ok::<_, crate::error::Error>((
                Polynomial::sorted(&functions.ring.order, terms.collect()),
                divisor,
            ))
        },
    )?;
    let numerators = denominators.split_off(denominators.len() - pattern.denominator_of.len());

    let pairs = numerators.into_iter().zip(pattern.denominator_of).collect();
    context.map_in_parallel(
        pairs,
        is_large,
        |((top, top_divisor), number): ((Polynomial, Integer), usize), context| {
            // The denominator has a coefficient 1, so it is primitive. The content of the numerator is coprime
            // to its own divisor. So only the two divisors can have a factor in common.
            let (bottom, bottom_divisor) = &denominators[number];
            let ratio = Rational::new(bottom_divisor, &top_divisor);

            let integers = &functions.ring.base;
            let top = top.scaled(&Scalar::new(ratio.num), integers, context)?;
            let bottom = bottom
                .clone()
                .scaled(&Scalar::new(ratio.den), integers, context)?;
            Ok(Scalar::new(functions.coprime(top, bottom, context)?))
        },
    )
}
