//! The parts of elements, maps of them, and what commutes with them.

use itertools::Itertools;

use super::arguments::Arguments;
use crate::algebra::{Substitution, Vector};
use crate::context::Context;
use crate::error::{Result, error};
use crate::frontend::lists::each_item;
use crate::frontend::value::Value;
use crate::ring::Polynomial;

/// A result that is written as the first argument is: as an element or as a vector.
fn like_first(arguments: &Arguments, vector: Vector) -> Value {
    if arguments.value(0).is_vector() {
        vector.into()
    } else {
        vector.algebra.element(vector.terms).into()
    }
}

pub fn spoly(arguments: &Arguments, context: &Context) -> Result<Value> {
    let s = arguments
        .vector(0)?
        .s_element_in(&arguments.vector(1)?, context)?;
    Ok(like_first(arguments, s))
}

pub fn commutator(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (algebra, f, g) = (
        arguments.algebra(),
        arguments.element(0)?,
        arguments.element(1)?,
    );
    Ok(algebra
        .element(algebra.commutator(&f.terms, &g.terms, context)?)
        .into())
}

pub fn lt(arguments: &Arguments, _context: &Context) -> Result<Value> {
    Ok(like_first(arguments, arguments.vector(0)?.leading_term()))
}

pub fn lm(arguments: &Arguments, _context: &Context) -> Result<Value> {
    Ok(like_first(
        arguments,
        arguments.vector(0)?.leading_monomial(),
    ))
}

pub fn lc(arguments: &Arguments, _context: &Context) -> Result<Value> {
    Ok(arguments.vector(0)?.leading_coefficient().into())
}

pub fn terms(arguments: &Arguments, _context: &Context) -> Result<Value> {
    let terms = arguments.vector(0)?.summands();
    Value::list(
        terms
            .into_iter()
            .map(|term| like_first(arguments, term))
            .collect(),
    )
}

pub fn coefficient(arguments: &Arguments, _context: &Context) -> Result<Value> {
    let coefficient = arguments.vector(0)?.coefficient(arguments.vector(1)?);
    Ok(coefficient
        .map_err(|error| arguments.blame(1, error))?
        .into())
}

pub fn degree(arguments: &Arguments, context: &Context) -> Result<Value> {
    let f = arguments.vector(0)?;
    let degree = if arguments.has(1) {
        f.largest_exponent(&arguments.element(1)?, context)
            .map_err(|error| arguments.blame(1, error))?
    } else {
        f.degree()
    };
    Ok(degree.map_or(Value::count(-1), Value::count))
}

pub fn substitute(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (names, images) = (arguments.names(1, context)?, arguments.elements(2)?);
    if names.len() != images.len() {
        let error = error!(
            Invalid,
            "expected {} images, one for each variable, found {}",
            names.len(),
            images.len()
        );
        return Err(arguments.blame(2, error));
    }

    let algebra = arguments.algebra();
    let pairs = names.iter().map(String::as_str).zip(images).collect_vec();
    let map = Substitution::new(&algebra, &pairs, context)?;

    if arguments.value(0).is_list() {
        let image = |f: &Polynomial| {
            Ok(map
                .apply_in(&algebra.vector_of(1, f.clone()), context)?
                .terms)
        };
        return each_item(arguments.value(0), &image, &algebra, context);
    }
    Ok(like_first(
        arguments,
        map.apply_in(&arguments.vector(0)?, context)?,
    ))
}

pub fn center(arguments: &Arguments, context: &Context) -> Result<Value> {
    Value::list_of(
        arguments
            .algebra()
            .center_in(arguments.natural(0, context)?, context)?,
    )
}

pub fn centralizer(arguments: &Arguments, context: &Context) -> Result<Value> {
    let (elements, degree) = (arguments.elements(0)?, arguments.natural(1, context)?);
    Value::list_of(
        arguments
            .algebra()
            .centralizer_in(&elements, degree, context)?,
    )
}

pub fn dependencies(arguments: &Arguments, context: &Context) -> Result<Value> {
    let ideal = if arguments.has(1) {
        arguments.submodule(1, context)?
    } else {
        arguments.algebra().submodule_in(1, Vec::new(), context)?
    };
    Ok(Value::ideal(
        ideal.dependencies_in(&arguments.elements(0)?, context)?,
    ))
}
