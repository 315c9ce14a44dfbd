//! Faugère's F4, for left and two-sided submodules over GF(p), QQ and their algebraic
//! extensions, in any algebra whose coefficients are central.
//!
//! Buchberger's algorithm reduces one S-element at a time. F4 writes all those of one degree as the
//! rows of a sparse matrix, adds a row for every multiple of a basis element that their reduction
//! could need, and brings the matrix to echelon form. The rows with new leading monomials join the
//! basis. One such step is called a *round*.
//!
//! # The life of a row
//!
//! 1. **A pair.** When g joins the basis, it is paired with the earlier elements f. Gebauer and
//!    Möller's criteria discard most pairs, and the others wait until their degree is the lowest
//!    ([`pairs`]).
//! 2. **Two multiples.** The pair gives the multiples x^α·f and x^β·g that lead with the lcm of the
//!    two leading monomials. One becomes the *reducer* of that monomial, and the other a row to be
//!    reduced, so the S-element itself is never formed ([`engine`], [`catalogue`]).
//! 3. **Symbolic preprocessing.** Every monomial of the row that a leading monomial divides gets a
//!    reducer too, and so do the monomials of those reducers. Then the monomials are sorted and
//!    numbered as columns ([`symbolic`], with a drawing in [`pattern`]).
//! 4. **Elimination.** The row is copied into a dense block, where the reducers clear their
//!    columns. What is left is brought to reduced echelon form with the other rows ([`matrix`],
//!    [`echelon`]).
//! 5. **The basis.** Unless the row has become zero, no leading monomial that was usable in this
//!    degree divides its own. Its columns are read as monomials again, and it joins the basis
//!    ([`basis`]). In a two-sided module, its right multiples by each variable are queued as rows.
//!
//! When nothing waits, one last matrix reduces the tails of the minimal elements.
//!
//! # Multiples in a noncommutative algebra
//!
//! Multiplying out x^α·g term by term would be slow. Let x^α = x_i·x^β as commutative monomials. In
//! the algebra x_i·x^β = c·x^α + smaller terms, with c ≠ 0, and so
//!
//! ```text
//! x_i·(x^β·g) = c·x^α·g + (smaller terms)·g.
//! ```
//!
//! The left side lies in the module, and has the same leading monomial as x^α·g. Up to the factor
//! c, the two differ by multiples of g that lead with smaller monomials, and Buchberger's criterion
//! allows any such multiples in the reduction of an S-element. So either may serve as the row, and
//! a multiple can be built one variable at a time, in any order, from one that is already known.
//! Because the coefficients are central, each step is a linear map, whose values on monomials are
//! computed once ([`operators`], [`rows`]).
//!
//! # Two ways to skip rows that reduce to zero
//!
//! Most rows reduce to zero. A run in [`Mode::Learning`] records which did not, and that [`Trace`]
//! can be replayed modulo other primes, or over QQ, with no pairs and no search for reducers. A run
//! in [`Mode::Random`] reduces random combinations of the rows until they stop giving anything new.
//!
//! # The files
//!
//! The *monomial side* decides which rows there are and which monomials they have. It does not
//! depend on the field, and is compiled once.
//!
//! | File | Job |
//! |---|---|
//! | [`table`] | Monomials as numbers, and their packed form |
//! | [`basis`] | The leading monomials of the basis, and the choice of reducers |
//! | [`pairs`] | The critical pairs and their criteria |
//! | [`pace`] | How many pairs a round takes |
//! | [`guide`] | The pairs that a known Hilbert series makes unnecessary |
//! | [`operators`] | The product of a variable and a monomial |
//! | [`catalogue`] | The monomials of each stored row, and how it was made |
//! | [`pattern`] | The rows and columns of a matrix, without its entries |
//! | [`symbolic`] | Symbolic preprocessing |
//! | [`engine`] | The main loop |
//! | [`trace`] | The record of the useful part of a run |
//! | [`chunks`] | Sharing a list of rows among threads |
//!
//! The *coefficient side* computes the entries, and is compiled for each field.
//!
//! | File | Job |
//! |---|---|
//! | [`elimination`] | What F4 asks of a field |
//! | [`lanes`], [`any_prime`], [`exact`] | Elimination for small primes, any prime, and QQ |
//! | [`extension`], [`number_field`] | Elimination for the algebraic extensions of GF(p), and of QQ |
//! | [`rows`] | The entries of a multiple |
//! | [`store`] | The entries of each stored row, and all that the monomial side asks of this one |
//! | [`matrix`], [`echelon`] | Reduction by the reducers, and the echelon form of what is left |
//! | [`parts`] | Matrices that are direct sums |
//! | [`rank`] | The ranks of the maps of a complex, by the same elimination |
//! | [`run`] | The entry points, which put the two sides together |
//! | [`replay`] | The replay of a trace |
//! | [`cofactors`] | Cofactors, read backwards from a trace |
//!
//! # Sources
//!
//! - J.-C. Faugère, *A new efficient algorithm for computing Gröbner bases (F4)*, 1999.
//! - R. Gebauer and H. M. Möller, *On an installation of Buchberger's algorithm*, 1988.
//! - C. Traverso, *Gröbner trace algorithms*, 1988.
//! - M. Monagan and R. Pearce, *An algorithm for splitting polynomial systems based on F4*, 2017,
//!   for the random combinations.

mod any_prime;
mod basis;
mod catalogue;
mod chunks;
mod cofactors;
mod echelon;
mod elimination;
mod engine;
mod exact;
mod extension;
mod guide;
mod lanes;
mod matrix;
mod number_field;
mod operators;
mod pace;
mod pairs;
mod parts;
mod pattern;
mod rank;
mod replay;
mod rows;
mod run;
mod store;
mod symbolic;
pub(super) mod table;
#[cfg(test)]
mod tests;
mod trace;

pub use cofactors::{Derivation, Membership};
pub use elimination::Elimination;
pub use engine::Mode;
pub use exact::Exact;
pub use number_field::ExactExtension;
pub use rank::{Entry, SparseMap, ranks};
pub use run::{Run, normal_forms};
pub use trace::Trace;
