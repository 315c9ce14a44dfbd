//! Seeded property tests whose failures shrink.
//!
//! A property draws its input from a tape of random numbers. When it fails, proptest lowers the numbers
//! on the tape for as long as it still fails. Every draw is monotone in its number, and zero means "the
//! least" or "leave this out", so a lower tape is an input with fewer terms and smaller degrees.

use std::ops::{Bound, RangeBounds};

use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};
use spbw::Result;

/// No property draws more numbers than this.
const TAPE_LENGTH: usize = 400;

pub struct Choices {
    tape: std::vec::IntoIter<u32>,
}

impl Choices {
    fn next(&mut self) -> u32 {
        self.tape.next().expect("the tape is long enough")
    }

    /// A number in a range that has an upper end.
    pub fn number<T>(&mut self, range: impl RangeBounds<T>) -> T
    where
        T: Copy + TryInto<i64, Error: std::fmt::Debug> + TryFrom<i64, Error: std::fmt::Debug>,
    {
        let wide = |n: &T| (*n).try_into().unwrap();
        let low = match range.start_bound() {
            Bound::Included(n) => wide(n),
            Bound::Excluded(n) => wide(n) + 1,
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(n) => wide(n) + 1,
            Bound::Excluded(n) => wide(n),
            Bound::Unbounded => panic!("a range needs an upper end"),
        };
        T::try_from(low + (((end - low) * i64::from(self.next())) >> 32)).unwrap()
    }

    /// Whether to include a part of the input. The answer is no only while a failure is being shrunk.
    pub fn include(&mut self) -> bool {
        self.next() != 0
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for k in 0..items.len() {
            items.swap(k, self.number(k..items.len()));
        }
    }
}

/// The least failing tape among `cases` seeded ones, with the reason.
fn search(cases: u32, property: impl Fn(&mut Choices) -> Result<()>) -> Option<(Vec<u32>, String)> {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2010),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        ..Config::default()
    };
    let tapes = proptest::collection::vec(proptest::num::u32::ANY, TAPE_LENGTH);

    let outcome = TestRunner::new(config).run(&tapes, |tape| {
        property(&mut Choices {
            tape: tape.into_iter(),
        })
        .map_err(|error| TestCaseError::fail(error.to_string()))
    });
    match outcome {
        Ok(()) => None,
        Err(TestError::Fail(reason, tape)) => Some((tape, reason.to_string())),
        Err(TestError::Abort(reason)) => panic!("{reason}"),
    }
}

/// Runs a property on `cases` inputs. A failure is reported for the least input that shrinking finds.
pub fn check(cases: u32, property: impl Fn(&mut Choices) -> Result<()>) {
    if let Some((_, reason)) = search(cases, property) {
        panic!("after shrinking: {reason}");
    }
}

#[test]
fn a_false_property_shrinks_to_a_least_counterexample() -> Result<()> {
    let weyl = spbw::families::weyl(1).build()?;
    let pair =
        |choices: &mut Choices| [(); 2].map(|()| crate::support::sample(&weyl, choices, 4, 3));

    let (tape, _) = search(20, |choices| match pair(choices) {
        [f, g] if &f * &g == &g * &f => Ok(()),
        _ => Err(spbw::Error::new(
            spbw::ErrorKind::Invalid,
            "they do not commute",
        )),
    })
    .unwrap();

    let [f, g] = pair(&mut Choices {
        tape: tape.into_iter(),
    });
    assert_eq!([f.terms().len(), g.terms().len()], [1, 1], "{f} and {g}");
    Ok(())
}
