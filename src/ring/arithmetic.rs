//! The arithmetic of the built-in rings.
//!
//! Each operation looks at the top level of the tower. The ground rings are dealt with here. The
//! other levels have their own files, and call back for the arithmetic of their base.

use num_bigint::BigInt;

use super::scalar::words_of_number;
use super::univariate::Univariate;
use super::{Coefficients, Kind, Polynomial, Ring, Scalar, evaluate};
use crate::context::Context;
use crate::error::{Result, error};
use crate::limits;
use crate::number::{Integer, Rational, prime};
use crate::stack::deeper;

impl Ring for Coefficients {
    type Element = Scalar;

    fn integer(&self, n: &BigInt) -> Scalar {
        self.whole(&n.clone().into())
    }

    fn zero(&self) -> Scalar {
        self.whole(&Integer::ZERO)
    }

    fn one(&self) -> Scalar {
        self.whole(&Integer::ONE)
    }

    #[inline]
    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    #[inline]
    fn is_one(&self, a: &Scalar) -> bool {
        a.is_one()
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Context::enter_infallible(|context| self.add_in(a, b, context))
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Context::enter_infallible(|context| self.mul_in(a, b, context))
    }

    fn inverse(&self, a: &Scalar) -> Option<Scalar> {
        Context::enter_infallible(|context| self.inverse_in(a, context))
    }

    fn pow(&self, a: &Scalar, exponent: u32) -> Scalar {
        Context::enter_infallible(|context| self.pow_in(a, exponent, context))
    }

    fn neg(&self, a: &Scalar) -> Scalar {
        match self.kind() {
            Kind::PrimeField(p) => Scalar::new(prime::neg(*a.word(), *p)),
            Kind::Rationals | Kind::Integers => Scalar::new(-a.number()),
            Kind::Residues(_) => self.whole(&-&a.number().num),
            Kind::Quotient(ring) => ring.cover.neg(a),
            Kind::Polynomials(ring) => in_base(&|| Scalar::new(a.sparse().negated(&ring.base))),
            Kind::Fractions(field) => in_base(&|| Scalar::new(field.neg(a.fraction()))),
            Kind::Extension { base, .. } => {
                in_base(&|| Scalar::new(Univariate(base).neg(a.dense())))
            }
        }
    }

    fn generators(&self) -> Vec<(String, Scalar)> {
        let mut generators = Vec::new();
        if let Some(base) = self.base() {
            for (name, generator) in deeper(|| base.generators()) {
                generators.push((name, self.embed(generator)));
            }
        }

        for (index, name) in self.own_names().iter().enumerate() {
            generators.push((name.clone(), self.own_generator(index)));
        }
        generators
    }

    fn format(&self, a: &Scalar) -> String {
        match self.kind() {
            Kind::PrimeField(p) => {
                // The representative of least absolute value is the one that is shown.
                let residue = *a.word();
                if residue > p / 2 {
                    format!("-{}", p - residue)
                } else {
                    residue.to_string()
                }
            }
            Kind::Rationals | Kind::Integers | Kind::Residues(_) => a.number().to_string(),
            Kind::Polynomials(ring) => in_base(&|| ring.format(a.sparse())),
            Kind::Quotient(ring) => ring.cover.format(a),
            Kind::Fractions(field) => in_base(&|| field.format(a.fraction())),
            Kind::Extension { base, name, .. } => {
                in_base(&|| Univariate(base).format(a.dense(), name))
            }
        }
    }

    fn size(&self, a: &Scalar) -> u64 {
        // Elements of a finite ring do not grow, however long they are.
        if self.is_finite() { 1 } else { a.words() }
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn is_field(&self) -> bool {
        match self.kind() {
            Kind::Rationals | Kind::PrimeField(_) | Kind::Fractions(_) | Kind::Extension { .. } => {
                true
            }
            Kind::Integers | Kind::Residues(_) | Kind::Polynomials(_) | Kind::Quotient(_) => false,
        }
    }

    fn is_domain(&self) -> bool {
        self.tower().all(|level| match level.kind() {
            Kind::Residues(_) => false,
            Kind::Quotient(ring) => ring.only_inverts(),
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. } => true,
        })
    }

    #[inline]
    fn add_in(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        match self.kind() {
            Kind::PrimeField(p) => Ok(Scalar::new(prime::add(*a.word(), *b.word(), *p))),
            Kind::Rationals | Kind::Integers => sum_of_numbers(a.number(), b.number(), context),
            Kind::Residues(_) => Ok(self.whole(&(&a.number().num + &b.number().num))),
            Kind::Quotient(ring) => in_base(&|| ring.cover.add_in(a, b, context)),
            Kind::Polynomials(ring) => sum_in_base(a, b, &|| {
                ring.add(a.sparse().clone(), b.sparse().clone(), context)
                    .map(Scalar::new)
            }),
            Kind::Fractions(field) => sum_in_base(a, b, &|| {
                field
                    .add(a.fraction(), b.fraction(), context)
                    .map(Scalar::new)
            }),
            Kind::Extension { base, .. } => sum_in_base(a, b, &|| {
                Univariate(base)
                    .add(a.dense(), b.dense(), context)
                    .map(Scalar::new)
            }),
        }
    }

