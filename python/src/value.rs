//! A value of the expression language.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use spbw::frontend::{self, View};
use spbw::{BigInt, Element, Side};

use crate::algebra::Algebra;
use crate::call::{compute, exception};
use crate::numbers;

#[pyclass(frozen, module = "spbw._native")]
pub struct Value(pub frontend::Value);

#[pymethods]
impl Value {
    /// A whole number.
    #[new]
    fn new(n: BigInt) -> Self {
        Self(n.into())
    }

    #[getter]
    fn kind<'py>(&self, py: Python<'py>) -> &Bound<'py, PyString> {
        use pyo3::intern;

        match self.0.view() {
            View::Element(_) => intern!(py, "element"),
            View::Vector(_) => intern!(py, "vector"),
            View::Ideal(_) => intern!(py, "ideal"),
            View::Module(_) => intern!(py, "module"),
            View::List => intern!(py, "list"),
            View::Record => intern!(py, "record"),
            View::Betti(_) => intern!(py, "betti"),
            View::HilbertSeries(_) => intern!(py, "series"),
            View::HilbertPolynomial(_) => intern!(py, "polynomial"),
            _ => intern!(py, "plain"),
        }
    }

    /// The data of a value that belongs to no algebra.
    fn data<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.0.view() {
            View::Count(n) => n.into_bound_py_any(py),
            View::Infinite => f64::INFINITY.into_bound_py_any(py),
            View::Truth(truth) => truth.into_bound_py_any(py),
            View::Rational(number) => numbers::fraction(py, number),
            View::Decimal(digits) => py.import("decimal")?.call_method1("Decimal", (digits,)),
            View::Betti(betti) => {
                (&betti.total, &betti.table, betti.first_row).into_bound_py_any(py)
            }
            View::HilbertSeries(series) => {
                (&series.numerator, series.dimension).into_bound_py_any(py)
            }
            View::HilbertPolynomial(polynomial) => {
                let coefficients = polynomial.coefficients();
                let fractions = coefficients.iter().map(|c| numbers::fraction(py, c));
                fractions
                    .collect::<PyResult<Vec<_>>>()?
                    .into_bound_py_any(py)
            }
            _ => Err(PyTypeError::new_err("this value is no plain data")),
        }
    }

    #[getter]
    fn probabilistic(&self) -> bool {
        self.0.is_probabilistic()
    }

    fn marked(&self) -> Self {
        Self(self.0.clone().marked())
    }

    /// The value's algebra, unless it is `usual` or there is none.
    fn other_algebra(&self, usual: &Algebra) -> Option<Algebra> {
        let own = self.0.algebra().filter(|&own| own != usual.algebra());
        own.cloned().map(Algebra::from)
    }

    fn in_algebra(&self, py: Python<'_>, algebra: &Algebra) -> PyResult<Self> {
        compute(py, || self.0.in_algebra(algebra.algebra())).map(Self)
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.item_count().map_err(|error| exception(py, &error))
    }

    fn item(&self, py: Python<'_>, index: usize) -> PyResult<Self> {
        let item = self.0.item(index);
        item.map(Self).map_err(|error| exception(py, &error))
    }

    fn field_names(&self, py: Python<'_>) -> PyResult<Vec<&'static str>> {
        compute(py, || self.0.field_names())
    }

    fn field(&self, py: Python<'_>, name: &str) -> PyResult<Self> {
        compute(py, || self.0.field(name)).map(Self)
    }

    /// The rank of the free module that holds a module, and its side.
    fn rank_and_side(&self) -> PyResult<(usize, &'static str)> {
        let (View::Ideal(module) | View::Module(module)) = self.0.view() else {
            return Err(PyTypeError::new_err("this value is no module"));
        };
        let side = match module.side() {
            Side::Left => "left",
            Side::Right => "right",
            Side::TwoSided => "two-sided",
        };
        Ok((module.rank(), side))
    }

    /// A left module that is known to be two-sided, with the same generators.
    fn as_two_sided(&self, py: Python<'_>) -> PyResult<Self> {
        let value = match self.0.view() {
            View::Ideal(ideal) => compute(py, || frontend::Value::ideal(ideal.as_two_sided()?))?,
            View::Module(module) => frontend::Value::module(compute(py, || module.as_two_sided())?),
            _ => return Err(PyTypeError::new_err("this value is no module")),
        };
        Ok(Self(value))
    }

    fn is_zero(&self) -> bool {
        match self.0.view() {
            View::Element(f) => f.is_zero(),
            View::Vector(v) => v.is_zero(),
            _ => false,
        }
    }

    /// An element as a `Fraction`, if it is a number.
    fn number<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let f = self.element()?;
        let scalar = f.as_scalar().map(|c| f.algebra().coefficients().value(&c));
        let number = scalar.and_then(|c| numbers::rational(&c));
        number.map(|n| numbers::fraction(py, &n)).transpose()
    }

    fn digest(&self) -> PyResult<u64> {
        Ok(BuildHasherDefault::<DefaultHasher>::new().hash_one(self.element()?))
    }

    /// The exponents of an element's monomials, with their coefficients as elements.
    fn terms(&self) -> PyResult<Vec<(Vec<u32>, Self)>> {
        let f = self.element()?;
        let terms = f.terms().map(|(c, exponents)| {
            let c = frontend::Value::from(f.algebra().scalar(c.clone()));
            let c = if self.probabilistic() { c.marked() } else { c };
            (exponents.to_vec(), Self(c))
        });
        Ok(terms.collect())
    }

    /// The same, with the coefficients as numbers.
    fn plain_terms<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Bound<'py, PyAny>, Vec<u32>)>> {
        let f = self.element()?;
        let ring = f.algebra().coefficients();
        f.terms()
            .map(|(c, exponents)| {
                Ok((
                    numbers::coefficient(py, &ring.value(c))?,
                    exponents.to_vec(),
                ))
            })
            .collect()
    }
}

impl Value {
    fn element(&self) -> PyResult<&Element> {
        match self.0.view() {
            View::Element(f) => Ok(f),
            _ => Err(PyTypeError::new_err("this value is no element")),
        }
    }
}
