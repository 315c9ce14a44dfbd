//! The form in which serde writes results.
//!
//! Numbers that may be large are written as text, such as `"-7/2"`, so that no format rounds them.

use itertools::Itertools;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Betti, Division, HilbertPolynomial, HilbertSeries, Matrix, Submodule};
use crate::algebra::Gsi;

fn as_text(numbers: &[impl ToString]) -> Vec<String> {
    numbers.iter().map(ToString::to_string).collect_vec()
}

/// Has the fields `rank`, `side`, `generators` and `probabilistic`.
impl<R: Gsi> Serialize for Submodule<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Submodule", 4)?;
        record.serialize_field("rank", &self.rank)?;
        record.serialize_field("side", &self.side)?;
        record.serialize_field("generators", &self.generators())?;
        record.serialize_field("probabilistic", &self.probabilistic)?;
        record.end()
    }
}

/// Has the fields `columns`, `rows` and `probabilistic`.
impl<R: Gsi> Serialize for Matrix<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Matrix", 3)?;
        record.serialize_field("columns", &self.column_count())?;
        record.serialize_field("rows", &self.rows())?;
        record.serialize_field("probabilistic", &self.is_probabilistic())?;
        record.end()
    }
}

/// Has the fields `quotients` and `remainder`.
impl<R: Gsi> Serialize for Division<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Division", 2)?;
        record.serialize_field("quotients", &self.quotients)?;
        record.serialize_field("remainder", &self.remainder)?;
        record.end()
    }
}

/// Has the fields `total`, `table` and `first_row`.
impl Serialize for Betti {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Betti", 3)?;
        record.serialize_field("total", &self.total)?;
        record.serialize_field("table", &self.table)?;
        record.serialize_field("first_row", &self.first_row)?;
        record.end()
    }
}

/// Has the fields `numerator`, whose coefficients are text, and `dimension`.
impl Serialize for HilbertSeries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("HilbertSeries", 2)?;
        record.serialize_field("numerator", &as_text(&self.numerator))?;
        record.serialize_field("dimension", &self.dimension)?;
        record.end()
    }
}

/// Has the field `coefficients`, which are text, from the constant term up.
impl Serialize for HilbertPolynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("HilbertPolynomial", 1)?;
        record.serialize_field("coefficients", &as_text(&self.coefficients()))?;
        record.end()
    }
}
