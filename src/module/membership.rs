//! Normal forms, and what they decide: membership, inclusion and equality. Also cofactors.
//!
//! A vector lies in a module exactly when its normal form modulo a Gröbner basis is zero.

use std::slice;

use super::{Submodule, accept_argument, to_vectors};
use crate::algebra::{Gsi, ToVector, Vector};
use crate::context::Context;
use crate::error::{Result, error};
use crate::groebner::{self, Lifted};
use crate::ring::Polynomial;

impl<R: Gsi> Submodule<R> {
    /// The unique normal form of a vector modulo this module.
    pub fn normal_form(&self, vector: impl ToVector<R>) -> Result<Vector<R>> {
        let vector = vector.to_vector(&self.algebra)?;
        Context::enter(|context| self.normal_form_in(&vector, context))
    }

    pub(crate) fn normal_form_in(
        &self,
        vector: &Vector<R>,
        context: &Context,
    ) -> Result<Vector<R>> {
        let found = self.observed(context, |_| {
            accept_argument(&self.algebra, self.rank, vector, context)?;
            let mut forms = self.normal_forms(slice::from_ref(&vector.terms), context)?;
            Ok(self.vector(forms.swap_remove(0)))
        })?;
        Ok(found.value.marked_if(found.probabilistic))
    }

    pub(crate) fn normal_forms(
        &self,
        vectors: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        self.compute(context, |model| {
            let basis = model.all_to_model(&self.reduced_basis(context)?, context)?;
            let vectors = model.all_to_model(vectors, context)?;
            let forms = groebner::normal_forms(&model.algebra, &basis, &vectors, context)?;
            model.all_from_model(forms, context)
        })
    }

    /// The number of the first vector that does not lie in the module.
    pub(super) fn first_outside(
        &self,
        vectors: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Option<usize>> {
        let forms = self.normal_forms(vectors, context)?;
        Ok(forms.iter().position(|form| !form.is_zero()))
    }

    /// Whether a vector lies in the module.
    pub fn contains(&self, vector: impl ToVector<R>) -> Result<bool> {
        let vector = vector.to_vector(&self.algebra)?;
        Context::enter(|context| self.contains_in(&vector, context))
    }

    pub(crate) fn contains_in(&self, vector: &Vector<R>, context: &Context) -> Result<bool> {
        Ok(self.normal_form_in(vector, context)?.terms.is_zero())
    }

    /// Whether `other` is a submodule of this one.
    pub fn includes(&self, other: &Self) -> Result<bool> {
        Context::enter(|context| self.includes_in(other, context))
    }

    pub(crate) fn includes_in(&self, other: &Self, context: &Context) -> Result<bool> {
        let (this, other) = self.in_one_free_module(other, context)?;
        Ok(this.first_outside(&other.generators, context)?.is_none())
    }

    /// Whether the two are the same submodule, whatever their generators.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Context::enter(|context| self.equals_in(other, context))
    }

    pub(crate) fn equals_in(&self, other: &Self, context: &Context) -> Result<bool> {
        Ok(self.distinguishing_vector(other, context)?.is_none())
    }

    /// A vector that lies in just one of two modules, unless they are equal.
    pub(crate) fn distinguishing_vector(
        &self,
        other: &Self,
        context: &Context,
    ) -> Result<Option<Polynomial<R>>> {
        let (this, other) = self.in_one_free_module(other, context)?;
        for (outer, inner) in [(&this, &other), (&other, &this)] {
            if let Some(k) = outer.first_outside(&inner.generators, context)? {
                return Ok(Some(inner.generators[k].clone()));
            }
        }
        Ok(None)
    }

    /// For each vector, cofactors h with vector = Σ h_i·generator_i. They are one choice among
    /// those that differ by syzygies. A non-member is an error.
    pub fn lift(&self, vectors: impl IntoIterator<Item: ToVector<R>>) -> Result<Vec<Vector<R>>> {
        let vectors = to_vectors(&self.algebra, vectors)?;
        Context::enter(|context| self.lift_in(&vectors, context))
    }

    pub(crate) fn lift_in(
        &self,
        vectors: &[Vector<R>],
        context: &Context,
    ) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(context, |model| {
            let mut targets = Vec::with_capacity(vectors.len());
            for vector in vectors {
                accept_argument(&self.algebra, self.rank, vector, context)?;
                targets.push(model.to_model(&vector.terms, context)?);
            }
            let generators = model.all_to_model(&self.generators, context)?;

            match groebner::lift(&model.algebra, &generators, &targets, context)? {
                Lifted::Cofactors(cofactors) => {
                    let cofactors = model.all_from_model(cofactors, context)?;
                    Ok(cofactors
                        .into_iter()
                        .map(|h| self.algebra.vector_of(generators.len(), h))
                        .collect())
                }
                Lifted::Outside(k) => Err(error!(
                    Undefined,
                    "{} is not contained in the module, so it has no cofactors",
                    self.quoted(&vectors[k].terms)
                )),
            }
        })
    }
}
