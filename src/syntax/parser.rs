//! A recursive-descent parser for expressions, equations and descriptions of rings.
//!
//! Each rule of the grammar is a method of the same name. Braces mean "any number of times".
//!
//! ```text
//! claim   = sum [ "==" sum ]
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power that starts with a name or "(" }
//! signed  = { "+" | "-" } power
//! power   = postfix [ superscript | "^" signed ]
//! postfix = atom { "[" sum "]" | "." name }
//! atom    = number | name | name "(" items ")" | "(" items ")" | "[" items "]"
//! items   = [ claim { "," claim } [ "," ] ]
//! ```
//!
//! Every cycle of these rules passes through a bracket or a `^`. Each of them counts as one level
//! towards [`limits::NESTING`], and so does each index or field in a chain such as `a[1].b[2]`.

use num_bigint::BigInt;

use super::lexer::Token;
use super::tokens::Tokens;
use super::tree::{Expr, Factor, Node, RingLayer, Span, ambiguous_division};
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::number::{Integer, Rational};
use crate::stack::deeper;

/// The tree of an expression.
pub fn parse(text: &str) -> Result<Expr> {
    let mut parser = Parser::new(text)?;
    let expr = parser.claim()?;
    parser.tokens.expect_end()?;
    Ok(expr)
}

/// The two sides of `left = right`.
pub fn parse_equation(text: &str) -> Result<(Expr, Expr)> {
    let mut parser = Parser::new(text)?;
    let left = parser.sum()?;
    parser.tokens.expect('=')?;
    let right = parser.sum()?;
    parser.tokens.expect_end()?;
    Ok((left, right))
}

/// An element, or the left side of an equation less its right side.
pub fn parse_difference(text: &str) -> Result<Expr> {
    let mut parser = Parser::new(text)?;
    let mut terms = vec![parser.sum()?];
    if parser.tokens.take('=')? {
        let start = parser.tokens.start();
        let right = parser.sum()?;
        terms.push(parser.expr_since(start, Node::Negative(Box::new(right))));
    }

    parser.tokens.expect_end()?;
    Ok(parser.expr_since(0, Node::Sum(terms)))
}

/// The layers of a ring such as `QQ(q)[a]/(a^2 - q)`, innermost first, each with its place.
///
/// The layers above the base have a limit of their own, apart from the nesting inside a modulus.
pub fn parse_ring(text: &str) -> Result<Vec<(RingLayer, Span)>> {
    let mut parser = Parser::new(text)?;
    let start = parser.tokens.start();
    let base = parser.base_ring()?;
    let mut layers = vec![(base, parser.tokens.since(start))];

    while parser.tokens.current != Token::End {
        // The base is at height 0.
        let height = layers.len();
        parser.check_nesting(height)?;

        let start = parser.tokens.start();
        let layer = parser.ring_layer()?;
        layers.push((layer, parser.tokens.since(start)));
    }
    Ok(layers)
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    /// The number of levels that enclose the current token.
    depth: usize,
}

/// The contents of a pair of brackets.
struct Items {
    exprs: Vec<Expr>,
    has_comma: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self> {
        Ok(Self {
            tokens: Tokens::new(text)?,
            depth: 0,
        })
    }

    /// The expression that began at byte `start` and has just been read.
    fn expr_since(&self, start: usize, node: Node) -> Expr {
        Expr {
            node,
            span: self.tokens.since(start),
        }
    }

    /// Fails at the current token if the level that it opens is too deep.
    fn check_nesting(&self, level: usize) -> Result<()> {
        if level > limits::NESTING {
            let error = error!(
                Limit,
                "nesting passes the limit of {} levels",
                limits::NESTING
            );
            return Err(error.at(&self.tokens.span));
        }
        Ok(())
    }

    /// Moves past the current token, which opens a level, and applies `rule` within that level.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.check_nesting(self.depth + 1)?;
        self.tokens.advance()?;

