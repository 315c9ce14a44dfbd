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
//! - Compute with its [`Element`]s, [`Vector`]s, [`Submodule`]s and [`Homomorphism`]s.
//! - Every result is proved, unless it is computed under [`Options::run`], which allows faster
//!   probabilistic methods and says when it used one.
//!
//! Cancellation and limits travel by unwinding, so the crate needs the default `panic = "unwind"`.
//!
//! The core algorithms follow H. Jiménez Tafur, *Bases de Gröbner para módulos sobre extensiones
//! σ-PBW*, master's thesis, Universidad Nacional de Colombia, 2010.

#[cfg(panic = "abort")]
compile_error!("spbw stops computations by unwinding, so it needs `panic = \"unwind\"`");

mod algebra;
mod applications;
mod control;
mod error;
pub mod frontend;
mod groebner;
mod limits;
mod module;
mod monomial;
mod number;
mod ring;
mod stack;
mod syntax;

pub use algebra::{Algebra, Declaration, Element, Side, SkewPbw, ToVector, Vector, families};
pub use applications::{Factorization, NumericalSemigroup, RealNumber};
pub use control::{Cancel, Method, Options, Outcome, Progress};
pub use error::{Error, ErrorKind, Result};
pub use module::{Betti, Division, HilbertPolynomial, HilbertSeries, Homomorphism, Submodule};
pub use monomial::{ModuleOrder, MonomialOrder};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use ring::{Coefficients, Gsi, Invertibility, Ring, RingMap, Scalar};

/// The Rust examples of the README and the manual, run as doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
