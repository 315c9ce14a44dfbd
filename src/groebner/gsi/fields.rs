//! Ideals and syzygies where division is possible.
//!
//! An ideal with a unit among its generators is the whole ring, and a = (a·u⁻¹)·u gives cofactors.
//! That holds in every ring. In a field it is the only case, apart from the zero ideal.

use crate::context::Context;
use crate::error::Result;
use crate::ring::{Coefficients, Ring, Scalar};

/// A generator that is a unit.
pub struct Unit {
    pub place: usize,
    pub inverse: Scalar,
}

/// The first of the generators that is a unit.
pub fn first_unit(
    ring: &Coefficients,
    generators: &[Scalar],
    context: &Context,
) -> Result<Option<Unit>> {
    for (place, generator) in generators.iter().enumerate() {
        if let Some(inverse) = ring.inverse_in(generator, context)? {
            return Ok(Some(Unit { place, inverse }));
        }
    }
    Ok(None)
}

/// Generators of the syzygies over a field.
///
/// A generator g_j that is zero gives e_j. Any other gives g_i⁻¹·e_i − g_j⁻¹·e_j, where g_i is the
/// first that is not zero.
pub fn syzygies(
    field: &Coefficients,
    generators: &[Scalar],
    context: &Context,
) -> Result<Vec<Vec<Scalar>>> {
    let first = first_unit(field, generators, context)?;

    let mut syzygies = Vec::new();
    for (place, generator) in generators.iter().enumerate() {
        let mut syzygy = vec![field.zero(); generators.len()];
        match (&first, field.inverse_in(generator, context)?) {
            (Some(first), _) if first.place == place => continue,
            (Some(first), Some(inverse)) => {
                syzygy[first.place] = first.inverse.clone();
                syzygy[place] = field.neg(&inverse);
            }
            (None, _) | (_, None) => syzygy[place] = field.one(),
        }
        syzygies.push(syzygy);
    }
    Ok(syzygies)
}
