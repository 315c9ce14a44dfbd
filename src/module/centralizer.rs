//! The elements of bounded degree that commute with given ones.
//!
//! Over a central field, the map a ↦ (a·f − f·a for each f) is linear. So these elements are the linear
//! relations among the images of the standard monomials. The monomials are taken in ascending order,
//! which puts the relations in reduced echelon form.

use super::dimension::{model_over_central_field, staircase_below};
use crate::algebra::{Algebra, Element, Gsi, Side, ToVector};
use crate::context::Context;
use crate::error::Result;
use crate::ring::linear::{Entries, relations_among};
use crate::ring::{Ring, Term};
use crate::sorting::Arrange;

impl<R: Gsi> Algebra<R> {
    /// A basis over the field of the central elements of at most this total degree. It is in reduced
    /// echelon form and begins with 1. The variables of polynomial coefficients count in the degree.
    ///
    /// ```
    /// let casimir = &spbw::families::sl(2).build()?.center(2)?[1];
    /// assert_eq!(casimir.to_string(), "e*f + 1/4*h^2 - 1/2*h");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn center(&self, degree: u64) -> Result<Vec<Element<R>>> {
        Context::enter(|context| self.center_in(degree, context))
    }

    pub(crate) fn center_in(&self, degree: u64, context: &Context) -> Result<Vec<Element<R>>> {
        let generators: Vec<_> = self.generators().into_iter().map(|(_, g)| g).collect();
        self.commuting_with(&generators, degree, "the centre", context)
    }

    /// As [`center`](Self::center), for the elements that commute with the given ones.
    pub fn centralizer(
        &self,
        elements: impl IntoIterator<Item: ToVector<R>>,
        degree: u64,
    ) -> Result<Vec<Element<R>>> {
        let elements = self.read_elements(elements)?;
        Context::enter(|context| self.centralizer_in(&elements, degree, context))
    }

    pub(crate) fn centralizer_in(
        &self,
        elements: &[Element<R>],
        degree: u64,
        context: &Context,
    ) -> Result<Vec<Element<R>>> {
        self.commuting_with(elements, degree, "a centralizer", context)
    }

    fn commuting_with(
        &self,
        elements: &[Element<R>],
        degree: u64,
        purpose: &str,
        context: &Context,
    ) -> Result<Vec<Element<R>>> {
        let probabilistic = elements.iter().any(Element::is_probabilistic);
        context.mark_probabilistic_if(probabilistic);

        let model = model_over_central_field(self, Side::Left, purpose, context)?;
        let algebra = &model.algebra;
        let mut monomials =
            staircase_below(algebra, 1, &[], context)?.monomials_up_to(degree, context)?;
        monomials.arrange_by(|a, b| algebra.order().cmp(a, b));

        let mut images = vec![Entries::new(); monomials.len()];
        for (k, f) in elements.iter().enumerate() {
            let f = model.to_model(&f.terms, context)?;
            let mut commutators = Vec::new();
            for monomial in &monomials {
                commutators.push(algebra.cover().commutator(
                    &algebra.monomial(monomial.clone()),
                    &f,
                    context,
                )?);
            }

            for (image, commutator) in images
                .iter_mut()
                .zip(algebra.all_reduced(commutators, context)?)
            {
                image.extend(
                    commutator
                        .into_iter()
                        .map(|term| ((k, term.monomial), term.coefficient)),
                );
            }
        }

        let mut basis = Vec::new();
        for relation in relations_among(algebra.coefficients(), images, context)? {
            let terms = relation
                .into_iter()
                .map(|(k, c)| Term::new(monomials[k].clone(), c));
            let terms = model.from_model(algebra.adopt(terms), context)?;
            basis.push(self.element(terms).marked_if(probabilistic));
        }
        Ok(basis)
    }
}
