//! The jobs that people bring to a Gröbner engine.

mod bernstein_sato;
mod real_roots;
mod semigroup;
mod solve;
mod systems;

pub use real_roots::RealNumber;
pub use semigroup::{Factorization, NumericalSemigroup};
