//! How a computation runs: proof, threads, cancellation, progress and work budgets.
//!
//! The settings are ambient for the length of [`Options::run`]. Arithmetic is infallible by
//! signature, so a stop travels up the stack by unwinding and [`guard`] turns it into an error.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::error::{Error, Result, error};
use crate::stack::deeper;

/// A handle that stops a computation from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every computation that holds this handle return [`Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// The state of a running basis computation.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The degree of the pairs being reduced.
    pub degree: u64,
    /// Pairs still waiting.
    pub pairs: usize,
    /// Elements in the basis so far.
    pub basis: usize,
    /// Primes used so far; zero outside a modular computation.
    pub primes: usize,
}

/// Which algorithm computes bases. Both give the same reduced basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest that applies: F4 over `GF(p)` and `QQ`, after flattening `K[t…]` where possible.
    #[default]
    Automatic,
    /// Buchberger's algorithm over the coefficient ring as it was declared.
    General,
}

/// A value and whether it rests on an unproved step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The result.
    pub value: T,
    /// True when a randomised or modular step was not proved.
    pub probabilistic: bool,
}

type Observer<T> = Option<Arc<dyn Fn(&T) + Send + Sync>>;

/// Settings for the computations inside [`run`](Self::run).
///
/// Outside `run` every result is proved, because there would be nowhere to mark one that is not.
/// [`proved`](Self::proved) keeps that guarantee inside `run`. [`new`](Self::new) allows faster
/// probabilistic steps, and the [`Outcome`] says whether one was used.
///
/// ```
/// use std::time::Duration;
/// use spbw::{Options, families};
///
/// let a = families::weyl(1).build()?;
/// let ideal = a.ideal(["x1*d1 + 1", "d1^2"])?;
/// let outcome = Options::proved().timeout(Duration::from_secs(60)).run(|| ideal.gkdim())?;
/// assert_eq!((outcome.value, outcome.probabilistic), (-1, false));
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Options {
    proof: bool,
    method: Method,
    threads: usize,
    timeout: Option<Duration>,
    cancel: Cancel,
    progress: Observer<Progress>,
    steps: Observer<str>,
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("proof", &self.proof)
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}

impl Options {
    /// The defaults: probabilistic steps allowed, every core, no time-out.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings of a plain call: every result is proved. Start from these to add a time-out or a
    /// way to cancel without giving up proofs.
    pub fn proved() -> Self {
        Self::new().proof(true)
    }

    /// Demands proved results.
    pub fn proof(self, proof: bool) -> Self {
        Self { proof, ..self }
    }

    /// Chooses the algorithm.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the number of threads; 0 means every core. Results do not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops each [`run`](Self::run) after this long, with [`TimedOut`](crate::ErrorKind::TimedOut).
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Lets `cancel` stop the work.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Calls `observer` from time to time during basis computations, possibly on several threads.
    pub fn on_progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(observer)), ..self }
    }

    /// Sends `observer` each line of the computation as a textbook would show it. This selects
    /// [`Method::General`].
    pub fn on_step(self, observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { steps: Some(Arc::new(observer)), method: Method::General, ..self }
    }

    /// Runs `work` with these settings.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<Outcome<T>> {
        let deadline = self.timeout.and_then(|t| Instant::now().checked_add(t));
        let scope = Scope { options: self.clone(), deadline, doubtful: Arc::default() };
        let work = || {
            enter(scope, || {
                observe(|| {
                    poll();
                    work()
                })
            })
        };
        let result = if self.threads == 0 {
            work()
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
            pool.map_err(|e| error!(Limit, "cannot start {} threads: {e}", self.threads))?.install(work)
        };

        // An enclosing `run` goes on with this result, so it inherits the mark.
        doubt(result.as_ref().map_or_else(Error::is_probabilistic, |outcome| outcome.probabilistic));
        result
    }
}

#[derive(Clone)]
struct Scope {
    options: Options,
    deadline: Option<Instant>,
    doubtful: Arc<AtomicBool>,
}

enum Stop {
    Failed(Error),
    OverBudget,
}

const UNLIMITED: u64 = u64::MAX;
const WORK_BETWEEN_POLLS: u64 = 1 << 16;

thread_local! {
    static SCOPE: RefCell<Option<Scope>> = const { RefCell::new(None) };
    static BUDGET: Cell<u64> = const { Cell::new(UNLIMITED) };
    static UNPOLLED: Cell<u64> = const { Cell::new(0) };
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

fn current() -> Scope {
    let outside = || Scope { options: Options::proved(), deadline: None, doubtful: Arc::default() };
    SCOPE.with_borrow(Clone::clone).unwrap_or_else(outside)
}

fn setting<T>(read: impl FnOnce(&Scope) -> T) -> Option<T> {
    SCOPE.with_borrow(|scope| scope.as_ref().map(read))
}

fn enter<T>(scope: Scope, work: impl FnOnce() -> T) -> T {
    let outer = (SCOPE.replace(Some(scope)), GUARDED.replace(true));
    let result = catch_unwind(AssertUnwindSafe(work));
    SCOPE.set(outer.0);
    GUARDED.set(outer.1);
    result.unwrap_or_else(|payload| resume_unwind(payload))
}

/// Runs `work` and returns a stop raised inside it as an error.
pub(crate) fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = GUARDED.replace(true);
    let result = catch_unwind(AssertUnwindSafe(|| deeper(work)));
    GUARDED.set(outer);
    result.unwrap_or_else(|payload: Box<dyn Any + Send>| match payload.downcast_ref() {
        Some(Stop::Failed(error)) => Err(error.clone()),
        _ => resume_unwind(payload),
    })
}

