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
//! Either step may be left out, and the algebras at its two ends are then the same.

mod flattening;
mod opposite;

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
        let algebra = if side == Side::Right && !same_side.is_commutative() {
            opposite::opposite(same_side, context)?
        } else {
            same_side.clone()
        };
        Ok(Self {
            algebra,
            original: original.clone(),
            same_side: same_side.clone(),
        })
    }

    /// The way to the built-in rings, if this model is flattened. Only they can be.
    fn flattened(&self) -> Option<BuiltIn<R>> {
        R::BUILT_IN.filter(|_| self.same_side != self.original)
    }

    fn is_mirrored(&self) -> bool {
        self.algebra != self.same_side
    }

    /// The image in the model of an element or a vector over the original algebra.
    pub fn to_model(&self, f: &Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let f = match self.flattened() {
            Some(built_in) => {
                (built_in.polynomial_back)(flattening::flatten(built_in.polynomial(f)))
            }
            None => f.clone(),
        };
        if self.is_mirrored() {
            opposite::mirror(&self.algebra, &f, context)
        } else {
            Ok(f)
        }
    }

    pub fn all_to_model(
        &self,
        polynomials: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        polynomials
            .iter()
            .map(|f| self.to_model(f, context))
            .collect()
    }

    /// The inverse of [`to_model`](Self::to_model). The terms may be sorted by another order.
    #[allow(
        clippy::wrong_self_convention,
        reason = "it is named as the inverse of `to_model`"
    )]
    pub fn from_model(&self, f: Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let f = if self.is_mirrored() {
            opposite::mirror(&self.same_side, &f, context)?
        } else {
            self.same_side.adopt(f)
        };

        let Some(built_in) = self.flattened() else {
            return Ok(f);
        };
        let inner_count = self.same_side.variable_count() - self.original.variable_count();
        let nested = flattening::unflatten(built_in.polynomial(&f), inner_count);
        Ok((built_in.polynomial_back)(nested))
    }

    pub fn all_from_model(
        &self,
        polynomials: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        polynomials
            .into_iter()
            .map(|f| self.from_model(f, context))
            .collect()
    }
}
