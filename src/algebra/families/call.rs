//! The call of a family, as a user wrote it or as a Rust constructor received it.

use std::fmt;

use itertools::Itertools;

use super::arguments::{Argument, Arguments};
use super::catalogue::{FAMILIES, Family};
use super::presentation::Presentation;
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error, suggestion};
use crate::number::Integer;
use crate::ring::Coefficients;
use crate::syntax::{self, Expr, Node, Text};

#[derive(Clone, Debug)]
pub enum FamilyCall {
    /// A text such as `weyl(2)`.
    Written(Text),
    /// A family and its arguments, each of which is read by itself.
    Constructed {
        name: &'static str,
        arguments: Vec<Given>,
    },
}

/// An argument of a Rust constructor.
#[derive(Clone, Debug)]
pub enum Given {
    Number(u64),
    Text(Text),
    List(Vec<Given>),
}

impl From<Text> for FamilyCall {
    fn from(text: Text) -> Self {
        Self::Written(text)
    }
}

impl FamilyCall {
    /// The call as a problem file would spell it. Errors point at this.
    pub fn text(&self) -> Text {
        match self {
            Self::Written(text) => text.clone(),
            Self::Constructed { name, arguments } => {
                Text::new(format!("{name}({})", arguments.iter().format(", ")))
            }
        }
    }

    /// The ring, the variables and the relations of the algebra that is called for.
    pub(in crate::algebra) fn presentation(
        &self,
        ground_ring: Option<Coefficients>,
        context: &Context,
    ) -> Result<Presentation> {
        let call = self.text();
        call.read(|_| {
            let mut arguments = Arguments {
                call: &call,
                items: Vec::new(),
                names: Vec::new(),
                ground_ring,
            };
            let family = self.parse_into(&mut arguments)?;
            ensure!(
                family.takes(arguments.items.len()),
                Invalid,
                "wrong number of parameters: expected {}",
                family.usage
            );
            (family.present)(&arguments, context)
        })
    }

    /// Finds the family, and fills in its arguments and the names that occur in them.
    fn parse_into<'a>(&'a self, parsed: &mut Arguments<'a>) -> Result<&'static Family> {
        match self {
            Self::Written(source) => {
                let (name, arguments) = match syntax::parse(&source.text)?.node {
                    Node::Call(name, arguments) => (name, arguments),
                    Node::Name(name) => (name, Vec::new()),
                    _ => return Err(error!(Invalid, "expected a family such as weyl(2)")),
                };
                parsed.items = arguments
                    .into_iter()
                    .map(|expr| Argument::Expression { expr, source })
                    .collect();
                parsed.names = syntax::names_in(&source.text).skip(1).collect();
                family_named(&name)
            }
            Self::Constructed { name, arguments } => {
                for given in arguments {
                    parsed
                        .items
                        .push(given.parse(parsed.call, &mut parsed.names)?);
                }
                family_named(name)
            }
        }
    }
}

fn family_named(name: &str) -> Result<&'static Family> {
    if let Some(family) = FAMILIES.iter().find(|family| family.name() == name) {
        return Ok(family);
    }

    let name = abridged(name, 60);
    let known: Vec<&str> = FAMILIES.iter().map(Family::name).collect();
    let mut advice = match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        stem if known.contains(&stem) => {
            format!("; did you mean `{stem}({})`?", &name[stem.len()..])
        }
        _ => suggestion(&name, &known),
    };
    if advice.is_empty() {
        advice = format!("; expected one of {}", known.join(", "));
    }
    Err(error!(Invalid, "unknown family `{name}`{advice}"))
}

impl Given {
    pub fn text(text: &str) -> Self {
        Self::Text(Text::new(text))
    }

    /// Parses the argument, and adds the names in it to `names`. A number has no text of its own,
    /// so an error about it points at the whole call.
    fn parse<'a>(&'a self, call: &'a Text, names: &mut Vec<String>) -> Result<Argument<'a>> {
        match self {
            Self::Number(n) => {
                let expr = Expr {
                    node: Node::Number(Integer::from(*n)),
                    span: 0..call.text.len(),
                };
                Ok(Argument::Expression { expr, source: call })
            }
            Self::Text(source) => {
                names.extend(syntax::names_in(&source.text));
                Ok(Argument::Expression {
                    expr: source.read(syntax::parse)?,
                    source,
                })
            }
            Self::List(items) => {
                let items = items
                    .iter()
                    .map(|item| item.parse(call, names))
                    .collect::<Result<_>>()?;
                Ok(Argument::List(items))
            }
        }
    }
}

impl fmt::Display for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(n) => write!(f, "{n}"),
            Self::Text(source) => f.write_str(&source.text),
            Self::List(items) => write!(f, "[{}]", items.iter().format(", ")),
        }
    }
}
