//! Vectors in the notation of a textbook, for the steps of a computation.

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::monomial::Monomial;
use crate::ring::Gsi;
use crate::ring::terms::{Terms, is_sum};

/// The letter for the basis vectors in a computation with these vectors; none when they are elements.
pub fn letter<'a, E: 'a>(vectors: impl IntoIterator<Item = &'a Terms<E>>) -> &'static str {
    if vectors.into_iter().flatten().all(|(m, _)| m.position == 0) { "" } else { "e" }
}

/// A vector as a combination of e1, e2, … or of another letter.
pub fn shown<R: Gsi>(algebra: &Algebra<R>, f: &[(Monomial, R::Element)], letter: &str) -> String {
    let rank = f.iter().map(|(m, _)| m.position as usize + 1).max();
    let Some(rank) = rank.filter(|_| !letter.is_empty()) else { return algebra.show(f) };
    let entries = algebra.vector_of(rank, f.to_vec()).entries().into_iter().zip(1..);
    let mut text = entries.filter(|(entry, _)| !entry.is_zero()).map(|(entry, i)| match entry.to_string() {
        text if is_sum(&text) => format!("({text})*{letter}{i}"),
        text if text == "1" || text == "-1" => format!("{}{letter}{i}", &text[..text.len() - 1]),
        text => format!("{text}*{letter}{i}"),
    });
    text.join(" + ").replace("+ -", "- ")
}

/// The line that introduces element number `index`, counted from 0.
pub fn definition<R: Gsi>(
    algebra: &Algebra<R>,
    index: usize,
    f: &[(Monomial, R::Element)],
    letter: &str,
) -> String {
    let lead = shown(algebra, &f[..f.len().min(1)], letter);
    format!("  f{} = {}, with leading term {lead}", index + 1, shown(algebra, f, letter))
}
