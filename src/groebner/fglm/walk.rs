//! The walk of FGLM through the monomials, in ascending order.
//!
//! Each monomial is a variable times a smaller standard monomial, so one product with a matrix gives its
//! vector. If that vector depends on those before it, the dependence is an element of the reduced basis,
//! and no multiple of the monomial is visited. Otherwise the monomial is standard.

use crate::context::Context;
use crate::error::Result;
use crate::modular::{Attempt, unlucky_unless};
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Polynomial, Ring, Term};

/// Multiplication by one element. Row k is the product with standard monomial k, as a vector of
/// constants whose positions ascend. Standard monomial 0 is 1. All rows but the first may be missing.
pub type Multiplication<R> = Vec<Polynomial<R>>;

pub fn has_every_row<R: Ring>(matrices: &[&[Polynomial<R>]]) -> bool {
    matrices
        .iter()
        .all(|matrix| matrix.len() == matrices[0].len())
}

/// The quotient as a vector space, with a growing set of independent vectors.
pub trait Space {
    type Vector;
    type Coefficient;

    /// The vector of the element 1.
    fn one(&self) -> Self::Vector;

    fn apply(
        &self,
        matrix: usize,
        vector: &Self::Vector,
        context: &Context,
    ) -> Result<Self::Vector>;

    /// Adds an independent vector to the set. For a dependent one, it returns c_0, …, c_(k−1), 1 such that
    /// the k vectors of the set and this one, with those coefficients, add up to zero.
    fn insert(
        &mut self,
        vector: &Self::Vector,
        context: &Context,
    ) -> Attempt<Option<Vec<Self::Coefficient>>>;
}

/// An element of the new basis. It lists every smaller standard monomial, even with a zero coefficient,
/// so that its shape depends on the leading monomials alone.
pub struct Relation<C> {
    /// In descending order.
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<C>,
}

impl<C> Relation<C> {
    pub fn into_polynomial<R: Ring<Element = C>>(self, field: &R) -> Polynomial<R> {
        let terms = self.monomials.into_iter().zip(self.coefficients);
        terms
            .filter(|(_, c)| !field.is_zero(c))
            .map(|(monomial, c)| Term::new(monomial, c))
            .collect()
    }
}

/// A monomial that is still to be visited: `variable` times standard monomial number `factor`.
struct Candidate {
    monomial: Monomial,
    variable: usize,
    factor: usize,
}

/// The reduced basis of the relations. The guess that rows may be left out is unlucky if one is needed.
pub fn walk<S: Space>(
    space: &mut S,
    row_counts: &[usize],
    order: &TermOrder,
    context: &Context,
) -> Attempt<Vec<Relation<S::Coefficient>>> {
    let variables = row_counts.len();
    let (mut standard, mut vectors) = (Vec::<Monomial>::new(), Vec::new());
    let mut relations = Vec::<Relation<S::Coefficient>>::new();
    // These are sorted so that the smallest is the last.
    let mut candidates = Vec::<Candidate>::new();

    let (mut monomial, mut vector) = (Monomial::one(variables), space.one());
    loop {
        if let Some(mut coefficients) = space.insert(&vector, context)? {
            coefficients.reverse();
            let monomials = [monomial]
                .into_iter()
                .chain(standard.iter().rev().cloned())
                .collect();
            relations.push(Relation {
                monomials,
                coefficients,
            });
        } else {
            for variable in 0..variables {
                let multiple = monomial
                    .clone()
                    .with(variable, monomial.exponents[variable] + 1);
                if let Err(place) =
                    candidates.binary_search_by(|other| order.cmp(&multiple, &other.monomial))
                {
                    candidates.insert(
                        place,
                        Candidate {
                            monomial: multiple,
                            variable,
                            factor: standard.len(),
                        },
                    );
                }
            }
            standard.push(monomial);
            vectors.push(vector);
        }

        let next = loop {
            context.spend(500)?;
            match candidates.pop() {
                None => return Ok(relations),
                Some(next)
                    if relations
                        .iter()
                        .any(|f| f.monomials[0].divides(&next.monomial)) => {}
                Some(next) => break next,
            }
        };
        unlucky_unless(next.factor == 0 || row_counts[next.variable] == row_counts[variables - 1])?;
        vector = space.apply(next.variable, &vectors[next.factor], context)?;
        monomial = next.monomial;
    }
}
