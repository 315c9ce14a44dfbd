//! A value with its formulas printed, ready to be laid out.

use super::formula::{Formula, Printed};
use crate::algebra::{Algebra, Vector};
use crate::context::Context;
use crate::error::Result;
use crate::frontend::value::{Field, Module, Value};
use crate::module::Betti;
use crate::ring::{Polynomial, Scalar};
use crate::stack::deeper;

/// The characters that a list or a record may take on one line.
pub const LINE_WIDTH: usize = 72;

/// A module with more machine words of coefficients than this is printed piece by piece.
const LONG_MODULE_WORDS: u64 = 5000;

/// The generators in one such piece. They are printed side by side, on every thread.
const GENERATORS_IN_A_PIECE: usize = 32;

pub enum Tree {
    Formula(Printed),
    /// Text that is not mathematics.
    Words(String),
    /// The digits of a count.
    Number(String),
    Truth(bool),
    Infinite,
    Vector(Vec<Tree>),
    List(Items),
    Record(Vec<Field<Tree>>),
    /// Betti numbers, which people expect to see as a table, and programs as a record.
    Betti {
        table: Betti,
        record: Box<Tree>,
    },
}

/// The items of a list.
pub enum Items {
    Printed(Vec<Tree>),
    /// The generators of a long module. They are printed only as they are written out, so that
    /// their text is never in memory twice.
    Deferred(Module, Printer),
}

impl Tree {
    pub fn list(items: Vec<Self>) -> Self {
        Self::List(Items::Printed(items))
    }

