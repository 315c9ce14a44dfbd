//! Integers, fractions and residues that stay in a machine word while they fit.

pub mod euclid;
mod integer;
pub mod prime;
pub mod random;
mod rational;

pub use integer::Integer;
pub use rational::Rational;
