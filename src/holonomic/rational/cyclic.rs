//! A space of functions as the solutions of one equation in one operator ∂.
//!
//! A vector γ is *cyclic* if γ, ∂γ, ∂²γ, … span the space. The first relation among those is then an
//! equation L(γ) = 0 that holds all that ∂ knows about the space. In characteristic 0 there is such a vector
//! whenever ∂ is a derivation or is invertible, and most vectors with polynomial entries are.
//!
//! A shift need not be invertible. The space is then the sum of a part that a power ∂^m kills and of the image
//! of ∂^m, on which it is. Neither sums nor rational solutions see the first part, so it is dropped.
//!
//! Source: N. Katz, *A simple algorithm for cyclic vectors* (1987), for the existence.

use super::Line;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::linear::{LinearSystem, Row, ScaledRow, all_relations};
use crate::holonomic::ore::Action;
use crate::number::random::Seed;
use crate::ring::univariate::trimmed;
use crate::ring::{Ring, Scalar};

pub struct Cyclic {
    /// The least m for which ∂ is invertible on the image of ∂^m. It is 0 for a derivation.
    pub shifts: usize,
    /// The vectors ∂^i·γ in the given space. They are a basis of the image of ∂^m.
    pub basis: Vec<ScaledRow>,
    /// The action in that basis.
    pub action: Action,
    /// ∂^m times the given vector, in that basis.
    pub vector: ScaledRow,
}

impl Cyclic {
    /// The vector γ depends on the matrix of ∂ alone, and on no variable but x.
    pub fn new(
        line: &Line,
        action: &Action,
        vector: &ScaledRow,
        context: &Context,
    ) -> Result<Self> {
        let (field, operator) = (line.field(), line.operator.operator);
        let apply = |times: usize, v: ScaledRow| {
            (0..times).try_fold(v, |v, _| action.apply(operator, &v, context))
        };

        let (mut shifts, mut dimension) = (0, action.dimension);
        let mut images: Vec<_> = (0..dimension).map(|k| ScaledRow::unit(field, k)).collect();
        while line.is_shift() {
            images = images
                .into_iter()
                .map(|v| apply(1, v))
                .collect::<Result<_>>()?;
            let rank = action.dimension - all_relations(field, &images, context)?.len();
            if rank == dimension {
                break;
            }
            (shifts, dimension) = (shifts + 1, rank);
        }

        let mut attempt = 0;
        let basis = loop {
            let mut basis = Vec::new();
            for _ in 0..dimension {
                let next = match basis.last().cloned() {
                    Some(last) => apply(1, last)?,
                    None => apply(shifts, candidate(line, action, attempt, context)?)?,
                };
                basis.push(next);
            }

            let system = LinearSystem::new(field, basis, 0, context)?;
            if !system.is_dependent.contains(&true) {
                break system.into_rows();
            }
            attempt += 1;
        };

        let (restricted, vector) =
            action.in_basis(&basis, &apply(shifts, vector.clone())?, context)?;
        Ok(Self {
            shifts,
            basis,
            action: restricted,
            vector,
        })
    }

    /// The coefficients of the monic equation L, from the lowest up. The space must not be zero.
    pub fn equation(&self, line: &Line) -> Vec<Scalar> {
        let (field, order) = (line.field(), self.basis.len());
        let last_row = &self.action.matrices[line.operator.operator][order - 1];

        let lower = (0..order).map(|i| {
            last_row
                .get(&i)
                .map_or_else(|| field.zero(), |c| field.neg(c))
        });
        lower.chain([field.one()]).collect()
    }
}

/// The basis vectors come first, because they give the smallest equations. Then come random vectors whose
/// degree in x grows.
fn candidate(line: &Line, action: &Action, attempt: usize, context: &Context) -> Result<ScaledRow> {
    let field = line.field();
    let Some(degree) = attempt.checked_sub(action.dimension) else {
        return Ok(ScaledRow::unit(field, attempt));
    };

    let mut random = Seed::of(&action.matrices[line.operator.operator])
        .with(&attempt)
        .random();
    let bound = 2 + degree as i64;
    let mut entries = Row::new();
    for place in 0..action.dimension {
        let numbers = (0..=degree.min(action.dimension))
            .map(|_| line.constants.whole(&random.between(-bound, bound).into()));
        entries.insert(
            place,
            line.polynomial(&trimmed(numbers.collect()), context)?,
        );
    }

    entries.retain(|_, c| !c.is_zero());
    ScaledRow::new(field, entries, context)
}
