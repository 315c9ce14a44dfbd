//! The polynomials p for which p(f_1, …, f_k) lies in a left ideal M, where the f's commute.
//!
//! There are two ways to them.
//!
//! - If A/M has finite dimension, the f's act on it as commuting matrices, and the walk of FGLM finds the
//!   linear relations among their products applied to 1.
//! - If M·f ⊆ M for each f, take central variables y. Modulo the y_i − f_i, the element a·y^α of A\[y\]
//!   is a·f^α. So the p are the part of the left ideal of M and the y_i − f_i that lies in K\[y\].
//!
//! When the variables act on K, the second way gives the relations with all coefficients in K. If their
//! reduced basis has constant coefficients then it also generates the relations with constant
//! coefficients, since K\[y\] is free over those. Otherwise a quotient of finite dimension is left to
//! [`search`], and any other is refused.
//!
//! Source: V. Levandovskyy, *Intersection of ideals with non-commutative subalgebras* (2006).

mod search;

use itertools::Itertools;

use super::dimension::{has_central_field, staircase_below};
use super::{QUOTED_LENGTH, Submodule};
use crate::algebra::{Algebra, Element, Gsi, LeftModel, Side, ToVector, with_leading_variables};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error};
use crate::groebner::{self, fglm};
use crate::limits;
use crate::monomial::TermOrder;
use crate::ring::Polynomial;
use crate::syntax::fresh_name;

impl<R: Gsi> Submodule<R> {
    /// The ideal of all p(y1, …, yk) with constant coefficients for which p(`elements`) lies in this
    /// ideal. It belongs to a new polynomial ring in degrevlex, and its generators are its reduced basis.
    ///
    /// The elements must commute. The ideal must be closed under multiplication by them on its other
    /// side, as the zero ideal and every two-sided one are, or else have a quotient of finite dimension.
    ///
    /// ```
    /// let a = spbw::families::sl(2).build()?;
    /// let values = a.ideal(["e^2"])?.two_sided()?.dependencies(["h"])?;
    /// assert_eq!(values.to_string(), "[y1^3 - y1]");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn dependencies(&self, elements: impl IntoIterator<Item: ToVector<R>>) -> Result<Self> {
        let elements = self.algebra.read_elements(elements)?;
        Context::enter(|context| self.dependencies_in(&elements, context))
    }

    pub(crate) fn dependencies_in(
        &self,
        elements: &[Element<R>],
        context: &Context,
    ) -> Result<Self> {
        ensure!(
            self.rank == 1,
            Invalid,
            "dependencies are taken modulo an ideal, not a module of rank {}",
            self.rank
        );
        ensure!(
            !elements.is_empty(),
            Invalid,
            "expected at least one element"
        );
        ensure!(
            elements.len() <= limits::VARIABLES,
            Limit,
            "the elements pass the limit of {} variables",
            limits::VARIABLES
        );

        self.derive(context, |_| {
            context.mark_probabilistic_if(elements.iter().any(Element::is_probabilistic));
            self.require_commuting(elements, context)?;

            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let algebra = &model.algebra;
            ensure!(
                algebra.coefficients().is_commutative(),
                Undefined,
                "dependencies need commutative coefficients"
            );

            let elements: Vec<_> = elements
                .iter()
                .map(|f| model.to_model(&f.terms, context))
                .try_collect()?;
            let basis = model.all_to_model(&self.reduced_basis(context)?, context)?;
            let polynomials = Algebra::polynomial_ring(
                algebra.coefficients(),
                new_names(algebra, elements.len()),
                context,
            )?;

            let relations = relations_modulo(algebra, basis, &elements, &polynomials, context)?;
            Self::new(&polynomials, 1, Side::Left, relations).reduced_in(context)
        })
    }

    fn require_commuting(&self, elements: &[Element<R>], context: &Context) -> Result<()> {
        for [f, g] in elements.iter().array_combinations() {
            let commutator = self.algebra.commutator(&f.terms, &g.terms, context)?;
            ensure!(
                commutator.is_zero(),
                Undefined,
                "the elements must commute, but {} and {} have the commutator {}",
                self.quoted(&f.terms),
                self.quoted(&g.terms),
                self.quoted(&commutator)
            );
        }
        Ok(())
    }
}

