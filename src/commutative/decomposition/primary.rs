//! An irredundant primary decomposition of an ideal I, one level of primes at a time.
//!
//! Let Q be the intersection of the components so far, at first the whole ring. The minimal primes of I : Q are associated primes
//! of I that have no component yet, while every associated prime inside one of them has. For such a P, take the part Q_m at P of I
//! plus the m-th powers of the generators of P. It is primary, and for a large enough m it will do:
//!
//! - for a minimal prime of I, once Q_m contains g^l for each generator g and some l < m, by Nakayama's lemma;
//! - for an embedded one, once Q ∩ Q_m and I agree at P.
//!
//! When Q has come down to I, the decomposition is complete. Each prime is associated, so no component can be left out.
//!
//! Sources: T. Shimoyama and K. Yokoyama, *Localization and primary decomposition of polynomial ideals* (1996); T. Kawazoe and
//! M. Noro, *Algorithms for computing a primary ideal decomposition without producing intermediate redundant components* (2011).

use itertools::Itertools;

use super::fibre::Fibre;
use super::ideals::{Ideal, Space};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::SMALL_WORK;
use crate::ring::Polynomial;

pub struct Component {
    pub primary: Ideal,
    pub prime: Ideal,
}

/// Says whether a candidate will do. It is also given the powers that went into the candidate before it.
type Test<'a> = &'a dyn Fn(&Ideal, &[Polynomial]) -> Result<bool>;

