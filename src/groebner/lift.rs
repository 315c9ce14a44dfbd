//! Cofactors: for members f of a module, vectors h with f = Σ h_i·generator_i.
//!
//! Either engine builds a basis only until the members reduce to zero, and records how it made each
//! element. The cofactors are then read backwards from that record. No syzygies are computed, so the
//! cofactors are one valid choice among many. Those that come from images modulo primes are checked
//! by multiplying them out, so they are always proved.

use hashbrown::HashMap;
use itertools::Itertools;

use super::division::normalized;
use super::f4::{AnyPrime, Derivation, EightPrimes, Export, Membership, OnePrime};
use super::rational::{faithful_image, parameters};
use super::{EXACT_WORK, Goal, basis, buchberger, fglm, interpolate, normal_forms, reconstruct, tuned};
use crate::algebra::Algebra;
use crate::control::{general_method, within_budget};
use crate::error::Result;
use crate::monomial::{Monomial, TermOrder};
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::ring::terms::{self, Poly, Terms};
use crate::ring::{Coefficients, Gsi, Kind, Ring, Scalar, cast, cast_owned};

/// Images that may fail before the general algorithm takes over.
const ATTEMPTS: usize = 3;

pub enum Lifted<R: Gsi> {
    /// A vector of cofactors for each target.
    Cofactors(Vec<Poly<R>>),
    /// The number of the first target that does not lie in the module.
    Outside(usize),
}

/// Writes each target in the generators.
pub fn lift<R: Gsi>(algebra: &Algebra<R>, generators: &[Poly<R>], targets: &[Poly<R>]) -> Result<Lifted<R>> {
    if !algebra.coefficients().is_field() {
        algebra.require_bijective("a basis over a ring that is not a field")?;
    }

    // The engines see neither zero generators, nor targets that need no work.
    let places = generators.iter().positions(|g| !g.is_empty()).collect_vec();
    let number_of: HashMap<_, _> = places.iter().rev().map(|&k| (&generators[k], k)).collect();
    let evident = |f: &Poly<R>| {
        if f.is_empty() { Some(Vec::new()) } else { number_of.get(f).map(|&k| algebra.unit(k)) }
    };
    let mut cofactors = targets.iter().map(evident).collect_vec();
    let open = cofactors.iter().positions(Option::is_none).collect_vec();

    if !open.is_empty() {
        // Cofactors do not depend on an order, so where a basis would come from degrevlex, they do too.
        let generators = places.iter().map(|&k| generators[k].clone()).collect_vec();
        let working = if fglm::may_help(algebra, &generators) {
            algebra.with_order(TermOrder::degrevlex(algebra.n()))
        } else {
            algebra.clone()
        };
        let targets = open.iter().map(|&k| working.adopt(targets[k].clone())).collect();

        let found = match by_best_engine(&working, &working.adopt_all(&generators), &targets)? {
            Lifted::Cofactors(found) => found,
            Lifted::Outside(k) => return Ok(Lifted::Outside(open[k])),
        };
        let in_place =
            |(m, c): (Monomial, _)| (Monomial { position: places[m.position as usize] as u32, ..m }, c);
        for (k, h) in open.into_iter().zip(found) {
            cofactors[k] = Some(algebra.adopt(h.into_iter().map(in_place).collect()));
        }
    }
    Ok(Lifted::Cofactors(cofactors.into_iter().flatten().collect()))
}

fn by_best_engine<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &Vec<Poly<R>>,
    targets: &Vec<Poly<R>>,
) -> Result<Lifted<R>> {
    let general = || buchberger::lift(algebra, generators, targets);
    let parametric = cast(algebra).filter(|algebra| parameters(algebra).is_some() && !general_method());
    let lists = cast::<_, Vec<Terms<Scalar>>>(generators).zip(cast::<_, Vec<Terms<Scalar>>>(targets));
    let Some((algebra, (generators, targets))) = tuned(algebra).or(parametric).zip(lists) else {
        return general();
    };

    // One reduction at a time gives shorter cofactors than a matrix, so small problems get that.
    if let Some(lifted) = within_budget(EXACT_WORK, general) {
        return lifted;
    }
    let lifted = match algebra.coefficients().kind() {
        Kind::PrimeField(p) => match OnePrime::field(*p) {
            Some(field) => over_prime_field(&field, algebra, generators, targets),
            None => over_prime_field(&AnyPrime(*p), algebra, generators, targets),
        },
        _ => from_images(algebra, generators, targets)?,
    };
    lifted.and_then(cast_owned).map_or_else(general, Ok)
}

