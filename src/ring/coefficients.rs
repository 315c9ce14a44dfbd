//! The built-in rings as one tower that is chosen at run time, and their arithmetic.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::fraction::{Fraction, FractionField};
use super::modulus::Modulus;
use super::polynomial::PolynomialRing;
use super::terms::{self, Terms};
use super::univariate::{Dense, Univariate};
use super::{Ring, evaluate};
use crate::control::{spend, stop};
use crate::error::error;
use crate::limits;
use crate::monomial::Monomial;
use crate::number::random::{Fingerprint, Fingerprinted};
use crate::number::{Integer, Rational, prime};
use crate::stack::deeper;

/// A built-in coefficient ring, read from its description.
///
/// The descriptions are `QQ`, `ZZ`, `GF(p)` and `ZZ/n`, and over them `K[t1, t2]`, `K(q, t)` and
/// `K[a]/(m)`. They nest.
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

#[derive(PartialEq, Eq)]
pub enum Kind {
    Rationals,
    Integers,
    PrimeField(u64),
    Residues(Integer),
    Polynomials(PolynomialRing),
    Fractions(FractionField),
    /// base[name]/(modulus), with a monic irreducible modulus.
    Extension {
        base: Coefficients,
        name: String,
        modulus: Dense,
    },
}

/// An element of a [`Coefficients`] ring. Only the ring that made it can interpret it, and another
/// ring may panic when given it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scalar(Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Word(u64),
    Number(Rational),
    Sparse(Arc<Terms<Scalar>>),
    Fraction(Arc<Fraction>),
    Dense(Arc<Dense>),
}

macro_rules! representation {
    ($variant:ident, $read:ident, $type:ty) => {
        impl Scalar {
            #[inline]
            pub(crate) fn $read(&self) -> &$type {
                let Repr::$variant(value) = &self.0 else { panic!("this scalar belongs to another ring") };
                value
            }
        }

        impl Wrap for $type {
            #[inline]
            fn wrap(self) -> Scalar {
                Scalar(Repr::$variant(self.into()))
            }
        }
    };
}

/// The data that a [`Scalar`] can hold. Not `From`, which users could call.
pub trait Wrap {
    fn wrap(self) -> Scalar;
}

representation!(Word, word, u64);
representation!(Number, number, Rational);
representation!(Sparse, sparse, Terms<Scalar>);
representation!(Fraction, fraction, Fraction);
representation!(Dense, dense, Dense);

impl Wrap for Integer {
    fn wrap(self) -> Scalar {
        Rational::from(self).wrap()
    }
}

impl Scalar {
    #[inline]
    pub(crate) fn new(data: impl Wrap) -> Self {
        data.wrap()
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        match &self.0 {
            Repr::Word(a) => *a == 0,
            Repr::Number(a) => a.is_zero(),
            Repr::Sparse(a) => a.is_empty(),
            Repr::Fraction(a) => a.num.is_empty(),
            Repr::Dense(a) => a.is_empty(),
        }
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        let is_one = |f: &Terms<Scalar>| matches!(&f[..], [(m, c)] if m.is_constant() && c.is_one());
        match &self.0 {
            Repr::Word(a) => *a == 1,
            Repr::Number(a) => a.num.is_one() && a.den.is_one(),
            Repr::Sparse(a) => is_one(a),
            Repr::Fraction(a) => is_one(&a.num) && is_one(&a.den),
            Repr::Dense(a) => matches!(&a[..], [c] if c.is_one()),
        }
    }

    fn size(&self) -> u64 {
        let size = |f: &Terms<Scalar>| f.iter().map(|(_, c)| c.size()).sum::<u64>();
        match &self.0 {
            Repr::Word(_) => 1,
            Repr::Number(a) => a.num.words() + a.den.words() - 1,
            Repr::Sparse(a) => size(a),
            Repr::Fraction(a) => size(&a.num) + size(&a.den),
            Repr::Dense(a) => a.iter().map(Self::size).sum(),
        }
    }
}

impl Coefficients {
    /// The field of rational numbers.
    pub fn rationals() -> Self {
        Self::new(Kind::Rationals)
    }

