//! The Hilbert function, series and polynomial of a quotient A^rank/M.
//!
//! All three count the standard monomials of a degree order by their degree. In v variables the
//! series is N(t)/(1 − t)^v, where the staircase supplies the numerator N. A term c·t^d of N adds
//! c·binomial(n − d + v − 1, v − 1) to the count in each degree n ≥ d.

use super::dimension::staircase_below;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::Submodule;
use crate::algebra::Gsi;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::{self, Request};
use crate::limits;
use crate::monomial::hilbert::Numerator;
use crate::monomial::staircase::{Staircase, binomial};
use crate::number::{Integer, Rational};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Ring, Scalar};

/// numerator(t)/(1 − t)^dimension, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HilbertSeries {
    /// Coefficients from the constant term up.
    pub numerator: Vec<BigInt>,
    /// The order of the pole at 1.
    pub dimension: usize,
}

impl HilbertSeries {
    /// sparse(t)/(1 − t)^variables, with the common factors cancelled.
    fn in_lowest_terms(sparse: Numerator, variables: usize, context: &Context) -> Result<Self> {
        let length = sparse.keys().next_back().map_or(0, |degree| degree + 1);
        ensure!(
            length <= limits::LISTED as u64,
            Limit,
            "the degree of the series passes the limit of {}",
            limits::LISTED
        );

        let mut numerator = vec![BigInt::ZERO; length as usize];
        for (degree, c) in sparse {
            numerator[degree as usize] = c;
        }

        // 1 − t divides a polynomial that vanishes at 1, and the quotient has the partial sums for
        // its coefficients.
        let mut dimension = variables;
        while dimension > 0 && numerator.iter().sum::<BigInt>().is_zero() {
            context.spend(30 * length)?;
            for degree in 1..numerator.len() {
                numerator[degree] = &numerator[degree] + &numerator[degree - 1];
            }
            numerator.pop();
            dimension -= 1;
        }
        Ok(Self {
            numerator,
            dimension,
        })
    }

    fn numerator_as_text(&self) -> String {
        let mut sum = String::new();
        for (degree, c) in self.numerator.iter().enumerate() {
            if c.is_zero() {
                continue;
            }

            let size = c.magnitude();
            let power = if degree == 1 {
                "t".into()
            } else {
                format!("t^{degree}")
            };
            sum += if c.is_negative() { " - " } else { " + " };
            sum += &match degree {
                0 => size.to_string(),
                _ if size.is_one() => power,
                _ => format!("{size}*{power}"),
            };
        }

        // The first coefficient counts monomials, so it is positive.
        sum.strip_prefix(" + ").unwrap_or("0").into()
    }
}

impl fmt::Display for HilbertSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut numerator = self.numerator_as_text();
        if self.dimension > 0 && numerator.contains(' ') {
            numerator = format!("({numerator})");
        }

        match self.dimension {
            0 => f.write_str(&numerator),
            1 => write!(f, "{numerator}/(1 - t)"),
            d => write!(f, "{numerator}/(1 - t)^{d}"),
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

    /// The polynomial that the coefficients of numerator(t)/(1 − t)^variables end up following.
    fn of_series(numerator: Numerator, variables: usize, context: &Context) -> Result<Self> {
        if variables == 0 {
            return Ok(Self(Dense::new()));
        }
        let rationals = Coefficients::rationals();
        let ring = Univariate(&rationals);

        let mut sum = Dense::new();
        for (degree, c) in numerator {
            // The binomial coefficient is the product of the (n − degree + k)/k for 0 < k < v.
            let mut product = vec![rationals.integer(&c)];
            for k in 1..variables as u64 {
                let k = Integer::from(k);
                let constant = Rational::new(&(&k - &Integer::from(degree)), &k);
                let slope = Rational::new(&Integer::ONE, &k);
                product = ring.mul(
                    &product,
                    &[Scalar::new(constant), Scalar::new(slope)],
                    context,
                )?;
            }
            sum = ring.add(&sum, &product, context)?;
        }
        Ok(Self(sum))
    }
}

impl fmt::Display for HilbertPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Univariate(&Coefficients::rationals()).format(&self.0, "n"))
    }
}

impl<R: Gsi> Submodule<R> {
    /// The number of standard monomials of this degree, in a degree order.
    pub fn hilbert_function(&self, degree: u64) -> Result<BigInt> {
        Context::enter(|context| self.hilbert_function_in(degree, context))
    }

    pub(crate) fn hilbert_function_in(&self, degree: u64, context: &Context) -> Result<BigInt> {
        self.compute(context, |_| {
            let staircase = self.staircase_by_degree("the Hilbert function", context)?;

            let mut count = BigInt::ZERO;
            for (shift, c) in staircase.numerator(context)?.range(..=degree) {
                count += c * monomials_of_degree(degree - shift, staircase.variables());
            }
            Ok(count)
        })
    }

    /// The generating function of [`hilbert_function`](Self::hilbert_function).
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        Context::enter(|context| self.hilbert_series_in(context))
    }

    pub(crate) fn hilbert_series_in(&self, context: &Context) -> Result<HilbertSeries> {
        self.compute(context, |_| {
            let staircase = self.staircase_by_degree("the Hilbert series", context)?;
            HilbertSeries::in_lowest_terms(
                staircase.numerator(context)?,
                staircase.variables(),
                context,
            )
        })
    }

    /// The polynomial that [`hilbert_function`](Self::hilbert_function) ends up following.
    pub fn hilbert_polynomial(&self) -> Result<HilbertPolynomial> {
        Context::enter(|context| self.hilbert_polynomial_in(context))
    }

    pub(crate) fn hilbert_polynomial_in(&self, context: &Context) -> Result<HilbertPolynomial> {
        self.compute(context, |_| {
            let staircase = self.staircase_by_degree("the Hilbert polynomial", context)?;
            HilbertPolynomial::of_series(
                staircase.numerator(context)?,
                staircase.variables(),
                context,
            )
        })
    }

    /// The standard monomials in an order that compares total degrees first.
    fn staircase_by_degree(&self, purpose: &str, context: &Context) -> Result<Staircase> {
        let model = self.model_over_field(purpose, context)?;
        let variables = model.algebra.variable_count();

        let inequalities = model.algebra.kernel().inequalities();
        ensure!(
            inequalities.iter().all(|row| row.iter().sum::<i64>() >= 0),
            Undefined,
            "{purpose} needs a degree order, and none fits: a relation has a tail of degree above 2"
        );

        let by_degree = model
            .algebra
            .with_order(model.algebra.order().refining(&vec![1; variables]));
        if by_degree == model.algebra {
            return self.staircase(&model, context);
        }

        let generators = by_degree.adopt_all(&model.all_to_model(&self.generators, context)?);
        let request = Request {
            leads_only: true,
            ..Request::default()
        };
        let leads = groebner::basis(&by_degree, generators, &request, context)?;
        staircase_below(&by_degree, self.rank, &leads, context)
    }
}

fn monomials_of_degree(degree: u64, variables: usize) -> BigInt {
    match variables {
        0 => BigInt::from(degree == 0),
        _ => binomial(&(BigInt::from(degree) + variables - 1), variables - 1),
    }
}
