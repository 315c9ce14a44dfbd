//! The real roots of a polynomial over QQ, exactly: rational ones by p-adic lifting, the others in
//! intervals found with Descartes's rule of signs.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::control::spend;
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::number::{Integer, Rational};
use crate::ring::factor::FiniteField;
use crate::ring::polynomial::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// A real algebraic number: an exact fraction, or an irrational root in an interval that holds no other.
/// `Display` prints the fraction, or as many significant digits as the precision asks for (15 by default).
#[derive(Clone, Debug)]
pub struct RealNumber(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Exact(BigRational),
    Isolated(Isolated),
}

/// The only root of `polynomial` in (start, start + 1)/2^bits. The polynomial has no rational root.
#[derive(Clone, Debug)]
struct Isolated {
    polynomial: Arc<[BigInt]>,
    start: BigInt,
    bits: u64,
}

/// f(num/den)·den^degree, where `times_den` multiplies by the denominator.
fn evaluate(f: &[BigInt], num: &BigInt, times_den: impl Fn(&BigInt, u64) -> BigInt) -> BigInt {
    spend((f.len() * f.len()) as u64 * (num.bits() / 64 + 1).pow(2));
    f.iter().rev().zip(0..).fold(BigInt::ZERO, |value, (c, k)| value * num + times_den(c, k))
}

impl Isolated {
    fn value(&self, point: &BigInt, bits: u64) -> BigInt {
        evaluate(&self.polynomial, point, |c, k| c << (bits * k))
    }

    /// Abbott's quadratic refinement: the secant picks one of 2^stride cells, and success doubles the stride.
    fn refine(&mut self, bits: u64) {
        let mut stride = 1;
        while self.bits < bits {
            stride = stride.min(bits - self.bits);
            let (low, high) = (self.value(&self.start, self.bits), self.value(&(&self.start + 1), self.bits));
            let finer = self.bits + stride;
            let cell = if stride == 1 {
                BigInt::from(self.value(&(2 * &self.start + 1), finer).sign() == low.sign())
            } else {
                (&low << stride) / (&low - high)
            };
            let start = (&self.start << stride) + cell;
            if stride == 1 || self.value(&start, finer).sign() != self.value(&(&start + 1), finer).sign() {
                (self.start, self.bits, stride) = (start, finer, 2 * stride);
            } else {
                stride /= 2;
            }
        }
    }
}

impl RealNumber {
    /// The number itself, if it is rational.
    pub fn exact(&self) -> Option<&BigRational> {
        if let Repr::Exact(value) = &self.0 { Some(value) } else { None }
    }

    /// The ends of an interval of width at most 2^−bits that holds the number, and no other root of its
    /// polynomial. They are equal when the number is rational.
    pub fn interval(&self, bits: u32) -> (BigRational, BigRational) {
        match self.refined(bits.into()).0 {
            Repr::Exact(value) => (value.clone(), value),
            Repr::Isolated(Isolated { start, bits, .. }) => {
                let end = |n: BigInt| Rational::new(&n.into(), &(BigInt::one() << bits).into()).to_big();
                (end(start.clone()), end(start + 1))
            }
        }
    }

    fn refined(&self, bits: u64) -> Self {
        let mut copy = self.clone();
        if let Repr::Isolated(root) = &mut copy.0 {
            root.refine(bits);
        }
        copy
    }

    /// ⌊number·2^bits⌋.
    pub(super) fn floor(&self, bits: u64) -> BigInt {
        match self.refined(bits).0 {
            Repr::Exact(value) => (value.numer() << bits).div_floor(value.denom()),
            Repr::Isolated(root) => root.start >> (root.bits - bits),
        }
    }
}

impl Isolated {
    /// ⌊|root|·10^places + offset/2⌋, for an offset of 0 or 1. The root is irrational, so it is never
    /// on the border between two answers, and a narrow enough interval settles it.
    fn scaled(&mut self, places: usize, offset: u8) -> BigInt {
        let scale = BigInt::from(10).pow(places as u32);
        self.refine(scale.bits() + 8);
        loop {
            let bits = self.bits;
            let at = |end: &BigInt| (((end.abs() * &scale) >> (bits - 1)) + offset) >> 1u8;
            let value = at(&self.start);
            if value == at(&(&self.start + 1)) {
                return value;
            }
            self.refine(bits + bits / 4 + 32);
        }
    }

