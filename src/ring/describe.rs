//! Descriptions of the built-in rings, such as `QQ(q)[t]`: reading and printing.

use std::fmt;
use std::str::FromStr;

use super::evaluate::{Evaluator, whole_number};
use super::fraction::FractionField;
use super::irreducible::is_irreducible;
use super::polynomial::PolynomialRing;
use super::univariate::Univariate;
use super::{Coefficients, Kind, Ring};
use crate::control::{guard, within_budget};
use crate::error::{Error, Result, abridged, ensure, error, suggestion};
use crate::limits;
use crate::number::{Integer, prime};
use crate::syntax::{self, Expr, Interpreter, RingLayer};

impl FromStr for Coefficients {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text).map_err(|e| e.within(text, None))
    }
}

impl Coefficients {
    /// Reads a description. An error keeps its span in `text`.
    pub(crate) fn read(text: &str) -> Result<Self> {
        syntax::parse_ring(text)?.into_iter().try_fold(Self::rationals(), |ring, (layer, span)| {
            guard(|| match layer {
                RingLayer::Base(name, number) => {
                    ground(&name, number.as_ref().map(whole_number).transpose()?)
                }
                RingLayer::Polynomials(names) => ring.polynomials(names),
                RingLayer::Fractions(names) => ring.fractions(names),
                RingLayer::Quotient(modulus) => ring.quotient(&modulus),
            })
            .map_err(|e| e.at(&span))
        })
    }

    fn check_fresh(&self, names: &[String]) -> Result<()> {
        check_names(self.tower().flat_map(Self::own_names).chain(names))
    }

    pub(crate) fn polynomials(&self, names: Vec<String>) -> Result<Self> {
        self.check_fresh(&names)?;
        Ok(Self::new(Kind::Polynomials(match self.kind() {
            Kind::Polynomials(ring) => {
                PolynomialRing::new(ring.base.clone(), [&ring.names[..], &names].concat())
            }
            _ => PolynomialRing::new(self.clone(), names),
        })))
    }

    pub(crate) fn fractions(&self, names: Vec<String>) -> Result<Self> {
        self.check_fresh(&names)?;
        ensure!(
            self.is_field(),
            Invalid,
            "rational functions need a field of constants, as in QQ(q), and {self} is none"
        );
        Ok(Self::new(Kind::Fractions(match self.kind() {
            Kind::Fractions(field) => {
                FractionField::new(field.base.clone(), [&field.ring.names[..], &names].concat())
            }
            _ => FractionField::new(self.clone(), names),
        })))
    }

    fn quotient(&self, modulus: &Expr) -> Result<Self> {
        let (base, name) = match (self.kind(), self.own_names()) {
            (Kind::Polynomials(ring), [name]) if ring.base.is_field() => (&ring.base, name.clone()),
            _ => {
                return Err(error!(
                    Invalid,
                    "a quotient must have the form K[a]/(m), with one variable over a field K"
                ));
            }
        };
        let value = Evaluator::new(self).evaluate(modulus)?;
        let degree = value.sparse().first().map_or(0, |(m, _)| m.degree());
        ensure!(degree > 0, Invalid, "the modulus must have positive degree in {name}");
        let limit = limits::MODULUS_DEGREE;
        ensure!(degree <= limit as u64, Limit, "the degree of the modulus passes the limit of {limit}");
        let modulus = Univariate(base).monic(&Univariate(base).dense(value.sparse()));
        let irreducible = within_budget(5 * limits::PRODUCT_WORK, || is_irreducible(base, &modulus));
        let irreducible = irreducible
            .ok_or_else(|| error!(Limit, "the test of the modulus passes the limit on work"))??;
        let shown = abridged(&self.format(&value), 60);
        ensure!(irreducible, Invalid, "{shown} is reducible over {base}, so the quotient is not a field");
        Ok(Self::new(Kind::Extension { base: base.clone(), name, modulus }))
    }
}

/// Checks the names of all the generators of a ring or an algebra.
pub fn check_names<'a>(names: impl IntoIterator<Item = &'a String>) -> Result<()> {
    let mut seen = hashbrown::HashSet::new();
    for name in names {
        let shown = abridged(name, 60);
        let valid = syntax::is_name(name) && syntax::canonical_name(name) == *name;
        ensure!(valid, Invalid, "`{shown}` is not a name: expected a letter, then letters, digits or `_`");
        ensure!(seen.insert(name), Invalid, "the name `{shown}` is declared twice");
        ensure!(
            seen.len() <= limits::VARIABLES,
            Limit,
            "the number of variables passes the limit of {}",
            limits::VARIABLES
        );
    }
    Ok(())
}

fn ground(name: &str, number: Option<Integer>) -> Result<Coefficients> {
    let prime = number.as_ref().and_then(|n| u64::try_from(n.small()?).ok()).filter(|&p| prime::is_prime(p));
    Ok(Coefficients::new(match (name, number, prime) {
        ("QQ" | "ℚ", ..) => Kind::Rationals,
        ("ZZ" | "ℤ", None, _) => Kind::Integers,
        (_, _, Some(p)) => Kind::PrimeField(p),
        ("GF", Some(n), _) => {
            ensure!(n.small().is_some(), Invalid, "GF(p) needs a prime below 2^63; ZZ/n takes any modulus");
            return Err(error!(
                Invalid,
                "{n} is not prime; write ZZ/n for residues, or GF(p)[a]/(m) for a field of order p^k"
            ));
        }
        (_, Some(n), _) => {
            ensure!(n > Integer::ONE, Invalid, "ZZ/n needs n ≥ 2");
            Kind::Residues(n)
        }
        _ => {
            let near = suggestion(&name.repeat(if name.len() == 1 { 2 } else { 1 }), ["QQ", "ZZ", "GF"]);
            return Err(error!(
                Invalid,
                "unknown ring `{}`: expected QQ, ZZ, GF(p) or ZZ/n{near}",
                abridged(name, 60)
            ));
        }
    }))
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Rationals => f.write_str("QQ"),
            Kind::Integers => f.write_str("ZZ"),
            Kind::PrimeField(p) => write!(f, "GF({p})"),
            Kind::Residues(n) => write!(f, "ZZ/{n}"),
            Kind::Polynomials(ring) => write!(f, "{}[{}]", ring.base, ring.names.join(", ")),
            Kind::Fractions(field) => write!(f, "{}({})", field.base, field.ring.names.join(", ")),
            Kind::Extension { base, name, modulus } => {
                write!(f, "{base}[{name}]/({})", Univariate(base).format(modulus, name))
            }
        }
    }
}

impl fmt::Debug for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
