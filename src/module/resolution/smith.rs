//! Unit entries that only a change of basis reveals, over ZZ and ZZ/n.
//!
//! The matrix diag(2, 3) has no unit, and yet it is equivalent to diag(1, 6), so a generator can
//! go. Call some rows and columns of a map a *block* if they meet only in constants and zeros. When
//! the entries of a block generate the unit ideal, the first step of Smith's normal form turns one
//! of them into a unit. The neighbouring maps follow each change of basis, so the complex stays
//! exact.
//!
//! # Why this makes a graded resolution minimal
//!
//! In a graded map, the rows and columns of one degree d are a block B, and its row and column
//! operations keep the grading. Let N be the module that the previous map generates, and A₊ the
//! ideal of the variables. Homogeneous elements generate N exactly when they generate N/A₊N, whose
//! part of degree d is the cokernel of B. If the entries of B do not generate the unit ideal, they
//! all vanish modulo one prime p. Modulo p the cokernel then has one dimension for each column of
//! B, so no fewer elements of degree d will do.
//!
//! Over ZZ/n a larger choice at one step only adds a free summand to the next module of syzygies.
//! So if any finite graded free resolution exists, this one ends too.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::slice;

use itertools::Itertools;

use super::complex::Complex;
use crate::algebra::{Algebra, BareMatrix, Gsi};
use crate::context::Context;
use crate::error::Result;

/// The blocks in which a unit is sought.
#[derive(Clone, Copy)]
pub enum Blocks<'a> {
    /// Only sets of constants that are linked by the rows and columns they share. This keeps every
    /// grading, but can leave a generator that is not needed.
    Connected,
    /// All the constants of one degree. Entry `[k][i]` is the degree of basis vector i of F(k).
    OfOneDegree(&'a [Vec<i64>]),
    /// Any block that a greedy search finds. The result need not be graded.
    Any,
}

/// Whether the coefficients are ZZ or ZZ/n, where Euclid's algorithm ends.
pub fn has_integer_remainders<R: Gsi>(algebra: &Algebra<R>) -> bool {
    // In a quotient the ideal can change a remainder, and Euclid's algorithm need not end.
    !algebra.is_quotient()
        && R::BUILT_IN.is_some_and(|built_in| {
            let ring = (built_in.ring)(algebra.coefficients());
            ring.capabilities().has_integer_remainders
        })
}

/// Changes the bases on both sides of map `k` so that one of its entries is a unit, and returns
/// whether it found a way. The algebra must have [`has_integer_remainders`].
pub fn reveal_unit<R: Gsi>(
    algebra: &Algebra<R>,
    complex: &mut Complex<R>,
    k: usize,
    blocks: Blocks,
    context: &Context,
) -> Result<bool> {
    let Some(block) = find_block(algebra.coefficients(), &complex.maps[k], k, blocks, context)?
    else {
        return Ok(false);
    };

    // Sums need their terms in the algebra's order, and the next map may still be in Schreyer's.
    if let Some(next) = complex.maps.get_mut(k + 1) {
        for row in &mut next.rows {
            *row = algebra.adopt(take(row));
        }
    }

    Euclid {
        algebra,
        complex,
        k,
        block,
    }
    .make_unit(context)?;
    Ok(true)
}

/// The place of an entry in a matrix.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    row: usize,
    column: usize,
}

/// Some rows and columns of a map.
#[derive(Clone)]
struct Block<R: Gsi> {
    rows: BTreeSet<usize>,
    columns: BTreeSet<usize>,
    /// The place of one entry that is not zero.
    start: Place,
    /// Generators of the ideal of the constants in these rows and columns.
    ideal: Vec<R::Element>,
}

impl<R: Gsi> Block<R> {
    fn meets_only_in_constants(&self, map: &BareMatrix<R>) -> bool {
        let mut terms = self.rows.iter().flat_map(|&row| &map.rows[row]);
        terms.all(|term| term.monomial.is_constant() || !self.columns.contains(&term.position()))
    }

