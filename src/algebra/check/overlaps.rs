//! Whether the rules agree with each other, and with σ and δ.
//!
//! The relations rewrite x_j·x_i for i < j, and x_i·r for a coefficient r. Rewriting ends, because
//! each tail is smaller than its pair. By the diamond lemma (G. Bergman, *The diamond lemma for
//! ring theory*, 1978), the standard monomials are then a basis exactly when each word in which two
//! relations overlap has one value, whichever of the two is used first. There are three kinds:
//!
//! - x_i·r·s has one value when σ_i is an endomorphism and δ_i a σ_i-derivation. `maps` tests that.
//! - x_j·x_i·r, for i < j. The r for which it has one value form a subring that is closed under
//!   inverses, so it is enough to try the generators of the ring.
//! - x_k·x_j·x_i, for i < j < k.
//!
//! The kernel can evaluate an overlap before the data are known to be consistent, because all that
//! it does is to apply the relations.

use itertools::Itertools;

use crate::algebra::{Algebra, Gsi, Kernel};
use crate::context::Context;
use crate::error::{Result, abridged, error};
use crate::ring::{Kind, Polynomial, Term};

/// Checks the overlaps x_j·x_i·t, for each generator t of the coefficient ring.
pub fn with_coefficients<R: Gsi>(algebra: &Algebra<R>, context: &Context) -> Result<()> {
    let kernel = algebra.kernel();
    let n = algebra.variable_count();

    for (name, t) in kernel.ring.generators() {
        let mut commutes_with_t = Vec::with_capacity(n);
        for i in 0..n {
            commutes_with_t.push(
                kernel.sigma(i, &t, context)? == t
                    && kernel.ring.is_zero(&kernel.delta(i, &t, context)?),
            );
        }

        let t = algebra.constant(t);
        for [i, j] in (0..n).array_combinations() {
            let all_commute =
                commutes_with_t[i] && commutes_with_t[j] && kernel.rule(i, j).is_none();
            if !all_commute {
                check_overlap(algebra, j, i, &t, &name, context)?;
            }
        }
    }
    Ok(())
}

/// Checks the overlaps x_k·x_j·x_i. Only those within one factor of the tensor product can fail.
pub fn of_variables<R: Gsi>(algebra: &Algebra<R>, context: &Context) -> Result<()> {
    let kernel = algebra.kernel();
    let is_of_lie_type = is_of_lie_type(kernel);

    for factor in &kernel.factors {
        if factor
            .iter()
            .array_combinations()
            .all(|[&i, &j]| only_scales(kernel, i, j))
        {
            continue;
        }
        for [&i, &j, &k] in factor.iter().array_combinations() {
            if !can_fail(kernel, i, j, k) {
                continue;
            }
            if is_of_lie_type && satisfies_jacobi(algebra, i, j, k, context)? {
                continue;
            }
            check_overlap(
                algebra,
                k,
                j,
                &algebra.variable(i),
                &kernel.names[i],
                context,
            )?;
        }
    }
    Ok(())
}

/// Whether the overlap x_k·x_j·x_i has to be computed, for i < j < k.
fn can_fail<R: Gsi>(kernel: &Kernel<R>, i: usize, j: usize, k: usize) -> bool {
    // Both ways of rewriting then give x_i·x_j·x_k times the same three central constants.
    if only_scales(kernel, i, j) && only_scales(kernel, i, k) && only_scales(kernel, j, k) {
        return false;
    }

    // Both ways of rewriting then give the third variable times the one relation.
    !(commutes_with_relation(kernel, k, i, j)
        || commutes_with_relation(kernel, j, i, k)
        || commutes_with_relation(kernel, i, j, k))
}

/// Whether x_later·x_earlier is a central multiple of x_earlier·x_later.
fn only_scales<R: Gsi>(kernel: &Kernel<R>, earlier: usize, later: usize) -> bool {
    kernel
        .rule(earlier, later)
        .is_none_or(|rule| kernel.has_central_rules && rule.tail.is_zero())
}

/// Whether a variable commutes with everything that occurs in the relation of a pair.
fn commutes_with_relation<R: Gsi>(
    kernel: &Kernel<R>,
    variable: usize,
    earlier: usize,
    later: usize,
) -> bool {
    let commutes = |other: usize| {
        kernel
            .rule(other.min(variable), other.max(variable))
            .is_none()
    };

    kernel.has_central_rules
        && commutes(earlier)
        && commutes(later)
        && kernel
            .rule(earlier, later)
            .is_none_or(|rule| rule.tail_variables().all(commutes))
}

/// Whether each rule says that the bracket of two variables has degree at most 1, with central
/// coefficients. Enveloping algebras and Weyl algebras are of this type.
fn is_of_lie_type<R: Gsi>(kernel: &Kernel<R>) -> bool {
    kernel.has_central_rules
        && kernel.rules().all(|rule| {
            kernel.ring.is_one(&rule.constant)
                && rule.tail.monomials().all(|monomial| monomial.degree() <= 1)
        })
}

