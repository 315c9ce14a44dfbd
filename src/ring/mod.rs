//! Coefficient rings, and the polynomials that everything else is made of.
//!
//! For any ring:
//! - `traits` has the trait [`Ring`].
//! - `polynomial` has terms and sums of terms, and `format` prints them.
//! - `evaluate` gives an expression its value, and computes powers.
//! - `linear` is Gaussian elimination over a field.
//!
//! The built-in rings, which form a tower such as QQ ⊂ QQ(q) ⊂ QQ(q)\[t\]:
//! - `coefficients` is the tower, and `capabilities` says what each ring can do.
//! - `scalar` is how an element is stored, and `value` shows it to users as numbers.
//! - `arithmetic` implements [`Ring`] for the tower, by passing each operation to the top level.
//! - `describe` reads and prints the description of a ring.
//! - `multivariate`, `fraction` and `univariate` do the arithmetic of K\[t…\], K(t…) and
//!   K\[a\]/(m).
//! - `convolution` makes the last of those fast over GF(p) and ZZ/n.
//! - `quotient` does that of K\[t…\]/(f…) and K\[t, 1/t\].
//! - `packed` is the fast form of polynomials over ZZ and GF(p), on which the first two rest.
//! - `power_basis` gives a tower of algebraic extensions its coordinates and multiplication table.
//! - `substitute` applies a map that is given by the images of the generators, and `modulus` says
//!   when such a map is well defined.
//!
//! Algorithms on commutative polynomials:
//! - `gcd` finds greatest common divisors in several variables.
//! - `factor` finds factors and roots.
//! - `irreducible` decides whether a modulus defines a field.

mod arithmetic;
mod capabilities;
mod coefficients;
mod convolution;
mod describe;
pub mod evaluate;
pub mod factor;
pub mod format;
pub mod fraction;
mod gcd;
mod irreducible;
pub mod linear;
mod modulus;
pub mod multivariate;
pub mod packed;
mod polynomial;
#[cfg(feature = "cluster")]
pub mod portable;
pub mod power_basis;
pub mod quotient;
mod scalar;
mod subring;
pub mod substitute;
mod traits;
pub mod univariate;
mod value;

pub use capabilities::Reduction;
pub use coefficients::{Coefficients, Kind};
pub use describe::check_names;
pub use polynomial::{Accumulator, Polynomial, Term};
pub use scalar::Scalar;
pub(crate) use subring::renamed;
pub use traits::Ring;
pub use value::{ScalarTerm, ScalarValue};
