//! Printed results, and the documents that are made of them.

use super::tree::{Printer, Tree};
use super::{json, latex, text};
use crate::algebra::{Algebra, Side};
use crate::context::{Context, Outcome};
use crate::error::Result;
use crate::frontend::value::Value;

/// How results are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Answer {
    /// The name that it was bound to, or else the expression.
    pub name: String,
    /// The result in the chosen format: whole lines for text and LaTeX, a value for JSON.
    pub text: String,
    /// Whether it rests on an unproved step.
    pub probabilistic: bool,
}

/// What a result is known by.
#[derive(Clone, Copy)]
pub enum Label<'a> {
    Name(&'a str),
    /// An expression that was bound to no name. Text does not repeat it.
    Expression(&'a str),
}

impl Answer {
    /// Prints a value of a session in `algebra`, with notes on its side and its certainty.
    pub(crate) fn of_value(
        label: Label,
        outcome: &Outcome<Value>,
        algebra: &Algebra,
        format: Format,
        context: &Context,
    ) -> Result<Self> {
        let mut notes = Vec::new();
        if let Value::Module(module) = &outcome.value {
            match module.submodule.side() {
                Side::Left => {}
                Side::Right => notes.push("right module"),
                Side::TwoSided => notes.push("two-sided"),
            }
        }
        if outcome.probabilistic {
            notes.push("probabilistic");
        }

        let tree = format.printer().value(&outcome.value, algebra, context)?;
        let answer = Self::of_tree(label, tree, &notes.join(", "), format, context)?;
        Ok(Self {
            probabilistic: outcome.probabilistic,
            ..answer
        })
    }

    /// Lays out a proved result, whose tree was made by the printer of the same format.
    pub(crate) fn of_tree(
        label: Label,
        tree: Tree,
        notes: &str,
        format: Format,
        context: &Context,
    ) -> Result<Self> {
        let (Label::Name(name) | Label::Expression(name)) = label;
        let text = match (format, label) {
            (Format::Text, Label::Name(_)) => text::lines(Some(name), tree, notes, context)?,
            (Format::Text, Label::Expression(_)) => text::lines(None, tree, notes, context)?,
            (Format::Json, _) => json::value(tree, context)?,
            (Format::Latex, _) => latex::paragraph(name, tree, notes, context)?,
        };
        Ok(Self {
            name: name.to_owned(),
            text,
            probabilistic: false,
        })
    }
}

impl Format {
    pub(crate) fn printer(self) -> Printer {
        match self {
            Self::Text | Self::Json => Printer {
                notation: |formula, context| formula.as_expression(context),
            },
            Self::Latex => Printer {
                notation: latex::typeset,
            },
        }
    }

    /// What a document has before its first answer.
    pub fn opening(self) -> &'static str {
        match self {
            Self::Text => "",
            Self::Json => json::OPENING,
            Self::Latex => latex::OPENING,
        }
    }

    /// What goes before the text of answer number `index`, counted from 0.
    pub fn heading(self, index: usize, answer: &Answer) -> String {
        match self {
            Self::Text | Self::Latex => String::new(),
            Self::Json => json::heading(index, &answer.name),
        }
    }

    /// What a document has after its last answer, given the names of the probabilistic ones.
    pub fn closing(self, probabilistic: &[String]) -> String {
        match self {
            Self::Text => String::new(),
            Self::Json => json::closing(probabilistic),
            Self::Latex => latex::CLOSING.into(),
        }
    }

    /// A whole document. The answers must have been printed in this format.
    pub fn document(self, answers: &[Answer]) -> String {
        let mut document = self.opening().to_owned();
        let mut probabilistic = Vec::new();
        for (index, answer) in answers.iter().enumerate() {
            document.push_str(&self.heading(index, answer));
            document.push_str(&answer.text);
            if answer.probabilistic {
                probabilistic.push(answer.name.clone());
            }
        }

        document.push_str(&self.closing(&probabilistic));
        document
    }
}
