//! Solves an equation for y·x, where x is an earlier variable than y.
//!
//! The coefficients of each word move to its left, by σ and δ, and like words are collected. The
//! equation must then contain y·x and x·y. Its other words are the tail. They need not be standard,
//! but each must be smaller than x·y, so the rules of smaller pairs can make them standard.

use std::collections::BTreeMap;

use super::words::{self, Power, Word};
use super::{Equation, Inverses, NO_RULE_ADVICE};
use crate::algebra::{Algebra, Tables, check, kernel};
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::monomial::{Monomial, TermOrder};
use crate::ring::linear::add_multiple;
use crate::ring::{Polynomial, Ring, Scalar, Term};
use crate::sorting::Arrange;
use crate::syntax::{self, Text};

/// A sum of products of powers, each in the order written and with a coefficient on its left. No
/// coefficient is zero.
pub type WordSum = BTreeMap<Vec<Power>, Scalar>;

/// x_later·x_earlier = constant·x_earlier·x_later + tail.
#[derive(Clone)]
pub struct PairRelation {
    /// What an error about the relation points at.
    pub text: Text,
    pub earlier: usize,
    pub later: usize,
    pub constant: Scalar,
    pub tail: WordSum,
}

impl PairRelation {
    /// Solves an equation. The algebra has the final σ and δ, and no rules yet.
    pub(super) fn solve(equation: &Equation, algebra: &Algebra, context: &Context) -> Result<Self> {
        let ring = algebra.coefficients();
        let mut sum = WordSum::new();
        syntax::bounded(context, || {
            for word in &equation.words {
                let moved = coefficients_first(algebra, word, context)?;
                add_multiple(ring, &mut sum, &word.lead, &moved, context)?;
            }
            Ok(())
        })?;

        let Some((earlier, later)) = pair_to_solve_for(&sum, algebra) else {
            return Err(error!(
                Invalid,
                "expected a rule with two variables in both orders, such as y*x = c*x*y + …; {NO_RULE_ADVICE}"
            ));
        };
        let (x, y) = (&algebra.variables()[earlier], &algebra.variables()[later]);
        let Some(of_standard) = sum.remove(&product_of(earlier, later)) else {
            return Err(Self::zero_constant(x, y).advising(NO_RULE_ADVICE));
        };
        let of_reversed = sum
            .remove(&product_of(later, earlier))
            .expect("the pair was chosen from these words");
        let Some(scale) = ring.inverse_in(&ring.neg(&of_reversed), context)? else {
            return Err(error!(
                Invalid,
                "the coefficient of {y}*{x} is not invertible"
            ));
        };

        for c in sum.values_mut() {
            *c = ring.mul_in(&scale, c, context)?;
        }
        let constant = ring.mul_in(&scale, &of_standard, context)?;
        Ok(Self {
            text: equation.text.clone(),
            earlier,
            later,
            constant,
            tail: sum,
        })
    }

    /// The error for a relation of the variables x and y whose constant is zero.
    pub fn zero_constant(x: &str, y: &str) -> Error {
        error!(
            Invalid,
            "in {y}*{x} = c*{x}*{y} + …, the constant c is 0, which is not invertible"
        )
    }

    fn leading_monomial(&self, n: usize) -> Monomial {
        Monomial::pair(n, self.earlier, self.later)
    }

    /// The tail in standard form. The tables must have the rules of all smaller pairs.
    fn standard_tail(
        &self,
        tables: &Tables,
        without_rules: &Algebra,
        context: &Context,
    ) -> Result<Polynomial> {
        let n = without_rules.variable_count();
        if self.tail.keys().all(|powers| powers.is_sorted()) {
            let mut terms = Vec::new();
            for (powers, c) in &self.tail {
                terms.push(Term::new(commuted(powers, n)?, c.clone()));
            }
            return without_rules.collect(terms, context);
        }

        let algebra = Algebra::from_tables(tables.clone(), without_rules.order().clone(), context)?;
        let words: Vec<Word> = self
            .tail
            .iter()
            .map(|(powers, c)| Word::new(&tables.ring, c.clone(), powers))
            .collect();
        words::value(&algebra, &words, context)
    }
}

/// Writes the relations into the tables as rules. They must fit the order.
pub fn enter_all(
    mut relations: Vec<PairRelation>,
    tables: &mut Tables,
    without_rules: &Algebra,
    context: &Context,
) -> Result<()> {
    let n = without_rules.variable_count();
    relations.arrange_by(|a, b| {
        without_rules
            .order()
            .cmp(&a.leading_monomial(n), &b.leading_monomial(n))
    });

    for relation in relations {
        let tail = relation
            .text
            .read(|_| relation.standard_tail(tables, without_rules, context))?;
        let PairRelation {
            text,
            earlier,
            later,
            constant,
            ..
        } = relation;

        if tables.has_rule(earlier, later) {
            let (x, y) = (&tables.variables[earlier], &tables.variables[later]);
            return Err(text.blame(error!(Invalid, "there are two relations for {x} and {y}")));
        }
        tables.set_rule(earlier, later, constant, tail);
    }
    Ok(())
}

