//! Hensel's lifting of a factorisation in one variable x to power series in the other variables y.
//!
//! Let f be squarefree at y = 0, with a leading coefficient l(y) in x that does not vanish there. Then
//! f = l·u_1·…·u_r for unique series u_i that are monic in x and begin with the factors of f(x, 0). They are
//! found one total degree in y at a time. The error e in degree k is Σ d_i·l(0)·∏_(j≠i) u_j(x, 0), where
//! d_i is the part of u_i in that degree, so d_i is e times an inverse modulo u_i(x, 0).
//!
//! Source: P. Wang and L. Rothschild, *Factoring multivariate polynomials over the integers* (1975).

use std::collections::BTreeMap;

use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Polynomial, Term};

/// The parts of a series in y, by their total degree.
pub type Series = Vec<Polynomial>;

/// Series over a field in all the variables of `ring` but `x`, up to a total degree.
pub struct SeriesRing<'a> {
    pub ring: &'a PolynomialRing,
    pub x: usize,
    pub degree: usize,
}

impl SeriesRing<'_> {
    pub fn series(&self, f: &Polynomial) -> Series {
        let mut parts = vec![Vec::new(); self.degree + 1];
        for term in f {
            let degree = term.monomial.degree() - u64::from(term.monomial.exponents[self.x]);
            parts[degree as usize].push(term.clone());
        }
        parts.into_iter().map(Polynomial::from_iter).collect()
    }

    /// The part of a·b in degree k.
    fn part_of_product(
        &self,
        a: &Series,
        b: &Series,
        k: usize,
        context: &Context,
    ) -> Result<Polynomial> {
        let mut sum = Polynomial::zero();
        for j in (0..=k).filter(|&j| !a[j].is_zero() && !b[k - j].is_zero()) {
            sum = self
                .ring
                .add(sum, self.ring.mul(&a[j], &b[k - j], context)?, context)?;
        }
        Ok(sum)
    }

    pub fn product(&self, a: &Series, b: &Series, context: &Context) -> Result<Series> {
        (0..=self.degree)
            .map(|k| self.part_of_product(a, b, k, context))
            .collect()
    }

    /// The series u_i, from the monic factors of f(x, 0).
    pub fn lift(
        &self,
        f: &Series,
        leading: &Series,
        factors: &[Dense],
        context: &Context,
    ) -> Result<Vec<Series>> {
        let univariate = Univariate(&self.ring.base);
        let at_origin = self.ring.dense_in(&f[0], self.x);
        let one = Monomial::one(self.ring.names.len());

        let (mut lifted, mut inverses) = (Vec::new(), Vec::new());
        for factor in factors {
            lifted.push(self.series(&self.polynomial([(one.clone(), factor.clone())])));
            let others = univariate.remainder(
                &univariate.quotient(&at_origin, factor, context)?,
                factor,
                context,
            )?;
            inverses.push(
                univariate
                    .inverse_mod(&others, factor, context)?
                    .expect("the factors are coprime"),
            );
        }

        // These are l, l·u_1, l·u_1·u_2 and so on.
        let mut products = vec![leading.clone(); factors.len() + 1];
        let mut multiply_in_degree = |lifted: &[Series], k| -> Result<Polynomial> {
            for (i, factor) in lifted.iter().enumerate() {
                products[i + 1][k] = self.part_of_product(&products[i], factor, k, context)?;
            }
            Ok(products[lifted.len()][k].negated(&self.ring.base))
        };

        multiply_in_degree(&lifted, 0)?;
        for k in 1..=self.degree {
            let error = self
                .ring
                .add(f[k].clone(), multiply_in_degree(&lifted, k)?, context)?;
            let by_monomial = self.by_monomial(error);

            for (i, factor) in factors.iter().enumerate() {
                let correct = |(m, e): (&Monomial, &Dense)| {
                    Ok((
                        m.clone(),
                        univariate.mul_mod(e, &inverses[i], factor, context)?,
                    ))
                };
                lifted[i][k] = self.polynomial(
                    by_monomial
                        .iter()
                        .map(correct)
                        .collect::<Result<Vec<_>>>()?,
                );
            }
            multiply_in_degree(&lifted, k)?;
        }
        Ok(lifted)
    }

    /// For each monomial in y, its coefficient, which is a polynomial in x.
    fn by_monomial(&self, f: Polynomial) -> BTreeMap<Monomial, Dense> {
        let mut groups: BTreeMap<_, Vec<Term>> = BTreeMap::new();
        for term in f {
            groups
                .entry(term.monomial.clone().with(self.x, 0))
                .or_default()
                .push(term);
        }
        groups
            .into_iter()
            .map(|(monomial, terms)| (monomial, self.ring.dense_in(&terms, self.x)))
            .collect()
    }

    fn polynomial(&self, coefficients: impl IntoIterator<Item = (Monomial, Dense)>) -> Polynomial {
        let mut terms = Vec::new();
        for (monomial, dense) in coefficients {
            let non_zero = dense.into_iter().zip(0..).filter(|(c, _)| !c.is_zero());
            terms.extend(non_zero.map(|(c, e)| Term::new(monomial.clone().with(self.x, e), c)));
        }
        Polynomial::sorted(&self.ring.order, terms)
    }
}
