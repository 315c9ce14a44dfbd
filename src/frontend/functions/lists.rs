//! Functions on lists.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::comparison;
use crate::frontend::value::Value;

pub fn generators(arguments: &Arguments, _context: &Context) -> Result<Value> {
    Value::list(arguments.value(0).items()?)
}

pub fn identical(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (a, b) = (arguments.value(0), arguments.value(1));
    Ok(Value::Truth(comparison::identical(
        a,
        b,
        &arguments.algebra(),
        context,
    )?))
}

pub fn len(arguments: &Arguments, _context: &Context) -> Result<Value> {
    Ok(Value::count(arguments.value(0).len()?))
}
