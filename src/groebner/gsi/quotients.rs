//! Ideals and syzygies in K\[t…\]/(f…) and K\[t, 1/t\].
//!
//! An ideal of a quotient ring is an ideal of its cover that contains the moduli. So each question
//! goes to the cover, with the moduli as further generators, and their cofactors are dropped.

use crate::algebra::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::ring::Scalar;
use crate::ring::quotient::QuotientRing;

fn with_moduli(ring: &QuotientRing, generators: &[Scalar]) -> Vec<Scalar> {
    [generators, &ring.basis].concat()
}

/// The classes of the first `count` entries.
fn first_classes(
    ring: &QuotientRing,
    entries: Vec<Scalar>,
    count: usize,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let first = entries.into_iter().take(count);
    first.map(|a| ring.reduced(a, context)).collect()
}

pub fn cofactors(
    ring: &QuotientRing,
    a: &Scalar,
    generators: &[Scalar],
    context: &Context,
) -> Result<Option<Vec<Scalar>>> {
    let found = ring
        .cover
        .cofactors_in(a, &with_moduli(ring, generators), context)?;
    found
        .map(|all| first_classes(ring, all, generators.len(), context))
        .transpose()
}

pub fn syzygies(
    ring: &QuotientRing,
    generators: &[Scalar],
    context: &Context,
) -> Result<Vec<Vec<Scalar>>> {
    let mut syzygies = Vec::new();
    for whole in ring
        .cover
        .syzygies_in(&with_moduli(ring, generators), context)?
    {
        let syzygy = first_classes(ring, whole, generators.len(), context)?;
        if !syzygy.iter().all(Scalar::is_zero) && !syzygies.contains(&syzygy) {
            syzygies.push(syzygy);
        }
    }
    Ok(syzygies)
}

pub fn remainder(
    ring: &QuotientRing,
    a: &Scalar,
    generators: &[Scalar],
    context: &Context,
) -> Result<Scalar> {
    ring.cover
        .remainder_in(a, &with_moduli(ring, generators), context)
}

/// The reduced basis of the preimage, less the elements that lead as a modulus does.
pub fn ideal_basis(
    ring: &QuotientRing,
    generators: &[Scalar],
    context: &Context,
) -> Result<Vec<Scalar>> {
    let mut basis = ring
        .cover
        .ideal_basis_in(&with_moduli(ring, generators), context)?;
    basis.retain(|f| !ring.reduces(f.sparse().leading_monomial()));
    Ok(basis)
}
