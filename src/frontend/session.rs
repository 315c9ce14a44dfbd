//! An algebra together with named values.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use itertools::Itertools;

use super::evaluate::Scope;
use super::value::Value;
use super::{Answer, Format, functions};
use crate::algebra::Algebra;
use crate::control::{self, Outcome, guard, observe};
use crate::error::{Error, Result, abridged, ensure};
use crate::ring::evaluate::Evaluator;
use crate::syntax::{self, Interpreter, Text};

#[derive(Clone, Debug)]
pub enum Definition {
    Expression(Text),
    /// The place of the whole vector, and its entries.
    Vector(Text, Vec<Text>),
    List(Vec<Definition>),
}

impl Definition {
    fn texts(&self) -> Vec<&Text> {
        match self {
            Self::Expression(text) => vec![text],
            Self::Vector(_, entries) => entries.iter().collect(),
            Self::List(items) => items.iter().flat_map(Self::texts).collect(),
        }
    }
}

/// Runs the work for one name or line. Its error is marked only by the steps that it used itself, and
/// not by other results of the same run.
fn on_its_own<T>(work: impl FnOnce() -> Result<T>) -> Result<Outcome<T>> {
    observe(work).map_err(Error::settled)
}

struct Binding {
    name: String,
    definition: Definition,
    value: OnceLock<Outcome<Value>>,
}

/// An algebra and some names, in which expressions are evaluated. Clones share what has been computed.
#[derive(Clone)]
pub struct Session {
    pub(super) algebra: Algebra,
    pub(super) elements: Arc<Evaluator<Algebra>>,
    bindings: Vec<Arc<Binding>>,
    /// The places in `bindings` that have each name, ascending.
    places: HashMap<String, Vec<usize>>,
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("names", &self.names()).finish_non_exhaustive()
    }
}

impl Session {
    /// A session with no names but the algebra's.
    pub fn new(algebra: Algebra) -> Self {
        Self {
            elements: Arc::new(Evaluator::new(&algebra)),
            algebra,
            bindings: Vec::new(),
            places: HashMap::new(),
        }
    }

    /// The algebra.
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The generators of the algebra, then the names that have been bound.
    pub fn names(&self) -> Vec<&str> {
        self.names_before(self.bindings.len())
    }

    pub(super) fn names_before(&self, end: usize) -> Vec<&str> {
        self.elements
            .names()
            .chain(self.bindings[..end].iter().map(|binding| binding.name.as_str()))
            .unique()
            .collect()
    }

    /// Evaluates `expression`, or `name = expression`, which also binds the name. After an error the
    /// session is as it was.
    pub fn execute(&mut self, line: &str, format: Format) -> Result<Answer> {
        Ok(on_its_own(|| self.execute_line(line, format))?.value)
    }

    fn execute_line(&mut self, line: &str, format: Format) -> Result<Answer> {
        let assignment =
            line.split_once('=').filter(|(name, _)| syntax::is_name(&syntax::canonical_name(name)));
        let definition =
            Definition::Expression(Text::new(assignment.map_or(line, |(_, expression)| expression).trim()));
        let name = assignment.map(|(name, _)| self.checked_name(name)).transpose()?;
        self.prepare(&definition, self.bindings.len())?;
        let value = observe(|| self.evaluate(&definition, self.bindings.len()))?;
        let answer = guard(|| {
            Answer::new(name.as_deref().unwrap_or(line.trim()), name.is_some(), &value, &self.algebra, format)
        })?;
        if let Some(name) = name {
            self.push(Binding { name, definition, value: value.into() });
        }
        Ok(answer)
    }

    fn checked_name(&self, name: &str) -> Result<String> {
        let name = syntax::canonical_name(name);
        ensure!(
            self.elements.generator(&name).is_none(),
            Invalid,
            "`{name}` is a variable of the algebra; give this value another name"
        );
        Ok(name)
    }

    fn push(&mut self, binding: Binding) {
        self.places.entry(binding.name.clone()).or_default().push(self.bindings.len());
        self.bindings.push(Arc::new(binding));
    }

    /// Binds a name of a file without computing its value.
    pub(super) fn define(&mut self, name: &Text, definition: Definition) -> Result<()> {
        let checked = name.read(|name| {
            ensure!(
                !self.places.contains_key(&self.checked_name(name)?),
                Invalid,
                "the name `{}` is bound twice",
                abridged(name, 60)
            );
            Ok(if syntax::is_name(name) { self.checked_name(name)? } else { name.to_owned() })
        })?;
        self.push(Binding { name: checked, definition, value: OnceLock::new() });
        Ok(())
    }

    /// Computes a binding, and prints it if there is a format.
    pub(super) fn answer(&self, index: usize, format: Option<Format>) -> Result<Option<Answer>> {
        let answer = on_its_own(|| {
            let (name, value) = (&self.bindings[index].name, self.value(index)?);
            format.map(|format| Answer::new(name, true, value, &self.algebra, format)).transpose()
        });
        Ok(answer?.value)
    }

    /// The latest binding of `name` before `end`.
    pub(super) fn find(&self, name: &str, end: usize) -> Option<usize> {
        self.places.get(name)?.iter().copied().rfind(|&index| index < end)
    }

    pub(super) fn is_bound(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    /// Computes the names that a definition needs, earliest first, so that a long chain does not recurse.
    fn prepare(&self, definition: &Definition, end: usize) -> Result<()> {
        let (mut needed, mut waiting) = (std::collections::BTreeSet::new(), vec![(definition, end)]);
        while let Some((definition, end)) = waiting.pop() {
            let used = definition
                .texts()
                .into_iter()
                .flat_map(|text| syntax::values_in(&text.text, |name| functions::find(name).is_some()))
                .filter_map(|name| self.find(&name, end));
            let open =
                used.filter(|&index| self.bindings[index].value.get().is_none() && needed.insert(index));
            waiting.extend(open.map(|index| (&self.bindings[index].definition, index)));
        }
        needed.into_iter().try_for_each(|index| self.value(index).map(drop))
    }

    pub(super) fn value(&self, index: usize) -> Result<&Outcome<Value>> {
        let binding = &self.bindings[index];
        let value = match binding.value.get() {
            Some(value) => value,
            None => {
                let value = on_its_own(|| self.evaluate(&binding.definition, index))?;
                binding.value.get_or_init(|| value)
            }
        };
        control::doubt(value.probabilistic);
        Ok(value)
    }

    fn evaluate(&self, definition: &Definition, end: usize) -> Result<Value> {
        let scope = Scope { session: self, end };
        let expression = |text: &Text| text.read(|text| guard(|| scope.evaluate(&syntax::parse(text)?)));
        match definition {
            Definition::Expression(text) => expression(text),
            Definition::Vector(place, entries) => {
                scope.vector(entries.iter().map(expression).try_collect()?).map_err(|e| place.blame(e))
            }
            Definition::List(items) => {
                let values: Vec<_> = items.iter().map(|item| self.evaluate(item, end)).try_collect()?;
                let ragged = items.iter().filter_map(|item| {
                    if let Definition::Vector(place, entries) = item {
                        Some((place, entries.len()))
                    } else {
                        None
                    }
                });
                if let Some([(_, first), (place, length)]) = ragged.array_windows().find(|[a, b]| a.1 != b.1)
                {
                    return Err(place.blame(crate::error::error!(
                        Invalid,
                        "this row has length {length}, but the one before has length {first}"
                    )));
                }
                Value::list(values)
            }
        }
    }
}
