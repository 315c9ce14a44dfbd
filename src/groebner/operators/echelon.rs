//! A growing echelon form at one point modulo one prime, which remembers how each of its rows was made.

use super::rows::Numbering;
use crate::context::Context;
use crate::modular::{Attempt, Field, OnePrime};
use crate::monomial::{Monomial, TermOrder};

/// A monomial, by its number, and its coefficient at the point.
pub type Value = (u32, u32);

/// A monic vector of the span.
struct Pivot {
    /// The terms after the leading one, in descending order.
    tail: Vec<Value>,
    /// Its number among the derivations.
    derivation: u32,
}

/// A vector is scale·(source + Σ factor·earlier vector).
struct Derivation {
    /// The multiplier of a row of the matrix, unless the vector is made from earlier ones alone.
    source: Option<u32>,
    summands: Vec<(u32, u32)>,
    scale: u32,
}

pub struct Echelon<'a> {
    field: &'a OnePrime,
    /// For each monomial, the pivot that it leads.
    pivots: Vec<Option<Pivot>>,
    derivations: Vec<Derivation>,
    /// The monomials in descending order, and the place of each in that list.
    descending: Vec<u32>,
    places: Vec<u32>,
    /// The vector that is being reduced, by place, and a bit for each place that may be occupied.
    dense: Vec<u32>,
    occupied: Vec<u64>,
}

impl<'a> Echelon<'a> {
    pub fn new(field: &'a OnePrime) -> Self {
        Self {
            field,
            pivots: Vec::new(),
            derivations: Vec::new(),
            descending: Vec::new(),
            places: Vec::new(),
            dense: Vec::new(),
            occupied: Vec::new(),
        }
    }

    /// Makes columns for the monomials that have been numbered since the last call.
    pub fn widen(
        &mut self,
        monomials: &Numbering<Monomial>,
        order: &TermOrder,
        context: &Context,
    ) -> Attempt<()> {
        let count = monomials.all().len();
        context.spend(100 * count as u64)?;

        self.descending = (0..count as u32).collect();
        order.sort_descending(&mut self.descending, |number| {
            let monomial = monomials.get(number);
            (&monomial.exponents, monomial.position)
        });
        self.places.resize(count, 0);
        for (&monomial, place) in self.descending.iter().zip(0..) {
            self.places[monomial as usize] = place;
        }

        self.pivots.resize_with(count, || None);
        self.dense.resize(count, 0);
        self.occupied.resize(count.div_ceil(64), 0);
        Ok(())
    }

    /// The place of a monomial among the columns. The largest comes first.
    pub fn place(&self, monomial: u32) -> u32 {
        self.places[monomial as usize]
    }

    pub fn is_leading(&self, monomial: u32) -> bool {
        self.pivots
            .get(monomial as usize)
            .is_some_and(Option::is_some)
    }

    fn pivot(&self, lead: u32) -> &Pivot {
        self.pivots[lead as usize]
            .as_ref()
            .expect("the monomial leads a pivot")
    }

    pub fn tail(&self, lead: u32) -> &[Value] {
        &self.pivot(lead).tail
    }

    /// Adds a row to the span. Returns the new leading monomial, if there is one.
    pub fn insert(
        &mut self,
        multiplier: u32,
        row: &[Value],
        context: &Context,
    ) -> Attempt<Option<u32>> {
        let mut summands = Vec::new();
        let mut remainder = self.reduce(row, &mut summands, context)?;
        if remainder.is_empty() {
            return Ok(None);
        }

        let (lead, leading_value) = remainder.remove(0);
        let scale = self.field.inverse(&leading_value)?;
        for (_, value) in &mut remainder {
            *value = self.field.mul(value, &scale);
        }
        self.set_pivot(
            lead,
            remainder,
            Derivation {
                source: Some(multiplier),
                summands,
                scale,
            },
        );
        Ok(Some(lead))
    }

    /// Reduces every tail by the pivots that were found after it. Going upwards, each is reduced by rows
    /// that are reduced already.
    pub fn interreduce(&mut self, context: &Context) -> Attempt<()> {
        for place in (0..self.descending.len()).rev() {
            let lead = self.descending[place];
            let is_stale = self.is_leading(lead)
                && self
                    .tail(lead)
                    .iter()
                    .any(|&(monomial, _)| self.is_leading(monomial));
            if let Some(old) = self.pivots[lead as usize].take_if(|_| is_stale) {
                let mut summands = vec![(old.derivation, self.field.one())];
                let tail = self.reduce(&old.tail, &mut summands, context)?;
                self.set_pivot(
                    lead,
                    tail,
                    Derivation {
                        source: None,
                        summands,
                        scale: self.field.one(),
                    },
                );
            }
        }
        Ok(())
    }

    fn set_pivot(&mut self, lead: u32, tail: Vec<Value>, derivation: Derivation) {
        self.pivots[lead as usize] = Some(Pivot {
            tail,
            derivation: self.derivations.len() as u32,
        });
        self.derivations.push(derivation);
    }

    /// The remainder of a vector, in descending order. The multiples that were added go to `summands`.
    fn reduce(
        &mut self,
        vector: &[Value],
        summands: &mut Vec<(u32, u32)>,
        context: &Context,
    ) -> Attempt<Vec<Value>> {
        let Self {
            field,
            pivots,
            descending,
            places,
            dense,
            occupied,
            ..
        } = self;
        let add_multiple =
            |dense: &mut [u32], occupied: &mut [u64], factor: u32, terms: &[Value]| {
                for (monomial, value) in terms {
                    let place = places[*monomial as usize] as usize;
                    dense[place] = field.add(&dense[place], &field.mul(&factor, value));
                    occupied[place / 64] |= 1 << (place % 64);
                }
            };
        add_multiple(dense, occupied, field.one(), vector);

        let (mut remainder, mut work) = (Vec::new(), occupied.len());
        for word in 0..occupied.len() {
            while occupied[word] != 0 {
                let place = 64 * word + occupied[word].trailing_zeros() as usize;
                occupied[word] &= occupied[word] - 1;

                let (monomial, value) = (descending[place], std::mem::take(&mut dense[place]));
                match &pivots[monomial as usize] {
                    _ if value == 0 => {}
                    Some(pivot) => {
                        let factor = field.neg(&value);
                        add_multiple(dense, occupied, factor, &pivot.tail);
                        summands.push((pivot.derivation, factor));
                        work += 5 + 3 * pivot.tail.len();
                    }
                    None => remainder.push((monomial, value)),
                }
            }
        }
        context.spend(work as u64)?;
        Ok(remainder)
    }

    /// The multipliers of the rows that a pivot is a combination of.
    ///
    /// The derivations are followed backwards with their factors, so a row whose contributions cancel
    /// is left out.
    pub fn ancestors(&self, lead: u32, context: &Context) -> Attempt<Vec<u32>> {
        let (field, last) = (self.field, self.pivot(lead).derivation as usize);
        let mut weights = vec![0; last + 1];
        weights[last] = field.one();

        let (mut multipliers, mut work) = (Vec::new(), last);
        for (number, derivation) in self.derivations[..=last].iter().enumerate().rev() {
            if weights[number] != 0 {
                let weight = field.mul(&weights[number], &derivation.scale);
                for (earlier, factor) in &derivation.summands {
                    let sum = &mut weights[*earlier as usize];
                    *sum = field.add(sum, &field.mul(&weight, factor));
                }
                multipliers.extend(derivation.source);
                work += 3 * derivation.summands.len();
            }
        }
        context.spend(work as u64)?;
        Ok(multipliers)
    }
}
