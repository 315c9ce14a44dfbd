//! The built-in rings as GSI rings.
//!
//! Each method first settles the cases that are the same in every ring: the zero ideal, and an
//! ideal with a unit among its generators. The rest goes to the file for the ring's [`Family`].

use std::sync::Arc;

use super::fields::{self, first_unit};
use super::integers::IntegersModulo;
use super::{invert, polynomials, quotients};
use crate::algebra::{BuiltIn, Gsi, Inversion, Invertibility};
use crate::context::Context;
use crate::error::Result;
use crate::number::{Integer, Rational};
use crate::ring::multivariate::PolynomialRing;
use crate::ring::quotient::QuotientRing;
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// The rings that share one algorithm for their ideals.
enum Family<'a> {
    Field,
    Integers(IntegersModulo<'a>),
    Polynomials(&'a PolynomialRing),
    Quotient(&'a QuotientRing),
}

impl<'a> Family<'a> {
    fn of(ring: &'a Coefficients) -> Self {
        match ring.kind() {
            Kind::Rationals | Kind::PrimeField(_) | Kind::Fractions(_) | Kind::Extension { .. } => {
                Self::Field
            }
            Kind::Integers => Self::Integers(IntegersModulo {
                ring,
                modulus: Integer::ZERO,
            }),
            Kind::Residues(n) => Self::Integers(IntegersModulo {
                ring,
                modulus: n.clone(),
            }),
            Kind::Polynomials(ring) => Self::Polynomials(ring),
            Kind::Quotient(ring) => Self::Quotient(ring),
        }
    }
}

fn is_zero_ideal(generators: &[Scalar]) -> bool {
    generators.iter().all(Scalar::is_zero)
}

impl Gsi for Coefficients {
    const BUILT_IN: Option<BuiltIn<Self>> = Some(BuiltIn::IDENTITY);

    fn cofactors(&self, a: &Scalar, generators: &[Scalar]) -> Result<Option<Vec<Scalar>>> {
        Context::enter(|context| self.cofactors_in(a, generators, context))
    }

    fn syzygies(&self, generators: &[Scalar]) -> Result<Vec<Vec<Scalar>>> {
        Context::enter(|context| self.syzygies_in(generators, context))
    }

    fn remainder(&self, a: &Scalar, generators: &[Scalar]) -> Result<Scalar> {
        Context::enter(|context| self.remainder_in(a, generators, context))
    }

    fn ideal_basis(&self, generators: &[Scalar]) -> Result<Vec<Scalar>> {
        Context::enter(|context| self.ideal_basis_in(generators, context))
    }

    fn normalize(&self, coefficients: &mut [Scalar]) {
        Context::enter_infallible(|context| self.normalize_in(coefficients, context));
    }

    fn invert(&self, images: &[Scalar]) -> Result<Invertibility<Scalar>> {
        Ok(
            match Context::enter(|context| self.invert_in(images, context))? {
                Inversion::Bijective(inverse) => {
                    let plain =
                        move |r: &Scalar| Context::enter_infallible(|context| inverse(r, context));
                    Invertibility::Bijective(Arc::new(plain))
                }
                Inversion::Injective => Invertibility::Injective,
                Inversion::NotInjective => Invertibility::NotInjective,
                Inversion::Unknown => Invertibility::Unknown,
            },
        )
    }

    fn is_principal(&self) -> bool {
        match Family::of(self) {
            Family::Field | Family::Integers(_) => true,
            Family::Polynomials(ring) => ring.names.len() <= 1 && ring.base.is_field(),
            Family::Quotient(_) => false,
        }
    }

    fn cofactors_in(
        &self,
        a: &Scalar,
        generators: &[Scalar],
        context: &Context,
    ) -> Result<Option<Vec<Scalar>>> {
        let zeros = || vec![self.zero(); generators.len()];
        if let Some(unit) = first_unit(self, generators, context)? {
            let mut cofactors = zeros();
            cofactors[unit.place] = self.mul_in(a, &unit.inverse, context)?;
            return Ok(Some(cofactors));
        }
        if a.is_zero() {
            return Ok(Some(zeros()));
        }
        if is_zero_ideal(generators) {
            return Ok(None);
        }

        match Family::of(self) {
            Family::Field => unreachable!("an element of a field is zero or a unit"),
            Family::Integers(integers) => Ok(integers.cofactors(a, generators)),
            Family::Polynomials(ring) => polynomials::cofactors(ring, a, generators, context),
            Family::Quotient(ring) => quotients::cofactors(ring, a, generators, context),
        }
    }

    fn syzygies_in(&self, generators: &[Scalar], context: &Context) -> Result<Vec<Vec<Scalar>>> {
        if let [a] = generators
            && self.is_domain()
            && !a.is_zero()
        {
            return Ok(Vec::new());
        }

        match Family::of(self) {
            Family::Field => fields::syzygies(self, generators, context),
            Family::Integers(integers) => Ok(integers.syzygies(generators)),
            Family::Polynomials(ring) => polynomials::syzygies(ring, generators, context),
            Family::Quotient(ring) => quotients::syzygies(ring, generators, context),
        }
    }

    fn remainder_in(&self, a: &Scalar, generators: &[Scalar], context: &Context) -> Result<Scalar> {
        if is_zero_ideal(generators) {
            return Ok(a.clone());
        }
        // A field needs no inverse to know that it has one.
        if !self.is_field() && first_unit(self, generators, context)?.is_some() {
            return Ok(self.zero());
        }

        match Family::of(self) {
            Family::Field => Ok(self.zero()),
            Family::Integers(integers) => integers.remainder(a, generators, context),
            Family::Polynomials(ring) => polynomials::remainder(ring, a, generators, context),
            Family::Quotient(ring) => quotients::remainder(ring, a, generators, context),
        }
    }

    fn ideal_basis_in(&self, generators: &[Scalar], context: &Context) -> Result<Vec<Scalar>> {
        if is_zero_ideal(generators) {
            return Ok(Vec::new());
        }
        if first_unit(self, generators, context)?.is_some() {
            return Ok(vec![self.one()]);
        }

        match Family::of(self) {
            Family::Field => unreachable!("an element of a field is zero or a unit"),
            Family::Integers(integers) => Ok(vec![integers.generator(generators, context)?]),
            Family::Polynomials(ring) => polynomials::ideal_basis(ring, generators, context),
            Family::Quotient(ring) => quotients::ideal_basis(ring, generators, context),
        }
    }

    /// Over a field of fractions the coefficients become whole, with no common factor. Elsewhere
    /// the first becomes 1, or positive, or monic, as far as a unit can do that.
    fn normalize_in(&self, coefficients: &mut [Scalar], context: &Context) -> Result<()> {
        let Some(first) = coefficients.first().filter(|first| !first.is_zero()) else {
            return Ok(());
        };

        let unit = match self.kind() {
            Kind::Rationals => return make_primitive(coefficients, context),
            Kind::Fractions(field) if !coefficients.iter().any(Scalar::is_zero) => {
                return field.make_primitive(coefficients, context);
            }
            Kind::Integers => first.number().is_negative().then(|| self.neg(&self.one())),
            Kind::Polynomials(ring) => {
                let inverse = ring
                    .base
                    .inverse_in(first.sparse().leading_coefficient(), context)?;
                inverse.map(|unit| self.embed(unit))
            }
            Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => self.inverse_in(first, context)?,
        };

        if let Some(unit) = unit {
            for c in coefficients {
                *c = self.mul_in(&unit, c, context)?;
            }
        }
        Ok(())
    }

    fn invert_in(&self, images: &[Scalar], context: &Context) -> Result<Inversion<Self>> {
        context.auxiliary(|| invert::invert(self, images, context))
    }
}

/// Scales rational numbers to whole numbers with no common factor.
fn make_primitive(coefficients: &mut [Scalar], context: &Context) -> Result<()> {
    let mut values: Vec<Rational> = coefficients.iter().map(|c| c.number().clone()).collect();
    Rational::make_primitive(&mut values, context)?;

    for (c, value) in coefficients.iter_mut().zip(values) {
        *c = Scalar::new(value);
    }
    Ok(())
}
