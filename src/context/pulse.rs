//! The regular call back to the thread that began a run, which [`Options::on_pulse`] asks for.
//!
//! That thread beats the pulse when it checks for a stop. When it has to wait for other threads, it wakes up to
//! do so.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{ThreadId, current};
use std::time::{Duration, Instant};

use super::{Options, Run};

const INTERVAL: Duration = Duration::from_millis(50);

pub struct Pulse {
    observer: Arc<dyn Fn(&Duration) + Send + Sync>,
    thread: ThreadId,
    started: Instant,
    /// The time of the next beat, counted from the start.
    due: Mutex<Duration>,
}

/// A task holds this until it has ended.
pub type Token = Option<Sender<()>>;

impl Pulse {
    pub fn of(options: &Options) -> Option<Self> {
        Some(Self {
            observer: options.on_pulse.clone()?,
            thread: current().id(),
            started: Instant::now(),
            due: Mutex::new(INTERVAL),
        })
    }

    pub fn beat_if_due(&self) {
        if current().id() != self.thread {
            return;
        }

        let mut due = self.due.lock().unwrap_or_else(PoisonError::into_inner);
        let elapsed = self.started.elapsed();
        if elapsed >= *due {
            (self.observer)(&elapsed);
            *due = self.started.elapsed() + INTERVAL;
        }
    }
}

/// Calls `start`, which gives a clone of the token to each task that it starts. If this thread has a pulse to
/// beat, it then does so until they have all ended. Otherwise it returns at once.
pub fn beating_during(run: Option<&Run>, start: &mut dyn FnMut(Token)) {
    // A thread of a pool must stay free to take up the tasks itself.
    let is_here = |pulse: &&Pulse| {
        pulse.thread == current().id() && rayon_core::current_thread_index().is_none()
    };
    let Some(pulse) = run.and_then(|run| run.pulse.as_ref()).filter(is_here) else {
        return start(None);
    };

    let (token, all_dropped) = channel();
    start(Some(token));
    while all_dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        pulse.beat_if_due();
    }
}
