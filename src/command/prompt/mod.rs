//! The interactive prompt.
//!
//! | File | Job |
//! |---|---|
//! | `terminal` | Reads from a terminal, with line editing and history |
//! | `completion` | What Tab offers |
//! | `discard` | Drops the rest of a terminal's input after a byte that is not UTF-8 |
//! | `pipe` | Reads from a pipe or a file |
//! | `statements` | Splits what is typed or pasted into statements |
//! | `commands` | Carries out a statement |

mod commands;
mod completion;
mod discard;
mod pipe;
mod statements;
mod terminal;

use std::io::IsTerminal;
use std::mem::take;

use crate::{Error, ErrorKind, Result};

use commands::{Ending, Interpreter};
use pipe::Pipe;
use statements::needs_another_line;
use terminal::Terminal;

use crate::command::output::{report, say};
use crate::command::supervisor::Supervisor;

pub fn run(supervisor: &Supervisor, algebra: Option<String>) -> Result<()> {
    let interpreter = Interpreter::new(supervisor, algebra)?;
    if std::io::stdin().is_terminal() {
        at_terminal(supervisor, interpreter)
    } else {
        from_pipe(supervisor, interpreter)
    }
}

fn at_terminal(supervisor: &Supervisor, mut interpreter: Interpreter) -> Result<()> {
    let mut terminal = Terminal::open()?;
    if !supervisor.settings.quiet {
        say(&interpreter.greeting());
    }

    loop {
        // An interrupt that came as the last result was printed has nothing left to stop.
        supervisor.interrupts.answer();

        let Some(block) = terminal.read(&interpreter.names())? else {
            return Ok(());
        };
        match interpreter.execute_block(&block) {
            Ending::Finished => {}
            Ending::Interrupted => terminal.forget_waiting_input()?,
            Ending::Quit => return Ok(()),
        }
    }
}

fn from_pipe(supervisor: &Supervisor, mut interpreter: Interpreter) -> Result<()> {
    let pipe = Pipe::open()?;
    let mut block = String::new();

    while let Some(bytes) = pipe.next_line(&supervisor.interrupts)? {
        let is_comment = bytes.trim_ascii_start().starts_with(b"#");
        match str::from_utf8(&bytes) {
            Ok(line) => block += line,
            Err(_) if is_comment => continue,
            Err(_) => {
                // What has been read of the statement would mean something else without this line.
                block.clear();
                report_skipped_line();
            }
        }

        if needs_another_line(&block) {
            block.push('\n');
        } else if interpreter.execute_block(&take(&mut block)) == Ending::Quit {
            return Ok(());
        }
    }

    interpreter.execute_block(&block);
    Ok(())
}

fn report_skipped_line() {
    report(&Error::new(
        ErrorKind::Invalid,
        "this line is not UTF-8, so it was skipped",
    ));
}
