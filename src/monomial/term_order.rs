//! The order on the monomials of a free module, in the form that the algorithms use.
//!
//! Every order is a list of *stages*. A stage gives each monomial an integer, and the first stage
//! at which two monomials differ decides between them: the larger value wins. For example,
//! degrevlex in three variables with term over position is
//!
//! ```text
//! Weight [1, 1, 1],  SmallerExponent(2),  SmallerExponent(1),  Position
//! ```
//!
//! Orders for elimination, homogenisation and syzygies come from adding or renaming stages.
//!
//! Source: L. Robbiano, "Term orderings on the polynomial ring", 1985, for orders as lists of
//! weight vectors.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use super::order::{ModuleOrder, MonomialOrder};
use super::{Monomial, weight};
use crate::context::Context;
use crate::error::Result;
use crate::number::random::{Fingerprint, Fingerprinted};
use crate::sorting::Arrange;

/// The exponents and the position of a monomial that is stored in a table.
type Parts<'a> = (&'a [u32], u32);

/// Each stage that tells monomials apart takes at least one bit of a sorting key, so no more than
/// this many are examined.
const KEY_BITS: u32 = u64::BITS;

/// One linear comparison of two monomials.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Stage {
    /// The larger weighted degree wins.
    Weight(Vec<i64>),
    /// The larger exponent of this variable wins.
    LargerExponent(usize),
    /// The smaller exponent of this variable wins.
    SmallerExponent(usize),
    /// The later position wins, or the earlier one if `reversed` holds.
    Position { reversed: bool },
    /// Positions below this one outrank all others.
    PositionBelow(u32),
}

impl Stage {
    #[inline]
    fn value(&self, exponents: &[u32], position: u32) -> i64 {
        match self {
            Self::Weight(weights) => weight(exponents, weights),
            Self::LargerExponent(i) => exponents[*i].into(),
            Self::SmallerExponent(i) => -i64::from(exponents[*i]),
            Self::Position { reversed: false } => position.into(),
            Self::Position { reversed: true } => -i64::from(position),
            Self::PositionBelow(bound) => (position < *bound).into(),
        }
    }

    #[inline]
    fn compares_exponents(&self) -> bool {
        match self {
            Self::Weight(_) | Self::LargerExponent(_) | Self::SmallerExponent(_) => true,
            Self::Position { .. } | Self::PositionBelow(_) => false,
        }
    }

    /// The weights of this stage, if it has them and all are positive.
    fn positive_weights(&self) -> Option<&[i64]> {
        let Self::Weight(weights) = self else {
            return None;
        };
        weights.iter().all(|&w| w > 0).then_some(weights)
    }
}

/// The stages of degrevlex on a block of the variables.
fn degrevlex_stages(variables: usize, block: Range<usize>) -> Vec<Stage> {
    let degree = (0..variables).map(|i| block.contains(&i).into()).collect();
    let mut stages = vec![Stage::Weight(degree)];

    // The degree and the other exponents determine the exponent of the block's first variable.
    stages.extend(block.skip(1).rev().map(Stage::SmallerExponent));
    stages
}

/// The stages of an order on the monomials in `n` variables.
fn stages_of(order: &MonomialOrder, n: usize) -> Vec<Stage> {
    let mut stages = Vec::new();
    match order {
        MonomialOrder::Lex => stages.extend((0..n).map(Stage::LargerExponent)),
        MonomialOrder::DegLex => {
            stages.push(Stage::Weight(vec![1; n]));
            stages.extend((0..n).map(Stage::LargerExponent));
        }
        MonomialOrder::DegRevLex => stages.extend(degrevlex_stages(n, 0..n)),
        MonomialOrder::Weighted(weights) => {
            stages.push(Stage::Weight(weights.clone()));
            stages.extend((0..n).rev().map(Stage::SmallerExponent));
        }
        MonomialOrder::Blocks(sizes) => {
            let mut start = 0;
            for size in sizes {
                stages.extend(degrevlex_stages(n, start..start + size));
                start += size;
            }
        }
        MonomialOrder::Matrix(rows) => stages.extend(rows.iter().cloned().map(Stage::Weight)),
    }
    stages
}

/// An order on the monomials of a free module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TermOrder {
    variables: usize,
    stages: Vec<Stage>,
    /// In one of Schreyer's orders, x^α·e_i has the exponents of x^α·`offsets[i]` when it is
    /// compared.
    offsets: Option<Arc<[Monomial]>>,
}

/// An order in the form that other systems take.
#[derive(Default)]
pub struct WeightMatrix {
    pub rows: Vec<Vec<i64>>,
    pub rows_before_position: usize,
    pub earlier_position_wins: bool,
}

