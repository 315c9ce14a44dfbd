//! Text that remembers which file it came from, so that errors can point there.

use std::sync::Arc;

use super::Span;
use crate::error::{Error, Result};

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub contents: String,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    /// The file, and the bytes there that spell this text, quotes included.
    origin: Option<(Arc<SourceFile>, Span)>,
}

impl Text {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), origin: None }
    }

    pub fn from_file(text: impl Into<String>, file: &Arc<SourceFile>, span: Span) -> Self {
        Self { text: text.into(), origin: Some((file.clone(), span)) }
    }

    /// Other text that was generated from this one, and is blamed on it.
    pub fn derive(&self, text: String) -> Self {
        Self { text, origin: self.origin.clone() }
    }

    /// Applies `reader` and places its error.
    pub fn read<T>(&self, reader: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        reader(&self.text).map_err(|e| self.blame(e))
    }

    /// Places an error whose span, if it has one, is within this text.
    pub fn blame(&self, error: Error) -> Error {
        let Some((file, span)) = &self.origin else {
            return error.at(&(0..self.text.len())).within(&self.text, None);
        };
        // Escapes make the file's bytes differ from the text; then the whole string is marked.
        let offset =
            file.contents.get(span.clone()).and_then(|raw| raw.find(&self.text)).map(|i| span.start + i);
        let outer = |inner: Option<Span>| {
            Some(inner.zip(offset).map_or(span.clone(), |(s, at)| at + s.start..at + s.end))
        };
        error.map_span(outer).within(&file.contents, Some(&file.name))
    }
}
