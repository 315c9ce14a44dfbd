//! From any basis to the unique reduced one.
//!
//! Over a field this is the usual construction: drop each element whose leading monomial is a
//! multiple of another's, reduce the tails, and make the elements monic.
//!
//! Over other rings, each monomial X has a left ideal I(X), that of the leading coefficients of the
//! module's elements with leading monomial X. By Theorem 2.3.1 of the thesis, a set is a basis
//! exactly when its multiples reach every I(X). The reduced basis has an element for each chosen
//! generator of each I(X), unless a single X/x_i already reduces that generator, and its tails are
//! canonical remainders. All of this depends on the module alone, so the result is unique.

use std::collections::BTreeSet;

use super::division::{ALL, Depth, Divisor, Multiples, divide, expand, numbered, pseudo_remainder};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::Request;
use crate::monomial::Monomial;
use crate::ring::Polynomial;
use crate::sorting::Arrange;

/// The wanted part of the reduced basis, smallest leading monomial first.
pub fn basis<R: Gsi>(
    algebra: &Algebra<R>,
    mut basis: Vec<Polynomial<R>>,
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    basis.arrange_by(|f, g| {
        algebra
            .order()
            .cmp(f.leading_monomial(), g.leading_monomial())
    });

    if algebra.coefficients().is_field() {
        over_field(algebra, basis, request, context)
    } else {
        over_ring(algebra, &basis, request, context)
    }
}

fn over_field<R: Gsi>(
    algebra: &Algebra<R>,
    basis: Vec<Polynomial<R>>,
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let mut minimal: Vec<Polynomial<R>> = Vec::new();
    for mut f in basis {
        let lead = f.leading_monomial();
        if minimal.iter().any(|g| g.leading_monomial().divides(lead)) {
            continue;
        }
        if !request.leads_only && request.wants(lead) {
            let smaller = numbered(&minimal);
            f = pseudo_remainder(algebra, f, &|_| &smaller, 1, context)?;
        }
        minimal.push(f);
    }

    let field = algebra.coefficients();
    let mut monic = Vec::new();
    for f in request.select(minimal) {
        let inverse = field.inverse_in(f.leading_coefficient(), context)?;
        let inverse = inverse.expect("a field inverts what is not zero");
        monic.push(f.scaled(&inverse, field, context)?);
    }
    Ok(monic)
}

fn over_ring<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let ring = algebra.coefficients();
    let divisors = numbered(basis);

    let mut monomials = Vec::from_iter(corners(algebra, &divisors, context)?);
    monomials.retain(|monomial| request.wants(monomial));
    monomials.arrange_by(|a, b| algebra.order().cmp(a, b));

    let mut reduced = Vec::new();
    for monomial in monomials {
        let multiples = Multiples::new(algebra, &monomial, &divisors, ALL, context)?;
        for c in ring.ideal_basis_in(&multiples.coefficients, context)? {
            if is_reducible_from_below(ring, &c, &monomial, &multiples, context)? {
                continue;
            }

            let combination = multiples.reaching(ring, &c, context)?;
            let combination = combination.expect("an ideal contains its generators");
            let mut f = expand(algebra, &combination, &divisors, context)?;

            let tail = divide(
                algebra,
                f.split_off_tail(),
                &|_| &divisors,
                Depth::Canonical,
                context,
            )?;
            reduced.push(f.followed_by(tail.remainder));
        }
    }
    Ok(request.select(reduced))
}

/// Whether, for some variable x_i, the multiples that pass through `monomial`/x_i reduce `c`.
fn is_reducible_from_below<R: Gsi>(
    ring: &R,
    c: &R::Element,
    monomial: &Monomial,
    multiples: &Multiples<R>,
    context: &Context,
) -> Result<bool> {
    for (variable, _) in monomial.support() {
        let mut below = Vec::new();
        for (theta, coefficient) in multiples.multipliers.iter().zip(&multiples.coefficients) {
            if theta.exponents[variable] > 0 {
                below.push(coefficient.clone());
            }
        }
        if !below.is_empty() && ring.remainder_in(c, &below, context)? != *c {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The monomials X at which I(X) can grow: the leading monomials, and some of their lcms.
fn corners<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Divisor<R>],
    context: &Context,
) -> Result<BTreeSet<Monomial>> {
    let ring = algebra.coefficients();
    let mut found = BTreeSet::new();
    for g in basis {
        found.insert(g.leading_monomial().clone());
    }
    let mut waiting: Vec<Monomial> = found.iter().cloned().collect();

    while let Some(monomial) = waiting.pop() {
        let (dividing, others): (Vec<Divisor<R>>, Vec<Divisor<R>>) = basis
            .iter()
            .partition(|g| g.leading_monomial().divides(&monomial));

        for other in others {
            if other.leading_monomial().position != monomial.position {
                continue;
            }
            let lcm = monomial.lcm(other.leading_monomial());
            if found.contains(&lcm) {
                continue;
            }

            // If one of the two ideals contains the other, their sum is nothing new. Should a third
            // element make this lcm matter, it is reached from the side of the larger ideal.
            let old = Multiples::new(algebra, &lcm, &dividing, ALL, context)?.coefficients;
            let new = Multiples::new(algebra, &lcm, &[other], ALL, context)?.coefficients;
            if !contains(ring, &old, &new, context)? && !contains(ring, &new, &old, context)? {
                found.insert(lcm.clone());
                waiting.push(lcm);
            }
        }
    }
    Ok(found)
}

/// Whether the left ideal of `generators` contains all the `elements`.
fn contains<R: Gsi>(
    ring: &R,
    generators: &[R::Element],
    elements: &[R::Element],
    context: &Context,
) -> Result<bool> {
    for element in elements {
        if ring.cofactors_in(element, generators, context)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}
