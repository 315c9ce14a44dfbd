//! Commutative algebra: solving systems of polynomial equations, and operations on their ideals.
//!
//! | File | Job |
//! |---|---|
//! | `saturation` | M : f^∞, and membership in a radical |
//! | `quotients` | M : J and M : J^∞, for an ideal J |
//! | `implicitization` | The equations of the image of a parametrisation |
//! | `decomposition/` | Factors, radicals, primes, primary components and Noether normalisation |
//! | `system` | What the two solvers share: an ideal as a system of equations |
//! | `real_solutions` | The real solutions of a system over QQ |
//! | `finite_field_points` | The points of a system over a finite field |
//! | `real_roots` | The real roots of one polynomial, by Descartes's rule of signs |
//! | `real_number` | A real algebraic number, and the narrowing of its interval |
//! | `decimal` | The correctly rounded decimals of such a number |

mod decimal;
mod decomposition;
mod finite_field_points;
mod implicitization;
mod quotients;
mod real_number;
mod real_roots;
mod real_solutions;
mod saturation;
mod system;

pub use decomposition::{Factors, PrimaryDecomposition};
pub use real_number::RealNumber;

use crate::algebra::{Algebra, Gsi};
use crate::error::{Result, ensure};
use crate::ring::Ring;

impl<R: Gsi> Algebra<R> {
    fn require_commutative(&self, purpose: &str) -> Result<()> {
        ensure!(
            self.is_commutative(),
            Undefined,
            "{purpose} is defined only in a commutative algebra"
        );
        Ok(())
    }
}
