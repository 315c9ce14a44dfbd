//! Standard monomials, and the dimensions that are read off them.
//!
//! A monomial is standard when it is not a leading monomial of the module. Over a field the
//! standard monomials are a basis of the quotient A^rank/M, so its dimensions are found by counting
//! them.

use itertools::Itertools;
use num_bigint::BigInt;

use super::Submodule;
use crate::algebra::{Algebra, Gsi, LeftModel, Side, Vector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::monomial::staircase::Staircase;
use crate::ring::Polynomial;
use crate::sorting::Arrange;

const SORTED_AT_ONCE: usize = 1 << 16;

impl<R: Gsi> Submodule<R> {
    /// The Gelfand–Kirillov dimension of the quotient over the coefficient field, which is the
    /// degree of growth of the number of standard monomials. It is −1 for the zero module.
    pub fn gkdim(&self) -> Result<i64> {
        Context::enter(|context| self.gkdim_in(context))
    }

    pub(crate) fn gkdim_in(&self, context: &Context) -> Result<i64> {
        self.compute(context, |_| {
            let model = self.model_over_field("the Gelfand–Kirillov dimension", context)?;
            self.staircase(&model, context)?.dimension(context)
        })
    }

    /// The dimension of the quotient over the coefficient field, if it is finite. Over K(t…) this
    /// is the holonomic rank.
    pub fn vdim(&self) -> Result<Option<BigInt>> {
        Context::enter(|context| self.vdim_in(context))
    }

    pub(crate) fn vdim_in(&self, context: &Context) -> Result<Option<BigInt>> {
        self.compute(context, |_| {
            let model = self.model_over_field("the dimension of a vector space", context)?;
            let staircase = self.staircase(&model, context)?;
            if !staircase.is_finite() {
                return Ok(None);
            }
            Ok(Some(staircase.degree(context)?))
        })
    }

    /// The monomials that form a basis of a quotient of finite dimension, smallest first.
    pub fn standard_monomials(&self) -> Result<Vec<Vector<R>>> {
        Context::enter(|context| self.standard_monomials_in(context))
    }

    pub(crate) fn standard_monomials_in(&self, context: &Context) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(context, |_| {
            let model = self.model_over_field("a basis of standard monomials", context)?;
            let staircase = self.staircase(&model, context)?;
            ensure!(
                staircase.is_finite(),
                Undefined,
                "there are infinitely many standard monomials"
            );

            let mut monomials = staircase.monomials(context)?;
            let order = model.algebra.order();

            // There may be millions, so they are sorted in parts, between which a stop is noticed.
            for part in monomials.chunks_mut(SORTED_AT_ONCE) {
                context.spend(100 * part.len() as u64)?;
                part.arrange_by(|a, b| order.cmp(a, b));
            }
            let parts = monomials.chunks(SORTED_AT_ONCE);

            let mut vectors = Vec::with_capacity(monomials.len());
            for monomial in parts.kmerge_by(|a, b| order.cmp(a, b).is_lt()) {
                context.spend(100)?;
                let terms = model.from_model(model.algebra.monomial(monomial.clone()), context)?;
                vectors.push(self.vector(terms));
            }
            Ok(vectors)
        })
    }

    /// The model in which the module lies over a field, as dimensions and gradings need.
    pub(super) fn model_over_field(
        &self,
        purpose: &str,
        context: &Context,
    ) -> Result<LeftModel<R>> {
        let model = LeftModel::flat(&self.algebra, self.side, context)?;
        ensure!(
            model.algebra.coefficients().is_field(),
            Undefined,
            "{purpose} needs coefficients in a field, or in K[t…] with each σ(t) a multiple of t \
             plus smaller terms"
        );
        Ok(model)
    }

    /// The standard monomials in the model's own order.
    pub(super) fn staircase(&self, model: &LeftModel<R>, context: &Context) -> Result<Staircase> {
        let leads = self.leading_terms(model, context)?;
        staircase_below(&model.algebra, self.rank, &leads, context)
    }
}

/// The monomials of A^rank that the leading monomial of no element of `basis` divides. In a quotient,
/// only the monomials that are normal forms count.
pub(super) fn staircase_below<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    basis: &[Polynomial<R>],
    context: &Context,
) -> Result<Staircase> {
    let mut leads: Vec<_> = basis.iter().map(|g| g.leading_monomial().clone()).collect();
    for g in algebra.defining_basis(context)? {
        context.spend(50 * rank as u64)?;
        leads.extend((0..rank as u32).map(|position| g.leading_monomial().clone().at(position)));
    }
    Staircase::new(algebra.variable_count(), rank, leads, context)
}

/// The model in which an algebra is a vector space over a field in its centre, as linear algebra
/// on products needs.
pub(super) fn model_over_central_field<R: Gsi>(
    algebra: &Algebra<R>,
    side: Side,
    purpose: &str,
    context: &Context,
) -> Result<LeftModel<R>> {
    let model = LeftModel::flat(algebra, side, context)?;
    ensure!(
        has_central_field(&model.algebra),
        Undefined,
        "{purpose} needs coefficients in a field K that commutes with the variables, or in K[t…] \
         with each σ(t) a multiple of t plus smaller terms"
    );
    Ok(model)
}

pub(super) fn has_central_field<R: Gsi>(algebra: &Algebra<R>) -> bool {
    algebra.coefficients().is_field() && algebra.kernel().has_central_coefficients()
}
