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
    /// One term for each element that takes part, with the element's number as its position.
    pub terms: Poly<R>,
}

/// Syzygies that involve the last of `elements`. With those among the others they generate all.
///
/// One is dropped when its term for the last element is a combination of multiples of earlier such
/// terms: the chain criterion, with coefficients.
pub fn syzygies<R: Gsi>(algebra: &Algebra<R>, elements: &Divisors<R>) -> Result<Vec<Syzygy<R>>> {
    let ring = algebra.coefficients();
    let Some((&last, others)) = elements.split_last() else { return Ok(Vec::new()) };
    let lead = &last.1[0].0;
    let others = others.iter().copied().filter(|(_, g)| g[0].0.position == lead.position).collect_vec();
    let all = [&others[..], &[last]].concat();
    // Each entry is a degree, an lcm and, over a principal ideal ring, the one partner.
    let mut waiting = BTreeSet::from([(lead.degree(), lead.clone(), None)]);
    if ring.is_principal() {
        waiting.extend(
            others
                .iter()
                .map(|(_, g)| g[0].0.lcm(lead))
                .enumerate()
                .map(|(k, lcm)| (lcm.degree(), lcm, Some(k))),
        );
    }
    let (mut found, mut last_terms) = (Vec::new(), Vec::<Poly<R>>::new());
    while let Some((_, lcm, partner)) = waiting.pop_first() {
        let theta = lcm.over(lead);
        if ring.is_field() && last_terms.iter().any(|term| term[0].0.divides(&theta)) {
            continue;
        }
        let mut known =
            Multiples::new(algebra, &theta, &last_terms.iter().enumerate().collect_vec(), usize::MAX)
                .coefficients;
        let complete =
            |known: &[R::Element]| Ok(!known.is_empty() && ring.cofactors(&ring.one(), known)?.is_some());
        if complete(&known)? {
            continue;
        }
        let pair = partner.map(|k| others[k]).into_iter().chain([last]).collect_vec();
        let multiples =
            Multiples::new(algebra, &lcm, if ring.is_principal() { &pair } else { &all }, usize::MAX);
        for cofactors in ring.syzygies(&multiples.coefficients)? {
            let own = &cofactors[cofactors.len() - 1];
            if !ring.is_zero(own) && (known.is_empty() || ring.cofactors(own, &known)?.is_none()) {
                known.push(own.clone());
                last_terms.push(vec![(theta.clone(), own.clone())]);
                found.push(Syzygy { lcm: lcm.clone(), terms: multiples.with(ring, cofactors) });
            }
        }
        if !ring.is_principal() && !complete(&known)? {
            let larger = others.iter().filter(|(_, g)| !g[0].0.divides(&lcm)).map(|(_, g)| g[0].0.lcm(&lcm));
            waiting.extend(larger.map(|lcm| (lcm.degree(), lcm, None)));
        }
    }
    Ok(found)
}
