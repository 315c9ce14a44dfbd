//! Arithmetic modulo a number below 2^63, and primes.

use super::random::{Random, Seed};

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
    if p >> 32 == 0 { a * b % p } else { (u128::from(a) * u128::from(b) % u128::from(p)) as u64 }
}

pub fn power(base: u64, exponent: u64, p: u64) -> u64 {
    (0..64 - exponent.leading_zeros()).rev().fold(1, |value, bit| {
        let square = mul(value, value, p);
        if exponent >> bit & 1 == 1 { mul(square, base, p) } else { square }
    })
}

pub fn inverse(a: u64, p: u64) -> Option<u64> {
    let (mut r, mut next_r, mut t, mut next_t) = (p as i64, a as i64, 0i64, 1i64);
    while next_r > 1 {
        let q = r / next_r;
        (r, next_r, t, next_t) = (next_r, r - q * next_r, next_t, t - q * next_t);
    }
    (next_r == 1).then(|| next_t.rem_euclid(p as i64) as u64)
}

/// Miller–Rabin with sets of bases that are known to decide every number of the size.
pub fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    let bases = if n < 3_215_031_751 { &SMALL[..4] } else { &SMALL[..] };
    bases.iter().all(|&base| {
        let first = power(base, (n - 1) >> twos, n);
        let squares = std::iter::successors(Some(first), |&x| Some(mul(x, x, n)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Distinct primes, drawn uniformly from the 25 million or so between 3·2^29 and 2^31.
pub struct Primes {
    /// The stream also serves the computation's other choices, such as points of evaluation.
    pub random: Random,
    used: hashbrown::HashSet<u32>,
}

impl Primes {
    pub fn new(seed: Seed) -> Self {
        Self { random: seed.random(), used: hashbrown::HashSet::new() }
    }

    pub fn draw(&mut self) -> u32 {
        loop {
            let candidate = ((3 << 29) + self.random.below(1 << 29)) | 1;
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
