//! The relations that show some vectors to be a Gröbner basis.
//!
//! Each starts from a syzygy of leading terms. Its S-element is divided by the basis, and the quotients are
//! subtracted. What is left is a sum with the value 0, whose largest terms are those of the syzygy (F.-O. Schreyer,
//! *Die Berechnung von Syzygien mit dem verallgemeinerten Weierstraßschen Divisionssatz*, 1980).

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::general::division::{Combination, Depth, Divisor, divide, expand, numbered};
use crate::groebner::general::leading_syzygies::leading_syzygies;
use crate::ring::{Coefficients, Polynomial};

pub type Relation = Combination<Coefficients>;

/// The relations of each vector from number `first` on with the vectors before it.
pub fn relations(
    algebra: &Algebra,
    basis: &[Polynomial],
    first: usize,
    context: &Context,
) -> Result<Vec<Relation>> {
    /// With fewer vectors than this, threads cost more than they gain.
    const WORTH_THREADS: usize = 20;

    let divisors = numbered(basis);
    let of_vector = |last: usize, context: &Context| -> Result<Vec<Relation>> {
        let syzygies = leading_syzygies(algebra, &divisors[..=last], &|_| 0, context)?;
        syzygies
            .into_iter()
            .map(|syzygy| completed(algebra, syzygy.terms, &divisors, context))
            .collect()
    };

    let found: Result<Vec<_>> = context.map_in_parallel(
        (first..basis.len()).collect(),
        basis.len() > WORTH_THREADS,
        of_vector,
    );
    Ok(found?.into_iter().flatten().collect())
}

/// The relation that starts with a combination whose largest terms cancel.
pub fn completed(
    algebra: &Algebra,
    start: Relation,
    basis: &[Divisor<Coefficients>],
    context: &Context,
) -> Result<Relation> {
    let value = expand(algebra, &start, basis, context)?;
    let divided = divide(algebra, value, &|_| basis, Depth::Top, context)?;
    ensure!(
        divided.remainder.is_zero(),
        Undefined,
        "an S-element of the basis leaves a remainder"
    );
    Ok(start.followed_by(algebra.negated(&divided.quotients)))
}
