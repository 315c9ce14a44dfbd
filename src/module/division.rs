//! The textbook operations on a list of generators: division, S-elements, and the test for a basis.

use itertools::Itertools;

use super::Submodule;
use crate::algebra::{Element, ToVector, Vector, View};
use crate::control::{Outcome, doubt, observe, step};
use crate::error::{Result, ensure, error};
use crate::groebner::division::{Depth, Multiples, divide, expand};
use crate::groebner::{leading, steps};
use crate::ring::{Coefficients, Gsi};

/// f = Σ quotients_i·generator_i + remainder.
#[derive(Clone)]
#[non_exhaustive]
pub struct Division<R: Gsi = Coefficients> {
    /// One for each generator.
    pub quotients: Vec<Element<R>>,
    /// What is left.
    pub remainder: Vector<R>,
}

impl<R: Gsi> std::fmt::Debug for Division<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Division")
            .field("quotients", &self.quotients)
            .field("remainder", &self.remainder)
            .finish()
    }
}

impl<R: Gsi> Submodule<R> {
    /// Divides by the generators as they stand, until no term of the remainder can be cancelled. Each
    /// step takes the first generator that does it alone, else a combination.
    pub fn divide(&self, vector: impl ToVector<R>) -> Result<Division<R>> {
        self.division(vector, Depth::Full)
    }

    /// As [`divide`](Self::divide), but stops at the first leading term that cannot be cancelled.
    pub fn top_divide(&self, vector: impl ToVector<R>) -> Result<Division<R>> {
        self.division(vector, Depth::Top)
    }

    fn division(&self, vector: impl ToVector<R>, depth: Depth) -> Result<Division<R>> {
        let Outcome { value: (quotients, remainder), probabilistic } = self.observed(|_| {
            let f = self.algebra.read_vectors(self.rank, [vector])?.swap_remove(0);
            let view = View::declared(&self.algebra, self.side)?;
            let divisors = view.to_all(&self.generators);
            let (f, numbered) = (view.to(&f), divisors.iter().enumerate().collect_vec());
            step(|| {
                let letter = &steps::letter(&view.algebra, divisors.iter().chain([&f]));
                let lines =
                    numbered.iter().map(|(k, g)| steps::definition(&view.algebra, *k, g, letter)).join("\n");
                format!("Divide {} by\n{lines}", steps::shown(&view.algebra, &f, letter))
            });
            let (quotients, remainder) = divide(&view.algebra, f, &|_| &numbered, depth)?;
            Ok((view.back(quotients), view.back(remainder)))
        })?;
        Ok(Division {
            quotients: self
                .algebra
                .vector_of(self.generators.len(), quotients)
                .marked(probabilistic)
                .entries(),
            remainder: self.algebra.vector_of(self.rank, remainder).marked(probabilistic),
        })
    }

    /// Whether the generators are a Gröbner basis: whether every leading term of the module is a
    /// combination, over the coefficient ring, of leading terms of their multiples.
    pub fn is_basis(&self) -> Result<bool> {
        self.compute(|_| {
            let view = View::declared(&self.algebra, self.side)?;
            let (algebra, generators) = (&view.algebra, view.to_all(&self.generators));
            let divisors = generators.iter().enumerate().collect_vec();
            self.reduced_basis()?.iter().try_fold(true, |all, g| {
                let (m, c) = &view.to(&g[..1].to_vec())[0];
                Ok(all
                    && Multiples::new(algebra, m, &divisors, usize::MAX)
                        .reaching(algebra.coefficients(), c)?
                        .is_some())
            })
        })
    }
}

impl<R: Gsi> Vector<R> {
    /// The S-element: the least left multiples of the two vectors whose leading terms cancel, added
    /// up. It is zero when the leading terms are at different positions.
    pub fn s_element(&self, other: &Self) -> Result<Self> {
        let algebra = &self.algebra;
        let Outcome { value, probabilistic } = observe(|| {
            doubt(self.probabilistic);
            let other = algebra.read_vectors(self.rank, [other])?.swap_remove(0);
            ensure!(
                !self.is_zero() && !other.is_empty(),
                Undefined,
                "zero has no leading term, so there is no S-element"
            );
            let pair = [(0, &self.terms), (1, &other)];
            let syzygies = leading::syzygies(algebra, &pair, |_| 0)?
                .into_iter()
                .filter(|syzygy| syzygy.terms.len() == 2);
            match syzygies.at_most_one() {
                Ok(syzygy) => Ok(algebra.vector_of(
                    self.rank,
                    syzygy.map(|s| expand(algebra, &s.terms, &pair)).unwrap_or_default(),
                )),
                Err(_) => Err(error!(
                    Undefined,
                    "the leading coefficients have several independent syzygies, so no single S-element"
                )),
            }
        })?;
        Ok(value.marked(probabilistic))
    }
}
