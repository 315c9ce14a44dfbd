//! The value of an expression, of a definition and of a bound name.
//!
//! An error that follows an unproved step is marked as probabilistic, because it may be a claim
//! about the mathematics. An error that only says that the text is wrong, such as an unknown name,
//! is certain whatever came before it, so it is *settled* where it arises.

use std::collections::BTreeSet;

use super::audit::Auditor;
use super::bindings::{Bindings, Definition};
use super::functions::{self, Arguments};
use super::subalgebras::{unite, unite_with_note, united};
use super::value::{self, Value};
use super::{arithmetic, comparison, lists};
use crate::context::{Context, Outcome};
use crate::error::{Error, Result, error};
use crate::number::Integer;
use crate::ring::evaluate::whole_number;
use crate::syntax::{self, Expr, Interpreter, Node, Span, Text};

/// The work that is counted for each vector, list, call, item or field in an expression.
const STRUCTURE_WORK: u64 = 100;

/// The name of the last result at the prompt, unless the user has taken it.
const LAST_RESULT: &str = "ans";

/// Runs the work for one name or one line. Its error is marked only by the steps that it used
/// itself, and not by other results of the same run.
pub fn on_its_own<T>(work: impl FnOnce() -> Result<T>, context: &Context) -> Result<Outcome<T>> {
    context.observe(work).map_err(Error::settled)
}

/// The value of binding `number`, which is computed on the first call.
pub fn bound_value<'a>(
    bindings: &'a Bindings,
    number: usize,
    context: &Context,
) -> Result<&'a Outcome<Value>> {
    audited_value(bindings, number, None, context)
}

/// As [`bound_value`]. The auditor sees the calls in this binding's own definition.
pub fn audited_value<'a>(
    bindings: &'a Bindings,
    number: usize,
    auditor: Option<&Auditor>,
    context: &Context,
) -> Result<&'a Outcome<Value>> {
    let binding = bindings.get(number);
    let outcome = match binding.value.get() {
        Some(known) => known,
        None => {
            let scope = Scope {
                auditor,
                ..Scope::new(bindings, number)
            };
            let computed = on_its_own(|| scope.definition(&binding.definition, context), context)?;
            binding.value.get_or_init(|| computed)
        }
    };

    context.mark_probabilistic_if(outcome.probabilistic);
    Ok(outcome)
}

/// The value of a definition that comes after all the bindings.
pub fn new_value(
    bindings: &Bindings,
    definition: &Definition,
    context: &Context,
) -> Result<Outcome<Value>> {
    // Computing the earliest name first keeps a long chain of names from recursing.
    for number in missing_values(bindings, definition) {
        bound_value(bindings, number, context)?;
    }

    let scope = Scope::new(bindings, bindings.count());
    context.observe(|| scope.definition(definition, context))
}

/// The bindings that a new definition needs, directly or through others, and that have no value.
fn missing_values(bindings: &Bindings, definition: &Definition) -> BTreeSet<usize> {
    let mut missing = BTreeSet::new();
    let mut waiting = Scope::new(bindings, bindings.count()).bindings_used_by(definition);

    while let Some(number) = waiting.pop() {
        let binding = bindings.get(number);
        if binding.value.get().is_none() && missing.insert(number) {
            let scope = Scope::new(bindings, number);
            waiting.extend(scope.bindings_used_by(&binding.definition));
        }
    }
    missing
}

/// The names as they were before binding number `end` was made.
struct Scope<'a> {
    bindings: &'a Bindings,
    end: usize,
    auditor: Option<&'a Auditor>,
}

