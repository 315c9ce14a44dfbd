//! The coefficient ring R, and its arithmetic.
//!
//! The ring is built in layers, so its generators come in this order:
//!
//! ```text
//! QQ (q) [a]/(a^2 - q)   [t, u]/(t^2 + u^2 - 1)
//!    the scalars K       the polynomial variables
//! ```
//!
//! A coefficient is a polynomial in all the generators, with whole numbers for coefficients, divided by
//! powers of units of K. Fractions are never cancelled. The numerator is kept reduced by the moduli, which
//! are a Gröbner basis, so a coefficient is zero exactly when its numerator has no terms.
//!
//! Nothing here assumes that a modulus of K is irreducible. Whatever has to be a unit is shown to be one.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::failure::{Check, Meter, require};
use super::order::{Exponents, degrevlex, divides, is_one, over, times, unit_vector};

/// Terms with distinct monomials and no zero coefficient, in the order of their exponent lists.
pub type Polynomial = Vec<(Exponents, BigInt)>;

/// The derived `==` compares how two coefficients are written. [`Ring::equal`] compares their values.
#[derive(Clone, Default, PartialEq)]
pub struct Coefficient {
    pub numerator: Polynomial,
    /// Units of K, each with its exponent.
    pub denominator: BTreeMap<Rc<Polynomial>, u32>,
}

impl Coefficient {
    pub fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    /// Another numerator over the same denominator.
    fn with(&self, numerator: Polynomial) -> Self {
        Self {
            numerator,
            denominator: self.denominator.clone(),
        }
    }
}

impl From<Polynomial> for Coefficient {
    fn from(numerator: Polynomial) -> Self {
        Self::default().with(numerator)
    }
}

/// A monic modulus, as the rule that replaces its leading monomial by smaller terms.
pub struct Modulus {
    pub lead: Exponents,
    pub replacement: Coefficient,
}

pub struct Ring {
    /// It is n for ZZ/n and GF(n), and 0 for ZZ and QQ.
    pub characteristic: BigInt,
    /// Whether the lowest layer is QQ or GF(p). If not, K has no generators.
    pub is_over_field: bool,
    pub names: Vec<String>,
    /// The number of generators that belong to K.
    pub scalars: usize,
    pub moduli: Vec<Modulus>,
    pub spend: Meter,
}

impl Ring {
    /// The sum of any terms.
    fn collect(&self, mut sums: Polynomial) -> Polynomial {
        sums.sort_by(|(a, _), (b, _)| a.cmp(b));
        sums.dedup_by(|(b, n), (a, sum)| {
            if a == b {
                *sum += &*n;
            }
            a == b
        });

        if !self.characteristic.is_zero() {
            sums.iter_mut()
                .for_each(|(_, n)| *n = n.mod_floor(&self.characteristic));
        }
        sums.retain(|(_, n)| !n.is_zero());
        sums
    }

    /// About the machine words that a polynomial takes.
    fn words(&self, f: &Polynomial) -> u64 {
        let each = 10 + self.names.len() as u64 / 8;
        f.iter().map(|(_, n)| each + n.bits() / 64).sum()
    }

    /// The work of copying a coefficient.
    pub fn cost(&self, a: &Coefficient) -> u64 {
        8 * self.words(&a.numerator) + 30 * a.denominator.len() as u64
    }

    fn product(&self, f: &Polynomial, g: &Polynomial) -> Check<Polynomial> {
        (self.spend)(self.words(f).saturating_mul(2 * self.words(g)))?;

        let mut rows = Vec::with_capacity(g.len());
        for (a, m) in f {
            for (b, n) in g {
                rows.push((times(a, b)?, m * n));
            }

            // Like terms are added up along the way, to save memory.
            if rows.len() > 1 << 20 {
                (self.spend)(100 * rows.len() as u64)?;
                rows = self.collect(rows);
            }
        }
        Ok(self.collect(rows))
    }

    pub fn term(&self, exponents: Exponents, n: BigInt) -> Coefficient {
        self.collect(vec![(exponents, n)]).into()
    }

    pub fn integer(&self, n: impl Into<BigInt>) -> Coefficient {
        self.term(vec![0; self.names.len()], n.into())
    }

    pub fn power_of_generator(&self, generator: usize, exponent: u32) -> Check<Coefficient> {
        self.reduced(self.term(
            unit_vector(self.names.len(), generator, exponent),
            BigInt::one(),
        ))
    }

    pub fn negative(&self, a: &Coefficient) -> Coefficient {
        a.with(
            self.collect(
                a.numerator
                    .iter()
                    .map(|(exponents, n)| (exponents.clone(), -n))
                    .collect(),
            ),
        )
    }

