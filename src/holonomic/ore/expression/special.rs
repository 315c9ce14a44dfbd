//! The special functions that an expression may call, each written in atoms.

use super::{Function, Reader};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error};
use crate::groebner::linear::quotient;
use crate::holonomic::ore::atoms::{Atom, rising_factorial};
use crate::holonomic::ore::logarithm;
use crate::ring::evaluate::invert;
use crate::ring::{Ring, Scalar};

/// The functions that an expression may call, with their parameters.
pub const SPECIAL_FUNCTIONS: [(&str, &[&str]); 11] = [
    ("binomial", &["n", "k"]),
    ("factorial", &["n"]),
    ("gamma", &["a"]),
    ("pochhammer", &["a", "n"]),
    ("qpochhammer", &["a", "x"]),
    ("qbinomial", &["x", "y"]),
    ("exp", &["f"]),
    ("log", &["f"]),
    ("sqrt", &["f"]),
    ("sin", &["f"]),
    ("cos", &["f"]),
];

impl Reader<'_> {
    /// An argument that is a whole number.
    fn count(&self, a: &Scalar) -> Option<i64> {
        self.field().as_integer(a).map(|n| {
            n.small()
                .unwrap_or(if n.is_negative() { -i64::MAX } else { i64::MAX })
        })
    }

    /// Γ(a + 1).
    fn factorial(&self, a: &Scalar, context: &Context) -> Result<Function> {
        let one = self.field().one();
        match self.count(a) {
            Some(n) if n < 0 => Err(error!(
                Undefined,
                "the gamma function has a pole at {}",
                n + 1
            )),
            Some(n) => Ok(self.rational(rising_factorial(&self.ore, &one, n, context)?)),
            None => self.atom(Atom::Gamma(self.field().add_in(a, &one, context)?), context),
        }
    }

    /// a·(a − 1)·…·(a − k + 1), in a form that has no pole of Γ where a is a whole number.
    fn falling_factorial(&self, a: &Scalar, k: &Scalar, context: &Context) -> Result<Function> {
        let field = self.field();
        let difference = field.sub_in(a, k, context)?;

        // With a known number of factors it is a rational function.
        if let Some(count) = self.count(k) {
            let lowest = field.add_in(&difference, &field.one(), context)?;
            return Ok(self.rational(rising_factorial(&self.ore, &lowest, count, context)?));
        }

        // The factors run from a past zero.
        if self.count(&difference).is_some_and(|n| n < 0) {
            return Ok(Function::new());
        }

        // It is a!/(a − k)!, unless a is a negative whole number.
        if self.count(a).is_none_or(|n| n >= 0) {
            return self.fraction(
                &[self.factorial(a, context)?],
                &[self.factorial(&difference, context)?],
                context,
            );
        }

        // It is (−1)^k·(k − a − 1)!/(−a − 1)!.
        let reflected = |b: &Scalar| {
            self.factorial(
                &field.sub_in(&field.neg(b), &field.one(), context)?,
                context,
            )
        };
        self.fraction(
            &[self.sign(k, context)?, reflected(&difference)?],
            &[reflected(a)?],
            context,
        )
    }

    /// (−1)^k.
    fn sign(&self, k: &Scalar, context: &Context) -> Result<Function> {
        self.any_power(
            &self.rational(self.field().neg(&self.field().one())),
            k.clone(),
            context,
        )
    }

    fn pochhammer(&self, a: &Scalar, k: &Scalar, context: &Context) -> Result<Function> {
        let field = self.field();
        if self.count(a).is_some_and(|n| n <= 0) {
            return self.fraction(
                &[
                    self.sign(k, context)?,
                    self.falling_factorial(&field.neg(a), k, context)?,
                ],
                &[],
                context,
            );
        }
        let highest = field.sub_in(&field.add_in(a, k, context)?, &field.one(), context)?;
        self.falling_factorial(&highest, k, context)
    }

    /// The m with x = q^m, if there is one. Any other number is refused, since it was surely meant as m itself.
    fn q_length(&self, x: &Scalar, context: &Context) -> Result<Option<i64>> {
        ensure!(!x.is_zero(), Undefined, "0 is no power of q");
        let length = logarithm(self.field(), &self.ore.base_q(context)?, x, context)?;

        let shown = abridged(&self.field().format(x), 60);
        ensure!(
            length.is_some() || self.field().as_rational(x).is_none(),
            Invalid,
            "a length n is given as q^n here, and {shown} is no power of q; write q^{shown} if that is the length"
        );
        Ok(length)
    }

    /// (a; q)_n, where x stands for q^n.
    fn q_pochhammer(&self, a: &Scalar, x: &Scalar, context: &Context) -> Result<Function> {
        self.q_length(x, context)?;
        if a.is_zero() {
            return Ok(self.rational(self.field().one()));
        }

        let mut from = Atom::QProduct(a.clone());
        let to = Atom::QProduct(self.field().mul_in(a, x, context)?);
        if let Some(finite_product) = from.over(&to, &self.ore, context)? {
            return Ok(self.rational(finite_product));
        }

        let power = logarithm(self.field(), &self.ore.base_q(context)?, a, context)?;
        if power.is_some_and(|m| m <= 0) {
            from = Atom::VanishingQProduct(a.clone());
        }
        self.fraction(
            &[self.atom(from, context)?],
            &[self.atom(to, context)?],
            context,
        )
    }

    /// The Gaussian binomial of n over k, where x stands for q^n and y for q^k.
    fn q_binomial(&self, x: &Scalar, y: &Scalar, context: &Context) -> Result<Function> {
        let (field, q) = (self.field(), self.ore.base_q(context)?);
        let (n, k) = (self.q_length(x, context)?, self.q_length(y, context)?);

        let ratio = quotient(field, x, y, context)?;
        let is_beyond =
            n.is_none() && logarithm(field, &q, &ratio, context)?.is_some_and(|m| m < 0);
        if is_beyond || k.is_some_and(|k| k < 0) {
            return Ok(Function::new());
        }

        let lowest = field.mul_in(&q, &ratio, context)?;
        self.fraction(
            &[self.q_pochhammer(&lowest, y, context)?],
            &[self.q_pochhammer(&q, y, context)?],
            context,
        )
    }

    pub(super) fn call(
        &self,
        name: &str,
        arguments: &[Scalar],
        context: &Context,
    ) -> Result<Function> {
        match arguments {
            [a] => self.call_on_one(name, a, context),
            [a, b] => self.call_on_two(name, a, b, context),
            _ => unreachable!("the arguments have been counted"),
        }
    }

    fn call_on_two(
        &self,
        name: &str,
        a: &Scalar,
        b: &Scalar,
        context: &Context,
    ) -> Result<Function> {
        match name {
            "pochhammer" => self.pochhammer(a, b, context),
            "binomial" if self.count(b).is_some_and(|k| k < 0) => Ok(Function::new()),
            "binomial" => self.fraction(
                &[self.falling_factorial(a, b, context)?],
                &[self.factorial(b, context)?],
                context,
            ),
            "qpochhammer" => self.q_pochhammer(a, b, context),
            "qbinomial" => self.q_binomial(a, b, context),
            _ => unreachable!("{name} is listed, but has no meaning"),
        }
    }

    fn call_on_one(&self, name: &str, a: &Scalar, context: &Context) -> Result<Function> {
        let field = self.field();
        match name {
            "factorial" => self.factorial(a, context),
            "gamma" => self.factorial(&field.sub_in(a, &field.one(), context)?, context),
            "sqrt" | "sin" if a.is_zero() => Ok(Function::new()),
            "exp" | "cos" if a.is_zero() => Ok(self.rational(field.one())),
            "log" if a.is_zero() => Err(error!(Undefined, "0 has no logarithm")),
            "log" if a.is_one() => Ok(Function::new()),
            "sqrt" => self.any_power(
                &self.rational(a.clone()),
                invert(field, &field.whole(&2i64.into()), context)?,
                context,
            ),
            "exp" => self.atom(Atom::Exp(a.clone()), context),
            "sin" => self.atom(Atom::Sin(a.clone()), context),
            "cos" => self.atom(Atom::Cos(a.clone()), context),
            "log" => self.atom(Atom::Log(a.clone()), context),
            _ => unreachable!("{name} is listed, but has no meaning"),
        }
    }
}
