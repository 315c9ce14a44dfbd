//! The real solutions of a system over QQ that has finitely many complex ones.
//!
//! 1. The minimal polynomial of x_i has the i-th coordinates of the solutions for its roots. Its
//!    real roots are the candidates for that coordinate.
//! 2. With the squarefree part of each of these polynomials added, the ideal is radical. The
//!    dimension of its quotient is then the number of complex solutions.
//! 3. It remains to find which candidates belong together. Take random positive weights c_k, and
//!    let u_k = x_1 + c_2·x_2 + … + c_k·x_k. If the minimal polynomial of u_n has one root for each
//!    complex solution, u_n tells the solutions apart. A solution and its conjugate then have
//!    different values unless they are equal, so the real roots are the values at the real
//!    solutions.
//! 4. Each real value of u_k at a real solution is a real value of u_(k−1) plus c_k times a
//!    candidate for x_k. When intervals leave only one such pair, it is the true one. Going down
//!    from k = n gives every coordinate.
//!
//! If step 3 or 4 fails, both are repeated with other weights and narrower intervals. The choice of
//! weights therefore affects only the time, and never the answer.
//!
//! Step 2 is Lemma 92 of A. Seidenberg, *Constructions in algebra*, 1974.

use super::system::without_inverses;
use num_bigint::BigInt;

use super::real_number::RealNumber;
use super::real_roots::real_roots;
use super::system::{as_system, in_variable, minimal_polynomial, with_equations};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::module::Submodule;
use crate::number::random::Seed;
use crate::ring::Kind;
use crate::ring::factor::squarefree_part;
use crate::sorting::Arrange;

/// Each attempt compares the roots to this many more binary places than the one before.
const BITS_PER_ATTEMPT: u64 = 64;

/// Up to this many roots are narrowed on one thread, because sharing them out would cost more.
const FEW_ROOTS: usize = 8;

/// A solution, as the place of each coordinate in the ascending list of its candidates.
type Choice = Vec<usize>;

impl Submodule {
    /// The distinct real solutions of a system over QQ that has finitely many complex ones, in
    /// lexicographic order.
    ///
    /// ```
    /// let a = spbw::Declaration::new().variables(["x", "y"]).build()?;
    /// let points = a.ideal(["x^2 - y", "x^2 + y - 4"])?.real_solutions()?;
    /// assert_eq!(format!("{:.6}, {}", points[1][0], points[1][1]), "1.41421, 2");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn real_solutions(&self) -> Result<Vec<Vec<RealNumber>>> {
        Context::enter(|context| self.real_solutions_in(context))
    }

    pub(crate) fn real_solutions_in(&self, context: &Context) -> Result<Vec<Vec<RealNumber>>> {
        let ring = self.algebra().coefficients();
        ensure!(
            *ring.kind() == Kind::Rationals,
            Undefined,
            "solving needs coefficients in QQ or in a finite field, not in {ring}"
        );

        self.compute(context, |_| {
            let system = as_system(self)?.reduced_in(context)?;
            let dimension = system.gkdim_in(context)?;
            ensure!(dimension <= 0, Undefined, "the system has infinitely many complex solutions: their set has dimension {dimension}");

            if dimension < 0 {
                Ok(Vec::new())
            } else if system.algebra().variable_count() == 0 {
                // The one solution has no coordinates.
                Ok(vec![Vec::new()])
            } else {
                Ok(without_inverses(self.algebra(), solve(&system, context)?))
            }
        })
    }
}

/// Solves a system of dimension zero in at least one variable.
fn solve(system: &Submodule, context: &Context) -> Result<Vec<Vec<RealNumber>>> {
    let algebra = system.algebra();

    let mut eliminants = Vec::new();
    let mut missing_from_radical = Vec::new();
    for i in 0..algebra.variable_count() {
        let minimal = minimal_polynomial(
            algebra,
            &system.reduced_basis(context)?,
            &algebra.variable(i),
            context,
        )?;
        let squarefree = squarefree_part(&minimal, context)?;
        if squarefree.len() < minimal.len() {
            missing_from_radical.push(in_variable(algebra, &squarefree, i));
        }
        eliminants.push(squarefree);
    }

    let radical = if missing_from_radical.is_empty() {
        system.clone()
    } else {
        with_equations(system, missing_from_radical, context)?.reduced_in(context)?
    };
    let candidates =
        context.map_in_parallel(eliminants, true, |f, context| real_roots(&f, context))?;

    let mut attempt = 1;
    let mut choices = loop {
        match match_coordinates(&radical, &candidates, attempt, context)? {
            Some(choices) => break choices,
            None => attempt += 1,
        }
    };
    choices.arrange();

    let solution = |choice: &Choice| {
        choice
            .iter()
            .zip(&candidates)
            .map(|(&k, roots)| roots[k].clone())
            .collect()
    };
    Ok(choices.iter().map(solution).collect())
}

