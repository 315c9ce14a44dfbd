//! An extension of a built-in ring, given by tables. Relations and families both come down to this.
//!
//! The maps σ and δ of a variable are held as their values at the generators of the ring. Their
//! value at any other element is found by substitution, or for a derivation of K(t…) by the chain
//! rule.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::extension::{CoefficientMaps, Extension, Rule};
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::ring::fraction::FractionField;
use crate::ring::substitute::{Images, Twisted};
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar};

#[derive(Clone)]
pub struct Tables {
    pub ring: Coefficients,
    pub variables: Vec<String>,
    generators: Vec<Scalar>,
    /// The maps of each variable. One that commutes with the ring has none.
    maps: Vec<Option<MapsOnGenerators>>,
    /// The rules, found by their earlier and their later variable.
    rules: BTreeMap<(usize, usize), Rule>,
}

/// σ and δ of each generator of the ring, for one variable.
#[derive(Clone)]
struct MapsOnGenerators {
    sigma: Vec<Scalar>,
    delta: Vec<Scalar>,
}

/// The pairs (variable, generator) for which the user has given σ, and those for δ.
#[derive(Default)]
pub struct Stated {
    pub sigma: BTreeSet<(usize, usize)>,
    pub delta: BTreeSet<(usize, usize)>,
}

impl Tables {
    /// The tables of variables that commute with each other and with the ring.
    pub fn new(ring: Coefficients, variables: Vec<String>) -> Self {
        let generators = ring
            .generators()
            .into_iter()
            .map(|(_, generator)| generator)
            .collect();
        let maps = vec![None; variables.len()];
        Self {
            ring,
            variables,
            generators,
            maps,
            rules: BTreeMap::new(),
        }
    }

    fn maps_mut(&mut self, i: usize) -> &mut MapsOnGenerators {
        self.maps[i].get_or_insert_with(|| MapsOnGenerators {
            sigma: self.generators.clone(),
            delta: vec![self.ring.zero(); self.generators.len()],
        })
    }

    pub fn set_sigma(&mut self, i: usize, generator: usize, image: Scalar) {
        if image != self.generators[generator] {
            self.maps_mut(i).sigma[generator] = image;
        }
    }

    pub fn set_delta(&mut self, i: usize, generator: usize, image: Scalar) {
        if !image.is_zero() {
            self.maps_mut(i).delta[generator] = image;
        }
    }

    /// Sets x_later·x_earlier = constant·x_earlier·x_later + tail. The terms may be in any order.
    pub fn set_rule(&mut self, earlier: usize, later: usize, constant: Scalar, tail: Polynomial) {
        self.rules.insert(
            (earlier, later),
            Rule {
                earlier,
                later,
                constant,
                tail,
            },
        );
    }

    pub fn has_rule(&self, earlier: usize, later: usize) -> bool {
        self.rules.contains_key(&(earlier, later))
    }

    /// Fills in the images of algebraic generators that the moduli determine and the user left out.
    /// Then it checks all the images against the moduli.
    pub(super) fn follow_moduli(&mut self, stated: &Stated, context: &Context) -> Result<()> {
        for (i, maps) in self.maps.iter_mut().enumerate() {
            let Some(MapsOnGenerators { sigma, delta }) = maps else {
                continue;
            };

            for modulus in self.ring.moduli() {
                let a = modulus.generator;
                if !stated.sigma.contains(&(i, a))
                    && let Some(image) = modulus.forced_sigma(sigma, context)?
                {
                    sigma[a] = image;
                }
                if !stated.delta.contains(&(i, a))
                    && let Some(image) = modulus.forced_delta(sigma, delta, context)?
                {
                    delta[a] = image;
                }
                modulus.check(&format!(" of {}", self.variables[i]), sigma, delta, context)?;
            }
            self.ring.check_ideals_are_preserved(
                &format!(" of {}", self.variables[i]),
                sigma,
                delta,
                context,
            )?;
        }
        Ok(())
    }

    pub(super) fn into_extension(mut self) -> Extension<Coefficients> {
        let rules = std::mem::take(&mut self.rules).into_values().collect();
        Extension {
            ring: self.ring.clone(),
            names: self.variables.clone(),
            maps: Arc::new(self),
            rules,
        }
    }

    /// The ring, if it is a field of rational functions and has no other generators.
    fn rational_functions(&self) -> Option<&FractionField> {
        let Kind::Fractions(field) = self.ring.kind() else {
            return None;
        };
        (field.ring.names.len() == self.generators.len()).then_some(field)
    }

    /// δ(r) by the chain rule, if σ is the identity.
    fn derivation(
        &self,
        field: &FractionField,
        values: &[Scalar],
        r: &Scalar,
        context: &Context,
    ) -> Result<Scalar> {
        let mut sum = self.ring.zero();
        for (k, value) in values.iter().enumerate() {
            if !value.is_zero() {
                let partial = Scalar::new(field.derivative(r.fraction(), k, context)?);
                let summand = self.ring.mul_in(value, &partial, context)?;
                sum = self.ring.add_in(&sum, &summand, context)?;
            }
        }
        Ok(sum)
    }

    /// The error for a substitution that makes a denominator vanish, or leaves it with no inverse.
    fn loses_a_unit(&self, i: usize) -> Error {
        let name = &self.variables[i];
        error!(
            Invalid,
            "σ of {name} is not an injective endomorphism: it sends a unit to a non-unit"
        )
    }
}

impl CoefficientMaps<Coefficients> for Tables {
    fn sigma(&self, i: usize, r: &Scalar, context: &Context) -> Result<Scalar> {
        let Some(maps) = self.maps[i]
            .as_ref()
            .filter(|maps| maps.sigma != self.generators)
        else {
            return Ok(r.clone());
        };

        if let Some(field) = self.rational_functions() {
            let images = maps.sigma.iter().enumerate();
            let moved = images.filter(|&(k, image)| *image != self.generators[k]);
            let moved: Vec<_> = moved.map(|(k, image)| (k, image.fraction())).collect();
            if let Some(image) = field.substitute(r.fraction(), &moved, context)? {
                return Ok(Scalar::new(image));
            }
        }

        let image = self.ring.substitute(r, &self.ring, &maps.sigma, context)?;
        image.ok_or_else(|| self.loses_a_unit(i))
    }

    fn delta(&self, i: usize, r: &Scalar, context: &Context) -> Result<Scalar> {
        let Some(maps) = self.maps[i]
            .as_ref()
            .filter(|maps| !maps.delta.iter().all(Scalar::is_zero))
        else {
            return Ok(self.ring.zero());
        };

        if let Some(field) = self.rational_functions()
            && maps.sigma == self.generators
        {
            return self.derivation(field, &maps.delta, r, context);
        }

        let of_generators = Images::of_generators(&self.ring, &maps.sigma, &maps.delta);
        let images = self
            .ring
            .substitute(r, &Twisted(&self.ring), &of_generators, context)?;
        Ok(images.ok_or_else(|| self.loses_a_unit(i))?.delta)
    }
}
