//! Sums, products and powers of values.
//!
//! Whole numbers stay whole for as long as they can. Everything else is computed in the algebra of
//! the operands. Each operation takes a `default` algebra for operands that are tied to none.

use super::lists;
use super::value::{Value, algebra_of};
use crate::algebra::{Algebra, Element};
use crate::context::Context;
use crate::error::{ErrorKind, Result, ensure};
use crate::number::Integer;
use crate::ring::Ring;
use crate::ring::evaluate::{self, checked_exponent, invert};
use crate::syntax::{self, Expr};

/// Products and powers stay whole numbers up to this many bits. Larger ones are computed in the
/// coefficient ring, where a characteristic may keep them small.
const WHOLE_NUMBER_BITS: u64 = 4096;

/// The whole number that an exponent, an index or an argument stands for, given its `value`.
pub fn whole_number(expr: &Expr, value: &Value, context: &Context) -> Result<Integer> {
    if let Some(n) = value.integer() {
        return Ok(n.clone());
    }
    if syntax::has_names(expr) {
        return Err(value.mismatch("a whole number").at(&expr.span));
    }

    // An expression such as 4/2 is worked out again in QQ, because its value in the coefficient
    // ring may be only a residue.
    evaluate::whole_number(expr, context)
}

/// The result `n` of arithmetic on two whole numbers. It is a literal only if both of them were.
fn whole_result(n: Integer, a: &Value, b: &Value) -> Value {
    match (a, b) {
        (Value::Literal(_), Value::Literal(_)) => Value::Literal(n),
        _ => Value::Count(n),
    }
}

pub fn add(a: Value, b: Value, default: &Algebra, context: &Context) -> Result<Value> {
    if let (Some(m), Some(n)) = (a.integer(), b.integer()) {
        return Ok(whole_result(m + n, &a, &b));
    }

    let algebra = algebra_of([&a, &b], default);
    if a.is_list() || b.is_list() {
        return lists::add(&a, &b, &algebra, context);
    }
    if a.is_vector() || b.is_vector() {
        let a = a.into_vector(&algebra)?;
        let b = b.into_vector(&algebra)?;
        ensure!(
            a.rank == b.rank,
            Invalid,
            "cannot add vectors of length {} and {}; for a decimal, write a point and not a comma",
            a.rank,
            b.rank
        );

        let sum = algebra.sum(a.terms, b.terms, context)?;
        return Ok(algebra.vector_of(a.rank, sum).into());
    }

    let a = a.into_element(&algebra)?;
    let b = b.into_element(&algebra)?;
    let sum = algebra.sum(a.terms, b.terms, context)?;
    Ok(algebra.element(sum).into())
}

pub fn negative(a: Value, default: &Algebra, context: &Context) -> Result<Value> {
    multiply(Value::Literal(Integer::from(-1i64)), a, default, context)
}

/// Refuses a − b if it could be read in two ways.
pub fn require_one_difference(a: &Value, b: &Value) -> Result<()> {
    ensure!(
        !a.is_list() || !b.is_list(),
        Invalid,
        "`-` between lists has two readings; write matrix_sum(P, -Q) to subtract item by item, or \
         module_sum(M, N) for the module that they generate together"
    );
    Ok(())
}

pub fn multiply(a: Value, b: Value, default: &Algebra, context: &Context) -> Result<Value> {
    if let (Some(m), Some(n)) = (a.integer(), b.integer()) {
        let cannot_grow = m.bits().min(n.bits()) <= 1;
        if cannot_grow || m.bits() + n.bits() <= WHOLE_NUMBER_BITS {
            return Ok(whole_result(m * n, &a, &b));
        }
    }

    let algebra = algebra_of([&a, &b], default);
    if a.is_list() || b.is_list() {
        return lists::multiply(&a, &b, &algebra, context);
    }
    if a.is_vector() {
        let vector = a.into_vector(&algebra)?;
        let factor = b.into_element(&algebra)?;
        let product = algebra.product(&vector.terms, &factor.terms, context)?;
        return Ok(algebra.vector_of(vector.rank, product).into());
    }

    let factor = a.into_element(&algebra)?;
    if b.is_vector() {
        let vector = b.into_vector(&algebra)?;
        let product = algebra.product(&factor.terms, &vector.terms, context)?;
        return Ok(algebra.vector_of(vector.rank, product).into());
    }

    let product = algebra.product(&factor.terms, &b.into_element(&algebra)?.terms, context)?;
    Ok(algebra.element(product).into())
}

/// a·b⁻¹, where b must be a unit.
pub fn divide(a: Value, b: Value, default: &Algebra, context: &Context) -> Result<Value> {
    let algebra = algebra_of([&a, &b], default);
    let inverse = inverse(&b.into_element(&algebra)?, context)?;
    multiply(a, inverse.into(), default, context)
}

pub fn power(
    base: Value,
    exponent: &Integer,
    default: &Algebra,
    context: &Context,
) -> Result<Value> {
    if let Some(power) = base.integer().and_then(|n| whole_power(n, exponent)) {
        return Ok(match base {
            Value::Literal(_) => Value::Literal(power),
            _ => Value::Count(power),
        });
    }

    let algebra = algebra_of([&base], default);
    if base.is_list() {
        return lists::power(&base, exponent, &algebra, context);
    }
    let base = base.into_element(&algebra)?;
    let magnitude = checked_exponent(&exponent.abs())?;
    let base = if exponent.is_negative() {
        inverse(&base, context)?
    } else {
        base
    };
    Ok(algebra.pow_in(&base, magnitude, context)?.into())
}

/// The inverse of a unit. For any other element in which a variable occurs, the error says what is missing.
fn inverse(f: &Element, context: &Context) -> Result<Element> {
    invert(f.algebra(), f, context).map_err(|error| {
        if error.kind() != ErrorKind::Undefined || f.as_scalar().is_some() {
            error
        } else if f.algebra().is_quotient() {
            error.advising("nor does the algebra hold an inverse of it")
        } else {
            error.advising("a variable gets an inverse under the key `invertible`")
        }
    })
}

/// The power, if the exponent is not negative and the result is small enough to stay whole.
fn whole_power(base: &Integer, exponent: &Integer) -> Option<Integer> {
    let exponent = u32::try_from(exponent.small()?).ok()?;
    let is_small = base.bits() * u64::from(exponent) <= WHOLE_NUMBER_BITS;
    is_small.then(|| base.big().pow(exponent).into())
}
