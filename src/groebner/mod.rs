//! Gröbner bases, and the normal forms, cofactors and syzygies that come from them.
//!
//! Each task asks [`Strategy::choose`] which algorithms to try, and hands the work to one of these:
//!
//! | Place | Job |
//! |---|---|
//! | `strategy` | The one choice of algorithms, from what the ring can do |
//! | `general` | Division and Buchberger's algorithm over any GSI ring. It is the reference for the rest |
//! | `f4` | Faugère's F4, over GF(p) and QQ, and its traces |
//! | `images` | Bases and cofactors over QQ and QQ(q…), as jobs for the modular driver |
//! | `one_operator` | The gcrd and the lclm of operators in one variable over K(t…) |
//! | `operators` | Bases over QQ(t…) when σ and δ act on the t's, from Macaulay matrices at points |
//! | `fractions` | Exact bases and normal forms over QQ(t…) and GF(p)(t…) |
//! | `integers` | Strong bases over ZZ and ZZ/n, by F4 with Hermite forms |
//! | `fglm` | Changes of order, and minimal polynomials, by linear algebra |
//! | `linear` | Linear relations among vectors of rational functions, from their values |
//! | `gsi` | Membership and syzygies in each built-in coefficient ring |
//! | `basis`, `cofactors`, `syzygies`, `ranks` | The tasks themselves |
//! | `quotient` | The same tasks over A/I, by way of A |
//! | `portable` | The replays that can run in another process |
//! | `request`, `grading` | What is asked of a basis, and the degree that guides its computation |
//!
//! [`Strategy::choose`]: strategy::Strategy::choose

mod basis;
mod cofactors;
mod f4;
pub mod fglm;
mod fractions;
pub mod general;
mod grading;
mod gsi;
mod images;
mod integers;
pub mod linear;
mod one_operator;
mod operators;
#[cfg(feature = "cluster")]
pub mod portable;
mod quotient;
mod ranks;
mod request;
mod strategy;
mod syzygies;

pub use basis::{basis, normal_forms};
pub use cofactors::lift;
pub use f4::{Entry, SparseMap};
pub use gsi::integral_equations;
pub use ranks::{Ranks, SparseComplex, ranks};
pub use request::{Lifted, Request};
pub use strategy::SMALL_WORK;
pub use syzygies::{intersection, relations};
