//! The values of the expression language, as a program sees them.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::subalgebras::moved;
use super::value::Value as Inner;
use crate::algebra::{Algebra, Element, Vector};
use crate::context::{Context, Outcome};
use crate::error::{Result, ensure, error};
use crate::module::{Betti, HilbertPolynomial, HilbertSeries, Submodule};
use crate::stack::deeper;

/// A result of a problem file, of an expression or of a call. Clones share their large parts.
///
/// ```
/// use spbw::frontend::{Problem, View};
///
/// let file = "[algebra]\nfamily = 'weyl(1)'\n[compute]\nG = 'gb([x1*d1 - 1, d1^3])'";
/// let results = Problem::from_reader(file.as_bytes(), "example.toml")?.results()?;
/// let View::Ideal(ideal) = results[0].1.view() else { unreachable!() };
/// assert!(ideal.contains("d1^2")?);
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    /// It holds no literal, and an element, a vector or a module in it has the mark of the whole.
    pub(super) inner: Inner,
    pub(super) probabilistic: bool,
}

/// What a [`Value`] is.
#[derive(Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// A whole number that belongs to no algebra, such as a dimension.
    Count(BigInt),
    /// An infinite dimension.
    Infinite,
    /// A truth value.
    Truth(bool),
    /// A rational number that belongs to no algebra, such as a root of a b-function.
    Rational(&'a BigRational),
    /// An irrational number, rounded to these digits.
    Decimal(&'a str),
    /// An element.
    Element(&'a Element),
    /// A vector.
    Vector(&'a Vector),
    /// A module of rank 1 whose items are elements.
    Ideal(&'a Submodule),
    /// A module whose items are vectors.
    Module(&'a Submodule),
    /// A plain list, whose items [`Value::item`] gives.
    List,
    /// Named fields, which [`Value::field`] gives.
    Record,
    /// Betti numbers. They are a record too.
    Betti(&'a Betti),
    /// A Hilbert series.
    HilbertSeries(&'a HilbertSeries),
    /// A Hilbert polynomial.
    HilbertPolynomial(&'a HilbertPolynomial),
}

impl Value {
    /// A computed value, in which a number that was typed is an element of `algebra`.
    pub(super) fn of_outcome(outcome: Outcome<Inner>, algebra: &Algebra) -> Result<Self> {
        let inner = without_literals(&outcome.value, algebra)?.unwrap_or(outcome.value);
        Ok(Self::new(inner, outcome.probabilistic))
    }

    pub(super) fn new(inner: Inner, probabilistic: bool) -> Self {
        let inner = match inner {
            Inner::Element(f) if probabilistic && !f.probabilistic => {
                Arc::unwrap_or_clone(f).marked_if(true).into()
            }
            Inner::Vector(v) if probabilistic && !v.probabilistic => {
                Arc::unwrap_or_clone(v).marked_if(true).into()
            }
            Inner::Module(module) if probabilistic => {
                module.sibling(module.submodule.clone().marked_if(true))
            }
            other => other,
        };
        Self {
            inner,
            probabilistic,
        }
    }

    /// What the value is.
    pub fn view(&self) -> View<'_> {
        match &self.inner {
            Inner::Literal(n) | Inner::Count(n) => View::Count(n.big().into_owned()),
            Inner::Infinite => View::Infinite,
            Inner::Truth(truth) => View::Truth(*truth),
            Inner::Rational(number) => View::Rational(number),
            Inner::Decimal(digits) => View::Decimal(digits),
            Inner::Element(f) => View::Element(f),
            Inner::Vector(v) => View::Vector(v),
            Inner::Module(module) if module.is_ideal => View::Ideal(&module.submodule),
            Inner::Module(module) => View::Module(&module.submodule),
            Inner::List(_) => View::List,
            Inner::Record(_) | Inner::Semigroup(_) | Inner::Telescoping(_) => View::Record,
            Inner::Betti(betti) => View::Betti(betti),
            Inner::HilbertSeries(series) => View::HilbertSeries(series),
            Inner::HilbertPolynomial(polynomial) => View::HilbertPolynomial(polynomial),
        }
    }

    /// Whether it rests on an unproved step.
    pub fn is_probabilistic(&self) -> bool {
        self.probabilistic
    }

    /// The same value with the probabilistic mark, for one that had the mark before it was written out.
    #[must_use]
    pub fn marked(self) -> Self {
        Self::new(self.inner, true)
    }

    /// The algebra that an element, a vector, a module or a list of those belongs to.
    pub fn algebra(&self) -> Option<&Algebra> {
        self.inner.algebra()
    }

    /// The value in another algebra, as [`Element::in_algebra`] carries it there.
    pub fn in_algebra(&self, algebra: &Algebra) -> Result<Self> {
        let inner = moved(&self.inner, algebra)
            .ok_or_else(|| error!(Invalid, "the operands belong to different algebras"))?;
        Ok(Self::new(inner, self.probabilistic))
    }

    /// The number of items in a list, of generators in a module, or of entries in a vector.
    pub fn item_count(&self) -> Result<usize> {
        self.inner.len()
    }

    /// One of those, counted from 0.
    pub fn item(&self, index: usize) -> Result<Self> {
        let count = self.item_count()?;
        ensure!(
            index < count,
            Invalid,
            "expected an index below {count}, the length"
        );
        Ok(Self::new(self.inner.item(index), self.probabilistic))
    }

    /// The names of the fields of a record, as it is printed.
    pub fn field_names(&self) -> Result<Vec<&'static str>> {
        Context::enter(|context| self.inner.field_names(context))
    }

    /// A field of a record. Certificates are computed only now.
    pub fn field(&self, name: &str) -> Result<Self> {
        let outcome = Context::enter(|context| {
            context.observe(|| {
                context.mark_probabilistic_if(self.probabilistic);
                self.inner.field(name, context)
            })
        })?;
        Ok(Self::new(outcome.value, outcome.probabilistic))
    }
}

/// The value with elements in place of its literals, if it has any.
fn without_literals(value: &Inner, algebra: &Algebra) -> Result<Option<Inner>> {
    match value {
        Inner::Literal(_) => Ok(Some(value.clone().into_element(algebra)?.into())),
        Inner::List(list) => {
            let algebra = value.algebra().unwrap_or(algebra);
            let mut changed: Option<Vec<Inner>> = None;
            for (k, item) in list.items.iter().enumerate() {
                if let Some(item) = deeper(|| without_literals(item, algebra))? {
                    changed.get_or_insert_with(|| list.items.clone())[k] = item;
                }
            }
            changed.map(Inner::list).transpose()
        }
        _ => Ok(None),
    }
}

impl From<BigInt> for Value {
    fn from(n: BigInt) -> Self {
        Self::new(Inner::count(n), false)
    }
}

impl From<Element> for Value {
    fn from(f: Element) -> Self {
        let probabilistic = f.is_probabilistic();
        Self::new(f.into(), probabilistic)
    }
}

impl From<Vector> for Value {
    fn from(v: Vector) -> Self {
        let probabilistic = v.is_probabilistic();
        Self::new(v.into(), probabilistic)
    }
}

impl Value {
    /// A module whose items are vectors.
    pub fn module(submodule: Submodule) -> Self {
        let probabilistic = submodule.is_probabilistic();
        Self::new(Inner::module(submodule), probabilistic)
    }

    /// A module of rank 1 whose items are elements.
    pub fn ideal(submodule: Submodule) -> Result<Self> {
        let (rank, probabilistic) = (submodule.rank(), submodule.is_probabilistic());
        ensure!(
            rank == 1,
            Invalid,
            "an ideal has rank 1, and this module has rank {rank}"
        );
        Ok(Self::new(Inner::ideal(submodule), probabilistic))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view().fmt(f)
    }
}
