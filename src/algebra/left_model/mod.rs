//! The algebra in which a module is computed.
//!
//! The algorithms are written for left modules, and are fastest over a field. Two changes of
//! algebra bring a module into that form:
//!
//! - `flattening` turns the variables of polynomial coefficients into variables of the algebra;
//! - `opposite` turns right modules into left modules over the opposite algebra.
//!
//! ```text
//! original ──flatten──▶ same_side ──mirror──▶ algebra
//! ```
//!
//! Either step may be left out, and the algebras at its two ends are then the same. If the
//! original is a quotient, or has a quotient ring for its coefficients, the others are quotients too.

mod flattening;
mod opposite;

pub(super) use opposite::Mirror;

use super::{Algebra, BuiltIn, Gsi, Side};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Ring};

/// An algebra whose left modules are the original algebra's modules on one side, together with the
/// maps between the two.
#[derive(Clone)]
pub struct LeftModel<R: Gsi> {
    pub algebra: Algebra<R>,
    original: Algebra<R>,
    /// The algebra before any opposite is taken: the original, or its flattening.
    same_side: Algebra<R>,
    /// The way between that and its opposite, if the opposite is taken.
    mirror: Option<Mirror<R>>,
}

impl<R: Gsi> LeftModel<R> {
    /// The model that the user's choice of method asks for.
    pub fn new(original: &Algebra<R>, side: Side, context: &Context) -> Result<Self> {
        // A right basis is reduced with respect to the flat monomials, whichever method finds it.
        if side == Side::Right || !context.wants_general_method() {
            Self::flat(original, side, context)
        } else {
            Self::declared(original, side, context)
        }
    }

    /// The model that is flattened, if the algebra allows it.
    pub fn flat(original: &Algebra<R>, side: Side, context: &Context) -> Result<Self> {
        let flat = flattening::flattening(original, context)?;
        Self::through(original, flat.unwrap_or(original), side, context)
    }

    /// The model that keeps the coefficient ring as it was declared.
    pub fn declared(original: &Algebra<R>, side: Side, context: &Context) -> Result<Self> {
        Self::through(original, original, side, context)
    }

    fn through(
        original: &Algebra<R>,
        same_side: &Algebra<R>,
        side: Side,
        context: &Context,
    ) -> Result<Self> {
        let mut mirror = None;
        if side == Side::Right && !same_side.is_commutative() {
            mirror = Some(Mirror::of(same_side, context)?);
        }
        Ok(Self {
            algebra: mirror
                .as_ref()
                .map_or(same_side, |mirror| &mirror.opposite)
                .clone(),
            original: original.clone(),
            same_side: same_side.clone(),
            mirror,
        })
    }

    /// The way to the built-in rings, if this model is flattened. Only they can be.
    fn flattened(&self) -> Option<BuiltIn<R>> {
        R::BUILT_IN.filter(|_| self.same_side != self.original)
    }

    /// The image in the model of an element or a vector over the original algebra.
    pub fn to_model(&self, f: &Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        Ok(self
            .all_to_model(std::slice::from_ref(f), context)?
            .swap_remove(0))
    }

    pub fn all_to_model(
        &self,
        polynomials: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let mut images = Vec::with_capacity(polynomials.len());
        for f in polynomials {
            let f = match self.flattened() {
                Some(built_in) => {
                    (built_in.polynomial_back)(flattening::flatten(built_in.polynomial(f)))
                }
                None => f.clone(),
            };
            images.push(match &self.mirror {
                Some(mirror) => mirror.to_opposite(&f, context)?,
                None => f,
            });
        }

        // In the opposite algebra the coefficients stand on the other side, and have other remainders.
        match self.mirror {
            Some(_) => self.algebra.all_reduced(images, context),
            None => Ok(images),
        }
    }

    /// The inverse of [`to_model`](Self::to_model). The terms may be sorted by another order, and in
    /// a quotient they need not be a normal form.
    #[allow(
        clippy::wrong_self_convention,
        reason = "it is named as the inverse of `to_model`"
    )]
    pub fn from_model(&self, f: Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        Ok(self.all_from_model(vec![f], context)?.swap_remove(0))
    }

    pub fn all_from_model(
        &self,
        polynomials: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let mut images = Vec::with_capacity(polynomials.len());
        for f in polynomials {
            images.push(match &self.mirror {
                Some(mirror) => mirror.back(&self.same_side, &f, context)?,
                None => self.same_side.adopt(f),
            });
        }
        let images = self.same_side.all_reduced(images, context)?;

        let Some(built_in) = self.flattened() else {
            return Ok(images);
        };
        let inner_count = self.same_side.variable_count() - self.original.variable_count();
        let nested = |f| {
            (built_in.polynomial_back)(flattening::unflatten(built_in.polynomial(&f), inner_count))
        };
        Ok(images.into_iter().map(nested).collect())
    }
}
