//! A polynomial as text that reads back as itself.
//!
//! Each term is written with its sign in front, as ` + 2*x` or ` - y`. Pieces of a long polynomial
//! can therefore be written apart and joined. The sign of the first term is tidied at the end.

use std::fmt::Write;

use super::{Ring, Term};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;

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

/// Whether `text` has a `+` or `-` outside parentheses, other than a leading sign.
pub fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' => depth -= 1,
            b'+' | b'-' if depth == 0 && place > 0 => return true,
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

    for (variable, exponent) in monomial.support() {
        text.extend([separator, &names[variable]]);
        if exponent > 1 {
            write!(text, "^{exponent}").expect("a string takes any text");
        }
        separator = "*";
    }
}
