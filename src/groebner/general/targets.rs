//! The vectors whose cofactors are wanted, reduced as the basis grows.
//!
//! A target that has reduced to zero needs no more of the basis, so Buchberger's algorithm can
//! often stop early. Each target is always the sum of a known combination of nodes and of a rest.

use super::division::{Depth, divide};
use super::history::History;
use super::partial_basis::PartialBasis;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Term};

struct Target<R: Gsi> {
    /// Multiples of nodes of the history, in no order.
    reached: Vec<Term<R>>,
    rest: Polynomial<R>,
}

/// The targets, and the history in which they are written.
pub struct Targets<R: Gsi> {
    pub history: History<R>,
    targets: Vec<Target<R>>,
    /// The targets are first tried when the work has passed this sugar, if they are tried early.
    first_try_after: Option<i64>,
    /// How many elements the basis had at the last try.
    tried_with: usize,
}

impl<R: Gsi> Targets<R> {
    pub fn new(generators: usize, vectors: &[Polynomial<R>], first_try_after: Option<i64>) -> Self {
        let targets = vectors
            .iter()
            .map(|f| Target {
                reached: Vec::new(),
                rest: f.clone(),
            })
            .collect();
        Self {
            history: History::new(generators),
            targets,
            first_try_after,
            tried_with: 0,
        }
    }

    /// Whether every target is known to reduce to zero, now that the work has come to this sugar.
    /// After the first try, there is another each time that the basis has grown.
    pub fn are_reached(
        &mut self,
        algebra: &Algebra<R>,
        basis: &PartialBasis<R>,
        sugar: i64,
        context: &Context,
    ) -> Result<bool> {
        let is_due = self
            .first_try_after
            .is_some_and(|degree| sugar > degree || self.tried_with > 0);
        if !is_due || basis.len() == self.tried_with {
            return Ok(false);
        }

        self.tried_with = basis.len();
        Ok(self.reduce(algebra, basis, context)?.is_none())
    }

    /// Reduces the rest of each target, and returns the number of the first that is not yet zero.
    pub fn reduce(
        &mut self,
        algebra: &Algebra<R>,
        basis: &PartialBasis<R>,
        context: &Context,
    ) -> Result<Option<usize>> {
        let active = basis.active();
        for target in &mut self.targets {
            let rest = std::mem::take(&mut target.rest);
            let divided = divide(algebra, rest, &|_| &active, Depth::Top, context)?;
            target
                .reached
                .extend(self.history.in_nodes(divided.quotients));
            target.rest = divided.remainder;
        }
        Ok(self
            .targets
            .iter()
            .position(|target| !target.rest.is_zero()))
    }

    /// The cofactors of the targets, which must all have been reduced to zero.
    pub fn cofactors(&self, algebra: &Algebra<R>, context: &Context) -> Result<Vec<Polynomial<R>>> {
        let mut cofactors = Vec::with_capacity(self.targets.len());
        for target in &self.targets {
            cofactors.push(
                self.history
                    .in_generators(algebra, target.reached.clone(), context)?,
            );
        }
        Ok(cofactors)
    }
}
