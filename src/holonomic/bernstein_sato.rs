//! The Bernstein–Sato polynomial, or b-function: the monic b(s) of least degree for which some
//! operator P in D\[s\] gives P·f^(s+1) = b(s)·f^s.
//!
//! When f is not constant, s + 1 divides b(s). The quotient is the *reduced* b-function. It is the
//! minimal polynomial of s modulo the left ideal of the annihilator of f^s, f and the derivatives
//! of f. As s is central, linear algebra on the normal forms of 1, s, s², … finds it with no
//! elimination.
//!
//! The roots are negative fractions, and in practice small ones. So when no proof is asked for and
//! the work over QQ is not small, all of it is done modulo a prime and each root is recognised from
//! its residue. A second prime must give the same roots, and the result is marked as probabilistic.
//!
//! Sources: M. Kashiwara, *B-functions and holonomic systems*, 1976, for the rationality of the
//! roots; M. Noro, *An efficient modular algorithm for computing the global b-function*, 2002, for
//! the minimal polynomial.

use itertools::Itertools;
use num_rational::BigRational;

use super::hypersurface::{Coordinates, Hypersurface};
use super::minimal_polynomial::minimal_polynomial;
use crate::algebra::{Element, Side};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::SMALL_WORK;
use crate::modular::{Attempt, Failure, OnePrime, Source};
use crate::module::Submodule;
use crate::number::Rational;
use crate::number::random::Seed;
use crate::ring::factor::{FiniteField, rational_roots, squarefree_part};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Ring, Scalar};
use crate::sorting::Arrange;

/// Pairs of primes to try before the roots are taken to be too large to recognise modulo one.
const MODULAR_ATTEMPTS: usize = 3;

impl Element {
    /// The roots of the Bernstein–Sato polynomial: largest first, repeated by multiplicity. That is
    /// the monic b(s) of least degree with P·f^(s+1) = b(s)·f^s for some differential operator
    /// P(s).
    ///
    /// ```
    /// let cusp = spbw::families::weyl(2).build()?.parse("x1^2 + x2^3")?;
    /// let roots: Vec<String> = cusp.bfunction()?.iter().map(|r| r.to_string()).collect();
    /// assert_eq!(roots, ["-5/6", "-1", "-7/6"]);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn bfunction(&self) -> Result<Vec<BigRational>> {
        Context::enter(|context| self.bfunction_in(context))
    }

    pub(crate) fn bfunction_in(&self, context: &Context) -> Result<Vec<BigRational>> {
        let principal = self
            .algebra()
            .submodule_in(1, vec![self.clone().into()], context)?;
        principal.compute(context, |_| {
            let surface = Hypersurface::new(self, Coordinates::ThoseInF, context)?;
            if surface.dimension() == 0 {
                // The b-function of a constant is 1.
                return Ok(Vec::new());
            }

            let mut roots = reduced_roots(&surface, context)?;
            roots.push((-1).into());
            roots.arrange();
            Ok(roots.iter().rev().map(Rational::to_big).collect())
        })
    }
}

/// The roots of the reduced b-function with multiplicity, by the fastest method that is allowed.
fn reduced_roots(surface: &Hypersurface, context: &Context) -> Result<Vec<Rational>> {
    if !context.needs_proof() {
        context.announce_strategy(|| "b-function: over QQ, if that takes little work".into());

        // The budget is just below that of a basis's own first try over QQ. So it is this one that
        // runs out, and no basis goes on to its modular method.
        if let Some(roots) =
            context.within_budget(SMALL_WORK - 1, || exact_roots(surface, context))?
        {
            return Ok(roots);
        }

        context.announce_strategy(|| "b-function: modulo two primes that must agree".into());
        let mut source = Source::new(
            &surface.field,
            Seed::of(&surface.f),
            surface.f.coefficients().collect(),
        );
        let image = |field: &OnePrime, _: Seed, context: &Context| {
            roots_modulo(surface, field.prime().into(), context)
        };
        if let Some(roots) = source.agreed(MODULAR_ATTEMPTS, &image, context)? {
            return Ok(roots);
        }
    }

    context.announce_strategy(|| "b-function: over QQ".into());
    exact_roots(surface, context)
}

