//! Tokens, including the forms that people type or paste.

use num_bigint::BigInt;

use super::Span;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::number::Integer;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// Digits, and how many of them follow the decimal point.
    Number(Integer, u32),
    Name(Box<str>),
    Superscript(Integer),
    Symbol(char),
    End,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

fn digit_among(digits: &str, c: char) -> Option<char> {
    if c.is_ascii() { None } else { digits.chars().position(|d| d == c).map(|i| (b'0' + i as u8) as char) }
}

fn starts_name(c: char) -> bool {
    unicode_ident::is_xid_start(c) || matches!(c, '_' | '∂' | '∇')
}

fn continues_name(c: char) -> bool {
    (unicode_ident::is_xid_continue(c) && c != '·' && !is_blank(c))
        || starts_name(c)
        || digit_among(SUBSCRIPTS, c).is_some()
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// `x₁` and `x1` are one name.
pub fn canonical_name(text: &str) -> String {
    text.trim_matches(is_blank).chars().map(|c| digit_among(SUBSCRIPTS, c).unwrap_or(c)).collect()
}

/// The names in a text, up to its first fault.
pub fn names_in(text: &str) -> impl Iterator<Item = String> {
    let mut lexer = Lexer::new(text);
    let tokens = std::iter::from_fn(move || lexer.next().ok().filter(|(token, _)| *token != Token::End));
    tokens.filter_map(|(token, _)| if let Token::Name(name) = token { Some(name.into()) } else { None })
}

/// The names in a text that may stand for values: not those of fields, nor of functions being called.
pub fn values_in(text: &str, is_function: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lexer = Lexer::new(text);
    let (mut names, mut before, mut token) = (Vec::new(), Token::End, Token::End);
    loop {
        let after = lexer.next().map_or(Token::End, |(token, _)| token);
        if let Token::Name(name) = &token {
            let is_call = after == Token::Symbol('(') && is_function(name);
            if !is_call && before != Token::Symbol('.') {
                names.push(name.to_string());
            }
        }
        if after == Token::End {
            return names;
        }
        before = std::mem::replace(&mut token, after);
    }
}

/// Reads digits in halves, which is faster than quadratic.
fn integer(digits: &str) -> Result<Integer> {
    fn halves(digits: &str) -> BigInt {
        if digits.len() <= 2000 {
            return digits.parse().unwrap_or_default();
        }
        let (high, low) = digits.split_at(digits.len() / 2);
        halves(high) * BigInt::from(10).pow(low.len() as u32) + halves(low)
    }
    ensure!(digits.len() <= limits::DIGITS, Limit, "a number passes the limit of {} digits", limits::DIGITS);
    Ok(digits.parse::<i64>().map_or_else(|_| halves(digits).into(), Integer::from))
}

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn next(&mut self) -> Result<(Token, Span)> {
        self.take_while(is_blank);
        let start = self.at;
        let token = self.token().map_err(|e| e.at(&(start..self.at)))?;
        Ok((token, start..self.at))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn at_decimal_point(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..])
    }

    fn token(&mut self) -> Result<Token> {
        let Some(c) = self.rest().chars().next() else { return Ok(Token::End) };
        if c.is_ascii_digit() || self.at_decimal_point() {
            return self.number();
        }
        if starts_name(c) {
            return Ok(Token::Name(canonical_name(self.take_while(continues_name)).into()));
        }
        if c == '⁻' || digit_among(SUPERSCRIPTS, c).is_some() {
            let negative = self.take("⁻");
            let raised = self.take_while(|c| digit_among(SUPERSCRIPTS, c).is_some());
            ensure!(!raised.is_empty(), Invalid, "expected superscript digits after `⁻`");
            let n =
                integer(&raised.chars().filter_map(|c| digit_among(SUPERSCRIPTS, c)).collect::<String>())?;
            return Ok(Token::Superscript(if negative { -&n } else { n }));
        }
        self.at += c.len_utf8();
        Ok(Token::Symbol(match c {
            '*' if self.take("*") => '^',
            '·' | '⋅' | '×' | '∗' | '∙' => '*',
            '−' | '–' | '‐' | '‑' => '-',
            '÷' | '∕' | '⁄' => '/',
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ',' | '.' | '=' => c,
            '“' | '”' | '‘' | '’' | '„' => {
                return Err(error!(Invalid, "curly quotes have no meaning here; remove them"));
            }
            '{' | '}' => {
                return Err(error!(Invalid, "unexpected `{c}`; group with ( ) and write lists with [ ]"));
            }
            _ => return Err(error!(Invalid, "unexpected character `{}`", c.escape_debug())),
        }))
    }

    fn number(&mut self) -> Result<Token> {
        let after_name = self.text[..self.at].ends_with(|c| continues_name(c) || c == ')' || c == ']');
        ensure!(!(after_name && self.at_decimal_point()), Invalid, "expected a field's name after `.`");
        let whole = self.take_while(|c| c.is_ascii_digit());
        let fraction = if self.at_decimal_point() && self.take(".") {
            self.take_while(|c| c.is_ascii_digit())
        } else {
            ""
        };
        // `2e-3` is 2·e − 3 in U(sl2) and 0.002 to an engineer. `2e - 3` is left to the first.
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest().as_bytes() {
            self.at += 3;
            return Err(error!(
                Invalid,
                "ambiguous: write `2*10^-3` for a power of ten, or `2*e - 3` for a variable"
            ));
        }
        let digits = if fraction.is_empty() { integer(whole) } else { integer(&[whole, fraction].concat()) };
        Ok(Token::Number(digits?, fraction.len() as u32))
    }
}
