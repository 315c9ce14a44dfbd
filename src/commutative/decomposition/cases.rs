//! The zero set of some polynomials as a union of irreducible pieces, by distinguishing cases.
//!
//! A *case* has equations, polynomials that must not vanish, and variables that have been solved for. The cheapest step that
//! applies is taken:
//!
//! 1. An equation a·x + b, with a known not to vanish, is solved for x, if that cannot make the others much longer.
//! 2. An equation f·g gives the case f = 0, and the case f ≠ 0, g = 0.
//! 3. If step 1 only lacks the knowledge about a, there are the cases a = b = 0 and a ≠ 0.
//! 4. The equations are replaced by their Gröbner basis, whose elements may factor in turn.
//! 5. The generic fibre gives some primes, and the ideal quotient by those leaves a case with the others.
//!
//! Every minimal prime is among the pieces, but there may be others.
//!
//! Sources: S. Czapor, *Solving algebraic equations: combining Buchberger's algorithm with multivariate factorization* (1989);
//! D. Wang, *Elimination Methods* (2001), for triangular systems with inequations.

use std::sync::Arc;

use itertools::Itertools;

use super::fibre::Fibre;
use super::ideals::{Ideal, Space, is_unit};
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Ring};

/// A binomial is solved only if its variable occurs in no factor with more terms than this. Substituting it into a long
/// polynomial raises the degree and gains nothing.
const SHORT: usize = 3;

/// Cases share their polynomials.
type Shared = Arc<Polynomial>;

/// The equation a·x + b = 0, with x in neither a nor b.
pub struct Solved {
    pub equation: Shared,
    pub variable: usize,
    /// The irreducible factors of a.
    pub denominators: Vec<Shared>,
    a: Polynomial,
    minus_b: Polynomial,
}

impl Solved {
    /// `f` at x = −b/a, times the power of a that leaves no denominator. There is none if x does not occur in `f`.
    pub fn substituted(
        &self,
        f: &Polynomial,
        space: &Space,
        context: &Context,
    ) -> Result<Option<Polynomial>> {
        let (ring, x) = (&space.ring, self.variable);
        let degree = f.degree_in(x);
        if degree == 0 {
            return Ok(None);
        }
        if self.minus_b.is_zero() {
            return Ok(Some(
                f.iter()
                    .filter(|term| term.monomial.exponents[x] == 0)
                    .cloned()
                    .collect(),
            ));
        }

        // This is Horner's rule in two variables. It passes over a run of missing powers at once.
        let power = |f: &Polynomial, exponent| {
            space
                .algebra
                .pow_in(&space.algebra.element(f.clone()), exponent, context)
        };
        let (mut value, mut last) = (Polynomial::zero(), degree);
        let mut coefficients = ring.coefficients_in(f, x);
        coefficients.entry(0).or_default();
        for (exponent, c) in coefficients.into_iter().rev() {
            value = ring.mul(
                &value,
                &power(&self.minus_b, last - exponent)?.terms,
                context,
            )?;
            value = ring.add(
                value,
                ring.mul(&c, &power(&self.a, degree - exponent)?.terms, context)?,
                context,
            )?;
            last = exponent;
        }
        Ok(Some(value))
    }
}

/// An irreducible piece: a prime in the variables that are left, and the equations that give the others, in the order in
/// which they were solved. No denominator vanishes on it.
pub struct Piece {
    pub solved: Vec<Arc<Solved>>,
    pub prime: Ideal,
}

#[derive(Clone, Default)]
struct Case {
    /// Each equation as its distinct irreducible factors, none of which is known not to vanish.
    equations: Vec<Vec<Shared>>,
    /// They are irreducible.
    non_zero: Vec<Shared>,
    solved: Vec<Arc<Solved>>,
}

pub struct Splitting<'a> {
    space: &'a Space,
    /// By Krull's theorem, no minimal prime has a higher codimension than the number of generators.
    highest_codimension: usize,
    waiting: Vec<Case>,
    pieces: Vec<Piece>,
    context: &'a Context,
}

