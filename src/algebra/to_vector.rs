//! The ways in which a user may give a vector.

use super::{Algebra, Element, Gsi, Vector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::ring::evaluate::Evaluator;
use crate::syntax::{self, Interpreter, Node};

/// Anything that stands for a vector: text such as `"x + 1"` or `"(x, 0)"`, an [`Element`]
/// (rank 1), a [`Vector`], or an array, slice or `Vec` of entries.
pub trait ToVector<R: Gsi> {
    /// The vector over `algebra`.
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>>;
}

impl<R: Gsi> Algebra<R> {
    /// Reads an argument that must be an element. This runs a user's code, so a public function
    /// calls it before it enters a context.
    pub(crate) fn read_element(&self, f: impl ToVector<R>) -> Result<Element<R>> {
        let vector = f.to_vector(self)?;
        ensure!(
            vector.rank == 1,
            Invalid,
            "expected an element, found a vector"
        );
        Ok(self.element(vector.terms).marked_if(vector.probabilistic))
    }

    pub(crate) fn read_elements(
        &self,
        elements: impl IntoIterator<Item: ToVector<R>>,
    ) -> Result<Vec<Element<R>>> {
        elements.into_iter().map(|f| self.read_element(f)).collect()
    }

    /// The vector with these entries. It is marked if one of them is.
    pub(crate) fn vector_from_entries(&self, entries: &[Element<R>]) -> Result<Vector<R>> {
        self.join_entries(entries.len(), &|position| entries[position].to_vector(self))
    }

    /// The vector whose entry at each position is a vector of rank 1, which `entry_at` gives.
    fn join_entries(
        &self,
        rank: usize,
        entry_at: &dyn Fn(usize) -> Result<Vector<R>>,
    ) -> Result<Vector<R>> {
        ensure!(
            rank <= limits::RANK,
            Limit,
            "a vector passes the limit of {} entries",
            limits::RANK
        );

        let mut terms = Vec::new();
        let mut probabilistic = false;
        for position in 0..rank {
            let entry = entry_at(position)?;
            ensure!(
                entry.rank == 1,
                Invalid,
                "an entry of a vector must be an element, not a vector"
            );

            probabilistic |= entry.probabilistic;
            terms.extend(entry.terms.into_iter().map(|term| term.at(position)));
        }
        Ok(self
            .vector_of(rank, self.adopt(terms))
            .marked_if(probabilistic))
    }

    /// Reads `(a, b, …)`, or a single element as a vector of rank 1.
    fn parse_vector(&self, text: &str, context: &Context) -> Result<Vector<R>> {
        let expr = syntax::parse(text)?;
        let written = if let Node::Vector(entries) = &expr.node {
            entries
        } else {
            std::slice::from_ref(&expr)
        };

        let evaluator = Evaluator::new(self);
        let mut entries = Vec::with_capacity(written.len());
        for entry in written {
            entries.push(evaluator.evaluate(entry, context)?);
        }
        self.vector_from_entries(&entries)
    }
}

impl<R: Gsi> ToVector<R> for Vector<R> {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Self> {
        self.in_algebra(algebra)
    }
}

impl<R: Gsi> ToVector<R> for Element<R> {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        Ok(self.in_algebra(algebra)?.into())
    }
}

impl<R: Gsi> ToVector<R> for str {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        let vector = Context::enter(|context| algebra.parse_vector(self, context));
        vector.map_err(|error| error.within(self, None))
    }
}

impl<R: Gsi> ToVector<R> for String {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        self.as_str().to_vector(algebra)
    }
}

impl<R: Gsi, T: ToVector<R>> ToVector<R> for [T] {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        let vector =
            algebra.join_entries(self.len(), &|position| self[position].to_vector(algebra))?;
        Context::mark_enclosing_run_if(vector.probabilistic);
        Ok(vector)
    }
}

impl<R: Gsi, T: ToVector<R>> ToVector<R> for Vec<T> {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        self.as_slice().to_vector(algebra)
    }
}

impl<R: Gsi, T: ToVector<R>, const N: usize> ToVector<R> for [T; N] {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        self.as_slice().to_vector(algebra)
    }
}

impl<R: Gsi, T: ToVector<R> + ?Sized> ToVector<R> for &T {
    fn to_vector(&self, algebra: &Algebra<R>) -> Result<Vector<R>> {
        (**self).to_vector(algebra)
    }
}
