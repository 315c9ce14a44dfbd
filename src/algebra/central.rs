//! The polynomial ring A\[y1, …, yk\] over an algebra, in which the y's commute with everything.
//!
//! The y's come first in a monomial, and only break the last ties of the order:
//!
//! ```text
//! exponents:  [ y_0 … y_(k−1) | x_0 … x_(n−1) ]
//! ```

use std::sync::Arc;

use super::extension::{CoefficientMaps, Extension, Rule};
use super::{Algebra, Gsi, Inversion, Kernel};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Ring};

/// The maps of an algebra, after this many variables have been put in front.
struct ShiftedMaps<R: Gsi> {
    kernel: Arc<Kernel<R>>,
    count: usize,
}

impl<R: Gsi> CoefficientMaps<R> for ShiftedMaps<R> {
    fn sigma(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        match i.checked_sub(self.count) {
            Some(i) => self.kernel.sigma(i, r, context),
            None => Ok(r.clone()),
        }
    }

    fn delta(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        match i.checked_sub(self.count) {
            Some(i) => self.kernel.delta(i, r, context),
            None => Ok(self.kernel.ring.zero()),
        }
    }

    fn sigma_inverse(
        &self,
        i: usize,
        r: &R::Element,
        context: &Context,
    ) -> Result<Option<R::Element>> {
        let twist = i.checked_sub(self.count).map(|i| &self.kernel.twists[i]);
        match twist.map(|twist| &twist.inversion) {
            Some(Inversion::Bijective(inverse)) => inverse(r, context).map(Some),
            _ => Ok(None),
        }
    }
}

impl<R: Gsi> Algebra<R> {
    /// This algebra with central variables of these names in front of its own.
    pub(crate) fn with_central_variables(
        &self,
        names: &[String],
        context: &Context,
    ) -> Result<Self> {
        let count = names.len();
        let shifted = |rule: &Rule<R>| Rule {
            earlier: rule.earlier + count,
            later: rule.later + count,
            constant: rule.constant.clone(),
            tail: with_leading_variables(rule.tail.clone(), count),
        };

        let extension = Extension {
            ring: self.coefficients().clone(),
            names: [names, self.variables()].concat(),
            maps: Arc::new(ShiftedMaps {
                kernel: self.0.kernel.clone(),
                count,
            }),
            rules: self.kernel().rules().map(shifted).collect(),
        };
        let cover = Self::unchecked(extension, self.order().with_minor_variables(count), context)?;
        self.carry_ideal(cover, &|f| Ok(with_leading_variables(f.clone(), count)))
    }
}

/// A vector over A as one over A\[y1, …, y_count\].
pub fn with_leading_variables<R: Ring>(mut f: Polynomial<R>, count: usize) -> Polynomial<R> {
    for term in f.iter_mut() {
        term.monomial
            .exponents
            .insert_from_slice(0, &vec![0; count]);
    }
    f
}

/// A vector over A\[y1, …, y_count\] that is free of the y's, as one over A.
pub fn without_leading_variables<R: Ring>(mut f: Polynomial<R>, count: usize) -> Polynomial<R> {
    for term in f.iter_mut() {
        term.monomial.exponents.drain(..count);
    }
    f
}
