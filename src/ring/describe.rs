//! Descriptions of the built-in rings, such as `QQ(q)[t]`: reading and printing.

use std::fmt;

use super::evaluate::{Evaluator, whole_number};
use super::fraction::FractionField;
use super::irreducible::is_irreducible;
use super::multivariate::PolynomialRing;
use super::quotient::{Ideals, QuotientRing};
use super::univariate::Univariate;
use super::{Coefficients, Kind, Ring, Scalar};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error, suggestion};
use crate::limits;
use crate::number::{Integer, prime};
use crate::syntax::{self, Expr, Interpreter, RingLayer};

/// The work that the test of one modulus may take, so that reading a description always ends soon.
const MODULUS_TEST_WORK: u64 = 5 * limits::PRODUCT_WORK;

impl Coefficients {
    /// Reads a description. An error keeps its span in `text`.
    pub(crate) fn read(text: &str, ideals: &'static dyn Ideals, context: &Context) -> Result<Self> {
        // The first layer is a ground ring, which replaces this one.
        let mut ring = Self::rationals();
        for (layer, span) in syntax::parse_ring(text)? {
            ring = ring
                .with_layer(layer, ideals, context)
                .map_err(|error| error.at(&span))?;
        }
        Ok(ring)
    }

    fn with_layer(
        &self,
        layer: RingLayer,
        ideals: &'static dyn Ideals,
        context: &Context,
    ) -> Result<Self> {
        match layer {
            RingLayer::Base(name, None) => ground_ring(&name, None),
            RingLayer::Base(name, Some(number)) => {
                ground_ring(&name, Some(whole_number(&number, context)?))
            }
            RingLayer::Polynomials { names, inverted } if inverted.is_empty() => {
                self.polynomials(names, context)
            }
            RingLayer::Polynomials { names, inverted } => self
                .polynomials(names, context)?
                .inverting(&inverted, ideals, context),
            RingLayer::Fractions(names) => {
                if names == ["i"] {
                    context.note(&format!(
                        "in {self}(i), i is a free parameter and its square is not -1; for the \
                         imaginary unit write {self}[i]/(i^2 + 1)"
                    ));
                }
                self.fractions(names)
            }
            RingLayer::Quotient(moduli) => self.quotient_by(&moduli, ideals, context),
        }
    }

    /// How to make an undeclared name a parameter of this ring.
    pub(crate) fn advice_on_parameter(&self, name: &str) -> String {
        let text = self.to_string();
        let ground = self.tower().last().unwrap_or(self);
        let above = &text[ground.to_string().len()..];

        if name == "i" && ground.is_field() {
            return format!(
                "for the imaginary unit, write coefficients = \"{ground}[i]/(i^2 + 1){above}\""
            );
        }
        let larger = match above.strip_prefix('(') {
            Some(others) => format!("{ground}({name}, {others}"),
            None if ground.is_field() => format!("{ground}({name}){above}"),
            None => format!("{ground}[{name}, 1/{name}]{above}"),
        };
        format!("if {name} is a parameter, write coefficients = \"{larger}\"")
    }

    fn check_new_names(&self, names: &[String]) -> Result<()> {
        check_names(self.tower().flat_map(Self::own_names).chain(names))
    }

