//! Computing over QQ and QQ(q…) by way of images modulo primes.
//!
//! Numbers swell in the middle of an exact computation even when its answer is small. Modulo a prime
//! they cannot. So the work is done in prime fields, and only the answer is brought back.
//!
//! | File | Job |
//! |---|---|
//! | `driver` | Draws primes and points, tries again when they are unlucky, and confirms the answer |
//! | `rationals` | Fractions from their residues |
//! | `interpolation`, `kronecker` | Rational functions of one parameter from their values; of several |
//! | `field`, `lanes` | The fields that the work is done in |
//! | `number_field`, `roots` | Algebraic numbers from their values at roots modulo primes; those roots |
//! | `extension` | GF(p^k), and a number field modulo a prime that does not split |
//! | `simd` | Their arithmetic, on eight residues at a time |

mod driver;
mod extension;
mod field;
mod interpolation;
mod kronecker;
mod lanes;
mod number_field;
mod rationals;
mod roots;
pub mod simd;

pub use driver::{Job, Source, UNTIL_LUCKY, Witness};
pub use extension::{Extension, Packed};
pub use field::{AnyPrime, Export, Field};
pub use lanes::{EightPrimes, OnePrime};

use crate::context::Context;
use crate::error::{Error, Result};
use simd::Lanes;

/// Why work in an image gave no result.
#[derive(Debug)]
pub enum Failure {
    /// The image is not like the problem that it came from: a denominator or a pivot vanished, or a
    /// result has another shape than in other images. Another prime or point will do better.
    Unlucky,
    /// The whole computation has to stop.
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// The result of work in an image.
pub type Attempt<T> = Result<T, Failure>;

/// The value of an attempt, or `None` if it was unlucky.
pub fn if_lucky<T>(attempt: Attempt<T>) -> Result<Option<T>> {
    match attempt {
        Ok(value) => Ok(Some(value)),
        Err(Failure::Unlucky) => Ok(None),
        Err(Failure::Error(error)) => Err(error),
    }
}

/// Fails as unlucky unless something holds that would hold in every lucky image.
pub fn unlucky_unless(condition: bool) -> Attempt<()> {
    if condition {
        Ok(())
    } else {
        Err(Failure::Unlucky)
    }
}

/// Some vectors of coefficients, as values of an [`EightPrimes`] field.
pub type Image = Vec<Vec<Lanes>>;

/// A way to compute the image of an unknown answer in any such field.
type ImageIn<'a> = &'a (dyn Fn(&EightPrimes, &Context) -> Attempt<Image> + Sync);