/// Leaves infallible code with an error. Where no [`guard`] waits, as under a bare `a * b`, it panics.
pub(crate) fn stop(error: Error) -> ! {
    assert!(GUARDED.get(), "{error}");
    resume_unwind(Box::new(Stop::Failed(error)))
}

/// Runs `work` guarded, and reports whether it took an unproved step.
pub(crate) fn observe<T>(work: impl FnOnce() -> Result<T>) -> Result<Outcome<T>> {
    let doubtful = Arc::<AtomicBool>::default();
    let result = enter(Scope { doubtful: doubtful.clone(), ..current() }, || guard(work));
    let probabilistic = doubtful.load(Relaxed);
    doubt(probabilistic);
    result.map(|value| Outcome { value, probabilistic }).map_err(|error| error.doubted(probabilistic))
}

/// Runs an auxiliary computation: proved, by the fastest method, and with no steps shown.
pub(crate) fn auxiliary<T>(work: impl FnOnce() -> T) -> T {
    let mut scope = current();
    scope.options =
        Options { proof: true, method: Method::Automatic, steps: None, progress: None, ..scope.options };
    enter(scope, work)
}

/// Runs `work` unless it needs more than `budget` units of [`spend`]. The count is deterministic.
pub(crate) fn within_budget<T>(budget: u64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = BUDGET.get();
    let granted = budget.min(outer);
    BUDGET.set(granted);
    let result = catch_unwind(AssertUnwindSafe(work));
    let left = BUDGET.get();
    BUDGET.set(if outer == UNLIMITED { outer } else { outer - (granted - left) });
    match result {
        Ok(value) => Some(value),
        Err(payload) if budget <= outer && matches!(payload.downcast_ref(), Some(Stop::OverBudget)) => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// Accounts for `work` units, each about a nanosecond, and stops here if the caller asked for that.
#[inline]
pub(crate) fn spend(work: u64) {
    let budget = BUDGET.get();
    if budget != UNLIMITED {
        BUDGET.set(budget.saturating_sub(work));
        if work > budget {
            resume_unwind(Box::new(Stop::OverBudget));
        }
    }
    UNPOLLED.set(UNPOLLED.get().saturating_add(work));
    if UNPOLLED.get() >= WORK_BETWEEN_POLLS {
        poll();
    }
}

#[cold]
fn poll() {
    UNPOLLED.set(0);
    match setting(|s| (s.options.cancel.is_cancelled(), s.deadline.is_some_and(|d| Instant::now() >= d))) {
        Some((true, _)) => stop(error!(Cancelled, "interrupted")),
        Some((_, true)) => stop(error!(TimedOut, "the time-out was reached")),
        _ => {}
    }
}

pub(crate) fn proof_required() -> bool {
    setting(|s| s.options.proof).unwrap_or(true)
}

pub(crate) fn general_method() -> bool {
    setting(|s| s.options.method) == Some(Method::General)
}

/// Marks the running computation as probabilistic when `unproved` holds.
pub(crate) fn doubt(unproved: bool) {
    setting(|s| s.doubtful.fetch_or(unproved, Relaxed));
}

pub(crate) fn report(progress: Progress) {
    if let Some(observer) = setting(|s| s.options.progress.clone()).flatten() {
        observer(&progress);
    }
}

pub(crate) fn showing_steps() -> bool {
    setting(|s| s.options.steps.is_some()).unwrap_or(false)
}

pub(crate) fn step(line: impl FnOnce() -> String) {
    if let Some(observer) = setting(|s| s.options.steps.clone()).flatten() {
        observer(&line());
    }
}

/// The threads that [`parallel_map`] would use. Budgeted work stays on one, so that its count is exact.
pub(crate) fn threads() -> usize {
    if BUDGET.get() == UNLIMITED { rayon::current_num_threads() } else { 1 }
}

/// Maps `items` in order, on every thread when `worthwhile`.
pub(crate) fn parallel_map<T: Send, U: Send>(
    items: Vec<T>,
    worthwhile: bool,
    map: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    if !worthwhile || items.len() < 2 || threads() == 1 {
        return items.into_iter().map(map).collect();
    }
    let scope = current();
    items.into_par_iter().with_max_len(1).map(|item| enter(scope.clone(), || deeper(|| map(item)))).collect()
}

/// Runs two computations side by side.
pub(crate) fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    if threads() == 1 {
        return (a(), b());
    }
    let scope = current();
    rayon::join(|| enter(scope.clone(), a), || enter(scope.clone(), b))
}
