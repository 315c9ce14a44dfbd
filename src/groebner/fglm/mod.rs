//! Changes of order and minimal polynomials, by linear algebra in a quotient of finite dimension.
//!
//! Modulo a zero-dimensional commutative ideal, multiplication by an element is a matrix on the standard
//! monomials. The polynomial relations among some elements are then the linear relations among the
//! products of their matrices, applied to 1. For the variables themselves, those relations are the ideal,
//! and [`walk`] finds their reduced basis in any order.
//!
//! The source is J.-C. Faugère, P. Gianni, D. Lazard and T. Mora, *Efficient computation of
//! zero-dimensional Gröbner bases by change of ordering* (1993).
//!
//! The walk runs on `sparse` vectors over any field, or on `dense` ones modulo primes.

mod dense;
mod sparse;
mod walk;

use hashbrown::HashMap;
use itertools::Itertools;

use super::strategy::{Algorithm, Strategy, Task, built_in};
use super::{Request, basis, normal_forms};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{OnePrime, if_lucky};
use crate::monomial::staircase::Staircase;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Polynomial, Ring, Term};
use walk::{Multiplication, has_every_row};

/// Dense matrices of a larger dimension take more memory than a direct computation is likely to.
pub const DIMENSION_LIMIT: usize = 6000;

fn staircase<R: Gsi>(
    algebra: &Algebra<R>,
    polynomials: &[Polynomial<R>],
    context: &Context,
) -> Result<Staircase> {
    let leads = polynomials.iter().map(|f| f.leading_monomial().clone());
    Staircase::new(algebra.variable_count(), 1, leads, context)
}

/// Whether a change of order is worth trying: the order is a hard one, and the generators are enough to
/// have finitely many zeros but are not triangular already.
pub fn may_help<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    context: &Context,
) -> Result<bool> {
    let applies = algebra.coefficients().is_field()
        && algebra.is_commutative()
        && !context.wants_general_method();
    let may_be_finite = (2..=generators.len()).contains(&algebra.variable_count())
        && generators.iter().all(Polynomial::is_element);

    Ok(applies
        && may_be_finite
        && !algebra.order().is_graded()
        && !staircase(algebra, generators, context)?.is_finite())
}

/// Whether it is worth finding the Hilbert series first: the order is a hard one, and the generators
/// of a commutative ideal are neither triangular nor a basis by the product criterion. Binomials reduce
/// to zero so cheaply that keeping count of the series would cost more than it saves.
pub fn series_may_help<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    request: &Request,
    context: &Context,
) -> Result<bool> {
    let leads = generators.iter().map(Polynomial::leading_monomial);
    let mut leading_variables = leads.flat_map(|m| m.support().map(|(i, _)| i));

    Ok(algebra.coefficients().is_field()
        && algebra.is_commutative()
        && !algebra.order().is_graded()
        && !context.wants_general_method()
        && generators.iter().all(Polynomial::is_element)
        && generators.iter().any(|f| f.len() > 2)
        && can_be_guided(algebra, request)
        && !leading_variables.all_unique()
        && !staircase(algebra, generators, context)?.is_finite())
}

/// Whether a run in this order goes by the total degree, which is the one that degrevlex counts.
fn can_be_guided<R: Gsi>(algebra: &Algebra<R>, request: &Request) -> bool {
    algebra.order().grading().iter().all(|&weight| weight == 1)
        && request.shifts.iter().all(|&shift| shift == 0)
}

/// The basis of an ideal by way of its degrevlex basis.
///
/// A quotient of small finite dimension is left to linear algebra. Otherwise the degrevlex basis is
/// the input of a second run. Homogenised, it generates the whole homogenised ideal, so no degree
/// ever falls in that run, and its leading monomials give the Hilbert series that guides it.
pub fn by_change_of_order<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    request: &Request,
    context: &Context,
) -> Result<Option<Vec<Polynomial<R>>>> {
    let graded = algebra.with_order(TermOrder::degrevlex(algebra.variable_count()));
    let first = basis(
        &graded,
        graded.adopt_all(generators),
        &Request::default(),
        context,
    )?;

    let staircase = staircase(&graded, &first, context)?;
    if staircase.is_finite() && staircase.degree(context)? <= DIMENSION_LIMIT.into() {
        let variables = (0..algebra.variable_count())
            .map(|i| graded.variable(i))
            .collect_vec();
        let whole = relations(&graded, &first, &variables, algebra.order(), context)?;
        return Ok(Some(request.select(whole)));
    }
    if !can_be_guided(algebra, request) {
        return Ok(None);
    }

    let guided = Request {
        series: Some(&staircase.numerator(context)?),
        ..request.clone()
    };
    basis(algebra, algebra.adopt_all(&first), &guided, context).map(Some)
}

