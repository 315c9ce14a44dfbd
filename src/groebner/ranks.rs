//! The ranks of the maps in some complexes of vector spaces, by the algorithms that the strategy
//! names.
//!
//! A rank can only fall modulo a prime or at a point. So one image gives lower bounds, and the
//! caller often knows that those cannot be exceeded. Otherwise, if a proof is needed, the ranks are
//! computed exactly. If none is needed, two images must agree, and the result is marked.

use std::cmp::Reverse;

use itertools::Itertools;

use super::f4::{self, Elimination, Entry, Exact, SparseMap};
use super::strategy::{Algorithm, Strategy, Task, built_in};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{
    AnyPrime, Attempt, Extension, OnePrime, Source, UNTIL_LUCKY, if_lucky, unlucky_unless,
};
use crate::ring::linear::{Entries, Span};
use crate::ring::{Ring, Scalar};

/// Up to this many rows in all, one thread does the work sooner than two.
const PARALLEL_ROWS: usize = 300;

/// Maps of which each one's target is the next one's source, and whose compositions are zero.
pub struct SparseComplex<R: Ring> {
    pub maps: Vec<SparseMap>,
    /// The table that [`Entry::factor`] refers to.
    pub factors: Vec<R::Element>,
}

/// For each complex, the rank of each of its maps.
pub type Ranks = Vec<Vec<usize>>;

/// The ranks over the algebra's coefficient field. [`Entry::coefficient`] refers to `coefficients`,
/// and `are_sharp` says whether some lower bounds for the ranks must be the ranks themselves.
pub fn ranks<R: Gsi>(
    algebra: &Algebra<R>,
    coefficients: &[R::Element],
    complexes: &[SparseComplex<R>],
    are_sharp: &dyn Fn(&Ranks) -> bool,
    context: &Context,
) -> Result<Ranks> {
    let attempt = &mut |algorithm| {
        if algorithm == Algorithm::General {
            return in_any_field(algebra.coefficients(), coefficients, complexes, context)
                .map(Some);
        }

        let ring = built_in::<R>();
        let problem = Problem {
            coefficients: (ring.scalars)(coefficients),
            complexes: complexes
                .iter()
                .map(|complex| (&complex.maps[..], (ring.scalars)(&complex.factors)))
                .collect(),
        };
        problem.solve(algorithm, (ring.algebra)(algebra), are_sharp, context)
    };
    Strategy::choose(Task::Ranks, algebra, context).run(attempt, context)
}

fn in_any_field<R: Ring>(
    field: &R,
    coefficients: &[R::Element],
    complexes: &[SparseComplex<R>],
    context: &Context,
) -> Result<Ranks> {
    let rank = |map: &SparseMap, factors: &[R::Element]| {
        let mut span = Span::new(field, false);
        for row in map.reducers.iter().chain(&map.rows) {
            context.spend(50 * row.len() as u64)?;
            let mut entries = Entries::new();
            for &Entry {
                column,
                coefficient,
                factor,
            } in row
            {
                let coefficient = &coefficients[coefficient as usize];
                let value = field.mul_in(coefficient, &factors[factor as usize], context)?;
                entries.insert(Reverse(column), value);
            }
            span.insert(entries, context)?;
        }
        Ok(span.dimension() - map.reducers.len())
    };

    let of_complex = |complex: &SparseComplex<R>| {
        let maps = complex.maps.iter();
        maps.map(|map| rank(map, &complex.factors)).collect()
    };
    complexes.iter().map(of_complex).collect()
}

/// The input over a built-in field.
struct Problem<'a> {
    coefficients: &'a [Scalar],
    /// The maps and the factors of each complex.
    complexes: Vec<(&'a [SparseMap], &'a [Scalar])>,
}

impl Problem<'_> {
    fn solve(
        &self,
        algorithm: Algorithm,
        algebra: &Algebra,
        are_sharp: &dyn Fn(&Ranks) -> bool,
        context: &Context,
    ) -> Result<Option<Ranks>> {
        if let Algorithm::PrimeField(p) = algorithm {
            if_lucky(match OnePrime::field(p) {
                Some(field) => self.ranks_in(&field, context),
                None => self.ranks_in(&AnyPrime(p), context),
            })
        } else if let Algorithm::FiniteField(p) = algorithm {
            let field = Extension::field(algebra.coefficients(), p, context)?;
            if_lucky(self.ranks_in(&field, context))
        } else if algorithm == Algorithm::WholeNumbers {
            if_lucky(self.ranks_in(&Exact, context))
        } else {
            self.by_images(algebra, are_sharp, context)
        }
    }

    /// Declines if a proof is needed and one image does not give it.
    fn by_images(
        &self,
        algebra: &Algebra,
        are_sharp: &dyn Fn(&Ranks) -> bool,
        context: &Context,
    ) -> Result<Option<Ranks>> {
        let seed = algebra.fingerprint(context)?.with(&self.coefficients);
        let mut source = Source::new(algebra.coefficients(), seed, Vec::new());

        let found = source.retry(UNTIL_LUCKY, |source| {
            let bounds = self.ranks_in(&source.fresh_field(context)?, context)?;
            if are_sharp(&bounds) {
                return Ok(Some(bounds));
            }
            if context.needs_proof() {
                return Ok(None);
            }

            unlucky_unless(bounds == self.ranks_in(&source.fresh_field(context)?, context)?)?;
            context.mark_probabilistic_if(true);
            Ok(Some(bounds))
        })?;
        Ok(found.flatten())
    }

    fn ranks_in<F: Elimination>(&self, field: &F, context: &Context) -> Attempt<Ranks> {
        let import = |scalars: &[Scalar]| field.import(&scalars.iter().collect_vec());
        let coefficients = import(self.coefficients)?;

        let maps = self.complexes.iter().flat_map(|(maps, _)| *maps);
        let is_large = maps.map(|map| map.rows.len()).sum::<usize>() > PARALLEL_ROWS;
        context.map_in_parallel(
            self.complexes.clone(),
            is_large,
            |(maps, factors), context| {
                f4::ranks(field, maps, &coefficients, &import(factors)?, context)
            },
        )
    }
}
