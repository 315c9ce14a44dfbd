//! Generating sets from which nothing can be left out.
//!
//! The vectors are taken in ascending degree, and one is kept only if those kept before it do not
//! generate it. For a graded module over a field that gives a minimal generating set, by Nakayama's
//! lemma. A whole degree is then decided at once, by the linear independence of normal forms.
//!
//! Without a grading a later vector can make an earlier one needless, so each is tried again at the
//! end. What is left has no needless member, but another generating set may be smaller.

use std::slice;

use super::degrees::ModuleGrading;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Request};
use crate::ring::Polynomial;
use crate::ring::linear::{Span, coordinates};
use crate::sorting::Arrange;

/// Some of the vectors, which generate the same module. A `grading` may be given only over a field,
/// and the vectors must be homogeneous in it.
pub fn few_generators<R: Gsi>(
    algebra: &Algebra<R>,
    mut vectors: Vec<Polynomial<R>>,
    grading: Option<&ModuleGrading>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    vectors.retain(|vector| !vector.is_zero());
    match grading {
        Some(grading) => minimal_generators(algebra, vectors, grading, context),
        None => without_needless(
            algebra,
            greedy_generators(algebra, vectors, context)?,
            context,
        ),
    }
}

fn minimal_generators<R: Gsi>(
    algebra: &Algebra<R>,
    mut vectors: Vec<Polynomial<R>>,
    grading: &ModuleGrading,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    vectors.arrange_by_key(|vector| grading.degree_of(vector));
    let request = Request {
        shifts: grading.shifts.clone(),
        ..Request::default()
    };

    let mut kept = Vec::new();
    // This is a basis of the first `covered` vectors that are kept.
    let (mut basis, mut covered) = (Vec::new(), 0);

    for of_one_degree in vectors.chunk_by(|a, b| grading.degree_of(a) == grading.degree_of(b)) {
        if covered < kept.len() {
            basis.extend_from_slice(&kept[covered..]);
            basis = groebner::basis(algebra, basis, &request, context)?;
            covered = kept.len();
        }

        let forms = groebner::normal_forms(algebra, &basis, of_one_degree, context)?;
        let mut span = Span::new(algebra.coefficients(), false);
        for (vector, form) in of_one_degree.iter().zip(forms) {
            if span.insert(coordinates(form), context)?.is_none() {
                kept.push(vector.clone());
            }
        }
    }
    Ok(kept)
}

fn greedy_generators<R: Gsi>(
    algebra: &Algebra<R>,
    mut waiting: Vec<Polynomial<R>>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let weights = algebra.order().grading();
    waiting.arrange_by_key(|vector| vector.monomials().map(|m| m.weight(&weights)).max());
    waiting.reverse();

    let (mut kept, mut basis) = (Vec::new(), Vec::new());
    while let Some(vector) = waiting.pop() {
        kept.push(vector.clone());
        if waiting.is_empty() {
            break;
        }

        basis.push(vector);
        basis = groebner::basis(algebra, basis, &Request::default(), context)?;
        let mut forms = groebner::normal_forms(algebra, &basis, &waiting, context)?.into_iter();
        waiting.retain(|_| forms.next().is_some_and(|form| !form.is_zero()));
    }
    Ok(kept)
}

/// Drops each vector that the others generate. The last one is known to be needed.
fn without_needless<R: Gsi>(
    algebra: &Algebra<R>,
    mut vectors: Vec<Polynomial<R>>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    for k in (0..vectors.len().saturating_sub(1)).rev() {
        let vector = vectors.remove(k);
        let basis = groebner::basis(algebra, vectors.clone(), &Request::default(), context)?;

        let forms = groebner::normal_forms(algebra, &basis, slice::from_ref(&vector), context)?;
        if !forms[0].is_zero() {
            vectors.insert(k, vector);
        }
    }
    Ok(vectors)
}

/// Generators of the same module, and a grading in which they are homogeneous, if the coefficients
/// are a field and the module is graded. They are the given ones if those will do.
pub fn graded_if_possible<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: Vec<Polynomial<R>>,
    context: &Context,
) -> Result<(Vec<Polynomial<R>>, Option<ModuleGrading>)> {
    if !algebra.coefficients().is_field()
        || ModuleGrading::find(algebra, rank, &[], context)?.is_none()
    {
        return Ok((generators, None));
    }
    if let Some(grading) = ModuleGrading::find(algebra, rank, &generators, context)? {
        return Ok((generators, Some(grading)));
    }

    let basis = groebner::basis(algebra, generators.clone(), &Request::default(), context)?;
    Ok(match ModuleGrading::find(algebra, rank, &basis, context)? {
        Some(grading) => (basis, Some(grading)),
        None => (generators, None),
    })
}
