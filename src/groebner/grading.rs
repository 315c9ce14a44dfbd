//! The degree that guides a basis computation.
//!
//! Under an order that does not compare degrees first, such as any that eliminates, unchecked
//! reductions raise degrees without bound. So both engines work as if the input were homogenised: each
//! element has an *ecart*, the exponent that the homogenising variable would have in its leading
//! monomial, and an element reduces a monomial only if its ecart fits. The variable is never stored.

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::monomial::{weight, weights};
use crate::ring::Gsi;
use crate::ring::terms::Poly;

#[derive(Clone, Debug)]
pub struct Grading {
    pub weights: Vec<i64>,
    /// The degrees of the basis vectors; those not listed have degree 0.
    shifts: Vec<i64>,
    /// Whether no tail has a higher degree than its pair, which homogenising needs.
    pub fits: bool,
    /// Whether the order compares this degree first.
    leads: bool,
}

impl Grading {
    pub fn new<R: Gsi>(algebra: &Algebra<R>, shifts: &[i64]) -> Self {
        let (own, rows) = (algebra.order().grading(), algebra.kernel().inequalities());
        let fits = rows.iter().all(|row| weights::dot(row, &own) >= 0);
        let other = if fits { None } else { weights::find(&rows, 0, &vec![true; algebra.n()]) };
        Self {
            leads: fits && algebra.order().is_graded(),
            fits: fits || other.is_some(),
            weights: other.unwrap_or(own),
            shifts: shifts.to_vec(),
        }
    }

    /// The ecart of an element that arose in degree `round`, from the degrees of its leading and highest terms.
    ///
    /// Dividing out the homogenising variable sends the work back to lower degrees. That pays under a
    /// degree order; under others it repeats much, and pays only when the degree has collapsed.
    pub fn ecart(&self, round: i64, lead: i64, highest: i64) -> i64 {
        if self.leads || 2 * highest <= round { highest - lead } else { round.max(highest) - lead }
    }

    pub fn degree(&self, exponents: &[u32], position: u32) -> i64 {
        weight(exponents, &self.weights) + self.shifts.get(position as usize).unwrap_or(&0)
    }
}

/// Whether to check first if the generators are a basis as they stand. Under an order that is not
/// graded, homogenising would not notice, and would do all the work again.
pub fn may_be_complete<R: Gsi>(algebra: &Algebra<R>, generators: &[Poly<R>]) -> bool {
    let independent = |[f, g]: [&Poly<R>; 2]| !f[0].0.divides(&g[0].0) && !g[0].0.divides(&f[0].0);
    !algebra.order().is_graded()
        && (!algebra.coefficients().is_field() || generators.iter().array_combinations().all(independent))
}
