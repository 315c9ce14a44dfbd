//! The roots in ZZ of a polynomial over any field of characteristic 0.
//!
//! The field is a vector space over QQ, so a whole number is a root only if it is a root of each
//! coordinate of the polynomial. The roots of one coordinate are found, and each is tried.

use crate::algebra::Gsi;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::ring::factor::{rational_roots, squarefree_part};
use crate::ring::univariate::Dense;
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// The roots of a polynomial whose last coefficient is not zero. One beyond the range of a machine word
/// is given as the end of that range, where [`within_reach`] refuses it.
pub fn integer_roots(field: &Coefficients, f: &[Scalar], context: &Context) -> Result<Vec<i64>> {
    let coordinate = squarefree_part(&last_coordinate(field, f, context)?, context)?;

    let mut roots = Vec::new();
    for root in rational_roots(&coordinate, context)?
        .into_iter()
        .filter(|root| root.den.is_one())
    {
        let point = field.whole(&root.num);
        let value = f.iter().rev().try_fold(field.zero(), |sum, c| {
            field.add_in(&field.mul_in(&sum, &point, context)?, c, context)
        })?;
        if value.is_zero() {
            let far = i64::MAX / 4;
            roots.push(
                root.num
                    .small()
                    .unwrap_or(if root.is_negative() { -far } else { far })
                    .clamp(-far, far),
            );
        }
    }
    Ok(roots)
}

/// A coordinate over QQ in which the last coefficient is not zero.
fn last_coordinate(field: &Coefficients, f: &[Scalar], context: &Context) -> Result<Dense> {
    let Some(base) = field.base() else {
        return Ok(f.to_vec());
    };
    let mut coordinate = vec![base.zero(); f.len()];
    let (places, mut values): (Vec<_>, Vec<_>) = f
        .iter()
        .cloned()
        .enumerate()
        .filter(|(_, c)| !c.is_zero())
        .unzip();

    if let Kind::Fractions(_) = field.kind() {
        field.normalize_in(&mut values, context)?;
        let monomial = values[values.len() - 1].fraction().num.leading_monomial();
        for (&place, value) in places.iter().zip(&values) {
            if let Some(term) = value
                .fraction()
                .num
                .iter()
                .find(|term| term.monomial == *monomial)
            {
                coordinate[place] = term.coefficient.clone();
            }
        }
    } else {
        let power = values[values.len() - 1].dense().len() - 1;
        for (&place, value) in places.iter().zip(&values) {
            if let Some(c) = value.dense().get(power) {
                coordinate[place] = c.clone();
            }
        }
    }
    last_coordinate(base, &coordinate, context)
}

/// Refuses a bound on an order, a degree or a distance that no computation could follow.
pub fn within_reach(bound: i64) -> Result<i64> {
    ensure!(
        bound <= limits::LOCAL_EXPONENT,
        Limit,
        "a local exponent, or a distance between singularities, passes the limit of {}",
        limits::LOCAL_EXPONENT
    );
    Ok(bound)
}
