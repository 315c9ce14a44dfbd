//! Dimensions and Hilbert data, read off the leading monomials.

use std::fmt;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::Submodule;
use crate::algebra::{Vector, View};
use crate::control::spend;
use crate::error::{Result, ensure};
use crate::groebner::{self, Goal};
use crate::limits;
use crate::monomial::staircase::{Staircase, binomial};
use crate::number::{Integer, Rational};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Gsi, Ring, Scalar};

/// numerator(t)/(1 − t)^dimension, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HilbertSeries {
    /// Coefficients from the constant term up.
    pub numerator: Vec<BigInt>,
    /// The order of the pole at 1.
    pub dimension: usize,
}

impl fmt::Display for HilbertSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(degree, c): (usize, &BigInt)| {
            let power = if degree == 1 { "t".into() } else { format!("t^{degree}") };
            let sign = if c.is_negative() { "-" } else { "+" };
            match (degree, c.magnitude()) {
                (0, c) => format!(" {sign} {c}"),
                (_, c) if *c == 1u8.into() => format!(" {sign} {power}"),
                (_, c) => format!(" {sign} {c}*{power}"),
            }
        };
        let sum: String = self.numerator.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(term).collect();
        // The first coefficient counts monomials, so it is positive.
        let numerator = sum.strip_prefix(" + ").unwrap_or("0");
        let top = if numerator.contains(' ') { format!("({numerator})") } else { numerator.into() };
        match self.dimension {
            0 => f.write_str(numerator),
            1 => write!(f, "{top}/(1 - t)"),
            d => write!(f, "{top}/(1 - t)^{d}"),
        }
    }
}

/// The polynomial in n that agrees with the Hilbert function for large n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertPolynomial(Dense);

impl HilbertPolynomial {
    /// Coefficients from the constant term up.
    pub fn coefficients(&self) -> Vec<BigRational> {
        self.0.iter().map(|c| c.number().to_big()).collect()
    }
}

impl fmt::Display for HilbertPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Univariate(&Coefficients::rationals()).format(&self.0, "n"))
    }
}

impl<R: Gsi> Submodule<R> {
    /// The view in which the module lies over a field, as dimensions and gradings need.
    pub(super) fn over_field(&self, purpose: &str) -> Result<View<R>> {
        let view = View::flat(&self.algebra, self.side)?;
        ensure!(
            view.algebra.coefficients().is_field(),
            Undefined,
            "{purpose} needs coefficients in a field, or in K[t…] with each σ(t) a multiple of t plus smaller terms"
        );
        Ok(view)
    }

    /// The standard monomials: in a degree order if `by_degree`, and otherwise in the algebra's own.
    fn staircase(&self, purpose: &str, by_degree: bool) -> Result<(View<R>, Staircase)> {
        self.compute(|_| {
            let view = self.over_field(purpose)?;
            let (mut algebra, n) = (view.algebra.clone(), view.algebra.n());
            if by_degree {
                let fits = algebra.kernel().inequalities().iter().all(|row| row.iter().sum::<i64>() >= 0);
                ensure!(
                    fits,
                    Undefined,
                    "{purpose} needs a degree order, and none fits: a relation has a tail of degree above 2"
                );
                algebra = algebra.with_order(algebra.order().refining(&vec![1; n]));
            }
            let leads = if algebra == view.algebra {
                self.leading_terms(&view)?
            } else {
                groebner::basis(
                    &algebra,
                    algebra.adopt_all(&view.to_all(&self.generators)),
                    &Goal { leads_only: true, ..Goal::default() },
                )?
            };
            Ok((view, Staircase::new(n, self.rank, leads.into_iter().map(|mut g| g.swap_remove(0).0))))
        })
    }

    /// The Gelfand–Kirillov dimension of the quotient over the coefficient field; −1 for the zero module.
    pub fn gkdim(&self) -> Result<i64> {
        self.compute(|_| {
            Ok(self.staircase("the Gelfand–Kirillov dimension", false)?.1.dimension_and_degree().0)
        })
    }

    /// The dimension of the quotient over the coefficient field, if it is finite. Over K(t…) this is
    /// the holonomic rank.
    pub fn vdim(&self) -> Result<Option<BigInt>> {
        self.compute(|_| {
            let (_, staircase) = self.staircase("the dimension of a vector space", false)?;
            Ok(staircase.is_finite().then(|| staircase.dimension_and_degree().1))
        })
    }

    /// The monomials that form a basis of a quotient of finite dimension, smallest first.
    pub fn standard_monomials(&self) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(|_| {
            let (view, staircase) = self.staircase("a basis of standard monomials", false)?;
            ensure!(staircase.is_finite(), Undefined, "there are infinitely many standard monomials");
            let sorted = staircase.monomials()?.into_iter().sorted_by(|a, b| view.algebra.order().cmp(a, b));
            Ok(sorted
                .map(|m| self.algebra.vector_of(self.rank, view.back(view.algebra.monomial(m))))
                .collect())
        })
    }

    /// The number of standard monomials of this degree, in a degree order.
    pub fn hilbert_function(&self, degree: u64) -> Result<BigInt> {
        self.compute(|_| {
            let (_, staircase) = self.staircase("the Hilbert function", true)?;
            let monomials = |d: u64| match staircase.variables() {
                0 => BigInt::from(d == 0),
                n => binomial(&(BigInt::from(d) + n - 1), n - 1),
            };
            Ok(staircase.numerator().range(..=degree).map(|(d, c)| c * monomials(degree - d)).sum())
        })
    }

    /// The generating function of [`hilbert_function`](Self::hilbert_function).
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        self.compute(|_| {
            let (_, staircase) = self.staircase("the Hilbert series", true)?;
            let sparse = staircase.numerator();
            let length = sparse.keys().next_back().map_or(0, |d| d + 1);
            ensure!(
                length <= limits::LISTED as u64,
                Limit,
                "the degree of the series passes the limit of {}",
                limits::LISTED
            );
            let mut numerator =
                (0..length).map(|d| sparse.get(&d).cloned().unwrap_or_default()).collect_vec();
            let mut dimension = staircase.variables();
            while dimension > 0 && numerator.iter().sum::<BigInt>().is_zero() {
                spend(30 * length);
                (1..numerator.len()).for_each(|d| numerator[d] = &numerator[d] + &numerator[d - 1]);
                numerator.pop();
                dimension -= 1;
            }
            Ok(HilbertSeries { numerator, dimension })
        })
    }

    /// The polynomial that [`hilbert_function`](Self::hilbert_function) ends up following.
    pub fn hilbert_polynomial(&self) -> Result<HilbertPolynomial> {
        self.compute(|_| {
            let (_, staircase) = self.staircase("the Hilbert polynomial", true)?;
            let (rationals, n) = (Coefficients::rationals(), staircase.variables() as u64);
            let ring = Univariate(&rationals);
            // c·binomial(n − d + variables − 1, variables − 1)
            let term = |(d, c): (u64, BigInt)| {
                (1..n).fold(vec![rationals.integer(&c)], |product, k| {
                    let factor = [&Integer::from(k) - &d.into(), Integer::ONE]
                        .map(|c| Scalar::new(Rational::new(&c, &k.into())));
                    ring.mul(&product, &factor)
                })
            };
            Ok(HilbertPolynomial(
                staircase
                    .numerator()
                    .into_iter()
                    .filter(|_| n > 0)
                    .map(term)
                    .fold(Vec::new(), |sum, f| ring.add(&sum, &f)),
            ))
        })
    }
}
