//! Fields of rational functions.
//!
//! Fractions are always in lowest terms. Sums and products cancel before they multiply, so that
//! each gcd is taken of the smallest polynomials that will do. The method is Henrici's, as in
//! D. E. Knuth, *The Art of Computer Programming*, volume 2, section 4.5.1.

use itertools::Itertools;

use super::format::is_sum;
use super::multivariate::PolynomialRing;
use super::packed::{Substitution, if_it_fits};
use super::scalar::is_constant_one;
use super::{Coefficients, Kind, Polynomial, Ring, Scalar};
use crate::context::Context;
use crate::error::Result;
use crate::number::Integer;
use crate::sorting::Arrange;

/// A quotient of coprime polynomials. The denominator is monic, or over QQ has a positive leading
/// coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub num: Polynomial,
    pub den: Polynomial,
}

/// base(names…), for a field `base`.
#[derive(PartialEq, Eq)]
pub struct FractionField {
    pub base: Coefficients,
    /// The ring of the numerators and denominators. When the base is QQ it is over ZZ, which avoids
    /// fractions within fractions.
    pub ring: PolynomialRing,
}

impl FractionField {
    pub fn new(base: Coefficients, names: Vec<String>) -> Self {
        let coefficients = match base.kind() {
            Kind::Rationals => Coefficients::new(Kind::Integers),
            Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => base.clone(),
        };
        Self {
            base,
            ring: PolynomialRing::new(coefficients, names),
        }
    }

    /// num/1.
    pub fn polynomial(&self, num: Polynomial) -> Fraction {
        Fraction {
            num,
            den: self.ring.one(),
        }
    }

    /// An element of the base as a fraction.
    pub fn constant(&self, c: Scalar) -> Fraction {
        if self.ring.base.is_field() {
            return self.polynomial(self.ring.constant(c));
        }

        let whole = |n: &Integer| self.ring.constant(Scalar::new(n.clone()));
        Fraction {
            num: whole(&c.number().num),
            den: whole(&c.number().den),
        }
    }

    /// The unit that gives `f` the leading coefficient that denominators have.
    fn normalizing_unit(&self, f: &Polynomial, context: &Context) -> Result<Scalar> {
        let base = &self.ring.base;
        let leading = f.leading_coefficient();
        if let Some(inverse) = base.inverse_in(leading, context)? {
            return Ok(inverse);
        }

        // The coefficients are integers, so only the sign can be chosen.
        Ok(if leading.number().is_negative() {
            base.neg(&base.one())
        } else {
            base.one()
        })
    }

    /// num/den, for polynomials that are known to be coprime.
    pub fn coprime(&self, num: Polynomial, den: Polynomial, context: &Context) -> Result<Fraction> {
        let unit = self.normalizing_unit(&den, context)?;
        Ok(Fraction {
            num: num.scaled(&unit, &self.ring.base, context)?,
            den: den.scaled(&unit, &self.ring.base, context)?,
        })
    }

    pub fn add(&self, a: &Fraction, b: &Fraction, context: &Context) -> Result<Fraction> {
        let ring = &self.ring;
        if is_constant_one(&a.den) && is_constant_one(&b.den) {
            return Ok(self.polynomial(ring.add(a.num.clone(), b.num.clone(), context)?));
        }
        let denominators = ring.cancel(&a.den, &b.den, context)?;

        let left = ring.mul(&a.num, &denominators.second, context)?;
        let right = ring.mul(&b.num, &denominators.first, context)?;
        let num = ring.add(left, right, context)?;
        if num.is_zero() {
            return Ok(self.polynomial(num));
        }

        // Only the common part of the denominators can cancel against the new numerator.
        let reduced = ring.cancel(&num, &denominators.gcd, context)?;
        let unshared = ring.mul(&denominators.first, &denominators.second, context)?;
        let den = ring.mul(&unshared, &reduced.second, context)?;
        self.coprime(reduced.first, den, context)
    }

    pub fn neg(&self, a: &Fraction) -> Fraction {
        Fraction {
            num: a.num.negated(&self.ring.base),
            den: a.den.clone(),
        }
    }

    pub fn mul(&self, a: &Fraction, b: &Fraction, context: &Context) -> Result<Fraction> {
        let ring = &self.ring;
        if a.num.is_zero() || b.num.is_zero() {
            return Ok(self.polynomial(Polynomial::zero()));
        }

        // Both numerators are coprime to a shared denominator, so nothing cancels.
        if a.den == b.den {
            return Ok(Fraction {
                num: ring.mul(&a.num, &b.num, context)?,
                den: ring.mul(&a.den, &b.den, context)?,
            });
        }

        let a_over_b = ring.cancel(&a.num, &b.den, context)?;
        let b_over_a = ring.cancel(&b.num, &a.den, context)?;
        let num = ring.mul(&a_over_b.first, &b_over_a.first, context)?;
        let den = ring.mul(&b_over_a.second, &a_over_b.second, context)?;
        self.coprime(num, den, context)
    }

