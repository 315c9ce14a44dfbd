//! Whether each σ is an endomorphism of the coefficient ring, and each δ a σ-derivation.
//!
//! Maps that are given on the generators of a built-in ring extend to it when they respect its
//! relations, which are commutativity and the moduli. Both are tested, so for them this is a proof.
//! A user's functions on a user's ring can only be tried on samples: the generators, the pairs that
//! the ring names as witnesses of its relations, and one sum.

use crate::algebra::extension::Extension;
use crate::algebra::gsi::Gsi;
use crate::context::Context;
use crate::error::{Result, abridged, ensure};

/// Checks σ and δ of every variable, and any inverse of σ that is given.
pub fn coefficient_maps<R: Gsi>(extension: &Extension<R>, context: &Context) -> Result<()> {
    let ring = &extension.ring;
    let generators: Vec<R::Element> = ring
        .generators()
        .into_iter()
        .map(|(_, generator)| generator)
        .collect();
    check_moduli(extension, &generators, context)?;

    let one = ring.one();
    let mut mixed = ring.integer(&2.into());
    for generator in generators.iter().take(3) {
        mixed = ring.add_in(&mixed, generator, context)?;
    }
    let mut samples = ring.relation_witnesses(context)?;
    samples.extend([
        [one.clone(), one.clone()],
        [mixed.clone(), mixed.clone()],
        [mixed, one],
    ]);

    for variable in 0..extension.names.len() {
        let maps = MapsOfVariable {
            extension,
            variable,
            context,
        };
        maps.check_one()?;
        maps.check_generators(&generators)?;
        for [a, b] in &samples {
            maps.check_laws(a, b)?;
        }
        for generator in &generators {
            maps.check_inverse(generator)?;
        }
    }
    Ok(())
}

/// Checks that each σ and δ sends the moduli of a built-in ring to zero.
fn check_moduli<R: Gsi>(
    extension: &Extension<R>,
    generators: &[R::Element],
    context: &Context,
) -> Result<()> {
    let Some(built_in) = R::BUILT_IN else {
        return Ok(());
    };

    let ring = (built_in.ring)(&extension.ring);
    let moduli = ring.moduli();
    if moduli.is_empty() && ring.tower().all(|level| level.as_quotient().is_none()) {
        return Ok(());
    }

    for (i, x) in extension.names.iter().enumerate() {
        let mut sigma = Vec::new();
        let mut delta = Vec::new();
        for generator in generators {
            sigma.push(extension.maps.sigma(i, generator, context)?);
            delta.push(extension.maps.delta(i, generator, context)?);
        }

        let (of, sigma, delta) = (
            format!(" of {x}"),
            (built_in.scalars)(&sigma),
            (built_in.scalars)(&delta),
        );
        for modulus in &moduli {
            modulus.check(&of, sigma, delta, context)?;
        }
        ring.check_ideals_are_preserved(&of, sigma, delta, context)?;
    }
    Ok(())
}

/// An equation that σ or δ must satisfy for all a and b, in the words of its error message.
struct Law {
    map: &'static str,
    property: &'static str,
    left: &'static str,
    right: &'static str,
}

const SIGMA_OF_PRODUCT: Law = Law {
    map: "σ",
    property: "an endomorphism",
    left: "σ(a*b)",
    right: "σ(a)*σ(b)",
};
const SIGMA_OF_SUM: Law = Law {
    map: "σ",
    property: "an endomorphism",
    left: "σ(a + b)",
    right: "σ(a) + σ(b)",
};
const DELTA_OF_PRODUCT: Law = Law {
    map: "δ",
    property: "a σ-derivation",
    left: "δ(a*b)",
    right: "σ(a)*δ(b) + δ(a)*b",
};
const DELTA_OF_SUM: Law = Law {
    map: "δ",
    property: "a σ-derivation",
    left: "δ(a + b)",
    right: "δ(a) + δ(b)",
};

