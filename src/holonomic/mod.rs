//! D-modules: what the Weyl algebra says about a polynomial f.
//!
//! | File | Job |
//! |---|---|
//! | `hypersurface` | Reads f, and builds the algebras of operators around it |
//! | `annihilator` | The operators that annihilate f^s |
//! | `bernstein_sato` | The roots of the Bernstein–Sato polynomial, or b-function |

mod annihilator;
mod bernstein_sato;
mod hypersurface;
