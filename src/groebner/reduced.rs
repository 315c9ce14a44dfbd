//! From any basis to the unique reduced one.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Goal;
use super::division::{Depth, Divisors, Multiples, divide, expand, pseudo_remainder};
use crate::algebra::Algebra;
use crate::control::auxiliary;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::Gsi;
use crate::ring::terms::{self, Poly};

pub fn basis<R: Gsi>(algebra: &Algebra<R>, mut basis: Vec<Poly<R>>, goal: &Goal) -> Result<Vec<Poly<R>>> {
    basis.sort_by(|f, g| algebra.order().cmp(&f[0].0, &g[0].0));
    // Auxiliary, because the steps of a textbook end with the first basis.
    let reduced = auxiliary(|| {
        if algebra.coefficients().is_field() {
            Ok(over_field(algebra, basis, goal))
        } else {
            over_ring(algebra, &basis, goal)
        }
    });
    Ok(goal.select(reduced?))
}

fn over_field<R: Gsi>(algebra: &Algebra<R>, basis: Vec<Poly<R>>, goal: &Goal) -> Vec<Poly<R>> {
    let (field, mut done) = (algebra.coefficients(), Vec::<Poly<R>>::new());
    for f in basis {
        if !done.iter().any(|g| g[0].0.divides(&f[0].0)) {
            let as_it_is = goal.leads_only || !goal.wants(&f[0].0);
            let smaller = done.iter().enumerate().collect_vec();
            done.push(if as_it_is { f } else { pseudo_remainder(algebra, f, &|_| &smaller, 1) });
        }
    }
    let monic = |f: Poly<R>| {
        terms::scale(field, &field.inverse(&f[0].1).expect("a field inverts what is not zero"), f)
    };
    goal.select(done).into_iter().map(monic).collect()
}

/// Each monomial X has an ideal I(X) of leading coefficients. The reduced basis has an element for
/// each chosen generator of each I(X) that no single I(Y), for Y a proper divisor of X, can reduce.
fn over_ring<R: Gsi>(algebra: &Algebra<R>, basis: &[Poly<R>], goal: &Goal) -> Result<Vec<Poly<R>>> {
    let (ring, divisors) = (algebra.coefficients(), basis.iter().enumerate().collect_vec());
    let mut reduced = Vec::new();
    for monomial in corners(algebra, &divisors)?
        .into_iter()
        .filter(|m| goal.wants(m))
        .sorted_by(|a, b| algebra.order().cmp(a, b))
    {
        let multiples = Multiples::new(algebra, &monomial, &divisors, usize::MAX);
        'generators: for c in ring.ideal_basis(&multiples.coefficients)? {
            for (i, _) in monomial.support() {
                let below = multiples
                    .multipliers
                    .iter()
                    .zip(&multiples.coefficients)
                    .filter(|(theta, _)| theta.exponents[i] > 0);
                let below = below.map(|(_, c)| c.clone()).collect_vec();
                if !below.is_empty() && ring.remainder(&c, &below)? != c {
                    continue 'generators;
                }
            }
            let mut f = expand(
                algebra,
                &multiples.reaching(ring, &c)?.expect("an ideal contains its generators"),
                &divisors,
            );
            let tail = divide(algebra, f.split_off(1), &|_| &divisors, Depth::Canonical)?.1;
            reduced.push([f, tail].concat());
        }
    }
    Ok(reduced)
}

/// The lcms of leading monomials at which the ideal of leading coefficients can grow.
fn corners<R: Gsi>(algebra: &Algebra<R>, basis: &Divisors<R>) -> Result<BTreeSet<Monomial>> {
    let ring = algebra.coefficients();
    let mut found: BTreeSet<_> = basis.iter().map(|(_, g)| g[0].0.clone()).collect();
    let mut waiting = found.iter().cloned().collect_vec();
    while let Some(monomial) = waiting.pop() {
        let (dividing, others): (Vec<_>, Vec<_>) = basis.iter().partition(|(_, g)| g[0].0.divides(&monomial));
        for other in others.into_iter().filter(|(_, g)| g[0].0.position == monomial.position) {
            let lcm = monomial.lcm(&other.1[0].0);
            if found.contains(&lcm) {
                continue;
            }
            let [old, new] = [&dividing[..], &[other]]
                .map(|part| Multiples::new(algebra, &lcm, part, usize::MAX).coefficients);
            let contains = |ideal: &[R::Element], elements: &[R::Element]| {
                elements.iter().try_fold(true, |all, c| {
                    Ok::<_, crate::Error>(all && ring.cofactors(c, ideal)?.is_some())
                })
            };
            // If one side's ideal holds the other's, this lcm is reached from that side when it matters.
            if !contains(&old, &new)? && !contains(&new, &old)? {
                found.insert(lcm.clone());
                waiting.push(lcm);
            }
        }
    }
    Ok(found)
}
