//! The built-in rings, as one tower that is chosen at run time.
//!
//! At the bottom is a ground ring: QQ, ZZ, GF(p) or ZZ/n. Each further level adds named generators
//! to the ring below it, which is called its base.

use std::sync::Arc;

use num_bigint::BigInt;

use super::Scalar;
use super::fraction::FractionField;
use super::multivariate::PolynomialRing;
use super::quotient::QuotientRing;
use super::univariate::{Dense, trimmed};
use crate::number::Integer;
use crate::number::random::{Fingerprint, Fingerprinted};

/// A built-in coefficient ring, read from its description.
///
/// The descriptions are `QQ`, `ZZ`, `GF(p)` and `ZZ/n`, and over them `K[t1, t2]`, `K(q, t)`,
/// `K[t, 1/t]` and `K[t1, t2]/(f1, f2)`. They nest. With the feature `serde`, a ring is serialised as its description.
///
/// ```
/// use spbw::{Coefficients, Ring};
///
/// let field: Coefficients = "QQ(q)".parse()?;
/// let a = field.parse("(q^2 - 1)/(2*q + 2)")?;
/// assert_eq!(field.format(&a), "(q - 1)/2");
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Coefficients(Arc<Kind>);

/// The top level of a tower.
#[derive(PartialEq, Eq)]
pub enum Kind {
    /// QQ.
    Rationals,
    /// ZZ.
    Integers,
    /// GF(p), for a prime below 2^63.
    PrimeField(u64),
    /// ZZ/n, for any other n ≥ 2.
    Residues(Integer),
    /// K\[t…\].
    Polynomials(PolynomialRing),
    /// K(t…), for a field K.
    Fractions(FractionField),
    /// base\[name\]/(modulus), with a monic irreducible modulus.
    Extension {
        base: Coefficients,
        name: String,
        modulus: Dense,
    },
    /// K\[t…\]/(f…) or K\[t, 1/t\].
    Quotient(QuotientRing),
}

impl Coefficients {
    /// The field of rational numbers.
    pub fn rationals() -> Self {
        Self::new(Kind::Rationals)
    }

    pub(crate) fn new(kind: Kind) -> Self {
        Self(Arc::new(kind))
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Kind {
        &self.0
    }

    /// The ring one level down the tower.
    pub(crate) fn base(&self) -> Option<&Self> {
        match self.kind() {
            Kind::Polynomials(ring) => Some(&ring.base),
            Kind::Fractions(field) => Some(&field.base),
            Kind::Extension { base, .. } => Some(base),
            Kind::Quotient(ring) => Some(&ring.polynomials().base),
            Kind::Rationals | Kind::Integers | Kind::PrimeField(_) | Kind::Residues(_) => None,
        }
    }

    /// This ring and every ring below it.
    pub(crate) fn tower(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ring| ring.base())
    }

    /// The names that this level adds.
    pub(crate) fn own_names(&self) -> &[String] {
        match self.kind() {
            Kind::Polynomials(ring) => &ring.names,
            Kind::Fractions(field) => &field.ring.names,
            Kind::Extension { name, .. } => std::slice::from_ref(name),
            Kind::Quotient(ring) => &ring.names,
            Kind::Rationals | Kind::Integers | Kind::PrimeField(_) | Kind::Residues(_) => &[],
        }
    }

    /// The number of names in the whole tower.
    pub(crate) fn generator_count(&self) -> usize {
        self.tower().map(|level| level.own_names().len()).sum()
    }

    /// The base K and the modulus m, if this ring is K\[a\]/(m).
    pub(super) fn as_extension(&self) -> Option<(&Self, &Dense)> {
        match self.kind() {
            Kind::Extension { base, modulus, .. } => Some((base, modulus)),
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Quotient(_) => None,
        }
    }

    /// Whether the ring has finitely many elements.
    pub(super) fn is_finite(&self) -> bool {
        self.tower().all(|level| match level.kind() {
            Kind::PrimeField(_) | Kind::Residues(_) | Kind::Extension { .. } => true,
            Kind::Rationals
            | Kind::Integers
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Quotient(_) => false,
        })
    }

    /// The number of elements of a finite field.
    pub(crate) fn order(&self) -> Option<BigInt> {
        match self.kind() {
            Kind::PrimeField(p) => Some((*p).into()),
            Kind::Extension { base, modulus, .. } => {
                Some(base.order()?.pow(modulus.len() as u32 - 1))
            }
            Kind::Rationals
            | Kind::Integers
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Quotient(_) => None,
        }
    }

    /// An element of [`base`](Self::base) as one of this ring.
    pub(crate) fn embed(&self, c: Scalar) -> Scalar {
        match self.kind() {
            Kind::Polynomials(ring) => Scalar::new(ring.constant(c)),
            Kind::Fractions(field) => Scalar::new(field.constant(c)),
            Kind::Extension { .. } => Scalar::new(trimmed(vec![c])),
            Kind::Quotient(ring) => ring.cover.embed(c),
            Kind::Rationals | Kind::Integers | Kind::PrimeField(_) | Kind::Residues(_) => c,
        }
    }

    /// The image of a whole number.
    pub(crate) fn whole(&self, n: &Integer) -> Scalar {
        match self.kind() {
            Kind::Rationals | Kind::Integers => Scalar::new(n.clone()),
            Kind::PrimeField(p) => Scalar::new(n.residue(*p)),
            Kind::Residues(modulus) => {
                let (_, residue) = n.div_mod(modulus);
                Scalar::new(residue)
            }
            Kind::Polynomials(ring) => self.embed(ring.base.whole(n)),
            Kind::Fractions(field) => self.embed(field.base.whole(n)),
            Kind::Extension { base, .. } => self.embed(base.whole(n)),
            Kind::Quotient(ring) => ring.cover.whole(n),
        }
    }
}

impl Fingerprinted for Coefficients {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        for level in self.tower() {
            match level.kind() {
                Kind::Rationals => 0u32.feed(fingerprint),
                Kind::Integers => 1u32.feed(fingerprint),
                Kind::PrimeField(p) => (2u32, p).feed(fingerprint),
                Kind::Residues(n) => (3u32, n).feed(fingerprint),
                Kind::Polynomials(ring) => (4u32, ring.names.len()).feed(fingerprint),
                Kind::Fractions(field) => (5u32, field.ring.names.len()).feed(fingerprint),
                Kind::Extension { modulus, .. } => (6u32, modulus).feed(fingerprint),
                Kind::Quotient(ring) => (7u32, &ring.basis).feed(fingerprint),
            }
        }
    }
}