        self.depth += 1;
        let result = deeper(|| rule(self));
        self.depth -= 1;
        result
    }

    fn base_ring(&mut self) -> Result<RingLayer> {
        let name = self.tokens.name("a ring: QQ, ZZ, GF(p) or ZZ/n")?;
        let number = if name == "GF" {
            Some(self.parenthesised()?)
        } else if !matches!(&*name, "ZZ" | "ℤ") || !self.tokens.take('/')? {
            None
        } else if self.tokens.is('(') {
            Some(self.parenthesised()?)
        } else {
            Some(self.power()?)
        };
        Ok(RingLayer::Base(name, number))
    }

    fn ring_layer(&mut self) -> Result<RingLayer> {
        if self.tokens.take('[')? {
            self.polynomial_layer()
        } else if self.tokens.take('(')? {
            self.fraction_layer()
        } else if self.tokens.take('/')? {
            self.quotient_layer()
        } else {
            Err(self.tokens.unexpected("`[t, …]`, `(t, …)` or `/(m)`"))
        }
    }

    /// The rest of `[t, 1/t, …]`. An inverse may also be written `t^-1`.
    fn polynomial_layer(&mut self) -> Result<RingLayer> {
        let (mut names, mut inverted) = (Vec::new(), Vec::new());
        loop {
            if self.take_number(1)? {
                self.tokens.expect('/')?;
                inverted.push(self.tokens.name("a name")?);
            } else {
                let name = self.generator_name()?;
                if self.take_exponent_minus_one()? {
                    inverted.push(name);
                } else {
                    names.push(name);
                }
            }

            if !self.tokens.take(',')? {
                self.tokens.expect(']')?;
                return Ok(RingLayer::Polynomials { names, inverted });
            }
        }
    }

    /// Moves past this whole number if it is the current token.
    fn take_number(&mut self, n: i64) -> Result<bool> {
        let found = self.tokens.current == Token::Number(n.into(), 0);
        if found {
            self.tokens.advance()?;
        }
        Ok(found)
    }

    fn take_exponent_minus_one(&mut self) -> Result<bool> {
        if self.tokens.current == Token::Superscript((-1i64).into()) {
            self.tokens.advance()?;
            return Ok(true);
        }
        if !self.tokens.take('^')? {
            return Ok(false);
        }
        if self.tokens.take('-')? && self.take_number(1)? {
            return Ok(true);
        }
        Err(self.tokens.unexpected("the exponent -1"))
    }

    /// The rest of `(t, …)`.
    fn fraction_layer(&mut self) -> Result<RingLayer> {
        let mut names = vec![self.generator_name()?];
        while self.tokens.take(',')? {
            names.push(self.generator_name()?);
        }
        self.tokens.expect(')')?;
        Ok(RingLayer::Fractions(names))
    }

    fn generator_name(&mut self) -> Result<String> {
        let start = self.tokens.start();
        let name = self.tokens.name("a name")?;
        if name == "sqrt" && self.tokens.is('(') {
            let error = error!(
                Invalid,
                "expected a name; a root is adjoined by its equation, as in QQ[a]/(a^2 - 2)"
            );
            return Err(error.at(&self.tokens.since(start)));
        }
        Ok(name)
    }

    /// The rest of `/(f, …)`. The parentheses belong to the ring, and are no level of an expression.
    fn quotient_layer(&mut self) -> Result<RingLayer> {
        self.tokens.expect('(')?;
        let mut moduli = vec![self.sum()?];
        while self.tokens.is(',') && !self.tokens.may_be_decimal_comma() {
            self.tokens.advance()?;
            moduli.push(self.sum()?);
        }
        self.tokens.expect(')')?;
        Ok(RingLayer::Quotient(moduli))
    }

    /// The number of `GF(p)` or `ZZ/(n)`. Its parentheses belong to the ring, and are no level of the expression.
    fn parenthesised(&mut self) -> Result<Expr> {
        self.tokens.expect('(')?;
        let expr = self.sum()?;
        self.tokens.expect(')')?;
        Ok(expr)
    }

    fn at_sign(&self) -> bool {
        self.tokens.is('+') || self.tokens.is('-')
    }

    fn claim(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let left = self.sum()?;
        if self.tokens.current != Token::Equality {
            return Ok(left);
        }

        self.tokens.advance()?;
        let right = self.sum()?;
        Ok(self.expr_since(start, Node::Equal(Box::new(left), Box::new(right))))
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let first = self.product()?;
        if !self.at_sign() {
            return Ok(first);
        }

        let mut terms = vec![first];
        while self.at_sign() {
            let sign_start = self.tokens.start();
            let is_negative = self.tokens.advance()? == Token::Symbol('-');
            let mut term = self.product()?;
            if is_negative {
                term = self.expr_since(sign_start, Node::Negative(Box::new(term)));
            }
            terms.push(term);
        }
        Ok(self.expr_since(start, Node::Sum(terms)))
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let mut factors = vec![Factor {
            divides: false,
            expr: self.signed()?,
        }];

        loop {
            let divides = self.tokens.is('/');
            let expr = if self.tokens.take('*')? || self.tokens.take('/')? {
                self.signed()?
            } else if matches!(self.tokens.current, Token::Name(_) | Token::Symbol('(')) {
                // Everyone reads `1/2 x` as half of x, but `1/x y` has two readings.
                let last = &factors[factors.len() - 1];
                if last.divides && !matches!(last.expr.node, Node::Number(_)) {
                    return Err(ambiguous_division().at(&self.tokens.span));
                }
                self.power()?
            } else {
                break;
            };
            factors.push(Factor { divides, expr });
        }

        if factors.len() == 1 {
            return Ok(factors.swap_remove(0).expr);
        }
        // A sum may hold a million products, and their spare room adds up.
        factors.shrink_to_fit();
        Ok(self.expr_since(start, Node::Product(factors)))
    }

    fn signed(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let mut is_negative = false;
        while self.at_sign() {
            is_negative ^= self.tokens.advance()? == Token::Symbol('-');
        }

        let operand = self.power()?;
        if !is_negative {
            return Ok(operand);
        }
        Ok(self.expr_since(start, Node::Negative(Box::new(operand))))
    }

    fn power(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let base = self.postfix()?;

        let exponent = if let Token::Superscript(n) = &self.tokens.current {
            let exponent = Expr {
                node: Node::Number(n.clone()),
                span: self.tokens.span.clone(),
            };
            self.tokens.advance()?;
            exponent
        } else if self.tokens.is('^') {
            self.nested(Self::signed)?
        } else {
            return Ok(base);
        };
        Ok(self.expr_since(start, Node::Power(Box::new(base), Box::new(exponent))))
    }

    fn postfix(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let mut expr = self.atom()?;

        // After a number, `[` belongs to a ring such as `ZZ/4[t]`.
        if matches!(expr.node, Node::Number(_)) {
            return Ok(expr);
        }

        let depth = self.depth;
        loop {
            let node = if self.tokens.is('.') {
                let name = self.nested(|parser| parser.tokens.name("the name of a field"))?;
                Node::Field(Box::new(expr), name.into())
            } else if self.tokens.is('[') {
                let index = self.nested(Self::sum)?;
                self.tokens.expect(']')?;
                Node::Index(Box::new(expr), Box::new(index))
            } else {
                break;
            };
            expr = self.expr_since(start, node);

            // Each link of a chain makes the tree one level deeper.
            self.depth += 1;
        }
        self.depth = depth;
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.tokens.start();
        let node = match &self.tokens.current {
            Token::Number(digits, places) => {
                let node = decimal(digits, *places, &self.tokens.span);
                self.tokens.advance()?;
                node
            }
            Token::Name(_) => {
                let name = self.tokens.name("a name")?.into();
                if self.tokens.is('(') {
                    Node::Call(name, self.bracketed(')')?.exprs)
                } else {
                    Node::Name(name)
                }
            }
            Token::Symbol('[') => Node::List(self.bracketed(']')?.exprs),
            Token::Symbol('(') => self.vector_or_group()?,
            Token::Symbol(_) | Token::Equality | Token::Superscript(_) | Token::End => {
                return Err(self
                    .tokens
                    .unexpected("a number, a name or an opening bracket"));
            }
        };
        Ok(self.expr_since(start, node))
    }

    /// Parentheses make a vector if they hold a comma, and otherwise only group.
    fn vector_or_group(&mut self) -> Result<Node> {
        let start = self.tokens.start();
        let mut items = self.bracketed(')')?;
        if items.has_comma {
            return Ok(Node::Vector(items.exprs));
        }

        match items.exprs.pop() {
            // A sum of one term keeps `(x(y))^2` apart from `x(y)^2`.
            Some(
                call @ Expr {
                    node: Node::Call(..),
                    ..
                },
            ) => Ok(Node::Sum(vec![call])),
            Some(expr) => Ok(expr.node),
            None => Err(error!(Invalid, "empty parentheses").at(&self.tokens.since(start))),
        }
    }

    /// The items between the current token, which is an opening bracket, and `close`.
    fn bracketed(&mut self, close: char) -> Result<Items> {
        self.nested(|parser| parser.items(close))
    }

    fn items(&mut self, close: char) -> Result<Items> {
        let start = self.tokens.start();
        let mut items = Items {
            exprs: Vec::new(),
            has_comma: false,
        };
        let mut doubtful_comma = None;

        while !self.tokens.take(close)? {
            items.exprs.push(self.claim()?);
            if self.tokens.is(',') {
                if self.tokens.may_be_decimal_comma() {
                    doubtful_comma = Some(self.tokens.span.clone());
                }
                items.has_comma = true;
                self.tokens.advance()?;
            } else if !self.tokens.is(close) {
                return Err(self.tokens.unexpected(&format!("`,` or `{close}`")));
            }
        }

        // `[1,2,3]` is plainly a list, but a writer who spaces everything else may mean 1.5 in
        // `[x - 1,5*y]`.
        if let Some(span) = doubtful_comma {
            let only_numbers = items
                .exprs
                .iter()
                .all(|item| matches!(item.node, Node::Number(_)));
            let has_spaces = self.tokens.text_before_previous(start).trim().contains(' ');
            if has_spaces && !only_numbers {
                let error = error!(
                    Invalid,
                    "this may be a decimal comma; write a point, as in 1.5, \
                     or put a space after the comma"
                );
                return Err(error.at(&span));
            }
        }

        ensure!(
            close == ']' || items.exprs.len() <= limits::RANK,
            Limit,
            "a vector passes the limit of {} entries",
            limits::RANK
        );
        Ok(items)
    }
}

