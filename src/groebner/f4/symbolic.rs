//! Symbolic preprocessing: finds a reducer for every reducible monomial of a matrix, and numbers
//! the columns as [`pattern`](super::pattern) draws them.
//!
//! A reducer brings new monomials, which may need reducers in turn. They are all smaller than the
//! one that it reduces, so the search ends. See J.-C. Faugère, *A new efficient algorithm for
//! computing Gröbner bases (F4)*, 1999.

use std::cmp::Reverse;

use super::basis::Basis;
use super::catalogue::Catalogue;
use super::pattern::{Multiple, Pattern, Purpose, RowPattern, term_count};
use super::store::CoefficientSide;
use super::table::{ABSENT, Id, ONE};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::Attempt;
use crate::monomial::TermOrder;
use crate::sorting::Arrange;

/// The rows that are searched for new monomials before those found are marked as seen.
const ROWS_PER_BATCH: usize = 2048;
/// The rows that a thread takes at one time.
const ROWS_PER_TASK: usize = 128;
/// Up to this many terms, one thread reads a set of rows sooner than two.
const PARALLEL_TERMS: usize = 100_000;
/// The two groups of columns are sorted side by side when each is larger than this.
const PARALLEL_COLUMNS: usize = 1000;

/// A mark for a monomial of the matrix that has no reducer or column yet. Any but [`ABSENT`] would
/// do.
const SEEN: u32 = 0;

/// A matrix that is ready to be filled in.
pub struct Preprocessed {
    pub pattern: Pattern,
    /// The monomial of each column. The holding column has [`ONE`] as a stand-in.
    pub monomials: Vec<Id>,
}

/// The parts of a run that preprocessing works on.
pub struct Preprocessor<'a> {
    pub order: &'a TermOrder,
    pub catalogue: &'a mut Catalogue,
    pub basis: &'a mut Basis,
    pub store: &'a mut dyn CoefficientSide,
    /// A mark for each monomial of the table. It is [`ABSENT`] outside the matrix, and for all of
    /// them between matrices. Inside, it is first [`SEEN`], then the number of the monomial's
    /// reducer if it has one, and at last its column.
    pub marks: &'a mut Vec<u32>,
}

