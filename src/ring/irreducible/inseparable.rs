//! Irreducibility of a polynomial whose derivative is zero.
//!
//! Such a polynomial is f(a) = g(a^p), where p is the characteristic. It is irreducible exactly
//! when g is irreducible and some coefficient of g is not a p-th power.
//!
//! An element c is a p-th power exactly when its differential dc is zero. The differentials of the
//! field's generators span all others, and the differentials of the moduli are the relations among
//! them. So the test is whether the gradient of c lies in the span of the gradients of the moduli.

use crate::context::Context;
use crate::error::Result;
use crate::ring::linear::{Entries, Span};
use crate::ring::substitute::{Images, Twisted};
use crate::ring::univariate::Dense;
use crate::ring::{Coefficients, Ring, Scalar};

/// Decides for a monic `f` of positive degree with f′ = 0.
pub fn is_irreducible(field: &Coefficients, f: &[Scalar], context: &Context) -> Result<bool> {
    let is_characteristic = |&p: &usize| field.whole(&(p as u64).into()).is_zero();
    let p = (2..f.len())
        .find(is_characteristic)
        .expect("the characteristic divides the degree");
    let g: Dense = f.iter().step_by(p).cloned().collect();

    for c in &g {
        if !has_zero_differential(field, c, context)? {
            return super::is_irreducible(field, &g, context);
        }
    }
    Ok(false)
}

fn has_zero_differential(field: &Coefficients, c: &Scalar, context: &Context) -> Result<bool> {
    let generators: Vec<Scalar> = field.generators().into_iter().map(|(_, g)| g).collect();

    let mut relations = Span::new(field, false);
    for modulus in field.moduli() {
        let relation = gradient(field, generators.len(), &|direction| {
            modulus.images(&generators, direction, context)
        })?;
        relations.insert(relation, context)?;
    }

    let differential = gradient(field, generators.len(), &|direction| {
        let mut images = Vec::new();
        for (generator, delta) in generators.iter().zip(direction) {
            images.push(Images {
                sigma: generator.clone(),
                delta: delta.clone(),
                identity: generator.clone(),
            });
        }
        field.substitute(c, &Twisted(field), &images, context)
    })?;
    Ok(relations.insert(differential, context)?.is_some())
}

/// The images of one expression under σ = id and the δ with the given values at the generators.
type Derivative<'a> = dyn Fn(&[Scalar]) -> Result<Option<Images>> + 'a;

/// The partial derivatives of an expression with respect to each of the generators.
fn gradient(
    field: &Coefficients,
    generator_count: usize,
    derivative: &Derivative,
) -> Result<Entries<usize, Scalar>> {
    let mut gradient = Entries::new();
    for generator in 0..generator_count {
        let mut direction = vec![field.zero(); generator_count];
        direction[generator] = field.one();

        let partial = derivative(&direction)?
            .expect("the identity keeps units")
            .delta;
        if !partial.is_zero() {
            gradient.insert(generator, partial);
        }
    }
    Ok(gradient)
}
