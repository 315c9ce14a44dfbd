//! Monomials of a free module, their orders, and monomial submodules.

mod order;
pub mod staircase;
pub mod weights;

use smallvec::SmallVec;

pub use order::{ModuleOrder, MonomialOrder, TermOrder};

use crate::control::stop;
use crate::error::error;
use crate::limits;
use crate::number::random::{Fingerprint, Fingerprinted};

pub type Exponents = SmallVec<[u32; 12]>;

/// x^α·e_position. An element of the algebra has position 0 throughout.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial {
    pub position: u32,
    pub exponents: Exponents,
}

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(&self.exponents, self.position)
    }
}

impl Monomial {
    #[inline]
    pub fn new(exponents: &[u32], position: u32) -> Self {
        Self { position, exponents: Exponents::from_slice(exponents) }
    }

    pub fn one(variables: usize) -> Self {
        Self { position: 0, exponents: Exponents::from_elem(0, variables) }
    }

    /// x_index^exponent.
    pub fn power(variables: usize, index: usize, exponent: u32) -> Self {
        Self::one(variables).with(index, exponent)
    }

    /// x_i·x_j.
    pub fn pair(variables: usize, i: usize, j: usize) -> Self {
        Self::power(variables, i, 1).times(&Self::power(variables, j, 1))
    }

    pub fn with(mut self, index: usize, exponent: u32) -> Self {
        self.exponents[index] = exponent;
        self
    }

    pub fn at(self, position: u32) -> Self {
        Self { position, ..self }
    }

    pub fn is_constant(&self) -> bool {
        self.exponents.iter().all(|&e| e == 0)
    }

    pub fn degree(&self) -> u64 {
        self.exponents.iter().map(|&e| u64::from(e)).sum()
    }

    pub fn weight(&self, weights: &[i64]) -> i64 {
        weight(&self.exponents, weights)
    }

    /// The variables that occur, in ascending order, with their exponents.
    pub fn support(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + Clone {
        self.exponents.iter().copied().enumerate().filter(|&(_, e)| e > 0)
    }

    /// The commutative product. At most one factor has a position.
    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        let product = self.combine(other, self.position + other.position, |a, b| a + b);
        check_exponent(product.exponents.iter().fold(0, |all, e| all | e));
        product
    }

    pub fn pow(&self, exponent: u32) -> Self {
        let power = self.combine(self, self.position, |a, _| a.saturating_mul(exponent));
        power.exponents.iter().copied().for_each(check_exponent);
        power
    }

    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        self.position == other.position && self.exponents.iter().zip(&other.exponents).all(|(a, b)| a <= b)
    }

    /// The least multiplier, at position 0, that makes `other` a multiple of `self`; the quotient
    /// when `other` divides `self`.
    pub fn over(&self, other: &Self) -> Self {
        self.combine(other, 0, u32::saturating_sub)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.combine(other, self.position, u32::max)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.combine(other, self.position, u32::min)
    }

    #[inline]
    fn combine(&self, other: &Self, position: u32, combine: impl Fn(u32, u32) -> u32) -> Self {
        let mut result = Self::new(&self.exponents, position);
        result.exponents.iter_mut().zip(&other.exponents).for_each(|(a, &b)| *a = combine(*a, b));
        result
    }
}

#[inline]
pub fn weight(exponents: &[u32], weights: &[i64]) -> i64 {
    exponents.iter().zip(weights).map(|(&e, w)| i64::from(e) * w).sum()
}

#[inline]
pub fn check_exponent(exponent: u32) {
    if exponent > limits::EXPONENT {
        stop(error!(Limit, "an exponent passes the limit of {}", limits::EXPONENT));
    }
}

impl Fingerprinted for Monomial {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (self.position, self.support().count()).feed(fingerprint);
        self.support().for_each(|power| power.feed(fingerprint));
    }
}