fn exact_roots(surface: &Hypersurface, context: &Context) -> Result<Vec<Rational>> {
    let b = reduced_bfunction(surface, context)?;
    let distinct = rational_roots(&squarefree_part(&b, context)?, context)?;
    let distinct = distinct.into_iter().map(Scalar::new).collect_vec();

    let roots = with_multiplicities(&surface.field, b, &distinct, context)?;
    let roots = roots.expect("the roots of a b-function are rational (Kashiwara)");
    Ok(roots.iter().map(|root| root.number().clone()).collect())
}

/// The roots, ascending, as they are recognised modulo `p`. The prime is unlucky unless the
/// polynomial splits there and each root is the residue of a small fraction.
fn roots_modulo(surface: &Hypersurface, p: u64, context: &Context) -> Attempt<Vec<Rational>> {
    let image = surface.modulo(p).ok_or(Failure::Unlucky)?;
    let b = reduced_bfunction(&image, context)?;
    let distinct = FiniteField {
        field: &image.field,
        order: p.into(),
    }
    .roots(&b, context)?;
    let residues =
        with_multiplicities(&image.field, b, &distinct, context)?.ok_or(Failure::Unlucky)?;

    let mut roots = Vec::new();
    for residue in residues {
        roots.push(small_fraction(*residue.word(), p).ok_or(Failure::Unlucky)?);
    }
    roots.arrange();
    Ok(roots)
}

/// b(s)/(s + 1), over the field of the hypersurface.
fn reduced_bfunction(surface: &Hypersurface, context: &Context) -> Result<Dense> {
    let annihilator = surface.annihilator(context)?;
    let operators = annihilator.algebra();

    let mut generators = annihilator.terms().to_vec();
    generators.push(surface.f_in(operators));
    generators.extend(surface.gradient_in(operators, context)?);

    let ideal = Submodule::new(operators, 1, Side::Left, generators);
    minimal_polynomial(
        &ideal,
        &operators.variable(surface.s()),
        operators.basis_vector(0),
        context,
    )
}

/// The `distinct` roots of b, each repeated by its multiplicity, if they account for all of b.
fn with_multiplicities(
    field: &Coefficients,
    mut b: Dense,
    distinct: &[Scalar],
    context: &Context,
) -> Result<Option<Vec<Scalar>>> {
    let mut roots = Vec::new();
    for root in distinct {
        let factor = [field.neg(root), field.one()];
        loop {
            let (quotient, remainder) = Univariate(field).div_rem(&b, &factor, context)?;
            if !remainder.is_empty() {
                break;
            }
            roots.push(root.clone());
            b = quotient;
        }
    }
    Ok((b.len() == 1).then_some(roots))
}

/// The fraction with this residue whose numerator and denominator are both at most √(p/2). There is
/// at most one, and Euclid's algorithm on p and the residue passes through it.
fn small_fraction(residue: u64, p: u64) -> Option<Rational> {
    let bound = (p / 2).isqrt() as i64;

    // Throughout, remainder ≡ cofactor·residue modulo p, and likewise for the previous pair.
    let (mut previous_remainder, mut remainder) = (p as i64, residue as i64);
    let (mut previous_cofactor, mut cofactor) = (0, 1);
    while remainder > bound {
        let quotient = previous_remainder / remainder;
        (previous_remainder, remainder) = (remainder, previous_remainder - quotient * remainder);
        (previous_cofactor, cofactor) = (cofactor, previous_cofactor - quotient * cofactor);
    }
    (cofactor.abs() <= bound).then(|| Rational::new(&remainder.into(), &cofactor.into()))
}
