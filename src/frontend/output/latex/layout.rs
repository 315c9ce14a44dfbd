//! Lists, records and tables in LaTeX, and the document around them.

use itertools::Itertools;

use super::symbols::escaped;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::output::tree::{Delimiters, Items, Tree};
use crate::module::Betti;

pub const OPENING: &str = r"\documentclass{article}
\usepackage{amsmath}
\setlength{\parindent}{0pt}
\begin{document}
\raggedright

";
pub const CLOSING: &str = "\\end{document}\n";

/// A comma after which TeX may break the line.
const COMMA: &str = ",\\allowbreak\\;\n";

/// The characters of formulas that fit a line of the page.
const PAGE_WIDTH: usize = 60;

/// A paragraph for one result. It is inline mathematics, which unlike a display breaks into lines.
pub fn paragraph(label: &str, tree: Tree, notes: &str, context: &Context) -> Result<String> {
    let mut out = format!("\\textbf{{{}}} $=\n", escaped(label));

    match tree {
        Tree::List(items) if needs_several_lines(&items, context)? => {
            let one_to_a_line = Delimiters::new(
                "\\bigl[$\\par\n\\hangindent 2em\\quad $",
                ",$\\par\\smallskip\n\\hangindent 2em\\quad $",
                "\\,\\bigr]",
            );
            write_items(&mut out, &one_to_a_line, items, context)?;
        }
        other => write(&mut out, other, context)?,
    }
    out.push('$');

    if !notes.is_empty() {
        out.extend([" \\quad(", notes, ")"]);
    }
    out.push_str("\n\\medskip\n\n");
    Ok(out)
}

/// A wide list has one item on each line, unless it begins with a count.
fn needs_several_lines(items: &Items, context: &Context) -> Result<bool> {
    match items {
        Items::Printed(items) if items.first().is_some_and(Tree::is_number) => Ok(false),
        _ => items.are_wider_than(PAGE_WIDTH, context),
    }
}

/// Writes a value in mathematics mode.
fn write(out: &mut String, tree: Tree, context: &Context) -> Result<()> {
    match tree {
        Tree::Formula(formula) => out.push_str(&formula.text),
        Tree::Words(text) => out.extend(["\\text{", &escaped(&text), "}"]),
        Tree::Number(digits) => out.push_str(&digits),
        Tree::Truth(truth) => out.extend(["\\text{", &truth.to_string(), "}"]),
        Tree::Infinite => out.push_str("\\infty"),
        Tree::Vector(entries) => {
            let parentheses = Delimiters::new("\\bigl(", COMMA, "\\bigr)");
            write_items(out, &parentheses, Items::Printed(entries), context)?;
        }
        Tree::List(items) => {
            let brackets = Delimiters::new("\\bigl[", COMMA, "\\bigr]");
            write_items(out, &brackets, items, context)?;
        }
        Tree::Record(fields) => {
            let braces = Delimiters::new("\\{", COMMA, "\\}");
            braces.write_fields(out, fields, &|out, field| {
                out.extend(["\\text{", &escaped(field.name), ": }"]);
                write(out, field.value, context)
            })?;
        }
        Tree::Betti { table, .. } => write_table(out, &table),
    }
    Ok(())
}

fn write_items(
    out: &mut String,
    delimiters: &Delimiters,
    items: Items,
    context: &Context,
) -> Result<()> {
    delimiters.write_items(out, items, &|out, item| write(out, item, context), context)
}

pub fn write_table(out: &mut String, betti: &Betti) {
    let columns = betti.total.len();
    out.extend(["\\begin{array}{r|", &"r".repeat(columns), "}\n"]);
    out.extend([" & ", &(0..columns).join(" & "), " \\\\ \\hline\n"]);

    write_row(out, "\\text{total}", &betti.total);
    for (counts, label) in betti.table.iter().zip(betti.first_row..) {
        write_row(out, &label.to_string(), counts);
    }
    out.push_str("\\end{array}");
}

fn write_row(out: &mut String, label: &str, counts: &[usize]) {
    let cell = |&count: &usize| match count {
        0 => ".".to_owned(),
        _ => count.to_string(),
    };
    out.extend([
        label,
        " & ",
        &counts.iter().map(cell).join(" & "),
        " \\\\\n",
    ]);
}
