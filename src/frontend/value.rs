//! The values of the expression language.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::algebra::{Algebra, Element, Vector};
use crate::context::Context;
use crate::error::{Error, Result, ensure, error, suggestion};
use crate::holonomic::Telescoping;
use crate::limits;
use crate::module::{Betti, HilbertPolynomial, HilbertSeries, Submodule};
use crate::number::Integer;
use crate::ring::Scalar;
use crate::semigroup::NumericalSemigroup;

/// A semigroup that is printed whole lists at most this many gaps. The field `.gaps` gives more.
const PRINTED_GAPS: u64 = 10_000;

/// The items of a list, counted through nested lists. This leaves room for a listed result whose
/// items are short lists themselves.
const ITEMS_IN_ALL: usize = 4 * limits::LISTED;

/// What an expression stands for. Cloning a value shares its large parts.
#[derive(Clone)]
pub enum Value {
    /// A whole number as it was typed. It becomes an element only when it meets one, so that an
    /// exponent or an index means the same in every characteristic.
    Literal(Integer),
    /// A whole number that a function gave, such as a dimension. It is never printed as a residue.
    Count(Integer),
    Infinite,
    Truth(bool),
    Element(Arc<Element>),
    Vector(Arc<Vector>),
    /// A rational number that belongs to no algebra, such as a root of a b-function.
    Rational(Arc<BigRational>),
    /// An irrational number after rounding: its sign, its digits and its decimal point.
    Decimal(Arc<str>),
    HilbertSeries(Arc<HilbertSeries>),
    HilbertPolynomial(Arc<HilbertPolynomial>),
    List(Arc<List>),
    /// A module, which also counts as the list of its generators.
    Module(Module),
    Record(Arc<Vec<Field>>),
    Betti(Arc<Betti>),
    Semigroup(Arc<NumericalSemigroup>),
    Telescoping(Arc<Telescoping>),
}

pub struct List {
    pub items: Vec<Value>,
    /// The levels of nesting, which is 1 if no item is a list.
    depth: usize,
    /// The items counted through nested lists, which may share their storage.
    size: usize,
    /// Whether it was written as `[I, J]`, with ideals for items, where a sum may have been meant.
    pub holds_ideals: bool,
    /// The module that the items generate. It is kept so that its basis is computed only once.
    pub module: OnceLock<Module>,
}

/// One named part of a record.
#[derive(Clone)]
pub struct Field<T = Value> {
    pub name: &'static str,
    pub value: T,
}

impl<T> Field<T> {
    pub fn new(name: &'static str, value: T) -> Self {
        Self { name, value }
    }
}

/// A submodule, with the way in which its vectors are written.
#[derive(Clone)]
pub struct Module {
    pub submodule: Submodule,
    /// Whether the generators are written as elements, and not as vectors of length 1.
    pub is_ideal: bool,
}

impl Module {
    /// A vector of the free module, written as the generators are.
    pub fn item(&self, vector: Vector) -> Value {
        if self.is_ideal {
            vector.algebra.element(vector.terms).into()
        } else {
            vector.into()
        }
    }

    /// A list of vectors of the free module, written as the generators are.
    pub fn items(&self, vectors: Vec<Vector>) -> Result<Value> {
        Value::list(
            vectors
                .into_iter()
                .map(|vector| self.item(vector))
                .collect(),
        )
    }

    /// Another submodule of the same free module, written in the same way.
    pub fn sibling(&self, submodule: Submodule) -> Value {
        Value::Module(Self {
            submodule,
            is_ideal: self.is_ideal,
        })
    }

    fn generator(&self, index: usize) -> Value {
        let submodule = &self.submodule;
        let terms = submodule.terms()[index].clone();
        self.item(submodule.algebra().vector_of(submodule.rank(), terms))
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

impl From<BigRational> for Value {
    fn from(number: BigRational) -> Self {
        Self::Rational(Arc::new(number))
    }
}

/// The algebra that the values belong to. It is the default one unless a function made another.
pub fn algebra_of<'a>(values: impl IntoIterator<Item = &'a Value>, default: &Algebra) -> Algebra {
    let tied = values.into_iter().find_map(Value::algebra);
    tied.unwrap_or(default).clone()
}

/// The vector with these entries.
pub fn vector(entries: Vec<Value>, default: &Algebra) -> Result<Vector> {
    let algebra = algebra_of(&entries, default);

    let mut elements = Vec::with_capacity(entries.len());
    for entry in entries {
        elements.push(entry.into_element(&algebra)?);
    }
    algebra.vector_from_entries(&elements)
}

/// Making values.
impl Value {
    pub fn count(n: impl Into<BigInt>) -> Self {
        Self::Count(n.into().into())
    }