    /// An element of `QQ` or `ZZ` as a fraction, or one of `GF(p)` or `ZZ/n` as its least non-negative
    /// representative. Elements of other rings give `None`.
    pub fn to_rational(&self, a: &Scalar) -> Option<BigRational> {
        match &a.0 {
            Repr::Word(residue) => Some(BigInt::from(*residue).into()),
            Repr::Number(number) => Some(number.to_big()),
            _ => None,
        }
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
            Kind::Polynomials(PolynomialRing { base, .. })
            | Kind::Fractions(FractionField { base, .. })
            | Kind::Extension { base, .. } => Some(base),
            _ => None,
        }
    }

    /// This ring and every ring below it.
    pub(crate) fn tower(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ring| ring.base())
    }

    /// The names that this level adds.
    pub(crate) fn own_names(&self) -> &[String] {
        match self.kind() {
            Kind::Polynomials(ring) | Kind::Fractions(FractionField { ring, .. }) => &ring.names,
            Kind::Extension { name, .. } => std::slice::from_ref(name),
            _ => &[],
        }
    }

    /// The number of elements of a finite field.
    pub(crate) fn order(&self) -> Option<BigInt> {
        match self.kind() {
            Kind::PrimeField(p) => Some((*p).into()),
            Kind::Extension { base, modulus, .. } => Some(base.order()?.pow(modulus.len() as u32 - 1)),
            _ => None,
        }
    }

    /// An element of [`base`](Self::base) as one of this ring.
    pub(crate) fn embed(&self, c: Scalar) -> Scalar {
        match self.kind() {
            Kind::Polynomials(ring) => Scalar::new(ring.constant(c)),
            Kind::Fractions(field) => Scalar::new(field.constant(c)),
            Kind::Extension { .. } => Scalar::new(if c.is_zero() { vec![] } else { vec![c] }),
            _ => c,
        }
    }

    pub(crate) fn whole(&self, n: &Integer) -> Scalar {
        match self.kind() {
            Kind::Rationals | Kind::Integers => Scalar::new(n.clone()),
            Kind::PrimeField(p) => Scalar::new(n.residue(*p)),
            Kind::Residues(modulus) => Scalar::new(n.div_mod(modulus).1),
            Kind::Polynomials(PolynomialRing { base, .. })
            | Kind::Fractions(FractionField { base, .. })
            | Kind::Extension { base, .. } => self.embed(base.whole(n)),
        }
    }

    /// `sum −= a·b`.
    #[inline]
    pub(crate) fn sub_mul(&self, sum: &mut Scalar, a: &Scalar, b: &Scalar) {
        match (self.kind(), &mut sum.0) {
            (Kind::Integers, Repr::Number(sum)) => sum.num.sub_mul(&a.number().num, &b.number().num),
            (Kind::PrimeField(p), Repr::Word(sum)) => {
                *sum = prime::add(*sum, prime::neg(prime::mul(*a.word(), *b.word(), *p), *p), *p);
            }
            _ => *sum = self.sub(sum, &self.mul(a, b)),
        }
    }
}

impl Fingerprinted for Scalar {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        match &self.0 {
            Repr::Word(a) => a.feed(fingerprint),
            Repr::Number(a) => a.feed(fingerprint),
            Repr::Sparse(a) => a.feed(fingerprint),
            Repr::Fraction(a) => (&a.num, &a.den).feed(fingerprint),
            Repr::Dense(a) => a.feed(fingerprint),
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
            }
        }
    }
}

/// Charges for an operation on large numbers, which may be the whole of a long computation.
#[inline]
fn charge(a: &Scalar, b: &Scalar) {
    let (a, b) = (a.size(), b.size());
    if a + b > 2 {
        spend(100 + a.max(b) * a.min(b).min(32 + 6 * a.min(b).isqrt()));
    }
}

impl Ring for Coefficients {
    type Element = Scalar;

    fn integer(&self, n: &BigInt) -> Scalar {
        self.whole(&n.clone().into())
    }

    fn zero(&self) -> Scalar {
        self.whole(&Integer::ZERO)
    }

    fn one(&self) -> Scalar {
        self.whole(&Integer::ONE)
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Scalar) -> bool {
        a.is_one()
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match self.kind() {
            Kind::PrimeField(p) => Scalar::new(prime::add(*a.word(), *b.word(), *p)),
            Kind::Rationals if !a.number().den.is_one() || !b.number().den.is_one() => {
                spend(300);
                charge(a, b);
                Scalar::new(a.number() + b.number())
            }
            Kind::Rationals | Kind::Integers => Scalar::new(a.number() + b.number()),
            Kind::Residues(_) => self.whole(&(&a.number().num + &b.number().num)),
            _ if a.is_zero() => b.clone(),
            _ if b.is_zero() => a.clone(),
            Kind::Polynomials(ring) => {
                Scalar::new(deeper(|| ring.add(a.sparse().clone(), b.sparse().clone())))
            }
            Kind::Fractions(field) => Scalar::new(deeper(|| field.add(a.fraction(), b.fraction()))),
            Kind::Extension { base, .. } => {
                Scalar::new(deeper(|| Univariate(base).add(a.dense(), b.dense())))
            }
        }
    }

