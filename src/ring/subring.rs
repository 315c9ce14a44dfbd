//! Polynomials and rational functions in some of their variables, and the numbers among the elements.

use super::fraction::{Fraction, FractionField};
use super::multivariate::PolynomialRing;
use super::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};
use crate::monomial::Monomial;
use crate::number::{Integer, Rational};

impl Coefficients {
    /// The ring K\[t…\] or K(t…) without the variables of these names, which is K if none is left. Any other
    /// ring stays as it is.
    pub(crate) fn without(&self, removed: &[&str]) -> Self {
        let names: Vec<String> = self
            .own_names()
            .iter()
            .filter(|name| !removed.contains(&name.as_str()))
            .cloned()
            .collect();

        match self.kind() {
            Kind::Polynomials(PolynomialRing { base, .. })
            | Kind::Fractions(FractionField { base, .. })
                if names.is_empty() =>
            {
                base.clone()
            }
            Kind::Polynomials(ring) => Self::new(Kind::Polynomials(PolynomialRing::new(
                ring.base.clone(),
                names,
            ))),
            Kind::Fractions(field) => Self::new(Kind::Fractions(FractionField::new(
                field.base.clone(),
                names,
            ))),
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => self.clone(),
        }
    }

    /// An element of this ring as one of `target`, if it lies there. Both rings must come from one ring
    /// through [`without`](Self::without).
    pub(crate) fn transfer(&self, a: &Scalar, target: &Self) -> Option<Scalar> {
        if self == target {
            return Some(a.clone());
        }
        if target.base() == Some(self) {
            return Some(target.embed(a.clone()));
        }
        if self.base() == Some(target) {
            return self.in_base(a);
        }

        let renamed = |f| renamed(f, self.own_names(), target.own_names());
        Some(if let Kind::Fractions(_) = self.kind() {
            Scalar::new(Fraction {
                num: renamed(&a.fraction().num)?,
                den: renamed(&a.fraction().den)?,
            })
        } else {
            Scalar::new(renamed(a.sparse())?)
        })
    }

    /// An element as one of the ring below, if it is a constant.
    fn in_base(&self, a: &Scalar) -> Option<Scalar> {
        match self.kind() {
            Kind::Polynomials(ring) => a.sparse().as_constant(&ring.base),
            Kind::Quotient(ring) => a.sparse().as_constant(&ring.polynomials().base),
            Kind::Extension { base, .. } => (a.dense().len() <= 1)
                .then(|| a.dense().first().cloned().unwrap_or_else(|| base.zero())),
            Kind::Fractions(field) => {
                let num = a.fraction().num.as_constant(&field.ring.base)?;
                let den = a.fraction().den.as_constant(&field.ring.base)?;
                Some(if den.is_one() {
                    num
                } else {
                    Scalar::new(Rational::new(&num.number().num, &den.number().num))
                })
            }
            Kind::Rationals | Kind::Integers | Kind::PrimeField(_) | Kind::Residues(_) => None,
        }
    }

    /// Whether the ring holds the rational numbers.
    pub(crate) fn contains_rationals(&self) -> bool {
        self.tower().any(|level| *level.kind() == Kind::Rationals)
    }

    /// An element as a rational number, if it is one. In characteristic p none is.
    pub(crate) fn as_rational(&self, a: &Scalar) -> Option<Rational> {
        match self.base() {
            Some(base) => base.as_rational(&self.in_base(a)?),
            None => {
                matches!(self.kind(), Kind::Rationals | Kind::Integers).then(|| a.number().clone())
            }
        }
    }

    pub(crate) fn as_integer(&self, a: &Scalar) -> Option<Integer> {
        self.as_rational(a)
            .filter(|number| number.den.is_one())
            .map(|number| number.num)
    }
}

/// A polynomial in the variables `from` as one in the variables `to`, if those are enough. Names that
/// both lists have must come in the same order in both, and then the terms keep theirs.
pub(crate) fn renamed(f: &[Term], from: &[String], to: &[String]) -> Option<Polynomial> {
    let places: Vec<_> = from
        .iter()
        .map(|name| to.iter().position(|other| other == name))
        .collect();

    let rename = |term: &Term| {
        let mut monomial = Monomial::one(to.len()).at(term.monomial.position);
        for (variable, exponent) in term.monomial.support() {
            monomial.exponents[places[variable]?] = exponent;
        }
        Some(Term::new(monomial, term.coefficient.clone()))
    };
    f.iter().map(rename).collect()
}
