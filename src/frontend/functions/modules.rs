//! Syzygies, maps between modules, and modules that are made from others.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::Value;
use crate::module::Homomorphism;

pub fn syz(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    Ok(Value::module(module.syzygies_in(context)?))
}

pub fn presentation(arguments: &Arguments, context: &Context) -> Result<Value> {
    if !arguments.has(1) {
        return syz(arguments, context);
    }

    let outer = arguments.submodule(0, context)?;
    let inner = arguments.submodule(1, context)?;
    Ok(Value::module(outer.presentation_in(&inner, context)?))
}

pub fn kernel(arguments: &Arguments, context: &Context) -> Result<Value> {
    let source = arguments.module(0, context)?;
    let map = homomorphism(arguments, context)?;
    Ok(source.sibling(map.kernel_in(context)?))
}

pub fn image(arguments: &Arguments, context: &Context) -> Result<Value> {
    let target = arguments.module(1, context)?;
    let map = homomorphism(arguments, context)?;
    Ok(target.sibling(map.image()))
}

pub fn intersect(arguments: &Arguments, context: &Context) -> Result<Value> {
    let first = arguments.module(0, context)?;
    let second = arguments.submodule(1, context)?;
    Ok(first.sibling(first.submodule.intersect_in(&second, context)?))
}

pub fn module_sum(arguments: &Arguments, context: &Context) -> Result<Value> {
    let first = arguments.module(0, context)?;
    let second = arguments.submodule(1, context)?;
    Ok(first.sibling(first.submodule.sum_in(&second, context)?))
}

pub fn quotient(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    if arguments.value(1).is_list() {
        let other = arguments.unrelated_submodule(1, context)?;
        let quotient = module.submodule.quotient_by_in(&other, context)?;
        return Ok(if other.rank() == 1 {
            module.sibling(quotient)
        } else {
            Value::ideal(quotient)
        });
    }

    let f = arguments.vector_for(1, &module)?;
    Ok(Value::ideal(module.submodule.quotient_in(&f, context)?))
}

pub fn eliminate(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    let names = arguments.names(1, context)?;
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    Ok(module.sibling(module.submodule.eliminate_in(&names, context)?))
}

/// The map that three arguments describe: its source, its target and its matrix.
fn homomorphism(arguments: &Arguments, context: &Context) -> Result<Homomorphism> {
    let source = arguments.submodule(0, context)?;
    let target = arguments.submodule(1, context)?;
    let matrix = arguments.vectors(2)?;
    Homomorphism::new_in(&source, &target, &matrix, context)
}
