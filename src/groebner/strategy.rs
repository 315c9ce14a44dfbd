//! The one place where algorithms are chosen.
//!
//! A strategy is a list of algorithms to try in turn. An early one may have a budget of work, so that
//! a small problem is solved exactly and only a large one goes on to a modular method. An algorithm may
//! also decline a problem that does not suit it. The last is always the general one, which does neither.

use super::one_operator;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::Reduction;

/// A few milliseconds of work, which is little enough to be done exactly without anyone noticing.
pub const SMALL_WORK: u64 = 6_000_000;

/// Less than a millisecond of work.
const TRIVIAL_WORK: u64 = SMALL_WORK / 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Basis,
    /// A basis of a commutative ideal in an order that is not graded.
    BasisInHardOrder,
    NormalForms,
    Cofactors,
    /// The relations among some commuting matrices, which is the linear algebra of FGLM.
    MatrixRelations,
    /// The ranks of the maps in some complexes of vector spaces, which give Betti numbers.
    Ranks,
    /// The intersection of two left ideals.
    Intersection,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    /// Division, Buchberger's algorithm or Gaussian elimination, in the coefficient ring itself.
    General,
    /// F4 or dense linear algebra in GF(p).
    PrimeField(u64),
    /// F4 in an algebraic extension of GF(p).
    FiniteField(u64),
    /// F4 in exact arithmetic over QQ or a number field.
    WholeNumbers,
    /// Buchberger's algorithm or division in K(t…), with the denominators kept as products.
    Fractions,
    /// F4 over ZZ or ZZ/n, with Hermite forms in place of echelon forms.
    HermiteForms,
    /// Images modulo primes, and at points if there are parameters.
    Images,
    /// Macaulay matrices at points modulo primes, for operators over QQ(t…).
    Operators,
    /// The degrevlex basis, and then FGLM or a run that its Hilbert series guides.
    ChangeOfOrder,
    /// The gcrd or the lclm of operators in one variable, from their Sylvester matrix.
    Sylvester,
}

#[derive(Clone, Copy)]
struct Stage {
    algorithm: Algorithm,
    budget: Option<u64>,
}

impl Algorithm {
    fn to_the_end(self) -> Stage {
        Stage {
            algorithm: self,
            budget: None,
        }
    }

    fn within(self, budget: u64) -> Stage {
        Stage {
            algorithm: self,
            budget: Some(budget),
        }
    }
}

pub struct Strategy {
    task: Task,
    stages: Vec<Stage>,
}

impl Strategy {
    pub fn choose<R: Gsi>(task: Task, algebra: &Algebra<R>, context: &Context) -> Self {
        let reduction = match R::BUILT_IN {
            Some(built_in) if !context.wants_general_method() => {
                (built_in.ring)(algebra.coefficients())
                    .capabilities()
                    .reduction
            }
            _ => Reduction::Impossible,
        };

        // Evaluation does not commute with σ and δ, so only central coefficients allow a replay of F4.
        let mut stages = if algebra.kernel().has_central_coefficients() {
            stages(task, reduction, context.needs_proof())
        } else {
            stages_for_operators(task, reduction, context.needs_proof())
        };
        if suits_fractions(task, algebra) && !context.wants_general_method() {
            stages.insert(stages.len() - 1, Algorithm::Fractions.to_the_end());

            // The exact first attempt is faster on them as well. They decline some rings, so the
            // general algorithm keeps a short attempt.
            if task == Task::Basis && stages[0].budget.is_some() {
                let first = [
                    Algorithm::General.within(TRIVIAL_WORK),
                    Algorithm::Fractions.within(SMALL_WORK),
                ];
                stages.splice(..1, first);
            }
        }
        Self { task, stages }
    }

