//! The saturation M : f^∞ in a commutative algebra A, and membership in a radical.
//!
//! A new variable w stands for 1/f. The saturation is the part of M + (w·f − 1)·A\[w\]^rank that is
//! free of w. The order puts w first and otherwise agrees with A's, so the elements of the reduced
//! basis that are free of w are the reduced basis of the saturation.
//!
//! Source: D. Cox, J. Little and D. O'Shea, *Ideals, Varieties, and Algorithms*, chapter 4. The
//! device is known as Rabinowitsch's trick.

use itertools::Itertools;

use crate::algebra::{
    Algebra, Element, Gsi, LeftModel, ToVector, with_leading_variables, without_leading_variables,
};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::{self, Request};
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::Ring;
use crate::syntax::fresh_name;

impl<R: Gsi> Submodule<R> {
    /// M : f^∞, the vectors that some power of `f` multiplies into the module. For an ideal, this
    /// removes the components of its zero set on which `f` vanishes.
    pub fn saturate(&self, f: impl ToVector<R>) -> Result<Self> {
        self.algebra().require_commutative("saturation")?;
        let f = self.algebra().read_element(f)?;
        Context::enter(|context| self.saturate_in(&f, context))
    }

    pub(crate) fn saturate_in(&self, f: &Element<R>, context: &Context) -> Result<Self> {
        self.algebra().require_commutative("saturation")?;
        self.algebra().require_same(f.algebra())?;

        self.derive(context, |model| {
            context.mark_probabilistic_if(f.probabilistic);
            let larger = self.algebra_with_w(model, context)?;

            context.show_step(|| {
                let w = &larger.variables()[0];
                Ok(format!("A new variable {w} stands for an inverse. The elements that are free of it are the saturation."))
            })?;

            let f = with_leading_variables(model.to_model(&f.terms, context)?, 1);
            let w_times_f = larger.product(&larger.variable(0), &f, context)?;
            let relation =
                larger.sum(w_times_f, larger.negated(&larger.basis_vector(0)), context)?;

            let mut generators = Vec::new();
            for g in self.terms() {
                generators.push(with_leading_variables(model.to_model(g, context)?, 1));
            }
            for position in 0..self.rank() {
                generators.push(larger.product(
                    &relation,
                    &larger.basis_vector(position),
                    context,
                )?);
            }

            let is_free_of_w = |lead: &Monomial| lead.exponents[0] == 0;
            let request = Request {
                keep: Some(&is_free_of_w),
                ..Request::default()
            };
            let basis = groebner::basis(&larger, generators, &request, context)?;

            let basis = basis.into_iter().map(|g| without_leading_variables(g, 1)).collect();
            Ok(self
                .sibling(model, self.rank(), basis, context)?
                .known_reduced())
        })
    }

    /// A\[w\], with w as its first variable and an order that eliminates w.
    fn algebra_with_w(&self, model: &LeftModel<R>, context: &Context) -> Result<Algebra<R>> {
        let taken = self
            .algebra()
            .generators()
            .into_iter()
            .map(|(name, _)| name)
            .collect_vec();
        let larger = model
            .algebra
            .with_central_variables(&[fresh_name("w", &taken)], context)?;

        let mut degree_in_w = vec![0; larger.variable_count()];
        degree_in_w[0] = 1;
        Ok(larger.with_order(larger.order().refining(&degree_in_w)))
    }

    /// Whether some power of `f` lies in this ideal. Over a field, that is whether `f` vanishes at
    /// every zero of the ideal in the algebraic closure.
    pub fn radical_contains(&self, f: impl ToVector<R>) -> Result<bool> {
        self.require_radical()?;
        let f = self.algebra().read_element(f)?;
        Context::enter(|context| self.radical_contains_in(&f, context))
    }

    pub(crate) fn radical_contains_in(&self, f: &Element<R>, context: &Context) -> Result<bool> {
        self.require_radical()?;
        self.saturate_in(f, context)?
            .contains_in(&self.algebra().one().into(), context)
    }

    fn require_radical(&self) -> Result<()> {
        self.algebra().require_commutative("the radical")?;
        ensure!(
            self.rank() == 1,
            Undefined,
            "the radical is defined for an ideal, not for a module of rank {}",
            self.rank()
        );
        Ok(())
    }
}
