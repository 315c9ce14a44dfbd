//! Results as text, JSON or LaTeX.
//!
//! Printing has two stages. First a value becomes a [`Tree`] of lists and records whose formulas
//! are already printed. Then a format lays the tree out, which it can do well because it knows the
//! width of each part.
//!
//! - `formula` lists the kinds of formula, and prints them as expressions.
//! - `tree` is the first stage.
//! - `text`, `json` and `latex` are the second stage. `latex` also has its own way with formulas.
//! - `preview` prints only the beginning of a value, in one stage.
//! - `answer` has the public types, and puts answers together into a document.

mod answer;
mod formula;
mod json;
mod latex;
mod preview;
mod text;
mod tree;

pub use answer::{Answer, Format, Label};
pub use formula::Formula;
pub use preview::preview;
pub use tree::{Printer, Tree};
