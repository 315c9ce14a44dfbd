//! The lines that show a computation as a textbook would.
//!
//! The elements of a basis are called f1, f2, …, and vectors are written in e1, e2, …. Either
//! letter is lengthened if the algebra already has such names.

use itertools::Itertools;

use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::format::is_sum;
use crate::ring::{Polynomial, Ring, Term};
use crate::syntax::fresh_name;

/// `stem`, lengthened until no generator of the algebra is called by it and a number.
fn unused_stem<R: Gsi>(algebra: &Algebra<R>, stem: &str) -> String {
    let mut taken = Vec::new();
    for (name, _) in algebra.generators() {
        let without_number = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if without_number != name {
            taken.push(without_number.to_owned());
        }
    }
    fresh_name(stem, &taken)
}

/// The letter that numbers the elements of a basis, or the divisors of a division.
fn element_letter<R: Gsi>(algebra: &Algebra<R>) -> String {
    unused_stem(algebra, "f")
}

/// The names of the elements with these numbers, as a set.
fn element_names<R: Gsi>(algebra: &Algebra<R>, numbers: impl Iterator<Item = usize>) -> String {
    let letter = element_letter(algebra);
    let names = numbers
        .map(|number| format!("{letter}{}", number + 1))
        .join(", ");
    format!("{{{names}}}")
}

/// The letter for the basis vectors in a computation with these vectors. It is empty when they are
/// all elements of the algebra.
pub fn letter<'a, R: Gsi>(
    algebra: &Algebra<R>,
    vectors: impl IntoIterator<Item = &'a Polynomial<R>>,
) -> String {
    if vectors.into_iter().all(Polynomial::is_element) {
        String::new()
    } else {
        unused_stem(algebra, "e")
    }
}

/// A vector as a combination of e1, e2, …, or of another letter.
pub fn shown<R: Gsi>(algebra: &Algebra<R>, f: &[Term<R>], letter: &str) -> String {
    if f.is_empty() || letter.is_empty() {
        return algebra.show(f);
    }

    let mut entries = Vec::new();
    for term in f {
        if entries.len() <= term.position() {
            entries.resize(term.position() + 1, Vec::new());
        }
        entries[term.position()].push(term.clone().at(0));
    }

    let mut summands = Vec::new();
    for (position, entry) in entries.into_iter().enumerate() {
        if entry.is_empty() {
            continue;
        }
        let factor = match algebra.show(&algebra.adopt(entry)).as_str() {
            "1" => String::new(),
            "-1" => "-".to_owned(),
            text if is_sum(text) => format!("({text})*"),
            text => format!("{text}*"),
        };
        summands.push(format!("{factor}{letter}{}", position + 1));
    }
    summands.join(" + ").replace("+ -", "- ")
}

/// The line that introduces element number `index`, counted from 0.
pub fn definition<R: Gsi>(
    algebra: &Algebra<R>,
    index: usize,
    f: &[Term<R>],
    letter: &str,
) -> String {
    let name = format!("{}{}", element_letter(algebra), index + 1);
    let value = shown(algebra, f, letter);
    let lead = shown(algebra, &f[..f.len().min(1)], letter);
    format!("  {name} = {value}, with leading term {lead}")
}

/// The line for one step of a division, which subtracts a combination of the divisors.
pub(super) fn subtraction<'a, R: Gsi>(
    algebra: &Algebra<R>,
    combination: &[Term<R>],
    divisors: impl Iterator<Item = &'a Polynomial<R>>,
    left: &Polynomial<R>,
) -> String {
    let letter = if left.is_element() {
        letter(algebra, divisors)
    } else {
        letter(algebra, [left])
    };

    let subtracted = shown(algebra, combination, &element_letter(algebra));
    format!(
        "  subtract {subtracted}, which leaves {}",
        shown(algebra, left, &letter)
    )
}

/// Tells the steps of Buchberger's algorithm to a user who is following them.
pub(super) struct Narrator<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    letter: String,
}

impl<'a, R: Gsi> Narrator<'a, R> {
    pub fn new(algebra: &'a Algebra<R>, generators: &[Polynomial<R>], context: &Context) -> Self {
        let letter = if context.shows_steps() {
            letter(algebra, generators)
        } else {
            String::new()
        };
        Self { algebra, letter }
    }

    fn shown(&self, f: &[Term<R>]) -> String {
        shown(self.algebra, f, &self.letter)
    }

    pub fn start(&self, context: &Context) -> Result<()> {
        context.show_step(|| Ok("Buchberger's algorithm starts from".into()))
    }

    pub fn element(&self, number: usize, f: &Polynomial<R>, context: &Context) -> Result<()> {
        context.show_step(|| Ok(definition(self.algebra, number, f, &self.letter)))
    }

    pub fn right_multiple(&self, f: &Polynomial<R>, context: &Context) -> Result<()> {
        context.show_step(|| Ok(format!("Right multiple {}", self.shown(f))))
    }

    pub fn s_element(
        &self,
        lcm: &Monomial,
        combination: &[Term<R>],
        value: &Polynomial<R>,
        context: &Context,
    ) -> Result<()> {
        context.show_step(|| {
            let names = element_names(self.algebra, combination.iter().map(Term::position));
            let lcm = self.shown(&self.algebra.monomial(lcm.clone()));
            let combination = shown(self.algebra, combination, &element_letter(self.algebra));
            let value = self.shown(value);
            Ok(format!(
                "{names} has the lcm {lcm}\n  S = {combination} = {value}"
            ))
        })
    }

    pub fn remainder(&self, remainder: &Polynomial<R>, context: &Context) -> Result<()> {
        let line = if remainder.is_zero() {
            "  Nothing is left, so nothing joins the basis."
        } else {
            "  No leading term cancels any more, so this joins the basis:"
        };
        context.show_step(|| Ok(line.into()))
    }

    pub fn end(&self, elements: usize, context: &Context) -> Result<()> {
        context.show_step(|| {
            let names = element_names(self.algebra, 0..elements);
            Ok(format!("No pair is left: {names} is a Gröbner basis."))
        })
    }
}