    /// The sum over a common denominator, which has each unit with its highest exponent.
    fn unreduced_sum(&self, summands: Vec<Coefficient>) -> Check<Coefficient> {
        let mut common = Coefficient::default();
        for (unit, &exponent) in summands
            .iter()
            .filter(|a| !a.is_zero())
            .flat_map(|a| &a.denominator)
        {
            (self.spend)(10 * self.words(unit))?;
            let highest = common.denominator.entry(unit.clone()).or_default();
            *highest = exponent.max(*highest);
        }

        let mut terms = Vec::new();
        for Coefficient {
            mut numerator,
            denominator,
        } in summands.into_iter().filter(|a| !a.is_zero())
        {
            for (unit, &highest) in &common.denominator {
                (self.spend)(10 * self.words(unit))?;
                for _ in denominator.get(unit).copied().unwrap_or(0)..highest {
                    numerator = self.product(&numerator, unit)?;
                }
            }
            (self.spend)(8 * self.words(&numerator))?;
            terms.extend(numerator);
        }

        common.numerator = self.collect(terms);
        Ok(common)
    }

    fn unreduced_product(&self, a: &Coefficient, b: &Coefficient) -> Check<Coefficient> {
        let mut product = Coefficient::from(self.product(&a.numerator, &b.numerator)?);
        for (unit, exponent) in a.denominator.iter().chain(&b.denominator) {
            (self.spend)(10 * self.words(unit))?;
            let sum = product.denominator.entry(unit.clone()).or_default();
            *sum = sum
                .checked_add(*exponent)
                .ok_or("an exponent is too large")?;
        }
        Ok(product)
    }

    /// Replaces the leading monomials of the moduli until none is left.
    pub fn reduced(&self, mut a: Coefficient) -> Check<Coefficient> {
        loop {
            (self.spend)(self.moduli.len() as u64 * self.words(&a.numerator))?;
            let occurs =
                |modulus: &&Modulus| a.numerator.iter().any(|(e, _)| divides(&modulus.lead, e));
            let Some(Modulus { lead, replacement }) = self.moduli.iter().find(occurs) else {
                return Ok(a);
            };

            let (multiples, others): (Polynomial, Polynomial) = a
                .numerator
                .iter()
                .cloned()
                .partition(|(e, _)| divides(lead, e));
            let quotient = multiples
                .into_iter()
                .map(|(e, n)| (over(&e, lead), n))
                .collect();
            let replaced = self.unreduced_product(&a.with(quotient), replacement)?;
            a = self.unreduced_sum(vec![a.with(others), replaced])?;
        }
    }

    pub fn sum(&self, summands: Vec<Coefficient>) -> Check<Coefficient> {
        self.reduced(self.unreduced_sum(summands)?)
    }

    pub fn multiply(&self, a: &Coefficient, b: &Coefficient) -> Check<Coefficient> {
        self.reduced(self.unreduced_product(a, b)?)
    }

    pub fn equal(&self, a: &Coefficient, b: &Coefficient) -> Check<bool> {
        Ok(self.sum(vec![a.clone(), self.negative(b)])?.is_zero())
    }

    /// Whether no polynomial variable occurs.
    pub fn is_scalar(&self, a: &Coefficient) -> bool {
        a.numerator
            .iter()
            .all(|(exponents, _)| is_one(&exponents[self.scalars..]))
    }

    /// The monomials in the polynomial variables, each with its scalar, the largest in degrevlex first.
    pub fn terms(&self, a: &Coefficient) -> Vec<(Exponents, Coefficient)> {
        let mut groups: BTreeMap<Exponents, Polynomial> = BTreeMap::new();
        for (exponents, n) in &a.numerator {
            let mut in_scalars = exponents.clone();
            in_scalars[self.scalars..].fill(0);
            let group = groups.entry(over(exponents, &in_scalars)).or_default();
            group.push((in_scalars, n.clone()));
        }

        let mut terms: Vec<_> = groups.into_iter().map(|(t, f)| (t, a.with(f))).collect();
        terms.sort_by(|(s, _), (t, _)| degrevlex(t, s));
        terms
    }