impl<'a> Splitting<'a> {
    pub fn pieces(
        space: &'a Space,
        generators: &[Polynomial],
        context: &'a Context,
    ) -> Result<Vec<Piece>> {
        let highest_codimension = generators.iter().filter(|f| !f.is_zero()).count();
        let mut splitting = Self {
            space,
            highest_codimension,
            waiting: Vec::new(),
            pieces: Vec::new(),
            context,
        };

        splitting.wait_with(Case::default(), generators)?;
        while let Some(case) = splitting.waiting.pop() {
            splitting.step(case)?;
        }
        Ok(splitting.pieces)
    }

    fn factors(&self, f: &Polynomial) -> Result<Vec<Shared>> {
        Ok(self
            .space
            .factors(f, self.context)?
            .into_iter()
            .map(Arc::new)
            .collect())
    }

    /// Puts a case on the list, with some more equations.
    fn wait_with(&mut self, mut case: Case, equations: &[Polynomial]) -> Result<()> {
        for f in equations.iter().filter(|f| !f.is_zero()) {
            case.equations.push(self.factors(f)?);
        }
        self.waiting.push(case);
        Ok(())
    }

    fn step(&mut self, mut case: Case) -> Result<()> {
        self.context
            .spend(200 * (1 + case.equations.len() * (1 + case.non_zero.len())) as u64)?;
        case.tidy();

        let least_codimension = case.solved.len() + usize::from(!case.equations.is_empty());
        if least_codimension > self.highest_codimension || case.equations.iter().any(Vec::is_empty)
        {
            return Ok(());
        }
        if case.equations.is_empty() {
            self.pieces.push(Piece {
                solved: case.solved,
                prime: Vec::new(),
            });
            return Ok(());
        }

        let linear = self.best_linear_equation(&case)?;
        let doubtful = linear.as_ref().and_then(|solved| {
            solved
                .denominators
                .iter()
                .find(|a| !case.non_zero.contains(a))
                .cloned()
        });
        let product = case
            .equations
            .iter()
            .filter(|factors| factors.len() > 1)
            .min_by_key(|factors| factors.len());

        match (linear, doubtful, product) {
            (Some(solved), None, _) => self.solve(case, solved)?,
            (_, _, Some(factors)) => {
                let occurrences = |f: &&Shared| {
                    case.equations
                        .iter()
                        .filter(|factors| factors.contains(f))
                        .count()
                };
                let f = factors
                    .iter()
                    .max_by_key(occurrences)
                    .expect("there are factors")
                    .clone();
                self.distinguish(case, f);
            }
            (Some(solved), Some(a), None) => self.distinguish_denominator(case, &solved, a)?,
            (None, _, None) => self.by_basis(case)?,
        }
        Ok(())
    }

    /// The cases f = 0 and f ≠ 0.
    fn distinguish(&mut self, case: Case, f: Shared) {
        let (mut zero, mut non_zero) = (case.clone(), case);
        zero.equations.push(vec![f.clone()]);
        non_zero.non_zero.push(f);
        self.waiting.extend([zero, non_zero]);
    }

    /// The cases in which a factor of a vanishes, so that a·x + b = 0 comes down to b = 0, and in which it does not.
    fn distinguish_denominator(
        &mut self,
        mut case: Case,
        solved: &Solved,
        factor: Shared,
    ) -> Result<()> {
        let mut zero = case.clone();
        zero.equations
            .retain(|factors| factors[0] != solved.equation);
        zero.equations.push(vec![factor.clone()]);
        self.wait_with(zero, std::slice::from_ref(&solved.minus_b))?;

        case.non_zero.push(factor);
        self.waiting.push(case);
        Ok(())
    }

