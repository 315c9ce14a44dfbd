//! Reading the description of a built-in ring.
//!
//! The ring layer does the reading, but a quotient K\[t…\]/(f…) needs the ideals of K\[t…\]. Those
//! are first known here, through [`Gsi`].

use std::str::FromStr;

use super::Gsi;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ring::quotient::Ideals;
use crate::ring::{Coefficients, Scalar};

struct ThroughGsi;

impl Ideals for ThroughGsi {
    fn basis(
        &self,
        ring: &Coefficients,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Vec<Scalar>> {
        ring.ideal_basis_in(generators, context)
    }

    fn remainder(
        &self,
        ring: &Coefficients,
        a: &Scalar,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Scalar> {
        ring.remainder_in(a, generators, context)
    }

    fn cofactors(
        &self,
        ring: &Coefficients,
        a: &Scalar,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Option<Vec<Scalar>>> {
        ring.cofactors_in(a, generators, context)
    }
}

/// The ring that a text describes. An error keeps its span in `text`.
pub fn read_ring(text: &str, context: &Context) -> Result<Coefficients> {
    Coefficients::read(text, &ThroughGsi, context)
}

impl FromStr for Coefficients {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Context::enter(|context| read_ring(text, context)).map_err(|error| error.within(text, None))
    }
}
