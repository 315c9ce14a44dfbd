//! Cofactors from a trace, by walking it back from the rows that are wanted.
//!
//! A learning run stops as soon as its targets reduce to zero. A replay then gives each row of each
//! matrix a column of its own, so that every row that comes out shows which combination of the
//! matrix's rows it is. Each of those is a multiple x^α·g of an earlier element. So if h·r is wanted
//! and r = Σ c·x^α·g, then (h·c·x^α)·g is wanted instead, and going through the matrices from last to
//! first leaves only multiples of the generators.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use itertools::Itertools;

use super::arithmetic::{Arithmetic, Row};
use super::operators::Operators;
use super::rows::Builder;
use super::store::Origin;
use super::table::{ABSENT, Id, Table};
use super::trace::Combinations;
use super::{Engine, Mode, Trace};
use crate::algebra::Algebra;
use crate::control::spend;
use crate::groebner::Goal;
use crate::monomial::Monomial;
use crate::ring::Scalar;
use crate::ring::terms::Terms;

pub enum Membership {
    Inside(Box<Derivation>),
    /// The number of the first target that does not reduce to zero.
    Outside(usize),
}

/// The trace of a run in which some targets reduced to zero.
pub struct Derivation {
    algebra: Algebra,
    trace: Trace,
    /// The generators, then the targets. A target has an extra first term, 1, which no matrix reduces.
    inputs: Vec<Terms<Scalar>>,
    generators: usize,
}

impl Derivation {
    /// Runs F4 until the targets reduce to zero or the basis is complete.
    pub fn learn<A: Arithmetic>(
        field: &A,
        algebra: &Algebra,
        generators: &[Terms<Scalar>],
        targets: &[Terms<Scalar>],
    ) -> Option<Membership> {
        let marked = targets.iter().map(|f| [&algebra.unit(0)[..], f].concat()).collect_vec();
        let reduce = |engine: &mut Engine<A>| {
            if engine.result.is_empty() {
                engine.result = marked.iter().map(|f| engine.give(f)).collect::<Option<_>>()?;
            }
            engine.result = engine.reduce_tails(engine.result.clone())?;
            Some(engine.result.iter().position(|&node| engine.store.row(node).indices.len() > 1))
        };

        // Under an order that is not graded, an incomplete basis can raise degrees enormously, so the
        // targets wait until the end.
        let goal = Goal::default();
        let grading = goal.grading(algebra);
        let degrees = targets.iter().flatten().map(|(m, _)| grading.degree(&m.exponents, m.position));
        let mut worth_trying = degrees.max().filter(|_| algebra.order().is_graded());

        let mut outside = Some(0);
        let mut engine =
            Engine::complete(field, algebra, &goal, Mode::Learning, &[], generators, |engine, degree| {
                if worth_trying.is_some_and(|least| degree >= least) {
                    worth_trying = Some(0);
                    outside = reduce(engine)?;
                }
                Some(outside.is_none())
            })?;
        if outside.is_some() {
            outside = reduce(&mut engine)?;
        }

        Some(match outside {
            Some(k) => Membership::Outside(k),
            None => Membership::Inside(Box::new(Self {
                algebra: algebra.clone(),
                trace: engine.into_trace(),
                inputs: [generators, &marked].concat(),
                generators: generators.len(),
            })),
        })
    }

    /// For each target, the non-zero terms of its vector of cofactors, in the plain order of `Monomial`.
    pub fn cofactors<A: Arithmetic<C: Default + PartialEq>>(&self, field: &A) -> Option<Vec<Terms<A::C>>> {
        let mut rounds = self.trace.combinations(field, &self.inputs)?;
        let (n, targets) = (self.algebra.n(), self.trace.result());
        let mut walk = Walk::new(field, &self.algebra);

        // Each result is 0 = target + Σ h·generator, apart from its extra term. Hence the sign.
        for (&node, target) in targets.iter().zip(0..) {
            let one = walk.table.intern_monomial(&Monomial::one(n).at(target));
            walk.add(node, Row { indices: vec![one], entries: [field.neg(&field.one())].into() });
        }

        let mut cofactors = vec![Vec::new(); targets.len()];
        while let Some(&node) = walk.wanted.keys().next_back() {
            match self.trace.origin(node) {
                Origin::Found => walk.through_matrix(&rounds.pop()?)?,
                Origin::Product(variable, parent) => {
                    let h = walk.take(node);
                    let product = walk.times(h, &Monomial::power(n, variable, 1))?;
                    walk.add(parent, product);
                }
                Origin::Given(number) => {
                    let h = walk.take(node);
                    for (&m, c) in h.indices.iter().zip(&*h.entries).filter(|_| number < self.generators) {
                        let m = walk.table.monomial(m);
                        cofactors[m.position as usize].push((m.at(number as u32), c.clone()));
                    }
                }
            }
        }

        cofactors.iter_mut().for_each(|h| h.sort_unstable_by(|a, b| a.0.cmp(&b.0)));
        Some(cofactors)
    }
}