impl<'a> Scope<'a> {
    fn new(bindings: &'a Bindings, end: usize) -> Self {
        Self {
            bindings,
            end,
            auditor: None,
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.bindings.find_before(name, self.end)
    }

    fn names(&self) -> Vec<&str> {
        self.bindings.names_before(self.end)
    }

    /// The last result, if `name` refers to it. A name of a file never sees it.
    fn last_result(&self, name: &str) -> Option<&Outcome<Value>> {
        let is_meant = name == LAST_RESULT && self.end == self.bindings.count();
        self.bindings.last_result.as_ref().filter(|_| is_meant)
    }

    /// The numbers of the bindings that a definition mentions.
    fn bindings_used_by(&self, definition: &Definition) -> Vec<usize> {
        let mut numbers = Vec::new();
        for expression in definition.expressions() {
            for name in syntax::values_in(&expression.text, functions::is_reserved) {
                numbers.extend(self.find(&name));
            }
        }
        numbers
    }

    fn definition(&self, definition: &Definition, context: &Context) -> Result<Value> {
        match definition {
            Definition::Expression(text) => self.text(text, context),
            Definition::Vector { place, entries } => {
                let mut values = Vec::new();
                for entry in entries {
                    values.push(self.text(entry, context)?);
                }
                unite(&mut values);
                self.vector(values).map_err(|error| place.blame(error))
            }
            Definition::List(items) => {
                let mut values = Vec::new();
                for item in items {
                    values.push(self.definition(item, context)?);
                }
                check_row_lengths(items)?;
                unite(&mut values);

                let is_spelt_out = |k: usize| matches!(&items[k], Definition::Expression(item) if item.text.trim_start().starts_with('['));
                Value::written_list(values, &is_spelt_out)
            }
        }
    }

    fn text(&self, text: &Text, context: &Context) -> Result<Value> {
        text.read(|text| {
            let expr = syntax::parse(text).map_err(Error::settled)?;
            self.evaluate(&expr, context)
        })
    }

    fn evaluate_all(&self, exprs: &[Expr], context: &Context) -> Result<Vec<Value>> {
        let mut values = exprs
            .iter()
            .map(|expr| self.evaluate(expr, context))
            .collect::<Result<Vec<_>>>()?;
        unite_with_note(&mut values, context);
        Ok(values)
    }

    fn vector(&self, entries: Vec<Value>) -> Result<Value> {
        Ok(value::vector(entries, self.bindings.algebra())?.into())
    }

    fn whole_number(&self, expr: &Expr, context: &Context) -> Result<Integer> {
        arithmetic::whole_number(expr, &self.evaluate(expr, context)?, context)
    }

    /// `list[index]`, counted from 1.
    fn item(&self, list: &Expr, index: &Expr, context: &Context) -> Result<Value> {
        let list = self.evaluate(list, context)?;
        let number = self.whole_number(index, context)?;
        let length = list.len()?;

        match number.small() {
            Some(k) if 1 <= k && k <= length as i64 => Ok(list.item(k as usize - 1)),
            _ => {
                let error = error!(Invalid, "expected an index from 1 to {length}, the length");
                Err(error.at(&index.span))
            }
        }
    }

    /// `name(exprs…)`, which takes the bytes `span` of the text.
    fn call(&self, name: &str, exprs: &[Expr], span: &Span, context: &Context) -> Result<Value> {
        let Some(function) = functions::find(name) else {
            let name_span = span.start..span.start + name.len();
            return Err(functions::unknown(name, &self.names())
                .at(&name_span)
                .settled());
        };

        let evaluated = if function.reads_expression() {
            &[]
        } else {
            exprs
        };
        let values = context.observe(|| self.evaluate_all(evaluated, context))?;
        let lookup = |name: &str| {
            let has_value = self.find(name).is_some() || self.last_result(name).is_some();
            has_value.then(|| {
                let value = self.name(name, context)?;
                value
                    .clone()
                    .into_element(&value::algebra_of([&value], self.bindings.algebra()))
            })
        };

        let arguments = Arguments::new(values.value, exprs, self.bindings.algebra(), &lookup);
        match self.auditor {
            Some(auditor) => {
                auditor.call(function, &arguments, values.probabilistic, span, context)
            }
            None => function.call(&arguments, context),
        }
    }

    /// The error for a name that has no value here.
    fn unknown_name(&self, name: &str) -> Error {
        if self.bindings.is_bound(name) {
            error!(
                Invalid,
                "`{name}` is used before it is bound; names are bound in file order"
            )
        } else if name == LAST_RESULT {
            error!(
                Invalid,
                "unknown name `{name}`; at the prompt it is the last result, once there is one"
            )
        } else if let Some(function) = functions::find(name) {
            error!(
                Invalid,
                "`{name}` is a function; expected {}", function.usage
            )
        } else {
            let ring = self.bindings.algebra().coefficients();
            syntax::unknown_name(name, &self.names())
                .advising_on_undeclared(&|name| ring.advice_on_parameter(name))
        }
    }
}

/// Checks that the arrays inside a TOML array all have one length.
fn check_row_lengths(items: &[Definition]) -> Result<()> {
    let mut previous = None;
    for item in items {
        let Definition::Vector { place, entries } = item else {
            continue;
        };

        let length = entries.len();
        if let Some(before) = previous
            && before != length
        {
            let error = error!(
                Invalid,
                "this row has length {length}, but the one before has length {before}"
            );
            return Err(place.blame(error).settled());
        }
        previous = Some(length);
    }
    Ok(())
}

impl Interpreter for Scope<'_> {
    type Value = Value;

