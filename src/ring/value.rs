//! The elements of the built-in rings as numbers that a user's program can take apart.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Coefficients, Kind, Polynomial, Ring, Scalar};
use crate::stack::deeper;

/// The value of a [`Scalar`] as numbers, from [`Coefficients::value`].
///
/// The variant depends on the ring alone: the number 2 is an `Integer` in `ZZ`, a `Rational` in
/// `QQ` and a `Polynomial` in `QQ[t]`. In a ring that is built on another ring K, the nested values
/// are elements of K. Two elements of one ring are equal exactly when their values are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum ScalarValue {
    /// An element of `ZZ`.
    Integer(BigInt),
    /// An element of `QQ`, in lowest terms.
    Rational {
        /// The numerator, which carries the sign.
        numerator: BigInt,
        /// The denominator, which is positive.
        denominator: BigInt,
    },
    /// An element of `GF(p)` or `ZZ/n`.
    Residue {
        /// The least non-negative representative.
        value: BigInt,
        /// p or n.
        modulus: BigInt,
    },
    /// An element of `K[t1, …]`. Its terms are in descending degree reverse lexicographic order,
    /// and 0 has none. An element of `K[t1, …]/(f1, …)` is its normal form, and in `K[t, 1/t]` the
    /// exponent of 1/t comes right after that of t.
    Polynomial(Vec<ScalarTerm>),
    /// An element of `K(t1, …)`, as a quotient of two coprime polynomials over K.
    ///
    /// When K is `QQ`, all the coefficients are whole numbers, no prime divides them all, and the
    /// denominator's leading coefficient is positive. Over any other K the denominator is monic.
    Fraction {
        /// The terms of the numerator, in the order of a `Polynomial`.
        numerator: Vec<ScalarTerm>,
        /// The terms of the denominator, in the same order.
        denominator: Vec<ScalarTerm>,
    },
    /// An element of `K[a]/(m)`, as its coordinates in the basis 1, a, …, a^(d−1), where d is the
    /// degree of m. There are always d of them.
    Algebraic(Vec<ScalarValue>),
}

/// One term of a polynomial in a [`ScalarValue`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ScalarTerm {
    /// The exponent of each variable, in the order of the ring's description. `K[s][t]` is the ring
    /// `K[s, t]` and `K(s)(t)` is `K(s, t)`, so their terms have two exponents.
    pub exponents: Vec<u32>,
    /// The coefficient, which is not zero.
    pub coefficient: ScalarValue,
}

impl Coefficients {
    /// The value of an element of this ring, as numbers.
    ///
    /// ```
    /// use spbw::{Coefficients, Ring, ScalarValue};
    ///
    /// let ring: Coefficients = "ZZ[s, t]".parse()?;
    /// let ScalarValue::Polynomial(terms) = ring.value(&ring.parse("3*s^2*t - 5")?) else {
    ///     unreachable!("every element of this ring is a polynomial");
    /// };
    ///
    /// assert_eq!(terms.len(), 2);
    /// assert_eq!(terms[0].exponents, [2, 1]);
    /// assert_eq!(terms[0].coefficient, ScalarValue::Integer(3.into()));
    /// # Ok::<(), spbw::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// It may panic if `a` belongs to another ring.
    pub fn value(&self, a: &Scalar) -> ScalarValue {
        deeper(|| match self.kind() {
            Kind::Integers => ScalarValue::Integer(a.number().num.big().into_owned()),
            Kind::Rationals => ScalarValue::Rational {
                numerator: a.number().num.big().into_owned(),
                denominator: a.number().den.big().into_owned(),
            },
            Kind::PrimeField(p) => ScalarValue::Residue {
                value: (*a.word()).into(),
                modulus: (*p).into(),
            },
            Kind::Residues(n) => ScalarValue::Residue {
                value: a.number().num.big().into_owned(),
                modulus: n.big().into_owned(),
            },
            Kind::Polynomials(ring) => {
                ScalarValue::Polynomial(ring.base.terms_as_values(a.sparse()))
            }
            Kind::Quotient(ring) => ring.cover.value(a),
            // Over QQ the two parts are stored over ZZ, whose elements QQ reads as its own.
            Kind::Fractions(field) => ScalarValue::Fraction {
                numerator: field.base.terms_as_values(&a.fraction().num),
                denominator: field.base.terms_as_values(&a.fraction().den),
            },
            Kind::Extension { base, modulus, .. } => {
                let mut coordinates: Vec<_> = a.dense().iter().map(|c| base.value(c)).collect();
                coordinates.resize(modulus.len() - 1, base.value(&base.zero()));
                ScalarValue::Algebraic(coordinates)
            }
        })
    }

