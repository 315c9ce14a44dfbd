//! Sums of products of factored fractions.
//!
//! To bring every summand to the common denominator of all would multiply each by many factors. So
//! the summands are split by their exponent of one factor, each part is summed by itself, and only
//! the two sums are brought together. The whole is cancelled once, at the end.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Factored, Factors, Powers, Product, times_power};
use crate::context::Context;
use crate::number::{Integer, Rational};
use crate::ring::packed::{Fitting, Operand, Packed};
use crate::sorting::Arrange;
use crate::stack::deeper;

/// Short factors are multiplied together while their product has at most this many terms, because a
/// pass over a long polynomial costs as much as several products for each of its terms.
const MOST_TERMS_GATHERED: usize = 48;

/// unit·rests\[0\]·rests\[1\]·powers.
struct Summand {
    unit: Rational,
    rests: [Rc<Packed>; 2],
    powers: Powers,
}

impl Summand {
    fn exponent(&self, k: usize) -> i64 {
        let place = self.powers.binary_search_by_key(&k, |power| power.0);
        place.map_or(0, |place| self.powers[place].1)
    }
}

impl Factors<'_> {
    /// The sum in lowest terms, unless it is zero.
    pub fn sum(&mut self, products: Vec<Product>, context: &Context) -> Fitting<Option<Factored>> {
        let mut summands = Vec::with_capacity(products.len());
        for (a, b) in products {
            context.spend(200)?;
            summands.push(Summand {
                unit: self.product_of_units(&a.unit, &b.unit, context)?,
                powers: self.refined(times_power(&a.powers, &b.powers, 1)?)?,
                rests: [a.rest, b.rest],
            });
        }

        let sum = self.sum_in_parts(summands, context)?;
        sum.map(|sum| self.cancelled(sum, context)).transpose()
    }

    fn sum_in_parts(
        &self,
        mut summands: Vec<Summand>,
        context: &Context,
    ) -> Fitting<Option<Factored>> {
        if summands.len() > 2
            && let Some((k, least)) = self.longest_uneven_factor(&summands)
        {
            let (low, high) = summands.into_iter().partition(|s| s.exponent(k) == least);
            summands = Vec::new();
            for part in [low, high] {
                if let Some(sum) = deeper(|| self.sum_in_parts(part, context))? {
                    summands.push(Summand {
                        unit: sum.unit,
                        rests: [sum.rest, self.one.clone()],
                        powers: sum.powers,
                    });
                }
            }
        }

        match &summands[..] {
            [] => Ok(None),
            [only] => {
                let [first, second] = only.rests.clone();
                let a = Factored {
                    unit: only.unit.clone(),
                    rest: first,
                    powers: only.powers.clone(),
                };
                let b = Factored {
                    rest: second,
                    ..self.one()
                };
                self.mul(&a, &b, context).map(Some)
            }
            _ => self.sum_at_once(&summands, context),
        }
    }

    /// The longest factor, other than a variable, whose exponents differ, with the least of them.
    fn longest_uneven_factor(&self, summands: &[Summand]) -> Option<(usize, i64)> {
        let ranges = exponent_ranges(summands).into_iter();
        let uneven = ranges.filter(|(k, range)| *k >= self.ring.variables && range.0 < range.1);
        let longest = uneven.max_by_key(|(k, _)| self.list[*k].polynomial.len());
        longest.map(|(k, range)| (k, range.0))
    }

    /// Takes out what the summands have in common, and multiplies out the rest.
    fn sum_at_once(&self, summands: &[Summand], context: &Context) -> Fitting<Option<Factored>> {
        let ranges = exponent_ranges(summands).into_iter();
        let least = ranges.map(|(k, range)| (k, range.0));
        let mut common =
            self.with_powers(Rational::ONE, least.filter(|power| power.1 != 0).collect());

        if self.ring.modulus.is_none() {
            common.unit = Rational::ZERO;
            for Summand { unit, .. } in summands {
                context.spend(
                    common.unit.num.gcd_work(&unit.num) + common.unit.den.gcd_work(&unit.den),
                )?;
                common.unit.num = common.unit.num.gcd(&unit.num);
                common.unit.den = common.unit.den.lcm(&unit.den);
            }
        }

        let mut pairs = Vec::with_capacity(summands.len());
        for summand in summands {
            let number = &summand.unit.num.div_exact(&common.unit.num)
                * &common.unit.den.div_exact(&summand.unit.den);
            let powers = times_power(&summand.powers, &common.powers, -1)?;
            pairs.push(self.as_two_factors(number, &powers, &summand.rests, context)?);
        }

        let pairs: Vec<_> = pairs.iter().map(|[f, g]| (&**f, &**g)).collect();
        let sum = self.ring.sum_of_products(&pairs, context)?;
        if sum.is_zero() {
            return Ok(None);
        }
        let sum = self.polynomial(sum, context)?;
        self.mul(&common, &sum, context).map(Some)
    }

    /// Two polynomials whose product is number·powers·rests. No exponent is negative.
    fn as_two_factors<'s>(
        &'s self,
        number: Integer,
        powers: &Powers,
        rests: &'s [Rc<Packed>; 2],
        context: &Context,
    ) -> Fitting<[Operand<'s>; 2]> {
        let ring = &self.ring;
        let mut monomial = 0;
        let mut factors: Vec<&Packed> = rests.iter().map(|rest| &**rest).collect();
        for &(k, exponent) in powers {
            for _ in 0..exponent {
                if k < ring.variables {
                    monomial = ring.times(monomial, ring.variable(k))?;
                } else {
                    factors.push(&self.list[k].polynomial);
                }
            }
        }
        factors.retain(|f| !f.is_constant());
        factors.arrange_by_key(|f| f.len());

        // The single term goes into the shortest factor, unless that is the only one.
        let mut gathered = vec![Operand::Owned(ring.with_terms(&[(monomial, number)]))];
        for (place, &f) in factors.iter().enumerate() {
            let is_needed_apart = place + 1 == factors.len() && gathered.len() == 1;
            let last = gathered.last_mut().expect("the term is there");
            if last.is_one() && !is_needed_apart {
                *last = Operand::Borrowed(f);
            } else if !is_needed_apart
                && (last.len() == 1 || last.len() * f.len() <= MOST_TERMS_GATHERED)
            {
                *last = Operand::Owned(ring.mul(last, f, context)?);
            } else {
                gathered.push(Operand::Borrowed(f));
            }
        }

        // The longest are multiplied first, while they are still as short as they can be.
        gathered.arrange_by_key(|f| f.len());
        let mut product = gathered.pop().expect("the term is there");
        while let Some(next) = gathered.pop() {
            if gathered.is_empty() {
                return Ok([product, next]);
            }
            product = Operand::Owned(ring.mul(&product, &next, context)?);
        }
        Ok([product, Operand::Borrowed(&self.one)])
    }
}

/// The least and the greatest exponent of each factor that occurs.
fn exponent_ranges(summands: &[Summand]) -> Vec<(usize, (i64, i64))> {
    let mut seen = BTreeMap::new();
    for &(k, exponent) in summands.iter().flat_map(|summand| &summand.powers) {
        let (least, greatest, count) = seen.entry(k).or_insert((exponent, exponent, 0));
        *least = exponent.min(*least);
        *greatest = exponent.max(*greatest);
        *count += 1;
    }

    let range = |(k, (least, greatest, count)): (usize, (i64, i64, usize))| {
        if count == summands.len() {
            (k, (least, greatest))
        } else {
            (k, (least.min(0), greatest.max(0)))
        }
    };
    seen.into_iter().map(range).collect()
}