/// The part of a sorting key that belongs to one stage.
struct KeyField<'a> {
    stage: &'a Stage,
    /// The largest value of the stage. The field holds the distance from it.
    highest: i64,
    bits: u32,
}

impl TermOrder {
    /// The default order: degrevlex, and then the earlier position.
    pub fn degrevlex(variables: usize) -> Self {
        let mut stages = degrevlex_stages(variables, 0..variables);
        stages.push(Stage::Position { reversed: true });
        Self {
            variables,
            stages,
            offsets: None,
        }
    }

    /// The order that a user has named, for `n` variables. It fails if that is no well-order.
    pub fn new(
        order: &MonomialOrder,
        module_order: ModuleOrder,
        n: usize,
        context: &Context,
    ) -> Result<Self> {
        order.check(n, context)?;

        let mut stages = stages_of(order, n);
        match module_order {
            ModuleOrder::Top => stages.push(Stage::Position { reversed: false }),
            ModuleOrder::TopRev => stages.push(Stage::Position { reversed: true }),
            ModuleOrder::Pot => stages.insert(0, Stage::Position { reversed: false }),
            ModuleOrder::PotRev => stages.insert(0, Stage::Position { reversed: true }),
        }
        Ok(Self {
            variables: n,
            stages,
            offsets: None,
        })
    }

    /// Orders that a user can name, on the variables that are `kept`, among which to look for this one. The last
    /// is a matrix with a row for each stage.
    pub fn likely_names(&self, kept: &[usize]) -> Vec<MonomialOrder> {
        let stages = self.restricted_to(kept).stages;
        let unit =
            |i: usize, sign: i64| (0..kept.len()).map(|k| sign * i64::from(k == i)).collect();

        let (mut rows, mut sizes) = (Vec::<Vec<i64>>::new(), Vec::new());
        for stage in stages {
            match stage {
                Stage::Weight(weights) if weights.iter().all(|&w| w == 0) => {}
                Stage::Weight(weights) => {
                    sizes.push(weights.iter().filter(|&&w| w != 0).count());
                    rows.push(weights);
                }
                Stage::LargerExponent(i) => rows.push(unit(i, 1)),
                Stage::SmallerExponent(i) => rows.push(unit(i, -1)),
                Stage::Position { .. } | Stage::PositionBelow(_) => {}
            }
        }

        let mut names = vec![
            MonomialOrder::DegRevLex,
            MonomialOrder::Lex,
            MonomialOrder::DegLex,
        ];
        if sizes.iter().sum::<usize>() == kept.len() {
            names.push(MonomialOrder::Blocks(sizes));
        }
        names.extend(rows.first().cloned().map(MonomialOrder::Weighted));

        // A matrix order with inverses has one more row for each of them, at its end.
        let inverses = self.variables - kept.len();
        names.push(MonomialOrder::Matrix(
            rows[..rows.len().saturating_sub(inverses)].to_vec(),
        ));
        names.push(MonomialOrder::Matrix(rows));
        names
    }

    /// This order as rows of weights, none of them negative.
    pub fn as_matrix(&self) -> WeightMatrix {
        let n = self.variables;
        let mut matrix = WeightMatrix::default();

        // Adding earlier rows to a row does not change the order. Their sum here is positive at every
        // variable that has had a weight, and only those can have a negative one.
        let mut earlier = vec![0; n];
        for stage in &self.stages {
            if let Stage::Position { reversed } = stage {
                (matrix.rows_before_position, matrix.earlier_position_wins) =
                    (matrix.rows.len(), *reversed);
                continue;
            }

            let weights: Vec<i64> = (0..n)
                .map(|i| stage.value(&Monomial::power(n, i, 1).exponents, 0))
                .collect();
            let copies = weights.iter().map(|w| -w).fold(0, i64::max);
            let row: Vec<i64> = weights
                .iter()
                .zip(&earlier)
                .map(|(w, e)| w.saturating_add(copies.saturating_mul(*e)))
                .collect();
            if row.iter().zip(&earlier).any(|(&w, &e)| w > 0 && e == 0) {
                earlier
                    .iter_mut()
                    .zip(&row)
                    .for_each(|(e, w)| *e = w.saturating_add(*e));
            }
            matrix.rows.push(row);
        }
        matrix
    }

    /// The module order that a user would name for this one.
    pub fn module_order(&self) -> ModuleOrder {
        match (self.stages.first(), self.stages.last()) {
            (_, Some(Stage::Position { reversed: false })) => ModuleOrder::Top,
            (_, Some(Stage::Position { reversed: true })) => ModuleOrder::TopRev,
            (Some(Stage::Position { reversed: false }), _) => ModuleOrder::Pot,
            _ => ModuleOrder::PotRev,
        }
    }

