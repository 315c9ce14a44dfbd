//! Images of packed polynomials in one variable, modulo a prime.
//!
//! Fix a point a with no coordinate zero. The image of f for the variable v is f(a_1, …, a_v·z, …),
//! a polynomial in z. If the image of f keeps the degree that f has in v, so does that of each of
//! its divisors. Then the gcd of the images of f and g has at least the degree in v of gcd(f, g).
//! This holds for any point. A bad one only makes the bound less sharp.

use super::{Packed, PackedRing, digits};
use crate::context::Context;
use crate::error::Result;
use crate::number::prime;

/// The largest prime below 2^31, at which the images of polynomials over ZZ are taken.
pub const TEST_PRIME: u64 = (1 << 31) - 1;

/// A polynomial in one variable, from the constant term up, with no zero at the end.
pub type Line = Vec<u64>;

/// Arithmetic modulo a prime, with Barrett's reduction in place of divisions.
#[derive(Clone, Copy)]
pub struct Modulus {
    pub p: u64,
    reciprocal: u64,
}

impl Modulus {
    pub const fn new(p: u64) -> Self {
        Self {
            p,
            reciprocal: u64::MAX / p,
        }
    }

    #[inline]
    fn reduce(self, n: u64) -> u64 {
        let quotient = (u128::from(n) * u128::from(self.reciprocal)) >> 64;
        let rest = n - quotient as u64 * self.p;
        rest.min(rest.wrapping_sub(self.p))
    }

    /// a·b + c.
    #[inline]
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        if self.p >> 32 == 0 {
            self.reduce(a * b + c)
        } else {
            prime::add(prime::mul(a, b, self.p), c, self.p)
        }
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        prime::neg(a, self.p)
    }

    pub fn inverse(self, a: u64) -> u64 {
        prime::inverse(a, self.p).expect("the residue is not zero")
    }

    #[inline]
    pub fn of_sum(self, sum: i128) -> u64 {
        let Ok(magnitude) = u64::try_from(sum.unsigned_abs()) else {
            return sum.rem_euclid(self.p.into()) as u64;
        };
        let residue = self.reduce(magnitude);
        if sum < 0 { self.neg(residue) } else { residue }
    }

    /// The residues of the coefficients of `f`.
    pub fn residues(self, f: &Packed) -> impl Iterator<Item = u64> {
        let base = self.reduce(1 << digits::BITS);
        f.digits.chunks_exact(f.width).map(move |c| {
            let residues = c.iter().rev().map(|&digit| self.of_sum(digit.into()));
            let value = residues.reduce(|high, low| self.mul_add(high, base, low));
            value.unwrap_or(0)
        })
    }

    /// A residue other than zero that looks random, and is the same for the same `label`.
    pub fn scattered(self, label: u64) -> u64 {
        let mut n = (label + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        n = (n ^ n >> 31).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        1 + (n ^ n >> 29) % (self.p - 1)
    }

    pub fn value(self, f: &[u64], point: u64) -> u64 {
        f.iter().rfold(0, |high, &c| self.mul_add(high, point, c))
    }

    pub fn product(self, f: &[u64], g: &[u64]) -> Line {
        let mut product = vec![0; f.len() + g.len()];
        for (degree, &c) in f.iter().enumerate() {
            self.add_multiple(&mut product[degree..], c, g);
        }
        trimmed(product)
    }

    /// `sum += c·f`, as far as `sum` reaches.
    #[inline]
    pub fn add_multiple(self, sum: &mut [u64], c: u64, f: &[u64]) {
        for (entry, &a) in sum.iter_mut().zip(f) {
            *entry = self.mul_add(c, a, *entry);
        }
    }

    /// Divides by a monic polynomial in place. The remainder is left below its degree, and the
    /// quotient from there on. The result is the work that was done.
    fn divide(self, f: &mut [u64], g: &[u64]) -> u64 {
        let degree = g.len() - 1;
        let mut products = f.len();
        for top in (degree..f.len()).rev() {
            let c = self.neg(f[top]);
            if c != 0 {
                self.add_multiple(&mut f[top - degree..top], c, g);
                products += degree;
            }
        }
        3 * products as u64
    }

    /// The quotient by a monic divisor.
    pub fn quotient(self, mut f: Line, g: &[u64]) -> Line {
        self.divide(&mut f, g);
        f.split_off(g.len() - 1)
    }

    pub fn monic(self, mut f: Line) -> Line {
        match f[..] {
            [] | [.., 1] => {}
            [_] => f[0] = 1,
            [.., lead] => {
                let inverse = self.inverse(lead);
                f.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
            }
        }
        f
    }

    /// The monic gcd.
    pub fn gcd(self, f: &[u64], g: &[u64], context: &Context) -> Result<Line> {
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while !g.is_empty() {
            g = self.monic(g);
            context.spend(50 + self.divide(&mut f, &g))?;
            f.truncate(g.len() - 1);
            (f, g) = (g, trimmed(f));
        }
        Ok(self.monic(f))
    }
}

pub fn trimmed(mut f: Line) -> Line {
    while f.last() == Some(&0) {
        f.pop();
    }
    f
}

/// The images of one polynomial, each made when it is first asked for.
pub struct Images {
    /// The value of each term at the point.
    values: Vec<u64>,
    lines: Vec<Option<Line>>,
}

impl Images {
    pub fn new(ring: &PackedRing, f: &Packed) -> Self {
        let modulus = ring.test_modulus();
        let mut values: Vec<_> = modulus.residues(f).collect();

        let mut powers = Vec::new();
        for v in ring.support(f.degrees) {
            let coordinate = modulus.scattered(v as u64);
            let all = std::iter::successors(Some(1), |&power| Some(modulus.mul(power, coordinate)));
            powers.clear();
            powers.extend(all.take(ring.exponent(f.degrees, v) + 1));

            for (value, &key) in values.iter_mut().zip(&f.keys) {
                *value = modulus.mul(*value, powers[ring.exponent(key, v)]);
            }
        }
        Self {
            values,
            lines: vec![None; ring.variables],
        }
    }

    /// The value at the point itself.
    pub fn value(&self, modulus: Modulus) -> u64 {
        self.values
            .iter()
            .fold(0, |sum, &term| prime::add(sum, term, modulus.p))
    }

    /// The image for the variable `v` of `f`, which is the polynomial that these were made from.
    pub fn line(&mut self, ring: &PackedRing, f: &Packed, v: usize) -> &Line {
        self.lines[v].get_or_insert_with(|| {
            let p = ring.test_modulus().p;
            let mut line = vec![0; ring.exponent(f.degrees, v) + 1];
            for (&value, &key) in self.values.iter().zip(&f.keys) {
                let entry = &mut line[ring.exponent(key, v)];
                *entry = prime::add(*entry, value, p);
            }
            trimmed(line)
        })
    }
}

impl PackedRing<'_> {
    pub(super) fn test_modulus(&self) -> Modulus {
        self.modulus.unwrap_or(const { Modulus::new(TEST_PRIME) })
    }
}
