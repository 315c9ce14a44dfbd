//! Unit entries that only a change of basis reveals.
//!
//! Over a field, a graded resolution is minimal once no entry is a non-zero constant. Over ZZ, the
//! constants 2 and 3 in one row or column are no units, and yet a generator can go. In a graded map
//! the constants form blocks, one for each degree, and the resolution has as few homogeneous
//! generators as possible exactly when the entries of no block generate the unit ideal. Where they
//! do, the first step of Smith's normal form turns one of them into a unit, which can be cancelled.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::resolution::Complex;
use crate::algebra::Algebra;
use crate::control::spend;
use crate::error::Result;
use crate::ring::Gsi;
use crate::ring::terms::Poly;

/// A row and a column of one map.
type Place = (usize, usize);

/// Some rows and columns of map `k`, which meet only in constants.
struct Block<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    maps: &'a mut Complex<R>,
    k: usize,
    rows: BTreeSet<usize>,
    columns: BTreeSet<usize>,
}

/// Changes the bases on both sides of map `k` so that one of its entries is a unit. Returns whether
/// that was possible. The coefficients must be ZZ or ZZ/n, where Euclid's algorithm ends.
pub fn reveal_unit<R: Gsi>(algebra: &Algebra<R>, maps: &mut Complex<R>, k: usize) -> Result<bool> {
    let ring = algebra.coefficients();
    let mut unvisited = BTreeMap::new();
    for (r, row) in maps[k].iter().enumerate() {
        let constants = row.iter().filter(|(m, _)| m.is_constant());
        unvisited.extend(constants.map(|(m, c)| ((r, m.position as usize), c.clone())));
    }

    // A block is a connected set of constants, where those in one row or column are neighbours.
    while let Some((start, value)) = unvisited.pop_first() {
        let (mut rows, mut columns) = (BTreeSet::from([start.0]), BTreeSet::from([start.1]));
        let mut values = vec![value];
        loop {
            spend(20 * unvisited.len() as u64);
            let near =
                unvisited.extract_if(.., |(r, j), _| rows.contains(r) || columns.contains(j)).collect_vec();
            if near.is_empty() {
                break;
            }
            for ((r, j), value) in near {
                rows.insert(r);
                columns.insert(j);
                values.push(value);
            }
        }

        let mut terms = rows.iter().flat_map(|&r| &maps[k][r]);
        let only_constants = terms.all(|(m, _)| m.is_constant() || !columns.contains(&(m.position as usize)));
        if only_constants && ring.is_zero(&ring.remainder(&ring.one(), &values)?) {
            Block { algebra, maps, k, rows, columns }.make_unit(start)?;
            return Ok(true);
        }
    }
    Ok(false)
}

impl<R: Gsi> Block<'_, R> {
    fn entries(&self) -> impl Iterator<Item = (Place, &R::Element)> {
        let terms = self
            .rows
            .iter()
            .flat_map(|&r| self.maps[self.k][r].iter().map(move |(m, c)| ((r, m.position as usize), c)));
        terms.filter(|((_, j), _)| self.columns.contains(j))
    }

    fn entry(&self, place: Place) -> R::Element {
        let found = self.entries().find(|(other, _)| *other == place);
        found.map_or_else(|| self.algebra.coefficients().zero(), |(_, c)| c.clone())
    }

    /// Euclid's algorithm on the whole block: a remainder modulo the pivot becomes the next pivot.
    fn make_unit(&mut self, mut pivot: Place) -> Result<()> {
        let ring = self.algebra.coefficients();
        loop {
            let divisor = [self.entry(pivot)];
            if ring.inverse(&divisor[0]).is_some() {
                return Ok(());
            }

            let in_line = |(r, j): Place| (r == pivot.0) != (j == pivot.1);
            let neighbour = self.entries().find(|(place, _)| in_line(*place)).map(|(place, _)| place);
            let Some(place) = neighbour else {
                // The pivot is alone in its row and column, and is no unit, so it fails to divide
                // some other entry. That entry's row is added to the pivot's.
                let mut others = self.entries().map(|(place, c)| Ok((place, ring.remainder(c, &divisor)?)));
                let found: Option<Result<_>> =
                    others.find(|other| !other.as_ref().is_ok_and(|(_, r)| ring.is_zero(r)));
                drop(others);
                let ((r, j), _) = found.expect("the entries generate the unit ideal")?;
                self.add_row(pivot.0, &ring.one(), r);
                pivot = self.reduce((pivot.0, j), pivot)?;
                continue;
            };
            pivot = self.reduce(place, pivot)?;
        }
    }

    /// Replaces an entry in the pivot's row or column by its remainder, and returns the next pivot.
    fn reduce(&mut self, place: Place, pivot: Place) -> Result<Place> {
        let ring = self.algebra.coefficients();
        let (value, divisor) = (self.entry(place), [self.entry(pivot)]);
        let remainder = ring.remainder(&value, &divisor)?;
        let factor = ring.cofactors(&ring.sub(&remainder, &value), &divisor)?;
        let factor = &factor.expect("an element and its remainder differ by a multiple")[0];

        if place.0 == pivot.0 {
            self.add_column(place.1, factor, pivot.1);
        } else {
            self.add_row(place.0, factor, pivot.0);
        }
        Ok(if ring.is_zero(&remainder) { pivot } else { place })
    }

    /// Row `to` += c·row `from`. The next map follows the change of basis.
    fn add_row(&mut self, to: usize, c: &R::Element, from: usize) {
        add_row(self.algebra, &mut self.maps[self.k], to, c, from);
        if let Some(next) = self.maps.get_mut(self.k + 1) {
            add_column(self.algebra, next, from, &self.algebra.coefficients().neg(c), to);
        }
    }

    /// Column `to` += c·column `from`. The previous map follows the change of basis.
    fn add_column(&mut self, to: usize, c: &R::Element, from: usize) {
        add_column(self.algebra, &mut self.maps[self.k], to, c, from);
        if let Some(k) = self.k.checked_sub(1) {
            add_row(self.algebra, &mut self.maps[k], from, &self.algebra.coefficients().neg(c), to);
        }
    }
}

fn add_row<R: Gsi>(algebra: &Algebra<R>, map: &mut [Poly<R>], to: usize, c: &R::Element, from: usize) {
    let multiple = algebra.product(&algebra.constant(c.clone()), &map[from]);
    map[to] = algebra.sum(std::mem::take(&mut map[to]), multiple);
}

/// The factor is an integer, so it does not matter on which side it multiplies.
fn add_column<R: Gsi>(algebra: &Algebra<R>, map: &mut [Poly<R>], to: usize, c: &R::Element, from: usize) {
    for row in map {
        let multiple = algebra.product(&algebra.constant(c.clone()), &algebra.moved(row, from..from + 1, to));
        *row = algebra.sum(algebra.adopt(std::mem::take(row)), multiple);
    }
}
