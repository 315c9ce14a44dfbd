//! The product of two polynomials, in normal form.
//!
//! The product of two terms, (a·x^α)·(b·x^β), is found in two steps. First b moves to the left of
//! x^α. Then each product of monomials is put in standard form, which takes the rule of every
//! *inversion*: a variable x_j of x^α and an earlier variable x_i of x^β that do not commute.
//!
//! The factors of the tensor product commute, so each is treated by itself.
//!
//! - If no inversion in a factor has a tail, and the rules are central, the exponents just add.
//!   An inversion contributes the scalar c_ij^(α_j·β_i).
//! - Otherwise the factor's part of the product is looked up in the table of `straighten`.
//!
//! Terms are handed to a closure as they arise, unsorted and with repeats, and the caller sums
//! them.

use std::sync::Arc;

use hashbrown::HashMap;
use itertools::Itertools;
use smallvec::SmallVec;

use super::Kernel;
use super::straighten::MonomialPair;
use crate::algebra::extension::Rule;
use crate::algebra::gsi::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Accumulator, Polynomial, Term};
use crate::stack::deeper;

/// A multiple by one term comes out nearly sorted. Up to this many are merged faster than their
/// terms are hashed.
const MOST_MULTIPLES_MERGED: usize = 8;

/// The closure that receives the terms of a product.
type Emit<'a, R> = &'a mut dyn FnMut(Term<R>) -> Result<()>;

/// The powers x_j^left and x_i^right that are out of order in a product, with the rule for x_j·x_i.
struct Inversion<'a, R: Gsi> {
    rule: &'a Rule<R>,
    left: u32,
    right: u32,
}

impl<R: Gsi> Kernel<R> {
    /// f·g, sorted by `order`. At most one of the two is a vector.
    pub fn product(
        &self,
        order: &TermOrder,
        f: &[Term<R>],
        g: &[Term<R>],
        context: &Context,
    ) -> Result<Polynomial<R>> {
        // The work is charged in advance, so that a hopeless product meets its budget at once.
        let pairs = f.len() as u64 * g.len() as u64;
        context.spend(100 + 40 * pairs * (1 + self.names.len() as u64 / 8))?;

        if g.len() == 1 {
            return self.product_by_sorting(order, f, g, context);
        }
        if f.len() > 2 && self.twists.iter().any(|twist| twist.has_delta) {
            return self.product_by_steps(order, f, g, context);
        }
        if f.len() <= MOST_MULTIPLES_MERGED {
            let mut multiples = f
                .chunks(1)
                .map(|term| self.product_by_sorting(order, term, g, context));
            return self.balanced_sum(order, &mut multiples, context);
        }

        let mut product = Accumulator::new(&self.ring);
        self.emit_product(f, g, &mut |term| product.add(term, context), context)?;
        Ok(product.finish(order))
    }

    /// f·g as a combination of the multiples x^α·g. Where it can, it makes each from an earlier one
    /// and a single variable, so that no derivative is taken twice.
    fn product_by_steps(
        &self,
        order: &TermOrder,
        f: &[Term<R>],
        g: &[Term<R>],
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let mut multiples = HashMap::<Monomial, Polynomial<R>>::new();
        let mut product = Accumulator::new(&self.ring);
        for term in f.iter().rev() {
            let alpha = &term.monomial;
            let step = alpha.support().next().and_then(|(i, exponent)| {
                let earlier = multiples.get(&alpha.clone().with(i, exponent - 1))?;
                Some((Monomial::power(self.names.len(), i, 1), &earlier[..]))
            });
            let (left, right) = step.unwrap_or_else(|| (alpha.clone(), g));
            let left = [Term::new(left, self.ring.one())];
            let multiple = self.product_by_sorting(order, &left, right, context)?;

            for next in &multiple {
                let c = self
                    .ring
                    .mul_in(&term.coefficient, &next.coefficient, context)?;
                product.add(Term::new(next.monomial.clone(), c), context)?;
            }
            multiples.insert(alpha.clone(), multiple);
        }
        Ok(product.finish(order))
    }

    fn product_by_sorting(
        &self,
        order: &TermOrder,
        f: &[Term<R>],
        g: &[Term<R>],
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let mut terms = Vec::with_capacity(f.len() * g.len());
        let mut keep = |term| {
            terms.push(term);
            Ok(())
        };
        self.emit_product(f, g, &mut keep, context)?;
        Polynomial::sum_of(&self.ring, order, terms, context)
    }

    /// Adds polynomials in a balanced tree. Adding them one at a time would take quadratic time.
    pub fn balanced_sum(
        &self,
        order: &TermOrder,
        summands: &mut dyn Iterator<Item = Result<Polynomial<R>>>,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let until_failure = summands.take_while_inclusive(Result::is_ok);
        let sum = until_failure.tree_reduce(|f, g| f?.plus(g?, &self.ring, order, context));
        sum.unwrap_or_else(|| Ok(Polynomial::zero()))
    }

    /// The leading coefficient of x^θ·term.
    pub fn leading_coefficient(
        &self,
        theta: &Monomial,
        term: &Term<R>,
        context: &Context,
    ) -> Result<R::Element> {
        let mut c = term.coefficient.clone();
        for (i, exponent) in theta.support().rev() {
            c = self.sigma_power(i, exponent, &c, context)?;
        }

        if self.has_central_rules {
            for inversion in self.inversions(theta, &term.monomial) {
                c = self.times_constant(c, &inversion, context)?;
            }
            return Ok(c);
        }

        // The variables act on the constants too, so the product has to be carried out.
        let leading_monomial = theta.times(&term.monomial)?;
        let mut leading = self.ring.zero();
        let mut look_for_leading = |term: Term<R>| {
            if term.monomial == leading_monomial {
                leading = term.coefficient;
            }
            Ok(())
        };
        self.emit_monomials(c, theta, &term.monomial, &mut look_for_leading, context)?;
        Ok(leading)
    }

