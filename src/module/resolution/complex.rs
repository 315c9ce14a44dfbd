//! Complexes of free left modules.

use std::borrow::Cow;

use crate::algebra::{BareMatrix, Gsi};
use crate::ring::Polynomial;

/// Free modules F(0), F(1), … and maps between them, of which each two in a row compose to zero.
///
/// ```text
///        maps[0]        maps[1]
/// F(0) <───────── F(1) <───────── F(2)  …
/// ```
///
/// So map k has a column for each basis vector of F(k), and a row for each of F(k + 1). All modules
/// after the last map are zero.
pub struct Complex<R: Gsi> {
    first_rank: usize,
    pub maps: Vec<BareMatrix<R>>,
}

impl<R: Gsi> Complex<R> {
    /// The complex that consists of F(0) alone.
    pub fn new(first_rank: usize) -> Self {
        Self {
            first_rank,
            maps: Vec::new(),
        }
    }

    /// Appends the map with these rows, which are vectors in the last module.
    pub fn push(&mut self, rows: Vec<Polynomial<R>>) {
        let columns = self.rank(self.maps.len());
        self.maps.push(BareMatrix::new(rows, columns));
    }

    /// The rank of F(k).
    pub fn rank(&self, k: usize) -> usize {
        match k {
            0 => self.first_rank,
            _ => self.maps.get(k - 1).map_or(0, |map| map.rows.len()),
        }
    }

    /// The sum of the ranks of all the modules.
    pub fn total_rank(&self) -> usize {
        (0..=self.maps.len()).map(|k| self.rank(k)).sum()
    }

    /// The map from F(k + 1) to F(k). After the end of the complex it has no rows.
    pub fn map(&self, k: usize) -> Cow<'_, BareMatrix<R>> {
        match self.maps.get(k) {
            Some(map) => Cow::Borrowed(map),
            None => Cow::Owned(BareMatrix::new(Vec::new(), self.rank(k))),
        }
    }
}
