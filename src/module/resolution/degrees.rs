//! The grading of a module, and the degrees that it gives to the modules of a resolution.

use itertools::Itertools;

use super::complex::Complex;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::Polynomial;

/// A grading of A^rank: the monomial m·e_i has the degree of m under `weights`, plus `shifts[i]`.
#[derive(Clone)]
pub struct ModuleGrading {
    pub weights: Vec<i64>,
    pub shifts: Vec<i64>,
}

/// A basis vector, and a degree that belongs to it.
#[derive(Clone, Copy)]
struct Shift {
    position: usize,
    degree: i64,
}

impl ModuleGrading {
    /// A grading in which the algebra's relations and all the vectors are homogeneous. Each
    /// variable has degree 1 or, failing that, its weight in the order.
    pub fn find<R: Gsi>(
        algebra: &Algebra<R>,
        rank: usize,
        vectors: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Option<Self>> {
        let ideal = algebra.defining_basis(context)?;

        for weights in [vec![1; algebra.variable_count()], algebra.order().grading()] {
            let is_homogeneous =
                |g: &Polynomial<R>| g.monomials().map(|m| m.weight(&weights)).all_equal();
            if algebra.kernel().is_graded(&weights)
                && ideal.iter().all(is_homogeneous)
                && let Some(shifts) = solve_for_shifts(&required_gaps(rank, vectors, &weights))
            {
                return Ok(Some(Self { weights, shifts }));
            }
        }
        Ok(None)
    }

    /// The degree of the leading term of a vector that is not zero.
    pub fn degree_of<R: Gsi>(&self, vector: &Polynomial<R>) -> i64 {
        let lead = vector.leading_term();
        lead.monomial.weight(&self.weights) + self.shifts[lead.position()]
    }

    /// The grading of the free module that has a basis vector for each of these vectors.
    pub fn induced_by<R: Gsi>(&self, vectors: &[Polynomial<R>]) -> Self {
        Self {
            weights: self.weights.clone(),
            shifts: vectors
                .iter()
                .map(|vector| self.degree_of(vector))
                .collect(),
        }
    }

    /// The degrees of the basis vectors of each module of a graded complex, starting with F(0). No
    /// row of the complex may be zero.
    pub fn degrees_in<R: Gsi>(&self, complex: &Complex<R>) -> Vec<Vec<i64>> {
        let mut degrees = vec![self.shifts.clone()];
        let mut grading = self.clone();
        for map in &complex.maps {
            grading = grading.induced_by(&map.rows);
            degrees.push(grading.shifts.clone());
        }
        degrees
    }
}

/// For each position, the positions that share a vector with it, and by how much their degrees must
/// exceed its own for that vector to be homogeneous.
fn required_gaps<R: Gsi>(
    rank: usize,
    vectors: &[Polynomial<R>],
    weights: &[i64],
) -> Vec<Vec<Shift>> {
    let mut gaps = vec![Vec::new(); rank];
    for vector in vectors {
        for (a, b) in vector.iter().zip(vector.iter().skip(1)) {
            let gap = a.monomial.weight(weights) - b.monomial.weight(weights);
            gaps[a.position()].push(Shift {
                position: b.position(),
                degree: gap,
            });
            gaps[b.position()].push(Shift {
                position: a.position(),
                degree: -gap,
            });
        }
    }
    gaps
}

/// Degrees of the basis vectors that have these gaps, if there are any. The gaps fix the degrees in
/// each connected set of positions up to a constant, which is chosen so that the least is 0.
fn solve_for_shifts(gaps: &[Vec<Shift>]) -> Option<Vec<i64>> {
    let mut shifts = vec![None; gaps.len()];
    for root in 0..gaps.len() {
        if shifts[root].is_some() {
            continue;
        }

        let mut connected = Vec::new();
        let mut waiting = vec![Shift {
            position: root,
            degree: 0,
        }];
        while let Some(shift) = waiting.pop() {
            match shifts[shift.position].replace(shift.degree) {
                Some(earlier) if earlier != shift.degree => return None,
                Some(_) => continue,
                None => connected.push(shift),
            }
            for gap in &gaps[shift.position] {
                waiting.push(Shift {
                    position: gap.position,
                    degree: shift.degree + gap.degree,
                });
            }
        }

        let least = connected
            .iter()
            .map(|shift| shift.degree)
            .min()
            .unwrap_or(0);
        for shift in connected {
            shifts[shift.position] = Some(shift.degree - least);
        }
    }
    shifts.into_iter().collect()
}
