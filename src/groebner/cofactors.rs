//! Cofactors: for members f of a module, vectors h with f = Σ h_i·generator_i.
//!
//! Each algorithm builds a basis only until the members reduce to zero, and records how it made every
//! element. The cofactors are then read backwards from that record. They are one valid choice among
//! those that differ by syzygies.

use hashbrown::HashMap;
use itertools::Itertools;

use super::basis::require_noetherian;
use super::f4::{Derivation, Elimination, Membership};
use super::strategy::{Algorithm, Strategy, Task, built_in};
use super::{Lifted, fglm, general, images, quotient};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{AnyPrime, Attempt, Export, Extension, OnePrime, if_lucky};
use crate::monomial::TermOrder;
use crate::ring::{Coefficients, Polynomial, Term};

/// Writes each target in the generators.
pub fn lift<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    targets: &[Polynomial<R>],
    context: &Context,
) -> Result<Lifted<R>> {
    if algebra.is_quotient() {
        return quotient::lift(algebra, generators, targets, context);
    }
    require_noetherian(algebra)?;

    // A target that is zero, or is one of the generators, needs no work.
    let places = generators.iter().positions(|g| !g.is_zero()).collect_vec();
    let first_place: HashMap<_, _> = places.iter().rev().map(|&k| (&generators[k], k)).collect();
    let (mut cofactors, mut open) = (vec![Polynomial::zero(); targets.len()], Vec::new());
    for (k, target) in targets
        .iter()
        .enumerate()
        .filter(|(_, target)| !target.is_zero())
    {
        match first_place.get(target) {
            Some(&place) => cofactors[k] = algebra.basis_vector(place),
            None => open.push(k),
        }
    }
    if open.is_empty() {
        return Ok(Lifted::Cofactors(cofactors));
    }

    // Cofactors do not depend on the order, so where a basis would come from degrevlex, they do too.
    let generators = places.iter().map(|&k| generators[k].clone()).collect_vec();
    let working = if fglm::may_help(algebra, &generators, context)? {
        algebra.with_order(TermOrder::degrevlex(algebra.variable_count()))
    } else {
        algebra.clone()
    };
    let open_targets = open
        .iter()
        .map(|&k| working.adopt(targets[k].clone()))
        .collect_vec();

    let found = match by_strategy(
        &working,
        &working.adopt_all(&generators),
        &open_targets,
        context,
    )? {
        Lifted::Cofactors(found) => found,
        Lifted::Outside(k) => return Ok(Lifted::Outside(open[k])),
    };
    for (k, vector) in open.into_iter().zip(found) {
        cofactors[k] = algebra.adopt(vector.into_iter().map(|term| {
            let place = places[term.position()];
            term.at(place)
        }));
    }
    Ok(Lifted::Cofactors(cofactors))
}

fn by_strategy<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    targets: &[Polynomial<R>],
    context: &Context,
) -> Result<Lifted<R>> {
    let attempt = &mut |algorithm| {
        if algorithm == Algorithm::General {
            return general::lift(algebra, generators, targets, context).map(Some);
        }

        let ring = built_in::<R>();
        let found = fast_lift(
            algorithm,
            (ring.algebra)(algebra),
            (ring.polynomials)(generators),
            (ring.polynomials)(targets),
            context,
        )?;
        Ok(found.map(|lifted| match lifted {
            Lifted::Cofactors(cofactors) => Lifted::Cofactors(ring.polynomials_back(cofactors)),
            Lifted::Outside(k) => Lifted::Outside(k),
        }))
    };
    Strategy::choose(Task::Cofactors, algebra, context).run(attempt, context)
}

fn fast_lift(
    algorithm: Algorithm,
    algebra: &Algebra,
    generators: &[Polynomial],
    targets: &[Polynomial],
    context: &Context,
) -> Result<Option<Lifted<Coefficients>>> {
    match algorithm {
        Algorithm::PrimeField(p) => if_lucky(match OnePrime::field(p) {
            Some(field) => over_prime_field(&field, algebra, generators, targets, context),
            None => over_prime_field(&AnyPrime(p), algebra, generators, targets, context),
        }),
        Algorithm::FiniteField(p) => {
            let field = Extension::field(algebra.coefficients(), p, context)?;
            if_lucky(over_prime_field(
                &field, algebra, generators, targets, context,
            ))
        }
        Algorithm::Images => images::lift(algebra, generators, targets, context),
        _ => Ok(None),
    }
}

fn over_prime_field<F: Elimination<Value: Default + PartialEq> + Export>(
    field: &F,
    algebra: &Algebra,
    generators: &[Polynomial],
    targets: &[Polynomial],
    context: &Context,
) -> Attempt<Lifted<Coefficients>> {
    let derivation = match Derivation::learn(field, algebra, generators, targets, context)? {
        Membership::Inside(derivation) => derivation,
        Membership::Outside(k) => return Ok(Lifted::Outside(k)),
    };

    let mut vectors = Vec::new();
    for cofactors in derivation.cofactors(field, context)? {
        let terms = cofactors
            .monomials
            .into_iter()
            .zip(field.export(&cofactors.values));
        vectors.push(algebra.adopt(terms.map(|(monomial, c)| Term::new(monomial, c))));
    }
    Ok(Lifted::Cofactors(vectors))
}