    /// The polynomials over this ring. K\[s\]\[t\] becomes K\[s, t\], and K\[s\]/(f)\[t\] becomes
    /// K\[s, t\]/(f) unless it is over a field.
    pub(crate) fn polynomials(&self, names: Vec<String>, context: &Context) -> Result<Self> {
        self.check_new_names(&names)?;

        let ring = match self.kind() {
            Kind::Polynomials(ring) => {
                PolynomialRing::new(ring.base.clone(), [self.own_names(), &names].concat())
            }
            Kind::Quotient(ring) => {
                let variables = [ring.cover.own_names(), &names].concat();
                return Ok(Self::new(Kind::Quotient(
                    ring.with_variables(variables, context)?,
                )));
            }
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. } => PolynomialRing::new(self.clone(), names),
        };
        Ok(Self::new(Kind::Polynomials(ring)))
    }

    /// The polynomials in one variable, as a level of their own whatever this ring is. That suits
    /// sums, products and substitutions, but no search for units.
    pub(crate) fn polynomials_in_new_variable(&self, name: &str) -> Self {
        Self::new(Kind::Polynomials(PolynomialRing::new(
            self.clone(),
            vec![name.into()],
        )))
    }

    /// This ring of polynomials, or its quotient, with inverses for some of its own names.
    fn inverting(
        &self,
        inverted: &[String],
        ideals: &'static dyn Ideals,
        context: &Context,
    ) -> Result<Self> {
        if let Some(name) = inverted
            .iter()
            .find(|name| !self.own_names().contains(name))
        {
            return Err(error!(
                Invalid,
                "{name} is inverted but is no variable of the ring; write [{name}, 1/{name}]"
            ));
        }

        let plain;
        let ring = match self.as_quotient() {
            Some(ring) => ring,
            None => {
                plain = QuotientRing::new(self.clone(), Vec::new(), ideals, context)?;
                &plain
            }
        };

        let mut variables = Vec::new();
        for name in &ring.names {
            let inverse = syntax::inverse_name(name);
            let has_inverse = inverted.contains(name) || ring.cover.own_names().contains(&inverse);
            variables.push(name.clone());
            variables.extend(has_inverse.then_some(inverse));
        }
        Ok(Self::new(Kind::Quotient(
            ring.with_variables(variables, context)?,
        )))
    }

    /// The rational functions over this field. K(s)(t) becomes K(s, t).
    pub(crate) fn fractions(&self, names: Vec<String>) -> Result<Self> {
        self.check_new_names(&names)?;
        ensure!(
            self.is_field(),
            Invalid,
            "rational functions need a field of constants, as in QQ(q), and {self} is none"
        );

        let field = match self.kind() {
            Kind::Fractions(field) => {
                FractionField::new(field.base.clone(), [self.own_names(), &names].concat())
            }
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => FractionField::new(self.clone(), names),
        };
        Ok(Self::new(Kind::Fractions(field)))
    }

    /// This ring modulo some of its elements. It is a field K\[a\]/(m) where it can be one.
    fn quotient_by(
        &self,
        moduli: &[Expr],
        ideals: &'static dyn Ideals,
        context: &Context,
    ) -> Result<Self> {
        let evaluator = Evaluator::new(self);
        let mut values = Vec::new();
        for modulus in moduli {
            values.push(evaluator.evaluate(modulus, context)?);
        }

        let quotient = match self.kind() {
            Kind::Polynomials(ring) => {
                if let [modulus] = &values[..]
                    && ring.names.len() == 1
                    && ring.base.is_field()
                    && let Some(field) = extension_field(ring, modulus, context)?
                {
                    return Ok(field);
                }
                within_limit(context, || {
                    QuotientRing::new(self.clone(), values, ideals, context)
                })?
            }
            Kind::Quotient(ring) => within_limit(context, || ring.modulo(&values, context))?,
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. } => {
                return Err(error!(
                    Invalid,
                    "a quotient must be one of polynomials, as in K[a]/(m) or K[s, t]/(f, g)"
                ));
            }
        };
        Ok(Self::new(Kind::Quotient(quotient)))
    }
}

/// Examines the moduli of a ring within the limit on work.
fn within_limit<T>(context: &Context, test: impl FnOnce() -> Result<T>) -> Result<T> {
    let verdict = context.within_budget(MODULUS_TEST_WORK, test)?;
    verdict.ok_or_else(|| error!(Limit, "the test of the modulus passes the limit on work"))
}

/// The field K\[a\]/(modulus), where `ring` is K\[a\]. There is none if the modulus is reducible.
fn extension_field(
    ring: &PolynomialRing,
    modulus: &Scalar,
    context: &Context,
) -> Result<Option<Coefficients>> {
    let (base, name) = (&ring.base, ring.names[0].clone());

    let degree = modulus
        .sparse()
        .first()
        .map_or(0, |term| term.monomial.degree());
    let limit = limits::MODULUS_DEGREE;
    ensure!(
        degree > 0,
        Invalid,
        "the modulus must have positive degree in {name}"
    );
    ensure!(
        degree <= limit as u64,
        Limit,
        "the degree of the modulus passes the limit of {limit}"
    );

    let univariate = Univariate(base);
    let monic = univariate.monic(&univariate.dense(modulus.sparse()), context)?;
    if !within_limit(context, || is_irreducible(base, &monic, context))? {
        let shown = abridged(&ring.format(modulus.sparse()), 60);
        context.note(&format!(
            "{shown} is reducible over {base}, so the coefficients have zero divisors and {name} \
             counts as a variable; a field needs an irreducible modulus"
        ));
        return Ok(None);
    }

    Ok(Some(Coefficients::new(Kind::Extension {
        base: base.clone(),
        name,
        modulus: monic,
    })))
}

