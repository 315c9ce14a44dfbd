//! Reads σ, δ, the constants and the tails off equations, however they are arranged.
//!
//! `words` evaluates an equation without commuting anything. An equation that is linear in the
//! variables says how a variable passes a generator of the ring, and `twists` solves it. Any other
//! says how two variables commute, and `pairs` solves it. That needs all the maps σ and δ, so the
//! linear equations come first.
//!
//! Solving picks out the terms that a rule must have. So when the algebra has been built, each
//! equation is evaluated in it, which shows that the rules say all that the equations said.

mod pairs;
mod twists;
mod words;

pub use pairs::PairRelation;
pub use twists::TwistRelation;
pub use words::{FreeProduct, Power, Word};

use super::tables::Stated;
use super::{Algebra, Tables, check};
use crate::context::Context;
use crate::error::{Result, abridged, ensure};
use crate::monomial::TermOrder;
use crate::ring::{Coefficients, Ring, check_names};
use crate::syntax::{self, Interpreter, Text};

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

    fn is_linear(&self) -> bool {
        self.words.iter().all(Word::is_linear)
    }

    /// Checks that the equation holds in the algebra that was read off it.
    fn verify(&self, algebra: &Algebra, context: &Context) -> Result<()> {
        let difference = words::value(algebra, &self.words, context)?;
        ensure!(
            difference.is_zero(),
            Invalid,
            "this relation is no commutation rule: it would make {} zero",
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
    /// The checked algebra with these relations. `tables` holds the images that are `stated`.
    pub fn into_algebra(
        self,
        mut tables: Tables,
        mut stated: Stated,
        order: TermOrder,
        context: &Context,
    ) -> Result<Algebra> {
        let Self {
            equations,
            twists,
            mut pairs,
        } = self;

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

        let without_rules = Algebra::from_tables(tables.clone(), order.clone(), context)?;
        for equation in equations.iter().filter(|equation| !equation.is_linear()) {
            pairs.push(
                equation
                    .text
                    .read(|_| PairRelation::solve(equation, &without_rules, context))?,
            );
        }
        pairs::enter_all(pairs, &mut tables, &without_rules, context)?;

        let algebra = Algebra::from_tables(tables, order, context)?;
        check::rules(&algebra, context)?;
        for equation in &equations {
            equation.text.read(|_| equation.verify(&algebra, context))?;
        }
        Ok(algebra)
    }
}
