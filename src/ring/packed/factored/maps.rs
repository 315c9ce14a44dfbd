//! Substitutions and derivations of factored fractions. Each factor is mapped only once.

use hashbrown::HashMap;

use super::{Factored, Factors, Product, times_power};
use crate::context::Context;
use crate::number::{Integer, Rational};
use crate::ring::fraction::Fraction;
use crate::ring::packed::{Fitting, Packed, Substitution};

/// An injective homomorphism that sends each variable to a polynomial.
pub struct Endomorphism {
    substitution: Substitution,
    /// The inverse of the image of each factor that has been met.
    of_factors: HashMap<usize, Factored>,
}

impl Endomorphism {
    /// The map that sends these variables to these images, and fixes the others.
    pub fn new(factors: &Factors, images: &[(usize, &Fraction)]) -> Fitting<Self> {
        Ok(Self {
            substitution: Substitution::new(factors.ring.pack_values(images)?),
            of_factors: HashMap::new(),
        })
    }

    pub fn apply(
        &mut self,
        factors: &mut Factors,
        a: &Factored,
        context: &Context,
    ) -> Fitting<Factored> {
        let rest = self.substitution.apply(&factors.ring, &a.rest, context)?;
        let mut image = factors.polynomial(rest, context)?;
        image.unit = factors.product_of_units(&image.unit, &a.unit, context)?;

        for (k, exponent) in factors.refined(a.powers.clone())? {
            if !self.of_factors.contains_key(&k) {
                let factor = &factors.list[k].polynomial;
                let moved = self.substitution.apply(&factors.ring, factor, context)?;
                let moved = factors.polynomial(moved, context)?;
                self.of_factors.insert(k, factors.inverse(&moved, context)?);
            }

            let inverse = &self.of_factors[&k];
            image.powers = times_power(&image.powers, &inverse.powers, -exponent)?;
            if inverse.unit != Rational::ONE {
                let unit = if exponent < 0 {
                    inverse.unit.clone()
                } else {
                    factors.inverse_of_unit(&inverse.unit)
                };
                for _ in 0..exponent.abs() {
                    image.unit = factors.product_of_units(&image.unit, &unit, context)?;
                }
            }
        }
        Ok(image)
    }
}

/// A derivation that sends each variable to a polynomial.
pub struct Derivation {
    values: Vec<(usize, Packed)>,
    /// δ(f)/f for each factor f that has been met, unless that is zero.
    of_factors: HashMap<usize, Option<Factored>>,
}

impl Derivation {
    /// The derivation that has these values at some variables, and kills the others.
    pub fn new(factors: &Factors, values: &[(usize, &Fraction)]) -> Fitting<Self> {
        Ok(Self {
            values: factors.ring.pack_values(values)?,
            of_factors: HashMap::new(),
        })
    }

    /// Products whose sum is δ(a): one for the rest of `a`, and one for each of its factors.
    pub fn apply(
        &mut self,
        factors: &Factors,
        a: &Factored,
        context: &Context,
    ) -> Fitting<Vec<Product>> {
        let mut products = Vec::new();
        if let Some(derivative) = self.of_polynomial(factors, &a.rest, context)? {
            products.push((
                derivative,
                factors.with_powers(a.unit.clone(), a.powers.clone()),
            ));
        }

        for &(k, exponent) in &a.powers {
            if !self.of_factors.contains_key(&k) {
                let mut ratio =
                    self.of_polynomial(factors, &factors.list[k].polynomial, context)?;
                if let Some(ratio) = &mut ratio {
                    ratio.powers = times_power(&ratio.powers, &[(k, 1)], -1)?;
                }
                self.of_factors.insert(k, ratio);
            }

            if let Some(mut ratio) = self.of_factors[&k].clone() {
                let exponent = Integer::from(exponent).into();
                ratio.unit = factors.product_of_units(&ratio.unit, &exponent, context)?;

                // The characteristic may divide the exponent.
                if !ratio.unit.is_zero() {
                    products.push((ratio, a.clone()));
                }
            }
        }
        Ok(products)
    }

    fn of_polynomial(
        &self,
        factors: &Factors,
        f: &Packed,
        context: &Context,
    ) -> Fitting<Option<Factored>> {
        let derivative = factors.ring.derive(&self.values, f, context)?;
        if derivative.is_zero() {
            return Ok(None);
        }
        factors.polynomial(derivative, context).map(Some)
    }
}
