//! Polynomials over ZZ or GF(p) in a form that is made for speed.
//!
//! A monomial is one 128-bit [`Key`], with a field of bits for each variable and the first variable
//! highest. Keys add when monomials multiply, and they compare lexicographically. The top bit of
//! each field is a *guard*, which is clear in every key, so that an overflow or a borrow shows.
//! The coefficients lie side by side in one array, as `digits` explains.
//!
//! ```text
//! keys     [ x²y      | xy³      | 1        ]      in descending order
//! digits   [ d0 d1 d2 | d0 d1 d2 | d0 d1 d2 ]      here the width is 3
//! ```
//!
//! An operation whose result does not fit says so, and its caller takes a slower way.
//!
//! - `digits` has the coefficients.
//! - `product` and `quotient` multiply and divide, in the running sums of `table`.
//! - `maps` applies substitutions and derivations.
//! - `image` maps a polynomial to one variable modulo a prime, which shows most gcds to be 1.
//! - `gcd` finds the others, with the help of `brown`.
//! - `factored` has fractions whose denominators are kept as products.

mod brown;
mod digits;
pub mod factored;
mod gcd;
mod image;
mod maps;
mod product;
mod quotient;
mod table;

use std::borrow::Cow;

use image::Modulus;
pub use maps::Substitution;

use super::multivariate::PolynomialRing;
use super::{Kind, Polynomial, Scalar, Term};
use crate::error::{Error, Result};
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::sorting::Arrange;

type Key = u128;

/// The widest field for an exponent. Images are dense, so higher degrees are better left unpacked.
const MOST_BITS: u32 = 16;

/// The narrowest field that is of any use.
const FEWEST_BITS: u32 = 3;

/// The longest coefficient that is packed. Digits are multiplied by the schoolbook method, and every
/// coefficient takes the room of the longest.
const MOST_WORDS: u64 = 256;

/// Why packed arithmetic has given no result.
pub enum Stop {
    DoesNotFit,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub type Fitting<T> = std::result::Result<T, Stop>;

/// The result of `work`, unless something in it does not fit the packed form.
pub fn if_it_fits<T>(work: impl FnOnce() -> Fitting<T>) -> Result<Option<T>> {
    match work() {
        Ok(value) => Ok(Some(value)),
        Err(Stop::DoesNotFit) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// A polynomial. Its width is the least that holds its coefficients, so equal polynomials compare
/// equal.
#[derive(Clone, PartialEq, Eq)]
pub struct Packed {
    keys: Vec<Key>,
    digits: Vec<i64>,
    /// The number of digits of each coefficient.
    width: usize,
    /// The lcm of the monomials, which holds the degree in each variable.
    degrees: Key,
}

impl Packed {
    pub const ZERO: Self = Self {
        keys: Vec::new(),
        digits: Vec::new(),
        width: 1,
        degrees: 0,
    };

    pub fn one() -> Self {
        Self::monomial(0)
    }

    fn monomial(key: Key) -> Self {
        Self {
            keys: vec![key],
            digits: vec![1],
            width: 1,
            degrees: key,
        }
    }

    fn len(&self) -> usize {
        self.keys.len()
    }

    /// The machine words that the coefficients take.
    pub fn size(&self) -> usize {
        self.digits.len()
    }

    pub fn is_zero(&self) -> bool {
        self.keys.is_empty()
    }

    fn is_constant(&self) -> bool {
        self.degrees == 0
    }

    fn is_one(&self) -> bool {
        self.is_constant() && self.digits == [1]
    }

    fn terms(&self) -> impl Iterator<Item = (Key, &[i64])> {
        let coefficients = self.digits.chunks_exact(self.width);
        self.keys.iter().copied().zip(coefficients)
    }

    fn leading_coefficient(&self) -> Integer {
        digits::to_integer(&self.digits[..self.width])
    }

    /// The quotient by a monomial that divides every term.
    fn over_monomial(mut self, key: Key) -> Self {
        if key != 0 {
            self.keys.iter_mut().for_each(|own| *own -= key);
            self.degrees -= key;
        }
        self
    }
}

/// The arithmetic of the packed polynomials of one ring.
#[derive(Clone, Copy)]
pub struct PackedRing<'a> {
    unpacked: &'a PolynomialRing,
    variables: usize,
    /// The length of each field, with its guard.
    bits: u32,
    guards: Key,
    /// The characteristic, unless it is zero.
    modulus: Option<Modulus>,
}

impl PolynomialRing {
    /// The packed form of this ring, if it has one.
    pub fn packed(&self) -> Fitting<PackedRing<'_>> {
        let modulus = match self.base.kind() {
            Kind::Integers => None,
            Kind::PrimeField(p) if digits::is_one_digit(i128::from(*p)) => Some(Modulus::new(*p)),
            Kind::PrimeField(_)
            | Kind::Rationals
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => return Err(Stop::DoesNotFit),
        };

        let variables = self.names.len();
        let bits = (Key::BITS / variables.max(1) as u32).min(MOST_BITS);
        if bits < FEWEST_BITS {
            return Err(Stop::DoesNotFit);
        }
        Ok(PackedRing {
            unpacked: self,
            variables,
            bits,
            guards: (0..variables).fold(0, |guards, _| guards << bits | 1 << (bits - 1)),
            modulus,
        })
    }
}

impl PackedRing<'_> {
    pub fn pack(&self, f: &Polynomial) -> Fitting<Packed> {
        let mut terms = Vec::with_capacity(f.len());
        for term in f {
            let mut key = 0;
            for &exponent in &term.monomial.exponents {
                if exponent >> (self.bits - 1) != 0 {
                    return Err(Stop::DoesNotFit);
                }
                key = key << self.bits | Key::from(exponent);
            }
            let coefficient: Integer = match self.modulus {
                Some(_) => (*term.coefficient.word()).into(),
                None => term.coefficient.number().num.clone(),
            };
            if coefficient.words() > MOST_WORDS {
                return Err(Stop::DoesNotFit);
            }
            terms.push((key, coefficient));
        }
        terms.sort_unstable_by_key(|&(key, _)| std::cmp::Reverse(key));
        Ok(self.with_terms(&terms))
    }

