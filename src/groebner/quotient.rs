//! Bases, normal forms and cofactors over a quotient A/I.
//!
//! A submodule M of (A/I)^m is the same thing as its preimage in A^m, which contains I·e_k for each
//! basis vector. So each task adds those vectors to its input and goes to A, where every fast
//! algorithm is at hand. Their pairs with the generators are needed: in an exterior algebra,
//! e1·(e1·e2 + e3) = e1·e3 comes from the pair with e1².
//!
//! The basis of M is the reduced basis of its preimage, less the elements whose leading terms are
//! leading terms of I. Together with the basis of I, the others are a basis of the preimage again.
//!
//! Source: V. Levandovskyy, *Non-commutative Computer Algebra for polynomial algebras: Gröbner
//! bases, applications and implementation* (2005), on factor algebras.

use std::slice;

use super::general::division::{ALL, Multiples, numbered};
use super::{Lifted, Request};
use crate::algebra::{Algebra, Bases, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::Polynomial;

pub fn basis<R: Gsi>(
    algebra: &Algebra<R>,
    mut generators: Vec<Polynomial<R>>,
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let defining = algebra.defining_basis_for(&[&generators], context)?;
    context.show_step(|| {
        Ok("The work is done before the quotient is taken, so the basis of its ideal follows the generators.".into())
    })?;
    generators.extend(defining);

    let of_ideal = numbered(algebra.defining_basis(context)?);
    let mut basis = Vec::new();
    for g in super::basis(algebra.cover(), generators, request, context)? {
        let lead = g.leading_term().clone().at(0);
        let multiples = Multiples::new(algebra, &lead.monomial, &of_ideal, ALL, context)?;
        if multiples
            .reaching(algebra.coefficients(), &lead.coefficient, context)?
            .is_none()
        {
            basis.push(g);
        }
    }
    Ok(basis)
}

pub fn normal_forms<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    vectors: &[Polynomial<R>],
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let of_preimage = [
        basis,
        &algebra.defining_basis_for(&[basis, vectors], context)?,
    ]
    .concat();
    super::normal_forms(algebra.cover(), &of_preimage, vectors, context)
}

/// The cofactors of the vectors I·e_k are dropped.
pub fn lift<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    targets: &[Polynomial<R>],
    context: &Context,
) -> Result<Lifted<R>> {
    let defining = algebra.defining_basis_for(&[generators, targets], context)?;
    let of_preimage = [generators, &defining].concat();

    Ok(
        match super::lift(algebra.cover(), &of_preimage, targets, context)? {
            Lifted::Cofactors(mut cofactors) => {
                for vector in &mut cofactors {
                    vector.retain(|term| term.position() < generators.len());
                }
                Lifted::Cofactors(algebra.all_reduced(cofactors, context)?)
            }
            outside => outside,
        },
    )
}

impl<R: Gsi> Bases<R> for Algebra<R> {
    fn two_sided_basis(
        &self,
        generators: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let request = Request {
            two_sided: true,
            ..Request::default()
        };
        super::basis(self, generators, &request, context)
    }

    fn normal_forms(
        &self,
        basis: &[Polynomial<R>],
        vectors: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        super::normal_forms(self, basis, vectors, context)
    }

    fn left_inverse(&self, f: &Polynomial<R>, context: &Context) -> Result<Option<Polynomial<R>>> {
        Ok(
            match super::lift(self, slice::from_ref(f), &[self.basis_vector(0)], context)? {
                Lifted::Cofactors(mut cofactors) => cofactors.pop(),
                Lifted::Outside(_) => None,
            },
        )
    }
}
