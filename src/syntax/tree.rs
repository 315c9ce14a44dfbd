//! The trees that the parser builds.

use std::ops::Range;

use crate::error::{Error, error};
use crate::number::Integer;
use crate::stack::deeper;

/// A range of bytes in the text that was parsed.
pub type Span = Range<usize>;

/// An expression, and the place where it was written.
#[derive(Debug)]
pub struct Expr {
    pub node: Node,
    pub span: Span,
}

impl Clone for Expr {
    fn clone(&self) -> Self {
        deeper(|| Self {
            node: self.node.clone(),
            span: self.span.clone(),
        })
    }
}

/// The outermost operation of an expression.
///
/// Sums and products are flat, so that a long one makes a wide tree and not a deep one.
#[derive(Clone, Debug)]
pub enum Node {
    Number(Integer),
    Name(Box<str>),
    Negative(Box<Expr>),
    /// One or more terms.
    Sum(Vec<Expr>),
    /// The factors from left to right.
    Product(Vec<Factor>),
    /// A base and its exponent.
    Power(Box<Expr>, Box<Expr>),
    /// `a == b`.
    Equal(Box<Expr>, Box<Expr>),
    /// `(a, b, …)`.
    Vector(Vec<Expr>),
    /// `[a, b, …]`.
    List(Vec<Expr>),
    /// `name(…)`. It is a call, or a product if the name turns out to be a value.
    Call(Box<str>, Vec<Expr>),
    /// `value[index]`.
    Index(Box<Expr>, Box<Expr>),
    /// `value.name`.
    Field(Box<Expr>, Box<str>),
}

/// One factor of a product.
#[derive(Clone, Debug)]
pub struct Factor {
    /// Whether the factor follows a `/`.
    pub divides: bool,
    pub expr: Expr,
}

/// One step in the description of a coefficient ring.
pub enum RingLayer {
    /// The name and the number in `QQ`, `ZZ`, `GF(p)` or `ZZ/n`.
    Base(String, Option<Expr>),
    /// `[t, …]`, where a `1/t` may stand among the names.
    Polynomials {
        names: Vec<String>,
        inverted: Vec<String>,
    },
    /// `(t, …)`.
    Fractions(Vec<String>),
    /// `/(f, …)`.
    Quotient(Vec<Expr>),
}

/// Whether the expression is more than arithmetic on numbers.
pub fn has_names(expr: &Expr) -> bool {
    match &expr.node {
        Node::Number(_) => false,
        Node::Negative(operand) => has_names(operand),
        Node::Sum(terms) => terms.iter().any(has_names),
        Node::Product(factors) => factors.iter().any(|factor| has_names(&factor.expr)),
        Node::Power(base, exponent) => has_names(base) || has_names(exponent),
        Node::Name(_)
        | Node::Equal(..)
        | Node::Vector(_)
        | Node::List(_)
        | Node::Call(..)
        | Node::Index(..)
        | Node::Field(..) => true,
    }
}

/// The error for a divisor that is followed by a factor with no `*`. The parser finds `a/b c`, but
/// only an interpreter can tell whether `a/b(c)` is of this form.
pub(super) fn ambiguous_division() -> Error {
    error!(
        Invalid,
        "ambiguous: a/b c may be (a/b)*c or a/(b*c); add `*` or parentheses"
    )
}
