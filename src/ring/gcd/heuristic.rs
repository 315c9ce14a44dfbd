//! The gcd of two polynomials over a Euclidean domain, by the heuristic method.
//!
//! One variable is replaced by a large element ξ of the domain. The gcd of the two images, which
//! have a variable fewer, is found by recursion and expanded in powers of ξ. If the primitive part
//! of the expansion divides both polynomials, it is their gcd. Otherwise a larger ξ is tried. So
//! only the running time is heuristic, and the answer is always proved by the division.
//!
//! That proof needs ξ to be more than twice as large as the coefficients of one of the polynomials,
//! which every point that is tried here is.
//!
//! B. W. Char, K. O. Geddes and G. H. Gonnet, *GCDHEU: Heuristic polynomial GCD algorithm based on
//! integer GCD computation* (1989).

use std::collections::BTreeMap;

use super::domain::{Euclidean, Sparse, degree_in};
use super::sparse::{content, divide, divided_by_constant, evaluate, expand, scaled};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::multivariate::Cancelled;
use crate::sorting::Arrange;
use crate::stack::deeper;

/// The gcd of two non-zero polynomials, and their quotients by it.
pub fn cancel<D: Euclidean>(
    domain: &D,
    f: &Sparse<D>,
    g: &Sparse<D>,
    context: &Context,
) -> Result<Cancelled<Sparse<D>>> {
    // By Gauss's lemma, the contents and the primitive parts can be dealt with separately.
    let f_content = content(domain, f, context)?;
    let f = divided_by_constant(domain, f.clone(), &f_content, context)?;
    let g_content = content(domain, g, context)?;
    let g = divided_by_constant(domain, g.clone(), &g_content, context)?;

    let common = domain.gcd(&f_content, &g_content, context)?;
    let parts = deeper(|| cancel_primitive(domain, f, g, context))?;

    let f_rest = domain.exact_quotient(&f_content, &common, context)?;
    let g_rest = domain.exact_quotient(&g_content, &common, context)?;
    Ok(Cancelled {
        gcd: scaled(domain, &common, parts.gcd, context)?,
        first: scaled(domain, &f_rest, parts.first, context)?,
        second: scaled(domain, &g_rest, parts.second, context)?,
    })
}

fn cancel_primitive<D: Euclidean>(
    domain: &D,
    f: Sparse<D>,
    g: Sparse<D>,
    context: &Context,
) -> Result<Cancelled<Sparse<D>>> {
    let variable_count = f
        .keys()
        .next()
        .map_or(0, |monomial| monomial.exponents.len());

    // Of the variables that occur, some are known to be absent from the gcd.
    let mut absent = Vec::new();
    let mut last_possible = None;
    for variable in 0..variable_count {
        let (in_f, in_g) = (degree_in(&f, variable) > 0, degree_in(&g, variable) > 0);
        if in_f && in_g && !domain.is_absent_from_gcd(&f, &g, variable, context)? {
            last_possible = Some(variable);
        } else if in_f || in_g {
            absent.push(variable);
        }
    }

    let Some(variable) = last_possible else {
        let one = Sparse::<D>::from([(Monomial::one(variable_count), domain.one())]);
        return Ok(Cancelled {
            gcd: one,
            first: f,
            second: g,
        });
    };
    if absent.is_empty() {
        return cancel_by_evaluation(domain, &f, &g, variable, context);
    }

    let gcd = gcd_of_coefficients(domain, &f, &g, &absent, context)?;
    let cancelled = divide_both(domain, &f, &g, gcd, context)?;
    Ok(cancelled.expect("a common divisor of the coefficients divides"))
}

/// Tries ever larger values for `variable`, until the gcd of the images leads to a common divisor.
fn cancel_by_evaluation<D: Euclidean>(
    domain: &D,
    f: &Sparse<D>,
    g: &Sparse<D>,
    variable: usize,
    context: &Context,
) -> Result<Cancelled<Sparse<D>>> {
    let height_of = |f: &Sparse<D>| f.values().map(|c| domain.height(c)).max().unwrap_or(0);
    let mut height = height_of(f).min(height_of(g));

    for attempt in 0.. {
        let point = domain.point(height, attempt);
        let f_image = evaluate(domain, f, variable, &point, context)?;
        let g_image = evaluate(domain, g, variable, &point, context)?;

        if !f_image.is_empty() && !g_image.is_empty() {
            let image_gcd = cancel(domain, &f_image, &g_image, context)?.gcd;
            let expansion = expand(domain, image_gcd, variable, &point, context)?;
            let extraneous = content(domain, &expansion, context)?;
            let candidate = divided_by_constant(domain, expansion, &extraneous, context)?;

            if let Some(cancelled) = divide_both(domain, f, g, candidate, context)? {
                return Ok(cancelled);
            }
        }
        height += height / 3 + 1;
    }
    unreachable!("a large enough point always succeeds")
}

/// The gcd of all the coefficients of `f` and `g` as polynomials in the `absent` variables. It is
/// the gcd of `f` and `g` when that has none of those variables.
fn gcd_of_coefficients<D: Euclidean>(
    domain: &D,
    f: &Sparse<D>,
    g: &Sparse<D>,
    absent: &[usize],
    context: &Context,
) -> Result<Sparse<D>> {
    let mut coefficients = coefficients_in::<D>(f, absent);
    coefficients.extend(coefficients_in::<D>(g, absent));

    // The shortest bring the gcd down soonest, and then a division is enough for most of the
    // others.
    coefficients.arrange_by_key(BTreeMap::len);
    let mut coefficients = coefficients.into_iter();

    let mut gcd = coefficients.next().expect("the polynomials are not zero");
    for coefficient in coefficients {
        if divide(domain, &coefficient, &gcd, context)?.is_none() {
            gcd = cancel(domain, &gcd, &coefficient, context)?.gcd;
        }
    }
    Ok(gcd)
}

/// The coefficients of `f` as a polynomial in some of its variables.
fn coefficients_in<D: Euclidean>(f: &Sparse<D>, variables: &[usize]) -> Vec<Sparse<D>> {
    let mut by_exponents = BTreeMap::<Vec<u32>, Sparse<D>>::new();
    for (monomial, c) in f {
        let mut rest = monomial.clone();
        let mut exponents = Vec::with_capacity(variables.len());
        for &variable in variables {
            exponents.push(std::mem::take(&mut rest.exponents[variable]));
        }
        by_exponents
            .entry(exponents)
            .or_default()
            .insert(rest, c.clone());
    }
    by_exponents.into_values().collect()
}

/// The quotients of `f` and `g` by a candidate for their gcd, if it divides both.
fn divide_both<D: Euclidean>(
    domain: &D,
    f: &Sparse<D>,
    g: &Sparse<D>,
    gcd: Sparse<D>,
    context: &Context,
) -> Result<Option<Cancelled<Sparse<D>>>> {
    let Some(first) = divide(domain, f, &gcd, context)? else {
        return Ok(None);
    };
    let Some(second) = divide(domain, g, &gcd, context)? else {
        return Ok(None);
    };
    Ok(Some(Cancelled { gcd, first, second }))
}
