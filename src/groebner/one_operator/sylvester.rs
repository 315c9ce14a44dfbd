//! The Sylvester matrix of operators L and M of orders r ≤ s, and its elimination at points.
//!
//! Column c holds the coefficients of ∂^c. The rows go up to the first order n at which they are
//! dependent, so there is exactly one relation among them. For r = s = 2 and n = 4:
//!
//! ```text
//! column   4 3 2 1 0
//! ∂²·L     * * * * *     The multiples of L are already in echelon form.
//! ∂·L        * * * *
//! L            * * *
//! M            * * *     Those of M are reduced in this order,
//! ∂·M        * * * *
//! ∂²·M     * * * * *     and the last one becomes zero.
//! ```
//!
//! The part of the relation that comes from L is the lclm, and the lowest row of the echelon form is
//! the gcrd. When the relation is scaled by the product of the pivots, Cramer's rule makes its
//! entries minors. Each coefficient of the lclm, and what is left of the last row in each column, is
//! then a determinant with one row for each row of the matrix. That gives the bounds.

use itertools::Itertools;

use super::operators::{Multiples, Operators, coefficients};
use super::table::{Table, degrees, norm_bits};
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{BLOCK, Block, LANES};
use crate::modular::{Attempt, EightPrimes, Field, OnePrime, unlucky_unless};
use crate::number::prime;
use crate::number::random::Seed;
use crate::ring::Polynomial;
use crate::sorting::Arranged;

pub const ZERO: Block = [[0; LANES]; BLOCK];

/// A vector that is read from the matrix. An operator is listed from its leading coefficient down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Divisor,
    Multiple,
    /// The lclm, followed by the relation among the rows.
    MultipleAndCofactors,
}

pub struct Sylvester<'a> {
    pub rows: Vec<&'a Polynomial>,
    /// The number of rows that are multiples of L.
    pub upper_rows: usize,
    /// The order n. That of the lclm is proved to be no less.
    pub order: usize,
    /// The column of each row's pivot, and then the other columns. The last row has no pivot.
    columns: Vec<usize>,
    /// For each column, the number of multiples of L at its top that are zero there.
    leading_zeros: Vec<usize>,
    /// The generators that occur, the one of highest degree first. There is at least one.
    pub variables: Vec<usize>,
    /// The highest degree of an entry in each of `variables`.
    pub entry_degrees: Vec<u64>,
    /// A bound on the degree of a minor in each of `variables`.
    pub minor_degrees: Vec<u64>,
}

/// The wanted vector at a block of points.
pub struct Values {
    pub entries: Vec<Block>,
    /// The lanes in which a pivot vanished or the last row did not. Their entries mean nothing.
    pub is_bad: [[bool; LANES]; BLOCK],
}

impl<'a> Sylvester<'a> {
    /// Finds the order and the pivots at one random point.
    pub fn learn(
        operators: &Operators,
        multiples: &'a mut [Multiples; 2],
        field: &OnePrime,
        seed: Seed,
        context: &Context,
    ) -> Attempt<Self> {
        let (p, mut random) = (field.prime(), seed.random());
        let point = (0..operators.generators())
            .map(|_| u64::from(random.below(p)))
            .collect_vec();
        let [r, s] = multiples.each_ref().map(Multiples::lowest_order);

        let (mut upper, mut lower) = (Vec::new(), Vec::new());
        let mut echelon = Echelon::new(p);
        let mut order = r;
        loop {
            let [first, second] = &mut *multiples;
            let row = |multiples: &mut Multiples, context: &Context| {
                multiples.extend_to(operators, order, context)?;
                value_at(operators, multiples.of_order(order), &point, p, context)
            };
            if order < s {
                upper.push(row(first, context)?);
            } else {
                let rows = context.join(|c| row(first, c), |c| row(second, c))?;
                upper.push(rows.0);
                lower.push(rows.1);
            }

            unlucky_unless(echelon.add(&upper[order - r], context)? == Some(order))?;
            if order >= s && echelon.add(&lower[order - s], context)?.is_none() {
                break;
            }
            order += 1;
        }

        let mut echelon = Echelon::new(p);
        let mut columns = Vec::new();
        for row in upper.iter().rev().chain(&lower) {
            columns.extend(echelon.add(row, context)?);
        }
        // The multiples of the gcrd have every order from its own upwards.
        let lowest = r + s - order;
        unlucky_unless(columns.iter().copied().sorted().eq(lowest..=order))?;
        columns.extend(0..lowest);

        let [first, second] = &*multiples;
        let upper = (r..=order).rev().map(|k| first.of_order(k));
        let rows = upper.chain((s..=order).map(|k| second.of_order(k)));
        Ok(Self::new(operators, rows.collect(), order - r + 1, columns))
    }

