//! The points of a system over a finite field whose coordinates lie in that field.
//!
//! The search fixes one coordinate after another, by adding x_i − a to the ideal, and turns back
//! when the ideal becomes the whole ring. If the ideal is seen to hold a polynomial in x_i alone,
//! only the roots of that polynomial are tried for a. Otherwise every element of the field is. The
//! values are tried in the order of [`numbered_element`], so the points come in lexicographic
//! order.

use super::system::without_inverses;
use num_bigint::BigInt;

use super::system::{as_system, in_variable, minimal_polynomial, with_equations};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::factor::{FiniteField, numbered_element};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Ring, Scalar};
use crate::sorting::Arrange;
use crate::stack::deeper;

impl Submodule {
    /// The points of a system over a finite field whose coordinates lie in that field. The system
    /// may have infinitely many solutions over the algebraic closure.
    pub fn rational_points(&self) -> Result<Vec<Vec<Scalar>>> {
        Context::enter(|context| self.rational_points_in(context))
    }

    pub(crate) fn rational_points_in(&self, context: &Context) -> Result<Vec<Vec<Scalar>>> {
        let ring = self.algebra().coefficients();
        let Some(field) = FiniteField::new(ring) else {
            return Err(error!(
                Undefined,
                "rational points are listed over a finite field, and {ring} is none"
            ));
        };

        self.compute(context, |_| {
            let system = as_system(self)?;
            let dimension = system.gkdim_in(context)?;
            let expected_points = field.order.pow(dimension.max(0) as u32);
            ensure!(expected_points <= limits::LISTED.into(), Limit, "a set of dimension {dimension} over {ring} passes the limit of {} points to search", limits::LISTED);

            let mut search = Search { field: &field, fixed: Vec::new(), points: Vec::new() };
            search.explore(&system, context)?;
            Ok(without_inverses(self.algebra(), search.points))
        })
    }
}

struct Search<'a> {
    field: &'a FiniteField<'a>,
    /// The values that the first coordinates have been given.
    fixed: Vec<Scalar>,
    /// The points found so far.
    points: Vec<Vec<Scalar>>,
}

impl Search<'_> {
    /// Finds the points of a system that holds an equation for each fixed coordinate.
    fn explore(&mut self, system: &Submodule, context: &Context) -> Result<()> {
        let system = system.reduced_in(context)?;
        let algebra = system.algebra();
        let next = self.fixed.len();

        let dimension = system.gkdim_in(context)?;
        if dimension < 0 {
            return Ok(());
        }
        if next == algebra.variable_count() {
            self.points.push(self.fixed.clone());
            return Ok(());
        }

        let eliminant = if dimension == 0 {
            Some(minimal_polynomial(
                system.algebra(),
                &system.reduced_basis(context)?,
                &algebra.variable(next),
                context,
            )?)
        } else {
            eliminant_in_basis(&system, next, context)?
        };

        let ring = self.field.field;
        if let Some(eliminant) = eliminant {
            let mut roots = self.field.roots(&eliminant, context)?;
            roots.arrange_by_key(|root| number_of(ring, root));
            for root in roots {
                self.try_value(&system, root, context)?;
            }
        } else {
            let mut number = BigInt::ZERO;
            while number < self.field.order {
                self.try_value(&system, numbered_element(ring, &number), context)?;
                number += 1;
            }
        }
        Ok(())
    }

    /// Finds the points at which the next coordinate has this value.
    fn try_value(&mut self, system: &Submodule, value: Scalar, context: &Context) -> Result<()> {
        context.spend(1000)?;

        let ring = self.field.field;
        let equation = in_variable(
            system.algebra(),
            &[ring.neg(&value), ring.one()],
            self.fixed.len(),
        );
        let restricted = with_equations(system, vec![equation], context)?;

        self.fixed.push(value);
        deeper(|| self.explore(&restricted, context))?;
        self.fixed.pop();
        Ok(())
    }
}

/// A polynomial in x_i alone that the basis happens to contain, unless it is too long to write out.
fn eliminant_in_basis(system: &Submodule, i: usize, context: &Context) -> Result<Option<Dense>> {
    let basis = system.reduced_basis(context)?;
    let is_power_of_variable = |monomial: &Monomial| monomial.support().all(|(j, _)| j == i);

    match basis
        .iter()
        .find(|g| g.monomials().all(is_power_of_variable))
    {
        Some(g) if g.leading_monomial().degree() <= limits::LISTED as u64 => {
            Ok(Some(Univariate(system.algebra().coefficients()).dense(g)))
        }
        _ => Ok(None),
    }
}

/// The inverse of [`numbered_element`]: the coordinates of `a`, read as the digits of a number.
fn number_of(field: &Coefficients, a: &Scalar) -> BigInt {
    let Some(base) = field.base() else {
        return (*a.word()).into();
    };
    let radix = base
        .order()
        .expect("a subfield of a finite field is finite");

    let mut number = BigInt::ZERO;
    for coordinate in a.dense().iter().rev() {
        number = number * &radix + number_of(base, coordinate);
    }
    number
}