    /// The names that the exponents in a [`value`](Self::value) belong to, from the innermost ring outwards.
    /// The inverse of t is among them as `t^-1`.
    pub fn exponent_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for level in self.tower() {
            let written = match level.kind() {
                Kind::Quotient(ring) => &ring.cover,
                Kind::Integers
                | Kind::Rationals
                | Kind::PrimeField(_)
                | Kind::Residues(_)
                | Kind::Polynomials(_)
                | Kind::Fractions(_)
                | Kind::Extension { .. } => level,
            };
            names.splice(..0, written.own_names().iter().cloned());
        }
        names
    }

    /// An element of `QQ` or `ZZ` as a fraction, or one of `GF(p)` or `ZZ/n` as its least
    /// non-negative representative. Elements of other rings give `None`.
    pub fn to_rational(&self, a: &Scalar) -> Option<BigRational> {
        a.to_rational()
    }

    /// The terms of a polynomial whose coefficients lie in this ring.
    fn terms_as_values(&self, f: &Polynomial) -> Vec<ScalarTerm> {
        let mut terms = Vec::with_capacity(f.len());
        for term in f {
            terms.push(ScalarTerm {
                exponents: term.monomial.exponents.to_vec(),
                coefficient: self.value(&term.coefficient),
            });
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use super::ScalarValue::{Algebraic, Fraction, Integer, Polynomial};
    use super::*;

    fn value_of(ring: &str, element: &str) -> ScalarValue {
        let ring: Coefficients = ring.parse().unwrap();
        ring.value(&ring.parse(element).unwrap())
    }

    fn rational(numerator: i64, denominator: i64) -> ScalarValue {
        ScalarValue::Rational {
            numerator: numerator.into(),
            denominator: denominator.into(),
        }
    }

    fn residue(value: i64, modulus: i64) -> ScalarValue {
        ScalarValue::Residue {
            value: value.into(),
            modulus: modulus.into(),
        }
    }

    fn term(exponents: &[u32], coefficient: ScalarValue) -> ScalarTerm {
        ScalarTerm {
            exponents: exponents.to_vec(),
            coefficient,
        }
    }

    #[test]
    fn numbers_are_in_their_normal_forms() {
        assert_eq!(
            value_of("ZZ", "-2^100"),
            Integer(-(BigInt::from(1) << 100u32))
        );
        assert_eq!(value_of("QQ", "6/(-4)"), rational(-3, 2));
        assert_eq!(value_of("QQ", "0"), rational(0, 1));
        assert_eq!(value_of("GF(7)", "-1"), residue(6, 7));
        assert_eq!(value_of("ZZ/12", "-1"), residue(11, 12));
    }

    #[test]
    fn a_polynomial_lists_its_largest_term_first() {
        let terms = vec![
            term(&[0, 2], rational(1, 2)),
            term(&[1, 0], rational(-1, 1)),
        ];
        assert_eq!(value_of("QQ[s][t]", "-s + t^2/2"), Polynomial(terms));
        assert_eq!(value_of("QQ[s, t]", "0"), Polynomial(Vec::new()));
    }

    #[test]
    fn a_fraction_has_whole_coefficients_over_the_rationals_and_is_monic_elsewhere() {
        assert_eq!(
            value_of("QQ(q)", "(q/2)/(-q^2/3)"),
            Fraction {
                numerator: vec![term(&[0], rational(-3, 1))],
                denominator: vec![term(&[1], rational(2, 1))]
            }
        );
        assert_eq!(
            value_of("GF(5)(q)", "1/(2*q)"),
            Fraction {
                numerator: vec![term(&[0], residue(3, 5))],
                denominator: vec![term(&[1], residue(1, 5))]
            }
        );
    }

    #[test]
    fn an_algebraic_element_has_a_coordinate_for_every_power() {
        let expected = vec![rational(0, 1), rational(2, 1), rational(0, 1)];
        assert_eq!(value_of("QQ[a]/(a^3 - 2)", "a^4"), Algebraic(expected));
        assert_eq!(
            value_of("QQ[a]/(a - 3)", "a"),
            Algebraic(vec![rational(3, 1)])
        );
    }

    #[test]
    fn values_nest_as_the_tower_does() {
        let a_plus_one = Algebraic(vec![residue(1, 2), residue(1, 2)]);
        assert_eq!(
            value_of("GF(2)[a]/(a^2 + a + 1)[t]", "a^2*t"),
            Polynomial(vec![term(&[1], a_plus_one)])
        );
    }
}
