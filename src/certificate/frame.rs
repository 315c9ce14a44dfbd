//! The algebra in which evidence is found, and how evidence is written.
//!
//! It is the cover of the user's algebra, mirrored for a right module, and then flattened if it can be. That
//! is the checker's view too, with one difference. The checker reduces by the moduli of a quotient ring of
//! coefficients at every step. Here they are vectors at the head of every list, and a sum is written without
//! them, since in the ring they are zero.

use itertools::Itertools;
use serde_json::Value;

use super::structure::generators_with_inverses;
use crate::algebra::{Algebra, Gsi, LeftModel, Side};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::general::division::{Combination, Depth, Divided, divide, numbered};
use crate::ring::{Coefficients, Polynomial, Ring, Term};
use crate::sorting::Arrange;
use crate::verify::format::{Division, Sum};

pub struct Frame {
    mirrored: LeftModel<Coefficients>,
    flattened: LeftModel<Coefficients>,
    is_mirrored: bool,
    /// It is no quotient. If the order has a boundary, the positions below that outrank all others.
    pub algebra: Algebra,
    pub rank: usize,
    /// Each modulus at each position.
    pub moduli: Vec<Polynomial>,
}

impl Frame {
    pub fn new(
        given: &Algebra,
        side: Side,
        rank: usize,
        boundary: usize,
        context: &Context,
    ) -> Result<Self> {
        let mirrored = LeftModel::declared(given.cover(), side, context)?;
        let flattened = LeftModel::flat(&mirrored.algebra, Side::Left, context)?;

        let cover = flattened.algebra.cover();
        Ok(Self {
            algebra: match boundary {
                0 => cover.clone(),
                _ => cover.with_order(cover.order().eliminating(boundary)),
            },
            moduli: flattened
                .algebra
                .defining_basis_at(&mut (0..rank), context)?,
            is_mirrored: mirrored.algebra != *given.cover(),
            rank,
            mirrored,
            flattened,
        })
    }

    /// An element or a vector of the user's algebra.
    pub fn carry(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        let mirrored = self.mirrored.to_model(f, context)?;
        Ok(self
            .algebra
            .adopt(self.flattened.to_model(&mirrored, context)?))
    }

    pub fn carry_all(&self, vectors: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        vectors.iter().map(|f| self.carry(f, context)).collect()
    }

    /// The generators of the ring, and then the variables in their declared order.
    pub fn generators(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let algebra = &self.mirrored.algebra;
        let mut variables = (0..algebra.variable_count())
            .map(|i| algebra.variable(i))
            .collect_vec();
        if self.is_mirrored {
            variables.reverse();
        }

        let constants = generators_with_inverses(algebra.coefficients(), context)?;
        let all = constants
            .into_iter()
            .map(|(_, t)| algebra.constant(t))
            .chain(variables);
        self.flattened.all_to_model(&all.collect_vec(), context)
    }

    pub fn divide(
        &self,
        f: Polynomial,
        vectors: &[Polynomial],
        context: &Context,
    ) -> Result<Divided<Coefficients>> {
        let divisors = numbered(vectors);
        divide(&self.algebra, f, &|_| &divisors, Depth::Canonical, context)
    }

    pub fn write_vector(&self, f: &Polynomial, context: &Context) -> Result<Value> {
        write_vector(&self.algebra, f, self.rank, self.rank == 1, context)
    }

    /// A combination of vectors that start with the moduli. Its denominators become the factor, which spares the
    /// checker most fractions.
    pub fn write_division(
        &self,
        combination: Combination<Coefficients>,
        context: &Context,
    ) -> Result<Division> {
        let (ring, skipped) = (self.algebra.coefficients(), self.moduli.len());
        let mut terms = self
            .algebra
            .collect(combination.into_terms(), context)?
            .into_terms();
        terms.retain(|term| term.position() >= skipped);
        terms.arrange_by_key(Term::position);

        let mut coefficients = vec![ring.one()];
        coefficients.extend(terms.iter().map(|term| term.coefficient.clone()));
        ring.normalize_in(&mut coefficients, context)?;
        let factor = coefficients.remove(0);
        for (term, c) in terms.iter_mut().zip(coefficients) {
            term.coefficient = c;
        }

        let mut sum = Sum::new();
        for multiplier in terms.chunk_by(|a, b| a.position() == b.position()) {
            sum.insert(
                multiplier[0].position() - skipped,
                self.algebra.show_in(multiplier, context)?,
            );
        }
        Ok(Division {
            factor: (!factor.is_one()).then(|| ring.format(&factor)),
            sum,
        })
    }
}

/// The array of the entries, or the one entry of an element.
pub fn write_vector(
    algebra: &Algebra,
    f: &Polynomial,
    rank: usize,
    is_element: bool,
    context: &Context,
) -> Result<Value> {
    if is_element {
        return Ok(algebra.show_in(f, context)?.into());
    }

    let entries = algebra.vector_of(rank, f.clone()).entries();
    entries
        .iter()
        .map(|entry| algebra.show_in(&entry.terms, context))
        .collect()
}
