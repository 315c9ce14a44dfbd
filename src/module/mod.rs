//! Submodules of free modules, and everything that is computed from their bases.

mod dimension;
mod division;
mod elimination;
mod homological;
mod maps;
mod resolution;
mod smith;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;

pub use dimension::{HilbertPolynomial, HilbertSeries};
pub use division::Division;
pub use maps::Homomorphism;
pub use resolution::Betti;

use crate::algebra::{Algebra, Side, ToVector, Vector, View};
use crate::control::{self, Outcome, observe};
use crate::error::{Result, ensure, error};
use crate::groebner::augmented::Augmented;
use crate::groebner::lift::{Lifted, lift};
use crate::groebner::{self, Goal};
use crate::limits;
use crate::ring::terms::Poly;
use crate::ring::{Coefficients, Gsi, Ring};

type Generators<R> = Arc<Vec<Poly<R>>>;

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
        ensure!(rank <= limits::RANK, Limit, "the rank passes the limit of {}", limits::RANK);
        let Outcome { value, probabilistic } = observe(|| self.read_vectors(rank, generators))?;
        Ok(Submodule { probabilistic, ..Submodule::new(self, rank, Side::Left, value) })
    }

    /// Reads the arguments of an operation, which inherits their marks.
    fn read_vectors(
        &self,
        rank: usize,
        vectors: impl IntoIterator<Item: ToVector<R>>,
    ) -> Result<Vec<Poly<R>>> {
        let read = |vector: Vector<R>| {
            ensure!(
                vector.rank == rank,
                Invalid,
                "expected a vector of length {rank}, found one of length {}",
                vector.rank
            );
            control::doubt(vector.probabilistic);
            Ok(vector.terms)
        };
        vectors.into_iter().map(|vector| read(vector.to_vector(self)?)).collect()
    }
}

impl<R: Gsi> Submodule<R> {
    pub(crate) fn new(algebra: &Algebra<R>, rank: usize, side: Side, generators: Vec<Poly<R>>) -> Self {
        Self {
            algebra: algebra.clone(),
            rank,
            side,
            generators: Arc::new(generators),
            probabilistic: false,
            basis: Arc::default(),
        }
    }

    /// Records that the generators are the reduced basis.
    pub(crate) fn known_reduced(self) -> Self {
        let basis = Some(Outcome { value: self.generators.clone(), probabilistic: false });
        Self { basis: Arc::new(Mutex::new(basis)), ..self }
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
        self.vectors(&self.generators, self.probabilistic)
    }

    /// Whether the generators came out of an unproved step. What is computed from them is marked too.
    pub fn is_probabilistic(&self) -> bool {
        self.probabilistic
    }

    pub(crate) fn terms(&self) -> &[Poly<R>] {
        &self.generators
    }

    fn vectors(&self, vectors: &[Poly<R>], probabilistic: bool) -> Vec<Vector<R>> {
        vectors.iter().map(|f| self.algebra.vector_of(self.rank, f.clone()).marked(probabilistic)).collect()
    }

    /// Runs an operation on this module, in the algebra where it is a left module, and says whether
    /// its result rests on an unproved step.
    pub(crate) fn observed<T>(&self, operation: impl FnOnce(&View<R>) -> Result<T>) -> Result<Outcome<T>> {
        observe(|| {
            control::doubt(self.probabilistic);
            operation(&View::new(&self.algebra, self.side)?)
        })
    }

    /// Runs an operation whose result has no place for a mark.
    pub(crate) fn compute<T>(&self, operation: impl FnOnce(&View<R>) -> Result<T>) -> Result<T> {
        Ok(self.observed(operation)?.value)
    }

    /// Runs an operation that makes a module, which is marked if need be.
    pub(crate) fn derive(&self, operation: impl FnOnce(&View<R>) -> Result<Self>) -> Result<Self> {
        let Outcome { value, probabilistic } = self.observed(operation)?;
        Ok(Self { probabilistic, ..value })
    }

    /// Runs an operation that makes vectors, which are marked if need be.
    pub(crate) fn derive_vectors(
        &self,
        operation: impl FnOnce(&View<R>) -> Result<Vec<Vector<R>>>,
    ) -> Result<Vec<Vector<R>>> {
        let Outcome { value, probabilistic } = self.observed(operation)?;
        Ok(value.into_iter().map(|vector| vector.marked(probabilistic)).collect())
    }

