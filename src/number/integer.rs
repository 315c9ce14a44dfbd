//! Integers of any size, inline while they fit 64 bits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use super::euclid;

/// `Big` never holds a value that `Small` could, and `Small` never holds `i64::MIN`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    Big(Arc<BigInt>),
}

use Integer::{Big, Small};

impl Integer {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    pub fn small(&self) -> Option<i64> {
        if let Small(n) = self { Some(*n) } else { None }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    pub fn words(&self) -> u64 {
        self.bits() / 64 + 1
    }

    /// The quotient rounded down, and the remainder with the sign of `divisor`.
    pub fn div_mod(&self, divisor: &Self) -> (Self, Self) {
        if let (Small(a), Small(b)) = (self, divisor) {
            let (q, r) = a.div_mod_floor(b);
            return (Small(q), Small(r));
        }
        let (q, r) = self.big().div_mod_floor(&divisor.big());
        (q.into(), r.into())
    }

    /// The quotient of a division that leaves no remainder.
    pub fn div_exact(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (_, Small(1)) => self.clone(),
            (Small(a), Small(b)) => Small(a / b),
            (Big(a), Small(b)) => (&**a / b).into(),
            _ => (&*self.big() / &*divisor.big()).into(),
        }
    }

    /// The residue in `0..modulus`, for a modulus below 2^63.
    pub fn residue(&self, modulus: u64) -> u64 {
        match self {
            Small(n) => n.rem_euclid(modulus as i64) as u64,
            Big(n) => {
                let fold = |r: u64, digit: u64| {
                    ((u128::from(r) << 64 | u128::from(digit)) % u128::from(modulus)) as u64
                };
                let r = n.iter_u64_digits().rev().fold(0, fold);
                if n.sign() == Sign::Minus && r != 0 { modulus - r } else { r }
            }
        }
    }

    pub fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(0), n) | (n, Small(0)) => n.abs(),
            (Small(1), _) | (_, Small(1)) => Self::ONE,
            (Small(a), Small(b)) => Small(a.gcd(b)),
            (Small(a), n) | (n, Small(a)) => Small(a.gcd(&(n.residue(a.unsigned_abs()) as i64))),
            (Big(a), Big(b)) => BigInt::from(euclid::gcd(a.magnitude(), b.magnitude())).into(),
        }
    }

    pub fn lcm(&self, other: &Self) -> Self {
        if self == other { self.abs() } else { (self * &other.div_exact(&self.gcd(other))).abs() }
    }

    /// `(g, u, v)` with `g = u·self + v·other` the non-negative greatest common divisor.
    pub fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        let found = self.big().extended_gcd(&other.big());
        (found.gcd.into(), found.x.into(), found.y.into())
    }

    /// `self −= a·b`, in place where `self` is big.
    pub fn sub_mul(&mut self, a: &Self, b: &Self) {
        if let (Small(s), Small(a), Small(b)) = (&*self, a, b) {
            *self = (i128::from(*s) - i128::from(*a) * i128::from(*b)).into();
        } else if let Big(s) = self {
            let s = Arc::make_mut(s);
            *s -= big_product(a, b);
            if s.bits() < 64 {
                *self = std::mem::take(s).into();
            }
        } else {
            *self = (&*self.big() - big_product(a, b)).into();
        }
    }
}

fn big_product(a: &Integer, b: &Integer) -> BigInt {
    match (a, b) {
        (Small(a), Small(b)) => BigInt::from(i128::from(*a) * i128::from(*b)),
        (Big(a), Small(b)) | (Small(b), Big(a)) => &**a * b,
        (Big(a), Big(b)) => &**a * &**b,
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        n.to_i64().filter(|&n| n != i64::MIN).map_or_else(|| Big(Arc::new(n)), Small)
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(n: i128) -> Self {
        if n.unsigned_abs() <= i64::MAX as u128 { Small(n as i64) } else { Big(Arc::new(n.into())) }
    }
}

impl From<i64> for Integer {
    fn from(n: i64) -> Self {
        i128::from(n).into()
    }
}

impl From<u64> for Integer {
    fn from(n: u64) -> Self {
        i128::from(n).into()
    }
}

impl Add for &Integer {
    type Output = Integer;
    fn add(self, other: Self) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => (i128::from(*a) + i128::from(*b)).into(),
            (Big(a), Small(b)) | (Small(b), Big(a)) => (&**a + b).into(),
            (Big(a), Big(b)) => (&**a + &**b).into(),
        }
    }
}

impl Sub for &Integer {
    type Output = Integer;
    fn sub(self, other: Self) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => (i128::from(*a) - i128::from(*b)).into(),
            _ => (&*self.big() - &*other.big()).into(),
        }
    }
}

impl Mul for &Integer {
    type Output = Integer;
    fn mul(self, other: Self) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            _ => big_product(self, other).into(),
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        match self {
            Small(n) => Small(-n),
            Big(n) => Big(Arc::new(-&**n)),
        }
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Small(a), Small(b)) = (self, other) { a.cmp(b) } else { self.big().cmp(&other.big()) }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(n) => n.fmt(f),
            Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
