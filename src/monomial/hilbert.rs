//! The Hilbert series of a monomial ideal, or only its dimension and degree.
//!
//! Let S be the polynomial ring in n variables and I a monomial ideal. The Hilbert series of S/I is
//! N(t)/(1 − t)^n for a polynomial N(I), and three rules determine it.
//!
//! - If I has one generator, of degree d, then N(I) = 1 − t^d.
//! - If the generators fall into *blocks* that share no variable, N(I) is the product over these.
//! - Any monomial p, the *pivot*, gives an exact sequence
//!
//!   ```text
//!   0 → S/(I : p) → S/I → S/(I + p) → 0,    so that    N(I) = t^(deg p)·N(I : p) + N(I + p).
//!   ```
//!
//!   We choose it so that both new ideals are strictly larger than I.
//!
//! The same block turns up in many branches, so the value of each is remembered. The rules hold as
//! they stand for the first term of N as a polynomial in 1 − t, which is much cheaper to carry.
//!
//! Source: A. M. Bigatti, "Computation of Hilbert-Poincaré series", 1997.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use num_bigint::BigInt;
use num_traits::Zero;

use super::Monomial;
use crate::context::Context;
use crate::error::Result;
use crate::sorting::Arrange;
use crate::stack::deeper;

/// The remembered blocks are forgotten when they have this many exponents in all.
const REMEMBERED_EXPONENTS: usize = 30_000_000;

/// A polynomial in t with whole coefficients, by degree. It is sparse because degrees may be huge.
pub type Numerator = BTreeMap<u64, BigInt>;

/// The first term, degree·(1 − t)^codimension, of a numerator that is not zero.
#[derive(Clone)]
pub struct FirstTerm {
    pub codimension: usize,
    pub degree: BigInt,
}

/// A numerator, or a part of one that obeys the same three rules.
pub trait Invariant: Clone {
    fn one() -> Self;

    /// 1 − t^degree.
    fn of_generator(degree: u64) -> Self;

    fn times(&self, other: &Self, context: &Context) -> Result<Self>;

    /// self + t^shift·other.
    fn plus_shifted(self, other: Self, shift: u64) -> Self;
}

impl Invariant for Numerator {
    fn one() -> Self {
        Self::from([(0, 1.into())])
    }

    fn of_generator(degree: u64) -> Self {
        Self::from([(0, 1.into()), (degree, (-1).into())])
    }

    fn times(&self, other: &Self, context: &Context) -> Result<Self> {
        let mut product = Self::new();
        for (d, a) in self {
            context.spend(80 * other.len() as u64)?;
            for (e, b) in other {
                *product.entry(d + e).or_default() += a * b;
            }
        }
        product.retain(|_, coefficient| !coefficient.is_zero());
        Ok(product)
    }

    fn plus_shifted(mut self, other: Self, shift: u64) -> Self {
        for (degree, coefficient) in other {
            *self.entry(degree + shift).or_default() += coefficient;
        }
        self.retain(|_, coefficient| !coefficient.is_zero());
        self
    }
}

impl Invariant for FirstTerm {
    fn one() -> Self {
        Self {
            codimension: 0,
            degree: 1.into(),
        }
    }

    fn of_generator(degree: u64) -> Self {
        Self {
            codimension: 1,
            degree: degree.into(),
        }
    }

    fn times(&self, other: &Self, _: &Context) -> Result<Self> {
        Ok(Self {
            codimension: self.codimension + other.codimension,
            degree: &self.degree * &other.degree,
        })
    }

    /// Degrees are positive, so first terms never cancel.
    fn plus_shifted(mut self, other: Self, _: u64) -> Self {
        if other.codimension < self.codimension {
            return other;
        }
        if other.codimension == self.codimension {
            self.degree += other.degree;
        }
        self
    }
}

/// Applies the three rules, to the minimal generators of ideals that do not contain 1.
pub struct Recursion<T> {
    /// Whether only the codimension has to be right. The generators must then be square-free.
    is_for_codimension: bool,
    remembered: HashMap<Vec<Monomial>, T>,
    remembered_exponents: usize,
}

/// The codimension of an ideal that does not contain 1. It is the least number of variables such
/// that each generator has one of them, and so does not depend on the exponents.
pub fn codimension(generators: &[Monomial], context: &Context) -> Result<usize> {
    let mut radical = generators.to_vec();
    for exponent in radical.iter_mut().flat_map(|m| &mut m.exponents) {
        *exponent = (*exponent).min(1);
    }

    let mut recursion = Recursion::<FirstTerm> {
        is_for_codimension: true,
        ..Recursion::new()
    };
    let radical = minimal_generators(radical, context)?;
    Ok(recursion.of_ideal(radical, context)?.codimension)
}

impl<T: Invariant> Recursion<T> {
    pub fn new() -> Self {
        Self {
            is_for_codimension: false,
            remembered: HashMap::new(),
            remembered_exponents: 0,
        }
    }

    pub fn of_ideal(&mut self, mut generators: Vec<Monomial>, context: &Context) -> Result<T> {
        if self.is_for_codimension {
            generators = without_lone_variables(generators, context)?;
        }
        context.spend(200 + 10 * exponent_count(&generators) as u64)?;

        let mut product = T::one();
        for block in blocks(generators) {
            let factor = match &block[..] {
                [only] => T::of_generator(only.degree()),
                _ => deeper(|| self.of_block(block, context))?,
            };
            product = product.times(&factor, context)?;
        }
        Ok(product)
    }

