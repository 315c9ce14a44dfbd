//! An algebra together with named values.

use std::fmt;
use std::sync::OnceLock;

use super::audit::Auditor;
use super::bindings::{Binding, Bindings, Definition};
use super::describe::describe;
use super::evaluate::{audited_value, bound_value, new_value, on_its_own};
use super::output::{Answer, Format, Label};
use super::typed::Value;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Result, abridged, ensure};
use crate::syntax::{self, Text};

/// An algebra and some names, in which expressions are evaluated. Clones share what has been
/// computed.
#[derive(Clone)]
pub struct Session {
    bindings: Bindings,
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("names", &self.names())
            .finish_non_exhaustive()
    }
}

impl Session {
    /// A session with no names but the algebra's.
    pub fn new(algebra: Algebra) -> Self {
        Self {
            bindings: Bindings::new(algebra),
        }
    }

    /// The algebra in which expressions are read.
    pub fn algebra(&self) -> &Algebra {
        self.bindings.algebra()
    }

    /// The generators of the algebra, then the names that have been bound.
    pub fn names(&self) -> Vec<&str> {
        self.bindings.names_before(self.bindings.count())
    }

    /// The algebra's ring and variables, its σ, δ, constants and relations where they are not
    /// trivial, and whether it is bijective, quasi-commutative or commutative.
    pub fn describe(&self, format: Format) -> Result<Vec<Answer>> {
        Context::enter(|context| describe(self.algebra(), format, context))
    }

    /// Evaluates `expression`, or `name = expression`, which also binds the name. The value is then
    /// `ans`, unless that name is taken. After an error the session is as it was.
    pub fn execute(&mut self, line: &str, format: Format) -> Result<Answer> {
        Context::enter(|context| {
            let outcome = on_its_own(|| self.execute_in(line, format, context), context)?;
            Ok(outcome.value)
        })
    }

    /// The value of an expression. It binds no name.
    pub fn evaluate(&self, expression: &str) -> Result<Value> {
        let definition = Definition::Expression(Text::new(expression));
        let outcome = Context::enter(|context| {
            on_its_own(|| new_value(&self.bindings, &definition, context), context)
        })?;
        Value::of_outcome(outcome.value, self.algebra())
    }

    pub(super) fn name(&self, number: usize) -> &str {
        &self.bindings.get(number).name
    }

    /// The name and the value of binding `number`.
    pub(super) fn result(&self, number: usize) -> Result<(String, Value)> {
        let outcome =
            Context::enter(|context| bound_value(&self.bindings, number, context).cloned())?;
        let name = self.bindings.get(number).name.clone();
        Ok((name, Value::of_outcome(outcome, self.algebra())?))
    }

    fn execute_in(&mut self, line: &str, format: Format, context: &Context) -> Result<Answer> {
        let (name, expression) = match line.split_once('=') {
            Some((name, expression))
                if !expression.starts_with('=')
                    && syntax::is_name(&syntax::canonical_name(name)) =>
            {
                (Some(self.checked_name(name)?), expression)
            }
            _ => (None, line),
        };

        let definition = Definition::Expression(Text::new(expression.trim()));
        let outcome = new_value(&self.bindings, &definition, context)?;

        let label = match &name {
            Some(name) => Label::Name(name),
            None => Label::Expression(line.trim()),
        };
        let answer = Answer::of_value(label, &outcome, self.algebra(), format, context)?;

        self.bindings.last_result = Some(outcome.clone());
        if let Some(name) = name {
            self.bindings.push(Binding {
                name,
                definition,
                value: outcome.into(),
            });
        }
        Ok(answer)
    }

    /// The canonical spelling of a name, unless the algebra has taken it.
    fn checked_name(&self, name: &str) -> Result<String> {
        let name = syntax::canonical_name(name);
        ensure!(
            self.bindings.generator(&name).is_none(),
            Invalid,
            "`{name}` is a variable of the algebra; give this value another name"
        );
        Ok(name)
    }

    /// Binds a key of a problem file, without computing its value.
    pub(super) fn define(&mut self, key: &Text, definition: Definition) -> Result<()> {
        let name = key.read(|key| {
            let canonical = self.checked_name(key)?;
            ensure!(
                !self.bindings.is_bound(&canonical),
                Invalid,
                "the name `{}` is bound twice",
                abridged(key, 60)
            );

            // A key that is not a name only labels its result, so it keeps its spelling.
            Ok(if syntax::is_name(key) {
                canonical
            } else {
                key.to_owned()
            })
        })?;

        self.bindings.push(Binding {
            name,
            definition,
            value: OnceLock::new(),
        });
        Ok(())
    }

    /// Computes the value of binding `number`, with evidence for its calls.
    pub(super) fn audit(
        &self,
        number: usize,
        auditor: &Auditor,
        is_printed: bool,
        context: &Context,
    ) -> Result<()> {
        let binding = self.bindings.get(number);
        auditor.begin(&binding.name);
        audited_value(&self.bindings, number, Some(auditor), context)?;
        auditor.end(&binding.definition, is_printed, context);
        Ok(())
    }

    /// Computes the value of binding `number`, and prints it if there is a format.
    pub(super) fn answer(
        &self,
        number: usize,
        format: Option<Format>,
        context: &Context,
    ) -> Result<Option<Answer>> {
        let compute_and_print = || {
            let outcome = bound_value(&self.bindings, number, context)?;
            let Some(format) = format else {
                return Ok(None);
            };

            let label = Label::Name(&self.bindings.get(number).name);
            Answer::of_value(label, outcome, self.algebra(), format, context).map(Some)
        };
        Ok(on_its_own(compute_and_print, context)?.value)
    }
}
