//! Text that remembers which file it came from, so that errors can point there.

use std::sync::Arc;

use super::tree::Span;
use crate::error::{Error, Result};

/// A file that has been read.
#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub contents: String,
}

/// An expression or a description that has yet to be parsed.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    origin: Option<Origin>,
}

#[derive(Clone, Debug)]
struct Origin {
    file: Arc<SourceFile>,
    /// The bytes of the file that spell the text, quotes included.
    span: Span,
}

impl Text {
    /// Text that comes from no file.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            origin: None,
        }
    }

    /// Text that is written at `span` in `file`.
    pub fn from_file(text: impl Into<String>, file: &Arc<SourceFile>, span: Span) -> Self {
        Self {
            text: text.into(),
            origin: Some(Origin {
                file: file.clone(),
                span,
            }),
        }
    }

    /// Other text that was generated from this one. Its errors point to the same place.
    pub fn derive(&self, text: String) -> Self {
        Self {
            text,
            origin: self.origin.clone(),
        }
    }

    /// Applies `reader` to the text, and adds the place to its error.
    pub fn read<T>(&self, reader: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        reader(&self.text).map_err(|error| self.blame(error))
    }

    /// Adds the place to an error whose span, if it has one, is within this text.
    pub fn blame(&self, error: Error) -> Error {
        let Some(Origin { file, span }) = &self.origin else {
            return error.at(&(0..self.text.len())).within(&self.text, None);
        };

        // Escapes make the file's bytes differ from the text, and then the whole string is marked.
        let written = file.contents.get(span.clone());
        let offset = written.and_then(|written| written.find(&self.text));
        let in_file = |in_text: Option<Span>| match (in_text, offset) {
            (Some(inner), Some(offset)) => {
                let start = span.start + offset;
                Some(start + inner.start..start + inner.end)
            }
            _ => Some(span.clone()),
        };
        error
            .map_span(in_file)
            .within(&file.contents, Some(&file.name))
    }
}
