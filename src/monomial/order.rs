//! Monomial orders and module orders, and the list of comparisons that both become.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::{Monomial, weight};
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::number::Rational;
use crate::number::random::{Fingerprint, Fingerprinted};

/// An order on the standard monomials, with x1 > … > xn. It is also read from text such as
/// `"blocks(1, 2)"`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// Lexicographic.
    Lex,
    /// Degree, then lexicographic.
    DegLex,
    /// Degree, then reverse lexicographic.
    #[default]
    DegRevLex,
    /// Weighted degree, then reverse lexicographic. The weights are positive.
    Weighted(Vec<i64>),
    /// Consecutive blocks of these sizes, each in degrevlex.
    Blocks(Vec<usize>),
    /// Weight vectors compared in turn. They must tell any two monomials apart.
    Matrix(Vec<Vec<i64>>),
}

/// How a monomial order extends to a free module with basis e1, e2, ….
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModuleOrder {
    /// Term over position, with e1 < e2 < ….
    Top,
    /// Position over term, with e1 < e2 < ….
    Pot,
    /// Term over position, with e1 > e2 > ….
    #[default]
    TopRev,
    /// Position over term, with e1 > e2 > ….
    PotRev,
}

impl fmt::Display for MonomialOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lex => f.write_str("lex"),
            Self::DegLex => f.write_str("deglex"),
            Self::DegRevLex => f.write_str("degrevlex"),
            Self::Weighted(weights) => write!(f, "weighted({})", weights.iter().format(", ")),
            Self::Blocks(sizes) => write!(f, "blocks({})", sizes.iter().format(", ")),
            Self::Matrix(rows) => write!(f, "matrix({:?})", rows.iter().format(", ")),
        }
    }
}

/// One linear comparison of two monomials.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Stage {
    Weight(Vec<i64>),
    /// The larger exponent of this variable wins.
    More(usize),
    /// The smaller exponent of this variable wins.
    Fewer(usize),
    Position {
        reversed: bool,
    },
    /// Positions below this one outrank all others.
    Split(u32),
}

impl Stage {
    #[inline]
    fn value(&self, exponents: &[u32], position: u32) -> i64 {
        match self {
            Self::Weight(weights) => weight(exponents, weights),
            Self::More(i) => exponents[*i].into(),
            Self::Fewer(i) => -i64::from(exponents[*i]),
            Self::Position { reversed: false } => position.into(),
            Self::Position { reversed: true } => -i64::from(position),
            Self::Split(first) => (position < *first).into(),
        }
    }
}

/// An order on the monomials of a free module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TermOrder {
    variables: usize,
    stages: Vec<Stage>,
    /// Schreyer's orders: x^α·e_i is compared as x^α·offsets[i].
    offsets: Option<Arc<[Monomial]>>,
}

fn degrevlex(variables: usize, block: std::ops::Range<usize>) -> impl Iterator<Item = Stage> {
    let degree = Stage::Weight((0..variables).map(|i| block.contains(&i).into()).collect());
    std::iter::once(degree).chain(block.skip(1).rev().map(Stage::Fewer))
}

impl TermOrder {
    pub fn degrevlex(variables: usize) -> Self {
        let stages = degrevlex(variables, 0..variables).chain([Stage::Position { reversed: true }]).collect();
        Self { variables, stages, offsets: None }
    }

    pub fn new(order: &MonomialOrder, module_order: ModuleOrder, n: usize) -> Result<Self> {
        let mut stages: Vec<Stage> = match order {
            MonomialOrder::Lex => (0..n).map(Stage::More).collect(),
            MonomialOrder::DegLex => {
                [Stage::Weight(vec![1; n])].into_iter().chain((0..n).map(Stage::More)).collect()
            }
            MonomialOrder::DegRevLex => degrevlex(n, 0..n).collect(),
            MonomialOrder::Weighted(weights) => {
                ensure!(weights.iter().all(|&w| w > 0), Invalid, "the weights of the order must be positive");
                [checked_weights(weights, n)?].into_iter().chain((0..n).rev().map(Stage::Fewer)).collect()
            }
            MonomialOrder::Blocks(sizes) => {
                let fits = sizes.iter().all(|k| (1..=n).contains(k)) && sizes.iter().sum::<usize>() == n;
                ensure!(
                    fits,
                    Invalid,
                    "the blocks of the order must be positive and add up to {n}, the number of variables"
                );
                let ends = sizes.iter().scan(0, |end, k| {
                    *end += k;
                    Some(*end - k..*end)
                });
                ends.flat_map(|block| degrevlex(n, block)).collect()
            }
            MonomialOrder::Matrix(rows) => {
                let stages = rows.iter().map(|row| checked_weights(row, n)).collect::<Result<_>>()?;
                ensure!(
                    rank(rows) == n,
                    Invalid,
                    "the matrix of the order must have rank {n}, or it leaves ties"
                );
                if let Some(i) = (0..n).find(|&i| rows.iter().map(|row| row[i]).find(|&w| w != 0) < Some(0)) {
                    let column = i + 1;
                    return Err(error!(
                        Invalid,
                        "the order is no well-order: column {column} of its matrix starts negative"
                    ));
                }
                stages
            }
        };
        let position =
            Stage::Position { reversed: matches!(module_order, ModuleOrder::TopRev | ModuleOrder::PotRev) };
        let first = matches!(module_order, ModuleOrder::Pot | ModuleOrder::PotRev);
        stages.insert(if first { 0 } else { stages.len() }, position);
        Ok(Self { variables: n, stages, offsets: None })
    }

