//! The pieces of mathematics that a result is made of.

use num_rational::BigRational;

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::module::{HilbertPolynomial, HilbertSeries};
use crate::ring::Polynomial;

/// Something that is printed as one expression.
#[derive(Clone, Copy)]
pub enum Formula<'a> {
    Element(&'a Algebra, &'a Polynomial),
    /// A variable, or a generator of the coefficient ring.
    Name(&'a str),
    /// The equation left·right = product, where `left` and `right` are names.
    Relation {
        left: &'a str,
        right: &'a str,
        algebra: &'a Algebra,
        product: &'a Polynomial,
    },
    Rational(&'a BigRational),
    /// A sign, digits and a decimal point.
    Decimal(&'a str),
    HilbertSeries(&'a HilbertSeries),
    HilbertPolynomial(&'a HilbertPolynomial),
}

/// A formula in the notation of some format.
pub struct Printed {
    pub text: String,
    /// The length of the formula as an expression. Unlike the length of LaTeX source, it says
    /// roughly how much room the formula takes on a page.
    pub width: usize,
}

impl Formula<'_> {
    /// The formula as an expression, which is the notation of text and JSON.
    pub fn as_expression(self, context: &Context) -> Result<Printed> {
        let text = match self {
            Self::Element(algebra, terms) => algebra.show_in(terms, context)?,
            Self::Name(text) | Self::Decimal(text) => text.to_owned(),
            Self::Relation {
                left,
                right,
                algebra,
                product,
            } => {
                format!("{left}*{right} = {}", algebra.show_in(product, context)?)
            }
            Self::Rational(number) => number.to_string(),
            Self::HilbertSeries(series) => series.to_string(),
            Self::HilbertPolynomial(polynomial) => polynomial.to_string(),
        };
        Ok(Printed {
            width: text.len(),
            text,
        })
    }
}
