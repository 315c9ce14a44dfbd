//! The degree that guides a basis computation.
//!
//! Under an order that does not compare degrees first, such as any that eliminates, unchecked
//! reductions raise degrees without bound. So F4 and Buchberger's algorithm both work as if the
//! input had been homogenised with a new central variable h, and go through it degree by degree.
//!
//! The variable h is never stored. Each element has an *ecart*, the exponent that h would have in
//! its leading monomial. In degree d, a monomial m stands for m·h^(d − deg m), so an element may
//! reduce it only if its ecart is at most d − deg m.
//!
//! Source: A. Giovini, T. Mora, G. Niesi, L. Robbiano and C. Traverso, "One sugar cube, please" or
//! selection strategies in the Buchberger algorithm (1991).

use itertools::Itertools;

use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::{weight, weights};
use crate::ring::Polynomial;

/// Degrees for the variables and for the basis vectors.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Grading {
    /// The degrees of the variables.
    pub weights: Vec<i64>,
    /// The degrees of the basis vectors. Those that are not listed have degree 0.
    shifts: Vec<i64>,
    /// Whether no relation of the algebra raises the degree, so that h can make it homogeneous.
    pub can_homogenise: bool,
    /// Whether the order compares this degree before anything else.
    is_compared_first: bool,
}

impl Grading {
    /// The order's own degree if no relation raises it, and otherwise one that no relation raises,
    /// if there is one.
    pub fn new<R: Gsi>(algebra: &Algebra<R>, shifts: &[i64], context: &Context) -> Result<Self> {
        let own = algebra.order().grading();
        let inequalities = algebra.kernel().inequalities();
        let own_fits = inequalities.iter().all(|row| weights::dot(row, &own) >= 0);

        let other = if own_fits {
            None
        } else {
            let all_positive = vec![true; algebra.variable_count()];
            weights::find(&inequalities, 0, &all_positive, context)?
        };

        Ok(Self {
            is_compared_first: own_fits && algebra.order().is_graded(),
            can_homogenise: own_fits || other.is_some(),
            weights: other.unwrap_or(own),
            shifts: shifts.to_vec(),
        })
    }

    /// The ecart of an element that arose in degree `round`, from the degrees of its leading term
    /// and of its highest term.
    ///
    /// The homogenised element is divisible by h^(round − highest). Dividing by that power sends
    /// the work back to lower degrees, which pays under a degree order. Under other orders it
    /// repeats much work, and pays only when the degree has fallen to a half or less.
    pub fn ecart(&self, round: i64, lead: i64, highest: i64) -> i64 {
        let divides_out = self.is_compared_first || 2 * highest <= round;
        let degree = if divides_out {
            highest
        } else {
            round.max(highest)
        };
        degree - lead
    }

    /// The degree of the monomial x^exponents·e_position.
    pub fn degree(&self, exponents: &[u32], position: u32) -> i64 {
        weight(exponents, &self.weights) + self.shifts.get(position as usize).unwrap_or(&0)
    }
}

/// Whether it is worth checking first if the generators are a basis as they stand.
///
/// Under an order that is not graded, the homogenised computation would not notice that they are,
/// and would do all the work again. Over a field, the check is made only when no leading monomial
/// divides another, as in a reduced basis.
pub fn may_be_complete<R: Gsi>(algebra: &Algebra<R>, generators: &[Polynomial<R>]) -> bool {
    if algebra.order().is_graded() {
        return false;
    }
    if !algebra.coefficients().is_field() {
        return true;
    }

    let leads = generators.iter().map(Polynomial::leading_monomial);
    leads
        .array_combinations()
        .all(|[a, b]| !a.divides(b) && !b.divides(a))
}
