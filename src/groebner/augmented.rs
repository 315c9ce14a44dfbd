//! Syzygies and intersections from one basis computation, through extra positions that rank last.

use super::{Goal, basis};
use crate::algebra::Algebra;
use crate::error::{Result, ensure};
use crate::limits;
use crate::monomial::Monomial;
use crate::ring::Gsi;
use crate::ring::terms::Poly;

const ALL: usize = u32::MAX as usize;

/// Pairs (f, h) with f in a free module of rank `rank`, under an order that eliminates f.
pub struct Augmented<'a, R: Gsi> {
    plain: &'a Algebra<R>,
    algebra: Algebra<R>,
    rank: usize,
}

impl<'a, R: Gsi> Augmented<'a, R> {
    pub fn new(plain: &'a Algebra<R>, rank: usize) -> Self {
        Self { plain, algebra: plain.with_order(plain.order().eliminating(rank)), rank }
    }

    pub fn pair(&self, f: &Poly<R>, h: &Poly<R>) -> Poly<R> {
        [f.clone(), self.plain.moved(h, 0..ALL, self.rank)].concat()
    }

    pub fn second(&self, pair: &Poly<R>) -> Poly<R> {
        self.plain.moved(pair, self.rank..ALL, 0)
    }

    /// The pairs (f_i, e_i), then (g, 0) for each untracked g; and degrees for the positions that give
    /// e_i the degree of f_i.
    fn tracking(&self, tracked: &[Poly<R>], untracked: &[Poly<R>]) -> Result<(Vec<Poly<R>>, Vec<i64>)> {
        ensure!(
            tracked.len() <= limits::RANK,
            Limit,
            "the relations among {} vectors pass the limit on rank",
            tracked.len()
        );
        let weights = self.plain.order().grading();
        let degrees = tracked.iter().map(|f| f.iter().map(|(m, _)| m.weight(&weights)).max().unwrap_or(0));
        let pairs = tracked
            .iter()
            .enumerate()
            .map(|(i, f)| self.pair(f, &self.plain.unit(i)))
            .chain(untracked.iter().cloned());
        Ok((pairs.collect(), std::iter::repeat_n(0, self.rank).chain(degrees).collect()))
    }

    /// The reduced basis of all h for which (0, h) lies in the module of `pairs`.
    pub fn eliminate(&self, pairs: Vec<Poly<R>>, shifts: Vec<i64>) -> Result<Vec<Poly<R>>> {
        let rank = self.rank;
        let goal =
            Goal { keep: Some(&|lead: &Monomial| lead.position as usize >= rank), shifts, ..Goal::default() };
        Ok(basis(&self.algebra, pairs, &goal)?.iter().map(|pair| self.second(pair)).collect())
    }

    /// The reduced basis of all h for which Σ h_i·tracked_i lies in the module of `untracked`.
    pub fn relations(&self, tracked: &[Poly<R>], untracked: &[Poly<R>]) -> Result<Vec<Poly<R>>> {
        let (pairs, shifts) = self.tracking(tracked, untracked)?;
        self.eliminate(pairs, shifts)
    }
}