    pub fn unpack(&self, f: &Packed) -> Polynomial {
        let term = |(key, c): (Key, &[i64])| {
            let monomial = Monomial {
                position: 0,
                exponents: (0..self.variables)
                    .map(|v| self.exponent(key, v) as u32)
                    .collect(),
            };
            let coefficient = match self.modulus {
                Some(_) => Scalar::new(c[0] as u64),
                None => Scalar::new(digits::to_integer(c)),
            };
            Term::new(monomial, coefficient)
        };
        Polynomial::sorted(&self.unpacked.order, f.terms().map(term).collect())
    }

    /// The polynomial with these terms, which are in descending order and not zero.
    fn with_terms(&self, terms: &[(Key, Integer)]) -> Packed {
        let bits = terms.iter().map(|(_, c)| c.bits()).max().unwrap_or(0);
        let width = digits::width_for(bits);

        let mut all = vec![0; terms.len() * width];
        for ((_, c), place) in terms.iter().zip(all.chunks_exact_mut(width)) {
            digits::write(c, place);
        }
        self.assemble(terms.iter().map(|&(key, _)| key).collect(), all, width)
    }

    /// The polynomial with these keys and digits, whose width may be more than is needed.
    fn assemble(&self, keys: Vec<Key>, mut digits: Vec<i64>, width: usize) -> Packed {
        let is_used = |place: &usize| digits.chunks_exact(width).any(|c| c[*place] != 0);
        let needed = (1..width).rfind(is_used).map_or(1, |place| place + 1);
        if needed < width {
            for term in 0..keys.len() {
                for place in 0..needed {
                    digits[term * needed + place] = digits[term * width + place];
                }
            }
            digits.truncate(keys.len() * needed);
        }

        Packed {
            degrees: keys.iter().fold(0, |lcm, &key| self.lcm(lcm, key)),
            keys,
            digits,
            width: needed,
        }
    }

    /// A whole number, which in characteristic p must be a residue.
    fn constant(&self, c: &Integer) -> Packed {
        if c.is_zero() {
            return Packed::ZERO;
        }
        self.with_terms(&[(0, c.clone())])
    }

    /// The coefficients of `f` as a polynomial in the variables whose fields are set in `mask`, each
    /// with its monomial.
    fn coefficients_in(&self, f: &Packed, mask: Key) -> Vec<(Key, Packed)> {
        let mut terms: Vec<_> = f.terms().collect();
        terms.arrange_by_key(|(key, _)| key & mask);

        let groups = terms.chunk_by(|a, b| a.0 & mask == b.0 & mask);
        let coefficient = |group: &[(Key, &[i64])]| {
            let keys = group.iter().map(|(key, _)| key & !mask).collect();
            let digits = group.iter().flat_map(|(_, c)| *c).copied().collect();
            (group[0].0 & mask, self.assemble(keys, digits, f.width))
        };
        groups.map(coefficient).collect()
    }

    /// The key of a variable.
    #[inline]
    fn variable(&self, v: usize) -> Key {
        1 << self.offset(v)
    }

    /// The bits of a variable's field.
    fn mask(&self, v: usize) -> Key {
        ((1 << self.bits) - 1) << self.offset(v)
    }

    #[inline]
    fn offset(&self, v: usize) -> u32 {
        self.bits * (self.variables - 1 - v) as u32
    }

    #[inline]
    fn exponent(&self, key: Key, v: usize) -> usize {
        (key >> self.offset(v)) as usize & ((1 << self.bits) - 1)
    }

    /// The variables that occur in a monomial.
    fn support(&self, key: Key) -> impl Iterator<Item = usize> {
        (0..self.variables).filter(move |&v| self.exponent(key, v) > 0)
    }

    fn times(&self, a: Key, b: Key) -> Fitting<Key> {
        if (a + b) & self.guards != 0 {
            return Err(Stop::DoesNotFit);
        }
        Ok(a + b)
    }

    #[inline]
    fn divides(&self, a: Key, b: Key) -> bool {
        ((b | self.guards) - a) & self.guards == self.guards
    }

    /// The fields in which `a` is at least `b`. There the subtraction leaves the guard standing.
    #[inline]
    fn where_at_least(&self, a: Key, b: Key) -> Key {
        let standing = ((a | self.guards) - b) & self.guards;
        standing - (standing >> (self.bits - 1))
    }

    #[inline]
    fn lcm(&self, a: Key, b: Key) -> Key {
        b ^ ((a ^ b) & self.where_at_least(a, b))
    }

    #[inline]
    fn common(&self, a: Key, b: Key) -> Key {
        a ^ ((a ^ b) & self.where_at_least(a, b))
    }
}

/// A packed polynomial that may be borrowed.
type Operand<'a> = Cow<'a, Packed>;
