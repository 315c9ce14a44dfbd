//! Small presentations of a quotient A^rank/M.
//!
//! A relation with a unit for an entry writes one generator in terms of the others, so both can go.
//! The given relations may hide such a one, which the reduced basis then often shows. At the end, each
//! relation that follows from the others is dropped. For a graded module over a field this gives the
//! minimal presentation.

use super::Submodule;
use super::resolution::{Blocks, Complex, few_generators, graded_if_possible, minimise};
use crate::algebra::{Algebra, BareMatrix, Gsi, LeftModel};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Request};

impl<R: Gsi> Submodule<R> {
    /// A module with the same quotient, up to isomorphism, without needless generators and relations.
    /// The zero module is presented by the unit ideal, and a free module by one zero vector.
    pub fn prune(&self) -> Result<Self> {
        Context::enter(|context| self.prune_in(context))
    }

    pub(crate) fn prune_in(&self, context: &Context) -> Result<Self> {
        self.derive(context, |_| {
            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let algebra = &model.algebra;
            let given = BareMatrix::new(model.all_to_model(&self.generators, context)?, self.rank);

            let mut relations = without_units(algebra, given, context)?;
            loop {
                let basis = groebner::basis(
                    algebra,
                    relations.rows.clone(),
                    &Request::default(),
                    context,
                )?;
                let smaller =
                    without_units(algebra, BareMatrix::new(basis, relations.columns), context)?;
                if smaller.columns == relations.columns {
                    break;
                }
                relations = smaller;
            }

            let (rows, grading) =
                graded_if_possible(algebra, relations.columns, relations.rows, context)?;
            let rows = few_generators(algebra, rows, grading.as_ref(), context)?;
            Ok(self
                .sibling(&model, relations.columns, rows, context)?
                .showing_rank())
        })
    }
}

/// A matrix with the same cokernel, in which no entry is a unit that can be seen.
pub(super) fn without_units<R: Gsi>(
    algebra: &Algebra<R>,
    relations: BareMatrix<R>,
    context: &Context,
) -> Result<BareMatrix<R>> {
    let mut complex = Complex::new(relations.columns);
    complex.push(relations.rows);
    Ok(minimise(algebra, complex, 0, Blocks::Connected, context)?
        .map(0)
        .into_owned())
}
