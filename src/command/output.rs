//! What the tool writes. Results go to standard output, and everything else to standard error.

use std::io::{self, Write};

use crate::frontend::{Answer, Format, catalogue};
use crate::{Error, ErrorKind, Result};

/// Writes a line to standard error, which may have been closed.
pub fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn report(error: &Error) {
    say(&format!("error: {error}"));

    // The library's own note recommends proofs, but it cannot know the flag.
    if error.is_probabilistic() {
        say("note: `--proof` is the way to run with proofs");
    }
}

/// Writes to standard output. A reader that has gone has all that it wanted, so that ends the run
/// quietly.
pub fn print(parts: &[&str]) -> Result<()> {
    match write_and_flush(parts) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => Err(Error::new(
            ErrorKind::Io,
            format!("cannot write the results: {error}"),
        )),
    }
}

fn write_and_flush(parts: &[&str]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    for part in parts {
        out.write_all(part.as_bytes())?;
    }
    out.flush()
}

/// A text, JSON or LaTeX document that is printed one answer at a time.
pub struct Document {
    format: Format,
    answer_count: usize,
    /// The names of the answers that are marked as probabilistic.
    probabilistic: Vec<String>,
}

impl Document {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            answer_count: 0,
            probabilistic: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.answer_count == 0
    }

    pub fn add(&mut self, answer: Answer) -> Result<()> {
        let heading = self.format.heading(self.answer_count, &answer);
        print(&[self.unprinted_opening(), &heading, &answer.text])?;

        self.answer_count += 1;
        if answer.probabilistic {
            self.probabilistic.push(answer.name);
        }
        Ok(())
    }

    pub fn close(self) -> Result<()> {
        print(&[
            self.unprinted_opening(),
            &self.format.closing(&self.probabilistic),
        ])
    }

    fn unprinted_opening(&self) -> &'static str {
        if self.is_empty() {
            self.format.opening()
        } else {
            ""
        }
    }
}

pub fn list_of_families() -> String {
    list("Families:", true)
}

pub fn list_of_functions() -> String {
    list(
        "Functions (arguments after `;` may be left out; separate all with commas):",
        false,
    )
}

/// The families or the functions in two columns. A usage that is too long gets a line to itself.
fn list(title: &str, of_families: bool) -> String {
    const WIDTH: usize = 26;

    let mut text = format!("{title}\n");
    for entry in catalogue()
        .iter()
        .filter(|entry| entry.is_family == of_families)
    {
        if entry.usage.chars().count() < WIDTH {
            text += &format!("  {:WIDTH$}{}\n", entry.usage, entry.summary);
        } else {
            text += &format!("  {}\n  {:WIDTH$}{}\n", entry.usage, "", entry.summary);
        }
    }
    text
}
