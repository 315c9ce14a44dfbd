//! An integer to which products are added in place.
//!
//! Exact elimination changes each entry of a row many times before it reads it. With ordinary big
//! numbers each change would allocate a product, and that costs more than the arithmetic while the
//! numbers have only a few words. A running sum keeps its storage.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Signed;
use smallvec::{SmallVec, smallvec};

use super::Integer;

/// When both factors have more words than this, Karatsuba's product beats the school method.
const LONGEST_SCHOOL_PRODUCT: usize = 32;

/// A factor that is used many times, with the words of its absolute value at hand, lowest first.
pub struct Multiplier<'a> {
    value: &'a Integer,
    words: SmallVec<[u64; 8]>,
}

impl<'a> Multiplier<'a> {
    pub fn new(value: &'a Integer) -> Self {
        let words = match value {
            Integer::Small(n) => smallvec![n.unsigned_abs()],
            Integer::Big(n) => n.iter_u64_digits().collect(),
        };
        Self { value, words }
    }
}

/// The value is in one of the two fields, and the other is zero or empty.
#[derive(Clone, Default)]
pub struct RunningSum {
    short: i128,
    /// Two's complement, lowest word first, with no word at the top that only repeats the sign.
    long: Vec<u64>,
}

impl RunningSum {
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.short == 0 && self.long.is_empty()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.short = 0;
        self.long.clear();
    }

    pub fn set(&mut self, value: &Integer) {
        self.clear();
        match value {
            Integer::Small(n) => self.short = i128::from(*n),
            Integer::Big(n) => self.add_long(&[1], n.iter_u64_digits(), n.is_negative()),
        }
    }

    pub fn value(&self) -> Integer {
        if self.long.is_empty() {
            return self.short.into();
        }

        // The absolute value of a negative number is its complement plus 1.
        let sign_word = self.sign_word();
        let mut carry = sign_word != 0;
        let mut halves = Vec::with_capacity(2 * self.long.len());
        for word in &self.long {
            let magnitude;
            (magnitude, carry) = (word ^ sign_word).overflowing_add(carry.into());
            halves.extend([magnitude as u32, (magnitude >> 32) as u32]);
        }

        let sign = if sign_word == 0 {
            Sign::Plus
        } else {
            Sign::Minus
        };
        BigInt::from_biguint(sign, BigUint::new(halves)).into()
    }

    /// Subtracts a·b.
    #[inline]
    pub fn subtract_product(&mut self, a: &Multiplier, b: &Integer) {
        if let (Integer::Small(a), Integer::Small(b)) = (a.value, b)
            && self.long.is_empty()
            && let Some(difference) = self.short.checked_sub(i128::from(*a) * i128::from(*b))
        {
            self.short = difference;
        } else {
            self.subtract_long_product(a, b);
        }
    }

    fn subtract_long_product(&mut self, a: &Multiplier, b: &Integer) {
        let lowers = a.value.is_negative() == b.is_negative();
        match b {
            Integer::Small(b) => self.add_long(&a.words, [b.unsigned_abs()].into_iter(), lowers),
            Integer::Big(b)
                if a.words.len().min(b.iter_u64_digits().len()) > LONGEST_SCHOOL_PRODUCT =>
            {
                let product = &*a.value.big() * &**b;
                self.add_long(&[1], product.iter_u64_digits(), lowers);
            }
            Integer::Big(b) => self.add_long(&a.words, b.iter_u64_digits(), lowers),
        }
    }

    /// Multiplies by a positive number.
    pub fn scale(&mut self, factor: &Multiplier) {
        if let Integer::Small(factor) = factor.value
            && self.long.is_empty()
            && let Some(product) = self.short.checked_mul(i128::from(*factor))
        {
            self.short = product;
            return;
        }
        if factor.words.len().min(self.long.len()) > LONGEST_SCHOOL_PRODUCT {
            return self.set(&(&self.value() * factor.value));
        }

        // Going down from the top, each word is replaced by its multiple, which touches no lower
        // word. The result is right modulo the size of the storage, and that is large enough.
        self.widen(self.long.len().max(2) + factor.words.len());
        for place in (0..self.long.len()).rev() {
            let word = std::mem::take(&mut self.long[place]);
            add_multiple(&mut self.long[place..], word, factor.words.iter().copied());
        }
        self.trim();
    }

    /// Adds the product of two absolute values, or subtracts it if it `lowers` the sum.
    fn add_long(&mut self, a: &[u64], b: impl ExactSizeIterator<Item = u64>, lowers: bool) {
        self.widen(self.long.len().max(a.len() + b.len()).max(2) + 1);

        // The complement of x is −x − 1, so x − y is the complement of (the complement of x) + y.
        if lowers {
            self.complement();
        }
        for (place, word) in b.enumerate() {
            add_multiple(&mut self.long[place..], word, a.iter().copied());
        }
        if lowers {
            self.complement();
        }
        self.trim();
    }

    fn complement(&mut self) {
        for word in &mut self.long {
            *word = !*word;
        }
    }

    /// The word that would follow the last: all ones for a negative number, and otherwise zero.
    fn sign_word(&self) -> u64 {
        self.long.last().map_or(0, |&top| sign_word_after(top))
    }

    /// Puts the value into the long form, with this many words. There must be at least two.
    fn widen(&mut self, length: usize) {
        if self.long.is_empty() {
            let short = std::mem::take(&mut self.short);
            self.long.reserve(length + 2);
            self.long.extend([short as u64, (short >> 64) as u64]);
        }
        self.long.resize(length, self.sign_word());
    }

    /// Drops the words that only repeat the sign, and returns to the short form if the value fits.
    fn trim(&mut self) {
        while let [_, .., below, top] = self.long[..]
            && top == sign_word_after(below)
        {
            self.long.pop();
        }
        if let [low, high] = self.long[..] {
            self.short = (u128::from(high) << 64 | u128::from(low)) as i128;
            self.long.clear();
        }
    }
}