/// The linear form u_k = u_(k−1) + weight·x_k, with each number r given as ⌊r·2^bits⌋.
struct Form {
    weight: i64,
    /// The real values of u_k at the complex solutions, ascending.
    values: Vec<BigInt>,
    /// The candidates for x_k, ascending.
    candidates: Vec<BigInt>,
}

/// The places of the two numbers from which a value of u_k is made.
struct Summands {
    earlier_value: usize,
    candidate: usize,
}

impl Form {
    /// Splits the value at `place` into a value of the `earlier` form and a multiple of a
    /// candidate, if the precision leaves exactly one way.
    fn split(&self, place: usize, earlier: &Self) -> Option<Summands> {
        let mut found = None;
        for (candidate, coordinate) in self.candidates.iter().enumerate() {
            // Each floor loses less than 1, so the true summand is at most weight + 1 below this.
            let highest: BigInt = &self.values[place] - coordinate * self.weight;
            let lowest = &highest - self.weight - 1;

            let first = earlier.values.partition_point(|value| *value < lowest);
            let end = earlier.values.partition_point(|value| *value <= highest);
            for earlier_value in first..end {
                if found.is_some() {
                    return None;
                }
                found = Some(Summands {
                    earlier_value,
                    candidate,
                });
            }
        }
        found
    }
}

/// The real solutions, if the weights and the precision of this attempt can tell them.
fn match_coordinates(
    radical: &Submodule,
    candidates: &[Vec<RealNumber>],
    attempt: u64,
    context: &Context,
) -> Result<Option<Vec<Choice>>> {
    let Some(forms) = separating_forms(radical, candidates, attempt, context)? else {
        return Ok(None);
    };

    let solution_count = forms[forms.len() - 1].values.len();
    Ok((0..solution_count)
        .map(|place| coordinates_of(&forms, place))
        .collect())
}

/// The solution at which u_n has the value at `place`.
fn coordinates_of(forms: &[Form], mut place: usize) -> Option<Choice> {
    let mut choice = vec![0; forms.len()];
    for k in (1..forms.len()).rev() {
        let summands = forms[k].split(place, &forms[k - 1])?;
        choice[k] = summands.candidate;
        place = summands.earlier_value;
    }

    // The first form is the first coordinate itself.
    choice[0] = place;
    Some(choice)
}

/// u_1, …, u_n with random weights, unless u_n takes the same value at two complex solutions.
fn separating_forms(
    radical: &Submodule,
    candidates: &[Vec<RealNumber>],
    attempt: u64,
    context: &Context,
) -> Result<Option<Vec<Form>>> {
    let algebra = radical.algebra();
    let ring = algebra.coefficients();
    let n = algebra.variable_count();

    // Small weights keep the coefficients small. The range grows until a good choice is likely.
    let largest_weight = 16 << (2 * attempt).min(26);
    let mut random = Seed::of(&(radical.terms(), attempt)).random();
    let floors = |roots: &[RealNumber]| scaled_floors(roots, BITS_PER_ATTEMPT * attempt, context);

    let first = floors(&candidates[0])?;
    let mut forms = vec![Form {
        weight: 1,
        values: first.clone(),
        candidates: first,
    }];
    let mut u = algebra.variable(0);
    for (k, candidates) in candidates.iter().enumerate().skip(1) {
        let weight = random.between(1, largest_weight);
        let summand = algebra
            .variable(k)
            .scaled(&ring.whole(&weight.into()), ring, context)?;
        u = algebra.sum(u, summand, context)?;

        let minimal = minimal_polynomial(
            radical.algebra(),
            &radical.reduced_basis(context)?,
            &u,
            context,
        )?;
        let distinct_values = minimal.len() - 1;
        if k == n - 1 && radical.vdim_in(context)? != Some(distinct_values.into()) {
            return Ok(None);
        }

        let values = real_roots(&squarefree_part(&minimal, context)?, context)?;
        forms.push(Form {
            weight,
            values: floors(&values)?,
            candidates: floors(candidates)?,
        });
    }
    Ok(Some(forms))
}

fn scaled_floors(roots: &[RealNumber], bits: u64, context: &Context) -> Result<Vec<BigInt>> {
    let worthwhile = roots.len() > FEW_ROOTS;
    context.map_in_parallel(roots.iter().collect(), worthwhile, |root, context| {
        root.scaled_floor(bits, context)
    })
}
