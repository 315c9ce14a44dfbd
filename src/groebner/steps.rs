//! Vectors in the notation of a textbook, for the steps of a computation.

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::monomial::Monomial;
use crate::ring::terms::{Poly, is_sum};
use crate::ring::{Gsi, Ring};
use crate::syntax::fresh_name;

/// `stem`, lengthened until no generator of the algebra is called by it and a number.
fn unused_stem<R: Gsi>(algebra: &Algebra<R>, stem: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let numbered =
        algebra.generators().into_iter().map(|(name, _)| name).filter(|name| name.ends_with(is_digit));
    fresh_name(stem, &numbered.map(|name| name.trim_end_matches(is_digit).to_owned()).collect_vec())
}

/// The letter that numbers the elements of a basis, or the divisors of a division.
pub fn element_letter<R: Gsi>(algebra: &Algebra<R>) -> String {
    unused_stem(algebra, "f")
}

/// The letter for the basis vectors in a computation with these vectors; none when they are elements.
pub fn letter<'a, R: Gsi>(algebra: &Algebra<R>, vectors: impl IntoIterator<Item = &'a Poly<R>>) -> String {
    let are_elements = vectors.into_iter().flatten().all(|(m, _)| m.position == 0);
    if are_elements { String::new() } else { unused_stem(algebra, "e") }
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
    format!(
        "  {}{} = {}, with leading term {lead}",
        element_letter(algebra),
        index + 1,
        shown(algebra, f, letter)
    )
}
