//! Division and Gröbner bases, and the one place that chooses an algorithm.

pub mod augmented;
mod buchberger;
pub mod division;
mod f4;
pub mod fglm;
mod grading;
mod gsi;
mod history;
mod interpolate;
mod invert;
pub mod leading;
pub mod lift;
mod rational;
mod reconstruct;
mod reduced;
pub mod steps;

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::control::{self, general_method, within_budget};
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::random::Seed;
use crate::ring::terms::{Poly, Terms};
use crate::ring::{Gsi, Kind, Ring, Scalar, cast, cast_owned};
use division::Depth;
use f4::{AnyPrime, Engine, Exact, Export, Mode, OnePrime};
use grading::Grading;
pub use rational::EXACT_WORK;

/// What is asked of a basis computation.
#[derive(Clone, Default)]
pub struct Goal<'a> {
    pub two_sided: bool,
    /// Selects elements by leading monomial. The rest need not be finished or lifted to QQ.
    pub keep: Option<&'a (dyn Fn(&Monomial) -> bool + Sync)>,
    /// Only the leading term of each element is needed.
    pub leads_only: bool,
    /// Degrees of the basis vectors that make the input as homogeneous as it can be.
    pub shifts: Vec<i64>,
}

impl Goal<'_> {
    fn wants(&self, lead: &Monomial) -> bool {
        self.keep.is_none_or(|keep| keep(lead))
    }

    fn grading<R: Gsi>(&self, algebra: &Algebra<R>) -> Grading {
        Grading::new(algebra, &self.shifts)
    }

    /// The seed of every random choice in the computation of this basis.
    fn seed(&self, algebra: &Algebra, generators: &[Terms<Scalar>]) -> Seed {
        Seed::of(&((algebra, generators), (self.two_sided, &self.shifts)))
    }

    /// What is wanted of a whole reduced basis.
    fn select<E>(&self, mut basis: Vec<Terms<E>>) -> Vec<Terms<E>> {
        basis.retain(|g| self.wants(&g[0].0));
        if self.leads_only {
            basis.iter_mut().for_each(|g| g.truncate(1));
        }
        basis
    }
}

/// The reduced basis of the left module that `generators` generate, smallest leading monomial first.
pub fn basis<R: Gsi>(
    algebra: &Algebra<R>,
    mut generators: Vec<Poly<R>>,
    goal: &Goal,
) -> Result<Vec<Poly<R>>> {
    if !algebra.coefficients().is_field() {
        algebra.require_bijective("a basis over a ring that is not a field")?;
    }
    if goal.two_sided {
        algebra.require_bijective("a two-sided basis")?;
    }
    let goal = &Goal { two_sided: goal.two_sided && !algebra.is_commutative(), ..goal.clone() };
    generators.retain(|f| !f.is_empty());
    if fglm::may_help(algebra, &generators) {
        // Just short of the budget for exact work, so that this attempt never turns modular.
        if let Some(basis) = within_budget(EXACT_WORK - 1, || directly(algebra, &generators, goal)) {
            return basis;
        }
        if let Some(basis) = fglm::by_change_of_order(algebra, &generators)? {
            return Ok(goal.select(basis));
        }
    }
    directly(algebra, &generators, goal)
}

/// The algebra, if F4 serves it.
fn tuned<R: Gsi>(algebra: &Algebra<R>) -> Option<&Algebra> {
    let prime_field = |a: &&Algebra| matches!(a.coefficients().kind(), Kind::Rationals | Kind::PrimeField(_));
    cast(algebra).filter(prime_field).filter(|_| !general_method())
}

fn directly<R: Gsi>(algebra: &Algebra<R>, generators: &Vec<Poly<R>>, goal: &Goal) -> Result<Vec<Poly<R>>> {
    fn modulo<A: Export>(
        field: &A,
        algebra: &Algebra,
        generators: &[Terms<Scalar>],
        goal: &Goal,
    ) -> Option<Vec<Terms<Scalar>>> {
        let mode = if control::proof_required() {
            Mode::Certain
        } else {
            Mode::Random(goal.seed(algebra, generators))
        };
        Some(Engine::run(field, algebra, goal, mode, &[], generators)?.export())
    }
    let fast =
        tuned(algebra).zip(cast::<_, Vec<Terms<Scalar>>>(generators)).and_then(|(algebra, generators)| {
            match algebra.coefficients().kind() {
                Kind::PrimeField(p) => match OnePrime::field(*p) {
                    Some(field) => modulo(&field, algebra, generators, goal),
                    None => modulo(&AnyPrime(*p), algebra, generators, goal),
                },
                _ => Some(rational::basis(algebra, generators, goal)),
            }
        });
    if let Some(basis) = fast.and_then(cast_owned) {
        return Ok(basis);
    }
    let general = || reduced::basis(algebra, buchberger::complete(algebra, generators, goal)?, goal);
    let parametric = cast(algebra).filter(|_| !control::proof_required() && !general_method());
    let Some((parametric, count)) =
        parametric.and_then(|algebra| Some((algebra, rational::parameters(algebra)?)))
    else {
        return general();
    };
    let interpolated = || {
        cast_owned(rational::interpolated_basis(
            parametric,
            cast::<_, Vec<Terms<Scalar>>>(generators)?,
            goal,
        )?)
    };
    // Interpolation in several parameters wins only when exact work swells, so that gets longer to finish.
    within_budget(EXACT_WORK * if count == 1 { 1 } else { 10 }, general)
        .unwrap_or_else(|| interpolated().map_or_else(general, Ok))
}

/// The unique normal forms of `vectors` with respect to a basis.
pub fn normal_forms<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &Vec<Poly<R>>,
    vectors: &Vec<Poly<R>>,
) -> Result<Vec<Poly<R>>> {
    let (goal, lists) =
        (&Goal::default(), cast::<_, Vec<Terms<Scalar>>>(basis).zip(cast::<_, Vec<Terms<Scalar>>>(vectors)));
    let fast = tuned(algebra).zip(lists).and_then(|(algebra, (basis, vectors))| {
        match algebra.coefficients().kind() {
            Kind::PrimeField(p) => match OnePrime::field(*p) {
                Some(field) => Engine::normal_forms(&field, algebra, goal, basis, vectors),
                None => Engine::normal_forms(&AnyPrime(*p), algebra, goal, basis, vectors),
            },
            _ => Engine::normal_forms(&Exact, algebra, goal, basis, vectors),
        }
    });
    let divisors = basis.iter().enumerate().collect_vec();
    let one_by_one = || {
        vectors
            .iter()
            .map(|f| Ok(division::divide(algebra, f.clone(), &|_| &divisors, Depth::Canonical)?.1))
            .collect()
    };
    fast.and_then(cast_owned).map_or_else(one_by_one, Ok)
}
