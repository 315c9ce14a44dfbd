//! The lines that show a computation as a textbook would.

use itertools::Itertools;

use super::notation::Notation;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term};

/// The lines that open a division.
pub fn division<R: Gsi>(
    algebra: &Algebra<R>,
    f: &Polynomial<R>,
    divisors: &[Polynomial<R>],
    context: &Context,
) -> Result<String> {
    let notation = Notation::new(algebra, divisors.iter().chain([f]));

    let mut lines = vec![format!("Divide {} by", notation.vector(f, context)?)];
    for (number, g) in divisors.iter().enumerate() {
        lines.push(notation.definition("f", number, g, context)?);
    }
    Ok(lines.join("\n"))
}

/// The line for one step of a division, which subtracts a combination of the divisors.
pub(super) fn subtraction<'a, R: Gsi>(
    algebra: &Algebra<R>,
    combination: &[Term<R>],
    divisors: impl Iterator<Item = &'a Polynomial<R>>,
    left: &'a Polynomial<R>,
    context: &Context,
) -> Result<String> {
    let notation = Notation::new(algebra, divisors.chain([left]));
    let subtracted = notation.combination("f", combination, context)?;
    Ok(format!(
        "  subtract {subtracted}, which leaves {}",
        notation.vector(left, context)?
    ))
}

/// Tells the steps of Buchberger's algorithm to a user who is following them.
pub(super) struct Narrator<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    notation: Notation<'a, R>,
}

impl<'a, R: Gsi> Narrator<'a, R> {
    pub fn new(algebra: &'a Algebra<R>, generators: &[Polynomial<R>], context: &Context) -> Self {
        let shown = if context.shows_steps() {
            generators
        } else {
            &[]
        };
        Self {
            algebra,
            notation: Notation::new(algebra, shown),
        }
    }

    /// The names of the elements with these numbers, as a set.
    fn names(&self, numbers: impl Iterator<Item = usize>) -> String {
        format!(
            "{{{}}}",
            numbers
                .map(|number| self.notation.name("f", number))
                .join(", ")
        )
    }

    pub fn start(&self, context: &Context) -> Result<()> {
        context.show_step(|| Ok("Buchberger's algorithm starts from".into()))
    }

    pub fn element(&self, number: usize, f: &Polynomial<R>, context: &Context) -> Result<()> {
        context.show_step(|| self.notation.definition("f", number, f, context))
    }

    pub fn right_multiple(&self, f: &Polynomial<R>, context: &Context) -> Result<()> {
        let side = if self.notation.is_mirrored() {
            "Left"
        } else {
            "Right"
        };
        context.show_step(|| {
            Ok(format!(
                "{side} multiple {}",
                self.notation.vector(f, context)?
            ))
        })
    }

    pub fn s_element(
        &self,
        lcm: &Monomial,
        combination: &[Term<R>],
        value: &Polynomial<R>,
        context: &Context,
    ) -> Result<()> {
        context.show_step(|| {
            let names = self.names(combination.iter().map(Term::position));
            let lcm = self
                .notation
                .vector(&self.algebra.monomial(lcm.clone()), context)?;
            let combination = self.notation.combination("f", combination, context)?;
            let value = self.notation.vector(value, context)?;
            Ok(format!(
                "{names} has the lcm {lcm}\n  S = {combination} = {value}"
            ))
        })
    }

    pub fn remainder(&self, remainder: &Polynomial<R>, context: &Context) -> Result<()> {
        let line = if remainder.is_zero() {
            "  Nothing is left, so nothing joins the basis."
        } else {
            "  No leading term cancels any more, so this joins the basis:"
        };
        context.show_step(|| Ok(line.into()))
    }

    pub fn end(&self, elements: usize, context: &Context) -> Result<()> {
        context.show_step(|| {
            let names = self.names(0..elements);
            Ok(format!("No pair is left: {names} is a Gröbner basis."))
        })
    }
}
