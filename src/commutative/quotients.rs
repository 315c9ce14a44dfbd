//! The quotient and the saturation of a module by an ideal J, in a commutative algebra.
//!
//! Both are intersections over the generators of J: a vector is taken into M by J, or by a power of J, exactly
//! when it is by each generator, or by a power of each.

use itertools::Itertools;

use crate::algebra::{Gsi, Side};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner;
use crate::module::Submodule;
use crate::ring::Polynomial;

impl<R: Gsi> Submodule<R> {
    /// M : J. For an ideal J these are the vectors v with J·v in this module. For a module J of the same rank,
    /// which is not 1, it is the ideal of all a with a·J in this module.
    pub fn quotient_by(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.quotient_by_in(other, context))
    }

    pub(crate) fn quotient_by_in(&self, other: &Self, context: &Context) -> Result<Self> {
        let algebra = self.algebra();
        algebra.require_commutative("the quotient by an ideal")?;

        if other.rank() != 1 {
            let annihilator = |g: &Polynomial<R>| {
                self.quotient_in(&algebra.vector_of(other.rank(), g.clone()), context)
            };
            return self.intersection_over(other, 1, &annihilator, context);
        }

        let preimage = |g: &Polynomial<R>| {
            self.derive(context, |model| {
                let multiples = (0..self.rank()).map(|k| g.clone().at(k)).collect_vec();
                let [multiples, generators] = [&multiples[..], self.terms()]
                    .map(|vectors| model.all_to_model(vectors, context));
                let found = groebner::relations(
                    &model.algebra,
                    self.rank(),
                    &multiples?,
                    &generators?,
                    context,
                )?;
                self.sibling(model, self.rank(), found, context)
            })
        };
        self.intersection_over(other, self.rank(), &preimage, context)
    }

    /// M : J^∞, the vectors that some power of the ideal J multiplies into this module.
    pub fn saturate_by(&self, ideal: &Self) -> Result<Self> {
        Context::enter(|context| self.saturate_by_in(ideal, context))
    }

    pub(crate) fn saturate_by_in(&self, ideal: &Self, context: &Context) -> Result<Self> {
        self.algebra().require_commutative("saturation")?;
        ensure!(
            ideal.rank() == 1,
            Invalid,
            "a module is saturated by an ideal, not by a module of rank {}",
            ideal.rank()
        );

        let saturation =
            |g: &Polynomial<R>| self.saturate_in(&self.algebra().element(g.clone()), context);
        self.intersection_over(ideal, self.rank(), &saturation, context)
    }

    /// The intersection in A^rank of the modules that `part` makes from the generators of `other`.
    fn intersection_over(
        &self,
        other: &Self,
        rank: usize,
        part: &dyn Fn(&Polynomial<R>) -> Result<Self>,
        context: &Context,
    ) -> Result<Self> {
        let algebra = self.algebra();
        algebra.require_same(other.algebra())?;

        self.derive(context, |_| {
            context.mark_probabilistic_if(other.is_probabilistic());
            let mut parts = other.terms().iter().filter(|g| !g.is_zero()).map(part);
            let everything = || {
                Ok(Self::new(
                    algebra,
                    rank,
                    Side::Left,
                    (0..rank).map(|k| algebra.basis_vector(k)).collect(),
                ))
            };

            let first = parts.next().unwrap_or_else(everything)?;
            parts
                .try_fold(first, |so_far, next| so_far.intersect_in(&next?, context))?
                .reduced_in(context)
        })
    }
}
