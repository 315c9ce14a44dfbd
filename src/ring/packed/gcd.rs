//! Greatest common divisors of packed polynomials.
//!
//! The images of `image` bound the degree of the gcd in each variable. A common divisor that reaches
//! all the bounds is the gcd, however it was found. The candidates are, in turn: 1; one of the two
//! polynomials; the gcd of their coefficients, when a variable is absent from the gcd; and what
//! `brown` interpolates, modulo as many primes as it takes. If none passes, as over a very small
//! field, the heuristic gcd of the unpacked polynomials decides.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};

use super::brown::{Brown, Residues};
use super::image::{Images, Modulus, TEST_PRIME};
use super::{Fitting, Key, Packed, PackedRing};
use crate::context::Context;
use crate::number::{Integer, prime};
use crate::ring::multivariate::Cancelled;
use crate::sorting::Arranged;
use crate::stack::deeper;

/// The number of useless primes, or of failed tries in GF(p), after which interpolation is given up.
const MOST_MISSES: usize = 4;

impl PackedRing<'_> {
    /// A gcd of two polynomials that are not zero, and their quotients by it.
    pub fn cancel(&self, f: Packed, g: Packed, context: &Context) -> Fitting<Cancelled<Packed>> {
        let (f, g) = (self.parts(f, context)?, self.parts(g, context)?);
        let rest = self.cancel_primitive(&f.rest, &g.rest, context)?;

        context.spend(f.content.gcd_work(&g.content))?;
        let content = f.content.gcd(&g.content);
        let monomial = self.common(f.monomial, g.monomial);
        let times = |h, key, c| self.mul(h, &self.with_terms(&[(key, c)]), context);
        Ok(Cancelled {
            first: times(
                &rest.first,
                f.monomial - monomial,
                f.content.div_exact(&content),
            )?,
            second: times(
                &rest.second,
                g.monomial - monomial,
                g.content.div_exact(&content),
            )?,
            gcd: times(&rest.gcd, monomial, content)?,
        })
    }

    /// The same for polynomials that are the `rest` of their parts. So are the three results.
    pub(super) fn cancel_primitive(
        &self,
        f: &Packed,
        g: &Packed,
        context: &Context,
    ) -> Fitting<Cancelled<Packed>> {
        let bounds = self.degree_bounds(f, g, context)?;
        let absent = self
            .support(self.lcm(f.degrees, g.degrees))
            .filter(|&v| self.exponent(bounds, v) == 0)
            .fold(0, |mask, v| mask | self.mask(v));

        let mut found = None;
        if bounds == 0 {
            found = self.divide_both(f, g, Packed::one(), context)?;
        } else if let Some(&divisor) = [f, g].iter().find(|h| h.degrees == bounds) {
            found = self.divide_both(f, g, divisor.clone(), context)?;
        } else if absent != 0 {
            let gcd = deeper(|| self.gcd_of_coefficients(&[f, g], absent, context))?;
            found = self.divide_both(f, g, gcd, context)?;
        }
        if found.is_none() {
            found = self.cancel_by_interpolation(f, g, bounds, context)?;
        }
        if let Some(cancelled) = found {
            return Ok(cancelled);
        }

        let (f, g) = (self.unpack(f), self.unpack(g));
        let cancelled = self.unpacked.cancel_by_heuristic(&f, &g, context)?;
        let rest = |h| Fitting::Ok(self.parts(self.pack(h)?, context)?.rest);
        Ok(Cancelled {
            gcd: rest(&cancelled.gcd)?,
            first: rest(&cancelled.first)?,
            second: rest(&cancelled.second)?,
        })
    }

    /// A monomial whose exponents are at least the degrees of the gcd.
    fn degree_bounds(&self, f: &Packed, g: &Packed, context: &Context) -> Fitting<Key> {
        let shared = self.common(f.degrees, g.degrees);
        if shared == 0 {
            return Ok(0);
        }
        context.spend(((f.size() + g.size()) * (5 + 5 * self.variables)) as u64)?;

        let (mut of_f, mut of_g) = (Images::new(self, f), Images::new(self, g));
        let mut bounds = 0;
        for v in self.support(shared) {
            let (a, b) = (of_f.line(self, f, v), of_g.line(self, g, v));

            let mut bound = self.exponent(shared, v);
            if a.len() > self.exponent(f.degrees, v) || b.len() > self.exponent(g.degrees, v) {
                bound = bound.min(self.test_modulus().gcd(a, b, context)?.len() - 1);
            }
            bounds += bound as Key * self.variable(v);
        }
        Ok(bounds)
    }

    /// The gcd of all the coefficients of some polynomials in the variables of `mask`, without its
    /// content and its monomial factor.
    pub(super) fn gcd_of_coefficients(
        &self,
        polynomials: &[&Packed],
        mask: Key,
        context: &Context,
    ) -> Fitting<Packed> {
        // The shortest bring the gcd down soonest.
        let coefficients = polynomials
            .iter()
            .flat_map(|f| self.coefficients_in(f, mask));
        let mut gcd = Packed::ZERO;
        for (_, c) in coefficients.arranged_by_key(|(_, c)| c.len()) {
            let c = self.parts(c, context)?.rest;
            if gcd.is_zero() {
                gcd = c;
            } else if gcd != c {
                gcd = self.cancel_primitive(&gcd, &c, context)?.gcd;
            }
            if gcd.is_constant() {
                break;
            }
        }
        Ok(gcd)
    }

    fn divide_both(
        &self,
        f: &Packed,
        g: &Packed,
        gcd: Packed,
        context: &Context,
    ) -> Fitting<Option<Cancelled<Packed>>> {
        let Some(first) = self.divide(f, &gcd, context)? else {
            return Ok(None);
        };
        let second = self.divide(g, &gcd, context)?;
        Ok(second.map(|second| Cancelled { gcd, first, second }))
    }

    fn cancel_by_interpolation(
        &self,
        f: &Packed,
        g: &Packed,
        bounds: Key,
        context: &Context,
    ) -> Fitting<Option<Cancelled<Packed>>> {
        let variables: Vec<_> = self.support(self.lcm(f.degrees, g.degrees)).collect();
        let lead = f.leading_coefficient().gcd(&g.leading_coefficient());

        let mut primes = (0..TEST_PRIME).rev().filter(|&n| prime::is_prime(n));
        let mut lifted = Lifted::new();
        let mut misses = 0;
        let mut label = self.variables as u64;
        while misses < MOST_MISSES {
            let next_prime = || Modulus::new(primes.next().expect("the primes are many"));
            let modulus = self.modulus.unwrap_or_else(next_prime);
            let [f_image, g_image] = [f, g].map(|h| -> Residues {
                let terms = h.keys.iter().copied().zip(modulus.residues(h));
                terms.filter(|&(_, c)| c != 0).collect()
            });
            if f_image[0].0 != f.keys[0] || g_image[0].0 != g.keys[0] {
                continue;
            }

            let mut brown = Brown {
                ring: *self,
                modulus,
                bounds,
                label,
            };
            let Some(image) = brown.gcd(&f_image, &g_image, &variables, context)? else {
                return Ok(None);
            };
            label = brown.label;

            match lifted.terms.first().map(|term| image[0].0.cmp(&term.0)) {
                Some(Ordering::Greater) => {
                    misses += 1;
                    continue;
                }
                Some(Ordering::Less) => lifted = Lifted::new(),
                Some(Ordering::Equal) | None => {}
            }
            context.spend(100 * image.len() as u64 * lifted.modulus.words())?;
            lifted.extend(image, lead.residue(modulus.p), modulus);

            // A wrong image would keep the coefficients growing for ever.
            let most_bits = 200 * (f.width + g.width) as u64 + 1000;
            if self.modulus.is_none()
                && !lifted.looks_complete()
                && lifted.modulus.bits() < most_bits
            {
                continue;
            }

            let mut terms = lifted.terms.clone();
            if self.modulus.is_some() {
                terms
                    .iter_mut()
                    .for_each(|(_, c)| *c = c.residue(modulus.p).into());
            }
            let candidate = self.parts(self.with_terms(&terms), context)?.rest;
            if let Some(found) = self.divide_both(f, g, candidate, context)?
                && (found.gcd.degrees == bounds
                    || self.degree_bounds(&found.first, &found.second, context)? == 0)
            {
                return Ok(Some(found));
            }
            misses += 1;
            if self.modulus.is_some() {
                lifted = Lifted::new();
            }
        }
        Ok(None)
    }
}