    /// Emits the terms of f·g.
    fn emit_product(
        &self,
        f: &[Term<R>],
        g: &[Term<R>],
        emit: Emit<R>,
        context: &Context,
    ) -> Result<()> {
        for left in f {
            let acts_on_coefficients = left
                .monomial
                .support()
                .any(|(i, _)| !self.twists[i].is_trivial());

            for right in g {
                if acts_on_coefficients && !self.ring.is_one(&right.coefficient) {
                    for middle in
                        self.past_coefficient(&left.monomial, &right.coefficient, context)?
                    {
                        let c =
                            self.ring
                                .mul_in(&left.coefficient, &middle.coefficient, context)?;
                        self.emit_monomials(c, &middle.monomial, &right.monomial, emit, context)?;
                    }
                } else {
                    let c = self
                        .ring
                        .mul_in(&left.coefficient, &right.coefficient, context)?;
                    self.emit_monomials(c, &left.monomial, &right.monomial, emit, context)?;
                }
            }
        }
        Ok(())
    }

    /// Emits the terms of c·x^α·x^β.
    fn emit_monomials(
        &self,
        mut c: R::Element,
        alpha: &Monomial,
        beta: &Monomial,
        emit: Emit<R>,
        context: &Context,
    ) -> Result<()> {
        if self.later_variables.is_empty() || self.inversions(alpha, beta).next().is_none() {
            return emit(Term::new(alpha.times(beta)?, c));
        }

        let mut tabulated_factors = SmallVec::<[usize; 8]>::new();
        for Inversion { rule, .. } in self.inversions(alpha, beta) {
            let factor = self.factor_of[rule.later];
            let needs_table = !self.has_central_rules || !rule.tail.is_zero();
            if needs_table && !tabulated_factors.contains(&factor) {
                tabulated_factors.push(factor);
            }
        }

        for inversion in self.inversions(alpha, beta) {
            if !tabulated_factors.contains(&self.factor_of[inversion.rule.later]) {
                c = self.times_constant(c, &inversion, context)?;
            }
        }

        // The powers that go into a tabulated product are taken out of `rest`.
        let mut rest = alpha.times(beta)?;
        let mut parts = SmallVec::<[_; 4]>::new();
        for factor in tabulated_factors {
            let pair = self.part_in_factor(factor, alpha, beta);
            for &v in &self.factors[factor] {
                rest.exponents[v] -= pair.left.exponents[v] + pair.right.exponents[v];
            }
            parts.push(self.tabulated(pair, context)?);
        }
        self.emit_tensor(Term::new(rest, c), &parts, emit, context)
    }

    /// The powers in x^α and in x^β that belong to one factor and may have to move.
    ///
    /// The factor's last variable is in place already in x^β. So is its first variable in x^α,
    /// unless it has to pass coefficients of the rules. Leaving them out keeps the table small.
    fn part_in_factor(&self, factor: usize, alpha: &Monomial, beta: &Monomial) -> MonomialPair {
        let variables = &self.factors[factor];
        let first_to_move = usize::from(self.has_central_rules);

        let mut left = Monomial::one(self.names.len());
        for &v in &variables[first_to_move..] {
            left.exponents[v] = alpha.exponents[v];
        }

        let mut right = Monomial::one(self.names.len());
        for &v in &variables[..variables.len() - 1] {
            right.exponents[v] = beta.exponents[v];
        }
        MonomialPair { left, right }
    }

    /// Emits the terms of `term` times all the parts, which lie in different factors. Nothing is
    /// out of order any more, so exponents add and coefficients multiply.
    fn emit_tensor(
        &self,
        term: Term<R>,
        parts: &[Arc<Polynomial<R>>],
        emit: Emit<R>,
        context: &Context,
    ) -> Result<()> {
        let Some((first, others)) = parts.split_first() else {
            return emit(term);
        };
        context.spend(200 + 100 * first.len() as u64)?;

        deeper(|| {
            for next in first.iter() {
                let monomial = term.monomial.times(&next.monomial)?;
                let coefficient =
                    self.ring
                        .mul_in(&term.coefficient, &next.coefficient, context)?;
                self.emit_tensor(Term::new(monomial, coefficient), others, emit, context)?;
            }
            Ok(())
        })
    }

    /// The inversions of x^α·x^β.
    fn inversions<'a>(
        &'a self,
        alpha: &'a Monomial,
        beta: &'a Monomial,
    ) -> impl Iterator<Item = Inversion<'a, R>> {
        let (alpha, beta) = (&alpha.exponents[..], &beta.exponents[..]);
        let in_alpha = self.later_variables.iter().filter(move |&&j| alpha[j] > 0);
        let rules = in_alpha.flat_map(|&j| &self.rules[j]);

        rules
            .filter(move |rule| beta[rule.earlier] > 0)
            .map(move |rule| Inversion {
                rule,
                left: alpha[rule.later],
                right: beta[rule.earlier],
            })
    }

    /// c times the leading coefficient of x_j^left·x_i^right, when the rule's constant is central.
    fn times_constant(
        &self,
        c: R::Element,
        inversion: &Inversion<R>,
        context: &Context,
    ) -> Result<R::Element> {
        let constant = &inversion.rule.constant;
        if self.ring.is_one(constant) {
            return Ok(c);
        }

        // The product of the two exponents may not fit in 32 bits.
        let power = self.ring.pow_in(constant, inversion.left, context)?;
        let power = self.ring.pow_in(&power, inversion.right, context)?;
        self.ring.mul_in(&c, &power, context)
    }
}
