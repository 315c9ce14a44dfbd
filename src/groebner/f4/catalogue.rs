//! The monomials of every stored row, and how each row was made.
//!
//! A row is stored if others are made from it: an input, an element that a matrix gave, or the
//! product of a stored row and a variable that makes tails. The products of one element form a
//! tree, and a new multiple starts from a product that is already in it where it can. The rows of a
//! matrix are shifts of stored rows, and are not stored themselves.

use std::ops::Range;

use hashbrown::HashMap;

use super::basis::Member;
use super::chunks::map_in_chunks;
use super::operators::{Operator, Operators};
use super::pattern::{Multiple, RowId, RowPattern};
use super::store::{CoefficientSide, MonomialSide, Product};
use super::table::{ABSENT, Id, ONE, Table};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Attempt;
use crate::ring::Polynomial;

/// Threads only look monomials up, and those that they miss are inserted after this many terms. A
/// larger batch would miss the same new monomial many times.
const BATCH_TERMS: usize = 200_000;
/// The products that a round did not use are kept for later rounds, up to this many terms.
const CACHED_TERMS: usize = 8_000_000;

/// How a stored row was made.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub enum Origin {
    /// It is the input with this number.
    Input(usize),
    /// It came out of a matrix.
    Matrix,
    Product {
        operator: Operator,
        parent: RowId,
    },
}

/// A multiple of a basis element by variables that make tails.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ProductKey {
    element: RowId,
    multiplier: Id,
}

struct CachedProduct {
    row: RowId,
    last_used_in_round: u32,
}

/// A way to write a multiplier as x_variable·rest.
struct Factorisation {
    variable: usize,
    rest: Id,
}

pub struct Catalogue {
    pub table: Table,
    pub operators: Operators,
    pub origins: Vec<Origin>,
    /// The monomials of each row, with the leading one first. The list is empty for a product that
    /// is not yet built or has been forgotten.
    pub supports: Vec<Vec<Id>>,
    /// The number of rounds that have ended.
    pub round: u32,
    input_count: usize,
    products: HashMap<ProductKey, CachedProduct>,
    /// The products that have been asked for and not yet built. A parent comes before its children.
    unbuilt: Vec<Product>,
    /// For each element, the mask of the variables that must be applied one at a time.
    variables_with_tails: HashMap<RowId, Id>,
    /// Each variable as a monomial, or [`ABSENT`] until it is needed.
    variables: Vec<Id>,
}

impl Catalogue {
    pub fn new(table: Table, operators: Operators) -> Self {
        Self {
            variables: vec![ABSENT; table.grading.weights.len()],
            table,
            operators,
            origins: Vec::new(),
            supports: Vec::new(),
            round: 0,
            input_count: 0,
            products: HashMap::new(),
            unbuilt: Vec::new(),
            variables_with_tails: HashMap::new(),
        }
    }

