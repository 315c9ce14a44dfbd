//! Elements, numbers and series in LaTeX.
//!
//! Everything is first brought to the form of a [`Sum`] of signed products. An element of a tower
//! of rings is built from the ground up: the sum that shows a coefficient is multiplied by the
//! coefficient's monomial, and gains parentheses only if it has several summands. The terms, their
//! order and their signs are those of the text format.

use std::fmt::{self, Display};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::symbols::name;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::output::formula::{Formula, Printed};
use crate::module::{HilbertPolynomial, HilbertSeries};
use crate::ring::fraction::{Fraction, FractionField};
use crate::ring::univariate::Univariate;
use crate::ring::{Coefficients, Kind, Polynomial, Scalar};
use crate::stack::deeper;
use crate::syntax::inverted_name;

/// What stands between two factors.
const THIN_SPACE: &str = "\\,";

/// The work that is counted for writing one term.
const TERM_WORK: u64 = 500;

/// A formula for mathematics mode.
pub fn typeset(formula: Formula, context: &Context) -> Result<Printed> {
    let width = formula.as_expression(context)?.width;
    let text = match formula {
        Formula::Element(algebra, terms) => element(algebra, terms, context)?.to_string(),
        Formula::Name(text) => name(text),
        Formula::Relation {
            left,
            right,
            algebra,
            product,
        } => {
            let product = element(algebra, product, context)?;
            format!("{}{THIN_SPACE}{} = {product}", name(left), name(right))
        }
        Formula::Rational(number) => rational(number).to_string(),
        Formula::Decimal(digits) => digits.to_owned(),
        Formula::HilbertSeries(series) => hilbert_series(series).to_string(),
        Formula::HilbertPolynomial(polynomial) => hilbert_polynomial(polynomial).to_string(),
    };
    Ok(Printed { text, width })
}

/// A sum of signed products. The empty sum is 0.
#[derive(Default)]
struct Sum(Vec<Product>);

/// A sign, and factors that are already in LaTeX. The empty product is 1.
struct Product {
    is_negative: bool,
    factors: Vec<String>,
}

impl Product {
    fn of(factor: String) -> Self {
        Self {
            is_negative: false,
            factors: vec![factor],
        }
    }

    fn without_sign(&self) -> String {
        if self.factors.is_empty() {
            "1".into()
        } else {
            self.factors.join(THIN_SPACE)
        }
    }
}

impl Sum {
    /// Adds coefficient·monomial, where the monomial is given by its factors.
    fn add_term(&mut self, coefficient: Sum, monomial: Vec<String>) {
        if monomial.is_empty() {
            self.0.extend(coefficient.0);
            return;
        }

        let mut product = match coefficient.into_product() {
            Ok(product) => product,
            Err(sum) => Product::of(format!("({sum})")),
        };
        product.factors.extend(monomial);
        self.0.push(product);
    }

    /// The fraction with this numerator. The sign of a single product goes in front of the bar.
    fn over(self, denominator: impl Display) -> Self {
        let (is_negative, numerator) = match self.into_product() {
            Ok(product) => (product.is_negative, product.without_sign()),
            Err(sum) => (false, sum.to_string()),
        };

        let factors = vec![format!("\\frac{{{numerator}}}{{{denominator}}}")];
        Self(vec![Product {
            is_negative,
            factors,
        }])
    }

    /// The only summand, or else the sum itself.
    fn into_product(mut self) -> Result<Product, Self> {
        if self.0.len() == 1 {
            Ok(self.0.remove(0))
        } else {
            Err(self)
        }
    }
}

impl Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, others)) = self.0.split_first() else {
            return f.write_str("0");
        };

        let sign = if first.is_negative { "-" } else { "" };
        write!(f, "{sign}{}", first.without_sign())?;

        // A line end after each summand keeps TeX's input buffer from overflowing.
        for product in others {
            let sign = if product.is_negative { "-" } else { "+" };
            write!(f, "\n{sign}{}", product.without_sign())?;
        }
        Ok(())
    }
}