    #[inline]
    pub fn cmp(&self, a: &Monomial, b: &Monomial) -> Ordering {
        self.cmp_raw((&a.exponents, a.position), (&b.exponents, b.position))
    }

    /// Compares two monomials that are given by their exponents and positions.
    pub fn cmp_raw(&self, (a, a_position): Parts, (b, b_position): Parts) -> Ordering {
        let gap = |i: usize| i64::from(a[i]) - i64::from(b[i]);

        match &self.offsets {
            // At one position the offsets would cancel.
            Some(offsets) if a_position != b_position => {
                let a_offset = &offsets[a_position as usize].exponents[..];
                let b_offset = &offsets[b_position as usize].exponents[..];
                let shifted_gap = |i| gap(i) + i64::from(a_offset[i]) - i64::from(b_offset[i]);
                self.cmp_by_gaps(shifted_gap, a_position, b_position)
            }
            _ => self.cmp_by_gaps(gap, a_position, b_position),
        }
    }

    /// Compares two monomials whose exponents of variable i differ by `gap(i)`. The stages are
    /// linear, so the gaps are enough.
    #[inline(always)]
    fn cmp_by_gaps(
        &self,
        gap: impl Fn(usize) -> i64,
        a_position: u32,
        b_position: u32,
    ) -> Ordering {
        for stage in &self.stages {
            let difference = match stage {
                Stage::Weight(weights) => weights.iter().enumerate().map(|(i, w)| w * gap(i)).sum(),
                Stage::LargerExponent(i) => gap(*i),
                Stage::SmallerExponent(i) => -gap(*i),
                Stage::Position { .. } | Stage::PositionBelow(_) => {
                    stage.value(&[], a_position) - stage.value(&[], b_position)
                }
            };
            if difference != 0 {
                return difference.cmp(&0);
            }
        }
        Ordering::Equal
    }

    /// The value of a monomial at one stage, with its offset included.
    #[inline]
    fn value(&self, stage: &Stage, (exponents, position): Parts) -> i64 {
        let mut value = stage.value(exponents, position);
        if let Some(offsets) = &self.offsets
            && stage.compares_exponents()
            && let Some(offset) = offsets.get(position as usize)
        {
            value += stage.value(&offset.exponents, 0);
        }
        value
    }

