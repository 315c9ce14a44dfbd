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
use super::resolution::{Blocks, Complex, minimise};
use crate::algebra::{Algebra, Gsi, LeftModel, Matrix, Side};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::{self, Request};
use crate::ring::{Polynomial, Ring};

/// Takes duals of maps over `algebra`. Its results are in `model`, where they are left modules.
struct Dual<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    model: LeftModel<R>,
}

/// The quotient of the module of `cycles` by that of `boundaries`.
struct Cohomology<R: Gsi> {
    cycles: Vec<Polynomial<R>>,
    boundaries: Vec<Polynomial<R>>,
}

impl<'a, R: Gsi> Dual<'a, R> {
    fn new(algebra: &'a Algebra<R>, context: &Context) -> Result<Self> {
        Ok(Self {
            algebra,
            model: LeftModel::new(algebra, Side::Right, context)?,
        })
    }

    /// Generators of the image of the dual of `map`.
    fn image(&self, map: &Matrix<R>, context: &Context) -> Result<Vec<Polynomial<R>>> {
        self.model
            .all_to_model(&map.transposed(self.algebra).rows, context)
    }

    /// Generators of the kernel of the dual of `map`.
    fn kernel(&self, map: &Matrix<R>, context: &Context) -> Result<Vec<Polynomial<R>>> {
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
}

impl<R: Gsi> Cohomology<R> {
    fn vanishes(self, algebra: &Algebra<R>, context: &Context) -> Result<bool> {
        let basis = groebner::basis(algebra, self.boundaries, &Request::default(), context)?;
        let forms = groebner::normal_forms(algebra, &basis, &self.cycles, context)?;
        Ok(forms.iter().all(Polynomial::is_zero))
    }

    /// A matrix whose cokernel is this module, with its units cancelled. The cycles lie in A^rank.
    fn presentation(
        &self,
        algebra: &Algebra<R>,
        rank: usize,
        context: &Context,
    ) -> Result<Matrix<R>> {
        let relations =
            groebner::relations(algebra, rank, &self.cycles, &self.boundaries, context)?;

        let mut complex = Complex::new(self.cycles.len());
        complex.push(relations);
        let complex = minimise(algebra, complex, 0, Blocks::Connected, context)?;

        // No vector has length 0, so the zero module is presented as A/A.
        if complex.rank(0) == 0 {
            return Ok(Matrix::new(vec![algebra.basis_vector(0)], 1));
        }
        Ok(complex.map(0).into_owned())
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

            let ext = Self::new(&self.algebra, presentation.columns, other_side, relations);
            let mut ext = ext.reduced_in(context)?;
            if ext.generators.is_empty() {
                ext.generators = Arc::new(vec![Polynomial::zero()]);
            }
            Ok(ext)
        })
    }

    /// The least i for which [`ext`](Self::ext) is not zero; none for the zero module.
    pub fn grade(&self) -> Result<Option<usize>> {
        Context::enter(|context| self.grade_in(context))
    }

    pub(crate) fn grade_in(&self, context: &Context) -> Result<Option<usize>> {
        self.compute(context, |model| {
            let dual = Dual::new(&model.algebra, context)?;
            let basis_vectors = (0..self.rank)
                .map(|k| self.algebra.basis_vector(k))
                .collect_vec();
            if self.first_outside(&basis_vectors, context)?.is_none() {
                return Ok(None);
            }

            let bound = self.length_bound();
            let complex = self.partial_resolution(model, bound + 1, context)?;
            for i in 0..=bound {
                let cohomology = dual.cohomology(&complex, i, context)?;
                if !cohomology.vanishes(&dual.model.algebra, context)? {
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
            let relations = Matrix::new(model.all_to_model(&self.generators, context)?, self.rank);
            let functionals = dual
                .model
                .all_from_model(dual.kernel(&relations, context)?, context)?;

            // Row k holds the values that the functionals take at basis vector k.
            let values = Matrix::new(functionals, self.rank).transposed(algebra);
            let killed = groebner::relations(algebra, values.columns, &values.rows, &[], context)?;
            Ok(self
                .sibling(model, self.rank, killed, context)?
                .known_reduced())
        })
    }
}
