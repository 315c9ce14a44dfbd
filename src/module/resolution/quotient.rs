//! Free resolutions over a quotient A/I, where Schreyer's theorem does not hold.
//!
//! Each map is made of a few generators of the syzygies of the one before. For a graded module over a
//! field they are minimal generators, so the resolution is the minimal one. It need not end.
//!
//! An algebra that only inverts some variables is often a localisation of a subalgebra B without
//! inverses. Localising is exact, so a resolution over B, which does end, is one over the algebra.

use itertools::Itertools;

use super::complex::Complex;
use super::generators::{few_generators, graded_if_possible};
use super::schreyer::schreyer_resolution;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner;
use crate::limits;
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// The first `length` maps of a resolution, or all if it ends sooner.
pub fn resolution_by_syzygies<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: &[Polynomial<R>],
    length: usize,
    context: &Context,
) -> Result<Complex<R>> {
    let (mut rows, mut grading) = graded_if_possible(algebra, rank, generators.to_vec(), context)?;
    let mut complex = Complex::new(rank);

    while complex.maps.len() < length {
        let k = complex.maps.len();
        ensure!(
            k <= limits::RESOLUTION_MAPS,
            Limit,
            "the resolution passes the limit of {} maps",
            limits::RESOLUTION_MAPS
        );

        if let Some(last) = complex.maps.last() {
            rows = groebner::relations(algebra, last.columns, &last.rows, &[], context)?;
        }
        rows = few_generators(algebra, rows, grading.as_ref(), context)?;
        if rows.is_empty() {
            break;
        }

        grading = grading.map(|grading| grading.induced_by(&rows));
        complex.push(std::mem::take(&mut rows));
    }
    Ok(complex)
}

/// Whether the algebra is a localisation of the subalgebra that its other variables span.
pub fn is_localisation<R: Gsi>(algebra: &Algebra<R>) -> bool {
    let mut own_rules = algebra
        .kernel()
        .rules()
        .filter(|rule| !algebra.is_inverse(rule.earlier) && !algebra.is_inverse(rule.later));

    algebra
        .properties()
        .is_some_and(|quotient| quotient.only_inverts)
        && own_rules.all(|rule| !rule.tail_variables().any(|i| algebra.is_inverse(i)))
}

/// The first `length` maps of a resolution over an algebra for which [`is_localisation`] holds.
pub fn localised_resolution<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: &[Polynomial<R>],
    length: usize,
    context: &Context,
) -> Result<Complex<R>> {
    let cleared: Vec<_> = generators
        .iter()
        .map(|g| without_inverses(algebra, g.clone(), context))
        .try_collect()?;

    // The cover is free over the subalgebra, so a computation there never leaves the subalgebra.
    schreyer_resolution(algebra.cover(), rank, &cleared, length, context)
}

/// A unit times `f` in which no inverse occurs.
fn without_inverses<R: Gsi>(
    algebra: &Algebra<R>,
    mut f: Polynomial<R>,
    context: &Context,
) -> Result<Polynomial<R>> {
    let n = algebra.variable_count();
    loop {
        let powers = f.monomials().flat_map(Monomial::support);
        let inverses = powers.filter(|&(i, _)| algebra.is_inverse(i));
        let Some((variable, exponent)) = inverses
            .filter_map(|(i, e)| Some((algebra.partner(i)?, e)))
            .max()
        else {
            return Ok(f);
        };
        f = algebra.product(
            &algebra.monomial(Monomial::power(n, variable, exponent)),
            &f,
            context,
        )?;
    }
}
