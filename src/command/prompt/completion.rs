//! What Tab offers at the prompt.

use crate::frontend::catalogue;
use rustyline::completion::Completer;
use rustyline::{Context, Helper, highlight, hint, validate};

use super::commands::COMMANDS;

pub struct Completion {
    /// The variables, and the names that have values.
    pub names: Vec<String>,
}

impl Completion {
    /// The words that may follow this much of a line.
    fn words_after(&self, beginning: &str) -> Vec<String> {
        let mut words = Vec::new();
        if !COMMANDS.contains(&beginning) {
            words.extend_from_slice(&self.names);
        }

        let wants_family = beginning == "algebra";
        for entry in catalogue() {
            if beginning == "help" {
                words.push(entry.name.to_owned());
            } else if entry.is_family == wants_family {
                words.push(format!("{}(", entry.name));
            }
        }

        if beginning.is_empty() {
            words.extend(COMMANDS.map(String::from));
        }
        words
    }
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '∂';
        let beginning = line[..cursor].trim_end_matches(is_in_name);
        let unfinished_word = &line[beginning.len()..cursor];

        let mut words = self.words_after(beginning.trim());
        words.retain(|word| word.starts_with(unfinished_word));
        Ok((beginning.len(), words))
    }
}

// The line editor asks for these as well. Their defaults do nothing.

impl hint::Hinter for Completion {
    type Hint = String;
}

impl highlight::Highlighter for Completion {}
impl validate::Validator for Completion {}
impl Helper for Completion {}
