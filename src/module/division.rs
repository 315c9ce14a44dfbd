//! The textbook operations on a list of generators: division, S-elements, and the test for a basis.
//!
//! They work over the coefficient ring as it was declared, because their results depend on which
//! terms count as leading.

use std::fmt;

use super::basis::leading_term_in_model;
use super::{Submodule, accept_argument};
use crate::algebra::{Element, Gsi, LeftModel, ToVector, Vector};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::general::division::{Depth, Divisor, Multiples, divide, expand, numbered};
use crate::groebner::general::leading_syzygies::leading_syzygies;
use crate::groebner::general::steps;
use crate::ring::{Coefficients, Polynomial};

/// f = Σ quotients_i·generator_i + remainder.
#[derive(Clone)]
#[non_exhaustive]
pub struct Division<R: Gsi = Coefficients> {
    /// One for each generator.
    pub quotients: Vec<Element<R>>,
    /// What is left.
    pub remainder: Vector<R>,
}

impl<R: Gsi> fmt::Debug for Division<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Division")
            .field("quotients", &self.quotients)
            .field("remainder", &self.remainder)
            .finish()
    }
}

impl<R: Gsi> Submodule<R> {
    /// Divides by the generators as they stand, until no term of the remainder can be cancelled.
    /// Each step takes the first generator that does it alone, else a combination.
    pub fn divide(&self, vector: impl ToVector<R>) -> Result<Division<R>> {
        let vector = vector.to_vector(&self.algebra)?;
        Context::enter(|context| self.divide_in(&vector, context))
    }

    pub(crate) fn divide_in(&self, vector: &Vector<R>, context: &Context) -> Result<Division<R>> {
        self.division(vector, Depth::Full, context)
    }

    /// As [`divide`](Self::divide), but stops at the first leading term that cannot be cancelled.
    pub fn top_divide(&self, vector: impl ToVector<R>) -> Result<Division<R>> {
        let vector = vector.to_vector(&self.algebra)?;
        Context::enter(|context| self.top_divide_in(&vector, context))
    }

    pub(crate) fn top_divide_in(
        &self,
        vector: &Vector<R>,
        context: &Context,
    ) -> Result<Division<R>> {
        self.division(vector, Depth::Top, context)
    }

    fn division(&self, vector: &Vector<R>, depth: Depth, context: &Context) -> Result<Division<R>> {
        let found = self.observed(context, |_| {
            accept_argument(&self.algebra, self.rank, vector, context)?;
            let model = LeftModel::declared(&self.algebra, self.side, context)?;
            let generators = model.all_to_model(&self.generators, context)?;
            let f = model.to_model(&vector.terms, context)?;
            context.show_step(|| steps::division(&model.algebra, &f, &generators, context))?;

            let divisors = numbered(&generators);
            let mut divided = divide(&model.algebra, f, &|_| &divisors, depth, context)?;
            divided.quotients = model.from_model(divided.quotients, context)?;
            divided.remainder = model.from_model(divided.remainder, context)?;
            Ok(divided)
        })?;

        let quotients = self
            .algebra
            .vector_of(self.generators.len(), found.value.quotients);
        Ok(Division {
            quotients: quotients.marked_if(found.probabilistic).entries(),
            remainder: self
                .vector(found.value.remainder)
                .marked_if(found.probabilistic),
        })
    }

    /// Whether the generators are a Gröbner basis: whether every leading term of the module is a
    /// combination, over the coefficient ring, of leading terms of their multiples.
    pub fn is_basis(&self) -> Result<bool> {
        Context::enter(|context| self.is_basis_in(context))
    }

    pub(crate) fn is_basis_in(&self, context: &Context) -> Result<bool> {
        self.compute(context, |_| {
            let model = LeftModel::declared(&self.algebra, self.side, context)?;
            let ring = model.algebra.coefficients();
            let mut generators = model.all_to_model(&self.generators, context)?;
            generators.extend(
                model
                    .algebra
                    .defining_basis_at(&mut (0..self.rank), context)?,
            );
            let divisors = numbered(&generators);

            for g in self.reduced_basis(context)?.iter() {
                let lead = leading_term_in_model(&model, g, context)?;
                let multiples = Multiples::new(
                    &model.algebra,
                    &lead.monomial,
                    &divisors,
                    usize::MAX,
                    context,
                )?;
                if multiples
                    .reaching(ring, &lead.coefficient, context)?
                    .is_none()
                {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }
}

impl<R: Gsi> Vector<R> {
    /// The S-element: the least left multiples of the two vectors whose leading terms cancel, added
    /// up. It is zero when the leading terms are at different positions.
    pub fn s_element(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.s_element_in(other, context))
    }

    pub(crate) fn s_element_in(&self, other: &Self, context: &Context) -> Result<Self> {
        let algebra = &self.algebra;
        let found = context.observe(|| {
            context.mark_probabilistic_if(self.probabilistic);
            accept_argument(algebra, self.rank, other, context)?;
            ensure!(
                !self.terms.is_zero() && !other.terms.is_zero(),
                Undefined,
                "zero has no leading term, so there is no S-element"
            );

            let pair = [
                Divisor {
                    number: 0,
                    polynomial: &self.terms,
                },
                Divisor {
                    number: 1,
                    polynomial: &other.terms,
                },
            ];
            let mut syzygies = leading_syzygies(algebra, &pair, &|_| 0, context)?;
            // A syzygy with one term only annihilates a leading coefficient, and joins no pair.
            syzygies.retain(|syzygy| syzygy.terms.len() == 2);

            match &syzygies[..] {
                [] => Ok(Polynomial::zero()),
                [syzygy] => expand(algebra, &syzygy.terms, &pair, context),
                _ => Err(error!(
                    Undefined,
                    "the leading coefficients have several independent syzygies, so no single \
                     S-element"
                )),
            }
        })?;
        Ok(algebra
            .vector_of(self.rank, found.value)
            .marked_if(found.probabilistic))
    }
}
