//! A record of the useful work of one run, and its replay in another arithmetic.
//!
//! A replay handles no monomials and no rows that reduce to zero. It fails, and never misleads, when
//! the rows that it finds have other monomials than the recorded ones.

use itertools::Itertools;

use super::Engine;
use super::arithmetic::{Arithmetic, Row};
use super::echelon::Matrix;
use super::operators::{Operator, Operators};
use super::rows::{Builder, Source};
use super::store::{Origin, Recipe, import, in_chunks};
use super::symbolic::Plan;
use super::table::{ABSENT, Id, Table};
use crate::monomial::Monomial;
use crate::ring::Scalar;
use crate::ring::terms::Terms;

/// A row that waits to enter a matrix.
#[derive(Clone, Copy)]
pub enum Task {
    Row(usize),
    RightMultiple(usize, Operator),
}

/// One matrix, cut down to the rows that were useful and the reducers and columns they reach.
pub struct Round {
    reducers: Vec<(Recipe, Vec<u32>)>,
    rows: Vec<(Recipe, Vec<u32>)>,
    columns: usize,
    tails_only: bool,
    /// The columns of the rows that came out, which are the nodes from `first_node` on.
    results: Vec<Vec<u32>>,
    first_node: usize,
}

impl Round {
    /// `useful` selects the rows of an echelon form; without it, all the rows had their tails reduced.
    pub fn new<C>(
        plan: &mut Plan<C>,
        useful: Option<&[usize]>,
        results: &[Row<C>],
        first_node: usize,
    ) -> Self {
        let (spare, all) = (plan.reducers.len(), (0..plan.rows.len()).collect_vec());
        let mut reached = vec![false; plan.monomials.len()];
        reached[spare] = true;
        let take = |rows: &mut [Row<C>], recipes: &[Recipe], k: usize, reached: &mut [bool]| {
            rows[k].indices.iter().for_each(|&column| reached[column as usize] = true);
            (recipes[k], std::mem::take(&mut rows[k].indices))
        };
        let mut rows = useful
            .unwrap_or(&all)
            .iter()
            .map(|&k| take(&mut plan.rows, &plan.row_recipes, k, &mut reached))
            .collect_vec();
        let mut reducers = Vec::new();
        for k in 0..spare {
            if reached[k] {
                reducers.push(take(&mut plan.reducers, &plan.reducer_recipes, k, &mut reached));
            }
        }
        let mut numbers = vec![ABSENT; reached.len()];
        let columns = reached.iter().positions(|&r| r).zip(0..).map(|(old, new)| numbers[old] = new).count();
        let mut results = results.iter().map(|row| row.indices.clone()).collect_vec();
        let lists = reducers.iter_mut().chain(&mut rows).map(|(_, columns)| columns).chain(&mut results);
        lists.for_each(|list| list.iter_mut().for_each(|column| *column = numbers[*column as usize]));
        Self { reducers, rows, columns, tails_only: useful.is_none(), results, first_node }
    }

    fn nodes(&self) -> impl Iterator<Item = usize> {
        self.reducers.iter().chain(&self.rows).map(|(recipe, _)| recipe.node)
    }
}

/// How the rows that came out of one matrix are made from those that went in.
pub struct Combinations<C> {
    /// The rows that went in, each a node and the monomial that multiplies it.
    pub multiples: Vec<(usize, Monomial)>,
    /// For each node from `first_node` on, its coefficients on `multiples`.
    pub results: Vec<Row<C>>,
    pub first_node: usize,
}

pub struct Trace {
    table: Table,
    operators: Operators,
    origins: Vec<Origin>,
    /// The monomials of the nodes that are not products.
    supports: Vec<Vec<Id>>,
    /// Each round, with the products to build before it and the nodes that are dead after it.
    rounds: Vec<(Round, Vec<usize>, Vec<usize>)>,
    result: Vec<usize>,
}

impl<A: Arithmetic> Engine<'_, A> {
    /// The trace of a run in learning mode, without the rounds that the result does not need.
    pub fn into_trace(self) -> Trace {
        let origins = self.store.origins.clone();
        let with_ancestors = |nodes: &mut dyn Iterator<Item = usize>, seen: &mut [bool]| {
            let mut new = Vec::new();
            for mut node in nodes {
                while !std::mem::replace(&mut seen[node], true) {
                    new.push(node);
                    let Origin::Product(_, parent) = origins[node] else { break };
                    node = parent;
                }
            }
            new
        };
        let mut needed = vec![false; origins.len()];
        self.result.iter().for_each(|&node| needed[node] = true);
        let mut rounds = Vec::new();
        for round in self.rounds.into_iter().rev() {
            if needed[round.first_node..][..round.results.len()].contains(&true) {
                let dead = with_ancestors(&mut round.nodes(), &mut needed);
                rounds.push((round, Vec::new(), dead));
            }
        }
        rounds.reverse();
        let is_product = |node: &usize| matches!(origins[*node], Origin::Product(..));
        let mut built = vec![false; origins.len()];
        for (round, products, _) in &mut rounds {
            *products = with_ancestors(&mut round.nodes(), &mut built)
                .into_iter()
                .filter(is_product)
                .sorted_unstable()
                .collect();
        }
        let support =
            |node| if is_product(&node) { Vec::new() } else { self.store.row(node).indices.clone() };
        let supports = (0..origins.len()).map(support).collect();
        Trace {
            table: self.store.table,
            operators: self.store.operators,
            origins,
            supports,
            rounds,
            result: self.result,
        }
    }
}

