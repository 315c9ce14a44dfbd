//! Results as text, JSON or LaTeX.

use itertools::Itertools;

use super::latex;
use super::value::{Module, Value};
use crate::algebra::{Algebra, Side, Vector};
use crate::control::{Outcome, parallel_map};
use crate::error::Result;
use crate::module::Betti;
use crate::ring::Ring;
use crate::ring::terms::{Terms, size};
use crate::stack::deeper;

/// A list longer than this is printed one item to a line.
const LINE: usize = 72;
/// Words of coefficients past which a module is printed piece by piece, on every thread.
const LONG: u64 = 5000;

/// How results are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people. Elements, vectors and lists read back as expressions.
    #[default]
    Text,
    /// `{"results": {…}, "probabilistic": […]}`.
    Json,
    /// A whole document that needs only the `amsmath` package.
    Latex,
}

/// One printed result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The name that it was bound to, or else the expression.
    pub name: String,
    /// The result in the chosen format: whole lines for text and LaTeX, a value for JSON.
    pub text: String,
    /// Whether it rests on an unproved step.
    pub probabilistic: bool,
}

/// A value with all its elements printed, which is all that a format needs.
pub enum Tree {
    /// An expression.
    Formula(String),
    Words(String),
    Number(String),
    Truth(bool),
    Infinite,
    Vector(Vec<Tree>),
    List(Vec<Tree>),
    /// A list too long to hold in print twice. Its items are printed as they are written.
    Long(Module),
    Record(Vec<(&'static str, Tree)>),
    /// A record that people expect to see as a table.
    Betti(Betti, Box<Tree>),
}

impl Tree {
    fn new(value: &Value, algebra: &Algebra) -> Result<Self> {
        let record = || {
            value
                .fields()?
                .iter()
                .map(|(name, value)| Ok((*name, Self::new(value, algebra)?)))
                .try_collect()
                .map(Self::Record)
        };
        Ok(match value {
            Value::Literal(n) => {
                Self::Formula(algebra.coefficients().format(&algebra.coefficients().whole(n)))
            }
            Value::Count(n) => Self::Number(n.to_string()),
            Value::Infinite => Self::Infinite,
            Value::Truth(truth) => Self::Truth(*truth),
            Value::Formula(text) => Self::Formula(text.clone()),
            Value::Element(element) => Self::Formula(element.algebra.show(&element.terms)),
            Value::Vector(vector) => Self::vector(vector),
            Value::List(list) => {
                Self::List(list.items.iter().map(|item| deeper(|| Self::new(item, algebra))).try_collect()?)
            }
            Value::Module(module)
                if module
                    .inner
                    .terms()
                    .iter()
                    .map(|f| size(module.inner.algebra().coefficients(), f))
                    .sum::<u64>()
                    > LONG =>
            {
                Self::Long(module.clone())
            }
            Value::Module(module) => Self::List(Self::generators(module, false).collect()),
            Value::Betti(betti) => Self::Betti((**betti).clone(), Box::new(record()?)),
            Value::Record(_) | Value::Semigroup(_) => record()?,
        })
    }

    fn vector(vector: &Vector) -> Self {
        Self::Vector(vector.entries().iter().map(|entry| Self::Formula(entry.to_string())).collect())
    }

    pub fn generators(Module { inner, ideal }: &Module, parallel: bool) -> impl Iterator<Item = Self> {
        let algebra = inner.algebra();
        let generator = move |f: &Terms<_>| match ideal {
            true => Self::Formula(algebra.show(f)),
            false => Self::vector(&algebra.vector_of(inner.rank(), f.clone())),
        };
        inner
            .terms()
            .chunks(32)
            .flat_map(move |chunk| parallel_map(chunk.iter().collect(), parallel, generator))
    }

    fn json(self, out: &mut String) {
        match self {
            Self::Formula(text) | Self::Words(text) => out.push_str(&quoted(&text)),
            Self::Number(digits) => out.push_str(&digits),
            Self::Truth(truth) => out.push_str(&truth.to_string()),
            Self::Infinite => out.push_str("\"infinite\""),
            Self::Vector(items) | Self::List(items) => {
                enclose(out, ["[", ", ", "]"], items, |out, item| item.json(out))
            }
            Self::Record(fields) => enclose(out, ["{", ", ", "}"], fields, |out, (name, value)| {
                out.extend([&quoted(name), ": "]);
                value.json(out);
            }),
            Self::Long(module) => {
                enclose(out, ["[", ", ", "]"], Self::generators(&module, true), |out, item| item.json(out))
            }
            Self::Betti(_, record) => record.json(out),
        }
    }

    /// About the characters that the value takes on one line.
    pub fn width(&self) -> usize {
        match self {
            Self::Formula(text) | Self::Words(text) | Self::Number(text) => text.len(),
            Self::Truth(_) | Self::Infinite => 5,
            Self::Vector(items) | Self::List(items) => items.iter().map(|item| item.width() + 2).sum(),
            Self::Record(fields) => fields.iter().map(|(name, value)| name.len() + value.width() + 4).sum(),
            Self::Long(_) | Self::Betti(..) => LINE + 1,
        }
    }

    fn text(self, out: &mut String, indent: &str) {
        let numbers =
            matches!(&self, Self::List(items) if items.iter().all(|item| matches!(item, Self::Number(_))));
        let (broken, inner) = (self.width() > LINE && !numbers, format!("{indent}  "));
        let marks = |open: &str, close: &str| match broken {
            true => [format!("{open}\n{inner}"), format!(",\n{inner}"), format!("\n{indent}{close}")],
            false => [open, ", ", close].map(String::from),
        };
        match self {
            Self::Formula(text) | Self::Words(text) | Self::Number(text) => out.push_str(&text),
            Self::Truth(truth) => out.push_str(&truth.to_string()),
            Self::Infinite => out.push_str("infinite"),
            Self::Vector(items) => {
                let close = if items.len() == 1 { ",)" } else { ")" };
                enclose(out, ["(", ", ", close], items, |out, item| item.text(out, &inner));
            }
            Self::List(items) => enclose(out, marks("[", "]"), items, |out, item| item.text(out, &inner)),
            Self::Long(module) => {
                enclose(out, marks("[", "]"), Self::generators(&module, true), |out, item| {
                    item.text(out, &inner)
                })
            }
            Self::Record(fields) => enclose(out, marks("{", "}"), fields, |out, (name, value)| {
                out.extend([name, ": "]);
                value.text(out, &inner);
            }),
            Self::Betti(betti, _) => {
                betti.to_string().lines().for_each(|line| out.extend(["\n", &inner, line]))
            }
        }
    }
}

/// Writes items between an opening, separators and a closing.
pub fn enclose<T>(
    out: &mut String,
    marks: [impl AsRef<str>; 3],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    out.push_str(marks[0].as_ref());
    for (k, item) in items.into_iter().enumerate() {
        out.push_str(if k == 0 { "" } else { marks[1].as_ref() });
        deeper(|| write(out, item));
    }
    out.push_str(marks[2].as_ref());
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl Answer {
    /// With `labelled`, text shows the name before the value.
    pub(super) fn new(
        name: &str,
        labelled: bool,
        outcome: &Outcome<Value>,
        algebra: &Algebra,
        format: Format,
    ) -> Result<Self> {
        let Outcome { value, probabilistic } = outcome;
        let side = match value {
            Value::Module(Module { inner, .. }) if inner.side() == Side::Right => Some("right module"),
            Value::Module(Module { inner, .. }) if inner.side() == Side::TwoSided => Some("two-sided"),
            _ => None,
        };
        let notes = side.into_iter().chain(probabilistic.then_some("probabilistic")).join(", ");
        Ok(Self {
            probabilistic: *probabilistic,
            ..Self::printed(name, labelled, Tree::new(value, algebra)?, &notes, format)
        })
    }

    pub(super) fn printed(name: &str, labelled: bool, tree: Tree, notes: &str, format: Format) -> Self {
        let mut text = String::new();
        match format {
            Format::Json => tree.json(&mut text),
            Format::Latex => latex::display(&mut text, name, tree, notes),
            Format::Text => {
                if labelled {
                    text.extend([
                        &*name.replace(char::is_control, " "),
                        if let Tree::Betti(..) = tree { " =" } else { " = " },
                    ]);
                }
                tree.text(&mut text, "");
                text.extend(if notes.is_empty() { ["", "", "\n"] } else { ["  # ", notes, "\n"] });
                if text.starts_with('\n') {
                    text.remove(0);
                }
            }
        }
        Self { name: name.to_owned(), text, probabilistic: false }
    }
}

impl Format {
    /// What a document has before its first answer.
    pub fn opening(self) -> &'static str {
        match self {
            Self::Text => "",
            Self::Json => "{\"results\": {",
            Self::Latex => latex::OPENING,
        }
    }

    /// What goes before the text of answer number `index`, counted from 0.
    pub fn heading(self, index: usize, answer: &Answer) -> String {
        if self == Self::Json {
            format!("{}\n  {}: ", if index == 0 { "" } else { "," }, quoted(&answer.name))
        } else {
            String::new()
        }
    }

    /// What a document has after its last answer, given the names of the probabilistic ones.
    pub fn closing(self, probabilistic: &[String]) -> String {
        match self {
            Self::Text => String::new(),
            Self::Json => format!(
                "\n}}, \"probabilistic\": [{}]}}\n",
                probabilistic.iter().map(|name| quoted(name)).join(", ")
            ),
            Self::Latex => latex::CLOSING.into(),
        }
    }

    /// A whole document. The answers must have been printed in this format.
    pub fn document(self, answers: &[Answer]) -> String {
        let body = answers
            .iter()
            .enumerate()
            .map(|(index, answer)| self.heading(index, answer) + &answer.text)
            .join("");
        let probabilistic = answers
            .iter()
            .filter(|answer| answer.probabilistic)
            .map(|answer| answer.name.clone())
            .collect_vec();
        [self.opening(), &body, &self.closing(&probabilistic)].concat()
    }
}
