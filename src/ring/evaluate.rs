//! The value of an expression in a ring, with powers that refuse to grow without bound.

use hashbrown::HashMap;

use super::{Coefficients, Ring};
use crate::context::Context;
use crate::error::{ErrorKind, Result, abridged, ensure, error};
use crate::limits;
use crate::number::Integer;
use crate::syntax::{self, Expr, Interpreter, Node};

/// Evaluates expressions whose names are the generators of a ring.
pub struct Evaluator<R: Ring> {
    ring: R,
    /// The names in the ring's own order, which is the one that messages use.
    names: Vec<String>,
    generators: HashMap<String, R::Element>,
    /// Whether `[a, b]` stands for a·b − b·a, as it does in relations.
    has_brackets: bool,
}

impl<R: Ring> Evaluator<R> {
    pub fn new(ring: &R) -> Self {
        let generators = ring.generators();
        let names = generators.iter().map(|(name, _)| name.clone()).collect();
        Self {
            ring: ring.clone(),
            names,
            generators: generators.into_iter().collect(),
            has_brackets: false,
        }
    }

    pub fn with_brackets(self) -> Self {
        Self {
            has_brackets: true,
            ..self
        }
    }

    /// The value of `text`. An error shows its place in `text`.
    pub fn parse(&self, text: &str, context: &Context) -> Result<R::Element> {
        let value = syntax::parse(text).and_then(|expr| self.evaluate(&expr, context));
        value.map_err(|error| error.within(text, None))
    }

    pub fn generator(&self, name: &str) -> Option<&R::Element> {
        self.generators.get(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }
}

impl<R: Ring> Interpreter for Evaluator<R> {
    type Value = R::Element;

    fn number(&self, n: &Integer) -> R::Element {
        self.ring.integer(&n.big())
    }

    fn name(&self, name: &str, _context: &Context) -> Result<R::Element> {
        match self.generator(name) {
            Some(generator) => Ok(generator.clone()),
            None => Err(syntax::unknown_name(
                name,
                &self.names().collect::<Vec<_>>(),
            )),
        }
    }

    fn negative(&self, a: R::Element, _context: &Context) -> Result<R::Element> {
        Ok(self.ring.neg(&a))
    }

    fn add(&self, a: R::Element, b: R::Element, context: &Context) -> Result<R::Element> {
        self.ring.add_in(&a, &b, context)
    }

    fn mul(&self, a: R::Element, b: R::Element, context: &Context) -> Result<R::Element> {
        self.ring.mul_in(&a, &b, context)
    }

    fn div(&self, a: R::Element, b: R::Element, context: &Context) -> Result<R::Element> {
        self.ring
            .mul_in(&a, &invert(&self.ring, &b, context)?, context)
    }

    fn power(&self, base: R::Element, exponent: &Expr, context: &Context) -> Result<R::Element> {
        raise(
            &self.ring,
            &base,
            &whole_number(exponent, context)?,
            context,
        )
    }

    fn structure(&self, expr: &Expr, context: &Context) -> Result<R::Element> {
        if let Node::List(items) = &expr.node
            && let ([a, b], true) = (&items[..], self.has_brackets)
        {
            let (a, b) = (self.evaluate(a, context)?, self.evaluate(b, context)?);
            return syntax::bounded(context, || {
                let backwards = self.ring.mul_in(&b, &a, context)?;
                self.ring
                    .sub_in(&self.ring.mul_in(&a, &b, context)?, &backwards, context)
            });
        }
        Err(error!(Invalid, "expected an element of the ring here"))
    }
}

/// The value of an expression in numbers alone, which must be whole.
pub fn whole_number(expr: &Expr, context: &Context) -> Result<Integer> {
    if let Node::Number(n) = &expr.node {
        return Ok(n.clone());
    }

    match Evaluator::new(&Coefficients::rationals()).evaluate(expr, context) {
        Ok(value) if value.number().den.is_one() => Ok(value.number().num.clone()),
        Err(error) if error.kind() != ErrorKind::Invalid => Err(error),
        _ => Err(error!(Invalid, "expected a whole number here").at(&expr.span)),
    }
}

/// The inverse of `a`, or the error for dividing by it.
pub fn invert<R: Ring>(ring: &R, a: &R::Element, context: &Context) -> Result<R::Element> {
    ensure!(!ring.is_zero(a), Undefined, "division by zero");

    ring.inverse_in(a, context)?.ok_or_else(|| {
        let shown = abridged(&ring.format(a), 60);
        error!(
            Undefined,
            "cannot divide by {shown}: it is not an invertible coefficient"
        )
    })
}

/// `base` to a power that may be negative.
pub fn raise<R: Ring>(
    ring: &R,
    base: &R::Element,
    exponent: &Integer,
    context: &Context,
) -> Result<R::Element> {
    let magnitude = checked_exponent(&exponent.abs())?;
    if exponent.is_negative() {
        ring.pow_in(&invert(ring, base, context)?, magnitude, context)
    } else {
        ring.pow_in(base, magnitude, context)
    }
}

/// A non-negative exponent, if it is within the limit.
pub fn checked_exponent(exponent: &Integer) -> Result<u32> {
    match exponent.small().map(u32::try_from) {
        Some(Ok(exponent)) if exponent <= limits::EXPONENT => Ok(exponent),
        _ => Err(error!(
            Limit,
            "the exponent passes the limit of {}",
            limits::EXPONENT
        )),
    }
}

/// A power, by doubling the exponent once for each of its binary digits.
pub fn power<R: Ring>(
    ring: &R,
    base: &R::Element,
    exponent: u32,
    context: &Context,
) -> Result<R::Element> {
    /// Once base^k is this many times larger than k copies of the base, it is a sum of many terms.
    /// Then k more products with the short base cost less than one square.
    const TOO_LONG_TO_SQUARE: u64 = 4;

    let Some(top_bit) = exponent.checked_ilog2() else {
        return Ok(ring.one());
    };

    let mut value = base.clone();
    for bit in (0..top_bit).rev() {
        // Here `value` is base^reached.
        let reached = exponent >> (bit + 1);
        let size_before = ring.size(&value);

        if size_before > TOO_LONG_TO_SQUARE * u64::from(reached) * ring.size(base) {
            for _ in 0..reached {
                value = ring.mul_in(base, &value, context)?;
            }
        } else {
            value = ring.mul_in(&value, &value, context)?;
        }

        let doublings_left = (f64::from(exponent) / f64::from(2 * reached)).log2();
        check_growth(size_before, ring.size(&value), doublings_left)?;

        if exponent >> bit & 1 == 1 {
            value = ring.mul_in(base, &value, context)?;
        }
    }
    Ok(value)
}

/// Predicts the final size of a power from the growth in one doubling of the exponent, so that a
/// hopeless power is refused while it is still small.
fn check_growth(size_before: u64, size_after: u64, doublings_left: f64) -> Result<()> {
    /// Up to this size, one doubling says little about the next.
    const TOO_SMALL_TO_PREDICT: u64 = 200;

    let growth = size_after as f64 / size_before.max(1) as f64;
    if size_after > TOO_SMALL_TO_PREDICT
        && size_after as f64 * growth.powf(doublings_left) > limits::POWER_WORDS as f64
    {
        return Err(error!(
            Limit,
            "this power passes the limit on size, {} machine words",
            limits::POWER_WORDS
        ));
    }
    Ok(())
}
