//! The one error type, and where in the user's text an error belongs.

use std::fmt;
use std::ops::Range;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read.
    Io,
    /// The input is wrong.
    Invalid,
    /// The input is well formed, but the operation is not defined or not supported for it.
    Undefined,
    /// One of the stated limits was reached.
    Limit,
    /// The time-out was reached.
    TimedOut,
    /// A [`Cancel`](crate::Cancel) handle stopped the work.
    Cancelled,
}

/// Why an operation gave no answer. `Display` shows the cause and, for text input, the place.
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "{message}{}{}",
    .location.as_ref().map(ToString::to_string).unwrap_or_default(),
    if *.probabilistic { PROBABILISTIC_NOTE } else { "" }
)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    location: Option<Box<Location>>,
    probabilistic: bool,
    /// Whether everything that the error can rest on has been taken into account.
    settled: bool,
}

const PROBABILISTIC_NOTE: &str =
    "\nnote: this error follows a probabilistic step; a run with proofs would settle it";

impl Error {
    /// An error of the given kind, for implementations of this crate's traits.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            span: None,
            location: None,
            probabilistic: false,
            settled: false,
        }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether the error may rest on an unproved step. A refusal such as "not contained in the
    /// module" is a claim too, and is only as certain as the basis that it was read from.
    pub fn is_probabilistic(&self) -> bool {
        self.probabilistic
    }

    /// Marks the error if `unproved` holds, unless its cause lies outside the mathematics.
    pub(crate) fn doubted(mut self, unproved: bool) -> Self {
        let is_claim = match self.kind {
            ErrorKind::Invalid | ErrorKind::Undefined | ErrorKind::Limit => true,
            ErrorKind::Io | ErrorKind::TimedOut | ErrorKind::Cancelled => false,
        };
        self.probabilistic |= unproved && is_claim && !self.settled;
        self
    }

    /// Keeps unrelated steps of an enclosing computation from marking the error.
    pub(crate) fn settled(self) -> Self {
        Self { settled: true, ..self }
    }

    /// Ties the error to bytes of the text being read, unless a narrower place is known.
    pub(crate) fn at(mut self, span: &Range<usize>) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }

    /// Re-expresses the span in an enclosing text.
    pub(crate) fn map_span(
        mut self,
        outer: impl FnOnce(Option<Range<usize>>) -> Option<Range<usize>>,
    ) -> Self {
        self.span = outer(self.span.take());
        self
    }

    /// Turns the span into an excerpt of `text`, which came from the file `origin` if that is given.
    pub(crate) fn within(mut self, text: &str, origin: Option<&str>) -> Self {
        if let Some(span) = self.span.take().filter(|_| self.location.is_none()) {
            self.location = Some(Box::new(Location::new(text, span, origin)));
        }
        self
    }
}

#[derive(Clone, Debug)]
struct Location {
    origin: Option<String>,
    line: usize,
    column: usize,
    before: String,
    marked: String,
    after: String,
}

impl Location {
    /// A line may hold a million terms, so only this many characters of each part are shown.
    const WINDOW: usize = 60;

    fn new(text: &str, span: Range<usize>, origin: Option<&str>) -> Self {
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let start = boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |i| i + 1);
        let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |i| start + i);
        let end = boundary(span.end).clamp(start, line_end);
        let shown = |part: &str| part.replace(char::is_control, " ");
        let column = text[line_start..start].chars().count();
        let hidden = column.saturating_sub(Self::WINDOW);
        let before: String = text[line_start..start].chars().skip(hidden).collect();
        Self {
            origin: origin.map(str::to_owned),
            line: text[..start].matches('\n').count() + 1,
            column: column + 1,
            before: shown(&if hidden > 0 { format!("…{before}") } else { before }),
            marked: shown(&abridged(&text[start..end], Self::WINDOW)),
            after: shown(&abridged(&text[end..line_end], Self::WINDOW)),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { origin, line, column, before, marked, after } = self;
        let number = if origin.is_some() { line.to_string() } else { String::new() };
        let margin = " ".repeat(number.len());
        if let Some(origin) = origin {
            write!(f, "\n{margin}--> {origin}:{line}:{column}")?;
        }
        let (indent, carets) =
            (" ".repeat(before.chars().count()), "^".repeat(marked.chars().count().max(1)));
        write!(f, "\n{number} | {before}{marked}{after}\n{margin} | {indent}{carets}")
    }
}

/// `text` cut to `length` characters, for use in a message.
pub(crate) fn abridged(text: &str, length: usize) -> String {
    text.char_indices().nth(length).map_or_else(|| text.to_owned(), |(i, _)| format!("{}…", &text[..i]))
}

/// "; did you mean `…`?" for the candidate nearest to `name`, or nothing when none is near.
pub(crate) fn suggestion<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> String {
    let name = abridged(name, 64).to_lowercase();
    let distance = |c: &S| strsim::osa_distance(&name, &abridged(c.as_ref(), 64).to_lowercase());
    let length = name.chars().count();
    candidates
        .into_iter()
        .map(|c| (distance(&c), c))
        .filter(|(d, _)| *d <= (length / 3).max(1) && *d < length)
        .min_by_key(|(d, _)| *d)
        .map_or_else(String::new, |(_, c)| format!("; did you mean `{}`?", c.as_ref()))
}

/// `error!(Kind, "format", …)` builds an [`Error`].
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format!($($message)+))
    };
}

/// `ensure!(condition, Kind, "format", …)` returns an [`Error`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            return Err($crate::error::error!($($error)+));
        }
    };
}

pub(crate) use {ensure, error};
