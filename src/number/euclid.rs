//! Rational reconstruction, by Lehmer's form of Euclid's algorithm.
//!
//! Euclid's algorithm replaces (a, b) by (b, a − q·b) until b is zero. Most quotients q are small
//! and depend only on the leading bits of a and b. Lehmer's method therefore runs the algorithm on
//! those bits alone, for as long as its quotients are certain to be the true ones, and then applies
//! all these steps to the long numbers in one pass. Throughout, a ≥ b are two consecutive
//! remainders of the plain algorithm.
//!
//! `dashu-int`, which computes our gcds, has no rational reconstruction and does not show the
//! intermediate remainders that it needs.
//!
//! Sources: D. H. Lehmer, "Euclid's algorithm for large numbers", 1938. T. Jebelean, "A
//! double-digit Lehmer-Euclid algorithm for finding the GCD of long integers", 1995, for the test
//! of a quotient. M. Monagan, "Maximal quotient rational reconstruction", 2004, for recognising a
//! fraction by a large quotient.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::Zero;

use crate::context::Context;
use crate::error::Result;

/// The number of leading bits on which Euclid's algorithm is run. They fit an `i64` with room for
/// the differences of cofactors.
const LEADING_BITS: u64 = 62;

/// Every quotient that the leading bits determine has fewer bits than this.
const BATCHED_QUOTIENT_BITS: u64 = LEADING_BITS / 2 + 1;

/// A natural number in base 2^64, lowest digit first and with no leading zero.
type Digits = Vec<u64>;

/// The numerator n and denominator d of a fraction that is congruent to `residue`, and whose |n|·d
/// is about 2^`slack` times smaller than `modulus`.
///
/// Such a fraction shows as a large quotient in Euclid's algorithm, however its size is shared
/// between numerator and denominator.
pub fn reconstruct(
    residue: &BigUint,
    modulus: &BigUint,
    slack: u64,
    context: &Context,
) -> Result<Option<(BigInt, BigUint)>> {
    if residue.is_zero() {
        return Ok(Some((BigInt::ZERO, 1u8.into())));
    }

    // Each remainder is congruent to its cofactor times `residue`. The cofactors alternate in sign,
    // so it is enough to keep their absolute values and the sign of the second.
    let mut a = modulus.to_u64_digits();
    let mut b = residue.to_u64_digits();
    let mut cofactor_of_a = Digits::new();
    let mut cofactor_of_b = vec![1];
    let mut is_negative = false;

    // A batch of steps must not pass over the quotient that is being looked for.
    let may_batch = slack >= BATCHED_QUOTIENT_BITS;

    while !b.is_empty() {
        context.spend(300 + 8 * a.len() as u64)?;
        if bits(&a) > bits(&b) + slack {
            let magnitude = BigInt::from(number(&b));
            let numerator = if is_negative { -magnitude } else { magnitude };
            return Ok(Some((numerator, number(&cofactor_of_b))));
        }

        if may_batch && let Some(steps) = Steps::from_leading_bits(&a, &b) {
            steps.apply(&mut a, &mut b);
            steps
                .without_signs()
                .apply(&mut cofactor_of_a, &mut cofactor_of_b);
            is_negative ^= steps.are_odd_in_number();
        } else {
            let (quotient, remainder) = number(&a).div_rem(&number(&b));
            let cofactor = number(&cofactor_of_a) + quotient * number(&cofactor_of_b);
            a = std::mem::replace(&mut b, remainder.to_u64_digits());
            cofactor_of_a = std::mem::replace(&mut cofactor_of_b, cofactor.to_u64_digits());
            is_negative = !is_negative;
        }
    }
    Ok(None)
}

/// Consecutive steps of Euclid's algorithm, as the matrix that takes (a, b) to
/// (p·a + q·b, r·a + s·b).
#[derive(Clone, Copy)]
struct Steps {
    p: i64,
    q: i64,
    r: i64,
    s: i64,
}

