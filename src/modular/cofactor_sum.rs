//! The sum Σ digit_p·(M/p) of the Chinese remainder theorem, where M is the product of the primes p.
//!
//! For a few primes the cofactors M/p are kept in a table. For many, that table would outgrow the cache, and the
//! work would be the square of their number. So they are halved, M = L·R, and the sum is that of L's primes times R
//! plus that of R's primes times L. See J. von zur Gathen and J. Gerhard, *Modern Computer Algebra*, section 10.3.

use itertools::{Itertools, izip};
use num_bigint::BigUint;

use super::simd::{LANES, Lanes};

/// A table serves at most this many sets of eight primes.
const SETS_IN_TABLE: usize = 8;

pub struct CofactorSum {
    /// M.
    pub product: BigUint,
    parts: Parts,
}

enum Parts {
    /// The words of M/p for each prime, all padded to one length.
    Table(Vec<Vec<u64>>),
    Halves(Box<[CofactorSum; 2]>),
}

impl CofactorSum {
    pub fn new(primes: &[Lanes]) -> Self {
        if primes.len() > SETS_IN_TABLE {
            let (left, right) = primes.split_at(primes.len() / 2);
            let halves = [Self::new(left), Self::new(right)];
            return Self {
                product: &halves[0].product * &halves[1].product,
                parts: Parts::Halves(Box::new(halves)),
            };
        }

        let primes = primes.as_flattened();
        let product: BigUint = primes.iter().copied().map(BigUint::from).product();
        let words = product.iter_u64_digits().len();

        let cofactor = |p: &u32| {
            (&product / p)
                .iter_u64_digits()
                .pad_using(words, |_| 0)
                .collect()
        };
        let parts = Parts::Table(primes.iter().map(cofactor).collect());
        Self { product, parts }
    }

    /// The sum, with a digit for each prime.
    pub fn of(&self, digits: &[Lanes]) -> BigUint {
        match &self.parts {
            Parts::Table(cofactors) => sum_by_table(cofactors, digits),
            Parts::Halves(halves) => {
                let [left, right] = &**halves;
                let (for_left, for_right) = digits.split_at(digits.len() / 2);
                left.of(for_left) * &right.product + right.of(for_right) * &left.product
            }
        }
    }
}

fn sum_by_table(cofactors: &[Vec<u64>], digits: &[Lanes]) -> BigUint {
    debug_assert_eq!(cofactors.len(), LANES * digits.len());

    // Each word of the sum collects its products without carrying.
    let mut words = vec![0u128; cofactors[0].len() + 1];
    for (digits, cofactors) in digits.as_flattened().chunks(2).zip(cofactors.chunks(2)) {
        for (word, &a, &b) in izip!(&mut words, &cofactors[0], &cofactors[1]) {
            *word += u128::from(a) * u128::from(digits[0]) + u128::from(b) * u128::from(digits[1]);
        }
    }

    let (mut halves, mut carry) = (Vec::with_capacity(2 * words.len()), 0);
    for word in words {
        let total = word + carry;
        halves.extend([total as u32, (total >> 32) as u32]);
        carry = total >> 64;
    }
    BigUint::new(halves)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_and_halves_give_the_plain_sum() {
        let mut random = fastrand::Rng::with_seed(1);
        for sets in [1, SETS_IN_TABLE, SETS_IN_TABLE + 1, 5 * SETS_IN_TABLE + 3] {
            let mut draw = || -> Vec<Lanes> {
                let set = |_| [(); LANES].map(|()| random.u32(1..1 << 31));
                (0..sets).map(set).collect()
            };
            let (moduli, digits) = (draw(), draw());

            let sum = CofactorSum::new(&moduli);
            let terms = moduli.as_flattened().iter().zip(digits.as_flattened());
            let plain: BigUint = terms.map(|(p, digit)| &sum.product / p * digit).sum();
            assert_eq!(sum.of(&digits), plain);
        }
    }
}