fn over_prime_field<A: Export<C: Default + PartialEq>>(
    field: &A,
    algebra: &Algebra,
    generators: &[Terms<Scalar>],
    targets: &[Terms<Scalar>],
) -> Option<Lifted<Coefficients>> {
    let derivation = match Derivation::learn(field, algebra, generators, targets)? {
        Membership::Inside(derivation) => derivation,
        Membership::Outside(k) => return Some(Lifted::Outside(k)),
    };
    let export = |h: Terms<A::C>| {
        let (monomials, entries): (Vec<_>, Vec<_>) = h.into_iter().unzip();
        algebra.adopt(monomials.into_iter().zip(field.export(&entries)).collect())
    };
    Some(Lifted::Cofactors(derivation.cofactors(field)?.into_iter().map(export).collect()))
}

/// Cofactors over QQ or QQ(q…). There are none if the degrees are too high for interpolation.
fn from_images(
    algebra: &Algebra,
    generators: &[Terms<Scalar>],
    targets: &Vec<Terms<Scalar>>,
) -> Result<Option<Lifted<Coefficients>>> {
    let mut primes = Primes::new(Seed::of(&(algebra, (generators, targets))));
    for attempt in 0..ATTEMPTS {
        let found = reconstructed(algebra, generators, targets, &mut primes);
        let holds = |(h, f): (&Terms<Scalar>, &Terms<Scalar>)| multiplies_out(algebra, h, generators, f);
        if let Some(found) = found.filter(|found| found.iter().zip(targets).all(holds)) {
            return Ok(Some(Lifted::Cofactors(found)));
        }

        // Either a target lies outside or the prime was unlucky. The basis says which.
        if attempt == 0 {
            let remainders =
                normal_forms(algebra, &basis(algebra, generators.to_vec(), &Goal::default())?, targets)?;
            if let Some(k) = remainders.iter().position(|r| !r.is_empty()) {
                return Ok(Some(Lifted::Outside(k)));
            }
        }
    }
    Ok(None)
}

/// Candidates for the cofactors. Their monomials are those that occur modulo the first prime.
fn reconstructed(
    algebra: &Algebra,
    generators: &[Terms<Scalar>],
    targets: &[Terms<Scalar>],
    primes: &mut Primes,
) -> Option<Vec<Terms<Scalar>>> {
    let first = faithful_image(algebra, &[generators, targets].concat(), primes);
    let Membership::Inside(derivation) = Derivation::learn(&first, algebra, generators, targets)? else {
        return None;
    };
    let supports =
        derivation.cofactors(&first)?.into_iter().map(|h| h.into_iter().map(|(m, _)| m).collect_vec());
    let supports = supports.collect_vec();

    let values = |field: &EightPrimes| {
        let aligned = |(h, support): (Terms<_>, &Vec<Monomial>)| {
            h.iter().map(|(m, _)| m).eq(support).then(|| h.into_iter().map(|(_, c)| c).collect_vec())
        };
        derivation.cofactors(field)?.into_iter().zip(&supports).map(aligned).collect::<Option<Vec<_>>>()
    };
    let coefficients = match algebra.coefficients().kind() {
        Kind::Fractions(field) => {
            interpolate::functions(field, primes, |at: &EightPrimes| Some(values(at)?.concat()))?
        }
        _ => {
            let residues = |field: &EightPrimes| {
                Some(values(field)?.iter().map(|h| h.iter().map(|c| field.residues(c)).collect()).collect())
            };
            reconstruct::lift(primes, residues)?.concat()
        }
    };

    let mut coefficients = coefficients.into_iter();
    Some(
        supports
            .into_iter()
            .map(|support| algebra.collect(support.into_iter().zip(&mut coefficients).collect()))
            .collect(),
    )
}

/// Whether Σ h_i·generator_i = f. Both sides are scaled first, which keeps fractions out of the sum.
fn multiplies_out(
    algebra: &Algebra,
    h: &Terms<Scalar>,
    generators: &[Terms<Scalar>],
    f: &Terms<Scalar>,
) -> bool {
    let field = algebra.coefficients();
    let Some(inverse) = h.first().and_then(|(_, c)| field.inverse(c)) else { return f.is_empty() };

    let whole = normalized(field, h.clone());
    let factor = field.mul(&whole[0].1, &inverse);
    algebra.combine(&whole, generators) == terms::scale(field, &factor, f.clone())
}
