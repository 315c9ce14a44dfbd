//! Every row on monomials that the computation knows, and how each was made.

use hashbrown::HashMap;
use itertools::Itertools;

use super::arithmetic::{Arithmetic, Row};
use super::operators::{Operator, Operators};
use super::rows::{Builder, Source};
use super::table::{ABSENT, Id, ONE, Table};
use crate::control::{parallel_map, spend};
use crate::ring::Scalar;
use crate::ring::terms::Terms;

/// Terms below which building rows is not worth a second thread.
const PARALLEL_TERMS: usize = 20_000;
/// Terms built between two insertions of new monomials, so that few products are missed twice.
const BATCH_TERMS: usize = 200_000;
/// Terms of unused products that may stay cached.
const CACHED_TERMS: usize = 8_000_000;

#[derive(Clone, Copy)]
pub enum Origin {
    /// An input, by its number.
    Given(usize),
    /// A row of an echelon form.
    Found,
    Product(Operator, usize),
}

/// The row `shift`·node, where the shift has only variables without tails.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Recipe {
    pub node: usize,
    pub shift: Id,
}

pub struct Store<'a, A: Arithmetic> {
    pub field: &'a A,
    pub table: Table,
    pub operators: Operators,
    pool: Vec<A::C>,
    pub origins: Vec<Origin>,
    sources: Vec<Option<Source<A::C>>>,
    /// (element, multiplier) → the node of the product, and the round that last used it.
    products: HashMap<(usize, Id), (usize, u32)>,
    /// The variables as monomials, interned when they are first needed.
    variables: Vec<Id>,
    /// For each element, a mask of the variables that must be applied one at a time.
    tailed: HashMap<usize, Id>,
    /// Products that are asked for and not yet built. A parent comes before its children.
    waiting: Vec<usize>,
    pub round: u32,
}

impl<'a, A: Arithmetic> Store<'a, A> {
    pub fn new(field: &'a A, table: Table, operators: Operators) -> Self {
        Self {
            variables: vec![ABSENT; table.grading.weights.len()],
            field,
            table,
            operators,
            pool: vec![],
            origins: vec![],
            sources: vec![],
            products: HashMap::new(),
            tailed: HashMap::new(),
            waiting: vec![],
            round: 0,
        }
    }

    pub fn row(&self, node: usize) -> &Row<A::C> {
        &self.source(node).row
    }

    fn source(&self, node: usize) -> &Source<A::C> {
        self.sources[node].as_ref().expect("a row is built before it is used")
    }

    pub fn push(&mut self, origin: Origin, row: Option<Row<A::C>>) -> usize {
        if row.is_none() {
            self.waiting.push(self.origins.len());
        }
        self.origins.push(origin);
        self.sources.push(row.map(Source::from));
        self.origins.len() - 1
    }

    pub fn push_given(&mut self, number: usize, f: &Terms<Scalar>) -> Option<usize> {
        spend(50 * f.len() as u64);
        let indices = f.iter().map(|(m, _)| self.table.intern_monomial(m)).collect();
        Some(self.push(Origin::Given(number), Some(Row { indices, entries: import(self.field, f)?.into() })))
    }

    /// A recipe for `multiplier`·element, up to smaller multiples of the element.
    pub fn multiple(&mut self, element: usize, multiplier: Id) -> Recipe {
        let monomials = &self.sources[element].as_ref().expect("an element is never forgotten").row.indices;
        let mask =
            *self.tailed.entry(element).or_insert_with(|| self.operators.tailed(&mut self.table, monomials));
        if mask == ONE {
            return Recipe { node: element, shift: multiplier };
        }
        let mut tailed = self.table.restrict(multiplier, mask);
        let shift = self.table.quotient(multiplier, tailed);
        let mut missing = Vec::new();
        let mut node = loop {
            if tailed == ONE {
                break element;
            }
            if let Some((node, round)) = self.products.get_mut(&(element, tailed)) {
                *round = self.round;
                break *node;
            }
            spend(300);
            let mut parent = (0, ABSENT);
            for i in (0..self.variables.len()).rev() {
                if self.table.fields(tailed)[i] > 0 {
                    if self.variables[i] == ABSENT {
                        self.variables[i] = self.table.mask(|j| j == i);
                    }
                    parent = (i, self.table.quotient(tailed, self.variables[i]));
                    if self.products.contains_key(&(element, parent.1)) {
                        break;
                    }
                }
            }
            missing.push((tailed, parent.0));
            tailed = parent.1;
        };
        for (multiplier, operator) in missing.into_iter().rev() {
            node = self.push(Origin::Product(operator, node), None);
            self.products.insert((element, multiplier), (node, self.round));
        }
        Recipe { node, shift }
    }

