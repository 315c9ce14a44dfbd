//! The prompt's input when it comes from a terminal, with line editing and history.
//!
//! The editor reads ahead. Its feature `buffer-redux` makes it keep what it has read from one line
//! to the next, without which lines that arrive together would be lost.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use crate::{Error, ErrorKind, Result};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext,
    EventHandler, RepeatCount,
};

use super::completion::Completion;
use super::discard::Discarder;
use super::statements::needs_another_line;
use crate::command::lock;
use crate::command::output::report;

type LineEditor = Editor<Completion, FileHistory>;

pub struct Terminal {
    editor: LineEditor,
    /// History is a convenience, so a failure to read or write this file is ignored.
    history_file: Option<PathBuf>,
    discarder: Arc<Mutex<Discarder>>,
}

impl Terminal {
    pub fn open() -> Result<Self> {
        let discarder = Arc::default();
        let mut editor = new_editor(FileHistory::new(), &discarder)?;

        let history_file = std::env::home_dir().map(|home| home.join(".spbw_history"));
        if let Some(file) = &history_file {
            let _ = editor.load_history(file);
        }
        Ok(Self {
            editor,
            history_file,
            discarder,
        })
    }

    /// The next typed statement or pasted block, or none at the end of the input. Tab offers `names`.
    pub fn read(&mut self, names: &[&str]) -> Result<Option<String>> {
        let names = names.iter().map(|&name| name.to_owned()).collect();
        self.editor.set_helper(Some(Completion { names }));

        let mut block = String::new();
        loop {
            let prompt = if block.is_empty() { "spbw> " } else { "  ... " };
            match self.editor.readline(prompt) {
                Ok(lines) => {
                    if let Some(file) = &self.history_file {
                        let _ = self.editor.append_history(file);
                    }

                    block += &lines;
                    if !needs_another_line(&block) {
                        return Ok(Some(block));
                    }
                    block.push('\n');
                }
                Err(ReadlineError::Interrupted) => block.clear(),
                Err(ReadlineError::Eof) => return Ok((!block.is_empty()).then_some(block)),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    block.clear();
                    self.discard_bad_input()
                }
                Err(error) => return Err(unreadable(error)),
            }
        }
    }

    fn discard_bad_input(&self) {
        if reads_whole_lines() {
            super::report_skipped_line();
        } else if let Some(message) = lock(&self.discarder).start(Instant::now()) {
            report(&Error::new(ErrorKind::Invalid, message));
        }
    }

    /// Drops what the editor has read ahead. At Ctrl-C the system drops the input that follows it,
    /// so it could end in the middle of a line. Only a new editor has an empty buffer.
    pub fn forget_waiting_input(&mut self) -> Result<()> {
        let history = std::mem::take(self.editor.history_mut());
        self.editor = new_editor(history, &self.discarder)?;
        Ok(())
    }
}

fn new_editor(history: FileHistory, discarder: &Arc<Mutex<Discarder>>) -> Result<LineEditor> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .auto_add_history(true)
        .build();
    let mut editor = Editor::with_history(config, history).map_err(unreadable)?;

    let filter = KeyFilter(discarder.clone());
    editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(filter)));
    Ok(editor)
}

/// Shows every key to the discarder before the editor acts on it.
struct KeyFilter(Arc<Mutex<Discarder>>);

impl ConditionalEventHandler for KeyFilter {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let is_discarded = lock(&self.0).discards(*event.get(0)?, Instant::now());
        is_discarded.then_some(Cmd::Noop)
    }
}

/// Whether the terminal is one on which the editor does no editing. A bad byte then costs only its
/// line.
fn reads_whole_lines() -> bool {
    let terminal = std::env::var("TERM").unwrap_or_default();
    ["dumb", "cons25", "emacs"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(&terminal))
}

fn unreadable(error: ReadlineError) -> Error {
    Error::new(
        ErrorKind::Io,
        format!("cannot read from the terminal: {error}"),
    )
}
