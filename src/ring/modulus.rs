//! What the moduli of a tower of rings demand of an endomorphism σ and a σ-derivation δ.
//!
//! Maps out of K\[a\]/(m) are given by the images of the generators, and are well defined exactly
//! when they send m(a) to 0. For σ this says that σ(a) is a root of m^σ, the polynomial with σ
//! applied to its coefficients. For δ it is a linear equation, slope·δ(a) + offset = 0. When σ is
//! the identity, the slope is m′(a) and the offset is m^δ(a). So δ(a) is determined unless the
//! slope is zero, as for an inseparable m; then δ(a) is free and the offset has to vanish.

use super::substitute::{Images, Twisted};
use super::univariate::Univariate;
use super::{Coefficients, Ring, Scalar};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error};

/// The characters of a polynomial that a message shows.
const SHOWN_LENGTH: usize = 200;

/// The relation m(a) = 0 of one algebraic generator of a tower.
pub struct Modulus<'a> {
    /// The whole tower, in which the images lie.
    ring: &'a Coefficients,
    /// The field that holds the coefficients of m.
    pub base: &'a Coefficients,
    pub polynomial: &'a [Scalar],
    pub name: &'a str,
    /// The place of a among the generators of the tower.
    pub generator: usize,
}

impl Coefficients {
    /// The moduli of the tower, innermost first.
    pub(crate) fn moduli(&self) -> Vec<Modulus<'_>> {
        let mut moduli = Vec::new();
        for level in self.tower() {
            if let Some((base, polynomial)) = level.as_extension() {
                let name = &level.own_names()[0];
                let generator = base.generator_count();
                moduli.push(Modulus {
                    ring: self,
                    base,
                    polynomial,
                    name,
                    generator,
                });
            }
        }
        moduli.reverse();
        moduli
    }
}

impl Modulus<'_> {
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub fn shown(&self) -> String {
        abridged(
            &Univariate(self.base).format(self.polynomial, self.name),
            SHOWN_LENGTH,
        )
    }

    /// σ(m(a)) and δ(m(a)), for the maps that take these values at the generators. There are none
    /// when σ sends a denominator in m to a non-unit.
    pub fn images(
        &self,
        sigma: &[Scalar],
        delta: &[Scalar],
        context: &Context,
    ) -> Result<Option<Images>> {
        let images = Images::of_generators(self.ring, sigma, delta);
        let (inherited, own) = images[..=self.generator].split_at(self.generator);

        let terms = Univariate(self.base).sparse(self.polynomial);
        self.base
            .evaluate(&terms, &Twisted(self.ring), inherited, own, context)
    }

    /// The value of σ(a) that a linear modulus leaves. One of higher degree has several roots, and
    /// the choice among them is the user's.
    pub fn forced_sigma(&self, sigma: &[Scalar], context: &Context) -> Result<Option<Scalar>> {
        let [constant, _] = self.polynomial else {
            return Ok(None);
        };

        let image = self
            .base
            .substitute(constant, self.ring, &sigma[..self.generator], context)?;
        Ok(image.map(|image| self.ring.neg(&image)))
    }

    /// The value of δ(a) that the modulus determines from σ and from δ of the earlier generators.
    pub fn forced_delta(
        &self,
        sigma: &[Scalar],
        delta: &[Scalar],
        context: &Context,
    ) -> Result<Option<Scalar>> {
        let ring = self.ring;
        let images_for = |value: Scalar| {
            let mut delta = delta.to_vec();
            delta[self.generator] = value;
            self.images(sigma, &delta, context)
        };

        // δ(m(a)) is linear in δ(a), so its values at 0 and 1 give the offset and the slope.
        let Some(at_zero) = images_for(ring.zero())? else {
            return Ok(None);
        };
        let Some(at_one) = images_for(ring.one())? else {
            return Ok(None);
        };
        let offset = at_zero.delta;
        let slope = ring.sub_in(&at_one.delta, &offset, context)?;

        let Some(inverse) = ring.inverse_in(&slope, context)? else {
            return Ok(None);
        };
        Ok(Some(ring.neg(&ring.mul_in(&offset, &inverse, context)?)))
    }

    /// Refuses maps that do not send the modulus to 0. `of` says whose maps they are, as in " of
    /// x".
    pub fn check(
        &self,
        of: &str,
        sigma: &[Scalar],
        delta: &[Scalar],
        context: &Context,
    ) -> Result<()> {
        let a = self.name;
        let shown = |value: &Scalar| abridged(&self.ring.format(value), SHOWN_LENGTH);

        let Some(images) = self.images(sigma, delta, context)? else {
            return Err(error!(
                Invalid,
                "σ{of} sends a denominator in the modulus {} to a non-unit",
                self.shown()
            ));
        };

        ensure!(
            images.sigma.is_zero(),
            Invalid,
            "σ{of} is no endomorphism, because it does not preserve the modulus {}: with \
             σ({a}) = {} it sends the modulus to {}, not to 0; σ({a}) must be a root of the \
             modulus with σ applied to its coefficients",
            self.shown(),
            shown(&sigma[self.generator]),
            shown(&images.sigma)
        );
        if images.delta.is_zero() {
            return Ok(());
        }

        let advice = match self.forced_delta(sigma, delta, context)? {
            Some(value) => format!("the modulus forces δ({a}) = {}", shown(&value)),
            None => format!("no value of δ({a}) mends that"),
        };
        Err(error!(
            Invalid,
            "δ{of} is not a σ-derivation, because it does not preserve the modulus {}: with \
             δ({a}) = {} it sends the modulus to {}, not to 0; {advice}",
            self.shown(),
            shown(&delta[self.generator]),
            shown(&images.delta)
        ))
    }
}
