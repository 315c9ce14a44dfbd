//! The coefficients of the rows x^α·g, for learning and replaying alike.
//!
//! Variables that make tails are applied one at a time, each to a row that is already known. The
//! others move a whole row at once, and scale each term by a product of constants.

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use super::arithmetic::{Arithmetic, Row, times_power};
use super::operators::{Operator, Operators, UNIT};
use super::table::{ABSENT, Id, Table};
use crate::control::spend;

/// A row on monomials from which others are made.
pub struct Source<C> {
    pub row: Row<C>,
    /// For each variable x_j without tails: what x_j does to each term's coefficient.
    twists: OnceLock<Vec<OnceLock<Vec<C>>>>,
}

impl<C> From<Row<C>> for Source<C> {
    fn from(row: Row<C>) -> Self {
        Self { row, twists: OnceLock::new() }
    }
}

pub struct Builder<'a, A: Arithmetic> {
    pub field: &'a A,
    pub table: &'a Table,
    pub operators: &'a Operators,
    /// The images of the operators' constants.
    pub pool: &'a [A::C],
}

thread_local! {
    /// For each monomial, its place in the row being built; [`ABSENT`] between rows.
    static PLACES: Cell<Vec<u32>> = const { Cell::new(Vec::new()) };
}

impl<A: Arithmetic> Builder<'_, A> {
    /// The product of a row by one variable. Entries that cancel are kept as zeros, so that the
    /// monomials do not depend on the prime.
    pub fn step(&self, operator: Operator, row: &Row<A::C>) -> Row<A::C> {
        spend(10 * row.indices.len() as u64);
        let mut places = PLACES.take();
        places.resize(places.len().max(self.table.len()), ABSENT);
        let capacity = 2 * row.indices.len();
        let (mut indices, mut entries) = (Vec::with_capacity(capacity), Vec::<A::C>::with_capacity(capacity));
        for (&m, c) in row.indices.iter().zip(&*row.entries) {
            for &(product, constant) in self.operators.image(operator, m) {
                let value = if constant == UNIT {
                    c.clone()
                } else {
                    self.field.mul(c, &self.pool[constant as usize])
                };
                let place = &mut places[product as usize];
                if let Some(entry) = entries.get_mut(*place as usize) {
                    *entry = self.field.add(entry, &value);
                } else {
                    *place = indices.len() as u32;
                    indices.push(product);
                    entries.push(value);
                }
            }
        }
        indices.iter().for_each(|&m| places[m as usize] = ABSENT);
        PLACES.set(places);
        self.field.tidy(&mut entries);
        indices.shrink_to_fit();
        Row { indices, entries: entries.into() }
    }

    /// The entries of `shift`·source, for a monomial in variables without tails.
    pub fn shifted(&self, shift: Id, source: &Source<A::C>) -> Arc<[A::C]> {
        let exponents = self.table.parts(shift).0;
        let mut twisting = (0..exponents.len())
            .filter(|&j| exponents[j] > 0 && !self.operators.constants[j].is_empty())
            .peekable();
        if twisting.peek().is_none() {
            return source.row.entries.clone();
        }
        let mut shared: Arc<[A::C]> = source.row.entries[..].into();
        let entries = Arc::get_mut(&mut shared).expect("the copy is new");
        let twists = source.twists.get_or_init(|| exponents.iter().map(|_| OnceLock::new()).collect());
        for j in twisting {
            times_power(
                self.field,
                entries,
                twists[j].get_or_init(|| self.twist(j, &source.row.indices)),
                exponents[j],
            );
        }
        self.field.tidy(entries);
        shared
    }

    /// For each monomial m, the constant in x_j·m = constant·(m·x_j).
    fn twist(&self, j: usize, monomials: &[Id]) -> Vec<A::C> {
        let mut twist = vec![self.field.one(); monomials.len()];
        for &(i, constant) in &self.operators.constants[j] {
            let (constant, exponent) = (&self.pool[constant as usize], |m: &Id| self.table.fields(*m)[i]);
            let listed = monomials.iter().map(exponent).max().unwrap_or(0).min(256) as usize + 1;
            let powers =
                std::iter::successors(Some(self.field.one()), |power| Some(self.field.mul(power, constant)));
            let powers: Vec<_> = powers.take(listed).collect();
            let power = |e: u32| {
                powers.get(e as usize).cloned().unwrap_or_else(|| {
                    let mut power = [self.field.one()];
                    times_power(self.field, &mut power, std::slice::from_ref(constant), e);
                    power[0].clone()
                })
            };
            self.field.mul_rows(&mut twist, &monomials.iter().map(exponent).map(power).collect::<Vec<_>>());
        }
        twist
    }
}
