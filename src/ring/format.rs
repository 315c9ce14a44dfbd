//! A polynomial as text that reads back as itself.
//!
//! Each term is written with its sign in front, as ` + 2*x` or ` - y`. Pieces of a long polynomial
//! can therefore be written apart and joined. The sign of the first term is tidied at the end.

use std::fmt::Write;

use hashbrown::HashMap;
use itertools::{Itertools, izip};
use num_traits::Signed;

use super::multivariate::PolynomialRing;
use super::{Coefficients, Kind, Ring, Term};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::{Integer, long};
use crate::syntax::inverted_name;

/// The terms that are written between two looks at the context.
const TERMS_PER_PIECE: usize = 64;

/// Printing large numbers is slow. Past this many machine words it pays to use every thread.
const WORDS_WORTH_THREADS: u64 = 2000;

/// The sum as an expression, with the coefficients on the left.
pub fn polynomial<R: Ring>(ring: &R, names: &[String], terms: &[Term<R>]) -> String {
    without_first_plus(&signed_terms(ring, names, terms))
}

/// The same text as [`polynomial`], for a sum that may be long enough to need stopping.
pub fn polynomial_in<R: Ring>(
    ring: &R,
    names: &[String],
    terms: &[Term<R>],
    context: &Context,
) -> Result<String> {
    let words: u64 = terms.iter().map(|term| ring.size(&term.coefficient)).sum();
    let pieces = terms.chunks(TERMS_PER_PIECE).collect();

    let texts: Result<Vec<String>> =
        context.map_in_parallel(pieces, words > WORDS_WORTH_THREADS, |piece, context| {
            let text = signed_terms(ring, names, piece);
            context.spend(20 * text.len() as u64)?;
            Ok(text)
        });
    Ok(without_first_plus(&texts?.concat()))
}

/// The same text again, for the built-in rings. The coefficients of an operator over K(t…) can be very
/// long and tend to share a denominator, so each of those is written only once.
pub fn built_in_polynomial(
    ring: &Coefficients,
    names: &[String],
    terms: &[Term],
    context: &Context,
) -> Result<String> {
    let Kind::Fractions(field) = ring.kind() else {
        return polynomial_in(ring, names, terms, context);
    };
    let has_numbers = matches!(field.base.kind(), Kind::Rationals | Kind::PrimeField(_));
    let words: u64 = terms.iter().map(|term| ring.size(&term.coefficient)).sum();
    if !has_numbers || words <= WORDS_WORTH_THREADS {
        return polynomial_in(ring, names, terms, context);
    }

    // The texts are those of the numerators, and then those of the distinct denominators.
    let fractions = || terms.iter().map(|term| term.coefficient.fraction());
    let mut parts = fractions().map(|fraction| &fraction.num).collect_vec();
    let mut places = HashMap::new();
    let place_of = |den| {
        *places.entry(den).or_insert_with(|| {
            parts.push(den);
            parts.len() - 1
        })
    };
    let denominators = fractions()
        .map(|fraction| &fraction.den)
        .map(place_of)
        .collect_vec();
    let texts = context.map_in_parallel(parts, true, |f, context| {
        with_numbers(&field.ring, f, context)
    })?;

    let length = |(num, &den): (&String, &usize)| num.len() + texts[den].len() + 64;
    let mut text = String::with_capacity(texts.iter().zip(&denominators).map(length).sum());
    for (term, num, &den) in izip!(terms, &texts, &denominators) {
        let den = &texts[den];
        context.spend((num.len() + den.len()) as u64)?;

        let is_sum = term.coefficient.fraction().num.len() > 1;
        if is_sum && (den != "1" || !term.monomial.is_constant()) {
            text.extend([if text.is_empty() { "(" } else { " + (" }, num, ")"]);
        } else if den == "1" {
            let mut piece = String::new();
            push_term(&mut piece, names, &term.monomial, num);
            push_signed(&mut text, piece.starts_with(" -"), &piece[3..]);
            continue;
        } else {
            push_signed(&mut text, num.starts_with('-'), num.trim_start_matches('-'));
        }

        if den.contains(['*', ' ']) {
            text.extend(["/(", den, ")"]);
        } else if den != "1" {
            text.extend(["/", den]);
        }
        push_variables(&mut text, names, &term.monomial, "*");
    }
    Ok(text)
}