    /// Sorts the numbers of many monomials, so that the largest monomial comes first.
    ///
    /// The monomials are scattered in memory, and comparing them in pairs would be slow. Instead
    /// the values of the first stages are packed into one word for each monomial, and the words are
    /// sorted. Only monomials with equal words are compared in full.
    ///
    /// ```text
    /// high bits                                                    low bits
    /// | 0 … 0 | highest − value at stage 0 | the same at stage 1 | … |
    /// ```
    pub fn sort_descending<'a>(&self, ids: &mut [u32], monomial: impl Fn(u32) -> Parts<'a>) {
        let fields = self.key_fields(ids, &monomial);
        let key_of = |parts| {
            let mut key = 0;
            for field in &fields {
                key = key << field.bits | field.highest.abs_diff(self.value(field.stage, parts));
            }
            key
        };

        let mut keyed: Vec<(u64, u32)> = ids.iter().map(|&id| (key_of(monomial(id)), id)).collect();
        keyed.sort_unstable_by_key(|&(key, _)| key);
        for ties in keyed.chunk_by_mut(|(a, _), (b, _)| a == b) {
            ties.arrange_by(|&(_, a), &(_, b)| self.cmp_raw(monomial(b), monomial(a)));
        }

        for (place, (_, id)) in ids.iter_mut().zip(keyed) {
            *place = id;
        }
    }

    /// The first stages that fit a key, each just wide enough for its values on these monomials.
    fn key_fields<'a>(
        &self,
        ids: &[u32],
        monomial: &impl Fn(u32) -> Parts<'a>,
    ) -> Vec<KeyField<'_>> {
        // One pass finds the ranges of all stages, so that each monomial is fetched only once.
        let mut ranges = vec![(i64::MAX, i64::MIN); self.stages.len().min(KEY_BITS as usize)];
        for &id in ids {
            let parts = monomial(id);
            for (stage, (lowest, highest)) in self.stages.iter().zip(&mut ranges) {
                let value = self.value(stage, parts);
                *lowest = value.min(*lowest);
                *highest = value.max(*highest);
            }
        }

        let mut fields = Vec::new();
        let mut used_bits = 0;
        for (stage, (lowest, highest)) in self.stages.iter().zip(ranges) {
            let bits = u64::BITS - highest.abs_diff(lowest).leading_zeros();
            used_bits += bits;
            if used_bits >= KEY_BITS {
                break;
            }
            if bits > 0 {
                fields.push(KeyField {
                    stage,
                    highest,
                    bits,
                });
            }
        }
        fields
    }

    /// The first weights of the order that are all positive, or all ones if there are none.
    pub fn grading(&self) -> Vec<i64> {
        match self.stages.iter().find_map(Stage::positive_weights) {
            Some(weights) => weights.to_vec(),
            None => vec![1; self.variables],
        }
    }

    /// Whether a positive degree is compared before anything else, positions included.
    pub fn is_graded(&self) -> bool {
        self.stages[0].positive_weights().is_some()
    }

    /// Whether the two orders are the same on the monomials at any one position.
    pub fn agrees_on_elements(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|order| {
            let stages = order.stages.iter();
            stages.filter(|stage| stage.compares_exponents())
        });
        own.eq(others)
    }

    /// This order, with `weights` compared before it.
    pub fn refining(&self, weights: &[i64]) -> Self {
        let first = Stage::Weight(weights.to_vec());
        if self.stages[0] == first {
            self.clone()
        } else {
            self.preceded_by(first)
        }
    }

    /// This order, except that the first `positions` positions outrank all others.
    pub fn eliminating(&self, positions: usize) -> Self {
        self.preceded_by(Stage::PositionBelow(positions as u32))
    }

    fn preceded_by(&self, first: Stage) -> Self {
        let mut order = self.clone();
        order.stages.insert(0, first);
        order
    }

    /// Schreyer's order. It compares x^α·e_i as this order compares x^α·`offsets[i]` in the
    /// algebra, and in a tie the later position wins.
    pub fn induced(&self, offsets: Option<Arc<[Monomial]>>) -> Self {
        let mut stages = self.stages.clone();
        stages.retain(Stage::compares_exponents);
        stages.push(Stage::Position { reversed: false });
        Self {
            variables: self.variables,
            stages,
            offsets,
        }
    }

    /// The order after `count` new variables are put in front. They break the last ties, in
    /// degrevlex.
    pub fn with_minor_variables(&self, count: usize) -> Self {
        let mut order = self.renamed(self.variables + count, &|i| i + count);
        order
            .stages
            .extend(degrevlex_stages(order.variables, 0..count));
        order
    }

    /// The same order on the monomials in these variables alone, which are listed in ascending order.
    pub fn restricted_to(&self, kept: &[usize]) -> Self {
        let place = |i: &usize| kept.binary_search(i).ok();
        let restrict = |stage: &Stage| match stage {
            Stage::Weight(weights) => {
                Some(Stage::Weight(kept.iter().map(|&i| weights[i]).collect()))
            }
            Stage::LargerExponent(i) => place(i).map(Stage::LargerExponent),
            Stage::SmallerExponent(i) => place(i).map(Stage::SmallerExponent),
            Stage::Position { .. } | Stage::PositionBelow(_) => Some(stage.clone()),
        };
        Self {
            variables: kept.len(),
            stages: self.stages.iter().filter_map(restrict).collect(),
            offsets: None,
        }
    }

    /// The same order when the variables are listed backwards.
    pub fn mirrored(&self) -> Self {
        self.renamed(self.variables, &|i| self.variables - 1 - i)
    }

    /// The same stages among `variables` variables, of which number `new_index(i)` was number i.
    fn renamed(&self, variables: usize, new_index: &dyn Fn(usize) -> usize) -> Self {
        let rename = |stage: &Stage| match stage {
            Stage::Weight(weights) => {
                let mut renamed = vec![0; variables];
                for (i, &w) in weights.iter().enumerate() {
                    renamed[new_index(i)] = w;
                }
                Stage::Weight(renamed)
            }
            Stage::LargerExponent(i) => Stage::LargerExponent(new_index(*i)),
            Stage::SmallerExponent(i) => Stage::SmallerExponent(new_index(*i)),
            Stage::Position { .. } | Stage::PositionBelow(_) => stage.clone(),
        };
        Self {
            variables,
            stages: self.stages.iter().map(rename).collect(),
            offsets: None,
        }
    }
}

impl Fingerprinted for TermOrder {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (self.variables, self.stages.len()).feed(fingerprint);
        for stage in &self.stages {
            match stage {
                Stage::Weight(weights) => (0u32, weights).feed(fingerprint),
                Stage::LargerExponent(i) => (1u32, i).feed(fingerprint),
                Stage::SmallerExponent(i) => (2u32, i).feed(fingerprint),
                Stage::Position { reversed } => (3u32, reversed).feed(fingerprint),
                Stage::PositionBelow(bound) => (4u32, bound).feed(fingerprint),
            }
        }
        self.offsets
            .as_deref()
            .unwrap_or_default()
            .feed(fingerprint);
    }
}
