//! The squarefree part and the rational roots of a polynomial in one variable over QQ.
//!
//! No integer is factored. Take a prime p modulo which f keeps its degree and stays squarefree.
//! Every rational root of f is then a simple root modulo p, so Newton's iteration lifts it to any
//! power of p. The root times the leading coefficient is an integer of bounded size, and can be
//! read from a large enough power. Each candidate is tested exactly, so the answer is proved. Only the roots
//! are lifted, which in high degree is far cheaper than a whole factorisation.
//!
//! Source: R. Loos, *Computing rational zeros of integral polynomials by p-adic expansion*, 1983.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::Zero;

use super::FiniteField;
use super::zassenhaus::good_image;
use crate::context::Context;
use crate::error::Result;
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::number::{Integer, Rational};
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Scalar};

/// f/gcd(f, f′) with whole coefficients: the product of the distinct irreducible factors of a
/// polynomial over QQ that is not zero.
pub fn squarefree_part(f: &[Scalar], context: &Context) -> Result<Dense> {
    let mut coefficients = f.iter().map(|c| c.number().clone()).collect_vec();
    Rational::make_primitive(&mut coefficients, context)?;
    let primitive = coefficients.into_iter().map(Scalar::new).collect_vec();
    if primitive.len() < 2 {
        return Ok(primitive);
    }

    let integers = Coefficients::new(Kind::Integers);
    let ring = Univariate(&integers);
    let derivative = ring.derivative(&primitive, context)?;

    let polynomials = PolynomialRing::new(integers.clone(), vec![String::new()]);
    let cancelled =
        polynomials.cancel(&ring.sparse(&primitive), &ring.sparse(&derivative), context)?;
    Ok(ring.dense(&cancelled.first))
}

/// The coefficients of f times their least common denominator.
pub fn cleared_of_denominators(f: &[Scalar]) -> Vec<BigInt> {
    let (numerators, _) = Rational::common_denominator(f.iter().map(Scalar::number));
    numerators.iter().map(|c| c.big().into_owned()).collect()
}

/// The rational roots, in no particular order, of a polynomial that [`squarefree_part`] made.
pub fn rational_roots(f: &[Scalar], context: &Context) -> Result<Vec<Rational>> {
    let coefficients = cleared_of_denominators(f);

    let mut roots = Vec::new();
    for modular_root in roots_modulo_good_prime(f, context)? {
        if let Some(candidate) = modular_root.lifted_to_fraction(&coefficients, context)?
            && is_root(&coefficients, &candidate, context)?
        {
            roots.push(candidate);
        }
    }
    Ok(roots)
}

/// A simple root of a polynomial modulo a power of a prime.
struct ModularRoot {
    residue: BigInt,
    modulus: BigInt,
}

/// The roots modulo a prime at which f keeps its degree and stays squarefree.
fn roots_modulo_good_prime(f: &[Scalar], context: &Context) -> Result<Vec<ModularRoot>> {
    let mut primes = Primes::new(Seed::of(f));
    loop {
        let p = u64::from(primes.draw());
        let field = Coefficients::new(Kind::PrimeField(p));
        let Some(image) = good_image(f, &field, context)? else {
            continue;
        };

        let roots = FiniteField {
            field: &field,
            order: p.into(),
        }
        .roots(&image, context)?;
        let modular = |root: &Scalar| ModularRoot {
            residue: (*root.word()).into(),
            modulus: p.into(),
        };
        return Ok(roots.iter().map(modular).collect());
    }
}

impl ModularRoot {
    /// The only fraction with this residue that can be a root of f.
    fn lifted_to_fraction(mut self, f: &[BigInt], context: &Context) -> Result<Option<Rational>> {
        // By Cauchy's bound, |lead·root| is at most twice the largest coefficient. The modulus
        // must be more than twice that again, to tell the sign.
        let bits_needed = f.iter().map(BigInt::bits).max().unwrap_or(0) + 3;
        while self.modulus.bits() <= bits_needed {
            let Some(lifted) = self.newton_step(f, context)? else {
                return Ok(None);
            };
            self = lifted;
        }

        let lead = &f[f.len() - 1];
        let half = &self.modulus >> 1u8;
        let lead_times_root = (lead * self.residue + &half).mod_floor(&self.modulus) - half;
        Ok(Some(Rational::new(
            &Integer::from(lead_times_root),
            &lead.clone().into(),
        )))
    }

    /// The same root modulo the square of the modulus.
    fn newton_step(&self, f: &[BigInt], context: &Context) -> Result<Option<Self>> {
        let modulus = &self.modulus * &self.modulus;
        context.spend(f.len() as u64 * (modulus.bits() / 32).pow(2))?;

        // Horner's rule gives f and f′ together.
        let mut value = BigInt::ZERO;
        let mut slope = BigInt::ZERO;
        for coefficient in f.iter().rev() {
            slope = (slope * &self.residue + &value) % &modulus;
            value = (value * &self.residue + coefficient) % &modulus;
        }

        let Some(inverse_slope) = slope.modinv(&modulus) else {
            return Ok(None);
        };
        let residue = (&self.residue - value * inverse_slope).mod_floor(&modulus);
        Ok(Some(Self { residue, modulus }))
    }
}

fn is_root(f: &[BigInt], candidate: &Rational, context: &Context) -> Result<bool> {
    let numerator = candidate.num.big();
    let denominator = candidate.den.big();

    // The numerator of a root divides the constant term. That rules out most candidates cheaply.
    if !numerator.is_zero() && !f[0].is_multiple_of(&numerator) {
        return Ok(false);
    }

    // By Gauss's lemma, the quotient by denominator·x − numerator has whole coefficients.
    let mut carried = BigInt::ZERO;
    for c in f[1..].iter().rev() {
        context.spend(
            (1 + c.bits().max(carried.bits()) / 64)
                * (10 + (numerator.bits() + denominator.bits()) / 16),
        )?;
        let (quotient, remainder) = (carried + c).div_rem(&denominator);
        if !remainder.is_zero() {
            return Ok(false);
        }
        carried = quotient * &*numerator;
    }
    Ok((carried + &f[0]).is_zero())
}