    /// About the characters that the value takes on one line.
    pub fn width(&self) -> usize {
        match self {
            Self::Formula(formula) => formula.width,
            Self::Words(text) | Self::Number(text) => text.len(),
            Self::Truth(_) | Self::Infinite => "false".len(),
            Self::Vector(items) | Self::List(Items::Printed(items)) => {
                items.iter().map(|item| item.width() + ", ".len()).sum()
            }
            Self::Record(fields) => {
                let punctuation = ": ".len() + ", ".len();
                fields
                    .iter()
                    .map(|field| field.name.len() + field.value.width() + punctuation)
                    .sum()
            }
            Self::List(Items::Deferred(..)) | Self::Betti { .. } => LINE_WIDTH + 1,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }
}

impl Items {
    /// Whether the widths of the items add up to more than `limit`.
    pub fn are_wider_than(&self, limit: usize, context: &Context) -> Result<bool> {
        match self {
            Self::Printed(items) => Ok(items.iter().map(Tree::width).sum::<usize>() > limit),
            Self::Deferred(module, printer) => {
                let mut width = 0;
                for generator in module.submodule.terms() {
                    width += printer.generator(module, generator, context)?.width();
                    if width > limit {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    fn for_each(self, visit: &mut dyn FnMut(Tree) -> Result<()>, context: &Context) -> Result<()> {
        match self {
            Self::Printed(items) => items.into_iter().try_for_each(visit),
            Self::Deferred(module, printer) => {
                for piece in module.submodule.terms().chunks(GENERATORS_IN_A_PIECE) {
                    let printed = context.map_in_parallel(
                        piece.iter().collect(),
                        true,
                        |generator, context| printer.generator(&module, generator, context),
                    )?;
                    printed.into_iter().try_for_each(&mut *visit)?;
                }
                Ok(())
            }
        }
    }
}

/// Turns values into trees, with their formulas in one notation.
#[derive(Clone, Copy)]
pub struct Printer {
    pub notation: fn(Formula, &Context) -> Result<Printed>,
}

impl Printer {
    /// A number that was typed is shown as an element of `algebra`.
    pub fn value(self, value: &Value, algebra: &Algebra, context: &Context) -> Result<Tree> {
        let formula = |formula| self.formula(formula, context);
        match value {
            Value::Literal(n) => self.scalar(algebra, algebra.coefficients().whole(n), context),
            Value::Count(n) => Ok(Tree::Number(n.to_string())),
            Value::Infinite => Ok(Tree::Infinite),
            Value::Truth(truth) => Ok(Tree::Truth(*truth)),
            Value::Element(f) => formula(Formula::Element(&f.algebra, &f.terms)),
            Value::Vector(vector) => self.vector(vector, context),
            Value::Rational(number) => formula(Formula::Rational(number)),
            Value::Decimal(digits) => formula(Formula::Decimal(digits)),
            Value::HilbertSeries(series) => formula(Formula::HilbertSeries(series)),
            Value::HilbertPolynomial(polynomial) => formula(Formula::HilbertPolynomial(polynomial)),
            Value::List(list) => self.list(&list.items, algebra, context),
            Value::Module(module) => self.module(module, context),
            Value::Record(_) | Value::Semigroup(_) | Value::Telescoping(_) => {
                self.record(value, algebra, context)
            }
            Value::Betti(betti) => Ok(Tree::Betti {
                table: Betti::clone(betti),
                record: Box::new(self.record(value, algebra, context)?),
            }),
        }
    }

    pub fn formula(self, formula: Formula, context: &Context) -> Result<Tree> {
        Ok(Tree::Formula((self.notation)(formula, context)?))
    }

    pub fn scalar(self, algebra: &Algebra, scalar: Scalar, context: &Context) -> Result<Tree> {
        let element = algebra.reduced(algebra.constant(scalar), context)?;
        self.formula(Formula::Element(algebra, &element), context)
    }

    fn vector(self, vector: &Vector, context: &Context) -> Result<Tree> {
        let mut entries = Vec::new();
        for entry in vector.entries() {
            entries.push(self.formula(Formula::Element(&entry.algebra, &entry.terms), context)?);
        }
        Ok(Tree::Vector(entries))
    }

    fn list(self, values: &[Value], algebra: &Algebra, context: &Context) -> Result<Tree> {
        let mut items = Vec::with_capacity(values.len());
        for value in values {
            items.push(deeper(|| self.value(value, algebra, context))?);
        }
        Ok(Tree::list(items))
    }

    fn record(self, record: &Value, algebra: &Algebra, context: &Context) -> Result<Tree> {
        let mut fields = Vec::new();
        for Field { name, value } in record.fields(context)? {
            fields.push(Field::new(name, self.value(&value, algebra, context)?));
        }
        Ok(Tree::Record(fields))
    }

    fn module(self, module: &Module, context: &Context) -> Result<Tree> {
        let ring = module.submodule.algebra().coefficients();
        let generators = module.submodule.terms();

        let words: u64 = generators.iter().map(|f| f.size(ring)).sum();
        if words > LONG_MODULE_WORDS {
            return Ok(Tree::List(Items::Deferred(module.clone(), self)));
        }

        let mut items = Vec::with_capacity(generators.len());
        for generator in generators {
            items.push(self.generator(module, generator, context)?);
        }
        Ok(Tree::list(items))
    }

    fn generator(self, module: &Module, terms: &Polynomial, context: &Context) -> Result<Tree> {
        let algebra = module.submodule.algebra();
        if module.is_ideal {
            return self.formula(Formula::Element(algebra, terms), context);
        }

        let vector = algebra.vector_of(module.submodule.rank(), terms.clone());
        self.vector(&vector, context)
    }
}

/// What a format writes before, between and after the parts of a vector, a list or a record.
pub struct Delimiters {
    open: String,
    separator: String,
    close: String,
}

impl Delimiters {
    pub fn new(open: &str, separator: &str, close: &str) -> Self {
        Self {
            open: open.into(),
            separator: separator.into(),
            close: close.into(),
        }
    }

    pub fn write_items(
        &self,
        out: &mut String,
        items: Items,
        write_item: &dyn Fn(&mut String, Tree) -> Result<()>,
        context: &Context,
    ) -> Result<()> {
        out.push_str(&self.open);

        let mut separator = "";
        let mut write_next = |item| {
            out.push_str(separator);
            separator = &self.separator;
            deeper(|| write_item(out, item))
        };
        items.for_each(&mut write_next, context)?;

        out.push_str(&self.close);
        Ok(())
    }

    pub fn write_fields(
        &self,
        out: &mut String,
        fields: Vec<Field<Tree>>,
        write_field: &dyn Fn(&mut String, Field<Tree>) -> Result<()>,
    ) -> Result<()> {
        out.push_str(&self.open);

        let mut separator = "";
        for field in fields {
            out.push_str(separator);
            separator = &self.separator;
            write_field(out, field)?;
        }

        out.push_str(&self.close);
        Ok(())
    }
}
