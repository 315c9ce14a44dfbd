//! Rational functions of several parameters from their values, by Kronecker's substitution.
//!
//! Putting t_i = c_i·t^(s_i) leaves functions of one variable t, which are interpolated and then
//! reconstructed over QQ. The strides s_i are so far apart that each power of t stands for one
//! monomial. The random constants c_i keep a numerator and its denominator from gaining a common
//! factor other than a power of t.

use itertools::Itertools;

use super::interpolation::interpolate;
use super::simd::Lanes;
use super::{Attempt, EightPrimes, Failure, Field, ImageIn, rationals};
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::monomial::Monomial;
use crate::number::Rational;
use crate::number::prime::Primes;
use crate::ring::evaluate::raise;
use crate::ring::fraction::{Fraction, FractionField};
use crate::ring::{Coefficients, Polynomial, Scalar, Term};

/// Interpolation costs the number of polynomials times their squared degree. Past this it is not tried.
const WORK_LIMIT: u64 = 600_000_000;

/// What one parameter is replaced by: constant·t^stride.
struct Substitute {
    constant: Scalar,
    stride: u32,
    /// The highest degree of a numerator or a denominator in this parameter.
    degree: u32,
}

/// The vectors of non-zero functions whose images these are. It is unlucky if their degrees are too high.
pub fn reconstruct(
    functions: &FractionField,
    primes: &mut Primes,
    image_in: ImageIn,
    context: &Context,
) -> Attempt<Vec<Vec<Scalar>>> {
    let lengths = std::sync::OnceLock::new();
    let values_at = |field: &EightPrimes, point: Vec<Lanes>, context: &Context| {
        let image = image_in(&field.at(point), context)?;
        lengths.get_or_init(|| image.iter().map(Vec::len).collect_vec());
        Ok(image.concat())
    };

    let substitutes = choose_substitutes(functions.ring.names.len(), primes, &values_at, context)?;
    let seed = primes.random.seed();
    let parts_in = |field: &EightPrimes, context: &Context| {
        let constants = field.import(&substitutes.iter().map(|s| &s.constant).collect_vec())?;
        let values_on_curve = |t: Lanes| {
            let mut point = constants.clone();
            for (coordinate, substitute) in point.chunks_mut(1).zip(&substitutes) {
                field.mul_each_by_power(coordinate, &[t], substitute.stride);
            }
            values_at(field, point, context)
        };
        interpolate(field, seed, &values_on_curve, context)
    };
    let parts = rationals::reconstruct(primes, &parts_in, context)?;

    let mut found = Vec::new();
    for [numerator, denominator] in parts.as_chunks().0 {
        found.push(Scalar::new(undo_substitution(
            functions,
            &substitutes,
            numerator,
            denominator,
            context,
        )?));
    }
    let mut found = found.into_iter();
    let lengths = lengths.get().into_iter().flatten();
    Ok(lengths
        .map(|&length| found.by_ref().take(length).collect())
        .collect())
}

/// Finds the degree in each parameter, on a random line parallel to its axis, and spaces the strides by it.
fn choose_substitutes(
    parameters: usize,
    primes: &mut Primes,
    values_at: &impl Fn(&EightPrimes, Vec<Lanes>, &Context) -> Attempt<Vec<Lanes>>,
    context: &Context,
) -> Attempt<Vec<Substitute>> {
    if parameters == 1 {
        return Ok(vec![Substitute {
            constant: Scalar::new(Rational::ONE),
            stride: 1,
            degree: limits::EXPONENT,
        }]);
    }

    let field = EightPrimes::draw(primes);
    let random = &mut primes.random;
    let (mut substitutes, mut stride) = (Vec::new(), 1u32);
    for parameter in 0..parameters {
        let base_point = (0..parameters)
            .map(|_| field.moduli.p.map(|p| random.below(p)))
            .collect_vec();
        let values_on_line = |t: Lanes| {
            let mut point = base_point.clone();
            point[parameter] = t;
            values_at(&field, point, context)
        };
        let parts = interpolate(&field, random.seed(), &values_on_line, context)?;

        let degree = parts.iter().map(Vec::len).max().unwrap_or(1) as u32 - 1;
        let constant = Scalar::new(Rational::from(random.between(2, 999)));
        substitutes.push(Substitute {
            constant,
            stride,
            degree,
        });

        // Exponents will be known only relative to one term, so they range from −degree to degree.
        let is_affordable =
            |&stride: &u32| u64::from(stride).pow(2) <= WORK_LIMIT / parts.len().max(1) as u64;
        stride = stride
            .checked_mul(2 * degree + 1)
            .filter(is_affordable)
            .ok_or(Failure::Unlucky)?;
    }
    Ok(substitutes)
}

/// The function whose image has this coprime numerator and denominator, given from the top down.
fn undo_substitution(
    functions: &FractionField,
    substitutes: &[Substitute],
    numerator: &[Scalar],
    denominator: &[Scalar],
    context: &Context,
) -> Result<Fraction> {
    // A power of t may have cancelled, so powers are counted from the denominator's top term.
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for part in [numerator, denominator] {
        let powers = 1 - denominator.len() as i64..;
        for (coefficient, power) in part.iter().rev().zip(powers).filter(|(c, _)| !c.is_zero()) {
            let (digits, factor) = monomial_of_power(substitutes, power, context)?;
            exponents.push(digits);
            coefficients.push(coefficient.number() * &factor);
        }
    }

    // Multiplying both parts by one term makes the exponents natural and the coefficients whole.
    Rational::make_primitive(&mut coefficients);
    let lowest = (0..substitutes.len())
        .map(|i| exponents.iter().map(|e| e[i]).min().unwrap_or(0))
        .collect_vec();
    let mut terms = Vec::new();
    for (exponents, coefficient) in exponents.iter().zip(coefficients) {
        let natural = exponents
            .iter()
            .zip(&lowest)
            .map(|(e, low)| (e - low) as u32)
            .collect_vec();
        terms.push(Term::new(
            Monomial::new(&natural, 0),
            Scalar::new(coefficient),
        ));
    }

    let lower = terms.split_off(numerator.iter().filter(|c| !c.is_zero()).count());
    let order = &functions.ring.order;
    functions.coprime(
        Polynomial::sorted(order, terms),
        Polynomial::sorted(order, lower),
        context,
    )
}

/// The exponents e and the number r with t^power = r·t_1^(e_1)…t_n^(e_n). The exponents are the
/// digits of the power in a mixed radix, each between −degree and degree.
fn monomial_of_power(
    substitutes: &[Substitute],
    mut power: i64,
    context: &Context,
) -> Result<(Vec<i64>, Rational)> {
    let (mut exponents, mut factor) = (Vec::new(), Rational::ONE);
    for substitute in substitutes {
        let degree = i64::from(substitute.degree);
        let radix = 2 * degree + 1;
        let exponent = (power + degree).rem_euclid(radix) - degree;
        power = (power - exponent) / radix;

        exponents.push(exponent);
        factor = &factor
            * raise(
                &Coefficients::rationals(),
                &substitute.constant,
                &(-exponent).into(),
                context,
            )?
            .number();
    }
    Ok((exponents, factor))
}
