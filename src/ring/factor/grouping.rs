//! Over a finite field, which factors of an image in one variable make up each true factor.
//!
//! An image there splits far more than the polynomial does. But by Bertini's theorem the restriction to most planes
//! does not. So the other variables run along a line, with a parameter y, and the factors are lifted to series u_i in y.
//! For a true factor g, f·g′/g is a polynomial of no higher degree in y than f. It is the sum of the f·u_i′/u_i for the
//! u_i in g, so the 0/1 vector of g solves linear equations over the prime field. With enough precision, these vectors
//! span all the solutions. No subsets are searched.
//!
//! Source: K. Belabas, M. van Hoeij, J. Klüners and A. Steel, *Factoring polynomials over global fields* (2009).

use itertools::Itertools;

use super::series::Series;
use crate::context::Context;
use crate::error::Result;
use crate::ring::linear::{Entries, relations_among};
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate, trimmed};
use crate::ring::{Polynomial, Ring, Scalar};

impl PolynomialRing {
    /// `f` as a polynomial in x and y, when each other variable is its entry of `point` plus y times that of `direction`.
    pub(super) fn on_line(
        &self,
        f: &Polynomial,
        x: usize,
        point: &[Scalar],
        direction: &[Scalar],
        context: &Context,
    ) -> Result<Series> {
        let ring = Univariate(&self.base);

        let mut powers = vec![vec![vec![self.base.one()]]; self.names.len()];
        for (v, powers) in powers.iter_mut().enumerate().filter(|&(v, _)| v != x) {
            let line = trimmed(vec![point[v].clone(), direction[v].clone()]);
            for e in 0..f.degree_in(v) as usize {
                powers.push(ring.mul(&powers[e], &line, context)?);
            }
        }

        let mut by_power_of_x = vec![Dense::new(); f.degree_in(x) as usize + 1];
        for term in f {
            let mut value = vec![term.coefficient.clone()];
            for (v, exponent) in term.monomial.support().filter(|&(v, _)| v != x) {
                value = ring.mul(&value, &powers[v][exponent as usize], context)?;
            }
            let sum = &mut by_power_of_x[term.monomial.exponents[x] as usize];
            *sum = ring.add(sum, &value, context)?;
        }
        Ok(ring.transposed(&by_power_of_x))
    }
}

impl Univariate<'_> {
    /// Products of the monic `factors` of f(x, 0). Any true factor that is made of those factors is made of these
    /// products. There are none if the equations up to this precision have solutions that are no such partition.
    pub(super) fn grouped(
        self,
        f: &Series,
        factors: &[Dense],
        precision: usize,
        context: &Context,
    ) -> Result<Option<Vec<Dense>>> {
        let Some(lifted) = self.lifted(f, factors, precision, context)? else {
            return Ok(None);
        };

        let excesses = lifted
            .iter()
            .map(|u| self.excess(f, u, context))
            .try_collect()?;
        let solutions = relations_among(self.0.below_extensions(), excesses, context)?;
        let entries = || solutions.iter().flatten();
        if solutions.is_empty()
            || !entries().all(|(_, c)| c.is_one())
            || !entries().map(|(i, _)| i).all_unique()
        {
            return Ok(None);
        }

        let product = |solution: &Entries<usize, Scalar>| {
            solution.keys().try_fold(vec![self.0.one()], |a, &i| {
                self.mul(&a, &factors[i], context)
            })
        };
        solutions.iter().map(product).try_collect().map(Some)
    }

    /// The coordinates, over the prime field, of the part of f·u′/u whose degree in y is too high for a polynomial.
    fn excess(
        self,
        f: &Series,
        u: &Series,
        context: &Context,
    ) -> Result<Entries<[usize; 3], Scalar>> {
        let mut quotient = Series::new();
        for k in 0..u.len() {
            let known = self.part_of_product(&quotient, u, k, context)?;
            let rest = self.sub(f.get(k).map_or(&[], Vec::as_slice), &known, context)?;
            quotient.push(self.quotient(&rest, &u[0], context)?);
        }
        let derivative: Series = u
            .iter()
            .map(|part| self.derivative(part, context))
            .try_collect()?;

        let mut entries = Entries::new();
        for k in f.len()..u.len() {
            for (power, c) in self
                .part_of_product(&quotient, &derivative, k, context)?
                .iter()
                .enumerate()
            {
                let coordinates = self
                    .0
                    .coordinates(c)
                    .into_iter()
                    .enumerate()
                    .filter(|(_, c)| !c.is_zero());
                entries.extend(coordinates.map(|(place, c)| ([k, power, place], c)));
            }
        }
        Ok(entries)
    }
}
