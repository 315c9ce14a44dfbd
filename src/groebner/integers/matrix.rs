//! Symbolic preprocessing: from some vectors to a matrix that holds all their reducers, and back.

use itertools::Itertools;

use super::accumulator::{Extent, Pivots, Row};
use super::basis::Basis;
use super::digits::{self, Rounding};
use super::hermite::{self, Sum};
use super::multiples::{Multiplier, Vector};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::table::{ABSENT, Id};
use crate::number::Integer;
use crate::sorting::Arrange;

/// A sum of multiples of vectors.
pub type VectorSum = Vec<(Integer, Vector)>;

pub struct Matrix {
    /// The monomial of each column, in descending order.
    monomials: Vec<Id>,
    pivots: Pivots,
    sums: Vec<Sum>,
}

impl Matrix {
    /// The matrix of `sums`, with a pivot for each monomial that the basis may reduce in this degree.
    pub fn new(
        sums: Vec<VectorSum>,
        degree: i64,
        basis: &Basis,
        multiplier: &mut Multiplier,
        context: &Context,
    ) -> Result<Self> {
        let mut seen = Seen::default();
        for (_, vector) in sums.iter().flatten() {
            seen.add(vector, multiplier.table.len());
        }

        let mut reducers = Vec::new();
        let mut next = 0;
        while let Some(&monomial) = seen.monomials.get(next) {
            next += 1;
            context.spend(100 + 2 * basis.active.len() as u64)?;
            if let Some(number) = basis.reducer(monomial, degree, &multiplier.table) {
                let g = &basis.elements[number].vector;
                let reducer = multiplier.multiple(number, g, monomial, context)?;
                seen.add(&reducer, multiplier.table.len());
                reducers.push(reducer);
            }
        }
        multiplier.forget_multiples();

        let Seen {
            mut monomials,
            mut columns,
        } = seen;
        let (order, table) = (multiplier.algebra.order(), &multiplier.table);
        monomials.arrange_by(|&a, &b| order.cmp_raw(table.parts(b), table.parts(a)));
        for (column, &monomial) in monomials.iter().enumerate() {
            columns[monomial as usize] = column as u32;
        }

        let to_row = |mut vector: Vector| {
            context.spend(3 * vector.entries.digits.len() as u64)?;
            for monomial in &mut vector.monomials {
                *monomial = columns[*monomial as usize];
            }
            Row::new(vector.monomials, vector.entries, monomials.len())
        };
        let mut pivots = Pivots {
            rows: vec![None; monomials.len()],
            modulus: digits::from_integer(&multiplier.modulus),
        };
        for reducer in reducers {
            let row = to_row(reducer)?;
            let column = row.leading_column();
            pivots.rows[column] = Some(row);
        }

        let to_sum = |sum: VectorSum| -> Result<Sum> {
            sum.into_iter()
                .map(|(factor, vector)| Ok((factor, to_row(vector)?)))
                .collect()
        };
        let sums = sums.into_iter().map(to_sum).try_collect()?;
        Ok(Self {
            monomials,
            pivots,
            sums,
        })
    }

    /// The rows of the Hermite form whose leading terms are new, smallest leading monomial first.
    pub fn new_pivots(self, context: &Context) -> Result<Vec<Vector>> {
        let rows = hermite::new_pivots(self.pivots, &self.sums, context)?;
        Ok(to_vectors(rows, &self.monomials))
    }

    /// Whether the pivots reduce every sum to zero.
    pub fn reduces_to_zero(self, context: &Context) -> Result<bool> {
        let rows = hermite::remainders(
            &self.pivots,
            &self.sums,
            Extent::All,
            Rounding::Nearest,
            context,
        )?;
        Ok(rows.iter().all(Row::is_zero))
    }

    /// The sums with their tails reduced. None of them may be zero.
    pub fn with_reduced_tails(self, rounding: Rounding, context: &Context) -> Result<Vec<Vector>> {
        let rows = hermite::remainders(&self.pivots, &self.sums, Extent::Tail, rounding, context)?;
        Ok(to_vectors(rows, &self.monomials))
    }
}

fn to_vectors(rows: Vec<Row>, monomials: &[Id]) -> Vec<Vector> {
    let to_vector = |row: Row| Vector {
        monomials: row.columns.iter().map(|&k| monomials[k as usize]).collect(),
        coefficients: row.entries.iter().map(digits::to_integer).collect(),
        entries: row.entries,
    };
    rows.into_iter().map(to_vector).collect()
}

/// The monomials of a matrix, in the order in which they were met.
#[derive(Default)]
struct Seen {
    monomials: Vec<Id>,
    /// The place in that list of each monomial of the table, or [`ABSENT`].
    columns: Vec<u32>,
}

impl Seen {
    fn add(&mut self, vector: &Vector, table_size: usize) {
        self.columns.resize(table_size, ABSENT);
        for &monomial in &vector.monomials {
            if self.columns[monomial as usize] == ABSENT {
                self.columns[monomial as usize] = self.monomials.len() as u32;
                self.monomials.push(monomial);
            }
        }
    }
}