    /// The strategy for a task on left ideals, which have one generator if there is only one operator.
    pub fn choose_for_ideals<R: Gsi>(task: Task, algebra: &Algebra<R>, context: &Context) -> Self {
        let mut strategy = Self::choose(task, algebra, context);
        let is_principal =
            R::BUILT_IN.is_some_and(|built_in| one_operator::applies((built_in.algebra)(algebra)));

        // The matrix gives a proved answer, so exact work need only catch what is trivial or sparse.
        if is_principal && !context.wants_general_method() && !context.shows_steps() {
            let first = [
                Algorithm::General.within(TRIVIAL_WORK),
                Algorithm::Sylvester.to_the_end(),
            ];
            strategy.stages.splice(..0, first);
        }
        strategy
    }

    /// Tries each algorithm until one gives an answer. `attempt` returns `None` to decline.
    pub fn run<T>(
        &self,
        attempt: &mut dyn FnMut(Algorithm) -> Result<Option<T>>,
        context: &Context,
    ) -> Result<T> {
        for stage in &self.stages {
            context.announce_strategy(|| self.describe(stage));
            let answer = match stage.budget {
                Some(budget) => context
                    .within_budget(budget, || attempt(stage.algorithm))?
                    .flatten(),
                None => attempt(stage.algorithm)?,
            };
            if let Some(answer) = answer {
                return Ok(answer);
            }
        }
        unreachable!("the general algorithm comes last and never declines")
    }

    fn describe(&self, stage: &Stage) -> String {
        let (task, general, fast) = match self.task {
            Task::Basis | Task::BasisInHardOrder => ("basis", "Buchberger's algorithm", "F4"),
            Task::NormalForms => ("normal forms", "division", "F4"),
            Task::Cofactors => ("cofactors", "Buchberger's algorithm", "F4"),
            Task::MatrixRelations => ("FGLM", "sparse elimination", "dense elimination"),
            Task::Ranks => ("ranks", "sparse elimination", "block elimination"),
            Task::Intersection => ("intersection", "elimination", "elimination"),
        };
        let algorithm = match stage.algorithm {
            Algorithm::General => format!("{general} over the coefficient ring"),
            Algorithm::PrimeField(_) => format!("{fast} over the prime field"),
            Algorithm::FiniteField(_) => format!("{fast} over the finite field"),
            Algorithm::WholeNumbers => format!("{fast} in exact arithmetic"),
            Algorithm::Fractions => format!("{general} on factored fractions"),
            Algorithm::HermiteForms => format!("{fast} with Hermite forms"),
            Algorithm::Images => format!("{fast} modulo primes"),
            Algorithm::Operators => "Macaulay matrices at points modulo primes".to_owned(),
            Algorithm::ChangeOfOrder => "a change of order from degrevlex".to_owned(),
            Algorithm::Sylvester => "the Sylvester matrix at points".to_owned(),
        };
        let condition = if stage.budget.is_some() {
            ", if the problem is small"
        } else {
            ""
        };
        format!("{task}: {algorithm}{condition}")
    }
}

/// Whether exact work is better done on factored fractions than by the general algorithm.
fn suits_fractions<R: Gsi>(task: Task, algebra: &Algebra<R>) -> bool {
    let has_packed_fractions = R::BUILT_IN.is_some_and(|built_in| {
        let ring = (built_in.ring)(algebra.coefficients());
        ring.capabilities().has_packed_fractions
    });

    // With central coefficients and an order that is not graded, the danger lies in the degrees,
    // which the general algorithm holds down by homogenising.
    let needs_homogenising =
        algebra.kernel().has_central_coefficients() && !algebra.order().is_graded();
    let is_basis = matches!(task, Task::Basis | Task::BasisInHardOrder);
    has_packed_fractions && (task == Task::NormalForms || is_basis && !needs_homogenising)
}

