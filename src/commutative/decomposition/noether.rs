//! A Noether normalisation of A/I: as many elements as its dimension, over which it is a finite module.
//!
//! Let L be the ideal of the forms of highest degree in I. If some homogeneous polynomials cut L down to dimension zero, then
//! A/L is finite over them, and by induction on the degree so is A/I. They are chosen one at a time, and each must lower the
//! dimension. Variables are tried first, and then random linear forms. A small field may have none that does. A form of higher
//! degree that avoids every prime of top dimension is then built up one prime at a time.
//!
//! Source: D. Eisenbud, *Commutative Algebra with a View Toward Algebraic Geometry* (1995), sections 3.2 and 13.1.

use itertools::Itertools;

use super::ideals::{Ideal, Space};
use super::points::random_scalar;
use crate::context::Context;
use crate::error::Result;
use crate::number::random::{Random, Seed};
use crate::ring::{Polynomial, Ring};

/// The linear forms that are tried for one element. The early ones have few terms.
const LINEAR_FORMS: u32 = 16;

/// Over a finite field, the search for a linear form is given up after this many.
const FURTHER_FORMS: u32 = 500;

impl Space {
    /// The ideal must be proper.
    pub fn noether_normalization(
        &self,
        ideal: &Ideal,
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let top_form = |g: &Polynomial| {
            g.iter()
                .take_while(|term| term.monomial.degree() == g.leading_monomial().degree())
                .cloned()
                .collect()
        };
        let mut cut: Ideal = ideal.iter().map(top_form).collect();

        let (mut parameters, mut random) = (Vec::new(), Seed::of(ideal).random());
        for codimension in self.codimension(ideal, context)?..self.variable_count() {
            let parameter;
            (parameter, cut) = self.next_parameter(&cut, codimension, &mut random, context)?;
            parameters.push(self.ring.normal_associate(parameter, context)?);
        }
        parameters.reverse();
        Ok(parameters)
    }

    /// A form that lowers the dimension of a homogeneous ideal, and the ideal with it.
    fn next_parameter(
        &self,
        ideal: &Ideal,
        codimension: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<(Polynomial, Ideal)> {
        let n = self.variable_count();
        let with =
            |f: &Polynomial| self.ideal([&ideal[..], std::slice::from_ref(f)].concat(), context);

        let is_needed = |x: &Polynomial| {
            ideal
                .iter()
                .all(|g| g.leading_monomial() != x.leading_monomial())
        };
        let variables = (0..n)
            .rev()
            .map(|v| self.ring.variable(v))
            .filter(is_needed)
            .collect_vec();
        let forms =
            (0..LINEAR_FORMS).map(|attempt| self.linear_form(&variables, attempt, random, context));

        for candidate in variables.iter().cloned().map(Ok).chain(forms) {
            let (candidate, larger) = candidate.and_then(|f| with(&f).map(|larger| (f, larger)))?;
            if self.codimension(&larger, context)? > codimension {
                return Ok((candidate, larger));
            }
        }

        let mut primes = Vec::new();
        for prime in self.minimal_primes(ideal, context)? {
            if self.codimension(&prime, context)? == codimension {
                primes.push(prime);
            }
        }
        let form = match self.linear_form_outside(&primes, &variables, random, context)? {
            Some(linear) => linear,
            None => self.form_outside(&primes, &variables, context)?,
        };
        with(&form).map(|larger| (form, larger))
    }

    fn linear_form(
        &self,
        variables: &[Polynomial],
        attempt: u32,
        random: &mut Random,
        context: &Context,
    ) -> Result<Polynomial> {
        let (field, mut form) = (&self.ring.base, Polynomial::zero());
        for x in variables {
            if random.below(variables.len() as u32) < 2 << (attempt / 2).min(16) {
                let c = if attempt < LINEAR_FORMS / 4 {
                    field.one()
                } else {
                    random_scalar(field, attempt / 4, random, context)?
                };
                form = self
                    .ring
                    .add(form, x.clone().scaled(&c, field, context)?, context)?;
            }
        }
        Ok(form)
    }

    /// With the primes at hand a test is cheap, so the search goes on. Over QQ its coefficients grow until it succeeds.
    fn linear_form_outside(
        &self,
        primes: &[Ideal],
        variables: &[Polynomial],
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Polynomial>> {
        let end = if self.ring.base.order().is_some() {
            FURTHER_FORMS
        } else {
            u32::MAX
        };

        'forms: for attempt in LINEAR_FORMS..end {
            let form = self.linear_form(variables, attempt, random, context)?;
            for prime in primes {
                if self.contains(prime, std::slice::from_ref(&form), context)? {
                    continue 'forms;
                }
            }
            return Ok(Some(form));
        }
        Ok(None)
    }

    /// A form of positive degree that lies in none of some homogeneous primes. No prime may contain another, or contain all
    /// the variables.
    ///
    /// Suppose that f avoids the earlier primes and lies in the next. Take a form g that lies in the earlier ones and not in that.
    /// A power of f, plus g times a power of a variable that the prime avoids too, is then a form that avoids them all.
    fn form_outside(
        &self,
        primes: &[Ideal],
        variables: &[Polynomial],
        context: &Context,
    ) -> Result<Polynomial> {
        let degree = |f: &Polynomial| f.leading_monomial().degree();
        let outside = |candidates: &[Polynomial], prime| -> Result<Polynomial> {
            Ok(self
                .first_outside(candidates, prime, context)?
                .expect("no prime contains another")
                .clone())
        };

        let (mut form, mut earlier) = (outside(variables, &primes[0])?, primes[0].clone());
        for prime in &primes[1..] {
            if self.contains(prime, std::slice::from_ref(&form), context)? {
                let (mut g, x, base) = (
                    outside(&earlier, prime)?,
                    outside(variables, prime)?,
                    form.clone(),
                );
                while degree(&form) < degree(&g) {
                    form = self.ring.mul(&form, &base, context)?;
                }
                while degree(&g) < degree(&form) {
                    g = self.ring.mul(&g, &x, context)?;
                }
                form = self.ring.add(form, g, context)?;
            }
            earlier = self.intersection(&[earlier, prime.clone()], context)?;
        }
        Ok(form)
    }
}
