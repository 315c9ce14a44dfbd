//! An extension of K\[t…\] as an extension of K, with the t among its variables.
//!
//! The relation x·t = σ(t)·x + δ(t) is a rule for the pair t, x exactly when σ(t) is a unit of K
//! times t, plus smaller terms. The maps must also keep K within K, and the constants of the rules
//! must lie in K.
//!
//! The *inner* variables t come first in a flat monomial, so that t^a·x^α is standard:
//!
//! ```text
//! exponents:  [ t_0 … t_(m−1) | x_0 … x_(n−1) ]
//! ```
//!
//! The flat order compares the x and the position first, and the t only to break ties. So the terms
//! keep their order in both directions.
//!
//! Over K\[t…\]/(f…) the flat algebra is a quotient, by the ideal of the f. Its cover takes σ and δ
//! from their normal forms. Those may be consistent only modulo the f, and then there is no
//! flattening.

use crate::algebra::check;
use crate::algebra::quotient::Properties;
use crate::algebra::{Algebra, Gsi, Tables};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::monomial::Monomial;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::{Polynomial, Ring, Scalar, Term};

/// The flattening of an algebra, if it has one. The answer is kept with the algebra.
pub fn flattening<'a, R: Gsi>(
    algebra: &'a Algebra<R>,
    context: &Context,
) -> Result<Option<&'a Algebra<R>>> {
    let Some(built_in) = R::BUILT_IN else {
        return Ok(None);
    };
    if let Some(known) = algebra.0.flat.get() {
        return Ok(known.as_ref());
    }

    let flat = flat_algebra((built_in.algebra)(algebra), context)?.map(built_in.algebra_back);
    Ok(algebra.0.flat.get_or_init(|| flat).as_ref())
}

fn flat_algebra(algebra: &Algebra, context: &Context) -> Result<Option<Algebra>> {
    if algebra.is_quotient() {
        let Some(flat) = flattening(algebra.cover(), context)? else {
            return Ok(None);
        };
        return algebra
            .carry_ideal(flat.clone(), &|f| Ok(flatten(f)))
            .map(Some);
    }

    let Some(inner) = algebra.coefficients().capabilities().flattening else {
        return Ok(None);
    };
    if !algebra.is_bijective() {
        return Ok(None);
    }
    let Some(tables) = flat_tables(algebra, inner, context)? else {
        return Ok(None);
    };

    let order = algebra.order().with_minor_variables(inner.names.len());
    let flat = Algebra::from_tables(tables, order, context)?;
    let Some(ring) = algebra.coefficients().as_quotient() else {
        return Ok(Some(flat));
    };

    match check::rules(&flat, context) {
        Err(error) if error.kind() == ErrorKind::Invalid => return Ok(None),
        checked => checked?,
    }
    let moduli = ring
        .basis
        .iter()
        .map(|f| flatten(&algebra.constant(f.clone())));
    let properties = Properties {
        only_inverts: ring.only_inverts(),
        is_commutative: algebra.is_commutative(),
    };
    Ok(Some(flat.divided_by(moduli.collect(), properties)))
}

/// The tables of the flat algebra, unless some relation does not have the form of a rule over K.
fn flat_tables(
    algebra: &Algebra,
    inner: &PolynomialRing,
    context: &Context,
) -> Result<Option<Tables>> {
    let kernel = algebra.kernel();
    let base = &inner.base;
    let in_base = |c: &Scalar| c.sparse().as_constant(base);

    let m = inner.names.len();
    let n = algebra.variable_count();
    let generators = algebra.coefficients().generators();
    let base_generators = &generators[..base.generator_count()];
    let mut tables = Tables::new(base.clone(), [&inner.names, algebra.variables()].concat());

    for i in 0..n {
        for (k, (_, g)) in base_generators.iter().enumerate() {
            let Some(sigma) = in_base(&kernel.sigma(i, g, context)?) else {
                return Ok(None);
            };
            let Some(delta) = in_base(&kernel.delta(i, g, context)?) else {
                return Ok(None);
            };
            tables.set_sigma(m + i, k, sigma);
            tables.set_delta(m + i, k, delta);
        }

        for k in 0..m {
            let mut product = flatten(&times_inner_variable(
                algebra,
                i,
                Scalar::new(inner.variable(k)),
                context,
            )?);
            let tail = product.split_off_tail();

            let Some(Term {
                monomial,
                coefficient,
            }) = product.into_iter().next()
            else {
                return Ok(None);
            };
            let is_unit = base.inverse_in(&coefficient, context)?.is_some();
            if !is_unit || monomial != Monomial::pair(m + n, k, m + i) {
                return Ok(None);
            }
            tables.set_rule(k, m + i, coefficient, tail);
        }
    }

    for rule in kernel.rules() {
        let Some(constant) = in_base(&rule.constant) else {
            return Ok(None);
        };
        tables.set_rule(
            m + rule.earlier,
            m + rule.later,
            constant,
            flatten(&rule.tail),
        );
    }
    Ok(Some(tables))
}

/// x_i·t, for a variable t of the polynomials. In a quotient ring t need not be a normal form, and it
/// then stands for σ(t) wherever the two are equal.
fn times_inner_variable(
    algebra: &Algebra,
    i: usize,
    t: Scalar,
    context: &Context,
) -> Result<Polynomial> {
    let class = match algebra.coefficients().as_quotient() {
        Some(ring) => ring.reduced(t.clone(), context)?,
        None => t.clone(),
    };
    let sigma = algebra.kernel().sigma(i, &class, context)?;
    let delta = algebra.kernel().delta(i, &class, context)?;

    let x = Monomial::power(algebra.variable_count(), i, 1);
    let leading = Polynomial::term(
        algebra.coefficients(),
        x,
        if sigma == class { t } else { sigma },
    );
    Ok(leading.followed_by(algebra.constant(delta)))
}

/// Multiplies out the polynomial coefficients.
pub fn flatten(f: &Polynomial) -> Polynomial {
    let mut terms = Vec::with_capacity(f.len());
    for outer in f {
        for inner in outer.coefficient.sparse() {
            let exponents = inner
                .monomial
                .exponents
                .iter()
                .chain(&outer.monomial.exponents)
                .copied()
                .collect();
            let monomial = Monomial {
                position: outer.monomial.position,
                exponents,
            };
            terms.push(Term::new(monomial, inner.coefficient.clone()));
        }
    }
    Polynomial::from_iter(terms)
}

/// The inverse of [`flatten`]: the first `inner_count` variables go back into the coefficients.
pub fn unflatten(f: &Polynomial, inner_count: usize) -> Polynomial {
    let same_outer_part = |a: &Term, b: &Term| {
        a.position() == b.position()
            && a.monomial.exponents[inner_count..] == b.monomial.exponents[inner_count..]
    };
    let inner_part = |term: &Term| {
        Term::new(
            Monomial::new(&term.monomial.exponents[..inner_count], 0),
            term.coefficient.clone(),
        )
    };

    let mut terms = Vec::new();
    for group in f.chunk_by(same_outer_part) {
        let first = &group[0].monomial;
        let outer = Monomial::new(&first.exponents[inner_count..], first.position);
        let coefficient: Polynomial = group.iter().map(inner_part).collect();
        terms.push(Term::new(outer, Scalar::new(coefficient)));
    }
    Polynomial::from_iter(terms)
}
