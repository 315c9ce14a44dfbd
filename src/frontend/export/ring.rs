//! The algebra as a peer declares it, and its elements.
//!
//! Both peers want central coefficients, so polynomial coefficients are flattened into variables, and an inverse is
//! one more variable. A quotient is not declared as one. Its ideal is `spbwIdeal`, which the routines add to every
//! module, so that they give what the manual defines.

use itertools::Itertools;

use super::Peer;
use super::names::Names;
use crate::algebra::{Algebra, LeftModel, Rule, Side};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::monomial::{Monomial, TermOrder};
use crate::ring::univariate::Univariate;
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar};

/// The largest characteristic. Macaulay2 takes larger ones, but prints their residues wrongly.
const LARGEST_PRIME: u64 = (1 << 31) - 1;

/// Singular has a lower limit for a field with generators.
const SINGULAR_PRIME_WITH_GENERATORS: u64 = 1 << 29;

pub struct PeerRing {
    pub peer: Peer,
    pub algebra: Algebra,
    pub names: Names,
    model: LeftModel<Coefficients>,
}

impl PeerRing {
    pub fn new(algebra: &Algebra, peer: Peer, context: &Context) -> Result<Self> {
        let model = LeftModel::flat(algebra, Side::Left, context)?;
        let (flat, given) = (&model.algebra, algebra.coefficients());

        if flat.coefficients().capabilities().flattening.is_some() {
            return Err(peer.cannot_state(&format!(
                "a σ that moves the variables of {given} so far that they do not flatten"
            )));
        }
        if !flat.kernel().has_central_coefficients() {
            return Err(peer.cannot_state(&format!(
                "a σ or δ that acts on the field {}",
                flat.coefficients()
            )));
        }
        if !flat.coefficients().is_field() && !flat.cover().is_commutative() {
            return Err(peer.cannot_state(&format!("a noncommutative algebra over {given}")));
        }
        if flat.variable_count() == 0 {
            return Err(peer.cannot_state("an algebra without variables"));
        }

        if flat
            .order()
            .as_matrix()
            .rows
            .iter()
            .flatten()
            .any(|&weight| weight > i32::MAX.into())
        {
            return Err(peer.cannot_state("an order with such large weights"));
        }

        let generators = flat
            .coefficients()
            .generators()
            .into_iter()
            .map(|(name, _)| name);
        let names = Names::new(generators.chain(flat.variables().iter().cloned()));
        Ok(Self {
            peer,
            algebra: algebra.clone(),
            names,
            model,
        })
    }

    /// The algebra that the peer is given.
    pub fn flat(&self) -> &Algebra {
        self.model.algebra.cover()
    }

    pub fn is_quotient(&self) -> bool {
        self.model.algebra.is_quotient()
    }

    /// The lines that declare the ring `spbwRing`, with the two-sided ideal `spbwIdeal`.
    pub fn declaration(&self, context: &Context) -> Result<String> {
        let generators = self
            .model
            .algebra
            .ideal_generators()
            .iter()
            .map(|f| self.flat_element(f));
        let ideal = generators.pad_using(1, |_| "0".into()).join(", ");

        Ok(match self.peer {
            Peer::Singular => {
                let basis = if self.flat().is_commutative() {
                    "std"
                } else {
                    "twostd"
                };
                format!(
                    "{}short = 0;\noption(redSB);\noption(redTail);\nideal spbwIdeal = {basis}(ideal({ideal}));\n",
                    self.for_singular(context)?
                )
            }
            Peer::Macaulay2 => {
                format!("{}spbwIdeal = {{{ideal}}};\n", self.for_macaulay2(context)?)
            }
        })
    }

    fn listed(&self, names: &[String]) -> String {
        names.iter().map(|name| self.names.of(name)).join(", ")
    }

    fn unknown_coefficients(&self) -> Error {
        self.peer
            .cannot_state(&format!("the coefficients {}", self.flat().coefficients()))
    }

    /// Singular's own `opposite` does not keep every order, so the opposite algebra is declared as well.
    fn for_singular(&self, context: &Context) -> Result<String> {
        let mut text = String::new();
        if !self.flat().is_commutative() {
            let opposite = LeftModel::flat(self.flat(), Side::Right, context)?;
            text += &self.singular_ring("spbwOpposite", &opposite.algebra)?;
        }
        Ok(text + &self.singular_ring("spbwRing", self.flat())?)
    }

