//! Vectors of a module, each with a chain of short steps that makes it from the generators.
//!
//! Buchberger's algorithm runs to its end and keeps a history. A wanted vector is divided by the basis, which
//! gives one more step. Only the steps that lead to a wanted vector are kept, and their values are worked out.

use super::buchberger::complete;
use super::division::{Combination, Depth, Divisor, divide};
use super::history::{History, Node};
use super::reduced;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::Request;
use crate::ring::{Polynomial, Term};

/// A basis, together with the record of how it was found.
pub struct Derivation<R: Gsi> {
    algebra: Algebra<R>,
    generators: Vec<Polynomial<R>>,
    history: History<R>,
    /// Each element with its number in the history.
    basis: Vec<(usize, Polynomial<R>)>,
}

/// value = combination·right. The generators are numbered from 0, and the steps after them.
pub struct Step<R: Gsi> {
    pub value: Polynomial<R>,
    pub combination: Combination<R>,
    pub right: Option<Polynomial<R>>,
}

pub struct Chain<R: Gsi> {
    pub steps: Vec<Step<R>>,
    /// The number of each wanted vector.
    pub ends: Vec<usize>,
}

impl<R: Gsi> Derivation<R> {
    /// Generators may be zero here.
    pub fn new(
        algebra: &Algebra<R>,
        generators: Vec<Polynomial<R>>,
        request: &Request,
        context: &Context,
    ) -> Result<Self> {
        let mut non_zero = generators.clone();
        non_zero.retain(|f| !f.is_zero());

        let completion = complete(algebra, &non_zero, request, Some(&[]), context)?;
        let active = completion.basis.active();
        Ok(Self {
            algebra: algebra.clone(),
            basis: active
                .iter()
                .map(|g| (g.number, g.polynomial.clone()))
                .collect(),
            history: completion.targets.expect("a history was asked for").history,
            generators,
        })
    }

    pub fn reduced_basis(&self, context: &Context) -> Result<Vec<Polynomial<R>>> {
        let elements = self.basis.iter().map(|(_, g)| g.clone()).collect();
        reduced::basis(&self.algebra, elements, &Request::default(), context)
    }

    /// The chain that makes these vectors of the module.
    pub fn chain_to(&self, wanted: &[Polynomial<R>], context: &Context) -> Result<Chain<R>> {
        let algebra = &self.algebra;
        let divisors: Vec<_> = self
            .basis
            .iter()
            .map(|(number, polynomial)| Divisor {
                number: *number,
                polynomial,
            })
            .collect();

        let mut last_steps = Vec::new();
        for f in wanted {
            let divided = divide(algebra, f.clone(), &|_| &divisors, Depth::Top, context)?;
            ensure!(
                divided.remainder.is_zero(),
                Undefined,
                "a vector does not lie in the module"
            );
            last_steps.push(self.history.in_nodes(divided.quotients));
        }

        // `numbers` takes a node of the history to its number in the chain, if it has one.
        let mut values = self.generators.clone();
        let mut numbers: Vec<Option<usize>> = (0..values.len())
            .filter(|&k| !values[k].is_zero())
            .map(Some)
            .collect();
        let renumbered = |combination: &Combination<R>, numbers: &[Option<usize>]| {
            let term = |term: &Term<R>| {
                term.clone()
                    .at(numbers[term.position()].expect("a step follows its sources"))
            };
            algebra.collect(combination.iter().map(term).collect(), context)
        };

        let mut steps = Vec::new();
        let is_needed = self.history.sources(
            last_steps
                .iter()
                .flatten()
                .map(|term| term.position() as Node),
        );
        for (step, is_needed) in self.history.steps().iter().zip(&is_needed[numbers.len()..]) {
            if *is_needed {
                let combination = renumbered(&step.combination, &numbers)?;
                let mut value = algebra.combine(&combination, &values, context)?;
                if let Some(factor) = &step.right {
                    value = algebra.product(&value, factor, context)?;
                }
                values.push(value.clone());
                steps.push(Step {
                    value,
                    combination,
                    right: step.right.clone(),
                });
            }
            numbers.push(is_needed.then(|| values.len() - 1));
        }

        let mut ends = Vec::new();
        for (f, combination) in wanted.iter().zip(&last_steps) {
            let combination = renumbered(combination, &numbers)?;
            match &combination[..] {
                [only]
                    if only.monomial.is_constant()
                        && algebra.coefficients().is_one(&only.coefficient) =>
                {
                    ends.push(only.position())
                }
                _ => {
                    ends.push(self.generators.len() + steps.len());
                    steps.push(Step {
                        value: f.clone(),
                        combination,
                        right: None,
                    });
                }
            }
        }
        Ok(Chain { steps, ends })
    }
}