fn integer(n: &BigInt) -> Sum {
    if n.is_zero() {
        return Sum::default();
    }

    let magnitude = n.magnitude();
    let factors = if magnitude.is_one() {
        Vec::new()
    } else {
        vec![magnitude.to_string()]
    };
    Sum(vec![Product {
        is_negative: n.is_negative(),
        factors,
    }])
}

fn rational(number: &BigRational) -> Sum {
    let numerator = integer(number.numer());
    if number.is_integer() {
        numerator
    } else {
        numerator.over(number.denom())
    }
}

/// The factors of base^exponent, of which there are none for the exponent 0.
fn power(base: &str, exponent: usize) -> Vec<String> {
    match exponent {
        0 => Vec::new(),
        1 => vec![base.to_owned()],
        _ => vec![format!("{base}^{{{exponent}}}")],
    }
}

fn element(algebra: &Algebra, terms: &Polynomial, context: &Context) -> Result<Sum> {
    polynomial(algebra.coefficients(), algebra.variables(), terms, context)
}

/// A polynomial in `variables`, with its coefficients in `ring` and on the left.
fn polynomial(
    ring: &Coefficients,
    variables: &[String],
    terms: &Polynomial,
    context: &Context,
) -> Result<Sum> {
    let mut sum = Sum::default();
    for term in terms {
        context.spend(TERM_WORK)?;
        let coefficient = deeper(|| scalar(ring, &term.coefficient, context))?;

        let mut monomial = Vec::new();
        for (i, exponent) in term.monomial.support() {
            match inverted_name(&variables[i]) {
                Some(inverted) => monomial.push(format!("{}^{{-{exponent}}}", name(inverted))),
                None => monomial.extend(power(&name(&variables[i]), exponent as usize)),
            }
        }
        sum.add_term(coefficient, monomial);
    }
    Ok(sum)
}

fn scalar(ring: &Coefficients, a: &Scalar, context: &Context) -> Result<Sum> {
    match ring.kind() {
        Kind::Rationals | Kind::Integers | Kind::Residues(_) => Ok(rational(&a.number().to_big())),
        Kind::PrimeField(p) => Ok(integer(&nearest_to_zero(*a.word(), *p))),
        Kind::Polynomials(ring) => polynomial(&ring.base, &ring.names, a.sparse(), context),
        Kind::Quotient(ring) => scalar(&ring.cover, a, context),
        Kind::Fractions(field) => fraction(field, a.fraction(), context),
        Kind::Extension { base, name, .. } => {
            let terms = Univariate(base).sparse(a.dense());
            polynomial(base, std::slice::from_ref(name), &terms, context)
        }
    }
}

/// The representative of a residue modulo p that has the least absolute value.
fn nearest_to_zero(residue: u64, p: u64) -> BigInt {
    if residue > p / 2 {
        -BigInt::from(p - residue)
    } else {
        BigInt::from(residue)
    }
}

fn fraction(field: &FractionField, a: &Fraction, context: &Context) -> Result<Sum> {
    let ring = &field.ring;
    let numerator = polynomial(&ring.base, &ring.names, &a.num, context)?;
    if a.den == ring.one() {
        return Ok(numerator);
    }

    let denominator = polynomial(&ring.base, &ring.names, &a.den, context)?;
    Ok(numerator.over(denominator))
}

/// numerator(t)/(1 − t)^dimension, with the numerator in ascending powers of t.
fn hilbert_series(series: &HilbertSeries) -> Sum {
    let mut numerator = Sum::default();
    for (degree, coefficient) in series.numerator.iter().enumerate() {
        if !coefficient.is_zero() {
            numerator.add_term(integer(coefficient), power("t", degree));
        }
    }

    let one_minus_t = "1\n-t";
    match series.dimension {
        0 => numerator,
        1 => numerator.over(one_minus_t),
        dimension => numerator.over(format!("({one_minus_t})^{{{dimension}}}")),
    }
}

/// A polynomial in descending powers of n.
fn hilbert_polynomial(polynomial: &HilbertPolynomial) -> Sum {
    let mut sum = Sum::default();
    for (degree, coefficient) in polynomial.coefficients().iter().enumerate().rev() {
        if !coefficient.is_zero() {
            sum.add_term(rational(coefficient), power("n", degree));
        }
    }
    sum
}
