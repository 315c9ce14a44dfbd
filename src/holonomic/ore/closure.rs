//! Pfaffian systems, and the annihilators of products of functions.

use super::Action;
use crate::algebra::{Algebra, Vector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::linear::Row;
use crate::module::{Matrix, Submodule};
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term};

/// A system of finite rank as first-order equations: for each operator ∂, the column b of the standard
/// monomials satisfies ∂·b = M·b modulo the system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pfaffian {
    /// The standard monomials, in ascending order.
    pub basis: Vec<Vector>,
    /// The matrix M of each operator, in the order of the variables. Its entries are coefficients.
    pub matrices: Vec<Matrix>,
}

impl Submodule {
    /// The Pfaffian system of a module of finite rank over an algebra of operators.
    pub fn pfaffian(&self) -> Result<Pfaffian> {
        Context::enter(|context| self.pfaffian_in(context))
    }

    pub(crate) fn pfaffian_in(&self, context: &Context) -> Result<Pfaffian> {
        let algebra = self.algebra();
        let found = self.observed(context, |_| {
            Action::on_quotient(self, "a Pfaffian system", context)
        })?;
        let (action, basis) = found.value;

        let vector = |rank, terms| {
            algebra
                .vector_of(rank, terms)
                .marked_if(found.probabilistic)
        };
        let mut matrices = Vec::new();
        for rows in action.matrices {
            let rows = rows
                .into_iter()
                .map(|row| vector(basis.len(), constant_vector(algebra, row)))
                .collect();
            matrices.push(algebra.submodule_in(basis.len(), rows, context)?.matrix());
        }

        let basis = basis
            .into_iter()
            .map(|b| vector(self.rank(), algebra.monomial(b)))
            .collect();
        Ok(Pfaffian { basis, matrices })
    }

    /// The annihilator of all products of a solution of this ideal and one of `other`. Both must have finite
    /// rank. For sums of solutions, take the [`intersect`](Self::intersect)ion.
    ///
    /// ```
    /// let a = spbw::families::operators(&["Dx"]).build()?;
    /// let damped = a.ideal(["Dx^2 + 1"])?.symmetric_product(&a.ideal(["Dx + 1"])?)?;
    /// assert_eq!(damped.to_string(), "[Dx^2 + 2*Dx + 2]");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn symmetric_product(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.symmetric_product_in(other, context))
    }

    pub(crate) fn symmetric_product_in(&self, other: &Self, context: &Context) -> Result<Self> {
        self.algebra().require_same(other.algebra())?;
        self.derive(context, |_| {
            let purpose = "a symmetric product";
            let product = self
                .action(purpose, context)?
                .0
                .tensor(&other.action(purpose, context)?.0, context)?;
            product.annihilator(product.generator(), context)
        })
    }

    /// The annihilator of all products of this many solutions of an ideal of finite rank.
    pub fn symmetric_power(&self, exponent: usize) -> Result<Self> {
        Context::enter(|context| self.symmetric_power_in(exponent, context))
    }

    pub(crate) fn symmetric_power_in(&self, exponent: usize, context: &Context) -> Result<Self> {
        // The symmetric power of the space annihilates the powers of single solutions. Those span all
        // products only in characteristic 0.
        if exponent > 1 && !self.algebra().coefficients().contains_rationals() {
            let half = self.symmetric_power_in(exponent / 2, context)?;
            let even = half.symmetric_product_in(&half, context)?;
            return if exponent.is_multiple_of(2) {
                Ok(even)
            } else {
                even.symmetric_product_in(self, context)
            };
        }

        self.derive(context, |_| {
            let power = self
                .action("a symmetric power", context)?
                .0
                .symmetric_power(exponent, context)?;
            power.annihilator(power.generator(), context)
        })
    }

    /// The action on the quotient by an ideal, and its standard monomials.
    pub(crate) fn action(
        &self,
        purpose: &str,
        context: &Context,
    ) -> Result<(Action, Vec<Monomial>)> {
        ensure!(
            self.rank() == 1,
            Undefined,
            "{purpose} needs an ideal, and this is a module of vectors of length {}",
            self.rank()
        );
        Action::on_quotient(self, purpose, context)
    }
}

/// A row of coefficients as a vector over the algebra.
fn constant_vector(algebra: &Algebra, row: Row) -> Polynomial {
    let one = Monomial::one(algebra.variable_count());
    algebra.adopt(
        row.into_iter()
            .map(|(k, c)| Term::new(one.clone(), c).at(k)),
    )
}
