//! The parts of elements and vectors: their terms, coefficients and degrees.

use super::{Element, Gsi, LeftModel, Side, ToVector, Vector};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error};
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// Implements what is the same for an element and for a vector.
macro_rules! parts {
    ($type:ident) => {
        impl<R: Gsi> $type<R> {
            /// The largest term, or 0 if there is none.
            pub fn leading_term(&self) -> Self {
                self.with_terms(self.terms.iter().take(1).cloned().collect())
            }

            /// The leading term with the coefficient 1, or 0 if there is none.
            pub fn leading_monomial(&self) -> Self {
                let monomial = self.terms.monomials().next().cloned();
                self.with_terms(monomial.map_or(Polynomial::zero(), |m| self.algebra.monomial(m)))
            }

            /// The coefficient of the leading term, or 0 if there is none.
            pub fn leading_coefficient(&self) -> Element<R> {
                self.constant(self.terms.coefficients().next())
            }

            /// Each term by itself, largest first.
            pub fn summands(&self) -> Vec<Self> {
                let alone = self.terms.iter().cloned().map(Polynomial::from);
                alone.map(|term| self.with_terms(term)).collect()
            }

            /// The coefficient that stands on the left of a standard monomial.
            pub fn coefficient(&self, monomial: impl ToVector<R>) -> Result<Element<R>> {
                let given = monomial.to_vector(&self.algebra)?;
                let monomial = given.as_monomial(Vector::from(self.clone()).rank)?;

                Context::mark_enclosing_run_if(given.probabilistic);
                let term = self.terms.iter().find(|term| term.monomial == *monomial);
                Ok(self
                    .constant(term.map(|term| &term.coefficient))
                    .marked_if(given.probabilistic))
            }

            /// The largest total degree of a term in the variables, among which an inverse counts
            /// as one more. Zero has no degree.
            pub fn degree(&self) -> Option<u64> {
                Context::mark_enclosing_run_if(self.probabilistic);
                self.terms.monomials().map(Monomial::degree).max()
            }

            /// The largest exponent of one variable, which may belong to polynomial coefficients.
            /// Zero has no degree.
            pub fn degree_in(&self, variable: impl ToVector<R>) -> Result<Option<u64>> {
                let variable = self.algebra.read_element(variable)?;
                let vector = Vector::from(self.clone());
                Context::enter(|context| vector.largest_exponent(&variable, context))
            }

            fn with_terms(&self, terms: Polynomial<R>) -> Self {
                Context::mark_enclosing_run_if(self.probabilistic);
                let mut part = self.emptied();
                part.terms = terms;
                part
            }

            fn constant(&self, coefficient: Option<&R::Element>) -> Element<R> {
                Context::mark_enclosing_run_if(self.probabilistic);
                let terms =
                    coefficient.map_or(Polynomial::zero(), |c| self.algebra.constant(c.clone()));
                self.algebra.class_of(terms).marked_if(self.probabilistic)
            }
        }
    };
}

parts!(Element);
parts!(Vector);

impl<R: Gsi> Element<R> {
    /// Zero, with this element's mark.
    fn emptied(&self) -> Self {
        self.algebra
            .element(Polynomial::zero())
            .marked_if(self.probabilistic)
    }
}

impl<R: Gsi> Vector<R> {
    /// Zero, with this vector's rank and mark.
    fn emptied(&self) -> Self {
        self.algebra
            .vector_of(self.rank, Polynomial::zero())
            .marked_if(self.probabilistic)
    }

    /// The monomial that this vector is, in the free module of this rank.
    fn as_monomial(&self, rank: usize) -> Result<&Monomial> {
        ensure!(
            self.rank == rank,
            Invalid,
            "expected a monomial of length {rank}, found one of length {}",
            self.rank
        );

        match &self.terms[..] {
            [term] if self.algebra.coefficients().is_one(&term.coefficient) => Ok(&term.monomial),
            _ => Err(error!(
                Invalid,
                "expected a standard monomial, with the variables in their declared order and no \
                 coefficient, but this is {}",
                abridged(&self.to_string(), 60)
            )),
        }
    }

    pub(crate) fn largest_exponent(
        &self,
        variable: &Element<R>,
        context: &Context,
    ) -> Result<Option<u64>> {
        context.mark_probabilistic_if(self.probabilistic || variable.probabilistic);
        let model = LeftModel::flat(&self.algebra, Side::Left, context)?;

        let wanted = model.to_model(&variable.terms, context)?;
        let mut numbers = 0..model.algebra.variable_count();
        let Some(i) = numbers.find(|&i| model.algebra.variable(i) == wanted) else {
            return Err(error!(
                Invalid,
                "expected a variable of the algebra or of polynomial coefficients, but {} is none",
                abridged(&self.algebra.show_in(&variable.terms, context)?, 60)
            ));
        };

        let terms = model.to_model(&self.terms, context)?;
        Ok(terms.monomials().map(|m| u64::from(m.exponents[i])).max())
    }
}
