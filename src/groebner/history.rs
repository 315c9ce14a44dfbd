//! How each element of a basis was made from earlier ones, and cofactors read back from that.
//!
//! Carrying cofactors along with every element costs far more than the basis itself, since most of
//! them are never wanted. So a run records only one short step for each element. The cofactors of
//! one vector are then found by substituting the steps that it needs, from the last to the first.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::ring::Gsi;
use crate::ring::terms::Poly;

/// A straight-line program. Its nodes are the generators, and then the steps in their order. A
/// *combination* is a vector whose positions are nodes.
pub struct History<R: Gsi> {
    generators: usize,
    steps: Vec<Poly<R>>,
}

impl<R: Gsi> History<R> {
    pub fn new(generators: usize) -> Self {
        Self { generators, steps: Vec::new() }
    }

    /// Adds the node whose value is this combination of earlier ones.
    pub fn record(&mut self, combination: Poly<R>) -> usize {
        self.steps.push(combination);
        self.generators + self.steps.len() - 1
    }

    /// The combination of the generators alone that has the same value.
    pub fn in_generators(&self, algebra: &Algebra<R>, combination: Poly<R>) -> Poly<R> {
        let mut cofactors = BTreeMap::new();
        add_by_node(algebra, &mut cofactors, algebra.collect(combination));

        // A step uses only earlier nodes, so the cofactor of the last node is final.
        while let Some(last) = cofactors.last_entry().filter(|last| *last.key() >= self.generators) {
            let (node, cofactor) = last.remove_entry();
            let substituted = algebra.product(&cofactor, &self.steps[node - self.generators]);
            add_by_node(algebra, &mut cofactors, substituted);
        }

        let placed = |(node, cofactor): (usize, Poly<R>)| {
            cofactor.into_iter().map(move |(m, c)| (m.at(node as u32), c))
        };
        algebra.adopt(cofactors.into_iter().flat_map(placed).collect())
    }
}

/// Adds each entry of a combination to the cofactor of its node.
fn add_by_node<R: Gsi>(algebra: &Algebra<R>, cofactors: &mut BTreeMap<usize, Poly<R>>, combination: Poly<R>) {
    let entries = combination.into_iter().map(|(m, c)| (m.position as usize, (m.at(0), c))).into_group_map();
    for (node, entry) in entries.into_iter().sorted_by_key(|(node, _)| *node) {
        let cofactor = cofactors.entry(node).or_default();
        *cofactor = algebra.sum(std::mem::take(cofactor), entry);
    }
}
