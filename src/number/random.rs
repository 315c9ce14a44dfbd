//! Random choices that depend on the whole problem and on nothing else.
//!
//! A computation hashes its input with SHA-256 and uses the digest as the key of a ChaCha stream.
//! Runs therefore repeat exactly, and no input can be built to suit the choices, because changing
//! the input changes them all. Both algorithms are fixed by their standards, and every value is
//! fed to the hash as little-endian 64-bit words, so the choices are the same on every platform and
//! with every release of Rust. The standard library's `Hash` promises neither.

use std::collections::BTreeMap;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use super::{Integer, Rational};

/// A hash that is being computed.
pub struct Fingerprint(Sha256);

/// A value that can be part of a [`Seed`]. Different values of one type must feed different words.
/// Names are left out, so that renaming the variables of a problem changes nothing.
pub trait Fingerprinted {
    fn feed(&self, fingerprint: &mut Fingerprint);
}

/// The digest of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// The digest of the words that `value` feeds.
    pub fn of(value: &(impl Fingerprinted + ?Sized)) -> Self {
        let mut fingerprint = Fingerprint(Sha256::new());
        value.feed(&mut fingerprint);
        Self(fingerprint.0.finalize().into())
    }

    /// An independent seed for the part of the computation that `label` identifies.
    pub fn with(self, label: &(impl Fingerprinted + ?Sized)) -> Self {
        Self::of(&(self, label))
    }

    /// The stream that has this seed as its key.
    pub fn random(self) -> Random {
        Random(ChaCha8Rng::from_seed(self.0))
    }
}

/// A stream of random numbers.
pub struct Random(ChaCha8Rng);

impl Random {
    /// The next 64 bits of the stream.
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`. Each is exactly as likely as any other, because a draw that falls
    /// outside the range is thrown away.
    pub fn below(&mut self, bound: u32) -> u32 {
        let mask = u32::MAX >> bound.leading_zeros();
        loop {
            let candidate = self.0.next_u32() & mask;
            if candidate < bound {
                return candidate;
            }
        }
    }

    /// A number in `low..=high`, for a range of fewer than 2^32 numbers.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + i64::from(self.below((high - low + 1) as u32))
    }

    /// The seed of another stream.
    pub fn seed(&mut self) -> Seed {
        let mut bytes = [0; 32];
        self.0.fill_bytes(&mut bytes);
        Seed(bytes)
    }
}

impl Fingerprinted for u64 {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        fingerprint.0.update(self.to_le_bytes());
    }
}

macro_rules! feed_as_word {
    ($($type:ty),+) => {$(
        impl Fingerprinted for $type {
            fn feed(&self, fingerprint: &mut Fingerprint) {
                (*self as u64).feed(fingerprint);
            }
        }
    )+};
}

feed_as_word!(bool, u32, usize, i64);

impl Fingerprinted for Seed {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        fingerprint.0.update(self.0);
    }
}

impl Fingerprinted for Integer {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        match self {
            Self::Small(n) => (false, *n).feed(fingerprint),
            Self::Big(n) => {
                (true, self.is_negative()).feed(fingerprint);
                n.magnitude().to_u64_digits().feed(fingerprint);
            }
        }
    }
}

impl Fingerprinted for Rational {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (&self.num, &self.den).feed(fingerprint);
    }
}

impl<T: Fingerprinted + ?Sized> Fingerprinted for &T {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (**self).feed(fingerprint);
    }
}

impl<A: Fingerprinted, B: Fingerprinted> Fingerprinted for (A, B) {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        self.0.feed(fingerprint);
        self.1.feed(fingerprint);
    }
}

impl<T: Fingerprinted> Fingerprinted for [T] {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        self.len().feed(fingerprint);
        for item in self {
            item.feed(fingerprint);
        }
    }
}

impl<T: Fingerprinted> Fingerprinted for Vec<T> {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        self[..].feed(fingerprint);
    }
}

impl<K: Fingerprinted, V: Fingerprinted> Fingerprinted for BTreeMap<K, V> {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        self.len().feed(fingerprint);
        for entry in self {
            entry.feed(fingerprint);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The digest is that of the sixteen bytes 01 00 … 00 02 00 … 00, as `sha256sum` gives it.
    #[test]
    fn a_seed_is_the_sha256_digest_of_little_endian_words() {
        let digest: String = Seed::of(&(1usize, 2u32))
            .0
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        assert_eq!(
            digest,
            "0c730b69905c5ef7a4ca5269f72365400bde2dd2c04eaf9bbb3d1c4a265a0131"
        );
    }

    /// These are the first bytes of the published ChaCha8 test vector for the zero key.
    #[test]
    fn the_stream_is_chacha8() {
        let expected = [0x3e, 0x00, 0xef, 0x2f, 0x89, 0x5f, 0x40, 0xd6];
        assert_eq!(Seed([0; 32]).random().word().to_le_bytes(), expected);
    }

    #[test]
    fn every_number_below_a_bound_is_drawn_about_equally_often() {
        let mut random = Seed::of(&0u64).random();
        let mut counts = [0; 5];
        for _ in 0..50_000 {
            counts[random.below(5) as usize] += 1;
        }
        assert!(
            counts.iter().all(|count| (9_600..10_400).contains(count)),
            "{counts:?}"
        );
    }
}
