//! Elimination of variables.
//!
//! Take an order that first compares a weight which is positive on the eliminated variables and
//! zero on the others. An element whose leading monomial is free of the eliminated variables is
//! then free of them altogether, and such elements of a basis are a basis of the part that is
//! wanted. In a noncommutative algebra the weight must also keep the tail of each relation below
//! its leading monomial. That is a system of linear inequalities, which may have no solution.

use itertools::Itertools;

use super::Submodule;
use crate::algebra::{Algebra, Gsi, LeftModel};
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::groebner::{self, Request};
use crate::monomial::{Monomial, weights};
use crate::ring::Ring;
use crate::syntax::unknown_name;

impl<R: Gsi> Submodule<R> {
    /// Generators of the part of the module that is free of the named variables, which may include
    /// variables of a polynomial coefficient ring. The other variables must span a subalgebra.
    ///
    /// An inverse goes with its variable. In a quotient, the generators lie in the subalgebra of the
    /// other variables, though their normal forms may mention the named ones.
    pub fn eliminate(&self, variables: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        let variables = variables.into_iter().collect_vec();
        let names = variables.iter().map(AsRef::as_ref).collect_vec();
        Context::enter(|context| self.eliminate_in(&names, context))
    }

    pub(crate) fn eliminate_in(&self, names: &[&str], context: &Context) -> Result<Self> {
        let model = LeftModel::flat(&self.algebra, self.side, context)?;
        let variables = model.algebra.variables();

        let mut eliminated = vec![false; variables.len()];
        for name in names {
            let Some(index) = variables.iter().position(|variable| variable == name) else {
                return Err(self.not_eliminable(name));
            };
            eliminated[index] = true;
            if let Some(partner) = model.algebra.partner(index) {
                eliminated[partner] = true;
            }
        }
        self.eliminate_where(&|index| eliminated[index], context)
    }

    /// [`eliminate`](Self::eliminate) for the variables with these indices in the flat model.
    /// Helper variables are found this way, because a user's variable may have the same name.
    pub(crate) fn eliminate_where(
        &self,
        is_eliminated: &dyn Fn(usize) -> bool,
        context: &Context,
    ) -> Result<Self> {
        self.derive(context, |_| {
            let model = LeftModel::flat(&self.algebra, self.side, context)?;
            let eliminated = (0..model.algebra.variable_count())
                .map(is_eliminated)
                .collect_vec();
            check_subalgebra(&model.algebra, &eliminated)?;
            let eliminating = with_eliminating_order(&model.algebra, &eliminated, context)?;

            let generators = eliminating.adopt_all(&model.all_to_model(&self.generators, context)?);
            let remains = |lead: &Monomial| is_free_of(lead, &eliminated);
            let request = Request {
                keep: Some(&remains),
                ..Request::default()
            };
            let basis = groebner::basis(&eliminating, generators, &request, context)?;

            // The normal forms of a quotient depend on the order, so they have to be found again.
            let part = self.sibling(&model, self.rank, basis, context)?;
            Ok(if model.algebra.is_quotient() {
                part
            } else {
                part.known_reduced()
            })
        })
    }

    fn not_eliminable(&self, name: &str) -> Error {
        let generators = self.algebra.generators();
        let known = generators
            .iter()
            .map(|(name, _)| name.as_str())
            .collect_vec();
        if !known.contains(&name) {
            return unknown_name(name, &known);
        }

        error!(
            Undefined,
            "{name} belongs to the coefficients; only the variables of K[t…] can be eliminated, \
             and only when each σ(t) is a multiple of t plus smaller terms"
        )
    }
}

fn is_free_of(monomial: &Monomial, eliminated: &[bool]) -> bool {
    monomial.support().all(|(index, _)| !eliminated[index])
}

/// Fails unless the variables that remain span a subalgebra.
fn check_subalgebra<R: Gsi>(algebra: &Algebra<R>, eliminated: &[bool]) -> Result<()> {
    let names = algebra.variables();
    for rule in algebra.kernel().rules() {
        let both_remain = !eliminated[rule.earlier] && !eliminated[rule.later];
        if both_remain && !rule.tail.monomials().all(|m| is_free_of(m, eliminated)) {
            return Err(error!(
                Undefined,
                "the remaining variables span no subalgebra: the relation of {} and {} involves \
                 an eliminated variable",
                names[rule.earlier],
                names[rule.later]
            ));
        }
    }
    Ok(())
}

fn with_eliminating_order<R: Gsi>(
    algebra: &Algebra<R>,
    eliminated: &[bool],
    context: &Context,
) -> Result<Algebra<R>> {
    match weights::find(&algebra.kernel().inequalities(), 0, eliminated, context)? {
        Some(weights) => Ok(algebra.with_order(algebra.order().refining(&weights))),
        None => Err(error!(
            Undefined,
            "no order that eliminates these variables fits the relations"
        )),
    }
}
