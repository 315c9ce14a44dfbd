//! The kernel of a map of modules from an algebra of operators to a vector space, with no elimination.
//!
//! The monomials are visited in ascending order. If the image of one depends on those of the smaller ones,
//! that relation is an element of the reduced basis, and no multiple of the monomial is visited. Otherwise the
//! monomial is standard. The walk ends exactly when the kernel has finite rank, and has then found all of it.
//!
//! Source: J.-C. Faugère, P. Gianni, D. Lazard and T. Mora, *Efficient computation of zero-dimensional
//! Gröbner bases by change of ordering* (1993).

use hashbrown::HashMap;
use itertools::Itertools;

use super::Action;
use crate::algebra::{Algebra, Side};
use crate::context::{Context, Progress};
use crate::error::Result;
use crate::groebner::linear::{LinearSystem, ScaledRow};
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term};
use crate::sorting::Arrange;

/// The images of some monomials, as the last rows of a list. They are taken modulo the rows before them.
type Rows<'a> = &'a mut dyn FnMut(&[Monomial]) -> Result<Vec<ScaledRow>>;

/// The reduced basis of a kernel, and the linear system that it was read from.
pub struct Kernel {
    pub basis: Vec<Polynomial>,
    /// The standard monomials and the leading ones, in ascending order.
    pub monomials: Vec<Monomial>,
    pub rows: Vec<ScaledRow>,
}

/// The rows have their entries in the coefficients of `algebra`.
pub fn walk(algebra: &Algebra, rows_for: Rows, context: &Context) -> Result<Kernel> {
    let mut attempt = 0;
    loop {
        if let Some(kernel) = try_walk(algebra, rows_for, attempt, context)? {
            return Ok(kernel);
        }
        attempt += 1;
    }
}

/// It fails if a point is unlucky, which shows as a dependence that does not last.
fn try_walk(
    algebra: &Algebra,
    rows_for: Rows,
    attempt: usize,
    context: &Context,
) -> Result<Option<Kernel>> {
    let (n, order) = (algebra.variable_count(), algebra.order());
    let multiples = |m: &Monomial| {
        (0..n)
            .map(|i| m.clone().with(i, m.exponents[i] + 1))
            .collect_vec()
    };

    let (mut monomials, mut is_lead) = (Vec::new(), Vec::new());
    let mut candidates = vec![Monomial::one(n)];
    loop {
        // No monomial that is still to come is smaller than all the multiples of the first candidate.
        let later = multiples(&candidates[0]);
        let count = candidates
            .partition_point(|m| later.iter().all(|multiple| order.cmp(m, multiple).is_lt()));
        let visited = monomials.len();
        monomials.extend(candidates.drain(..count));

        let rows = rows_for(&monomials)?;
        let first = rows.len() - monomials.len();
        let system = LinearSystem::new(algebra.coefficients(), rows, attempt, context)?;
        if !system.is_dependent[first..].starts_with(&is_lead) {
            return Ok(None);
        }
        is_lead = system.is_dependent[first..].to_vec();

        for k in (visited..monomials.len()).filter(|&k| !is_lead[k]) {
            candidates.extend(multiples(&monomials[k]));
        }
        let leads = is_lead.iter().positions(|&is_lead| is_lead).collect_vec();
        candidates.retain(|m| !leads.iter().any(|&k| monomials[k].divides(m)));
        candidates.arrange_by(|a, b| order.cmp(a, b));
        candidates.dedup();

        let Some(next) = candidates.first() else {
            let Some(relations) = system.relations(first, context)? else {
                return Ok(None);
            };
            let term = |(k, c): (usize, _)| Term::new(monomials[k - first].clone(), c);
            let basis = relations
                .into_iter()
                .map(|relation| relation.into_iter().rev().map(term).collect())
                .collect();
            return Ok(Some(Kernel {
                basis,
                monomials,
                rows: system.into_rows(),
            }));
        };
        context.report_progress(Progress {
            degree: next.degree(),
            basis: leads.len(),
            searched: monomials.len(),
            ..Progress::default()
        });
    }
}

/// The images of a vector under monomials in some of the operators. Each is computed once.
pub struct Images<'a> {
    action: &'a Action,
    /// The operator that each variable of a monomial stands for.
    operators: Vec<usize>,
    known: HashMap<Monomial, ScaledRow>,
}

impl<'a> Images<'a> {
    pub fn new(action: &'a Action, operators: Vec<usize>, vector: ScaledRow) -> Self {
        let known = HashMap::from([(Monomial::one(operators.len()), vector)]);
        Self {
            action,
            operators,
            known,
        }
    }

    pub fn under(&mut self, monomial: &Monomial, context: &Context) -> Result<&ScaledRow> {
        // These are the monomial and its divisors, down to one whose image is known.
        let (mut missing, mut divisor) = (Vec::new(), monomial.clone());
        while !self.known.contains_key(&divisor) {
            let (i, exponent) = divisor
                .support()
                .next()
                .expect("the image under 1 is known");
            missing.push((i, divisor.clone()));
            divisor = divisor.with(i, exponent - 1);
        }

        for (i, multiple) in missing.into_iter().rev() {
            let image = self
                .action
                .apply(self.operators[i], &self.known[&divisor], context)?;
            self.known.insert(multiple.clone(), image);
            divisor = multiple;
        }
        Ok(&self.known[monomial])
    }
}

impl Action {
    /// The ideal of all operators that send a vector to 0, with its reduced basis for generators.
    pub fn annihilator(&self, vector: ScaledRow, context: &Context) -> Result<Submodule> {
        let mut images = Images::new(self, (0..self.ore.operator_count()).collect(), vector);
        let mut rows_for = |monomials: &[Monomial]| {
            monomials
                .iter()
                .map(|m| images.under(m, context).cloned())
                .collect()
        };

        let kernel = walk(&self.ore.algebra, &mut rows_for, context)?;
        Ok(Submodule::new(&self.ore.algebra, 1, Side::Left, kernel.basis).known_reduced())
    }
}
