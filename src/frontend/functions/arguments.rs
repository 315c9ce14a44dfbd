//! The arguments of a call, read as what the function needs.
//!
//! Arguments are numbered from 0. An error in reading one points at its place in the text.

use std::sync::Arc;

use crate::algebra::{Algebra, Element, Vector};
use crate::context::Context;
use crate::error::{Error, Result, abridged, ensure, error};
use crate::frontend::arithmetic;
use crate::frontend::value::{Module, Value, algebra_of};
use crate::holonomic::Lookup;
use crate::module::{Matrix, Submodule};
use crate::number::Integer;
use crate::ring::{Polynomial, Ring};
use crate::semigroup::NumericalSemigroup;
use crate::syntax::{Expr, Node};

pub struct Arguments<'a> {
    values: Vec<Value>,
    /// The arguments as they were written, with their places in the text.
    exprs: &'a [Expr],
    /// The algebra of values that are tied to none.
    default_algebra: &'a Algebra,
    /// The bound names, for a function that reads its argument as an expression.
    pub lookup: Lookup<'a>,
}

impl<'a> Arguments<'a> {
    pub fn new(
        values: Vec<Value>,
        exprs: &'a [Expr],
        default_algebra: &'a Algebra,
        lookup: Lookup<'a>,
    ) -> Self {
        Self {
            values,
            exprs,
            default_algebra,
            lookup,
        }
    }

    pub fn count(&self) -> usize {
        self.exprs.len()
    }

    pub fn expression(&self, k: usize) -> &Expr {
        &self.exprs[k]
    }

    /// Whether the optional argument `k` was given.
    pub fn has(&self, k: usize) -> bool {
        k < self.count()
    }

    pub fn value(&self, k: usize) -> &Value {
        &self.values[k]
    }

    /// The algebra in which the call computes.
    pub fn algebra(&self) -> Algebra {
        algebra_of(&self.values, self.default_algebra)
    }

    pub fn blame(&self, k: usize, error: Error) -> Error {
        error.at(&self.exprs[k].span)
    }

    fn read<T>(&self, k: usize, reader: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        reader(self.value(k)).map_err(|error| self.blame(k, error))
    }

    /// Reads each item of the list that is argument `k`.
    fn read_items<T>(&self, k: usize, reader: impl Fn(Value) -> Result<T>) -> Result<Vec<T>> {
        self.read(k, |list| list.items()?.into_iter().map(reader).collect())
    }

    pub fn element(&self, k: usize) -> Result<Element> {
        self.read(k, |value| value.clone().into_element(&self.algebra()))
    }

    pub fn elements(&self, k: usize) -> Result<Vec<Element>> {
        let algebra = self.algebra();
        self.read_items(k, |item| item.into_element(&algebra))
    }

    /// The items of a list, or the entries of a vector.
    pub fn entries(&self, k: usize) -> Result<Vec<Element>> {
        if self.value(k).is_vector() {
            Ok(self.vector(k)?.entries())
        } else {
            self.elements(k)
        }
    }

    pub fn vector(&self, k: usize) -> Result<Vector> {
        self.read(k, |value| value.clone().into_vector(&self.algebra()))
    }

    /// The items of a list as vectors. An item that is itself a list gives the entries of one.
    pub fn vectors(&self, k: usize) -> Result<Vec<Vector>> {
        self.read(k, |list| list.vectors(&self.algebra()))
    }

    pub fn matrix(&self, k: usize, context: &Context) -> Result<Matrix> {
        self.read(k, |list| list.to_matrix(&self.algebra(), context))
    }

    /// A vector of the free module that holds `module`. Zero fits any rank.
    pub fn vector_for(&self, k: usize, module: &Module) -> Result<Vector> {
        let rank = module.submodule.rank();
        let vector = self.vector(k)?;
        if self.value(k).is_zero() {
            return Ok(vector.algebra.vector_of(rank, Polynomial::zero()));
        }

        let length = vector.rank();
        if length != rank {
            let error = error!(
                Invalid,
                "expected length {rank}, as the module's generators have, \
                 but this has length {length}"
            );
            return Err(self.blame(k, error));
        }
        Ok(vector)
    }

    /// A module, or a list as the left module that it generates.
    pub fn module(&self, k: usize, context: &Context) -> Result<Module> {
        self.read(k, |list| {
            list.to_module(&self.values, &self.algebra(), context)
        })
    }

