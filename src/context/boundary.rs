//! The boundary between a user's code, which has no context argument, and the library's.
//!
//! While a user's code runs under [`Options::run`], the context waits in one thread-local variable.
//! Each public call *takes* it from there on entry and puts it back on return. The variable is
//! therefore empty while the library works, so a thread that picks up an unrelated job while it
//! waits for its helpers finds no options that are not that job's own.
//!
//! The library also calls a user's code, through the traits. [`Context::lend`] then puts the context
//! back for the length of that call.
//!
//! Operators, `pow` and the methods of `Ring` have no way to return an error. When one of them
//! fails, the error unwinds through the user's code to the `run` or the `lend` that called it. This
//! is the only unwinding in the crate.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::Instant;

use super::parallel::in_pool;
use super::pulse::Pulse;
use super::{Context, Options, Outcome, Run};
use crate::error::{Error, Result};
use crate::stack::deeper;

thread_local! {
    /// The context of the user's code that is running on this thread, if it has one.
    static WAITING: Cell<Option<Context>> = const { Cell::new(None) };
}

/// The earlier content of the thread-local variable. Dropping it puts that back, also in a panic.
struct Taken(Option<Context>);

impl Drop for Taken {
    fn drop(&mut self) {
        WAITING.set(self.0.take());
    }
}

/// An error on its way through a user's code.
struct Stop(Error);

impl Context {
    /// Runs the body of a public function, in the caller's context or else in a plain one.
    pub(crate) fn enter<T>(body: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let (taken, plain) = (Taken(WAITING.take()), Self::plain());
        let context = taken.0.as_ref().unwrap_or(&plain);

        let outcome = deeper(|| context.observe(|| body(context)))?;
        Ok(outcome.value)
    }

    /// Runs the body of a public function whose signature has no error.
    ///
    /// # Panics
    ///
    /// If the body fails where nothing waits to turn that into an error: outside [`Options::run`],
    /// or in a program that is built with `panic = "abort"`.
    pub(crate) fn enter_infallible<T>(body: impl FnOnce(&Self) -> Result<T>) -> T {
        Self::enter(body).unwrap_or_else(|error| unwind(error))
    }

    /// Tells the enclosing [`Options::run`] that its closure has read a marked value.
    pub(crate) fn mark_enclosing_run_if(unproved: bool) {
        if unproved && let Taken(Some(context)) = &Taken(WAITING.take()) {
            context.mark_probabilistic_if(true);
        }
    }

    /// Calls a user's code. Any public function that it calls continues in this context.
    pub(crate) fn lend<T>(&self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        let lent = Self::new(self.run.clone(), self.is_auxiliary.get());
        lent.copy_accounts(self);

        let taken = Taken(WAITING.replace(Some(lent)));
        let result = catch_unwind(AssertUnwindSafe(call));
        if let Some(returned) = WAITING.take() {
            self.copy_accounts(&returned);
        }
        drop(taken);

        result.unwrap_or_else(|payload| match payload.downcast::<Stop>() {
            Ok(stop) => Err(stop.0),
            Err(panic) => resume_unwind(panic),
        })
    }

    /// Takes over the work that `other` has counted, and its mark.
    fn copy_accounts(&self, other: &Self) {
        self.budget.set(other.budget.get());
        self.work_since_check.set(other.work_since_check.get());
        self.is_probabilistic.set(other.is_probabilistic.get());
    }
}

#[cold]
fn unwind(error: Error) -> ! {
    let is_awaited = Taken(WAITING.take()).0.is_some();
    assert!(is_awaited && cfg!(panic = "unwind"), "{error}");

    // Unlike a panic, this prints nothing.
    resume_unwind(Box::new(Stop(error)))
}

impl Options {
    /// Runs `work` with these settings.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<Outcome<T>> {
        let deadline = self
            .timeout
            .and_then(|timeout| Instant::now().checked_add(timeout));
        let run = Arc::new(Run {
            options: self.clone(),
            deadline,
            pulse: Pulse::of(self),
        });

        let in_new_context = || {
            let context = Context::new(Some(run.clone()), false);
            context.check_for_stop()?;
            context.observe(|| context.lend(work))
        };

        // This is a public call like any other, and an enclosing run inherits its mark.
        let enclosing = Taken(WAITING.take());
        let result = match self.threads {
            0 => in_new_context(),
            threads => in_pool(threads, Some(&run), in_new_context)?,
        };
        if let Some(context) = &enclosing.0 {
            context.mark_probabilistic_if(match &result {
                Ok(outcome) => outcome.probabilistic,
                Err(error) => error.is_probabilistic(),
            });
        }
        result
    }
}
