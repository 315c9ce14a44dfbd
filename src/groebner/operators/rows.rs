//! The rows x^α·f of a Macaulay matrix, for the generators f, with their exact entries.
//!
//! Evaluation does not commute with σ and δ, so these are applied here, once, and only their results are
//! evaluated. Rows of neighbouring multipliers have mostly the same entries. Each distinct entry is
//! therefore kept once, under a number, and its images and sums are remembered.

use std::sync::Arc;

use hashbrown::HashMap;
use itertools::Itertools;

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Ring, Scalar};
use crate::sorting::Arrange;

/// Distinct values, numbered in the order in which they were met.
pub struct Numbering<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T: Clone + Eq + std::hash::Hash> Numbering<T> {
    fn starting_with(values: impl IntoIterator<Item = T>) -> Self {
        let mut numbering = Self {
            values: Vec::new(),
            numbers: HashMap::new(),
        };
        for value in values {
            numbering.number_of(value);
        }
        numbering
    }

    pub fn number_of(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    pub fn get(&self, number: u32) -> &T {
        &self.values[number as usize]
    }

    pub fn all(&self) -> &[T] {
        &self.values
    }
}

/// The numbers of the coefficients 0 and 1.
const ZERO: u32 = 0;
const ONE: u32 = 1;

/// A term, by the numbers of its monomial and of its coefficient.
#[derive(Clone, Copy)]
pub struct Entry {
    pub monomial: u32,
    pub coefficient: u32,
}

/// The rows that have been asked for.
///
/// A row x^α·f_i is named by its *multiplier*, the monomial x^α·e_i. Multipliers are numbered together
/// with the monomials of the columns, since variables multiply both in the same way.
pub struct Rows<'a> {
    algebra: &'a Algebra,
    pub monomials: Numbering<Monomial>,
    pub coefficients: Numbering<Scalar>,
    rows: HashMap<u32, Arc<[Entry]>>,
    /// For each variable and monomial, their product, once it has been needed.
    products: Vec<Vec<Option<Arc<[Entry]>>>>,
    /// σ and δ of a coefficient, by variable and coefficient.
    images: HashMap<(usize, u32), [u32; 2]>,
    sums: HashMap<[u32; 2], u32>,
    has_delta: Vec<bool>,
}

impl<'a> Rows<'a> {
    pub fn new(algebra: &'a Algebra, generators: &[Polynomial], context: &Context) -> Result<Self> {
        let (field, variables) = (algebra.coefficients(), algebra.variable_count());
        let mut has_delta = vec![false; variables];
        for (i, (_, t)) in (0..variables).cartesian_product(field.generators()) {
            has_delta[i] |= !algebra.kernel().delta(i, &t, context)?.is_zero();
        }

        let mut rows = Self {
            algebra,
            monomials: Numbering::starting_with([]),
            coefficients: Numbering::starting_with([field.zero(), field.one()]),
            rows: HashMap::new(),
            products: vec![Vec::new(); variables],
            images: HashMap::new(),
            sums: HashMap::new(),
            has_delta,
        };
        for (i, f) in generators.iter().enumerate() {
            let (multiplier, entries) =
                (rows.multiplier_of_generator(i), rows.entries_of(f.clone()));
            rows.rows.insert(multiplier, entries);
        }
        Ok(rows)
    }

    pub fn multiplier_of_generator(&mut self, number: usize) -> u32 {
        self.monomials
            .number_of(Monomial::one(self.algebra.variable_count()).at(number as u32))
    }

    fn entries_of(&mut self, f: Polynomial) -> Arc<[Entry]> {
        let numbered = f.into_iter().map(|term| Entry {
            monomial: self.monomials.number_of(term.monomial),
            coefficient: self.coefficients.number_of(term.coefficient),
        });
        numbered.collect()
    }

    /// The entries of a row, in no particular order.
    pub fn row(&mut self, multiplier: u32, context: &Context) -> Result<Arc<[Entry]>> {
        // Taking off the first variable leaves a standard monomial, whose row may be known.
        let (mut missing, mut known) = (Vec::new(), multiplier);
        while !self.rows.contains_key(&known) {
            let monomial = self.monomials.get(known).clone();
            let (variable, exponent) = monomial.support().next().expect("the generators are known");
            missing.push((known, variable));
            known = self
                .monomials
                .number_of(monomial.with(variable, exponent - 1));
        }

        let mut row = self.rows[&known].clone();
        for (multiplier, variable) in missing.into_iter().rev() {
            row = self.times_variable(variable, &row, context)?;
            self.rows.insert(multiplier, row.clone());
        }
        Ok(row)
    }

