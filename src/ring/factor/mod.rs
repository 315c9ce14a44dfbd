//! Factors of polynomials. Every result is proved, and chance affects only the time.
//!
//! In one variable over a finite field:
//!
//! - This file has the field, and what is read off a factorisation: roots and irreducibility.
//! - `distinct_degree` sorts the factors of a polynomial by their degree.
//! - `equal_degree` separates factors that have the same degree.
//!
//! In one variable over ZZ:
//!
//! - `zassenhaus` factors modulo a prime, `hensel` lifts that, and `van_hoeij` recombines it with a `lattice`.
//! - `roots` finds only the linear factors, which is far cheaper.
//!
//! In any number of variables, over ZZ or a finite field:
//!
//! - `several` chooses a variable, and `images` finds factors from an image in that one.
//! - `sparse` brings the other variables back, and `series` lifts in one of them.
//! - `grouping` recombines over a finite field.
//!
//! `fields` carries all this to QQ and to rational functions.

mod distinct_degree;
mod equal_degree;
mod fields;
mod grouping;
mod hensel;
mod images;
mod lattice;
mod roots;
mod series;
mod several;
mod sparse;
mod van_hoeij;
mod zassenhaus;

pub use roots::{cleared_of_denominators, rational_roots, squarefree_part};
pub use several::{Factor, without_denominators};
pub use zassenhaus::subset_sums;

use num_bigint::BigInt;

use super::univariate::{Dense, Univariate, trimmed};
use super::{Coefficients, Kind, Polynomial, Ring, Scalar};
use crate::context::Context;
use crate::error::Result;
use crate::number::random::Random;

/// A finite field together with its number of elements.
pub struct FiniteField<'a> {
    pub field: &'a Coefficients,
    pub order: BigInt,
}

/// The element of a finite field whose coordinates are the digits of `index`. The indices from 0 up
/// to the field's order give each element once.
pub fn numbered_element(field: &Coefficients, index: &BigInt) -> Scalar {
    let Some((base, modulus)) = field.as_extension() else {
        return field.integer(index);
    };
    let base_order = base.order().expect("the field is finite");

    let mut coordinates = Vec::new();
    let mut rest = index.clone();
    for _ in 1..modulus.len() {
        coordinates.push(numbered_element(base, &(&rest % &base_order)));
        rest /= &base_order;
    }
    Scalar::new(trimmed(coordinates))
}

/// A random element, not zero, of a finite field or of the residues modulo a power of a large prime.
fn random_unit(ring: &Coefficients, random: &mut Random) -> Scalar {
    let mut elements = std::iter::repeat_with(|| numbered_element(ring, &random.word().into()));
    elements
        .find(|c| !c.is_zero())
        .expect("the sequence has no end")
}

impl<'a> FiniteField<'a> {
    pub fn new(field: &'a Coefficients) -> Option<Self> {
        Some(Self {
            field,
            order: field.order()?,
        })
    }

    pub fn characteristic(&self) -> BigInt {
        let prime_field = self.field.below_extensions();
        prime_field.order().expect("a subfield is finite")
    }

    fn power(&self, c: &Scalar, exponent: &BigInt, context: &Context) -> Result<Scalar> {
        let mut power = self.field.one();
        for bit in (0..exponent.bits()).rev() {
            power = self.field.mul_in(&power, &power, context)?;
            if exponent.bit(bit) {
                power = self.field.mul_in(&power, c, context)?;
            }
        }
        Ok(power)
    }

    /// `f` with the p-th root of each coefficient, and each exponent divided by `step`. If the step is p, that is its p-th root.
    pub fn root_of_power(
        &self,
        mut f: Polynomial,
        step: u32,
        context: &Context,
    ) -> Result<Polynomial> {
        let inverse_frobenius = &self.order / self.characteristic();
        for term in f.iter_mut() {
            term.coefficient = self.power(&term.coefficient, &inverse_frobenius, context)?;
            term.monomial.exponents.iter_mut().for_each(|e| *e /= step);
        }
        Ok(f)
    }

    /// The irreducible factors of a monic squarefree polynomial.
    fn factors(&self, f: &[Scalar], context: &Context) -> Result<Vec<Dense>> {
        let (mut parts, mut factors) = (self.distinct_degree(f), Vec::new());
        while let Some(part) = parts.next_part(context)? {
            factors.extend(self.equal_degree(part.product, part.degree, context)?);
        }
        Ok(factors)
    }

    /// Whether a monic polynomial of positive degree is irreducible.
    pub fn is_irreducible(&self, f: &[Scalar], context: &Context) -> Result<bool> {
        let lowest = self.distinct_degree(f).next_part(context)?;
        Ok(lowest.is_some_and(|part| part.degree == f.len() - 1))
    }

    /// An extension of this field of the given degree, with a random modulus.
    pub fn extension(
        &self,
        degree: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Coefficients> {
        loop {
            let mut modulus = Vec::with_capacity(degree + 1);
            for _ in 0..degree {
                modulus.push(numbered_element(self.field, &random.word().into()));
            }
            modulus.push(self.field.one());

            if self.is_irreducible(&modulus, context)? {
                let base = self.field.clone();
                return Ok(Coefficients::new(Kind::Extension {
                    base,
                    name: String::new(),
                    modulus,
                }));
            }
        }
    }

    /// The distinct roots of a non-zero polynomial.
    pub fn roots(&self, f: &[Scalar], context: &Context) -> Result<Vec<Scalar>> {
        let ring = Univariate(self.field);

        // In a field of order q, x^q − x is the product of x − c over all elements c.
        let frobenius = ring.pow_mod(&ring.x(), &self.order, f, context)?;
        let linear_part = ring.gcd(f, &ring.sub(&frobenius, &ring.x(), context)?, context)?;

        let factors = self.equal_degree(linear_part, 1, context)?;
        Ok(factors
            .iter()
            .map(|factor| self.field.neg(&factor[0]))
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_element_is_a_root_of_the_field_equation() -> Result<()> {
        for (description, order) in [("GF(7)", 7), ("GF(2)[a]/(a^3 + a + 1)", 8)] {
            let field: Coefficients = description.parse()?;
            let mut equation = vec![field.zero(); order + 1];
            equation[1] = field.neg(&field.one());
            equation[order] = field.one();

            let roots = FiniteField::new(&field)
                .unwrap()
                .roots(&equation, &Context::plain())?;
            assert_eq!(roots.len(), order);
            for index in 0..order {
                assert!(roots.contains(&numbered_element(&field, &index.into())));
            }
        }
        Ok(())
    }
}
