//! Functions on D-modules.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::Value;

pub fn bfunction(arguments: &Arguments, context: &Context) -> Result<Value> {
    let f = arguments.element(0)?;
    Value::list_of(f.bfunction_in(context)?)
}

pub fn annihilator(arguments: &Arguments, context: &Context) -> Result<Value> {
    let f = arguments.element(0)?;
    Ok(Value::ideal(f.annihilator_in(context)?))
}

pub fn holonomic_rank(arguments: &Arguments, context: &Context) -> Result<Value> {
    let rank = arguments
        .submodule(0, context)?
        .holonomic_rank_in(context)?;
    Ok(rank.map_or(Value::Infinite, Value::count))
}

pub fn is_holonomic(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(Value::Truth(
        arguments.submodule(0, context)?.is_holonomic_in(context)?,
    ))
}

pub fn initial_ideal(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(
        module
            .submodule
            .initial_ideal_in(&arguments.integers(1)?, context)?,
    ))
}

pub fn indicial(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.unrelated_submodule(0, context)?;
    Ok(module.indicial_in(&arguments.integers(1)?, context)?.into())
}

pub fn restrict(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (module, names) = (arguments.module(0, context)?, arguments.names(1, context)?);
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    Ok(module.sibling(module.submodule.restrict_in(&names, context)?))
}

pub fn integrate(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (module, names) = (arguments.module(0, context)?, arguments.names(1, context)?);
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    Ok(module.sibling(module.submodule.integrate_in(&names, context)?))
}

pub fn weyl_closure(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.weyl_closure_in(context)?))
}

pub fn singular_locus(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(Value::ideal(
        arguments
            .submodule(0, context)?
            .singular_locus_in(context)?,
    ))
}

pub fn gkz(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (matrix, beta) = (arguments.integer_rows(0)?, arguments.entries(1)?);
    Ok(Value::ideal(
        arguments.algebra().gkz_in(&matrix, &beta, context)?,
    ))
}
