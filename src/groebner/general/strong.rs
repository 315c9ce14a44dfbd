//! The extra step of Buchberger's algorithm over a principal ideal ring that is not a field.
//!
//! Suppose that 6·x is in the basis over ZZ and that 4·x arrives. Together they can cancel 2·x, so
//! the theory asks for nothing more. But each such reduction multiplies by Bézout's cofactors, and
//! the coefficients explode. So the combination that has the gcd as its leading coefficient joins
//! the basis in place of the newcomer, as in a *strong* basis, where one element is enough for
//! each reduction. The newcomer goes back to the queue, so the module stays the same.
//!
//! Source: A. Kandri-Rody and D. Kapur, Computing a Gröbner basis of a polynomial ideal over a
//! Euclidean domain (1988).

use super::division::{ALL, Combination, Depth, Divisor, Multiples, divide, expand};
use super::partial_basis::PartialBasis;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// A vector with the leading monomial of the newcomer, and a proper divisor of its coefficient.
pub struct Stronger<R: Gsi> {
    pub vector: Polynomial<R>,
    /// The vector in terms of the elements. The newcomer has the first number that is free.
    pub origin: Combination<R>,
}

/// The combination of `newcomer` and the basis whose leading coefficient is the gcd of all that are
/// available at its leading monomial. There is none if the newcomer has that coefficient already.
pub fn stronger<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &PartialBasis<R>,
    newcomer: &Polynomial<R>,
    sugar: i64,
    context: &Context,
) -> Result<Option<Stronger<R>>> {
    let ring = algebra.coefficients();
    let lead = newcomer.leading_term();
    let active = basis.active();
    let usable = |monomial: &Monomial| basis.usable(&active, monomial, sugar);

    let mut divisors = usable(&lead.monomial).to_vec();
    divisors.push(Divisor {
        number: basis.len(),
        polynomial: newcomer,
    });
    let multiples = Multiples::new(algebra, &lead.monomial, &divisors, ALL, context)?;

    let ideal = ring.ideal_basis_in(&multiples.coefficients, context)?;
    let [gcd] = &ideal[..] else { return Ok(None) };
    if ring
        .cofactors_in(gcd, std::slice::from_ref(&lead.coefficient), context)?
        .is_some()
    {
        return Ok(None);
    }
    let Some(combination) = multiples.reaching(ring, gcd, context)? else {
        return Ok(None);
    };

    let mut vector = expand(algebra, &combination, &divisors, context)?;
    let tail = divide(
        algebra,
        vector.split_off_tail(),
        &usable,
        Depth::Canonical,
        context,
    )?;
    Ok(Some(Stronger {
        vector: vector.followed_by(tail.remainder),
        origin: combination.followed_by(algebra.negated(&tail.quotients)),
    }))
}
