//! Minimal polynomials modulo a left module, by linear algebra on the normal forms of 1, s, s², ….
//!
//! Source: M. Noro, *An efficient modular algorithm for computing the global b-function* (2002).

use hashbrown::HashMap;
use itertools::Itertools;

use crate::context::Context;
use crate::error::Result;
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::linear::{Entries, Span, add_multiple, coordinates};
use crate::ring::univariate::Dense;
use crate::ring::{Polynomial, Scalar};

/// A normal form, as its coordinates with respect to the standard monomials.
type NormalForm = Entries<Monomial, Scalar>;

/// The monic m of least degree for which m(s)·`vector` lies in a left module. There must be one.
///
/// The quotient need not have finite dimension. So multiplication by s is worked out only for the
/// standard monomials that turn up in the powers of s.
pub fn minimal_polynomial(
    module: &Submodule,
    s: &Polynomial,
    vector: Polynomial,
    context: &Context,
) -> Result<Dense> {
    let algebra = module.algebra();
    let field = algebra.coefficients();

    let mut times_s: HashMap<Monomial, NormalForm> = HashMap::new();
    let mut earlier_powers = Span::new(field, true);
    let mut power = coordinates(module.normal_forms(&[vector], context)?.swap_remove(0));

    loop {
        if let Some(dependence) = earlier_powers.insert(power.clone(), context)? {
            return Ok(dependence);
        }

        let unseen = power
            .keys()
            .filter(|m| !times_s.contains_key(*m))
            .cloned()
            .collect_vec();
        if !unseen.is_empty() {
            let mut products = Vec::new();
            for monomial in &unseen {
                products.push(algebra.product(s, &algebra.monomial(monomial.clone()), context)?);
            }
            for (monomial, product) in unseen
                .into_iter()
                .zip(module.normal_forms(&products, context)?)
            {
                times_s.insert(monomial, coordinates(product));
            }
        }

        let mut next_power = NormalForm::new();
        for (monomial, coefficient) in &power {
            add_multiple(
                field,
                &mut next_power,
                coefficient,
                &times_s[monomial],
                context,
            )?;
        }
        power = next_power;
    }
}
