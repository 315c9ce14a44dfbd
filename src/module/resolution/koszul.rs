//! The Koszul complex of a graded quotient N over a quasi-commutative algebra, cut down to about the
//! size of its Schreyer frame.
//!
//! The complex has a basis of *cells* e_σ ⊗ m, for a set σ of variables and a standard monomial m.
//! The *level* of a cell is the size of σ, and the homology at level i counts the generators of
//! module i of the minimal resolution. If x_j·x_i = c_ij·x_i·x_j, the boundary is
//!
//! ```text
//! ∂(e_σ ⊗ m) = Σ (−c_ij multiplied over the i < j in σ)·e_(σ − j) ⊗ x_j·m,    summed over j in σ.
//! ```
//!
//! Only multiplication in N occurs, and no syzygy is ever written down.
//!
//! Most cells cancel in pairs. Let v be the last variable that occurs in σ or in m.
//!
//! - If v is not in σ, the cell is *lower*. It is a term of the boundary of e_(σ + v) ⊗ m/x_v.
//! - If v is in σ and x_v·m is standard, the cell is *upper*: it is such a partner.
//! - The other cells are *critical*.
//!
//! The other lower cells in the boundary of a partner have a smaller monomial x^σ·m. So those
//! boundaries are in echelon form, and serve as reducers. The boundaries of the critical cells,
//! reduced by them and with the upper cells left out, form a complex with the same homology.
//!
//! Source: E. Sköldberg, *Morse theory from an algebraic viewpoint* (2006), for the cancellation.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use super::pieces::{Pieces, Quotient, Variables};
use crate::algebra::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{Entry, SparseComplex, SparseMap};
use crate::sorting::Arrange;

/// The cell e_σ ⊗ m.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Cell {
    variables: Variables,
    monomial: u32,
}

/// What the factor of the term for x_j in the boundary of e_σ ⊗ m depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FactorKey {
    variable: usize,
    /// The earlier variables in σ that do not commute with x_j.
    passed: Variables,
    is_negative: bool,
}

/// The cells that the boundaries of one level have reached. The critical ones are numbered first.
struct Columns {
    cells: Vec<Cell>,
    number_of: HashMap<Cell, u32>,
}

/// Builds the part of the complex that has one degree.
pub struct Strand<'a, R: Gsi> {
    quotient: &'a Quotient<'a, R>,
    pieces: &'a Pieces<R>,
    degree: i64,
    /// How many more cells may be visited before the work is given up.
    allowance: usize,
    /// For each variable, the earlier ones that do not commute with it.
    skew_variables: Vec<Variables>,
    factors: Vec<R::Element>,
    number_of_factor: HashMap<FactorKey, u32>,
}

/// The members of a set, the last one first.
fn descending(mut variables: Variables) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let last = variables.checked_ilog2()?;
        variables ^= 1 << last;
        Some(last as usize)
    })
}

impl<'a, R: Gsi> Strand<'a, R> {
    pub fn new(
        quotient: &'a Quotient<'a, R>,
        pieces: &'a Pieces<R>,
        degree: i64,
        allowance: usize,
    ) -> Self {
        let (kernel, kept) = (quotient.algebra.kernel(), &quotient.kept);
        let skew_before = |j: usize| {
            let has_rule = |&i: &usize| {
                let rule = kernel.rule(kept[i].min(kept[j]), kept[i].max(kept[j]));
                rule.is_some()
            };
            (0..j).filter(has_rule).map(|i| 1u64 << i).sum()
        };
        Self {
            quotient,
            pieces,
            degree,
            allowance,
            skew_variables: (0..kept.len()).map(skew_before).collect(),
            factors: Vec::new(),
            number_of_factor: HashMap::new(),
        }
    }

    /// The maps into these levels, the highest first, unless they need too many cells.
    pub fn complex(
        mut self,
        levels: RangeInclusive<usize>,
        context: &Context,
    ) -> Result<Option<SparseComplex<R>>> {
        let Some(mut sources) = self.critical_cells(levels.end() + 1, context)? else {
            return Ok(None);
        };

        let mut maps = Vec::new();
        for level in levels.rev() {
            let Some(targets) = self.critical_cells(level, context)? else {
                return Ok(None);
            };
            let Some(map) = self.map(&sources, &targets, context)? else {
                return Ok(None);
            };
            maps.push(map);
            sources = targets;
        }
        Ok(Some(SparseComplex {
            maps,
            factors: self.factors,
        }))
    }

    /// Counts one cell against the allowance, and says whether there was room for it.
    fn may_visit_cell(&mut self) -> bool {
        self.allowance = self.allowance.saturating_sub(1);
        self.allowance > 0
    }

    fn critical_cells(&mut self, level: usize, context: &Context) -> Result<Option<Vec<Cell>>> {
        let (quotient, pieces) = (self.quotient, self.pieces);
        let weights = (0..quotient.kept.len()).map(|i| quotient.weight(i));
        let least = weights.clone().min().unwrap_or(1);
        let greatest = weights.max().unwrap_or(1);

        // Each set grows downwards from its last variable, while it can still reach the degree.
        let mut cells = Vec::new();
        let mut partial: Vec<(Variables, i64)> = Vec::new();
        for (m, monomial) in pieces.monomials.iter().zip(0..) {
            let gap = self.degree - m.degree;
            if level > 0 {
                let walls = descending(m.walls).filter(|&v| Some(v) >= m.last_variable);
                partial.extend(walls.map(|v| (1 << v, gap - quotient.weight(v))));
            } else if m.last_variable.is_none() {
                partial.push((0, gap));
            }

            while let Some((variables, gap)) = partial.pop() {
                context.spend(20)?;
                let missing = level - variables.count_ones() as usize;
                if !(missing as i64 * least..=missing as i64 * greatest).contains(&gap) {
                    continue;
                }

                // With unequal weights, a set may lead to no cell, and must be counted too.
                if (missing == 0 || least < greatest) && !self.may_visit_cell() {
                    return Ok(None);
                }
                if missing == 0 {
                    cells.push(Cell {
                        variables,
                        monomial,
                    });
                    continue;
                }
                for i in missing - 1..variables.trailing_zeros() as usize {
                    partial.push((variables | 1 << i, gap - quotient.weight(i)));
                }
            }
        }

        // Cells with the same variables need the same reducers, and should share a block.
        cells.arrange();
        Ok(Some(cells))
    }

