//! Ideals and syzygies in a polynomial ring K\[t…\].
//!
//! The ring is a commutative algebra over K, so each question goes to that algebra, which answers
//! it with a Gröbner basis.

use std::sync::{Mutex, PoisonError};

use crate::algebra::{Algebra, Element, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::{Ring, Scalar};

/// How many polynomial rings keep their algebras. A computation needs one for each level of its
/// tower, and several computations may run at once.
const REMEMBERED_RINGS: usize = 16;

/// The algebras of the polynomial rings that were used last, the latest first.
///
/// An algebra remembers the bases of its ideals, so it must outlive one question. The ring cannot
/// own it, because rings are a layer below algebras.
static ALGEBRAS: Mutex<Vec<Algebra>> = Mutex::new(Vec::new());

/// The ring as the commutative algebra that it is.
fn as_algebra(ring: &PolynomialRing, context: &Context) -> Result<Algebra> {
    let remembered = || ALGEBRAS.lock().unwrap_or_else(PoisonError::into_inner);
    let is_same = |algebra: &Algebra| {
        *algebra.coefficients() == ring.base && algebra.variables() == ring.names
    };

    {
        let mut algebras = remembered();
        if let Some(place) = algebras.iter().position(is_same) {
            algebras[..=place].rotate_right(1);
            return Ok(algebras[0].clone());
        }
    }

    // The lock is not held here, because building an algebra may ask about the ring below.
    let algebra = Algebra::polynomial_ring(&ring.base, ring.names.clone(), context)?;
    let mut algebras = remembered();
    algebras.insert(0, algebra.clone());
    algebras.truncate(REMEMBERED_RINGS);
    Ok(algebra)
}

fn element(algebra: &Algebra, a: &Scalar) -> Element {
    algebra.element(a.sparse().clone())
}

fn elements(algebra: &Algebra, scalars: &[Scalar]) -> Vec<Element> {
    scalars.iter().map(|a| element(algebra, a)).collect()
}

fn scalars(elements: Vec<Element>) -> Vec<Scalar> {
    elements.into_iter().map(|f| Scalar::new(f.terms)).collect()
}

pub fn cofactors(
    ring: &PolynomialRing,
    a: &Scalar,
    generators: &[Scalar],
    context: &Context,
) -> Result<Option<Vec<Scalar>>> {
    let algebra = as_algebra(ring, context)?;
    let cofactors = algebra.cofactors_in(
        &element(&algebra, a),
        &elements(&algebra, generators),
        context,
    )?;
    Ok(cofactors.map(scalars))
}

pub fn syzygies(
    ring: &PolynomialRing,
    generators: &[Scalar],
    context: &Context,
) -> Result<Vec<Vec<Scalar>>> {
    if let [a, b] = generators
        && ring.base.is_field()
        && !a.is_zero()
        && !b.is_zero()
    {
        return Ok(vec![syzygy_of_two(ring, a, b, context)?]);
    }

    let algebra = as_algebra(ring, context)?;
    let syzygies = algebra.syzygies_in(&elements(&algebra, generators), context)?;
    Ok(syzygies.into_iter().map(scalars).collect())
}

/// The syzygy (b, −a)/gcd(a, b), with a monic gcd, as a textbook has it. It generates all the
/// syzygies of two polynomials over a field, because factorisation there is unique.
fn syzygy_of_two(
    ring: &PolynomialRing,
    a: &Scalar,
    b: &Scalar,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let cancelled = ring.cancel(a.sparse(), b.sparse(), context)?;
    let lead = cancelled.gcd.leading_coefficient();

    let of_a = cancelled.second.scaled(lead, &ring.base, context)?;
    let of_b = cancelled
        .first
        .scaled(lead, &ring.base, context)?
        .negated(&ring.base);
    Ok(vec![Scalar::new(of_a), Scalar::new(of_b)])
}

pub fn remainder(
    ring: &PolynomialRing,
    a: &Scalar,
    generators: &[Scalar],
    context: &Context,
) -> Result<Scalar> {
    let algebra = as_algebra(ring, context)?;
    let remainder = algebra.remainder_in(
        &element(&algebra, a),
        &elements(&algebra, generators),
        context,
    )?;
    Ok(Scalar::new(remainder.terms))
}

pub fn ideal_basis(
    ring: &PolynomialRing,
    generators: &[Scalar],
    context: &Context,
) -> Result<Vec<Scalar>> {
    let algebra = as_algebra(ring, context)?;
    Ok(scalars(algebra.ideal_basis_in(
        &elements(&algebra, generators),
        context,
    )?))
}