/// The state of the backward walk. The position of a monomial says which target it serves.
struct Walk<'a, A: Arithmetic> {
    field: &'a A,
    table: Table,
    operators: Operators,
    /// The images of the operators' constants.
    constants: Vec<A::C>,
    /// For each variable, whether it commutes with all later ones. Then it needs no rewriting on the right.
    passes_freely: Vec<bool>,
    /// The cofactor of each node that is still to be substituted.
    wanted: BTreeMap<usize, HashMap<Id, A::C>>,
    /// For each monomial, its place in the sum being formed; [`ABSENT`] between sums.
    places: Vec<u32>,
}

impl<'a, A: Arithmetic<C: Default + PartialEq>> Walk<'a, A> {
    fn new(field: &'a A, algebra: &Algebra) -> Self {
        let mut passes_freely = vec![true; algebra.n()];
        algebra.kernel().rules().for_each(|(i, ..)| passes_freely[i] = false);
        Self {
            field,
            table: Table::new(Goal::default().grading(algebra)),
            operators: Operators::new(algebra),
            constants: Vec::new(),
            passes_freely,
            wanted: BTreeMap::new(),
            places: Vec::new(),
        }
    }

    fn add(&mut self, node: usize, h: Row<A::C>) {
        spend(20 * h.indices.len() as u64);
        let sum = self.wanted.entry(node).or_default();
        for (&m, c) in h.indices.iter().zip(&*h.entries) {
            let entry = sum.entry(m).or_default();
            *entry = self.field.add(entry, c);
        }
    }

    fn take(&mut self, node: usize) -> Row<A::C> {
        let terms = self.wanted.remove(&node).into_iter().flatten();
        let (indices, entries): (_, Vec<_>) = terms.filter(|(_, c)| *c != A::C::default()).unzip();
        Row { indices, entries: entries.into() }
    }

    /// Moves the cofactors of a matrix's results to the elements whose multiples were its rows.
    fn through_matrix(&mut self, round: &Combinations<A::C>) -> Option<()> {
        let cofactors = (0..round.results.len()).map(|k| self.take(round.first_node + k)).collect_vec();

        let mut uses = vec![Vec::new(); round.multiples.len()];
        for (h, combination) in cofactors.iter().zip(&round.results).filter(|(h, _)| !h.indices.is_empty()) {
            for (&row, c) in combination.indices.iter().zip(&*combination.entries) {
                uses[row as usize].push((c, h));
            }
        }

        for ((node, shift), uses) in round.multiples.iter().zip(uses).filter(|(_, uses)| !uses.is_empty()) {
            let sum = self.combination(&uses);
            let product = self.times(sum, shift)?;
            self.add(*node, product);
        }
        Some(())
    }

    /// Σ c·h.
    fn combination(&mut self, summands: &[(&A::C, &Row<A::C>)]) -> Row<A::C> {
        self.places.resize(self.table.len(), ABSENT);
        let (mut indices, mut entries) = (Vec::new(), Vec::new());
        for (c, h) in summands {
            spend(4 * h.indices.len() as u64);
            for (&m, entry) in h.indices.iter().zip(&*h.entries) {
                let place = &mut self.places[m as usize];
                if *place == ABSENT {
                    *place = indices.len() as u32;
                    indices.push(m);
                    entries.push(A::C::default());
                }
                let sum = &mut entries[*place as usize];
                *sum = self.field.add(sum, &self.field.mul(c, entry));
            }
        }

        indices.iter().for_each(|&m| self.places[m as usize] = ABSENT);
        Row { indices, entries: entries.into() }
    }

    /// h·x^α, one variable after another.
    fn times(&mut self, mut h: Row<A::C>, alpha: &Monomial) -> Option<Row<A::C>> {
        let n = self.passes_freely.len();
        let mut free_part = Monomial::one(n);
        for (i, exponent) in alpha.support() {
            if self.passes_freely[i] {
                free_part.exponents[i] = exponent;
                continue;
            }
            self.shift(&mut h, &std::mem::replace(&mut free_part, Monomial::one(n)));
            for _ in 0..exponent {
                self.operators.prepare(&mut self.table, n + i, &h.indices);
                let new = self.operators.pool[self.constants.len()..].iter().collect_vec();
                if !new.is_empty() {
                    self.constants.extend(self.field.import(&new)?);
                }
                let (field, table, operators, pool) =
                    (self.field, &self.table, &self.operators, &self.constants);
                h = Builder { field, table, operators, pool }.step(n + i, &h);
            }
        }
        self.shift(&mut h, &free_part);
        Some(h)
    }

    /// Multiplies by a monomial that needs no rewriting.
    fn shift(&mut self, h: &mut Row<A::C>, factor: &Monomial) {
        if !factor.is_constant() {
            let factor = self.table.intern_monomial(factor);
            h.indices.iter_mut().for_each(|m| *m = self.table.product(*m, factor));
        }
    }
}
