//! Arithmetic on bare polynomials, in an algebra's ring and order.
//!
//! The algorithms work on [`Polynomial`]s, which stand for elements and for vectors alike. Unlike
//! the public types, they carry neither their algebra nor the probabilistic mark.
//!
//! In a quotient, sums and products are normal forms. What is only put together from given terms is
//! not reduced.

use std::ops::Range;

use super::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term, format};
use crate::sorting::Arrange;

impl<R: Gsi> Algebra<R> {
    /// Sorts terms into this algebra's order. Their monomials must be distinct.
    pub(crate) fn adopt(&self, terms: impl IntoIterator<Item = Term<R>>) -> Polynomial<R> {
        Polynomial::sorted(self.order(), terms.into_iter().collect())
    }

    /// Copies polynomials that were sorted for another order into this one.
    pub(crate) fn adopt_all(&self, polynomials: &[Polynomial<R>]) -> Vec<Polynomial<R>> {
        polynomials.iter().map(|f| self.adopt(f.clone())).collect()
    }

    /// The sum of any terms.
    pub(crate) fn collect(&self, terms: Vec<Term<R>>, context: &Context) -> Result<Polynomial<R>> {
        Polynomial::sum_of(self.coefficients(), self.order(), terms, context)
    }

    pub(crate) fn constant(&self, c: R::Element) -> Polynomial<R> {
        Polynomial::term(self.coefficients(), Monomial::one(self.variable_count()), c)
    }

    pub(crate) fn monomial(&self, monomial: Monomial) -> Polynomial<R> {
        Term::new(monomial, self.coefficients().one()).into()
    }

    pub(crate) fn variable(&self, i: usize) -> Polynomial<R> {
        self.monomial(Monomial::power(self.variable_count(), i, 1))
    }

    /// The vector that has 1 at `position`, counted from 0, and no other entry.
    pub(crate) fn basis_vector(&self, position: usize) -> Polynomial<R> {
        self.monomial(Monomial::one(self.variable_count()).at(position as u32))
    }

    pub(crate) fn sum(
        &self,
        f: Polynomial<R>,
        g: Polynomial<R>,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let sum = f.plus(g, self.coefficients(), self.order(), context)?;

        // Over a field a sum of normal forms is one again. Over ZZ a coefficient may outgrow its range.
        if self.is_quotient() && !self.coefficients().is_field() {
            return self.reduced(sum, context);
        }
        Ok(sum)
    }

    /// f·g − g·f.
    pub(crate) fn commutator(
        &self,
        f: &[Term<R>],
        g: &[Term<R>],
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let backwards = self.negated(&self.product(g, f, context)?);
        self.sum(self.product(f, g, context)?, backwards, context)
    }

    pub(crate) fn negated(&self, f: &Polynomial<R>) -> Polynomial<R> {
        f.negated(self.coefficients())
    }

    /// f·g, where at most one of the two is a vector.
    pub(crate) fn product(
        &self,
        f: &[Term<R>],
        g: &[Term<R>],
        context: &Context,
    ) -> Result<Polynomial<R>> {
        self.reduced(self.kernel().product(self.order(), f, g, context)?, context)
    }

    /// Σ cofactors_i·generators_i, where the cofactors are the entries of a vector.
    pub(crate) fn combine(
        &self,
        cofactors: &Polynomial<R>,
        generators: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let mut terms: Vec<&Term<R>> = cofactors.iter().collect();
        terms.arrange_by_key(|term| term.position());

        let mut products = terms
            .chunk_by(|a, b| a.position() == b.position())
            .map(|entry| {
                let cofactor: Vec<_> = entry.iter().map(|&term| term.clone().at(0)).collect();
                self.cover()
                    .product(&cofactor, &generators[entry[0].position()], context)
            });
        let sum = self
            .kernel()
            .balanced_sum(self.order(), &mut products, context)?;
        self.reduced(sum, context)
    }

    /// The vector's terms at positions in `range`, moved so that the range starts at `start`.
    pub(crate) fn moved(
        &self,
        f: &Polynomial<R>,
        range: Range<usize>,
        start: usize,
    ) -> Polynomial<R> {
        let inside = f.iter().filter(|term| range.contains(&term.position()));
        self.adopt(inside.map(|term| term.clone().at(term.position() - range.start + start)))
    }

    /// The sum of the terms as text. Their positions are not shown.
    pub(crate) fn show(&self, terms: &[Term<R>]) -> String {
        format::polynomial(self.coefficients(), self.variables(), terms)
    }

    /// [`show`](Self::show) for a sum that may be long. It can be stopped, and uses every thread.
    pub(crate) fn show_in(&self, terms: &[Term<R>], context: &Context) -> Result<String> {
        let (ring, names) = (self.coefficients(), self.variables());
        match R::BUILT_IN {
            Some(built_in) => format::built_in_polynomial(
                (built_in.ring)(ring),
                names,
                (built_in.terms)(terms),
                context,
            ),
            None => format::polynomial_in(ring, names, terms, context),
        }
    }
}
