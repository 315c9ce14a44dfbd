//! A quick proof that a generic fibre is a field, with no linear algebra over rational functions.
//!
//! Where no leading coefficient of the block basis vanishes, the quotient is free over K\[u\]. Suppose that its fibre at such a point
//! is a product of fields. Then the generic fibre is one too, and the degree of each of its factors is a sum of degrees of those
//! fields. So if no proper part of the degree is such a sum at every point, the generic fibre is a field. Over QQ one point is mostly
//! enough, by Hilbert's irreducibility theorem, and over a finite field a few are, by Chebotarev's.

use itertools::Itertools;

use super::ideals::basis;
use super::points::{dimension, points, random_scalar};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::random::Seed;
use crate::ring::factor::{FiniteField, subset_sums};
use crate::ring::{Coefficients, Polynomial, Ring, Scalar, Term};

const POINTS_OVER_RATIONALS: u32 = 3;
const POINTS_OVER_FINITE_FIELD: u32 = 10;

/// A field with fewer elements than 2 to this power has too few points, so they are taken in an extension. Its degree is a prime
/// that seldom splits a field of small degree.
const FEWEST_BITS: u64 = 5;
const EXTENSION_DEGREE: usize = 7;

/// True is a proof, and false says nothing. The first k variables of the minimal block basis are the x's, and the others are the u's.
pub fn is_field(
    ground: &Coefficients,
    block_basis: &[Polynomial],
    k: usize,
    context: &Context,
) -> Result<bool> {
    let lead = |g: &Polynomial| Monomial::new(&g.leading_monomial().exponents[..k], 0);
    let leads = block_basis
        .iter()
        .map(|g| Term::new(lead(g), ground.one()).into())
        .collect_vec();
    let degree = dimension(k, &leads, context)?;
    if degree == 1 {
        return Ok(true);
    }

    let mut random = Seed::of(block_basis).random();
    let (field, count) = match FiniteField::new(ground) {
        Some(finite) if finite.order.bits() <= FEWEST_BITS => (
            finite.extension(EXTENSION_DEGREE, &mut random, context)?,
            POINTS_OVER_FINITE_FIELD,
        ),
        Some(_) => (ground.clone(), POINTS_OVER_FINITE_FIELD),
        None => (ground.clone(), POINTS_OVER_RATIONALS),
    };
    let algebra =
        Algebra::polynomial_ring(&field, (1..=k).map(|i| format!("x{i}")).collect(), context)?;

    let mut is_possible = vec![true; degree + 1];
    for attempt in 1..=count {
        let parameters = k..block_basis[0].leading_monomial().exponents.len();
        let point: Vec<Scalar> = parameters
            .map(|_| random_scalar(&field, 4 * attempt, &mut random, context))
            .try_collect()?;
        let images: Vec<Polynomial> = block_basis
            .iter()
            .map(|g| image(g, ground, &point, &algebra, context))
            .try_collect()?;
        if images
            .iter()
            .zip(block_basis)
            .any(|(image, g)| image.monomials().next() != Some(&lead(g)))
        {
            continue;
        }

        let found = points(&algebra, basis(&algebra, images, context)?, context)?;
        let degrees: Vec<usize> = found
            .iter()
            .map(|point| dimension(k, &point.ideal, context))
            .try_collect()?;
        if degrees.iter().sum::<usize>() < degree {
            // A fibre with nilpotents most likely comes from a generic one that has them.
            return Ok(false);
        }

        is_possible
            .iter_mut()
            .zip(subset_sums(&degrees))
            .for_each(|(is_possible, occurs)| *is_possible &= occurs);
        if !is_possible[1..degree].contains(&true) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `g` with the u's at a point, as a polynomial in the x's.
fn image(
    g: &Polynomial,
    ground: &Coefficients,
    point: &[Scalar],
    algebra: &Algebra,
    context: &Context,
) -> Result<Polynomial> {
    let (field, k) = (algebra.coefficients(), algebra.variable_count());

    let mut terms = Vec::with_capacity(g.len());
    for Term {
        monomial,
        coefficient,
    } in g
    {
        let mut value = if field == ground {
            coefficient.clone()
        } else {
            field.embed(coefficient.clone())
        };
        for (u, &exponent) in point.iter().zip(&monomial.exponents[k..]) {
            value = field.mul_in(&value, &field.pow_in(u, exponent, context)?, context)?;
        }
        terms.push(Term::new(Monomial::new(&monomial.exponents[..k], 0), value));
    }
    algebra.collect(terms, context)
}
