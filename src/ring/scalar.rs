//! How the elements of the built-in rings are stored.
//!
//! Every element is kept in a normal form, so that equal elements compare equal and hash alike.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Polynomial;
use super::fraction::Fraction;
use super::univariate::Dense;
use crate::number::random::{Fingerprint, Fingerprinted};
use crate::number::{Integer, Rational};

/// An element of a [`Coefficients`](super::Coefficients) ring. Only the ring that made it can
/// interpret it, and another ring may panic when given it.
///
/// [`Coefficients::value`](super::Coefficients::value) gives its value as numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scalar(pub(super) Representation);

/// The large forms are shared, so that a scalar is always cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Representation {
    /// An element of GF(p), as a residue in `0..p`.
    Word(u64),
    /// An element of QQ or ZZ, or one of ZZ/n as a residue in `0..n`.
    Number(Rational),
    /// An element of K\[t…\].
    Sparse(Arc<Polynomial>),
    /// An element of K(t…).
    Fraction(Arc<Fraction>),
    /// An element of K\[a\]/(m), as a polynomial of lower degree than m.
    Dense(Arc<Dense>),
}

/// The data that a [`Scalar`] can hold. `From` would do the same, but users could call it.
pub trait IntoScalar {
    fn into_scalar(self) -> Scalar;
}

/// Defines the way into one representation, and the method that reads it back.
macro_rules! representation {
    ($variant:ident, $read:ident, $type:ty) => {
        impl Scalar {
            #[inline]
            pub(crate) fn $read(&self) -> &$type {
                let Representation::$variant(value) = &self.0 else {
                    wrong_ring()
                };
                value
            }
        }

        impl IntoScalar for $type {
            #[inline]
            fn into_scalar(self) -> Scalar {
                Scalar(Representation::$variant(self.into()))
            }
        }
    };
}

representation!(Word, word, u64);
representation!(Number, number, Rational);
representation!(Sparse, sparse, Polynomial);
representation!(Fraction, fraction, Fraction);
representation!(Dense, dense, Dense);

impl IntoScalar for Integer {
    #[inline]
    fn into_scalar(self) -> Scalar {
        Rational::from(self).into_scalar()
    }
}

#[cold]
fn wrong_ring() -> ! {
    panic!("this scalar belongs to another ring")
}

impl Scalar {
    #[inline]
    pub(crate) fn new(data: impl IntoScalar) -> Self {
        data.into_scalar()
    }

    #[inline]
    pub(super) fn word_mut(&mut self) -> &mut u64 {
        let Representation::Word(value) = &mut self.0 else {
            wrong_ring()
        };
        value
    }

    #[inline]
    pub(super) fn number_mut(&mut self) -> &mut Rational {
        let Representation::Number(value) = &mut self.0 else {
            wrong_ring()
        };
        value
    }

    /// The number that is stored, for an element of a ring at the bottom of a tower.
    pub(super) fn to_rational(&self) -> Option<BigRational> {
        match &self.0 {
            Representation::Word(residue) => Some(BigInt::from(*residue).into()),
            Representation::Number(number) => Some(number.to_big()),
            Representation::Sparse(_) | Representation::Fraction(_) | Representation::Dense(_) => {
                None
            }
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        match &self.0 {
            Representation::Word(a) => *a == 0,
            Representation::Number(a) => a.is_zero(),
            Representation::Sparse(a) => a.is_zero(),
            Representation::Fraction(a) => a.num.is_zero(),
            Representation::Dense(a) => a.is_empty(),
        }
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        match &self.0 {
            Representation::Word(a) => *a == 1,
            Representation::Number(a) => a.num.is_one() && a.den.is_one(),
            Representation::Sparse(a) => is_constant_one(a),
            Representation::Fraction(a) => is_constant_one(&a.num) && is_constant_one(&a.den),
            Representation::Dense(a) => matches!(&a[..], [c] if c.is_one()),
        }
    }

    /// Roughly the machine words that the numbers in this element take.
    pub(super) fn words(&self) -> u64 {
        let words_of = |f: &Polynomial| f.coefficients().map(Self::words).sum::<u64>();
        match &self.0 {
            Representation::Word(_) => 1,
            Representation::Number(a) => words_of_number(a),
            Representation::Sparse(a) => words_of(a),
            Representation::Fraction(a) => words_of(&a.num) + words_of(&a.den),
            Representation::Dense(a) => a.iter().map(Self::words).sum(),
        }
    }
}

/// The size of a fraction in machine words. It is 1 when both parts are small.
#[inline]
pub(super) fn words_of_number(a: &Rational) -> u64 {
    a.num.words() + a.den.words() - 1
}

/// Whether `f` is the polynomial 1.
pub(super) fn is_constant_one(f: &Polynomial) -> bool {
    matches!(&f[..], [term] if term.monomial.is_constant() && term.coefficient.is_one())
}

impl Fingerprinted for Scalar {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        match &self.0 {
            Representation::Word(a) => a.feed(fingerprint),
            Representation::Number(a) => a.feed(fingerprint),
            Representation::Sparse(a) => a.feed(fingerprint),
            Representation::Fraction(a) => (&a.num, &a.den).feed(fingerprint),
            Representation::Dense(a) => a.feed(fingerprint),
        }
    }
}