    fn number(&self, n: &Integer) -> Value {
        Value::Literal(n.clone())
    }

    fn name(&self, name: &str, context: &Context) -> Result<Value> {
        if let Some(generator) = self.bindings.generator(name) {
            return Ok(generator.clone().into());
        }

        let outcome = match (self.find(name), self.last_result(name)) {
            (Some(number), _) => bound_value(self.bindings, number, context)?,
            (None, Some(last)) => last,
            (None, None) => return Err(self.unknown_name(name).settled()),
        };
        context.mark_probabilistic_if(outcome.probabilistic);
        Ok(outcome.value.clone())
    }

    fn negative(&self, a: Value, context: &Context) -> Result<Value> {
        arithmetic::negative(a, self.bindings.algebra(), context)
    }

    fn add(&self, a: Value, b: Value, context: &Context) -> Result<Value> {
        let (a, b) = united(a, b);
        arithmetic::add(a, b, self.bindings.algebra(), context)
    }

    fn add_negative(&self, a: Value, b: Value, context: &Context) -> Result<Value> {
        arithmetic::require_one_difference(&a, &b)?;
        self.add(a, b, context)
    }

    fn mul(&self, a: Value, b: Value, context: &Context) -> Result<Value> {
        let (a, b) = united(a, b);
        arithmetic::multiply(a, b, self.bindings.algebra(), context)
    }

    fn div(&self, a: Value, b: Value, context: &Context) -> Result<Value> {
        let (a, b) = united(a, b);
        arithmetic::divide(a, b, self.bindings.algebra(), context)
    }

    fn power(&self, base: Value, exponent: &Expr, context: &Context) -> Result<Value> {
        let exponent = if syntax::has_names(exponent) {
            self.whole_number(exponent, context)?
        } else {
            whole_number(exponent, context)?
        };
        arithmetic::power(base, &exponent, self.bindings.algebra(), context)
    }

    fn is_function(&self, name: &str, _arguments: usize) -> bool {
        let is_value = self.bindings.generator(name).is_some()
            || self.find(name).is_some()
            || self.last_result(name).is_some();
        functions::is_reserved(name) || !is_value
    }

    fn may_need_basis(&self, a: &Value, b: &Value) -> bool {
        lists::is_ideal_product(a, b)
    }

    fn structure(&self, expr: &Expr, context: &Context) -> Result<Value> {
        context.spend(STRUCTURE_WORK)?;

        match &expr.node {
            Node::Vector(entries) => self.vector(self.evaluate_all(entries, context)?),
            Node::List(items) => {
                let is_spelt_out = |k: usize| matches!(items[k].node, Node::List(_));
                Value::written_list(self.evaluate_all(items, context)?, &is_spelt_out)
            }
            Node::Equal(a, b) => {
                let mut both = [self.evaluate(a, context)?, self.evaluate(b, context)?];
                unite_with_note(&mut both, context);
                let [a, b] = both;
                comparison::equal(&a, &b, self.bindings.algebra(), context).map(Value::Truth)
            }
            Node::Field(record, name) => self.evaluate(record, context)?.field(name, context),
            Node::Index(list, index) => self.item(list, index, context),
            Node::Call(name, arguments) => self.call(name, arguments, &expr.span, context),
            _ => unreachable!("arithmetic is not structure"),
        }
    }
}
