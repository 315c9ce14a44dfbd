//! Decides whether an endomorphism σ of a built-in ring is injective or bijective, and inverts it.
//!
//! Write σ(t) as a fraction n(T)/d(T) in new variables T and solve n(T) = t·d(T) over the ring itself.
//! An equation left among the t alone is a kernel; a unique solution T = τ(t) is the inverse.

use std::sync::Arc;

use itertools::Itertools;

use super::{Goal, basis, normal_forms};
use crate::algebra::{Algebra, Element, Side, View};
use crate::error::{Result, ensure};
use crate::number::Integer;
use crate::ring::substitute::Target;
use crate::ring::univariate::Univariate;
use crate::ring::{Coefficients, Invertibility, Kind, Ring, Scalar};

/// Numerators and denominators, never cancelled.
struct Quotients<'a>(&'a Algebra);

impl Target for Quotients<'_> {
    type Value = [Element; 2];
    fn whole(&self, n: &Integer) -> [Element; 2] {
        [self.0.integer(&n.big()), self.0.one()]
    }
    fn sum(&self, [a, b]: &[Element; 2], [c, d]: &[Element; 2]) -> [Element; 2] {
        if b == d { [a + c, b.clone()] } else { [a * d + c * b, b * d] }
    }
    fn product(&self, [a, b]: &[Element; 2], [c, d]: &[Element; 2]) -> [Element; 2] {
        [a * c, b * d]
    }
    fn quotient(&self, [a, b]: &[Element; 2], [c, d]: &[Element; 2]) -> Option<[Element; 2]> {
        Some([a * d, b * c])
    }
}

pub fn invert(ring: &Coefficients, images: &[Scalar]) -> Result<Invertibility<Scalar>> {
    let generators = ring.generators();
    ensure!(images.len() == generators.len(), Invalid, "expected one image for each generator");
    for ((name, g), image) in generators.iter().zip(images) {
        let stays_a_unit = ring.inverse(g).is_none() || image.is_zero() || ring.inverse(image).is_some();
        ensure!(
            stays_a_unit,
            Invalid,
            "no endomorphism sends the unit {name} to {}, which is not a unit",
            ring.format(image)
        );
    }
    for modulus in ring.moduli() {
        modulus.check("", images, &vec![ring.zero(); images.len()])?;
    }
    let moved = generators.iter().zip(images).positions(|((_, g), image)| g != image).collect_vec();
    // The last variable inverts the denominators.
    let algebra = Algebra::polynomial_ring(ring, (0..=moved.len()).map(|k| format!("T{k}")).collect())?;
    let (target, variable) = (Quotients(&algebra), |k| algebra.element(algebra.variable(k)));
    let unknown =
        |i: usize| moved.binary_search(&i).map_or_else(|_| algebra.scalar(generators[i].1.clone()), variable);
    let unknowns = (0..generators.len()).map(|i| [unknown(i), algebra.one()]).collect_vec();
    let (mut equations, mut denominator) = (Vec::new(), algebra.one());
    let mut equate = |value: Option<[Element; 2]>, t: &Scalar| {
        let [num, den] = value.expect("a formal quotient always exists");
        denominator = &denominator * &den;
        equations.push(num - algebra.scalar(t.clone()) * den);
    };
    moved.iter().for_each(|&i| equate(ring.substitute(&images[i], &target, &unknowns), &generators[i].1));
    for level in ring.tower() {
        if let Kind::Extension { base, modulus, .. } = level.kind() {
            let (inherited, own) = unknowns.split_at(base.generators().len());
            equate(base.evaluate(&Univariate(base).sparse(modulus), &target, inherited, own), &ring.zero());
        }
    }
    equations.push(variable(moved.len()) * denominator - algebra.one());
    let view = View::new(&algebra, Side::Left)?;
    let solved =
        basis(&view.algebra, equations.iter().map(|f| view.to(&f.terms)).collect(), &Goal::default())?;
    if solved.first().is_some_and(|f| view.back(f.clone())[0].0.is_constant()) {
        return Ok(Invertibility::NotInjective);
    }
    let values =
        normal_forms(&view.algebra, &solved, &unknowns.iter().map(|[t, _]| view.to(&t.terms)).collect())?;
    let inverse: Option<Vec<Scalar>> =
        values.into_iter().map(|f| algebra.element(view.back(f)).as_scalar()).collect();
    let ring = ring.clone();
    Ok(inverse.map_or(Invertibility::Injective, |inverse| {
        Invertibility::Bijective(Arc::new(move |r| {
            ring.substitute(r, &ring, &inverse).expect("an automorphism keeps units")
        }))
    }))
}
