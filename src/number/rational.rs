//! Fractions in lowest terms.
//!
//! Gcds cost far more than the rest of the arithmetic. Sums and products therefore cancel before
//! they multiply, so that each gcd is taken of the smallest numbers that will do.
//!
//! Source: D. E. Knuth, "The Art of Computer Programming", volume 2, section 4.5.1.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use hashbrown::HashMap;
use num_rational::BigRational;

use super::{Integer, prime};
use crate::context::Context;
use crate::error::Result;

/// The number of numerators that share one gcd with their denominator in [`Rational::over`]. The
/// product of many more would contain most factors of the denominator, and so save nothing.
const NUMERATORS_PER_GCD: usize = 16;

/// A fraction in lowest terms with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    pub num: Integer,
    pub den: Integer,
}

impl Rational {
    pub const ZERO: Self = Self {
        num: Integer::ZERO,
        den: Integer::ONE,
    };
    pub const ONE: Self = Self {
        num: Integer::ONE,
        den: Integer::ONE,
    };

    /// `num/den` for a non-zero `den`.
    pub fn new(num: &Integer, den: &Integer) -> Self {
        let divisor = with_sign_of(den, num.gcd(den));
        Self {
            num: num.div_exact(&divisor),
            den: den.div_exact(&divisor),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.num.is_negative()
    }

    /// The reciprocal, unless the number is zero.
    pub fn inverse(&self) -> Option<Self> {
        if self.is_zero() {
            return None;
        }
        Some(Self {
            num: with_sign_of(&self.num, self.den.clone()),
            den: self.num.abs(),
        })
    }

    /// The image in `GF(p)`, unless `p` divides the denominator.
    pub fn residue(&self, p: u64) -> Option<u64> {
        let inverse = prime::inverse(self.den.residue(p), p)?;
        Some(prime::mul(self.num.residue(p), inverse, p))
    }

    /// The numerators of `values` over their least common denominator, and that denominator.
    pub fn common_denominator<'a>(
        values: impl Iterator<Item = &'a Self> + Clone,
    ) -> (Vec<Integer>, Integer) {
        let mut common = Integer::ONE;
        for value in values.clone() {
            common = common.lcm(&value.den);
        }

        let numerators = values.map(|value| &value.num * &common.div_exact(&value.den));
        (numerators.collect(), common)
    }

    /// Scales `values` by a positive number to whole numbers with no common factor.
    pub fn make_primitive(values: &mut [Self], context: &Context) -> Result<()> {
        if values.iter().any(|value| !value.den.is_one()) {
            let (numerators, common) = Self::common_denominator(values.iter());
            for (value, numerator) in values.iter_mut().zip(numerators) {
                context.spend(common.work_of_gcd(&value.den, &value.den))?;
                *value = numerator.into();
            }
        }

        // Starting from the shortest number keeps every gcd short.
        let non_zero = values.iter().filter(|value| !value.is_zero());
        let Some(shortest) = non_zero.min_by_key(|value| value.num.bits()) else {
            return Ok(());
        };
        let mut content = shortest.num.clone();
        for value in values.iter() {
            let gcd = content.gcd(&value.num);
            context.spend(content.work_of_gcd(&value.num, &gcd))?;
            if gcd.is_one() {
                return Ok(());
            }
            content = gcd;
        }

        for value in values {
            value.num = value.num.div_exact(&content);
        }
        Ok(())
    }

    /// Each numerator over the non-zero `den`, in lowest terms.
    pub fn over(numerators: &[Integer], den: &Integer) -> Vec<Self> {
        // Most fractions cancel the same factor, and then share the storage of their denominator.
        let mut denominator_by_factor = HashMap::new();
        let mut fractions = Vec::with_capacity(numerators.len());

        for group in numerators.chunks(NUMERATORS_PER_GCD) {
            let cancellable = gcd_with_product(den, group);
            for numerator in group {
                let gcd = if numerator.is_zero() {
                    den.abs()
                } else {
                    numerator.gcd(&cancellable)
                };
                let factor = with_sign_of(den, gcd);

                let num = numerator.div_exact(&factor);
                let reduced = denominator_by_factor
                    .entry(factor)
                    .or_insert_with_key(|factor| den.div_exact(factor));
                fractions.push(Self {
                    num,
                    den: reduced.clone(),
                });
            }
        }
        fractions
    }

    /// The same number in the type that the public API uses.
    pub fn to_big(&self) -> BigRational {
        BigRational::new_raw(self.num.big().into_owned(), self.den.big().into_owned())
    }
}

/// `magnitude`, negated if `model` is negative.
fn with_sign_of(model: &Integer, magnitude: Integer) -> Integer {
    if model.is_negative() {
        -&magnitude
    } else {
        magnitude
    }
}

/// The gcd of `den` with the product of the non-zero `numerators`. It holds every factor that one
/// of them can cancel, and a product modulo `den` is far cheaper than a gcd for each.
fn gcd_with_product(den: &Integer, numerators: &[Integer]) -> Integer {
    let mut product = Integer::ONE;
    for numerator in numerators {
        if !numerator.is_zero() {
            (_, product) = (&product * numerator).div_mod(den);
        }
    }
    product.gcd(den)
}

impl From<Integer> for Rational {
    fn from(num: Integer) -> Self {
        Self {
            num,
            den: Integer::ONE,
        }
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        Integer::from(n).into()
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        if self.den.is_one() && other.den.is_one() {
            return (&self.num + &other.num).into();
        }

        let shared = self.den.gcd(&other.den);
        let only_in_self = self.den.div_exact(&shared);
        let only_in_other = other.den.div_exact(&shared);
        let num = &(&self.num * &only_in_other) + &(&other.num * &only_in_self);

        // Only a factor of both denominators can cancel.
        let cancelled = num.gcd(&shared);
        Rational {
            num: num.div_exact(&cancelled),
            den: &only_in_self * &other.den.div_exact(&cancelled),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if self.den.is_one() && other.den.is_one() {
            return (&self.num * &other.num).into();
        }

        // Each fraction is in lowest terms, so a numerator can cancel only the other denominator.
        let g = self.num.gcd(&other.den);
        let h = other.num.gcd(&self.den);
        Rational {
            num: &self.num.div_exact(&g) * &other.num.div_exact(&h),
            den: &self.den.div_exact(&h) * &other.den.div_exact(&g),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational {
            num: -&self.num,
            den: self.den.clone(),
        }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.num * &other.den).cmp(&(&other.num * &self.den))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.den.is_one() {
            self.num.fmt(f)
        } else {
            write!(f, "{}/{}", self.num, self.den)
        }
    }
}
