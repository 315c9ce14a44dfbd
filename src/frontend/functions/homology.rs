//! Free resolutions, and what is read from them.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::{Module, Value};

pub fn resolution(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;

    // Only the first map lands in the free module that holds M, so only it can be an ideal.
    let mut maps = Vec::new();
    for submodule in module.submodule.resolution_in(context)? {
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
    Ok(Value::Betti(module.betti_in(context)?.into()))
}

pub fn ext(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    let i = usize::try_from(arguments.natural(1, context)?).unwrap_or(usize::MAX);
    Ok(Value::module(module.ext_in(i, context)?))
}

pub fn grade(arguments: &Arguments, context: &Context) -> Result<Value> {
    let grade = arguments.submodule(0, context)?.grade_in(context)?;
    Ok(grade.map_or(Value::Infinite, Value::count))
}

pub fn torsion(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    Ok(module.sibling(module.submodule.torsion_in(context)?))
}
