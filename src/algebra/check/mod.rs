//! The consistency check: whether σ, δ, the constants and the tails define a σ-PBW extension.
//!
//! `maps` tests that each σ is an endomorphism and each δ a σ-derivation. That comes first, because
//! products mean nothing otherwise. This file then tests each rule by itself, and `overlaps` tests
//! that the rules agree with each other and with the maps.

mod maps;
mod overlaps;

pub use maps::coefficient_maps;

use super::{Algebra, Gsi};
use crate::context::Context;
use crate::error::{Error, Result, abridged, ensure, error};
use crate::monomial::{Monomial, MonomialOrder, weights};

/// Checks that the constants are units, that each tail is smaller than its pair, and that every
/// overlap has one value.
pub fn rules<R: Gsi>(algebra: &Algebra<R>, context: &Context) -> Result<()> {
    let ring = algebra.coefficients();
    let n = algebra.variable_count();

    for rule in algebra.kernel().rules() {
        let x = &algebra.variables()[rule.earlier];
        let y = &algebra.variables()[rule.later];
        ensure!(
            ring.inverse_in(&rule.constant, context)?.is_some(),
            Invalid,
            "in {y}*{x} = c*{x}*{y} + …, the constant c = {} is not invertible",
            abridged(&ring.format(&rule.constant), 60)
        );

        let pair = Monomial::pair(n, rule.earlier, rule.later);
        if let Some(largest) = rule.tail.monomials().next()
            && algebra.order().cmp(largest, &pair).is_ge()
        {
            let term = algebra.show(&algebra.monomial(largest.clone()));
            return Err(unfit_order(
                &format!("{y}*{x}"),
                &term,
                &algebra.kernel().inequalities(),
                context,
            )?);
        }
    }

    overlaps::with_coefficients(algebra, context)?;
    overlaps::of_variables(algebra, context)
}

/// The error for a tail whose `term` is not smaller than its `pair`. It names an order that
/// satisfies all the `inequalities` of the rules, if there is one. The search can be stopped.
pub fn unfit_order(
    pair: &str,
    term: &str,
    inequalities: &[Vec<i64>],
    context: &Context,
) -> Result<Error> {
    let advice = match fitting_order(inequalities, context)? {
        Some(order) => format!("order = \"{order}\" fits"),
        None => "no monomial order fits these relations".to_owned(),
    };
    Ok(error!(
        Invalid,
        "the order does not fit the relations: the tail of {pair} has the larger term {term}; \
         {advice}"
    ))
}

/// An order by weights that satisfy each of the `inequalities` strictly. There must be at least one.
pub fn fitting_order(
    inequalities: &[Vec<i64>],
    context: &Context,
) -> Result<Option<MonomialOrder>> {
    let all_positive = vec![true; inequalities[0].len()];
    Ok(
        weights::find(inequalities, 1, &all_positive, context)?.map(|weights| {
            if weights.iter().all(|&w| w == 1) {
                MonomialOrder::DegRevLex
            } else {
                MonomialOrder::Weighted(weights)
            }
        }),
    )
}
