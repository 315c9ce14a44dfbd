//! Arithmetic, vectors and lists in a peer's language.
//!
//! Products of elements are left to the peer, so that its opinion covers them too. Only constants are worked out
//! here, because whole numbers overflow in Singular, and neither peer can divide by an invertible variable.

use hashbrown::HashMap;
use itertools::Itertools;

use super::functions;
use super::ring::PeerRing;
use crate::algebra::{Algebra, Element, Side};
use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::frontend::arithmetic;
use crate::frontend::bindings::Definition;
use crate::frontend::functions::is_reserved;
use crate::frontend::value::Value;
use crate::number::Integer;
use crate::ring::Ring;
use crate::ring::evaluate::{Evaluator, checked_exponent, whole_number};
use crate::syntax::{self, Expr, Interpreter, Node};

/// What a piece of code stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Element,
    /// In the script it is a list of one vector.
    Vector,
    List {
        /// Whether its items are elements. In the script they are vectors of length 1.
        is_ideal: bool,
        /// A plain list belongs to no side.
        side: Option<Side>,
    },
    /// A list of ideals. It can only be printed and counted.
    Ideals,
    Count,
    Truth,
}

impl Shape {
    /// The end of the name of the routine that prints it.
    pub fn printer(self) -> &'static str {
        match self {
            Self::Element => "Element",
            Self::Vector => "Vector",
            Self::List { is_ideal: true, .. } => "Elements",
            Self::List { .. } => "Vectors",
            Self::Ideals => "Ideals",
            Self::Count => "Count",
            Self::Truth => "Truth",
        }
    }

    pub fn is_list(self) -> bool {
        matches!(self, Self::List { .. })
    }

    /// Whether this is an element, or a list of them.
    pub fn has_elements(self) -> bool {
        matches!(self, Self::Element | Self::List { is_ideal: true, .. })
    }
}

#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub shape: Shape,
    /// Whether the text needs parentheses as a factor.
    pub is_sum: bool,
    /// The value of a number, a coefficient or a generator.
    pub known: Option<Value>,
}

impl Code {
    pub fn call(routine: &str, arguments: &[&str], shape: Shape) -> Self {
        Self::plain(format!("spbw{routine}({})", arguments.join(", ")), shape)
    }

    fn plain(text: String, shape: Shape) -> Self {
        Self {
            text,
            shape,
            is_sum: false,
            known: None,
        }
    }

    fn as_factor(&self) -> String {
        if self.is_sum {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }

    /// The text for the right side of an assignment. A bare number would not belong to the ring.
    pub fn assigned(&self) -> String {
        match self.shape {
            Shape::Element => format!("spbwElement({})", self.text),
            _ => self.text.clone(),
        }
    }

    /// A list of vectors, which is how the routines take an element or a vector too.
    pub fn as_rows(&self) -> Result<String> {
        ensure!(
            !matches!(self.shape, Shape::Ideals | Shape::Count | Shape::Truth),
            Undefined,
            "a count, a truth value or a list of ideals cannot be exported as an element or a module"
        );
        Ok(match self.shape {
            Shape::Element => format!("spbwVector({})", self.text),
            _ => self.text.clone(),
        })
    }

    /// The first item of some rows, as an element or as a vector.
    pub fn single(rows: Self, is_element: bool) -> Self {
        match is_element {
            true => Self::call("Entry", &[&rows.text, "1"], Shape::Element),
            false => Self::plain(rows.text, Shape::Vector),
        }
    }

    fn is_constant(&self) -> bool {
        match &self.known {
            Some(Value::Element(f)) => f.as_scalar().is_some(),
            known => known.is_some(),
        }
    }
}

pub struct Translator {
    pub ring: PeerRing,
    generators: Evaluator<Algebra>,
    pub bound: HashMap<String, Code>,
}

impl Translator {
    pub fn new(ring: PeerRing) -> Self {
        Self {
            generators: Evaluator::new(&ring.algebra),
            ring,
            bound: HashMap::new(),
        }
    }

    pub fn definition(&self, definition: &Definition, context: &Context) -> Result<Code> {
        let text =
            |text: &syntax::Text| text.read(|text| self.evaluate(&syntax::parse(text)?, context));
        match definition {
            Definition::Expression(expression) => text(expression),
            Definition::Vector { entries, .. } => {
                self.vector(entries.iter().map(text).try_collect()?)
            }
            Definition::List(items) => self.list(
                items
                    .iter()
                    .map(|item| self.definition(item, context))
                    .try_collect()?,
            ),
        }
    }

