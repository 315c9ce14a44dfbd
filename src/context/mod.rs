//! What a computation needs to know about the way it is being run.
//!
//! A [`Context`] carries the user's [`Options`], the work that may still be spent, and the mark that
//! says whether an unproved step has been taken. Every function that can run for long takes one as
//! its last argument and returns a `Result`. It calls [`Context::spend`] as it works, and that call
//! fails when the user has cancelled, when the time is up, or when a budget is used up.
//!
//! Public functions have no such argument. [`boundary`] is where they get their context from.

mod boundary;
#[cfg(feature = "cluster")]
mod cluster;
mod options;
mod parallel;
mod pulse;

use std::cell::Cell;
use std::sync::Arc;
use std::time::Instant;

#[cfg(feature = "cluster")]
pub use cluster::{Cluster, SharedJob};
pub use options::{Cancel, Method, Options, Outcome, Progress};

use crate::error::{Error, Result, error};

/// The budget of a computation that has none.
const UNLIMITED: u64 = u64::MAX;

/// Reading the clock is slow, so a stop is noticed only after this much work.
const WORK_BETWEEN_CHECKS: u64 = 1 << 16;

/// One call of [`Options::run`].
struct Run {
    options: Options,
    deadline: Option<Instant>,
    pulse: Option<pulse::Pulse>,
}

/// What [`Context::measure`] returns.
pub(crate) struct Measured<T> {
    pub value: T,
    pub spent: u64,
    /// What remains of the enclosing budget. It is `u64::MAX` if there is none.
    pub left: u64,
}

/// The state of one computation on one thread.
///
/// A context cannot be shared between threads. [`Context::map_in_parallel`] and [`Context::join`]
/// give each task a context of its own.
pub struct Context {
    /// A plain call belongs to no run. It proves its results and cannot be stopped.
    run: Option<Arc<Run>>,
    is_auxiliary: Cell<bool>,
    budget: Cell<u64>,
    work_since_check: Cell<u64>,
    is_probabilistic: Cell<bool>,
}

impl Context {
    /// The context of a call outside [`Options::run`].
    pub(crate) fn plain() -> Self {
        Self::new(None, false)
    }

    fn new(run: Option<Arc<Run>>, is_auxiliary: bool) -> Self {
        Self {
            run,
            is_auxiliary: Cell::new(is_auxiliary),
            budget: Cell::new(UNLIMITED),
            work_since_check: Cell::new(0),
            is_probabilistic: Cell::new(false),
        }
    }

    /// Accounts for `work` units, each about a nanosecond, and fails if the computation must stop.
    #[inline]
    pub(crate) fn spend(&self, work: u64) -> Result<()> {
        let budget = self.budget.get();
        if budget != UNLIMITED {
            self.budget.set(budget.saturating_sub(work));
            if work > budget {
                return Err(Error::over_budget());
            }
        }

        let since_check = self.work_since_check.get().saturating_add(work);
        self.work_since_check.set(since_check);
        if since_check >= WORK_BETWEEN_CHECKS {
            self.check_for_stop()?;
        }
        Ok(())
    }

