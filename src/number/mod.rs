//! Integers, fractions and residues that stay in a machine word while they fit.

pub mod euclid;
mod integer;
pub mod prime;
mod rational;

pub use integer::Integer;
pub use rational::Rational;
