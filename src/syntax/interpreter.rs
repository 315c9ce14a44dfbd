//! The evaluation of a tree.
//!
//! Coefficients, elements of an algebra, relations and the values of a problem file all have the
//! same syntax. Each supplies its arithmetic as an [`Interpreter`]. The walk here fixes the order
//! of the operations, limits their work, and ties each error to the part of the text that caused
//! it.

use super::tree::{Expr, Factor, Node, ambiguous_division};
use crate::context::Context;
use crate::error::{Result, error};
use crate::limits;
use crate::number::Integer;
use crate::stack::deeper;

/// A meaning for the arithmetic of expressions.
pub trait Interpreter {
    type Value;

    fn number(&self, n: &Integer) -> Self::Value;
    fn name(&self, name: &str, context: &Context) -> Result<Self::Value>;
    fn negative(&self, a: Self::Value, context: &Context) -> Result<Self::Value>;
    fn add(&self, a: Self::Value, b: Self::Value, context: &Context) -> Result<Self::Value>;
    fn mul(&self, a: Self::Value, b: Self::Value, context: &Context) -> Result<Self::Value>;
    fn div(&self, a: Self::Value, b: Self::Value, context: &Context) -> Result<Self::Value>;

    /// The sum a + b, where b is written with a minus sign before it.
    fn add_negative(
        &self,
        a: Self::Value,
        b: Self::Value,
        context: &Context,
    ) -> Result<Self::Value> {
        self.add(a, b, context)
    }

    /// The exponent comes unevaluated, because it is an integer and not an element of the ring.
    fn power(&self, base: Self::Value, exponent: &Expr, context: &Context) -> Result<Self::Value>;

    /// Whether `name(…)` with this many arguments is a call and not a product.
    fn is_function(&self, _name: &str, arguments: usize) -> bool {
        arguments != 1
    }

    /// Whether the product a·b may need a Gröbner basis. No limit on work suits that, so only the
    /// time-out holds for it.
    fn may_need_basis(&self, _a: &Self::Value, _b: &Self::Value) -> bool {
        false
    }

    /// The value of a comparison, a vector, a list, a call, an item or a field.
    fn structure(&self, expr: &Expr, context: &Context) -> Result<Self::Value>;

    /// The value of `expr`. An error carries the span of the smallest part that caused it.
    fn evaluate(&self, expr: &Expr, context: &Context) -> Result<Self::Value> {
        deeper(|| walk(self, expr, context)).map_err(|error| error.at(&expr.span))
    }
}

/// Runs one product or power within the limit on work.
pub fn bounded<T>(context: &Context, operation: impl FnOnce() -> Result<T>) -> Result<T> {
    let value = context.within_budget(limits::PRODUCT_WORK, operation)?;
    value.ok_or_else(|| error!(Limit, "this product or power passes the limit on size"))
}

fn walk<I: Interpreter + ?Sized>(meaning: &I, expr: &Expr, context: &Context) -> Result<I::Value> {
    if let Some(factors) = implicit_product(meaning, expr) {
        return product(meaning, &factors, context);
    }

    match &expr.node {
        Node::Number(n) => Ok(meaning.number(n)),
        Node::Name(name) => meaning.name(name, context),
        Node::Negative(operand) => meaning.negative(meaning.evaluate(operand, context)?, context),
        Node::Sum(terms) => sum(meaning, terms, context),
        Node::Product(factors) => product(meaning, factors, context),
        Node::Power(base, exponent) => {
            let base = meaning.evaluate(base, context)?;
            if meaning.may_need_basis(&base, &base) {
                return meaning.power(base, exponent, context);
            }
            bounded(context, || meaning.power(base, exponent, context))
        }
        Node::Equal(..)
        | Node::Vector(_)
        | Node::List(_)
        | Node::Call(..)
        | Node::Index(..)
        | Node::Field(..) => meaning.structure(expr, context),
    }
}

/// Adds the sums of the two halves, because adding one term at a time would take quadratic time.
fn sum<I: Interpreter + ?Sized>(
    meaning: &I,
    terms: &[Expr],
    context: &Context,
) -> Result<I::Value> {
    if let [term] = terms {
        return meaning.evaluate(term, context);
    }

    let (left, right) = terms.split_at(terms.len() / 2);
    let is_subtracted = matches!(right[0].node, Node::Negative(_));

    let left = sum(meaning, left, context)?;
    let right = sum(meaning, right, context)?;
    if is_subtracted {
        meaning.add_negative(left, right, context)
    } else {
        meaning.add(left, right, context)
    }
}

/// Multiplies and divides from left to right.
fn product<I: Interpreter + ?Sized>(
    meaning: &I,
    factors: &[Factor],
    context: &Context,
) -> Result<I::Value> {
    let mut value = None;
    for factor in factors {
        let Some(parts) = implicit_product(meaning, &factor.expr) else {
            value = Some(with_factor(meaning, value, factor, context)?);
            continue;
        };

        if factor.divides {
            return Err(ambiguous_division().at(&factor.expr.span));
        }
        for part in &parts {
            value = Some(with_factor(meaning, value, part, context)?);
        }
    }
    value.ok_or_else(|| error!(Invalid, "expected a factor"))
}

/// The product so far, if there is one, multiplied or divided by `factor`.
fn with_factor<I: Interpreter + ?Sized>(
    meaning: &I,
    so_far: Option<I::Value>,
    factor: &Factor,
    context: &Context,
) -> Result<I::Value> {
    let right = meaning.evaluate(&factor.expr, context)?;
    let Some(left) = so_far else { return Ok(right) };

    if factor.divides {
        let quotient = bounded(context, || meaning.div(left, right, context));
        quotient.map_err(|error| error.at(&factor.expr.span))
    } else if meaning.may_need_basis(&left, &right) {
        meaning.mul(left, right, context)
    } else {
        bounded(context, || meaning.mul(left, right, context))
    }
}

/// The two factors of `x(y + 1)` or `x(y + 1)^2` when `x` is not a function.
fn implicit_product<I: Interpreter + ?Sized>(meaning: &I, expr: &Expr) -> Option<[Factor; 2]> {
    let (call, exponent) = match &expr.node {
        Node::Power(base, exponent) => (&**base, Some(exponent)),
        _ => (expr, None),
    };
    let Node::Call(name, arguments) = &call.node else {
        return None;
    };
    if meaning.is_function(name, arguments.len()) {
        return None;
    }

    let start = call.span.start;
    let left = Expr {
        node: Node::Name(name.clone()),
        span: start..start + name.len(),
    };

    // A sum of one term keeps the argument together, as its parentheses did.
    let node = match arguments.len() {
        1 => Node::Sum(arguments.clone()),
        _ => Node::Vector(arguments.clone()),
    };
    let mut right = Expr {
        node,
        span: expr.span.clone(),
    };
    if let Some(exponent) = exponent {
        right = Expr {
            node: Node::Power(Box::new(right), exponent.clone()),
            span: expr.span.clone(),
        };
    }

    Some([left, right].map(|expr| Factor {
        divides: false,
        expr,
    }))
}
