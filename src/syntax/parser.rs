//! A recursive-descent parser for expressions, equations and descriptions of rings.

use num_bigint::BigInt;

use super::lexer::{Lexer, Token};
use super::{Expr, Node, RingLayer, Span, ambiguous_division};
use crate::error::{Error, Result, abridged, ensure, error};
use crate::limits;
use crate::number::{Integer, Rational};
use crate::stack::deeper;

pub fn parse(text: &str) -> Result<Expr> {
    let mut parser = Parser::new(text)?;
    let expr = parser.sum()?;
    parser.finish(expr)
}

/// The two sides of `left = right`.
pub fn parse_equation(text: &str) -> Result<(Expr, Expr)> {
    let mut parser = Parser::new(text)?;
    let left = parser.sum()?;
    parser.expect('=')?;
    let right = parser.sum()?;
    parser.finish((left, right))
}

/// The layers of a ring such as `QQ(q)[a]/(a^2 - q)`, innermost first.
pub fn parse_ring(text: &str) -> Result<Vec<(RingLayer, Span)>> {
    let mut parser = Parser::new(text)?;
    let name = parser.name("a ring: QQ, ZZ, GF(p) or ZZ/n")?;
    let start = parser.previous.start;
    let number = if name == "GF" {
        Some(parser.parenthesised()?)
    } else if matches!(&*name, "ZZ" | "ℤ") && parser.take('/')? {
        Some(if parser.is('(') { parser.parenthesised() } else { parser.power() }?)
    } else {
        None
    };
    let mut layers = vec![(RingLayer::Base(name, number), start..parser.previous.end)];
    while parser.token != Token::End {
        let start = parser.span.start;
        parser.descend()?;
        let layer = if parser.take('[')? {
            RingLayer::Polynomials(parser.names(']')?)
        } else if parser.take('(')? {
            RingLayer::Fractions(parser.names(')')?)
        } else if parser.take('/')? {
            RingLayer::Quotient(parser.parenthesised()?)
        } else {
            return Err(parser.unexpected("`[t, …]`, `(t, …)` or `/(m)`"));
        };
        layers.push((layer, start..parser.previous.end));
    }
    Ok(layers)
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token,
    span: Span,
    previous: Span,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self> {
        let mut lexer = Lexer::new(text);
        let (token, span) = lexer.next()?;
        Ok(Self { text, lexer, token, span, previous: 0..0, depth: 0 })
    }

    fn advance(&mut self) -> Result<Token> {
        let (token, span) = self.lexer.next()?;
        self.previous = std::mem::replace(&mut self.span, span);
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn is(&self, symbol: char) -> bool {
        self.token == Token::Symbol(symbol)
    }

    fn take(&mut self, symbol: char) -> Result<bool> {
        Ok(self.is(symbol) && self.advance().map(|_| true)?)
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.take(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    fn finish<T>(&self, value: T) -> Result<T> {
        if self.token == Token::End { Ok(value) } else { Err(self.unexpected("an operator or the end")) }
    }

    /// Whether the current token is a comma with a digit hard against each side.
    fn at_comma_in_number(&self) -> bool {
        let digit = |c: char| c.is_ascii_digit();
        self.is(',')
            && self.text[..self.span.start].ends_with(digit)
            && self.text[self.span.end..].starts_with(digit)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        match self.token {
            _ if self.at_comma_in_number() => {
                error!(Invalid, "this looks like a decimal comma; write a point, as in 1.5")
            }
            Token::End => error!(Invalid, "expected {wanted}, but the expression ends"),
            _ => {
                error!(Invalid, "expected {wanted}, found `{}`", abridged(&self.text[self.span.clone()], 40))
            }
        }
        .at(&self.span)
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(
                error!(Limit, "nesting passes the limit of {} levels", limits::NESTING).at(&self.span)
            );
        }
        Ok(())
    }

    fn since(&self, start: usize, node: Node) -> Expr {
        Expr { node, span: start..self.previous.end }
    }

    fn name(&mut self, wanted: &str) -> Result<String> {
        let Token::Name(name) = self.token.clone() else { return Err(self.unexpected(wanted)) };
        self.advance()?;
        Ok(name.into())
    }

    fn names(&mut self, close: char) -> Result<Vec<String>> {
        let mut names = vec![self.name("a name")?];
        while self.take(',')? {
            names.push(self.name("a name")?);
        }
        self.expect(close)?;
        Ok(names)
    }

    fn parenthesised(&mut self) -> Result<Expr> {
        self.expect('(')?;
        let expr = self.sum()?;
        self.expect(')')?;
        Ok(expr)
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.span.start;
        let first = self.product()?;
        if !self.is('+') && !self.is('-') {
            return Ok(first);
        }
        let mut terms = vec![first];
        while self.is('+') || self.is('-') {
            let sign = self.span.start;
            let negative = self.advance()? == Token::Symbol('-');
            let term = self.product()?;
            terms.push(if negative { self.since(sign, Node::Negative(Box::new(term))) } else { term });
        }
        Ok(self.since(start, Node::Sum(terms)))
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.span.start;
        let mut factors = vec![(false, self.signed()?)];
        loop {
            let divides = self.is('/');
            if self.take('*')? || self.take('/')? {
                factors.push((divides, self.signed()?));
            } else if matches!(self.token, Token::Name(_) | Token::Symbol('(')) {
                // Everyone reads `1/2 x` as half of x; `1/x y` has two readings.
                if factors.last().is_some_and(|(divisor, f)| *divisor && !matches!(f.node, Node::Number(_))) {
                    return Err(ambiguous_division().at(&self.span));
                }
                factors.push((false, self.nested_power()?));
            } else if factors.len() == 1 {
                return Ok(factors.swap_remove(0).1);
            } else {
                factors.shrink_to_fit();
                return Ok(self.since(start, Node::Product(factors)));
            }
        }
    }

    fn signed(&mut self) -> Result<Expr> {
        let start = self.span.start;
        let mut negative = false;
        while self.is('+') || self.is('-') {
            negative ^= self.advance()? == Token::Symbol('-');
        }
        let operand = self.nested_power()?;
        Ok(if negative { self.since(start, Node::Negative(Box::new(operand))) } else { operand })
    }

    /// Every cycle of the grammar passes through here, so this is where nesting is counted.
    fn nested_power(&mut self) -> Result<Expr> {
        let depth = self.depth;
        self.descend()?;
        let power = deeper(|| self.power());
        self.depth = depth;
        power
    }

    fn power(&mut self) -> Result<Expr> {
        let start = self.span.start;
        let base = self.postfix()?;
        let exponent = if let Token::Superscript(n) = self.token.clone() {
            self.advance()?;
            Expr { node: Node::Number(n), span: self.previous.clone() }
        } else if self.take('^')? {
            self.signed()?
        } else {
            return Ok(base);
        };
        Ok(self.since(start, Node::Power(Box::new(base), Box::new(exponent))))
    }

    fn postfix(&mut self) -> Result<Expr> {
        let (start, depth) = (self.span.start, self.depth);
        let mut expr = self.atom()?;
        // After a number, `[` belongs to a ring such as `ZZ/4[t]`.
        while !matches!(expr.node, Node::Number(_)) && (self.is('[') || self.is('.')) {
            self.descend()?;
            let node = if self.advance()? == Token::Symbol('.') {
                Node::Field(Box::new(expr), self.name("the name of a field")?.into())
            } else {
                let index = self.sum()?;
                self.expect(']')?;
                Node::Index(Box::new(expr), Box::new(index))
            };
            expr = self.since(start, node);
        }
        self.depth = depth;
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.span.start;
        if !matches!(self.token, Token::Number(..) | Token::Name(_) | Token::Symbol('(' | '[')) {
            return Err(self.unexpected("a number, a name or an opening bracket"));
        }
        let node = match self.advance()? {
            Token::Number(n, 0) => Node::Number(n),
            Token::Number(digits, places) => {
                let Rational { num, den } =
                    Rational::new(&digits, &Integer::from(BigInt::from(10).pow(places)));
                let part = |n| self.since(start, Node::Number(n));
                Node::Product(vec![(false, part(num)), (true, part(den))])
            }
            Token::Name(name) if self.take('(')? => Node::Call(name, self.items(')')?.0),
            Token::Name(name) => Node::Name(name),
            Token::Symbol('[') => Node::List(self.items(']')?.0),
            _ => match self.items(')')? {
                (items, true) => Node::Vector(items),
                (mut items, false) => match items.pop() {
                    // The wrapper keeps `(x(y))^2` apart from `x(y)^2`.
                    Some(item @ Expr { node: Node::Call(..), .. }) => Node::Sum(vec![item]),
                    Some(item) => item.node,
                    None => return Err(error!(Invalid, "empty parentheses").at(&(start..self.previous.end))),
                },
            },
        };
        Ok(self.since(start, node))
    }

    /// Items up to `close`, and whether there was a comma.
    fn items(&mut self, close: char) -> Result<(Vec<Expr>, bool)> {
        let (start, mut items, mut comma, mut tight) = (self.span.start, Vec::new(), false, None);
        while !self.take(close)? {
            items.push(self.sum()?);
            if self.is(',') {
                let after_number = self.text[self.previous.clone()].starts_with(|c: char| c.is_ascii_digit());
                let exponent = self.text[..self.previous.start].ends_with('^');
                if after_number && !exponent && self.at_comma_in_number() {
                    tight = Some(self.span.clone());
                }
                comma = true;
                self.advance()?;
            } else if !self.is(close) {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
        }
        // `[1,2,3]` is plainly a list, but a writer who spaces everything else may mean 1.5 in
        // `[x - 1,5*y]`.
        let spaced = || {
            let numbers = items.iter().all(|item| matches!(item.node, Node::Number(_)));
            !numbers && self.text[start..self.previous.start].trim().contains(' ')
        };
        if let Some(span) = tight.filter(|_| spaced()) {
            let message =
                "this may be a decimal comma; write a point, as in 1.5, or put a space after the comma";
            return Err(error!(Invalid, "{message}").at(&span));
        }
        ensure!(
            close == ']' || items.len() <= limits::RANK,
            Limit,
            "a vector passes the limit of {} entries",
            limits::RANK
        );
        Ok((items, comma))
    }
}
