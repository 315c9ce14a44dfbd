//! The arguments of a family, read as sizes, names, lists and elements of the ground ring.

use itertools::Itertools;

use crate::context::Context;
use crate::error::{Error, Result, ensure, error};
use crate::limits;
use crate::ring::evaluate::{Evaluator, whole_number};
use crate::ring::{Coefficients, Scalar};
use crate::syntax::{Expr, Interpreter, Node, Text};

pub struct Arguments<'a> {
    /// The whole call.
    pub call: &'a Text,
    pub items: Vec<Argument<'a>>,
    /// Every name that occurs in the items, in order and with repeats.
    pub names: Vec<String>,
    /// The ground ring, if the user has set one.
    pub ground_ring: Option<Coefficients>,
}

impl Arguments<'_> {
    /// The ground ring. Unless it was set, it is QQ with the names in the arguments adjoined as
    /// transcendentals. The names that the family itself declares are left out.
    pub fn ground_ring(&self, declared: &[String]) -> Result<Coefficients> {
        if let Some(ring) = &self.ground_ring {
            return Ok(ring.clone());
        }

        let parameters: Vec<String> = self
            .names
            .iter()
            .filter(|name| !declared.contains(name))
            .unique()
            .cloned()
            .collect();
        let rationals = Coefficients::rationals();
        if parameters.is_empty() {
            Ok(rationals)
        } else {
            rationals.fractions(parameters)
        }
    }

    /// The arguments from number `first` on, as elements of `ring`.
    pub fn scalars(
        &self,
        first: usize,
        ring: &Coefficients,
        context: &Context,
    ) -> Result<Vec<Scalar>> {
        let evaluator = Evaluator::new(ring);
        self.items[first..]
            .iter()
            .map(|item| item.evaluate(&evaluator, context))
            .collect()
    }

    /// The number n of variables, for a family that has `per_pair` arguments for each pair of them.
    pub fn variables_for_pairs(&self, per_pair: usize) -> Result<usize> {
        let found = self.items.len();
        let needed = |n: usize| per_pair * n * (n - 1) / 2;

        let mut n = 2;
        while needed(n) < found {
            n += 1;
        }
        ensure!(
            needed(n) == found,
            Invalid,
            "expected {}, … parameters, found {found}",
            (2..6).map(needed).join(", ")
        );
        Ok(n)
    }
}

#[derive(Clone)]
pub enum Argument<'a> {
    /// A syntax tree, and the text that its spans refer to.
    Expression { expr: Expr, source: &'a Text },
    /// A list that a Rust constructor received. A written list is an expression.
    List(Vec<Argument<'a>>),
}

impl Argument<'_> {
    /// Applies `reader` to the syntax tree, and points its error at the argument.
    pub fn read<T>(&self, reader: impl FnOnce(&Expr) -> Result<T>) -> Result<T> {
        match self {
            Self::Expression { expr, .. } => reader(expr).map_err(|error| self.blame(error)),
            Self::List(_) => Err(error!(Invalid, "expected an expression, not a list")),
        }
    }

    pub fn evaluate<I: Interpreter>(&self, meaning: &I, context: &Context) -> Result<I::Value> {
        self.read(|expr| meaning.evaluate(expr, context))
    }

    /// The argument as it was spelt.
    pub fn spelling(&self) -> String {
        match self {
            Self::Expression { expr, source } => source.text[expr.span.clone()].to_owned(),
            Self::List(items) => format!("[{}]", items.iter().map(Self::spelling).join(", ")),
        }
    }

    /// A positive number that is within the limit on variables.
    pub fn size(&self, context: &Context) -> Result<usize> {
        self.read(|expr| {
            let n = whole_number(expr, context)?;
            ensure!(
                !n.is_negative() && !n.is_zero(),
                Invalid,
                "expected a positive number"
            );

            let size = n.small().and_then(|n| usize::try_from(n).ok());
            size.filter(|&size| size <= limits::VARIABLES)
                .ok_or_else(too_many_variables)
        })
    }

    pub fn is_name(&self) -> bool {
        matches!(
            self,
            Self::Expression {
                expr: Expr {
                    node: Node::Name(_),
                    ..
                },
                ..
            }
        )
    }

    pub fn name(&self) -> Result<String> {
        self.read(|expr| match &expr.node {
            Node::Name(name) => Ok(name.to_string()),
            _ => Err(error!(Invalid, "expected a name")),
        })
    }

    /// A list of names.
    pub fn names(&self) -> Result<Vec<String>> {
        let items = self
            .items()
            .ok_or_else(|| self.blame(error!(Invalid, "expected a list")))?;
        items.iter().map(Self::name).collect()
    }

    /// The items of a list that must have this length.
    pub fn list(&self, length: usize) -> Result<Vec<Self>> {
        let items = self.items().filter(|items| items.len() == length);
        items.ok_or_else(|| self.blame(error!(Invalid, "expected a list of length {length}")))
    }

    fn items(&self) -> Option<Vec<Self>> {
        match self {
            Self::List(items) => Some(items.clone()),
            Self::Expression { expr, source } => {
                let Node::List(items) = &expr.node else {
                    return None;
                };
                Some(
                    items
                        .iter()
                        .map(|item| Self::Expression {
                            expr: item.clone(),
                            source,
                        })
                        .collect(),
                )
            }
        }
    }

    fn blame(&self, error: Error) -> Error {
        match self {
            Self::Expression { expr, source } => source.blame(error.at(&expr.span)),
            Self::List(_) => Text::new(self.spelling()).blame(error),
        }
    }
}

pub fn too_many_variables() -> Error {
    error!(
        Limit,
        "the number of variables passes the limit of {}",
        limits::VARIABLES
    )
}
