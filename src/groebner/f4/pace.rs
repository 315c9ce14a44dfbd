//! How many of the pairs of the lowest degree a round takes.
//!
//! It usually takes them all, since rows that share reducers are cheap. Any choice gives a basis in
//! the end, and in two situations a few pairs with the smallest lcms do much better.
//!
//! - A [`Guide`] says how many elements are missing in this degree. A few more pairs than that are
//!   likely to give them, and the others can then be dropped.
//! - In a *cascade*, round after round gives elements below its own degree, and each of those will
//!   soon be replaced by a still lower one. Whole rounds would widen at every step and carry a whole
//!   layer of the staircase down. A narrow front reaches the bottom first, and what it finds there
//!   makes most of that layer unnecessary.
//!
//! In both, the limit doubles whenever it has not paid, so a wide round is only cut into a few.

use super::guide::Guide;

/// A cascade is recognised after this many narrow rounds in a row in which the degree has fallen.
/// After wide rounds, falls are a sign of dense linear algebra, which needs whole rounds.
const FALLS_IN_A_CASCADE: u32 = 3;
/// A round is narrow if it has no more rows than this.
const NARROW_ROWS: usize = 8;
/// The pairs that a round of a cascade takes after a fall.
const CASCADE_PAIRS: usize = 4;

#[derive(Default)]
pub struct Pace {
    last_degree: i64,
    /// The number of rounds in a row that have had that degree.
    rounds_in_degree: u32,
    narrow_falls: u32,
    rounds_since_fall: u32,
    /// The degree in which a cascade began. It lasts until the run passes that degree.
    cascade_top: Option<i64>,
}

impl Pace {
    /// The most pairs that the next round takes. It is 0 only if they all reduce to zero.
    pub fn limit(&self, degree: i64, guide: Option<&Guide>) -> usize {
        let doubled = |count: usize, times| count.saturating_mul(2usize.saturating_pow(times));

        if let Some(guide) = guide {
            let missing = guide.missing(degree);
            let tries = self.rounds_before(degree);
            doubled(missing.saturating_add(missing / 4), tries)
        } else if self.cascade_top.is_some_and(|top| degree <= top) {
            doubled(CASCADE_PAIRS, self.rounds_since_fall)
        } else {
            usize::MAX
        }
    }

    fn rounds_before(&self, degree: i64) -> u32 {
        if degree == self.last_degree {
            self.rounds_in_degree
        } else {
            0
        }
    }

    /// Takes note of a round, and of whether it gave an element below its degree.
    pub fn record(&mut self, degree: i64, rows: usize, has_fallen: bool) {
        self.rounds_in_degree = self.rounds_before(degree) + 1;
        self.last_degree = degree;

        if has_fallen {
            self.rounds_since_fall = 0;
        } else {
            self.rounds_since_fall += 1;
        }
        if has_fallen && rows <= NARROW_ROWS {
            self.narrow_falls += 1;
        } else {
            self.narrow_falls = 0;
        }

        self.cascade_top = self.cascade_top.filter(|&top| degree <= top);
        if self.narrow_falls >= FALLS_IN_A_CASCADE {
            self.cascade_top.get_or_insert(degree);
        }
    }
}
