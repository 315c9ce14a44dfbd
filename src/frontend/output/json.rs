//! The layout for programs. Counts are JSON numbers, and formulas are strings.

use itertools::Itertools;

use super::tree::{Delimiters, Items, Tree};
use crate::context::Context;
use crate::error::Result;

pub const OPENING: &str = "{\"results\": {";

/// The key of result number `index`, with the comma that ends the result before it.
pub fn heading(index: usize, name: &str) -> String {
    let comma = if index == 0 { "" } else { "," };
    format!("{comma}\n  {}: ", quoted(name))
}

/// The end of a document, given the names of its probabilistic results.
pub fn closing(probabilistic: &[String]) -> String {
    let names = probabilistic.iter().map(|name| quoted(name)).join(", ");
    format!("\n}}, \"probabilistic\": [{names}]}}\n")
}

pub fn value(tree: Tree, context: &Context) -> Result<String> {
    let mut out = String::new();
    write(&mut out, tree, context)?;
    Ok(out)
}

fn write(out: &mut String, tree: Tree, context: &Context) -> Result<()> {
    match tree {
        Tree::Formula(formula) => out.push_str(&quoted(&formula.text)),
        Tree::Words(text) => out.push_str(&quoted(&text)),
        Tree::Number(digits) => out.push_str(&digits),
        Tree::Truth(truth) => out.push_str(&truth.to_string()),
        Tree::Infinite => out.push_str("\"infinite\""),
        Tree::Vector(entries) => write_array(out, Items::Printed(entries), context)?,
        Tree::List(items) => write_array(out, items, context)?,
        Tree::Record(fields) => {
            Delimiters::new("{", ", ", "}").write_fields(out, fields, &|out, field| {
                out.extend([&quoted(field.name), ": "]);
                write(out, field.value, context)
            })?;
        }
        Tree::Betti { record, .. } => write(out, *record, context)?,
    }
    Ok(())
}

fn write_array(out: &mut String, items: Items, context: &Context) -> Result<()> {
    let write_item = |out: &mut String, item| write(out, item, context);
    Delimiters::new("[", ", ", "]").write_items(out, items, &write_item, context)
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
