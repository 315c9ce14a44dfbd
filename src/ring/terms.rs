//! Sums of terms, largest monomial first, with no zero coefficient: the one shape of polynomials,
//! elements and vectors.

use std::cmp::Ordering;
use std::fmt::Write;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::Ring;
use crate::control::{parallel_map, spend};
use crate::monomial::{Monomial, TermOrder};

pub type Terms<E> = Vec<(Monomial, E)>;

/// The terms of a sum with coefficients in `R`.
pub type Poly<R> = Terms<<R as Ring>::Element>;

pub fn single<R: Ring>(ring: &R, monomial: Monomial, c: R::Element) -> Poly<R> {
    if ring.is_zero(&c) { Vec::new() } else { vec![(monomial, c)] }
}

/// The coefficient of a sum that has no monomial but 1.
pub fn constant<R: Ring>(ring: &R, f: &[(Monomial, R::Element)]) -> Option<R::Element> {
    match f {
        [] => Some(ring.zero()),
        [(m, c)] if m.is_constant() => Some(c.clone()),
        _ => None,
    }
}

pub fn add<R: Ring>(ring: &R, order: &TermOrder, f: Poly<R>, g: Poly<R>) -> Poly<R> {
    if f.is_empty() || g.is_empty() {
        return if f.is_empty() { g } else { f };
    }
    spend(30 * (f.len() + g.len()) as u64);
    let mut sum = Vec::with_capacity(f.len() + g.len());
    let (mut f, mut g) = (f.into_iter(), g.into_iter());
    while let ([a, ..], [b, ..]) = (f.as_slice(), g.as_slice()) {
        match order.cmp(&a.0, &b.0) {
            Ordering::Greater => sum.extend(f.next()),
            Ordering::Less => sum.extend(g.next()),
            Ordering::Equal => {
                let both = f.next().zip(g.next()).map(|((m, a), (_, b))| (m, ring.add(&a, &b)));
                sum.extend(both.filter(|(_, c)| !ring.is_zero(c)));
            }
        }
    }
    sum.extend(f.chain(g));
    sum
}

pub fn neg<R: Ring>(ring: &R, f: &[(Monomial, R::Element)]) -> Poly<R> {
    f.iter().map(|(m, c)| (m.clone(), ring.neg(c))).collect()
}

/// c·f.
pub fn scale<R: Ring>(ring: &R, c: &R::Element, mut f: Poly<R>) -> Poly<R> {
    if !ring.is_one(c) {
        spend(20 * f.len() as u64);
        f.retain_mut(|(_, a)| {
            *a = ring.mul(c, a);
            !ring.is_zero(a)
        });
    }
    f
}

/// Sorts terms whose monomials are distinct.
pub fn sorted<E>(order: &TermOrder, mut f: Terms<E>) -> Terms<E> {
    f.sort_by(|a, b| order.cmp(&b.0, &a.0));
    f
}

/// Sorts terms and adds up those with one monomial.
pub fn collect<R: Ring>(ring: &R, order: &TermOrder, f: Poly<R>) -> Poly<R> {
    let mut f = sorted(order, f);
    f.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 = ring.add(&kept.1, &later.1);
        }
        same
    });
    f.retain(|(_, c)| !ring.is_zero(c));
    f
}

/// A sum that takes terms in any order and never holds a monomial twice.
pub struct Accumulator<'a, R: Ring> {
    ring: &'a R,
    terms: HashMap<Monomial, R::Element>,
}

impl<'a, R: Ring> Accumulator<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        Self { ring, terms: HashMap::new() }
    }

    pub fn add(&mut self, monomial: Monomial, c: R::Element) {
        spend(60);
        match self.terms.entry(monomial) {
            Entry::Occupied(mut entry) => *entry.get_mut() = self.ring.add(entry.get(), &c),
            Entry::Vacant(entry) => drop(entry.insert(c)),
        }
    }

    pub fn finish(self, order: &TermOrder) -> Poly<R> {
        sorted(order, self.terms.into_iter().filter(|(_, c)| !self.ring.is_zero(c)).collect())
    }
}

pub fn size<R: Ring>(ring: &R, f: &[(Monomial, R::Element)]) -> u64 {
    f.iter().map(|(_, c)| ring.size(c)).sum()
}

/// Whether `text` has a `+` or `-` outside parentheses, other than a leading sign.
pub fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().enumerate().any(|(i, byte)| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0 && i > 0 && matches!(byte, b'+' | b'-')
    })
}

/// The sum as an expression, coefficients on the left.
pub fn format<R: Ring>(ring: &R, names: &[String], f: &[(Monomial, R::Element)]) -> String {
    let chunks = f.chunks(64).collect();
    let text = parallel_map(chunks, size(ring, f) > 2000, |chunk| {
        let mut text = String::new();
        chunk.iter().for_each(|(m, c)| push_term(&mut text, names, m, &ring.format(c)));
        spend(20 * text.len() as u64);
        text
    })
    .concat();
    match text.strip_prefix(" - ") {
        Some(rest) => format!("-{rest}"),
        None => text.get(" + ".len()..).unwrap_or("0").to_owned(),
    }
}

fn push_term(text: &mut String, names: &[String], monomial: &Monomial, coefficient: &str) {
    let bracket = !monomial.is_constant() && is_sum(coefficient);
    let negated = coefficient.strip_prefix('-').filter(|_| !bracket);
    text.push_str(if negated.is_some() { " - " } else { " + " });
    let coefficient = negated.unwrap_or(coefficient);
    let mut separator = "*";
    match coefficient {
        _ if bracket => text.extend(["(", coefficient, ")"]),
        "1" if !monomial.is_constant() => separator = "",
        _ => text.push_str(coefficient),
    }
    for (i, exponent) in monomial.support() {
        text.extend([separator, &names[i]]);
        if exponent > 1 {
            let _ = write!(text, "^{exponent}");
        }
        separator = "*";
    }
}
