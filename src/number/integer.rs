//! Integers of any size, which need no allocation while they fit a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use super::{long, prime};

/// An integer.
///
/// `Big` never holds a value that `Small` could, so equal numbers have equal representations.
/// `Small` never holds `i64::MIN`, so negation and division cannot overflow.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub enum Integer {
    Small(i64),
    Big(Arc<BigInt>),
}

use Integer::{Big, Small};

impl Integer {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    /// The number as a `BigInt`, borrowed where it is stored as one.
    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// The number, if it fits a machine word.
    pub fn small(&self) -> Option<i64> {
        match self {
            Small(n) => Some(*n),
            Big(_) => None,
        }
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
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The number of binary digits of the absolute value.
    pub fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// The size in machine words, with a bit for the sign. It serves to estimate work.
    pub fn words(&self) -> u64 {
        self.bits() / 64 + 1
    }

    /// The quotient rounded down, and the remainder with the sign of `divisor`.
    pub fn div_mod(&self, divisor: &Self) -> (Self, Self) {
        if let (Small(a), Small(b)) = (self, divisor) {
            let (quotient, remainder) = a.div_mod_floor(b);
            return (Small(quotient), Small(remainder));
        }

        let (quotient, remainder) = self.big().div_mod_floor(&divisor.big());
        (quotient.into(), remainder.into())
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
                let mut residue = 0u64;
                for digit in n.iter_u64_digits().rev() {
                    let two_digits = u128::from(residue) << 64 | u128::from(digit);
                    residue = (two_digits % u128::from(modulus)) as u64;
                }
                if n.is_negative() {
                    prime::neg(residue, modulus)
                } else {
                    residue
                }
            }
        }
    }

    /// The greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(0), n) | (n, Small(0)) => n.abs(),
            (Small(1), _) | (_, Small(1)) => Self::ONE,
            (Small(a), Small(b)) => Small(a.gcd(b)),
            (Small(a), n) | (n, Small(a)) => {
                let remainder = n.residue(a.unsigned_abs()) as i64;
                Small(a.gcd(&remainder))
            }
            (Big(a), Big(b)) => BigInt::from(long::gcd(a.magnitude(), b.magnitude())).into(),
        }
    }

    /// An estimate of the work of [`gcd`](Self::gcd), for the caller to spend. It is zero when
    /// either number fits a word.
    #[inline]
    pub fn gcd_work(&self, other: &Self) -> u64 {
        let (Big(a), Big(b)) = (self, other) else {
            return 0;
        };
        let words = a.bits().min(b.bits()).div_ceil(64);

        // After one division, each pass of Lehmer's method removes about half a word. A pass has a
        // fixed cost, and one for each word that is left, which is half of them on average.
        let passes = 2 * (words - 1);
        500 + passes * (300 + 2 * words)
    }

    /// The work that it took to find `gcd`. Euclid's algorithm stops when it reaches the gcd, so a
    /// long one is found sooner than a short one.
    pub fn work_of_gcd(&self, other: &Self, gcd: &Self) -> u64 {
        /// The work for two long numbers of which one divides the other.
        const LEAST: u64 = 500;

        match self.gcd_work(other) {
            0 => 0,
            most => most.saturating_sub(gcd.gcd_work(gcd)).max(LEAST),
        }
    }

    /// The least common multiple, which is never negative.
    pub fn lcm(&self, other: &Self) -> Self {
        if self == other {
            return self.abs();
        }

        let missing_factor = other.div_exact(&self.gcd(other));
        (self * &missing_factor).abs()
    }

    /// The greatest common divisor g and cofactors with g = u·`self` + v·`other`, as `(g, u, v)`.
    pub fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        let found = self.big().extended_gcd(&other.big());
        (found.gcd.into(), found.x.into(), found.y.into())
    }

    /// Subtracts `a·b`. A big number that is not shared keeps its storage.
    pub fn sub_mul(&mut self, a: &Self, b: &Self) {
        if let (Small(value), Small(a), Small(b)) = (&*self, a, b) {
            *self = (i128::from(*value) - i128::from(*a) * i128::from(*b)).into();
        } else if let Big(shared) = self {
            let value = Arc::make_mut(shared);
            *value -= big_product(a, b);
            if value.bits() < 64 {
                *self = std::mem::take(value).into();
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
        match n.to_i64() {
            Some(word) if word != i64::MIN => Small(word),
            _ => Big(Arc::new(n)),
        }
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(n: i128) -> Self {
        if n.unsigned_abs() <= i64::MAX as u128 {
            Small(n as i64)
        } else {
            Big(Arc::new(n.into()))
        }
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
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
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
            Big(n) => {
                let mut digits = String::new();
                long::push_decimal(&mut digits, n.magnitude());
                f.pad_integral(!n.is_negative(), "", &digits)
            }
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
