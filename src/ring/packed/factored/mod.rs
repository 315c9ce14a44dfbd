//! Rational functions whose denominators are kept as products.
//!
//! The denominators in a long computation are products of a few polynomials: the leading
//! coefficients by which it has divided, and their images under σ. So one list of [`Factors`] is
//! kept, and a fraction is
//!
//! ```text
//! unit · rest · Π factor_k ^ exponent_k,      with exponents of either sign.
//! ```
//!
//! A common denominator is then a maximum of exponents, and to cancel is to try a few divisions. The
//! factors are pairwise coprime but need not be irreducible. One is split when a numerator turns out
//! to share a part of it, so no factorisation is ever needed. This is the *factor refinement* of
//! E. Bach, J. Driscoll and J. Shallit (1993).
//!
//! - `refine` keeps the list, and takes its factors out of a polynomial.
//! - `sum` adds up products of fractions.
//! - `maps` applies substitutions and derivations.
//! - `rank` proves that a matrix of fractions has full rank.

mod maps;
mod rank;
mod refine;
mod sum;

use std::rc::Rc;

use itertools::{EitherOrBoth, Itertools};
pub use maps::{Derivation, Endomorphism};
use refine::Factor;

use super::{Fitting, Packed, PackedRing, Stop};
use crate::context::Context;
use crate::number::{Integer, Rational};
use crate::ring::Scalar;
use crate::ring::fraction::FractionField;

/// The numbers of some factors in ascending order, each with an exponent that is not zero.
type Powers = Vec<(usize, i64)>;

/// No higher power of a factor can be multiplied out in packed form.
const HIGHEST_POWER: i64 = 1 << super::MOST_BITS;

/// A rational function that is not zero. It need not be in lowest terms.
#[derive(Clone)]
pub struct Factored {
    /// In characteristic p this is a residue.
    unit: Rational,
    /// It is monic, or over ZZ primitive with a positive leading coefficient. No variable divides it.
    rest: Rc<Packed>,
    powers: Powers,
}

impl Factored {
    /// Whether this is plainly 1.
    pub fn is_one(&self) -> bool {
        self.unit == Rational::ONE && self.rest.is_constant() && self.powers.is_empty()
    }
}

/// Two fractions that have not been multiplied yet.
pub type Product = (Factored, Factored);

/// The list of factors, and the arithmetic of the fractions that refer to it.
pub struct Factors<'a> {
    field: &'a FractionField,
    ring: PackedRing<'a>,
    /// The variables come first. A factor keeps its number when it is split.
    list: Vec<Factor>,
    one: Rc<Packed>,
}

impl<'a> Factors<'a> {
    pub fn new(field: &'a FractionField) -> Fitting<Self> {
        let ring = field.ring.packed()?;
        let variable = |v| Factor::new(&ring, Packed::monomial(ring.variable(v)));
        Ok(Self {
            field,
            ring,
            list: (0..ring.variables).map(variable).collect(),
            one: Rc::new(Packed::one()),
        })
    }

    pub fn one(&self) -> Factored {
        self.with_powers(Rational::ONE, Vec::new())
    }

    fn with_powers(&self, unit: Rational, powers: Powers) -> Factored {
        Factored {
            unit,
            rest: self.one.clone(),
            powers,
        }
    }

    /// A polynomial that is not zero, with only the variables taken out.
    fn polynomial(&self, f: Packed, context: &Context) -> Fitting<Factored> {
        let parts = self.ring.parts(f, context)?;
        let power = |v| (v, self.ring.exponent(parts.monomial, v) as i64);
        Ok(Factored {
            unit: parts.content.into(),
            powers: self.ring.support(parts.monomial).map(power).collect(),
            rest: Rc::new(parts.rest),
        })
    }

    /// An element of the field that is not zero.
    pub fn import(&mut self, a: &Scalar, context: &Context) -> Fitting<Factored> {
        if a.is_one() {
            return Ok(self.one());
        }
        context.spend(1000)?;
        let num = self.polynomial(self.ring.pack(&a.fraction().num)?, context)?;
        let den = self.polynomial(self.ring.pack(&a.fraction().den)?, context)?;
        let inverse = self.inverse(&den, context)?;
        self.mul(&num, &inverse, context)
    }

