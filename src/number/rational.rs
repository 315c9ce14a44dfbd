//! Fractions in lowest terms, with gcds taken of the smallest numbers that will do.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_rational::BigRational;

use super::{Integer, prime};

/// A fraction in lowest terms with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    pub num: Integer,
    pub den: Integer,
}

impl Rational {
    pub const ZERO: Self = Self { num: Integer::ZERO, den: Integer::ONE };
    pub const ONE: Self = Self { num: Integer::ONE, den: Integer::ONE };

    /// `num/den` for a non-zero `den`.
    pub fn new(num: &Integer, den: &Integer) -> Self {
        let g = if den.is_negative() { -&num.gcd(den) } else { num.gcd(den) };
        Self { num: num.div_exact(&g), den: den.div_exact(&g) }
    }

    pub fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.num.is_negative()
    }

    pub fn inverse(&self) -> Option<Self> {
        let den = if self.is_negative() { -&self.den } else { self.den.clone() };
        (!self.is_zero()).then(|| Self { num: den, den: self.num.abs() })
    }

    /// The image in `GF(p)`, unless `p` divides the denominator.
    pub fn residue(&self, p: u64) -> Option<u64> {
        Some(prime::mul(self.num.residue(p), prime::inverse(self.den.residue(p), p)?, p))
    }

    /// The least common denominator of `values`, and their numerators over it.
    pub fn common_denominator<'a>(values: impl Iterator<Item = &'a Self> + Clone) -> (Vec<Integer>, Integer) {
        let den = values.clone().fold(Integer::ONE, |den, c| den.lcm(&c.den));
        (values.map(|c| &c.num * &den.div_exact(&c.den)).collect(), den)
    }

    /// Scales `values` by a positive number to whole numbers with no common factor.
    pub fn make_primitive(values: &mut [Self]) {
        if values.iter().any(|c| !c.den.is_one()) {
            let (whole, _) = Self::common_denominator(values.iter());
            values.iter_mut().zip(whole).for_each(|(c, n)| *c = n.into());
        }
        let shortest = values.iter().map(|c| &c.num).filter(|n| !n.is_zero()).min_by_key(|n| n.bits());
        let content = values.iter().fold(shortest.cloned().unwrap_or(Integer::ONE), |g, c| g.gcd(&c.num));
        if !content.is_one() {
            values.iter_mut().for_each(|c| c.num = c.num.div_exact(&content));
        }
    }

    /// Each numerator over the non-zero `den`, in lowest terms.
    pub fn over(numerators: &[Integer], den: &Integer) -> Vec<Self> {
        // A product modulo `den` is far cheaper than a gcd, and holds every factor that can cancel.
        // Most denominators come out alike, and then share their storage.
        let mut denominators = hashbrown::HashMap::new();
        let reduce = |chunk: &[Integer]| {
            let product =
                chunk.iter().filter(|n| !n.is_zero()).fold(Integer::ONE, |all, n| (&all * n).div_mod(den).1);
            let shared = product.gcd(den);
            let fraction = |n: &Integer| {
                let g = if n.is_zero() { den.abs() } else { n.gcd(&shared) };
                let g = if den.is_negative() { -&g } else { g };
                Self {
                    num: n.div_exact(&g),
                    den: denominators.entry(g).or_insert_with_key(|g| den.div_exact(g)).clone(),
                }
            };
            chunk.iter().map(fraction).collect::<Vec<_>>()
        };
        numerators.chunks(16).flat_map(reduce).collect()
    }

    pub fn to_big(&self) -> BigRational {
        BigRational::new_raw(self.num.big().into_owned(), self.den.big().into_owned())
    }
}

impl From<Integer> for Rational {
    fn from(num: Integer) -> Self {
        Self { num, den: Integer::ONE }
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        Integer::from(n).into()
    }
}

impl Add for &Rational {
    type Output = Rational;
    fn add(self, other: Self) -> Rational {
        if self.den.is_one() && other.den.is_one() {
            return (&self.num + &other.num).into();
        }
        let g = self.den.gcd(&other.den);
        let (a, b) = (self.den.div_exact(&g), other.den.div_exact(&g));
        let num = &(&self.num * &b) + &(&other.num * &a);
        let h = num.gcd(&g);
        Rational { num: num.div_exact(&h), den: &a * &other.den.div_exact(&h) }
    }
}

impl Sub for &Rational {
    type Output = Rational;
    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;
    fn mul(self, other: Self) -> Rational {
        if self.den.is_one() && other.den.is_one() {
            return (&self.num * &other.num).into();
        }
        let (g, h) = (self.num.gcd(&other.den), other.num.gcd(&self.den));
        Rational {
            num: &self.num.div_exact(&g) * &other.num.div_exact(&h),
            den: &self.den.div_exact(&h) * &other.den.div_exact(&g),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { num: -&self.num, den: self.den.clone() }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (&self.num * &other.den).cmp(&(&other.num * &self.den))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.den.is_one() { self.num.fmt(f) } else { write!(f, "{}/{}", self.num, self.den) }
    }
}
