//! The values of the expression language.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use crate::algebra::{Algebra, Element, Vector};
use crate::applications::NumericalSemigroup;
use crate::error::{Result, ensure, error, suggestion};
use crate::limits;
use crate::module::{Betti, Submodule};
use crate::number::Integer;
use crate::ring::Ring;

/// A semigroup printed whole lists at most this many gaps; `.gaps` asks for more.
const PRINTED_GAPS: u64 = 10_000;

#[derive(Clone)]
pub enum Value {
    /// A whole number as it was typed. It becomes an element only when it meets one, so that an
    /// exponent or an index means the same in every characteristic.
    Literal(Integer),
    Count(Integer),
    Infinite,
    Truth(bool),
    Element(Arc<Element>),
    Vector(Arc<Vector>),
    /// A result that belongs to no algebra, as an expression: a root, a series.
    Formula(String),
    List(Arc<List>),
    Module(Module),
    Record(Arc<Vec<(&'static str, Value)>>),
    Betti(Arc<Betti>),
    Semigroup(Arc<NumericalSemigroup>),
}

pub struct List {
    pub items: Vec<Value>,
    depth: usize,
    /// The items counted through nested lists, which may share their storage.
    size: usize,
    /// The module that the items generate, kept for the sake of its basis.
    pub module: OnceLock<Module>,
}

#[derive(Clone)]
pub struct Module {
    pub inner: Submodule,
    /// Whether the generators are written as elements, and not as vectors of length 1.
    pub ideal: bool,
}

impl Module {
    pub fn item(&self, vector: Vector) -> Value {
        if self.ideal { vector.algebra.element(vector.terms).into() } else { vector.into() }
    }

    pub fn items(&self, vectors: Vec<Vector>) -> Result<Value> {
        Value::list(vectors.into_iter().map(|vector| self.item(vector)).collect())
    }

    /// A module inside the same free module.
    pub fn like(&self, inner: Submodule) -> Value {
        Value::Module(Self { inner, ideal: self.ideal })
    }
}

impl From<Element> for Value {
    fn from(element: Element) -> Self {
        Self::Element(Arc::new(element))
    }
}

impl From<Vector> for Value {
    fn from(vector: Vector) -> Self {
        Self::Vector(Arc::new(vector))
    }
}

impl Value {
    pub fn count(n: impl Into<num_bigint::BigInt>) -> Self {
        Self::Count(n.into().into())
    }

    pub fn counts(numbers: impl IntoIterator<Item: Into<num_bigint::BigInt>>) -> Result<Self> {
        Self::list(numbers.into_iter().map(Self::count).collect())
    }

    pub fn list(items: Vec<Self>) -> Result<Self> {
        let inner =
            || items.iter().filter_map(|item| if let Self::List(list) = item { Some(list) } else { None });
        let (depth, size) = (
            1 + inner().map(|list| list.depth).max().unwrap_or(0),
            items.len() + inner().map(|list| list.size).sum::<usize>(),
        );
        ensure!(depth <= limits::NESTING, Limit, "nesting passes the limit of {} levels", limits::NESTING);
        ensure!(
            size <= 4 * limits::LISTED,
            Limit,
            "a list passes the limit of {} items in all",
            4 * limits::LISTED
        );
        Ok(Self::List(Arc::new(List { items, depth, size, module: OnceLock::new() })))
    }

    pub fn vectors(inner: Submodule) -> Self {
        Self::Module(Module { inner, ideal: false })
    }

    pub fn ideal(inner: Submodule) -> Self {
        Self::Module(Module { inner, ideal: true })
    }

    pub fn record(fields: Vec<(&'static str, Self)>) -> Self {
        Self::Record(Arc::new(fields))
    }

    pub fn mismatch(&self, wanted: &str) -> crate::Error {
        let found = match self {
            Self::Literal(_) | Self::Count(_) => "a number",
            Self::Infinite => "infinity",
            Self::Truth(_) => "a truth value",
            Self::Element(_) => "an element",
            Self::Vector(_) => "a vector",
            Self::Formula(_) => "a result outside the algebra",
            Self::List(_) | Self::Module(_) => "a list",
            Self::Record(_) | Self::Betti(_) | Self::Semigroup(_) => "a record",
        };
        error!(Invalid, "expected {wanted}, found {found}")
    }

    /// The algebra that the value is tied to, if any.
    pub fn algebra(&self) -> Option<&Algebra> {
        match self {
            Self::Element(element) => Some(element.algebra()),
            Self::Vector(vector) => Some(vector.algebra()),
            Self::Module(module) => Some(module.inner.algebra()),
            Self::List(list) => list.items.iter().find_map(Self::algebra),
            _ => None,
        }
    }

    pub fn integer(&self) -> Option<&Integer> {
        if let Self::Literal(n) | Self::Count(n) = self { Some(n) } else { None }
    }

    pub fn into_element(self, algebra: &Algebra) -> Result<Element> {
        match self {
            Self::Literal(n) | Self::Count(n) => Ok(algebra.scalar(algebra.coefficients().whole(&n))),
            Self::Element(element) => {
                algebra.require_same(element.algebra()).map(|()| Arc::unwrap_or_clone(element))
            }
            other => Err(other.mismatch("an element")),
        }
    }

    /// An element counts as a vector of length 1.
    pub fn into_vector(self, algebra: &Algebra) -> Result<Vector> {
        match self {
            Self::Vector(vector) => {
                algebra.require_same(vector.algebra()).map(|()| Arc::unwrap_or_clone(vector))
            }
            Self::Literal(_) | Self::Count(_) | Self::Element(_) => {
                self.into_element(algebra).map(Into::into)
            }
            other => Err(other.mismatch("an element or a vector")),
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_) | Self::Module(_))
    }

    pub fn len(&self) -> Result<usize> {
        match self {
            Self::List(list) => Ok(list.items.len()),
            Self::Module(module) => Ok(module.inner.terms().len()),
            Self::Vector(vector) => Ok(vector.rank()),
            other => Err(other.mismatch("a list or a vector")),
        }
    }

    /// The item of a list, or the entry of a vector, at an index below [`len`](Self::len).
    pub fn item(&self, index: usize) -> Self {
        match self {
            Self::List(list) => list.items[index].clone(),
            Self::Module(module @ Module { inner, .. }) => {
                module.item(inner.algebra().vector_of(inner.rank(), inner.terms()[index].clone()))
            }
            Self::Vector(vector) => {
                vector.algebra.element(vector.algebra.moved(&vector.terms, index..index + 1, 0)).into()
            }
            _ => unreachable!("`len` has refused this value"),
        }
    }

    pub fn items(&self) -> Result<Vec<Self>> {
        if self.is_list() {
            Ok((0..self.len()?).map(|index| self.item(index)).collect())
        } else {
            Err(self.mismatch("a list"))
        }
    }

    /// The fields of a record, as they are printed.
    pub fn fields(&self) -> Result<Vec<(&'static str, Self)>> {
        Ok(match self {
            Self::Record(fields) => fields.to_vec(),
            Self::Betti(betti) => vec![
                ("total", Self::counts(betti.total.iter().copied())?),
                (
                    "table",
                    Self::list(
                        betti.table.iter().map(|row| Self::counts(row.iter().copied())).try_collect()?,
                    )?,
                ),
            ],
            Self::Semigroup(semigroup) => {
                let pseudo_frobenius = semigroup.pseudo_frobenius();
                let mut fields = vec![
                    ("generators", Self::counts(semigroup.minimal_generators().iter().copied())?),
                    ("multiplicity", Self::count(semigroup.multiplicity())),
                    ("frobenius", Self::count(semigroup.frobenius())),
                    ("conductor", Self::count(semigroup.frobenius() + 1)),
                    ("genus", Self::count(semigroup.genus())),
                    ("type", Self::count(pseudo_frobenius.len())),
                    ("pseudo_frobenius", Self::counts(pseudo_frobenius)?),
                ];
                if semigroup.genus() <= PRINTED_GAPS {
                    fields.push(("gaps", self.field("gaps")?));
                }
                fields
            }
            other => return Err(other.mismatch("a record")),
        })
    }

    pub fn field(&self, name: &str) -> Result<Self> {
        if let (Self::Semigroup(semigroup), "gaps") = (self, name) {
            return Self::counts(semigroup.gaps()?);
        }
        let fields = self.fields()?;
        let names = || fields.iter().map(|(name, _)| *name);
        let found = fields.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone());
        found.ok_or_else(|| {
            error!(
                Invalid,
                "no field `{name}`: expected one of {}{}",
                names().join(", "),
                suggestion(name, names())
            )
        })
    }

    pub fn is_zero(&self) -> bool {
        self.integer().is_some_and(Integer::is_zero)
            || matches!(self, Self::Element(element) if element.algebra().is_zero(element))
    }
}
