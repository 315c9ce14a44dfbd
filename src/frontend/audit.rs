//! Evidence for the calls that a problem file makes, and the marks that it lifts.
//!
//! A claim is about the arguments of one call, as they are written out. So evidence lifts only the mark that
//! the call itself would add. A result is unmarked when that is so for every marked step under it.

use std::cell::RefCell;

use super::bindings::Definition;
use super::functions::{Arguments, Function};
use super::value::{Module, Value};
use crate::algebra::{Algebra, Vector};
use crate::certificate::{Certifier, Items, Statement, Written};
use crate::context::Context;
use crate::error::{ErrorKind, Result, abridged};
use crate::syntax::{self, Node, Span};

pub struct Auditor(RefCell<State>);

struct State {
    certifier: Certifier,
    /// The name whose value is being computed.
    name: String,
    /// The claims that have been made for that name, and the place of the last one in its expression.
    parts: usize,
    last_call: Option<Span>,
    /// Why a call for that name has no evidence.
    refusal: Option<String>,
}

impl Auditor {
    pub fn new(algebra: &Algebra, context: &Context) -> Result<Self> {
        let certifier = Certifier::new(algebra, context)?;
        Ok(Self(RefCell::new(State {
            certifier,
            name: String::new(),
            parts: 0,
            last_call: None,
            refusal: None,
        })))
    }

    pub fn begin(&self, name: &str) {
        let state = &mut *self.0.borrow_mut();
        (state.name, state.parts, state.last_call, state.refusal) = (name.into(), 0, None, None);
    }

    /// Calls a function, and certifies the call if it can. `are_marked` says whether the arguments are.
    pub fn call(
        &self,
        function: &Function,
        arguments: &Arguments,
        are_marked: bool,
        span: &Span,
        context: &Context,
    ) -> Result<Value> {
        let outcome = context.observe_apart(|| function.call(arguments, context))?;

        let certified = context.observe_apart(|| {
            let Some(statement) = statement(function.name(), arguments, &outcome.value, context)?
            else {
                return Ok(false);
            };

            let state = &mut *self.0.borrow_mut();
            let name = format!("{}, part {}", state.name, state.parts + 1);
            match state.certifier.add(name, &statement, context) {
                Ok(is_complete) => {
                    (state.parts, state.last_call) = (state.parts + 1, Some(span.clone()));
                    Ok(is_complete)
                }
                Err(stop) if matches!(stop.kind(), ErrorKind::TimedOut | ErrorKind::Cancelled) => {
                    Err(stop)
                }
                Err(error) => {
                    state.refusal = Some(format!(
                        "its call of {} has none: {}",
                        function.name(),
                        error.message()
                    ));
                    Ok(false)
                }
            }
        })?;

        if certified.value && !are_marked {
            return unmarked(outcome.value);
        }
        context.mark_probabilistic_if(outcome.probabilistic);
        Ok(outcome.value)
    }

    /// Gives the name to the claim that is its whole definition. A printed result without one gets a note.
    pub fn end(&self, definition: &Definition, is_printed: bool, context: &Context) {
        let state = &mut *self.0.borrow_mut();

        if state.last_call.is_some() && state.last_call == outermost_call(definition) {
            state.certifier.rename_last_claim(&state.name);
        } else if is_printed || state.refusal.is_some() {
            let reason = match (&state.refusal, state.parts) {
                (Some(refusal), _) => refusal,
                (None, 0) => "it is no call of a function that has any",
                (None, _) => "only some calls inside it have any",
            };
            context.note(&format!(
                "the certificate has no evidence for `{}`; {reason}",
                abridged(&state.name, 200)
            ));
        }
    }

    pub fn finish(self, context: &Context) -> String {
        self.0.into_inner().certifier.finish(context)
    }
}

/// The place of the expression, or of the record that it is a field of.
fn outermost_call(definition: &Definition) -> Option<Span> {
    let Definition::Expression(text) = definition else {
        return None;
    };

    let expr = syntax::parse(&text.text).ok()?;
    Some(match expr.node {
        Node::Field(record, _) => record.span,
        _ => expr.span,
    })
}

/// What a call claims, if its function has evidence.
fn statement(
    function: &'static str,
    arguments: &Arguments,
    result: &Value,
    context: &Context,
) -> Result<Option<Statement>> {
    let written = |Module {
                       submodule,
                       is_ideal,
                   }| Written {
        module: submodule,
        is_ideal,
    };
    let module = |k| arguments.module(k, context).map(written);
    let first_vector = || arguments.vector_for(0, &arguments.module(1, context)?);

    let is_list = matches!(function, "nf" | "lift") && arguments.value(0).is_list();
    let items = || -> Result<Items> {
        Ok(Items {
            vectors: if is_list {
                arguments.vectors(0)?
            } else {
                vec![first_vector()?]
            },
            is_list,
        })
    };
    let results = || -> Result<Vec<Vector>> {
        let algebra = arguments.algebra();
        if is_list {
            result.vectors(&algebra)
        } else {
            Ok(vec![result.clone().into_vector(&algebra)?])
        }
    };

    Ok(Some(match (function, result) {
        ("gb" | "right_gb" | "twosided_gb", Value::Module(basis)) => Statement::Basis {
            function,
            argument: module(0)?,
            result: written(basis.clone()),
        },
        ("syz", Value::Module(basis)) => Statement::Syzygies {
            argument: module(0)?,
            result: written(basis.clone()),
        },
        ("member", &Value::Truth(result)) => Statement::Member {
            vector: first_vector()?,
            module: module(1)?,
            result,
        },
        ("equal", _) => {
            let (first, second) = (module(0)?, module(1)?);
            let witness = first
                .module
                .distinguishing_vector(&second.module, context)?;
            Statement::Equal {
                first,
                second,
                witness,
            }
        }
        ("nf", _) => Statement::NormalForms {
            vectors: items()?,
            module: module(1)?,
            result: results()?,
        },
        ("lift", _) => Statement::Cofactors {
            vectors: items()?,
            module: module(1)?,
            result: results()?,
        },
        ("vdim" | "gkdim", _) => Statement::Dimension {
            function,
            module: module(0)?,
            result: result.integer().map(|n| n.big().into_owned()),
        },
        ("telescope", Value::Telescoping(found)) => Statement::Telescopers {
            ideal: module(0)?,
            operator: arguments.name(1, context)?,
            telescopers: Written {
                module: found.telescopers().clone(),
                is_ideal: true,
            },
            certificates: found
                .certificates_in(context)?
                .into_iter()
                .map(Vector::from)
                .collect(),
        },
        _ => return Ok(None),
    }))
}

/// A result of one of those functions, without the marks that its parts carry.
fn unmarked(value: Value) -> Result<Value> {
    Ok(match value {
        Value::Module(module) => module.sibling(module.submodule.clone().certified()),
        Value::Element(f) => f.algebra.element(f.terms.clone()).into(),
        Value::Vector(f) => f.algebra.vector_of(f.rank(), f.terms.clone()).into(),
        Value::List(list) => Value::list(
            list.items
                .iter()
                .cloned()
                .map(unmarked)
                .collect::<Result<_>>()?,
        )?,
        other => other,
    })
}
