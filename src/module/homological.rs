//! Duals: Ext, grade and torsion.
//!
//! The dual of a map of free left modules is its transpose, which is a map of right modules.
//! Ext^i(A^rank/M, A) is the cohomology of the dual of a free resolution at its i-th module:
//!
//! ```text
//! resolution    F(i−1)  <── map i−1 ──  F(i)  <── map i ──  F(i+1)
//! dual          F(i−1)* ─────────────>  F(i)* ───────────>  F(i+1)*
//!                          boundaries: the image   cycles: the kernel
//! ```

use std::sync::Arc;

use itertools::Itertools;

use super::Submodule;
use super::prune::without_units;
use super::resolution::Complex;
use crate::algebra::{Algebra, BareMatrix, Gsi, LeftModel, Side};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::{self, Request};
use crate::ring::{Polynomial, Ring};

/// Takes duals of maps over `algebra`. Its results are in `model`, where they are left modules.
pub(super) struct Dual<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    model: LeftModel<R>,
}

/// The quotient of the module of `cycles` by that of `boundaries`.
pub(super) struct Cohomology<R: Gsi> {
    pub cycles: Vec<Polynomial<R>>,
    pub boundaries: Vec<Polynomial<R>>,
}

impl<'a, R: Gsi> Dual<'a, R> {
    pub fn new(algebra: &'a Algebra<R>, context: &Context) -> Result<Self> {
        Ok(Self {
            algebra,
            model: LeftModel::new(algebra, Side::Right, context)?,
        })
    }

    /// Generators of the image of the dual of `map`.
    fn image(&self, map: &BareMatrix<R>, context: &Context) -> Result<Vec<Polynomial<R>>> {
        self.model
            .all_to_model(&map.transposed(self.algebra).rows, context)
    }

    /// Generators of the kernel of the dual of `map`.
    fn kernel(&self, map: &BareMatrix<R>, context: &Context) -> Result<Vec<Polynomial<R>>> {
        let images = self.image(map, context)?;
        groebner::relations(&self.model.algebra, map.rows.len(), &images, &[], context)
    }

    /// The cohomology of the dual complex at its free module number `i`.
    fn cohomology(
        &self,
        complex: &Complex<R>,
        i: usize,
        context: &Context,
    ) -> Result<Cohomology<R>> {
        let cycles = self.kernel(&complex.map(i), context)?;
        let boundaries = match i {
            0 => Vec::new(),
            _ => self.image(&complex.map(i - 1), context)?,
        };
        Ok(Cohomology { cycles, boundaries })
    }

    /// Whether Ext^i is zero. The resolution must have its map number `i`, or have ended.
    pub fn ext_vanishes(
        &self,
        resolution: &Complex<R>,
        i: usize,
        context: &Context,
    ) -> Result<bool> {
        self.cohomology(resolution, i, context)?
            .vanishes(&self.model.algebra, context)
    }
}

impl<R: Gsi> Cohomology<R> {
    fn vanishes(self, algebra: &Algebra<R>, context: &Context) -> Result<bool> {
        let basis = groebner::basis(algebra, self.boundaries, &Request::default(), context)?;
        let forms = groebner::normal_forms(algebra, &basis, &self.cycles, context)?;
        Ok(forms.iter().all(Polynomial::is_zero))
    }

    /// A matrix whose cokernel is this module, with its units cancelled. The cycles lie in A^rank.
    pub fn presentation(
        &self,
        algebra: &Algebra<R>,
        rank: usize,
        context: &Context,
    ) -> Result<BareMatrix<R>> {
        let relations =
            groebner::relations(algebra, rank, &self.cycles, &self.boundaries, context)?;

        without_units(
            algebra,
            BareMatrix::new(relations, self.cycles.len()),
            context,
        )
    }
}

impl<R: Gsi> Submodule<R> {
    /// A presentation of Ext^i(A^rank/M, A): a module on the other side whose quotient it is. The
    /// zero module is presented by the unit ideal, and a free module by one zero vector, which
    /// shows its rank.
    pub fn ext(&self, i: usize) -> Result<Self> {
        Context::enter(|context| self.ext_in(i, context))
    }

