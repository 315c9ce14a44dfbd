//! The rings K\[t…\]/(f…) and K\[t, 1/t\], other than the fields K\[a\]/(m).
//!
//! An inverse 1/t is one more variable, which comes right after t, with the modulus t·(1/t) − 1. So
//! both kinds of ring are a polynomial ring, the *cover*, modulo an ideal. An element is stored as
//! its normal form modulo the reduced basis of that ideal. The elements of the basis are monic, so a
//! sum of normal forms is one again, and only a product has to be reduced.

use itertools::Itertools;

use super::multivariate::PolynomialRing;
use super::substitute::{Images, Target, Twisted};
use super::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error};
use crate::monomial::Monomial;
use crate::syntax::inverted_name;

/// What a quotient asks about the ideals of its cover. The answers need Gröbner bases, which lie in
/// a later layer, so whoever makes the ring supplies them.
pub trait Ideals: Sync + std::panic::RefUnwindSafe {
    fn basis(
        &self,
        ring: &Coefficients,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Vec<Scalar>>;

    fn remainder(
        &self,
        ring: &Coefficients,
        a: &Scalar,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Scalar>;

    fn cofactors(
        &self,
        ring: &Coefficients,
        a: &Scalar,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Option<Vec<Scalar>>>;
}

pub struct QuotientRing {
    /// The polynomial ring, whose variables include the inverses.
    pub cover: Coefficients,
    /// The names of the generators. The inverses are not among them.
    pub names: Vec<String>,
    /// The moduli as the user gave them, without those of the inverses.
    stated: Vec<Scalar>,
    /// The reduced basis of the whole ideal.
    pub basis: Vec<Scalar>,
    ideals: &'static dyn Ideals,
}

impl PartialEq for QuotientRing {
    fn eq(&self, other: &Self) -> bool {
        self.cover == other.cover && self.basis == other.basis
    }
}

impl Eq for QuotientRing {}

impl QuotientRing {
    /// A polynomial ring modulo the `stated` elements, and modulo the relations of its inverses.
    pub fn new(
        cover: Coefficients,
        stated: Vec<Scalar>,
        ideals: &'static dyn Ideals,
        context: &Context,
    ) -> Result<Self> {
        let names = cover
            .own_names()
            .iter()
            .filter(|name| inverted_name(name).is_none());
        let mut ring = Self {
            names: names.cloned().collect(),
            cover,
            stated,
            basis: Vec::new(),
            ideals,
        };

        let PolynomialRing { base, names, .. } = ring.polynomials();
        let mut moduli = ring.stated.clone();
        for inverse in (0..names.len()).filter(|&k| ring.is_inverse(k)) {
            let product = Term::new(
                Monomial::pair(names.len(), inverse - 1, inverse),
                base.one(),
            );
            let minus_one = ring.polynomials().constant(base.neg(&base.one()));
            moduli.push(Scalar::new(
                Polynomial::from(product).followed_by(minus_one),
            ));
        }

        let basis = ideals.basis(&ring.cover, &moduli, context)?;
        ensure!(
            !basis.iter().any(Scalar::is_one),
            Invalid,
            "the moduli generate the unit ideal, so the quotient is the zero ring"
        );
        if let Some(f) = basis
            .iter()
            .find(|f| !f.sparse().leading_coefficient().is_one())
        {
            return Err(error!(
                Undefined,
                "the basis of the moduli has the element {}, which is not monic; over {base}, \
                 declare the polynomial ring and give the moduli under `modulo`",
                abridged(&ring.cover.format(f), 60)
            ));
        }

        ring.basis = basis;
        Ok(ring)
    }

    /// This ring modulo more of its elements.
    pub fn modulo(&self, more: &[Scalar], context: &Context) -> Result<Self> {
        let stated = [&self.stated[..], more].concat();
        Self::new(self.cover.clone(), stated, self.ideals, context)
    }

    /// The ring with the same moduli, in a cover that has these variables. They include the present
    /// ones, in their order, so the terms of a modulus stay sorted.
    pub fn with_variables(&self, variables: Vec<String>, context: &Context) -> Result<Self> {
        let old = self.polynomials();
        let in_new_cover = |term: &Term| {
            let mut own = old.names.iter().zip(&term.monomial.exponents).peekable();
            let exponents = variables.iter().map(|name| {
                own.next_if(|(known, _)| *known == name)
                    .map_or(0, |(_, &e)| e)
            });
            Term::new(
                Monomial::new(&exponents.collect_vec(), 0),
                term.coefficient.clone(),
            )
        };
        let moved =
            |f: &Scalar| Scalar::new(f.sparse().iter().map(in_new_cover).collect::<Polynomial>());

        let stated = self.stated.iter().map(moved).collect();
        let cover = PolynomialRing::new(old.base.clone(), variables);
        Self::new(
            Coefficients::new(Kind::Polynomials(cover)),
            stated,
            self.ideals,
            context,
        )
    }

    pub fn polynomials(&self) -> &PolynomialRing {
        match self.cover.kind() {
            Kind::Polynomials(ring) => ring,
            _ => unreachable!("the cover is a polynomial ring"),
        }
    }

    /// Whether the variable of the cover with this number is the inverse of the one before it.
    pub fn is_inverse(&self, variable: usize) -> bool {
        inverted_name(&self.polynomials().names[variable]).is_some()
    }

    /// Whether the ring is one of Laurent polynomials, with no further modulus.
    pub fn only_inverts(&self) -> bool {
        self.stated.iter().all(Scalar::is_zero)
    }

    /// The generator that has the name `names[index]`.
    pub fn generator(&self, index: usize) -> Scalar {
        let ring = self.polynomials();
        let variable = ring
            .names
            .iter()
            .position(|name| *name == self.names[index]);
        let t = ring.variable(variable.expect("a generator is a variable of the cover"));

        // The basis is reduced, so a variable that leads an element is minus its tail.
        let leads = |f: &&Scalar| f.sparse().leading_monomial() == t.leading_monomial();
        Scalar::new(match self.basis.iter().find(leads) {
            Some(f) => f.sparse().clone().split_off_tail().negated(&ring.base),
            None => t,
        })
    }

    /// Whether the monomial is a leading monomial of the ideal.
    pub fn reduces(&self, monomial: &Monomial) -> bool {
        let mut leads = self.basis.iter().map(|f| f.sparse().leading_monomial());
        leads.any(|lead| lead.divides(monomial))
    }

    /// The class of an element of the cover.
    pub fn reduced(&self, a: Scalar, context: &Context) -> Result<Scalar> {
        if !a
            .sparse()
            .monomials()
            .any(|monomial| self.reduces(monomial))
        {
            return Ok(a);
        }
        self.ideals.remainder(&self.cover, &a, &self.basis, context)
    }

    pub fn mul(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        self.reduced(self.cover.mul_in(a, b, context)?, context)
    }

    /// The inverse of a unit is its cofactor in an expression for 1.
    pub fn inverse(&self, a: &Scalar, context: &Context) -> Result<Option<Scalar>> {
        if let Some(inverse) = self.cover.inverse_in(a, context)? {
            return self.reduced(inverse, context).map(Some);
        }

        let generators = [std::slice::from_ref(a), &self.basis].concat();
        match self
            .ideals
            .cofactors(&self.cover, &self.cover.one(), &generators, context)?
        {
            Some(mut cofactors) => self.reduced(cofactors.swap_remove(0), context).map(Some),
            None => Ok(None),
        }
    }

    /// The value of an element of the cover, when the generators of the base take the values
    /// `inherited` and those of this ring the values `own`. There is none if it needs an inverse
    /// that does not exist.
    pub fn evaluate<T: Target>(
        &self,
        f: &Polynomial,
        target: &T,
        inherited: &[T::Value],
        own: &[T::Value],
        context: &Context,
    ) -> Result<Option<T::Value>> {
        let ring = self.polynomials();
        let one = target.whole(&1i64.into());

        let mut images = own.iter();
        let mut values: Vec<T::Value> = Vec::new();
        for variable in 0..ring.names.len() {
            let value = if !self.is_inverse(variable) {
                images.next().cloned()
            } else if f.monomials().any(|m| m.exponents[variable] > 0) {
                target.quotient(&one, &values[variable - 1], context)?
            } else {
                Some(one.clone())
            };
            let Some(value) = value else { return Ok(None) };
            values.push(value);
        }
        ring.base.evaluate(f, target, inherited, &values, context)
    }

    pub fn description(&self) -> String {
        self.description_with(self.stated.iter().collect())
    }

    /// The description that has the basis for its moduli, less those that go with the inverses.
    pub fn description_by_basis(&self) -> String {
        let minus_one = self.cover.neg(&self.cover.one());
        let only_inverts = |f: &Scalar| {
            let mut lead = f.sparse().clone();
            let tail = lead.split_off_tail();
            let support = lead.leading_monomial().support().collect_vec();
            tail == *minus_one.sparse()
                && matches!(support[..], [(t, 1), (u, 1)] if u == t + 1 && self.is_inverse(u))
        };
        self.description_with(self.basis.iter().filter(|f| !only_inverts(f)).collect())
    }

    fn description_with(&self, moduli: Vec<&Scalar>) -> String {
        let ring = self.polynomials();
        let shown = |name: &String| inverted_name(name).map_or(name.clone(), |t| format!("1/{t}"));
        let mut text = format!("{}[{}]", ring.base, ring.names.iter().map(shown).join(", "));

        if !moduli.is_empty() {
            let moduli = moduli.iter().map(|f| self.cover.format(f)).join(", ");
            text += &format!("/({moduli})");
        }
        text
    }
}

impl Coefficients {
    /// The top level, if it is a quotient ring.
    pub(crate) fn as_quotient(&self) -> Option<&QuotientRing> {
        if let Kind::Quotient(ring) = self.kind() {
            Some(ring)
        } else {
            None
        }
    }

    /// Refuses maps that do not preserve the ideal of some quotient ring in the tower. They are given
    /// by their values at the generators, and `of` says whose they are, as in " of x".
    pub(crate) fn check_ideals_are_preserved(
        &self,
        of: &str,
        sigma: &[Scalar],
        delta: &[Scalar],
        context: &Context,
    ) -> Result<()> {
        for ring in self.tower().filter_map(Self::as_quotient) {
            let images = Images::of_generators(self, sigma, delta);
            let (inherited, own) = images.split_at(ring.polynomials().base.generator_count());

            for f in &ring.basis {
                let modulus = || abridged(&ring.cover.format(f), 200);
                let Some(image) =
                    ring.evaluate(f.sparse(), &Twisted(self), inherited, own, context)?
                else {
                    return Err(error!(
                        Invalid,
                        "σ{of} sends a unit in {} to a non-unit",
                        modulus()
                    ));
                };

                for (map, value) in [("σ", image.sigma), ("δ", image.delta)] {
                    ensure!(
                        value.is_zero(),
                        Invalid,
                        "{map}{of} does not preserve the ideal of the moduli: it sends {} to {}, \
                         which is not 0 in {self}",
                        modulus(),
                        abridged(&self.format(&value), 200)
                    );
                }
            }
        }
        Ok(())
    }
}
