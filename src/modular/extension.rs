//! Arithmetic in a tower of algebraic extensions of GF(p), for any prime below 2^63.
//!
//! The tower is the user's own finite field, or a number field modulo p. In the second case it is in
//! general a product of fields, and meeting a zero divisor is bad luck.
//!
//! An element is its coordinates in the [power basis](crate::ring::power_basis), which also says how to
//! multiply. They are plain residues, and as many as fit are packed into each word, so that the
//! elements of most fields need no allocation.

use smallvec::SmallVec;

use super::{Attempt, Export, Failure, Field};
use crate::context::Context;
use crate::error::Result;
use crate::number::prime;
use crate::ring::power_basis::{Fold, MAX_PLACES, PowerBasis};
use crate::ring::{Coefficients, Kind, Scalar};

/// The coordinates of an element, from the low bits of the first word on. The last word is not zero,
/// so zero itself has no words.
#[derive(Default, PartialEq, Eq)]
pub struct Packed(SmallVec<[u64; 2]>);

impl Packed {
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0[..], [1])
    }
}

impl Clone for Packed {
    /// The derived method would copy word by word through an iterator.
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

pub struct Extension<'a> {
    ring: &'a Coefficients,
    pub p: u64,
    /// (2^64 − 1)/p, rounded down.
    reciprocal: u64,
    /// The bits that a coordinate takes in a word.
    bits: u32,
    per_word: usize,
    /// The place of each basis monomial.
    pub places: Vec<usize>,
    pub folds: Vec<Fold<u64>>,
}

impl<'a> Extension<'a> {
    /// The user's field, which is a tower over GF(p).
    pub fn field(ring: &'a Coefficients, p: u64, context: &Context) -> Result<Self> {
        let basis = PowerBasis::new(ring, context)?;
        Ok(Self::new(ring, &basis, p).expect("a residue has no pole"))
    }

    /// A tower modulo p, unless its multiplication table has a pole there.
    pub(super) fn new(ring: &'a Coefficients, basis: &PowerBasis, p: u64) -> Option<Self> {
        let bits = (p - 1).ilog2() + 1;
        let mut extension = Self {
            ring,
            p,
            reciprocal: u64::MAX / p,
            bits,
            per_word: (u64::BITS / bits) as usize,
            places: basis.places.clone(),
            folds: Vec::new(),
        };

        for Fold { place, terms } in &basis.folds {
            let image = |(place, c): &(usize, Scalar)| Some((*place, extension.residue_of(c)?));
            let terms = terms.iter().map(image).collect::<Option<_>>()?;
            extension.folds.push(Fold {
                place: *place,
                terms,
            });
        }
        Some(extension)
    }

    /// The image of an element of the ground field.
    fn residue_of(&self, c: &Scalar) -> Option<u64> {
        if *self.ring.below_extensions().kind() == Kind::Rationals {
            c.number().residue(self.p)
        } else {
            Some(*c.word())
        }
    }

    pub fn degree(&self) -> usize {
        self.places.len()
    }

    pub fn place_count(&self) -> usize {
        self.places.len() + self.folds.len()
    }

    /// n modulo p, by Barrett's method. The estimate of the quotient is at most 1 too small.
    #[inline]
    pub fn remainder(&self, n: u64) -> u64 {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let remainder = n - quotient * self.p;
        remainder.min(remainder.wrapping_sub(self.p))
    }

    /// Calls `visit` with the number and the value of each coordinate up to the last that is not zero.
    #[inline]
    pub fn for_each_coordinate(&self, a: &Packed, mut visit: impl FnMut(usize, u64)) {
        let mask = (1u64 << self.bits) - 1;
        for (k, &word) in a.0.iter().enumerate() {
            let (mut i, mut rest) = (k * self.per_word, word);
            while rest != 0 {
                visit(i, rest & mask);
                (i, rest) = (i + 1, rest >> self.bits);
            }
        }
    }

    /// The element with these coordinates.
    #[inline]
    pub fn pack(&self, coordinate: impl Fn(usize) -> u64) -> Packed {
        let word = |first: usize| {
            let end = self.degree().min(first + self.per_word);
            let mut word = 0u64;
            for i in (first..end).rev() {
                word = word << self.bits | coordinate(i);
            }
            word
        };
        if self.degree() <= self.per_word {
            let word = word(0);
            return Packed(SmallVec::from_buf_and_len([word, 0], (word != 0).into()));
        }

        let firsts = (0..self.degree()).step_by(self.per_word);
        let mut words: SmallVec<[u64; 2]> = firsts.map(word).collect();
        while words.last() == Some(&0) {
            words.pop();
        }
        Packed(words)
    }