    pub fn counts(numbers: impl IntoIterator<Item: Into<BigInt>>) -> Result<Self> {
        Self::list(numbers.into_iter().map(Self::count).collect())
    }

    /// A coefficient, as an element of the algebra.
    pub fn scalar(algebra: &Algebra, scalar: Scalar) -> Self {
        algebra.class_of(algebra.constant(scalar)).into()
    }

    pub fn list(items: Vec<Self>) -> Result<Self> {
        let mut depth = 1;
        let mut size = items.len();
        for item in &items {
            if let Self::List(inner) = item {
                depth = depth.max(inner.depth + 1);
                size += inner.size;
            }
        }

        ensure!(
            depth <= limits::NESTING,
            Limit,
            "nesting passes the limit of {} levels",
            limits::NESTING
        );
        ensure!(
            size <= ITEMS_IN_ALL,
            Limit,
            "a list passes the limit of {ITEMS_IN_ALL} items in all"
        );

        Ok(Self::List(Arc::new(List {
            items,
            depth,
            size,
            holds_ideals: false,
            module: OnceLock::new(),
        })))
    }

    /// A list as the user wrote it. `is_spelt_out` says whether an item is written in brackets itself.
    pub fn written_list(items: Vec<Self>, is_spelt_out: &dyn Fn(usize) -> bool) -> Result<Self> {
        let ideals = (0..items.len())
            .filter(|&k| items[k].is_ideal() && !is_spelt_out(k))
            .count();

        let mut value = Self::list(items)?;
        if let Self::List(list) = &mut value
            && let Some(list) = Arc::get_mut(list)
        {
            list.holds_ideals = ideals >= 2;
        }
        Ok(value)
    }

    pub fn list_of(items: impl IntoIterator<Item: Into<Self>>) -> Result<Self> {
        Self::list(items.into_iter().map(Into::into).collect())
    }

    /// A module whose generators are written as vectors.
    pub fn module(submodule: Submodule) -> Self {
        Self::Module(Module {
            submodule,
            is_ideal: false,
        })
    }

    /// A module of rank 1 whose generators are written as elements.
    pub fn ideal(submodule: Submodule) -> Self {
        Self::Module(Module {
            submodule,
            is_ideal: true,
        })
    }

    pub fn record(fields: Vec<Field>) -> Self {
        Self::Record(Arc::new(fields))
    }
}

/// Reading a value as a number, an element or a vector.
impl Value {
    /// The error for finding this value where something else is `wanted`.
    pub fn mismatch(&self, wanted: &str) -> Error {
        let found = match self {
            Self::Literal(_) | Self::Count(_) => "a number",
            Self::Infinite => "infinity",
            Self::Truth(_) => "a truth value",
            Self::Element(_) => "an element",
            Self::Vector(_) => "a vector",
            Self::Rational(_)
            | Self::Decimal(_)
            | Self::HilbertSeries(_)
            | Self::HilbertPolynomial(_) => "a result outside the algebra",
            Self::List(_) | Self::Module(_) => "a list",
            Self::Record(_) | Self::Betti(_) | Self::Semigroup(_) | Self::Telescoping(_) => {
                "a record"
            }
        };
        error!(Invalid, "expected {wanted}, found {found}")
    }

    /// The algebra that the value is tied to, if any.
    pub fn algebra(&self) -> Option<&Algebra> {
        match self {
            Self::Element(element) => Some(element.algebra()),
            Self::Vector(vector) => Some(vector.algebra()),
            Self::Module(module) => Some(module.submodule.algebra()),
            Self::List(list) => list.items.iter().find_map(Self::algebra),
            _ => None,
        }
    }

    pub fn integer(&self) -> Option<&Integer> {
        match self {
            Self::Literal(n) | Self::Count(n) => Some(n),
            _ => None,
        }
    }

    /// Whether this is the number 0 or the element 0.
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Literal(n) | Self::Count(n) => n.is_zero(),
            Self::Element(element) => element.is_zero(),
            _ => false,
        }
    }

    pub fn is_vector(&self) -> bool {
        matches!(self, Self::Vector(_))
    }

    pub fn into_element(self, algebra: &Algebra) -> Result<Element> {
        match self {
            Self::Literal(n) | Self::Count(n) => {
                let scalar = algebra.coefficients().whole(&n);
                Ok(algebra.class_of(algebra.constant(scalar)))
            }
            Self::Element(element) => {
                algebra.require_same(element.algebra())?;
                Ok(Arc::unwrap_or_clone(element))
            }
            other => Err(other.mismatch("an element")),
        }
    }

    /// An element counts as a vector of length 1.
    pub fn into_vector(self, algebra: &Algebra) -> Result<Vector> {
        match self {
            Self::Vector(vector) => {
                algebra.require_same(vector.algebra())?;
                Ok(Arc::unwrap_or_clone(vector))
            }
            Self::Literal(_) | Self::Count(_) | Self::Element(_) => {
                Ok(self.into_element(algebra)?.into())
            }
            other => Err(other.mismatch("an element or a vector")),
        }
    }
}

