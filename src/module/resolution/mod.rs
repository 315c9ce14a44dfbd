//! Free resolutions and Betti numbers.
//!
//! A resolution is found in two stages. Schreyer's algorithm gives one that is exact but far too
//! large, and minimising then splits off its trivial summands.
//!
//! | File | What it holds |
//! |---|---|
//! | `complex` | Complexes of free modules |
//! | `schreyer` | Schreyer's algorithm |
//! | `degrees` | The grading of a module, and the degrees in its resolution |
//! | `minimise` | The cancellation of entries that are units |
//! | `smith` | Changes of basis that produce units over ZZ and ZZ/n, and why that is enough |
//! | `betti` | Betti numbers, which need no minimising |
//! | `frame` | The shape of Schreyer's resolution, from the leading monomials alone |
//! | `cancellation` | How much of that shape is left in the minimal resolution |
//! | `koszul`, `pieces` | The Koszul complex that decides it, and the graded pieces that it is made of |

mod betti;
mod cancellation;
mod complex;
mod degrees;
mod frame;
mod koszul;
mod minimise;
mod pieces;
mod schreyer;
mod smith;

pub use betti::Betti;
pub(super) use complex::Complex;
pub(super) use minimise::minimise;
pub(super) use smith::Blocks;

use super::Submodule;
use crate::algebra::{Algebra, Gsi, LeftModel};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::ring::{Polynomial, Ring};
use degrees::ModuleGrading;
use schreyer::schreyer_resolution;
use smith::has_integer_remainders;

/// Minimising starts at this map, because a unit in map 0 would change the free module A^rank.
const FIRST_SYZYGIES: usize = 1;

/// A resolution needs about one map for each generator of the algebra. This many more allow for the
/// dimension of ZZ, and for the last map computed, which no later map makes minimal.
const SPARE_MAPS: usize = 4;

impl<R: Gsi> Submodule<R> {
    /// The maps of a free resolution of A^rank/M. The first generates M, and each later one
    /// generates the syzygies of the one before.
    ///
    /// Let the input be graded, as for [`betti`](Self::betti), with coefficients in a field, ZZ,
    /// ZZ/n, or polynomials over these whose variables can count as the algebra's. Then the
    /// resolution is graded, and each map has as few homogeneous generators as possible. Over ZZ
    /// and ZZ/n that number depends on the grading, and generators that are not homogeneous may be
    /// fewer. If the given generators are homogeneous, the grading is one in which they are. For
    /// other input the resolution need not be minimal.
    ///
    /// Over ZZ/n a finite resolution may not exist. If a graded module has no finite graded
    /// resolution, one that is not graded is sought. That search can miss one, as can the search
    /// for a module that is not graded. It is an error when none is found.
    ///
    /// ```
    /// let a = spbw::families::commutative(2).coefficients("ZZ").build()?;
    /// let maps = a.ideal(["2*x1", "3*x2", "x1^2 + x2^2"])?.resolution()?;
    /// assert_eq!(maps[0].generators().len(), 3);
    /// assert!(maps[0].syzygies()?.equals(&maps[1])?);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn resolution(&self) -> Result<Vec<Self>> {
        Context::enter(|context| self.resolution_in(context))
    }

    pub(crate) fn resolution_in(&self, context: &Context) -> Result<Vec<Self>> {
        let mut found = self.observed(context, |_| {
            // Polynomial coefficients count as variables in the grading, whichever method is used.
            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let generators = model.all_to_model(&self.generators, context)?;

            let bound = self.length_bound();
            let complex =
                smallest_resolution(&model.algebra, self.rank, &generators, bound, context)?;
            ensure!(
                complex.maps.len() < bound,
                Undefined,
                "no finite free resolution was found; over a ring such as ZZ/4 there may be none"
            );

            let mut maps = Vec::new();
            for map in complex.maps {
                maps.push(self.sibling(&model, map.columns, map.rows, context)?);
            }
            Ok(maps)
        })?;

        for map in &mut found.value {
            map.probabilistic = found.probabilistic;
        }
        Ok(found.value)
    }

    /// More maps than a resolution needs when the coefficient ring has finite global dimension.
    pub(super) fn length_bound(&self) -> usize {
        self.algebra.generators().len() + SPARE_MAPS
    }

    /// The first `length` maps of a resolution, in the model. It is small but need not be minimal.
    pub(super) fn partial_resolution(
        &self,
        model: &LeftModel<R>,
        length: usize,
        context: &Context,
    ) -> Result<Complex<R>> {
        let generators = model.all_to_model(&self.generators, context)?;
        let complex = schreyer_resolution(&model.algebra, self.rank, &generators, length, context)?;
        minimise(
            &model.algebra,
            complex,
            FIRST_SYZYGIES,
            Blocks::Connected,
            context,
        )
    }
}

/// A resolution that is as small as we can make it. It is cut off if it has `length` maps.
fn smallest_resolution<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: &[Polynomial<R>],
    length: usize,
    context: &Context,
) -> Result<Complex<R>> {
    let mut complex = schreyer_resolution(algebra, rank, generators, length, context)?;

    // Without Smith steps no degrees are needed, because cancelling a unit keeps every grading.
    if !has_integer_remainders(algebra) {
        return minimise(algebra, complex, FIRST_SYZYGIES, Blocks::Connected, context);
    }

    let grading = ModuleGrading::find(algebra, rank, generators)
        .or_else(|| ModuleGrading::find(algebra, rank, &complex.map(0).rows));
    if let Some(grading) = grading {
        let degrees = grading.degrees_in(&complex);
        let blocks = Blocks::OfOneDegree(&degrees);
        complex = minimise(algebra, complex, FIRST_SYZYGIES, blocks, context)?;

        // If no graded resolution ends, another still may. Over ZZ/6 the ideal of 2·x and 3·y² is
        // free, but no homogeneous element generates it.
        if complex.maps.len() < length {
            return Ok(complex);
        }
    }

    // Without a grading, a change of basis for one map can put a unit into the map before it.
    loop {
        let before = complex.total_rank();
        complex = minimise(algebra, complex, FIRST_SYZYGIES, Blocks::Any, context)?;
        if complex.total_rank() == before {
            return Ok(complex);
        }
    }
}