    #[cold]
    pub(crate) fn check_for_stop(&self) -> Result<()> {
        self.work_since_check.set(0);
        let Some(run) = &self.run else { return Ok(()) };

        if let Some(pulse) = &run.pulse {
            pulse.beat_if_due();
        }
        if run.options.cancel.is_cancelled() {
            return Err(error!(Cancelled, "interrupted"));
        }
        if run
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(error!(TimedOut, "the time-out was reached"));
        }
        Ok(())
    }

    /// Runs `work`, and gives `None` if it needs more than `budget` units of [`spend`](Self::spend).
    ///
    /// Budgets count work and not time, so the outcome is the same on every run. They nest: when an
    /// enclosing budget is the smaller one, its exhaustion is passed on as an error.
    pub(crate) fn within_budget<T>(
        &self,
        budget: u64,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let enclosing = self.budget.get();
        let granted = budget.min(enclosing);
        self.budget.set(granted);

        let result = work();

        let spent = granted - self.budget.get();
        self.budget.set(if enclosing == UNLIMITED {
            UNLIMITED
        } else {
            enclosing - spent
        });

        match result {
            Err(error) if error.is_over_budget() && budget <= enclosing => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs `work`, and says how many units of [`spend`](Self::spend) it took.
    ///
    /// The work is counted against a budget that it cannot use up. Like all work within a budget it
    /// stays on one thread, so the count does not depend on how many there are.
    pub(crate) fn measure<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Measured<T>> {
        let enclosing = self.budget.get();
        let granted = enclosing.min(UNLIMITED - 1);
        self.budget.set(granted);

        let result = work();

        let spent = granted - self.budget.get();
        if enclosing == UNLIMITED {
            self.budget.set(UNLIMITED);
        }
        Ok(Measured {
            value: result?,
            spent,
            left: self.budget.get(),
        })
    }

    /// Runs work that only serves the user's computation, such as a basis in the coefficient ring.
    /// It is proved, takes the fastest method, and is shown to no observer.
    pub(crate) fn auxiliary<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.is_auxiliary.replace(true);
        let value = work();
        self.is_auxiliary.set(before);
        value
    }

    /// Records that the computation rests on an unproved step, if `unproved` holds.
    pub(crate) fn mark_probabilistic_if(&self, unproved: bool) {
        if unproved {
            self.is_probabilistic.set(true);
        }
    }

    /// Runs `work` and says whether its own result, or its error, rests on an unproved step. The
    /// enclosing computation inherits the mark.
    pub(crate) fn observe<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Outcome<T>> {
        let before = self.is_probabilistic.replace(false);
        let result = work();
        let probabilistic = self.is_probabilistic.get();
        self.mark_probabilistic_if(before);

        match result {
            Ok(value) => Ok(Outcome {
                value,
                probabilistic,
            }),
            Err(error) => Err(error.marked_if(probabilistic)),
        }
    }

    /// As [`observe`](Self::observe), but the enclosing computation inherits the mark only with an error.
    pub(crate) fn observe_apart<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Outcome<T>> {
        let before = self.is_probabilistic.get();
        let outcome = self.observe(work)?;
        self.is_probabilistic.set(before);
        Ok(outcome)
    }

    /// A context that can outlive this one, and that notices the same stops.
    pub(crate) fn companion(&self) -> Self {
        Self::new(self.run.clone(), true)
    }

    /// The user's options. They do not apply to plain calls or to auxiliary work.
    fn options(&self) -> Option<&Options> {
        let run = self.run.as_ref().filter(|_| !self.is_auxiliary.get())?;
        Some(&run.options)
    }

    /// Whether unproved steps are forbidden.
    pub(crate) fn needs_proof(&self) -> bool {
        self.options().is_none_or(|options| options.proof)
    }

    /// Whether the user has asked for the general algorithms over the ring as it was declared.
    pub(crate) fn wants_general_method(&self) -> bool {
        self.options()
            .is_some_and(|options| options.method == Method::General)
    }

    /// Whether the user is following the computation step by step.
    pub(crate) fn shows_steps(&self) -> bool {
        self.options()
            .is_some_and(|options| options.on_step.is_some())
    }

    /// Shows one step of the computation. The line is made only if someone is following.
    pub(crate) fn show_step(&self, line: impl FnOnce() -> Result<String>) -> Result<()> {
        if let Some(observer) = self.options().and_then(|options| options.on_step.as_ref()) {
            observer(&line()?);
        }
        Ok(())
    }

    /// Says which algorithm is about to run. The line is made only if someone is listening.
    pub(crate) fn announce_strategy(&self, line: impl FnOnce() -> String) {
        if let Some(observer) = self
            .options()
            .and_then(|options| options.on_strategy.as_ref())
        {
            observer(&line());
        }
    }

    /// Tells the user of a doubt about the input, or of a choice that was made for them.
    pub(crate) fn note(&self, remark: &str) {
        if let Some(observer) = self.options().and_then(|options| options.on_note.as_ref()) {
            observer(remark);
        }
    }

    pub(crate) fn report_progress(&self, progress: Progress) {
        if let Some(observer) = self
            .options()
            .and_then(|options| options.on_progress.as_ref())
        {
            observer(&progress);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_of_two_nested_budgets_is_the_one_that_ends() -> Result<()> {
        let context = Context::plain();
        let nested = |outer, inner| {
            context.within_budget(outer, || context.within_budget(inner, || context.spend(50)))
        };

        assert_eq!(nested(100, 50)?, Some(Some(())));
        assert_eq!(nested(100, 49)?, Some(None));
        assert_eq!(nested(49, 100)?, None);
        context.spend(u64::MAX - 1)
    }

    #[test]
    fn inner_work_counts_against_the_enclosing_budget() -> Result<()> {
        let context = Context::plain();
        let outcome = context.within_budget(100, || {
            context.within_budget(70, || context.spend(60))?;
            context.spend(41)
        });
        assert_eq!(outcome?, None);
        Ok(())
    }

    #[test]
    fn measured_work_counts_against_the_enclosing_budget() -> Result<()> {
        let context = Context::plain();
        let twice = || {
            context.measure(|| context.spend(60))?;
            let second = context.measure(|| context.spend(40))?;
            Ok((second.spent, second.left))
        };

        assert_eq!(twice()?, (40, UNLIMITED));
        assert_eq!(context.within_budget(100, twice)?, Some((40, 0)));
        assert_eq!(context.within_budget(99, twice)?, None);
        Ok(())
    }

    #[test]
    fn a_mark_passes_outwards_and_not_inwards() -> Result<()> {
        let context = Context::plain();
        let outer = context.observe(|| {
            context.mark_probabilistic_if(true);
            context.observe(|| Ok(()))
        })?;
        assert!(outer.probabilistic && !outer.value.probabilistic);
        Ok(())
    }
}
