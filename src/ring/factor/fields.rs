//! Factors over QQ, over a finite field, and over the rational functions K(t…) of those.
//!
//! By Gauss's lemma a polynomial in one variable over K(t…) has the factors that it has over K\[t…\], once its denominators
//! are cleared. The same goes for QQ and ZZ.

use itertools::Itertools;

use super::{Factor, squarefree_part, without_denominators};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};

impl PolynomialRing {
    /// The monic irreducible factors of a polynomial that is not zero. The base must be QQ or a finite field.
    pub fn monic_factors(&self, f: &Polynomial, context: &Context) -> Result<Vec<Factor>> {
        if *self.base.kind() != Kind::Rationals {
            return self.factor(f, context);
        }

        let over_integers = Self {
            base: Coefficients::new(Kind::Integers),
            ..self.clone()
        };
        let factors = over_integers.factor(&without_denominators(f.clone()), context)?;
        let monic = |factor: Factor| {
            Ok(Factor {
                polynomial: self.normal_associate(factor.polynomial, context)?,
                ..factor
            })
        };
        factors.into_iter().map(monic).collect()
    }
}

impl Coefficients {
    /// Whether this is QQ or a finite field.
    pub(crate) fn is_rationals_or_finite_field(&self) -> bool {
        *self.kind() == Kind::Rationals || self.order().is_some()
    }

    /// Whether [`Univariate::factors`] works over this ring.
    pub(crate) fn has_factorisation(&self) -> bool {
        match self.kind() {
            Kind::Fractions(field) => field.base.is_rationals_or_finite_field(),
            _ => self.is_rationals_or_finite_field(),
        }
    }
}

impl Univariate<'_> {
    /// The product of the distinct irreducible factors, up to a constant, over QQ or a finite field.
    pub fn squarefree_part(self, f: &[Scalar], context: &Context) -> Result<Dense> {
        if *self.0.kind() == Kind::Rationals {
            return squarefree_part(f, context);
        }
        if self.gcd(f, &self.derivative(f, context)?, context)?.len() == 1 {
            return Ok(f.to_vec());
        }

        let factors = self.factors(f, context)?;
        factors
            .iter()
            .try_fold(vec![self.0.one()], |product, (g, _)| {
                self.mul(&product, g, context)
            })
    }

    /// The monic irreducible factors of a polynomial that is not zero, with their multiplicities.
    pub fn factors(self, f: &[Scalar], context: &Context) -> Result<Vec<(Dense, u32)>> {
        let Kind::Fractions(field) = self.0.kind() else {
            let ring = PolynomialRing::new(self.0.clone(), vec![String::new()]);
            let factors = ring.monic_factors(&self.sparse(f), context)?;
            return Ok(factors
                .iter()
                .map(|g| (self.dense(&g.polynomial), g.multiplicity))
                .collect());
        };

        // The variable comes last, after the t's.
        let z = field.ring.names.len();
        let ring = PolynomialRing::new(field.ring.base.clone(), vec![String::new(); z + 1]);

        let f = self.sparse(f);
        let mut cleared = f.coefficients().cloned().collect_vec();
        field.make_primitive(&mut cleared, context)?;

        let mut terms = Vec::new();
        for (power, c) in f.monomials().zip(&cleared) {
            let with_power =
                |m: &Monomial| Monomial::new(&[&m.exponents[..], &power.exponents[..]].concat(), 0);
            terms.extend(
                c.fraction()
                    .num
                    .iter()
                    .map(|term| Term::new(with_power(&term.monomial), term.coefficient.clone())),
            );
        }

        let mut factors = Vec::new();
        for Factor {
            polynomial,
            multiplicity,
        } in ring.factor(&Polynomial::sorted(&ring.order, terms), context)?
        {
            let mut dense = vec![
                Scalar::new(field.polynomial(Polynomial::zero()));
                polynomial.degree_in(z) as usize + 1
            ];
            for (power, c) in ring.coefficients_in(&polynomial, z) {
                let in_parameters = |term: Term| {
                    Term::new(
                        Monomial::new(&term.monomial.exponents[..z], 0),
                        term.coefficient,
                    )
                };
                dense[power as usize] =
                    Scalar::new(field.polynomial(c.into_iter().map(in_parameters).collect()));
            }
            factors.push((self.monic(&dense, context)?, multiplicity));
        }
        factors.retain(|(g, _)| g.len() > 1);
        Ok(factors)
    }
}
