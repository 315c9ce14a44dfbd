//! Substitutions and derivations of packed polynomials.

use super::{Fitting, Key, Operand, Packed, PackedRing, Stop};
use crate::context::Context;
use crate::ring::fraction::Fraction;
use crate::ring::scalar::is_constant_one;

/// A homomorphism that sends each variable to a polynomial.
pub struct Substitution {
    /// Each variable that moves, with the powers of its image that are known, from the first on.
    moved: Vec<(usize, Vec<Packed>)>,
}

impl Substitution {
    /// The map that sends these variables to these images, and fixes the others.
    pub fn new(images: Vec<(usize, Packed)>) -> Self {
        let moved = images.into_iter().map(|(v, image)| (v, vec![image]));
        Self {
            moved: moved.collect(),
        }
    }

    /// The image of `f`. Terms that agree in the variables that move are mapped together.
    pub fn apply(&mut self, ring: &PackedRing, f: &Packed, context: &Context) -> Fitting<Packed> {
        let mut mask: Key = 0;
        for (v, powers) in &mut self.moved {
            mask |= ring.mask(*v);
            while powers.len() < ring.exponent(f.degrees, *v) {
                powers.push(ring.mul(&powers[powers.len() - 1], &powers[0], context)?);
            }
        }
        if f.degrees & mask == 0 {
            return Ok(f.clone());
        }

        let one = Packed::one();
        let mut products = Vec::new();
        for (key, coefficient) in ring.coefficients_in(f, mask) {
            let mut image = Operand::Borrowed(&one);
            for (v, powers) in &self.moved {
                let Some(place) = ring.exponent(key, *v).checked_sub(1) else {
                    continue;
                };
                image = if image.is_one() {
                    Operand::Borrowed(&powers[place])
                } else {
                    Operand::Owned(ring.mul(&image, &powers[place], context)?)
                };
            }
            products.push((image, coefficient));
        }

        let products: Vec<_> = products.iter().map(|(f, g)| (&**f, g)).collect();
        ring.sum_of_products(&products, context)
    }
}

impl PackedRing<'_> {
    /// The values of a map at some variables, which fit only if they are polynomials.
    pub fn pack_values(&self, values: &[(usize, &Fraction)]) -> Fitting<Vec<(usize, Packed)>> {
        let mut packed = Vec::with_capacity(values.len());
        for (v, value) in values {
            if !is_constant_one(&value.den) {
                return Err(Stop::DoesNotFit);
            }
            packed.push((*v, self.pack(&value.num)?));
        }
        Ok(packed)
    }

    /// δ(f), for the derivation that has these values at some variables and kills the others.
    pub(super) fn derive(
        &self,
        values: &[(usize, Packed)],
        f: &Packed,
        context: &Context,
    ) -> Fitting<Packed> {
        let derivatives: Vec<_> = values.iter().map(|(v, _)| self.derivative(f, *v)).collect();
        let values = values.iter().map(|(_, value)| value);
        self.sum_of_products(&values.zip(&derivatives).collect::<Vec<_>>(), context)
    }
}