    /// The element of the field, in lowest terms.
    pub fn export(&mut self, a: &Factored, context: &Context) -> Fitting<Scalar> {
        let a = self.cancelled(a.clone(), context)?;
        let mut num = self.ring.scaled(&a.rest, &a.unit.num, context)?;
        let mut den = self.ring.constant(&a.unit.den);
        for &(k, exponent) in &a.powers {
            let side = if exponent > 0 { &mut num } else { &mut den };
            for _ in 0..exponent.abs() {
                *side = self.ring.mul(side, &self.list[k].polynomial, context)?;
            }
        }

        let (num, den) = (self.ring.unpack(&num), self.ring.unpack(&den));
        Ok(Scalar::new(self.field.coprime(num, den, context)?))
    }

    pub fn negated(&self, a: &Factored) -> Factored {
        Factored {
            unit: Rational {
                num: self.ring.negated_number(&a.unit.num),
                den: a.unit.den.clone(),
            },
            ..a.clone()
        }
    }

    /// a·b, in which only the known factors cancel.
    pub fn mul(&self, a: &Factored, b: &Factored, context: &Context) -> Fitting<Factored> {
        let rest = if a.rest.is_constant() {
            b.rest.clone()
        } else if b.rest.is_constant() {
            a.rest.clone()
        } else {
            Rc::new(self.ring.mul(&a.rest, &b.rest, context)?)
        };
        Ok(Factored {
            unit: self.product_of_units(&a.unit, &b.unit, context)?,
            rest,
            powers: times_power(&a.powers, &b.powers, 1)?,
        })
    }

    /// 1/a. What is new in the numerator of `a` joins the list.
    pub fn inverse(&mut self, a: &Factored, context: &Context) -> Fitting<Factored> {
        let of_rest = self.factorise(a.rest.clone(), self.ring.variables, context)?;
        let powers = times_power(&[], &times_power(&a.powers, &of_rest, 1)?, -1)?;
        Ok(self.with_powers(self.inverse_of_unit(&a.unit), powers))
    }

    /// Roughly the words that `a` takes, with its factors but without multiplying them out.
    pub fn size(&self, a: &Factored) -> usize {
        let of_power =
            |&(k, e): &(usize, i64)| self.list[k].polynomial.size() * e.unsigned_abs() as usize;
        a.rest.size() + a.powers.iter().map(of_power).sum::<usize>()
    }

    fn product_of_units(&self, a: &Rational, b: &Rational, context: &Context) -> Fitting<Rational> {
        let words = |c: &Rational| c.num.words() + c.den.words();
        context.spend(100 + 10 * words(a) * words(b))?;
        Ok(match self.ring.modulus {
            Some(modulus) => Integer::from((&a.num * &b.num).residue(modulus.p)).into(),
            None => a * b,
        })
    }

    fn inverse_of_unit(&self, a: &Rational) -> Rational {
        match self.ring.modulus {
            Some(modulus) => Integer::from(modulus.inverse(a.num.residue(modulus.p))).into(),
            None => a.inverse().expect("a unit is not zero"),
        }
    }
}

/// a·b^exponent.
fn times_power(a: &[(usize, i64)], b: &[(usize, i64)], exponent: i64) -> Fitting<Powers> {
    let mut product = Vec::with_capacity(a.len() + b.len());
    for pair in a.iter().merge_join_by(b, |a, b| a.0.cmp(&b.0)) {
        let (k, sum) = match pair {
            EitherOrBoth::Both(a, b) => (a.0, a.1 + exponent * b.1),
            EitherOrBoth::Left(a) => *a,
            EitherOrBoth::Right(b) => (b.0, exponent * b.1),
        };
        if sum.abs() > HIGHEST_POWER {
            return Err(Stop::DoesNotFit);
        }
        if sum != 0 {
            product.push((k, sum));
        }
    }
    Ok(product)
}