impl Steps {
    /// The steps that the leading bits of `a ≥ b` determine, if there is at least one.
    fn from_leading_bits(a: &[u64], b: &[u64]) -> Option<Self> {
        let shift = bits(a).saturating_sub(LEADING_BITS);
        let mut x = shifted_right(a, shift);
        let mut y = shifted_right(b, shift);

        let mut steps = Self {
            p: 1,
            q: 0,
            r: 0,
            s: 1,
        };
        while y > 0 {
            let quotient = x / y;
            let remainder = x - quotient * y;
            let next = Self {
                p: steps.r,
                q: steps.s,
                r: steps.p - quotient * steps.r,
                s: steps.q - quotient * steps.s,
            };

            // This is Jebelean's condition for the long numbers to have the same quotient.
            let is_certain = remainder >= next.s.abs() && y - remainder >= (next.s - steps.s).abs();
            if !is_certain {
                break;
            }
            x = y;
            y = remainder;
            steps = next;
        }
        (steps.q != 0).then_some(steps)
    }

    /// Each step changes the sign of `s`, which starts at 1.
    fn are_odd_in_number(self) -> bool {
        self.s < 0
    }

    /// The effect of these steps on the absolute values of two numbers with opposite signs.
    fn without_signs(self) -> Self {
        Self {
            p: self.p.abs(),
            q: self.q.abs(),
            r: self.r.abs(),
            s: self.s.abs(),
        }
    }

    /// Applies the matrix in place. Neither result may be negative.
    fn apply(self, a: &mut Digits, b: &mut Digits) {
        let length = a.len().max(b.len()) + 1;
        a.resize(length, 0);
        b.resize(length, 0);

        let mut carry_a = 0i128;
        let mut carry_b = 0i128;
        for (digit_a, digit_b) in a.iter_mut().zip(b.iter_mut()) {
            let x = i128::from(*digit_a);
            let y = i128::from(*digit_b);
            carry_a += i128::from(self.p) * x + i128::from(self.q) * y;
            carry_b += i128::from(self.r) * x + i128::from(self.s) * y;

            *digit_a = carry_a as u64;
            *digit_b = carry_b as u64;
            carry_a >>= 64;
            carry_b >>= 64;
        }

        drop_leading_zeros(a);
        drop_leading_zeros(b);
    }
}

fn drop_leading_zeros(digits: &mut Digits) {
    while digits.last() == Some(&0) {
        digits.pop();
    }
}

fn number(digits: &[u64]) -> BigUint {
    let halves = digits
        .iter()
        .flat_map(|&digit| [digit as u32, (digit >> 32) as u32]);
    BigUint::new(halves.collect())
}

fn bits(digits: &[u64]) -> u64 {
    let Some(top) = digits.last() else { return 0 };
    64 * digits.len() as u64 - u64::from(top.leading_zeros())
}

/// The number without its lowest `shift` bits. What is left must fit an `i64`.
fn shifted_right(digits: &[u64], shift: u64) -> i64 {
    let digit = |index: u64| u128::from(digits.get(index as usize).copied().unwrap_or(0));
    let two_digits = digit(shift / 64 + 1) << 64 | digit(shift / 64);
    (two_digits >> (shift % 64)) as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unbalanced_fractions_are_recovered() {
        let rng = &mut fastrand::Rng::with_seed(2);
        let modulus = (BigUint::from(1u8) << 1279) - 1u8;
        let fraction =
            |residue: &BigUint| reconstruct(residue, &modulus, 40, &Context::plain()).unwrap();

        for _ in 0..300 {
            let mut n = BigUint::from(rng.u64(1..)).pow(rng.u32(..12));
            let mut d = BigUint::from(rng.u64(1..)).pow(rng.u32(..7));
            let common = n.gcd(&d);
            n /= &common;
            d /= &common;

            let residue = &n * d.modinv(&modulus).unwrap() % &modulus;
            assert_eq!(fraction(&residue), Some((n.clone().into(), d.clone())));
            assert_eq!(fraction(&(&modulus - residue)), Some((-BigInt::from(n), d)));
        }
    }
}