    fn new(
        operators: &Operators,
        rows: Vec<&'a Polynomial>,
        upper_rows: usize,
        columns: Vec<usize>,
    ) -> Self {
        let mut leading_zeros = vec![upper_rows; columns.len()];
        for (i, row) in rows[..upper_rows].iter().enumerate().rev() {
            coefficients(row).for_each(|(column, _)| leading_zeros[column] = i);
        }

        let count = operators.generators();
        let row_degrees = rows
            .iter()
            .map(|row| degrees(coefficients(row).map(|(_, f)| f), count))
            .collect_vec();
        let in_variable = |v: usize| row_degrees.iter().map(move |degrees| degrees[v]);
        let sum = |v: usize| in_variable(v).sum::<u64>();

        let mut variables = (0..count).arranged_by_key(|&v| sum(v)).rev().collect_vec();
        variables.truncate(variables.iter().filter(|&&v| sum(v) > 0).count().max(1));
        Self {
            order: columns.len() - 1,
            entry_degrees: variables
                .iter()
                .map(|&v| in_variable(v).max().unwrap_or(0))
                .collect(),
            minor_degrees: variables.iter().map(|&v| sum(v)).collect(),
            rows,
            upper_rows,
            columns,
            leading_zeros,
            variables,
        }
    }

    /// L and M, made whole.
    pub fn operators(&self) -> [&'a Polynomial; 2] {
        [self.rows[self.upper_rows - 1], self.rows[self.upper_rows]]
    }

    /// The order of the gcrd is proved to be no more than this.
    pub fn divisor_order(&self) -> usize {
        self.order + 2 - self.rows.len()
    }

    /// Over ZZ, the coefficients of the minors are below 2 to this power.
    ///
    /// A coefficient is at most the maximum of the polynomial where every |t| is 1. There an entry is
    /// at most the sum of its absolute coefficients, and Hadamard's inequality applies. It holds for
    /// any scaling of the columns, and is best when rows and columns are balanced.
    pub fn minor_bits(&self, context: &Context) -> Result<u64> {
        const ROUNDS_OF_BALANCING: usize = 30;

        // Each determinant has the columns of the pivots, and one more with entries from its rows.
        let pivots = &self.columns[..self.rows.len() - 1];
        let mut sizes: Vec<Vec<f64>> = Vec::new();
        for row in &self.rows {
            let mut bits = vec![f64::NEG_INFINITY; self.columns.len()];
            for (column, f) in coefficients(row) {
                context.spend(20 * f.len() as u64)?;
                bits[column] = norm_bits(f);
            }
            let largest = bits.iter().copied().fold(0.0, f64::max);
            sizes.push(pivots.iter().map(|&c| bits[c]).chain([largest]).collect());
        }

        let mut scales = vec![0.0; sizes.len()];
        let mut best = f64::INFINITY;
        for _ in 0..ROUNDS_OF_BALANCING {
            context.spend(20 * sizes.len().pow(2) as u64)?;
            let length = |row: &Vec<f64>| length_bits(row.iter().zip(&scales).map(|(b, s)| b - s));
            let lengths = sizes.iter().map(length).collect_vec();
            best = best.min(lengths.iter().chain(&scales).sum());

            for (c, scale) in scales.iter_mut().enumerate() {
                *scale = length_bits(sizes.iter().zip(&lengths).map(|(row, l)| row[c] - l));
            }
        }
        Ok(best.ceil() as u64 + 1)
    }