/// Checks the names of all the generators of a ring or an algebra.
pub fn check_names<'a>(names: impl IntoIterator<Item = &'a String>) -> Result<()> {
    let mut seen = hashbrown::HashSet::new();
    for name in names {
        check_next_name(name, &mut seen)?;
    }
    Ok(())
}

fn check_next_name<'a>(name: &'a str, seen: &mut hashbrown::HashSet<&'a str>) -> Result<()> {
    let shown = abridged(name, 60);
    let is_valid = syntax::is_name(name) && syntax::canonical_name(name) == name;
    ensure!(
        is_valid,
        Invalid,
        "`{shown}` is not a name: expected a letter, then letters, digits or `_`"
    );

    ensure!(
        seen.insert(name),
        Invalid,
        "the name `{shown}` is declared twice"
    );
    ensure!(
        seen.len() <= limits::VARIABLES,
        Limit,
        "the number of variables passes the limit of {}",
        limits::VARIABLES
    );
    Ok(())
}

/// The ring `name`, `name(number)` or `name/number`.
fn ground_ring(name: &str, number: Option<Integer>) -> Result<Coefficients> {
    let kind = match (name, number) {
        ("QQ" | "ℚ", _) => Kind::Rationals,
        ("ZZ" | "ℤ", None) => Kind::Integers,
        (_, Some(n)) => residue_ring(name, n)?,
        (_, None) => {
            // A single letter, such as `Q`, most likely stands for the doubled one.
            let copies = if name.len() == 1 { 2 } else { 1 };
            let near = suggestion(&name.repeat(copies), ["QQ", "ZZ", "GF"]);
            return Err(error!(
                Invalid,
                "unknown ring `{}`: expected QQ, ZZ, GF(p) or ZZ/n{near}",
                abridged(name, 60)
            ));
        }
    };
    Ok(Coefficients::new(kind))
}

/// `GF(n)` or `ZZ/n`. For a prime that fits a word they are the same ring.
fn residue_ring(name: &str, n: Integer) -> Result<Kind> {
    if let Some(Ok(p)) = n.small().map(u64::try_from)
        && prime::is_prime(p)
    {
        return Ok(Kind::PrimeField(p));
    }

    if name == "GF" {
        ensure!(
            n.small().is_some(),
            Invalid,
            "GF(p) needs a prime below 2^63; ZZ/n takes any modulus"
        );
        return Err(error!(
            Invalid,
            "{n} is not prime; write ZZ/n for residues, or GF(p)[a]/(m) for a field of order p^k"
        ));
    }

    ensure!(n > Integer::ONE, Invalid, "ZZ/n needs n ≥ 2");
    Ok(Kind::Residues(n))
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Rationals => f.write_str("QQ"),
            Kind::Quotient(ring) => f.write_str(&ring.description()),
            Kind::Integers => f.write_str("ZZ"),
            Kind::PrimeField(p) => write!(f, "GF({p})"),
            Kind::Residues(n) => write!(f, "ZZ/{n}"),
            Kind::Polynomials(ring) => write!(f, "{}[{}]", ring.base, ring.names.join(", ")),
            Kind::Fractions(field) => write!(f, "{}({})", field.base, field.ring.names.join(", ")),
            Kind::Extension {
                base,
                name,
                modulus,
            } => {
                write!(
                    f,
                    "{base}[{name}]/({})",
                    Univariate(base).format(modulus, name)
                )
            }
        }
    }
}

impl fmt::Debug for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A ring is serialised as its description.
#[cfg(feature = "serde")]
impl serde::Serialize for Coefficients {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A ring is read from its description, with the same checks as by `parse`.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Coefficients {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let description = <String as serde::Deserialize>::deserialize(deserializer)?;
        description.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(all(test, feature = "serde"))]
mod tests {
    use super::Coefficients;

    #[test]
    fn a_ring_is_serialised_as_its_description_and_checked_when_read() {
        let ring: Coefficients = "QQ(q)[a]/(a^2 - q)[t]".parse().unwrap();
        let json = serde_json::to_string(&ring).unwrap();
        assert_eq!(json, r#""QQ(q)[a]/(a^2 - q)[t]""#);
        assert_eq!(serde_json::from_str::<Coefficients>(&json).unwrap(), ring);

        let refusal = serde_json::from_str::<Coefficients>(r#""GF(4)""#).unwrap_err();
        assert!(refusal.to_string().contains("4 is not prime"));
    }
}
