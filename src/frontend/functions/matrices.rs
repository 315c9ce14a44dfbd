//! Matrices, which are lists of their rows.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::frontend::value::Value;
use crate::limits;
use crate::module::Matrix;

pub fn identity(arguments: &Arguments, context: &Context) -> Result<Value> {
    let size = arguments.index(0, context)?;
    ensure!(
        size.saturating_mul(size) <= limits::LISTED,
        Limit,
        "the matrix passes the limit of {} entries",
        limits::LISTED
    );
    Value::of_matrix(&arguments.algebra().identity(size)?, false)
}

pub fn transpose(arguments: &Arguments, context: &Context) -> Result<Value> {
    Value::of_matrix(&arguments.matrix(0, context)?.transpose(), false)
}

pub fn matrix_sum(arguments: &Arguments, context: &Context) -> Result<Value> {
    let sum = arguments
        .matrix(0, context)?
        .sum_in(&arguments.matrix(1, context)?, context)?;
    Value::of_matrix(
        &sum,
        arguments.value(0).is_ideal() && arguments.value(1).is_ideal(),
    )
}

pub fn left_inverse(arguments: &Arguments, context: &Context) -> Result<Value> {
    inverse(
        arguments.matrix(0, context)?.left_inverse_in(context)?,
        "left",
        "rows",
    )
}

pub fn right_inverse(arguments: &Arguments, context: &Context) -> Result<Value> {
    inverse(
        arguments.matrix(0, context)?.right_inverse_in(context)?,
        "right",
        "columns",
    )
}

fn inverse(found: Option<Matrix>, side: &str, lines: &str) -> Result<Value> {
    match found {
        Some(inverse) => Value::of_matrix(&inverse, false),
        None => Err(error!(
            Undefined,
            "this matrix has no {side} inverse, because its {lines} do not generate the whole free {side} module"
        )),
    }
}