    /// The decimal places that show this many significant digits, but at least one.
    fn places_for(&mut self, digits: usize) -> usize {
        let mut places = digits;
        loop {
            let truncated = self.scaled(places, 0);
            if !truncated.is_zero() {
                return (places + digits).saturating_sub(truncated.to_string().len()).max(1);
            }
            places *= 2;
        }
    }
}

impl fmt::Display for RealNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut root = match &self.0 {
            Repr::Exact(value) => return write!(f, "{value}"),
            Repr::Isolated(root) => root.clone(),
        };
        let digits = f.precision().unwrap_or(15).max(1);

        let places = root.places_for(digits);
        let mut rounded = root.scaled(places, 1).to_string();

        // Rounding up may carry into a new digit, as 0.0996 becomes 0.100. The last zero then goes.
        let carried = rounded.len() > digits && places > 1;
        let places = places - usize::from(carried);
        rounded.truncate(rounded.len() - usize::from(carried));

        let padded = "0".repeat((places + 1).saturating_sub(rounded.len())) + &rounded;
        let (whole, fraction) = padded.split_at(padded.len() - places);
        write!(f, "{}{whole}.{fraction}", if root.start.is_negative() { "-" } else { "" })
    }
}

/// The product of the distinct irreducible factors of a non-zero polynomial over QQ, with whole coefficients.
pub(super) fn squarefree(f: &[Scalar]) -> Dense {
    let mut values = f.iter().map(|c| c.number().clone()).collect_vec();
    Rational::make_primitive(&mut values);
    let (whole, integers) =
        (values.into_iter().map(Scalar::new).collect_vec(), Coefficients::new(Kind::Integers));
    let (ring, polynomials) =
        (Univariate(&integers), PolynomialRing::new(integers.clone(), vec![String::new()]));
    if whole.len() < 2 {
        return whole;
    }
    ring.dense(&polynomials.cancel(&ring.sparse(&whole), &ring.sparse(&ring.derivative(&whole)))[1])
}

fn whole(f: &[Scalar]) -> Vec<BigInt> {
    Rational::common_denominator(f.iter().map(Scalar::number))
        .0
        .iter()
        .map(|c| c.big().into_owned())
        .collect()
}

/// The rational roots of a polynomial that [`squarefree`] made.
pub(super) fn rational_roots(f: &[Scalar]) -> Vec<Rational> {
    let (mut primes, coefficients) = (Primes::new(Seed::of(f)), whole(f));
    let (p, residues) = loop {
        let p = u64::from(primes.draw());
        let field = Coefficients::new(Kind::PrimeField(p));
        let (ring, image) =
            (Univariate(&field), f.iter().map(|c| field.whole(&c.number().num)).collect_vec());
        if !image[f.len() - 1].is_zero() && ring.gcd(&image, &ring.derivative(&image)).len() == 1 {
            break (p, FiniteField { field: &field, order: p.into() }.roots(&image));
        }
    };
    // lead·root is whole, and Cauchy's bound keeps it below twice the largest coefficient.
    let (lead, bits) =
        (&coefficients[f.len() - 1], coefficients.iter().map(BigInt::bits).max().unwrap_or(0) + 3);
    let lift = |residue: &Scalar| {
        let (mut root, mut modulus) = (BigInt::from(*residue.word()), BigInt::from(p));
        while modulus.bits() <= bits {
            modulus = &modulus * &modulus;
            spend(f.len() as u64 * (modulus.bits() / 32).pow(2));
            let step = |(value, slope): (BigInt, BigInt), c| {
                ((&value * &root + c) % &modulus, (slope * &root + value) % &modulus)
            };
            let (value, slope) = coefficients.iter().rev().fold(Default::default(), step);
            root = (&root - value * slope.modinv(&modulus)?).mod_floor(&modulus);
        }
        let half = &modulus >> 1u8;
        let candidate = Rational::new(
            &Integer::from((lead * root + &half).mod_floor(&modulus) - half),
            &lead.clone().into(),
        );
        let (num, den) = (candidate.num.big(), candidate.den.big());
        let plausible = num.is_zero() || coefficients[0].is_multiple_of(&num);
        (plausible && evaluate(&coefficients, &num, |c, k| c * den.pow(k as u32)).is_zero())
            .then(|| candidate.clone())
    };
    residues.iter().filter_map(lift).collect()
}

