//! Submodules of free modules, and everything that is computed from their bases.
//!
//! The algorithms of [`groebner`](crate::groebner) know only left modules. Each operation here
//! therefore carries its input into a [`LeftModel`], computes there, and carries the result back.
//!
//! | File | What it holds |
//! |---|---|
//! | `mod` | The type [`Submodule`], and the frames in which its operations run |
//! | `basis` | The reduced basis, which a module remembers |
//! | `sides` | Right and two-sided modules |
//! | `membership` | Normal forms, inclusion and cofactors |
//! | `division` | Division by the generators as they stand, and S-elements |
//! | `syzygies` | Syzygies, presentations, quotients and intersections |
//! | `syzygy_steps` | Syzygies as a textbook finds them |
//! | `products` | Sums, products and powers |
//! | `matrix` | Matrices and their inverses |
//! | `maps` | Homomorphisms, with their kernels and images |
//! | `elimination` | Elimination of variables |
//! | `dimension` | Standard monomials and dimensions |
//! | `hilbert` | The Hilbert function, series and polynomial |
//! | `resolution/` | Free resolutions and Betti numbers |
//! | `homological` | Ext, grade and torsion |
//! | `pairs` | Hom, Ext and Tor of two modules |
//! | `projective` | The projective dimension |
//! | `prune` | Small presentations |
//! | `centralizer` | The centre and centralizers |
//! | `dependencies/` | The polynomial relations among commuting elements |
//! | `serialize` | The form in which serde writes results |

mod basis;
mod centralizer;
mod dependencies;
mod dimension;
mod division;
mod elimination;
mod hilbert;
mod homological;
mod maps;
mod matrix;
mod membership;
mod pairs;
mod products;
mod projective;
mod prune;
mod resolution;
#[cfg(feature = "serde")]
mod serialize;
mod sides;
mod syzygies;
mod syzygy_steps;

use std::fmt;
use std::sync::{Arc, Mutex};

use itertools::Itertools;

pub use division::Division;
pub use hilbert::{HilbertPolynomial, HilbertSeries};
pub use maps::Homomorphism;
pub use matrix::Matrix;
pub use resolution::Betti;

use crate::algebra::{Algebra, Gsi, LeftModel, Side, ToVector, Vector};
use crate::context::{Context, Outcome};
use crate::error::{Result, abridged, ensure};
use crate::limits;
use crate::ring::{Coefficients, Polynomial};

/// A message quotes at most this many characters of a vector.
const QUOTED_LENGTH: usize = 100;

type Generators<R> = Arc<Vec<Polynomial<R>>>;

/// A submodule of the free module A^rank, given by a list of generators. An ideal has rank 1.
///
/// It remembers its basis, and clones share that. Dimensions, Hilbert data, resolutions and Ext
/// describe the quotient A^rank/M. For a right module, scalars and cofactors stand on the right.
///
/// ```
/// let a = spbw::families::sl(2).build()?;
/// let m = a.ideal(["e^2", "f^2", "h^2 - 1"])?;
/// assert_eq!(m.basis()?.len(), 6);
/// assert!(m.contains("e*h + e")?);
/// assert_eq!(m.vdim()?, Some(4.into()));
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone)]
pub struct Submodule<R: Gsi = Coefficients> {
    algebra: Algebra<R>,
    rank: usize,
    side: Side,
    /// A two-sided module has generators that generate it on the left.
    generators: Generators<R>,
    probabilistic: bool,
    /// The reduced basis, once it has been computed.
    basis: Arc<Mutex<Option<Outcome<Generators<R>>>>>,
}

impl<R: Gsi> Algebra<R> {
    /// The left ideal that the elements generate.
    pub fn ideal(&self, generators: impl IntoIterator<Item: ToVector<R>>) -> Result<Submodule<R>> {
        self.submodule(1, generators)
    }

    /// The left submodule of A^rank that the vectors generate.
    pub fn submodule(
        &self,
        rank: usize,
        generators: impl IntoIterator<Item: ToVector<R>>,
    ) -> Result<Submodule<R>> {
        check_rank(rank)?;
        let generators = to_vectors(self, generators)?;
        Context::enter(|context| self.submodule_in(rank, generators, context))
    }

    pub(crate) fn submodule_in(
        &self,
        rank: usize,
        generators: Vec<Vector<R>>,
        context: &Context,
    ) -> Result<Submodule<R>> {
        check_rank(rank)?;

        let mut probabilistic = false;
        let mut terms = Vec::with_capacity(generators.len());
        for generator in generators {
            accept_argument(self, rank, &generator, context)?;
            probabilistic |= generator.probabilistic;
            terms.push(generator.terms);
        }
        Ok(Submodule {
            probabilistic,
            ..Submodule::new(self, rank, Side::Left, terms)
        })
    }
}

fn check_rank(rank: usize) -> Result<()> {
    ensure!(
        rank <= limits::RANK,
        Limit,
        "the rank passes the limit of {}",
        limits::RANK
    );
    Ok(())
}

/// Converts a user's arguments. This runs the user's code, so it comes before [`Context::enter`].
fn to_vectors<R: Gsi>(
    algebra: &Algebra<R>,
    vectors: impl IntoIterator<Item: ToVector<R>>,
) -> Result<Vec<Vector<R>>> {
    vectors
        .into_iter()
        .map(|vector| vector.to_vector(algebra))
        .collect()
}

