//! The opposite algebra, whose left modules are the right modules of a given one.
//!
//! If every σ is bijective, then r·x = x·σ⁻¹(r) − δ(σ⁻¹(r)). Read from right to left, this is the
//! relation of a variable with the maps σ⁻¹ and −δ∘σ⁻¹. So the opposite of a bijective extension of
//! a ring is an extension of the opposite ring. Its variables are listed in reverse, which keeps
//! standard monomials standard: its variable i is variable n − 1 − i of the given algebra.

use std::sync::Arc;

use crate::algebra::extension::{CoefficientMaps, Extension, Rule};
use crate::algebra::gsi::FallibleMap;
use crate::algebra::{Algebra, Gsi, Inversion, Kernel, OppositeRing};
use crate::context::Context;
use crate::error::{Result, error};
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// The maps of the opposite algebra, in terms of the kernel of the given one.
struct OppositeMaps<R: Gsi> {
    given: Arc<Kernel<R>>,
    ring: OppositeRing<R>,
}

impl<R: Gsi> OppositeMaps<R> {
    fn reversed(&self, i: usize) -> usize {
        self.given.names.len() - 1 - i
    }

    /// σ⁻¹(r) in the given ring, for r in the opposite ring.
    fn preimage(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        let r = (self.ring.back)(r, context)?;

        // The algebra is bijective, so a σ that has no recorded inverse is the identity.
        match &self.given.twists[self.reversed(i)].inversion {
            Inversion::Bijective(inverse) => inverse(&r, context),
            Inversion::Injective | Inversion::NotInjective | Inversion::Unknown => Ok(r),
        }
    }
}

impl<R: Gsi> CoefficientMaps<R> for OppositeMaps<R> {
    fn sigma(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        (self.ring.there)(&self.preimage(i, r, context)?, context)
    }

    fn delta(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        let preimage = self.preimage(i, r, context)?;
        let delta = self.given.delta(self.reversed(i), &preimage, context)?;
        (self.ring.there)(&self.given.ring.neg(&delta), context)
    }

    fn sigma_inverse(
        &self,
        i: usize,
        r: &R::Element,
        context: &Context,
    ) -> Result<Option<R::Element>> {
        let r = (self.ring.back)(r, context)?;
        let image = self.given.sigma(self.reversed(i), &r, context)?;
        (self.ring.there)(&image, context).map(Some)
    }

    fn as_opposite(&self) -> Option<(&R, &FallibleMap<R>)> {
        // The opposite of an opposite multiplies as the user's algebra does.
        (!self.given.is_opposite()).then_some((&self.given.ring, &self.ring.back))
    }
}

/// The opposite of an algebra, with the anti-isomorphisms between the two.
#[derive(Clone)]
pub struct Mirror<R: Gsi> {
    pub opposite: Algebra<R>,
    ring: OppositeRing<R>,
}

impl<R: Gsi> Mirror<R> {
    /// It is made once, and kept with the algebra.
    pub fn of(algebra: &Algebra<R>, context: &Context) -> Result<Self> {
        if let Some(known) = algebra.0.opposite.get() {
            return Ok(known.clone());
        }

        let mirror = if algebra.is_quotient() {
            let of_cover = Self::of(algebra.cover(), context)?;
            let carry = |f: &Polynomial<R>| of_cover.to_opposite(f, context);
            Self {
                opposite: algebra.carry_ideal(of_cover.opposite.clone(), &carry)?,
                ring: of_cover.ring.clone(),
            }
        } else {
            Self::of_extension(algebra, context)?
        };
        Ok(algebra.0.opposite.get_or_init(|| mirror).clone())
    }

    fn of_extension(algebra: &Algebra<R>, context: &Context) -> Result<Self> {
        algebra.require_bijective("a right module")?;
        let Some(ring) = algebra.coefficients().opposite_ring_in(context)? else {
            return Err(error!(
                Undefined,
                "right modules need commutative coefficients, or a ring that gives its opposite \
                 through `Gsi::opposite_ring`"
            ));
        };

        let with_rules = |rules| -> Result<Self> {
            let extension = Extension {
                ring: ring.ring.clone(),
                names: algebra.variables().iter().rev().cloned().collect(),
                maps: Arc::new(OppositeMaps {
                    given: algebra.0.kernel.clone(),
                    ring: ring.clone(),
                }),
                rules,
            };
            Ok(Self {
                opposite: Algebra::unchecked(extension, algebra.order().mirrored(), context)?,
                ring: ring.clone(),
            })
        };

        // Mirroring takes only σ and δ, so an algebra without rules can mirror the rules.
        let without_rules = with_rules(Vec::new())?;
        let reversed = |i: usize| algebra.variable_count() - 1 - i;
        let mut rules = Vec::new();
        for rule in algebra.kernel().rules() {
            let product = algebra.product(
                &algebra.variable(rule.later),
                &algebra.variable(rule.earlier),
                context,
            )?;
            let mut mirrored = without_rules.to_opposite(&product, context)?;
            let tail = mirrored.split_off_tail();
            rules.push(Rule {
                earlier: reversed(rule.later),
                later: reversed(rule.earlier),
                constant: mirrored.leading_coefficient().clone(),
                tail,
            });
        }
        with_rules(rules)
    }

    /// In a quotient the image is not reduced.
    pub fn to_opposite(&self, f: &Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        reflect(&self.opposite, &self.ring.there, f, context)
    }

    /// The inverse of [`to_opposite`](Self::to_opposite), where `given` is the algebra itself.
    pub fn back(
        &self,
        given: &Algebra<R>,
        f: &Polynomial<R>,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        reflect(given, &self.ring.back, f, context)
    }
}

/// The anti-isomorphism onto `target` from its opposite. It sends r·x^α to x^α reversed, times the
/// image of r.
fn reflect<R: Gsi>(
    target: &Algebra<R>,
    on_coefficients: &FallibleMap<R>,
    f: &Polynomial<R>,
    context: &Context,
) -> Result<Polynomial<R>> {
    let mut terms = Vec::with_capacity(f.len());
    for term in f {
        let reversed = Monomial {
            position: term.monomial.position,
            exponents: term.monomial.exponents.iter().rev().copied().collect(),
        };
        let r = on_coefficients(&term.coefficient, context)?;
        terms.extend(target.kernel().past_coefficient(&reversed, &r, context)?);
    }
    target.collect(terms, context)
}

impl<R: Gsi> Algebra<R> {
    /// The opposite algebra, as the opposite of a coefficient ring.
    pub(crate) fn as_opposite_ring(&self, context: &Context) -> Result<OppositeRing<Self>> {
        let (given, mirror) = (self.clone(), Mirror::of(self, context)?);
        let (forwards, backwards) = (mirror.clone(), mirror.clone());

        Ok(OppositeRing {
            ring: mirror.opposite,
            there: Arc::new(move |a, context| {
                let opposite = &forwards.opposite;
                let terms = opposite.reduced(forwards.to_opposite(&a.terms, context)?, context)?;
                Ok(opposite.element(terms).marked_if(a.probabilistic))
            }),
            back: Arc::new(move |a, context| {
                let terms = given.reduced(backwards.back(&given, &a.terms, context)?, context)?;
                Ok(given.element(terms).marked_if(a.probabilistic))
            }),
        })
    }
}
