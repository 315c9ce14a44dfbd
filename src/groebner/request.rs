//! What is asked of a basis computation.

use super::grading::Grading;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::monomial::hilbert::Numerator;
use crate::ring::{Polynomial, Ring};

/// Which basis is wanted, and how much of it. The default is the whole reduced left basis.
#[derive(Clone, Default)]
pub struct Request<'a> {
    /// Whether the module is to be closed under multiplication on the right as well.
    pub two_sided: bool,
    /// Selects the wanted elements by their leading monomials. The others need not be finished.
    pub keep: Option<&'a (dyn Fn(&Monomial) -> bool + Sync)>,
    /// Whether only the leading term of each element is wanted.
    pub leads_only: bool,
    /// Degrees of the basis vectors that make the input as homogeneous as it can be.
    pub shifts: Vec<i64>,
    /// The numerator of the Hilbert series of the homogenised ideal, if the generators are the
    /// degrevlex basis of a commutative ideal and the grading is the total degree.
    pub series: Option<&'a Numerator>,
}

impl Request<'_> {
    /// Whether the element with this leading monomial is wanted.
    pub fn wants(&self, lead: &Monomial) -> bool {
        self.keep.is_none_or(|keep| keep(lead))
    }

    /// The degree that guides the computation.
    pub fn grading<R: Gsi>(&self, algebra: &Algebra<R>, context: &Context) -> Result<Grading> {
        Grading::new(algebra, &self.shifts, context)
    }

    /// The wanted part of a whole reduced basis.
    pub fn select<R: Ring>(&self, mut basis: Vec<Polynomial<R>>) -> Vec<Polynomial<R>> {
        basis.retain(|g| self.wants(g.leading_monomial()));
        if self.leads_only {
            for g in &mut basis {
                g.split_off_tail();
            }
        }
        basis
    }
}

/// The answer to a request for cofactors.
pub enum Lifted<R: Ring> {
    /// For each target, a vector h with target = Σ h_i·generator_i.
    Cofactors(Vec<Polynomial<R>>),
    /// The number of the first target that does not lie in the module.
    Outside(usize),
}