/// The exact value of `digits`/10^`places`. With a decimal point it is a quotient in lowest terms.
fn decimal(digits: &Integer, places: u32, span: &Span) -> Node {
    if places == 0 {
        return Node::Number(digits.clone());
    }

    let fraction = Rational::new(digits, &BigInt::from(10).pow(places).into());
    let factor = |divides, n| Factor {
        divides,
        expr: Expr {
            node: Node::Number(n),
            span: span.clone(),
        },
    };
    Node::Product(vec![
        factor(false, fraction.num),
        factor(true, fraction.den),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;
    use crate::limits::NESTING;

    fn failure<T>(result: Result<T>) -> Option<ErrorKind> {
        result.err().map(|error| error.kind())
    }

    fn nested(open: &str, core: &str, close: &str, levels: usize) -> String {
        format!("{}{core}{}", open.repeat(levels), close.repeat(levels))
    }

    #[test]
    fn expressions_nest_exactly_as_far_as_the_limit() {
        let forms = [
            ("(", "x", ")"),
            ("(1 - ", "x", ")"),
            ("2(", "x", ")"),
            ("f(", "x", ")"),
            ("[", "x", "]"),
            ("[", "", "]"),
            ("a[", "1", "]"),
            ("x^", "2", ""),
            ("", "a", "[1]"),
            ("", "a", ".b"),
        ];
        for (open, core, close) in forms {
            let outcome = |levels| failure(parse(&nested(open, core, close, levels)));
            assert_eq!(outcome(NESTING), None, "{open}{core}{close}");
            assert_eq!(
                outcome(NESTING + 1),
                Some(ErrorKind::Limit),
                "{open}{core}{close}"
            );
        }
    }

    #[test]
    fn levels_that_have_been_closed_do_not_count() {
        let deepest = nested("(", "x", ")", NESTING);
        assert_eq!(
            failure(parse(&format!("a[1].b^2 + {deepest}*{deepest}"))),
            None
        );
    }

    #[test]
    fn the_layers_of_a_ring_are_counted_apart_from_the_nesting_in_a_modulus() {
        let outcome = |layers: usize, levels| {
            let modulus = nested("(", "t", ")", levels);
            failure(parse_ring(&format!(
                "QQ{}/({modulus})",
                "[t]".repeat(layers - 1)
            )))
        };
        assert_eq!(outcome(NESTING, NESTING), None);
        assert_eq!(outcome(NESTING + 1, 0), Some(ErrorKind::Limit));
        assert_eq!(outcome(2, NESTING + 1), Some(ErrorKind::Limit));
    }
}
