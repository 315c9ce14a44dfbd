//! The reduction of one vector during Buchberger's algorithm.
//!
//! A textbook reduces only leading terms, by all the elements in their order. Otherwise every term
//! is reduced, by those active elements whose ecart allows it, and the remainder is multiplied by
//! the unit that keeps its coefficients small.

use super::division::{Depth, Divided, Divisor, divide, normalized, pseudo_remainder};
use super::partial_basis::PartialBasis;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// The basis as it stands, ready to reduce a vector of one sugar.
pub struct Reducer<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    basis: &'a PartialBasis<R>,
    divisors: Vec<Divisor<'a, R>>,
    is_textbook: bool,
    sugar: i64,
}

/// A division, and the unit by which its remainder is multiplied before it joins the basis.
pub struct ScaledDivision<R: Gsi> {
    pub quotients: Polynomial<R>,
    pub remainder: Polynomial<R>,
    pub unit: R::Element,
}

impl<'a, R: Gsi> Reducer<'a, R> {
    pub fn new(
        algebra: &'a Algebra<R>,
        basis: &'a PartialBasis<R>,
        is_textbook: bool,
        sugar: i64,
    ) -> Self {
        let divisors = if is_textbook {
            basis.all()
        } else {
            basis.active()
        };
        Self {
            algebra,
            basis,
            divisors,
            is_textbook,
            sugar,
        }
    }

    fn usable(&self, monomial: &Monomial) -> &[Divisor<'_, R>] {
        self.basis.usable(&self.divisors, monomial, self.sugar)
    }

    fn divide(&self, f: Polynomial<R>, context: &Context) -> Result<Divided<R>> {
        let depth = if self.is_textbook {
            Depth::Top
        } else {
            Depth::Canonical
        };
        divide(
            self.algebra,
            f,
            &|monomial| self.usable(monomial),
            depth,
            context,
        )
    }

    /// The remainder of `f`, up to a unit.
    pub fn remainder(&self, f: Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let ring = self.algebra.coefficients();
        if self.is_textbook {
            Ok(self.divide(f, context)?.remainder)
        } else if ring.is_field() {
            pseudo_remainder(
                self.algebra,
                f,
                &|monomial| self.usable(monomial),
                0,
                context,
            )
        } else {
            normalized(ring, self.divide(f, context)?.remainder, context)
        }
    }

    /// How the [`remainder`](Self::remainder) of `f` comes about, unless it is zero.
    pub fn scaled_division(
        &self,
        f: Polynomial<R>,
        context: &Context,
    ) -> Result<Option<ScaledDivision<R>>> {
        let ring = self.algebra.coefficients();

        // Most vectors reduce to zero, and that is found much faster without fractions or
        // quotients.
        let mut wanted_lead = None;
        if ring.is_field() && !self.is_textbook {
            let remainder = self.remainder(f.clone(), context)?;
            if remainder.is_zero() {
                return Ok(None);
            }
            wanted_lead = Some(remainder.leading_coefficient().clone());
        }

        let Divided {
            quotients,
            remainder,
        } = self.divide(f, context)?;
        if remainder.is_zero() {
            return Ok(None);
        }

        let lead = remainder.leading_coefficient();
        let unit = if let Some(wanted) = wanted_lead
            && let Some(inverse) = ring.inverse_in(lead, context)?
        {
            ring.mul_in(&wanted, &inverse, context)?
        } else if self.is_textbook {
            ring.one()
        } else {
            // Normalising (lead, 1) leaves the unit that was used in the second place.
            let mut pair = [lead.clone(), ring.one()];
            ring.normalize_in(&mut pair, context)?;
            let [_, unit] = pair;
            unit
        };
        Ok(Some(ScaledDivision {
            quotients,
            remainder,
            unit,
        }))
    }
}
