//! Stable sorting that is compiled only once.
//!
//! The standard library compiles its sort afresh for each type and each comparison, and dozens of
//! those copies made up a tenth of the build. Here one copy sorts the *places* of the items, through
//! a comparison that is passed at run time. Inner loops that sort use the standard library directly.

use std::cmp::Ordering;

/// Sorting a slice. Equal items keep their order.
pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// The key of each item is computed once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let places = sorted_places(self.len(), &|i, j| compare(&self[i], &self[j]));
        permute(places, &mut |i, j| self.swap(i, j));
    }

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        for item in self.iter() {
            keys.push(key(item));
        }

        let places = sorted_places(keys.len(), &|i, j| keys[i].cmp(&keys[j]));
        permute(places, &mut |i, j| self.swap(i, j));
    }
}

/// Sorting the items of an iterator.
pub trait Arranged: Iterator + Sized {
    fn arranged_by_key<K: Ord>(
        self,
        key: impl FnMut(&Self::Item) -> K,
    ) -> std::vec::IntoIter<Self::Item> {
        let mut items: Vec<_> = self.collect();
        items.arrange_by_key(key);
        items.into_iter()
    }
}

impl<I: Iterator> Arranged for I {}

#[inline(never)]
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&i, &j| compare(i, j));
    places
}

/// Brings the item at `places[k]` to place k, by walking once round each cycle.
#[inline(never)]
fn permute(mut places: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..places.len() {
        let mut here = start;
        while places[here] != start {
            let next = std::mem::replace(&mut places[here], here);
            swap(here, next);
            here = next;
        }
        places[here] = here;
    }
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    #[test]
    fn it_agrees_with_the_stable_sort_of_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..60 {
            let mut expected: Vec<(u8, usize)> = (0..length).map(|k| (rng.u8(..9), k)).collect();
            let (mut by_key, mut by_comparison) = (expected.clone(), expected.clone());

            expected.sort_by_key(|item| item.0);
            by_key.arrange_by_key(|item| item.0);
            by_comparison.arrange_by(|a, b| a.0.cmp(&b.0));
            assert_eq!([&by_key, &by_comparison], [&expected; 2]);
        }
    }
}
