//! The decimals of a real algebraic number, correctly rounded.
//!
//! An irrational number is never on the border between two roundings. So its interval is narrowed
//! until both ends round to the same digits, and those are the digits of the number.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::real_number::{Real, RealNumber};
use crate::context::Context;
use crate::error::Result;

/// The significant digits that are shown when no precision is asked for.
const DEFAULT_DIGITS: usize = 15;

#[derive(Clone, Copy)]
enum Rounding {
    Down,
    Nearest,
}

impl Rounding {
    /// Rounds x ≥ 0 to a whole number, given ⌊2x⌋.
    fn of_half(self, doubled: BigInt) -> BigInt {
        match self {
            Self::Down => doubled >> 1u8,
            Self::Nearest => (doubled + 1) >> 1u8,
        }
    }
}

impl Real {
    fn is_negative(&self) -> bool {
        match self {
            Self::Exact(value) => value.is_negative(),
            Self::Isolated(root) => root.start.is_negative(),
        }
    }

    /// |number|·10^places, rounded to a whole number.
    fn scaled(&mut self, places: usize, rounding: Rounding, context: &Context) -> Result<BigInt> {
        /// With this many bits to spare, the first interval nearly always decides.
        const GUARD_BITS: u64 = 8;

        let scale = BigInt::from(10).pow(places as u32);
        let root = match self {
            Self::Exact(value) => {
                return Ok(rounding.of_half(2 * value.numer().abs() * scale / value.denom()));
            }
            Self::Isolated(root) => root,
        };

        root.refine(scale.bits() + GUARD_BITS, context)?;
        loop {
            let bits = root.bits;
            let rounded = |end: &BigInt| rounding.of_half((end.abs() * &scale) >> (bits - 1));
            let value = rounded(&root.start);
            if value == rounded(&(&root.start + 1)) {
                return Ok(value);
            }
            root.refine(bits + bits / 4 + 32, context)?;
        }
    }

    /// The decimal places that show this many significant digits of a number other than zero. There
    /// is at least one place.
    fn places_for(&mut self, digits: usize, context: &Context) -> Result<usize> {
        let mut places = digits;
        loop {
            let truncated = self.scaled(places, Rounding::Down, context)?;
            if !truncated.is_zero() {
                let digits_shown = truncated.to_string().len();
                return Ok((places + digits).saturating_sub(digits_shown).max(1));
            }
            places *= 2;
        }
    }

    /// The number with a decimal point and a positive number of significant digits.
    fn into_decimal(mut self, digits: usize, context: &Context) -> Result<String> {
        if matches!(&self, Self::Exact(value) if value.is_zero()) {
            return Ok("0.0".to_owned());
        }

        let mut places = self.places_for(digits, context)?;
        let mut rounded = self.scaled(places, Rounding::Nearest, context)?.to_string();

        // Rounding up may carry into a new digit, as 0.0996 becomes 0.100. The last zero then goes.
        if rounded.len() > digits && places > 1 {
            rounded.pop();
            places -= 1;
        }

        let padded = "0".repeat((places + 1).saturating_sub(rounded.len())) + &rounded;
        let (whole, fraction) = padded.split_at(padded.len() - places);
        let sign = if self.is_negative() { "-" } else { "" };
        Ok(format!("{sign}{whole}.{fraction}"))
    }
}

impl RealNumber {
    /// What `Display` prints with the precision `digits`. A rational number stays a fraction.
    pub(crate) fn decimal_in(&self, digits: usize, context: &Context) -> Result<String> {
        match &self.0 {
            Real::Exact(value) => Ok(value.to_string()),
            Real::Isolated(_) => self.0.clone().into_decimal(digits.max(1), context),
        }
    }
}

impl fmt::Display for RealNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(DEFAULT_DIGITS);
        f.write_str(&Context::enter_infallible(|context| {
            self.decimal_in(digits, context)
        }))
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for RealNumber {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        let decimal = Context::enter_infallible(|context| {
            self.0.clone().into_decimal(DEFAULT_DIGITS, context)
        });

        let mut record = serializer.serialize_map(Some(2))?;
        match &self.0 {
            Real::Exact(value) => record.serialize_entry("exact", &value.to_string())?,
            Real::Isolated(root) => {
                let (lower, upper) = root.ends();
                record.serialize_entry("interval", &[lower.to_string(), upper.to_string()])?;
            }
        }
        record.serialize_entry("decimal", &decimal)?;
        record.end()
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::super::real_number::IsolatedRoot;
    use super::*;

    fn fraction(numerator: i64, denominator: i64) -> Real {
        Real::Exact(BigRational::new(numerator.into(), denominator.into()))
    }

    fn minus_root_of_two() -> Real {
        let polynomial = [-2, 0, 1].map(BigInt::from).into();
        Real::Isolated(IsolatedRoot {
            polynomial,
            start: (-2).into(),
            bits: 0,
        })
    }

    #[test]
    fn decimals_are_rounded_to_the_nearest() -> Result<()> {
        let context = Context::plain();
        assert_eq!(minus_root_of_two().into_decimal(8, &context)?, "-1.4142136");
        assert_eq!(fraction(996, 10_000).into_decimal(2, &context)?, "0.10");
        assert_eq!(fraction(-2000, 3).into_decimal(2, &context)?, "-666.7");
        assert_eq!(fraction(0, 1).into_decimal(2, &context)?, "0.0");
        Ok(())
    }

    #[cfg(feature = "serde")]
    #[test]
    fn a_number_is_serialised_with_its_value_or_its_interval() {
        let json = |number| serde_json::to_string(&RealNumber(number)).unwrap();
        assert_eq!(
            json(fraction(2, 3)),
            r#"{"exact":"2/3","decimal":"0.666666666666667"}"#
        );
        assert_eq!(
            json(minus_root_of_two()),
            r#"{"interval":["-2","-1"],"decimal":"-1.41421356237310"}"#
        );
    }
}
