//! Exact work on operators: their multiples by powers of ∂, and right division.
//!
//! An operator is *whole* when its coefficients are polynomials over ZZ or GF(p). Multiplying on the
//! left by an element of the field changes no ideal, so every operator can be made whole.

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::modular::OnePrime;
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::ring::fraction::FractionField;
use crate::ring::{Kind, Polynomial, Ring, Scalar, Term};

/// The algebra K(t…)⟨∂⟩.
pub struct Operators<'a> {
    algebra: &'a Algebra,
    pub field: &'a FractionField,
    /// The characteristic of K, unless K is QQ.
    pub prime: Option<u32>,
}

/// The order of an operator that is not zero.
pub fn order(f: &Polynomial) -> usize {
    f.leading_monomial().degree() as usize
}

/// The coefficients of a whole operator, each with its power of ∂.
pub fn coefficients(f: &Polynomial) -> impl Iterator<Item = (usize, &Polynomial)> {
    f.iter().map(|term| {
        let power = term.monomial.degree() as usize;
        (power, &term.coefficient.fraction().num)
    })
}

impl<'a> Operators<'a> {
    pub fn new(algebra: &'a Algebra) -> Option<Self> {
        let Kind::Fractions(field) = algebra.coefficients().kind() else {
            return None;
        };
        let prime = match field.base.kind() {
            Kind::Rationals => None,
            Kind::PrimeField(p) => Some(OnePrime::field(*p)?.prime()),
            Kind::Integers
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Fractions(_)
            | Kind::Extension { .. }
            | Kind::Quotient(_) => return None,
        };

        let acts = algebra.variable_count() == 1 && !algebra.kernel().has_central_coefficients();
        acts.then_some(Self {
            algebra,
            field,
            prime,
        })
    }

    pub fn one(&self) -> Polynomial {
        self.algebra.monomial(Monomial::one(1))
    }

    /// The number of generators t… of the field.
    pub fn generators(&self) -> usize {
        self.field.ring.names.len()
    }

    /// A coefficient of a polynomial in t…, as an integer.
    pub fn integer(&self, c: &Scalar) -> Integer {
        match self.prime {
            Some(_) => (*c.word()).into(),
            None => c.number().num.clone(),
        }
    }

    /// The inverse of [`integer`](Self::integer).
    pub fn scalar(&self, n: Integer) -> Scalar {
        match self.prime {
            Some(p) => Scalar::new(n.residue(p.into())),
            None => Scalar::new(n),
        }
    }

    /// The operator with these polynomials for coefficients, the leading one first.
    pub fn with_coefficients(&self, polynomials: Vec<Polynomial>) -> Polynomial {
        let fractions = polynomials.into_iter().map(|f| self.as_fraction(f));
        self.with_fractions(fractions.collect())
    }

    /// The operator with these coefficients, the leading one first.
    pub fn with_fractions(&self, fractions: Vec<Scalar>) -> Polynomial {
        let powers = (0..fractions.len() as u32).rev();
        powers
            .zip(fractions)
            .filter(|(_, c)| !c.is_zero())
            .map(|(power, c)| Term::new(Monomial::power(1, 0, power), c))
            .collect()
    }

    fn as_fraction(&self, f: Polynomial) -> Scalar {
        Scalar::new(self.field.polynomial(f))
    }

    pub fn monic(&self, f: Polynomial, context: &Context) -> Result<Polynomial> {
        let ring = self.algebra.coefficients();
        let inverse = ring.inverse_in(f.leading_coefficient(), context)?;
        f.scaled(&inverse.expect("the ring is a field"), ring, context)
    }

    /// The whole multiple of `f` whose coefficients have no common factor.
    fn primitive(&self, mut f: Polynomial, context: &Context) -> Result<Polynomial> {
        let mut values = f.coefficients().cloned().collect_vec();
        self.field.make_primitive(&mut values, context)?;
        for (term, value) in f.iter_mut().zip(values) {
            term.coefficient = value;
        }
        Ok(f)
    }

    /// Whether an operator divides each of two whole ones on the right.
    pub fn divides_both(
        &self,
        divisor: &Polynomial,
        [first, second]: [&Polynomial; 2],
        context: &Context,
    ) -> Result<bool> {
        let mut multiples = Multiples::new(self, divisor, context)?;
        multiples.extend_to(self, order(first).max(order(second)), context)?;

        let verdicts = context.join(
            |context| self.reduces_to_zero(first, &multiples, context),
            |context| self.reduces_to_zero(second, &multiples, context),
        )?;
        Ok(verdicts == (true, true))
    }

    /// Right division in which the remainder is scaled just enough to stay whole.
    fn reduces_to_zero(
        &self,
        f: &Polynomial,
        multiples: &Multiples,
        context: &Context,
    ) -> Result<bool> {
        let ring = self.algebra.coefficients();
        let mut remainder = f.clone();

        while !remainder.is_zero() {
            if order(&remainder) < multiples.lowest_order() {
                return Ok(false);
            }
            let multiple = multiples.of_order(order(&remainder));
            let [ours, theirs] =
                [&remainder, multiple].map(|f| &f.leading_coefficient().fraction().num);
            let leads = self.field.ring.cancel(ours, theirs, context)?;

            let quotient = ring.neg(&self.as_fraction(leads.first));
            let subtracted = multiple.clone().scaled(&quotient, ring, context)?;
            remainder = remainder
                .scaled(&self.as_fraction(leads.second), ring, context)?
                .plus(subtracted, ring, self.algebra.order(), context)?;
        }
        Ok(true)
    }
}

/// Whole left multiples of an operator, one of each order from its own upwards.
pub struct Multiples(Vec<Polynomial>);

impl Multiples {
    pub fn new(operators: &Operators, f: &Polynomial, context: &Context) -> Result<Self> {
        Ok(Self(vec![operators.primitive(f.clone(), context)?]))
    }

    pub fn lowest_order(&self) -> usize {
        order(&self.0[0])
    }

    pub fn of_order(&self, order: usize) -> &Polynomial {
        &self.0[order - self.lowest_order()]
    }

    pub fn extend_to(
        &mut self,
        operators: &Operators,
        order: usize,
        context: &Context,
    ) -> Result<()> {
        let (algebra, one) = (operators.algebra, operators.field.ring.one());
        while self.lowest_order() + self.0.len() <= order {
            let last = &self.0[self.0.len() - 1];
            let mut next = algebra.product(&algebra.variable(0), last, context)?;
            if next.coefficients().any(|c| c.fraction().den != one) {
                next = operators.primitive(next, context)?;
            }
            self.0.push(next);
        }
        Ok(())
    }
}