/// f(x + 1).
fn shifted(mut f: Vec<BigInt>) -> Vec<BigInt> {
    spend((f.len() * f.len()) as u64 * (10 + f[0].bits() / 128));
    for i in 0..f.len() {
        for j in (i + 1..f.len()).rev() {
            let (lower, upper) = f.split_at_mut(j);
            lower[j - 1] += &upper[0];
        }
    }
    f
}

/// Intervals (start, start + 1)·2^exponent that isolate the positive roots; no root is rational.
fn positive_roots(f: &[BigInt]) -> Vec<(BigInt, i64)> {
    let degree = f.len() - 1;
    // Fujiwara's bound, rounded up to a power of two.
    let excess = |(k, c): (usize, &BigInt)| {
        (c.bits() + 1).saturating_sub(f[degree].bits()).div_ceil((degree - k) as u64)
    };
    let bound = f[..degree].iter().enumerate().map(excess).max().unwrap_or(0) + 1;
    let mut waiting =
        vec![(f.iter().zip(0..).map(|(c, k)| c << (bound * k)).collect_vec(), BigInt::ZERO, bound as i64)];
    let mut found = Vec::new();
    while let Some((g, start, exponent)) = waiting.pop() {
        let signs = shifted(g.iter().rev().cloned().collect())
            .into_iter()
            .map(|c| c.sign())
            .filter(|&sign| sign != Sign::NoSign);
        match signs.dedup().count() - 1 {
            0 => {}
            1 if exponent <= 0 => found.push((start, exponent)),
            _ => {
                let left = g.iter().enumerate().map(|(k, c)| c << (degree - k)).collect_vec();
                waiting.extend([
                    (shifted(left.clone()), 2 * &start + 1, exponent - 1),
                    (left, 2 * start, exponent - 1),
                ]);
            }
        }
    }
    found
}

/// The real roots, ascending, of a polynomial that [`squarefree`] made.
pub(super) fn real_roots(f: &[Scalar]) -> Vec<RealNumber> {
    let (rationals, exact) = (Coefficients::rationals(), rational_roots(f));
    let rest = exact.iter().fold(f.to_vec(), |f, root| {
        Univariate(&rationals).div_rem(&f, &[Scalar::new(-root), rationals.one()]).0
    });
    let polynomial: Arc<[BigInt]> = whole(&rest).into();
    let mirrored =
        polynomial.iter().enumerate().map(|(k, c)| if k % 2 == 0 { c.clone() } else { -c }).collect_vec();
    let negative = positive_roots(&mirrored).into_iter().map(|(start, exponent)| (-start - 1, exponent));
    let isolate = |(start, exponent): (BigInt, i64)| {
        let mut root = Isolated { polynomial: polynomial.clone(), start, bits: exponent.unsigned_abs() };
        // The interval must shut out the rational roots as well.
        while exact.iter().any(|r| {
            (&*r.num.big() << root.bits).div_floor(&r.den.big()) == root.start
                || &*r.num.big() << root.bits == (&root.start + 1) * &*r.den.big()
        }) {
            root.refine(root.bits + 4);
        }
        RealNumber(Repr::Isolated(root))
    };
    let isolated = negative.chain(positive_roots(&polynomial)).map(isolate);
    isolated
        .chain(exact.iter().map(|root| RealNumber(Repr::Exact(root.to_big()))))
        .sorted_by_cached_key(|root| root.interval(0).0)
        .collect()
}