    /// A module on the side that this one is computed on, from generators in the view.
    pub(crate) fn sibling(&self, view: &View<R>, rank: usize, generators: Vec<Poly<R>>) -> Self {
        Self::new(
            &self.algebra,
            rank,
            if self.side == Side::Right { Side::Right } else { Side::Left },
            view.back_all(generators),
        )
    }

    fn remembered_basis(&self) -> Option<Generators<R>> {
        let known = self.basis.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let known = known.filter(|known| !(known.probabilistic && control::proof_required()))?;
        control::doubt(known.probabilistic);
        Some(known.value)
    }

    pub(crate) fn reduced_basis(&self) -> Result<Generators<R>> {
        control::doubt(self.probabilistic);
        if let Some(basis) = self.remembered_basis() {
            return Ok(basis);
        }
        let found = observe(|| {
            self.compute(|view| {
                Ok(Arc::new(view.back_all(groebner::basis(
                    &view.algebra,
                    view.to_all(&self.generators),
                    &Goal::default(),
                )?)))
            })
        })?;
        *self.basis.lock().unwrap_or_else(PoisonError::into_inner) = Some(found.clone());
        Ok(found.value)
    }

    /// The leading terms of the reduced basis, in the view.
    fn leading_terms(&self, view: &View<R>) -> Result<Vec<Poly<R>>> {
        match self.remembered_basis() {
            Some(basis) => Ok(basis.iter().map(|g| view.to(&g[..1].to_vec())[..1].to_vec()).collect()),
            None => groebner::basis(
                &view.algebra,
                view.to_all(&self.generators),
                &Goal { leads_only: true, ..Goal::default() },
            ),
        }
    }

