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
