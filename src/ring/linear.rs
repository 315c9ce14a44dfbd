//! Gaussian elimination over a field, one vector at a time.

use std::collections::BTreeMap;

use super::Ring;
use crate::control::spend;

/// A sparse vector: its entries that are not zero, by coordinate.
pub type Entries<K, E> = BTreeMap<K, E>;

struct Pivot<K, E> {
    /// The vector, scaled to 1 at its last coordinate.
    entries: Entries<K, E>,
    /// How it is made from the vectors that were inserted.
    combination: Entries<usize, E>,
}

/// The span of the vectors inserted so far.
pub struct Span<'a, R: Ring, K> {
    field: &'a R,
    pivots: BTreeMap<K, Pivot<K, R::Element>>,
    record: bool,
}

impl<'a, R: Ring, K: Ord + Clone> Span<'a, R, K> {
    /// With `record`, a dependent vector is also written in terms of the earlier ones.
    pub fn new(field: &'a R, record: bool) -> Self {
        Self { field, pivots: BTreeMap::new(), record }
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// Adds an independent vector. For a dependent one, returns c_0, …, c_(k−1), 1 such that the k
    /// independent vectors and this one, with those coefficients, add up to zero.
    pub fn insert(&mut self, mut entries: Entries<K, R::Element>) -> Option<Vec<R::Element>> {
        let (field, k) = (self.field, self.dimension());
        let mut combination: Entries<usize, _> = self.record.then(|| (k, field.one())).into_iter().collect();
        while let Some((key, c)) = entries.last_key_value().map(|(key, c)| (key.clone(), c.clone())) {
            let Some(pivot) = self.pivots.get(&key) else {
                let inverse = field.inverse(&c).expect("entries are units of a field");
                entries
                    .values_mut()
                    .chain(combination.values_mut())
                    .for_each(|a| *a = field.mul(&inverse, a));
                self.pivots.insert(key, Pivot { entries, combination });
                return None;
            };
            add_multiple(field, &mut entries, &field.neg(&c), &pivot.entries);
            add_multiple(field, &mut combination, &field.neg(&c), &pivot.combination);
        }
        let length = if self.record { k + 1 } else { 0 };
        Some((0..length).map(|i| combination.remove(&i).unwrap_or_else(|| field.zero())).collect())
    }
}

/// `sum += c·vector`.
pub fn add_multiple<R: Ring, K: Ord + Clone>(
    ring: &R,
    sum: &mut Entries<K, R::Element>,
    c: &R::Element,
    vector: &Entries<K, R::Element>,
) {
    spend(50 * vector.len() as u64);
    for (key, a) in vector {
        let entry = sum.entry(key.clone()).or_insert_with(|| ring.zero());
        *entry = ring.add(entry, &ring.mul(c, a));
        if ring.is_zero(entry) {
            sum.remove(key);
        }
    }
}