    /// The map between the critical cells of two levels.
    fn map(
        &mut self,
        sources: &[Cell],
        targets: &[Cell],
        context: &Context,
    ) -> Result<Option<SparseMap>> {
        let mut columns = Columns {
            cells: targets.to_vec(),
            number_of: targets.iter().copied().zip(0..).collect(),
        };

        let mut rows = Vec::with_capacity(sources.len());
        for &cell in sources {
            rows.push(self.boundary(cell, &mut columns, context)?);
        }

        let mut reducers = Vec::new();
        while let Some(&lower) = columns.cells.get(targets.len() + reducers.len()) {
            if !self.may_visit_cell() {
                return Ok(None);
            }
            let m = &self.pieces.monomials[lower.monomial as usize];
            let last = m.last_variable.expect("a lower cell has a variable in m");
            let partner = Cell {
                variables: lower.variables | 1 << last,
                monomial: m.parent,
            };
            reducers.push(self.boundary(partner, &mut columns, context)?);
        }
        Ok(Some(in_echelon_order(reducers, rows, targets.len())))
    }

    /// The boundary without its upper cells. The boundary of an upper cell starts with the lower cell
    /// that it cancels.
    fn boundary(
        &mut self,
        cell: Cell,
        columns: &mut Columns,
        context: &Context,
    ) -> Result<Vec<Entry>> {
        let monomials = &self.pieces.monomials;
        let products = &monomials[cell.monomial as usize].products;
        let terms = descending(cell.variables).map(|j| products[j].len()).sum();
        context.spend(50 + 10 * terms as u64)?;

        let mut entries = Vec::with_capacity(terms);
        for j in descending(cell.variables) {
            let variables = cell.variables ^ 1 << j;
            let last = descending(variables).next();
            let factor = self.factor(cell.variables, j, context)?;

            for term in &products[j] {
                let m = &monomials[term.monomial as usize];
                if last >= m.last_variable && last.is_some_and(|v| m.walls >> v & 1 == 0) {
                    continue;
                }

                let face = Cell {
                    variables,
                    monomial: term.monomial,
                };
                let column = *columns.number_of.entry(face).or_insert_with(|| {
                    columns.cells.push(face);
                    columns.cells.len() as u32 - 1
                });
                entries.push(Entry {
                    column,
                    coefficient: term.coefficient,
                    factor,
                });
            }
        }
        Ok(entries)
    }

    /// The number of the product of the −c_ij over the i < j in a set.
    fn factor(&mut self, variables: Variables, j: usize, context: &Context) -> Result<u32> {
        let earlier = variables & ((1 << j) - 1);
        let key = FactorKey {
            variable: j,
            passed: earlier & self.skew_variables[j],
            is_negative: earlier.count_ones() % 2 == 1,
        };
        if let Some(&number) = self.number_of_factor.get(&key) {
            return Ok(number);
        }

        let Quotient { algebra, kept, .. } = self.quotient;
        let field = algebra.coefficients();
        let mut factor = field.one();
        for i in descending(key.passed) {
            let (a, b) = (kept[i], kept[j]);
            let rule = algebra.kernel().rule(a.min(b), a.max(b));
            let mut constant = rule.expect("the pair is skew").constant.clone();
            if a > b {
                let inverse = field.inverse_in(&constant, context)?;
                constant = inverse.expect("the constant of a rule is a unit");
            }
            factor = field.mul_in(&factor, &constant, context)?;
        }
        if key.is_negative {
            factor = field.neg(&factor);
        }

        let number = self.factors.len() as u32;
        self.factors.push(factor);
        self.number_of_factor.insert(key, number);
        Ok(number)
    }
}

/// Numbers the columns anew, so that each reducer comes before those whose columns it touches, and
/// the critical cells come last. On entry, reducer k leads in column `free_columns` + k.
fn in_echelon_order(
    mut reducers: Vec<Vec<Entry>>,
    mut rows: Vec<Vec<Entry>>,
    free_columns: usize,
) -> SparseMap {
    let reducer_of = |entry: &Entry| (entry.column as usize).checked_sub(free_columns);
    let touched_by = |k: usize| reducers[k][1..].iter().filter_map(reducer_of);

    let count = reducers.len();
    let mut waits_for = vec![0u32; count];
    for k in (0..count).flat_map(touched_by) {
        waits_for[k] += 1;
    }

    let mut order: Vec<usize> = (0..count).filter(|&k| waits_for[k] == 0).collect();
    let mut new_column: Vec<u32> = (count as u32..).take(free_columns + count).collect();
    for place in 0..count {
        new_column[free_columns + order[place]] = place as u32;
        for k in touched_by(order[place]) {
            waits_for[k] -= 1;
            if waits_for[k] == 0 {
                order.push(k);
            }
        }
    }

    for entry in reducers.iter_mut().chain(&mut rows).flatten() {
        entry.column = new_column[entry.column as usize];
    }
    reducers.arrange_by_key(|reducer| reducer[0].column);
    SparseMap {
        reducers,
        rows,
        free_columns,
    }
}
