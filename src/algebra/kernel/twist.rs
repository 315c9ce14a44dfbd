//! How variables pass coefficients, by x_i·r = σ_i(r)·x_i + δ_i(r).

use std::sync::Arc;

use super::Kernel;
use crate::algebra::extension::Extension;
use crate::algebra::gsi::{Gsi, Inversion};
use crate::context::Context;
use crate::error::{Result, error};
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term};

/// What is known about σ and δ of one variable.
pub struct Twist<R: Gsi> {
    /// Whether σ differs from the identity.
    pub has_sigma: bool,
    /// Whether δ differs from zero.
    pub has_delta: bool,
    /// What is known of the inverse of σ. It is not looked for when σ is the identity.
    pub inversion: Inversion<R>,
}

impl<R: Gsi> Twist<R> {
    /// Examines the maps of every variable, and refuses a σ that is known not to be injective.
    pub(super) fn of_each_variable(
        extension: &Extension<R>,
        context: &Context,
    ) -> Result<Vec<Self>> {
        let generators = extension.ring.generators();
        (0..extension.names.len())
            .map(|i| Self::new(extension, &generators, i, context))
            .collect()
    }

    fn new(
        extension: &Extension<R>,
        generators: &[(String, R::Element)],
        i: usize,
        context: &Context,
    ) -> Result<Self> {
        let Extension {
            ring, maps, names, ..
        } = extension;

        let mut images = Vec::with_capacity(generators.len());
        let mut has_sigma = false;
        let mut has_delta = false;
        for (_, generator) in generators {
            let image = maps.sigma(i, generator, context)?;
            has_sigma |= image != *generator;
            has_delta = has_delta || !ring.is_zero(&maps.delta(i, generator, context)?);
            images.push(image);
        }

        let inversion = if !has_sigma {
            Inversion::Unknown
        } else if maps.sigma_inverse(i, &generators[0].1, context)?.is_some() {
            let maps = maps.clone();
            Inversion::Bijective(Arc::new(move |r, context| {
                let inverse = maps.sigma_inverse(i, r, context)?;
                Ok(inverse.expect("σ⁻¹ is given for every r or for none"))
            }))
        } else {
            ring.invert_in(&images, context)?
        };

        if matches!(inversion, Inversion::NotInjective) {
            let mut moved = Vec::new();
            for ((name, generator), image) in generators.iter().zip(&images) {
                if generator != image {
                    moved.push(format!("{name} ↦ {}", ring.format(image)));
                }
            }
            return Err(error!(
                Invalid,
                "σ of {} is not injective: it sends {}",
                names[i],
                moved.join(", ")
            ));
        }
        Ok(Self {
            has_sigma,
            has_delta,
            inversion,
        })
    }

    /// Whether the variable commutes with every coefficient.
    pub fn is_trivial(&self) -> bool {
        !self.has_sigma && !self.has_delta
    }

    /// Whether σ is known to be bijective.
    pub fn is_bijective(&self) -> bool {
        !self.has_sigma || matches!(self.inversion, Inversion::Bijective(_))
    }
}

impl<R: Gsi> Kernel<R> {
    /// The terms of x^α·r, with the coefficients moved to the left. The variables pass r one at a
    /// time, the last one first, so every monomial stays standard and no rule is needed.
    pub fn past_coefficient(
        &self,
        alpha: &Monomial,
        r: &R::Element,
        context: &Context,
    ) -> Result<Vec<Term<R>>> {
        let one = Monomial::one(self.names.len()).at(alpha.position);
        let mut terms = Polynomial::term(&self.ring, one, r.clone()).into_terms();

        for (i, exponent) in alpha.support().rev() {
            if self.twists[i].has_delta {
                context.spend(500 * u64::from(exponent))?;
                for _ in 0..exponent {
                    terms = self.variable_times(i, terms, context)?;
                }
            } else {
                for term in &mut terms {
                    term.monomial.exponents[i] = exponent;
                    term.coefficient = self.sigma_power(i, exponent, &term.coefficient, context)?;
                }
            }
        }
        Ok(terms)
    }

    /// x_i times a sum in which no variable before x_i occurs.
    fn variable_times(
        &self,
        i: usize,
        terms: Vec<Term<R>>,
        context: &Context,
    ) -> Result<Vec<Term<R>>> {
        let mut product = Vec::with_capacity(2 * terms.len());
        for Term {
            monomial,
            coefficient,
        } in terms
        {
            context.spend(1000)?;
            let raised = monomial.clone().with(i, monomial.exponents[i] + 1);
            product.push(Term::new(
                raised,
                self.sigma_power(i, 1, &coefficient, context)?,
            ));
            product.push(Term::new(monomial, self.delta(i, &coefficient, context)?));
        }
        Ok(Polynomial::sum_of(&self.ring, &self.order, product, context)?.into_terms())
    }

    /// σ_i applied `exponent` times to r.
    pub(super) fn sigma_power(
        &self,
        i: usize,
        exponent: u32,
        r: &R::Element,
        context: &Context,
    ) -> Result<R::Element> {
        let mut value = r.clone();
        if !self.twists[i].has_sigma {
            return Ok(value);
        }

        for steps in 1..=exponent {
            context.spend(500)?;
            value = self.sigma(i, &value, context)?;

            // The orbit has closed, so only the exponent modulo its length matters.
            if value == *r {
                return self.sigma_power(i, exponent % steps, r, context);
            }
        }
        Ok(value)
    }
}
