//! The parser's position among the tokens of a text, and its errors for a token that does not fit.

use super::lexer::{Lexer, Token};
use super::tree::Span;
use crate::error::{Error, Result, abridged, error};

pub struct Tokens<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// The first token that has not been used.
    pub current: Token,
    /// The place of the current token.
    pub span: Span,
    /// The place of the token before it.
    previous: Span,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let mut lexer = Lexer::new(text);
        let (current, span) = lexer.next()?;
        Ok(Self {
            text,
            lexer,
            current,
            span,
            previous: 0..0,
        })
    }

    /// Moves to the next token, and returns the one that was current.
    pub fn advance(&mut self) -> Result<Token> {
        let (token, span) = self.lexer.next()?;
        self.previous = std::mem::replace(&mut self.span, span);
        Ok(std::mem::replace(&mut self.current, token))
    }

    /// The first byte of the current token.
    pub fn start(&self) -> usize {
        self.span.start
    }

    /// The bytes from `start` to the end of the previous token.
    pub fn since(&self, start: usize) -> Span {
        start..self.previous.end
    }

    /// The text from byte `start` to the beginning of the previous token.
    pub fn text_before_previous(&self, start: usize) -> &'a str {
        &self.text[start..self.previous.start]
    }

    pub fn is(&self, symbol: char) -> bool {
        self.current == Token::Symbol(symbol)
    }

    /// Moves past `symbol` if it is the current token.
    pub fn take(&mut self, symbol: char) -> Result<bool> {
        let found = self.is(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Moves past `symbol`, which must be the current token.
    pub fn expect(&mut self, symbol: char) -> Result<()> {
        if !self.take(symbol)? {
            return Err(self.unexpected(&format!("`{symbol}`")));
        }
        Ok(())
    }

    pub fn expect_end(&self) -> Result<()> {
        if self.current != Token::End {
            return Err(self.unexpected("an operator or the end"));
        }
        Ok(())
    }

    /// Moves past a name and returns it. If there is none, the error says what was `wanted`.
    pub fn name(&mut self, wanted: &str) -> Result<String> {
        let Token::Name(name) = &mut self.current else {
            return Err(self.unexpected(wanted));
        };
        let name = std::mem::take(name);
        self.advance()?;
        Ok(name.into())
    }

    /// The error for finding the current token in place of what was `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Error {
        let error = if self.at_comma_between_digits() {
            error!(
                Invalid,
                "this looks like a decimal comma; write a point, as in 1.5"
            )
        } else if self.current == Token::End {
            error!(Invalid, "expected {wanted}, but the expression ends")
        } else {
            let found = abridged(&self.text[self.span.clone()], 40);
            error!(Invalid, "expected {wanted}, found `{found}`")
        };
        error.at(&self.span)
    }

    /// Whether the current token could be the comma of a number such as `1,5`. Those in `x1,5` and
    /// `x^1,5` could not.
    pub fn may_be_decimal_comma(&self) -> bool {
        let follows_number = self.text[self.previous.clone()].starts_with(is_digit);
        let follows_exponent = self.text_before_previous(0).ends_with('^');
        follows_number && !follows_exponent && self.at_comma_between_digits()
    }

    fn at_comma_between_digits(&self) -> bool {
        self.is(',')
            && self.text[..self.span.start].ends_with(is_digit)
            && self.text[self.span.end..].starts_with(is_digit)
    }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}
