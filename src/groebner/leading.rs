//! Syzygies of leading terms: the thesis's Theorem 3.1.2, without the power set.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::division::{Divisors, Multiples};
use crate::algebra::Algebra;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::Gsi;
use crate::ring::terms::Poly;

/// Multiples of several elements whose leading terms, all at `lcm`, cancel.
pub struct Syzygy<R: Gsi> {
    pub lcm: Monomial,
    /// The largest ecart that takes part.
    pub ecart: i64,
    /// One term for each element that takes part, with the element's number as its position.
    pub terms: Poly<R>,
}

/// Syzygies that involve the last of `elements`. With those among the others they generate all.
///
/// One is dropped when its term for the last element is a combination of multiples of earlier such
/// terms: the chain criterion, with coefficients. `ecart` gives each element's, by its number.
pub fn syzygies<R: Gsi>(
    algebra: &Algebra<R>,
    elements: &Divisors<R>,
    ecart: impl Fn(usize) -> i64,
) -> Result<Vec<Syzygy<R>>> {
    let ring = algebra.coefficients();
    let Some((&last, others)) = elements.split_last() else { return Ok(Vec::new()) };
    let lead = &last.1[0].0;
    let others = others.iter().copied().filter(|(_, g)| g[0].0.position == lead.position).collect_vec();
    // An entry is a degree, an lcm with its ecart and, over a principal ideal ring, the one partner.
    let joined = |lcm: &Monomial, height: i64, k: usize| {
        let (lcm, height) = (lcm.lcm(&others[k].1[0].0), height.max(ecart(others[k].0)));
        (lcm.degree() as i64 + height, lcm, height, ring.is_principal().then_some(k))
    };
    let mut waiting =
        BTreeSet::from([(lead.degree() as i64 + ecart(last.0), lead.clone(), ecart(last.0), None)]);
    if ring.is_principal() {
        waiting.extend((0..others.len()).map(|k| joined(lead, ecart(last.0), k)));
    }
    let (mut found, mut last_terms) = (Vec::<Syzygy<R>>::new(), Vec::<Poly<R>>::new());
    while let Some((_, lcm, height, partner)) = waiting.pop_first() {
        let theta = lcm.over(lead);
        let earlier = || last_terms.iter().enumerate().filter(|(k, _)| found[*k].ecart <= height);
        if ring.is_field() && earlier().any(|(_, term)| term[0].0.divides(&theta)) {
            continue;
        }
        let mut known = Multiples::new(algebra, &theta, &earlier().collect_vec(), usize::MAX).coefficients;
        let complete =
            |known: &[R::Element]| Ok(!known.is_empty() && ring.cofactors(&ring.one(), known)?.is_some());
        if complete(&known)? {
            continue;
        }
        let divides = |k: &usize| others[*k].1[0].0.divides(&lcm) && ecart(others[*k].0) <= height;
        let (saturated, rest): (Vec<_>, Vec<_>) = if ring.is_principal() {
            (Vec::from_iter(partner), Vec::new())
        } else {
            (0..others.len()).partition(divides)
        };
        let multiples = Multiples::new(
            algebra,
            &lcm,
            &saturated.into_iter().map(|k| others[k]).chain([last]).collect_vec(),
            usize::MAX,
        );
        for cofactors in ring.syzygies(&multiples.coefficients)? {
            let own = &cofactors[cofactors.len() - 1];
            if !ring.is_zero(own) && (known.is_empty() || ring.cofactors(own, &known)?.is_none()) {
                known.push(own.clone());
                last_terms.push(vec![(theta.clone(), own.clone())]);
                found.push(Syzygy {
                    lcm: lcm.clone(),
                    ecart: height,
                    terms: multiples.with(ring, cofactors),
                });
            }
        }
        if !rest.is_empty() && !complete(&known)? {
            waiting.extend(rest.into_iter().map(|k| joined(&lcm, height, k)));
        }
    }
    Ok(found)
}
