//! The opposite algebra, whose left modules are the right modules of a given one.
//!
//! If every σ is bijective, then r·x = x·σ⁻¹(r) − δ(σ⁻¹(r)). Read from right to left, this is the
//! relation of a variable with the maps σ⁻¹ and −δ∘σ⁻¹. So the opposite of a bijective extension of
//! a commutative ring is an extension of the same ring. Its variables are listed in reverse, which
//! keeps standard monomials standard: its variable i is variable n − 1 − i of the given algebra.

use std::sync::Arc;

use crate::algebra::extension::{CoefficientMaps, Extension, Rule};
use crate::algebra::{Algebra, Gsi, Inversion, Kernel};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// The maps of the opposite algebra, in terms of the kernel of the given one.
struct OppositeMaps<R: Gsi>(Arc<Kernel<R>>);

impl<R: Gsi> OppositeMaps<R> {
    fn reversed(&self, i: usize) -> usize {
        self.0.names.len() - 1 - i
    }
}

impl<R: Gsi> CoefficientMaps<R> for OppositeMaps<R> {
    fn sigma(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        // The algebra is bijective, so a σ that has no recorded inverse is the identity.
        match &self.0.twists[self.reversed(i)].inversion {
            Inversion::Bijective(inverse) => inverse(r, context),
            Inversion::Injective | Inversion::NotInjective | Inversion::Unknown => Ok(r.clone()),
        }
    }

    fn delta(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        let preimage = self.sigma(i, r, context)?;
        Ok(self
            .0
            .ring
            .neg(&self.0.delta(self.reversed(i), &preimage, context)?))
    }

    fn sigma_inverse(
        &self,
        i: usize,
        r: &R::Element,
        context: &Context,
    ) -> Result<Option<R::Element>> {
        self.0.sigma(self.reversed(i), r, context).map(Some)
    }
}

/// The opposite of an algebra. It is kept with the algebra.
pub fn opposite<R: Gsi>(algebra: &Algebra<R>, context: &Context) -> Result<Algebra<R>> {
    if let Some(known) = algebra.0.opposite.get() {
        return Ok(known.clone());
    }

    let ring = algebra.coefficients();
    algebra.require_bijective("a right module")?;
    ensure!(
        context.lend(|| Ok(ring.is_commutative()))?,
        Undefined,
        "right modules need commutative coefficients; declare their generators as variables"
    );

    let with_rules = |rules| {
        let names = algebra.variables().iter().rev().cloned().collect();
        let maps = Arc::new(OppositeMaps(algebra.0.kernel.clone()));
        let extension = Extension {
            ring: ring.clone(),
            names,
            maps,
            rules,
        };
        Algebra::unchecked(extension, algebra.order().mirrored(), context)
    };

    // Mirroring takes only σ and δ, so an algebra without rules can mirror the rules.
    let without_rules = with_rules(Vec::new())?;
    let last = algebra.variable_count() - 1;
    let mut rules = Vec::new();
    for rule in algebra.kernel().rules() {
        let product = algebra.product(
            &algebra.variable(rule.later),
            &algebra.variable(rule.earlier),
            context,
        )?;
        let mut mirrored = mirror(&without_rules, &product, context)?;
        let tail = mirrored.split_off_tail();
        let constant = mirrored.leading_coefficient().clone();
        rules.push(Rule {
            earlier: last - rule.later,
            later: last - rule.earlier,
            constant,
            tail,
        });
    }

    let opposite = with_rules(rules)?;
    Ok(algebra.0.opposite.get_or_init(|| opposite).clone())
}

/// The anti-isomorphism onto `target` from its opposite. It sends r·x^α to x^α reversed, times r.
pub fn mirror<R: Gsi>(
    target: &Algebra<R>,
    f: &Polynomial<R>,
    context: &Context,
) -> Result<Polynomial<R>> {
    let mut terms = Vec::with_capacity(f.len());
    for term in f {
        let exponents = term.monomial.exponents.iter().rev().copied().collect();
        let reversed = Monomial {
            position: term.monomial.position,
            exponents,
        };
        terms.extend(
            target
                .kernel()
                .past_coefficient(&reversed, &term.coefficient, context)?,
        );
    }
    target.collect(terms, context)
}
