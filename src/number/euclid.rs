//! Lehmer's form of Euclid's algorithm: greatest common divisors and rational reconstruction.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::Zero;

use crate::control::spend;

/// Little-endian digits with no leading zero.
type Digits = Vec<u64>;

fn number(digits: &[u64]) -> BigUint {
    BigUint::new(digits.iter().flat_map(|&d| [d as u32, (d >> 32) as u32]).collect())
}

fn bits(digits: &[u64]) -> u64 {
    digits.last().map_or(0, |top| 64 * digits.len() as u64 - u64::from(top.leading_zeros()))
}

/// The 62 bits of `digits` from bit `shift` upwards.
fn window(digits: &[u64], shift: u64) -> i64 {
    let digit = |i: u64| u128::from(digits.get(i as usize).copied().unwrap_or(0));
    ((digit(shift / 64 + 1) << 64 | digit(shift / 64)) >> (shift % 64)) as i64
}

/// The product of the Euclidean steps that the leading bits of `a ≥ b` determine, if there is one.
fn leading_steps(a: &[u64], b: &[u64]) -> Option<[i64; 4]> {
    let shift = bits(a).saturating_sub(62);
    let (mut x, mut y) = (window(a, shift), window(b, shift));
    let [mut p, mut q, mut r, mut s] = [1i64, 0, 0, 1];
    while y > 0 {
        let quotient = x / y;
        let (z, next_r, next_s) = (x - quotient * y, p - quotient * r, q - quotient * s);
        // Jebelean's condition: the quotient is also that of the whole numbers.
        if z < next_s.abs() || y - z < (next_s - s).abs() {
            break;
        }
        (x, y, p, q, r, s) = (y, z, r, s, next_r, next_s);
    }
    (q != 0).then_some([p, q, r, s])
}

/// Replaces `(a, b)` by `(p·a + q·b, r·a + s·b)`, both of which must be non-negative.
fn transform(a: &mut Digits, b: &mut Digits, [p, q, r, s]: [i64; 4]) {
    let length = a.len().max(b.len()) + 1;
    a.resize(length, 0);
    b.resize(length, 0);
    let (mut upper, mut lower) = (0i128, 0i128);
    for (x, y) in a.iter_mut().zip(b.iter_mut()) {
        let (u, v) = (i128::from(*x), i128::from(*y));
        upper += i128::from(p) * u + i128::from(q) * v;
        lower += i128::from(r) * u + i128::from(s) * v;
        (*x, *y) = (upper as u64, lower as u64);
        (upper, lower) = (upper >> 64, lower >> 64);
    }
    for digits in [a, b] {
        while digits.last() == Some(&0) {
            digits.pop();
        }
    }
}

pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (a, b) = if a < b { (b, a) } else { (a, b) };
    if b.is_zero() {
        return a.clone();
    }
    spend(500);
    let (mut a, mut b) = (b.to_u64_digits(), (a % b).to_u64_digits());
    while b.len() > 1 {
        spend(300 + 4 * a.len() as u64);
        if let Some(steps) = leading_steps(&a, &b) {
            transform(&mut a, &mut b, steps);
        } else {
            let remainder = (number(&a) % number(&b)).to_u64_digits();
            a = std::mem::replace(&mut b, remainder);
        }
    }
    match b.first() {
        None => number(&a),
        Some(&b) => b.gcd(&(number(&a) % b).iter_u64_digits().next().unwrap_or(0)).into(),
    }
}

/// A fraction `n/d ≡ residue` whose `|n|·d` is about 2^`slack` times smaller than `modulus`.
///
/// Such a fraction shows as a large quotient in Euclid's algorithm, however its size is shared
/// between numerator and denominator.
pub fn reconstruct(residue: &BigUint, modulus: &BigUint, slack: u64) -> Option<(BigInt, BigUint)> {
    // The cofactors of `residue` alternate in sign, so their magnitudes are enough.
    let (mut a, mut b) = (modulus.to_u64_digits(), residue.to_u64_digits());
    let (mut u, mut v, mut negative) = (Digits::new(), vec![1], false);
    if b.is_empty() {
        return Some((BigInt::ZERO, 1u8.into()));
    }
    while !b.is_empty() {
        spend(300 + 8 * a.len() as u64);
        if bits(&a) > bits(&b) + slack {
            let numerator = BigInt::from(number(&b));
            return Some((if negative { -numerator } else { numerator }, number(&v)));
        }
        // Batched steps have quotients below 2^31, so they cannot pass over a larger one.
        if let Some(steps) = leading_steps(&a, &b).filter(|_| slack >= 32) {
            transform(&mut a, &mut b, steps);
            transform(&mut u, &mut v, steps.map(i64::abs));
            negative ^= steps[3] < 0;
        } else {
            let (quotient, remainder) = number(&a).div_rem(&number(&b));
            let next = (number(&u) + quotient * number(&v)).to_u64_digits();
            a = std::mem::replace(&mut b, remainder.to_u64_digits());
            u = std::mem::replace(&mut v, next);
            negative = !negative;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random(rng: &mut fastrand::Rng, words: usize) -> BigUint {
        let digit =
            |rng: &mut fastrand::Rng| [0, u64::MAX, rng.u64(..), rng.u64(..), rng.u64(..)][rng.usize(..5)];
        (number(&(0..rng.usize(1..=words)).map(|_| digit(rng)).collect::<Vec<_>>()) >> rng.u32(..64)) + 1u8
    }

    #[test]
    fn gcd_agrees_with_the_binary_algorithm() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let common = random(rng, 4);
            let (a, b) = (random(rng, 9) * &common, random(rng, 9) * &common);
            assert_eq!(gcd(&a, &b), a.gcd(&b));
        }
    }

    #[test]
    fn unbalanced_fractions_are_recovered() {
        let rng = &mut fastrand::Rng::with_seed(2);
        let modulus = (BigUint::from(1u8) << 1279) - 1u8;
        for _ in 0..300 {
            let (n, d) = (
                BigUint::from(rng.u64(1..)).pow(rng.u32(..12)),
                BigUint::from(rng.u64(1..)).pow(rng.u32(..7)),
            );
            let (n, d) = (&n / n.gcd(&d), &d / n.gcd(&d));
            let residue = &n * d.modinv(&modulus).unwrap() % &modulus;
            assert_eq!(reconstruct(&residue, &modulus, 40), Some((n.clone().into(), d.clone())));
            assert_eq!(reconstruct(&(&modulus - residue), &modulus, 40), Some((-BigInt::from(n), d)));
        }
    }
}
