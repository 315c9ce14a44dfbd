//! What the highest derivatives in a system say: its rank and its singular locus.
//!
//! The *symbol* of an operator is its part of highest order, read as a commutative polynomial in the x's and the
//! d's. The symbols of a basis, in an order that compares orders first, generate the symbols of the module.
//! Their zeros are the characteristic variety. The singular locus is the image in x-space of its points at which
//! not all d's vanish, and the rank is the dimension of the quotient by the symbols over K(x…).

use itertools::Itertools;
use num_bigint::BigInt;

use super::Weyl;
use super::standard::{Standard, initial_form};
use crate::algebra::Side;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Request};
use crate::holonomic::ore::Ore;
use crate::module::Submodule;
use crate::monomial::staircase::Staircase;
use crate::monomial::{Monomial, TermOrder};

impl Submodule {
    /// The dimension of the quotient over K(x…), if it is finite. In a Weyl algebra that is the number of
    /// independent solutions near a general point. Over K(x…) itself it is [`vdim`](Self::vdim).
    pub fn holonomic_rank(&self) -> Result<Option<BigInt>> {
        Context::enter(|context| self.holonomic_rank_in(context))
    }

    pub(crate) fn holonomic_rank_in(&self, context: &Context) -> Result<Option<BigInt>> {
        if Ore::new(self.algebra(), "holonomic_rank").is_ok() {
            return self.vdim_in(context);
        }

        self.compute(context, |_| {
            let (weyl, module) = Weyl::of(self, "holonomic_rank", context)?;
            weyl.standard.rank(&module, context)
        })
    }

    /// Whether the quotient has at most the dimension that the number of x's gives, in a Weyl algebra.
    pub fn is_holonomic(&self) -> Result<bool> {
        Context::enter(|context| self.is_holonomic_in(context))
    }

    pub(crate) fn is_holonomic_in(&self, context: &Context) -> Result<bool> {
        let weyl = Weyl::new(self.algebra(), "is_holonomic", context)?;
        Ok(self.gkdim_in(context)? <= weyl.standard.n as i64)
    }

    /// An ideal of the subalgebra K\[x…\] whose zeros are the singular locus. Only its radical is fixed.
    pub fn singular_locus(&self) -> Result<Self> {
        Context::enter(|context| self.singular_locus_in(context))
    }

    pub(crate) fn singular_locus_in(&self, context: &Context) -> Result<Self> {
        self.derive(context, |_| {
            let (weyl, module) = Weyl::of(self, "singular_locus", context)?;
            let n = weyl.standard.n;
            weyl.export_module(
                &weyl.standard.singular_locus(&module, context)?,
                &(n..2 * n).collect_vec(),
                context,
            )
        })
    }
}

impl Standard {
    /// A basis in an order that compares the d's first is also one over K(x…).
    pub fn rank(&self, module: &Submodule, context: &Context) -> Result<Option<BigInt>> {
        let by_derivatives = self
            .algebra
            .with_order(TermOrder::degrevlex(self.n).with_minor_variables(self.n));
        let request = Request {
            leads_only: true,
            ..Request::default()
        };
        let basis = groebner::basis(
            &by_derivatives,
            by_derivatives.adopt_all(module.terms()),
            &request,
            context,
        )?;

        let leads = basis
            .iter()
            .map(|g| g.leading_monomial())
            .map(|m| Monomial::new(&m.exponents[self.n..], m.position));
        let staircase = Staircase::new(self.n, module.rank(), leads, context)?;
        staircase
            .is_finite()
            .then(|| staircase.degree(context))
            .transpose()
    }

    /// The reduced basis of an ideal of the ring of symbols that is free of the d's.
    pub fn singular_locus(&self, module: &Submodule, context: &Context) -> Result<Submodule> {
        let (n, rank) = (self.n, module.rank());
        let order = (0..2 * n).map(|i| i64::from(i >= n)).collect_vec();
        let by_order = self
            .algebra
            .with_order(self.algebra.order().refining(&order));
        let basis = groebner::basis(
            &by_order,
            by_order.adopt_all(module.terms()),
            &Request::default(),
            context,
        )?;

        let ring = self.symbols(context)?;
        let symbols = basis
            .iter()
            .map(|g| ring.adopt(initial_form(g, &order).0))
            .collect_vec();
        let mut locus = Submodule::new(&ring, 1, Side::Left, vec![ring.basis_vector(0)]);

        // The symbols are homogeneous in the d's, so a point with d_i ≠ 0 can be scaled to d_i = 1.
        for i in 0..n {
            let chart = ring.sum(
                ring.variable(n + i),
                ring.negated(&ring.basis_vector(0)),
                context,
            )?;
            let relations = symbols
                .iter()
                .cloned()
                .chain((0..rank).map(|k| chart.clone().at(k)))
                .collect_vec();

            for k in 0..rank {
                let support = match rank {
                    1 => relations.clone(),
                    _ => groebner::relations(
                        &ring,
                        rank,
                        &[ring.basis_vector(k)],
                        &relations,
                        context,
                    )?,
                };
                let image = Submodule::new(&ring, 1, Side::Left, support)
                    .eliminate_where(&|j| j >= n, context)?;
                locus = locus.intersect_in(&image, context)?;
            }
        }
        Ok(locus)
    }
}
