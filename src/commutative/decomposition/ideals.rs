//! A polynomial ring over QQ or a finite field, and the operations on its ideals that decomposition is made of.

use std::slice;

use itertools::Itertools;

use crate::algebra::{Algebra, Side};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Request};
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::monomial::hilbert::codimension;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::{Coefficients, Polynomial, Term};

/// An ideal, as its reduced basis for degrevlex. So equal ideals compare equal.
pub type Ideal = Vec<Polynomial>;

/// Both members are the same ring: the first has the bases, and the second the factors.
pub struct Space {
    pub algebra: Algebra,
    pub ring: PolynomialRing,
}

pub fn is_unit(ideal: &[Polynomial]) -> bool {
    ideal
        .first()
        .is_some_and(|g| g.leading_monomial().is_constant())
}

fn is_homogeneous(f: &Polynomial) -> bool {
    f.monomials().map(Monomial::degree).all_equal()
}

/// The number of the variable that a monic polynomial is, if it is one.
pub fn as_variable(f: &Polynomial) -> Option<usize> {
    let is_variable = f.len() == 1 && f.leading_monomial().degree() == 1;
    f.leading_monomial()
        .support()
        .next()
        .filter(|_| is_variable)
        .map(|(x, _)| x)
}

pub fn basis(algebra: &Algebra, generators: Vec<Polynomial>, context: &Context) -> Result<Ideal> {
    groebner::basis(algebra, generators, &Request::default(), context)
}

impl Space {
    pub fn new(field: &Coefficients, names: Vec<String>, context: &Context) -> Result<Self> {
        Ok(Self {
            algebra: Algebra::polynomial_ring(field, names.clone(), context)?,
            ring: PolynomialRing::new(field.clone(), names),
        })
    }

    pub fn variable_count(&self) -> usize {
        self.ring.names.len()
    }

    pub fn ideal(&self, generators: Vec<Polynomial>, context: &Context) -> Result<Ideal> {
        basis(&self.algebra, generators, context)
    }

    pub fn remainders(
        &self,
        polynomials: &[Polynomial],
        ideal: &Ideal,
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        if ideal.is_empty() || polynomials.is_empty() {
            return Ok(polynomials.to_vec());
        }
        groebner::normal_forms(&self.algebra, ideal, polynomials, context)
    }

    pub fn contains(
        &self,
        ideal: &Ideal,
        polynomials: &[Polynomial],
        context: &Context,
    ) -> Result<bool> {
        Ok(self
            .remainders(polynomials, ideal, context)?
            .iter()
            .all(Polynomial::is_zero))
    }

