//! One basis for a space of rational functions, whichever basis it was found in.
//!
//! Over a common denominator the functions are polynomials in the variables, with coefficients in the field of
//! the other generators. Those polynomials are brought to reduced echelon form. Its entries are the relations
//! among the columns of their matrix, so no rows need to be combined.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::algebra::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::linear::{Row, ScaledRow, quotient};
use crate::monomial::Monomial;
use crate::ring::fraction::FractionField;
use crate::ring::linear::Span;
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};

/// The degree of a monomial in the variables and its exponents, which sorts as deglex does.
type Power = (u64, Vec<u32>);

/// The basis of the span of some functions, which are independent over the field of the generators that are
/// not among `variables`. The leading monomials ascend.
pub fn echelon_basis(
    field: &Coefficients,
    variables: &[usize],
    functions: Vec<Scalar>,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let Kind::Fractions(fractions) = field.kind() else {
        unreachable!("the operators act on a field of functions");
    };
    let functions = ScaledRow::new(field, functions.into_iter().enumerate().collect(), context)?;

    let mut columns: BTreeMap<Power, Row> = BTreeMap::new();
    for (&row, numerator) in &functions.entries {
        for (power, c) in by_powers(fractions, variables, &numerator.fraction().num) {
            columns.entry(power).or_default().insert(row, c);
        }
    }

    let mut span = Span::new(field, true);
    let mut numerators: Vec<Scalar> = Vec::new();
    for ((_, exponents), column) in columns.into_iter().rev() {
        let mut monomial = Monomial::one(field.own_names().len());
        monomial.exponents.copy_from_slice(&exponents);
        let term = Term::new(monomial, fractions.ring.base.one());
        let monomial = Scalar::new(fractions.polynomial([term].into_iter().collect()));

        let Some(relation) = span.insert(column, context)? else {
            numerators.push(monomial);
            continue;
        };
        for (numerator, c) in numerators.iter_mut().zip(&relation) {
            *numerator = field.sub_in(numerator, &field.mul_in(c, &monomial, context)?, context)?;
        }
    }

    // The common factor is only determined up to a constant, until its two parts are made monic.
    let leading = |f| by_powers(fractions, variables, f).into_values().next_back();
    let parts = functions.scale.fraction();
    let (above, below) = (leading(&parts.num), leading(&parts.den));
    let (above, below) = above.zip(below).expect("the factor is not zero");
    let constant = quotient(field, &above, &below, context)?;
    let factor = quotient(field, &functions.scale, &constant, context)?;

    numerators
        .iter()
        .rev()
        .map(|f| without_number(field.mul_in(&factor, f, context)?, context))
        .collect()
}

/// The coefficient of each power of the variables in a polynomial.
fn by_powers(
    fractions: &FractionField,
    variables: &[usize],
    f: &Polynomial,
) -> BTreeMap<Power, Scalar> {
    // Terms with the same power keep their order when they are divided by it.
    let mut parts: BTreeMap<Power, Vec<Term>> = BTreeMap::new();
    for term in f.iter() {
        let mut rest = term.clone();
        let mut exponents = vec![0; rest.monomial.exponents.len()];
        for &k in variables {
            exponents[k] = std::mem::take(&mut rest.monomial.exponents[k]);
        }
        let degree = exponents.iter().copied().map(u64::from).sum();
        parts.entry((degree, exponents)).or_default().push(rest);
    }

    let as_function =
        |terms: Vec<Term>| Scalar::new(fractions.polynomial(terms.into_iter().collect()));
    parts
        .into_iter()
        .map(|(power, terms)| (power, as_function(terms)))
        .collect()
}

/// The rational multiple of a function whose numerator and denominator are primitive and lead with a plus.
fn without_number(f: Scalar, context: &Context) -> Result<Scalar> {
    let mut fraction = f.fraction().clone();
    for part in [&mut fraction.num, &mut fraction.den] {
        let mut numbers = part.coefficients().cloned().collect_vec();
        Coefficients::rationals().normalize_in(&mut numbers, context)?;
        for (term, number) in part.iter_mut().zip(numbers) {
            term.coefficient = number;
        }
    }
    Ok(Scalar::new(fraction))
}
