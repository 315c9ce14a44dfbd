//! Symbolic preprocessing: finds a reducer for every reducible monomial, and numbers the columns.

use itertools::Itertools;

use super::Engine;
use super::arithmetic::{Arithmetic, Row};
use super::store::Recipe;
use super::table::{ABSENT, Id, ONE};
use crate::control::{parallel_map, spend};

/// Rows that are searched for new monomials at one time.
const SIFTED_ROWS: usize = 2048;
/// Terms below which one thread reads a set of rows sooner than two.
const PARALLEL_TERMS: usize = 100_000;

/// A matrix ready for elimination, with rows on columns.
pub struct Plan<C> {
    /// The monomial of each column. The spare column has a stand-in.
    pub monomials: Vec<Id>,
    /// Reducer k leads in column k.
    pub reducers: Vec<Row<C>>,
    pub reducer_recipes: Vec<Recipe>,
    pub rows: Vec<Row<C>>,
    pub row_recipes: Vec<Recipe>,
}

impl<A: Arithmetic> Engine<'_, A> {
    /// With no `degree`, the first term of each of `row_recipes` gets no column, and any reducer may be used.
    pub(super) fn preprocess(
        &mut self,
        mut recipes: Vec<Recipe>,
        row_recipes: Vec<Recipe>,
        degree: Option<i64>,
    ) -> Option<Plan<A::C>> {
        let tails_only = degree.is_none();
        let mut reducers = self.store.build(&recipes)?;
        let rows = self.store.build(&row_recipes)?;
        // Until the columns are numbered, `columns` holds each leading monomial's reducer.
        self.columns.resize(self.store.table.len(), ABSENT);
        let mut led: Vec<Id> = reducers.iter().map(|row| row.indices[0]).collect();
        led.iter().zip(0..).for_each(|(&m, k)| self.columns[m as usize] = k);
        let (mut free, mut scanned) = (Vec::new(), 0);
        let mut fresh = self.unseen(rows.iter().map(|row| &row.indices[usize::from(tails_only)..]));
        loop {
            fresh.extend(self.unseen(reducers[scanned..].iter().map(|row| &row.indices[..])));
            scanned = reducers.len();
            let members = self.basis.reducers(&self.store.table, &fresh, degree.unwrap_or(i64::MAX));
            for (m, member) in fresh.drain(..).zip(members) {
                let Some(member) = member else {
                    free.push(m);
                    continue;
                };
                self.columns[m as usize] = recipes.len() as u32;
                led.push(m);
                recipes.push(self.multiple(member, m));
            }
            if recipes.len() == scanned {
                break;
            }
            reducers.extend(self.store.build(&recipes[scanned..])?);
        }
        let (table, many) = (&self.store.table, free.len().min(led.len()) > 1000);
        parallel_map(vec![&mut led, &mut free], many, |group| {
            spend(50 * group.len() as u64);
            self.algebra.order().sort_descending(group, |m| table.parts(m));
        });
        let mut unplaced: Vec<_> = reducers.into_iter().zip(recipes).map(Some).collect();
        let (mut reducers, reducer_recipes): (Vec<_>, Vec<_>) =
            led.iter().filter_map(|&m| unplaced[self.columns[m as usize] as usize].take()).unzip();
        let (spare, mut monomials) = (led.len(), led);
        monomials.push(ONE);
        monomials.extend(free);
        let numbered = || monomials.iter().zip(0..).filter(|&(_, column)| column as usize != spare);
        numbered().for_each(|(&m, column)| self.columns[m as usize] = column);
        let mut rows: Vec<_> = rows.into_iter().zip(row_recipes).collect();
        if !tails_only {
            // Rows that share a block should need the same reducers, and the sparse ones should come first.
            rows.sort_by_key(|(row, _)| {
                (std::cmp::Reverse(self.columns[row.indices[0] as usize]), row.indices.len())
            });
        }
        let (mut rows, row_recipes): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let many = reducers.iter().map(|row| row.indices.len()).sum::<usize>() > PARALLEL_TERMS;
        parallel_map(reducers.chunks_mut(128).chain(rows.chunks_mut(128)).collect(), many, |chunk| {
            chunk
                .iter_mut()
                .for_each(|row| row.indices.iter_mut().for_each(|m| *m = self.columns[*m as usize]));
        });
        if tails_only {
            rows.iter_mut().for_each(|row| row.indices[0] = spare as u32);
        }
        numbered().for_each(|(&m, _)| self.columns[m as usize] = ABSENT);
        Some(Plan { monomials, reducers, reducer_recipes, rows, row_recipes })
    }

    /// The monomials that have no column yet. They are marked as seen.
    fn unseen<'r>(&mut self, rows: impl Iterator<Item = &'r [Id]>) -> Vec<Id> {
        self.columns.resize(self.store.table.len(), ABSENT);
        let mut fresh = Vec::new();
        // Nearly every monomial has been seen, so the threads sift a batch and little is left to mark.
        for batch in rows.collect_vec().chunks(SIFTED_ROWS) {
            let sift = |rows: &[&[Id]]| {
                let mut sifted = Vec::<Id>::new();
                rows.iter().for_each(|row| {
                    sifted.extend(row.iter().filter(|&&m| self.columns[m as usize] == ABSENT))
                });
                sifted
            };
            let many = batch.iter().map(|row| row.len()).sum::<usize>() > PARALLEL_TERMS;
            for m in parallel_map(batch.chunks(SIFTED_ROWS / 16).collect(), many, sift).into_iter().flatten()
            {
                if self.columns[m as usize] == ABSENT {
                    self.columns[m as usize] = 0;
                    fresh.push(m);
                }
            }
        }
        fresh
    }
}
