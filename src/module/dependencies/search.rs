//! The relations with constant coefficients, when the variables act on the field K.
//!
//! The linear relations over K among the products f^α·1 of degree at most d, in A/M, form a space R.
//! Write a constant vector of R in the reduced echelon basis b_j. Its coordinates c_j are entries of that
//! vector, so they are constant too, and Σ c_j·(σ(b_j) − b_j) and Σ c_j·δ(b_j) vanish. These conditions
//! cut out a smaller space that holds all the constant vectors, and repeating them leaves just their span.
//!
//! The degree is raised until the relations found leave no standard monomial of degree d. Any further
//! relation would then reduce to one of lower degree, so they generate all. If the elements have too
//! few relations that never happens, and no bound on d is known, so the search has a limit on its work.

use hashbrown::HashMap;

use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Request};
use crate::module::dimension::staircase_below;
use crate::monomial::Monomial;
use crate::ring::linear::{Entries, add_multiple, coordinates, relations_among};
use crate::ring::{Polynomial, Ring, Term};
use crate::sorting::Arrange;

const SEARCH_WORK: u64 = 2_000_000_000;

type Relation<R> = Entries<usize, <R as Ring>::Element>;

/// Generators of the relations, in `polynomials`, modulo the left ideal with this basis. There are none
/// if the search gives up.
pub fn by_degree<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    elements: &[Polynomial<R>],
    polynomials: &Algebra<R>,
    context: &Context,
) -> Result<Option<Vec<Polynomial<R>>>> {
    let all_monomials = staircase_below(polynomials, 1, &[], context)?;
    let mut values: HashMap<Monomial, Polynomial<R>> = HashMap::new();

    context.within_budget(SEARCH_WORK, || {
        let mut degree = 1;
        loop {
            let mut monomials = all_monomials.monomials_up_to(degree, context)?;
            monomials.arrange_by(|a, b| polynomials.order().cmp(a, b));

            for monomial in &monomials[values.len()..] {
                let value = match monomial.support().next() {
                    Some((i, e)) => algebra.product(
                        &elements[i],
                        &values[&monomial.clone().with(i, e - 1)],
                        context,
                    )?,
                    None => algebra.basis_vector(0),
                };
                let mut forms = groebner::normal_forms(algebra, basis, &[value], context)?;
                values.insert(monomial.clone(), forms.swap_remove(0));
            }

            let vectors = monomials
                .iter()
                .map(|m| coordinates(values[m].clone()))
                .collect();
            let relations = constant_part(
                algebra,
                relations_among(algebra.coefficients(), vectors, context)?,
                context,
            )?;
            let as_polynomial = |relation: Relation<R>| {
                polynomials.adopt(
                    relation
                        .into_iter()
                        .map(|(k, c)| Term::new(monomials[k].clone(), c)),
                )
            };
            let found = groebner::basis(
                polynomials,
                relations.into_iter().map(as_polynomial).collect(),
                &Request::default(),
                context,
            )?;

            let standard = staircase_below(polynomials, 1, &found, context)?
                .monomials_up_to(degree, context)?;
            if standard.iter().all(|monomial| monomial.degree() < degree) {
                return Ok(found);
            }
            degree += 1 + degree / 2;
        }
    })
}

/// A basis of the constant vectors in a space. Both bases are in reduced echelon form.
fn constant_part<R: Gsi>(
    algebra: &Algebra<R>,
    mut basis: Vec<Relation<R>>,
    context: &Context,
) -> Result<Vec<Relation<R>>> {
    let field = algebra.coefficients();
    loop {
        let changes = basis
            .iter()
            .map(|vector| changes_of(algebra, vector, context))
            .collect::<Result<Vec<_>>>()?;
        if changes.iter().all(Entries::is_empty) {
            return Ok(basis);
        }

        let mut smaller = Vec::new();
        for combination in relations_among(field, changes, context)? {
            let mut vector = Entries::new();
            for (j, c) in combination {
                add_multiple(field, &mut vector, &c, &basis[j], context)?;
            }
            smaller.push(vector);
        }
        basis = smaller;
    }
}

/// The entries of σ(v) − v and of δ(v), for every variable.
fn changes_of<R: Gsi>(
    algebra: &Algebra<R>,
    vector: &Relation<R>,
    context: &Context,
) -> Result<Entries<[usize; 3], R::Element>> {
    let (field, kernel) = (algebra.coefficients(), algebra.kernel());

    let mut changes = Entries::new();
    for (&place, c) in vector {
        for i in 0..algebra.variable_count() {
            changes.insert(
                [i, 0, place],
                field.sub_in(&kernel.sigma(i, c, context)?, c, context)?,
            );
            changes.insert([i, 1, place], kernel.delta(i, c, context)?);
        }
    }
    changes.retain(|_, change| !field.is_zero(change));
    Ok(changes)
}
