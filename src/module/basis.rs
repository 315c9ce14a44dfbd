//! The reduced Gröbner basis of a module, which is computed once and then remembered.
//!
//! The basis is remembered together with its mark. One that rests on an unproved step is computed
//! again when a later caller asks for proof.

use std::sync::{Arc, Mutex, PoisonError};

use super::{Generators, Submodule};
use crate::algebra::{Gsi, LeftModel, Vector};
use crate::context::{Context, Outcome};
use crate::error::Result;
use crate::groebner::{self, Request};
use crate::ring::{Polynomial, Term};

impl<R: Gsi> Submodule<R> {
    /// The reduced Gröbner basis, smallest leading monomial first.
    pub fn basis(&self) -> Result<Vec<Vector<R>>> {
        Context::enter(|context| self.basis_in(context))
    }

    pub(crate) fn basis_in(&self, context: &Context) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(context, |_| {
            let basis = self.reduced_basis(context)?;
            Ok(basis.iter().map(|g| self.vector(g.clone())).collect())
        })
    }

    /// The same module, with its reduced basis for generators.
    pub fn reduced(&self) -> Result<Self> {
        Context::enter(|context| self.reduced_in(context))
    }

    pub(crate) fn reduced_in(&self, context: &Context) -> Result<Self> {
        self.derive(context, |_| {
            let generators = self.reduced_basis(context)?;
            Ok(Self {
                generators,
                ..self.clone()
            }
            .known_reduced())
        })
    }

    /// The leading monomials of the reduced basis. Over QQ this is much faster than the basis.
    pub fn leading_monomials(&self) -> Result<Vec<Vector<R>>> {
        Context::enter(|context| self.leading_monomials_in(context))
    }

    pub(crate) fn leading_monomials_in(&self, context: &Context) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(context, |model| {
            let leads = model.all_from_model(self.leading_terms(model, context)?, context)?;
            let monomials = leads
                .iter()
                .map(|g| self.algebra.monomial(g.leading_monomial().clone()));
            Ok(monomials.map(|monomial| self.vector(monomial)).collect())
        })
    }

    /// Records that the generators are the reduced basis.
    pub(crate) fn known_reduced(self) -> Self {
        let basis = Outcome {
            value: self.generators.clone(),
            probabilistic: false,
        };
        Self {
            basis: Arc::new(Mutex::new(Some(basis))),
            ..self
        }
    }

    /// The reduced basis, in the module's own algebra. The context receives its mark.
    pub(crate) fn reduced_basis(&self, context: &Context) -> Result<Generators<R>> {
        context.mark_probabilistic_if(self.probabilistic);
        if let Some(basis) = self.remembered_basis(context) {
            return Ok(basis);
        }

        let found = self.observed(context, |model| {
            let basis = self.basis_in_model(model, &Request::default(), context)?;
            Ok(Arc::new(model.all_from_model(basis, context)?))
        })?;

        *self.basis.lock().unwrap_or_else(PoisonError::into_inner) = Some(found.clone());
        Ok(found.value)
    }

    /// The leading terms of the reduced basis, in the model.
    pub(super) fn leading_terms(
        &self,
        model: &LeftModel<R>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let Some(basis) = self.remembered_basis(context) else {
            let request = Request {
                leads_only: true,
                ..Request::default()
            };
            return self.basis_in_model(model, &request, context);
        };

        let mut leads = Vec::with_capacity(basis.len());
        for g in basis.iter() {
            leads.push(leading_term_in_model(model, g, context)?.into());
        }
        Ok(leads)
    }

    /// Computes a basis from the generators, whether or not one is remembered.
    pub(super) fn basis_in_model(
        &self,
        model: &LeftModel<R>,
        request: &Request,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let generators = model.all_to_model(&self.generators, context)?;
        groebner::basis(&model.algebra, generators, request, context)
    }

    fn remembered_basis(&self, context: &Context) -> Option<Generators<R>> {
        let known = self
            .basis
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()?;
        if known.probabilistic && context.needs_proof() {
            return None;
        }

        context.mark_probabilistic_if(known.probabilistic);
        Some(known.value)
    }
}

/// The leading term that `g` has in the model. It comes from the leading term of `g` alone.
pub(super) fn leading_term_in_model<R: Gsi>(
    model: &LeftModel<R>,
    g: &Polynomial<R>,
    context: &Context,
) -> Result<Term<R>> {
    let image = model.to_model(&g.leading_term().clone().into(), context)?;
    Ok(image.leading_term().clone())
}
