//! The `spbw` command.

mod arguments;
mod interrupt;
mod lines;
mod repl;
mod supervisor;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;
use spbw::frontend::{Answer, Format, Problem, catalogue};
use spbw::{Declaration, Error, ErrorKind, Result};

use arguments::{Arguments, Command};
use supervisor::{Deliver, Supervisor};

const NOTHING_TO_COMPUTE: &str = "\
note: there is nothing to compute, because the file's [compute] table is missing or empty.
Only that table's results are printed. Add one such as
  [compute]
  G = \"gb([…])\"";

fn main() -> ExitCode {
    let Err(error) = execute(Arguments::from_environment()) else { return ExitCode::SUCCESS };
    report(&error);
    ExitCode::from(match error.kind() {
        ErrorKind::Io => 1,
        ErrorKind::Limit | ErrorKind::TimedOut => 3,
        ErrorKind::Cancelled => interrupt::EXIT_CODE,
        _ => 2,
    })
}

/// Writes a line to standard error, which may have been closed.
fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

fn report(error: &Error) {
    say(&format!("error: {error}"));
}

/// Writes to standard output. A reader that has gone has all that it wanted, so that ends the run quietly.
fn print(parts: &[&str]) -> Result<()> {
    let mut out = io::stdout().lock();
    match parts.iter().try_for_each(|part| out.write_all(part.as_bytes())).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        written => {
            written.map_err(|error| Error::new(ErrorKind::Io, format!("cannot write the results: {error}")))
        }
    }
}

/// A file, or a family such as `weyl(2)`.
fn load(algebra: &str) -> Result<Problem> {
    let is_family = algebra.trim_end().ends_with(')')
        || catalogue().iter().any(|entry| entry.is_family && entry.name == algebra);
    if is_family && !Path::new(algebra).exists() {
        Ok(Declaration::new().family(algebra).into())
    } else {
        read(Path::new(algebra))
    }
}

fn read(path: &Path) -> Result<Problem> {
    if path != Path::new("-") {
        return Problem::read(path);
    }
    Problem::from_reader(io::stdin(), "<stdin>")
}

fn listing(families: bool) -> String {
    let entries = catalogue().into_iter().filter(|entry| entry.is_family == families);
    let line = |entry: spbw::frontend::Entry| match entry.usage.chars().count() {
        ..26 => format!("  {:26}{}\n", entry.usage, entry.summary),
        _ => format!("  {}\n  {:26}{}\n", entry.usage, "", entry.summary),
    };
    let title = if families {
        "Families:\n"
    } else {
        "Functions (arguments after `;` may be left out; separate all with commas):\n"
    };
    entries.map(line).fold(title.to_owned(), |text, line| text + &line)
}

fn execute(Arguments { command, settings }: Arguments) -> Result<()> {
    let format = settings.format.into();
    match command {
        Command::Run { file } => document(&Supervisor::new(settings), format, move |deliver| {
            let (problem, mut results) = (read(&file)?, 0);
            problem.run(format, |answer| {
                results += 1;
                deliver(answer)
            })?;
            if results == 0 {
                say(NOTHING_TO_COMPUTE);
            }
            Ok(())
        }),
        Command::Eval { algebra, expressions } => {
            document(&Supervisor::new(settings), format, move |deliver| {
                let mut session = load(&algebra)?.session()?;
                expressions.iter().try_for_each(|expression| deliver(session.execute(expression, format)?))
            })
        }
        Command::Check { algebra } => document(&Supervisor::new(settings), format, move |deliver| {
            load(&algebra)?.session()?.describe(format)?.into_iter().try_for_each(deliver)
        }),
        Command::Repl { algebra } => repl::run(&Supervisor::new(settings), algebra, format),
        Command::List => print(&[&listing(true), "\n", &listing(false)]),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "spbw", &mut script);
            print(&[&String::from_utf8_lossy(&script)])
        }
    }
}

/// Prints answers as they come, and closes the document even when the work is cut short.
fn document(
    supervisor: &Supervisor,
    format: Format,
    work: impl FnOnce(Deliver) -> Result<()> + Send + 'static,
) -> Result<()> {
    let (mut count, mut probabilistic) = (0, Vec::new());
    let outcome = supervisor.run(work, |answer: Answer| {
        print(&[
            if count == 0 { format.opening() } else { "" },
            &format.heading(count, &answer),
            &answer.text,
        ])?;
        count += 1;
        probabilistic.extend(answer.probabilistic.then_some(answer.name));
        Ok(())
    });
    let stopped = outcome
        .as_ref()
        .is_err_and(|error| matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Cancelled));
    if count > 0 || outcome.is_ok() || stopped {
        print(&[if count == 0 { format.opening() } else { "" }, &format.closing(&probabilistic)])?;
    }
    outcome
}
