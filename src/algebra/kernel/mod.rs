//! The product of any σ-PBW extension, driven by its σ, δ, constants and tails.
//!
//! This file holds the data, and what is worked out from them once. `twist` moves a coefficient to
//! the left of a monomial, and `product` multiplies polynomials. `straighten` rewrites a product of
//! monomials that needs a tail, and keeps the result in a table.

mod product;
mod straighten;
mod twist;

use std::sync::Arc;

use straighten::ProductTable;
use twist::Twist;

use super::extension::{CoefficientMaps, Extension, Rule};
use super::gsi::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::TermOrder;
use crate::monomial::weights::dot;
use crate::ring::Polynomial;

pub struct Kernel<R: Gsi> {
    pub ring: R,
    pub names: Vec<String>,
    maps: Arc<dyn CoefficientMaps<R>>,
    /// How each variable passes a coefficient.
    pub twists: Vec<Twist<R>>,
    /// `rules[j]` has the rules whose later variable is j, sorted by their earlier variable. A pair
    /// that commutes has no rule.
    rules: Vec<Vec<Rule<R>>>,
    /// The variables j for which `rules[j]` is not empty.
    later_variables: Vec<usize>,
    /// Whether the constants, and the coefficients in the tails, commute with everything.
    pub has_central_rules: bool,
    /// The variables, grouped into the factors of a tensor product. All the variables of a rule lie
    /// in one factor, so different factors commute. Without central rules there is only one factor.
    pub factors: Vec<Vec<usize>>,
    /// The number of each variable's factor.
    pub factor_of: Vec<usize>,
    is_ring_commutative: bool,
    /// The order of the tails, and of the products in the table.
    order: TermOrder,
    table: ProductTable<R>,
}

impl<R: Gsi> Kernel<R> {
    pub(super) fn new(
        extension: Extension<R>,
        order: TermOrder,
        context: &Context,
    ) -> Result<Self> {
        let n = extension.names.len();
        let twists = Twist::of_each_variable(&extension, context)?;
        let Extension {
            ring,
            names,
            maps,
            rules: given,
        } = extension;

        let mut rules: Vec<Vec<Rule<R>>> = vec![Vec::new(); n];
        for mut rule in given {
            rule.tail = Polynomial::sum_of(&ring, &order, rule.tail.into_terms(), context)?;
            if !rule.is_trivial(&ring) {
                let row = &mut rules[rule.later];
                row.insert(
                    row.partition_point(|other| other.earlier < rule.earlier),
                    rule,
                );
            }
        }

        let mut kernel = Self {
            later_variables: (0..n).filter(|&j| !rules[j].is_empty()).collect(),
            is_ring_commutative: context.lend(|| Ok(ring.is_commutative()))?,
            has_central_rules: false,
            factors: Vec::new(),
            factor_of: Vec::new(),
            table: ProductTable::new(),
            ring,
            names,
            maps,
            twists,
            rules,
            order,
        };
        kernel.has_central_rules = kernel.are_rules_central(context)?;
        kernel.find_factors();
        Ok(kernel)
    }

    fn are_rules_central(&self, context: &Context) -> Result<bool> {
        for rule in self.rules() {
            for c in std::iter::once(&rule.constant).chain(rule.tail.coefficients()) {
                if !self.is_central(c, context)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether a coefficient commutes with every variable and with every other coefficient.
    pub fn is_central(&self, c: &R::Element, context: &Context) -> Result<bool> {
        for (i, twist) in self.twists.iter().enumerate() {
            if twist.has_sigma && self.sigma(i, c, context)? != *c {
                return Ok(false);
            }
            if twist.has_delta && !self.ring.is_zero(&self.delta(i, c, context)?) {
                return Ok(false);
            }
        }

        if !self.is_ring_commutative {
            for (_, g) in self.ring.generators() {
                if self.ring.mul_in(c, &g, context)? != self.ring.mul_in(&g, c, context)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Fills in `factors` and `factor_of`. The factors are numbered by their first variables.
    fn find_factors(&mut self) {
        // Variables have the same label once they are known to lie in the same factor.
        let n = self.names.len();
        let mut labels: Vec<usize> = if self.has_central_rules {
            (0..n).collect()
        } else {
            vec![0; n]
        };
        for rule in self.rules() {
            for variable in rule.tail_variables().chain([rule.earlier]) {
                let (merged, kept) = (labels[variable], labels[rule.later]);
                if merged != kept {
                    for label in labels.iter_mut().filter(|label| **label == merged) {
                        *label = kept;
                    }
                }
            }
        }

        let mut factor_with_label = vec![None; n];
        for (variable, &label) in labels.iter().enumerate() {
            let factor = *factor_with_label[label].get_or_insert(self.factors.len());
            if factor == self.factors.len() {
                self.factors.push(Vec::new());
            }
            self.factors[factor].push(variable);
            self.factor_of.push(factor);
        }
    }

    /// The rule of each pair that does not commute, sorted by the later and then by the earlier
    /// variable.
    pub fn rules(&self) -> impl Iterator<Item = &Rule<R>> {
        self.rules.iter().flatten()
    }

    /// The rule of a pair, unless the pair commutes.
    pub fn rule(&self, earlier: usize, later: usize) -> Option<&Rule<R>> {
        let row = &self.rules[later];
        let index = row
            .binary_search_by_key(&earlier, |rule| rule.earlier)
            .ok()?;
        Some(&row[index])
    }

    /// Whether this is the opposite of the user's algebra.
    pub fn is_opposite(&self) -> bool {
        self.maps.as_opposite().is_some()
    }

    /// A coefficient as text, in the ring of the user's algebra.
    pub fn show_as_given(&self, r: &R::Element, context: &Context) -> Result<String> {
        Ok(match self.maps.as_opposite() {
            Some((ring, back)) => ring.format(&back(r, context)?),
            None => self.ring.format(r),
        })
    }

    /// σ_i(r).
    pub fn sigma(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        self.maps.sigma(i, r, context)
    }

    /// δ_i(r).
    pub fn delta(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        self.maps.delta(i, r, context)
    }

    /// Whether the coefficients commute with each other and with the variables.
    pub fn has_central_coefficients(&self) -> bool {
        self.is_ring_commutative && self.twists.iter().all(Twist::is_trivial)
    }

    /// A row for each term of each tail: the exponents of x_i·x_j less those of the term. Weights w
    /// fit the relations when w·row ≥ 0 for every row.
    pub fn inequalities(&self) -> Vec<Vec<i64>> {
        let mut rows = Vec::new();
        for rule in self.rules() {
            for monomial in rule.tail.monomials() {
                rows.push(inequality(rule.earlier, rule.later, &monomial.exponents));
            }
        }
        rows
    }

    /// Whether the relations are homogeneous when the variables have these weights.
    pub fn is_graded(&self, weights: &[i64]) -> bool {
        self.twists.iter().all(|twist| !twist.has_delta)
            && self.inequalities().iter().all(|row| dot(row, weights) == 0)
    }
}

/// The exponents of x_earlier·x_later less those of a term of its tail.
pub fn inequality(earlier: usize, later: usize, exponents: &[u32]) -> Vec<i64> {
    let mut row: Vec<i64> = exponents.iter().map(|&e| -i64::from(e)).collect();
    row[earlier] += 1;
    row[later] += 1;
    row
}