impl Preprocessor<'_> {
    /// The matrix in which `rows` are reduced. It starts with some `reducers`, which have distinct
    /// leading monomials, and gets others whose ecarts fit `degree`.
    pub fn matrix(
        &mut self,
        purpose: Purpose,
        reducers: &[Multiple],
        rows: &[Multiple],
        degree: i64,
        context: &Context,
    ) -> Attempt<Preprocessed> {
        let mut reducers = self.catalogue.patterns(reducers, self.store, context)?;
        let mut rows = self.catalogue.patterns(rows, self.store, context)?;
        let mut free = self.add_reducers(purpose, &mut reducers, &rows, degree, context)?;

        let mut monomials: Vec<Id> = reducers.iter().map(|reducer| reducer.indices[0]).collect();
        self.sort_columns(&mut monomials, &mut free, context)?;
        let mut reducers = self.in_order_of(&monomials, reducers);

        let holding_column = monomials.len();
        monomials.push(ONE);
        monomials.append(&mut free);
        for (column, &m) in monomials.iter().enumerate() {
            if column != holding_column {
                self.marks[m as usize] = column as u32;
            }
        }

        self.replace_monomials_by_columns(&mut reducers, &mut rows, context)?;
        match purpose {
            // Rows that share a block should need the same reducers, and sparse rows should come
            // first.
            Purpose::Echelon => {
                rows.arrange_by_key(|row| (Reverse(row.indices[0]), row.indices.len()))
            }
            Purpose::Tails => {
                for row in &mut rows {
                    row.indices[0] = holding_column as u32;
                }
            }
        }

        for &m in &monomials {
            self.marks[m as usize] = ABSENT;
        }
        let pattern = Pattern {
            purpose,
            reducers,
            rows,
            column_count: monomials.len(),
        };
        Ok(Preprocessed { pattern, monomials })
    }

    /// Adds reducers until every monomial that can have one does. Returns the other monomials.
    fn add_reducers(
        &mut self,
        purpose: Purpose,
        reducers: &mut Vec<RowPattern>,
        rows: &[RowPattern],
        degree: i64,
        context: &Context,
    ) -> Attempt<Vec<Id>> {
        self.marks.resize(self.catalogue.table.len(), ABSENT);
        for (number, reducer) in reducers.iter().enumerate() {
            self.marks[reducer.indices[0] as usize] = number as u32;
        }

        let first_term = match purpose {
            Purpose::Echelon => 0,
            Purpose::Tails => 1,
        };
        let mut new_monomials = Vec::new();
        self.collect_unseen(rows, first_term, &mut new_monomials, context)?;

        let mut free = Vec::new();
        let mut searched = 0;
        loop {
            self.collect_unseen(&reducers[searched..], 0, &mut new_monomials, context)?;
            searched = reducers.len();

            let members =
                self.basis
                    .reducers(&self.catalogue.table, &new_monomials, degree, context)?;
            let mut multiples = Vec::new();
            for (m, member) in new_monomials.drain(..).zip(members) {
                let Some(member) = member else {
                    free.push(m);
                    continue;
                };
                self.marks[m as usize] = (reducers.len() + multiples.len()) as u32;
                multiples.push(self.catalogue.multiple_with_lead(
                    self.basis.member(member),
                    m,
                    context,
                )?);
            }

            if multiples.is_empty() {
                return Ok(free);
            }
            reducers.append(&mut self.catalogue.patterns(&multiples, self.store, context)?);
        }
    }

    /// Marks the monomials of `rows`, from `first_term` on, and appends those that are new to
    /// `unseen`.
    fn collect_unseen(
        &mut self,
        rows: &[RowPattern],
        first_term: usize,
        unseen: &mut Vec<Id>,
        context: &Context,
    ) -> Result<()> {
        self.marks.resize(self.catalogue.table.len(), ABSENT);

        // Nearly every monomial has been seen. So the threads only read the marks, and leave a few
        // candidates for one thread to mark.
        for batch in rows.chunks(ROWS_PER_BATCH) {
            let marks = &self.marks[..];
            let unmarked = |rows: &[RowPattern], _: &Context| {
                let mut candidates = Vec::<Id>::new();
                for row in rows {
                    candidates.extend(
                        row.indices[first_term..]
                            .iter()
                            .filter(|&&m| marks[m as usize] == ABSENT),
                    );
                }
                Ok::<_, Error>(candidates)
            };
            let tasks = batch.chunks(ROWS_PER_TASK).collect();
            let is_large = term_count(batch) > PARALLEL_TERMS;

            for candidates in context.map_in_parallel(tasks, is_large, unmarked)? {
                for m in candidates {
                    if self.marks[m as usize] == ABSENT {
                        self.marks[m as usize] = SEEN;
                        unseen.push(m);
                    }
                }
            }
        }
        Ok(())
    }

    /// Sorts the monomials of the pivot columns, and those of the free columns, with the largest
    /// first.
    fn sort_columns(&self, pivots: &mut [Id], free: &mut [Id], context: &Context) -> Result<()> {
        let table = &self.catalogue.table;
        let order = self.order;
        let sort = |group: &mut [Id], context: &Context| {
            context.spend(50 * group.len() as u64)?;
            order.sort_descending(group, |m| table.parts(m));
            Ok::<_, Error>(())
        };

        let is_large = pivots.len().min(free.len()) > PARALLEL_COLUMNS;
        context.map_in_parallel(vec![pivots, free], is_large, sort)?;
        Ok(())
    }

    /// Rearranges the reducers so that they have these leading monomials.
    fn in_order_of(&self, leads: &[Id], mut reducers: Vec<RowPattern>) -> Vec<RowPattern> {
        let mut arranged = Vec::with_capacity(leads.len());
        for &lead in leads {
            let reducer = &mut reducers[self.marks[lead as usize] as usize];
            arranged.push(RowPattern {
                multiple: reducer.multiple,
                indices: std::mem::take(&mut reducer.indices),
            });
        }
        arranged
    }

    fn replace_monomials_by_columns(
        &self,
        reducers: &mut [RowPattern],
        rows: &mut [RowPattern],
        context: &Context,
    ) -> Result<()> {
        let column_of = &self.marks[..];
        let replace = |rows: &mut [RowPattern], _: &Context| {
            for row in rows {
                for index in &mut row.indices {
                    *index = column_of[*index as usize];
                }
            }
            Ok::<_, Error>(())
        };

        let is_large = term_count(reducers) > PARALLEL_TERMS;
        let tasks = reducers
            .chunks_mut(ROWS_PER_TASK)
            .chain(rows.chunks_mut(ROWS_PER_TASK))
            .collect();
        context.map_in_parallel(tasks, is_large, replace)?;
        Ok(())
    }
}
