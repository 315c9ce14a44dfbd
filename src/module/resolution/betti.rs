//! Graded Betti numbers, from a resolution that is not minimal.
//!
//! Setting the variables to zero turns a graded resolution into a complex of vector spaces, whose
//! maps are the constant entries. The Betti numbers are the dimensions of its homology. So they
//! need only the ranks of those constant matrices in each degree, and no minimising.
//!
//! Where it can, [`cancellation`](super::cancellation) finds the same homology with no resolution.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;

use super::cancellation::minimal_counts;
use super::complex::Complex;
use super::degrees::ModuleGrading;
use super::frame::Counts;
use super::quotient::resolution_by_syzygies;
use super::schreyer::{degree_order, schreyer_resolution};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::{self, Request};
use crate::limits;
use crate::module::Submodule;
use crate::ring::Polynomial;
use crate::ring::linear::Span;

/// The graded Betti numbers of a quotient A^rank/M. `Display` prints the usual table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Betti {
    /// The ranks of the free modules of the minimal resolution.
    pub total: Vec<usize>,
    /// `table[j][i]` counts the generators of degree `first_row + j + i` in module i.
    pub table: Vec<Vec<usize>>,
    /// The label of the table's first row.
    pub first_row: i64,
}

/// The cell of the table that counts the generators of degree `row + column` in F(column).
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    row: i64,
    column: usize,
}

impl Cell {
    fn new(module: usize, degree: i64) -> Self {
        Self {
            row: degree - module as i64,
            column: module,
        }
    }
}

impl<R: Gsi> Submodule<R> {
    /// The Betti numbers of a graded quotient, which count the generators of each degree in its
    /// minimal resolution. The grading gives each variable degree 1 or, failing that, its weight in
    /// the order; the basis vectors get whatever degrees make the module homogeneous.
    pub fn betti(&self) -> Result<Betti> {
        Context::enter(|context| self.betti_in(None, context))
    }

    /// The [`betti`](Self::betti) numbers of the free modules 0 to `length`, which the first `length`
    /// maps of the minimal resolution join.
    pub fn betti_up_to(&self, length: usize) -> Result<Betti> {
        Context::enter(|context| self.betti_in(Some(length), context))
    }

    pub(crate) fn betti_in(&self, length: Option<usize>, context: &Context) -> Result<Betti> {
        let last_module = length.unwrap_or(usize::MAX);

        self.compute(context, |_| {
            let model = self.model_over_field("a Betti table", context)?;
            let algebra = &model.algebra;
            let basis = model.all_to_model(&self.reduced_basis(context)?, context)?;

            let Some(grading) = ModuleGrading::find(algebra, self.rank, &basis, context)? else {
                return Err(error!(
                    Undefined,
                    "Betti numbers need homogeneous relations and a graded module; `resolution` \
                     works without"
                ));
            };

            if !context.wants_general_method()
                && !algebra.is_quotient()
                && let Some(counts) = counts_from_frame(algebra, &basis, &grading, context)?
            {
                return Betti::from_counts(counts, last_module);
            }

            let complex = match length {
                _ if !algebra.is_quotient() => schreyer_resolution(
                    algebra,
                    self.rank,
                    &basis,
                    last_module.saturating_add(1),
                    context,
                )?,
                // Over a quotient only the first map can have units, and they count for module 0.
                Some(length) => {
                    resolution_by_syzygies(algebra, self.rank, &basis, length.max(1), context)?
                }
                None => self
                    .reduced_in(context)?
                    .whole_resolution(&model, context)?,
            };
            let degrees = grading.degrees_in(&complex);
            let counts =
                count_minimal_generators(algebra.coefficients(), &complex, &degrees, context)?;
            Betti::from_counts(counts, last_module)
        })
    }
}

/// The Betti numbers by way of the frame of a basis in a degree order, unless that way declines.
fn counts_from_frame<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    grading: &ModuleGrading,
    context: &Context,
) -> Result<Option<Counts>> {
    if algebra.order().is_graded() {
        return minimal_counts(algebra, basis, grading, context);
    }

    let graded = algebra.with_order(degree_order(algebra, context)?.induced(None));
    let request = Request {
        shifts: grading.shifts.clone(),
        ..Request::default()
    };
    let basis = groebner::basis(&graded, graded.adopt_all(basis), &request, context)?;
    minimal_counts(&graded, &basis, grading, context)
}

/// How many basis vectors of each module and degree would be left after minimising.
fn count_minimal_generators<R: Gsi>(
    field: &R,
    complex: &Complex<R>,
    degrees: &[Vec<i64>],
    context: &Context,
) -> Result<Counts> {
    let mut counts = Counts::new();
    for &degree in &degrees[0] {
        *counts.entry(degree).or_default().entry(0).or_default() += 1;
    }

    for (k, map) in complex.maps.iter().enumerate() {
        let mut span = Span::new(field, false);
        for (row, &degree) in map.rows.iter().zip(&degrees[k + 1]) {
            let constants = row.iter().filter(|term| term.monomial.is_constant());
            let entries = constants.map(|term| (term.monomial.position, term.coefficient.clone()));

            // A row whose constants are independent of the earlier ones cancels against a column.
            let is_dependent = span.insert(entries.collect(), context)?.is_some();
            let of_degree = counts.entry(degree).or_default();
            if is_dependent {
                *of_degree.entry(k + 1).or_default() += 1;
            } else {
                *of_degree.entry(k).or_default() -= 1;
            }
        }
    }
    Ok(counts)
}

impl Betti {
    fn from_counts(by_degree: Counts, last_module: usize) -> Result<Self> {
        let mut counts = BTreeMap::new();
        for (degree, of_degree) in by_degree {
            for (module, count) in of_degree {
                counts.insert(Cell::new(module, degree), count);
            }
        }
        counts.retain(|cell, count| *count > 0 && cell.column <= last_module);

        let columns = counts.keys().map(|cell| cell.column + 1).max().unwrap_or(1);
        let first_row = counts.keys().next().map_or(0, |cell| cell.row);
        let last_row = counts.keys().next_back().map_or(0, |cell| cell.row);
        ensure!(
            last_row - first_row < limits::LISTED as i64,
            Limit,
            "the table passes the limit of {} rows",
            limits::LISTED
        );

        let mut table = vec![vec![0; columns]; (last_row - first_row + 1) as usize];
        let mut total = vec![0; columns];
        for (cell, count) in counts {
            table[(cell.row - first_row) as usize][cell.column] = count;
            total[cell.column] += count;
        }
        Ok(Self {
            total,
            table,
            first_row,
        })
    }
}

impl fmt::Display for Betti {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = (0..self.total.len()).map(|i| i.to_string()).collect_vec();
        let totals = self.total.iter().map(usize::to_string).collect_vec();

        // No count is wider than the total of its column.
        let line = |label: &str, cells: &[String]| {
            let mut line = format!("{label:>6}");
            for ((cell, number), total) in cells.iter().zip(&numbers).zip(&totals) {
                let width = number.len().max(total.len());
                line += &format!(" {cell:>width$}");
            }
            line
        };

        write!(f, "{}\n{}", line("", &numbers), line("total:", &totals))?;
        for (counts, label) in self.table.iter().zip(self.first_row..) {
            let cells = counts.iter().map(|&count| match count {
                0 => ".".into(),
                _ => count.to_string(),
            });
            write!(f, "\n{}", line(&format!("{label}:"), &cells.collect_vec()))?;
        }
        Ok(())
    }
}