    fn sub_in(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        self.add_in(a, &self.neg(b), context)
    }

    #[inline]
    fn mul_in(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        match self.kind() {
            Kind::PrimeField(p) => Ok(Scalar::new(prime::mul(*a.word(), *b.word(), *p))),
            Kind::Rationals | Kind::Integers => product_of_numbers(a, b, context),
            Kind::Residues(_) => Ok(self.product_of_residues(a, b)),
            Kind::Quotient(ring) => product_in_base(a, b, &|| ring.mul(a, b, context)),
            Kind::Polynomials(ring) => product_in_base(a, b, &|| {
                ring.mul(a.sparse(), b.sparse(), context).map(Scalar::new)
            }),
            Kind::Fractions(field) => product_in_base(a, b, &|| {
                field
                    .mul(a.fraction(), b.fraction(), context)
                    .map(Scalar::new)
            }),
            Kind::Extension { base, modulus, .. } => product_in_base(a, b, &|| {
                Univariate(base)
                    .mul_mod(a.dense(), b.dense(), modulus, context)
                    .map(Scalar::new)
            }),
        }
    }

    fn inverse_in(&self, a: &Scalar, context: &Context) -> Result<Option<Scalar>> {
        match self.kind() {
            Kind::PrimeField(p) => Ok(prime::inverse(*a.word(), *p).map(Scalar::new)),
            Kind::Quotient(ring) => in_base(&|| ring.inverse(a, context)),
            Kind::Rationals => Ok(a.number().inverse().map(Scalar::new)),
            Kind::Integers => Ok(a.number().num.abs().is_one().then(|| a.clone())),
            Kind::Residues(n) => {
                let inverse = a.number().num.big().modinv(&n.big());
                Ok(inverse.map(|inverse| self.integer(&inverse)))
            }
            Kind::Polynomials(ring) => {
                in_base(&|| Ok(ring.inverse(a.sparse(), context)?.map(Scalar::new)))
            }
            Kind::Fractions(field) => {
                in_base(&|| Ok(field.inverse(a.fraction(), context)?.map(Scalar::new)))
            }
            Kind::Extension { base, modulus, .. } => in_base(&|| {
                let inverse = Univariate(base).inverse_mod(a.dense(), modulus, context)?;
                Ok(inverse.map(Scalar::new))
            }),
        }
    }

    fn pow_in(&self, a: &Scalar, exponent: u32, context: &Context) -> Result<Scalar> {
        match self.kind() {
            Kind::PrimeField(p) => {
                return Ok(Scalar::new(prime::power(*a.word(), exponent.into(), *p)));
            }
            Kind::Rationals | Kind::Integers => check_digits_of_power(a.number(), exponent)?,
            Kind::Polynomials(ring) => {
                if let [term] = &a.sparse()[..] {
                    let monomial = term.monomial.pow(exponent)?;
                    let coefficient = ring.base.pow_in(&term.coefficient, exponent, context)?;
                    return Ok(Scalar::new(Polynomial::term(
                        &ring.base,
                        monomial,
                        coefficient,
                    )));
                }
            }
            Kind::Residues(_) | Kind::Fractions(_) | Kind::Extension { .. } | Kind::Quotient(_) => {
            }
        }
        evaluate::power(self, a, exponent, context)
    }

    /// A modulus of degree d first takes effect in the product a·a^(d−1).
    fn relation_witnesses(&self, context: &Context) -> Result<Vec<[Scalar; 2]>> {
        let generators = self.generators();

        let mut pairs = Vec::new();
        for modulus in self.moduli() {
            let (_, a) = &generators[modulus.generator];
            let highest_power = self.pow_in(a, modulus.degree() as u32 - 1, context)?;
            pairs.push([a.clone(), highest_power]);
        }
        Ok(pairs)
    }
}

