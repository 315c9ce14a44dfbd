//! Strong bases over ZZ and ZZ/n, by F4 with Hermite forms, in any algebra.
//!
//! Buchberger's algorithm over ZZ swells for one reason: it finds the gcd of the leading
//! coefficients at a monomial by stages, and each stage is multiplied into all later work before the
//! next is known. Here all the S-elements of one degree are the rows of one matrix, together with
//! every multiple of the basis that could reduce them. The Hermite form of that matrix depends only
//! on the lattice of its rows, and its entries are bounded by minors. So the numbers that leave a
//! round are those that the module has in that degree, whatever Bézout's cofactors were on the way.
//!
//! ZZ/n is ZZ with the further row n·X at each monomial X, which is never stored. The Hermite form
//! is then Howell's form. Nothing is factored and nothing is random, so every result is proved.
//!
//! **Why the result is a basis.** Row operations of determinant ±1 keep the lattice. So after a
//! round each of its rows is a combination of pivots that lead no higher, and each pivot is a
//! multiple of an element or becomes an element. That is Buchberger's criterion for the S-elements.
//! Over ZZ/n it also asks for (n/c)·g, where c leads g. In a column without a pivot, that is the
//! S-element of g and n·X, which the elimination forms when it makes g. When g replaces a pivot p
//! that leads with a, then (a/c)·g is p plus a multiple of the row that goes on, so (n/c)·g reduces
//! to zero if (n/a)·p does. `pairs` says why the basis is strong.
//!
//! **Why it ends.** The leading coefficient of a new element is less than that of each element from
//! an earlier round that could reduce its homogenised monomial. By Dickson's lemma, an endless run
//! would have an endless chain of such monomials that divide each other, and their positive
//! coefficients would fall for ever.
//!
//! | File | Job |
//! |---|---|
//! | `engine` | The main loop, and the reduced basis |
//! | `basis` | The elements, and the choice of reducers |
//! | `pairs` | The pairs that wait, and their criteria |
//! | `multiples` | Vectors, and their products with monomials |
//! | `matrix` | Symbolic preprocessing, which turns vectors into rows and back |
//! | `hermite` | The Hermite form |
//! | `accumulator` | The reduction of one row |
//! | `digits` | Integers in the form that the reduction works on |
//!
//! # Sources
//!
//! - J.-C. Faugère, *A new efficient algorithm for computing Gröbner bases (F4)*, 1999.
//! - H. M. Möller, *On the construction of Gröbner bases using syzygies*, 1988.
//! - R. Kannan and A. Bachem, *Polynomial algorithms for computing the Smith and Hermite normal
//!   forms of an integer matrix*, 1979.
//! - J. A. Howell, *Spans in the module (Z_m)^s*, 1986.

mod accumulator;
mod basis;
mod digits;
mod engine;
mod hermite;
mod matrix;
mod multiples;
mod pairs;

use super::Request;
use super::grading::may_be_complete;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::ring::Polynomial;
use engine::Engine;

/// The requested part of the reduced strong basis, smallest leading monomial first. No generator
/// may be zero.
pub fn basis(
    algebra: &Algebra,
    generators: &[Polynomial],
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    if !request.two_sided && may_be_complete(algebra, generators) {
        let mut engine = Engine::new(algebra, generators, request, context)?;
        if engine.accepts_as_basis(generators, context)? {
            return engine.into_reduced_basis(context);
        }
    }

    let mut engine = Engine::new(algebra, generators, request, context)?;
    engine.complete(generators, context)?;
    engine.into_reduced_basis(context)
}
