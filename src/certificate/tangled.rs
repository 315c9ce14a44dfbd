//! A basis and its relations, where polynomial coefficients do not flatten.
//!
//! The checker cannot then predict the leading coefficient of a multiple x^θ·g. So at each lcm X of leading
//! monomials, the basis gets vectors whose leading coefficients are a Gröbner basis of all those at X. The
//! relations are of two kinds: those among the vectors at one X, which come from the commutative relations of
//! their leading coefficients, and those that carry a vector up to a larger X. `verify/criterion.rs` says why
//! these are enough.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::relations::{Relation, completed, relations};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::general::division::{ALL, Divisor, Multiples, expand, numbered};
use crate::monomial::Monomial;
use crate::ring::{Coefficients, Polynomial, Ring, Scalar, Term};

/// The vectors at each lcm of the leading monomials of a basis and of some further monomials.
pub fn basis(
    algebra: &Algebra,
    known: &[Polynomial],
    further: &[Monomial],
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let mut sites = BTreeSet::<Monomial>::new();
    for monomial in known
        .iter()
        .map(Polynomial::leading_monomial)
        .chain(further)
    {
        context.spend(100 * sites.len() as u64)?;
        let beside = sites
            .iter()
            .filter(|site| site.position == monomial.position);
        let lcms = beside.map(|site| site.lcm(monomial)).collect_vec();
        sites.extend(lcms);
        sites.insert(monomial.clone());
    }

    let (ring, divisors) = (algebra.coefficients(), numbered(known));
    let mut vectors = Vec::new();
    for site in &sites {
        let multiples = Multiples::new(algebra, site, &divisors, ALL, context)?;
        if multiples.coefficients.is_empty() {
            continue;
        }
        for c in ring.ideal_basis_in(&multiples.coefficients, context)? {
            let combination = multiples
                .reaching(ring, &c, context)?
                .expect("an ideal contains its generators");
            vectors.push(expand(algebra, &combination, &divisors, context)?);
        }
    }
    Ok(vectors)
}

/// The relations of such a basis. The vectors before number `first` need none among themselves.
pub fn all_relations(
    algebra: &Algebra,
    basis: &[Polynomial],
    first: usize,
    context: &Context,
) -> Result<Vec<Relation>> {
    let divisors = numbered(basis);
    let at = |site: &Monomial| {
        divisors
            .iter()
            .copied()
            .filter(|b| b.leading_monomial() == site)
            .collect_vec()
    };
    let sites: BTreeSet<&Monomial> = basis.iter().map(Polynomial::leading_monomial).collect();

    let mut starts = Vec::new();
    for &site in &sites {
        let here = at(site);
        starts.extend(among_coefficients(algebra, &here, first, context)?);

        let above = sites
            .iter()
            .filter(|&&other| other != site && site.divides(other))
            .collect_vec();
        context.spend(20 * (sites.len() + above.len().pow(2)) as u64)?;
        for &&next in above
            .iter()
            .filter(|&&a| !above.iter().any(|&b| b != a && b.divides(a)))
        {
            for &b in &here {
                starts.push(carried_up(algebra, b, next, &at(next), context)?);
            }
        }
    }
    starts
        .into_iter()
        .map(|start| completed(algebra, start, &divisors, context))
        .collect()
}

/// The combinations, with multipliers in the ring, in which the leading coefficients at one monomial cancel.
fn among_coefficients(
    algebra: &Algebra,
    here: &[Divisor<Coefficients>],
    first: usize,
    context: &Context,
) -> Result<Vec<Relation>> {
    let ring = algebra.coefficients();
    let polynomials = ring
        .capabilities()
        .flattening
        .expect("only polynomial coefficients are tangled");
    let commutative =
        Algebra::polynomial_ring(&polynomials.base, polynomials.names.clone(), context)?;

    let moduli = ring
        .as_quotient()
        .map_or(&[][..], |quotient| &quotient.basis);
    let coefficients = moduli
        .iter()
        .chain(here.iter().map(|b| b.polynomial.leading_coefficient()));
    let coefficients = coefficients.map(|c| c.sparse().clone()).collect_vec();
    let settled = moduli.len() + here.iter().filter(|b| b.number < first).count();

    let mut combinations = Vec::new();
    for relation in relations(&commutative, &coefficients, settled, context)? {
        let relation = commutative.collect(relation.into_terms(), context)?;

        let mut terms = Vec::new();
        for (place, b) in (moduli.len()..).zip(here) {
            let multiplier = Scalar::new(commutative.moved(&relation, place..place + 1, 0));
            let multiplier = match ring.as_quotient() {
                Some(quotient) => quotient.reduced(multiplier, context)?,
                None => multiplier,
            };
            terms.extend(algebra.constant(multiplier).at(b.number));
        }
        combinations.push(terms.into_iter().collect());
    }
    Ok(combinations)
}

/// The multiple of `b` that leads at `site`, less the combination of the vectors `there` with its leading term.
fn carried_up(
    algebra: &Algebra,
    b: Divisor<Coefficients>,
    site: &Monomial,
    there: &[Divisor<Coefficients>],
    context: &Context,
) -> Result<Relation> {
    let ring = algebra.coefficients();
    let multiple = Multiples::new(algebra, site, &[b], 1, context)?;

    let local = Multiples::new(algebra, site, there, ALL, context)?;
    let cancelling = local.reaching(ring, &ring.neg(&multiple.coefficients[0]), context)?;
    let start = Polynomial::from(Term::new(multiple.multipliers[0].clone(), ring.one()));
    Ok(start.followed_by(
        cancelling.expect("the vectors at a monomial reach all its leading coefficients"),
    ))
}
