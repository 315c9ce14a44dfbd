//! The functions of the expression language.
//!
//! - `table` is the one list of them. It feeds evaluation, help and completion.
//! - `arguments` reads the arguments of a call as elements, modules, numbers and so on.
//! - The other files hold the bodies, by topic: `bases` (bases, division and membership), `modules`
//!   (syzygies, maps and elimination), `homology`, `dimensions`, `holonomic`, `commutative`,
//!   `semigroups` and `lists`.
//!
//! To add a function, write its body in the file of its topic and give it an entry in the table.

mod arguments;
mod bases;
mod commutative;
mod dimensions;
mod holonomic;
mod homology;
mod lists;
mod modules;
mod semigroups;
mod table;

pub use arguments::Arguments;
pub use table::{FUNCTIONS, Function};

use crate::error::{Error, abridged, error, suggestion};
use crate::syntax::unknown_name;

pub fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.is_called(name))
}

/// The error for a call of `name`, which is no function. `values` are the names that have a value.
pub fn unknown(name: &str, values: &[&str]) -> Error {
    // The first three cases are the names that other systems use.
    let advice = match name {
        "std" | "slimgb" | "groebner" => "; did you mean `gb`?".into(),
        "reduce" | "NF" => "; did you mean `nf`?".into(),
        "res" | "mres" => "; did you mean `resolution`?".into(),
        _ => suggestion(name, FUNCTIONS.iter().map(Function::name)),
    };
    let shown = abridged(name, 60);
    if !advice.is_empty() {
        return error!(Invalid, "unknown function `{shown}`{advice}");
    }

    // In `xy(x + 1)` the writer probably meant a product, and no call at all.
    let as_value = unknown_name(name, values);
    if as_value.message().contains("for a product") {
        return as_value;
    }
    error!(
        Invalid,
        "unknown function `{shown}`; `spbw list` shows them all"
    )
}