/// The polynomial with the smallest coefficients that has the images seen so far.
struct Lifted {
    terms: Vec<(Key, Integer)>,
    modulus: Integer,
}

impl Lifted {
    fn new() -> Self {
        Self {
            terms: Vec::new(),
            modulus: Integer::ONE,
        }
    }

    /// Takes in scale·image, by the Chinese remainder theorem.
    fn extend(&mut self, image: Residues, scale: u64, modulus: Modulus) {
        let p = modulus.p;
        let weight = modulus.inverse(self.modulus.residue(p));

        let known = std::mem::take(&mut self.terms).into_iter();
        for pair in known.merge_join_by(image, |a, b| b.0.cmp(&a.0)) {
            let (key, mut c, wanted) = match pair {
                EitherOrBoth::Both((key, c), (_, wanted)) => (key, c, wanted),
                EitherOrBoth::Left((key, c)) => (key, c, 0),
                EitherOrBoth::Right((key, wanted)) => (key, Integer::ZERO, wanted),
            };
            let error = modulus.mul_add(wanted, scale, modulus.neg(c.residue(p)));
            let step = modulus.mul(error, weight);
            let negated = if step > p / 2 {
                (p - step) as i64
            } else {
                -(step as i64)
            };
            c.sub_mul(&self.modulus, &negated.into());
            self.terms.push((key, c));
        }
        self.modulus = &self.modulus * &p.into();
    }

    /// Whether the coefficients are so far below the modulus that they are unlikely to be residues.
    fn looks_complete(&self) -> bool {
        const SPARE_BITS: u64 = 10;
        let fits = |(_, c): &(Key, Integer)| c.bits() + SPARE_BITS < self.modulus.bits();
        self.terms.iter().all(fits)
    }
}