/// The table of strategies when the coefficients are central.
fn stages(task: Task, reduction: Reduction, needs_proof: bool) -> Vec<Stage> {
    use Algorithm::{ChangeOfOrder, FiniteField, General, Images, PrimeField, WholeNumbers};
    use Reduction::{AtPoints, AtRoots, ExtendsPrimeField, Impossible, IsPrimeField, ModuloPrimes};
    use Task::{Basis, BasisInHardOrder, Cofactors, Intersection, MatrixRelations, NormalForms};

    let mut chosen = match (task, reduction) {
        (BasisInHardOrder, _) => {
            let direct = stages(Basis, reduction, needs_proof);
            let first = vec![
                direct[0].algorithm.within(SMALL_WORK),
                ChangeOfOrder.to_the_end(),
            ];
            return [first, direct].concat();
        }

        // Elimination is a basis in a larger module, and that has a strategy of its own.
        (Intersection, _) => vec![],

        (Basis | NormalForms | MatrixRelations, IsPrimeField(p)) => {
            vec![PrimeField(p).to_the_end()]
        }
        (Basis | NormalForms, ExtendsPrimeField(p)) => vec![FiniteField(p).to_the_end()],
        (Basis, ModuloPrimes | AtRoots) => {
            vec![WholeNumbers.within(SMALL_WORK), Images.to_the_end()]
        }
        (NormalForms, ModuloPrimes | AtRoots) => vec![WholeNumbers.to_the_end()],
        (MatrixRelations, ModuloPrimes | AtRoots) => {
            vec![General.within(SMALL_WORK), Images.to_the_end()]
        }

        // One image often proves the ranks, and then it does not decline even if a proof is needed.
        (Task::Ranks, IsPrimeField(p)) => vec![PrimeField(p).to_the_end()],
        (Task::Ranks, ExtendsPrimeField(p)) => vec![FiniteField(p).to_the_end()],
        (Task::Ranks, ModuloPrimes) => vec![
            WholeNumbers.within(SMALL_WORK),
            Images.to_the_end(),
            WholeNumbers.to_the_end(),
        ],
        (Task::Ranks, AtRoots | AtPoints { .. }) => {
            vec![General.within(SMALL_WORK), Images.to_the_end()]
        }

        // An interpolated basis has no cheap proof.
        (Basis, AtPoints { .. }) if needs_proof => vec![],
        (Basis, AtPoints { parameters: 1 }) => {
            vec![General.within(SMALL_WORK), Images.to_the_end()]
        }
        // Interpolation in several parameters wins only when exact work swells, so that gets longer.
        (Basis, AtPoints { .. }) => vec![General.within(10 * SMALL_WORK), Images.to_the_end()],

        (Basis, Reduction::IsIntegers) => vec![Algorithm::HermiteForms.to_the_end()],
        (_, Reduction::IsIntegers) => vec![],

        // One reduction at a time gives shorter cofactors than a matrix does.
        (Cofactors, IsPrimeField(p)) => {
            vec![General.within(SMALL_WORK), PrimeField(p).to_the_end()]
        }
        (Cofactors, ExtendsPrimeField(p)) => {
            vec![General.within(SMALL_WORK), FiniteField(p).to_the_end()]
        }
        (Cofactors, ModuloPrimes | AtRoots | AtPoints { .. }) => {
            vec![General.within(SMALL_WORK), Images.to_the_end()]
        }

        (MatrixRelations, ExtendsPrimeField(_)) => vec![],
        (NormalForms | MatrixRelations, AtPoints { .. }) | (_, Impossible) => vec![],
    };
    chosen.push(General.to_the_end());
    chosen
}

/// The table of strategies when σ or δ acts on the coefficients.
fn stages_for_operators(task: Task, reduction: Reduction, needs_proof: bool) -> Vec<Stage> {
    use Algorithm::{General, Operators};

    let mut chosen = match (task, reduction) {
        (Task::Basis, Reduction::AtPoints { .. }) if !needs_proof => {
            vec![General.within(SMALL_WORK), Operators.to_the_end()]
        }
        _ => vec![],
    };
    chosen.push(General.to_the_end());
    chosen
}

/// The way to the fast algorithms, which a strategy holds only for the built-in rings.
pub fn built_in<R: Gsi>() -> crate::algebra::BuiltIn<R> {
    R::BUILT_IN.expect("only a built-in ring can be reduced")
}
