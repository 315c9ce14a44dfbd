//! Cofactors: for members f of a module, vectors h with f = Σ h_i·generator_i.
//!
//! Buchberger's algorithm runs until the targets reduce to zero, and its history holds cofactors.
//! They are valid, but they can be thousands of times longer than need be, because nothing in the
//! history ever reduces them modulo the syzygies of the generators.
//!
//! So a second run works on the pairs (generator_i, e_i), under an order that ranks the new
//! positions last. Every vector (f, h) of their module has f = Σ h_i·generator_i. Syzygies turn up
//! in it as vectors (0, h), and reduce the second part of all later elements. Dividing (f, 0) by
//! the elements leaves (0, −h), where h are cofactors of f. If the run is complete, h is the normal
//! form modulo the syzygies, and so does not depend on how it was found.
//!
//! The syzygies can cost far more than the basis, and `lift` must not wait for them. The second run
//! therefore has a budget in proportion to the first. When that ends, the elements found so far are
//! used, and the history is what remains if they do not reach the targets.

use super::buchberger::{Completion, Style, complete};
use super::division::{Depth, Divisor, divide};
use super::targets::Targets;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::groebner::{Lifted, Request};
use crate::ring::{Polynomial, Ring};

/// Shortening may take this many times the work of the first run. Its vectors are longer than those
/// of the first run, and it has the syzygies to reduce as well.
const SHORTENING_FACTOR: u64 = 12;

/// Shortening may also take a few milliseconds, so that small problems always get the normal form.
const SHORTENING_ALLOWANCE: u64 = 6_000_000;

/// Writes the targets in the generators, none of which may be zero.
pub fn lift<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    targets: &[Polynomial<R>],
    context: &Context,
) -> Result<Lifted<R>> {
    let first_run = context.measure(|| search(algebra, generators, targets, context))?;
    let reached = match first_run.value {
        Search::Reached(reached) => reached,
        Search::Answered(lifted) => return Ok(lifted),
    };

    // A part of any enclosing budget is kept back for reading the history, so that shortening does
    // not make the caller give up a problem that is already solved.
    let proportional = first_run.spent.saturating_mul(SHORTENING_FACTOR);
    let affordable = first_run.left / 4 * 3;
    let bound = proportional
        .saturating_add(SHORTENING_ALLOWANCE)
        .min(affordable);

    let shorter =
        context.auxiliary(|| shortened(algebra, generators, targets, &reached, bound, context))?;
    Ok(Lifted::Cofactors(match shorter {
        Some(cofactors) => cofactors,
        None => reached.cofactors(algebra, context)?,
    }))
}

/// The outcome of the first run.
enum Search<R: Gsi> {
    /// Every target has reduced to zero.
    Reached(Targets<R>),
    /// There are no cofactors to be found.
    Answered(Lifted<R>),
}

fn search<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    targets: &[Polynomial<R>],
    context: &Context,
) -> Result<Search<R>> {
    if targets.is_empty() {
        return Ok(Search::Answered(Lifted::Cofactors(Vec::new())));
    }
    let completion = complete(
        algebra,
        generators,
        &Request::default(),
        Some(targets),
        context,
    )?;
    let mut targets = completion.targets.expect("there are targets");

    Ok(match targets.reduce(algebra, &completion.basis, context)? {
        Some(outside) => Search::Answered(Lifted::Outside(outside)),
        None => Search::Reached(targets),
    })
}

/// Cofactors from the second run, if it gives any within this bound on the work.
fn shortened<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Polynomial<R>],
    targets: &[Polynomial<R>],
    reached: &Targets<R>,
    bound: u64,
    context: &Context,
) -> Result<Option<Vec<Polynomial<R>>>> {
    // One vector over a domain has no syzygies, so its cofactors are unique.
    if generators.len() == 1 && algebra.is_domain() {
        return Ok(None);
    }

    // The run has two thirds of the bound, and the steps after it share the last third.
    let third = bound / 3;
    let pairs = Pairs::new(algebra, generators);
    let mut completion = pairs.completion(generators, context)?;
    let is_complete = attempt(2 * third, context, || completion.run(context))?.is_some();

    let elements = completion.basis.active();
    let divide_targets = || pairs.cofactors(&elements, targets, context);
    if is_complete {
        return Ok(attempt(third, context, divide_targets)?.flatten());
    }
    let Some(found) = attempt(third / 2, context, divide_targets)?.flatten() else {
        return Ok(None);
    };

    // With only some of the syzygies, it can happen that the history does better.
    let size = |cofactors: &[Polynomial<R>]| -> u64 {
        cofactors
            .iter()
            .map(|h| h.size(algebra.coefficients()))
            .sum()
    };
    let from_history = attempt(third / 2, context, || reached.cofactors(algebra, context))?;
    let shorter = from_history.filter(|cofactors| size(cofactors) < size(&found));
    Ok(Some(shorter.unwrap_or(found)))
}

/// Runs work that the answer can do without. It gives `None` if the work passes its budget or one
/// of the crate's limits, such as that on exponents. A stop, or the end of an enclosing budget, is
/// an error as always.
fn attempt<T>(
    budget: u64,
    context: &Context,
    work: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    match context.within_budget(budget, work) {
        Err(error) if error.kind() == ErrorKind::Limit && !error.is_over_budget() => Ok(None),
        other => other,
    }
}

/// The free module of the pairs (f, h), with f at the positions below `rank` and h from there on.
struct Pairs<'a, R: Gsi> {
    original: &'a Algebra<R>,
    /// The algebra with an order under which every term of f outranks every term of h.
    eliminating: Algebra<R>,
    rank: usize,
}

impl<'a, R: Gsi> Pairs<'a, R> {
    fn new(original: &'a Algebra<R>, generators: &[Polynomial<R>]) -> Self {
        let rank = generators
            .iter()
            .flatten()
            .map(|term| term.position() + 1)
            .max()
            .unwrap_or(0);
        let eliminating = original.with_order(original.order().eliminating(rank));
        Self {
            original,
            eliminating,
            rank,
        }
    }

    /// The start of a run on the pairs (generator_i, e_i), where e_i has the degree of generator_i.
    fn completion(
        &self,
        generators: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Completion<'_, R>> {
        let weights = self.original.order().grading();
        let mut shifts = vec![0; self.rank];
        let mut pairs = Vec::with_capacity(generators.len());
        for (i, generator) in generators.iter().enumerate() {
            let degrees = generator
                .monomials()
                .map(|monomial| monomial.weight(&weights));
            shifts.push(degrees.max().unwrap_or(0));
            pairs.push(
                generator
                    .clone()
                    .followed_by(self.original.basis_vector(self.rank + i)),
            );
        }

        let request = Request {
            shifts,
            ..Request::default()
        };
        Completion::new(
            &self.eliminating,
            &pairs,
            &request,
            None,
            Style::Homogenised,
            context,
        )
    }

    /// The cofactors of the targets, if these elements reduce the first part of each to zero.
    fn cofactors(
        &self,
        elements: &[Divisor<R>],
        targets: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Option<Vec<Polynomial<R>>>> {
        let mut cofactors = Vec::with_capacity(targets.len());
        for f in targets {
            let divided = divide(
                &self.eliminating,
                f.clone(),
                &|_| elements,
                Depth::Canonical,
                context,
            )?;
            let pair = divided.remainder;
            if pair.iter().any(|term| term.position() < self.rank) {
                return Ok(None);
            }

            let second = self.original.moved(&pair, self.rank..u32::MAX as usize, 0);
            cofactors.push(self.original.negated(&second));
        }
        Ok(Some(cofactors))
    }
}