impl Coefficients {
    /// `sum −= a·b`, in place where the ring allows it.
    #[inline]
    pub(crate) fn sub_mul(
        &self,
        sum: &mut Scalar,
        a: &Scalar,
        b: &Scalar,
        context: &Context,
    ) -> Result<()> {
        match self.kind() {
            Kind::PrimeField(p) => {
                let product = prime::mul(*a.word(), *b.word(), *p);
                let sum = sum.word_mut();
                *sum = prime::add(*sum, prime::neg(product, *p), *p);
            }
            Kind::Integers => sum
                .number_mut()
                .num
                .sub_mul(&a.number().num, &b.number().num),
            Kind::Rationals
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => {
                let product = self.mul_in(a, b, context)?;
                *sum = self.sub_in(sum, &product, context)?;
            }
        }
        Ok(())
    }

    /// The generator that has the name `own_names()[index]`.
    fn own_generator(&self, index: usize) -> Scalar {
        match self.kind() {
            Kind::Polynomials(ring) => Scalar::new(ring.variable(index)),
            Kind::Quotient(ring) => ring.generator(index),
            Kind::Fractions(field) => Scalar::new(field.polynomial(field.ring.variable(index))),
            Kind::Extension { base, modulus, .. } => match &modulus[..] {
                // Modulo a + c, the generator is the constant −c.
                [constant, _] => self.embed(base.neg(constant)),
                _ => Scalar::new(Univariate(base).x()),
            },
            Kind::Rationals | Kind::Integers | Kind::PrimeField(_) | Kind::Residues(_) => {
                unreachable!("the ground rings have no names")
            }
        }
    }

    fn product_of_residues(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match other_factor_of_one(a, b) {
            Some(factor) => factor.clone(),
            None => self.whole(&(&a.number().num * &b.number().num)),
        }
    }
}

/// Runs an operation that calls the arithmetic of the base ring. A tower may be tall, so the stack
/// is checked at each level.
fn in_base<T>(operation: &dyn Fn() -> T) -> T {
    deeper(operation)
}

/// a + b, which `sum` computes in the base ring unless a summand is 0.
fn sum_in_base(a: &Scalar, b: &Scalar, sum: &dyn Fn() -> Result<Scalar>) -> Result<Scalar> {
    if a.is_zero() {
        return Ok(b.clone());
    }
    if b.is_zero() {
        return Ok(a.clone());
    }
    in_base(sum)
}

/// a·b, which `product` computes in the base ring unless a factor is 1.
fn product_in_base(a: &Scalar, b: &Scalar, product: &dyn Fn() -> Result<Scalar>) -> Result<Scalar> {
    match other_factor_of_one(a, b) {
        Some(factor) => Ok(factor.clone()),
        None => in_base(product),
    }
}

/// The other factor, if one of the two is 1.
#[inline]
fn other_factor_of_one<'a>(a: &'a Scalar, b: &'a Scalar) -> Option<&'a Scalar> {
    if a.is_one() {
        Some(b)
    } else {
        b.is_one().then_some(a)
    }
}

#[inline]
fn sum_of_numbers(a: &Rational, b: &Rational, context: &Context) -> Result<Scalar> {
    /// The work of the two gcds in a sum of small fractions.
    const SMALL_SUM_WORK: u64 = 300;

    if a.den.is_one() && b.den.is_one() {
        return Ok(Scalar::new(&a.num + &b.num));
    }

    context.spend(SMALL_SUM_WORK + multiplication_work(a, b) + a.den.gcd_work(&b.den))?;
    Ok(Scalar::new(a + b))
}

#[inline]
fn product_of_numbers(a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
    if let Some(factor) = other_factor_of_one(a, b) {
        return Ok(factor.clone());
    }

    let (a, b) = (a.number(), b.number());
    let work = multiplication_work(a, b);
    if work > 0 {
        // Each numerator is cancelled against the other denominator.
        context.spend(work + a.num.gcd_work(&b.den) + b.num.gcd_work(&a.den))?;
    }
    Ok(Scalar::new(a * b))
}

/// The work of multiplying two numbers, which is 0 when both are small. Products of large numbers
/// may be the whole of a long computation, so they have to be counted.
#[inline]
fn multiplication_work(a: &Rational, b: &Rational) -> u64 {
    let (a, b) = (words_of_number(a), words_of_number(b));
    let (shorter, longer) = (a.min(b), a.max(b));
    if longer == 1 {
        return 0;
    }

    // Long multiplication is quadratic. The methods for large factors have an exponent near 3/2.
    100 + longer * shorter.min(32 + 6 * shorter.isqrt())
}

/// Refuses a power that would be slow to print, and could not be read back.
fn check_digits_of_power(base: &Rational, exponent: u32) -> Result<()> {
    let bits = base.num.bits().max(base.den.bits()) - 1;
    let digits = (bits * u64::from(exponent)) as f64 * std::f64::consts::LOG10_2;
    if digits > limits::DIGITS as f64 {
        return Err(error!(
            Limit,
            "this power passes the limit of {} digits",
            limits::DIGITS
        ));
    }
    Ok(())
}
