//! The settings that a user gives to a computation, and what comes back beside its result.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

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
    /// Monomials tried so far in a search for operators, such as telescopers; zero outside one.
    pub searched: usize,
}

impl Progress {
    /// One short line for people, on a computation that has run for this long.
    pub fn describe(&self, elapsed: Duration) -> String {
        let seconds = elapsed.as_secs();
        let Self {
            degree,
            pairs,
            basis,
            primes,
            searched,
        } = *self;

        if primes > 0 {
            format!("{seconds} s, lifting {basis} elements to QQ, {primes} primes")
        } else if searched > 0 {
            format!("{seconds} s, order {degree}, {searched} monomials tried, {basis} found")
        } else if basis > 0 {
            format!("{seconds} s, degree {degree}, {pairs} pairs left, {basis} in the basis")
        } else {
            format!("{seconds} s")
        }
    }
}

/// Which algorithm computes bases. Both give the same reduced basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest that the coefficient ring allows.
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
    pub(super) proof: bool,
    pub(super) method: Method,
    pub(super) threads: usize,
    pub(super) timeout: Option<Duration>,
    pub(super) cancel: Cancel,
    pub(super) on_progress: Observer<Progress>,
    pub(super) on_step: Observer<str>,
    pub(super) on_strategy: Observer<str>,
    pub(super) on_note: Observer<str>,
    pub(super) on_pulse: Observer<Duration>,
    #[cfg(feature = "cluster")]
    pub(super) cluster: Option<Arc<dyn super::Cluster>>,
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
        Self {
            timeout: Some(timeout),
            ..self
        }
    }

    /// Lets `cancel` stop the work.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
            ..self
        }
    }

    /// Calls `observer` from time to time during basis computations, possibly on several threads.
    pub fn on_progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self {
            on_progress: Some(Arc::new(observer)),
            ..self
        }
    }

    /// Calls `observer` about twenty times a second with the time since the run began, and always on the
    /// thread that called [`run`](Self::run). That suits a host, such as an interpreter, that can look for
    /// signals or draw only there. A thread of a rayon pool gets no pulse while it waits for others.
    pub fn on_pulse(self, observer: impl Fn(&Duration) + Send + Sync + 'static) -> Self {
        Self {
            on_pulse: Some(Arc::new(observer)),
            ..self
        }
    }

    /// Has a [`cluster`](crate::cluster) compute the images modulo primes. Results do not depend on it.
    #[cfg(feature = "cluster")]
    pub fn cluster(self, cluster: Arc<dyn super::Cluster>) -> Self {
        Self {
            cluster: Some(cluster),
            ..self
        }
    }

    /// Sends `observer` each line of the computation as a textbook would show it. This selects
    /// [`Method::General`].
    pub fn on_step(self, observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self {
            on_step: Some(Arc::new(observer)),
            method: Method::General,
            ..self
        }
    }

    /// Sends `observer` a remark on input that is accepted but may not mean what was intended, or on
    /// a choice that was made for the user. The remarks are for people, and their words may change.
    pub fn on_note(self, observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self {
            on_note: Some(Arc::new(observer)),
            ..self
        }
    }

    /// Sends `observer` a line each time that an algorithm is chosen, such as
    /// `basis: F4 over the prime field`. The lines are for people, and their words may change.
    pub fn on_strategy(self, observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self {
            on_strategy: Some(Arc::new(observer)),
            ..self
        }
    }
}