/// Checks that an argument lies in A^rank. The computation inherits its mark.
fn accept_argument<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    vector: &Vector<R>,
    context: &Context,
) -> Result<()> {
    algebra.require_same(&vector.algebra)?;
    ensure!(
        vector.rank == rank,
        Invalid,
        "expected a vector of length {rank}, found one of length {}",
        vector.rank
    );
    context.mark_probabilistic_if(vector.probabilistic);
    Ok(())
}

impl<R: Gsi> Submodule<R> {
    pub(crate) fn new(
        algebra: &Algebra<R>,
        rank: usize,
        side: Side,
        generators: Vec<Polynomial<R>>,
    ) -> Self {
        Self {
            algebra: algebra.clone(),
            rank,
            side,
            generators: Arc::new(generators),
            probabilistic: false,
            basis: Arc::default(),
        }
    }

    /// The algebra that acts.
    pub fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    /// The rank of the free module that holds this one.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The side on which the module is closed.
    pub fn side(&self) -> Side {
        self.side
    }

    /// The generators, in their order, zeros and repeats included.
    pub fn generators(&self) -> Vec<Vector<R>> {
        Context::mark_enclosing_run_if(self.probabilistic && !self.generators.is_empty());
        self.generators
            .iter()
            .map(|g| self.vector(g.clone()).marked_if(self.probabilistic))
            .collect()
    }

    /// Whether the generators came out of an unproved step. What is computed from them is marked
    /// too.
    pub fn is_probabilistic(&self) -> bool {
        self.probabilistic
    }

    /// The module that the same generators generate over another algebra, which must be one that
    /// [`Element::in_algebra`](crate::Element::in_algebra) can carry them to.
    pub fn in_algebra(&self, algebra: &Algebra<R>) -> Result<Self> {
        if *algebra == self.algebra || algebra.is_twin_of(&self.algebra) {
            return Ok(Self {
                algebra: algebra.clone(),
                ..self.clone()
            });
        }

        // What is two-sided over one algebra need not be so over a larger one.
        let side = if self.side == Side::TwoSided {
            Side::Left
        } else {
            self.side
        };
        let generators = self
            .generators
            .iter()
            .map(|g| self.algebra.require_transfer(g, algebra))
            .try_collect()?;
        Ok(Self {
            probabilistic: self.probabilistic,
            ..Self::new(algebra, self.rank, side, generators)
        })
    }

    pub(crate) fn marked_if(self, unproved: bool) -> Self {
        Self {
            probabilistic: self.probabilistic || unproved,
            ..self
        }
    }

    /// This module without its mark, once a certificate has shown its generators to be right.
    pub(crate) fn certified(self) -> Self {
        Self {
            probabilistic: false,
            ..self
        }
    }

    /// The generators, without their marks.
    pub(crate) fn terms(&self) -> &[Polynomial<R>] {
        &self.generators
    }

    /// The vector with these terms in the free module that holds this one.
    fn vector(&self, terms: Polynomial<R>) -> Vector<R> {
        self.algebra.vector_of(self.rank, terms)
    }

    /// A vector as an error message shows it.
    fn quoted(&self, terms: &Polynomial<R>) -> String {
        abridged(&self.vector(terms.clone()).to_string(), QUOTED_LENGTH)
    }

    /// Runs an operation on this module, in the algebra where it is a left module, and says whether
    /// its result rests on an unproved step.
    pub(crate) fn observed<T>(
        &self,
        context: &Context,
        operation: impl FnOnce(&LeftModel<R>) -> Result<T>,
    ) -> Result<Outcome<T>> {
        context.observe(|| {
            context.mark_probabilistic_if(self.probabilistic);
            operation(&LeftModel::new(&self.algebra, self.side, context)?)
        })
    }

    /// Runs an operation whose result has no place for a mark. The context still receives it.
    pub(crate) fn compute<T>(
        &self,
        context: &Context,
        operation: impl FnOnce(&LeftModel<R>) -> Result<T>,
    ) -> Result<T> {
        Ok(self.observed(context, operation)?.value)
    }

    /// Runs an operation that makes a module, which is marked if it rests on an unproved step.
    pub(crate) fn derive(
        &self,
        context: &Context,
        operation: impl FnOnce(&LeftModel<R>) -> Result<Self>,
    ) -> Result<Self> {
        let Outcome {
            value,
            probabilistic,
        } = self.observed(context, operation)?;
        Ok(Self {
            probabilistic,
            ..value
        })
    }

    /// Runs an operation that makes vectors, which are marked if they rest on an unproved step.
    pub(crate) fn derive_vectors(
        &self,
        context: &Context,
        operation: impl FnOnce(&LeftModel<R>) -> Result<Vec<Vector<R>>>,
    ) -> Result<Vec<Vector<R>>> {
        let Outcome {
            mut value,
            probabilistic,
        } = self.observed(context, operation)?;
        for vector in &mut value {
            vector.probabilistic |= probabilistic;
        }
        Ok(value)
    }

    /// The module that has these generators in the model. It is a right module if this one is, and
    /// otherwise a left module.
    pub(crate) fn sibling(
        &self,
        model: &LeftModel<R>,
        rank: usize,
        generators: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Self> {
        let side = match self.side {
            Side::Right => Side::Right,
            Side::Left | Side::TwoSided => Side::Left,
        };
        Ok(Self::new(
            &self.algebra,
            rank,
            side,
            model.all_from_model(generators, context)?,
        ))
    }
}

impl<R: Gsi> fmt::Display for Submodule<R> {
    /// The list of generators.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", self.generators().iter().format(", "))
    }
}

impl<R: Gsi> fmt::Debug for Submodule<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} submodule {self} of rank {}", self.side, self.rank)
    }
}