    /// A module whose rank has nothing to do with the other arguments.
    pub fn unrelated_submodule(&self, k: usize, context: &Context) -> Result<Submodule> {
        self.read(k, |list| {
            Ok(list.to_module([], &self.algebra(), context)?.submodule)
        })
    }

    pub fn submodule(&self, k: usize, context: &Context) -> Result<Submodule> {
        Ok(self.module(k, context)?.submodule)
    }

    pub fn integer(&self, k: usize, context: &Context) -> Result<Integer> {
        arithmetic::whole_number(&self.exprs[k], self.value(k), context)
    }

    pub fn natural(&self, k: usize, context: &Context) -> Result<u64> {
        self.read(k, |_| natural(&self.integer(k, context)?))
    }

    /// The entries of a list or a vector as whole numbers.
    pub fn integers(&self, k: usize) -> Result<Vec<i64>> {
        self.read(k, integers)
    }

    /// The rows of a matrix of whole numbers.
    pub fn integer_rows(&self, k: usize) -> Result<Vec<Vec<i64>>> {
        self.read_items(k, |row| integers(&row))
    }

    /// The name of one variable.
    pub fn name(&self, k: usize, context: &Context) -> Result<String> {
        self.name_of(&self.element(k)?, Some(&self.exprs[k]), context)
            .map_err(|error| self.blame(k, error))
    }

    /// A count of maps or of modules. One that does not fit the machine is as good as endless.
    pub fn index(&self, k: usize, context: &Context) -> Result<usize> {
        Ok(usize::try_from(self.natural(k, context)?).unwrap_or(usize::MAX))
    }

    /// The names of a list of variables.
    pub fn names(&self, k: usize, context: &Context) -> Result<Vec<String>> {
        let written = |place: usize| match &self.exprs[k].node {
            Node::List(items) => items.get(place),
            _ => None,
        };

        let elements = self.elements(k)?.into_iter().enumerate();
        let names =
            elements.map(|(place, element)| self.name_of(&element, written(place), context));
        names
            .collect::<Result<_>>()
            .map_err(|error| self.blame(k, error))
    }

    /// In a quotient two variables can be equal, and then only their spelling tells them apart.
    fn name_of(
        &self,
        element: &Element,
        written: Option<&Expr>,
        context: &Context,
    ) -> Result<String> {
        let algebra = self.algebra();
        let generators = algebra.generators();

        let is_spelt = |known: &String| matches!(written, Some(Expr { node: Node::Name(name), .. }) if **name == **known);
        let by_spelling = generators.iter().find(|(known, _)| is_spelt(known));
        let mut equal = generators.iter().filter(|(_, g)| g == element);
        match by_spelling.or_else(|| equal.next()) {
            Some((name, _)) if by_spelling.is_none() && equal.next().is_some() => Err(error!(
                Invalid,
                "{name} equals another variable in this quotient; spell out the one that is meant in the call"
            )),
            Some((name, _)) => Ok(name.clone()),
            None => {
                let shown = abridged(&algebra.show_in(&element.terms, context)?, 60);
                Err(error!(Invalid, "expected a variable, but {shown} is none"))
            }
        }
    }

    /// A semigroup, or a list of numbers as the semigroup that it generates.
    pub fn semigroup(&self, k: usize, context: &Context) -> Result<Arc<NumericalSemigroup>> {
        if let Value::Semigroup(semigroup) = self.value(k) {
            return Ok(semigroup.clone());
        }

        let generators = self.read_items(k, |item| match item.integer() {
            Some(n) => natural(n),
            None => Err(item.mismatch("whole numbers")),
        })?;
        let semigroup = self.read(k, |_| NumericalSemigroup::new_in(&generators, context))?;
        Ok(Arc::new(semigroup))
    }
}

fn natural(n: &Integer) -> Result<u64> {
    ensure!(
        !n.is_negative(),
        Invalid,
        "expected a number that is not negative"
    );
    match n.small() {
        Some(n) => Ok(n as u64),
        None => Err(error!(Limit, "this number passes the limit of 2^63")),
    }
}

fn integers(list: &Value) -> Result<Vec<i64>> {
    let entry = |k: usize| {
        let item = list.item(k);
        let whole = match &item {
            Value::Element(f) => f
                .as_scalar()
                .and_then(|c| f.algebra().coefficients().as_integer(&c)),
            other => other.integer().cloned(),
        };
        let whole = whole.ok_or_else(|| item.mismatch("whole numbers"))?;
        whole
            .small()
            .ok_or_else(|| error!(Limit, "this number passes the limit of 2^63"))
    };
    (0..list.len()?).map(entry).collect()
}