    /// The first of some polynomials that does not lie in the ideal.
    pub fn first_outside<'a>(
        &self,
        polynomials: &'a [Polynomial],
        ideal: &Ideal,
        context: &Context,
    ) -> Result<Option<&'a Polynomial>> {
        let remainders = self.remainders(polynomials, ideal, context)?;
        Ok(remainders
            .iter()
            .position(|r| !r.is_zero())
            .map(|k| &polynomials[k]))
    }

    /// The distinct monic irreducible factors of a polynomial that is not zero.
    pub fn factors(&self, f: &Polynomial, context: &Context) -> Result<Vec<Polynomial>> {
        Ok(self
            .ring
            .monic_factors(f, context)?
            .into_iter()
            .map(|factor| factor.polynomial)
            .collect())
    }

    /// The ideal must be proper.
    pub fn codimension(&self, ideal: &Ideal, context: &Context) -> Result<usize> {
        codimension(
            &ideal
                .iter()
                .map(|g| g.leading_monomial().clone())
                .collect_vec(),
            context,
        )
    }

    /// For each variable, whether it belongs to a largest set of which no leading monomial is made. Those variables are
    /// algebraically independent modulo the ideal, which must be proper, and their number is its dimension.
    pub fn independent_variables(&self, ideal: &Ideal, context: &Context) -> Result<Vec<bool>> {
        let mut leads = ideal
            .iter()
            .map(|g| g.leading_monomial().clone())
            .collect_vec();
        let wanted = codimension(&leads, context)?;

        let mut is_independent = vec![false; self.variable_count()];
        for v in (0..self.variable_count()).rev() {
            let without = leads
                .iter()
                .map(|lead| lead.clone().with(v, 0))
                .collect_vec();
            if !without.iter().any(Monomial::is_constant)
                && codimension(&without, context)? == wanted
            {
                (leads, is_independent[v]) = (without, true);
            }
        }
        Ok(is_independent)
    }

    /// The intersection of proper ideals. It goes by halves, so that most steps have small operands.
    pub fn intersection(&self, ideals: &[Ideal], context: &Context) -> Result<Ideal> {
        match ideals {
            [] => Ok(vec![self.ring.one()]),
            [only] => Ok(only.clone()),
            _ => {
                let halves = ideals.chunks(ideals.len().div_ceil(2)).collect();
                let both = context.map_in_parallel(halves, ideals.len() > 4, |half, context| {
                    self.intersection(half, context)
                })?;
                groebner::intersection(&self.algebra, 1, &both[0], &both[1], context)
            }
        }
    }

    /// I : g.
    pub fn quotient_by_element(
        &self,
        ideal: &Ideal,
        g: &Polynomial,
        context: &Context,
    ) -> Result<Ideal> {
        groebner::relations(&self.algebra, 1, slice::from_ref(g), ideal, context)
    }

    /// I : J. Most generators of J add nothing, which normal forms show far more cheaply than a further quotient.
    pub fn quotient(
        &self,
        ideal: &Ideal,
        divisors: &[Polynomial],
        context: &Context,
    ) -> Result<Ideal> {
        let mut quotient = vec![self.ring.one()];
        for g in self
            .remainders(divisors, ideal, context)?
            .iter()
            .filter(|g| !g.is_zero())
        {
            let products: Vec<_> = quotient
                .iter()
                .map(|q| self.ring.mul(q, g, context))
                .try_collect()?;
            if self.contains(ideal, &products, context)? {
                continue;
            }

            let next = self.quotient_by_element(ideal, g, context)?;
            quotient = if is_unit(&quotient) {
                next
            } else {
                self.intersection(&[quotient, next], context)?
            };
        }
        Ok(quotient)
    }

    /// The saturation of the ideal of some generators by the product of some monic polynomials.
    pub fn saturation(
        &self,
        mut generators: Vec<Polynomial>,
        divisors: &[Polynomial],
        context: &Context,
    ) -> Result<Ideal> {
        // It is known to be a basis, for some order, once any step has been taken.
        let mut is_basis = false;
        for f in divisors.iter().unique() {
            let variable = as_variable(f);
            if is_basis
                && variable.is_some_and(|x| {
                    generators
                        .iter()
                        .all(|g| g.leading_monomial().exponents[x] == 0)
                })
            {
                continue;
            }

            generators = match variable.filter(|_| generators.iter().all(is_homogeneous)) {
                Some(x) => self.saturation_by_variable(&generators, x, context)?,
                None => {
                    let ideal = Submodule::new(
                        &self.algebra,
                        1,
                        Side::Left,
                        self.algebra.adopt_all(&generators),
                    );
                    ideal
                        .saturate_in(&self.algebra.element(f.clone()), context)?
                        .terms()
                        .to_vec()
                }
            };
            is_basis = true;
        }
        self.ideal(self.algebra.adopt_all(&generators), context)
    }

    /// If x is the last variable of a reverse lexicographic order, it divides a homogeneous polynomial as often as it
    /// divides its leading term. So dividing it out of a basis gives a basis of the saturation, in that order (D. Bayer
    /// and M. Stillman, *A criterion for detecting m-regularity*, 1987).
    fn saturation_by_variable(
        &self,
        generators: &[Polynomial],
        x: usize,
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let n = self.variable_count();
        let against_x = (0..n).map(|v| -i64::from(v == x)).collect_vec();
        let algebra = self.algebra.with_order(
            self.algebra
                .order()
                .refining(&against_x)
                .refining(&vec![1; n]),
        );

        let divided = |g: Polynomial| {
            let power = Monomial::power(n, x, g.leading_monomial().exponents[x]);
            g.into_iter()
                .map(|term| Term::new(term.monomial.over(&power), term.coefficient))
                .collect()
        };
        Ok(basis(&algebra, algebra.adopt_all(generators), context)?
            .into_iter()
            .map(divided)
            .collect())
    }
}
