//! Syzygies and intersections, each from one basis in a larger free module.
//!
//! Write a vector of the larger module as a pair (f, h), and order it so that every term of f outranks
//! every term of h. The elements (0, h) of a basis are then a basis of all such pairs in the module.
//!
//! - The pairs (f_i, e_i) and (g_j, 0) give the h for which Σ h_i·f_i lies in the module of the g_j.
//! - The pairs (f_i, f_i) and (g_j, 0) give the intersection of the two modules.
//!
//! See G.-M. Greuel and G. Pfister, *A Singular Introduction to Commutative Algebra*, sections 2.5 and
//! 2.8. The argument uses only the linearity of left multiples, so it holds in every algebra here.

use super::general::notation::Notation;
use super::strategy::{Algorithm, Strategy, Task, built_in};
use super::{Request, basis, one_operator};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// The reduced basis of all h for which Σ h_i·tracked_i lies in the module of `untracked`. Both lists
/// lie in the free module of this rank.
pub fn relations<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    tracked: &[Polynomial<R>],
    untracked: &[Polynomial<R>],
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    ensure!(
        tracked.len() <= limits::RANK,
        Limit,
        "the relations among {} vectors pass the limit on rank",
        tracked.len()
    );

    // Giving e_i the degree of f_i keeps homogeneous input homogeneous.
    let weights = algebra.order().grading();
    let (mut pairs, mut shifts) = (Vec::new(), vec![0; rank]);
    for (i, f) in tracked.iter().enumerate() {
        pairs.push(f.clone().followed_by(algebra.basis_vector(rank + i)));
        shifts.push(
            f.monomials()
                .map(|monomial| monomial.weight(&weights))
                .max()
                .unwrap_or(0),
        );
    }
    pairs.extend_from_slice(untracked);

    let purpose =
        "record how each vector is made, so a vector with no other component is a relation";
    explain_components(algebra, rank, rank + tracked.len(), purpose, context)?;
    second_parts(algebra, rank, pairs, shifts, context)
}

/// The reduced basis of the intersection of two submodules of the free module of this rank.
pub fn intersection<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    first: &[Polynomial<R>],
    second: &[Polynomial<R>],
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let by_elimination = || {
        let doubled = first
            .iter()
            .map(|f| f.clone().followed_by(algebra.moved(f, 0..rank, rank)));
        let pairs = doubled.chain(second.iter().cloned()).collect();

        let purpose = "repeat the generators of the first module, so a vector with no other component lies in both modules";
        explain_components(algebra, rank, 2 * rank, purpose, context)?;
        second_parts(algebra, rank, pairs, Vec::new(), context)
    };
    if rank != 1 || algebra.is_quotient() {
        return by_elimination();
    }

    let attempt = &mut |algorithm| {
        if algorithm != Algorithm::Sylvester {
            return by_elimination().map(Some);
        }

        let ring = built_in::<R>();
        let [first, second] = [first, second].map(ring.polynomials);
        let found = one_operator::intersection((ring.algebra)(algebra), first, second, context)?;
        Ok(found.map(|basis| ring.polynomials_back(basis)))
    };
    Strategy::choose_for_ideals(Task::Intersection, algebra, context).run(attempt, context)
}

/// Tells a user who follows the steps what the positions from `rank` up to `end` are for.
fn explain_components<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    end: usize,
    purpose: &str,
    context: &Context,
) -> Result<()> {
    context.show_step(|| {
        let notation = Notation::new(algebra, []);
        let (first, last) = (
            notation.name("e", rank),
            notation.name("e", end.saturating_sub(1)),
        );
        let new = if end <= rank + 1 {
            first
        } else {
            format!("{first} to {last}")
        };
        Ok(format!(
            "New components ({new}) rank below the others. They {purpose}."
        ))
    })
}

/// The reduced basis of all h for which (0, h) lies in the module of `pairs`.
fn second_parts<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    pairs: Vec<Polynomial<R>>,
    shifts: Vec<i64>,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    let eliminating = algebra.with_order(algebra.order().eliminating(rank));
    let has_no_first_part = |lead: &Monomial| lead.position as usize >= rank;
    let request = Request {
        keep: Some(&has_no_first_part),
        shifts,
        ..Request::default()
    };

    let found = basis(&eliminating, pairs, &request, context)?;
    Ok(found
        .iter()
        .map(|pair| algebra.moved(pair, rank..u32::MAX as usize, 0))
        .collect())
}
