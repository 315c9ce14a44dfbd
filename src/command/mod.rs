//! The `spbw` command, which the binary and the Python package both run. It needs the feature `cli`, and uses
//! only the library's public interface.
//!
//! | File | Job |
//! |---|---|
//! | `arguments` | The command line |
//! | `input` | Finds the problem that an argument names |
//! | `certificates` | Writes and checks the files of certificates |
//! | `output` | Writes results, errors and the list of functions |
//! | `supervisor` | Runs a computation on a thread of its own, and can abandon it |
//! | `progress` | The progress line |
//! | `interrupt` | Ctrl-C |
//! | `prompt` | `spbw repl` |

mod arguments;
mod certificates;
mod input;
mod interrupt;
mod output;
mod progress;
mod prompt;
mod supervisor;

use std::ffi::OsString;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::frontend::Format;
use crate::{ErrorKind, Result};
use clap::CommandFactory;

use arguments::{Arguments, Command, Settings};
use output::{Document, print};
use supervisor::{Deliver, Supervisor};

const NOTHING_TO_COMPUTE: &str = "\
note: there is nothing to compute, because the file's [compute] table is missing or empty.
Only that table's results are printed. Add one such as
  [compute]
  G = \"gb([…])\"";

/// Runs a command line, whose first word is the program's name, and returns its exit code.
///
/// This must be all that the process does. It takes over Ctrl-C, may leave a thread running, and ends the
/// process itself after `--help` or a wrong argument.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    match execute(Arguments::from_words(words.into_iter().collect())) {
        Ok(code) => code,
        Err(error) => {
            output::report(&error);
            exit_code(error.kind())
        }
    }
}

fn exit_code(kind: ErrorKind) -> u8 {
    match kind {
        ErrorKind::Io => 1,
        ErrorKind::Limit | ErrorKind::TimedOut => 3,
        ErrorKind::Cancelled => interrupt::EXIT_CODE,
        _ => 2,
    }
}

/// Returns the exit code of a command that has come to its end.
fn execute(Arguments { command, settings }: Arguments) -> Result<u8> {
    let format = settings.format.into();
    let done = match command {
        Command::Run { file, certificate } => print_answers(settings, move |deliver| {
            run_file(&file, certificate.as_deref(), format, deliver)
        }),
        Command::Verify { file, no_limit } => return certificates::check(file, no_limit, settings),
        Command::Export { file, to } => {
            let export = move |_: Deliver| input::file(&file)?.export(to.into());
            print(&[&Supervisor::new(settings).run(export, &mut |_| Ok(()))?])
        }
        Command::Eval {
            algebra,
            expressions,
        } => print_answers(settings, move |deliver| {
            let mut session = input::file_or_family(&algebra)?.session()?;
            for expression in &expressions {
                deliver(session.execute(expression, format)?)?;
            }
            Ok(())
        }),
        Command::Check { algebra } => print_answers(settings, move |deliver| {
            let session = input::file_or_family(&algebra)?.session()?;
            session.describe(format)?.into_iter().try_for_each(deliver)
        }),
        Command::Repl { algebra } => prompt::run(&Supervisor::new(settings), algebra),
        Command::List => print(&[
            &output::list_of_families(),
            "\n",
            &output::list_of_functions(),
        ]),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "spbw", &mut script);
            print(&[&String::from_utf8_lossy(&script)])
        }
    };
    done.map(|()| 0)
}

fn run_file(
    file: &Path,
    certificate: Option<&Path>,
    format: Format,
    deliver: Deliver,
) -> Result<()> {
    let (problem, mut has_results) = (input::file(file)?, false);
    let deliver = |answer| {
        has_results = true;
        deliver(answer)
    };

    match certificate {
        Some(out) => {
            certificates::check_destination(out, file)?;
            certificates::write(out, &problem.certify(format, deliver)?)?;
        }
        None => problem.run(format, deliver)?,
    }

    if !has_results {
        output::say(NOTHING_TO_COMPUTE);
    }
    Ok(())
}

/// Prints the answers of `work` as they come, and closes the document even if the work is cut
/// short.
fn print_answers(
    settings: Settings,
    work: impl FnOnce(Deliver) -> Result<()> + Send + 'static,
) -> Result<()> {
    let mut document = Document::new(settings.format.into());
    let outcome = Supervisor::new(settings).run(work, &mut |answer| document.add(answer));

    // A fault that comes before the first answer leaves standard output empty.
    let is_fault = match &outcome {
        Ok(()) => false,
        Err(error) => !matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Cancelled),
    };
    if !(is_fault && document.is_empty()) {
        document.close()?;
    }
    outcome
}

/// Locks a mutex even if another thread panicked while it held it. No value here can be half
/// written.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