impl Space {
    pub fn primary_decomposition(
        &self,
        generators: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Component>> {
        let ideal = self.ideal(generators.to_vec(), context)?;
        let isolated = |prime: Ideal, context: &Context| -> Result<Component> {
            let is_smooth = || {
                context.within_budget(10 * SMALL_WORK, || {
                    self.is_smooth_at(generators, &prime, context)
                })
            };
            if prime == ideal || is_smooth()? == Some(true) {
                return Ok(Component {
                    primary: prime.clone(),
                    prime,
                });
            }
            self.component(
                &ideal,
                prime,
                &|candidate, lower| self.contains(candidate, lower, context),
                context,
            )
        };

        let mut components =
            context.map_in_parallel(self.minimal_primes(generators, context)?, true, isolated)?;
        if components.is_empty() || self.is_unmixed(generators, &ideal, context)? {
            return Ok(components);
        }

        let primaries =
            |components: &[Component]| components.iter().map(|c| c.primary.clone()).collect_vec();
        let mut so_far = self.intersection(&primaries(&components), context)?;
        while so_far != ideal {
            let embedded = |prime: Ideal, context: &Context| {
                let test = |candidate: &Ideal, _: &[Polynomial]| {
                    let both = self.intersection(&[so_far.clone(), candidate.clone()], context)?;
                    self.agree_at(&ideal, &both, &prime, context)
                };
                self.component(&ideal, prime.clone(), &test, context)
            };

            let primes = self.minimal_primes(&self.quotient(&ideal, &so_far, context)?, context)?;
            let level = context.map_in_parallel(primes, true, embedded)?;
            so_far = self.intersection(&[vec![so_far], primaries(&level)].concat(), context)?;
            components.extend(level);
        }
        Ok(components)
    }

    /// An ideal with one minimal prime is primary if it is its own isolated component.
    pub fn is_primary(&self, generators: &[Polynomial], context: &Context) -> Result<bool> {
        let [prime] = &self.minimal_primes(generators, context)?[..] else {
            return Ok(false);
        };
        let ideal = self.ideal(generators.to_vec(), context)?;
        Ok(ideal == *prime || self.part_at(ideal.clone(), prime, context)? == ideal)
    }

    /// An ideal of dimension zero has no embedded prime. By Macaulay's theorem, nor has a complete intersection.
    fn is_unmixed(
        &self,
        generators: &[Polynomial],
        ideal: &Ideal,
        context: &Context,
    ) -> Result<bool> {
        let count = generators.iter().filter(|f| !f.is_zero()).count();
        Ok(
            [self.variable_count(), count, ideal.len()]
                .contains(&self.codimension(ideal, context)?),
        )
    }

    /// The first Q_m that passes a test.
    fn component(
        &self,
        ideal: &Ideal,
        prime: Ideal,
        test: Test,
        context: &Context,
    ) -> Result<Component> {
        let (mut powers, mut exponent) = (prime.clone(), 1);
        loop {
            let lower = powers.clone();
            for _ in 0..(exponent / 2).max(1) {
                let products: Vec<_> = powers
                    .iter()
                    .zip(&prime)
                    .map(|(f, g)| self.ring.mul(f, g, context))
                    .try_collect()?;
                powers = self.remainders(&products, ideal, context)?;
                exponent += 1;
            }

            let primary = self.part_at(
                self.ideal([&ideal[..], &powers].concat(), context)?,
                &prime,
                context,
            )?;
            if test(&primary, &lower)? {
                return Ok(Component { primary, prime });
            }
        }
    }

    /// The isolated component of an ideal that has only this minimal prime.
    fn part_at(&self, ideal: Ideal, prime: &Ideal, context: &Context) -> Result<Ideal> {
        Fibre::new(
            self,
            ideal,
            &self.independent_variables(prime, context)?,
            context,
        )?
        .contraction(context)
    }

    /// Whether something outside the prime multiplies each element of `larger` into the ideal.
    fn agree_at(
        &self,
        ideal: &Ideal,
        larger: &Ideal,
        prime: &Ideal,
        context: &Context,
    ) -> Result<bool> {
        let mut left = self.remainders(larger, ideal, context)?;
        while let Some(g) = left.iter().find(|g| !g.is_zero()) {
            let quotient = self.quotient_by_element(ideal, g, context)?;
            let Some(multiplier) = self.first_outside(&quotient, prime, context)? else {
                return Ok(false);
            };

            // The multiplier is a unit at the prime, and it often serves for the other elements too.
            let products: Vec<_> = left
                .iter()
                .map(|g| self.ring.mul(multiplier, g, context))
                .try_collect()?;
            let remainders = self.remainders(&products, ideal, context)?;
            left = left
                .into_iter()
                .zip(remainders)
                .filter(|(_, r)| !r.is_zero())
                .map(|(g, _)| g)
                .collect();
        }
        Ok(true)
    }

    /// Whether the Jacobian matrix, modulo a minimal prime, has the codimension of that for its rank. The prime is then
    /// its own component. The quotient by a prime is a domain, so the elimination needs no fractions.
    fn is_smooth_at(
        &self,
        generators: &[Polynomial],
        prime: &Ideal,
        context: &Context,
    ) -> Result<bool> {
        let (ring, n) = (&self.ring, self.variable_count());
        let gradients = generators
            .iter()
            .cartesian_product(0..n)
            .map(|(f, v)| ring.derivative(f, v, context));
        let mut matrix: Vec<Polynomial> = gradients.try_collect()?;

        for _ in 0..self.codimension(prime, context)? {
            matrix = self.remainders(&matrix, prime, context)?;
            let non_zero = (0..matrix.len()).filter(|&k| !matrix[k].is_zero());
            let Some(place) =
                non_zero.min_by_key(|&k| (matrix[k].len(), matrix[k].leading_monomial().degree()))
            else {
                return Ok(false);
            };

            let column = place % n;
            let pivot_row = matrix
                .drain(place - column..place - column + n)
                .collect_vec();
            for row in matrix.chunks_mut(n).filter(|row| !row[column].is_zero()) {
                let factor = row[column].negated(&ring.base);
                for (entry, above) in row.iter_mut().zip(&pivot_row) {
                    *entry = ring.add(
                        ring.mul(entry, &pivot_row[column], context)?,
                        ring.mul(above, &factor, context)?,
                        context,
                    )?;
                }
            }
        }
        Ok(true)
    }
}
