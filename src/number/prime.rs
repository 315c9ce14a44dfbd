//! Arithmetic modulo a number below 2^63, a test for primality, and random primes.
//!
//! The arguments and results of the arithmetic are residues in `0..p`.
//!
//! The test is that of Miller and Rabin, with bases that leave no composite number of the size
//! undetected, so its answer is proved. Sources: C. Pomerance, J. Selfridge and S. Wagstaff, "The
//! pseudoprimes to 25·10^9", 1980, for four bases; J. Sorenson and J. Webster, "Strong
//! pseudoprimes to twelve prime bases", 2017, for twelve.

use hashbrown::HashSet;

use super::random::{Random, Seed};

/// No composite number of 64 bits is a strong probable prime to all of these bases.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// The least composite number that is a strong probable prime to the first four bases.
const FIRST_TO_PASS_FOUR_BASES: u64 = 3_215_031_751;

/// Random primes lie in the range of this width that ends at 2^31.
const RANGE_WIDTH: u32 = 1 << 29;
const RANGE_START: u32 = (1 << 31) - RANGE_WIDTH;

#[inline]
pub fn add(a: u64, b: u64, p: u64) -> u64 {
    let sum = a + b;
    if sum >= p { sum - p } else { sum }
}

#[inline]
pub fn neg(a: u64, p: u64) -> u64 {
    if a == 0 { 0 } else { p - a }
}

#[inline]
pub fn mul(a: u64, b: u64, p: u64) -> u64 {
    // The product of two short residues fits a word, and dividing a word is much faster.
    if p >> 32 == 0 {
        a * b % p
    } else {
        (u128::from(a) * u128::from(b) % u128::from(p)) as u64
    }
}

/// `base^exponent`, by repeated squaring.
pub fn power(base: u64, exponent: u64, p: u64) -> u64 {
    let bits = u64::BITS - exponent.leading_zeros();
    let mut value = 1;
    for bit in (0..bits).rev() {
        value = mul(value, value, p);
        if (exponent >> bit) & 1 == 1 {
            value = mul(value, base, p);
        }
    }
    value
}

/// The inverse of `a` if it is coprime to `p`, by the extended Euclidean algorithm.
pub fn inverse(a: u64, p: u64) -> Option<u64> {
    // Each remainder is congruent to its cofactor times `a`.
    let mut previous = p as i64;
    let mut previous_cofactor = 0i64;
    let mut remainder = a as i64;
    let mut cofactor = 1i64;

    while remainder > 1 {
        let quotient = previous / remainder;
        (previous, remainder) = (remainder, previous - quotient * remainder);
        (previous_cofactor, cofactor) = (cofactor, previous_cofactor - quotient * cofactor);
    }
    (remainder == 1).then(|| cofactor.rem_euclid(p as i64) as u64)
}

pub fn is_prime(n: u64) -> bool {
    if n < 2 || BASES.iter().any(|&p| n.is_multiple_of(p)) {
        return BASES.contains(&n);
    }

    let bases = if n < FIRST_TO_PASS_FOUR_BASES {
        &BASES[..4]
    } else {
        &BASES[..]
    };
    bases.iter().all(|&base| is_strong_probable_prime(n, base))
}

/// With n − 1 = 2^s·d and d odd: whether base^d is 1, or base^(2^k·d) is −1 for some k < s.
fn is_strong_probable_prime(n: u64, base: u64) -> bool {
    let twos = (n - 1).trailing_zeros();
    let mut value = power(base, (n - 1) >> twos, n);
    if value == 1 {
        return true;
    }

    for _ in 0..twos {
        if value == n - 1 {
            return true;
        }
        value = mul(value, value, n);
    }
    false
}

/// Distinct primes, drawn uniformly from the 25 million or so between 3·2^29 and 2^31.
pub struct Primes {
    /// The stream also serves the computation's other choices, such as points of evaluation.
    pub random: Random,
    used: HashSet<u32>,
}

impl Primes {
    pub fn new(seed: Seed) -> Self {
        Self {
            random: seed.random(),
            used: HashSet::new(),
        }
    }

    /// A prime that has not been drawn before.
    pub fn draw(&mut self) -> u32 {
        loop {
            let candidate = (RANGE_START + self.random.below(RANGE_WIDTH)) | 1;
            if is_prime(candidate.into()) && self.used.insert(candidate) {
                return candidate;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division_and_rejects_strong_pseudoprimes() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
        assert!(is_prime((1 << 61) - 1) && is_prime((1 << 63) - 25));
        assert!(!is_prime(3_215_031_751) && !is_prime(3_825_123_056_546_413_051));
    }
}
