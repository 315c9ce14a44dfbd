//! Whether two values are equal.
//!
//! `==` compares lists as the modules that they generate, and `identical` compares them item by item.
//! Where a user could mean either, `==` is refused.

use num_rational::BigRational;

use super::readings::are_matrices_of_one_shape;
use super::value::{Value, algebra_of};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::number::Integer;
use crate::ring::Ring;
use crate::ring::evaluate::invert;
use crate::stack::deeper;

const BOTH_READINGS: &str = "has two readings; write identical(P, Q) to compare them item by item, or equal(M, N) to compare the modules that they generate";

/// `a == b`.
pub fn equal(a: &Value, b: &Value, default: &Algebra, context: &Context) -> Result<bool> {
    if !a.is_list() || !b.is_list() {
        return identical(a, b, default, context);
    }
    ensure!(
        !are_matrices_of_one_shape(a, b),
        Invalid,
        "`==` on two lists of vectors of one shape {BOTH_READINGS}"
    );
    ensure!(
        !lists_constants(a) || !lists_constants(b),
        Invalid,
        "`==` on two lists of constants {BOTH_READINGS}"
    );

    let algebra = algebra_of([a, b], default);
    let first = a.to_module([b], &algebra, context)?;
    let second = b.to_module([a], &algebra, context)?;
    first.submodule.equals_in(&second.submodule, context)
}

/// Whether this is a plain list, not empty, in which no variable occurs. The variables of polynomial
/// coefficients count as variables.
fn lists_constants(value: &Value) -> bool {
    let is_constant = |item: &Value| match item {
        Value::Element(f) => f.as_scalar().is_some_and(|c| {
            let ring = f.algebra().coefficients();
            ring.capabilities().flattening.is_none()
                || c.sparse().monomials().all(|m| m.is_constant())
        }),
        other => !other.is_list() && !other.is_vector(),
    };
    matches!(value, Value::List(list) if !list.items.is_empty() && list.items.iter().all(is_constant))
}

/// Equality item by item. A row may be written as a vector or as a list.
pub fn identical(a: &Value, b: &Value, default: &Algebra, context: &Context) -> Result<bool> {
    use Value::{
        Betti, Count, Decimal, HilbertPolynomial, HilbertSeries, Infinite, Literal, Rational, Truth,
    };
    context.spend(100)?;

    let has_items = |value: &Value| value.is_list() || value.is_vector();
    if has_items(a) && has_items(b) && (a.is_list() || b.is_list()) {
        if a.len()? != b.len()? {
            return Ok(false);
        }
        for k in 0..a.len()? {
            if !deeper(|| identical(&a.item(k), &b.item(k), default, context))? {
                return Ok(false);
            }
        }
        return Ok(true);
    }

    // Two numbers that were typed are elements, so they are compared in the algebra's characteristic.
    Ok(match (a, b) {
        (Count(m), Count(n) | Literal(n)) | (Literal(m), Count(n)) => m == n,
        (Infinite, Infinite) => true,
        (Infinite, Count(_) | Literal(_)) | (Count(_) | Literal(_), Infinite) => false,
        (Truth(p), Truth(q)) => p == q,
        (Rational(p), Rational(q)) => p == q,
        (Rational(p), other) | (other, Rational(p)) => {
            let algebra = algebra_of([other], default);
            elements_are_equal(&rational_element(p, &algebra, context)?, other, &algebra)?
        }
        (HilbertSeries(p), HilbertSeries(q)) => p == q,
        (HilbertPolynomial(p), HilbertPolynomial(q)) => p == q,
        (Betti(p), Betti(q)) => p == q,
        (Decimal(_), _) | (_, Decimal(_)) => {
            return Err(error!(
                Undefined,
                "a rounded number cannot be compared; `isolate` gives exact bounds for it"
            ));
        }
        _ if a.is_list() || b.is_list() => {
            return Err(error!(
                Invalid,
                "a list can be compared only with a list; the zero module is [0], and the unit ideal is [1]"
            ));
        }
        _ => elements_are_equal(a, b, &algebra_of([a, b], default))?,
    })
}

fn rational_element(number: &BigRational, algebra: &Algebra, context: &Context) -> Result<Value> {
    let inverse = invert(
        algebra,
        &Value::Literal(Integer::from(number.denom().clone())).into_element(algebra)?,
        context,
    )?;
    Ok(algebra
        .mul_in(&algebra.integer(number.numer()), &inverse, context)?
        .into())
}

/// Compares elements or vectors. Zero fits any length.
fn elements_are_equal(a: &Value, b: &Value, algebra: &Algebra) -> Result<bool> {
    let (f, g) = (
        a.clone().into_vector(algebra)?,
        b.clone().into_vector(algebra)?,
    );
    ensure!(
        f.rank() == g.rank() || a.is_zero() || b.is_zero(),
        Invalid,
        "cannot compare vectors of length {} and {}",
        f.rank(),
        g.rank()
    );
    Ok(f.terms == g.terms)
}