    pub fn monomial_side(&self) -> MonomialSide<'_> {
        MonomialSide {
            table: &self.table,
            operators: &self.operators,
            supports: &self.supports,
        }
    }

    /// The number that the next stored row will get.
    pub fn next_row(&self) -> RowId {
        self.origins.len()
    }

    /// The largest degree of a term of a row.
    pub fn top_degree(&self, row: RowId) -> i64 {
        self.supports[row]
            .iter()
            .map(|&m| self.table.degree(m))
            .max()
            .unwrap_or(0)
    }

    pub fn push(&mut self, origin: Origin, support: Vec<Id>) -> RowId {
        self.origins.push(origin);
        self.supports.push(support);
        self.origins.len() - 1
    }

    /// Stores the next input, which is not zero.
    pub fn push_input(
        &mut self,
        f: &Polynomial,
        store: &mut dyn CoefficientSide,
        context: &Context,
    ) -> Attempt<RowId> {
        context.spend(50 * f.len() as u64)?;
        let mut support = Vec::with_capacity(f.len());
        for m in f.monomials() {
            support.push(self.table.insert(m)?);
        }

        let row = self.push(Origin::Input(self.input_count), support);
        self.input_count += 1;
        store.import(row, f, context)?;
        Ok(row)
    }

    /// Asks for the product of a row and a variable. It is built with the next
    /// [`patterns`](Self::patterns).
    pub fn push_product(&mut self, operator: Operator, parent: RowId) -> RowId {
        let row = self.push(Origin::Product { operator, parent }, Vec::new());
        self.unbuilt.push(Product {
            row,
            operator,
            parent,
        });
        row
    }

    /// A multiple of a basis element that has this leading monomial. It is x^α·element, up to a
    /// factor and to smaller multiples of the element.
    pub fn multiple_with_lead(
        &mut self,
        member: &Member,
        lead: Id,
        context: &Context,
    ) -> Result<Multiple> {
        let element = member.row;
        let multiplier = self.table.quotient(lead, member.lead)?;

        let mask = match self.variables_with_tails.get(&element) {
            Some(&mask) => mask,
            None => {
                let mask = self
                    .operators
                    .variables_with_tails(&mut self.table, &self.supports[element])?;
                self.variables_with_tails.insert(element, mask);
                mask
            }
        };
        if mask == ONE {
            return Ok(Multiple {
                shift: multiplier,
                row: element,
            });
        }

        let with_tails = self.table.restrict(multiplier, mask)?;
        let shift = self.table.quotient(multiplier, with_tails)?;
        let row = self.product(
            ProductKey {
                element,
                multiplier: with_tails,
            },
            context,
        )?;
        Ok(Multiple { shift, row })
    }

    /// The stored row for a product. If it is new, it is asked for with all its missing ancestors.
    fn product(&mut self, mut key: ProductKey, context: &Context) -> Result<RowId> {
        // Take off one variable after another, until the rest of the product is known.
        let mut missing = Vec::new();
        let mut row = loop {
            if key.multiplier == ONE {
                break key.element;
            }
            if let Some(known) = self.products.get_mut(&key) {
                known.last_used_in_round = self.round;
                break known.row;
            }

            context.spend(300)?;
            let Factorisation { variable, rest } = self.split_off_variable(key)?;
            missing.push((key, variable));
            key.multiplier = rest;
        };

        for (key, variable) in missing.into_iter().rev() {
            row = self.push_product(Operator::Left(variable), row);
            self.products.insert(
                key,
                CachedProduct {
                    row,
                    last_used_in_round: self.round,
                },
            );
        }
        Ok(row)
    }

    /// Chooses the last variable of a multiplier that leaves a known product, or else its first
    /// variable.
    fn split_off_variable(&mut self, key: ProductKey) -> Result<Factorisation> {
        let mut choice = None;
        for variable in (0..self.variables.len()).rev() {
            if self.table.fields(key.multiplier)[variable] == 0 {
                continue;
            }
            if self.variables[variable] == ABSENT {
                self.variables[variable] = self.table.mask(&|other| other == variable)?;
            }

            let rest = self
                .table
                .quotient(key.multiplier, self.variables[variable])?;
            choice = Some(Factorisation { variable, rest });
            if self.products.contains_key(&ProductKey {
                multiplier: rest,
                ..key
            }) {
                break;
            }
        }
        Ok(choice.expect("a multiplier other than 1 has a variable"))
    }

    /// Builds the products that have been asked for, one generation at a time. Those of one
    /// generation do not depend on each other, so threads can share them.
    fn build_products(
        &mut self,
        store: &mut dyn CoefficientSide,
        context: &Context,
    ) -> Attempt<()> {
        let mut generation_of = HashMap::<RowId, usize>::new();
        let mut generations: Vec<Vec<Product>> = Vec::new();
        for product in std::mem::take(&mut self.unbuilt) {
            let generation = generation_of
                .get(&product.parent)
                .map_or(0, |parents| parents + 1);
            generation_of.insert(product.row, generation);
            if generation == generations.len() {
                generations.push(Vec::new());
            }
            generations[generation].push(product);
        }

        for products in generations {
            for product in &products {
                let monomials = &self.supports[product.parent];
                self.operators
                    .prepare(&mut self.table, product.operator, monomials, context)?;
            }

            let supports = store.multiply(self.monomial_side(), &products, context)?;
            for (product, support) in products.iter().zip(supports) {
                self.supports[product.row] = support;
            }
        }
        Ok(())
    }

    /// The monomials of some multiples.
    pub fn patterns(
        &mut self,
        multiples: &[Multiple],
        store: &mut dyn CoefficientSide,
        context: &Context,
    ) -> Attempt<Vec<RowPattern>> {
        self.build_products(store, context)?;

        let mut patterns = Vec::with_capacity(multiples.len());
        let mut batch_start = 0;
        let mut terms = 0;
        for (k, multiple) in multiples.iter().enumerate() {
            terms += self.supports[multiple.row].len();
            if terms >= BATCH_TERMS || k + 1 == multiples.len() {
                self.shift_batch(&multiples[batch_start..=k], terms, &mut patterns, context)?;
                batch_start = k + 1;
                terms = 0;
            }
        }
        Ok(patterns)
    }

    /// Appends the patterns of some multiples, which have this many terms in all.
    fn shift_batch(
        &mut self,
        batch: &[Multiple],
        terms: usize,
        patterns: &mut Vec<RowPattern>,
        context: &Context,
    ) -> Result<()> {
        struct LookedUp {
            monomials: Vec<Id>,
            has_gaps: bool,
        }

        context.spend(5 * terms as u64)?;
        let look_up = |multiple: &Multiple| {
            let support = &self.supports[multiple.row];
            let monomials = match multiple.shift {
                ONE => support.clone(),
                shift => self.table.find_products(shift, support),
            };
            LookedUp {
                has_gaps: monomials.contains(&ABSENT),
                monomials,
            }
        };
        let look_up_chunk =
            |chunk: Range<usize>, _: &Context| Ok(batch[chunk].iter().map(look_up).collect());
        let rows = map_in_chunks(batch.len(), terms, &look_up_chunk, context)?;

        let mut missed = Vec::new();
        for (&multiple, mut row) in batch.iter().zip(rows) {
            if row.has_gaps {
                let support = &self.supports[multiple.row];
                let gaps = row.monomials.iter().zip(support);
                let gaps = gaps.filter(|&(&product, _)| product == ABSENT);
                missed.clear();
                missed.extend(gaps.map(|(_, &m)| [m, ONE, multiple.shift]));
                self.table.warm_slots(&missed);

                for (product, &m) in row.monomials.iter_mut().zip(support) {
                    if *product == ABSENT {
                        *product = self.table.product(m, multiple.shift)?;
                    }
                }
            }
            patterns.push(RowPattern {
                multiple,
                indices: row.monomials,
            });
        }
        Ok(())
    }

    /// Ends a round, and forgets the products that it did not use if they take much memory.
    pub fn end_round(&mut self, store: &mut dyn CoefficientSide) {
        let round = self.round;
        let is_unused = |product: &CachedProduct| product.last_used_in_round < round;

        let unused = self.products.values().filter(|product| is_unused(product));
        let unused_terms: usize = unused.map(|product| self.supports[product.row].len()).sum();
        if unused_terms > CACHED_TERMS {
            for (_, product) in self.products.extract_if(|_, product| is_unused(product)) {
                self.supports[product.row] = Vec::new();
                store.forget(product.row);
            }
        }
        self.round += 1;
    }
}
