//! Dense polynomials in one variable, with the classical algorithms: long multiplication, long
//! division and Euclid's algorithm.

use std::mem::replace;

use num_bigint::BigInt;

use super::{Coefficients, Kind, Polynomial, Ring, Scalar, Term, convolution, format};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;

/// The coefficients from the constant term up, with no zero at the end. The polynomial 0 is empty,
/// and any other has one more entry than its degree.
pub type Dense = Vec<Scalar>;

/// Arithmetic of [`Dense`] polynomials over a ring. A divisor's leading coefficient must be a unit.
#[derive(Clone, Copy)]
pub struct Univariate<'a>(pub &'a Coefficients);

/// `f` without the zeros at its end.
pub fn trimmed(mut f: Dense) -> Dense {
    while f.last().is_some_and(Scalar::is_zero) {
        f.pop();
    }
    f
}

impl Univariate<'_> {
    /// The coefficients of a sum of terms in one variable.
    pub fn dense(self, f: &[Term]) -> Dense {
        let length = f
            .first()
            .map_or(0, |term| term.monomial.degree() as usize + 1);
        let mut dense = vec![self.0.zero(); length];
        for term in f {
            dense[term.monomial.degree() as usize] = term.coefficient.clone();
        }
        dense
    }

    /// The same polynomial as a sum of terms.
    pub fn sparse(self, f: &[Scalar]) -> Polynomial {
        self.in_variable(f, 0, 1)
    }

    /// f(x_i), as a polynomial in `count` variables.
    pub fn in_variable(self, f: &[Scalar], i: usize, count: usize) -> Polynomial {
        let non_zero = f.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        non_zero
            .map(|(degree, c)| Term::new(Monomial::power(count, i, degree as u32), c.clone()))
            .collect()
    }

    pub fn format(self, f: &[Scalar], name: &str) -> String {
        format::polynomial(self.0, &[name.to_owned()], &self.sparse(f))
    }

    /// The variable itself.
    pub fn x(self) -> Dense {
        vec![self.0.zero(), self.0.one()]
    }

    pub fn neg(self, f: &[Scalar]) -> Dense {
        f.iter().map(|c| self.0.neg(c)).collect()
    }

    pub fn add(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<Dense> {
        let longer = if f.len() < g.len() { g } else { f };

        let mut sum = Vec::with_capacity(longer.len());
        for (a, b) in f.iter().zip(g) {
            sum.push(self.0.add_in(a, b, context)?);
        }
        sum.extend_from_slice(&longer[sum.len()..]);
        Ok(trimmed(sum))
    }

    pub fn sub(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<Dense> {
        self.add(f, &self.neg(g), context)
    }

    /// c·f.
    pub fn scale(self, c: &Scalar, f: &[Scalar], context: &Context) -> Result<Dense> {
        let mut product = Vec::with_capacity(f.len());
        for a in f {
            product.push(self.0.mul_in(c, a, context)?);
        }
        Ok(trimmed(product))
    }

    /// `sum −= c·f`, entry by entry.
    fn sub_multiple(
        self,
        sum: &mut [Scalar],
        c: &Scalar,
        f: &[Scalar],
        context: &Context,
    ) -> Result<()> {
        if c.is_zero() {
            return Ok(());
        }
        context.spend(10 * f.len() as u64 * self.0.size(c))?;

        for (entry, a) in sum.iter_mut().zip(f) {
            if !a.is_zero() {
                self.0.sub_mul(entry, c, a, context)?;
            }
        }
        Ok(())
    }

    /// `sum += f·g`. This may leave zeros at the end of the sum.
    pub fn add_product(
        self,
        sum: &mut Dense,
        f: &[Scalar],
        g: &[Scalar],
        context: &Context,
    ) -> Result<()> {
        if f.is_empty() || g.is_empty() {
            return Ok(());
        }

        sum.resize(sum.len().max(f.len() + g.len() - 1), self.0.zero());
        if convolution::add_product(self.0, sum, f, g, context)? {
            return Ok(());
        }
        for (degree, c) in f.iter().enumerate() {
            self.sub_multiple(&mut sum[degree..], &self.0.neg(c), g, context)?;
        }
        Ok(())
    }

    pub fn mul(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<Dense> {
        let mut product = Dense::new();
        self.add_product(&mut product, f, g, context)?;
        Ok(trimmed(product))
    }

    /// The quotient and the remainder of `f` on division by `g`.
    pub fn div_rem(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<(Dense, Dense)> {
        let (leading, lower) = g.split_last().expect("the divisor is not zero");
        let inverse = self.0.inverse_in(leading, context)?;
        let inverse = inverse.expect("the divisor's leading coefficient is a unit");
        if let Some((quotient, remainder)) = convolution::div_rem(self.0, f, g, &inverse, context)?
        {
            return Ok((quotient, trimmed(remainder)));
        }
        let degree = lower.len();

        // Each step subtracts c·x^shift·g. The entry that it cancels is never read again, so it is
        // left as it is and cut off at the end.
        let mut quotient = Vec::new();
        let mut remainder = f.to_vec();
        for shift in (0..f.len().saturating_sub(degree)).rev() {
            let c = self
                .0
                .mul_in(&remainder[shift + degree], &inverse, context)?;
            self.sub_multiple(&mut remainder[shift..], &c, lower, context)?;
            quotient.push(c);
        }

        quotient.reverse();
        remainder.truncate(degree);
        Ok((quotient, trimmed(remainder)))
    }

    pub fn quotient(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<Dense> {
        let (quotient, _) = self.div_rem(f, g, context)?;
        Ok(quotient)
    }

    pub fn remainder(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<Dense> {
        let (_, remainder) = self.div_rem(f, g, context)?;
        Ok(remainder)
    }

    pub fn mul_mod(
        self,
        f: &[Scalar],
        g: &[Scalar],
        modulus: &[Scalar],
        context: &Context,
    ) -> Result<Dense> {
        self.remainder(&self.mul(f, g, context)?, modulus, context)
    }

    pub fn pow_mod(
        self,
        f: &[Scalar],
        exponent: &BigInt,
        modulus: &[Scalar],
        context: &Context,
    ) -> Result<Dense> {
        let mut power = vec![self.0.one()];
        for bit in (0..exponent.bits()).rev() {
            power = self.mul_mod(&power, &power, modulus, context)?;
            if exponent.bit(bit) {
                power = self.mul_mod(f, &power, modulus, context)?;
            }
        }
        Ok(power)
    }

    /// `f` divided by its leading coefficient, or `f` itself if that is not a unit.
    pub fn monic(self, f: &[Scalar], context: &Context) -> Result<Dense> {
        if let Some(leading) = f.last()
            && let Some(unit) = self.0.inverse_in(leading, context)?
        {
            return self.scale(&unit, f, context);
        }
        Ok(f.to_vec())
    }

    /// The monic greatest common divisor, over a field.
    pub fn gcd(self, f: &[Scalar], g: &[Scalar], context: &Context) -> Result<Dense> {
        // Monic remainders keep the coefficients small, which residues are anyway.
        let can_swell = !matches!(self.0.kind(), Kind::PrimeField(_));

        let mut f = self.monic(f, context)?;
        let mut g = self.monic(g, context)?;
        while !g.is_empty() {
            let remainder = self.remainder(&f, &g, context)?;
            let next = if can_swell {
                self.monic(&remainder, context)?
            } else {
                remainder
            };
            f = replace(&mut g, next);
        }
        self.monic(&f, context)
    }

    /// The inverse of `f` modulo `modulus`, by the extended form of Euclid's algorithm.
    pub fn inverse_mod(
        self,
        f: &[Scalar],
        modulus: &[Scalar],
        context: &Context,
    ) -> Result<Option<Dense>> {
        // Throughout, t·f ≡ r and next_t·f ≡ next_r.
        let (mut r, mut next_r) = (modulus.to_vec(), f.to_vec());
        let (mut t, mut next_t) = (Vec::new(), vec![self.0.one()]);
        while next_r.len() > 1 {
            let (quotient, remainder) = self.div_rem(&r, &next_r, context)?;
            let cofactor = self.sub(&t, &self.mul(&quotient, &next_t, context)?, context)?;
            r = replace(&mut next_r, remainder);
            t = replace(&mut next_t, cofactor);
        }

        let Some(constant) = next_r.first() else {
            return Ok(None);
        };
        let Some(unit) = self.0.inverse_in(constant, context)? else {
            return Ok(None);
        };
        self.scale(&unit, &next_t, context).map(Some)
    }

    pub fn derivative(self, f: &[Scalar], context: &Context) -> Result<Dense> {
        let mut derivative = Vec::with_capacity(f.len());
        for (degree, c) in f.iter().enumerate().skip(1) {
            let degree = self.0.whole(&(degree as u64).into());
            derivative.push(self.0.mul_in(&degree, c, context)?);
        }
        Ok(trimmed(derivative))
    }
}