    fn singular_ring(&self, name: &str, flat: &Algebra) -> Result<String> {
        let ring = flat.coefficients();
        let characteristic = |ground: &Coefficients, largest: u64| match ground.kind() {
            Kind::Rationals => Ok(0),
            Kind::PrimeField(p) if *p <= largest => Ok(*p),
            _ => Err(self.unknown_coefficients()),
        };
        let coefficients = match (ring.kind(), ring.base()) {
            (Kind::Integers, _) => "integer".into(),
            (Kind::Residues(n), _) => format!("(integer, {n})"),
            (_, None) => characteristic(ring, LARGEST_PRIME)?.to_string(),
            (_, Some(base)) => format!(
                "({}, {})",
                characteristic(base, SINGULAR_PRIME_WITH_GENERATORS)?,
                self.listed(ring.own_names())
            ),
        };

        let position = |earlier_wins| if earlier_wins { "c" } else { "C" };
        let order = order(flat, &|row| format!("a({row})"), &position, "dp");
        let ending = if flat.is_commutative() {
            ""
        } else {
            "Commutative"
        };
        let mut text = format!(
            "ring {name}{ending} = {coefficients}, ({}), ({order});\n",
            self.listed(flat.variables())
        );
        if let Some(modulus) = self.modulus() {
            text += &format!("minpoly = {modulus};\n");
        }
        if flat.is_commutative() {
            return Ok(text);
        }

        let n = flat.variable_count();
        text += &format!("matrix spbwConstants[{n}][{n}];\nmatrix spbwTails[{n}][{n}];\n");
        text += &format!(
            "for (int spbwPlace = 0; spbwPlace < {}; spbwPlace++) {{ spbwConstants[spbwPlace div {n} + 1, spbwPlace % {n} + 1] = 1; }}\n",
            n * n
        );
        for Rule {
            earlier,
            later,
            constant,
            tail,
        } in flat.kernel().rules()
        {
            let (place, constant) = (
                format!("[{}, {}]", earlier + 1, later + 1),
                self.scalar(ring, constant),
            );
            text += &format!(
                "spbwConstants{place} = {constant}; spbwTails{place} = {};\n",
                self.polynomial(ring, flat.variables(), tail)
            );
        }
        Ok(
            text + &format!(
                "def {name} = nc_algebra(spbwConstants, spbwTails);\nsetring {name};\n"
            ),
        )
    }

    fn for_macaulay2(&self, context: &Context) -> Result<String> {
        let (flat, ring) = (self.flat(), self.flat().coefficients());
        let ground = |ground: &Coefficients| match ground.kind() {
            Kind::Rationals | Kind::Integers => Ok(ground.to_string()),
            Kind::PrimeField(p) if *p <= LARGEST_PRIME => Ok(format!("(ZZ/{p})")),
            _ => Err(self.unknown_coefficients()),
        };

        let mut text = match ring.base() {
            None => format!("spbwField = {};\n", ground(ring)?),
            Some(base) => {
                let field = self.modulus().map_or("frac spbwBase".into(), |m| {
                    format!("toField(spbwBase/({m}))")
                });
                format!(
                    "spbwBase = {}[{}];\nspbwField = {field};\nuse spbwField;\n",
                    ground(base)?,
                    self.listed(ring.own_names())
                )
            }
        };

        let position = |earlier_wins| {
            if earlier_wins {
                "Position => Down"
            } else {
                "Position => Up"
            }
        };
        let order = order(
            flat,
            &|row| format!("Weights => {{{row}}}"),
            &position,
            &format!("GRevLex => {}", flat.variable_count()),
        );
        let relations = self.relations_for_macaulay2(context)?;
        text += &format!(
            "spbwRing = spbwField[{}, MonomialOrder => {{{order}}}{relations}];\n",
            self.listed(flat.variables())
        );
        Ok(text)
    }