/// A word of a tail that is not smaller than its pair.
pub struct Misfit<'a> {
    relation: &'a PairRelation,
    monomial: Monomial,
}

/// The first word that keeps an order on `n` variables from fitting the relations.
pub fn misfit<'a>(
    relations: &'a [PairRelation],
    order: &TermOrder,
    n: usize,
) -> Result<Option<Misfit<'a>>> {
    for relation in relations {
        let leading = relation.leading_monomial(n);
        for powers in relation.tail.keys() {
            let monomial = commuted(powers, n)?;
            if order.cmp(&monomial, &leading).is_ge() {
                return Ok(Some(Misfit { relation, monomial }));
            }
        }
    }
    Ok(None)
}

impl Misfit<'_> {
    /// The error, which names an order that satisfies the [`inequalities`] if there is one.
    pub fn error(
        self,
        algebra: &Algebra,
        inequalities: &[Vec<i64>],
        context: &Context,
    ) -> Result<Error> {
        let (names, relation) = (algebra.variables(), self.relation);
        let pair = format!("{}*{}", names[relation.later], names[relation.earlier]);
        let term = algebra.show(&algebra.monomial(self.monomial));

        let error = check::unfit_order(&pair, &term, inequalities, context)?;
        Ok(relation.text.blame(error))
    }
}

/// The conditions on the weights of the declared variables that fit the relations, as the kernel
/// states them for rules. `n` counts the inverses too.
pub fn inequalities(
    relations: &[PairRelation],
    n: usize,
    inverses: &Inverses,
) -> Result<Vec<Vec<i64>>> {
    let mut rows = Vec::new();
    for relation in relations {
        for powers in relation.tail.keys() {
            let monomial = commuted(powers, n)?;
            let row = kernel::inequality(relation.earlier, relation.later, &monomial.exponents);
            rows.push(inverses.on_declared_variables(&row));
        }
    }
    Ok(rows)
}

/// The word x_first·x_second.
fn product_of(first: usize, second: usize) -> Vec<Power> {
    vec![Power::first(first), Power::first(second)]
}

/// The monomial in `n` variables that the powers make when they commute.
fn commuted(powers: &[Power], n: usize) -> Result<Monomial> {
    powers.iter().try_fold(Monomial::one(n), |product, power| {
        product.times(&power.monomial(n))
    })
}

/// The earlier and the later variable of a word y·x that is out of order. A pair that also occurs
/// as x·y is preferred, and then the largest.
fn pair_to_solve_for(sum: &WordSum, algebra: &Algebra) -> Option<(usize, usize)> {
    let out_of_order = sum.keys().filter_map(|powers| match powers[..] {
        [y, x] if x.variable < y.variable && x.exponent == 1 && y.exponent == 1 => {
            Some((x.variable, y.variable))
        }
        _ => None,
    });

    let occurs_in_order = |(i, j)| sum.contains_key(&product_of(i, j));
    let monomial = |(i, j)| Monomial::pair(algebra.variable_count(), i, j);
    out_of_order.max_by(|&a, &b| {
        let by_occurrence = occurs_in_order(a).cmp(&occurs_in_order(b));
        by_occurrence.then(algebra.order().cmp(&monomial(a), &monomial(b)))
    })
}

/// The letters of a word, with their coefficients moved to the left. The word's leading coefficient
/// is left out, and no variable passes another.
fn coefficients_first(algebra: &Algebra, word: &Word, context: &Context) -> Result<WordSum> {
    let ring = algebra.coefficients();

    // This is the product of the letters that have been read, from the right end of the word.
    let mut suffix = WordSum::from([(Vec::new(), ring.one())]);
    for letter in word.letters.iter().rev() {
        let power = letter.power.monomial(algebra.variable_count());

        let mut longer = WordSum::new();
        for (powers, c) in suffix {
            context.spend(10 * powers.len() as u64)?;
            let coefficient = ring.mul_in(&letter.coefficient, &c, context)?;

            for term in algebra
                .kernel()
                .past_coefficient(&power, &coefficient, context)?
            {
                let in_front = term
                    .monomial
                    .support()
                    .map(|(variable, exponent)| Power { variable, exponent });
                let product =
                    WordSum::from([(in_front.chain(powers.iter().copied()).collect(), ring.one())]);
                add_multiple(ring, &mut longer, &term.coefficient, &product, context)?;
            }
        }
        suffix = longer;
    }
    Ok(suffix)
}
