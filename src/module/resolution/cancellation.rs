//! Which generators of a Schreyer frame are left in the minimal resolution.
//!
//! Generators cancel only against those of the same degree in a neighbouring module, so many degrees
//! need no work at all. In the others the homology of the [Koszul complex](super::koszul) counts what
//! is left. Cancellation keeps the alternating sum of the counts, and that gives the count of the
//! lowest module, whose matrices would be the largest.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::degrees::ModuleGrading;
use super::frame::{Counts, frame};
use super::koszul::Strand;
use super::pieces::{Quotient, Variables, kept_variables};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Ranks, SparseMap};
use crate::ring::Polynomial;

/// Schreyer's algorithm computes a syzygy for each generator of the frame, and those are at least
/// as long as the elements of the basis. Each of their terms costs as much as this many cells.
const CELLS_PER_TERM: usize = 8;

/// More cells than this in one degree would take too much memory.
const MOST_CELLS: usize = 4_000_000;

/// Up to this many generators in the frame, one thread builds the complexes sooner than two.
const PARALLEL_GENERATORS: usize = 500;

/// A degree in which generators may cancel.
struct OpenDegree {
    degree: i64,
    /// The first and the last module that may lose generators.
    modules: RangeInclusive<usize>,
    /// The alternating sum of the counts in those modules, in which the first is positive.
    alternating_sum: i64,
}

impl OpenDegree {
    fn of(degree: i64, counts: &BTreeMap<usize, usize>) -> Option<Self> {
        let has_next = |module: &&usize| counts.contains_key(&(*module + 1));
        let (&first, &last) = counts.keys().filter(has_next).minmax().into_option()?;

        let signed = |(module, &count): (&usize, &usize)| sign(module - first) * count as i64;
        Some(Self {
            degree,
            modules: first..=last + 1,
            alternating_sum: counts.range(first..=last + 1).map(signed).sum(),
        })
    }

    /// The counts that are left, from the first module on, if the maps have these ranks.
    fn counts(&self, maps: &[SparseMap], ranks: &[usize]) -> Vec<i64> {
        let mut counts = vec![self.alternating_sum];
        for k in (1..maps.len()).rev() {
            let homology = (maps[k].rows.len() - ranks[k] - ranks[k - 1]) as i64;
            counts[0] -= sign(counts.len()) * homology;
            counts.push(homology);
        }
        counts
    }
}

fn sign(exponent: usize) -> i64 {
    if exponent.is_multiple_of(2) { 1 } else { -1 }
}

/// Whether counts that come from lower bounds for the ranks must be the true ones.
///
/// Ranks that are too low make every count but the first too large, so a zero among those is right.
/// If all the counts at even places are zero, then lowering one at an odd place would make the first
/// negative, because the alternating sum is known.
fn cannot_fall(counts: &[i64]) -> bool {
    let is_zero = |&count: &i64| count == 0;
    counts[1..].iter().all(is_zero) || counts.iter().step_by(2).all(is_zero)
}

/// The number of generators of each degree in the minimal resolution of the quotient by a reduced
/// basis. It is `None` if the algebra has no such Koszul complex as we know, or if Schreyer's
/// algorithm is likely to be faster.
pub fn minimal_counts<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    grading: &ModuleGrading,
    context: &Context,
) -> Result<Option<Counts>> {
    let leads = basis.iter().map(|g| g.leading_monomial().clone());
    let leads = leads.collect_vec();
    let mut counts = frame(&leads, grading, context)?;

    let open = counts
        .iter()
        .filter_map(|(&degree, counts)| OpenDegree::of(degree, counts))
        .collect_vec();
    if open.is_empty() {
        return Ok(Some(counts));
    }

    let quotient = Quotient {
        algebra,
        basis,
        grading,
        kept: kept_variables(&leads),
    };
    let has_complex = algebra.is_quasi_commutative() && algebra.kernel().has_central_coefficients();
    if !has_complex || quotient.kept.len() > Variables::BITS as usize {
        return Ok(None);
    }

    let generators: usize = counts.values().flat_map(BTreeMap::values).sum();
    let terms: usize = basis.iter().map(|g| g.len()).sum();
    let allowance = (CELLS_PER_TERM * generators * terms.div_ceil(basis.len())).min(MOST_CELLS);

    let weights = (0..quotient.kept.len()).map(|i| quotient.weight(i));
    let least_weight = weights.min().unwrap_or(1);
    let top_degree = open.iter().fold(i64::MIN, |top, open| {
        top.max(open.degree - least_weight * *open.modules.start() as i64)
    });
    let most_monomials = allowance / quotient.kept.len().max(1);
    let Some(pieces) = quotient.pieces(top_degree, most_monomials, context)? else {
        return Ok(None);
    };

    let build = |open: &OpenDegree, context: &Context| {
        Strand::new(&quotient, &pieces, open.degree, allowance)
            .complex(open.modules.clone(), context)
    };
    let is_large = generators > PARALLEL_GENERATORS;
    let complexes = context.map_in_parallel(open.iter().collect(), is_large, build)?;
    let Some(complexes) = complexes.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };

    let counts_from = |ranks: &Ranks| {
        let parts = open.iter().zip(&complexes).zip(ranks);
        parts
            .map(|((open, complex), ranks)| open.counts(&complex.maps, ranks))
            .collect_vec()
    };
    let are_sharp = |ranks: &Ranks| counts_from(ranks).iter().all(|left| cannot_fall(left));
    let coefficients = &pieces.coefficients;
    let ranks = groebner::ranks(algebra, coefficients, &complexes, &are_sharp, context)?;

    for (open, left) in open.iter().zip(counts_from(&ranks)) {
        let left = left.into_iter().map(|count| count as usize);
        let of_degree = counts.entry(open.degree).or_default();
        of_degree.extend(open.modules.clone().zip(left));
    }
    Ok(Some(counts))
}
