//! The monomials outside a monomial submodule: their Hilbert series, and the list when it is finite.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;

use super::Monomial;
use crate::control::spend;
use crate::error::{Result, ensure};
use crate::limits;

/// The complement of the submodule of a free module that some monomials generate.
pub struct Staircase {
    variables: usize,
    /// The minimal generators at each position.
    corners: Vec<Vec<Monomial>>,
}

/// A polynomial in t with whole coefficients, by degree. Degrees may be huge and few.
pub type Numerator = BTreeMap<u64, BigInt>;

impl Staircase {
    pub fn new(variables: usize, rank: usize, generators: impl IntoIterator<Item = Monomial>) -> Self {
        let mut corners = vec![Vec::new(); rank];
        generators.into_iter().for_each(|m| corners[m.position as usize].push(m));
        Self { variables, corners: corners.into_iter().map(minimal).collect() }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn is_finite(&self) -> bool {
        let bounded = |corners: &[Monomial], i| corners.iter().any(|m| m.support().all(|(j, _)| j == i));
        self.corners.iter().all(|corners| (0..self.variables).all(|i| bounded(corners, i)))
    }

    /// The monomials of a finite staircase; a divisor comes before its multiples.
    pub fn monomials(&self) -> Result<Vec<Monomial>> {
        let count = self.dimension_and_degree().1;
        ensure!(
            count <= limits::LISTED.into(),
            Limit,
            "{count} standard monomials pass the limit of {}",
            limits::LISTED
        );
        let outside = |m: &Monomial| !self.corners[m.position as usize].iter().any(|c| c.divides(m));
        let units = (0..self.corners.len() as u32).map(|position| Monomial::one(self.variables).at(position));
        let mut found = units.filter(outside).collect_vec();
        let mut next = 0;
        while let Some(m) = found.get(next).cloned() {
            spend(100 * self.variables as u64);
            let last = m.support().next_back().map_or(0, |(i, _)| i);
            found.extend(
                (last..self.variables).map(|i| m.clone().with(i, m.exponents[i] + 1)).filter(outside),
            );
            next += 1;
        }
        Ok(found)
    }

    /// N(t), where N(t)/(1 − t)^variables counts the monomials by degree.
    pub fn numerator(&self) -> Numerator {
        let mut total = Numerator::new();
        let mut tasks = self.corners.iter().map(|corners| (corners.clone(), 0)).collect_vec();
        while let Some((generators, shift)) = tasks.pop() {
            spend(30 * (generators.len() * self.variables) as u64);
            if let Some(pivot) = pivot(&generators, self.variables) {
                // 0 → S/(I : p) → S/I → S/(I + p) → 0
                let colon = generators.iter().map(|m| m.over(&pivot).at(m.position)).collect();
                tasks.push((minimal(colon), shift + pivot.degree()));
                let sum =
                    generators.into_iter().filter(|m| !pivot.divides(m)).chain([pivot.clone()]).collect();
                tasks.push((sum, shift));
                continue;
            }
            let mut product = Numerator::from([(shift, 1.into())]);
            for m in &generators {
                spend(50 * product.len() as u64);
                product
                    .clone()
                    .into_iter()
                    .for_each(|(d, c)| *product.entry(d + m.degree()).or_default() -= c);
            }
            product.into_iter().for_each(|(d, c)| *total.entry(d).or_default() += c);
        }
        total.retain(|_, c| !c.is_zero());
        total
    }

    /// The order of the pole of the series at 1 (−1 when the staircase is empty), and the value at 1
    /// of the numerator that is left: the number of monomials when they are finitely many.
    pub fn dimension_and_degree(&self) -> (i64, BigInt) {
        let numerator = self.numerator();
        let taylor = |k: usize| numerator.iter().map(|(&d, c)| c * binomial(&d.into(), k)).sum::<BigInt>();
        let first = (0..=self.variables).map(|k| (k, taylor(k))).find(|(_, c)| !c.is_zero());
        first.map_or((-1, BigInt::ZERO), |(k, c)| {
            ((self.variables - k) as i64, if k % 2 == 0 { c } else { -c })
        })
    }
}

pub fn binomial(top: &BigInt, k: usize) -> BigInt {
    (0..k).fold(1.into(), |value: BigInt, i| value * (top - i) / (i + 1))
}

fn minimal(mut generators: Vec<Monomial>) -> Vec<Monomial> {
    generators.sort_by_cached_key(Monomial::degree);
    let mut kept: Vec<Monomial> = Vec::new();
    for m in generators {
        spend(5 * kept.len() as u64);
        if !kept.iter().any(|k| k.divides(&m)) {
            kept.push(m);
        }
    }
    kept
}

/// A median power of the most shared variable; none when the generators are pairwise coprime.
fn pivot(generators: &[Monomial], variables: usize) -> Option<Monomial> {
    let uses = |i: usize| generators.iter().filter(move |m| m.exponents[i] > 0);
    let i = (0..variables).max_by_key(|&i| uses(i).count()).filter(|&i| uses(i).count() > 1)?;
    // A pure power is left out: it lies in the ideal, so it would split nothing off.
    let mixed =
        uses(i).filter(|m| m.support().count() > 1).map(|m| m.exponents[i]).sorted_unstable().collect_vec();
    Some(Monomial::power(variables, i, mixed[mixed.len() / 2]).at(generators[0].position))
}
