//! Fields of rational functions.

use itertools::Itertools;

use super::polynomial::{Polynomial, PolynomialRing};
use super::{Coefficients, Kind, Ring, Scalar, terms};

/// Coprime parts. The denominator is monic, or over QQ has a positive leading coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub num: Polynomial,
    pub den: Polynomial,
}

#[derive(PartialEq, Eq)]
pub struct FractionField {
    pub base: Coefficients,
    /// Where numerators and denominators live: over ZZ when the base is QQ, to avoid nested fractions.
    pub ring: PolynomialRing,
}

impl FractionField {
    pub fn new(base: Coefficients, names: Vec<String>) -> Self {
        let inner =
            if *base.kind() == Kind::Rationals { Coefficients::new(Kind::Integers) } else { base.clone() };
        Self { base, ring: PolynomialRing::new(inner, names) }
    }

    pub fn polynomial(&self, num: Polynomial) -> Fraction {
        Fraction { num, den: self.ring.one() }
    }

    pub fn constant(&self, c: Scalar) -> Fraction {
        if self.ring.base.is_field() {
            return self.polynomial(self.ring.constant(c));
        }
        let [num, den] =
            [&c.number().num, &c.number().den].map(|n| self.ring.constant(Scalar::new(n.clone())));
        Fraction { num, den }
    }

    /// The unit that gives `f` the leading coefficient that denominators have.
    fn unit(&self, f: &Polynomial) -> Scalar {
        let (base, lead) = (&self.ring.base, &f[0].1);
        base.inverse(lead)
            .unwrap_or_else(|| if lead.number().is_negative() { base.neg(&base.one()) } else { base.one() })
    }

    pub fn coprime(&self, num: Polynomial, den: Polynomial) -> Fraction {
        let unit = self.unit(&den);
        let [num, den] = [num, den].map(|f| terms::scale(&self.ring.base, &unit, f));
        Fraction { num, den }
    }

    pub fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        let ring = &self.ring;
        // Only the common part of the denominators can cancel against the new numerator.
        let [common, a_rest, b_rest] = ring.cancel(&a.den, &b.den);
        let num = ring.add(ring.mul(&a.num, &b_rest), ring.mul(&b.num, &a_rest));
        if num.is_empty() {
            return self.polynomial(num);
        }
        let [_, num, common] = ring.cancel(&num, &common);
        self.coprime(num, ring.mul(&ring.mul(&a_rest, &b_rest), &common))
    }

    pub fn neg(&self, a: &Fraction) -> Fraction {
        Fraction { num: terms::neg(&self.ring.base, &a.num), den: a.den.clone() }
    }

    pub fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        if a.num.is_empty() || b.num.is_empty() {
            return self.polynomial(Vec::new());
        }
        if a.den == b.den {
            return Fraction { num: self.ring.mul(&a.num, &b.num), den: self.ring.mul(&a.den, &b.den) };
        }
        let [_, a_num, b_den] = self.ring.cancel(&a.num, &b.den);
        let [_, b_num, a_den] = self.ring.cancel(&b.num, &a.den);
        self.coprime(self.ring.mul(&a_num, &b_num), self.ring.mul(&a_den, &b_den))
    }

    pub fn inverse(&self, a: &Fraction) -> Option<Fraction> {
        (!a.num.is_empty()).then(|| self.coprime(a.den.clone(), a.num.clone()))
    }

    /// Scales non-zero fractions to polynomials with no common factor.
    pub fn make_primitive(&self, values: &mut [Scalar]) {
        let ring = &self.ring;
        let dens = values.iter().map(|c| &c.fraction().den).unique();
        let den = dens.fold(ring.one(), |all, den| ring.mul(&all, &ring.cancel(&all, den)[2]));
        let cleared = |c: &Scalar| {
            let [_, factor, unit] = ring.cancel(&den, &c.fraction().den);
            self.coprime(ring.mul(&c.fraction().num, &factor), unit).num
        };
        let mut nums = values.iter().map(cleared).collect_vec();
        // Each quotient is kept, and corrected if a later numerator makes the content smaller.
        let by_length = (0..nums.len()).sorted_by_key(|&i| nums[i].len()).collect_vec();
        let Some(&first) = by_length.first() else { return };
        let mut content = std::mem::replace(&mut nums[first], ring.one());
        for (done, &i) in by_length.iter().enumerate().skip(1) {
            let [smaller, lost, quotient] = ring.cancel(&content, &nums[i]);
            if lost != ring.one() {
                by_length[..done].iter().for_each(|&j| nums[j] = ring.mul(&nums[j], &lost));
            }
            (content, nums[i]) = (smaller, quotient);
        }
        let unit = self.unit(&nums[0]);
        for (value, num) in values.iter_mut().zip(nums) {
            *value = Scalar::new(self.polynomial(terms::scale(&ring.base, &unit, num)));
        }
    }

    pub fn format(&self, a: &Fraction) -> String {
        let (num, den) = (self.ring.format(&a.num), self.ring.format(&a.den));
        let bracketed = |text: String, needed: bool| if needed { format!("({text})") } else { text };
        let (sum, compound) = (terms::is_sum(&num), den.contains(['*', '/', ' ']));
        if den == "1" { num } else { format!("{}/{}", bracketed(num, sum), bracketed(den, compound)) }
    }
}