    fn unpack(&self, a: &Packed) -> SmallVec<[u64; 8]> {
        let mut coordinates = SmallVec::from_elem(0, self.degree());
        self.for_each_coordinate(a, |i, c| coordinates[i] = c);
        coordinates
    }

    /// Adds a product to a sum that is kept below p·2^64.
    #[inline]
    fn add_product(&self, sum: &mut u128, a: u64, b: u64) {
        let total = *sum + u128::from(a) * u128::from(b);
        let high = (total >> 64) as u64;
        *sum = u128::from(high.min(high.wrapping_sub(self.p))) << 64 | u128::from(total as u64);
    }

    #[inline]
    fn residue(&self, sum: u128) -> u64 {
        match u64::try_from(sum) {
            Ok(word) => self.remainder(word),
            Err(_) => (sum % u128::from(self.p)) as u64,
        }
    }

    /// The product, with room for `N` places.
    #[inline]
    fn product<const N: usize>(&self, a: &Packed, b: &Packed) -> Packed {
        let mut sums = [0u128; N];
        self.for_each_coordinate(a, |i, x| {
            if x != 0 {
                let sums = &mut sums[self.places[i]..];
                self.for_each_coordinate(b, |j, y| {
                    self.add_product(&mut sums[self.places[j]], x, y);
                });
            }
        });

        for fold in &self.folds {
            let excess = self.residue(sums[fold.place]);
            if excess != 0 {
                for &(place, c) in &fold.terms {
                    self.add_product(&mut sums[place], excess, c);
                }
            }
        }
        self.pack(|i| self.residue(sums[self.places[i]]))
    }
}

impl Field for Extension<'_> {
    type Value = Packed;

    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<Packed>> {
        let image = |a: &&Scalar| {
            let coordinates = self.ring.coordinates(a);
            let residues = coordinates.iter().map(|c| self.residue_of(c));
            let residues: Vec<u64> = residues.collect::<Option<_>>().ok_or(Failure::Unlucky)?;
            Ok(self.pack(|i| residues[i]))
        };
        scalars.iter().map(image).collect()
    }

    fn one(&self) -> Packed {
        Packed(SmallVec::from_slice(&[1]))
    }

    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        let (a, b) = (self.unpack(a), self.unpack(b));
        self.pack(|i| prime::add(a[i], b[i], self.p))
    }

    fn neg(&self, a: &Packed) -> Packed {
        let a = self.unpack(a);
        self.pack(|i| prime::neg(a[i], self.p))
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        if a.is_one() {
            return b.clone();
        }

        // A product starts by clearing its sums, so it should not have many to spare.
        match self.place_count() {
            ..=3 => self.product::<3>(a, b),
            4..=15 => self.product::<15>(a, b),
            _ => self.product::<MAX_PLACES>(a, b),
        }
    }

    /// Solves the linear equations a·x = 1 for the coordinates of x.
    fn inverse(&self, a: &Packed) -> Attempt<Packed> {
        let (p, degree) = (self.p, self.degree());
        if a.is_one() {
            return Ok(self.one());
        }

        let mut rows = vec![vec![0u64; degree + 1]; degree];
        rows[0][degree] = 1;
        let basis = (0..degree).map(|j| self.pack(|i| (i == j).into()));
        for (j, monomial) in basis.enumerate() {
            self.for_each_coordinate(&self.mul(&monomial, a), |i, c| rows[i][j] = c);
        }

        for k in 0..degree {
            let found = (k..degree).find(|&i| rows[i][k] != 0);
            rows.swap(k, found.ok_or(Failure::Unlucky)?);
            let mut pivot = std::mem::take(&mut rows[k]);
            let scale = prime::inverse(pivot[k], p).expect("the modulus is prime");
            for c in &mut pivot[k..] {
                *c = prime::mul(*c, scale, p);
            }

            for row in rows.iter_mut().filter(|row| !row.is_empty() && row[k] != 0) {
                let multiplier = u128::from(p - row[k]);
                for (c, &d) in row[k..].iter_mut().zip(&pivot[k..]) {
                    *c = self.residue(u128::from(*c) + multiplier * u128::from(d));
                }
            }
            rows[k] = pivot;
        }
        Ok(self.pack(|i| rows[i][degree]))
    }
}

impl Export for Extension<'_> {
    fn export(&self, values: &[Packed]) -> Vec<Scalar> {
        let element = |a| {
            let coordinates: Vec<_> = self.unpack(a).into_iter().map(Scalar::new).collect();
            self.ring.with_coordinates(&coordinates)
        };
        values.iter().map(element).collect()
    }
}