/// Whether \[\[x_i, x_j\], x_k\] and its two cyclic shifts add up to zero.
///
/// In an algebra of Lie type, that sum is the difference between the two values of the overlap, as
/// in the proof of the Poincaré–Birkhoff–Witt theorem. It is read off the tails, which is much
/// faster than multiplying.
fn satisfies_jacobi<R: Gsi>(
    algebra: &Algebra<R>,
    i: usize,
    j: usize,
    k: usize,
    context: &Context,
) -> Result<bool> {
    let kernel = algebra.kernel();
    let ring = &kernel.ring;

    // The tail of a pair is [x_later, x_earlier]. The other way round, the bracket changes sign.
    let tail = |a: usize, b: usize| {
        kernel
            .rule(a.min(b), a.max(b))
            .map_or(&[][..], |rule| &rule.tail)
    };

    let mut terms = Vec::new();
    for (a, b, c) in [(i, j, k), (j, k, i), (k, i, j)] {
        for inner in tail(a, b) {
            // A constant term commutes with x_c.
            let Some((v, _)) = inner.monomial.support().next() else {
                continue;
            };
            let changes_sign = (a < b) != (v < c);

            for outer in tail(v, c) {
                let product = ring.mul_in(&inner.coefficient, &outer.coefficient, context)?;
                let coefficient = if changes_sign {
                    ring.neg(&product)
                } else {
                    product
                };
                terms.push(Term::new(outer.monomial.clone(), coefficient));
            }
        }
    }

    context.spend(200 * (1 + terms.len() as u64))?;
    Ok(algebra.collect(terms, context)?.is_zero())
}

/// Checks that (x_k·x_j)·last = x_k·(x_j·last). The error calls the last factor `name`.
fn check_overlap<R: Gsi>(
    algebra: &Algebra<R>,
    k: usize,
    j: usize,
    last: &Polynomial<R>,
    name: &str,
    context: &Context,
) -> Result<()> {
    let (z, y) = (algebra.variable(k), algebra.variable(j));
    let left_first = algebra.product(&algebra.product(&z, &y, context)?, last, context)?;
    let right_first = algebra.product(&z, &algebra.product(&y, last, context)?, context)?;

    if left_first == right_first {
        return Ok(());
    }

    let difference = algebra.sum(left_first.clone(), algebra.negated(&right_first), context)?;
    let [left_first, right_first, shown_difference] =
        [&left_first, &right_first, &difference].map(|f| abridged(&algebra.show(f), 400));
    let conditions = conditions_for_zero(algebra, &difference, context)?;

    let (z, y) = (&algebra.variables()[k], &algebra.variables()[j]);
    Err(error!(
        Invalid,
        "the relations are not consistent: an overlap has two values\n  \
         ({z}*{y})*{name} = {left_first}\n  {z}*({y}*{name}) = {right_first}\n\
         Their difference is {shown_difference}.{conditions}"
    ))
}

/// A sentence on the values of the parameters at which `difference` vanishes. It is empty unless
/// every coefficient is a central expression in parameters of a built-in ring.
fn conditions_for_zero<R: Gsi>(
    algebra: &Algebra<R>,
    difference: &Polynomial<R>,
    context: &Context,
) -> Result<String> {
    let Some(built_in) = R::BUILT_IN else {
        return Ok(String::new());
    };
    let algebra = (built_in.algebra)(algebra);
    let ring = algebra.coefficients();

    let mut conditions = Vec::new();
    for c in built_in.polynomial(difference).coefficients() {
        let (polynomials, numerator) = match ring.kind() {
            Kind::Fractions(field) => (&field.ring, &c.fraction().num),
            Kind::Polynomials(polynomials) => (polynomials, c.sparse()),
            Kind::Quotient(quotient) => (quotient.polynomials(), c.sparse()),
            Kind::Rationals
            | Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Extension { .. } => {
                return Ok(String::new());
            }
        };
        if !algebra.kernel().is_central(c, context)? {
            return Ok(String::new());
        }
        if numerator.leading_monomial().is_constant() && polynomials.base.generator_count() == 0 {
            return Ok(" It vanishes for no value of the parameters.".into());
        }

        let mut coefficients = numerator.coefficients().cloned().collect_vec();
        polynomials.base.normalize_in(&mut coefficients, context)?;
        let terms = numerator.monomials().cloned().zip(coefficients);
        let normalised = terms.map(|(monomial, c)| Term::new(monomial, c)).collect();
        conditions.push(format!("{} = 0", polynomials.format(&normalised)));
    }

    let conditions = abridged(&conditions.iter().unique().join(" and "), 400);
    Ok(format!(" It vanishes when {conditions}."))
}
