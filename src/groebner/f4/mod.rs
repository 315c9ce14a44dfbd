//! Faugère's F4 for left and two-sided submodules over GF(p) and QQ, in any algebra whose
//! coefficients are central.

mod arithmetic;
mod cofactors;
mod echelon;
mod exact;
mod lanes;
mod operators;
mod pairs;
mod rows;
pub mod simd;
mod store;
mod symbolic;
mod table;
mod trace;

use itertools::Itertools;

use arithmetic::Row;
pub use arithmetic::{AnyPrime, Arithmetic, Export, times_power};
pub use cofactors::{Derivation, Membership};
use echelon::Matrix;
pub use exact::Exact;
pub use lanes::{EightPrimes, OnePrime};
use operators::Operators;
use pairs::{Basis, Member};
use store::{Origin, Recipe, Store};
use table::{Id, ONE, Table};
pub use trace::Trace;
use trace::{Round, Task};

use super::Goal;
use super::grading::may_be_complete;
use crate::algebra::Algebra;
use crate::control::{self, Progress, spend};
use crate::monomial::Monomial;
use crate::number::random::Seed;
use crate::ring::terms::Terms;
use crate::ring::{Ring, Scalar};

/// What a run does besides computing.
#[derive(Clone, Copy)]
pub enum Mode {
    /// Every row is reduced.
    Certain,
    /// Random combinations from this seed may stand in for the rows.
    Random(Seed),
    /// Every row is reduced, and a [`Trace`] is kept.
    Learning,
}

/// A computation in progress. A method returns `None` when the prime proves unfit for the input.
pub struct Engine<'a, A: Arithmetic> {
    algebra: &'a Algebra,
    goal: &'a Goal<'a>,
    mode: Mode,
    store: Store<'a, A>,
    basis: Basis,
    /// Rows that wait to be reduced, by sugar: inputs, and right multiples in a two-sided module.
    waiting: Vec<(i64, Task)>,
    /// For each monomial, its column in the matrix being built.
    columns: Vec<u32>,
    rounds: Vec<Round>,
    given: usize,
    /// The nodes of the result, once there is one.
    result: Vec<usize>,
}

impl<'a, A: Arithmetic> Engine<'a, A> {
    /// `ideal` promises that no input has a position but 0.
    pub fn new(field: &'a A, algebra: &'a Algebra, goal: &'a Goal<'a>, mode: Mode, ideal: bool) -> Self {
        let store = Store::new(field, Table::new(goal.grading(algebra)), Operators::new(algebra));
        let basis = Basis::new(ideal && algebra.is_commutative(), false);
        Self {
            algebra,
            goal,
            mode,
            store,
            basis,
            waiting: vec![],
            columns: vec![],
            rounds: vec![],
            given: 0,
            result: vec![],
        }
    }

    /// The reduced basis of the module that `known` and `generators` generate. No leading monomial of
    /// `known` may divide another; its pairs are checked like any others.
    pub fn run(
        field: &'a A,
        algebra: &'a Algebra,
        goal: &'a Goal<'a>,
        mode: Mode,
        known: &[Terms<Scalar>],
        generators: &[Terms<Scalar>],
    ) -> Option<Self> {
        Self::complete(field, algebra, goal, mode, known, generators, |_, _| Some(false))?.finish()
    }

    /// Reduces pairs until none is left. `is_enough` sees each round that adds an element, with its
    /// degree, and may end the run there.
    fn complete(
        field: &'a A,
        algebra: &'a Algebra,
        goal: &'a Goal<'a>,
        mode: Mode,
        known: &[Terms<Scalar>],
        generators: &[Terms<Scalar>],
        mut is_enough: impl FnMut(&mut Self, i64) -> Option<bool>,
    ) -> Option<Self> {
        let ideal = known.iter().chain(generators).flatten().all(|(m, _)| m.position == 0);
        let start = |known: &[Terms<Scalar>], generators: &[Terms<Scalar>]| {
            let mut engine = Self::new(field, algebra, goal, mode, ideal);
            engine.basis.homogenised = known.is_empty() && engine.store.table.grading.fits;
            for f in known {
                let node = engine.give(f)?;
                engine.join(node, engine.top_degree(node));
            }
            for f in generators {
                let node = engine.give(f)?;
                engine.waiting.push((engine.top_degree(node), Task::Row(node)));
            }
            Some(engine)
        };
        if known.is_empty() && may_be_complete(algebra, generators) {
            let mut engine = start(generators, &[])?;
            while engine.basis.members.len() == generators.len() {
                let Some(degree) = engine.next_degree() else { return Some(engine) };
                engine.round(degree)?;
            }
        }
        let mut engine = start(known, generators)?;
        while let Some(degree) = engine.next_degree() {
            let before = engine.basis.members.len();
            engine.round(degree)?;
            if engine.basis.members.len() > before && is_enough(&mut engine, degree)? {
                break;
            }
        }
        Some(engine)
    }