/// A polynomial over ZZ or GF(p) that is not zero. Long digits go straight into the text.
fn with_numbers(ring: &PolynomialRing, f: &[Term], context: &Context) -> Result<String> {
    let is_over_integers = *ring.base.kind() == Kind::Integers;
    let mut text = String::new();
    for term in f {
        let before = text.len();
        let mut separator = "*";
        if is_over_integers && let Integer::Big(n) = &term.coefficient.number().num {
            push_signed(&mut text, n.is_negative(), "");
            long::push_decimal(&mut text, n.magnitude());
        } else {
            let number = ring.base.format(&term.coefficient);
            let mut magnitude = number.trim_start_matches('-');
            if magnitude == "1" && !term.monomial.is_constant() {
                (magnitude, separator) = ("", "");
            }
            push_signed(&mut text, number.starts_with('-'), magnitude);
        }
        push_variables(&mut text, &ring.names, &term.monomial, separator);
        context.spend(5 * (text.len() - before) as u64)?;
    }
    Ok(text)
}

/// Appends a sign, as the first of a sum or as a later one, and what follows it.
fn push_signed(text: &mut String, is_negative: bool, magnitude: &str) {
    let sign = match (text.is_empty(), is_negative) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    };
    text.extend([sign, magnitude]);
}

/// Whether `text` has a `+` or `-` outside parentheses, other than a leading sign or that of an
/// exponent.
pub fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' => depth -= 1,
            b'+' | b'-' if depth == 0 && place > 0 && !text[..place].ends_with('^') => return true,
            _ => {}
        }
    }
    false
}

fn signed_terms<R: Ring>(ring: &R, names: &[String], terms: &[Term<R>]) -> String {
    let mut text = String::new();
    for term in terms {
        push_term(
            &mut text,
            names,
            &term.monomial,
            &ring.format(&term.coefficient),
        );
    }
    text
}

/// Turns ` + x - y` into `x - y`, ` - x` into `-x`, and the empty sum into `0`.
fn without_first_plus(text: &str) -> String {
    match text.strip_prefix(" - ") {
        Some(rest) => format!("-{rest}"),
        None => text.strip_prefix(" + ").unwrap_or("0").to_owned(),
    }
}

fn push_term(text: &mut String, names: &[String], monomial: &Monomial, coefficient: &str) {
    let has_variables = !monomial.is_constant();
    let mut separator = "*";

    if has_variables && is_sum(coefficient) {
        text.extend([" + (", coefficient, ")"]);
    } else {
        let (sign, magnitude) = match coefficient.strip_prefix('-') {
            Some(magnitude) => (" - ", magnitude),
            None => (" + ", coefficient),
        };
        text.push_str(sign);
        if has_variables && magnitude == "1" {
            separator = "";
        } else {
            text.push_str(magnitude);
        }
    }

    push_variables(text, names, monomial, separator);
}

/// Appends the variables of a monomial, with `separator` before the first.
fn push_variables(text: &mut String, names: &[String], monomial: &Monomial, mut separator: &str) {
    for (variable, exponent) in monomial.support() {
        let name = &names[variable];
        text.push_str(separator);
        let written = match (exponent, inverted_name(name)) {
            (1, _) => text.write_str(name),
            (_, None) => write!(text, "{name}^{exponent}"),
            (_, Some(inverted)) => write!(text, "{inverted}^-{exponent}"),
        };
        written.expect("a string takes any text");
        separator = "*";
    }
}
