//! The arguments of a call, read as what the function needs. Errors point at the argument.

use itertools::Itertools;

use crate::algebra::{Algebra, Element, Side, Vector};
use crate::applications::NumericalSemigroup;
use crate::error::{Result, ensure, error};
use crate::frontend::evaluate::Scope;
use crate::frontend::value::{Module, Value};
use crate::module::{Homomorphism, Submodule};
use crate::number::Integer;
use crate::ring::Ring;
use crate::syntax::Expr;

pub struct Arguments<'a> {
    pub scope: &'a Scope<'a>,
    pub exprs: &'a [Expr],
    pub values: Vec<Value>,
}

impl Arguments<'_> {
    pub fn algebra(&self) -> Algebra {
        self.scope.algebra_of(&self.values)
    }

    fn read<T>(&self, k: usize, reader: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        reader(&self.values[k]).map_err(|e| e.at(&self.exprs[k].span))
    }

    pub fn element(&self, k: usize) -> Result<Element> {
        self.read(k, |value| value.clone().into_element(&self.algebra()))
    }

    pub fn elements(&self, k: usize) -> Result<Vec<Element>> {
        let algebra = self.algebra();
        self.read(k, |value| value.items()?.into_iter().map(|item| item.into_element(&algebra)).collect())
    }

    pub fn vector(&self, k: usize) -> Result<Vector> {
        self.read(k, |value| value.clone().into_vector(&self.algebra()))
    }

    /// The items of a list as vectors; a nested list counts as one.
    pub fn vectors(&self, k: usize) -> Result<Vec<Vector>> {
        let algebra = self.algebra();
        let vector = |item: Value| {
            if item.is_list() { self.scope.vector(item.items()?)? } else { item }.into_vector(&algebra)
        };
        self.read(k, |value| value.items()?.into_iter().map(vector).collect())
    }

    /// A list as the module that it generates. An empty list takes its rank from the other arguments.
    pub fn module(&self, k: usize) -> Result<Module> {
        let list = match &self.values[k] {
            Value::Module(module) => return Ok(module.clone()),
            Value::List(list) => list,
            other => return self.read(k, |_| Err(other.mismatch("a list of generators, such as [f, g]"))),
        };
        let algebra = self.algebra();
        if list.items.is_empty() {
            let first = self.values.iter().find_map(|value| {
                if value.is_list() {
                    (value.len().ok()? > 0).then(|| value.item(0))
                } else {
                    Some(value.clone())
                }
            });
            let rank = first.and_then(|first| first.len().ok());
            return Ok(Module {
                inner: Submodule::new(&algebra, rank.unwrap_or(1), Side::Left, Vec::new()),
                ideal: rank.is_none(),
            });
        }
        if let Some(module) = list.module.get() {
            return Ok(module.clone());
        }
        let vectors = self.vectors(k)?;
        let inner = self.read(k, |_| algebra.submodule(vectors[0].rank(), vectors))?;
        let ideal = list.items.iter().all(|item| item.len().is_err());
        Ok(list.module.get_or_init(|| Module { inner, ideal }).clone())
    }

    pub fn submodule(&self, k: usize) -> Result<Submodule> {
        Ok(self.module(k)?.inner)
    }

    /// A vector that is to meet `module`. Zero fits any rank.
    pub fn member(&self, k: usize, module: &Module) -> Result<Vector> {
        let (rank, vector) = (module.inner.rank(), self.vector(k)?);
        if self.values[k].is_zero() {
            return Ok(vector.algebra.vector_of(rank, Vec::new()));
        }
        self.read(k, |_| {
            ensure!(
                vector.rank() == rank,
                Invalid,
                "expected length {rank}, as the module's generators have, but this has length {}",
                vector.rank()
            );
            Ok(vector)
        })
    }

    pub fn homomorphism(&self) -> Result<Homomorphism> {
        Homomorphism::new(&self.submodule(0)?, &self.submodule(1)?, self.vectors(2)?)
    }

    pub fn integer(&self, k: usize) -> Result<Integer> {
        self.scope.whole_number(&self.exprs[k], &self.values[k])
    }

    pub fn natural(&self, k: usize) -> Result<u64> {
        self.read(k, |_| natural(&self.integer(k)?))
    }

    /// The names of a list of variables.
    pub fn names(&self, k: usize) -> Result<Vec<String>> {
        let (generators, elements) = (self.algebra().generators(), self.elements(k)?);
        let name = |f: &Element| {
            let found = generators.iter().find(|(_, g)| g == f).map(|(name, _)| name.clone());
            found.ok_or_else(|| {
                error!(
                    Invalid,
                    "expected a list of variables, but {} is none",
                    crate::error::abridged(&f.to_string(), 60)
                )
            })
        };
        self.read(k, |_| elements.iter().map(name).collect())
    }

    pub fn semigroup(&self, k: usize) -> Result<std::sync::Arc<NumericalSemigroup>> {
        self.read(k, |value| {
            if let Value::Semigroup(semigroup) = value {
                return Ok(semigroup.clone());
            }
            let generator =
                |item: &Value| natural(item.integer().ok_or_else(|| item.mismatch("whole numbers"))?);
            Ok(NumericalSemigroup::new(&value.items()?.iter().map(generator).try_collect::<_, Vec<_>, _>()?)?
                .into())
        })
    }
}

fn natural(n: &Integer) -> Result<u64> {
    ensure!(!n.is_negative(), Invalid, "expected a number that is not negative");
    n.small().map(|n| n as u64).ok_or_else(|| error!(Limit, "this number passes the limit of 2^63"))
}
