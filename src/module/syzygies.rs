//! Syzygies, presentations, quotients and intersections.
//!
//! The first three ask one question: for which h does Σ h_i·f_i lie in a given module? For syzygies
//! that module is zero, and for a quotient there is a single f. [`groebner::relations`] answers it.

use std::slice;

use super::{Submodule, accept_argument};
use crate::algebra::{Gsi, ToVector, Vector};
use crate::context::Context;
use crate::error::{Result, error};
use crate::groebner;
use crate::ring::Polynomial;

impl<R: Gsi> Submodule<R> {
    /// All h with Σ h_i·generator_i = 0: a presentation of this module. The generators of the
    /// result are its reduced basis.
    pub fn syzygies(&self) -> Result<Self> {
        Context::enter(|context| self.syzygies_in(context))
    }

    pub(crate) fn syzygies_in(&self, context: &Context) -> Result<Self> {
        if context.shows_steps() {
            return self.syzygies_step_by_step(context);
        }
        self.relations(&self.generators, &[], context)
    }

    /// The relations among this module's generators in the quotient by its submodule `inner`.
    pub fn presentation(&self, inner: &Self) -> Result<Self> {
        Context::enter(|context| self.presentation_in(inner, context))
    }

    pub(crate) fn presentation_in(&self, inner: &Self, context: &Context) -> Result<Self> {
        let (this, inner) = self.in_one_free_module(inner, context)?;
        this.derive(context, |_| {
            if let Some(k) = this.first_outside(&inner.generators, context)? {
                return Err(error!(
                    Undefined,
                    "the second module is not contained in the first: {} lies outside",
                    this.quoted(&inner.generators[k])
                ));
            }
            this.relations(&this.generators, &inner.generators, context)
        })
    }

    /// The ideal of all a for which a·`vector` lies in this module. It is the annihilator of the
    /// vector's class in A^rank/M.
    pub fn quotient(&self, vector: impl ToVector<R>) -> Result<Self> {
        let vector = vector.to_vector(&self.algebra)?;
        Context::enter(|context| self.quotient_in(&vector, context))
    }

    pub(crate) fn quotient_in(&self, vector: &Vector<R>, context: &Context) -> Result<Self> {
        self.derive(context, |_| {
            accept_argument(&self.algebra, self.rank, vector, context)?;
            self.relations(slice::from_ref(&vector.terms), &self.generators, context)
        })
    }

    /// The module of the vectors that lie in both, with its reduced basis for generators.
    pub fn intersect(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.intersect_in(other, context))
    }

    pub(crate) fn intersect_in(&self, other: &Self, context: &Context) -> Result<Self> {
        let (this, other) = self.in_one_free_module(other, context)?;
        this.derive(context, |model| {
            let first = model.all_to_model(&this.generators, context)?;
            let second = model.all_to_model(&other.generators, context)?;
            let basis =
                groebner::intersection(&model.algebra, this.rank, &first, &second, context)?;

            let mut intersection = this
                .sibling(model, this.rank, basis, context)?
                .known_reduced();
            // The intersection of two two-sided modules is two-sided.
            if this.side == other.side {
                intersection.side = this.side;
            }
            Ok(intersection)
        })
    }

    /// All h with Σ h_i·tracked_i in the module of `untracked`.
    fn relations(
        &self,
        tracked: &[Polynomial<R>],
        untracked: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Self> {
        self.derive(context, |model| {
            let tracked = model.all_to_model(tracked, context)?;
            let untracked = model.all_to_model(untracked, context)?;
            let basis =
                groebner::relations(&model.algebra, self.rank, &tracked, &untracked, context)?;
            Ok(self
                .sibling(model, tracked.len(), basis, context)?
                .known_reduced())
        })
    }
}
