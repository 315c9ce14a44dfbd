//! The meaning of expressions in a session.

use itertools::Itertools;

use super::functions::{self, Arguments};
use super::session::Session;
use super::value::Value;
use crate::algebra::{Algebra, Element, ToVector};
use crate::control::spend;
use crate::error::{Result, ensure, error};
use crate::number::Integer;
use crate::ring::evaluate::{Evaluator, invert, raise, whole_number};
use crate::syntax::{self, Expr, Interpreter, Node};

/// Literals stay whole numbers up to this many bits. Past it they join the coefficient ring, where they may shrink.
const LITERAL_BITS: u64 = 4096;

/// A session as it was before binding number `end`.
pub struct Scope<'a> {
    pub session: &'a Session,
    pub end: usize,
}

impl Scope<'_> {
    /// The algebra that the values belong to: the session's, unless a function made another.
    pub fn algebra_of<'v>(&self, values: impl IntoIterator<Item = &'v Value>) -> Algebra {
        values.into_iter().find_map(Value::algebra).unwrap_or(&self.session.algebra).clone()
    }

    pub fn vector(&self, entries: Vec<Value>) -> Result<Value> {
        let algebra = self.algebra_of(&entries);
        let entries: Vec<Element> =
            entries.into_iter().map(|entry| entry.into_element(&algebra)).try_collect()?;
        Ok(entries.to_vector(&algebra)?.into())
    }

    fn all(&self, items: &[Expr]) -> Result<Vec<Value>> {
        items.iter().map(|item| self.evaluate(item)).collect()
    }

    fn elements(&self) -> &Evaluator<Algebra> {
        &self.session.elements
    }

    fn is_value(&self, name: &str) -> bool {
        self.elements().generator(name).is_some() || self.session.find(name, self.end).is_some()
    }

    /// Whole-number arithmetic, if both are whole numbers. A count makes the result a count.
    fn whole(
        &self,
        a: &Value,
        b: &Value,
        operation: impl Fn(&Integer, &Integer) -> Option<Integer>,
    ) -> Option<Value> {
        let n = operation(a.integer()?, b.integer()?)?;
        Some(if matches!((a, b), (Value::Literal(_), Value::Literal(_))) {
            Value::Literal(n)
        } else {
            Value::Count(n)
        })
    }

    /// The whole number that an exponent or an index stands for.
    pub fn whole_number(&self, expr: &Expr, value: &Value) -> Result<Integer> {
        match value.integer() {
            Some(n) => Ok(n.clone()),
            None if syntax::has_names(expr) => Err(value.mismatch("a whole number").at(&expr.span)),
            // Such as 4/2: worked out in QQ, since the coefficient ring may have a characteristic.
            None => whole_number(expr),
        }
    }
}

impl Interpreter for Scope<'_> {
    type Value = Value;

    fn number(&self, n: &Integer) -> Value {
        Value::Literal(n.clone())
    }

    fn name(&self, name: &str) -> Result<Value> {
        if let Some(generator) = self.elements().generator(name) {
            return Ok(generator.clone().into());
        }
        let Some(index) = self.session.find(name, self.end) else {
            ensure!(
                !self.session.is_bound(name),
                Invalid,
                "`{name}` is used before it is bound; names are bound in file order"
            );
            if let Some(function) = functions::find(name) {
                return Err(error!(Invalid, "`{name}` is a function; expected {}", function.usage));
            }
            return Err(syntax::unknown_name(name, &self.session.names_before(self.end)));
        };
        Ok(self.session.value(index)?.value.clone())
    }

    fn negative(&self, a: Value) -> Result<Value> {
        self.mul(Value::Literal((-1i64).into()), a)
    }

    fn add(&self, a: Value, b: Value) -> Result<Value> {
        if let Some(sum) = self.whole(&a, &b, |a, b| Some(a + b)) {
            return Ok(sum);
        }
        let algebra = self.algebra_of([&a, &b]);
        if let (Value::Vector(_), _) | (_, Value::Vector(_)) = (&a, &b) {
            let (a, b) = (a.into_vector(&algebra)?, b.into_vector(&algebra)?);
            ensure!(
                a.rank == b.rank,
                Invalid,
                "cannot add vectors of length {} and {}; for a decimal, write a point and not a comma",
                a.rank,
                b.rank
            );
            return Ok(algebra.vector_of(a.rank, algebra.sum(a.terms, b.terms)).into());
        }
        Ok(algebra
            .element(algebra.sum(a.into_element(&algebra)?.terms, b.into_element(&algebra)?.terms))
            .into())
    }

    fn mul(&self, a: Value, b: Value) -> Result<Value> {
        if let Some(product) = self.whole(&a, &b, |a, b| {
            (a.bits().min(b.bits()) <= 1 || a.bits() + b.bits() <= LITERAL_BITS).then(|| a * b)
        }) {
            return Ok(product);
        }
        let algebra = self.algebra_of([&a, &b]);
        Ok(match (&a, &b) {
            (Value::Vector(_), _) => (a.into_vector(&algebra)? * b.into_element(&algebra)?).into(),
            (_, Value::Vector(_)) => (a.into_element(&algebra)? * b.into_vector(&algebra)?).into(),
            _ => (a.into_element(&algebra)? * b.into_element(&algebra)?).into(),
        })
    }

    fn div(&self, a: Value, b: Value) -> Result<Value> {
        let algebra = self.algebra_of([&a, &b]);
        self.mul(a, invert(&algebra, &b.into_element(&algebra)?)?.into())
    }

    fn power(&self, base: Value, exponent: &Expr) -> Result<Value> {
        let exponent = match &exponent.node {
            Node::Number(n) => n.clone(),
            _ if syntax::has_names(exponent) => self.whole_number(exponent, &self.evaluate(exponent)?)?,
            _ => whole_number(exponent)?,
        };
        let small = |n: &Integer, e: &Integer| {
            let e = u32::try_from(e.small()?).ok().filter(|&e| n.bits() * u64::from(e) <= LITERAL_BITS)?;
            Some(n.big().pow(e).into())
        };
        if let Some(power) = self.whole(&base, &Value::Literal(exponent.clone()), small) {
            return Ok(power);
        }
        let algebra = self.algebra_of([&base]);
        Ok(raise(&algebra, &base.into_element(&algebra)?, &exponent)?.into())
    }

    fn is_function(&self, name: &str, _arguments: usize) -> bool {
        functions::find(name).is_some() || !self.is_value(name)
    }

    fn structure(&self, expr: &Expr) -> Result<Value> {
        spend(100);
        match &expr.node {
            Node::Vector(entries) => self.vector(self.all(entries)?),
            Node::List(items) => Value::list(self.all(items)?),
            Node::Field(record, name) => self.evaluate(record)?.field(name),
            Node::Index(list, index) => {
                let (list, number) =
                    (self.evaluate(list)?, self.whole_number(index, &self.evaluate(index)?)?);
                let length = list.len()?;
                let place = number.small().filter(|&k| 1 <= k && k <= length as i64);
                let place = place.ok_or_else(|| {
                    error!(Invalid, "expected an index from 1 to {length}, the length").at(&index.span)
                })?;
                Ok(list.item(place as usize - 1))
            }
            Node::Call(name, exprs) => {
                let function = functions::find(name).ok_or_else(|| {
                    functions::unknown(name, &self.session.names_before(self.end))
                        .at(&(expr.span.start..expr.span.start + name.len()))
                })?;
                function.call(&Arguments { scope: self, exprs, values: self.all(exprs)? })
            }
            _ => unreachable!("arithmetic is not structure"),
        }
    }
}
