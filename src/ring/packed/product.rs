//! Sums of products of packed polynomials.
//!
//! Every product of two terms is added to the running sum of its monomial. Nothing is carried,
//! reduced or sorted until all the products are in.

use std::cmp::Reverse;

use super::digits::{self, CARRY_WIDTH, MOST_SUMMANDS};
use super::table::{Grid, Hashed, add_spread};
use super::{Fitting, Key, Packed, PackedRing, Stop};
use crate::context::Context;
use crate::number::Integer;

/// The work of finishing one term of a result.
const TERM_WORK: u64 = 25;

/// Makes a polynomial from finished sums, which come in descending order.
struct Collector<'a> {
    ring: PackedRing<'a>,
    keys: Vec<Key>,
    digits: Vec<i64>,
    width: usize,
}

impl<'a> Collector<'a> {
    fn new(ring: PackedRing<'a>, sums_per_term: usize, expected: usize) -> Self {
        let width = ring.modulus.map_or(sums_per_term + CARRY_WIDTH, |_| 1);
        Self {
            ring,
            keys: Vec::with_capacity(expected),
            digits: Vec::with_capacity(expected * width),
            width,
        }
    }

    #[inline]
    fn push(&mut self, key: Key, sums: &[i128]) {
        let start = self.digits.len();
        if let Some(modulus) = self.ring.modulus {
            self.digits.push(modulus.of_sum(sums[0]) as i64);
        } else {
            self.digits.resize(start + self.width, 0);
            digits::carry(sums.iter().copied(), &mut self.digits[start..]);
        }

        if self.digits[start..].iter().all(|&digit| digit == 0) {
            self.digits.truncate(start);
        } else {
            self.keys.push(key);
        }
    }

    fn finish(self) -> Packed {
        let mut f = self.ring.assemble(self.keys, self.digits, self.width);
        f.keys.shrink_to_fit();
        f.digits.shrink_to_fit();
        f
    }
}

impl PackedRing<'_> {
    pub fn mul(&self, f: &Packed, g: &Packed, context: &Context) -> Fitting<Packed> {
        self.sum_of_products(&[(f, g)], context)
    }

    /// c·f, where in characteristic p the number must be a residue.
    pub(super) fn scaled(&self, f: &Packed, c: &Integer, context: &Context) -> Fitting<Packed> {
        self.mul(f, &self.constant(c), context)
    }

    pub(super) fn sum_of_products(
        &self,
        products: &[(&Packed, &Packed)],
        context: &Context,
    ) -> Fitting<Packed> {
        let (mut degrees, mut width) = (0, 1);
        let (mut pairs, mut summands, mut longest) = (0usize, 0, 1);
        for (f, g) in products {
            degrees = self.lcm(degrees, self.times(f.degrees, g.degrees)?);
            width = width.max(f.width + g.width - 1);
            pairs = pairs.saturating_add(f.len().saturating_mul(g.len()));
            summands += f.size().min(g.size());
            longest = longest.max(f.len()).max(g.len());
        }
        if summands > MOST_SUMMANDS {
            return Err(Stop::DoesNotFit);
        }
        context.spend(100 + TERM_WORK * longest as u64)?;

        let shorter_first = products
            .iter()
            .map(|&(f, g)| if f.len() <= g.len() { (f, g) } else { (g, f) });
        if let (1, Some((term, f))) = (products.len(), shorter_first.clone().next())
            && term.len() == 1
        {
            context.spend(term.size() as u64 * f.size() as u64)?;
            return Ok(self.times_term(term, f));
        }

        match Grid::new(*self, degrees, width, pairs) {
            Some(grid) => {
                let mut sums = vec![0; grid.places * width];
                for (f, g) in shorter_first {
                    let spread = grid.spread(g);
                    for (start, digit) in grid.spread(f) {
                        context.spend(spread.len() as u64)?;
                        add_spread(&mut sums[start..], digit, &spread);
                    }
                }

                let mut sum = Collector::new(*self, width, grid.places.min(2 * longest));
                for (place, sums) in sums.chunks_exact(width).enumerate().rev() {
                    if sums.iter().any(|&sum| sum != 0) {
                        sum.push(grid.key(place), sums);
                    }
                }
                Ok(sum.finish())
            }
            None => {
                let mut table = Hashed::new(pairs.clamp(1, 3 * longest), width);
                for (f, g) in shorter_first {
                    for (key, c) in f.terms() {
                        context.spend((5 * g.len() + c.len() * g.size()) as u64)?;
                        table.add_multiple(key, c, g);
                    }
                }
                context.spend(TERM_WORK * table.keys.len() as u64)?;
                Ok(self.collect(&table, width))
            }
        }
    }

    fn collect(&self, table: &Hashed, width: usize) -> Packed {
        let mut numbers: Vec<u32> = (0..table.keys.len() as u32).collect();
        numbers.retain(|&number| table.sums(number as usize).iter().any(|&sum| sum != 0));

        // The monomials came in descending runs, which this sort merges.
        numbers.sort_by_key(|&number| Reverse(table.keys[number as usize]));

        let mut sum = Collector::new(*self, width, numbers.len());
        for number in numbers {
            sum.push(table.keys[number as usize], table.sums(number as usize));
        }
        sum.finish()
    }

    /// The product with a single term, which keeps the order.
    fn times_term(&self, term: &Packed, f: &Packed) -> Packed {
        if term.digits == [1] && !f.is_zero() {
            return Packed {
                keys: f.keys.iter().map(|key| key + term.degrees).collect(),
                digits: f.digits.clone(),
                width: f.width,
                degrees: f.degrees + term.degrees,
            };
        }

        let mut sums = vec![0; term.width + f.width - 1];
        let mut product = Collector::new(*self, sums.len(), f.len());
        for (key, c) in f.terms() {
            sums.fill(0);
            for (place, &a) in term.digits.iter().enumerate() {
                for (sum, &b) in sums[place..].iter_mut().zip(c) {
                    *sum += i128::from(a) * i128::from(b);
                }
            }
            product.push(key + term.degrees, &sums);
        }
        product.finish()
    }

    /// The partial derivative.
    pub(super) fn derivative(&self, f: &Packed, v: usize) -> Packed {
        let mut sums = vec![0; f.width];
        let mut derivative = Collector::new(*self, f.width, f.len());
        for (key, c) in f.terms() {
            let exponent = self.exponent(key, v);
            if exponent > 0 {
                for (sum, &digit) in sums.iter_mut().zip(c) {
                    *sum = i128::from(digit) * exponent as i128;
                }
                derivative.push(key - self.variable(v), &sums);
            }
        }
        derivative.finish()
    }
}
