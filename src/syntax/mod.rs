//! Expressions as text and as trees, and the one walk that gives them a value.
//!
//! - [`lexer`] cuts text into tokens, and [`tokens`] keeps the parser's position among them.
//! - [`parser`] holds the grammar, and builds the types of [`tree`].
//! - [`interpreter`] evaluates a tree, with whatever meaning its caller gives to the arithmetic.
//! - [`names`] finds the names in a text, makes new ones and explains unknown ones.
//! - [`source`] remembers which file a text came from, so that errors can point there.

mod interpreter;
mod lexer;
mod names;
mod parser;
mod source;
mod tokens;
mod tree;

pub use interpreter::{Interpreter, bounded};
pub use lexer::{canonical_name, is_name};
pub use names::{fresh_name, inverse_name, inverted_name, names_in, unknown_name, values_in};
pub use parser::{parse, parse_difference, parse_equation, parse_ring};
pub use source::{SourceFile, Text};
pub use tree::{Expr, Node, RingLayer, Span, has_names};
