//! The names that a text mentions, new names, and advice about unknown ones.

use super::lexer::{Lexer, Token};
use crate::error::{Error, abridged, error, suggestion};

/// An unknown name is read as a product of at most this many known ones, to keep the advice short.
const SUGGESTED_FACTORS: usize = 16;

/// The names in a text, up to its first fault.
pub fn names_in(text: &str) -> impl Iterator<Item = String> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || {
        loop {
            match next_or_end(&mut lexer) {
                Token::Name(name) => return Some(name.into()),
                Token::End => return None,
                Token::Number(..) | Token::Superscript(_) | Token::Symbol(_) | Token::Equality => {}
            }
        }
    })
}

/// The names in a text that may stand for values. Those of fields, and of functions that are being
/// called, are left out.
pub fn values_in(text: &str, is_function: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lexer = Lexer::new(text);
    let mut names = Vec::new();

    let mut before = Token::End;
    let mut token = next_or_end(&mut lexer);
    while token != Token::End {
        let after = next_or_end(&mut lexer);
        if let Token::Name(name) = &token {
            let is_call = after == Token::Symbol('(') && is_function(name);
            let is_field = before == Token::Symbol('.');
            if !is_call && !is_field {
                names.push(name.to_string());
            }
        }
        before = token;
        token = after;
    }
    names
}

/// The next token. A fault counts as the end, because the parser will report it.
fn next_or_end(lexer: &mut Lexer) -> Token {
    lexer.next().map_or(Token::End, |(token, _)| token)
}

/// `wanted`, with as many `_` after it as make it differ from the names that are `taken`.
pub fn fresh_name(wanted: &str, taken: &[String]) -> String {
    let mut name = wanted.to_owned();
    while taken.contains(&name) {
        name.push('_');
    }
    name
}

/// The name under which the inverse of a generator is stored and printed. No user can declare it.
pub fn inverse_name(name: &str) -> String {
    format!("{name}^-1")
}

/// The generator whose inverse has this name, if it is the name of an inverse.
pub fn inverted_name(name: &str) -> Option<&str> {
    name.strip_suffix("^-1")
}

/// The error for a name that is not among `known`, with the likely reason.
pub fn unknown_name(name: &str, known: &[&str]) -> Error {
    let shown = abridged(name, 60);
    if let Some(factors) = as_product(name, known) {
        let product = factors.join("*");
        return error!(
            Invalid,
            "unknown name `{shown}`; for a product write `{product}`"
        );
    }

    let nearest = suggestion(name, known);
    if !nearest.is_empty() {
        return error!(Invalid, "unknown name `{shown}`{nearest}");
    }

    let advice = if known.is_empty() {
        "no names are declared".into()
    } else {
        format!("expected one of {}", abridged(&known.join(", "), 100))
    };
    error!(Invalid, "unknown name `{shown}`; {advice}").about_undeclared(shown)
}

/// Cuts `name` into two or more known names, each as long as possible.
fn as_product<'a>(name: &str, known: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut factors = Vec::new();
    let mut rest = name;
    while !rest.is_empty() && factors.len() < SUGGESTED_FACTORS {
        let prefixes = known.iter().filter(|prefix| rest.starts_with(**prefix));
        let longest = *prefixes.max_by_key(|prefix| prefix.len())?;
        factors.push(longest);
        rest = &rest[longest.len()..];
    }
    (rest.is_empty() && factors.len() > 1).then_some(factors)
}