/// y1, y2, …, unless the coefficients have such names.
fn new_names<R: Gsi>(algebra: &Algebra<R>, count: usize) -> Vec<String> {
    let taken = algebra
        .coefficients()
        .generators()
        .into_iter()
        .map(|(name, _)| name)
        .collect_vec();
    (1..=count)
        .map(|i| fresh_name(&format!("y{i}"), &taken))
        .collect()
}

/// Generators of the relations, in `polynomials`, modulo the left ideal with this basis.
fn relations_modulo<R: Gsi>(
    algebra: &Algebra<R>,
    basis: Vec<Polynomial<R>>,
    elements: &[Polynomial<R>],
    polynomials: &Algebra<R>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let of_preimage = [&basis, algebra.defining_basis(context)?].concat();
    let staircase = staircase_below(algebra, 1, &basis, context)?;
    let is_finite = algebra.coefficients().is_field() && staircase.is_finite();

    if is_finite
        && has_central_field(algebra)
        && staircase.degree(context)? <= fglm::DIMENSION_LIMIT.into()
    {
        let order = TermOrder::degrevlex(elements.len());
        return fglm::relations(algebra.cover(), &of_preimage, elements, &order, context);
    }

    let products = basis
        .iter()
        .cartesian_product(elements)
        .map(|(g, f)| algebra.product(g, f, context));
    let forms = groebner::normal_forms(
        algebra,
        &basis,
        &products.collect::<Result<Vec<_>>>()?,
        context,
    )?;
    if forms.iter().all(Polynomial::is_zero) {
        let relations = by_elimination(
            algebra.cover(),
            of_preimage,
            elements,
            polynomials.variables(),
            context,
        )?;
        match first_not_constant(algebra, &relations, context)? {
            None => return Ok(relations),
            Some(relation) => ensure!(
                is_finite,
                Undefined,
                "the elements satisfy {}, whose coefficients are not constant, and the relations with \
                 constant coefficients cannot be told from it",
                abridged(&polynomials.show(relation), QUOTED_LENGTH)
            ),
        }
    }

    ensure!(
        is_finite,
        Undefined,
        "dependencies need an ideal M that is two-sided, or has M*F inside M, or has a quotient of \
         finite dimension over a field; this one has none of these"
    );
    search::by_degree(algebra, &basis, elements, polynomials, context)?.ok_or_else(|| {
        error!(
            Limit,
            "the search for relations with constant coefficients passes the limit on work; it ends only \
             if each element satisfies such a relation"
        )
    })
}

fn by_elimination<R: Gsi>(
    algebra: &Algebra<R>,
    ideal: Vec<Polynomial<R>>,
    elements: &[Polynomial<R>],
    names: &[String],
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let count = names.len();
    let larger = algebra.with_central_variables(names, context)?;

    let mut generators = ideal
        .into_iter()
        .map(|g| with_leading_variables(g, count))
        .collect_vec();
    for (i, f) in elements.iter().enumerate() {
        let f = with_leading_variables(f.clone(), count);
        generators.push(larger.sum(f, larger.negated(&larger.variable(i)), context)?);
    }

    let graph = Submodule::new(&larger, 1, Side::Left, generators);
    let mut relations = graph
        .eliminate_where(&|i| i >= count, context)?
        .terms()
        .to_vec();
    for term in relations
        .iter_mut()
        .flat_map(|relation| relation.iter_mut())
    {
        term.monomial.exponents.truncate(count);
    }
    Ok(relations)
}

fn first_not_constant<'a, R: Gsi>(
    algebra: &Algebra<R>,
    relations: &'a [Polynomial<R>],
    context: &Context,
) -> Result<Option<&'a Polynomial<R>>> {
    for relation in relations {
        for c in relation.coefficients() {
            if !algebra.kernel().is_central(c, context)? {
                return Ok(Some(relation));
            }
        }
    }
    Ok(None)
}
