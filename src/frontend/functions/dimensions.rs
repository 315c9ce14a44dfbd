//! Dimensions and Hilbert data of a quotient A^m/M.

use super::arguments::Arguments;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::Value;

pub fn gkdim(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    Ok(Value::count(module.gkdim_in(context)?))
}

pub fn vdim(arguments: &Arguments, context: &Context) -> Result<Value> {
    let dimension = arguments.submodule(0, context)?.vdim_in(context)?;
    Ok(dimension.map_or(Value::Infinite, Value::count))
}

pub fn standard_monomials(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.module(0, context)?;
    module.items(module.submodule.standard_monomials_in(context)?)
}

pub fn hilbert_function(arguments: &Arguments, context: &Context) -> Result<Value> {
    if arguments.integer(1, context)?.is_negative() {
        // No monomial has a negative degree, but the first argument must still be a module.
        arguments.submodule(0, context)?;
        return Ok(Value::count(0));
    }

    let degree = arguments.natural(1, context)?;
    let module = arguments.submodule(0, context)?;
    Ok(Value::count(module.hilbert_function_in(degree, context)?))
}

pub fn hilbert_series(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    let series = module.hilbert_series_in(context)?;
    Ok(Value::HilbertSeries(series.into()))
}

pub fn hilbert_polynomial(arguments: &Arguments, context: &Context) -> Result<Value> {
    let module = arguments.submodule(0, context)?;
    let polynomial = module.hilbert_polynomial_in(context)?;
    Ok(Value::HilbertPolynomial(polynomial.into()))
}
