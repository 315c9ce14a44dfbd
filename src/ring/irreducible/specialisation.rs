//! Irreducibility over a field of rational functions K(t…), by giving the parameters values.
//!
//! A factorisation of a monic polynomial survives every substitution for t at which its
//! coefficients have no pole. So one irreducible image proves the polynomial irreducible. Over a
//! number field most values give one, by Hilbert's irreducibility theorem. K is infinite here, since
//! `factor` decides over a finite one.
//!
//! Reducible images prove nothing, so this test never answers no.

use super::{ATTEMPTS, undecided};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::number::random::{Random, Seed};
use crate::ring::univariate::Dense;
use crate::ring::{Coefficients, Ring, Scalar};

/// Tries to prove a monic `f` irreducible over `field`, which is `base`(t…).
pub fn is_irreducible(
    field: &Coefficients,
    base: &Coefficients,
    f: &[Scalar],
    context: &Context,
) -> Result<bool> {
    let constants: Vec<Scalar> = base.generators().into_iter().map(|(_, g)| g).collect();
    let mut random = Seed::of(&(field, f)).random();

    for attempt in 1..=ATTEMPTS {
        let mut images = constants.clone();
        for _ in field.own_names() {
            images.push(random_value(
                base,
                &constants,
                attempt,
                &mut random,
                context,
            )?);
        }
        let Some(image) = specialised(field, f, base, &images, context)? else {
            continue;
        };

        match super::is_irreducible(base, &image, context) {
            Ok(true) => return Ok(true),
            Ok(false) => {}
            // The test of this image was undecided, and another image may do better.
            Err(error) if error.kind() == ErrorKind::Undefined => {}
            Err(error) => return Err(error),
        }
    }
    Err(undecided())
}

/// A value for one parameter. It is a combination of 1 and the generators,
/// with whole coefficients that grow with the attempt.
fn random_value(
    field: &Coefficients,
    generators: &[Scalar],
    attempt: i64,
    random: &mut Random,
    context: &Context,
) -> Result<Scalar> {
    let bound = 4 * attempt;
    let mut small_number = || field.whole(&random.between(-bound, bound).into());

    let mut value = small_number();
    for generator in generators {
        let summand = field.mul_in(&small_number(), generator, context)?;
        value = field.add_in(&value, &summand, context)?;
    }
    Ok(value)
}

/// The image of `f` when the generators of `field` go to `images`, unless a coefficient has a pole.
fn specialised(
    field: &Coefficients,
    f: &[Scalar],
    target: &Coefficients,
    images: &[Scalar],
    context: &Context,
) -> Result<Option<Dense>> {
    let mut image = Vec::with_capacity(f.len());
    for c in f {
        let Some(value) = field.substitute(c, target, images, context)? else {
            return Ok(None);
        };
        image.push(value);
    }
    Ok(Some(image))
}
