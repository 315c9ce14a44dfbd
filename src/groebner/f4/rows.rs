//! The entries of the multiples x^α·g, for a run and for a replay alike.
//!
//! The variables that make tails are applied one at a time, each to a row that is already known.
//! The other variables *shift* a whole row at once: every term keeps its place in the row, and is
//! only scaled by a product of the constants in the relations.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::elimination::{Elimination, Row};
use super::operators::{CONSTANT_ONE, Operator, Operators};
use super::table::{ABSENT, Id, Table};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Attempt;

/// Powers of a constant up to this one are listed. Higher ones are rare, and are found by squaring.
const LISTED_POWERS: u32 = 256;

/// For each monomial, its place in the sum that is being formed.
///
/// The list is as long as the table, and so far longer than a row. It is all [`ABSENT`] between
/// sums, and a sum resets only the places that it used.
#[derive(Default)]
pub struct Places(Vec<u32>);

impl Places {
    /// Starts a sum of monomials of this table.
    pub fn for_table(&mut self, table: &Table) -> &mut [u32] {
        if self.0.len() < table.len() {
            self.0.resize(table.len(), ABSENT);
        }
        &mut self.0
    }

    /// Ends a sum that has these monomials.
    pub fn reset(&mut self, monomials: &[Id]) {
        for &m in monomials {
            self.0[m as usize] = ABSENT;
        }
    }
}

/// The lists of [`Places`] that no thread is using. Reusing them saves filling a new one for each
/// task.
#[derive(Default)]
pub struct IdlePlaces(Mutex<Vec<Places>>);

impl IdlePlaces {
    pub fn take(&self) -> Places {
        self.lock().pop().unwrap_or_default()
    }

    pub fn put_back(&self, places: Places) {
        self.lock().push(places);
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Places>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The entries of a stored row.
pub struct StoredEntries<V> {
    pub entries: Arc<[V]>,
    /// For each variable, the factors by which it scales the entries in a shift. They are computed
    /// when they are first needed.
    shift_factors: OnceLock<Vec<OnceLock<Vec<V>>>>,
}

impl<V> StoredEntries<V> {
    pub fn new(entries: Arc<[V]>) -> Self {
        Self {
            entries,
            shift_factors: OnceLock::new(),
        }
    }
}

/// Extends `images` to the images of all the constants that the operators have met.
pub fn import_new_constants<F: Elimination>(
    field: &F,
    operators: &Operators,
    images: &mut Vec<F::Value>,
) -> Attempt<()> {
    let new: Vec<_> = operators.constants[images.len()..].iter().collect();
    if !new.is_empty() {
        images.append(&mut field.import(&new)?);
    }
    Ok(())
}

/// Multiplies rows by variables and by monomials, in one field.
pub struct Multiplier<'a, F: Elimination> {
    pub field: &'a F,
    pub table: &'a Table,
    pub operators: &'a Operators,
    /// The images of the operators' constants.
    pub constants: &'a [F::Value],
}

impl<F: Elimination> Multiplier<'_, F> {
    /// The product of a row and one variable. The operator must have been prepared for its
    /// monomials.
    ///
    /// Entries that cancel are kept as zeros, so that the monomials do not depend on the prime.
    pub fn apply(
        &self,
        operator: Operator,
        monomials: &[Id],
        entries: &[F::Value],
        places: &mut Places,
        context: &Context,
    ) -> Result<Row<F::Value>> {
        let place_of = places.for_table(self.table);
        let mut indices = Vec::with_capacity(2 * monomials.len());
        let mut sums = Vec::<F::Value>::with_capacity(2 * monomials.len());
        let mut work = 10 * monomials.len() as u64;

        for (&m, entry) in monomials.iter().zip(entries) {
            for term in self.operators.image(operator, m) {
                let value = if term.constant == CONSTANT_ONE {
                    entry.clone()
                } else {
                    let constant = &self.constants[term.constant as usize];
                    work += self.field.product_work(entry, constant);
                    self.field.mul(entry, constant)
                };

                let place = &mut place_of[term.monomial as usize];
                if let Some(sum) = sums.get_mut(*place as usize) {
                    *sum = self.field.add(sum, &value);
                } else {
                    *place = indices.len() as u32;
                    indices.push(term.monomial);
                    sums.push(value);
                }
            }
        }
        places.reset(&indices);
        context.spend(work)?;

        self.field.prepare_row(&mut sums, context)?;
        indices.shrink_to_fit();
        Ok(Row {
            indices,
            entries: sums.into(),
        })
    }

    /// The entries of shift·row, where the variables of `shift` make no tails on these monomials.
    pub fn shifted(
        &self,
        shift: Id,
        monomials: &[Id],
        row: &StoredEntries<F::Value>,
        context: &Context,
    ) -> Result<Arc<[F::Value]>> {
        let exponents = self.table.exponents(shift);
        let scales_entries = |&j: &usize| exponents[j] > 0 && !self.operators.twists[j].is_empty();
        let mut variables = (0..exponents.len()).filter(scales_entries).peekable();
        if variables.peek().is_none() {
            return Ok(row.entries.clone());
        }

        let mut shifted: Arc<[F::Value]> = row.entries[..].into();
        let entries = Arc::get_mut(&mut shifted).expect("the copy is new");
        let known = row
            .shift_factors
            .get_or_init(|| exponents.iter().map(|_| OnceLock::new()).collect());
        for j in variables {
            let factors = match known[j].get() {
                Some(factors) => factors,
                None => {
                    let factors = self.shift_factors(j, monomials, context)?;
                    known[j].get_or_init(|| factors)
                }
            };
            self.field
                .mul_each_by_power_in(entries, factors, exponents[j], context)?;
        }

        self.field.prepare_row(entries, context)?;
        Ok(shifted)
    }

    /// For each monomial x^β, the coefficient of x_j·x^β. It is the product of c_ij^β_i over i < j.
    fn shift_factors(
        &self,
        j: usize,
        monomials: &[Id],
        context: &Context,
    ) -> Result<Vec<F::Value>> {
        let mut factors = vec![self.field.one(); monomials.len()];
        for twist in &self.operators.twists[j] {
            let constant = &self.constants[twist.constant as usize];
            let powers = self.powers(constant, twist.earlier, monomials, context)?;
            self.field
                .mul_each_by_power_in(&mut factors, &powers, 1, context)?;
        }
        Ok(factors)
    }

    /// For each monomial x^β, the power base^β_i.
    fn powers(
        &self,
        base: &F::Value,
        i: usize,
        monomials: &[Id],
        context: &Context,
    ) -> Result<Vec<F::Value>> {
        let exponents = monomials.iter().map(|&m| self.table.fields(m)[i]);
        let last_listed = exponents.clone().max().unwrap_or(0).min(LISTED_POWERS) as usize;

        let mut listed = Vec::with_capacity(last_listed + 1);
        let mut power = self.field.one();
        for _ in 0..=last_listed {
            context.spend(self.field.product_work(&power, base))?;
            let next = self.field.mul(&power, base);
            listed.push(std::mem::replace(&mut power, next));
        }

        let mut powers = Vec::with_capacity(monomials.len());
        for exponent in exponents {
            if let Some(power) = listed.get(exponent as usize) {
                powers.push(power.clone());
            } else {
                let mut power = [self.field.one()];
                self.field.mul_each_by_power_in(
                    &mut power,
                    std::slice::from_ref(base),
                    exponent,
                    context,
                )?;
                powers.extend(power);
            }
        }
        Ok(powers)
    }
}
