//! The operations on long numbers that `num-bigint` does slowly: gcds, and reading and writing digits.
//!
//! Numbers are stored as `num-bigint` values, because the public API hands those out, so each call
//! here converts. The tables give the processor time with the conversions, as a fraction of that of
//! a routine written on `num-bigint`: Lehmer's method for gcds, and reading digits in halves.
//!
//! ```text
//! gcd, words          2      8     64   1,000     20,000
//! time             0.79   0.78   0.63    0.36       0.23
//!
//! reading, digits    25    150  2,000  20,000  1,000,000
//! time             1.08   0.82   0.72    0.89       0.51
//! ```

use dashu_int::ops::Gcd;
use dashu_int::{UBig, Word};
use num_bigint::BigUint;
use smallvec::SmallVec;

/// The greatest common divisor of two numbers that are not both zero.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    from_dashu(&to_dashu(a).gcd(to_dashu(b)))
}

/// The value of a string of decimal digits, if it is one.
pub fn from_decimal(digits: &str) -> Option<BigUint> {
    let n = UBig::from_str_radix(digits, 10).ok()?;
    Some(from_dashu(&n))
}

/// Appends the decimal digits of a number.
pub fn push_decimal(text: &mut String, n: &BigUint) {
    /// Longer numbers are better split in halves than divided again and again.
    const MOST_WORDS: usize = 64;
    /// The highest power of ten in a word, and its number of zeros.
    const GROUP: u128 = 10u128.pow(GROUP_DIGITS as u32);
    const GROUP_DIGITS: usize = 19;

    if n.iter_u64_digits().len() > MOST_WORDS {
        return text.push_str(&to_dashu(n).to_string());
    }

    let mut words: SmallVec<[u64; MOST_WORDS]> = n.iter_u64_digits().collect();
    let mut digits = [b'0'; (MOST_WORDS + 1) * GROUP_DIGITS];
    let mut start = digits.len();
    while let Some(&top) = words.last() {
        if top == 0 {
            words.pop();
            continue;
        }

        let mut remainder = 0u64;
        for word in words.iter_mut().rev() {
            let quotient = ((u128::from(remainder) << 64 | u128::from(*word)) / GROUP) as u64;
            remainder = word.wrapping_sub(quotient.wrapping_mul(GROUP as u64));
            *word = quotient;
        }
        start -= GROUP_DIGITS;
        let group = &mut digits[start..start + GROUP_DIGITS];
        group[..3].copy_from_slice(&eight_digits(remainder / 10u64.pow(16))[5..]);
        group[3..11].copy_from_slice(&eight_digits(remainder / 10u64.pow(8) % 10u64.pow(8)));
        group[11..].copy_from_slice(&eight_digits(remainder % 10u64.pow(8)));
    }

    let first = (start..digits.len()).find(|&k| digits[k] != b'0');
    let digits = &digits[first.unwrap_or(digits.len() - 1)..];
    text.push_str(str::from_utf8(digits).expect("digits are ASCII"));
}

/// The digits of a number below 10^8. It is split in halves three times, and all the parts of one
/// round are divided at once, side by side in a word.
fn eight_digits(n: u64) -> [u8; 8] {
    let fours = (n / 10_000) | ((n % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let ones = tens | ((twos - 10 * tens) << 8);
    (ones + u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

// Both crates list the lowest digit first. A `Word` has 32 or 64 bits, depending on the platform.

fn to_dashu(n: &BigUint) -> UBig {
    const WORDS_PER_DIGIT: u32 = u64::BITS / Word::BITS;

    let digits = n.iter_u64_digits();
    let mut words = Vec::with_capacity(digits.len() * WORDS_PER_DIGIT as usize);
    for digit in digits {
        for k in 0..WORDS_PER_DIGIT {
            words.push((digit >> (k * Word::BITS)) as Word);
        }
    }
    UBig::from_words(&words)
}

fn from_dashu(n: &UBig) -> BigUint {
    const DIGITS_PER_WORD: u32 = Word::BITS / u32::BITS;

    let words = n.as_words();
    let mut digits = Vec::with_capacity(words.len() * DIGITS_PER_WORD as usize);
    for word in words {
        for k in 0..DIGITS_PER_WORD {
            digits.push((word >> (k * u32::BITS)) as u32);
        }
    }
    BigUint::new(digits)
}

#[cfg(test)]
mod tests {
    use num_integer::Integer as _;

    use super::*;

    /// A positive number in which digits of all zeros and all ones are common, to exercise carries.
    fn random(rng: &mut fastrand::Rng, words: usize) -> BigUint {
        let mut n = BigUint::ZERO;
        for _ in 0..rng.usize(1..=words) {
            let digit = match rng.usize(..5) {
                0 => 0,
                1 => u64::MAX,
                _ => rng.u64(..),
            };
            n = (n << 64) + digit;
        }
        (n >> rng.u32(..64)) + 1u8
    }

    #[test]
    fn gcd_agrees_with_the_binary_algorithm() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for (words, trials) in [(9, 5000), (500, 10)] {
            for _ in 0..trials {
                let common = random(rng, words / 2);
                let a = random(rng, words) * &common;
                let b = random(rng, words) * &common;
                assert_eq!(gcd(&a, &b), a.gcd(&b));
            }
        }
    }

    #[test]
    fn printed_numbers_are_read_back() {
        let rng = &mut fastrand::Rng::with_seed(2);
        for words in [1, 2, 3, 10, 100, 1000, 5000] {
            let n = random(rng, words);
            assert_eq!(from_decimal(&format!("00{n}")), Some(n));
        }
    }

    #[test]
    fn digits_agree_with_the_library() {
        let rng = &mut fastrand::Rng::with_seed(3);
        let powers = (0..1300).map(|k| BigUint::from(10u8).pow(k));
        let edges = powers.flat_map(|n| [&n - 1u8, n]);
        let longest = (BigUint::from(1u8) << 4096) - 1u8;
        for n in edges
            .chain([longest])
            .chain((0..2000).map(|_| random(rng, 70)))
        {
            let mut text = String::new();
            push_decimal(&mut text, &n);
            assert_eq!(text, n.to_string());
        }
    }
}
