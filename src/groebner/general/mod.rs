//! The algorithms that work over every left Gröbner-soluble (GSI) coefficient ring.
//!
//! They ask of the ring only what [`Gsi`] provides, and they are the reference against which the
//! fast algorithms are tested. "The thesis" is H. Jiménez Tafur, *Bases de Gröbner para módulos
//! sobre extensiones σ-PBW* (2010).
//!
//! | File | What it is for |
//! |---|---|
//! | `division` | The division algorithm |
//! | `leading_syzygies` | The combinations of leading terms that cancel |
//! | `buchberger` | Buchberger's algorithm, and why it is right |
//! | `partial_basis` | The elements found so far, and which of them may reduce a monomial |
//! | `pairs` | The queue of waiting work, and the criteria that shorten it |
//! | `reducer` | The reduction of one vector by those elements |
//! | `strong` | The extra step over a principal ideal ring |
//! | `reduced` | From any basis to the reduced one |
//! | `history` | The record of how each element was made |
//! | `targets` | The vectors whose cofactors are wanted |
//! | `lift` | Cofactors, and how they are kept short |
//! | `derivation` | Chains of steps from the generators, for certificates |
//! | `steps` | The lines that show a computation as a textbook would |
//! | `notation` | How elements and vectors are written in those lines |

mod buchberger;
mod derivation;
pub mod division;
mod history;
pub mod leading_syzygies;
mod lift;
pub mod notation;
mod pairs;
mod partial_basis;
mod reduced;
mod reducer;
pub mod steps;
mod strong;
mod targets;

pub use derivation::Derivation;
pub use lift::lift;

use super::Request;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::Polynomial;
use division::{Depth, divide, numbered};

/// The reduced basis of the module that `generators` generate, smallest leading monomial first. No
/// generator may be zero.
pub fn basis<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let completion = buchberger::complete(algebra, generators, request, None, context)?;

    // The steps of a textbook end with the first basis, so its reduction is not shown.
    context.auxiliary(|| reduced::basis(algebra, completion.basis.into_active(), request, context))
}

/// The unique normal forms of `vectors` with respect to a basis.
pub fn normal_forms<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    vectors: &[Polynomial<R>],
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let divisors = numbered(basis);

    let mut forms = Vec::with_capacity(vectors.len());
    for f in vectors {
        let divided = divide(
            algebra,
            f.clone(),
            &|_| &divisors,
            Depth::Canonical,
            context,
        )?;
        forms.push(divided.remainder);
    }
    Ok(forms)
}