fn sign_word_after(word: u64) -> u64 {
    ((word as i64) >> 63) as u64
}

/// Adds factor·words to a sum, and drops what does not fit it.
#[inline]
fn add_multiple(sum: &mut [u64], factor: u64, words: impl Iterator<Item = u64>) {
    let mut places = sum.iter_mut();
    let mut carry = 0;
    for (word, place) in words.zip(&mut places) {
        (*place, carry) = factor.carrying_mul_add(word, *place, carry);
    }

    for place in places {
        if carry == 0 {
            break;
        }
        let overflows;
        (*place, overflows) = place.overflowing_add(carry);
        carry = overflows.into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers close to powers of 2^63 and 2^64 make the longest carries.
    fn awkward(rng: &mut fastrand::Rng) -> Integer {
        let bits = [0, 5, 62, 63, 64, 126, 127, 128, 191, 192, 2200][rng.usize(..11)];
        let near = (BigInt::from(1) << bits) + rng.i64(-2..=2);
        let n: BigInt = if rng.bool() {
            near
        } else {
            near * rng.u64(..) / 977u32
        };
        if rng.bool() { n.into() } else { (-n).into() }
    }

    #[test]
    fn it_agrees_with_plain_arithmetic() {
        let rng = &mut fastrand::Rng::with_seed(5);
        let mut sum = RunningSum::default();
        for _ in 0..3000 {
            let mut expected = awkward(rng);
            sum.set(&expected);

            for _ in 0..5 {
                let (a, b) = (awkward(rng), awkward(rng));
                match rng.u8(..4) {
                    0 if !a.is_zero() => {
                        sum.scale(&Multiplier::new(&a.abs()));
                        expected = &expected * &a.abs();
                    }
                    1 => {
                        sum.subtract_product(&Multiplier::new(&expected), &Integer::ONE);
                        expected = Integer::ZERO;
                    }
                    _ => {
                        sum.subtract_product(&Multiplier::new(&a), &b);
                        expected = &expected - &(&a * &b);
                    }
                }
                assert_eq!(sum.value(), expected);
                assert_eq!(sum.is_zero(), expected.is_zero());
            }
        }
    }
}