    /// Macaulay2 has Weyl algebras and exterior algebras, in some of its variables.
    fn relations_for_macaulay2(&self, context: &Context) -> Result<String> {
        let (flat, ring) = (self.flat(), self.flat().coefficients());
        let rules = flat.kernel().rules().collect_vec();
        if rules.is_empty() {
            return Ok(String::new());
        }

        let name = |i: usize| self.names.of(&flat.variables()[i]);
        let involved = rules
            .iter()
            .flat_map(|rule| [rule.earlier, rule.later])
            .sorted()
            .dedup()
            .collect_vec();
        let is_weyl = |rule: &&Rule| rule.constant.is_one() && rule.tail == flat.basis_vector(0);
        if rules.iter().all(is_weyl) && involved.len() == 2 * rules.len() && !self.is_quotient() {
            let pairs = rules
                .iter()
                .map(|rule| format!("{} => {}", name(rule.earlier), name(rule.later)));
            return Ok(format!(", WeylAlgebra => {{{}}}", pairs.format(", ")));
        }

        let mut is_exterior = 2 * rules.len() == involved.len() * (involved.len() - 1)
            && rules
                .iter()
                .all(|rule| rule.tail.is_zero() && ring.neg(&rule.constant).is_one());
        for &i in &involved {
            let square = flat.monomial(Monomial::power(flat.variable_count(), i, 2));
            is_exterior &= self.model.algebra.reduced(square, context)?.is_zero();
        }

        // A left ideal is two-sided there if each generator is even or odd.
        let parity = |m: &Monomial| involved.iter().map(|&i| m.exponents[i] % 2).sum::<u32>() % 2;
        is_exterior &= self
            .model
            .algebra
            .ideal_generators()
            .iter()
            .all(|f| f.monomials().map(parity).all_equal());
        if is_exterior {
            return Ok(format!(
                ", SkewCommutative => {{{}}}",
                involved.iter().map(|&i| name(i)).format(", ")
            ));
        }

        let rule = rules
            .iter()
            .find(|rule| !is_weyl(rule))
            .unwrap_or(&rules[0]);
        Err(self.peer.cannot_state(&format!(
            "the relation {} here; it has only commutative, Weyl and exterior algebras, with each x declared before its d",
            flat.written_rule(rule, context)?
        )))
    }

    fn modulus(&self) -> Option<String> {
        let ring = self.flat().coefficients();
        let Kind::Extension { base, modulus, .. } = ring.kind() else {
            return None;
        };
        Some(self.polynomial(base, ring.own_names(), &Univariate(base).sparse(modulus)))
    }

    /// An element of the user's algebra.
    pub fn element(&self, f: &Polynomial, context: &Context) -> Result<String> {
        Ok(self.flat_element(&self.model.to_model(f, context)?))
    }

    fn flat_element(&self, f: &Polynomial) -> String {
        self.polynomial(self.flat().coefficients(), self.flat().variables(), f)
    }

    fn polynomial(&self, ring: &Coefficients, variables: &[String], f: &Polynomial) -> String {
        let terms = f.iter().map(|term| {
            let powers = term.monomial.support().map(|(i, exponent)| match exponent {
                1 => self.names.of(&variables[i]).to_owned(),
                _ => format!("{}^{exponent}", self.names.of(&variables[i])),
            });
            let is_shown = !term.coefficient.is_one() || term.monomial.is_constant();
            is_shown
                .then(|| self.scalar(ring, &term.coefficient))
                .into_iter()
                .chain(powers)
                .join("*")
        });
        terms.pad_using(1, |_| "0".into()).join(" + ")
    }

    /// A scalar, in a form that can be a factor. Singular would divide whole numbers as whole numbers.
    fn scalar(&self, ring: &Coefficients, c: &Scalar) -> String {
        let text = match ring.kind() {
            Kind::Fractions(field) => {
                let part = |f| {
                    format!(
                        "{}({})",
                        self.peer.choose("number", ""),
                        self.polynomial(&field.ring.base, &field.ring.names, f)
                    )
                };
                format!("{}/{}", part(&c.fraction().num), part(&c.fraction().den))
            }
            Kind::Extension { base, .. } => {
                self.polynomial(base, ring.own_names(), &Univariate(base).sparse(c.dense()))
            }
            _ => ring.format(c),
        };
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            text
        } else {
            format!("({text})")
        }
    }
}

/// Rows of weights, with the position among them, and then degrevlex for whatever ties are left.
fn order(
    algebra: &Algebra,
    weights: &dyn Fn(String) -> String,
    position: &dyn Fn(bool) -> &'static str,
    degrevlex: &str,
) -> String {
    let order = algebra.order();
    if *order == TermOrder::degrevlex(algebra.variable_count()) {
        return format!("{degrevlex}, {}", position(true));
    }

    let matrix = order.as_matrix();
    let mut parts = matrix
        .rows
        .iter()
        .map(|row| weights(row.iter().join(", ")))
        .collect_vec();
    parts.insert(
        matrix.rows_before_position,
        position(matrix.earlier_position_wins).into(),
    );
    format!("{}, {degrevlex}", parts.join(", "))
}
