//! Greatest common divisors of polynomials in several variables, over ZZ or a field.
//!
//! Over ZZ and GF(p) nearly all are found by `packed`. The method here takes the rest. In it,
//! the polynomials are rewritten over a Euclidean domain. That is ZZ itself, or K\[t\] for the
//! first variable t when the coefficients form a field K.
//!
//! - This file takes out the common monomial factor, and converts to and from that form.
//! - `domain` has the two Euclidean domains.
//! - `sparse` has polynomials over them: content, exact division, evaluation and expansion.
//! - `heuristic` is the algorithm.

mod domain;
mod heuristic;
mod sparse;

use domain::{Integers, Sparse};

use super::multivariate::{Cancelled, PolynomialRing};
use super::packed::if_it_fits;
use super::scalar::is_constant_one;
use super::univariate::Univariate;
use super::{Polynomial, Ring, Scalar, Term};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::monomial::Monomial;

impl PolynomialRing {
    /// A gcd of two non-zero polynomials over ZZ or a field, and their quotients by it. The gcd is
    /// determined only up to a unit.
    pub fn cancel(&self, f: &Polynomial, g: &Polynomial, context: &Context) -> Result<Cancelled> {
        if is_constant_one(f) || is_constant_one(g) {
            return Ok(Cancelled {
                gcd: self.one(),
                first: f.clone(),
                second: g.clone(),
            });
        }
        if f == g {
            return Ok(Cancelled {
                gcd: f.clone(),
                first: self.one(),
                second: self.one(),
            });
        }

        let packed = if_it_fits(|| {
            let ring = self.packed()?;
            context.spend(60 * (f.len() + g.len()) as u64)?;
            let cancelled = ring.cancel(ring.pack(f)?, ring.pack(g)?, context)?;
            Ok(cancelled.map(|h| ring.unpack(&h)))
        })?;
        packed.map_or_else(|| self.cancel_by_heuristic(f, g, context), Ok)
    }

    /// [`cancel`](Self::cancel) for any base and any degrees.
    pub(super) fn cancel_by_heuristic(
        &self,
        f: &Polynomial,
        g: &Polynomial,
        context: &Context,
    ) -> Result<Cancelled> {
        // Monomial factors are common, and would only inflate the images.
        let (f_factor, g_factor) = (monomial_factor(f), monomial_factor(g));
        let (f, g) = (divided_by(f, &f_factor), divided_by(g, &g_factor));

        let degree = f
            .leading_monomial()
            .degree()
            .max(g.leading_monomial().degree());
        let limit = limits::FRACTION_DEGREE;
        ensure!(
            degree <= u64::from(limit),
            Limit,
            "the degree of a fraction passes the limit of {limit}"
        );

        let cancelled = if self.base.is_field() {
            self.cancel_over_field(&f, &g, context)?
        } else {
            cancel_over_integers(&f, &g, context)?
        };

        Ok(Cancelled {
            gcd: self.sorted_multiple(cancelled.gcd, &f_factor.gcd(&g_factor))?,
            first: self.sorted_multiple(cancelled.first, &f_factor.over(&g_factor))?,
            second: self.sorted_multiple(cancelled.second, &g_factor.over(&f_factor))?,
        })
    }

    /// factor·Σ terms, for terms in any order.
    fn sorted_multiple(&self, mut terms: Vec<Term>, factor: &Monomial) -> Result<Polynomial> {
        for term in &mut terms {
            term.monomial = term.monomial.times(factor)?;
        }
        Ok(Polynomial::sorted(&self.order, terms))
    }

    fn cancel_over_field(
        &self,
        f: &Polynomial,
        g: &Polynomial,
        context: &Context,
    ) -> Result<Cancelled<Vec<Term>>> {
        let (f, g) = (self.over_first_variable(f), self.over_first_variable(g));
        let cancelled = heuristic::cancel(&Univariate(&self.base), &f, &g, context)?;

        Ok(cancelled.map(|f| {
            let mut terms = Vec::new();
            for (monomial, dense) in f {
                for (exponent, c) in dense.into_iter().enumerate() {
                    if !c.is_zero() {
                        terms.push(Term::new(monomial.clone().with(0, exponent as u32), c));
                    }
                }
            }
            terms
        }))
    }

    /// `f` as a polynomial in the other variables, whose coefficients are polynomials in the first.
    fn over_first_variable(&self, f: &Polynomial) -> Sparse<Univariate<'_>> {
        let mut nested = Sparse::<Univariate>::new();
        for term in f {
            let exponent = term.monomial.exponents[0] as usize;
            let dense = nested.entry(term.monomial.clone().with(0, 0)).or_default();
            dense.resize(dense.len().max(exponent + 1), self.base.zero());
            dense[exponent] = term.coefficient.clone();
        }
        nested
    }
}

fn cancel_over_integers(
    f: &Polynomial,
    g: &Polynomial,
    context: &Context,
) -> Result<Cancelled<Vec<Term>>> {
    let over_integers = |f: &Polynomial| -> Sparse<Integers> {
        f.iter()
            .map(|term| (term.monomial.clone(), term.coefficient.number().num.clone()))
            .collect()
    };
    let cancelled = heuristic::cancel(&Integers, &over_integers(f), &over_integers(g), context)?;

    Ok(cancelled.map(|f| {
        let descending = f.into_iter().rev();
        descending
            .map(|(monomial, c)| Term::new(monomial, Scalar::new(c)))
            .collect()
    }))
}

impl<P> Cancelled<P> {
    fn map<Q>(self, convert: impl Fn(P) -> Q) -> Cancelled<Q> {
        Cancelled {
            gcd: convert(self.gcd),
            first: convert(self.first),
            second: convert(self.second),
        }
    }
}

/// The largest monomial that divides a non-zero polynomial.
pub fn monomial_factor(f: &Polynomial) -> Monomial {
    let mut factor = f.leading_monomial().clone();
    for monomial in f.monomials() {
        factor = factor.gcd(monomial);
    }
    factor
}

pub fn divided_by(f: &Polynomial, factor: &Monomial) -> Polynomial {
    f.iter()
        .map(|term| Term::new(term.monomial.over(factor), term.coefficient.clone()))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::ring::{Coefficients, Ring};

    #[test]
    fn a_common_factor_cancels_over_every_kind_of_base() {
        for description in ["QQ(x, y, z)", "GF(2)(x, y, z)", "QQ[i]/(i^2 + 1)(x, y, z)"] {
            let field: Coefficients = description.parse().unwrap();
            for common in ["x*y^2", "3*x*y + z^2 + 1", "(y + 1)^3", "(x + y + z)^2"] {
                let num = format!("({common})*(x^2 + y*z + 1)");
                let den = format!("({common})*(x*z + y)");
                let quotient = field.parse(&format!("({num})/({den})")).unwrap();
                assert_eq!(field.format(&quotient), "(x^2 + y*z + 1)/(x*z + y)");
            }
        }
    }
}
