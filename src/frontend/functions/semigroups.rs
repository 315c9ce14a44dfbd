//! Numerical semigroups.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::{Field, Value};

pub fn semigroup(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(Value::Semigroup(arguments.semigroup(0, context)?))
}

pub fn semigroup_member(arguments: &Arguments, context: &Context) -> Result<Value> {
    let semigroup = arguments.semigroup(0, context)?;
    let b = arguments.integer(1, context)?;
    if b.is_negative() {
        return Ok(Value::Truth(false));
    }

    // A number that does not fit a machine word is larger than the Frobenius number.
    let is_member = b.small().is_none_or(|b| semigroup.contains(b as u64));
    Ok(Value::Truth(is_member))
}

pub fn apery(arguments: &Arguments, context: &Context) -> Result<Value> {
    let semigroup = arguments.semigroup(0, context)?;
    let b = arguments.natural(1, context)?;
    Value::counts(semigroup.apery_in(b, context)?)
}

pub fn apery_by_basis(arguments: &Arguments, context: &Context) -> Result<Value> {
    let semigroup = arguments.semigroup(0, context)?;
    let b = arguments.natural(1, context)?;
    Value::counts(semigroup.apery_by_basis_in(b, context)?)
}

pub fn semigroup_factor(arguments: &Arguments, context: &Context) -> Result<Value> {
    let b = arguments.natural(1, context)?;
    let found = arguments.semigroup(0, context)?.factorize_in(b, context)?;

    Ok(Value::record(vec![
        Field::new("member", Value::Truth(found.element == b)),
        Field::new("element", Value::count(found.element)),
        Field::new("factorization", Value::counts(found.multiplicities)?),
    ]))
}

pub fn toric_ideal(arguments: &Arguments, context: &Context) -> Result<Value> {
    let semigroup = arguments.semigroup(0, context)?;
    Ok(Value::ideal(semigroup.toric_ideal_in(context)?))
}
