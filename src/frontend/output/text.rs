//! The layout for people. Elements, vectors and lists read back as expressions.

use super::tree::{Delimiters, Items, LINE_WIDTH, Tree};
use crate::context::Context;
use crate::error::Result;

/// The lines of one result: `name = value  # notes`.
pub fn lines(name: Option<&str>, tree: Tree, notes: &str, context: &Context) -> Result<String> {
    // A table begins with a line end, so that it stands under its name.
    let is_table = matches!(tree, Tree::Betti { .. });

    let mut out = String::new();
    if let Some(name) = name {
        out.push_str(&name.replace(char::is_control, " "));
        out.push_str(if is_table { " =" } else { " = " });
    }

    write(&mut out, tree, "", context)?;
    if is_table && name.is_none() {
        out.remove(0);
    }

    if !notes.is_empty() {
        out.extend(["  # ", notes]);
    }
    out.push('\n');
    Ok(out)
}

/// Writes a value that begins on a line with this `indent`.
fn write(out: &mut String, tree: Tree, indent: &str, context: &Context) -> Result<()> {
    let inner = format!("{indent}  ");
    let write_part = |out: &mut String, part| write(out, part, &inner, context);

    let is_broken = needs_several_lines(&tree);
    let delimiters = |open: &str, close: &str| {
        if !is_broken {
            return Delimiters::new(open, ", ", close);
        }
        Delimiters::new(
            &format!("{open}\n{inner}"),
            &format!(",\n{inner}"),
            &format!("\n{indent}{close}"),
        )
    };

    match tree {
        Tree::Formula(formula) => out.push_str(&formula.text),
        Tree::Words(text) | Tree::Number(text) => out.push_str(&text),
        Tree::Truth(truth) => out.push_str(&truth.to_string()),
        Tree::Infinite => out.push_str("infinite"),
        Tree::Vector(entries) => {
            // Without the comma, a vector of length 1 would read back as an element.
            let close = if entries.len() == 1 { ",)" } else { ")" };
            let on_one_line = Delimiters::new("(", ", ", close);
            on_one_line.write_items(out, Items::Printed(entries), &write_part, context)?;
        }
        Tree::List(items) => delimiters("[", "]").write_items(out, items, &write_part, context)?,
        Tree::Record(fields) => delimiters("{", "}").write_fields(out, fields, &|out, field| {
            out.extend([field.name, ": "]);
            write_part(out, field.value)
        })?,
        Tree::Betti { table, .. } => {
            for line in table.to_string().lines() {
                out.extend(["\n", &inner, line]);
            }
        }
    }
    Ok(())
}

/// A wide list or record has one part on each line, unless it is a list of counts.
fn needs_several_lines(tree: &Tree) -> bool {
    match tree {
        Tree::List(Items::Printed(items)) if items.iter().all(Tree::is_number) => false,
        _ => tree.width() > LINE_WIDTH,
    }
}
