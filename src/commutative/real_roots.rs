//! The real roots of a squarefree polynomial over QQ, isolated by Descartes's rule of signs.
//!
//! The rational roots are found first and divided out, so that no root lies at the end of an
//! interval. The others are isolated by bisection. The roots of g between 0 and 1 correspond to the
//! positive roots of (x + 1)^n·g(1/(x + 1)). By Descartes's rule, the changes of sign among that
//! polynomial's coefficients exceed their number by an even amount. So no change means no root, and
//! one change means one root. A narrow enough interval shows one of the two, as g is squarefree.
//!
//! Source: G. E. Collins and A. G. Akritas, *Polynomial real root isolation using Descartes' rule
//! of signs*, 1976.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;

use super::real_number::{IsolatedRoot, Real, RealNumber};
use crate::context::Context;
use crate::error::Result;
use crate::number::Rational;
use crate::ring::factor::{cleared_of_denominators, rational_roots};
use crate::ring::univariate::Univariate;
use crate::ring::{Coefficients, Ring, Scalar};
use crate::sorting::Arrange;

/// The real roots, ascending, of a polynomial that [`squarefree_part`](crate::ring::factor::squarefree_part)
/// made.
pub fn real_roots(f: &[Scalar], context: &Context) -> Result<Vec<RealNumber>> {
    let rational = rational_roots(f, context)?;
    let rest: Arc<[BigInt]> = without_roots(f, &rational, context)?.into();

    // The negative roots of f(x) are the opposites of the positive roots of f(−x).
    let mut intervals = isolate_positive_roots(&reflected(&rest), context)?;
    for interval in &mut intervals {
        interval.start = -&interval.start - 1;
    }
    intervals.extend(isolate_positive_roots(&rest, context)?);

    // The intervals are disjoint and shut out the rational roots, so their lower ends order them.
    let mut by_lower_end = Vec::new();
    for Interval { start, exponent } in intervals {
        let mut root = IsolatedRoot {
            polynomial: rest.clone(),
            start,
            bits: exponent.unsigned_abs(),
        };
        while rational.iter().any(|r| touches(&root, r)) {
            root.refine(root.bits + 4, context)?;
        }
        by_lower_end.push((root.ends().0, Real::Isolated(root)));
    }
    for root in &rational {
        by_lower_end.push((root.to_big(), Real::Exact(root.to_big())));
    }

    by_lower_end.arrange_by(|(a, _), (b, _)| a.cmp(b));
    Ok(by_lower_end
        .into_iter()
        .map(|(_, root)| RealNumber(root))
        .collect())
}

/// f divided by x − r for each of the roots r, with whole coefficients.
fn without_roots(f: &[Scalar], roots: &[Rational], context: &Context) -> Result<Vec<BigInt>> {
    let rationals = Coefficients::rationals();
    let mut rest = f.to_vec();
    for root in roots {
        let factor = [Scalar::new(-root), rationals.one()];
        (rest, _) = Univariate(&rationals).div_rem(&rest, &factor, context)?;
    }
    Ok(cleared_of_denominators(&rest))
}

/// Whether a fraction lies in the interval of a root, or at one of its ends.
fn touches(root: &IsolatedRoot, fraction: &Rational) -> bool {
    let numerator = &*fraction.num.big() << root.bits;
    let denominator = fraction.den.big();
    numerator.div_floor(&denominator) == root.start
        || numerator == (&root.start + 1) * &*denominator
}

/// The interval from start·2^exponent to (start + 1)·2^exponent.
struct Interval {
    start: BigInt,
    exponent: i64,
}

/// An interval that is still to be searched for roots of f.
struct Search {
    interval: Interval,
    /// A multiple of f((start + x)·2^exponent). Its roots between 0 and 1 are f's in the interval.
    rescaled: Vec<BigInt>,
}

/// One interval of width at most 1 for each positive root of f, which has no rational root.
fn isolate_positive_roots(f: &[BigInt], context: &Context) -> Result<Vec<Interval>> {
    let degree = f.len() - 1;
    let bound = root_bound_in_bits(f);
    let mut waiting = vec![Search {
        interval: Interval {
            start: BigInt::ZERO,
            exponent: bound as i64,
        },
        rescaled: f.iter().zip(0..).map(|(c, k)| c << (bound * k)).collect(),
    }];

    let mut isolating = Vec::new();
    while let Some(Search { interval, rescaled }) = waiting.pop() {
        match descartes_bound(&rescaled, context)? {
            0 => {}
            1 if interval.exponent <= 0 => isolating.push(interval),
            _ => {
                // If g stands for the interval, 2^n·g(x/2) stands for its left half.
                let left = rescaled
                    .iter()
                    .enumerate()
                    .map(|(k, c)| c << (degree - k))
                    .collect_vec();
                let right = shifted_by_one(left.clone(), context)?;

                let start: BigInt = 2 * interval.start;
                let exponent = interval.exponent - 1;
                waiting.push(Search {
                    interval: Interval {
                        start: &start + 1,
                        exponent,
                    },
                    rescaled: right,
                });
                waiting.push(Search {
                    interval: Interval { start, exponent },
                    rescaled: left,
                });
            }
        }
    }
    Ok(isolating)
}

/// A number b with |root| < 2^b for every root, from Fujiwara's bound 2·max |c_k/c_n|^(1/(n − k)).
fn root_bound_in_bits(f: &[BigInt]) -> u64 {
    let degree = f.len() - 1;
    let mut largest = 0;
    for (k, coefficient) in f[..degree].iter().enumerate() {
        let bits_of_ratio = (coefficient.bits() + 1).saturating_sub(f[degree].bits());
        largest = largest.max(bits_of_ratio.div_ceil((degree - k) as u64));
    }
    largest + 1
}

/// Descartes's bound on the number of roots of g between 0 and 1.
fn descartes_bound(g: &[BigInt], context: &Context) -> Result<usize> {
    let transformed = shifted_by_one(g.iter().rev().cloned().collect(), context)?;
    let signs = transformed
        .iter()
        .map(BigInt::sign)
        .filter(|&sign| sign != Sign::NoSign);
    Ok(signs.dedup().count() - 1)
}

/// f(−x).
fn reflected(f: &[BigInt]) -> Vec<BigInt> {
    f.iter()
        .enumerate()
        .map(|(k, c)| if k % 2 == 0 { c.clone() } else { -c })
        .collect()
}

/// f(x + 1), by Horner's rule, which needs only additions.
fn shifted_by_one(mut f: Vec<BigInt>, context: &Context) -> Result<Vec<BigInt>> {
    context.spend((f.len() * f.len()) as u64 * (10 + f[0].bits() / 128))?;

    for finished in 0..f.len() {
        for k in (finished + 1..f.len()).rev() {
            let (lower, upper) = f.split_at_mut(k);
            lower[k - 1] += &upper[0];
        }
    }
    Ok(f)
}