    /// The partial derivative.
    pub fn derivative(&self, a: &Fraction, v: usize, context: &Context) -> Result<Fraction> {
        let ring = &self.ring;
        let mut num = ring.derivative(&a.num, v, context)?;
        let mut unshared = ring.one();
        let mut shared = a.den.clone();

        // With d = g·e and d′ = g·h, the derivative of n/d is (n′·e − n·h)/(g·e²).
        let of_den = ring.derivative(&a.den, v, context)?;
        if !of_den.is_zero() {
            let split = ring.cancel(&a.den, &of_den, context)?;
            let left = ring.mul(&num, &split.first, context)?;
            let right = ring.mul(&a.num, &split.second.negated(&ring.base), context)?;
            num = ring.add(left, right, context)?;
            unshared = ring.mul(&split.first, &split.first, context)?;
            shared = split.gcd;
        }
        if num.is_zero() || is_constant_one(&a.den) {
            return Ok(self.polynomial(num));
        }

        // The numerator is coprime to e, because n and h are.
        let reduced = ring.cancel(&num, &shared, context)?;
        let den = ring.mul(&unshared, &reduced.second, context)?;
        self.coprime(reduced.first, den, context)
    }

    /// The value of `a` when some variables are replaced by polynomials. There is none if the packed
    /// form does not serve, or if the denominator vanishes.
    pub fn substitute(
        &self,
        a: &Fraction,
        images: &[(usize, &Fraction)],
        context: &Context,
    ) -> Result<Option<Fraction>> {
        let parts = if_it_fits(|| {
            let ring = self.ring.packed()?;
            let mut map = Substitution::new(ring.pack_values(images)?);
            let num = map.apply(&ring, &ring.pack(&a.num)?, context)?;
            let den = map.apply(&ring, &ring.pack(&a.den)?, context)?;
            Ok((ring.unpack(&num), ring.unpack(&den)))
        })?;
        let Some((num, den)) = parts.filter(|(_, den)| !den.is_zero()) else {
            return Ok(None);
        };
        if num.is_zero() || is_constant_one(&den) {
            return Ok(Some(self.polynomial(num)));
        }

        let reduced = self.ring.cancel(&num, &den, context)?;
        self.coprime(reduced.first, reduced.second, context)
            .map(Some)
    }

    pub fn inverse(&self, a: &Fraction, context: &Context) -> Result<Option<Fraction>> {
        if a.num.is_zero() {
            return Ok(None);
        }
        self.coprime(a.den.clone(), a.num.clone(), context)
            .map(Some)
    }

    /// Multiplies non-zero fractions by one factor, so that they become polynomials with no common
    /// divisor.
    pub fn make_primitive(&self, values: &mut [Scalar], context: &Context) -> Result<()> {
        if values.is_empty() {
            return Ok(());
        }

        let mut numerators = self.clear_denominators(values, context)?;
        self.remove_content(&mut numerators, context)?;

        let unit = self.normalizing_unit(&numerators[0], context)?;
        for (value, num) in values.iter_mut().zip(numerators) {
            let num = num.scaled(&unit, &self.ring.base, context)?;
            *value = Scalar::new(self.polynomial(num));
        }
        Ok(())
    }

    /// The numerators of `values` over their least common denominator.
    fn clear_denominators(&self, values: &[Scalar], context: &Context) -> Result<Vec<Polynomial>> {
        let ring = &self.ring;

        let mut common = ring.one();
        for den in values.iter().map(|value| &value.fraction().den).unique() {
            let missing = ring.cancel(&common, den, context)?.second;
            common = ring.mul(&common, &missing, context)?;
        }

        let mut numerators = Vec::with_capacity(values.len());
        for value in values {
            // A gcd is only known up to a unit, which is what remains of the denominator here.
            let Fraction { num, den } = value.fraction();
            let ratio = ring.cancel(&common, den, context)?;
            let num = ring.mul(num, &ratio.first, context)?;
            numerators.push(self.coprime(num, ratio.second, context)?.num);
        }
        Ok(numerators)
    }

    /// Divides one or more polynomials by their gcd.
    ///
    /// The shortest come first, because they bring the gcd down soonest. Each quotient is kept, and
    /// corrected if a later polynomial makes the gcd smaller.
    fn remove_content(&self, polynomials: &mut [Polynomial], context: &Context) -> Result<()> {
        let ring = &self.ring;
        let mut by_length: Vec<usize> = (0..polynomials.len()).collect();
        by_length.arrange_by_key(|&i| polynomials[i].len());

        let mut content = std::mem::replace(&mut polynomials[by_length[0]], ring.one());
        for (done, &i) in by_length.iter().enumerate().skip(1) {
            let cancelled = ring.cancel(&content, &polynomials[i], context)?;

            let lost_factor = &cancelled.first;
            if !is_constant_one(lost_factor) {
                for &j in &by_length[..done] {
                    polynomials[j] = ring.mul(&polynomials[j], lost_factor, context)?;
                }
            }

            content = cancelled.gcd;
            polynomials[i] = cancelled.second;
        }
        Ok(())
    }

    pub fn format(&self, a: &Fraction) -> String {
        let mut num = self.ring.format(&a.num);
        let mut den = self.ring.format(&a.den);
        if den == "1" {
            return num;
        }

        if is_sum(&num) {
            num = format!("({num})");
        }
        if den.contains(['*', '/', ' ']) {
            den = format!("({den})");
        }
        format!("{num}/{den}")
    }
}
