//! The excerpt of a user's text that an error points at.
//!
//! ```text
//!  --> problem.toml:7:10
//! 7 | f = "x + yy*z"
//!   |          ^^
//! ```
//!
//! The crate `annotate-snippets` (0.12) draws much the same picture, and copes with a line of a
//! million terms. It cannot print these bytes, though: it adds an empty `|` line above the excerpt,
//! numbers the line of a text that has no file, and cuts a long line by width and with `...`.

use std::fmt;
use std::ops::Range;

use super::wording::abridged;

/// A line may hold a million terms, so only this many characters of each part are shown.
const SHOWN_LENGTH: usize = 60;

/// A place in a text, with enough of its line to show it.
#[derive(Clone, Debug)]
pub struct Location {
    /// The name of the file, if the text came from one.
    origin: Option<String>,
    /// Lines and columns are counted from 1, and columns in characters.
    line: usize,
    column: usize,
    before: String,
    marked: String,
    after: String,
}

impl Location {
    /// The place of the bytes `span` in `text`. A span of several lines is cut to the first.
    pub fn new(text: &str, span: Range<usize>, origin: Option<&str>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |i| i + 1);
        let line_end = text[start..]
            .find(['\r', '\n'])
            .map_or(text.len(), |i| start + i);
        let end = text.floor_char_boundary(span.end).clamp(start, line_end);

        let before = &text[line_start..start];
        Self {
            origin: origin.map(str::to_owned),
            line: text[..start].matches('\n').count() + 1,
            column: before.chars().count() + 1,
            before: printable(&ending(before)),
            marked: printable(&abridged(&text[start..end], SHOWN_LENGTH)),
            after: printable(&abridged(&text[end..line_end], SHOWN_LENGTH)),
        }
    }
}

/// The last characters of `text`, after an ellipsis if there are more.
fn ending(text: &str) -> String {
    match text.char_indices().nth_back(SHOWN_LENGTH - 1) {
        Some((start, _)) if start > 0 => format!("…{}", &text[start..]),
        _ => text.to_owned(),
    }
}

/// Tabs and other control characters become spaces, so that the carets stay in line.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            origin,
            line,
            column,
            before,
            marked,
            after,
        } = self;

        let number = if origin.is_some() {
            line.to_string()
        } else {
            String::new()
        };
        let margin = " ".repeat(number.len());
        if let Some(origin) = origin {
            write!(f, "\n{margin}--> {origin}:{line}:{column}")?;
        }

        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(marked.chars().count().max(1));
        write!(f, "\n{number} | {before}{marked}{after}")?;
        write!(f, "\n{margin} | {indent}{carets}")
    }
}
