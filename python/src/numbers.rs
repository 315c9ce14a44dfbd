//! Coefficients and other plain data as Python objects.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyType};
use spbw::{BigInt, BigRational, ScalarTerm, ScalarValue};

type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub fn fraction<'py>(py: Python<'py>, number: &BigRational) -> Object<'py> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let class = FRACTION.import(py, "fractions", "Fraction")?;
    class.call1((number.numer(), number.denom()))
}

/// A coefficient as a `Fraction`, or as the terms of its numerator and of its denominator. A term is a coefficient
/// from the next ring down, with the exponents of this ring's own generators.
pub fn coefficient<'py>(py: Python<'py>, value: &ScalarValue) -> Object<'py> {
    let polynomial = |terms: &[ScalarTerm]| {
        let list = PyList::empty(py);
        for term in terms {
            list.append((coefficient(py, &term.coefficient)?, &term.exponents))?;
        }
        PyResult::Ok(list)
    };

    match value {
        ScalarValue::Polynomial(terms) => (polynomial(terms)?, py.None()).into_bound_py_any(py),
        ScalarValue::Fraction {
            numerator,
            denominator,
        } => (polynomial(numerator)?, polynomial(denominator)?).into_bound_py_any(py),
        ScalarValue::Algebraic(coordinates) => {
            let list = PyList::empty(py);
            for (degree, c) in coordinates.iter().enumerate() {
                list.append((coefficient(py, c)?, [degree]))?;
            }
            (list, py.None()).into_bound_py_any(py)
        }
        number => fraction(py, &rational(number).expect("the other values are numbers")),
    }
}

/// The coefficient as a number, if no generator occurs in it. A residue is the least that is not negative.
pub fn rational(value: &ScalarValue) -> Option<BigRational> {
    let zero = BigRational::from(BigInt::ZERO);
    let constant = |terms: &[ScalarTerm]| match terms {
        [] => Some(zero.clone()),
        [term] if term.exponents.iter().all(|&e| e == 0) => rational(&term.coefficient),
        _ => None,
    };

    match value {
        ScalarValue::Integer(n) | ScalarValue::Residue { value: n, .. } => Some(n.clone().into()),
        ScalarValue::Rational {
            numerator,
            denominator,
        } => Some(BigRational::new_raw(numerator.clone(), denominator.clone())),
        ScalarValue::Polynomial(terms) => constant(terms),
        ScalarValue::Fraction {
            numerator,
            denominator,
        } => Some(constant(numerator)? / constant(denominator)?),
        ScalarValue::Algebraic(coordinates) => {
            let (first, rest) = coordinates.split_first()?;
            let is_constant = rest.iter().all(|c| rational(c).is_some_and(|c| c == zero));
            rational(first).filter(|_| is_constant)
        }
        _ => None,
    }
}