    fn next_degree(&self) -> Option<i64> {
        self.waiting.iter().map(|(degree, _)| *degree).chain(self.basis.lowest_degree()).min()
    }

    fn give(&mut self, f: &Terms<Scalar>) -> Option<usize> {
        self.given += 1;
        self.store.push_given(self.given - 1, f)
    }

    fn top_degree(&self, node: usize) -> i64 {
        self.store.row(node).indices.iter().map(|&m| self.store.table.degree(m)).max().unwrap_or(0)
    }

    fn member(&self, node: usize, sugar: i64) -> Member {
        let monomials = &self.store.row(node).indices;
        let ecart = self.store.table.grading.ecart(
            sugar,
            self.store.table.degree(monomials[0]),
            self.top_degree(node),
        );
        Member { node, lead: monomials[0], ecart, length: monomials.len() }
    }

    fn join(&mut self, node: usize, sugar: i64) {
        let member = self.member(node, sugar);
        if self.goal.two_sided {
            let (sugar, n) = (self.store.table.degree(member.lead) + member.ecart, self.algebra.n());
            let weights = &self.store.table.grading.weights;
            self.waiting.extend((0..n).map(|i| (sugar + weights[i], Task::RightMultiple(node, n + i))));
        }
        self.basis.insert(&mut self.store.table, member, true);
    }

    /// Reduces the pairs and the waiting rows of one degree.
    fn round(&mut self, degree: i64) -> Option<()> {
        spend(5000);
        let (pairs, basis) = (self.basis.pairs.len(), self.basis.active().count());
        control::report(Progress { degree: degree.max(0) as u64, pairs, basis, primes: 0 });
        let mut pairs = self.basis.select(&self.store.table, degree);
        pairs.sort_by_key(|pair| pair.lcm);
        let (mut reducers, mut rows) = (Vec::new(), Vec::new());
        for group in pairs.chunk_by(|a, b| a.lcm == b.lcm) {
            let members = group.iter().flat_map(|pair| pair.members).sorted_unstable().dedup().collect_vec();
            let best = members.iter().copied().reduce(|a, b| self.basis.better(a, b));
            for member in members {
                let recipe = self.multiple(member, group[0].lcm);
                if Some(member) == best { &mut reducers } else { &mut rows }.push(recipe);
            }
        }
        for (_, task) in self.waiting.extract_if(.., |(sugar, _)| *sugar <= degree) {
            let node = match task {
                Task::Row(node) => node,
                Task::RightMultiple(node, operator) => self.store.push(Origin::Product(operator, node), None),
            };
            rows.push(Recipe { node, shift: ONE });
        }
        if rows.is_empty() {
            return Some(());
        }
        let mut plan = self.preprocess(reducers, rows, Some(degree))?;
        let mut matrix =
            Matrix::new(self.store.field, std::mem::take(&mut plan.reducers), plan.monomials.len(), true)?;
        let seed = if let Mode::Random(seed) = self.mode { Some(seed.with(&self.store.round)) } else { None };
        let echelon = matrix.echelon(&plan.rows, seed)?;
        if matches!(self.mode, Mode::Learning) && !echelon.rows.is_empty() {
            plan.reducers = matrix.into_reducers();
            self.rounds.push(Round::new(
                &mut plan,
                Some(&echelon.useful),
                &echelon.rows,
                self.store.origins.len(),
            ));
        }
        for mut row in echelon.rows {
            row.indices.iter_mut().for_each(|column| *column = plan.monomials[*column as usize]);
            let node = self.store.push(Origin::Found, Some(row));
            self.join(node, degree);
        }
        self.store.next_round();
        Some(())
    }

    /// The multiple of a member that has this leading monomial.
    fn multiple(&mut self, member: u32, lead: Id) -> Recipe {
        let member = &self.basis.members[member as usize];
        let multiplier = self.store.table.quotient(lead, member.lead);
        self.store.multiple(member.node, multiplier)
    }