    /// The irreducible equation that is safe to solve with the fewest further cases, and then with the fewest terms.
    fn best_linear_equation(&self, case: &Case) -> Result<Option<Solved>> {
        let (ring, all) = (&self.space.ring, || case.equations.iter().flatten());
        let is_known = |v: usize| {
            case.non_zero
                .iter()
                .any(|f| f.len() == 1 && f.degree_in(v) > 0)
        };

        let mut best: Option<((usize, usize), &Shared, usize)> = None;
        for f in case
            .equations
            .iter()
            .filter(|factors| factors.len() == 1)
            .map(|factors| &factors[0])
        {
            let is_linear = f.leading_monomial().degree() == 1;
            for x in (0..ring.names.len()).filter(|&x| f.degree_in(x) == 1) {
                let with_x = || f.monomials().filter(|m| m.exponents[x] == 1);
                let unknown = with_x()
                    .flat_map(|m| m.support())
                    .filter(|&(v, _)| v != x && !is_known(v))
                    .count();
                let cost = (unknown + with_x().count(), f.len());

                let others = || all().filter(|g| g.degree_in(x) > 0 && !Arc::ptr_eq(g, f));
                let is_safe = || is_linear || others().all(|g| f.len() == 2 && g.len() <= SHORT);
                if best.is_none_or(|(least, ..)| cost < least) && is_safe() {
                    best = Some((cost, f, x));
                }
            }
        }

        let Some((_, equation, variable)) = best else {
            return Ok(None);
        };
        let mut coefficients = ring.coefficients_in(equation, variable);
        let (a, b) = (
            coefficients.remove(&1).unwrap_or_default(),
            coefficients.remove(&0).unwrap_or_default(),
        );
        Ok(Some(Solved {
            equation: equation.clone(),
            variable,
            denominators: self.factors(&a)?,
            a,
            minus_b: b.negated(&ring.base),
        }))
    }

    fn solve(&mut self, mut case: Case, solved: Solved) -> Result<()> {
        // The factors of a product after the substitution. There are none if it has become zero.
        let substituted = |factors: &[Shared]| -> Result<Option<Vec<Shared>>> {
            let mut all = Vec::new();
            for f in factors {
                match solved.substituted(f, self.space, self.context)? {
                    None => all.push(f.clone()),
                    Some(g) if g.is_zero() => return Ok(None),
                    Some(g) => all.extend(self.factors(&g)?),
                }
            }
            Ok(Some(all.into_iter().unique().collect()))
        };

        let Some(non_zero) = substituted(&case.non_zero)? else {
            return Ok(());
        };
        let equations = case
            .equations
            .iter()
            .filter_map(|factors| substituted(factors).transpose())
            .try_collect()?;

        case.solved.push(Arc::new(solved));
        self.waiting.push(Case {
            equations,
            non_zero,
            solved: case.solved,
        });
        Ok(())
    }

    /// Steps 4 and 5, for a case whose equations are irreducible.
    fn by_basis(&mut self, mut case: Case) -> Result<()> {
        let (space, context) = (self.space, self.context);
        let equations = std::mem::take(&mut case.equations)
            .iter()
            .map(|factors| Polynomial::clone(&factors[0]))
            .collect_vec();
        if let [_] = &equations[..] {
            return self.add_piece(&case, equations);
        }

        let ideal = space.ideal(equations.clone(), context)?;
        if is_unit(&ideal)
            || case.solved.len() + space.codimension(&ideal, context)? > self.highest_codimension
        {
            return Ok(());
        }
        if ideal.len() != equations.len() || !ideal.iter().all(|g| equations.contains(g)) {
            return self.wait_with(case, &ideal);
        }

        let fibre = Fibre::new(
            space,
            ideal.clone(),
            &space.independent_variables(&ideal, context)?,
            context,
        )?;
        let contraction = fibre.contraction(context)?;
        for prime in fibre.primes(&contraction, context)? {
            self.add_piece(&case, prime)?;
        }

        if contraction != ideal {
            self.wait_with(case, &space.quotient(&ideal, &contraction, context)?)?;
        }
        Ok(())
    }

    /// A prime on which one of the inequations fails belongs to another case.
    fn add_piece(&mut self, case: &Case, prime: Ideal) -> Result<()> {
        let non_zero = case
            .non_zero
            .iter()
            .map(|f| Polynomial::clone(f))
            .collect_vec();
        if !self
            .space
            .remainders(&non_zero, &prime, self.context)?
            .iter()
            .any(Polynomial::is_zero)
        {
            self.pieces.push(Piece {
                solved: case.solved.clone(),
                prime,
            });
        }
        Ok(())
    }
}

impl Case {
    /// Drops the factors that cannot vanish, and each equation that is a multiple of another.
    fn tidy(&mut self) {
        for factors in &mut self.equations {
            factors.retain(|f| !self.non_zero.contains(f));
        }
        self.equations.sort_by_key(Vec::len);

        let mut kept: Vec<Vec<Shared>> = Vec::new();
        for factors in std::mem::take(&mut self.equations) {
            if !kept
                .iter()
                .any(|shorter| shorter.iter().all(|f| factors.contains(f)))
            {
                kept.push(factors);
            }
        }
        self.equations = kept;
    }
}