    /// Whether the constants of the block generate each of the elements.
    fn generates(&self, ring: &R, elements: &[R::Element], context: &Context) -> Result<bool> {
        for element in elements {
            if !ring.is_zero(&ring.remainder_in(element, &self.ideal, context)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn joined(&self, other: &Self) -> Self {
        Self {
            rows: &self.rows | &other.rows,
            columns: &self.columns | &other.columns,
            start: self.start,
            ideal: [&self.ideal[..], &other.ideal].concat(),
        }
    }
}

/// A block of map `k` whose entries generate the unit ideal. Small blocks are preferred, because
/// they disturb fewer rows.
fn find_block<R: Gsi>(
    ring: &R,
    map: &BareMatrix<R>,
    k: usize,
    blocks: Blocks,
    context: &Context,
) -> Result<Option<Block<R>>> {
    let mut constants = BTreeMap::new();
    for (row, terms) in map.rows.iter().enumerate() {
        for term in terms.iter().filter(|term| term.monomial.is_constant()) {
            constants.insert(
                Place {
                    row,
                    column: term.position(),
                },
                term.coefficient.clone(),
            );
        }
    }

    let mut connected = Vec::new();
    while let Some(block) = take_connected(ring, &mut constants, context)? {
        if !block.meets_only_in_constants(map) {
            continue;
        }
        if block.generates(ring, &[ring.one()], context)? {
            return Ok(Some(block));
        }
        connected.push(block);
    }

    match blocks {
        Blocks::Connected => Ok(None),
        Blocks::OfOneDegree(degrees) => {
            let same_degree = |a: Place, b: Place| degrees[k][a.column] == degrees[k][b.column];
            find_union(ring, map, &connected, &same_degree, context)
        }
        Blocks::Any => find_union(ring, map, &connected, &|_, _| true, context),
    }
}

/// Removes the first constant and all that are linked to it by shared rows and columns.
fn take_connected<R: Gsi>(
    ring: &R,
    constants: &mut BTreeMap<Place, R::Element>,
    context: &Context,
) -> Result<Option<Block<R>>> {
    let Some((start, value)) = constants.pop_first() else {
        return Ok(None);
    };
    let mut rows = BTreeSet::from([start.row]);
    let mut columns = BTreeSet::from([start.column]);
    let mut values = vec![value];

    loop {
        context.spend(20 * constants.len() as u64)?;
        let is_linked =
            |place: &Place| rows.contains(&place.row) || columns.contains(&place.column);
        let linked = constants
            .extract_if(.., |place, _| is_linked(place))
            .collect_vec();
        if linked.is_empty() {
            let ideal = ring.ideal_basis_in(&values, context)?;
            return Ok(Some(Block {
                rows,
                columns,
                start,
                ideal,
            }));
        }

        for (place, value) in linked {
            rows.insert(place.row);
            columns.insert(place.column);
            values.push(value);
        }
    }
}

/// A union of connected blocks that is a block, and whose entries generate the unit ideal. Each
/// block in turn takes in those that enlarge its ideal. When any blocks that `may_join` form a
/// block together, as those of one degree do, this misses no such union.
fn find_union<R: Gsi>(
    ring: &R,
    map: &BareMatrix<R>,
    connected: &[Block<R>],
    may_join: &dyn Fn(Place, Place) -> bool,
    context: &Context,
) -> Result<Option<Block<R>>> {
    for first in connected {
        context.spend(100 * connected.len() as u64)?;

        let mut union = first.clone();
        for other in connected {
            if !may_join(first.start, other.start)
                || union.generates(ring, &other.ideal, context)?
            {
                continue;
            }

            let larger = union.joined(other);
            if larger.meets_only_in_constants(map) {
                union = larger;
                if union.generates(ring, &[ring.one()], context)? {
                    return Ok(Some(union));
                }
            }
        }
    }
    Ok(None)
}

/// Euclid's algorithm on a block of map `k` whose entries generate the unit ideal.
struct Euclid<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    complex: &'a mut Complex<R>,
    k: usize,
    block: Block<R>,
}

impl<R: Gsi> Euclid<'_, R> {
    /// Reduces entries modulo a pivot until the pivot is a unit. Each round either clears an entry
    /// in line with the pivot, or leaves a smaller remainder, which becomes the pivot.
    fn make_unit(&mut self, context: &Context) -> Result<()> {
        let ring = self.algebra.coefficients();
        let mut pivot = self.block.start;

        while ring.inverse_in(&self.entry(pivot), context)?.is_none() {
            let is_in_line =
                |place: &Place| (place.row == pivot.row) != (place.column == pivot.column);
            let neighbour = self.entries().map(|(place, _)| place).find(is_in_line);

            let place = match neighbour {
                Some(place) => place,
                None => self.bring_into_line(pivot, context)?,
            };
            pivot = self.reduce(place, pivot, context)?;
        }
        Ok(())
    }

    /// The entries of the block that are not zero.
    fn entries(&self) -> impl Iterator<Item = (Place, &R::Element)> {
        let map = &self.complex.maps[self.k];
        self.block.rows.iter().flat_map(move |&row| {
            let inside = map.rows[row]
                .iter()
                .filter(|term| self.block.columns.contains(&term.position()));
            inside.map(move |term| {
                (
                    Place {
                        row,
                        column: term.position(),
                    },
                    &term.coefficient,
                )
            })
        })
    }

    fn entry(&self, place: Place) -> R::Element {
        match self.complex.maps[self.k]
            .entry(place.row, place.column)
            .pop()
        {
            Some(constant) => constant.coefficient,
            None => self.algebra.coefficients().zero(),
        }
    }

    /// For a pivot that is alone in its row and column, copies into its row an entry that it does
    /// not divide, and returns the place of the copy.
    fn bring_into_line(&mut self, pivot: Place, context: &Context) -> Result<Place> {
        let ring = self.algebra.coefficients();
        let divisor = [self.entry(pivot)];

        let mut found = None;
        for (place, value) in self.entries() {
            if !ring.is_zero(&ring.remainder_in(value, &divisor, context)?) {
                found = Some(place);
                break;
            }
        }
        let place = found.expect("the entries generate the unit ideal, and the pivot does not");

        self.add_to_row(pivot.row, &ring.one(), place.row, context)?;
        Ok(Place {
            row: pivot.row,
            column: place.column,
        })
    }

    /// Replaces an entry in the pivot's row or column by its remainder, and returns the next pivot.
    fn reduce(&mut self, place: Place, pivot: Place, context: &Context) -> Result<Place> {
        let ring = self.algebra.coefficients();
        let value = self.entry(place);
        let divisor = self.entry(pivot);

        let remainder = ring.remainder_in(&value, slice::from_ref(&divisor), context)?;
        let change = ring.sub_in(&remainder, &value, context)?;
        let cofactors = ring.cofactors_in(&change, &[divisor], context)?;
        let factor = &cofactors.expect("an element and its remainder differ by a multiple")[0];

        if place.row == pivot.row {
            self.add_to_column(place.column, factor, pivot.column, context)?;
        } else {
            self.add_to_row(place.row, factor, pivot.row, context)?;
        }
        Ok(if ring.is_zero(&remainder) {
            pivot
        } else {
            place
        })
    }

    /// Adds factor·(row `from`) to row `to`. The next map follows the change of basis.
    fn add_to_row(
        &mut self,
        to: usize,
        factor: &R::Element,
        from: usize,
        context: &Context,
    ) -> Result<()> {
        let algebra = self.algebra;
        let factor = algebra.constant(factor.clone());

        self.complex.maps[self.k].add_to_row(algebra, to, &factor, from, context)?;
        if let Some(next) = self.complex.maps.get_mut(self.k + 1) {
            next.add_to_column(algebra, from, &algebra.negated(&factor), to, context)?;
        }
        Ok(())
    }

    /// Adds (column `from`)·factor to column `to`. The previous map follows the change of basis.
    fn add_to_column(
        &mut self,
        to: usize,
        factor: &R::Element,
        from: usize,
        context: &Context,
    ) -> Result<()> {
        let algebra = self.algebra;
        let factor = algebra.constant(factor.clone());

        self.complex.maps[self.k].add_to_column(algebra, to, &factor, from, context)?;
        if self.k > 0 {
            let previous = &mut self.complex.maps[self.k - 1];
            previous.add_to_row(algebra, from, &algebra.negated(&factor), to, context)?;
        }
        Ok(())
    }
}
