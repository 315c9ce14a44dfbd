//! Integers as lists of short signed digits.
//!
//! A digit has 56 bits, so that thousands of products of two digits can be added in 128 bits before
//! anything has to be carried. The lowest digit comes first, every digit has the sign of the number,
//! and the last is not zero. Zero has no digits.

use num_bigint::{BigInt, BigUint, Sign};

use crate::number::Integer;

pub type Digit = i64;

pub const BITS: u32 = 56;
pub const MASK: Digit = (1 << BITS) - 1;

/// Appends the digits of `n`.
fn append(n: &Integer, digits: &mut Vec<Digit>) {
    let start = digits.len();
    let sign = if n.is_negative() { -1 } else { 1 };
    let (mut waiting, mut count) = (0u128, 0);
    let mut feed = |word: u64| {
        waiting |= u128::from(word) << count;
        count += u64::BITS;
        while count >= BITS {
            digits.push(sign * (waiting as Digit & MASK));
            waiting >>= BITS;
            count -= BITS;
        }
    };
    match n {
        Integer::Small(n) => feed(n.unsigned_abs()),
        Integer::Big(n) => n.iter_u64_digits().for_each(feed),
    }

    digits.push(sign * waiting as Digit);
    while digits.len() > start && digits.last() == Some(&0) {
        digits.pop();
    }
}

pub fn from_integer(n: &Integer) -> Vec<Digit> {
    let mut digits = Vec::new();
    append(n, &mut digits);
    digits
}

pub fn to_integer(digits: &[Digit]) -> Integer {
    match *digits {
        [] => return Integer::ZERO,
        [low] => return low.into(),
        [low, high] => return ((i128::from(high) << BITS) + i128::from(low)).into(),
        _ => {}
    }

    let mut words = Vec::with_capacity(2 * digits.len());
    let (mut waiting, mut count) = (0u128, 0);
    for digit in digits {
        waiting |= u128::from(digit.unsigned_abs()) << count;
        count += BITS;
        while count >= u32::BITS {
            words.push(waiting as u32);
            waiting >>= u32::BITS;
            count -= u32::BITS;
        }
    }
    words.push(waiting as u32);

    let sign = if is_negative(digits) {
        Sign::Minus
    } else {
        Sign::Plus
    };
    BigInt::from_biguint(sign, BigUint::new(words)).into()
}

fn is_negative(digits: &[Digit]) -> bool {
    digits.last().is_some_and(|&top| top < 0)
}

/// The number of binary digits of the absolute value.
fn bits(digits: &[Digit]) -> u64 {
    digits.last().map_or(0, |top| {
        let in_top = u64::BITS - top.unsigned_abs().leading_zeros();
        (digits.len() as u64 - 1) * u64::from(BITS) + u64::from(in_top)
    })
}

/// Removes zeros from the top.
pub fn trim(digits: &mut Vec<Digit>) {
    while digits.last() == Some(&0) {
        digits.pop();
    }
}

/// Some integers, with their digits one after another.
#[derive(Default)]
pub struct Numbers {
    pub digits: Vec<Digit>,
    /// Where the digits of each number end.
    ends: Vec<usize>,
    /// The most digits that a number has.
    pub height: usize,
}

impl Numbers {
    pub fn new(integers: &[Integer]) -> Self {
        let mut numbers = Self::default();
        for n in integers {
            append(n, &mut numbers.digits);
            numbers.close();
        }
        numbers
    }

    pub fn push(&mut self, number: &[Digit]) {
        self.digits.extend_from_slice(number);
        self.close();
    }

    /// Makes a number of the digits that belong to none yet.
    fn close(&mut self) {
        let start = self.ends.last().unwrap_or(&0);
        self.height = self.height.max(self.digits.len() - start);
        self.ends.push(self.digits.len());
    }

    pub fn first(&self) -> &[Digit] {
        &self.digits[..self.ends[0]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Digit]> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| &self.digits[std::mem::replace(&mut start, end)..end])
    }
}

/// Which remainder a division by d leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    /// The one in (−d/2, d/2], which keeps numbers small.
    Nearest,
    /// The one in [0, d), which the reduced basis has.
    Down,
}

/// Replaces `value` with its remainder by a positive `divisor`, and sets `quotient`. The lowest
/// digit of the quotient may be as large as 2^56.
pub fn divide(
    value: &mut Vec<Digit>,
    divisor: &[Digit],
    rounding: Rounding,
    quotient: &mut Vec<Digit>,
) {
    quotient.clear();
    match *divisor {
        [1] => std::mem::swap(value, quotient),
        [digit] => divide_by_digit(value, digit, rounding, quotient),
        _ => divide_by_long(value, divisor, rounding, quotient),
    }
}

fn divide_by_digit(
    value: &mut Vec<Digit>,
    divisor: Digit,
    rounding: Rounding,
    quotient: &mut Vec<Digit>,
) {
    let Some(&top) = value.last() else { return };
    let sign = top.signum();
    std::mem::swap(value, quotient);

    let mut remainder = 0;
    for digit in quotient.iter_mut().rev() {
        let part = u128::from(remainder) << BITS | u128::from(digit.unsigned_abs());
        let whole = (part / u128::from(divisor as u64)) as u64;
        remainder = (part - u128::from(whole) * u128::from(divisor as u64)) as u64;
        *digit = sign * whole as Digit;
    }

    // So far the quotient has been rounded towards zero.
    let mut remainder = sign * remainder as Digit;
    let is_outside = match rounding {
        Rounding::Nearest => 2 * remainder > divisor || 2 * remainder <= -divisor,
        Rounding::Down => remainder < 0,
    };
    if is_outside {
        remainder -= sign * divisor;
        quotient[0] += sign;
    }

    trim(quotient);
    if remainder != 0 {
        value.push(remainder);
    }
}

fn divide_by_long(
    value: &mut Vec<Digit>,
    divisor: &[Digit],
    rounding: Rounding,
    quotient: &mut Vec<Digit>,
) {
    let is_small = bits(value) + 2 <= bits(divisor);
    if is_small && (rounding == Rounding::Nearest || !is_negative(value)) {
        return;
    }

    let divisor = to_integer(divisor);
    let (mut whole, mut remainder) = to_integer(value).div_mod(&divisor);
    if rounding == Rounding::Nearest && &remainder + &remainder > divisor {
        remainder = &remainder - &divisor;
        whole = &whole + &Integer::ONE;
    }

    value.clear();
    append(&remainder, value);
    append(&whole, quotient);
}
