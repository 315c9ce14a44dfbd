//! Decides whether an endomorphism σ of a built-in ring is injective or bijective, and inverts it.
//!
//! Take a new variable T for each generator t that σ moves, and write σ(t) as a fraction n(T)/d(T).
//! Then solve, over the ring itself, the equations n(T) = t·d(T), together with the moduli of the
//! algebraic generators at T, and with one equation that keeps the denominators from vanishing.
//!
//! An equation that is left among the t alone is an element of the kernel. If there is none, and
//! each T reduces to an element τ(t) of the ring, then τ is the inverse of σ.
//!
//! Source: A. van den Essen, A criterion to decide if a polynomial map is invertible and to compute
//! the inverse (1990).

use std::sync::Arc;

use crate::algebra::{Algebra, Inversion, LeftModel, Side};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::{Request, basis, normal_forms};
use crate::number::Integer;
use crate::ring::linear::{Span, coordinates};
use crate::ring::substitute::Target;
use crate::ring::univariate::Univariate;
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar};

/// What is known of the endomorphism that sends the ring's generators to `images`.
pub fn invert(
    ring: &Coefficients,
    images: &[Scalar],
    context: &Context,
) -> Result<Inversion<Coefficients>> {
    check_endomorphism(ring, images, context)?;
    let System {
        algebra,
        unknowns,
        equations,
    } = System::new(ring, images, context)?;

    let model = LeftModel::new(&algebra, Side::Left, context)?;
    let equations = model.all_to_model(&equations, context)?;
    let solved = basis(&model.algebra, equations, &Request::default(), context)?;
    if let Some(least) = solved.first() {
        let least = model.from_model(least.clone(), context)?;
        if least.leading_monomial().is_constant() {
            return Ok(Inversion::NotInjective);
        }
    }

    let unknowns = model.all_to_model(&unknowns, context)?;
    let mut inverse_images = Vec::new();
    for value in normal_forms(&model.algebra, &solved, &unknowns, context)? {
        match model.from_model(value, context)?.as_constant(ring) {
            Some(image) => inverse_images.push(image),
            None => return Ok(Inversion::Injective),
        }
    }

    let ring = ring.clone();
    Ok(Inversion::Bijective(Arc::new(move |r, context| {
        let preimage = ring.substitute(r, &ring, &inverse_images, context)?;
        Ok(preimage.expect("an automorphism keeps units"))
    })))
}

/// For an injective endomorphism of a field, the c_k with t^d = Σ σ(c_k)·t^k for each generator t. They are the
/// lower coefficients, negated, of the minimal polynomial of its T.
pub fn integral_equations(
    field: &Coefficients,
    images: &[Scalar],
    context: &Context,
) -> Result<Vec<Vec<Scalar>>> {
    let System {
        algebra,
        unknowns,
        equations,
    } = System::new(field, images, context)?;
    let solved = basis(&algebra, equations, &Request::default(), context)?;

    let mut all = Vec::new();
    for unknown in &unknowns {
        let (mut span, mut power) = (Span::new(field, true), algebra.basis_vector(0));
        let relation = loop {
            if let Some(relation) = span.insert(coordinates(power.clone()), context)? {
                break relation;
            }
            let next = algebra.product(&power, unknown, context)?;
            power = normal_forms(&algebra, &solved, &[next], context)?.swap_remove(0);
        };

        let mut monic = Univariate(field).monic(&relation, context)?;
        monic.pop();
        all.push(monic.iter().map(|c| field.neg(c)).collect());
    }
    Ok(all)
}

/// Refuses images that no endomorphism has.
fn check_endomorphism(ring: &Coefficients, images: &[Scalar], context: &Context) -> Result<()> {
    let generators = ring.generators();
    ensure!(
        images.len() == generators.len(),
        Invalid,
        "expected one image for each generator"
    );

    for ((name, generator), image) in generators.iter().zip(images) {
        let is_unit = |a| ring.inverse_in(a, context).map(|inverse| inverse.is_some());
        ensure!(
            !is_unit(generator)? || image.is_zero() || is_unit(image)?,
            Invalid,
            "no endomorphism sends the unit {name} to {}, which is not a unit",
            ring.format(image)
        );
    }

    let no_derivation = vec![ring.zero(); images.len()];
    for modulus in ring.moduli() {
        modulus.check("", images, &no_derivation, context)?;
    }
    ring.check_ideals_are_preserved("", images, &no_derivation, context)
}

/// The equations for the inverse.
struct System {
    /// Polynomials over the ring in the variables T, and in one more that inverts the denominators.
    algebra: Algebra,
    /// For each generator, its variable T, or the generator itself if σ fixes it.
    unknowns: Vec<Polynomial>,
    equations: Vec<Polynomial>,
}