    /// The entries, one column after another.
    pub fn entries(&self) -> Vec<Option<&'a Polynomial>> {
        let mut entries = vec![None; self.rows.len() * self.columns.len()];
        for (i, &row) in self.rows.iter().enumerate() {
            for (column, f) in coefficients(row) {
                entries[column * self.rows.len() + i] = Some(f);
            }
        }
        entries
    }

    pub fn table(&self, operators: &Operators, context: &Context) -> Result<Table> {
        Table::new(operators, &self.entries(), &self.variables, context)
    }

    /// An estimate of the work of [`solve`](Self::solve).
    pub fn work(&self) -> u64 {
        let (rows, lower_rows) = (self.rows.len(), self.rows.len() - self.upper_rows);
        (rows * (1000 + 2 * lower_rows * self.columns.len())) as u64
    }

    /// Reads the wanted vector from the values of the [`entries`](Self::entries).
    pub fn solve(
        &self,
        mut entries: Vec<Block>,
        wanted: Wanted,
        field: &EightPrimes,
    ) -> Attempt<Values> {
        let (moduli, height) = (&field.moduli, self.rows.len());
        let mut is_bad = [[false; LANES]; BLOCK];
        let determinant = self.eliminate(&mut entries, &mut is_bad, field)?;
        let column = |c: usize| &entries[c * height..][..height];

        for &c in &self.columns[height - 1..] {
            let left_over = column(c)[height - 1].as_flattened();
            for (is_bad, &value) in is_bad.as_flattened_mut().iter_mut().zip(left_over) {
                *is_bad |= value != 0;
            }
        }

        if wanted == Wanted::Divisor {
            let order = self.divisor_order();
            let row = self.columns.iter().position(|&c| c == order);
            let row = row.expect("every column is listed");
            let entries = (0..=order).rev().map(|c| column(c)[row]).collect();
            return Ok(Values { entries, is_bad });
        }

        let mut relation = vec![determinant; height];
        for i in (0..height - 1).rev() {
            let multipliers = &column(self.columns[i])[i + 1..];
            relation[i] = moduli.block_dot(&ZERO, &relation[i + 1..], multipliers);
        }

        let upper = &relation[..self.upper_rows];
        let coefficient = |c: usize| moduli.block_dot(&ZERO, upper, &column(c)[..upper.len()]);
        let mut entries = (0..=self.order).rev().map(coefficient).collect_vec();
        if wanted == Wanted::MultipleAndCofactors {
            entries.extend(relation);
        }
        Ok(Values { entries, is_bad })
    }

    /// An LU decomposition in place, which gives the product of the pivots. An entry that has been
    /// cleared holds the multiple of the pivot's row that was added to clear it.
    ///
    /// Each entry is finished by one dot product (Doolittle's order), and so is reduced only once.
    fn eliminate(
        &self,
        entries: &mut [Block],
        is_bad: &mut [[bool; LANES]; BLOCK],
        field: &EightPrimes,
    ) -> Attempt<Block> {
        let (moduli, height) = (&field.moduli, self.rows.len());
        let mut determinant = [moduli.one; BLOCK];
        let mut negated_inverses: Vec<Block> = Vec::with_capacity(height);
        let mut multipliers = vec![ZERO; height];

        for i in 0..height {
            if i >= self.upper_rows {
                // A row is zero in the columns above its order, and those come first.
                let first = height - 1 - i;
                for (step, &c) in self.columns.iter().enumerate().skip(first) {
                    let column = &mut entries[c * height..][..height];
                    let end = step.min(i);
                    let start = first.max(self.leading_zeros[c]).min(end);
                    column[i] =
                        moduli.block_dot(&column[i], &multipliers[start..end], &column[start..end]);
                    if step < i {
                        moduli.mul_rows(&mut column[i], &negated_inverses[step]);
                        multipliers[step] = column[i];
                    }
                }
            }
            if i == height - 1 {
                break;
            }

            // A lane that has gone bad carries on with any pivot, so as not to spoil the others.
            let mut pivot = entries[self.columns[i] * height + i];
            let lanes = pivot.as_flattened_mut().iter_mut();
            for (value, is_bad) in lanes.zip(is_bad.as_flattened_mut()) {
                *is_bad |= *value == 0;
                *value = (*value).max(1);
            }
            moduli.mul_rows(&mut determinant, &pivot);
            let inverses = field.inverses(pivot.to_vec())?;
            negated_inverses.push(std::array::from_fn(|k| field.neg(&inverses[k])));
        }
        Ok(determinant)
    }
}

/// log₂ of the Euclidean length of a vector that is not zero, from log₂ of its entries.
fn length_bits(bits: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = bits.clone().fold(f64::NEG_INFINITY, f64::max);
    let squares: f64 = bits.map(|b| (2.0 * (b - largest)).exp2()).sum();
    largest + squares.log2() / 2.0
}

/// The residues of the coefficients of a whole operator at a point, from that of ∂^0 upwards.
fn value_at(
    operators: &Operators,
    f: &Polynomial,
    point: &[u64],
    p: u32,
    context: &Context,
) -> Result<Vec<u64>> {
    /// Powers below this one are looked up.
    const LISTED: usize = 128;

    let p = u64::from(p);
    let powers_of = |t: u64| std::iter::successors(Some(1), move |power| Some(power * t % p));
    let powers = point
        .iter()
        .map(|&t| powers_of(t).take(LISTED).collect_vec())
        .collect_vec();

    let mut values = vec![0; super::order(f) + 1];
    for (column, coefficient) in coefficients(f) {
        context.spend(40 * coefficient.len() as u64)?;
        for term in coefficient {
            let mut value = operators.integer(&term.coefficient).residue(p);
            for (v, exponent) in term.monomial.support() {
                let listed = powers[v].get(exponent as usize).copied();
                let power = listed.unwrap_or_else(|| prime::power(point[v], exponent.into(), p));
                value = value * power % p;
            }
            values[column] = prime::add(values[column], value, p);
        }
    }
    Ok(values)
}

/// Independent rows of residues. Each ends at its pivot, which is 1.
struct Echelon {
    p: u64,
    rows: Vec<Vec<u64>>,
}

impl Echelon {
    fn new(p: u32) -> Self {
        Self {
            p: p.into(),
            rows: Vec::new(),
        }
    }

    /// Adds a row and gives the column of its pivot, unless it depends on the earlier ones.
    fn add(&mut self, row: &[u64], context: &Context) -> Result<Option<usize>> {
        let (p, mut row) = (self.p, row.to_vec());
        context.spend((3 * row.len() * self.rows.len()) as u64)?;
        for other in &self.rows {
            let Some(&entry) = row.get(other.len() - 1).filter(|&&entry| entry != 0) else {
                continue;
            };
            for (a, b) in row.iter_mut().zip(other) {
                *a = (*a + (p - entry) * b) % p;
            }
        }

        let Some(pivot) = row.iter().rposition(|&a| a != 0) else {
            return Ok(None);
        };
        let inverse = prime::inverse(row[pivot], p).expect("the modulus is prime");
        self.rows
            .push(row[..=pivot].iter().map(|a| a * inverse % p).collect());
        Ok(Some(pivot))
    }
}
