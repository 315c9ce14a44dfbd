//! The grading of a module, and the degrees that it gives to the modules of a resolution.

use super::complex::Complex;
use crate::algebra::{Algebra, Gsi};
use crate::ring::Polynomial;

/// A grading of A^rank: the monomial m·e_i has the degree of m under `weights`, plus `shifts[i]`.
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
    ) -> Option<Self> {
        for weights in [vec![1; algebra.variable_count()], algebra.order().grading()] {
            if algebra.kernel().is_graded(&weights)
                && let Some(shifts) = solve_for_shifts(&required_gaps(rank, vectors, &weights))
            {
                return Some(Self { weights, shifts });
            }
        }
        None
    }

    /// The degrees of the basis vectors of each module of a graded complex, starting with F(0). No
    /// row of the complex may be zero.
    pub fn degrees_in<R: Gsi>(&self, complex: &Complex<R>) -> Vec<Vec<i64>> {
        let mut degrees = vec![self.shifts.clone()];
        for (k, map) in complex.maps.iter().enumerate() {
            let leads = map.rows.iter().map(Polynomial::leading_term);
            let next = leads
                .map(|lead| lead.monomial.weight(&self.weights) + degrees[k][lead.position()])
                .collect();
            degrees.push(next);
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