    fn import_pool(&mut self) -> Option<()> {
        let new = self.operators.pool[self.pool.len()..].iter().collect_vec();
        if !new.is_empty() {
            self.pool.extend(self.field.import(&new)?);
        }
        Some(())
    }

    fn builder(&self) -> Builder<'_, A> {
        Builder { field: self.field, table: &self.table, operators: &self.operators, pool: &self.pool }
    }

    /// Builds the waiting products, one generation at a time.
    fn build_products(&mut self) -> Option<()> {
        let mut depths = HashMap::new();
        let mut generations: Vec<Vec<_>> = Vec::new();
        for node in std::mem::take(&mut self.waiting) {
            let Origin::Product(operator, parent) = self.origins[node] else {
                unreachable!("only products wait")
            };
            let depth = depths.get(&parent).map_or(0, |depth| depth + 1);
            depths.insert(node, depth);
            generations.resize_with(generations.len().max(depth + 1), Vec::new);
            generations[depth].push((node, operator, parent));
        }
        for generation in generations {
            let mut terms = 0;
            for &(_, operator, parent) in &generation {
                let monomials = &self.sources[parent].as_ref()?.row.indices;
                terms += monomials.len();
                self.operators.prepare(&mut self.table, operator, monomials);
            }
            self.import_pool()?;
            let builder = self.builder();
            let rows = in_chunks(&generation, 3 * terms, |&(_, operator, parent)| {
                builder.step(operator, self.row(parent))
            });
            generation.iter().zip(rows).for_each(|(&(node, ..), row)| self.sources[node] = Some(row.into()));
        }
        self.import_pool()
    }

    /// The rows on monomials that the recipes describe.
    pub fn build(&mut self, mut recipes: &[Recipe]) -> Option<Vec<Row<A::C>>> {
        self.build_products()?;
        let mut rows = Vec::with_capacity(recipes.len());
        while !recipes.is_empty() {
            let mut terms = 0;
            let fits = |recipe: &&Recipe| {
                terms += self.row(recipe.node).indices.len();
                terms < BATCH_TERMS
            };
            let batch;
            (batch, recipes) = recipes.split_at(recipes.iter().take_while_inclusive(fits).count());
            spend(5 * terms as u64);
            let builder = self.builder();
            let built = in_chunks(batch, terms, |&Recipe { node, shift }| {
                let source = self.source(node);
                let indices = if shift == ONE {
                    source.row.indices.clone()
                } else {
                    self.table.find_products(shift, &source.row.indices)
                };
                (indices.contains(&ABSENT), Row { indices, entries: builder.shifted(shift, source) })
            });
            for (recipe, (incomplete, mut row)) in batch.iter().zip(built) {
                if incomplete {
                    let monomials = &self.sources[recipe.node].as_ref()?.row.indices;
                    for (product, &m) in
                        row.indices.iter_mut().zip(monomials).filter(|(product, _)| **product == ABSENT)
                    {
                        *product = self.table.product(m, recipe.shift);
                    }
                }
                rows.push(row);
            }
        }
        Some(rows)
    }

    /// Ends a round, and forgets the products it did not use if they are many.
    pub fn next_round(&mut self) {
        let stale = self.products.values().filter(|(_, round)| *round < self.round);
        if stale.map(|&(node, _)| self.row(node).indices.len()).sum::<usize>() > CACHED_TERMS {
            for (_, (node, _)) in self.products.extract_if(|_, (_, round)| *round < self.round) {
                self.sources[node] = None;
            }
        }
        self.round += 1;
    }
}

pub fn import<A: Arithmetic>(field: &A, f: &Terms<Scalar>) -> Option<Vec<A::C>> {
    let mut entries = field.import(&f.iter().map(|(_, c)| c).collect_vec())?;
    // A prime that divides the leading coefficient would change the leading monomial.
    field.inverse(&entries[0])?;
    field.tidy(&mut entries);
    Some(entries)
}

/// Maps items that have `terms` terms in all, on every thread if they are many.
pub fn in_chunks<T: Sync, U: Send>(items: &[T], terms: usize, map: impl Fn(&T) -> U + Sync) -> Vec<U> {
    if terms < PARALLEL_TERMS {
        return items.iter().map(map).collect();
    }
    let chunks = items.chunks((items.len() * (PARALLEL_TERMS / 4)).div_ceil(terms)).collect();
    parallel_map(chunks, true, |chunk| chunk.iter().map(&map).collect_vec()).into_iter().flatten().collect()
}
