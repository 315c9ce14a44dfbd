//! Free resolutions and Betti numbers.
//!
//! A resolution is found in two stages. Schreyer's algorithm gives one that is exact but far too
//! large, and minimising then splits off its trivial summands.
//!
//! | File | What it holds |
//! |---|---|
//! | `complex` | Complexes of free modules |
//! | `schreyer` | Schreyer's algorithm |
//! | `quotient` | What takes its place over a quotient |
//! | `generators` | Generating sets from which nothing can be left out |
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
mod generators;
mod koszul;
mod minimise;
mod pieces;
mod quotient;
mod schreyer;
mod smith;

pub use betti::Betti;
pub(super) use complex::Complex;
pub(super) use generators::{few_generators, graded_if_possible};
pub(super) use minimise::minimise;
pub(super) use smith::Blocks;

use super::Submodule;
use super::dimension::staircase_below;
use crate::algebra::{Algebra, Gsi, LeftModel};
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::ring::{Polynomial, Ring};
use degrees::ModuleGrading;
use quotient::{is_localisation, localised_resolution, resolution_by_syzygies};
use schreyer::schreyer_resolution;
use smith::has_integer_remainders;

/// Minimising starts at this map, because a unit in map 0 would change the free module A^rank.
const FIRST_SYZYGIES: usize = 1;

/// A resolution needs about one map for each generator of the algebra. This many more allow for the
/// dimension of ZZ, and for the last map computed, which no later map makes minimal.
const SPARE_MAPS: usize = 4;

/// A minimal graded resolution that ends is rarely longer than the dimension of the algebra, or one
/// map if that is 0. Its ranks grow fast when it does not end, so it gets fewer maps to spare.
const SPARE_GRADED_MAPS: usize = 2;

/// The beginning of a resolution, which is the whole if it has ended.
pub(super) struct Attempt<R: Gsi> {
    pub complex: Complex<R>,
    pub has_ended: bool,
    /// Whether it is known to be a minimal graded resolution over a field, but for its first map.
    pub is_minimal: bool,
}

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
    /// Over a quotient the resolution is minimal if it is graded and over a field. It often has no
    /// end, and then the error points to [`resolution_up_to`](Self::resolution_up_to).
    ///
    /// ```
    /// let a = spbw::families::commutative(2).coefficients("ZZ").build()?;
    /// let maps = a.ideal(["2*x1", "3*x2", "x1^2 + x2^2"])?.resolution()?;
    /// assert_eq!(maps[0].generators().len(), 3);
    /// assert!(maps[0].syzygies()?.equals(&maps[1])?);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn resolution(&self) -> Result<Vec<Self>> {
        Context::enter(|context| self.resolution_in(None, context))
    }

    /// The first `length` maps of [`resolution`](Self::resolution), or all if it ends sooner.
    pub fn resolution_up_to(&self, length: usize) -> Result<Vec<Self>> {
        Context::enter(|context| self.resolution_in(Some(length), context))
    }

    pub(crate) fn resolution_in(
        &self,
        length: Option<usize>,
        context: &Context,
    ) -> Result<Vec<Self>> {
        let mut found = self.observed(context, |_| {
            // Polynomial coefficients count as variables in the grading, whichever method is used.
            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let complex = match length {
                Some(length) => self.first_maps(&model, length, context)?,
                None => self.whole_resolution(&model, context)?,
            };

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

    fn first_maps(
        &self,
        model: &LeftModel<R>,
        length: usize,
        context: &Context,
    ) -> Result<Complex<R>> {
        let algebra = &model.algebra;
        let generators = model.all_to_model(&self.generators, context)?;
        if needs_syzygies(algebra) {
            return resolution_by_syzygies(algebra, self.rank, &generators, length, context);
        }

        // It takes the next map to make one minimal.
        let raw = raw_resolution(
            algebra,
            self.rank,
            &generators,
            length.saturating_add(1),
            context,
        )?;
        let mut complex = smallest(algebra, raw, &generators, usize::MAX, context)?;
        complex.maps.truncate(length);
        Ok(complex)
    }

    fn whole_resolution(&self, model: &LeftModel<R>, context: &Context) -> Result<Complex<R>> {
        let attempt = self.attempt_resolution(model, context)?;
        if !attempt.has_ended {
            return Err(endless(&model.algebra, attempt.complex.maps.len()));
        }
        Ok(attempt.complex)
    }

    /// A resolution that is as small as we can make it, up to the length at which we give up.
    pub(super) fn attempt_resolution(
        &self,
        model: &LeftModel<R>,
        context: &Context,
    ) -> Result<Attempt<R>> {
        let algebra = &model.algebra;
        let generators = model.all_to_model(&self.generators, context)?;
        let mut bound = self.length_bound();

        let (complex, is_minimal) = if needs_syzygies(algebra) {
            let (generators, grading) =
                graded_if_possible(algebra, self.rank, generators, context)?;
            if algebra.coefficients().is_field() {
                let dimension = staircase_below(algebra, 1, &[], context)?.dimension(context)?;
                bound = dimension as usize
                    + if grading.is_some() {
                        SPARE_GRADED_MAPS
                    } else {
                        SPARE_MAPS
                    };
            }
            (
                resolution_by_syzygies(algebra, self.rank, &generators, bound, context)?,
                grading.is_some(),
            )
        } else {
            let raw = raw_resolution(algebra, self.rank, &generators, bound, context)?;
            (smallest(algebra, raw, &generators, bound, context)?, false)
        };
        Ok(Attempt {
            has_ended: complex.maps.len() < bound,
            complex,
            is_minimal,
        })
    }

    /// More maps than a resolution needs when the algebra has finite global dimension.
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
        let algebra = &model.algebra;
        let generators = model.all_to_model(&self.generators, context)?;
        let complex = raw_resolution(algebra, self.rank, &generators, length, context)?;
        minimise(algebra, complex, FIRST_SYZYGIES, Blocks::Connected, context)
    }
}

/// Whether Schreyer's algorithm is out of reach.
fn needs_syzygies<R: Gsi>(algebra: &Algebra<R>) -> bool {
    algebra.is_quotient() && !is_localisation(algebra)
}

/// The first `length` maps of a resolution that has yet to be minimised.
fn raw_resolution<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: &[Polynomial<R>],
    length: usize,
    context: &Context,
) -> Result<Complex<R>> {
    if needs_syzygies(algebra) {
        resolution_by_syzygies(algebra, rank, generators, length, context)
    } else if algebra.is_quotient() {
        localised_resolution(algebra, rank, generators, length, context)
    } else {
        schreyer_resolution(algebra, rank, generators, length, context)
    }
}

