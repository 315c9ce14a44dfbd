//! Commutative polynomials in several variables over a built-in ring.

use std::collections::BTreeMap;

use super::linear::{add_multiple, coordinates};
use super::packed::if_it_fits;
use super::univariate::{Dense, Univariate};
use super::{Accumulator, Coefficients, Kind, Polynomial, Ring, Scalar, Term, format};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::{Monomial, TermOrder};
use crate::number::Integer;

/// base\[names…\], whose terms are in degree reverse lexicographic order.
#[derive(Clone, PartialEq, Eq)]
pub struct PolynomialRing {
    pub base: Coefficients,
    pub names: Vec<String>,
    pub order: TermOrder,
}

/// Two polynomials f and g with their greatest common divisor taken out.
pub struct Cancelled<P = Polynomial> {
    pub gcd: P,
    /// f/gcd.
    pub first: P,
    /// g/gcd.
    pub second: P,
}

impl PolynomialRing {
    pub fn new(base: Coefficients, names: Vec<String>) -> Self {
        Self {
            base,
            order: TermOrder::degrevlex(names.len()),
            names,
        }
    }

    pub fn constant(&self, c: Scalar) -> Polynomial {
        Polynomial::term(&self.base, Monomial::one(self.names.len()), c)
    }

    pub fn one(&self) -> Polynomial {
        self.constant(self.base.one())
    }

    pub fn variable(&self, index: usize) -> Polynomial {
        Term::new(Monomial::power(self.names.len(), index, 1), self.base.one()).into()
    }

    pub fn add(&self, f: Polynomial, g: Polynomial, context: &Context) -> Result<Polynomial> {
        f.plus(g, &self.base, &self.order, context)
    }

    pub fn mul(&self, f: &Polynomial, g: &Polynomial, context: &Context) -> Result<Polynomial> {
        let (longer, shorter) = if f.len() < g.len() { (g, f) } else { (f, g) };

        if let [term] = &shorter[..] {
            context.spend(30 * longer.len() as u64)?;
            return times_monomial(longer, &term.monomial)?.scaled(
                &term.coefficient,
                &self.base,
                context,
            );
        }

        let packed = if_it_fits(|| {
            let ring = self.packed()?;
            let product = ring.mul(&ring.pack(f)?, &ring.pack(g)?, context)?;
            Ok(ring.unpack(&product))
        })?;
        if let Some(product) = packed {
            context.spend(30 * (f.len() + g.len() + product.len()) as u64)?;
            return Ok(product);
        }

        if let (Some(longer), Some(shorter)) = (self.compact(longer), self.compact(shorter)) {
            let univariate = Univariate(&self.base);
            return Ok(univariate.sparse(&univariate.mul(&longer, &shorter, context)?));
        }

        let mut product = Accumulator::new(&self.base);
        for a in shorter {
            for b in longer {
                let monomial = a.monomial.times(&b.monomial)?;
                let coefficient = self.base.mul_in(&a.coefficient, &b.coefficient, context)?;
                product.add(Term::new(monomial, coefficient), context)?;
            }
        }
        Ok(product.finish(&self.order))
    }

    /// The partial derivative. Dividing by a variable keeps the terms in their order.
    pub fn derivative(&self, f: &Polynomial, v: usize, context: &Context) -> Result<Polynomial> {
        context.spend(30 * f.len() as u64)?;

        let mut terms = Vec::with_capacity(f.len());
        for term in f.iter().filter(|term| term.monomial.exponents[v] > 0) {
            let exponent = term.monomial.exponents[v];
            let factor = self.base.whole(&u64::from(exponent).into());
            let c = self.base.mul_in(&factor, &term.coefficient, context)?;
            if !c.is_zero() {
                terms.push(Term::new(term.monomial.clone().with(v, exponent - 1), c));
            }
        }
        Ok(terms.into_iter().collect())
    }

    /// The coefficients that are not zero of `f` as a polynomial in x, by their exponents.
    pub fn coefficients_in(&self, f: &Polynomial, x: usize) -> BTreeMap<u32, Polynomial> {
        let mut groups: BTreeMap<u32, Vec<Term>> = BTreeMap::new();
        for term in f {
            let without_x = Term::new(term.monomial.clone().with(x, 0), term.coefficient.clone());
            groups
                .entry(term.monomial.exponents[x])
                .or_default()
                .push(without_x);
        }
        groups
            .into_iter()
            .map(|(exponent, terms)| (exponent, Polynomial::from_iter(terms)))
            .collect()
    }

    /// The coefficient list of terms that differ only in their power of x, the highest first.
    pub fn dense_in(&self, terms: &[Term], x: usize) -> Dense {
        let mut dense = vec![
            self.base.zero();
            terms
                .first()
                .map_or(0, |term| term.monomial.exponents[x] as usize + 1)
        ];
        for term in terms {
            dense[term.monomial.exponents[x] as usize] = term.coefficient.clone();
        }
        dense
    }

