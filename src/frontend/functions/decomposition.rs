//! Factors, radicals, primes and primary components.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::{Field, Value};
use crate::module::Submodule;

fn ideals(all: Vec<Submodule>) -> Result<Value> {
    Value::list(all.into_iter().map(Value::ideal).collect())
}

pub fn factor(arguments: &Arguments, context: &Context) -> Result<Value> {
    let found = arguments.element(0)?.factor_in(context)?;
    Ok(Value::record(vec![
        Field::new("unit", found.unit.into()),
        Field::new("factors", Value::list_of(found.factors)?),
        Field::new("multiplicities", Value::counts(found.multiplicities)?),
    ]))
}

pub fn radical(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(Value::ideal(
        arguments.submodule(0, context)?.radical_in(context)?,
    ))
}

pub fn minimal_primes(arguments: &Arguments, context: &Context) -> Result<Value> {
    ideals(
        arguments
            .submodule(0, context)?
            .minimal_primes_in(context)?,
    )
}

pub fn associated_primes(arguments: &Arguments, context: &Context) -> Result<Value> {
    ideals(
        arguments
            .submodule(0, context)?
            .primary_decomposition_in(context)?
            .primes,
    )
}

pub fn primary_decomposition(arguments: &Arguments, context: &Context) -> Result<Value> {
    let found = arguments
        .submodule(0, context)?
        .primary_decomposition_in(context)?;
    Ok(Value::record(vec![
        Field::new("components", ideals(found.components)?),
        Field::new("primes", ideals(found.primes)?),
    ]))
}

pub fn is_prime(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(Value::Truth(
        arguments.submodule(0, context)?.is_prime_in(context)?,
    ))
}

pub fn is_primary(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(Value::Truth(
        arguments.submodule(0, context)?.is_primary_in(context)?,
    ))
}

pub fn noether_normalization(arguments: &Arguments, context: &Context) -> Result<Value> {
    Value::list_of(
        arguments
            .submodule(0, context)?
            .noether_normalization_in(context)?,
    )
}