/// The error for a resolution that has this many maps and has not ended.
pub(super) fn endless<R: Gsi>(algebra: &Algebra<R>, length: usize) -> Error {
    let has_quotient_coefficients = R::BUILT_IN.is_some_and(|built_in| {
        let mut tower = (built_in.ring)(algebra.coefficients()).tower();
        tower.any(|ring| ring.as_quotient().is_some())
    });
    if !algebra.is_quotient() && !has_quotient_coefficients {
        return error!(
            Undefined,
            "no finite free resolution was found; over a ring such as ZZ/4 there may be none"
        );
    }

    error!(
        Limit,
        "the resolution has not ended at the limit of {length} maps, and over a quotient it may never \
         end; resolution(M, n) and betti(M, n) stop after n maps"
    )
}

/// Makes a resolution as small as we can. One with `too_long` maps counts as cut off, and then a
/// smaller one is sought that is not graded.
fn smallest<R: Gsi>(
    algebra: &Algebra<R>,
    mut complex: Complex<R>,
    generators: &[Polynomial<R>],
    too_long: usize,
    context: &Context,
) -> Result<Complex<R>> {
    // Without Smith steps no degrees are needed, because cancelling a unit keeps every grading.
    if !has_integer_remainders(algebra) {
        return minimise(algebra, complex, FIRST_SYZYGIES, Blocks::Connected, context);
    }

    let rank = complex.rank(0);
    let grading = match ModuleGrading::find(algebra, rank, generators, context)? {
        None => ModuleGrading::find(algebra, rank, &complex.map(0).rows, context)?,
        found => found,
    };
    if let Some(grading) = grading {
        let degrees = grading.degrees_in(&complex);
        let blocks = Blocks::OfOneDegree(&degrees);
        complex = minimise(algebra, complex, FIRST_SYZYGIES, blocks, context)?;

        // If no graded resolution ends, another still may. Over ZZ/6 the ideal of 2·x and 3·y² is
        // free, but no homogeneous element generates it.
        if complex.maps.len() < too_long {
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
