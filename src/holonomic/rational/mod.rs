//! Rational solutions of linear differential and difference equations over QQ(t…).
//!
//! | File | Job |
//! |---|---|
//! | `line` | The field as functions of one variable x, over the field of the others |
//! | `places` | The irreducible polynomials in x that occur, sorted into orbits of the shift |
//! | `bounds` | How high the poles and the degree of a solution can be |
//! | `equation` | The linear system whose solutions are those of one equation |
//! | `cyclic` | A system as one equation, through a cyclic vector |
//! | `solutions` | The rational solutions of an ideal of finite rank |
//! | `echelon` | The basis in which those are given |

mod bounds;
mod cyclic;
mod echelon;
mod equation;
mod line;
mod places;
mod solutions;

pub use cyclic::Cyclic;
pub use equation::{Ansatz, Equation};
pub use line::Line;
pub use places::{Orders, Place, Places};
