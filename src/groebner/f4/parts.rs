//! The echelon form of a matrix that is a direct sum of smaller ones.
//!
//! When the input is homogeneous for some grading besides the degree, such as the weights of a Lie
//! algebra, rows of different grades share no column. In one block they would need different
//! reducers, so that most lanes would idle, and a random combination of them would be dense in every
//! grade. So such *parts* are found, as the connected sets of columns, and are reduced separately.

use super::echelon::{Echelon, echelon_form, is_worth_randomising};
use super::elimination::{Elimination, Pivot, Row};
use super::matrix::Matrix;
use crate::context::Context;
use crate::modular::Attempt;
use crate::number::random::Seed;
use crate::sorting::Arrange;

/// Up to this many terms in the reducers, one thread reduces all the parts sooner than two.
const PARALLEL_TERMS: usize = 10_000;

/// Sets of columns that grow together. Each column points to another one of its set, and one of them,
/// the root, points to itself.
struct Connections {
    links: Vec<u32>,
    /// At each root, the number of rows to be reduced that lie in its set.
    row_counts: Vec<u32>,
}

impl Connections {
    fn root(&mut self, mut column: u32) -> u32 {
        while self.links[column as usize] != column {
            let next = self.links[self.links[column as usize] as usize];
            self.links[column as usize] = next;
            column = next;
        }
        column
    }

    /// Joins the sets of some columns, and returns the number of rows in the union.
    fn join(&mut self, columns: &[u32], new_rows: u32) -> u32 {
        let mut root = self.root(columns[0]);
        for &column in &columns[1..] {
            if self.links[column as usize] == root {
                continue;
            }

            // The root with more rows stays, so that most columns point straight to it.
            let mut other = self.root(column);
            if other != root {
                if self.row_counts[other as usize] > self.row_counts[root as usize] {
                    std::mem::swap(&mut root, &mut other);
                }
                self.links[other as usize] = root;
                self.row_counts[root as usize] += self.row_counts[other as usize];
            }
            self.links[column as usize] = root;
        }
        self.row_counts[root as usize] += new_rows;
        self.row_counts[root as usize]
    }
}

/// The columns and the rows of a part, by their numbers in the whole matrix. The columns ascend, and
/// include the holding column.
#[derive(Default)]
struct Part {
    columns: Vec<u32>,
    rows: Vec<usize>,
}

/// The parts that have rows to be reduced, unless one of them has most of those.
fn find_parts<F: Elimination>(matrix: &Matrix<F>, rows: &[Row<F::Value>]) -> Option<Vec<Part>> {
    let mut connections = Connections {
        links: (0..matrix.column_count as u32).collect(),
        row_counts: vec![0; matrix.column_count],
    };
    let reducers = matrix.reducers.iter().map(|pivot| (&pivot.row, 0));
    for (row, new_rows) in rows.iter().map(|row| (row, 1)).chain(reducers) {
        if 3 * connections.join(&row.indices, new_rows) as usize > 2 * rows.len() {
            return None;
        }
    }

    let mut parts = Vec::<Part>::new();
    let mut part_at_root = vec![None; matrix.column_count];
    for (k, row) in rows.iter().enumerate() {
        let root = connections.root(row.indices[0]) as usize;
        let part = *part_at_root[root].get_or_insert(parts.len());
        if part == parts.len() {
            parts.push(Part::default());
        }
        parts[part].rows.push(k);
    }

    for column in 0..matrix.column_count as u32 {
        if column as usize == matrix.holding_column() {
            parts.iter_mut().for_each(|part| part.columns.push(column));
        } else if let Some(part) = part_at_root[connections.root(column) as usize] {
            parts[part].columns.push(column);
        }
    }
    Some(parts)
}

/// What `rows` add to the span of the reducers. With a `seed`, random combinations may stand in for
/// them, and if they do, the context is marked.
pub fn echelon_form_by_parts<F: Elimination>(
    matrix: &Matrix<F>,
    rows: &[Row<F::Value>],
    seed: Option<Seed>,
    context: &Context,
) -> Attempt<Echelon<F::Value>> {
    let seed = seed.filter(|_| is_worth_randomising(matrix, rows));
    let fills_several_blocks = F::ROWS_PER_BLOCK > 1 && rows.len() > 2 * F::ROWS_PER_BLOCK;
    let Some(parts) = fills_several_blocks
        .then(|| find_parts(matrix, rows))
        .flatten()
    else {
        return echelon_form(matrix, rows, seed, context);
    };

    let mut column_in_part = vec![0; matrix.column_count];
    for part in &parts {
        for (&column, own) in part.columns.iter().zip(0..) {
            column_in_part[column as usize] = own;
        }
    }

    let reduce = |(number, part): (usize, &Part), context: &Context| {
        let seed = seed.map(|seed| seed.with(&number));
        part.echelon_form(matrix, rows, &column_in_part, seed, context)
    };
    let tasks = parts.iter().enumerate().collect();
    let is_large = matrix.reducer_terms > PARALLEL_TERMS;

    let mut whole = Echelon {
        rows: Vec::new(),
        useful_rows: Vec::new(),
    };
    for mut echelon in context.map_in_parallel(tasks, is_large, reduce)? {
        whole.rows.append(&mut echelon.rows);
        whole.useful_rows.append(&mut echelon.useful_rows);
    }
    whole.rows.arrange_by_key(|row| row.indices[0]);
    whole.useful_rows.sort_unstable();
    Ok(whole)
}

impl Part {
    /// The echelon form of this part, with the columns and the rows numbered as in the whole.
    fn echelon_form<F: Elimination>(
        &self,
        whole: &Matrix<F>,
        rows: &[Row<F::Value>],
        column_in_part: &[u32],
        seed: Option<Seed>,
        context: &Context,
    ) -> Attempt<Echelon<F::Value>> {
        let renumbered = |row: &Row<F::Value>| {
            let columns = row.indices.iter();
            Row {
                indices: columns.map(|&k| column_in_part[k as usize]).collect(),
                entries: row.entries.clone(),
            }
        };

        let columns = self.columns.iter();
        let reducers = columns
            .map_while(|&column| whole.reducers.get(column as usize))
            .map(|pivot| Pivot {
                row: renumbered(&pivot.row),
                scale: pivot.scale.clone(),
            });
        let matrix = Matrix::of_pivots(whole.field, reducers.collect(), self.columns.len(), false);
        let rows: Vec<_> = self.rows.iter().map(|&k| renumbered(&rows[k])).collect();
        context.spend(2 * matrix.reducer_terms as u64)?;

        let mut echelon = echelon_form(&matrix, &rows, seed, context)?;
        for column in echelon.rows.iter_mut().flat_map(|row| &mut row.indices) {
            *column = self.columns[*column as usize];
        }

        // After random combinations, these are not the numbers of rows, and nobody reads them.
        let useful = echelon.useful_rows.iter();
        echelon.useful_rows = useful.filter_map(|&k| self.rows.get(k).copied()).collect();
        Ok(echelon)
    }
}
