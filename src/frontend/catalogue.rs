//! The families and the functions, for help and completion.

use super::functions::{FUNCTIONS, Sort};
use crate::algebra::families::FAMILIES;

/// A family or a function of the expression language.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name alone.
    pub name: &'static str,
    /// A call with its parameters. Those after a `;` may be left out.
    pub usage: &'static str,
    /// One line on what it gives.
    pub summary: &'static str,
    /// Whether it is a family of algebras.
    pub is_family: bool,
    /// The sort of each parameter of a function. It is empty for a family.
    pub takes: &'static [Sort],
    /// The sort of a function's result.
    pub gives: Option<Sort>,
}

/// The families, then the functions.
pub fn catalogue() -> Vec<Entry> {
    let families = FAMILIES.iter().map(|family| Entry {
        name: family.name(),
        usage: family.usage,
        summary: family.summary,
        is_family: true,
        takes: &[],
        gives: None,
    });
    let functions = FUNCTIONS.iter().map(|function| Entry {
        name: function.name(),
        usage: function.usage,
        summary: function.summary,
        is_family: false,
        takes: function.takes,
        gives: Some(function.gives),
    });
    families.chain(functions).collect()
}