impl Trace {
    /// The monomials of each element of the result, in descending order.
    pub fn supports(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = Monomial>> {
        self.result.iter().map(|&node| self.supports[node].iter().map(|&m| self.table.monomial(m)))
    }

    pub fn result(&self) -> &[usize] {
        &self.result
    }

    pub fn origin(&self, node: usize) -> Origin {
        self.origins[node]
    }

    /// Replays the trace for the combinations of each matrix. The arithmetic must not rescale rows.
    pub fn combinations<A: Arithmetic>(
        &self,
        field: &A,
        inputs: &[Terms<Scalar>],
    ) -> Option<Vec<Combinations<A::C>>> {
        let mut combinations = Vec::new();
        self.run(field, inputs, false, Some(&mut combinations))?;
        Some(combinations)
    }

    /// The entries of each element of the result. With `threads`, the replay itself is parallel.
    pub fn replay<A: Arithmetic>(
        &self,
        field: &A,
        generators: &[Terms<Scalar>],
        threads: bool,
    ) -> Option<Vec<std::sync::Arc<[A::C]>>> {
        self.run(field, generators, threads, None)
    }

    fn run<A: Arithmetic>(
        &self,
        field: &A,
        generators: &[Terms<Scalar>],
        threads: bool,
        mut combinations: Option<&mut Vec<Combinations<A::C>>>,
    ) -> Option<Vec<std::sync::Arc<[A::C]>>> {
        let pool = field.import(&self.operators.pool.iter().collect_vec())?;
        let builder = Builder { field, table: &self.table, operators: &self.operators, pool: &pool };
        let source =
            |node: usize, entries| Some(Source::from(Row { indices: self.supports[node].clone(), entries }));
        let mut sources: Vec<Option<Source<A::C>>> = self.origins.iter().map(|_| None).collect();
        for (node, origin) in self.origins.iter().enumerate() {
            if let Origin::Given(number) = origin {
                sources[node] = source(node, import(field, &generators[*number])?.into());
            }
        }
        for (round, products, dead) in &self.rounds {
            for &node in products {
                let Origin::Product(operator, parent) = self.origins[node] else {
                    unreachable!("only products are listed")
                };
                sources[node] = Some(builder.step(operator, &sources[parent].as_ref()?.row).into());
            }
            let build = |recipes: &[(Recipe, Vec<u32>)]| {
                let terms =
                    if threads { recipes.iter().map(|(_, columns)| 20 * columns.len()).sum() } else { 0 };
                let row = |(Recipe { node, shift }, columns): &(Recipe, Vec<u32>)| {
                    Some(Row {
                        indices: columns.clone(),
                        entries: builder.shifted(*shift, sources[*node].as_ref()?),
                    })
                };
                in_chunks(recipes, terms, row).into_iter().collect::<Option<Vec<_>>>()
            };
            let (mut reducers, mut rows, mut columns) =
                (build(&round.reducers)?, build(&round.rows)?, round.columns);
            if combinations.is_some() {
                for row in reducers.iter_mut().chain(&mut rows) {
                    row.indices.push(columns as u32);
                    row.entries = row.entries.iter().cloned().chain([field.one()]).collect();
                    columns += 1;
                }
            }
            let mut matrix = Matrix::new(field, reducers, columns, threads)?;
            let mut results =
                if round.tails_only { matrix.reduce_tails(rows)? } else { matrix.echelon(&rows, None)?.rows };
            if let Some(combinations) = &mut combinations {
                let split_off = |row: &mut Row<A::C>| {
                    let own = row.indices.partition_point(|&column| (column as usize) < round.columns);
                    let indices =
                        row.indices.drain(own..).map(|column| column - round.columns as u32).collect();
                    let entries = row.entries[own..].into();
                    row.entries = row.entries[..own].into();
                    Row { indices, entries }
                };
                let recipes = round.reducers.iter().chain(&round.rows).map(|(recipe, _)| recipe);
                combinations.push(Combinations {
                    multiples: recipes
                        .map(|recipe| (recipe.node, self.table.monomial(recipe.shift)))
                        .collect(),
                    results: results.iter_mut().map(split_off).collect(),
                    first_node: round.first_node,
                });
            }
            if !results.iter().map(|row| &row.indices).eq(&round.results) {
                return None;
            }
            dead.iter().for_each(|&node| sources[node] = None);
            results
                .into_iter()
                .zip(round.first_node..)
                .for_each(|(row, node)| sources[node] = source(node, row.entries));
        }
        self.result.iter().map(|&node| Some(sources[node].take()?.row.entries)).collect()
    }
}