    fn of_block(&mut self, mut block: Vec<Monomial>, context: &Context) -> Result<T> {
        block.sort_unstable();
        if let Some(known) = self.remembered.get(&block) {
            return Ok(known.clone());
        }

        let (variable, exponent) = pivot(&block);
        let colon = self.of_ideal(colon(&block, variable, exponent, context)?, context)?;

        let outside = block.iter().filter(|m| m.exponents[variable] < exponent);
        let power = Monomial::power(block[0].exponents.len(), variable, exponent);
        let sum = outside.cloned().chain([power.at(block[0].position)]);
        let sum = self.of_ideal(sum.collect(), context)?;
        let value = sum.plus_shifted(colon, exponent.into());

        self.remembered_exponents += exponent_count(&block) + 20 * block.len();
        if self.remembered_exponents > REMEMBERED_EXPONENTS {
            self.remembered.clear();
            self.remembered_exponents = 0;
        }
        self.remembered.insert(block, value.clone());
        Ok(value)
    }
}

fn exponent_count(generators: &[Monomial]) -> usize {
    generators.iter().map(|m| m.exponents.len()).sum()
}

/// For each variable, the number of generators that have it.
fn occurrences(generators: &[Monomial]) -> Vec<u32> {
    let mut counts = vec![0; generators.first().map_or(0, |m| m.exponents.len())];
    for m in generators {
        for (count, &exponent) in counts.iter_mut().zip(&m.exponents) {
            *count += u32::from(exponent > 0);
        }
    }
    counts
}

/// The generators that no other divides, each once, by ascending degree.
pub fn minimal_generators(
    mut generators: Vec<Monomial>,
    context: &Context,
) -> Result<Vec<Monomial>> {
    generators.arrange_by_key(Monomial::degree);

    let mut kept: Vec<Monomial> = Vec::new();
    for m in generators {
        context.spend(5 * kept.len() as u64)?;
        if !kept.iter().any(|divisor| divisor.divides(&m)) {
            kept.push(m);
        }
    }
    Ok(kept)
}

/// The minimal generators after some have been `lowered` to divisors. No `unchanged` one can divide
/// those, and so only the other way round is tested.
fn merged(
    lowered: Vec<Monomial>,
    mut unchanged: Vec<Monomial>,
    context: &Context,
) -> Result<Vec<Monomial>> {
    let mut lowered = minimal_generators(lowered, context)?;
    context.spend(5 * (lowered.len() * unchanged.len()) as u64)?;
    unchanged.retain(|m| !lowered.iter().any(|divisor| divisor.divides(m)));
    unchanged.append(&mut lowered);
    Ok(unchanged)
}

/// The minimal generators of the quotient of an ideal by a power of a variable.
fn colon(
    generators: &[Monomial],
    variable: usize,
    exponent: u32,
    context: &Context,
) -> Result<Vec<Monomial>> {
    let (mut lowered, unchanged): (Vec<_>, Vec<_>) = generators
        .iter()
        .cloned()
        .partition(|m| m.exponents[variable] > 0);
    for m in &mut lowered {
        m.exponents[variable] = m.exponents[variable].saturating_sub(exponent);
    }
    merged(lowered, unchanged, context)
}

/// An ideal of the same codimension. A variable that only one generator has is never a better choice
/// than another variable of that generator, and so is taken out of it.
fn without_lone_variables(
    mut generators: Vec<Monomial>,
    context: &Context,
) -> Result<Vec<Monomial>> {
    loop {
        context.spend(3 * exponent_count(&generators) as u64)?;
        let counts = occurrences(&generators);
        let lone_variable = |m: &Monomial| {
            let lone = m.support().find(|&(i, _)| counts[i] == 1)?;
            (m.degree() > 1).then_some(lone.0)
        };

        let (mut lowered, mut unchanged) = (Vec::new(), Vec::new());
        for m in generators {
            match lone_variable(&m) {
                Some(i) => lowered.push(m.with(i, 0)),
                None => unchanged.push(m),
            }
        }
        if lowered.is_empty() {
            return Ok(unchanged);
        }
        generators = merged(lowered, unchanged, context)?;
    }
}

/// Splits the generators into as many sets as possible that share no variable.
fn blocks(generators: Vec<Monomial>) -> Vec<Vec<Monomial>> {
    /// Each variable points to another one of its block, and one of them points to itself.
    fn root(links: &mut [usize], mut i: usize) -> usize {
        while links[i] != i {
            links[i] = links[links[i]];
            i = links[i];
        }
        i
    }
    let first_variable = |m: &Monomial| m.support().next().expect("no generator is 1").0;

    let variables = generators.first().map_or(0, |m| m.exponents.len());
    let mut links: Vec<usize> = (0..variables).collect();
    for m in &generators {
        let first = root(&mut links, first_variable(m));
        for (i, _) in m.support() {
            let other = root(&mut links, i);
            links[other] = first;
        }
    }

    let mut blocks = vec![Vec::new(); variables];
    for m in generators {
        blocks[root(&mut links, first_variable(&m))].push(m);
    }
    blocks.retain(|block| !block.is_empty());
    blocks
}

/// A variable that occurs in the most generators of a block, and a median exponent of it. Among
/// equals the middle variable is taken, which is likely to cut the block in halves.
fn pivot(block: &[Monomial]) -> (usize, u32) {
    let counts = occurrences(block);
    let most = counts.iter().max();
    let best: Vec<usize> = (0..counts.len())
        .filter(|&i| Some(&counts[i]) == most)
        .collect();
    let variable = best[best.len() / 2];

    // A generator that is a power of the variable is left out. It lies in the ideal, so as a pivot
    // it would split nothing off.
    let is_mixed = |m: &&Monomial| (1..m.degree()).contains(&m.exponents[variable].into());
    let mixed = block.iter().filter(is_mixed);
    let mut exponents: Vec<u32> = mixed.map(|m| m.exponents[variable]).collect();
    exponents.sort_unstable();
    (variable, exponents[exponents.len() / 2])
}
