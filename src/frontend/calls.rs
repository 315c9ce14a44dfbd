//! The expression language on values that a program holds, with no text in between.

use super::functions::{self, Arguments};
use super::output::{Answer, Format, Label, preview};
use super::session::Session;
use super::subalgebras::unite_with_note;
use super::typed::Value;
use super::value::{self, Value as Inner};
use super::{arithmetic, comparison, lists};
use crate::context::{Context, Outcome};
use crate::error::{Result, ensure};
use crate::syntax::{Expr, Node, bounded};

/// An operator of the expression language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// `a + b`.
    Add,
    /// `a - b`.
    Subtract,
    /// `a*b`.
    Multiply,
    /// `a/b`.
    Divide,
    /// `a^b`.
    Power,
    /// `a == b`.
    Equal,
}

impl Session {
    /// Calls a function of the [`catalogue`](super::catalogue), whatever names the algebra and the session
    /// have. Whole numbers among the arguments are read in the session's algebra, unless others belong to another.
    ///
    /// ```
    /// use spbw::frontend::{Format, Session};
    ///
    /// let session = Session::new(spbw::families::weyl(1).build()?);
    /// let basis = session.call("gb", &[session.evaluate("[x1*d1 - 1, d1^3]")?])?;
    /// assert_eq!(session.show(&basis)?, "[d1^2, x1*d1 - 1]");
    /// assert_eq!(session.preview(&basis.item(0)?, Format::Latex, 100)?, "d_{1}^{2}");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        let function = functions::find(name).ok_or_else(|| functions::unknown(name, &[]))?;
        ensure!(
            !function.reads_expression(),
            Invalid,
            "{name} reads a formula, which is no value; evaluate the call as text"
        );

        // A function may look at how an argument was written. These were not written at all.
        let unwritten = Expr {
            node: Node::List(Vec::new()),
            span: 0..0,
        };
        let exprs = vec![unwritten; arguments.len()];

        self.compute(arguments, |values, context| {
            function.call(
                &Arguments::new(values, &exprs, self.algebra(), &|_| None),
                context,
            )
        })
    }

    /// Applies an operator as an expression would, with the same limits on its work.
    pub fn operate(&self, operation: Operation, a: &Value, b: &Value) -> Result<Value> {
        self.compute([a, b], |values, context| {
            let [a, b] = values.try_into().ok().expect("there are two operands");
            let algebra = self.algebra();

            match operation {
                Operation::Add => arithmetic::add(a, b, algebra, context),
                Operation::Subtract => {
                    arithmetic::require_one_difference(&a, &b)?;
                    let negative = arithmetic::negative(b, algebra, context)?;
                    arithmetic::add(a, negative, algebra, context)
                }
                Operation::Multiply if lists::is_ideal_product(&a, &b) => {
                    arithmetic::multiply(a, b, algebra, context)
                }
                Operation::Multiply => {
                    bounded(context, || arithmetic::multiply(a, b, algebra, context))
                }
                Operation::Divide => {
                    bounded(context, || arithmetic::divide(a, b, algebra, context))
                }
                Operation::Power => {
                    let exponent = b.integer().ok_or_else(|| b.mismatch("a whole number"))?;
                    if lists::is_ideal_product(&a, &a) {
                        return arithmetic::power(a, exponent, algebra, context);
                    }
                    bounded(context, || arithmetic::power(a, exponent, algebra, context))
                }
                Operation::Equal => comparison::equal(&a, &b, algebra, context).map(Inner::Truth),
            }
        })
    }

    /// The list of these items.
    pub fn list(&self, items: &[Value]) -> Result<Value> {
        self.compute(items, |items, _| Inner::written_list(items, &|_| true))
    }

    /// The vector with these entries.
    pub fn vector(&self, entries: &[Value]) -> Result<Value> {
        ensure!(
            !entries.is_empty(),
            Invalid,
            "a vector needs at least one entry"
        );
        self.compute(entries, |entries, _| {
            Ok(value::vector(entries, self.algebra())?.into())
        })
    }

    /// The left module that the items of a list generate.
    pub fn span(&self, list: &Value) -> Result<Value> {
        self.compute([list], |values, context| {
            let algebra = value::algebra_of(&values, self.algebra());
            let items = Inner::list(values[0].items()?)?;
            Ok(Inner::Module(items.to_module([], &algebra, context)?))
        })
    }

    /// A value as the tool prints it, without notes.
    pub fn show(&self, value: &Value) -> Result<String> {
        Context::enter(|context| {
            let tree = Format::Text
                .printer()
                .value(&value.inner, self.algebra(), context)?;
            let mut text =
                Answer::of_tree(Label::Expression(""), tree, "", Format::Text, context)?.text;
            text.pop();
            Ok(text)
        })
    }

    /// The beginning of a value, in about `room` characters, with dots for the rest. What is left out is
    /// never printed. In LaTeX it is one formula for mathematics mode, and otherwise text.
    pub fn preview(&self, value: &Value, format: Format, room: usize) -> Result<String> {
        Context::enter(|context| preview(&value.inner, self.algebra(), format, room, context))
    }

    /// Runs an operation on some values, in one algebra. The result inherits their marks.
    fn compute<'a>(
        &self,
        operands: impl IntoIterator<Item = &'a Value>,
        operation: impl FnOnce(Vec<Inner>, &Context) -> Result<Inner>,
    ) -> Result<Value> {
        let mut is_marked = false;
        let mut values = Vec::new();
        for operand in operands {
            is_marked |= operand.probabilistic;
            values.push(operand.inner.clone());
        }

        let Outcome {
            value,
            probabilistic,
        } = Context::enter(|context| {
            context.observe(|| {
                context.mark_probabilistic_if(is_marked);
                unite_with_note(&mut values, context);
                operation(values, context)
            })
        })?;
        Ok(Value::new(value, probabilistic))
    }
}
