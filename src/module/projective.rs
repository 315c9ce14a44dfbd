//! The projective dimension of a quotient N = A^rank/M.
//!
//! If the dimension is finite, it is the largest i for which Ext^i(N, A) is not zero. So it is enough to
//! find a bound, and there are two ways to one:
//!
//! - A free resolution that ends gives its length.
//! - The cokernel of map i of a resolution is projective exactly when the map R *splits*, which means
//!   that R·X·R = R for some matrix X. Then the dimension is at most i.
//!
//! The second is for algebras whose projective modules need not be stably free. Its equation is linear
//! over a commutative algebra. Over any other it is linear over a central field, and X is sought degree
//! by degree. That search decides the question only if the algebra has finite dimension.
//!
//! Source: J. Rotman, *An Introduction to Homological Algebra* (2009), chapter 8.

use itertools::Itertools;

use super::Submodule;
use super::dimension::{has_central_field, staircase_below};
use super::homological::Dual;
use super::resolution::{Attempt, Complex, endless};
use crate::algebra::{Algebra, BareMatrix, Gsi, LeftModel};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::{self, Lifted};
use crate::limits;
use crate::ring::linear::{Span, coordinates};
use crate::ring::{Polynomial, Ring};

/// The work after which the search for a splitting gives up, in an algebra of infinite dimension.
const SEARCH_WORK: u64 = 1_000_000_000;

impl<R: Gsi> Submodule<R> {
    /// The length of a shortest projective resolution of A^rank/M, or −1 for the zero module. It is
    /// an error if no finite one is found.
    pub fn projective_dimension(&self) -> Result<i64> {
        Context::enter(|context| self.projective_dimension_in(context))
    }

    pub(crate) fn projective_dimension_in(&self, context: &Context) -> Result<i64> {
        self.compute(context, |_| {
            if self.is_everything(context)? {
                return Ok(-1);
            }

            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let algebra = &model.algebra;
            let attempt = self.attempt_resolution(&model, context)?;
            let Some(bound) = bound_on_dimension(algebra, &attempt, context)? else {
                return Err(endless(algebra, attempt.complex.maps.len()));
            };
            Ok(last_ext(algebra, &attempt.complex, bound, context)? as i64)
        })
    }

    /// Whether A^rank/M is projective. For a linear system over an Ore algebra, that means that its
    /// presentation has a generalised inverse.
    pub fn is_projective(&self) -> Result<bool> {
        Context::enter(|context| self.is_projective_in(context))
    }

    pub(crate) fn is_projective_in(&self, context: &Context) -> Result<bool> {
        self.compute(context, |_| {
            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let algebra = &model.algebra;
            let Attempt {
                complex,
                has_ended,
                is_minimal,
            } = self.attempt_resolution(&model, context)?;

            // A graded projective module is free, and then so is the module of its relations.
            if is_minimal && complex.maps.len() > 1 {
                return Ok(false);
            }
            let known = complex.maps.len() - usize::from(!has_ended);
            if last_ext(algebra, &complex, known, context)? > 0 {
                return Ok(false);
            }
            if has_ended {
                return Ok(true);
            }
            splits(algebra, &complex.maps[0], context)?.ok_or_else(|| {
                endless(algebra, complex.maps.len()).advising(
                    "and no splitting of the presentation was found, which is sought only in a commutative \
                     algebra or over a central field",
                )
            })
        })
    }
}

/// A number that the projective dimension does not exceed, if one is found.
fn bound_on_dimension<R: Gsi>(
    algebra: &Algebra<R>,
    attempt: &Attempt<R>,
    context: &Context,
) -> Result<Option<usize>> {
    let maps = &attempt.complex.maps;
    if attempt.has_ended {
        return Ok(Some(maps.len()));
    }
    if attempt.is_minimal {
        return Ok(None);
    }

    // If map i splits then Ext^(i + 1) is zero, and that is the cheaper test.
    let dual = Dual::new(algebra, context)?;
    for (i, map) in maps[..maps.len() - 1].iter().enumerate() {
        if dual.ext_vanishes(&attempt.complex, i + 1, context)?
            && splits(algebra, map, context)? == Some(true)
        {
            return Ok(Some(i));
        }
    }
    Ok(None)
}

/// The largest i from 1 to `bound` for which Ext^i is not zero, or else 0.
fn last_ext<R: Gsi>(
    algebra: &Algebra<R>,
    resolution: &Complex<R>,
    bound: usize,
    context: &Context,
) -> Result<usize> {
    let dual = Dual::new(algebra, context)?;
    for i in (1..=bound).rev() {
        if !dual.ext_vanishes(resolution, i, context)? {
            return Ok(i);
        }
    }
    Ok(0)
}

/// Whether map·X·map = map for some matrix X, if that can be decided.
fn splits<R: Gsi>(
    algebra: &Algebra<R>,
    map: &BareMatrix<R>,
    context: &Context,
) -> Result<Option<bool>> {
    ensure!(
        map.rows.len().saturating_mul(map.columns) <= limits::RANK,
        Limit,
        "the test for a projective module passes the limit on rank"
    );
    let target = as_one_vector(algebra, map.rows.clone(), map.columns);

    if algebra.is_commutative() {
        let generators = sandwiches(algebra, map, &algebra.basis_vector(0), context)?;
        let lifted = groebner::lift(algebra, &generators, &[target], context)?;
        return Ok(Some(matches!(lifted, Lifted::Cofactors(_))));
    }
    if !has_central_field(algebra) {
        return Ok(None);
    }

    let staircase = staircase_below(algebra, 1, &[], context)?;
    let search = || {
        let mut span = Span::new(algebra.coefficients(), false);
        let mut tried = 0;
        for degree in 0.. {
            let monomials = staircase.monomials_up_to(degree, context)?;
            if monomials.len() == tried {
                break;
            }

            for monomial in &monomials[tried..] {
                for vector in
                    sandwiches(algebra, map, &algebra.monomial(monomial.clone()), context)?
                {
                    span.insert(coordinates(vector), context)?;
                }
            }
            if span.contains(coordinates(target.clone()), context)? {
                return Ok(true);
            }
            tried = monomials.len();
        }
        Ok(false)
    };

    if staircase.is_finite() {
        search().map(Some)
    } else {
        context.within_budget(SEARCH_WORK, search)
    }
}

/// The matrices map·X·map, where X has `entry` in one place and 0 in the others.
fn sandwiches<R: Gsi>(
    algebra: &Algebra<R>,
    map: &BareMatrix<R>,
    entry: &Polynomial<R>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let mut matrices = Vec::new();
    for (column, row) in (0..map.columns).cartesian_product(&map.rows) {
        let right_part = algebra.cover().product(entry, row, context)?;

        let mut rows = Vec::new();
        for i in 0..map.rows.len() {
            rows.push(
                algebra
                    .cover()
                    .product(&map.entry(i, column), &right_part, context)?,
            );
        }
        matrices.push(as_one_vector(algebra, rows, map.columns));
    }
    algebra.all_reduced(matrices, context)
}

/// The rows of a matrix, one after another.
fn as_one_vector<R: Gsi>(
    algebra: &Algebra<R>,
    rows: Vec<Polynomial<R>>,
    columns: usize,
) -> Polynomial<R> {
    let placed = rows
        .iter()
        .enumerate()
        .flat_map(|(i, row)| algebra.moved(row, 0..columns, i * columns));
    algebra.adopt(placed)
}
