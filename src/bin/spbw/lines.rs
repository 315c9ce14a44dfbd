//! The prompt's input as separate statements, from a pasted block or from a pipe.

use std::io::{self, BufRead};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use spbw::{Error, ErrorKind, Result};

use crate::interrupt::Interrupts;

const TICK: Duration = Duration::from_millis(50);

/// The statements in a block of text. Each line is one, unless it cannot stand alone: a line goes on
/// while a bracket is open or after an operator, and one that starts with an operator continues the
/// line before it. A minus sign counts as an operator there only when a space follows it.
pub fn statements(block: &str) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    let (mut open_brackets, mut unfinished) = (0, false);

    for line in block.split(['\n', '\r']) {
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if line.is_empty() || line.starts_with('#') {
            continue;
        }

        let continues = line.starts_with(['+', '*', '/', '^', '·', '×'])
            || line.starts_with("- ")
            || line.starts_with("− ");
        match statements.last_mut() {
            Some(statement) if unfinished || continues => statement.extend([" ", line]),
            _ => statements.push(line.to_owned()),
        }

        open_brackets = (open_brackets + line.matches(['(', '[']).count())
            .saturating_sub(line.matches([')', ']']).count());
        unfinished = open_brackets > 0 || line.ends_with(['+', '-', '−', '*', '/', '^', '·', '×', '=']);
    }
    statements
}

pub fn not_utf8() -> Error {
    Error::new(ErrorKind::Invalid, "this line is not UTF-8, so it was skipped")
}

/// Standard input, read on another thread so that Ctrl-C is noticed while no line comes.
pub struct Pipe(Receiver<io::Result<Vec<u8>>>);

impl Pipe {
    pub fn open() -> Result<Self> {
        let (sender, lines) = sync_channel(0);
        let reader = std::thread::Builder::new().spawn(move || {
            let _ = io::stdin().lock().split(b'\n').try_for_each(|line| sender.send(line));
        });
        reader.map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}")))?;
        Ok(Self(lines))
    }

    /// The bytes of the next line, or none at the end of the input.
    pub fn next_line(&self, interrupts: &Interrupts) -> Result<Option<Vec<u8>>> {
        loop {
            let received = self.0.recv_timeout(TICK);
            if interrupts.answer() {
                return Err(Error::new(ErrorKind::Cancelled, "interrupted"));
            }
            match received {
                Ok(Ok(line)) => return Ok(Some(line)),
                Ok(Err(error)) => {
                    return Err(Error::new(ErrorKind::Io, format!("cannot read the input: {error}")));
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::statements;

    #[test]
    fn a_block_is_split_where_its_lines_are_complete() {
        let block = "f = x\r\ny\n\n# a (comment\ngb([x,\n  y])\ng =\n x *\n y\n - 1\n-x\r+ 2";
        assert_eq!(statements(block), ["f = x", "y", "gb([x, y])", "g = x * y - 1", "-x + 2"]);
    }
}
