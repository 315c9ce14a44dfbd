//! Gröbner bases, division and membership.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::frontend::value::{Field, Module, Value};
use crate::module::Division;

pub fn gb(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.reduced_in(context)?))
}

pub fn right_gb(arguments: &Arguments, context: &Context) -> Result<Value> {
    // A list belongs to no side. The generators of a left module, though, generate a different set
    // on the right, which is easily asked for by mistake.
    ensure!(
        !arguments.value(0).is_left_module(),
        Invalid,
        "this is a left module; for the right module with the same generators, \
         write right_gb(generators(…))"
    );

    let module = arguments.module(0, context)?;
    let right = module.submodule.right_in(context)?;
    Ok(module.sibling(right.reduced_in(context)?))
}

pub fn right(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.right_in(context)?))
}

pub fn twosided_gb(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.two_sided_in(context)?))
}

pub fn leading_monomials(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    module.items(module.submodule.leading_monomials_in(context)?)
}

pub fn is_gb(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    Ok(Value::Truth(module.is_basis_in(context)?))
}

pub fn divide(arguments: &Arguments, context: &Context) -> Result<Value> {
    let divisors = arguments.module(1, context)?;
    let f = arguments.vector_for(0, &divisors)?;
    division_record(divisors.submodule.divide_in(&f, context)?, &divisors)
}

pub fn top_divide(arguments: &Arguments, context: &Context) -> Result<Value> {
    let divisors = arguments.module(1, context)?;
    let f = arguments.vector_for(0, &divisors)?;
    division_record(divisors.submodule.top_divide_in(&f, context)?, &divisors)
}

pub fn nf(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(1, context)?;
    if !arguments.value(0).is_list() {
        let f = arguments.vector_for(0, &module)?;
        return Ok(module.item(module.submodule.normal_form_in(&f, context)?));
    }

    let mut normal_forms = Vec::new();
    for f in arguments.vectors(0)? {
        normal_forms.push(module.submodule.normal_form_in(&f, context)?);
    }
    module.items(normal_forms)
}

pub fn member(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(1, context)?;
    let f = arguments.vector_for(0, &module)?;
    Ok(Value::Truth(module.submodule.contains_in(&f, context)?))
}

pub fn equal(arguments: &Arguments, context: &Context) -> Result<Value> {
    let first = arguments.submodule(0, context)?;
    let second = arguments.submodule(1, context)?;
    Ok(Value::Truth(first.equals_in(&second, context)?))
}

pub fn lift(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(1, context)?;
    if arguments.value(0).is_list() {
        let targets = arguments.vectors(0)?;
        return Value::list_of(module.submodule.lift_in(&targets, context)?);
    }

    let target = arguments.vector_for(0, &module)?;
    let mut cofactors = module.submodule.lift_in(&[target], context)?;
    Ok(cofactors.swap_remove(0).into())
}

fn division_record(division: Division, divisors: &Module) -> Result<Value> {
    Ok(Value::record(vec![
        Field::new("quotients", Value::list_of(division.quotients)?),
        Field::new("remainder", divisors.item(division.remainder)),
    ]))
}