/// Reading the items of a list and the fields of a record.
impl Value {
    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_) | Self::Module(_))
    }

    /// Whether this is a list whose items are elements, and not vectors.
    pub fn is_ideal(&self) -> bool {
        match self {
            Self::List(list) => !list
                .items
                .iter()
                .any(|item| item.is_vector() || item.is_list()),
            Self::Module(module) => module.is_ideal,
            _ => false,
        }
    }

    /// The number of items in a list, or of entries in a vector.
    pub fn len(&self) -> Result<usize> {
        match self {
            Self::List(list) => Ok(list.items.len()),
            Self::Module(module) => Ok(module.submodule.terms().len()),
            Self::Vector(vector) => Ok(vector.rank()),
            other => Err(other.mismatch("a list or a vector")),
        }
    }

    /// The item of a list, or the entry of a vector, at an index below [`len`](Self::len).
    pub fn item(&self, index: usize) -> Self {
        match self {
            Self::List(list) => list.items[index].clone(),
            Self::Module(module) => module.generator(index),
            Self::Vector(vector) => {
                let entry = vector.algebra.moved(&vector.terms, index..index + 1, 0);
                vector.algebra.element(entry).into()
            }
            _ => unreachable!("`len` has refused this value"),
        }
    }

    pub fn items(&self) -> Result<Vec<Self>> {
        if !self.is_list() {
            return Err(self.mismatch("a list"));
        }
        Ok((0..self.len()?).map(|index| self.item(index)).collect())
    }

    /// The fields of a record, as they are printed.
    pub fn fields(&self, context: &Context) -> Result<Vec<Field>> {
        match self {
            Self::Record(fields) => Ok(fields.to_vec()),
            Self::Betti(betti) => betti_fields(betti),
            Self::Semigroup(semigroup) => semigroup_fields(semigroup),
            Self::Telescoping(found) => Ok(vec![
                Field::new("telescopers", Self::ideal(found.telescopers().clone())),
                Field::new(
                    "certificates",
                    Self::list_of(found.certificates_in(context)?)?,
                ),
            ]),
            other => Err(other.mismatch("a record")),
        }
    }

    /// The names of those fields. No certificate is computed for them.
    pub fn field_names(&self, context: &Context) -> Result<Vec<&'static str>> {
        if let Self::Telescoping(_) = self {
            return Ok(vec!["telescopers", "certificates"]);
        }
        Ok(self
            .fields(context)?
            .iter()
            .map(|field| field.name)
            .collect())
    }

    pub fn field(&self, name: &str, context: &Context) -> Result<Self> {
        if let Self::Semigroup(semigroup) = self
            && name == "gaps"
        {
            return Self::counts(semigroup.gaps()?);
        }

        if let Self::Telescoping(found) = self
            && name == "telescopers"
        {
            return Ok(Self::ideal(found.telescopers().clone()));
        }

        let fields = self.fields(context)?;
        if let Some(field) = fields.iter().find(|field| field.name == name) {
            return Ok(field.value.clone());
        }

        let names = fields.iter().map(|field| field.name).collect_vec();
        let known = names.join(", ");
        let advice = suggestion(name, &names);
        Err(error!(
            Invalid,
            "no field `{name}`: expected one of {known}{advice}"
        )
        .settled())
    }
}

fn betti_fields(betti: &Betti) -> Result<Vec<Field>> {
    let total = Value::counts(betti.total.iter().copied())?;

    let mut rows = Vec::new();
    for row in &betti.table {
        rows.push(Value::counts(row.iter().copied())?);
    }

    Ok(vec![
        Field::new("total", total),
        Field::new("table", Value::list(rows)?),
    ])
}

fn semigroup_fields(semigroup: &NumericalSemigroup) -> Result<Vec<Field>> {
    let generators = semigroup.minimal_generators().iter().copied();
    let pseudo_frobenius = semigroup.pseudo_frobenius();

    let mut fields = vec![
        Field::new("generators", Value::counts(generators)?),
        Field::new("multiplicity", Value::count(semigroup.multiplicity())),
        Field::new("frobenius", Value::count(semigroup.frobenius())),
        Field::new("conductor", Value::count(semigroup.frobenius() + 1)),
        Field::new("genus", Value::count(semigroup.genus())),
        Field::new("type", Value::count(pseudo_frobenius.len())),
        Field::new("pseudo_frobenius", Value::counts(pseudo_frobenius)?),
    ];
    if semigroup.genus() <= PRINTED_GAPS {
        fields.push(Field::new("gaps", Value::counts(semigroup.gaps()?)?));
    }
    Ok(fields)
}
