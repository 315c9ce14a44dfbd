//! The interactive prompt.

use std::io::IsTerminal;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor, Helper, highlight, hint, validate};
use spbw::frontend::{Format, Problem, Session, catalogue};
use spbw::{Error, ErrorKind, Result};

use crate::lines::{Pipe, not_utf8, statements};
use crate::supervisor::Supervisor;
use crate::{listing, load, print, report, say};

const HELP: &str = "\
  d1*x1, gb([f, g])   evaluate an expression
  name = expression   keep a value
  help NAME           explain a function or a family; `help functions` and `help families` list them
  algebra ALGEBRA     start again in a family such as weyl(2), or in a problem file
  algebra             describe the algebra
  names               list the variables and the names
  quit                leave; so does Ctrl-D
Tab completes names, and Ctrl-C stops a computation.
";
const COMMANDS: [&str; 4] = ["help", "algebra", "names", "quit"];

struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..cursor].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '∂');
        let command = before.trim();
        let entries = catalogue()
            .into_iter()
            .filter(|entry| command == "help" || entry.is_family == (command == "algebra"));
        let entries =
            entries.map(|entry| format!("{}{}", entry.name, if command == "help" { "" } else { "(" }));
        let names = self.0.iter().filter(|_| !COMMANDS.contains(&command)).cloned();
        let commands = COMMANDS.iter().filter(|_| command.is_empty()).map(ToString::to_string);
        Ok((
            before.len(),
            names
                .chain(entries)
                .chain(commands)
                .filter(|name| name.starts_with(&line[before.len()..cursor]))
                .collect(),
        ))
    }
}

impl hint::Hinter for Names {
    type Hint = String;
}

impl highlight::Highlighter for Names {}
impl validate::Validator for Names {}
impl Helper for Names {}

fn open(supervisor: &Supervisor, algebra: Option<String>) -> Result<Session> {
    supervisor.run(
        move |_| algebra.map_or_else(|| Ok(Problem::default()), |algebra| load(&algebra))?.session(),
        |_| Ok(()),
    )
}

fn help(topic: &str) -> Result<()> {
    match (topic, catalogue().iter().find(|entry| entry.name == topic)) {
        ("", _) => print(&[HELP]),
        ("functions" | "families", _) => print(&[&listing(topic == "families")]),
        (_, Some(entry)) => print(&[entry.usage, ": ", entry.summary, "\n"]),
        _ => Err(Error::new(
            ErrorKind::Invalid,
            format!("`{topic}` is no function or family; try `help functions` or `help families`"),
        )),
    }
}

/// Carries out one line. Returns whether to go on.
fn execute(supervisor: &Supervisor, session: &mut Session, line: &str, format: Format) -> Result<bool> {
    let (word, rest) = line.split_once([' ', '(']).map_or((line, ""), |(word, rest)| (word, rest.trim()));
    let is_command = !rest.starts_with('=') && !session.names().contains(&word);
    let (mut copy, line) = (session.clone(), line.to_owned());
    let show = |answer: spbw::frontend::Answer| {
        print(&[&if format == Format::Json { format.document(&[answer]) } else { answer.text }])
    };
    match (word, rest) {
        ("quit" | "exit", "" | ")") if is_command => return Ok(false),
        ("help" | "?", topic) if is_command => help(topic.trim_end_matches(')'))?,
        ("names", "") if is_command => print(&[&session.names().join(", "), "\n"])?,
        ("algebra", "") if is_command => {
            supervisor.run(move |deliver| copy.describe(format)?.into_iter().try_for_each(deliver), show)?
        }
        ("algebra", algebra) if is_command => {
            *session = open(supervisor, Some(algebra.trim_matches(['\'', '"']).to_owned()))?
        }
        // The work gets a copy, so that the names survive even if it has to be abandoned.
        _ => {
            *session =
                supervisor.run(move |deliver| deliver(copy.execute(&line, format)?).map(|()| copy), show)?
        }
    }
    Ok(true)
}

/// Carries out the statements of a line or of a pasted block. Returns whether to go on.
fn execute_all(supervisor: &Supervisor, session: &mut Session, block: &str, format: Format) -> bool {
    for statement in statements(block) {
        match execute(supervisor, session, &statement, format) {
            Ok(true) => {}
            Ok(false) => return false,
            Err(error) => {
                report(&error);
                if error.kind() == ErrorKind::Cancelled {
                    supervisor.interrupts.answer();
                    break;
                }
            }
        }
    }
    true
}

pub fn run(supervisor: &Supervisor, algebra: Option<String>, format: Format) -> Result<()> {
    let session = open(supervisor, algebra)?;
    if std::io::stdin().is_terminal() {
        at_terminal(supervisor, session, format)
    } else {
        from_pipe(supervisor, session, format)
    }
}

fn from_pipe(supervisor: &Supervisor, mut session: Session, format: Format) -> Result<()> {
    let pipe = Pipe::open()?;
    while let Some(bytes) = pipe.next_line(&supervisor.interrupts)? {
        match String::from_utf8(bytes) {
            Ok(line) if !execute_all(supervisor, &mut session, &line, format) => break,
            Ok(_) => {}
            Err(error) if error.as_bytes().trim_ascii_start().starts_with(b"#") => {}
            Err(_) => report(&not_utf8()),
        }
    }
    Ok(())
}

fn at_terminal(supervisor: &Supervisor, mut session: Session, format: Format) -> Result<()> {
    let failed =
        |error: ReadlineError| Error::new(ErrorKind::Io, format!("cannot read from the terminal: {error}"));
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
    let mut editor: Editor<Names, FileHistory> = Editor::with_config(config).map_err(failed)?;
    let history: Option<PathBuf> = std::env::home_dir().map(|home| home.join(".spbw_history"));
    // History is a convenience: the prompt works without the file.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    if !supervisor.settings.quiet {
        let (algebra, version) = (session.algebra(), env!("CARGO_PKG_VERSION"));
        say(&format!(
            "spbw {version}: variables [{}] over {}. Type `help` for help.",
            algebra.variables().join(", "),
            algebra.coefficients()
        ));
    }
    loop {
        // An interrupt that came as the last result was printed has nothing left to stop.
        supervisor.interrupts.answer();
        editor.set_helper(Some(Names(session.names().into_iter().map(String::from).collect())));
        match editor.readline("spbw> ") {
            Ok(block) => {
                let _ = history.as_ref().map(|path| editor.append_history(path));
                if !execute_all(supervisor, &mut session, &block, format) {
                    return Ok(());
                }
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                report(&not_utf8())
            }
            Err(error) => return Err(failed(error)),
        }
    }
}
