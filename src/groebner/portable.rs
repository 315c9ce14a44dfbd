//! The replays that can run in another process, with all that each needs.
//!
//! [`Outgoing`] is written and [`Incoming`] is read, so the two list the same things in the same order.

use serde::{Deserialize, Serialize};

use super::f4::Trace;
use super::linear::points::{AtPoints, Unknowns};
use super::operators::program::Program;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Attempt, EightPrimes, Image, Point, parcel};
use crate::ring::Polynomial;
use crate::ring::portable::PortablePolynomial;

#[derive(Serialize)]
pub enum Outgoing<'a> {
    Basis(&'a Trace, Vec<PortablePolynomial>),
    Operators(&'a Program),
    Relations(&'a AtPoints, &'a Unknowns),
}

impl<'a> Outgoing<'a> {
    pub fn basis(trace: &'a Trace, generators: &[Polynomial]) -> Self {
        Self::Basis(trace, generators.iter().map(Into::into).collect())
    }

    pub fn packed(&self) -> Vec<u8> {
        parcel::pack(self)
    }
}

#[derive(Deserialize)]
pub enum Incoming {
    Basis(
        Box<Trace>,
        #[serde(deserialize_with = "polynomials")] Vec<Polynomial>,
    ),
    Operators(Program),
    Relations(AtPoints, Unknowns),
}

fn polynomials<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Polynomial>, D::Error> {
    let list = Vec::<PortablePolynomial>::deserialize(deserializer)?;
    Ok(list.into_iter().map(PortablePolynomial::restored).collect())
}

impl Incoming {
    pub fn images_at(
        &self,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Image>> {
        match self {
            Self::Basis(trace, generators) => {
                let image = |point: &Point| {
                    trace.coefficients_in(&field.at(point.clone()), generators, context)
                };
                points.iter().map(image).collect()
            }
            Self::Operators(program) => program.run(field, points, context),
            Self::Relations(vectors, unknowns) => unknowns.at(vectors, field, points, context),
        }
    }
}
