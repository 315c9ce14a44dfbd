//! The names that an expression can use: the algebra's generators, and those bound to definitions.
//!
//! Bindings are numbered in the order in which they were made. A definition sees only the bindings
//! before its own, so no name can depend on itself, and a name can be bound again at the prompt.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use itertools::Itertools;

use super::value::Value;
use crate::algebra::{Algebra, Element};
use crate::context::Outcome;
use crate::ring::evaluate::Evaluator;
use crate::syntax::Text;

/// What a name was set to, as it was written.
#[derive(Clone, Debug)]
pub enum Definition {
    Expression(Text),
    /// A TOML array inside another one.
    Vector {
        /// The whole array, which is blamed for faults that belong to no single entry.
        place: Text,
        entries: Vec<Text>,
    },
    /// A TOML array.
    List(Vec<Definition>),
}

impl Definition {
    /// Every expression in the definition.
    pub fn expressions(&self) -> Vec<&Text> {
        match self {
            Self::Expression(text) => vec![text],
            Self::Vector { entries, .. } => entries.iter().collect(),
            Self::List(items) => items.iter().flat_map(Self::expressions).collect(),
        }
    }
}

pub struct Binding {
    pub name: String,
    pub definition: Definition,
    /// The value is computed when it is first used.
    pub value: OnceLock<Outcome<Value>>,
}

/// An algebra with its names. Clones share the values that have been computed.
#[derive(Clone)]
pub struct Bindings {
    algebra: Algebra,
    generators: Arc<Evaluator<Algebra>>,
    in_order: Vec<Arc<Binding>>,
    /// For each name, the numbers of the bindings that have it, ascending.
    numbers: HashMap<String, Vec<usize>>,
    /// The value of the last line that a session has executed.
    pub last_result: Option<Outcome<Value>>,
}

impl Bindings {
    pub fn new(algebra: Algebra) -> Self {
        Self {
            generators: Arc::new(Evaluator::new(&algebra)),
            algebra,
            in_order: Vec::new(),
            numbers: HashMap::new(),
            last_result: None,
        }
    }

    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The variable, or the generator of the coefficient ring, that has this name.
    pub fn generator(&self, name: &str) -> Option<&Element> {
        self.generators.generator(name)
    }

    /// The number of bindings, which is also the number that the next one gets.
    pub fn count(&self) -> usize {
        self.in_order.len()
    }

    pub fn get(&self, number: usize) -> &Binding {
        &self.in_order[number]
    }

    pub fn push(&mut self, binding: Binding) {
        let number = self.count();
        self.numbers
            .entry(binding.name.clone())
            .or_default()
            .push(number);
        self.in_order.push(Arc::new(binding));
    }

    /// Whether any binding has this name.
    pub fn is_bound(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// The number of the latest binding of `name` before number `end`.
    pub fn find_before(&self, name: &str, end: usize) -> Option<usize> {
        let numbers = self.numbers.get(name)?;
        numbers.iter().copied().rfind(|&number| number < end)
    }

    /// The generators, and then the names that were bound before number `end`.
    pub fn names_before(&self, end: usize) -> Vec<&str> {
        let bound = self.in_order[..end]
            .iter()
            .map(|binding| binding.name.as_str());
        self.generators.names().chain(bound).unique().collect()
    }
}
