//! Cuts text into tokens.
//!
//! Formulas are often pasted from a paper, so superscripts, subscripts, invisible spaces and the
//! typographic signs for minus, times and divide are all understood.

use num_bigint::BigInt;

use super::tree::Span;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::number::{Integer, long};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// The digits as an integer, and how many of them follow the decimal point.
    Number(Integer, u32),
    Name(Box<str>),
    /// An exponent in raised digits.
    Superscript(Integer),
    /// An operator or a punctuation mark, in its ASCII form.
    Symbol(char),
    /// `==`.
    Equality,
    End,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// The ASCII digit for `c`, if it is one of the ten raised or lowered `digits`.
fn digit_among(digits: &str, c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    let value = digits.chars().position(|digit| digit == c)?;
    char::from_digit(value as u32, 10)
}

fn superscript_digit(c: char) -> Option<char> {
    digit_among(SUPERSCRIPTS, c)
}

fn subscript_digit(c: char) -> Option<char> {
    digit_among(SUBSCRIPTS, c)
}

fn starts_name(c: char) -> bool {
    unicode_ident::is_xid_start(c) || matches!(c, '_' | '∂' | '∇')
}

fn continues_name(c: char) -> bool {
    // Unicode allows the middle dot and some invisible characters in identifiers.
    let is_ordinary = unicode_ident::is_xid_continue(c) && c != '·' && !is_blank(c);
    is_ordinary || starts_name(c) || subscript_digit(c).is_some()
}

/// Whether `c` is white space, or one of the invisible characters that come with pasted text.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}'
        )
}

/// Whether the whole of `text` is one name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// The name with its subscripts as plain digits, so that `x₁` and `x1` are one name.
pub fn canonical_name(text: &str) -> String {
    let name = text.trim_matches(is_blank);
    name.chars()
        .map(|c| subscript_digit(c).unwrap_or(c))
        .collect()
}

/// The value of a string of decimal digits.
fn integer(digits: &str) -> Result<Integer> {
    ensure!(
        digits.len() <= limits::DIGITS,
        Limit,
        "a number passes the limit of {} digits",
        limits::DIGITS
    );

    if let Ok(word) = digits.parse::<i64>() {
        return Ok(word.into());
    }
    let value = long::from_decimal(digits).expect("the lexer has taken one or more digits");
    Ok(BigInt::from(value).into())
}

pub struct Lexer<'a> {
    text: &'a str,
    /// The first byte that has not been read.
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The next token and its place. At the end of the text it is always [`Token::End`].
    pub fn next(&mut self) -> Result<(Token, Span)> {
        self.take_while(is_blank);
        let start = self.at;
        let token = self.token().map_err(|error| error.at(&(start..self.at)))?;
        Ok((token, start..self.at))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Moves past `prefix` if the rest of the text starts with it.
    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    fn at_decimal_point(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..])
    }

    fn token(&mut self) -> Result<Token> {
        let Some(c) = self.rest().chars().next() else {
            return Ok(Token::End);
        };

        if c.is_ascii_digit() || self.at_decimal_point() {
            self.number()
        } else if starts_name(c) {
            let name = canonical_name(self.take_while(continues_name));
            Ok(Token::Name(name.into()))
        } else if c == '⁻' || superscript_digit(c).is_some() {
            self.superscript()
        } else if self.take("==") {
            Ok(Token::Equality)
        } else {
            self.symbol(c)
        }
    }

    fn superscript(&mut self) -> Result<Token> {
        let is_negative = self.take("⁻");
        let raised = self.take_while(|c| superscript_digit(c).is_some());
        ensure!(
            !raised.is_empty(),
            Invalid,
            "expected superscript digits after `⁻`"
        );

        let digits: String = raised.chars().filter_map(superscript_digit).collect();
        let n = integer(&digits)?;
        Ok(Token::Superscript(if is_negative { -&n } else { n }))
    }

    /// Reads the symbol that starts with `c`, the next character.
    fn symbol(&mut self, c: char) -> Result<Token> {
        self.at += c.len_utf8();
        let symbol = match c {
            '*' if self.take("*") => '^',
            '·' | '⋅' | '×' | '∗' | '∙' => '*',
            '−' | '–' | '‐' | '‑' => '-',
            '÷' | '∕' | '⁄' => '/',
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ',' | '.' | '=' => c,
            '“' | '”' | '‘' | '’' | '„' => {
                return Err(error!(
                    Invalid,
                    "curly quotes have no meaning here; remove them"
                ));
            }
            '{' | '}' => {
                return Err(error!(
                    Invalid,
                    "unexpected `{c}`; group with ( ) and write lists with [ ]"
                ));
            }
            _ => {
                return Err(error!(
                    Invalid,
                    "unexpected character `{}`",
                    c.escape_debug()
                ));
            }
        };
        Ok(Token::Symbol(symbol))
    }

    fn number(&mut self) -> Result<Token> {
        let follows_value =
            self.text[..self.at].ends_with(|c| continues_name(c) || c == ')' || c == ']');
        ensure!(
            !(follows_value && self.at_decimal_point()),
            Invalid,
            "expected a field's name after `.`"
        );

        let whole = self.take_while(|c| c.is_ascii_digit());
        let mut fraction = "";
        if self.at_decimal_point() {
            self.take(".");
            fraction = self.take_while(|c| c.is_ascii_digit());
        }

        // `2e-3` is 2·e − 3 in U(sl2) and 0.002 to an engineer, so it is refused. With spaces, as
        // in `2e - 3`, it has only the first meaning.
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest().as_bytes() {
            self.at += 3;
            return Err(error!(
                Invalid,
                "ambiguous: write `2*10^-3` for a power of ten, or `2*e - 3` for a variable"
            ));
        }

        let digits = if fraction.is_empty() {
            integer(whole)?
        } else {
            integer(&[whole, fraction].concat())?
        };
        Ok(Token::Number(digits, fraction.len() as u32))
    }
}
