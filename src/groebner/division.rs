//! The division algorithm over a GSI ring.

use itertools::Itertools;

use super::steps::{element_letter, letter, shown};
use crate::algebra::Algebra;
use crate::control::{spend, step};
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::Gsi;
use crate::ring::terms::{self, Poly};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Stop at the first leading term that cannot be cancelled.
    Top,
    /// Cancel every term that can be cancelled.
    Full,
    /// Also replace each other coefficient by its remainder modulo the leading coefficients.
    Canonical,
}

/// Divisors, each with its number.
pub type Divisors<'a, R> = [(usize, &'a Poly<R>)];

/// For a monomial, the divisors that may reduce it.
pub type Usable<'a, 'b, R> = &'a dyn Fn(&Monomial) -> &'b Divisors<'b, R>;

/// The multiples x^θ·g that have a given leading monomial.
pub struct Multiples<R: Gsi> {
    /// x^θ, with g's number as its position.
    pub multipliers: Vec<Monomial>,
    pub coefficients: Vec<R::Element>,
}

impl<R: Gsi> Multiples<R> {
    /// At most `limit` of them.
    pub fn new(algebra: &Algebra<R>, monomial: &Monomial, divisors: &Divisors<R>, limit: usize) -> Self {
        spend(5 * divisors.len() as u64);
        let dividing = divisors
            .iter()
            .filter_map(|(j, g)| Some((*j, g.first()?)))
            .filter(|(_, lead)| lead.0.divides(monomial));
        let multiple = |(j, lead): (usize, &(Monomial, R::Element))| {
            let theta = monomial.over(&lead.0);
            let c = algebra.kernel().leading_coefficient(&theta, lead);
            (theta.at(j as u32), c)
        };
        let (multipliers, coefficients) = dividing.take(limit).map(multiple).unzip();
        Self { multipliers, coefficients }
    }

    /// The terms of Σ cofactor·x^θ·e_number.
    pub fn with(&self, ring: &R, cofactors: Vec<R::Element>) -> Poly<R> {
        self.multipliers.iter().cloned().zip(cofactors).filter(|(_, b)| !ring.is_zero(b)).collect()
    }

    /// A combination with leading coefficient `c`: the first multiple that does it alone, else several.
    pub fn reaching(&self, ring: &R, c: &R::Element) -> Result<Option<Poly<R>>> {
        for (multiplier, lead) in self.multipliers.iter().zip(&self.coefficients) {
            if let Some(cofactors) = ring.cofactors(c, std::slice::from_ref(lead))? {
                return Ok(Some(cofactors.into_iter().map(|b| (multiplier.clone(), b)).collect()));
            }
        }
        let cofactors =
            if self.coefficients.len() > 1 { ring.cofactors(c, &self.coefficients)? } else { None };
        Ok(cofactors.map(|cofactors| self.with(ring, cofactors)))
    }
}

/// Σ term·divisor, where each term's position is the number of a divisor.
pub fn expand<R: Gsi>(algebra: &Algebra<R>, combination: &Poly<R>, divisors: &Divisors<R>) -> Poly<R> {
    combination.iter().fold(Vec::new(), |sum, (m, b)| {
        let divisor = divisors
            .iter()
            .find(|(j, _)| *j == m.position as usize)
            .expect("the numbers are the divisors'")
            .1;
        algebra.sum(sum, algebra.product(&[(m.clone().at(0), b.clone())], divisor))
    })
}

/// The vector of quotients, and the remainder.
pub fn divide<R: Gsi>(
    algebra: &Algebra<R>,
    f: Poly<R>,
    usable: Usable<R>,
    depth: Depth,
) -> Result<(Poly<R>, Poly<R>)> {
    let ring = algebra.coefficients();
    let (mut quotients, mut remainder, mut rest) = (Vec::new(), Vec::new(), f.into_iter());
    while let Some((monomial, c)) = rest.as_slice().first() {
        let divisors = usable(monomial);
        let multiples =
            Multiples::new(algebra, monomial, divisors, if ring.is_field() { 1 } else { usize::MAX });
        let partly = depth == Depth::Canonical && !multiples.coefficients.is_empty();
        let left = if partly { ring.remainder(c, &multiples.coefficients)? } else { ring.zero() };
        let combination = if left == *c { None } else { multiples.reaching(ring, &ring.sub(c, &left))? };
        let Some(combination) = combination else {
            if depth == Depth::Top {
                break;
            }
            remainder.extend(rest.next());
            continue;
        };
        rest = algebra
            .sum(rest.collect(), expand(algebra, &algebra.negated(&combination), divisors))
            .into_iter();
        step(|| {
            let now = remainder.iter().chain(rest.as_slice()).cloned().collect_vec();
            format!(
                "  subtract {}, which leaves {}",
                shown(algebra, &combination, &element_letter(algebra)),
                shown(algebra, &now, &letter(algebra, divisors.iter().map(|(_, g)| *g).chain([&now])))
            )
        });
        if !ring.is_zero(&left) {
            remainder.extend(rest.next());
        }
        quotients.extend(combination);
    }
    remainder.extend(rest);
    Ok((terms::collect(ring, algebra.order(), quotients), remainder))
}

/// Multiplies `f` by the unit that keeps its coefficients small.
pub fn normalized<R: Gsi>(ring: &R, f: Poly<R>) -> Poly<R> {
    let (monomials, mut coefficients): (Vec<_>, Vec<_>) = f.into_iter().unzip();
    ring.normalize(&mut coefficients);
    monomials.into_iter().zip(coefficients).collect()
}

/// The remainder over a field, up to a factor, with the first `kept` terms left alone. Scaling f
/// instead of the divisor keeps fractions out of it.
pub fn pseudo_remainder<R: Gsi>(
    algebra: &Algebra<R>,
    f: Poly<R>,
    usable: Usable<R>,
    mut kept: usize,
) -> Poly<R> {
    let ring = algebra.coefficients();
    let mut f = normalized(ring, f);
    let mut size = terms::size(ring, &f) / f.len().max(1) as u64;
    while let Some((monomial, c)) = f.get(kept) {
        let divisors = usable(monomial);
        let mut multiples = Multiples::new(algebra, monomial, divisors, 1);
        let Some(lead) = multiples.coefficients.pop() else {
            kept += 1;
            continue;
        };
        let mut factors = [lead, ring.neg(c)];
        ring.normalize(&mut factors);
        let [own, other] = factors;
        f = algebra
            .sum(terms::scale(ring, &own, f), expand(algebra, &multiples.with(ring, vec![other]), divisors));
        // Removing the content costs gcds, so it waits until the coefficients have grown.
        if 2 * terms::size(ring, &f) > 3 * (size + 2) * f.len() as u64 {
            f = normalized(ring, f);
            size = terms::size(ring, &f) / f.len() as u64;
        }
    }
    normalized(ring, f)
}
