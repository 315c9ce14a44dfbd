//! An ideal of K[x_1, …, x_n] as a system of equations: the steps that both solvers take.

use crate::algebra::{Algebra, Side};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::fglm;
use crate::module::Submodule;
use crate::monomial::TermOrder;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Polynomial, Ring, Scalar};

/// Checks that a module is a system of equations, and gives the same ideal in the order degrevlex,
/// where its basis is cheapest. The ideal of a quotient becomes part of the system.
pub fn as_system(module: &Submodule) -> Result<Submodule> {
    let declared = module.algebra();
    declared.require_commutative("solving")?;
    ensure!(
        module.rank() == 1,
        Undefined,
        "a system of equations is an ideal, not a module of rank {}",
        module.rank()
    );

    let cover = declared.cover();
    ensure!(
        cover.is_commutative(),
        Undefined,
        "solving needs variables that commute before the quotient is taken"
    );

    let algebra = cover.with_order(TermOrder::degrevlex(cover.variable_count()));
    if algebra == *declared {
        return Ok(module.clone());
    }
    let equations = [module.terms(), declared.ideal_generators()].concat();
    Ok(Submodule::new(
        &algebra,
        1,
        Side::Left,
        algebra.adopt_all(&equations),
    ))
}

/// Drops from each point the coordinates that belong to inverses.
pub fn without_inverses<T>(algebra: &Algebra, mut points: Vec<Vec<T>>) -> Vec<Vec<T>> {
    for point in &mut points {
        let mut variables = 0..;
        point.retain(|_| variables.next().is_some_and(|i| !algebra.is_inverse(i)));
    }
    points
}

/// The system with more equations.
pub fn with_equations(
    system: &Submodule,
    more: Vec<Polynomial>,
    context: &Context,
) -> Result<Submodule> {
    let mut equations = system.reduced_basis(context)?.to_vec();
    equations.extend(more);
    Ok(Submodule::new(system.algebra(), 1, Side::Left, equations))
}

/// The monic m of least degree for which m(f) lies in an ideal of dimension zero, which is given by
/// its reduced basis. The roots of m are the values of f at the solutions.
pub fn minimal_polynomial(
    algebra: &Algebra,
    basis: &[Polynomial],
    f: &Polynomial,
    context: &Context,
) -> Result<Dense> {
    let relations = fglm::relations(
        algebra,
        basis,
        std::slice::from_ref(f),
        &TermOrder::degrevlex(1),
        context,
    )?;
    Ok(Univariate(algebra.coefficients()).dense(&relations[0]))
}

/// f(x_i), as an element of the algebra.
pub fn in_variable(algebra: &Algebra, f: &[Scalar], i: usize) -> Polynomial {
    Univariate(algebra.coefficients()).in_variable(f, i, algebra.variable_count())
}
