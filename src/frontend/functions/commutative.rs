//! Systems of polynomial equations.

use super::arguments::Arguments;
use crate::algebra::Algebra;
use crate::commutative::RealNumber;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::frontend::value::Value;
use crate::limits;
use crate::number::Rational;
use crate::ring::Scalar;

/// The significant digits of a real solution, unless the call asks for another number.
const DEFAULT_DIGITS: usize = 15;

pub fn saturate(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    if arguments.value(1).is_list() {
        let ideal = arguments.unrelated_submodule(1, context)?;
        return Ok(module.sibling(module.submodule.saturate_by_in(&ideal, context)?));
    }

    let f = arguments.element(1)?;
    Ok(module.sibling(module.submodule.saturate_in(&f, context)?))
}

pub fn radical_member(arguments: &Arguments, context: &Context) -> Result<Value> {
    let ideal = arguments.submodule(1, context)?;
    let f = arguments.element(0)?;
    Ok(Value::Truth(ideal.radical_contains_in(&f, context)?))
}

pub fn implicitize(arguments: &Arguments, context: &Context) -> Result<Value> {
    let parameters = arguments.names(0, context)?;
    let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
    let denominators = if arguments.has(2) {
        arguments.elements(2)?
    } else {
        Vec::new()
    };
    let numerators = arguments.elements(1)?;

    let algebra = arguments.algebra();
    let equations = algebra.implicitize_in(&parameters, &numerators, &denominators, context)?;
    Ok(Value::ideal(equations))
}

pub fn solve(arguments: &Arguments, context: &Context) -> Result<Value> {
    let algebra = arguments.algebra();
    let digits = digits(arguments, context)?;
    let system = arguments.submodule(0, context)?;

    let is_finite_field = algebra.coefficients().order().is_some();
    if is_finite_field {
        let points = system.rational_points_in(context)?;
        list_of_points(points, |x| Ok(Value::scalar(&algebra, x)))
    } else {
        let points = system.real_solutions_in(context)?;
        list_of_points(points, |x| real_coordinate(&x, digits, &algebra, context))
    }
}

pub fn isolate(arguments: &Arguments, context: &Context) -> Result<Value> {
    // A decimal digit takes a little less than 10/3 bits.
    let bits = digits(arguments, context)? as u32 * 10 / 3 + 1;
    let points = arguments
        .submodule(0, context)?
        .real_solutions_in(context)?;

    list_of_points(points, |x| {
        let (low, high) = x.interval_in(bits, context)?;
        Value::list_of([low, high])
    })
}

/// The number of significant digits, which is the optional second argument.
fn digits(arguments: &Arguments, context: &Context) -> Result<usize> {
    if !arguments.has(1) {
        return Ok(DEFAULT_DIGITS);
    }

    let digits = arguments.natural(1, context)?;
    let limit = limits::SOLUTION_DIGITS;
    ensure!(digits > 0, Invalid, "expected at least one digit");
    ensure!(
        digits <= limit,
        Limit,
        "the number of digits passes the limit of {limit}"
    );
    Ok(digits as usize)
}

/// A rational coordinate becomes an element of the algebra over QQ, so that it can be computed
/// with. An irrational one is rounded.
fn real_coordinate(
    x: &RealNumber,
    digits: usize,
    algebra: &Algebra,
    context: &Context,
) -> Result<Value> {
    let Some(exact) = x.exact() else {
        return Ok(Value::Decimal(x.decimal_in(digits, context)?.into()));
    };

    let rational = Rational {
        num: exact.numer().clone().into(),
        den: exact.denom().clone().into(),
    };
    Ok(Value::scalar(algebra, Scalar::new(rational)))
}

fn list_of_points<T>(
    points: Vec<Vec<T>>,
    coordinate: impl Fn(T) -> Result<Value>,
) -> Result<Value> {
    let mut list = Vec::new();
    for point in points {
        let coordinates = point.into_iter().map(&coordinate).collect::<Result<_>>()?;
        list.push(Value::list(coordinates)?);
    }
    Value::list(list)
}
