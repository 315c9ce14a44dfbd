//! Gaussian elimination over a field, one sparse vector at a time.
//!
//! The span is kept in echelon form: no two of its rows have the same last coordinate, and each has
//! the entry 1 there. A new vector is reduced until its last coordinate is one that no row has, or
//! until nothing is left of it.

use std::collections::BTreeMap;

use super::{Polynomial, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;

/// A sparse vector: its entries that are not zero, by coordinate.
pub type Entries<K, E> = BTreeMap<K, E>;

/// A sum of terms as a vector whose coordinates are its monomials.
pub fn coordinates<R: Ring>(f: Polynomial<R>) -> Entries<Monomial, R::Element> {
    f.into_iter()
        .map(|term| (term.monomial, term.coefficient))
        .collect()
}

/// A row of the echelon form.
struct Pivot<K, E> {
    /// The vector, scaled to 1 at its last coordinate.
    entries: Entries<K, E>,
    /// How it is made from the independent vectors that were inserted, if that is being recorded.
    combination: Entries<usize, E>,
}

/// The span of the vectors inserted so far.
pub struct Span<'a, R: Ring, K> {
    field: &'a R,
    /// The rows, by their last coordinates.
    pivots: BTreeMap<K, Pivot<K, R::Element>>,
    records_relations: bool,
}

impl<'a, R: Ring, K: Ord + Clone> Span<'a, R, K> {
    /// With `records_relations`, a dependent vector is also written in terms of the earlier ones.
    pub fn new(field: &'a R, records_relations: bool) -> Self {
        Self {
            field,
            pivots: BTreeMap::new(),
            records_relations,
        }
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    pub fn contains(&self, mut entries: Entries<K, R::Element>, context: &Context) -> Result<bool> {
        while let Some((coordinate, last)) = entries.last_key_value() {
            let Some(pivot) = self.pivots.get(coordinate) else {
                return Ok(false);
            };
            let factor = self.field.neg(last);
            add_multiple(self.field, &mut entries, &factor, &pivot.entries, context)?;
        }
        Ok(true)
    }

    /// Adds an independent vector, and returns `None`.
    ///
    /// For a dependent one, returns c_0, …, c_(k−1), 1 such that the k independent vectors and this
    /// one, with those coefficients, add up to zero. The list is empty if relations are not
    /// recorded.
    pub fn insert(
        &mut self,
        mut entries: Entries<K, R::Element>,
        context: &Context,
    ) -> Result<Option<Vec<R::Element>>> {
        let field = self.field;
        let mut combination = Entries::new();
        if self.records_relations {
            combination.insert(self.dimension(), field.one());
        }

        while let Some((coordinate, last)) = entries.last_key_value() {
            let Some(pivot) = self.pivots.get(coordinate) else {
                let coordinate = coordinate.clone();
                let inverse = field
                    .inverse_in(last, context)?
                    .expect("entries are units of a field");
                for entry in entries.values_mut().chain(combination.values_mut()) {
                    *entry = field.mul_in(&inverse, entry, context)?;
                }
                self.pivots.insert(
                    coordinate,
                    Pivot {
                        entries,
                        combination,
                    },
                );
                return Ok(None);
            };

            let factor = field.neg(last);
            add_multiple(field, &mut entries, &factor, &pivot.entries, context)?;
            add_multiple(
                field,
                &mut combination,
                &factor,
                &pivot.combination,
                context,
            )?;
        }

        let mut relation = Vec::new();
        if self.records_relations {
            for i in 0..=self.dimension() {
                relation.push(combination.remove(&i).unwrap_or_else(|| field.zero()));
            }
        }
        Ok(Some(relation))
    }
}

/// A basis of the relations among some vectors. Each relation has 1 at its last coordinate, where
/// all the others have 0, so the basis is in reduced echelon form. The last coordinates ascend.
pub fn relations_among<R: Ring, K: Ord + Clone>(
    field: &R,
    vectors: Vec<Entries<K, R::Element>>,
    context: &Context,
) -> Result<Vec<Entries<usize, R::Element>>> {
    let mut span = Span::new(field, true);
    let mut independent = Vec::new();
    let mut relations = Vec::new();

    for (number, vector) in vectors.into_iter().enumerate() {
        match span.insert(vector, context)? {
            None => independent.push(number),
            Some(coefficients) => {
                let entries = independent
                    .iter()
                    .copied()
                    .chain([number])
                    .zip(coefficients);
                relations.push(entries.filter(|(_, c)| !field.is_zero(c)).collect());
            }
        }
    }
    Ok(relations)
}

/// `sum += c·vector`.
pub fn add_multiple<R: Ring, K: Ord + Clone>(
    ring: &R,
    sum: &mut Entries<K, R::Element>,
    c: &R::Element,
    vector: &Entries<K, R::Element>,
    context: &Context,
) -> Result<()> {
    context.spend(50 * vector.len() as u64)?;

    for (coordinate, a) in vector {
        let entry = sum.entry(coordinate.clone()).or_insert_with(|| ring.zero());
        *entry = ring.add_in(entry, &ring.mul_in(c, a, context)?, context)?;
        if ring.is_zero(entry) {
            sum.remove(coordinate);
        }
    }
    Ok(())
}
