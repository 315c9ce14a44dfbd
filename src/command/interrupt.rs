//! Ctrl-C: it stops the computation that is running, and ends the tool if there is none.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::{Cancel, Error, ErrorKind};

use crate::command::lock;

/// How long an interrupt may go unanswered before the process ends. A thread that is writing to a
/// full pipe would never answer.
const ANSWER_TIME: Duration = Duration::from_millis(800);

pub const EXIT_CODE: u8 = 130;

pub fn interrupted() -> Error {
    Error::new(ErrorKind::Cancelled, "interrupted")
}

#[derive(Default)]
pub struct Interrupts {
    /// The handle of the latest computation.
    current: Mutex<Cancel>,
    /// Whether there is an interrupt that has not stopped anything yet.
    pending: AtomicBool,
}

impl Interrupts {
    pub fn install() -> Arc<Self> {
        let interrupts = Arc::new(Self::default());

        // If no handler can be set, Ctrl-C still ends the process.
        let shared = interrupts.clone();
        let _ = ctrlc::set_handler(move || shared.raise());
        interrupts
    }

    fn raise(self: &Arc<Self>) {
        self.pending.store(true, SeqCst);
        lock(&self.current).cancel();

        // A terminal takes all that is written to it, so there the tool cannot be stuck.
        if !std::io::stdout().is_terminal() {
            let watched = self.clone();
            let _ = std::thread::Builder::new().spawn(move || watched.exit_unless_answered());
        }
    }

    fn exit_unless_answered(&self) {
        std::thread::sleep(ANSWER_TIME);
        if self.pending.load(SeqCst) {
            std::process::exit(EXIT_CODE.into());
        }
    }

    /// A new handle, which the next interrupt triggers.
    pub fn watch(&self) -> Cancel {
        let cancel = Cancel::new();
        *lock(&self.current) = cancel.clone();
        cancel
    }

    /// Whether an interrupt is pending. It then counts as answered.
    pub fn answer(&self) -> bool {
        self.pending.swap(false, SeqCst)
    }
}
