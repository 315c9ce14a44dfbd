//! The running sums of a product or a division, one for each monomial.
//!
//! When the monomials fill much of the box that their degrees span, each has a fixed place in an
//! array, and places add as monomials multiply. Otherwise the places come from a hash table.

use super::{Key, Packed, PackedRing, digits};

/// The most sums in an array, which then takes 64 MiB.
const MOST_SUMS: usize = 1 << 22;

/// The monomials that divide a given one, numbered in ascending order.
pub struct Grid<'a> {
    ring: PackedRing<'a>,
    /// Each variable that occurs, the last one first, with the number of its exponents.
    sides: Vec<(usize, usize)>,
    pub places: usize,
    /// The number of sums at each place.
    width: usize,
}

impl<'a> Grid<'a> {
    /// The grid below `degrees`, if clearing and reading it costs less than hashing `pairs` times.
    pub fn new(ring: PackedRing<'a>, degrees: Key, width: usize, pairs: usize) -> Option<Self> {
        let side = |v| (v, ring.exponent(degrees, v) + 1);
        let sides = (0..ring.variables)
            .rev()
            .map(side)
            .filter(|side| side.1 > 1);
        let places = sides
            .clone()
            .try_fold(1usize, |places, side| places.checked_mul(side.1))?;

        let pays = places <= pairs.saturating_mul(3) && places <= MOST_SUMS / width;
        pays.then(|| Self {
            ring,
            sides: sides.collect(),
            places,
            width,
        })
    }

    /// Where the sums of a monomial start.
    #[inline]
    pub fn start(&self, key: Key) -> usize {
        let mut place = 0;
        for &(v, side) in self.sides.iter().rev() {
            place = place * side + self.ring.exponent(key, v);
        }
        place * self.width
    }

    #[inline]
    pub fn key(&self, place: usize) -> Key {
        let (mut key, mut rest) = (0, place as u32);
        for &(v, side) in &self.sides {
            key |= Key::from(rest % side as u32) << self.ring.offset(v);
            rest /= side as u32;
        }
        key
    }

    /// The digits of `f` that are not zero, each with the index of its sum, in ascending order.
    pub fn spread(&self, f: &Packed) -> Vec<(usize, i64)> {
        let mut spread = Vec::with_capacity(f.size());
        for (&key, c) in f.keys.iter().zip(f.digits.chunks_exact(f.width)).rev() {
            let digits = (self.start(key)..).zip(c.iter().copied());
            spread.extend(digits.filter(|&(_, digit)| digit != 0));
        }
        spread
    }
}

/// Adds `factor` times the digits that [`Grid::spread`] has given.
#[inline]
pub fn add_spread(sums: &mut [i128], factor: i64, spread: &[(usize, i64)]) {
    for &(index, digit) in spread {
        sums[index] += i128::from(factor) * i128::from(digit);
    }
}

/// Sums for the monomials that have been met, numbered as they came.
pub struct Hashed {
    /// One more than the number of a monomial, or 0. Collisions move on to the next slot.
    slots: Vec<u32>,
    pub keys: Vec<Key>,
    sums: Vec<i128>,
    width: usize,
}

impl Hashed {
    pub fn new(expected: usize, width: usize) -> Self {
        Self {
            slots: vec![0; (4 * expected).next_power_of_two()],
            keys: Vec::with_capacity(expected),
            sums: Vec::with_capacity(expected * width),
            width,
        }
    }

    pub fn sums(&self, number: usize) -> &[i128] {
        &self.sums[number * self.width..][..self.width]
    }

    /// Adds the product of one term and `f`.
    pub fn add_multiple(&mut self, key: Key, c: &[i64], f: &Packed) {
        self.reserve(f.len());
        let c = digits::significant(c);

        if let (&[c], 1) = (c, f.width) {
            for (&other, &digit) in f.keys.iter().zip(&f.digits) {
                let start = self.start(key + other);
                self.sums[start] += i128::from(c) * i128::from(digit);
            }
            return;
        }

        for (other, digits) in f.terms() {
            let start = self.start(key + other);
            for (place, &a) in c.iter().enumerate() {
                for (sum, &b) in self.sums[start + place..].iter_mut().zip(digits) {
                    *sum += i128::from(a) * i128::from(b);
                }
            }
        }
    }

    /// Where the sums of a monomial start. A new monomial gets sums of zero.
    #[inline(always)]
    fn start(&mut self, key: Key) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash(key) & mask;
        loop {
            let Some(number) = (self.slots[slot] as usize).checked_sub(1) else {
                let start = self.sums.len();
                self.keys.push(key);
                self.slots[slot] = self.keys.len() as u32;
                for _ in 0..self.width {
                    self.sums.push(0);
                }
                return start;
            };
            if self.keys[number] == key {
                return number * self.width;
            }
            slot = (slot + 1) & mask;
        }
    }

    /// Makes sure that half of the slots stay free when `more` monomials come.
    fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.keys.len() + more);
        if needed <= self.slots.len() {
            return;
        }

        self.slots = vec![0; (2 * needed).next_power_of_two()];
        let mask = self.slots.len() - 1;
        for (number, &key) in (1..).zip(&self.keys) {
            let mut slot = hash(key) & mask;
            while self.slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number;
        }
    }
}

#[inline(always)]
fn hash(key: Key) -> usize {
    let folded = key as u64 ^ ((key >> 64) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    let product = u128::from(folded) * 0x9E37_79B9_7F4A_7C15;
    ((product >> 64) as u64 ^ (product as u64).rotate_left(32)) as usize
}
