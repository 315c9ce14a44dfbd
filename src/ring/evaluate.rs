//! The value of an expression in a ring, with powers that refuse to grow without bound.

use hashbrown::HashMap;

use super::{Coefficients, Ring};
use crate::control::{guard, stop};
use crate::error::{Result, abridged, ensure, error};
use crate::limits;
use crate::number::Integer;
use crate::syntax::{self, Expr, Interpreter, Node};

pub struct Evaluator<R: Ring> {
    ring: R,
    generators: Vec<(String, R::Element)>,
    index: HashMap<String, usize>,
}

impl<R: Ring> Evaluator<R> {
    pub fn new(ring: &R) -> Self {
        let generators = ring.generators();
        let index = generators.iter().map(|(name, _)| name.clone()).zip(0..).collect();
        Self { ring: ring.clone(), generators, index }
    }

    pub fn parse(&self, text: &str) -> Result<R::Element> {
        guard(|| self.evaluate(&syntax::parse(text)?)).map_err(|e| e.within(text, None))
    }

    pub fn generator(&self, name: &str) -> Option<&R::Element> {
        self.index.get(name).map(|&i| &self.generators[i].1)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.generators.iter().map(|(name, _)| name.as_str())
    }
}

pub fn invert<R: Ring>(ring: &R, a: &R::Element) -> Result<R::Element> {
    ensure!(!ring.is_zero(a), Undefined, "division by zero");
    let shown = || abridged(&ring.format(a), 60);
    ring.inverse(a)
        .ok_or_else(|| error!(Undefined, "cannot divide by {}: it is not an invertible coefficient", shown()))
}

pub fn raise<R: Ring>(ring: &R, base: &R::Element, exponent: &Integer) -> Result<R::Element> {
    let magnitude = checked_exponent(&exponent.abs())?;
    Ok(if exponent.is_negative() {
        ring.pow(&invert(ring, base)?, magnitude)
    } else {
        ring.pow(base, magnitude)
    })
}

pub fn checked_exponent(exponent: &Integer) -> Result<u32> {
    let small = exponent.small().and_then(|e| u32::try_from(e).ok()).filter(|&e| e <= limits::EXPONENT);
    small.ok_or_else(|| error!(Limit, "the exponent passes the limit of {}", limits::EXPONENT))
}

impl<R: Ring> Interpreter for Evaluator<R> {
    type Value = R::Element;

    fn number(&self, n: &Integer) -> R::Element {
        self.ring.integer(&n.big())
    }

    fn name(&self, name: &str) -> Result<R::Element> {
        self.generator(name)
            .cloned()
            .ok_or_else(|| syntax::unknown_name(name, &self.names().collect::<Vec<_>>()))
    }

    fn negative(&self, a: R::Element) -> Result<R::Element> {
        Ok(self.ring.neg(&a))
    }

    fn add(&self, a: R::Element, b: R::Element) -> Result<R::Element> {
        Ok(self.ring.add(&a, &b))
    }

    fn mul(&self, a: R::Element, b: R::Element) -> Result<R::Element> {
        Ok(self.ring.mul(&a, &b))
    }

    fn div(&self, a: R::Element, b: R::Element) -> Result<R::Element> {
        Ok(self.ring.mul(&a, &invert(&self.ring, &b)?))
    }

    fn power(&self, base: R::Element, exponent: &Expr) -> Result<R::Element> {
        raise(&self.ring, &base, &whole_number(exponent)?)
    }
}

/// The value of an expression in numbers alone, which must be whole.
pub fn whole_number(expr: &Expr) -> Result<Integer> {
    if let Node::Number(n) = &expr.node {
        return Ok(n.clone());
    }
    let not_whole = || error!(Invalid, "expected a whole number here").at(&expr.span);
    let value = guard(|| Evaluator::new(&Coefficients::rationals()).evaluate(expr));
    let value = value.map_err(|e| if e.kind() == crate::ErrorKind::Invalid { not_whole() } else { e })?;
    if value.number().den.is_one() { Ok(value.number().num.clone()) } else { Err(not_whole()) }
}

/// Powers by doubling. The growth of each doubling predicts the final size, so a hopeless power is
/// refused while it is still small.
pub fn power<R: Ring>(ring: &R, base: &R::Element, exponent: u32) -> R::Element {
    /// Below this size, one doubling says little about the next.
    const TELLING: u64 = 200;
    let Some(top) = exponent.checked_ilog2() else { return ring.one() };
    let mut value = base.clone();
    for bit in (0..top).rev() {
        let (reached, before) = (exponent >> (bit + 1), ring.size(&value));
        // Once a sum has many terms, multiplying by the short base again beats squaring.
        value = if before > 4 * u64::from(reached) * ring.size(base) {
            (0..reached).fold(value, |value, _| ring.mul(base, &value))
        } else {
            ring.mul(&value, &value)
        };
        let after = ring.size(&value);
        let growth = after as f64 / before.max(1) as f64;
        let doublings = (f64::from(exponent) / f64::from(2 * reached)).log2();
        if after > TELLING && after as f64 * growth.powf(doublings) > limits::POWER_WORDS as f64 {
            stop(error!(Limit, "this power passes the limit on size, {} machine words", limits::POWER_WORDS));
        }
        if exponent >> bit & 1 == 1 {
            value = ring.mul(base, &value);
        }
    }
    value
}