    pub(crate) fn ext_in(&self, i: usize, context: &Context) -> Result<Self> {
        self.derive(context, |model| {
            let dual = Dual::new(&model.algebra, context)?;
            let complex = self.partial_resolution(model, i.saturating_add(1), context)?;
            let cohomology = dual.cohomology(&complex, i, context)?;
            let presentation =
                cohomology.presentation(&dual.model.algebra, complex.rank(i), context)?;

            let relations = dual.model.all_from_model(presentation.rows, context)?;
            let relations = model.all_from_model(relations, context)?;
            let other_side = match self.side {
                Side::Right => Side::Left,
                Side::Left | Side::TwoSided => Side::Right,
            };

            Self::new(&self.algebra, presentation.columns, other_side, relations)
                .reduced_in(context)
                .map(Self::showing_rank)
        })
    }

    /// A presentation of the same quotient that can be written as a list. No vector has length 0, so
    /// the zero module is presented as A/A, and a free module gets one zero vector.
    pub(super) fn showing_rank(mut self) -> Self {
        if self.rank == 0 {
            let unit = Self::new(
                &self.algebra,
                1,
                self.side,
                vec![self.algebra.basis_vector(0)],
            );
            return Self {
                probabilistic: self.probabilistic,
                ..unit.known_reduced()
            };
        }
        if self.generators.is_empty() {
            self.generators = Arc::new(vec![Polynomial::zero()]);
        }
        self
    }

    /// Whether the module is the whole of A^rank.
    pub(super) fn is_everything(&self, context: &Context) -> Result<bool> {
        let basis_vectors = (0..self.rank)
            .map(|k| self.algebra.basis_vector(k))
            .collect_vec();
        Ok(self.first_outside(&basis_vectors, context)?.is_none())
    }

    /// The least i for which [`ext`](Self::ext) is not zero; none for the zero module.
    pub fn grade(&self) -> Result<Option<usize>> {
        Context::enter(|context| self.grade_in(context))
    }

    pub(crate) fn grade_in(&self, context: &Context) -> Result<Option<usize>> {
        self.compute(context, |model| {
            let dual = Dual::new(&model.algebra, context)?;
            if self.is_everything(context)? {
                return Ok(None);
            }

            // Over a quotient the ranks grow without end, so the maps are found only as they are needed.
            let bound = self.length_bound();
            let mut length = if model.algebra.is_quotient() {
                1
            } else {
                bound + 1
            };
            let mut complex = self.partial_resolution(model, length, context)?;
            for i in 0..=bound {
                if i == length {
                    length += 1;
                    complex = self.partial_resolution(model, length, context)?;
                }
                if !dual.ext_vanishes(&complex, i, context)? {
                    return Ok(Some(i));
                }
            }
            Err(error!(
                Undefined,
                "Ext is zero up to degree {bound}, and the search for the grade stops there"
            ))
        })
    }

    /// All vectors v with a·v in this module for some a ≠ 0. It equals the module exactly when the
    /// quotient is torsion-free, which for a linear system means controllable.
    pub fn torsion(&self) -> Result<Self> {
        Context::enter(|context| self.torsion_in(context))
    }

    pub(crate) fn torsion_in(&self, context: &Context) -> Result<Self> {
        ensure!(
            self.algebra.is_domain(),
            Undefined,
            "torsion needs an algebra that is known to have no zero divisors"
        );

        // Over a Noetherian domain the torsion is what every map to the algebra kills.
        self.derive(context, |model| {
            let algebra = &model.algebra;
            let dual = Dual::new(algebra, context)?;
            let relations =
                BareMatrix::new(model.all_to_model(&self.generators, context)?, self.rank);
            let functionals = dual
                .model
                .all_from_model(dual.kernel(&relations, context)?, context)?;

            // Row k holds the values that the functionals take at basis vector k.
            let values = BareMatrix::new(functionals, self.rank).transposed(algebra);
            let killed = groebner::relations(algebra, values.columns, &values.rows, &[], context)?;
            Ok(self
                .sibling(model, self.rank, killed, context)?
                .known_reduced())
        })
    }
}
