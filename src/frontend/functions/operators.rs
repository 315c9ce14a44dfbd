//! Operators over rational functions, and the functions that they annihilate.

use super::arguments::Arguments;
use crate::algebra::Element;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::lists::each_item;
use crate::frontend::value::{Field, Value};
use crate::ring::Polynomial;

pub fn apply(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(arguments
        .element(0)?
        .apply_in(&arguments.element(1)?, context)?
        .into())
}

/// The arguments, of which a list counts as its items.
fn all_operators(arguments: &Arguments) -> Result<Vec<Element>> {
    let mut operators = Vec::new();
    for k in 0..arguments.count() {
        if arguments.value(k).is_list() {
            operators.extend(arguments.elements(k)?);
        } else {
            operators.push(arguments.element(k)?);
        }
    }
    Ok(operators)
}

pub fn lclm(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(arguments
        .algebra()
        .lclm_in(&all_operators(arguments)?, context)?
        .into())
}

pub fn gcrd(arguments: &Arguments, context: &Context) -> Result<Value> {
    Ok(arguments
        .algebra()
        .gcrd_in(&all_operators(arguments)?, context)?
        .into())
}

pub fn primitive(arguments: &Arguments, context: &Context) -> Result<Value> {
    let algebra = arguments.algebra();
    let primitive =
        |f: &Polynomial| Ok(algebra.vector_of(1, f.clone()).primitive_in(context)?.terms);

    match arguments.value(0) {
        list if list.is_list() => each_item(list, &primitive, &algebra, context),
        Value::Vector(vector) => Ok(vector.primitive_in(context)?.into()),
        _ => Ok(algebra
            .element(primitive(&arguments.element(0)?.terms)?)
            .into()),
    }
}

pub fn annihilator_of(arguments: &Arguments, context: &Context) -> Result<Value> {
    let ideal = arguments.algebra().annihilator_of_in(
        arguments.expression(0),
        arguments.lookup,
        context,
    )?;
    Ok(Value::ideal(ideal))
}

pub fn symmetric_product(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (first, second) = (
        arguments.submodule(0, context)?,
        arguments.submodule(1, context)?,
    );
    Ok(Value::ideal(first.symmetric_product_in(&second, context)?))
}

pub fn symmetric_power(arguments: &Arguments, context: &Context) -> Result<Value> {
    let ideal = arguments.submodule(0, context)?;
    Ok(Value::ideal(ideal.symmetric_power_in(
        arguments.index(1, context)?,
        context,
    )?))
}

pub fn pfaffian(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    let system = module.submodule.pfaffian_in(context)?;
    let matrices = system
        .matrices
        .iter()
        .map(|matrix| Value::of_matrix(matrix, false));

    Ok(Value::record(vec![
        Field::new("basis", module.items(system.basis)?),
        Field::new("matrices", Value::list(matrices.collect::<Result<_>>()?)?),
    ]))
}

pub fn rational_solutions(arguments: &Arguments, context: &Context) -> Result<Value> {
    Value::list_of(
        arguments
            .submodule(0, context)?
            .rational_solutions_in(context)?,
    )
}

pub fn sequence(arguments: &Arguments, context: &Context) -> Result<Value> {
    // Annihilators and telescopers come as ideals, and in one operator those have one generator.
    let operator = match arguments.value(0) {
        list if list.is_list() && list.len()? == 1 => arguments.elements(0)?.swap_remove(0),
        _ => arguments.element(0)?,
    };
    let initial = arguments.entries(1)?;
    Value::list_of(operator.sequence_in(&initial, arguments.index(2, context)?, context)?)
}

pub fn telescope(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (ideal, operator) = (
        arguments.submodule(0, context)?,
        arguments.name(1, context)?,
    );
    Ok(Value::Telescoping(
        ideal.telescope_in(&operator, context)?.into(),
    ))
}
