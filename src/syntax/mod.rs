//! Expressions as text and as trees, and the one walk that gives them a value.

mod lexer;
mod parser;
mod source;

use std::ops::Range;

pub use lexer::{canonical_name, is_name, names_in, values_in};
pub use parser::{parse, parse_equation, parse_ring};
pub use source::{SourceFile, Text};

use crate::control::{guard, within_budget};
use crate::error::{Result, abridged, error, suggestion};
use crate::limits;
use crate::number::Integer;
use crate::stack::deeper;

pub type Span = Range<usize>;

#[derive(Debug)]
pub struct Expr {
    pub node: Node,
    pub span: Span,
}

impl Clone for Expr {
    fn clone(&self) -> Self {
        deeper(|| Self { node: self.node.clone(), span: self.span.clone() })
    }
}

/// Sums and products are flat, so that a long one makes a wide tree and not a deep one.
#[derive(Clone, Debug)]
pub enum Node {
    Number(Integer),
    Name(Box<str>),
    Negative(Box<Expr>),
    Sum(Vec<Expr>),
    /// Factors from left to right; `true` marks a divisor.
    Product(Vec<(bool, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Vector(Vec<Expr>),
    List(Vec<Expr>),
    /// `name(…)`: a call, or a product if the name turns out to be a value.
    Call(Box<str>, Vec<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Box<str>),
}

/// One step in the description of a coefficient ring.
pub enum RingLayer {
    /// `QQ`, `ZZ`, `GF(p)` or `ZZ/n`: the name and the number.
    Base(String, Option<Expr>),
    Polynomials(Vec<String>),
    Fractions(Vec<String>),
    Quotient(Expr),
}

/// A meaning for the arithmetic of expressions.
pub trait Interpreter {
    type Value;

    fn number(&self, n: &Integer) -> Self::Value;
    fn name(&self, name: &str) -> Result<Self::Value>;
    fn negative(&self, a: Self::Value) -> Result<Self::Value>;
    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn mul(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn div(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn power(&self, base: Self::Value, exponent: &Expr) -> Result<Self::Value>;

    /// Whether `name(…)` with this many arguments is a call and not a product.
    fn is_function(&self, _name: &str, arguments: usize) -> bool {
        arguments != 1
    }

    /// Vectors, lists, calls, items and fields.
    fn structure(&self, _expr: &Expr) -> Result<Self::Value> {
        Err(error!(Invalid, "expected an element of the ring here"))
    }

    fn evaluate(&self, expr: &Expr) -> Result<Self::Value> {
        deeper(|| walk(self, expr)).map_err(|e| e.at(&expr.span))
    }
}

fn walk<I: Interpreter + ?Sized>(meaning: &I, expr: &Expr) -> Result<I::Value> {
    match &expr.node {
        Node::Number(n) => Ok(meaning.number(n)),
        Node::Name(name) => meaning.name(name),
        Node::Negative(a) => meaning.negative(meaning.evaluate(a)?),
        Node::Sum(terms) => sum(meaning, terms),
        Node::Product(factors) => product(meaning, factors),
        Node::Power(..) | Node::Call(..) if implicit_product(meaning, expr).is_some() => {
            product(meaning, &[(false, expr.clone())])
        }
        Node::Power(base, exponent) => {
            let base = meaning.evaluate(base)?;
            bounded(|| meaning.power(base, exponent))
        }
        _ => meaning.structure(expr),
    }
}

/// Adds in halves: one term at a time would take quadratic time.
fn sum<I: Interpreter + ?Sized>(meaning: &I, terms: &[Expr]) -> Result<I::Value> {
    if let [term] = terms {
        return meaning.evaluate(term);
    }
    let (left, right) = terms.split_at(terms.len() / 2);
    meaning.add(sum(meaning, left)?, sum(meaning, right)?)
}

fn product<I: Interpreter + ?Sized>(meaning: &I, factors: &[(bool, Expr)]) -> Result<I::Value> {
    let mut value = None;
    let mut include = |divides: bool, factor: &Expr| {
        let b = meaning.evaluate(factor)?;
        value = Some(match value.take() {
            None => b,
            Some(a) if divides => bounded(|| meaning.div(a, b)).map_err(|e| e.at(&factor.span))?,
            Some(a) => bounded(|| meaning.mul(a, b))?,
        });
        Ok(())
    };
    for (divides, factor) in factors {
        match implicit_product(meaning, factor) {
            Some(_) if *divides => return Err(ambiguous_division().at(&factor.span)),
            Some(parts) => parts.iter().try_for_each(|part| include(false, part))?,
            None => include(*divides, factor)?,
        }
    }
    value.ok_or_else(|| error!(Invalid, "expected a factor"))
}

fn ambiguous_division() -> crate::Error {
    error!(Invalid, "ambiguous: a/b c may be (a/b)*c or a/(b*c); add `*` or parentheses")
}

/// The two factors of `x(y + 1)` or `x(y + 1)^2` when `x` is not a function.
fn implicit_product<I: Interpreter + ?Sized>(meaning: &I, expr: &Expr) -> Option<[Expr; 2]> {
    let (call, exponent) = match &expr.node {
        Node::Power(base, exponent) => (&**base, Some(exponent)),
        _ => (expr, None),
    };
    let Node::Call(name, arguments) = &call.node else { return None };
    if meaning.is_function(name, arguments.len()) {
        return None;
    }
    let spanning = |node| Expr { node, span: expr.span.clone() };
    let left = Expr { node: Node::Name(name.clone()), span: call.span.start..call.span.start + name.len() };
    // A one-term sum keeps the argument closed, as its parentheses did.
    let right = spanning(if arguments.len() == 1 { Node::Sum } else { Node::Vector }(arguments.clone()));
    Some([
        left,
        exponent.map_or_else(|| right.clone(), |e| spanning(Node::Power(Box::new(right.clone()), e.clone()))),
    ])
}

/// Runs one product or power within the limit on work.
pub fn bounded<T>(operation: impl FnOnce() -> Result<T>) -> Result<T> {
    within_budget(limits::PRODUCT_WORK, || guard(operation))
        .unwrap_or_else(|| Err(error!(Limit, "this product or power passes the limit on size")))
}

/// Whether the expression is more than arithmetic on numbers.
pub fn has_names(expr: &Expr) -> bool {
    match &expr.node {
        Node::Number(_) => false,
        Node::Negative(a) => has_names(a),
        Node::Sum(terms) => terms.iter().any(has_names),
        Node::Product(factors) => factors.iter().any(|(_, factor)| has_names(factor)),
        Node::Power(a, b) => has_names(a) || has_names(b),
        _ => true,
    }
}

/// `wanted`, with as many `_` after it as make it differ from the names that are `taken`.
pub fn fresh_name(wanted: &str, taken: &[String]) -> String {
    let mut name = wanted.to_owned();
    while taken.contains(&name) {
        name.push('_');
    }
    name
}

/// The error for a name that is not among `known`, with the likely reason.
pub fn unknown_name(name: &str, known: &[&str]) -> crate::Error {
    let mut rest = name;
    let mut parts = Vec::new();
    while let Some(part) =
        known.iter().filter(|k| parts.len() < 16 && rest.starts_with(**k)).max_by_key(|k| k.len())
    {
        parts.push(*part);
        rest = &rest[part.len()..];
    }
    let advice = match suggestion(name, known) {
        _ if rest.is_empty() && parts.len() > 1 => format!("; for a product write `{}`", parts.join("*")),
        near if !near.is_empty() => near,
        _ if known.is_empty() => "; no names are declared".into(),
        _ => format!("; expected one of {}", abridged(&known.join(", "), 100)),
    };
    error!(Invalid, "unknown name `{}`{advice}", abridged(name, 60))
}
