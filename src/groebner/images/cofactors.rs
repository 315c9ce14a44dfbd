//! Cofactors over QQ or QQ(q…) from their images.
//!
//! Cofactors are not unique, but those that one trace leads to are the images of one vector. It is
//! reconstructed and then multiplied out, so the answer is always proved.

use itertools::Itertools;

use super::source;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::{Derivation, Elimination, Membership};
use crate::groebner::general::division::normalized;
use crate::groebner::{Lifted, Request, basis, normal_forms};
use crate::modular::{
    Attempt, EightPrimes, Extension, Failure, Image, Job, Packed, Source, unlucky_unless,
};
use crate::monomial::Monomial;
use crate::ring::{Coefficients, Polynomial, Ring, Scalar, Term};

/// How often new primes are tried once the targets are known to lie in the module.
const FURTHER_ATTEMPTS: usize = 2;

/// Writes each target in the generators, unless the degrees in the parameters are too high.
pub fn lift(
    algebra: &Algebra,
    generators: &[Polynomial],
    targets: &[Polynomial],
    context: &Context,
) -> Result<Option<Lifted<Coefficients>>> {
    let seed = algebra.fingerprint(context)?.with(&(generators, targets));
    let mut source = source(algebra, generators.iter().chain(targets), seed);
    let job = Lift {
        algebra,
        generators,
        targets,
    };
    if let Some(cofactors) = source.solve(&job, 1, context)? {
        return Ok(Some(Lifted::Cofactors(cofactors)));
    }

    // Either a target lies outside or the prime was unlucky. The basis says which.
    let basis = basis(algebra, generators.to_vec(), &Request::default(), context)?;
    let remainders = normal_forms(algebra, &basis, targets, context)?;
    if let Some(k) = remainders.iter().position(|remainder| !remainder.is_zero()) {
        return Ok(Some(Lifted::Outside(k)));
    }
    Ok(source
        .solve(&job, FURTHER_ATTEMPTS, context)?
        .map(Lifted::Cofactors))
}

struct Lift<'a> {
    algebra: &'a Algebra,
    generators: &'a [Polynomial],
    targets: &'a [Polynomial],
}

struct Shape {
    derivation: Box<Derivation>,
    /// For each target, the monomials of its cofactors modulo the first prime.
    monomials: Vec<Vec<Monomial>>,
}

impl Shape {
    fn replay<F: Elimination<Value: Default + PartialEq>>(
        &self,
        field: &F,
        context: &Context,
    ) -> Attempt<Vec<Vec<F::Value>>> {
        let cofactors = self.derivation.cofactors(field, context)?;
        unlucky_unless(cofactors.iter().map(|h| &h.monomials).eq(&self.monomials))?;
        Ok(cofactors.into_iter().map(|h| h.values).collect())
    }
}

impl Job for Lift<'_> {
    type Shape = Shape;
    type Answer = Vec<Polynomial>;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Shape> {
        let field = source.fresh_field(context)?;
        let Membership::Inside(derivation) =
            Derivation::learn(&field, self.algebra, self.generators, self.targets, context)?
        else {
            return Err(Failure::Unlucky);
        };

        let monomials = derivation
            .cofactors(&field, context)?
            .into_iter()
            .map(|h| h.monomials)
            .collect();
        Ok(Shape {
            derivation,
            monomials,
        })
    }

    fn replay(&self, shape: &Shape, field: &EightPrimes, context: &Context) -> Attempt<Image> {
        shape.replay(field, context)
    }

    fn replay_in_extension(
        &self,
        shape: &Shape,
        field: &Extension,
        context: &Context,
    ) -> Attempt<Vec<Vec<Packed>>> {
        shape.replay(field, context)
    }

    fn confirm(
        &self,
        shape: Shape,
        coefficients: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Vec<Polynomial>> {
        let mut found = Vec::new();
        for (monomials, coefficients, target) in
            itertools::izip!(shape.monomials, coefficients, self.targets)
        {
            let terms = monomials
                .into_iter()
                .zip(coefficients)
                .map(|(monomial, c)| Term::new(monomial, c));
            let cofactors = self.algebra.collect(terms.collect_vec(), context)?;

            unlucky_unless(self.multiplies_out(&cofactors, target, context)?)?;
            found.push(cofactors);
        }
        Ok(found)
    }
}

impl Lift<'_> {
    /// Whether Σ h_i·generator_i = target. Both sides are scaled first, which keeps fractions out of the sum.
    fn multiplies_out(
        &self,
        h: &Polynomial,
        target: &Polynomial,
        context: &Context,
    ) -> Result<bool> {
        let field = self.algebra.coefficients();
        let Some(lead) = h.first() else {
            return Ok(target.is_zero());
        };
        let inverse = field
            .inverse_in(&lead.coefficient, context)?
            .expect("a coefficient is not zero");

        let whole = normalized(field, h.clone(), context)?;
        let factor = field.mul_in(whole.leading_coefficient(), &inverse, context)?;
        Ok(self.algebra.combine(&whole, self.generators, context)?
            == target.clone().scaled(&factor, field, context)?)
    }
}
