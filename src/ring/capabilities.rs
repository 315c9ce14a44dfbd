//! What each built-in ring can do beyond its arithmetic. The choice of an algorithm rests on this.

use super::multivariate::PolynomialRing;
use super::power_basis::MAX_PLACES;
use super::{Coefficients, Kind};
use crate::number::Integer;

/// How a computation over a ring can be moved to prime fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// The ring is the prime field with this many elements.
    IsPrimeField(u64),
    /// The ring is a tower of algebraic extensions of the prime field with this many elements.
    ExtendsPrimeField(u64),
    /// The elements can be reduced modulo primes, and recovered from their residues.
    ModuloPrimes,
    /// The elements can be evaluated at points modulo primes, and recovered from their values. A
    /// point has a coordinate for each of this many parameters.
    AtPoints { parameters: usize },
    /// The ring is a number field. Its elements can be evaluated at the roots of its moduli modulo
    /// primes, and recovered from their values.
    AtRoots,
    /// The ring is ZZ or ZZ/n, so its linear algebra is that of lattices.
    IsIntegers,
    /// The work has to be done in the ring itself.
    Impossible,
}

pub struct Capabilities<'a> {
    pub reduction: Reduction,
    /// The ring as polynomials over a smaller one, whose variables may then join an algebra's own.
    /// For a quotient ring these are the polynomials before the quotient is taken.
    pub flattening: Option<&'a PolynomialRing>,
    /// Whether remainders get smaller as they do in ZZ, so that Euclid's algorithm ends.
    pub has_integer_remainders: bool,
    /// Whether the ring is a field of fractions of polynomials that have a packed form.
    pub has_packed_fractions: bool,
}

impl Coefficients {
    /// The number n if the ring is ZZ/n, and 0 if it is ZZ. It must be one of the two.
    pub(crate) fn integer_modulus(&self) -> Integer {
        if let Kind::Residues(n) = self.kind() {
            n.clone()
        } else {
            Integer::ZERO
        }
    }

    pub(crate) fn capabilities(&self) -> Capabilities<'_> {
        let none = Capabilities {
            reduction: Reduction::Impossible,
            flattening: None,
            has_integer_remainders: false,
            has_packed_fractions: matches!(self.kind(), Kind::Fractions(field) if field.ring.packed().is_ok()),
        };

        match self.kind() {
            Kind::PrimeField(p) => Capabilities {
                reduction: Reduction::IsPrimeField(*p),
                ..none
            },
            Kind::Rationals => Capabilities {
                reduction: Reduction::ModuloPrimes,
                ..none
            },
            Kind::Integers | Kind::Residues(_) => Capabilities {
                reduction: Reduction::IsIntegers,
                has_integer_remainders: true,
                ..none
            },
            Kind::Polynomials(ring) => Capabilities {
                flattening: Some(ring),
                ..none
            },
            Kind::Quotient(ring) => Capabilities {
                flattening: Some(ring.polynomials()),
                ..none
            },
            Kind::Fractions(field) if *field.base.kind() == Kind::Rationals => {
                let parameters = self.own_names().len();
                Capabilities {
                    reduction: Reduction::AtPoints { parameters },
                    ..none
                }
            }
            Kind::Extension { .. } if self.place_count() <= MAX_PLACES => {
                let reduction = match self.below_extensions().capabilities().reduction {
                    Reduction::IsPrimeField(p) => Reduction::ExtendsPrimeField(p),
                    Reduction::ModuloPrimes => Reduction::AtRoots,
                    _ => Reduction::Impossible,
                };
                Capabilities { reduction, ..none }
            }
            Kind::Fractions(_) | Kind::Extension { .. } => none,
        }
    }
}
