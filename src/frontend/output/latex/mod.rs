//! Results as LaTeX. The output is ASCII, so any engine compiles it.
//!
//! - `symbols` writes names and plain text.
//! - `formulas` writes elements, numbers and series.
//! - `layout` writes lists, records, tables and the document around them.

mod formulas;
mod layout;
mod symbols;

pub use formulas::typeset;
pub use layout::{CLOSING, OPENING, paragraph, write_table};
pub use symbols::escaped;