    #[inline]
    pub fn cmp(&self, a: &Monomial, b: &Monomial) -> Ordering {
        self.cmp_raw((&a.exponents, a.position), (&b.exponents, b.position))
    }

    pub fn cmp_raw(&self, a: (&[u32], u32), b: (&[u32], u32)) -> Ordering {
        let gap = |i: usize| i64::from(a.0[i]) - i64::from(b.0[i]);
        // Equal offsets cancel.
        let Some(offsets) = self.offsets.as_ref().filter(|_| a.1 != b.1) else {
            return self.sign(gap, a.1, b.1);
        };
        let (first, second) = (&offsets[a.1 as usize].exponents[..], &offsets[b.1 as usize].exponents[..]);
        self.sign(|i| gap(i) + i64::from(first[i]) - i64::from(second[i]), a.1, b.1)
    }

    /// The comparison of two monomials, from the gaps between their exponents and from their positions.
    #[inline(always)]
    fn sign(&self, gap: impl Fn(usize) -> i64, a: u32, b: u32) -> Ordering {
        for stage in &self.stages {
            let difference = match stage {
                Stage::Weight(weights) => weights.iter().enumerate().map(|(i, w)| w * gap(i)).sum(),
                Stage::More(i) => gap(*i),
                Stage::Fewer(i) => -gap(*i),
                Stage::Position { .. } | Stage::Split(_) => stage.value(&[], a) - stage.value(&[], b),
            };
            if difference != 0 {
                return difference.cmp(&0);
            }
        }
        Ordering::Equal
    }

    #[inline]
    fn value(&self, stage: &Stage, (exponents, position): (&[u32], u32)) -> i64 {
        let offset = self.offsets.as_ref().map_or(0, |offsets| match stage {
            Stage::Position { .. } | Stage::Split(_) => 0,
            _ => offsets.get(position as usize).map_or(0, |m| stage.value(&m.exponents, 0)),
        });
        stage.value(exponents, position) + offset
    }

