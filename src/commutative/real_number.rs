//! Real algebraic numbers, and intervals around them that are as narrow as one likes.
//!
//! An irrational number is kept as a squarefree polynomial and an interval in which that polynomial
//! has exactly one root. The ends of the interval are dyadic fractions and the polynomial has no
//! rational root, so it has opposite signs at the two ends. Each narrowing keeps that change of
//! sign, and with it the root.
//!
//! Source: J. Abbott, *Quadratic interval refinement for real roots*, 2006.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_rational::BigRational;
use num_traits::One;

use crate::context::Context;
use crate::error::Result;
use crate::number::Rational;

/// A real algebraic number: an exact fraction, or an irrational root in an interval that holds no
/// other. `Display` prints the fraction, or as many significant digits as the precision asks for
/// (15 by default).
///
/// With the feature `serde` it is serialised as a record of strings. A rational number has the
/// fields `exact` and `decimal`. Any other has `interval`, the two ends of an isolating interval,
/// and `decimal`. The decimal is rounded to 15 significant digits.
#[derive(Clone, Debug)]
pub struct RealNumber(pub(super) Real);

#[derive(Clone, Debug)]
pub(super) enum Real {
    Exact(BigRational),
    Isolated(IsolatedRoot),
}

/// The only root of `polynomial` between start/2^bits and (start + 1)/2^bits.
#[derive(Clone, Debug)]
pub(super) struct IsolatedRoot {
    /// The coefficients, from the constant term up. The polynomial has no rational root.
    pub polynomial: Arc<[BigInt]>,
    pub start: BigInt,
    pub bits: u64,
}

/// f(numerator/d)·d^degree, which is whole and has the sign of f(numerator/d) when d > 0. The
/// denominator d is given as the map that takes c and k to c·d^k.
pub(super) fn value_at_fraction(
    f: &[BigInt],
    numerator: &BigInt,
    times_power_of_denominator: &dyn Fn(&BigInt, u64) -> BigInt,
    context: &Context,
) -> Result<BigInt> {
    let words = numerator.bits() / 64 + 1;
    context.spend((f.len() * f.len()) as u64 * words.pow(2))?;

    let mut value = BigInt::ZERO;
    for (coefficient, k) in f.iter().rev().zip(0..) {
        value = value * numerator + times_power_of_denominator(coefficient, k);
    }
    Ok(value)
}

impl IsolatedRoot {
    /// The polynomial's value at point/2^bits, times a positive number that depends only on `bits`.
    fn value_at(&self, point: &BigInt, bits: u64, context: &Context) -> Result<BigInt> {
        value_at_fraction(&self.polynomial, point, &|c, k| c << (bits * k), context)
    }

    fn changes_sign(&self, start: &BigInt, bits: u64, context: &Context) -> Result<bool> {
        let at_start = self.value_at(start, bits, context)?;
        let at_end = self.value_at(&(start + 1), bits, context)?;
        Ok(at_start.sign() != at_end.sign())
    }

    /// Narrows the interval to a width of at most 2^−bits.
    ///
    /// Each step cuts the interval into 2^stride cells, and tries the one in which the secant meets
    /// the axis. A success doubles the stride and a failure halves it. A stride of 1 is bisection,
    /// which cannot fail.
    pub fn refine(&mut self, bits: u64, context: &Context) -> Result<()> {
        let mut stride = 1;
        while self.bits < bits {
            stride = stride.min(bits - self.bits);
            let finer_bits = self.bits + stride;
            let at_start = self.value_at(&self.start, self.bits, context)?;
            let at_end = self.value_at(&(&self.start + 1), self.bits, context)?;

            let cell = if stride == 1 {
                let at_middle = self.value_at(&(2 * &self.start + 1), finer_bits, context)?;
                BigInt::from(at_middle.sign() == at_start.sign())
            } else {
                (&at_start << stride) / (&at_start - at_end)
            };
            let cell_start = (&self.start << stride) + cell;

            if stride == 1 || self.changes_sign(&cell_start, finer_bits, context)? {
                self.start = cell_start;
                self.bits = finer_bits;
                stride *= 2;
            } else {
                stride /= 2;
            }
        }
        Ok(())
    }

    fn refined(&self, bits: u64, context: &Context) -> Result<Self> {
        let mut root = self.clone();
        root.refine(bits, context)?;
        Ok(root)
    }

    /// The lower and the upper end of the interval.
    pub fn ends(&self) -> (BigRational, BigRational) {
        let denominator = (BigInt::one() << self.bits).into();
        let end = |numerator: BigInt| Rational::new(&numerator.into(), &denominator).to_big();
        (end(self.start.clone()), end(&self.start + 1))
    }
}

impl RealNumber {
    /// The number itself, if it is rational.
    pub fn exact(&self) -> Option<&BigRational> {
        match &self.0 {
            Real::Exact(value) => Some(value),
            Real::Isolated(_) => None,
        }
    }

    /// The ends of an interval of width at most 2^−bits that holds the number, and no other root of
    /// its polynomial. They are equal when the number is rational.
    pub fn interval(&self, bits: u32) -> (BigRational, BigRational) {
        Context::enter_infallible(|context| self.interval_in(bits, context))
    }

    pub(crate) fn interval_in(
        &self,
        bits: u32,
        context: &Context,
    ) -> Result<(BigRational, BigRational)> {
        Ok(match &self.0 {
            Real::Exact(value) => (value.clone(), value.clone()),
            Real::Isolated(root) => root.refined(bits.into(), context)?.ends(),
        })
    }

    /// ⌊number·2^bits⌋.
    pub(super) fn scaled_floor(&self, bits: u64, context: &Context) -> Result<BigInt> {
        match &self.0 {
            Real::Exact(value) => Ok((value.numer() << bits).div_floor(value.denom())),
            Real::Isolated(root) => {
                let root = root.refined(bits, context)?;
                Ok(root.start >> (root.bits - bits))
            }
        }
    }
}
