//! The crate's own rings are left Gröbner-soluble (GSI): each decides membership in a left ideal,
//! and finds syzygies.
//!
//! | File | What it is for |
//! |---|---|
//! | `coefficients` | The trait for the built-in rings, which calls one of the next four |
//! | `fields` | Fields, and any ideal that has a unit among its generators |
//! | `integers` | ZZ and ZZ/n, by Euclid's algorithm |
//! | `polynomials` | Polynomial rings, as commutative algebras |
//! | `quotients` | Their quotients, and Laurent polynomials |
//! | `algebra` | An algebra as a ring, by Gröbner bases |
//! | `invert` | Whether an endomorphism of a built-in ring is bijective, and its inverse |
//!
//! A basis over K\[t\] thus asks for bases over K. The recursion goes down the tower of rings, and
//! ends at a field, at ZZ or at ZZ/n.

mod algebra;
mod coefficients;
mod fields;
mod integers;
mod invert;
mod polynomials;
mod quotients;

pub use invert::integral_equations;