    /// Whether this is a unit of K.
    ///
    /// K is a ring of fractions, so any scalar that is no zero divisor is a unit. That holds for a
    /// polynomial if it holds for its leading coefficient, and for any element if it holds for a multiple.
    /// So the generators are removed from the last to the first, and a whole number is left.
    pub fn is_unit(&self, a: &Coefficient) -> Check<bool> {
        if !self.is_scalar(a) {
            return Ok(false);
        }

        let mut f = a.numerator.clone();
        for generator in (0..self.scalars).rev() {
            (self.spend)(10 * self.words(&f))?;
            f = match self
                .moduli
                .iter()
                .find(|modulus| modulus.lead[generator] > 0)
            {
                Some(modulus) => self.multiple_without(generator, f, modulus)?,
                None => leading_part(&f, generator).1,
            };
        }

        Ok(match &f[..] {
            [(_, n)] => self.is_over_field || n.gcd(&self.characteristic).is_one(),
            _ => false,
        })
    }

    /// A multiple of `f` that is free of an algebraic generator, by Euclid's algorithm with its modulus.
    fn multiple_without(
        &self,
        generator: usize,
        mut f: Polynomial,
        modulus: &Modulus,
    ) -> Check<Polynomial> {
        let lead = self.term(modulus.lead.clone(), BigInt::one());
        let mut g = self
            .unreduced_sum(vec![lead, self.negative(&modulus.replacement)])?
            .numerator;

        loop {
            let ((m, a), (n, b)) = (leading_part(&f, generator), leading_part(&g, generator));
            if m == 0 {
                return Ok(f);
            }
            if n < m {
                std::mem::swap(&mut f, &mut g);
                continue;
            }

            let shift = vec![(
                unit_vector(self.names.len(), generator, n - m),
                -BigInt::one(),
            )];
            let cancelling = self.product(&self.product(&shift, &b)?, &f)?;
            g = self
                .sum(vec![self.product(&a, &g)?.into(), cancelling.into()])?
                .numerator;
        }
    }

    /// The inverse of a unit of K.
    pub fn inverse(&self, a: &Coefficient) -> Check<Coefficient> {
        require!(self.is_unit(a)?, "a divisor is no unit among the scalars");

        let mut inverse = match &a.numerator[..] {
            [(exponents, n)] if is_one(exponents) && n.abs().is_one() => self.integer(n.clone()),
            [(exponents, n)] if is_one(exponents) && !self.characteristic.is_zero() => self
                .integer(
                    n.modinv(&self.characteristic)
                        .ok_or("a divisor is no unit")?,
                ),
            _ => Coefficient {
                denominator: [(Rc::new(a.numerator.clone()), 1)].into(),
                ..self.integer(1)
            },
        };

        for (unit, &exponent) in &a.denominator {
            for _ in 0..exponent {
                inverse.numerator = self.product(&inverse.numerator, unit)?;
            }
        }
        self.reduced(inverse)
    }

    /// Adds moduli in the polynomial variables. They must be a Gröbner basis with units for leading
    /// coefficients, which is so if both ways to rewrite each lcm of leading monomials agree.
    pub fn divide_by(&mut self, moduli: &[Coefficient]) -> Check {
        let first = self.moduli.len();
        let mut rules = Vec::new();
        for modulus in moduli {
            let leading = self
                .terms(modulus)
                .into_iter()
                .next()
                .filter(|(lead, _)| !is_one(lead));
            let (lead, scalar) = leading.ok_or("a modulus is constant")?;

            let monic = self.multiply(&self.inverse(&scalar)?, modulus)?;
            let replacement = self.sum(vec![
                self.term(lead.clone(), BigInt::one()),
                self.negative(&monic),
            ])?;
            rules.push(Modulus { lead, replacement });
        }
        self.moduli.extend(rules);

        let rewritten = |modulus: &Modulus, other: &Modulus| {
            let cofactor = self.term(over(&other.lead, &modulus.lead), BigInt::one());
            self.multiply(&cofactor, &modulus.replacement)
        };
        for (k, a) in self.moduli.iter().enumerate().skip(first) {
            for b in &self.moduli[first..k] {
                require!(
                    self.equal(&rewritten(a, b)?, &rewritten(b, a)?)?,
                    "the moduli are no Gröbner basis"
                );
            }
        }
        Ok(())
    }
}

/// The degree of `f` in one generator, and the coefficient of that power.
fn leading_part(f: &Polynomial, generator: usize) -> (u32, Polynomial) {
    let degree = f
        .iter()
        .map(|(exponents, _)| exponents[generator])
        .max()
        .unwrap_or(0);

    let mut part: Polynomial = f
        .iter()
        .filter(|(e, _)| e[generator] == degree)
        .cloned()
        .collect();
    part.iter_mut()
        .for_each(|(exponents, _)| exponents[generator] = 0);
    (degree, part)
}
