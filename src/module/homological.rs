//! Duals: Ext, grade and torsion. The dual of a map is its transpose, acting on the other side.

use itertools::Itertools;

use super::Submodule;
use super::resolution::{Complex, prune};
use crate::algebra::{Algebra, Side, View};
use crate::error::{Result, ensure, error};
use crate::groebner::augmented::Augmented;
use crate::groebner::{self, Goal};
use crate::ring::terms::Poly;
use crate::ring::{Gsi, Ring};

/// The columns of a matrix that has `columns` of them.
fn transpose<R: Gsi>(algebra: &Algebra<R>, rows: &[Poly<R>], columns: usize) -> Vec<Poly<R>> {
    let mut found = vec![Vec::new(); columns];
    for (row, i) in rows.iter().zip(0..) {
        row.iter().for_each(|(m, c)| found[m.position as usize].push((m.clone().at(i), c.clone())));
    }
    found.into_iter().map(|column| algebra.adopt(column)).collect()
}

/// The dual of a complex at one free module.
struct Cohomology<R: Gsi> {
    rank: usize,
    cycles: Vec<Poly<R>>,
    boundaries: Vec<Poly<R>>,
}

impl<R: Gsi> Submodule<R> {
    /// In `dual`, the other side of `algebra`.
    fn cohomology(
        &self,
        algebra: &Algebra<R>,
        dual: &View<R>,
        maps: &Complex<R>,
        i: usize,
    ) -> Result<Cohomology<R>> {
        let map = |k: usize| maps.get(k).map_or(&[][..], Vec::as_slice);
        let rank = |k: usize| k.checked_sub(1).map_or(self.rank, |k| map(k).len());
        let dual_map = |k: usize| dual.to_all(&transpose(algebra, map(k), rank(k)));
        let cycles = Augmented::new(&dual.algebra, map(i).len()).relations(&dual_map(i), &[])?;
        Ok(Cohomology {
            rank: rank(i),
            cycles,
            boundaries: i.checked_sub(1).map(dual_map).unwrap_or_default(),
        })
    }

    /// A presentation of Ext^i(A^rank/M, A): a module on the other side whose quotient it is. The zero
    /// module is presented by the unit ideal, and a free module by one zero vector, which shows its rank.
    pub fn ext(&self, i: usize) -> Result<Self> {
        self.derive(|view| {
            let dual = View::new(&view.algebra, Side::Right)?;
            let maps = self.complex(view, i.saturating_add(1))?;
            let Cohomology { rank, cycles, boundaries } = self.cohomology(&view.algebra, &dual, &maps, i)?;
            let mut presentation = vec![Augmented::new(&dual.algebra, rank).relations(&cycles, &boundaries)?];
            let rank = prune(&dual.algebra, cycles.len(), &mut presentation, 0)?;
            let relations =
                if rank == 0 { vec![dual.algebra.unit(0)] } else { presentation.pop().unwrap_or_default() };
            let side = if self.side == Side::Right { Side::Left } else { Side::Right };
            let found = Self::new(&self.algebra, rank.max(1), side, view.back_all(dual.back_all(relations)))
                .reduced()?;
            Ok(if found.generators.is_empty() {
                Self { generators: vec![Vec::new()].into(), ..found }
            } else {
                found
            })
        })
    }

    /// The least i for which [`ext`](Self::ext) is not zero; none for the zero module.
    pub fn grade(&self) -> Result<Option<usize>> {
        self.compute(|view| {
            let dual = View::new(&view.algebra, Side::Right)?;
            if self
                .normal_forms(&(0..self.rank).map(|k| self.algebra.unit(k)).collect_vec())?
                .iter()
                .all(Vec::is_empty)
            {
                return Ok(None);
            }
            let maps = self.complex(view, self.length_bound() + 1)?;
            for i in 0..=self.length_bound() {
                let Cohomology { cycles, boundaries, .. } =
                    self.cohomology(&view.algebra, &dual, &maps, i)?;
                let boundaries = groebner::basis(&dual.algebra, boundaries, &Goal::default())?;
                if !groebner::normal_forms(&dual.algebra, &boundaries, &cycles)?.iter().all(Vec::is_empty) {
                    return Ok(Some(i));
                }
            }
            Err(error!(
                Undefined,
                "Ext is zero up to degree {}, and the search for the grade stops there",
                self.length_bound()
            ))
        })
    }

    /// All vectors v with a·v in this module for some a ≠ 0. It equals the module exactly when the
    /// quotient is torsion-free, which for a linear system means controllable.
    pub fn torsion(&self) -> Result<Self> {
        ensure!(
            self.algebra.is_domain(),
            Undefined,
            "torsion needs an algebra that is known to have no zero divisors"
        );
        self.derive(|view| {
            // Over a Noetherian domain the torsion is what every map to the algebra kills.
            let dual = View::new(&view.algebra, Side::Right)?;
            let maps = dual.back_all(
                self.cohomology(&view.algebra, &dual, &vec![view.to_all(&self.generators)], 0)?.cycles,
            );
            let killed = Augmented::new(&view.algebra, maps.len())
                .relations(&transpose(&view.algebra, &maps, self.rank), &[])?;
            Ok(self.sibling(view, self.rank, killed).known_reduced())
        })
    }
}