    /// Divides `f` by each of some irreducible polynomials as often as it goes. It gives what is left,
    /// and those multiplicities.
    pub fn divide_out(
        &self,
        mut f: Polynomial,
        divisors: &[&Polynomial],
        context: &Context,
    ) -> Result<(Polynomial, Vec<u32>)> {
        let packed = if_it_fits(|| {
            let ring = self.packed()?;
            let (mut rest, mut counts) = (ring.pack(&f)?, vec![0; divisors.len()]);
            for (divisor, count) in divisors.iter().zip(&mut counts) {
                let divisor = ring.pack(divisor)?;
                while let Some(quotient) = ring.divide(&rest, &divisor, context)? {
                    rest = quotient;
                    *count += 1;
                }
            }
            Ok((ring.unpack(&rest), counts))
        })?;
        if let Some(divided) = packed {
            return Ok(divided);
        }

        let mut counts = vec![0; divisors.len()];
        for (divisor, count) in divisors.iter().zip(&mut counts) {
            while let Some(quotient) = self.exact_quotient(&f, divisor, context)? {
                f = quotient;
                *count += 1;
            }
        }
        Ok((f, counts))
    }

    /// f/g over ZZ or a field, if the division is exact. It is a long division in the lexicographic order of the keys.
    fn exact_quotient(
        &self,
        f: &Polynomial,
        g: &Polynomial,
        context: &Context,
    ) -> Result<Option<Polynomial>> {
        let lead = g
            .iter()
            .max_by_key(|term| &term.monomial)
            .expect("the divisor is not zero");
        let inverse = self.base.inverse_in(&lead.coefficient, context)?;
        let highest = |f: &Polynomial| {
            f.monomials()
                .fold(Monomial::one(self.names.len()), |a, b| a.lcm(b))
        };
        let room = highest(f).over(&highest(g));

        let (mut rest, mut quotient) = (coordinates(f.clone()), Vec::new());
        while let Some((monomial, c)) = rest.last_key_value() {
            let multiplier = monomial.over(&lead.monomial);
            let (c, remainder) = match &inverse {
                Some(inverse) => (self.base.mul_in(c, inverse, context)?, Integer::ZERO),
                None => {
                    let (c, remainder) = c.number().num.div_mod(&lead.coefficient.number().num);
                    (Scalar::new(c), remainder)
                }
            };
            if !remainder.is_zero()
                || !lead.monomial.divides(monomial)
                || !multiplier.divides(&room)
            {
                return Ok(None);
            }

            let multiple = coordinates(times_monomial(g, &multiplier)?);
            add_multiple(
                &self.base,
                &mut rest,
                &self.base.neg(&c),
                &multiple,
                context,
            )?;
            quotient.push(Term::new(multiplier, c));
        }
        Ok(Some(Polynomial::sorted(&self.order, quotient)))
    }

    /// The coefficient list of a polynomial in the ring's only variable, unless most would be zero.
    fn compact(&self, f: &Polynomial) -> Option<Dense> {
        /// A place in a list costs so much less than a term in a hash table that this many places
        /// for each term still pay.
        const PLACES_PER_TERM: u64 = 8;
        /// A list of this length is cheap however few terms it holds.
        const FREE_PLACES: u64 = 64;

        let degree = f.first().map_or(0, |term| term.monomial.degree());
        let is_compact =
            self.names.len() == 1 && degree <= PLACES_PER_TERM * f.len() as u64 + FREE_PLACES;
        is_compact.then(|| Univariate(&self.base).dense(f))
    }

    /// The inverse of a unit.
    ///
    /// A unit is c + n, where c is a unit of the base and n is nilpotent. Its inverse is the sum of
    /// the geometric series c⁻¹·(−n/c)^k, which has finitely many terms that are not zero.
    pub fn inverse(&self, f: &Polynomial, context: &Context) -> Result<Option<Polynomial>> {
        let Some((last, rest)) = f.split_last() else {
            return Ok(None);
        };
        if !last.monomial.is_constant() {
            return Ok(None);
        }
        let Some(unit) = self.base.inverse_in(&last.coefficient, context)? else {
            return Ok(None);
        };

        let exponent = nilpotency_bound(&self.base);
        for term in rest {
            if !self
                .base
                .pow_in(&term.coefficient, exponent, context)?
                .is_zero()
            {
                return Ok(None);
            }
        }

        let nilpotent: Polynomial = rest.iter().cloned().collect();
        let ratio = nilpotent.scaled(&self.base.neg(&unit), &self.base, context)?;

        let mut sum = Polynomial::zero();
        let mut summand = self.constant(unit);
        while !summand.is_zero() {
            let next = self.mul(&summand, &ratio, context)?;
            sum = self.add(sum, summand, context)?;
            summand = next;
        }
        Ok(Some(sum))
    }

    pub fn format(&self, f: &Polynomial) -> String {
        format::polynomial(&self.base, &self.names, f)
    }
}

/// monomial·f. A monomial order is kept by products, so the terms stay sorted.
fn times_monomial(f: &Polynomial, monomial: &Monomial) -> Result<Polynomial> {
    let mut product = Vec::with_capacity(f.len());
    for term in f {
        product.push(Term::new(
            term.monomial.times(monomial)?,
            term.coefficient.clone(),
        ));
    }
    Ok(product.into_iter().collect())
}

/// An exponent that sends every nilpotent element of the base of a polynomial ring to zero.
fn nilpotency_bound(base: &Coefficients) -> u32 {
    match base.kind() {
        // No prime divides n more often than n has bits.
        Kind::Residues(n) => n.bits() as u32,
        // The others are domains. Polynomials and their quotients are never a base, because K[s][t]
        // becomes K[s, t].
        Kind::Rationals
        | Kind::Integers
        | Kind::PrimeField(_)
        | Kind::Polynomials(_)
        | Kind::Fractions(_)
        | Kind::Extension { .. }
        | Kind::Quotient(_) => 1,
    }
}
