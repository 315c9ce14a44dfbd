//! Reads σ, δ, the constants and the tails off equations, however they are arranged.
//!
//! `words` evaluates an equation without commuting anything. An equation that is linear in the
//! variables says how a variable passes a generator of the ring, and `twists` solves it. Any other
//! says how two variables commute, and `pairs` solves it. That needs all the maps σ and δ, so the
//! linear equations come first. `inverses` adds the rules of the inverses of variables.
//!
//! Solving picks out the terms that a rule must have. So when the algebra has been built, each
//! equation is evaluated in it, which shows that the rules say all that the equations said.

mod inverses;
mod pairs;
mod twists;
mod words;

pub use inverses::Inverses;
pub use pairs::PairRelation;
pub use twists::TwistRelation;
pub use words::{FreeProduct, Power, Word, value as value_of_words};

use super::orders::Orders;
use super::tables::Stated;
use super::{Algebra, Tables, check};
use crate::context::Context;
use crate::error::{Result, abridged, ensure};
use crate::monomial::MonomialOrder;
use crate::ring::{Coefficients, Ring, check_names};
use crate::syntax::{self, Interpreter, Text};

/// What to tell a user whose relation is no commutation rule.
const NO_RULE_ADVICE: &str = "any other equation, such as x^2 = 0, belongs under `modulo`";

/// The names of the variables, which must differ from each other and from the ring's generators.
pub fn read_variables(texts: &[Text], ring: &Coefficients) -> Result<Vec<String>> {
    let generators: Vec<String> = ring
        .generators()
        .into_iter()
        .map(|(name, _)| name)
        .collect();

    let mut variables = Vec::new();
    for text in texts {
        variables.push(syntax::canonical_name(&text.text));
        text.read(|_| check_names(generators.iter().chain(&variables)))?;
    }
    Ok(variables)
}

/// An equation that has not been solved yet.
pub struct Equation {
    /// What an error about the equation points at.
    pub text: Text,
    /// The left side less the right side.
    pub words: Vec<Word>,
}

impl Equation {
    pub fn parse(text: &Text, free: &FreeProduct, context: &Context) -> Result<Self> {
        let words = text.read(|equation| {
            let (left, right) = syntax::parse_equation(equation)?;
            free.subtract(
                free.evaluate(&left, context)?,
                free.evaluate(&right, context)?,
                context,
            )
        })?;
        Ok(Self {
            text: text.clone(),
            words,
        })
    }

    /// Whether it says no more than that two equal numbers are equal, as K·K⁻¹ = 1 does once the
    /// two have been cancelled.
    fn is_trivial(&self, ring: &Coefficients) -> bool {
        matches!(&self.words[..], [a, b] if a.letters.is_empty() && b.letters.is_empty() && a.lead == ring.neg(&b.lead))
    }

    fn solve_for_pair(&self, without_rules: &Algebra, context: &Context) -> Result<PairRelation> {
        self.text
            .read(|_| PairRelation::solve(self, without_rules, context))
    }

    fn is_linear(&self) -> bool {
        self.words.iter().all(Word::is_linear)
    }

    /// Checks that the equation holds in the algebra that was read off it.
    fn verify(&self, algebra: &Algebra, context: &Context) -> Result<()> {
        let difference = words::value(algebra, &self.words, context)?;
        ensure!(
            difference.is_zero(),
            Invalid,
            "this relation is no commutation rule: it would make {} zero; {NO_RULE_ADVICE}",
            abridged(&algebra.show(&difference), 200)
        );
        Ok(())
    }
}

/// The relations of an algebra. A user gives equations; a family mostly gives them solved.
#[derive(Default)]
pub struct Relations {
    pub equations: Vec<Equation>,
    pub twists: Vec<TwistRelation>,
    pub pairs: Vec<PairRelation>,
}

impl Relations {
    /// The checked σ-PBW extension with these relations. `tables` holds the images that are `stated`.
    /// The inverses are among its variables, and are not yet the inverses of anything.
    pub fn into_algebra(
        mut self,
        mut tables: Tables,
        mut stated: Stated,
        inverses: &Inverses,
        orders: &Orders,
        context: &Context,
    ) -> Result<Algebra> {
        inverses.prepare(&mut self, &tables.ring);
        let Self {
            mut equations,
            twists,
            mut pairs,
        } = self;
        if !inverses.is_empty() {
            equations.retain(|equation| !equation.is_trivial(&tables.ring));
        }

        for twist in twists {
            twist.enter(&mut tables, &mut stated)?;
        }
        for equation in equations.iter().filter(|equation| equation.is_linear()) {
            let twist = equation
                .text
                .read(|_| TwistRelation::solve(equation, &tables, context))?;
            twist.enter(&mut tables, &mut stated)?;
        }
        tables.follow_moduli(&stated, context)?;
        check::coefficient_maps(&tables.clone().into_extension(), context)?;

        let order = orders.term_order(&orders.monomials, inverses, context)?;
        let mut without_rules = Algebra::from_tables(tables.clone(), order.clone(), context)?;
        if !inverses.is_empty() {
            inverses.enter_maps(&without_rules, &mut tables, &stated, context)?;
            without_rules = Algebra::from_tables(tables.clone(), order, context)?;
        }

        for equation in equations.iter().filter(|equation| !equation.is_linear()) {
            pairs.push(equation.solve_for_pair(&without_rules, context)?);
        }
        let without_rules = with_fitting_order(without_rules, &pairs, inverses, orders, context)?;
        let order = without_rules.order();

        if !inverses.is_empty() {
            let mut tables = tables.clone();
            pairs::enter_all(pairs.clone(), &mut tables, &without_rules, context)?;
            let provisional = Algebra::from_tables(tables.clone(), order.clone(), context)?;
            for equation in inverses.equations(&provisional, &tables, context)? {
                pairs.push(equation.solve_for_pair(&without_rules, context)?);
            }
        }
        pairs::enter_all(pairs, &mut tables, &without_rules, context)?;

        let algebra = Algebra::from_tables(tables, order.clone(), context)?;
        check::rules(&algebra, context)?;
        inverses.check(&algebra, context)?;
        for equation in &equations {
            equation.text.read(|_| equation.verify(&algebra, context))?;
        }
        Ok(algebra)
    }
}

/// The algebra, if its order fits the relations. If it does not, and the user has not named it, one
/// that fits is chosen.
fn with_fitting_order(
    algebra: Algebra,
    pairs: &[PairRelation],
    inverses: &Inverses,
    orders: &Orders,
    context: &Context,
) -> Result<Algebra> {
    let n = algebra.variable_count();
    let Some(misfit) = pairs::misfit(pairs, algebra.order(), n)? else {
        return Ok(algebra);
    };
    let inequalities = pairs::inequalities(pairs, n, inverses)?;

    if !orders.is_stated {
        let by_weights = check::fitting_order(&inequalities, context)?;
        for candidate in [MonomialOrder::DegLex].into_iter().chain(by_weights) {
            let order = orders.term_order(&candidate, inverses, context)?;
            if pairs::misfit(pairs, &order, n)?.is_none() {
                context.note(&format!(
                    "{} does not fit the relations, so order = \"{candidate}\" is used",
                    orders.monomials
                ));
                return Ok(algebra.with_order(order));
            }
        }
    }
    Err(misfit.error(&algebra, &inequalities, context)?)
}
