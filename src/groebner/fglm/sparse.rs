//! The walk of FGLM in exact arithmetic, on sparse vectors over any field.

use hashbrown::HashMap;
use itertools::Itertools;

use super::walk::{Multiplication, Relation, Space, walk};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Attempt;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::linear::{Entries, Span, add_multiple};
use crate::ring::{Polynomial, Ring};

struct Sparse<'a, R: Ring> {
    field: &'a R,
    matrices: Vec<Vec<Entries<usize, R::Element>>>,
    span: Span<'a, R, usize>,
}

impl<'a, R: Ring> Sparse<'a, R> {
    fn new<'m>(field: &'a R, matrices: impl Iterator<Item = &'m [Polynomial<R>]>) -> Self {
        let entries = |row: &Polynomial<R>| {
            row.iter()
                .map(|term| (term.position(), term.coefficient.clone()))
                .collect()
        };
        let matrices = matrices
            .map(|matrix| matrix.iter().map(entries).collect())
            .collect();
        Self {
            field,
            matrices,
            span: Span::new(field, true),
        }
    }
}

impl<R: Ring> Space for Sparse<'_, R> {
    type Vector = Entries<usize, R::Element>;
    type Coefficient = R::Element;

    fn one(&self) -> Self::Vector {
        Entries::from([(0, self.field.one())])
    }

    fn apply(
        &self,
        matrix: usize,
        vector: &Self::Vector,
        context: &Context,
    ) -> Result<Self::Vector> {
        let mut product = Entries::new();
        for (&row, c) in vector {
            add_multiple(
                self.field,
                &mut product,
                c,
                &self.matrices[matrix][row],
                context,
            )?;
        }
        Ok(product)
    }

    fn insert(
        &mut self,
        vector: &Self::Vector,
        context: &Context,
    ) -> Attempt<Option<Vec<R::Element>>> {
        Ok(self.span.insert(vector.clone(), context)?)
    }
}

pub fn relations<R: Ring>(
    field: &R,
    matrices: &[Multiplication<R>],
    order: &TermOrder,
    context: &Context,
) -> Attempt<Vec<Polynomial<R>>> {
    let row_counts = matrices.iter().map(Vec::len).collect_vec();
    let mut space = Sparse::new(field, matrices.iter().map(Vec::as_slice));

    let found = walk(&mut space, &row_counts, order, context)?;
    Ok(found
        .into_iter()
        .map(|relation| relation.into_polynomial(field))
        .collect())
}

/// Whether each relation vanishes exactly.
pub fn all_hold<R: Ring>(
    field: &R,
    matrices: &[&[Polynomial<R>]],
    relations: &[Relation<R::Element>],
    context: &Context,
) -> Result<bool> {
    let space = Sparse::new(field, matrices.iter().copied());
    let mut vectors: HashMap<&Monomial, Entries<usize, R::Element>> = HashMap::new();

    for relation in relations {
        let mut sum = Entries::new();
        // In ascending order, every proper divisor of a monomial has its vector already.
        for (monomial, c) in relation.monomials.iter().zip(&relation.coefficients).rev() {
            if !vectors.contains_key(monomial) {
                let vector = match monomial.support().next_back() {
                    Some((i, exponent)) => space.apply(
                        i,
                        &vectors[&monomial.clone().with(i, exponent - 1)],
                        context,
                    )?,
                    None => space.one(),
                };
                vectors.insert(monomial, vector);
            }
            add_multiple(field, &mut sum, c, &vectors[monomial], context)?;
        }

        if !sum.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}
