//! Runs work on its own thread, so that Ctrl-C and the time-out are obeyed whatever it is doing.
//!
//! The library stops by itself nearly always, but one operation on huge integers cannot be
//! interrupted. So the main thread only watches. It prints the answers, draws the progress line,
//! and abandons a worker that has been asked to stop and has not.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::frontend::Answer;
use crate::{Cancel, Error, ErrorKind, Options, Result};

use crate::command::arguments::Settings;
use crate::command::interrupt::{Interrupts, interrupted};
use crate::command::output;
use crate::command::progress::ProgressLine;

/// How often the main thread looks at the clock.
const TICK: Duration = Duration::from_millis(100);
/// How long work runs before a progress line appears.
const PATIENCE: Duration = Duration::from_millis(700);
/// How long work has to stop by itself before it is abandoned.
const GRACE: Duration = Duration::from_millis(300);

/// Takes each answer as soon as it is finished.
pub type Deliver<'a> = &'a mut dyn FnMut(Answer) -> Result<()>;

/// What the worker sends to the main thread.
enum Message<T> {
    Answer(Answer),
    Done(Result<T>),
}

pub struct Supervisor {
    pub settings: Settings,
    pub interrupts: Arc<Interrupts>,
}

impl Supervisor {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            interrupts: Interrupts::install(),
        }
    }

    /// Runs `work` with the user's settings. What it delivers goes to `receive`, on this thread.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Deliver) -> Result<T> + Send + 'static,
        receive: Deliver,
    ) -> Result<T> {
        let cancel = self.interrupts.watch();
        let progress = Arc::new(ProgressLine::default());
        let options = self.options(&cancel, &progress);

        let (sender, messages) = channel();
        let worker = spawn(move || {
            let mut deliver = |answer| {
                sender
                    .send(Message::Answer(answer))
                    .map_err(|_| interrupted())
            };
            let outcome = options.run(|| work(&mut deliver));
            let _ = sender.send(Message::Done(outcome.map(|outcome| outcome.value)));
        })?;

        let shows_progress =
            !self.settings.quiet && !self.settings.steps && std::io::stderr().is_terminal();
        let mut clock = Clock {
            started: Instant::now(),
            cancelled: None,
            timeout: self.settings.timeout,
        };
        loop {
            let message = messages.recv_timeout(TICK);
            if cancel.is_cancelled() {
                clock.cancelled.get_or_insert_with(Instant::now);
            }

            match message {
                Ok(Message::Answer(answer)) => {
                    progress.erase();
                    receive(answer).inspect_err(|_| cancel.cancel())?;
                }
                Ok(Message::Done(result)) => {
                    progress.erase();
                    return result;
                }
                Err(RecvTimeoutError::Timeout) => {
                    if let Some(error) = clock.reason_to_abandon() {
                        progress.erase();
                        return Err(error);
                    }
                    if shows_progress && clock.started.elapsed() > PATIENCE {
                        progress.draw(clock.started.elapsed());
                    }
                }
                Err(RecvTimeoutError::Disconnected) => {
                    let panic = worker
                        .join()
                        .expect_err("the worker reports before it ends");
                    std::panic::resume_unwind(panic);
                }
            }
        }
    }

    fn options(&self, cancel: &Cancel, progress: &Arc<ProgressLine>) -> Options {
        let settings = &self.settings;
        let line = progress.clone();
        let mut options = Options::new()
            .proof(settings.proof)
            .threads(settings.threads.unwrap_or(0).into())
            .cancel(cancel)
            .on_progress(move |latest| line.update(latest));

        let line = progress.clone();
        options = options.on_note(move |remark| line.say_above(&format!("note: {remark}")));

        if let Some(timeout) = settings.timeout {
            options = options.timeout(timeout);
        }
        if settings.steps {
            options = options.on_step(output::say);
        }
        if settings.verbose {
            let line = progress.clone();
            options = options
                .on_strategy(move |strategy| line.say_above(&format!("strategy: {strategy}")));
        }
        options
    }
}

/// The times that decide whether a worker is abandoned.
struct Clock {
    started: Instant,
    /// When an interrupt was first noticed.
    cancelled: Option<Instant>,
    timeout: Option<Duration>,
}

impl Clock {
    fn reason_to_abandon(&self) -> Option<Error> {
        if self
            .cancelled
            .is_some_and(|cancelled| cancelled.elapsed() > GRACE)
        {
            return Some(interrupted());
        }
        if self
            .timeout
            .is_some_and(|timeout| self.started.elapsed().saturating_sub(GRACE) > timeout)
        {
            return Some(Error::new(ErrorKind::TimedOut, "the time-out was reached"));
        }
        None
    }
}

/// Starts a thread, or says why the system would not.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Result<JoinHandle<()>> {
    let thread = std::thread::Builder::new().spawn(work);
    thread.map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}")))
}
