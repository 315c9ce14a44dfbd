//! An algebra, and the operations of the expression language in it.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use spbw::Vector;
use spbw::frontend::{self, Format, Operation, Problem, Session, View};

use crate::call::compute;
use crate::value::Value;

#[pyclass(frozen, module = "spbw._native")]
pub struct Algebra(Session);

impl From<spbw::Algebra> for Algebra {
    fn from(algebra: spbw::Algebra) -> Self {
        Self(Session::new(algebra))
    }
}

impl Algebra {
    pub fn algebra(&self) -> &spbw::Algebra {
        self.0.algebra()
    }
}

#[pymethods]
impl Algebra {
    /// The algebra of a file, or QQ, with some keys set anew. They are written as in a file.
    #[new]
    fn new(py: Python<'_>, file: Option<PathBuf>, keys: &Bound<'_, PyString>) -> PyResult<Self> {
        let keys = keys.to_string_lossy();
        let algebra = compute(py, || {
            let problem = file.map_or_else(|| Ok(Problem::default()), Problem::read)?;
            problem.with_keys(&keys)?.declaration().build()
        })?;
        Ok(algebra.into())
    }

    /// The keys of an `[algebra]` table that gives this algebra, in JSON.
    fn declaration(&self, py: Python<'_>) -> PyResult<String> {
        let declaration = compute(py, || self.algebra().declaration())?;
        serde_json::to_string(&declaration)
            .map_err(|error| PyValueError::new_err(error.to_string()))
    }

    /// The algebra of which this is a proper subalgebra, if any.
    fn whole(&self) -> Option<Self> {
        let whole = self.algebra().whole();
        (whole != self.algebra()).then(|| whole.clone().into())
    }

    fn subalgebra_without(&self, py: Python<'_>, names: Vec<String>) -> PyResult<Self> {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        compute(py, || self.algebra().subalgebra_without(&names)).map(Self::from)
    }

    /// The names that the exponents of a coefficient belong to, from the ground up. An inverse has one too.
    fn coefficient_names(&self) -> Vec<String> {
        self.algebra().coefficients().exponent_names()
    }

    /// The same for the exponents of a monomial.
    fn variable_names(&self) -> Vec<String> {
        self.algebra().variables().to_vec()
    }

    fn evaluate(&self, py: Python<'_>, text: &Bound<'_, PyString>) -> PyResult<Value> {
        let text = text.to_string_lossy();
        compute(py, || self.0.evaluate(&text)).map(Value)
    }

    fn annihilator_of(&self, py: Python<'_>, text: &Bound<'_, PyString>) -> PyResult<Value> {
        let text = text.to_string_lossy();
        compute(py, || {
            frontend::Value::ideal(self.algebra().annihilator_of(&text)?)
        })
        .map(Value)
    }

    fn call(&self, py: Python<'_>, name: &str, arguments: Vec<Py<Value>>) -> PyResult<Value> {
        compute(py, || self.0.call(name, &values(&arguments))).map(Value)
    }

    fn operate(&self, py: Python<'_>, sign: char, a: &Value, b: &Value) -> PyResult<Value> {
        let operation = match sign {
            '+' => Operation::Add,
            '-' => Operation::Subtract,
            '*' => Operation::Multiply,
            '/' => Operation::Divide,
            '^' => Operation::Power,
            '=' => Operation::Equal,
            _ => return Err(PyValueError::new_err("there is no such operator")),
        };
        compute(py, || self.0.operate(operation, &a.0, &b.0)).map(Value)
    }

    fn list(&self, py: Python<'_>, items: Vec<Py<Value>>) -> PyResult<Value> {
        compute(py, || self.0.list(&values(&items))).map(Value)
    }

    fn vector(&self, py: Python<'_>, entries: Vec<Py<Value>>) -> PyResult<Value> {
        compute(py, || self.0.vector(&values(&entries))).map(Value)
    }

    /// The left module that the items of a list generate.
    fn span(&self, py: Python<'_>, list: &Value) -> PyResult<Value> {
        compute(py, || self.0.span(&list.0)).map(Value)
    }

    /// The submodule of A^rank that has no generators.
    fn zero_module(&self, py: Python<'_>, rank: usize) -> PyResult<Value> {
        let module = compute(py, || self.algebra().submodule(rank, Vec::<Vector>::new()))?;
        Ok(Value(frontend::Value::module(module)))
    }

    fn show(&self, py: Python<'_>, value: &Value) -> PyResult<String> {
        compute(py, || match value.0.view() {
            View::Betti(betti) => Ok(betti.to_string()),
            _ => self.0.show(&value.0),
        })
    }

    fn preview(&self, py: Python<'_>, value: &Value, latex: bool, room: usize) -> PyResult<String> {
        let format = if latex { Format::Latex } else { Format::Text };
        compute(py, || self.0.preview(&value.0, format, room))
    }
}

fn values(objects: &[Py<Value>]) -> Vec<frontend::Value> {
    objects.iter().map(|value| value.get().0.clone()).collect()
}
