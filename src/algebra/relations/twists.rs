//! Solves a linear equation for x·t, where x is a variable and t a generator of the ring.
//!
//! The equation is Σ l·x·r + c = 0. If each r has the form slope·t + offset, where t occurs in
//! neither, then the equation becomes a·x·t + b·x + c = 0, so that σ(t) = −b/a and δ(t) = −c/a.
//! This supposes that x commutes with the slopes and the offsets. Where it does not, the final test
//! of the equation finds that out.

use itertools::Itertools;

use super::words::Word;
use super::{Equation, NO_RULE_ADVICE};
use crate::algebra::tables::{Stated, Tables};
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::ring::{Coefficients, Ring, Scalar};
use crate::syntax::Text;

/// x·t = sigma·x + delta, for a variable x and a generator t of the ring.
pub struct TwistRelation {
    /// What an error about the relation points at.
    pub text: Text,
    pub variable: usize,
    pub generator: usize,
    pub sigma: Scalar,
    pub delta: Scalar,
}

impl TwistRelation {
    pub(super) fn solve(equation: &Equation, tables: &Tables, context: &Context) -> Result<Self> {
        let ring = &tables.ring;
        let words = &equation.words;
        let mut variables = words
            .iter()
            .filter_map(|word| word.letters.first())
            .map(|letter| letter.power.variable);
        let variable = variables.all_equal_value().map_err(|_| wrong_shape())?;

        // In t*x = x*q*t both q and t stand on the right of x. The generator that moves is the one
        // that also stands on the left. Among equals, the last is taken.
        let (names, generators): (Vec<_>, Vec<_>) = ring.generators().into_iter().unzip();
        let mut chosen = None;
        let mut is_chosen_on_the_left = false;
        for index in 0..generators.len() {
            let candidate = Generator {
                ring,
                generators: &generators,
                index,
            };
            let Some(form) = candidate.linear_form(words, context)? else {
                continue;
            };

            let is_on_the_left = candidate.occurs_on_the_left(words, context)?;
            if is_on_the_left || !is_chosen_on_the_left {
                chosen = Some((index, form));
                is_chosen_on_the_left = is_on_the_left;
            }
        }
        let (generator, form) = chosen.ok_or_else(wrong_shape)?;

        let Some(scale) = ring.inverse_in(&ring.neg(&form.of_product), context)? else {
            let (x, t) = (&tables.variables[variable], &names[generator]);
            return Err(error!(
                Invalid,
                "the coefficient of {x}*{t} is not invertible"
            ));
        };
        Ok(Self {
            text: equation.text.clone(),
            variable,
            generator,
            sigma: ring.mul_in(&scale, &form.of_variable, context)?,
            delta: ring.mul_in(&scale, &form.constant, context)?,
        })
    }

    /// Writes the two images into the tables, unless one of them has been stated already.
    pub(super) fn enter(self, tables: &mut Tables, stated: &mut Stated) -> Result<()> {
        let Self {
            text,
            variable,
            generator,
            sigma,
            delta,
        } = self;

        let is_first = stated.sigma.insert((variable, generator))
            && stated.delta.insert((variable, generator));
        if !is_first {
            let (t, _) = &tables.ring.generators()[generator];
            let x = &tables.variables[variable];
            return Err(text.blame(error!(Invalid, "there are two relations for {x} and {t}")));
        }

        tables.set_sigma(variable, generator, sigma);
        tables.set_delta(variable, generator, delta);
        Ok(())
    }
}

fn wrong_shape() -> Error {
    error!(
        Invalid,
        "expected a rule such as y*x = c*x*y + …, or x*t = σ(t)*x + δ(t) with σ(t) and δ(t) in the \
         coefficients; {NO_RULE_ADVICE}"
    )
}

/// of_product·x·t + of_variable·x + constant.
struct LinearForm {
    of_product: Scalar,
    of_variable: Scalar,
    constant: Scalar,
}

/// A generator t that the equation might be solved for.
struct Generator<'a> {
    ring: &'a Coefficients,
    generators: &'a [Scalar],
    index: usize,
}

impl Generator<'_> {
    /// The value of r at t = `value`, unless a denominator vanishes there.
    fn evaluate(&self, r: &Scalar, value: Scalar, context: &Context) -> Result<Option<Scalar>> {
        let mut images = self.generators.to_vec();
        images[self.index] = value;
        self.ring.substitute(r, self.ring, &images, context)
    }

    fn occurs_on_the_left(&self, words: &[Word], context: &Context) -> Result<bool> {
        for word in words {
            if self
                .evaluate(&word.lead, self.ring.zero(), context)?
                .as_ref()
                != Some(&word.lead)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The sum of the words as a linear form, if it is one in which x·t occurs.
    fn linear_form(&self, words: &[Word], context: &Context) -> Result<Option<LinearForm>> {
        let ring = self.ring;
        let plus_product = |sum: &Scalar, a: &Scalar, b: &Scalar| {
            ring.add_in(sum, &ring.mul_in(a, b, context)?, context)
        };

        let mut form = LinearForm {
            of_product: ring.zero(),
            of_variable: ring.zero(),
            constant: ring.zero(),
        };
        for word in words {
            let Some(letter) = word.letters.first() else {
                form.constant = ring.add_in(&form.constant, &word.lead, context)?;
                continue;
            };

            let r = &letter.coefficient;
            let Some(offset) = self.evaluate(r, ring.zero(), context)? else {
                return Ok(None);
            };
            let Some(at_one) = self.evaluate(r, ring.one(), context)? else {
                return Ok(None);
            };
            let slope = ring.sub_in(&at_one, &offset, context)?;
            if plus_product(&offset, &slope, &self.generators[self.index])? != *r {
                return Ok(None);
            }

            form.of_product = plus_product(&form.of_product, &word.lead, &slope)?;
            form.of_variable = plus_product(&form.of_variable, &word.lead, &offset)?;
        }
        Ok((!form.of_product.is_zero()).then_some(form))
    }
}
