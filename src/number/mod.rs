//! Integers, fractions and residues that stay in a machine word while they fit.
//!
//! - [`integer`] and [`rational`] hold the two number types.
//! - [`long`] takes gcds of long numbers and reads and writes their digits.
//! - [`running_sum`] adds up products without allocating.
//! - [`euclid`] recovers a fraction from its residue.
//! - [`prime`] computes modulo a word, tests for primality and draws random primes.
//! - [`random`] derives every random choice from a digest of the problem.
//!
//! The arithmetic of single numbers cannot fail and takes no context. Callers account for its cost.

pub mod euclid;
mod integer;
pub mod long;
pub mod prime;
pub mod random;
mod rational;
pub mod running_sum;

pub use integer::Integer;
pub use rational::Rational;
