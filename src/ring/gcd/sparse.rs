//! The operations on polynomials over a Euclidean domain that the heuristic gcd is made of.

use super::domain::{Euclidean, Sparse};
use crate::context::Context;
use crate::error::Result;
use crate::sorting::Arrange;

/// The gcd of the coefficients.
pub fn content<D: Euclidean>(domain: &D, f: &Sparse<D>, context: &Context) -> Result<D::Element> {
    let one = domain.one();
    let mut content = domain.zero();
    for c in f.values() {
        if content == one {
            break;
        }
        content = domain.gcd(&content, c, context)?;
    }
    Ok(content)
}

/// f/c, for a divisor c of every coefficient.
pub fn divided_by_constant<D: Euclidean>(
    domain: &D,
    mut f: Sparse<D>,
    c: &D::Element,
    context: &Context,
) -> Result<Sparse<D>> {
    if *c != domain.one() {
        for a in f.values_mut() {
            *a = domain.exact_quotient(a, c, context)?;
        }
    }
    Ok(f)
}

/// c·f.
pub fn scaled<D: Euclidean>(
    domain: &D,
    c: &D::Element,
    mut f: Sparse<D>,
    context: &Context,
) -> Result<Sparse<D>> {
    if *c != domain.one() {
        for a in f.values_mut() {
            *a = domain.mul(c, a, context)?;
        }
    }
    Ok(f)
}

/// f/g, if the division is exact.
pub fn divide<D: Euclidean>(
    domain: &D,
    f: &Sparse<D>,
    g: &Sparse<D>,
    context: &Context,
) -> Result<Option<Sparse<D>>> {
    let Some((leading, leading_coefficient)) = g.last_key_value() else {
        return Ok(None);
    };
    let zero = domain.zero();

    // In an exact division no degree passes that of f. This ends most other divisions early.
    let mut bound = leading.clone();
    for monomial in f.keys() {
        bound = bound.lcm(monomial);
    }

    let mut rest = f.clone();
    let mut quotient = Vec::new();
    while let Some((monomial, c)) = rest.pop_last() {
        if c == zero {
            continue;
        }
        let (factor, remainder) = domain.div_rem(&c, leading_coefficient, context)?;
        if remainder != zero || !leading.divides(&monomial) || !monomial.divides(&bound) {
            return Ok(None);
        }

        let shift = monomial.over(leading);
        for (lower, b) in g.iter().rev().skip(1) {
            let entry = rest
                .entry(lower.times(&shift)?)
                .or_insert_with(|| domain.zero());
            domain.sub_mul(entry, &factor, b, context)?;
        }
        quotient.push((shift, factor));
    }
    Ok(Some(quotient.into_iter().rev().collect()))
}

/// The image of `f` when `variable` takes the value `point`.
pub fn evaluate<D: Euclidean>(
    domain: &D,
    f: &Sparse<D>,
    variable: usize,
    point: &D::Element,
    context: &Context,
) -> Result<Sparse<D>> {
    let mut terms: Vec<_> = f.iter().collect();
    terms.arrange_by_key(|(monomial, _)| monomial.exponents[variable]);

    // The power is kept as −point^exponent, because a domain subtracts products in place.
    let mut exponent = 0;
    let mut negated_power = domain.neg(&domain.one());

    let mut image = Sparse::<D>::new();
    for (monomial, c) in terms {
        while exponent < monomial.exponents[variable] {
            context.spend(domain.height(&negated_power) / 8)?;
            negated_power = domain.mul(point, &negated_power, context)?;
            exponent += 1;
        }
        let entry = image
            .entry(monomial.clone().with(variable, 0))
            .or_insert_with(|| domain.zero());
        domain.sub_mul(entry, c, &negated_power, context)?;
    }

    image.retain(|_, c| *c != domain.zero());
    Ok(image)
}

/// The polynomial with the smallest coefficients that has this image at `point`. Its coefficients
/// are the digits of those of the image, in the base `point`.
pub fn expand<D: Euclidean>(
    domain: &D,
    image: Sparse<D>,
    variable: usize,
    point: &D::Element,
    context: &Context,
) -> Result<Sparse<D>> {
    let zero = domain.zero();
    let mut f = Sparse::<D>::new();
    for (monomial, mut rest) in image {
        for exponent in 0.. {
            let (quotient, digit) = domain.div_rem(&rest, point, context)?;
            if digit != zero {
                f.insert(monomial.clone().with(variable, exponent), digit);
            }
            if quotient == zero {
                break;
            }
            rest = quotient;
        }
    }
    Ok(f)
}