/// The reduced basis of the relations among commuting `elements`, modulo a left ideal whose quotient
/// has finite dimension over a central field. `order` is on one variable for each element.
pub fn relations<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    elements: &[Polynomial<R>],
    order: &TermOrder,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let standard = staircase(algebra, basis, context)?.monomials(context)?;
    if standard.is_empty() {
        return Ok(vec![
            Term::new(Monomial::one(elements.len()), algebra.coefficients().one()).into(),
        ]);
    }

    // Most ideals are in shape position: the powers of the last element span the quotient. Then the
    // walk multiplies nothing but 1 by the others, and needs only the first row of their matrices.
    let mut row_counts = vec![1; elements.len() - 1];
    row_counts.push(standard.len());
    loop {
        let matrices = multiplications(algebra, basis, &standard, elements, &row_counts, context)?;
        if let Some(found) = matrix_relations(algebra, &matrices, order, context)? {
            return Ok(found);
        }
        row_counts.fill(standard.len());
    }
}

/// The first rows of the matrix of each element.
fn multiplications<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    standard: &[Monomial],
    elements: &[Polynomial<R>],
    row_counts: &[usize],
    context: &Context,
) -> Result<Vec<Multiplication<R>>> {
    let mut products = Vec::new();
    for (element, &count) in elements.iter().zip(row_counts) {
        for monomial in &standard[..count] {
            products.push(algebra.product(
                element,
                &algebra.monomial(monomial.clone()),
                context,
            )?);
        }
    }

    let number_of: HashMap<&Monomial, u32> = standard.iter().zip(0..).collect();
    let as_row = |f: Polynomial<R>| {
        let entries = f.into_iter().map(|term| {
            Term::new(
                Monomial::new(&[], number_of[&term.monomial]),
                term.coefficient,
            )
        });
        Polynomial::sorted(&TermOrder::degrevlex(0), entries.collect())
    };
    let mut rows = normal_forms(algebra, basis, &products, context)?
        .into_iter()
        .map(as_row);
    Ok(row_counts
        .iter()
        .map(|&count| rows.by_ref().take(count).collect())
        .collect())
}

/// The relations among the matrices, or `None` if the walk needs rows that are missing.
fn matrix_relations<R: Gsi>(
    algebra: &Algebra<R>,
    matrices: &[Multiplication<R>],
    order: &TermOrder,
    context: &Context,
) -> Result<Option<Vec<Polynomial<R>>>> {
    let field = algebra.coefficients();
    let attempt = &mut |algorithm| {
        if algorithm == Algorithm::General {
            return if_lucky(sparse::relations(field, matrices, order, context)).map(Some);
        }

        let ring = built_in::<R>();
        let rows = matrices
            .iter()
            .map(|matrix| (ring.polynomials)(matrix))
            .collect_vec();
        let found = match algorithm {
            Algorithm::PrimeField(p) => match OnePrime::field(p) {
                Some(field) => if_lucky(dense::over_prime_field(&field, &rows, order, context))?,
                None => return Ok(None),
            },
            Algorithm::Images => dense::from_images((ring.ring)(field), &rows, order, context)?,
            _ => {
                return Ok(None);
            }
        };

        // With rows missing, a failure is far more likely to come from them than from the method.
        let is_final = found.is_some() || !has_every_row(&rows);
        Ok(is_final.then(|| found.map(|relations| ring.polynomials_back(relations))))
    };
    Strategy::choose(Task::MatrixRelations, algebra, context).run(attempt, context)
}
