//! Bases and cofactors over QQ, number fields and QQ(q…), as jobs for the
//! [modular driver](crate::modular). `basis` also holds the proof of a basis.

mod basis;
mod cofactors;

pub use basis::basis;
pub use cofactors::lift;

use super::Request;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Source;
use crate::number::random::Seed;
use crate::ring::Polynomial;

/// The seed of every random choice in the computation of this basis.
pub fn seed(
    algebra: &Algebra,
    generators: &[Polynomial],
    request: &Request,
    context: &Context,
) -> Result<Seed> {
    Ok(algebra
        .fingerprint(context)?
        .with(&(generators, (request.two_sided, &request.shifts))))
}

/// Primes and points at which the relations and the input keep every one of their terms.
pub fn source<'a>(
    algebra: &'a Algebra,
    input: impl Iterator<Item = &'a Polynomial>,
    seed: Seed,
) -> Source<'a> {
    let mut coefficients = Vec::new();
    for f in input {
        coefficients.extend(f.coefficients());
    }
    for rule in algebra.kernel().rules() {
        coefficients.push(&rule.constant);
        coefficients.extend(rule.tail.coefficients());
    }
    Source::new(algebra.coefficients(), seed, coefficients)
}