/// σ and δ of one variable, while they are being checked.
struct MapsOfVariable<'a, R: Gsi> {
    extension: &'a Extension<R>,
    variable: usize,
    context: &'a Context,
}

impl<R: Gsi> MapsOfVariable<'_, R> {
    fn sigma(&self, r: &R::Element) -> Result<R::Element> {
        self.extension.maps.sigma(self.variable, r, self.context)
    }

    fn delta(&self, r: &R::Element) -> Result<R::Element> {
        self.extension.maps.delta(self.variable, r, self.context)
    }

    fn sigma_inverse(&self, r: &R::Element) -> Result<Option<R::Element>> {
        self.extension
            .maps
            .sigma_inverse(self.variable, r, self.context)
    }

    fn name(&self) -> &str {
        &self.extension.names[self.variable]
    }

    fn shown(&self, r: &R::Element) -> String {
        abridged(&self.extension.ring.format(r), 200)
    }

    fn check_one(&self) -> Result<()> {
        let one = self.extension.ring.one();
        let image = self.sigma(&one)?;
        ensure!(
            image == one,
            Invalid,
            "σ of {} is no endomorphism: it sends 1 to {}",
            self.name(),
            self.shown(&image)
        );
        Ok(())
    }

    /// Checks the laws on each pair of generators of which the variable acts on at least one.
    fn check_generators(&self, generators: &[R::Element]) -> Result<()> {
        for a in generators {
            if self.sigma(a)? == *a && self.extension.ring.is_zero(&self.delta(a)?) {
                continue;
            }
            for b in generators {
                self.check_laws(a, b)?;
                self.check_laws(b, a)?;
            }
        }
        Ok(())
    }

    fn check_laws(&self, a: &R::Element, b: &R::Element) -> Result<()> {
        let add = |x: &R::Element, y: &R::Element| self.extension.ring.add_in(x, y, self.context);
        let mul = |x: &R::Element, y: &R::Element| self.extension.ring.mul_in(x, y, self.context);

        let (sum, product) = (add(a, b)?, mul(a, b)?);
        let (sigma_a, sigma_b) = (self.sigma(a)?, self.sigma(b)?);
        let (delta_a, delta_b) = (self.delta(a)?, self.delta(b)?);
        let leibniz = add(&mul(&sigma_a, &delta_b)?, &mul(&delta_a, b)?)?;

        let laws_with_both_sides = [
            (
                SIGMA_OF_PRODUCT,
                self.sigma(&product)?,
                mul(&sigma_a, &sigma_b)?,
            ),
            (SIGMA_OF_SUM, self.sigma(&sum)?, add(&sigma_a, &sigma_b)?),
            (DELTA_OF_PRODUCT, self.delta(&product)?, leibniz),
            (DELTA_OF_SUM, self.delta(&sum)?, add(&delta_a, &delta_b)?),
        ];
        for (law, left, right) in laws_with_both_sides {
            ensure!(
                left == right,
                Invalid,
                "{} of {} is not {}: for a = {} and b = {},\n  {} = {}\n  {} = {}",
                law.map,
                self.name(),
                law.property,
                self.shown(a),
                self.shown(b),
                law.left,
                self.shown(&left),
                law.right,
                self.shown(&right)
            );
        }
        Ok(())
    }

    /// Checks that a given inverse of σ undoes it at r, from both sides.
    fn check_inverse(&self, r: &R::Element) -> Result<()> {
        let Some(preimage) = self.sigma_inverse(r)? else {
            return Ok(());
        };

        let is_undone = self.sigma(&preimage)? == *r
            && self.sigma_inverse(&self.sigma(r)?)?.as_ref() == Some(r);
        ensure!(
            is_undone,
            Invalid,
            "the given inverse of σ of {} does not undo it at {}",
            self.name(),
            self.shown(r)
        );
        Ok(())
    }
}