impl System {
    fn new(ring: &Coefficients, images: &[Scalar], context: &Context) -> Result<Self> {
        let generators: Vec<Scalar> = ring.generators().into_iter().map(|(_, g)| g).collect();
        let moved: Vec<usize> = (0..generators.len())
            .filter(|&i| generators[i] != images[i])
            .collect();

        let names = (0..=moved.len()).map(|k| format!("T{k}")).collect();
        let algebra = Algebra::polynomial_ring(ring, names, context)?;
        let quotients = Quotients(&algebra);

        let mut unknowns: Vec<_> = generators
            .iter()
            .map(|t| algebra.constant(t.clone()))
            .collect();
        for (k, &i) in moved.iter().enumerate() {
            unknowns[i] = algebra.variable(k);
        }
        let at_unknowns: Vec<_> = unknowns
            .iter()
            .map(|f| quotients.over_one(f.clone()))
            .collect();

        let mut equations = Vec::new();
        let mut denominators = algebra.constant(ring.one());
        let mut equate = |value: Option<Quotient>, t: &Scalar| -> Result<()> {
            let Quotient { num, den } = value.expect("a formal quotient always exists");
            denominators = algebra.product(&denominators, &den, context)?;
            let subtracted = algebra.product(&algebra.constant(ring.neg(t)), &den, context)?;
            equations.push(algebra.sum(num, subtracted, context)?);
            Ok(())
        };

        for &i in &moved {
            equate(
                ring.substitute(&images[i], &quotients, &at_unknowns, context)?,
                &generators[i],
            )?;
        }
        for level in ring.tower() {
            match level.kind() {
                Kind::Extension { base, modulus, .. } => {
                    let (inherited, own) = at_unknowns.split_at(base.generators().len());
                    let modulus = Univariate(base).sparse(modulus);
                    equate(
                        base.evaluate(&modulus, &quotients, inherited, own, context)?,
                        &ring.zero(),
                    )?;
                }
                // The modulus of an inverse vanishes as a fraction, but its denominator is kept.
                Kind::Quotient(quotient) => {
                    let (inherited, own) =
                        at_unknowns.split_at(quotient.polynomials().base.generator_count());
                    for f in &quotient.basis {
                        let value =
                            quotient.evaluate(f.sparse(), &quotients, inherited, own, context)?;
                        equate(value, &ring.zero())?;
                    }
                }
                // These levels put no relation on their generators.
                Kind::Rationals
                | Kind::Integers
                | Kind::PrimeField(_)
                | Kind::Residues(_)
                | Kind::Polynomials(_)
                | Kind::Fractions(_) => {}
            }
        }

        let inverted = algebra.product(&algebra.variable(moved.len()), &denominators, context)?;
        equations.push(algebra.sum(inverted, algebra.constant(ring.neg(&ring.one())), context)?);
        Ok(Self {
            algebra,
            unknowns,
            equations,
        })
    }
}

/// A numerator and a denominator, which are never cancelled.
#[derive(Clone)]
struct Quotient {
    num: Polynomial,
    den: Polynomial,
}

/// The arithmetic of formal quotients of an algebra's elements.
struct Quotients<'a>(&'a Algebra);

impl Quotients<'_> {
    fn over_one(&self, num: Polynomial) -> Quotient {
        Quotient {
            num,
            den: self.0.constant(self.0.coefficients().one()),
        }
    }
}

impl Target for Quotients<'_> {
    type Value = Quotient;

    fn whole(&self, n: &Integer) -> Quotient {
        self.over_one(self.0.constant(self.0.coefficients().whole(n)))
    }

    fn sum(&self, a: &Quotient, b: &Quotient, context: &Context) -> Result<Quotient> {
        let algebra = self.0;
        if a.den == b.den {
            let num = algebra.sum(a.num.clone(), b.num.clone(), context)?;
            return Ok(Quotient {
                num,
                den: a.den.clone(),
            });
        }

        let first = algebra.product(&a.num, &b.den, context)?;
        let second = algebra.product(&b.num, &a.den, context)?;
        Ok(Quotient {
            num: algebra.sum(first, second, context)?,
            den: algebra.product(&a.den, &b.den, context)?,
        })
    }

    fn product(&self, a: &Quotient, b: &Quotient, context: &Context) -> Result<Quotient> {
        Ok(Quotient {
            num: self.0.product(&a.num, &b.num, context)?,
            den: self.0.product(&a.den, &b.den, context)?,
        })
    }

    fn quotient(&self, a: &Quotient, b: &Quotient, context: &Context) -> Result<Option<Quotient>> {
        Ok(Some(Quotient {
            num: self.0.product(&a.num, &b.den, context)?,
            den: self.0.product(&a.den, &b.num, context)?,
        }))
    }
}
