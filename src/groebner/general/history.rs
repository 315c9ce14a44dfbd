//! How each element of a basis was made from earlier ones, and cofactors read back from that.
//!
//! Carrying cofactors along with every element can cost far more than the basis itself, since most
//! of them are never wanted. So a run records only one short step for each new vector. The
//! cofactors of one vector are then found by substituting the steps that it needs, from the last to
//! the first.
//!
//! ```text
//! node    0    1    2           3
//! value   g0   g1   y·n0 − n1   x·n2 + 2·n0
//!         generators            steps, each a combination of earlier nodes
//! ```

use super::division::Combination;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Term};

/// The number of a generator, or of a step counted on from the generators.
pub type Node = usize;

/// A straight-line program that makes the elements of a basis from the generators.
pub struct History<R: Gsi> {
    generators: usize,
    steps: Vec<Step<R>>,
    /// The node of each element of the basis, by its number.
    element_nodes: Vec<Node>,
}

/// A combination of earlier nodes. In a two-sided module it may have a factor on its right.
pub struct Step<R: Gsi> {
    pub combination: Combination<R>,
    pub right: Option<Polynomial<R>>,
}

impl<R: Gsi> History<R> {
    pub fn new(generators: usize) -> Self {
        Self {
            generators,
            steps: Vec::new(),
            element_nodes: Vec::new(),
        }
    }

    /// Adds the node whose value is this combination of earlier nodes.
    pub fn record(&mut self, combination: Combination<R>) -> Node {
        self.push(Step {
            combination,
            right: None,
        })
    }

    /// Adds the node whose value is combination·factor.
    pub fn record_right_multiple(
        &mut self,
        combination: Combination<R>,
        factor: Polynomial<R>,
    ) -> Node {
        self.push(Step {
            combination,
            right: Some(factor),
        })
    }

    fn push(&mut self, step: Step<R>) -> Node {
        self.steps.push(step);
        self.generators + self.steps.len() - 1
    }

    pub fn steps(&self) -> &[Step<R>] {
        &self.steps
    }

    /// For each node, whether one of these is made from it.
    pub fn sources(&self, nodes: impl Iterator<Item = Node>) -> Vec<bool> {
        let mut is_source = vec![false; self.generators + self.steps.len()];
        nodes.for_each(|node| is_source[node] = true);

        for (k, step) in self.steps.iter().enumerate().rev() {
            if is_source[self.generators + k] {
                step.combination
                    .iter()
                    .for_each(|term| is_source[term.position()] = true);
            }
        }
        is_source
    }

    /// Adds the node for a combination of the elements and of one more vector, the `newcomer`,
    /// which it refers to by the first number that is free.
    pub fn record_with(&mut self, newcomer: Node, combination: Combination<R>) -> Node {
        self.element_nodes.push(newcomer);
        let step = self.in_nodes(combination);
        self.element_nodes.pop();
        self.record(step)
    }

    /// Notes that this node is the next element of the basis.
    pub fn add_element(&mut self, node: Node) {
        self.element_nodes.push(node);
    }

    /// A combination of elements of the basis as a combination of nodes.
    pub fn in_nodes(&self, mut combination: Combination<R>) -> Combination<R> {
        for term in combination.iter_mut() {
            term.monomial.position = self.element_nodes[term.position()] as u32;
        }
        combination
    }

    /// The vector of cofactors, for the generators alone, of a sum of multiples of nodes. No step
    /// may have a factor on its right.
    pub fn in_generators(
        &self,
        algebra: &Algebra<R>,
        terms: Vec<Term<R>>,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let mut cofactors = vec![Polynomial::zero(); self.generators + self.steps.len()];
        add_by_node(
            algebra,
            &mut cofactors,
            algebra.collect(terms, context)?,
            context,
        )?;

        // A step uses only earlier nodes, so the cofactor of the last node is final.
        for step in self.steps.iter().rev() {
            if let Some(cofactor) = cofactors.pop()
                && !cofactor.is_zero()
            {
                let substituted = algebra.product(&cofactor, &step.combination, context)?;
                add_by_node(algebra, &mut cofactors, substituted, context)?;
            }
        }

        let mut terms = Vec::new();
        for (generator, cofactor) in cofactors.into_iter().enumerate() {
            terms.extend(cofactor.into_iter().map(|term| term.at(generator)));
        }
        Ok(algebra.adopt(terms))
    }
}

/// Adds each entry of a combination to the cofactor of its node.
fn add_by_node<R: Gsi>(
    algebra: &Algebra<R>,
    cofactors: &mut [Polynomial<R>],
    combination: Combination<R>,
    context: &Context,
) -> Result<()> {
    let mut entries = vec![Vec::new(); cofactors.len()];
    for term in combination {
        entries[term.position()].push(term.at(0));
    }

    for (cofactor, entry) in cofactors.iter_mut().zip(entries) {
        if !entry.is_empty() {
            *cofactor = algebra.sum(
                std::mem::take(cofactor),
                Polynomial::from_iter(entry),
                context,
            )?;
        }
    }
    Ok(())
}
