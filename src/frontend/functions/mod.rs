//! The functions of the expression language.
//!
//! - `table` is the one list of them. It feeds evaluation, help and completion.
//! - `sort` names what they take and give.
//! - `names` says which names are reserved, and explains unknown ones.
//! - `arguments` reads the arguments of a call as elements, modules, numbers and so on.
//! - The other files hold the bodies, by topic: `bases` (bases, division and membership), `modules`
//!   (syzygies, maps and elimination), `homology`, `dimensions`, `elements`, `matrices`,
//!   `operators`, `holonomic`, `commutative`, `decomposition`,
//!   `semigroups` and `lists`.
//!
//! To add a function, write its body in the file of its topic and give it an entry in the table.

mod arguments;
mod bases;
mod commutative;
mod decomposition;
mod dimensions;
mod elements;
mod holonomic;
mod homology;
mod lists;
mod matrices;
mod modules;
mod names;
mod operators;
mod semigroups;
mod sort;
mod table;

pub use arguments::Arguments;
pub use names::{is_reserved, unknown};
pub use sort::Sort;
pub use table::{FUNCTIONS, Function};

pub fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.is_called(name))
}
