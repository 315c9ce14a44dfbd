//! Runs work on its own thread, so that Ctrl-C and the time-out are obeyed whatever it is doing.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use spbw::frontend::Answer;
use spbw::{Error, ErrorKind, Options, Progress, Result};

use crate::arguments::Settings;
use crate::interrupt::Interrupts;

const TICK: Duration = Duration::from_millis(100);
/// How long work runs before a progress line appears.
const PATIENCE: Duration = Duration::from_millis(700);
/// How long work has to stop by itself. One operation on huge integers cannot be interrupted.
const GRACE: Duration = Duration::from_millis(300);

pub type Deliver<'a> = &'a mut dyn FnMut(Answer) -> Result<()>;

enum Message<T> {
    Answer(Answer),
    Done(Result<T>),
}

pub struct Supervisor {
    pub settings: Settings,
    pub interrupts: Arc<Interrupts>,
}

fn locked<T: Clone>(mutex: &Mutex<T>) -> T {
    mutex.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

impl Supervisor {
    pub fn new(settings: Settings) -> Self {
        Self { settings, interrupts: Interrupts::install() }
    }

    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Deliver) -> Result<T> + Send + 'static,
        mut receive: impl FnMut(Answer) -> Result<()>,
    ) -> Result<T> {
        let (cancel, progress, settings) =
            (self.interrupts.watch(), Arc::new(Mutex::new(Progress::default())), &self.settings);
        let latest = progress.clone();
        let mut options = Options::new()
            .proof(settings.proof)
            .threads(settings.threads.unwrap_or(0).into())
            .cancel(&cancel);
        options =
            options.on_progress(move |now| *latest.lock().unwrap_or_else(PoisonError::into_inner) = *now);
        if let Some(timeout) = settings.timeout {
            options = options.timeout(timeout);
        }
        if settings.steps {
            options = options.on_step(crate::say);
        }
        let (sender, messages) = channel();
        let worker = std::thread::Builder::new().spawn(move || {
            let mut deliver = |answer| {
                sender
                    .send(Message::Answer(answer))
                    .map_err(|_| Error::new(ErrorKind::Cancelled, "interrupted"))
            };
            let outcome = options.run(|| work(&mut deliver));
            let _ = sender.send(Message::Done(outcome.map(|outcome| outcome.value)));
        });
        let worker = worker
            .map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}")))?;
        let shows_progress = !settings.quiet && !settings.steps && std::io::stderr().is_terminal();
        let (start, mut cancelled, mut drawn) = (Instant::now(), None, false);
        loop {
            let message = messages.recv_timeout(TICK);
            cancelled = cancelled.or_else(|| cancel.is_cancelled().then(Instant::now));
            let abandoned = if cancelled.is_some_and(|since| since.elapsed() > GRACE) {
                Some(Error::new(ErrorKind::Cancelled, "interrupted"))
            } else {
                let late =
                    settings.timeout.is_some_and(|timeout| start.elapsed().saturating_sub(GRACE) > timeout);
                late.then(|| Error::new(ErrorKind::TimedOut, "the time-out was reached"))
            };
            if (message.is_ok() || abandoned.is_some()) && std::mem::take(&mut drawn) {
                draw("");
            }
            match (message, abandoned) {
                (Ok(Message::Answer(answer)), _) => receive(answer).inspect_err(|_| cancel.cancel())?,
                (Ok(Message::Done(result)), _) => return result,
                (Err(RecvTimeoutError::Timeout), Some(error)) => return Err(error),
                (Err(RecvTimeoutError::Timeout), None) if shows_progress && start.elapsed() > PATIENCE => {
                    draw(&describe(start.elapsed(), &locked(&progress)));
                    drawn = true;
                }
                (Err(RecvTimeoutError::Timeout), None) => {}
                (Err(RecvTimeoutError::Disconnected), _) => {
                    std::panic::resume_unwind(worker.join().expect_err("the worker reports before it ends"));
                }
            }
        }
    }
}

/// Overwrites the progress line. It stays short of any terminal's width, so that an echoed ^C cannot wrap it.
fn draw(line: &str) {
    let _ = write!(std::io::stderr(), "\r{line:66}\r");
}

fn describe(elapsed: Duration, Progress { degree, pairs, basis, primes, .. }: &Progress) -> String {
    match (elapsed.as_secs(), basis, primes) {
        (seconds, 0, 0) => format!("{seconds} s"),
        (seconds, _, 0) => format!("{seconds} s, degree {degree}, {pairs} pairs left, {basis} in the basis"),
        (seconds, ..) => format!("{seconds} s, lifting {basis} elements to QQ, {primes} primes"),
    }
}
