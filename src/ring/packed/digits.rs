//! Whole numbers as signed digits in the base 2^52, the lowest first.
//!
//! A digit lies in −2^51..2^51, so a number has one form and needs no sign. A product of two digits
//! leaves 24 bits of an `i128` free. So millions of products can be added up with no thought of
//! carries, which are made once at the end. A residue modulo p is a single digit in 0..p.

use num_bigint::{BigInt, BigUint, Sign};

use crate::number::Integer;

pub const BITS: u32 = 52;

/// The number of products of digits that one sum can take.
pub const MOST_SUMMANDS: usize = 1 << 23;

/// The digits that a carry out of the last sum can fill.
pub const CARRY_WIDTH: usize = 2;

/// The digit that is congruent to `n`.
#[inline]
fn lowest(n: i128) -> i64 {
    (n as i64) << (64 - BITS) >> (64 - BITS)
}

#[inline]
pub fn is_one_digit(n: i128) -> bool {
    i128::from(lowest(n)) == n
}

/// A number of digits that is enough for any number of this many bits.
pub fn width_for(bits: u64) -> usize {
    (bits as usize + 2).div_ceil(BITS as usize)
}

/// Writes the digits of Σ sums_k·2^(52·k), for which there must be room.
#[inline]
pub fn carry(sums: impl IntoIterator<Item = i128>, digits: &mut [i64]) {
    let mut sums = sums.into_iter();
    let mut rest = 0;
    for digit in digits {
        rest += sums.next().unwrap_or(0);
        *digit = lowest(rest);
        rest = (rest - i128::from(*digit)) >> BITS;
    }
    debug_assert_eq!(rest, 0);
}

/// Writes the digits of `n`, for which there must be room.
#[inline]
pub fn write(n: &Integer, digits: &mut [i64]) {
    let big = match n {
        Integer::Small(n) => return carry([i128::from(*n)], digits),
        Integer::Big(big) => big,
    };

    let sign = if n.is_negative() { -1 } else { 1 };
    let mut words = big.iter_u64_digits();
    let (mut buffer, mut filled) = (0u128, 0);
    let pieces = std::iter::repeat_with(|| {
        if filled < BITS {
            buffer |= u128::from(words.next().unwrap_or(0)) << filled;
            filled += 64;
        }
        let piece = buffer & ((1 << BITS) - 1);
        buffer >>= BITS;
        filled -= BITS;
        sign * piece as i128
    });
    carry(pieces, digits);
}

/// The digits without the zeros at the top.
#[inline]
pub fn significant(digits: &[i64]) -> &[i64] {
    let length = digits.iter().rposition(|&d| d != 0).map_or(0, |k| k + 1);
    &digits[..length]
}

#[inline]
pub fn to_integer(digits: &[i64]) -> Integer {
    match *significant(digits) {
        [] => Integer::ZERO,
        [low] => Integer::Small(low),
        [low, high] => (i128::from(low) + (i128::from(high) << BITS)).into(),
        ref long => to_big(long).into(),
    }
}

fn to_big(digits: &[i64]) -> BigInt {
    // The highest digit outweighs all the others, so it has the sign of the number.
    let sign = digits[digits.len() - 1].signum();

    let mut words = Vec::with_capacity(2 * digits.len());
    let (mut buffer, mut filled) = (0i128, 0);
    for digit in digits {
        buffer += i128::from(sign * digit) << filled;
        filled += BITS;
        while filled >= 32 {
            words.push(buffer as u32);
            buffer >>= 32;
            filled -= 32;
        }
    }
    words.push(buffer as u32);

    let sign = if sign < 0 { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, BigUint::new(words))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_near_powers_of_two_are_read_back() {
        for bits in 0..330 {
            for (sign, offset) in [(1, -1), (1, 0), (1, 1), (-1, -1), (-1, 0), (-1, 1)] {
                let n = Integer::from((BigInt::from(sign) << bits) + offset);
                let mut digits = vec![0; width_for(n.bits())];
                write(&n, &mut digits);
                assert_eq!(to_integer(&digits), n);
            }
        }
    }
}
