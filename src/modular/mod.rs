//! Computing over QQ and QQ(q…) by way of images modulo primes.
//!
//! Numbers swell in the middle of an exact computation even when its answer is small. Modulo a prime
//! they cannot. So the work is done in prime fields, and only the answer is brought back.
//!
//! | File | Job |
//! |---|---|
//! | `driver` | Draws primes and points, tries again when they are unlucky, and confirms the answer |
//! | `rationals`, `cofactor_sum` | Fractions from their residues; the long sum in that |
//! | `functions` | Rational functions over QQ from their values, by way of the next four |
//! | `zippel`, `axes` | Sparse interpolation in several parameters; its degrees and denominators |
//! | `line`, `vandermonde` | Interpolation in one parameter; on known monomials |
//! | `evaluation` | The values of many functions at many points |
//! | `field`, `lanes` | The fields that the work is done in |
//! | `number_field`, `roots` | Algebraic numbers from their values at roots modulo primes; those roots |
//! | `extension` | GF(p^k), and a number field modulo a prime that does not split |
//! | `simd` | Their arithmetic, on eight residues at a time |
//! | `remote`, `parcel` | Images that a cluster computes; the bytes that go there and back |

mod axes;
mod cofactor_sum;
mod driver;
mod evaluation;
mod extension;
mod field;
mod functions;
mod lanes;
mod line;
mod number_field;
#[cfg(feature = "cluster")]
pub mod parcel;
mod rationals;
#[cfg(feature = "cluster")]
pub mod remote;
mod roots;
pub mod simd;
mod vandermonde;
mod zippel;

pub use driver::{Job, Source, UNTIL_LUCKY, Witness};
pub use evaluation::Evaluation;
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

/// A value of an [`EightPrimes`] field for each parameter.
pub type Point = Vec<Lanes>;

/// Points are evaluated this many at a time, which is enough to share the cost of an inversion.
const POINTS_IN_BATCH: usize = 16;

/// A way to compute, for each of some points, the values there of some unknown functions.
type ValuesAt<'a> = &'a (dyn Fn(&[Point], &Context) -> Attempt<Vec<Vec<Lanes>>> + Sync);
