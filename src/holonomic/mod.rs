//! Functions that are given by the linear differential and difference equations that they satisfy.
//!
//! | Place | Job |
//! |---|---|
//! | `ore/` | Operators over K(t…): single operators, closure properties, and the annihilators of expressions |
//! | `rational/` | Rational solutions of one equation, and of a system |
//! | `telescoping/` | Creative telescoping |
//! | `weyl/` | Modules over a Weyl algebra: rank, restriction, integration and closure |
//! | `integer_roots` | The whole numbers among the roots of an indicial polynomial |
//! | `hypersurface` | Reads a polynomial f, and builds the algebras of operators around it |
//! | `annihilator` | The operators that annihilate f^s |
//! | `bernstein_sato` | The roots of the Bernstein–Sato polynomial, or b-function |
//! | `minimal_polynomial` | The minimal polynomial of an element modulo a left module |

mod annihilator;
mod bernstein_sato;
mod hypersurface;
mod integer_roots;
mod minimal_polynomial;
mod ore;
mod rational;
mod telescoping;
mod weyl;

pub use ore::Pfaffian;
pub(crate) use ore::{Lookup, SPECIAL_FUNCTIONS};
pub use telescoping::Telescoping;
