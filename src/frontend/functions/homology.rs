//! Free resolutions, and what is read from them.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::{Module, Value};

pub fn resolution(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;

    // Only the first map lands in the free module that holds M, so only it can be an ideal.
    let mut maps = Vec::new();
    for submodule in module
        .submodule
        .resolution_in(length(arguments, context)?, context)?
    {
        let is_ideal = module.is_ideal && maps.is_empty();
        maps.push(Value::Module(Module {
            submodule,
            is_ideal,
        }));
    }
    Value::list(maps)
}

pub fn betti(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    Ok(Value::Betti(
        module
            .betti_in(length(arguments, context)?, context)?
            .into(),
    ))
}

/// The number of maps, which is the optional second argument.
fn length(arguments: &Arguments, context: &Context) -> Result<Option<usize>> {
    arguments
        .has(1)
        .then(|| arguments.index(1, context))
        .transpose()
}

pub fn ext(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.unrelated_submodule(0, context)?;
    let i = arguments.index(1, context)?;
    if !arguments.has(2) {
        return Ok(Value::module(module.ext_in(i, context)?));
    }

    let other = arguments.unrelated_submodule(2, context)?;
    Ok(Value::module(module.ext_into_in(i, &other, context)?))
}

pub fn tor(arguments: &Arguments, context: &Context) -> Result<Value> {
    // A plain list belongs to no side, but a left module is not turned into another set unasked.
    let mut module = arguments.unrelated_submodule(0, context)?;
    if !arguments.value(0).is_left_module() {
        module = module.right_in(context)?;
    }

    let other = arguments.unrelated_submodule(2, context)?;
    Ok(Value::module(module.tor_in(
        arguments.index(1, context)?,
        &other,
        context,
    )?))
}

pub fn hom(arguments: &Arguments, context: &Context) -> Result<Value> {
    let source = arguments.unrelated_submodule(0, context)?;
    let maps = source.hom_in(&arguments.unrelated_submodule(1, context)?, context)?;
    Value::list(
        maps.iter()
            .map(|map| Value::of_matrix(map, false))
            .collect::<Result<_>>()?,
    )
}

pub fn projective_dimension(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    Ok(Value::count(module.projective_dimension_in(context)?))
}

pub fn is_projective(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    Ok(Value::Truth(module.is_projective_in(context)?))
}

pub fn prune(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.prune_in(context)?))
}

pub fn grade(arguments: &Arguments, context: &Context) -> Result<Value> {
    let grade = arguments.submodule(0, context)?.grade_in(context)?;
    Ok(grade.map_or(Value::Infinite, Value::count))
}

pub fn torsion(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.torsion_in(context)?))
}
