//! The beginning of a value, for a screen that shows results unasked, such as a notebook.
//!
//! Each part takes some of a fixed room. When that is used up, dots stand for the rest, which is never printed.

use super::answer::Format;
use super::formula::Formula;
use super::{latex, text};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::Value;
use crate::ring::{Polynomial, Ring, Term};
use crate::stack::deeper;

/// A formula that has been begun may pass the room by this many characters.
const MARGIN: usize = 20;

/// What stands before, between and after the parts of a value, and what stands for those that are left out.
type Marks = [&'static str; 4];

/// The marks for each kind of value.
struct Punctuation {
    vector: Marks,
    list: Marks,
    ideal: Marks,
    record: Marks,
    matrix: Marks,
    row: Marks,
    dots: &'static str,
}

const TEXT: Punctuation = Punctuation {
    vector: ["(", ", ", ")", "…"],
    list: ["[", ", ", "]", "…"],
    ideal: ["[", ", ", "]", "…"],
    record: ["{", ", ", "}", "…"],
    matrix: ["[", ", ", "]", "…"],
    row: ["(", ", ", ")", "…"],
    dots: "…",
};

const LATEX: Punctuation = Punctuation {
    vector: [r"\left(", r",\; ", r"\right)", r"\ldots"],
    list: [r"\left[", r",\; ", r"\right]", r"\ldots"],
    ideal: [r"\left\langle ", r",\; ", r"\right\rangle", r"\ldots"],
    record: [r"\begin{array}{l}", r" \\ ", r"\end{array}", r"\vdots"],
    matrix: [r"\begin{pmatrix}", r" \\ ", r"\end{pmatrix}", r"\vdots"],
    row: ["", " & ", "", r"\cdots"],
    dots: r"\cdots",
};

pub fn preview(
    value: &Value,
    algebra: &Algebra,
    format: Format,
    room: usize,
    context: &Context,
) -> Result<String> {
    let is_latex = format == Format::Latex;
    let mut preview = Preview {
        out: String::new(),
        room,
        is_latex,
        marks: if is_latex { &LATEX } else { &TEXT },
        format,
        algebra,
        context,
    };
    preview.value(value)?;

    // The line ends in a formula are there for TeX's input buffer, and would confuse a reader of Markdown.
    Ok(if is_latex {
        preview.out.replace('\n', " ")
    } else {
        preview.out
    })
}

struct Preview<'a> {
    out: String,
    room: usize,
    is_latex: bool,
    marks: &'static Punctuation,
    format: Format,
    algebra: &'a Algebra,
    context: &'a Context,
}

impl Preview<'_> {
    fn value(&mut self, value: &Value) -> Result<()> {
        let marks = self.marks;
        match value {
            Value::Element(f) => self.element(&f.algebra, &f.terms),
            Value::Vector(_) => self.items(value, marks.vector),
            Value::Module(module) if module.is_ideal => self.items(value, marks.ideal),
            Value::List(_) | Value::Module(_) if value.len()? > 0 && value.item(0).is_vector() => {
                self.parts(
                    value.len()?,
                    marks.matrix,
                    &|preview, k| match value.item(k) {
                        row @ Value::Vector(_) => preview.items(&row, marks.row),
                        other => preview.value(&other),
                    },
                )
            }
            Value::List(_) | Value::Module(_) => self.items(value, marks.list),
            Value::Betti(betti) if betti.table.len() * betti.total.len() <= self.room => {
                if self.is_latex {
                    latex::write_table(&mut self.out, betti);
                    return Ok(());
                }
                self.whole(value)
            }
            Value::Betti(_) | Value::Record(_) | Value::Semigroup(_) | Value::Telescoping(_) => {
                self.record(value)
            }
            Value::Infinite if self.is_latex => self.write(r"\infty", 1),
            Value::Truth(truth) if self.is_latex => self.write(&format!(r"\text{{{truth}}}"), 5),
            _ => self.whole(value),
        }
    }

    fn write(&mut self, text: &str, width: usize) -> Result<()> {
        self.out.push_str(text);
        self.room = self.room.saturating_sub(width);
        Ok(())
    }

    /// A value that has no parts to leave out.
    fn whole(&mut self, value: &Value) -> Result<()> {
        let tree = self
            .format
            .printer()
            .value(value, self.algebra, self.context)?;
        let width = tree.width();
        if width > self.room.saturating_add(MARGIN) && !matches!(value, Value::Betti(_)) {
            return self.write(self.marks.dots, width);
        }
        self.write(text::lines(None, tree, "", self.context)?.trim_end(), width)
    }

    fn parts(
        &mut self,
        count: usize,
        marks: Marks,
        part: &dyn Fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let [open, between, close, rest] = marks;

        self.out.push_str(open);
        for k in 0..count {
            if k > 0 {
                self.write(between, 2)?;
            }
            if self.room == 0 {
                self.out.push_str(rest);
                break;
            }
            deeper(|| part(self, k))?;
        }
        self.out.push_str(close);
        Ok(())
    }

    fn items(&mut self, list: &Value, marks: Marks) -> Result<()> {
        self.parts(list.len()?, marks, &|preview, k| {
            preview.value(&list.item(k))
        })
    }

    fn record(&mut self, record: &Value) -> Result<()> {
        let names = record.field_names(self.context)?;
        self.parts(names.len(), self.marks.record, &|preview, k| {
            let label = if preview.is_latex {
                format!(r"\text{{{}: }}", latex::escaped(names[k]))
            } else {
                format!("{}: ", names[k])
            };
            preview.write(&label, names[k].len())?;
            preview.value(&record.field(names[k], preview.context)?)
        })
    }

    fn element(&mut self, algebra: &Algebra, f: &Polynomial) -> Result<()> {
        let (ring, notation) = (algebra.coefficients(), self.format.printer().notation);
        let print = |terms: &[Term]| {
            notation(
                Formula::Element(algebra, &terms.iter().cloned().collect()),
                self.context,
            )
        };

        // The size in words rules a huge coefficient out before it is printed.
        let (mut shown, mut left) = (0, self.room.saturating_add(MARGIN));
        while shown < f.len() && ring.size(&f[shown].coefficient) <= left as u64 {
            let Some(rest) = left.checked_sub(print(&f[shown..=shown])?.width + " + ".len()) else {
                break;
            };
            (shown, left) = (shown + 1, rest);
        }

        if shown > 0 || f.is_zero() {
            let printed = print(&f[..shown])?;
            self.write(&printed.text, printed.width)?;
        }
        if shown < f.len() {
            let plus = if shown > 0 { " + " } else { "" };
            self.write(&format!("{plus}{}", self.marks.dots), usize::MAX)?;
        }
        Ok(())
    }
}
