//! Dense polynomials in one variable.

use itertools::{EitherOrBoth, Itertools};
use num_bigint::BigInt;

use super::terms::{self, Terms};
use super::{Coefficients, Ring, Scalar};
use crate::control::spend;
use crate::monomial::Monomial;

/// Coefficients from the constant term up, with no trailing zero.
pub type Dense = Vec<Scalar>;

/// Arithmetic of [`Dense`] polynomials over a ring. A divisor's leading coefficient must be a unit.
#[derive(Clone, Copy)]
pub struct Univariate<'a>(pub &'a Coefficients);

pub fn trimmed(mut f: Dense) -> Dense {
    while f.last().is_some_and(Scalar::is_zero) {
        f.pop();
    }
    f
}

impl Univariate<'_> {
    /// The coefficients of a sum of terms in one variable.
    pub fn dense(self, f: &[(Monomial, Scalar)]) -> Dense {
        let mut dense = vec![self.0.zero(); f.first().map_or(0, |(m, _)| m.degree() as usize + 1)];
        f.iter().for_each(|(m, c)| dense[m.degree() as usize] = c.clone());
        dense
    }

    pub fn sparse(self, f: &[Scalar]) -> Terms<Scalar> {
        let present = f.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        present.map(|(i, c)| (Monomial::new(&[i as u32], 0), c.clone())).collect()
    }

    pub fn format(self, f: &[Scalar], name: &str) -> String {
        terms::format(self.0, &[name.to_owned()], &self.sparse(f))
    }

    /// The variable itself.
    pub fn x(self) -> Dense {
        vec![self.0.zero(), self.0.one()]
    }

    pub fn add(self, f: &[Scalar], g: &[Scalar]) -> Dense {
        let add = |pair| match pair {
            EitherOrBoth::Both(a, b) => self.0.add(a, b),
            EitherOrBoth::Left(a) | EitherOrBoth::Right(a) => Scalar::clone(a),
        };
        trimmed(f.iter().zip_longest(g).map(add).collect())
    }

    pub fn sub(self, f: &[Scalar], g: &[Scalar]) -> Dense {
        self.add(f, &g.iter().map(|c| self.0.neg(c)).collect_vec())
    }

    pub fn scale(self, c: &Scalar, f: &[Scalar]) -> Dense {
        trimmed(f.iter().map(|a| self.0.mul(c, a)).collect())
    }

    /// `sum −= c·f`, entry by entry.
    pub fn sub_multiple(self, sum: &mut [Scalar], c: &Scalar, f: &[Scalar]) {
        if !c.is_zero() {
            spend(10 * f.len() as u64 * self.0.size(c));
            sum.iter_mut().zip(f).filter(|(_, a)| !a.is_zero()).for_each(|(s, a)| self.0.sub_mul(s, c, a));
        }
    }

    pub fn mul(self, f: &[Scalar], g: &[Scalar]) -> Dense {
        let mut product = vec![self.0.zero(); f.len() + g.len()];
        f.iter().enumerate().for_each(|(i, c)| self.sub_multiple(&mut product[i..], &self.0.neg(c), g));
        trimmed(product)
    }

    pub fn div_rem(self, f: &[Scalar], g: &[Scalar]) -> (Dense, Dense) {
        let (lead, lower) = g.split_last().expect("the divisor is not zero");
        let inverse = self.0.inverse(lead).expect("the divisor's leading coefficient is a unit");
        let (mut quotient, mut rest) = (Vec::new(), f.to_vec());
        for shift in (0..f.len().saturating_sub(lower.len())).rev() {
            let c = self.0.mul(&rest[shift + lower.len()], &inverse);
            self.sub_multiple(&mut rest[shift..], &c, lower);
            quotient.push(c);
        }
        quotient.reverse();
        rest.truncate(lower.len());
        (quotient, trimmed(rest))
    }

    pub fn mul_mod(self, f: &[Scalar], g: &[Scalar], modulus: &[Scalar]) -> Dense {
        self.div_rem(&self.mul(f, g), modulus).1
    }

    pub fn pow_mod(self, f: &[Scalar], exponent: &BigInt, modulus: &[Scalar]) -> Dense {
        (0..exponent.bits()).rev().fold(vec![self.0.one()], |value, bit| {
            let square = self.mul_mod(&value, &value, modulus);
            if exponent.bit(bit) { self.mul_mod(f, &square, modulus) } else { square }
        })
    }

    pub fn monic(self, f: &[Scalar]) -> Dense {
        f.last().and_then(|lead| self.0.inverse(lead)).map_or_else(|| f.to_vec(), |unit| self.scale(&unit, f))
    }

    /// The monic greatest common divisor, over a field.
    pub fn gcd(self, f: &[Scalar], g: &[Scalar]) -> Dense {
        let (mut f, mut g) = (self.monic(f), self.monic(g));
        while !g.is_empty() {
            let remainder = self.monic(&self.div_rem(&f, &g).1);
            f = std::mem::replace(&mut g, remainder);
        }
        f
    }

    pub fn inverse_mod(self, f: &[Scalar], modulus: &[Scalar]) -> Option<Dense> {
        let (mut r, mut next_r) = (modulus.to_vec(), f.to_vec());
        let (mut t, mut next_t) = (Vec::new(), vec![self.0.one()]);
        while next_r.len() > 1 {
            let (quotient, remainder) = self.div_rem(&r, &next_r);
            let cofactor = self.sub(&t, &self.mul(&quotient, &next_t));
            r = std::mem::replace(&mut next_r, remainder);
            t = std::mem::replace(&mut next_t, cofactor);
        }
        Some(self.scale(&self.0.inverse(next_r.first()?)?, &next_t))
    }

    pub fn derivative(self, f: &[Scalar]) -> Dense {
        trimmed(f.iter().zip(0u64..).skip(1).map(|(c, i)| self.0.mul(&self.0.whole(&i.into()), c)).collect())
    }
}