    /// Sorts many monomials, largest first, by packing their leading comparisons into one key.
    pub fn sort_descending<'a>(&self, ids: &mut [u32], monomial: impl Fn(u32) -> (&'a [u32], u32)) {
        // The monomials are scattered in memory, so each is visited twice and not once for each stage.
        let stages = &self.stages[..self.stages.len().min(64)];
        let mut ranges = vec![(i64::MAX, i64::MIN); stages.len()];
        for m in ids.iter().map(|&id| monomial(id)) {
            for (stage, (low, high)) in stages.iter().zip(&mut ranges) {
                let value = self.value(stage, m);
                (*low, *high) = (value.min(*low), value.max(*high));
            }
        }
        let mut used = 0;
        let fields = stages
            .iter()
            .zip(ranges)
            .map(|(stage, (low, high))| (stage, high, 64 - high.abs_diff(low).leading_zeros()));
        let fitting = fields.filter(|&(.., bits)| bits > 0).take_while(|&(.., bits)| {
            used += bits;
            used < 64
        });
        let fitting = fitting.collect_vec();
        let key = |m| {
            fitting
                .iter()
                .fold(0, |key, &(stage, high, bits)| key << bits | high.abs_diff(self.value(stage, m)))
        };
        let mut keyed: Vec<(u64, u32)> = ids.iter().map(|&id| (key(monomial(id)), id)).collect();
        keyed.sort_unstable_by_key(|&(key, _)| key);
        for ties in keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|ties| ties.len() > 1) {
            ties.sort_unstable_by(|a, b| self.cmp_raw(monomial(b.1), monomial(a.1)));
        }
        ids.iter_mut().zip(keyed).for_each(|(id, (_, sorted))| *id = sorted);
    }

    /// The first weights of the order that are all positive; failing that, all ones.
    pub fn grading(&self) -> Vec<i64> {
        let positive = self.stages.iter().find_map(|stage| match stage {
            Stage::Weight(weights) if weights.iter().all(|&w| w > 0) => Some(weights.clone()),
            _ => None,
        });
        positive.unwrap_or_else(|| vec![1; self.variables])
    }

    /// Whether a positive degree is compared before anything else, positions included.
    pub fn is_graded(&self) -> bool {
        matches!(&self.stages[0], Stage::Weight(weights) if weights.iter().all(|&w| w > 0))
    }

    /// This order, with `weights` compared before it.
    pub fn refining(&self, weights: &[i64]) -> Self {
        let first = Stage::Weight(weights.to_vec());
        if self.stages[0] == first { self.clone() } else { self.after(first) }
    }

    /// This order, except that the first `positions` positions outrank all others.
    pub fn eliminating(&self, positions: usize) -> Self {
        self.after(Stage::Split(positions as u32))
    }

    fn after(&self, first: Stage) -> Self {
        Self { stages: [first].into_iter().chain(self.stages.iter().cloned()).collect(), ..self.clone() }
    }

    /// Schreyer's order: this monomial order on x^α·offsets[i], then the later position.
    pub fn induced(&self, offsets: Option<Arc<[Monomial]>>) -> Self {
        let terms = self.stages.iter().filter(|s| !matches!(s, Stage::Position { .. } | Stage::Split(_)));
        let stages = terms.cloned().chain([Stage::Position { reversed: false }]).collect();
        Self { variables: self.variables, stages, offsets }
    }

    /// The order after `count` new variables are put in front. They break the last ties, in degrevlex.
    pub fn with_minor_variables(&self, count: usize) -> Self {
        let mut order = self.renamed(self.variables + count, |i| i + count);
        order.stages.extend(degrevlex(order.variables, 0..count));
        order
    }

    /// The same order when the variables are listed backwards.
    pub fn mirrored(&self) -> Self {
        self.renamed(self.variables, |i| self.variables - 1 - i)
    }

    fn renamed(&self, variables: usize, new_index: impl Fn(usize) -> usize) -> Self {
        let rename = |stage: &Stage| match stage {
            Stage::Weight(weights) => {
                let mut renamed = vec![0; variables];
                weights.iter().enumerate().for_each(|(i, &w)| renamed[new_index(i)] = w);
                Stage::Weight(renamed)
            }
            Stage::More(i) => Stage::More(new_index(*i)),
            Stage::Fewer(i) => Stage::Fewer(new_index(*i)),
            other => other.clone(),
        };
        Self { variables, stages: self.stages.iter().map(rename).collect(), offsets: None }
    }
}

impl Fingerprinted for TermOrder {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (self.variables, self.stages.len()).feed(fingerprint);
        for stage in &self.stages {
            match stage {
                Stage::Weight(weights) => (0u32, weights).feed(fingerprint),
                Stage::More(i) => (1u32, i).feed(fingerprint),
                Stage::Fewer(i) => (2u32, i).feed(fingerprint),
                Stage::Position { reversed } => (3u32, reversed).feed(fingerprint),
                Stage::Split(first) => (4u32, first).feed(fingerprint),
            }
        }
        self.offsets.as_deref().unwrap_or_default().feed(fingerprint);
    }
}

fn checked_weights(weights: &[i64], n: usize) -> Result<Stage> {
    ensure!(weights.len() == n, Invalid, "the order gives {} weights for {n} variables", weights.len());
    let range = -limits::WEIGHT..=limits::WEIGHT;
    ensure!(
        weights.iter().all(|w| range.contains(w)),
        Limit,
        "a weight passes the limit of {}",
        limits::WEIGHT
    );
    Ok(Stage::Weight(weights.to_vec()))
}

fn rank(rows: &[Vec<i64>]) -> usize {
    let mut pivots: Vec<(usize, Vec<Rational>)> = Vec::new();
    for row in rows {
        let mut row: Vec<Rational> = row.iter().map(|&w| w.into()).collect();
        for (column, pivot) in &pivots {
            super::weights::clear_entry(&mut row, *column, pivot);
        }
        if let Some(column) = row.iter().position(|w| !w.is_zero()) {
            pivots.push((column, row));
        }
    }
    pivots.len()
}
