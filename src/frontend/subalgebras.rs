//! Values of an algebra and of its subalgebras, when they meet in one operation.
//!
//! Telescopers, restrictions and integrals belong to a subalgebra, while all that a user types belongs to the
//! whole. The operands go to the smallest of their algebras that holds them all. So a telescoper plus (S − 1)·C
//! is computed in the whole, and a typed operator in n alone joins the telescopers in theirs.

use super::value::Value;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::stack::deeper;

/// Brings the values into one algebra, if they are in related ones.
pub fn unite(values: &mut [Value]) {
    let mut algebras: Vec<&Algebra> = Vec::new();
    for algebra in values.iter().filter_map(Value::algebra) {
        if !algebras.contains(&algebra) {
            algebras.push(algebra);
        }
    }
    if algebras.len() < 2 {
        return;
    }

    algebras.push(algebras[0].whole());
    algebras
        .sort_by_key(|algebra| algebra.variable_count() + algebra.coefficients().generator_count());
    let in_one = algebras.into_iter().find_map(|algebra| {
        values
            .iter()
            .map(|value| moved(value, algebra))
            .collect::<Option<Vec<_>>>()
    });

    for (value, moved) in values.iter_mut().zip(in_one.unwrap_or_default()) {
        *value = moved;
    }
}

/// [`unite`], with a note if a module has to move to a larger algebra, where it has more solutions.
pub fn unite_with_note(values: &mut [Value], context: &Context) {
    let operators_in_modules = |values: &[Value]| -> Vec<usize> {
        let modules = values
            .iter()
            .filter(|value| matches!(value, Value::Module(_)));
        modules
            .filter_map(Value::algebra)
            .map(Algebra::variable_count)
            .collect()
    };

    let before = operators_in_modules(values);
    unite(values);
    if before
        .iter()
        .zip(operators_in_modules(values))
        .any(|(&old, new)| old < new)
    {
        context.note(
            "an ideal of a subalgebra, such as one of telescopers, is taken in a larger algebra here, where it has \
             no equations in the other operators; to stay in the subalgebra, `eliminate` those from the other argument",
        );
    }
}

/// [`unite`] for the operands of a binary operation.
pub fn united(a: Value, b: Value) -> (Value, Value) {
    let mut both = [a, b];
    unite(&mut both);
    both.into()
}

pub fn moved(value: &Value, algebra: &Algebra) -> Option<Value> {
    if value.algebra().is_none_or(|own| own == algebra) {
        return Some(value.clone());
    }

    match value {
        Value::Element(element) => element.in_algebra(algebra).ok().map(Value::from),
        Value::Vector(vector) => vector.in_algebra(algebra).ok().map(Value::from),
        Value::Module(module) => Some(module.sibling(module.submodule.in_algebra(algebra).ok()?)),
        Value::List(list) => {
            let items = list
                .items
                .iter()
                .map(|item| deeper(|| moved(item, algebra)));
            Value::list(items.collect::<Option<_>>()?).ok()
        }
        _ => None,
    }
}