    pub fn refusal(&self, what: &str) -> Error {
        self.ring.peer.cannot_state(what)
    }

    fn constant(&self, value: Value, context: &Context) -> Result<Code> {
        let f: Element = value.clone().into_element(&self.ring.algebra)?;
        let text = self.ring.element(&f.terms, context)?;
        Ok(Code {
            is_sum: text.contains(['+', '*', '^']),
            known: Some(value),
            text,
            shape: Shape::Element,
        })
    }

    fn vector(&self, entries: Vec<Code>) -> Result<Code> {
        if entries.is_empty() || entries.iter().any(|entry| entry.shape != Shape::Element) {
            return Err(self.refusal("a vector whose entries are no elements"));
        }
        Ok(Code::call(
            "Vector",
            &entries.iter().map(|entry| &*entry.text).collect_vec(),
            Shape::Vector,
        ))
    }

    fn list(&self, items: Vec<Code>) -> Result<Code> {
        if items.iter().any(|item| item.shape.is_list()) {
            return Err(self.refusal("a list of lists; write each row as a vector, in parentheses"));
        }

        let shape = Shape::List {
            is_ideal: items.iter().all(|item| item.shape == Shape::Element),
            side: None,
        };
        let rows: Vec<String> = items.iter().map(Code::as_rows).try_collect()?;
        Ok(Code::call("Join", &[&rows.join(",\n  ")], shape))
    }

    fn whole(&self, expr: &Expr, context: &Context) -> Result<Integer> {
        if !syntax::has_names(expr) {
            return whole_number(expr, context);
        }
        let known = self.evaluate(expr, context)?.known;
        known
            .and_then(|value| value.integer().cloned())
            .ok_or_else(|| self.refusal("an exponent or an index that is computed"))
    }

    fn item(&self, list: &Expr, index: &Expr, context: &Context) -> Result<Code> {
        let (list, index) = (self.evaluate(list, context)?, self.whole(index, context)?);
        ensure!(
            index.small().is_some_and(|k| (1..1 << 31).contains(&k)),
            Invalid,
            "expected an index from 1 to the length"
        );

        let arguments = [&*list.text, &index.to_string()];
        match list.shape {
            Shape::Vector => Ok(Code::call("Entry", &arguments, Shape::Element)),
            Shape::List { is_ideal, .. } => Ok(Code::single(
                Code::call("Item", &arguments, Shape::Vector),
                is_ideal,
            )),
            _ => Err(self.refusal("an item of what is no list or vector")),
        }
    }

    fn inverse(&self, a: &Code, context: &Context) -> Result<Code> {
        let known = a
            .known
            .clone()
            .ok_or_else(|| self.refusal("the inverse of what is no constant or variable"))?;
        self.constant(
            arithmetic::power(known, &Integer::from(-1i64), &self.ring.algebra, context)?,
            context,
        )
    }

    /// The values of two operands, if both are constants.
    fn constants(a: &Code, b: &Code) -> Option<(Value, Value)> {
        a.known
            .clone()
            .zip(b.known.clone())
            .filter(|_| a.is_constant() && b.is_constant())
    }
}

impl Interpreter for Translator {
    type Value = Code;

    fn number(&self, n: &Integer) -> Code {
        Code {
            known: Some(Value::Literal(n.clone())),
            ..Code::plain(n.to_string(), Shape::Element)
        }
    }

    fn name(&self, name: &str, context: &Context) -> Result<Code> {
        if let Some(generator) = self.generators.generator(name) {
            return self.constant(generator.clone().into(), context);
        }

        let known = self
            .generators
            .names()
            .chain(self.bound.keys().map(String::as_str).sorted());
        self.bound
            .get(name)
            .cloned()
            .ok_or_else(|| syntax::unknown_name(name, &known.collect_vec()))
    }

    fn negative(&self, a: Code, context: &Context) -> Result<Code> {
        self.mul(
            self.constant(Value::Literal(Integer::from(-1i64)), context)?,
            a,
            context,
        )
    }

    fn add(&self, a: Code, b: Code, context: &Context) -> Result<Code> {
        if let Some((a, b)) = Self::constants(&a, &b) {
            return self.constant(arithmetic::add(a, b, &self.ring.algebra, context)?, context);
        }

        match (a.shape, b.shape) {
            (Shape::Element, Shape::Element) => Ok(Code {
                is_sum: true,
                ..Code::plain(a.text + " + " + &b.text, Shape::Element)
            }),
            (Shape::Vector, Shape::Vector) => {
                Ok(Code::call("Add", &[&a.text, &b.text], Shape::Vector))
            }
            (Shape::List { is_ideal, side }, Shape::List { side: other, .. })
                if is_ideal || side.or(other).is_some() =>
            {
                functions::call(self, "module_sum", &[a, b])
            }
            _ => Err(self.refusal("this sum; for two lists of vectors, write module_sum(M, N)")),
        }
    }

