//! The saturation M : f^∞ in a commutative algebra A, and membership in a radical.
//!
//! A new variable w stands for 1/f. The saturation is the part of M + (w·f − 1)·A\[w\]^rank that is
//! free of w. The order puts w first and otherwise agrees with A's, so the elements of the reduced
//! basis that are free of w are the reduced basis of the saturation.
//!
//! Source: D. Cox, J. Little and D. O'Shea, *Ideals, Varieties, and Algorithms*, chapter 4. The
//! device is known as Rabinowitsch's trick.

use itertools::Itertools;

use crate::algebra::{Algebra, Element, Gsi, LeftModel, ToVector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::{self, Request};
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Ring};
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

            let f = with_w(model.to_model(&f.terms, context)?);
            let w_times_f = larger.product(&larger.variable(0), &f, context)?;
            let relation =
                larger.sum(w_times_f, larger.negated(&larger.basis_vector(0)), context)?;

            let mut generators = Vec::new();
            for g in self.terms() {
                generators.push(with_w(model.to_model(g, context)?));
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

            let basis = basis.into_iter().map(without_w).collect();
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
        let mut names = vec![fresh_name("w", &taken)];
        names.extend_from_slice(model.algebra.variables());

        let mut degree_in_w = vec![0; names.len()];
        degree_in_w[0] = 1;
        let order = model
            .algebra
            .order()
            .with_minor_variables(1)
            .refining(&degree_in_w);

        Ok(
            Algebra::polynomial_ring(model.algebra.coefficients(), names, context)?
                .with_order(order),
        )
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

/// A vector over A as a vector over A\[w\].
fn with_w<R: Ring>(mut f: Polynomial<R>) -> Polynomial<R> {
    for term in f.iter_mut() {
        term.monomial.exponents.insert(0, 0);
    }
    f
}

/// A vector over A\[w\] that is free of w, as a vector over A.
fn without_w<R: Ring>(mut f: Polynomial<R>) -> Polynomial<R> {
    for term in f.iter_mut() {
        term.monomial.exponents.remove(0);
    }
    f
}
