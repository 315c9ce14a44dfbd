//! Carries out what is entered at the prompt: one of its few commands, or else an expression.

use std::path::Path;

use crate::frontend::{Answer, Format, Problem, Session, catalogue};
use crate::{Error, ErrorKind, Result};

use super::statements::statements;
use crate::command::input;
use crate::command::output::{list_of_families, list_of_functions, print, report};
use crate::command::supervisor::{Deliver, Supervisor};

const HELP: &str = "\
  d1*x1, gb([f, g])   evaluate an expression
  name = expression   keep a value
  ans                 the last result
  help NAME           explain a function or a family; `help functions` and `help families` list them
  algebra ALGEBRA     start again in a family such as weyl(2), or in a problem file
  algebra {KEYS}      start again in a new algebra: {variables = [\"x\", \"d\"], relations = [\"[d, x] = 1\"]}
  algebra KEYS        start again with some keys of this algebra changed: order = \"lex\"
  algebra             describe the algebra
  names               list the variables and the names
  quit                leave; so does Ctrl-D
A line goes on after an operator or while a bracket is open, until an empty line.
Tab completes names, and Ctrl-C stops a computation.
";

/// The commands that Tab offers.
pub const COMMANDS: [&str; 4] = ["help", "algebra", "names", "quit"];

enum Command<'a> {
    Quit,
    Help { topic: &'a str },
    ListNames,
    DescribeAlgebra,
    ChangeAlgebra { algebra: &'a str },
    Evaluate,
}

impl<'a> Command<'a> {
    /// Reads a statement. A command's word is an ordinary name if it has a value, or is being given
    /// one. The forms `quit()` and `help(gb)` are understood too.
    fn parse(statement: &'a str, names: &[&str]) -> Self {
        let (word, rest) = statement.split_once([' ', '(']).unwrap_or((statement, ""));
        let rest = rest.trim();
        if rest.starts_with('=') || names.contains(&word) {
            return Self::Evaluate;
        }

        match (word, rest) {
            ("quit" | "exit", "" | ")") => Self::Quit,
            ("help" | "?", _) => Self::Help {
                topic: rest.trim_end_matches(')'),
            },
            ("names", "") => Self::ListNames,
            ("algebra", "") => Self::DescribeAlgebra,
            ("algebra", _) => Self::ChangeAlgebra { algebra: rest },
            _ => Self::Evaluate,
        }
    }
}

/// How a block of statements came to its end.
#[derive(PartialEq, Eq)]
pub enum Ending {
    Finished,
    Interrupted,
    Quit,
}

/// The algebra and the names that the prompt holds.
pub struct Interpreter<'a> {
    supervisor: &'a Supervisor,
    /// What the session was made from.
    problem: Problem,
    session: Session,
    format: Format,
}

impl<'a> Interpreter<'a> {
    pub fn new(supervisor: &'a Supervisor, algebra: Option<String>) -> Result<Self> {
        let (problem, session) = open(supervisor, move || match algebra {
            Some(algebra) => input::file_or_family(&algebra),
            None => Ok(Problem::default()),
        })?;
        Ok(Self {
            supervisor,
            problem,
            session,
            format: supervisor.settings.format.into(),
        })
    }

    pub fn names(&self) -> Vec<&str> {
        self.session.names()
    }

    pub fn greeting(&self) -> String {
        let version = env!("CARGO_PKG_VERSION");
        let algebra = self.session.algebra();
        let variables = algebra.variables().join(", ");
        format!(
            "spbw {version}: variables [{variables}] over {}. Type `help` for help.",
            algebra.coefficients()
        )
    }

    /// Carries out a line or a pasted block. An error is reported, and the next statement still
    /// runs.
    pub fn execute_block(&mut self, block: &str) -> Ending {
        for statement in statements(block) {
            let result = match Command::parse(&statement, &self.names()) {
                Command::Quit => return Ending::Quit,
                Command::Help { topic } => help(topic),
                Command::ListNames => print(&[&self.names().join(", "), "\n"]),
                Command::DescribeAlgebra => self.describe_algebra(),
                Command::ChangeAlgebra { algebra } => self.change_algebra(algebra),
                Command::Evaluate => self.evaluate(statement),
            };

            if let Err(error) = result {
                report(&error);
                if error.kind() == ErrorKind::Cancelled {
                    self.supervisor.interrupts.answer();
                    return Ending::Interrupted;
                }
            }
        }
        Ending::Finished
    }

    fn describe_algebra(&self) -> Result<()> {
        let session = self.session.clone();
        let format = self.format;
        self.supervisor.run(
            move |deliver| session.describe(format)?.into_iter().try_for_each(deliver),
            &mut |answer| show(answer, format),
        )
    }

    fn change_algebra(&mut self, algebra: &str) -> Result<()> {
        let (algebra, present) = (algebra.to_owned(), self.problem.clone());
        (self.problem, self.session) = open(self.supervisor, move || changed(&present, &algebra))?;
        Ok(())
    }

    fn evaluate(&mut self, statement: String) -> Result<()> {
        // The work gets a copy, so that the names survive even if it has to be abandoned.
        let mut session = self.session.clone();
        let format = self.format;
        self.session = self.supervisor.run(
            move |deliver| {
                deliver(session.execute(&statement, format)?)?;
                Ok(session)
            },
            &mut |answer| show(answer, format),
        )?;
        Ok(())
    }
}

/// The problem that the argument of `algebra` describes.
fn changed(present: &Problem, argument: &str) -> Result<Problem> {
    if let Some(keys) = argument
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
    {
        return Problem::default().with_keys(keys);
    }

    let name = argument.trim_matches(['\'', '"']);
    if argument.contains('=') && !Path::new(name).exists() {
        present.with_keys(argument)
    } else {
        input::file_or_family(name)
    }
}

fn open(
    supervisor: &Supervisor,
    read: impl FnOnce() -> Result<Problem> + Send + 'static,
) -> Result<(Problem, Session)> {
    let work = move |_: Deliver| {
        let problem = read()?;
        let session = problem.session()?;
        Ok((problem, session))
    };
    supervisor.run(work, &mut |_| Ok(()))
}

/// Prints one answer. In JSON each is a document of its own.
fn show(answer: Answer, format: Format) -> Result<()> {
    if format == Format::Json {
        print(&[&format.document(&[answer])])
    } else {
        print(&[&answer.text])
    }
}

fn help(topic: &str) -> Result<()> {
    match topic {
        "" => print(&[HELP]),
        "functions" => print(&[&list_of_functions()]),
        "families" => print(&[&list_of_families()]),
        _ => match catalogue().iter().find(|entry| entry.name == topic) {
            Some(entry) => print(&[entry.usage, ": ", entry.summary, "\n"]),
            None => Err(Error::new(
                ErrorKind::Invalid,
                format!(
                    "`{topic}` is no function or family; try `help functions` or `help families`"
                ),
            )),
        },
    }
}
