//! Gröbner bases of modules over σ-PBW (skew PBW) extensions: Ore, Weyl, q-Heisenberg, enveloping,
//! quantum and commutative algebras, over fields and rings on which σ and δ may act.
//!
//! ```
//! use spbw::Declaration;
//!
//! let a = Declaration::new().variables(["x", "d"]).relations(["d*x = x*d + 1"]).build()?;
//! let (x, d) = (a.parse("x")?, a.parse("d")?);
//! assert_eq!((&d * &x).to_string(), "x*d + 1");
//!
//! let ideal = a.ideal([&x * &d - a.parse("1")?, d.pow(3)])?;
//! assert_eq!(ideal.reduced()?.to_string(), "[d^2, x*d - 1]");
//! assert_eq!(ideal.gkdim()?, 1);
//! # Ok::<(), spbw::Error>(())
//! ```
//!
//! - Declare an [`Algebra`] with a [`Declaration`], pick one of the [`families`], or implement [`SkewPbw`].
//! - Take its coefficients from [`Coefficients`], from another algebra, or from your own [`Ring`] and [`Gsi`].
//! - Compute with its [`Element`]s, [`Vector`]s, [`Matrix`]es, [`Submodule`]s and [`Homomorphism`]s.
//! - A plain call takes no unproved step. [`Options::run`] adds time-outs and cancellation, and can
//!   allow faster probabilistic methods, in which case it says when it used one.
//!
//! The core algorithms follow H. Jiménez Tafur, *Bases de Gröbner para módulos sobre extensiones
//! σ-PBW*, master's thesis, Universidad Nacional de Colombia, 2010.

// Each group of modules uses only the groups above it. `docs/architecture.md` describes them.

mod context;
mod error;
mod limits;
mod sorting;
mod stack;

mod monomial;
mod number;
mod syntax;

mod ring;

mod modular;

mod algebra;

mod groebner;

mod module;

mod commutative;
mod holonomic;
mod semigroup;

mod certificate;

pub mod frontend;

#[cfg(feature = "cluster")]
pub mod cluster;
#[cfg(feature = "cli")]
pub mod command;

// The checker of certificates uses none of the above.
pub mod verify;

pub use algebra::{
    Algebra, Declaration, Element, Gsi, Invertibility, OppositeRing, RingMap, Side, SkewPbw,
    Substitution, ToVector, Vector, families,
};
pub use commutative::{Factors, PrimaryDecomposition, RealNumber};
pub use context::{Cancel, Method, Options, Outcome, Progress};
pub use error::{Error, ErrorKind, Result};
pub use holonomic::{Pfaffian, Telescoping};
pub use module::{
    Betti, Division, HilbertPolynomial, HilbertSeries, Homomorphism, Matrix, Submodule,
};
pub use monomial::{ModuleOrder, MonomialOrder};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use ring::{Coefficients, Ring, Scalar, ScalarTerm, ScalarValue};
pub use semigroup::{Factorization, NumericalSemigroup};

/// The Rust examples of the README and the manual, run as doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