    fn add_negative(&self, a: Code, b: Code, context: &Context) -> Result<Code> {
        ensure!(
            !a.shape.is_list(),
            Invalid,
            "`-` between lists has two readings"
        );
        self.add(a, b, context)
    }

    fn mul(&self, a: Code, b: Code, context: &Context) -> Result<Code> {
        use Shape::{Element, List, Vector};
        if let Some((a, b)) = Self::constants(&a, &b) {
            return self.constant(
                arithmetic::multiply(a, b, &self.ring.algebra, context)?,
                context,
            );
        }

        let is_right = |code: &Code| {
            matches!(
                code.shape,
                List {
                    side: Some(Side::Right),
                    ..
                }
            )
        };
        let plain = |shape| match shape {
            List { is_ideal, .. } => List {
                is_ideal,
                side: None,
            },
            other => other,
        };
        let both = [&*a.text, &b.text];
        Ok(match (a.shape, b.shape) {
            _ if is_right(&a) || is_right(&b) => {
                return Err(self.refusal("a product with a right module"));
            }
            (Element, Element) => {
                Code::plain(format!("{}*{}", a.as_factor(), b.as_factor()), Element)
            }
            (Element, Vector | List { .. }) => Code::call("LeftTimes", &both, plain(b.shape)),
            (Vector | List { .. }, Element) => Code::call("TimesRight", &both, plain(a.shape)),
            (Vector, List { is_ideal, .. }) => {
                Code::single(Code::call("Combine", &both, Vector), is_ideal)
            }
            (
                List {
                    is_ideal: false, ..
                },
                List { .. },
            ) => Code::call("Combine", &both, plain(b.shape)),
            (List { .. }, List { is_ideal, .. }) if self.ring.algebra.is_commutative() => {
                Code::call(
                    "Product",
                    &both,
                    List {
                        is_ideal,
                        side: Some(Side::Left),
                    },
                )
            }
            _ => return Err(self.refusal("this product")),
        })
    }

    fn div(&self, a: Code, b: Code, context: &Context) -> Result<Code> {
        self.mul(a, self.inverse(&b, context)?, context)
    }

    fn power(&self, base: Code, exponent: &Expr, context: &Context) -> Result<Code> {
        let (exponent, algebra) = (self.whole(exponent, context)?, &self.ring.algebra);
        if let Some(known) = base
            .known
            .clone()
            .filter(|_| base.is_constant() || exponent.is_negative())
        {
            return self.constant(
                arithmetic::power(known, &exponent, algebra, context)?,
                context,
            );
        }
        if base.shape != Shape::Element || exponent.is_negative() {
            return Err(self.refusal("this power"));
        }

        // Anything but a name needs parentheses as a base.
        let is_name = base.text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let (open, close) = if is_name { ("", "") } else { ("(", ")") };
        Ok(Code::plain(
            format!(
                "{open}{}{close}^{}",
                base.text,
                checked_exponent(&exponent)?
            ),
            Shape::Element,
        ))
    }

    fn is_function(&self, name: &str, _arguments: usize) -> bool {
        is_reserved(name)
            || !(self.generators.generator(name).is_some() || self.bound.contains_key(name))
    }

    fn structure(&self, expr: &Expr, context: &Context) -> Result<Code> {
        let all = |exprs: &[Expr]| {
            exprs
                .iter()
                .map(|expr| self.evaluate(expr, context))
                .collect::<Result<Vec<_>>>()
        };
        match &expr.node {
            Node::Vector(entries) => self.vector(all(entries)?),
            Node::List(items) => {
                let row = |item: &Expr| match &item.node {
                    Node::List(entries) => self.vector(all(entries)?),
                    _ => self.evaluate(item, context),
                };
                self.list(items.iter().map(row).try_collect()?)
            }
            Node::Index(list, index) => self.item(list, index, context),
            Node::Equal(a, b) => {
                functions::equality(self, self.evaluate(a, context)?, self.evaluate(b, context)?)
            }
            Node::Call(name, arguments) => {
                functions::require_exported(self, name)?;
                functions::call(self, name, &all(arguments)?)
            }
            Node::Field(record, name) => {
                self.evaluate(record, context)?;
                Err(self.refusal(&format!("the field `{name}`")))
            }
            _ => unreachable!("arithmetic is not structure"),
        }
    }
}
