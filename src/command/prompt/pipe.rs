//! The prompt's input when it comes from a pipe or a file.

use std::io::{self, BufRead};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::{Error, ErrorKind, Result};

use crate::command::interrupt::{Interrupts, interrupted};
use crate::command::supervisor::spawn;

/// How often to look for an interrupt while no line comes.
const TICK: Duration = Duration::from_millis(50);

/// Standard input, read on another thread so that Ctrl-C is noticed while no line comes.
pub struct Pipe(Receiver<io::Result<Vec<u8>>>);

impl Pipe {
    pub fn open() -> Result<Self> {
        let (sender, lines) = sync_channel(0);
        spawn(move || {
            for line in io::stdin().lock().split(b'\n') {
                if sender.send(line).is_err() {
                    break;
                }
            }
        })?;
        Ok(Self(lines))
    }

    /// The bytes of the next line, or none at the end of the input.
    pub fn next_line(&self, interrupts: &Interrupts) -> Result<Option<Vec<u8>>> {
        loop {
            let received = self.0.recv_timeout(TICK);
            if interrupts.answer() {
                return Err(interrupted());
            }

            match received {
                Ok(Ok(line)) => return Ok(Some(line)),
                Ok(Err(error)) => {
                    return Err(Error::new(
                        ErrorKind::Io,
                        format!("cannot read the input: {error}"),
                    ));
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}
