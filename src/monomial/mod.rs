//! Monomials of a free module, their orders, and monomial submodules.
//!
//! This file holds [`Monomial`] and its commutative arithmetic.
//!
//! - [`order`] holds the orders that a user can name.
//! - [`term_order`] turns them into the comparison that the algorithms use, and derives new orders.
//! - [`staircase`] counts and lists the monomials outside a monomial submodule.
//! - [`hilbert`] finds the Hilbert series and the dimension of a monomial ideal.
//! - [`weights`] solves linear inequalities for weight vectors.

pub mod hilbert;
mod order;
pub mod staircase;
mod term_order;
pub mod weights;

use smallvec::SmallVec;

pub use order::{ModuleOrder, MonomialOrder};
pub use term_order::TermOrder;

use crate::error::{Error, Result, error};
use crate::limits;
use crate::number::random::{Fingerprint, Fingerprinted};

/// One exponent for each variable. Up to twelve need no allocation.
pub type Exponents = SmallVec<[u32; 12]>;

/// The monomial x^α·e_k of a free module, with exponents α and position k. An element of the
/// algebra itself has position 0 throughout.
///
/// The derived `Ord` serves only for keys of maps. The order of terms is a [`TermOrder`].
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial {
    pub position: u32,
    pub exponents: Exponents,
}

// The derived `clone` would copy the exponents one by one.
impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(&self.exponents, self.position)
    }
}

impl Monomial {
    #[inline]
    pub fn new(exponents: &[u32], position: u32) -> Self {
        Self {
            position,
            exponents: Exponents::from_slice(exponents),
        }
    }

    pub fn one(variables: usize) -> Self {
        Self {
            position: 0,
            exponents: Exponents::from_elem(0, variables),
        }
    }

    /// The variable number `index`, raised to `exponent`.
    pub fn power(variables: usize, index: usize, exponent: u32) -> Self {
        Self::one(variables).with(index, exponent)
    }

    /// The product of the variables number `i` and `j`, which may be the same.
    pub fn pair(variables: usize, i: usize, j: usize) -> Self {
        let mut pair = Self::power(variables, i, 1);
        pair.exponents[j] += 1;
        pair
    }

    /// This monomial with one exponent replaced.
    pub fn with(mut self, index: usize, exponent: u32) -> Self {
        self.exponents[index] = exponent;
        self
    }

    /// The same exponents at another position.
    pub fn at(self, position: u32) -> Self {
        Self { position, ..self }
    }

    /// Whether every exponent is zero, whatever the position.
    pub fn is_constant(&self) -> bool {
        self.exponents.iter().all(|&e| e == 0)
    }

    pub fn degree(&self) -> u64 {
        self.exponents.iter().map(|&e| u64::from(e)).sum()
    }

    /// The degree when each variable has the given weight.
    pub fn weight(&self, weights: &[i64]) -> i64 {
        weight(&self.exponents, weights)
    }

    /// The variables that occur, in ascending order, with their exponents.
    pub fn support(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + Clone {
        self.exponents
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, e)| e > 0)
    }

    /// The commutative product. At most one factor has a position.
    #[inline]
    pub fn times(&self, other: &Self) -> Result<Self> {
        let product = self.combine(other, self.position + other.position, |a, b| a + b);

        // The limit is one less than a power of two, so one test of all the bits is enough.
        let all_bits = product.exponents.iter().fold(0, |bits, e| bits | e);
        check_exponent(all_bits)?;
        Ok(product)
    }

    /// The commutative power, at the same position.
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        let mut power = self.clone();
        for e in &mut power.exponents {
            *e = e.saturating_mul(exponent);
            check_exponent(*e)?;
        }
        Ok(power)
    }

    /// Whether `other` has the same position and no smaller exponent.
    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        self.position == other.position && self.divides_exponents_of(other)
    }

    /// Whether `other` has no smaller exponent, whatever the positions.
    #[inline]
    pub fn divides_exponents_of(&self, other: &Self) -> bool {
        let mut pairs = self.exponents.iter().zip(&other.exponents);
        pairs.all(|(a, b)| a <= b)
    }

    /// The least multiplier, at position 0, that makes `other` a multiple of `self`. It is the
    /// quotient when `other` divides `self`.
    pub fn over(&self, other: &Self) -> Self {
        self.combine(other, 0, u32::saturating_sub)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.combine(other, self.position, u32::max)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.combine(other, self.position, u32::min)
    }

    /// Applies `combine` to the two exponents of each variable.
    #[inline]
    fn combine(&self, other: &Self, position: u32, combine: impl Fn(u32, u32) -> u32) -> Self {
        let mut result = Self::new(&self.exponents, position);
        for (a, &b) in result.exponents.iter_mut().zip(&other.exponents) {
            *a = combine(*a, b);
        }
        result
    }
}

/// The weighted degree of a list of exponents.
#[inline]
pub fn weight(exponents: &[u32], weights: &[i64]) -> i64 {
    exponents
        .iter()
        .zip(weights)
        .map(|(&e, w)| i64::from(e) * w)
        .sum()
}

/// Fails if `exponent` passes the limit.
#[inline]
pub fn check_exponent(exponent: u32) -> Result<()> {
    if exponent > limits::EXPONENT {
        return Err(exponent_too_large());
    }
    Ok(())
}

#[cold]
fn exponent_too_large() -> Error {
    error!(
        Limit,
        "an exponent passes the limit of {}",
        limits::EXPONENT
    )
}

impl Fingerprinted for Monomial {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (self.position, self.support().count()).feed(fingerprint);
        for power in self.support() {
            power.feed(fingerprint);
        }
    }
}