    /// x·Σ c·m = Σ σ(c)·(x·m) + δ(c)·m.
    fn times_variable(
        &mut self,
        variable: usize,
        row: &[Entry],
        context: &Context,
    ) -> Result<Arc<[Entry]>> {
        context.spend(100 * row.len() as u64)?;
        let mut terms = Vec::new();
        for entry in row {
            let [sigma, delta] = self.images(variable, entry.coefficient, context)?;
            terms.push(Entry {
                coefficient: delta,
                ..*entry
            });
            for term in self.product(variable, entry.monomial, context)?.iter() {
                terms.push(Entry {
                    coefficient: self.mul(sigma, term.coefficient, context)?,
                    ..*term
                });
            }
        }
        terms.arrange_by_key(|term| term.monomial);

        let mut product = Vec::new();
        for like_terms in terms.chunk_by(|a, b| a.monomial == b.monomial) {
            let mut coefficient = ZERO;
            for term in like_terms {
                coefficient = self.add(coefficient, term.coefficient, context)?;
            }
            if coefficient != ZERO {
                product.push(Entry {
                    coefficient,
                    ..like_terms[0]
                });
            }
        }
        Ok(product.into())
    }

    /// The monomials that can occur in x·h, whatever the coefficients, if h has the given ones.
    pub fn spread(
        &mut self,
        variable: usize,
        monomials: &[u32],
        context: &Context,
    ) -> Result<Vec<u32>> {
        context.spend(20 * monomials.len() as u64)?;
        let mut reached = if self.has_delta[variable] {
            monomials.to_vec()
        } else {
            Vec::new()
        };
        for &monomial in monomials {
            reached.extend(
                self.product(variable, monomial, context)?
                    .iter()
                    .map(|term| term.monomial),
            );
        }

        reached.sort_unstable();
        reached.dedup();
        Ok(reached)
    }

    fn product(
        &mut self,
        variable: usize,
        monomial: u32,
        context: &Context,
    ) -> Result<Arc<[Entry]>> {
        if let Some(Some(known)) = self.products[variable].get(monomial as usize) {
            return Ok(known.clone());
        }

        let algebra = self.algebra;
        let right = algebra.monomial(self.monomials.get(monomial).clone());
        let product =
            self.entries_of(algebra.product(&algebra.variable(variable), &right, context)?);

        self.products[variable].resize(self.monomials.all().len(), None);
        self.products[variable][monomial as usize] = Some(product.clone());
        Ok(product)
    }

    fn images(&mut self, variable: usize, coefficient: u32, context: &Context) -> Result<[u32; 2]> {
        if let Some(&known) = self.images.get(&(variable, coefficient)) {
            return Ok(known);
        }

        let (kernel, c) = (self.algebra.kernel(), self.coefficients.get(coefficient));
        let images = [
            kernel.sigma(variable, c, context)?,
            kernel.delta(variable, c, context)?,
        ];
        let images = images.map(|image| self.coefficients.number_of(image));
        self.images.insert((variable, coefficient), images);
        Ok(images)
    }

    fn add(&mut self, a: u32, b: u32, context: &Context) -> Result<u32> {
        if a == ZERO || b == ZERO {
            return Ok(a.max(b));
        }
        let key = [a.min(b), a.max(b)];
        if let Some(&known) = self.sums.get(&key) {
            return Ok(known);
        }

        let sum = self.algebra.coefficients().add_in(
            self.coefficients.get(a),
            self.coefficients.get(b),
            context,
        )?;
        let sum = self.coefficients.number_of(sum);
        self.sums.insert(key, sum);
        Ok(sum)
    }

    fn mul(&mut self, a: u32, b: u32, context: &Context) -> Result<u32> {
        if b == ONE {
            return Ok(a);
        }
        let product = self.algebra.coefficients().mul_in(
            self.coefficients.get(a),
            self.coefficients.get(b),
            context,
        )?;
        Ok(self.coefficients.number_of(product))
    }
}
