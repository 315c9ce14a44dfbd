//! Right and two-sided modules, and the side on which two modules meet.

use std::sync::Arc;

use super::Submodule;
use crate::algebra::{Gsi, Side};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::Request;
use crate::ring::Ring;

impl<R: Gsi> Submodule<R> {
    /// The right module with the same generators. A two-sided module stays the same set.
    pub fn right(&self) -> Result<Self> {
        Context::enter(|context| self.right_in(context))
    }

    pub(crate) fn right_in(&self, context: &Context) -> Result<Self> {
        let right = Self {
            side: Side::Right,
            basis: Arc::default(),
            ..self.clone()
        };
        match self.side {
            Side::Right => Ok(self.clone()),
            // Building the model fails at once if the algebra has no right modules to compute in.
            Side::Left => right.derive(context, |_| Ok(right.clone())),
            // Generators on the left need not generate the same set on the right.
            Side::TwoSided => right.two_sided_closure(context),
        }
    }

    /// The smallest two-sided module that contains the generators, with its reduced left basis for
    /// generators.
    pub fn two_sided(&self) -> Result<Self> {
        Context::enter(|context| self.two_sided_in(context))
    }

    /// This left module with the same generators, once it is shown to be two-sided. It is an error if it is not.
    pub fn as_two_sided(&self) -> Result<Self> {
        Context::enter(|context| {
            ensure!(
                self.side != Side::Right
                    && self.includes_in(&self.two_sided_in(context)?, context)?,
                Invalid,
                "this is not a left module that is closed under multiplication on the right"
            );
            self.derive(context, |_| {
                Ok(Self {
                    side: Side::TwoSided,
                    ..self.clone()
                })
            })
        })
    }

    pub(crate) fn two_sided_in(&self, context: &Context) -> Result<Self> {
        let left = Self {
            side: Side::Left,
            ..self.clone()
        };
        Ok(Self {
            side: Side::TwoSided,
            ..left.two_sided_closure(context)?
        })
    }

    /// The smallest two-sided module that contains this one, as a module on this one's side.
    fn two_sided_closure(&self, context: &Context) -> Result<Self> {
        self.derive(context, |model| {
            let request = Request {
                two_sided: true,
                ..Request::default()
            };
            let basis = self.basis_in_model(model, &request, context)?;
            Ok(self
                .sibling(model, self.rank, basis, context)?
                .known_reduced())
        })
    }

    /// This module and `other`, both on one side. The first carries the marks of both, so that what
    /// is derived from it is marked.
    pub(super) fn on_one_side(&self, other: &Self, context: &Context) -> Result<(Self, Self)> {
        self.algebra.require_same(&other.algebra)?;

        let on_right = |zero: &Self| Self {
            side: Side::Right,
            ..zero.clone()
        };
        let (mut first, second) = match (self.side, other.side) {
            (Side::Right, Side::Left) if other.generators.is_empty() => {
                (self.clone(), on_right(other))
            }
            (Side::Left, Side::Right) if self.generators.is_empty() => {
                (on_right(self), other.clone())
            }
            (Side::Right, Side::TwoSided) => (self.clone(), other.right_in(context)?),
            (Side::TwoSided, Side::Right) => (self.right_in(context)?, other.clone()),
            (Side::Left, Side::Right) | (Side::Right, Side::Left)
                if !self.algebra.is_commutative() =>
            {
                return Err(error!(
                    Invalid,
                    "one module is a left module and the other a right module; put both on one side"
                ));
            }
            _ => (self.clone(), other.clone()),
        };

        first.probabilistic |= second.probabilistic;
        Ok((first, second))
    }

    /// As [`on_one_side`](Self::on_one_side), for modules that must lie in the same free module.
    pub(super) fn in_one_free_module(
        &self,
        other: &Self,
        context: &Context,
    ) -> Result<(Self, Self)> {
        self.algebra.require_same(&other.algebra)?;
        ensure!(
            self.rank == other.rank,
            Invalid,
            "the vectors of the two modules have different lengths, {} and {}",
            self.rank,
            other.rank
        );
        self.on_one_side(other, context)
    }
}
