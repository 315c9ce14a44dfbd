//! Vectors of fractions, held as one fraction times a vector of polynomials.
//!
//! Sums and products of polynomials need no gcds, which are what makes fractions slow.

use crate::algebra::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::ring::evaluate::invert;
use crate::ring::linear::{Entries, add_multiple};
use crate::ring::{Coefficients, Ring, Scalar};

pub type Row = Entries<usize, Scalar>;

/// scale·entries. The scale is not zero, and over a field of fractions the entries are polynomials.
#[derive(Clone)]
pub struct ScaledRow {
    pub scale: Scalar,
    pub entries: Row,
}

impl ScaledRow {
    /// Takes the denominators and the common factor out of a vector.
    pub fn new(field: &Coefficients, row: Row, context: &Context) -> Result<Self> {
        let Some(first) = row.values().next().cloned() else {
            return Ok(Self {
                scale: field.one(),
                entries: row,
            });
        };

        let (places, mut values): (Vec<_>, Vec<_>) = row.into_iter().unzip();
        field.normalize_in(&mut values, context)?;
        Ok(Self {
            scale: quotient(field, &first, &values[0], context)?,
            entries: places.into_iter().zip(values).collect(),
        })
    }

    /// The basis vector with this number.
    pub fn unit(field: &Coefficients, place: usize) -> Self {
        Self {
            scale: field.one(),
            entries: Row::from([(place, field.one())]),
        }
    }

    /// The vector multiplied by a factor that is not zero.
    pub fn times(
        mut self,
        field: &Coefficients,
        factor: &Scalar,
        context: &Context,
    ) -> Result<Self> {
        self.scale = field.mul_in(&self.scale, factor, context)?;
        Ok(self)
    }

    pub fn multiplied_out(&self, field: &Coefficients, context: &Context) -> Result<Row> {
        let mut row = Row::new();
        add_multiple(field, &mut row, &self.scale, &self.entries, context)?;
        Ok(row)
    }
}

pub fn quotient(field: &Coefficients, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
    field.mul_in(a, &invert(field, b, context)?, context)
}
