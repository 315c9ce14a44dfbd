//! Irreducibility over an algebraic extension K, by descent to the field F below the extensions.
//!
//! The ring A = K\[a\]/(f) has finite dimension over F. If an element of A has a reducible minimal
//! polynomial over F, then A has zero divisors, and f is reducible. If the minimal polynomial is
//! irreducible and its degree is the dimension of A, then the element generates A, and A is a
//! field. Any other element decides nothing, and the next is tried.

use super::{ATTEMPTS, undecided};
use crate::context::Context;
use crate::error::Result;
use crate::ring::linear::Span;
use crate::ring::univariate::Dense;
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// Decides for a monic `f` over a field that is an algebraic extension.
pub fn is_irreducible(field: &Coefficients, f: &[Scalar], context: &Context) -> Result<bool> {
    // This may not be a field, but nothing below takes an inverse in it.
    let ring = Coefficients::new(Kind::Extension {
        base: field.clone(),
        name: String::new(),
        modulus: f.to_vec(),
    });

    let (ground, dimension) = (ring.below_extensions(), ring.extension_degree());

    for attempt in 1..=ATTEMPTS {
        let element = weighted_sum_of_generators(&ring, attempt, context)?;
        let minimal = minimal_polynomial(&ring, ground, &element, context)?;

        if !super::is_irreducible(ground, &minimal, context)? {
            return Ok(false);
        }
        if minimal.len() - 1 == dimension {
            return Ok(true);
        }
    }
    Err(undecided())
}

/// g_n + weight·g_(n−1) + weight²·g_(n−2) + …, for the generators g_i of the ring.
fn weighted_sum_of_generators(
    ring: &Coefficients,
    weight: i64,
    context: &Context,
) -> Result<Scalar> {
    let weight = ring.whole(&weight.into());

    let mut sum = ring.zero();
    for (_, generator) in ring.generators() {
        sum = ring.add_in(&ring.mul_in(&weight, &sum, context)?, &generator, context)?;
    }
    Ok(sum)
}

/// The first linear relation over `ground` among the powers of `element`.
fn minimal_polynomial(
    ring: &Coefficients,
    ground: &Coefficients,
    element: &Scalar,
    context: &Context,
) -> Result<Dense> {
    let mut span = Span::new(ground, true);
    let mut power = ring.one();
    loop {
        let non_zero = ring
            .coordinates(&power)
            .into_iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero());
        if let Some(relation) = span.insert(non_zero.collect(), context)? {
            return Ok(relation);
        }
        power = ring.mul_in(&power, element, context)?;
    }
}