    /// Picks the wanted members, smallest first, and reduces their tails.
    fn finish(mut self) -> Option<Self> {
        let table = &self.store.table;
        let wanted = self.basis.minimal(table).filter(|member| self.goal.wants(&table.monomial(member.lead)));
        let sorted =
            wanted.sorted_by(|a, b| self.algebra.order().cmp_raw(table.parts(a.lead), table.parts(b.lead)));
        self.result = sorted.map(|member| member.node).collect();
        if self.goal.leads_only {
            return Some(self);
        }
        let mut nodes = std::mem::take(&mut self.result);
        let mut reducible = |&node: &usize| {
            self.basis
                .reducers(&self.store.table, &self.store.row(node).indices[1..], i64::MAX)
                .iter()
                .any(Option::is_some)
        };
        let stale = nodes
            .iter()
            .positions(|node| reducible(node) || !matches!(self.store.origins[*node], Origin::Found))
            .collect_vec();
        let reduced = self.reduce_tails(stale.iter().map(|&k| nodes[k]).collect())?;
        stale.into_iter().zip(reduced).for_each(|(k, node)| nodes[k] = node);
        self.result = nodes;
        Some(self)
    }

    fn reduce_tails(&mut self, nodes: Vec<usize>) -> Option<Vec<usize>> {
        let mut plan = self.preprocess(
            Vec::new(),
            nodes.iter().map(|&node| Recipe { node, shift: ONE }).collect(),
            None,
        )?;
        let mut matrix =
            Matrix::new(self.store.field, std::mem::take(&mut plan.reducers), plan.monomials.len(), true)?;
        let reduced = matrix.reduce_tails(plan.rows.clone())?;
        if matches!(self.mode, Mode::Learning) {
            plan.reducers = matrix.into_reducers();
            self.rounds.push(Round::new(&mut plan, None, &reduced, self.store.origins.len()));
        }
        let store = |(mut row, node): (Row<A::C>, usize)| {
            row.indices.iter_mut().for_each(|column| *column = plan.monomials[*column as usize]);
            row.indices[0] = self.store.row(node).indices[0];
            self.store.push(Origin::Found, Some(row))
        };
        Some(reduced.into_iter().zip(nodes).map(store).collect())
    }

    /// The monomials of each element of the result, in descending order.
    pub fn supports(&self) -> impl Iterator<Item = impl Iterator<Item = Monomial>> {
        let length = if self.goal.leads_only { 1 } else { usize::MAX };
        self.result.iter().map(move |&node| {
            self.store.row(node).indices.iter().take(length).map(|&m| self.store.table.monomial(m))
        })
    }

    /// The entries of each element of the result.
    pub fn entries(&self) -> impl Iterator<Item = &[A::C]> {
        self.result.iter().map(|&node| &self.store.row(node).entries[..])
    }
}

impl<'a, A: Export> Engine<'a, A> {
    pub fn export(&self) -> Vec<Terms<Scalar>> {
        let (one, pairs) = (self.algebra.coefficients().one(), self.supports().zip(self.entries()));
        if self.goal.leads_only {
            return self.supports().map(|support| support.map(|m| (m, one.clone())).collect()).collect();
        }
        let elements = pairs.map(|(support, entries)| (support.collect_vec(), entries)).collect_vec();
        let many = elements.iter().map(|(support, _)| support.len()).sum::<usize>() > 2000;
        control::parallel_map(elements, many, |(support, entries)| {
            support.into_iter().zip(self.store.field.export(entries)).collect()
        })
    }

    /// The normal forms of `vectors` with respect to a minimal basis.
    pub fn normal_forms(
        field: &'a A,
        algebra: &'a Algebra,
        goal: &'a Goal<'a>,
        basis: &[Terms<Scalar>],
        vectors: &[Terms<Scalar>],
    ) -> Option<Vec<Terms<Scalar>>> {
        let mut engine = Self::new(field, algebra, goal, Mode::Certain, false);
        for f in basis {
            let node = engine.give(f)?;
            let member = engine.member(node, 0);
            engine.basis.insert(&mut engine.store.table, member, false);
        }
        // Each vector becomes the tail of a row whose leading 1 keeps track of the scale.
        let marked = |f: &Terms<Scalar>| [&algebra.unit(0)[..], f].concat();
        let nodes = vectors.iter().map(|f| engine.give(&marked(f))).collect::<Option<_>>()?;
        engine.result = engine.reduce_tails(nodes)?;
        Some(engine.export().into_iter().map(|mut f| f.split_off(1)).collect())
    }
}