    fn neg(&self, a: &Scalar) -> Scalar {
        match self.kind() {
            Kind::PrimeField(p) => Scalar::new(prime::neg(*a.word(), *p)),
            Kind::Rationals | Kind::Integers => Scalar::new(-a.number()),
            Kind::Residues(_) => self.whole(&-&a.number().num),
            Kind::Polynomials(ring) => Scalar::new(deeper(|| terms::neg(&ring.base, a.sparse()))),
            Kind::Fractions(field) => Scalar::new(deeper(|| field.neg(a.fraction()))),
            Kind::Extension { base, .. } => Scalar::new(deeper(|| Univariate(base).sub(&[], a.dense()))),
        }
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match self.kind() {
            Kind::PrimeField(p) => Scalar::new(prime::mul(*a.word(), *b.word(), *p)),
            _ if a.is_one() => b.clone(),
            _ if b.is_one() => a.clone(),
            Kind::Rationals | Kind::Integers => {
                charge(a, b);
                Scalar::new(a.number() * b.number())
            }
            Kind::Residues(_) => self.whole(&(&a.number().num * &b.number().num)),
            Kind::Polynomials(ring) => Scalar::new(deeper(|| ring.mul(a.sparse(), b.sparse()))),
            Kind::Fractions(field) => Scalar::new(deeper(|| field.mul(a.fraction(), b.fraction()))),
            Kind::Extension { base, modulus, .. } => {
                Scalar::new(deeper(|| Univariate(base).mul_mod(a.dense(), b.dense(), modulus)))
            }
        }
    }

    fn inverse(&self, a: &Scalar) -> Option<Scalar> {
        match self.kind() {
            Kind::PrimeField(p) => prime::inverse(*a.word(), *p).map(Scalar::new),
            Kind::Rationals => a.number().inverse().map(Scalar::new),
            Kind::Integers => a.number().num.abs().is_one().then(|| a.clone()),
            Kind::Residues(n) => a.number().num.big().modinv(&n.big()).map(|b| self.integer(&b)),
            Kind::Polynomials(ring) => deeper(|| ring.inverse(a.sparse())).map(Scalar::new),
            Kind::Fractions(field) => deeper(|| field.inverse(a.fraction())).map(Scalar::new),
            Kind::Extension { base, modulus, .. } => {
                deeper(|| Univariate(base).inverse_mod(a.dense(), modulus)).map(Scalar::new)
            }
        }
    }

    fn generators(&self) -> Vec<(String, Scalar)> {
        let own = |i: usize| match self.kind() {
            Kind::Polynomials(ring) => Scalar::new(ring.variable(i)),
            Kind::Fractions(field) => Scalar::new(field.polynomial(field.ring.variable(i))),
            Kind::Extension { base, modulus, .. } => {
                Scalar::new(Univariate(base).div_rem(&[base.zero(), base.one()], modulus).1)
            }
            _ => unreachable!("the ground rings have no names"),
        };
        let inherited = self
            .base()
            .into_iter()
            .flat_map(|base| deeper(|| base.generators()))
            .map(|(name, g)| (name, self.embed(g)));
        inherited.chain(self.own_names().iter().enumerate().map(|(i, name)| (name.clone(), own(i)))).collect()
    }

    fn format(&self, a: &Scalar) -> String {
        match self.kind() {
            Kind::PrimeField(p) if *a.word() > p / 2 => format!("-{}", p - a.word()),
            Kind::PrimeField(_) => a.word().to_string(),
            Kind::Rationals | Kind::Integers | Kind::Residues(_) => a.number().to_string(),
            Kind::Polynomials(ring) => deeper(|| ring.format(a.sparse())),
            Kind::Fractions(field) => deeper(|| field.format(a.fraction())),
            Kind::Extension { base, name, .. } => deeper(|| Univariate(base).format(a.dense(), name)),
        }
    }

    fn pow(&self, a: &Scalar, exponent: u32) -> Scalar {
        match self.kind() {
            Kind::PrimeField(p) => Scalar::new(prime::power(*a.word(), exponent.into(), *p)),
            Kind::Rationals | Kind::Integers => {
                // A longer number would be slow to print, and could not be read back.
                let bits = a.number().num.bits().max(a.number().den.bits()) - 1;
                if (bits * u64::from(exponent)) as f64 * std::f64::consts::LOG10_2 > limits::DIGITS as f64 {
                    stop(error!(Limit, "this power passes the limit of {} digits", limits::DIGITS));
                }
                evaluate::power(self, a, exponent)
            }
            Kind::Polynomials(ring) if a.sparse().len() == 1 => {
                let (m, c) = &a.sparse()[0];
                Scalar::new(terms::single(&ring.base, Monomial::pow(m, exponent), ring.base.pow(c, exponent)))
            }
            _ => evaluate::power(self, a, exponent),
        }
    }

    fn size(&self, a: &Scalar) -> u64 {
        // Elements of a finite ring do not grow, however long they are.
        let finite = |ring: &Self| {
            matches!(ring.kind(), Kind::Residues(_) | Kind::PrimeField(_) | Kind::Extension { .. })
        };
        if self.tower().all(finite) { 1 } else { a.size() }
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn is_field(&self) -> bool {
        !matches!(self.kind(), Kind::Integers | Kind::Residues(_) | Kind::Polynomials(_))
    }

    fn relation_witnesses(&self) -> Vec<[Scalar; 2]> {
        let generators = self.generators();
        let pair = |modulus: &Modulus| {
            let a = &generators[modulus.generator].1;
            [a.clone(), self.pow(a, modulus.degree() as u32 - 1)]
        };
        self.moduli().iter().map(pair).collect()
    }

    fn is_domain(&self) -> bool {
        self.tower().all(|ring| !matches!(ring.kind(), Kind::Residues(_)))
    }
}