    /// The reduced Gröbner basis, smallest leading monomial first.
    pub fn basis(&self) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(|_| Ok(self.vectors(&self.reduced_basis()?, false)))
    }

    /// The same module, with its reduced basis for generators.
    pub fn reduced(&self) -> Result<Self> {
        self.derive(|_| Ok(Self { generators: self.reduced_basis()?, ..self.clone() }.known_reduced()))
    }

    /// The leading monomials of the reduced basis. Over QQ this is much faster than the basis.
    pub fn leading_monomials(&self) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(|view| {
            let leads = view.back_all(self.leading_terms(view)?);
            Ok(leads
                .iter()
                .map(|g| self.algebra.vector_of(self.rank, self.algebra.monomial(g[0].0.clone())))
                .collect())
        })
    }

    /// The right module with the same generators. A two-sided module stays the same set.
    pub fn right(&self) -> Result<Self> {
        let right = Self { side: Side::Right, basis: Arc::default(), ..self.clone() };
        match self.side {
            Side::Right => Ok(self.clone()),
            Side::Left => right.derive(|_| Ok(right.clone())),
            Side::TwoSided => right.closure(),
        }
    }

    /// The smallest two-sided module that contains the generators, with its reduced left basis for generators.
    pub fn two_sided(&self) -> Result<Self> {
        let left = Self { side: Side::Left, ..self.clone() };
        Ok(Self { side: Side::TwoSided, ..left.closure()? })
    }

    fn closure(&self) -> Result<Self> {
        self.derive(|view| {
            let basis = groebner::basis(
                &view.algebra,
                view.to_all(&self.generators),
                &Goal { two_sided: true, ..Goal::default() },
            )?;
            Ok(self.sibling(view, self.rank, basis).known_reduced())
        })
    }

    /// Both modules on one side, in one free module unless `any_rank`.
    fn aligned(&self, other: &Self, any_rank: bool) -> Result<[Self; 2]> {
        self.algebra.require_same(&other.algebra)?;
        let (a, b) = (self.rank, other.rank);
        ensure!(
            any_rank || a == b,
            Invalid,
            "the vectors of the two modules have different lengths, {a} and {b}"
        );
        let [mut first, second] = match (self.side, other.side) {
            (Side::Right, Side::TwoSided) => [self.clone(), other.right()?],
            (Side::TwoSided, Side::Right) => [self.right()?, other.clone()],
            (Side::Left, Side::Right) | (Side::Right, Side::Left) if !self.algebra.is_commutative() => {
                return Err(error!(
                    Invalid,
                    "one module is a left module and the other a right module; put both on one side"
                ));
            }
            _ => [self.clone(), other.clone()],
        };
        first.probabilistic |= second.probabilistic;
        Ok([first, second])
    }

    /// The unique normal form of a vector modulo this module.
    pub fn normal_form(&self, vector: impl ToVector<R>) -> Result<Vector<R>> {
        let mut reduced = self.derive_vectors(|_| {
            Ok(self.vectors(&self.normal_forms(&self.algebra.read_vectors(self.rank, [vector])?)?, false))
        })?;
        Ok(reduced.swap_remove(0))
    }

    pub(crate) fn normal_forms(&self, vectors: &[Poly<R>]) -> Result<Vec<Poly<R>>> {
        self.compute(|view| {
            Ok(view.back_all(groebner::normal_forms(
                &view.algebra,
                &view.to_all(&self.reduced_basis()?),
                &view.to_all(vectors),
            )?))
        })
    }

    /// Whether a vector lies in the module.
    pub fn contains(&self, vector: impl ToVector<R>) -> Result<bool> {
        Ok(self.normal_form(vector)?.is_zero())
    }

    /// Whether `other` is a submodule of this one.
    pub fn includes(&self, other: &Self) -> Result<bool> {
        let [this, other] = self.aligned(other, false)?;
        Ok(this.normal_forms(&other.generators)?.iter().all(Vec::is_empty))
    }

    /// Whether the two are the same submodule, whatever their generators.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.includes(other)? && other.includes(self)?)
    }

    /// For each vector, cofactors h with vector = Σ h_i·generator_i. They are one choice among those
    /// that differ by syzygies. A non-member is an error.
    pub fn lift(&self, vectors: impl IntoIterator<Item: ToVector<R>>) -> Result<Vec<Vector<R>>> {
        self.derive_vectors(|view| {
            let vectors = self.algebra.read_vectors(self.rank, vectors)?;
            match lift(&view.algebra, &view.to_all(&self.generators), &view.to_all(&vectors))? {
                Lifted::Cofactors(found) => Ok(found
                    .into_iter()
                    .map(|h| self.algebra.vector_of(self.generators.len(), view.back(h)))
                    .collect()),
                Lifted::Outside(k) => Err(error!(
                    Undefined,
                    "{} is not contained in the module, so it has no cofactors",
                    self.brief(&vectors[k])
                )),
            }
        })
    }

    fn brief(&self, f: &Poly<R>) -> String {
        crate::error::abridged(&self.algebra.vector_of(self.rank, f.clone()).to_string(), 100)
    }

    /// All h with Σ h_i·generator_i = 0: a presentation of this module. The generators of the result
    /// are its reduced basis.
    pub fn syzygies(&self) -> Result<Self> {
        self.relations(&self.generators, &[])
    }

    /// All h with Σ h_i·tracked_i in the module of `untracked`.
    fn relations(&self, tracked: &[Poly<R>], untracked: &[Poly<R>]) -> Result<Self> {
        self.derive(|view| {
            let found = Augmented::new(&view.algebra, self.rank)
                .relations(&view.to_all(tracked), &view.to_all(untracked))?;
            Ok(self.sibling(view, tracked.len(), found).known_reduced())
        })
    }

    /// The relations among this module's generators in the quotient by its submodule `inner`.
    pub fn presentation(&self, inner: &Self) -> Result<Self> {
        let [this, inner] = self.aligned(inner, false)?;
        this.derive(|_| {
            if let Some(k) = this.normal_forms(&inner.generators)?.iter().position(|r| !r.is_empty()) {
                return Err(error!(
                    Undefined,
                    "the second module is not contained in the first: {} lies outside",
                    this.brief(&inner.generators[k])
                ));
            }
            this.relations(&this.generators, &inner.generators)
        })
    }

    /// The ideal of all a for which a·`vector` lies in this module.
    pub fn quotient(&self, vector: impl ToVector<R>) -> Result<Self> {
        self.derive(|_| self.relations(&self.algebra.read_vectors(self.rank, [vector])?, &self.generators))
    }

    /// The intersection.
    pub fn intersect(&self, other: &Self) -> Result<Self> {
        let [this, other] = self.aligned(other, false)?;
        this.derive(|view| {
            let augmented = Augmented::new(&view.algebra, self.rank);
            let pairs = view
                .to_all(&this.generators)
                .iter()
                .map(|f| augmented.pair(f, f))
                .chain(view.to_all(&other.generators))
                .collect();
            let found =
                this.sibling(view, self.rank, augmented.eliminate(pairs, Vec::new())?).known_reduced();
            Ok(Self { side: if this.side == other.side { this.side } else { found.side }, ..found })
        })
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
