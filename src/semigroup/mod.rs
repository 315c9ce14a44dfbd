//! Numerical semigroups: the sets of all sums of some positive integers with no common divisor.
//!
//! A semigroup S is kept as its Apéry set for its least positive element m: the least element of S
//! in each class modulo m. Membership, the gaps and the Frobenius number are read from that set
//! here.
//!
//! | File | Job |
//! |---|---|
//! | `shortest_paths` | Apéry sets, fast |
//! | `toric` | The toric ideal, factorisations and Apéry sets, by Gröbner bases |
//!
//! Source: J. C. Rosales and P. A. García-Sánchez, *Numerical Semigroups*, 2009.

mod shortest_paths;
mod toric;

use num_integer::Integer as _;

use shortest_paths::shortest_paths;

use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;

/// The sums of some positive integers that have no common divisor.
///
/// ```
/// let s = spbw::NumericalSemigroup::new(&[7, 8, 10])?;
/// assert_eq!((s.frobenius(), s.genus(), s.pseudo_frobenius()), (19, 11, vec![13, 19]));
/// assert_eq!(s.factorize(19)?.element, 18);
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumericalSemigroup {
    /// The generators as the user gave them.
    given: Vec<u64>,
    /// The minimal generators, ascending.
    minimal: Vec<u64>,
    /// The least element in each class modulo the least generator.
    least: Vec<u64>,
}

/// An element of a semigroup as a sum of the generators that were given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Factorization {
    /// The largest element that does not exceed the number asked about.
    pub element: u64,
    /// How often each generator is used.
    pub multiplicities: Vec<u64>,
}

impl NumericalSemigroup {
    /// The semigroup that these numbers generate.
    pub fn new(generators: &[u64]) -> Result<Self> {
        Context::enter(|context| Self::new_in(generators, context))
    }

    pub(crate) fn new_in(generators: &[u64], context: &Context) -> Result<Self> {
        let multiplicity = generators.iter().copied().min().unwrap_or(0);
        ensure!(
            multiplicity > 0,
            Invalid,
            "a numerical semigroup needs positive generators"
        );

        let divisor = generators.iter().fold(0, |divisor, a| a.gcd(&divisor));
        ensure!(
            divisor == 1,
            Undefined,
            "the generators have the common divisor {divisor}, so they generate no numerical semigroup"
        );
        ensure!(
            generators.iter().all(|&a| a <= limits::SEMIGROUP_GENERATOR),
            Limit,
            "a generator passes the limit of {}",
            limits::SEMIGROUP_GENERATOR
        );

        let paths = shortest_paths(generators, multiplicity, context)?;
        let mut minimal = vec![multiplicity];
        minimal.extend(paths.needed);
        Ok(Self {
            given: generators.to_vec(),
            minimal,
            least: paths.least,
        })
    }

    /// The minimal generators, ascending: the positive elements that are not sums of two others.
    pub fn minimal_generators(&self) -> &[u64] {
        &self.minimal
    }

    /// The least positive element.
    pub fn multiplicity(&self) -> u64 {
        self.minimal[0]
    }

    /// Whether `b` is an element.
    pub fn contains(&self, b: u64) -> bool {
        self.least[(b % self.multiplicity()) as usize] <= b
    }

    /// The largest integer that is not an element; −1 when every natural number is one.
    pub fn frobenius(&self) -> i64 {
        let largest = self.least.iter().copied().max().unwrap_or(0);
        largest as i64 - self.multiplicity() as i64
    }

    /// The number of gaps.
    pub fn genus(&self) -> u64 {
        // The gaps in a class are the numbers below its least element.
        self.least.iter().map(|w| w / self.multiplicity()).sum()
    }

    /// The natural numbers that are not elements, ascending.
    pub fn gaps(&self) -> Result<Vec<u64>> {
        let genus = self.genus();
        ensure!(
            genus <= limits::LISTED as u64,
            Limit,
            "{genus} gaps pass the limit of {} in a list",
            limits::LISTED
        );

        let conductor = (self.frobenius() + 1) as u64;
        Ok((0..conductor).filter(|&b| !self.contains(b)).collect())
    }

    /// The integers x outside the semigroup for which x + a is in it for every positive element a,
    /// ascending. Their number is the type of the semigroup.
    pub fn pseudo_frobenius(&self) -> Vec<i64> {
        // As x + m is an element and x is not, x + m is the least element of its class.
        let m = self.multiplicity();
        let other_generators = &self.minimal[1..];
        let mut maximal = self.least.clone();
        maximal.retain(|w| other_generators.iter().all(|a| self.contains(w + a - m)));

        maximal.sort_unstable();
        maximal.into_iter().map(|w| w as i64 - m as i64).collect()
    }

    /// The Apéry set of `b`: the elements w for which w − b is not an element, ascending.
    pub fn apery(&self, b: u64) -> Result<Vec<u64>> {
        Context::enter(|context| self.apery_in(b, context))
    }

    pub(crate) fn apery_in(&self, b: u64, context: &Context) -> Result<Vec<u64>> {
        self.require_positive_element(b)?;

        let mut apery = shortest_paths(&self.minimal, b, context)?.least;
        apery.sort_unstable();
        Ok(apery)
    }

    fn require_positive_element(&self, b: u64) -> Result<()> {
        ensure!(
            b > 0 && self.contains(b),
            Undefined,
            "an Apéry set needs a positive element of the semigroup, and {b} is not a positive member"
        );
        Ok(())
    }
}
