//! The one error type.

mod location;
mod wording;

use std::ops::Range;

use location::Location;
pub(crate) use wording::{abridged, suggestion};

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
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

/// These are boxed so that a `Result` costs little more than its value in the inner loops.
#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// The bytes at fault, while the text that they belong to is not yet known.
    span: Option<Range<usize>>,
    location: Option<Location>,
    is_probabilistic: bool,
    /// Whether every step that the error can rest on has been taken into account.
    is_settled: bool,
    is_over_budget: bool,
    /// An unknown name that resembles no known one, and so may be a parameter that was not declared.
    undeclared: Option<String>,
}

impl std::error::Error for Error {}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0.message)?;
        if let Some(location) = &self.0.location {
            write!(f, "{location}")?;
        }
        if self.0.is_probabilistic {
            f.write_str("\nnote: this error follows a probabilistic step; a run with proofs would settle it")?;
        }
        Ok(())
    }
}

impl Error {
    /// An error of the given kind, for implementations of this crate's traits.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            span: None,
            location: None,
            is_probabilistic: false,
            is_settled: false,
            is_over_budget: false,
            undeclared: None,
        }))
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether the error may rest on an unproved step. A refusal such as "not contained in the
    /// module" is a claim too, and is only as certain as the basis that it was read from.
    pub fn is_probabilistic(&self) -> bool {
        self.0.is_probabilistic
    }

    /// The error of work that has used up its budget. Whoever set the budget handles it.
    #[cold]
    pub(crate) fn over_budget() -> Self {
        let mut error = Self::new(ErrorKind::Limit, "this step passes the limit on work");
        error.0.is_over_budget = true;
        error
    }

    pub(crate) fn is_over_budget(&self) -> bool {
        self.0.is_over_budget
    }

    /// Marks the error as probabilistic if `unproved` holds, unless its cause lies outside the
    /// mathematics.
    pub(crate) fn marked_if(mut self, unproved: bool) -> Self {
        let is_claim = match self.kind() {
            ErrorKind::Invalid | ErrorKind::Undefined | ErrorKind::Limit => true,
            ErrorKind::Io | ErrorKind::TimedOut | ErrorKind::Cancelled => false,
        };
        self.0.is_probabilistic |= unproved && is_claim && !self.0.is_settled;
        self
    }

    /// Keeps unrelated steps of an enclosing computation from marking the error.
    pub(crate) fn settled(mut self) -> Self {
        self.0.is_settled = true;
        self
    }

    pub(crate) fn about_undeclared(mut self, name: String) -> Self {
        self.0.undeclared = Some(name);
        self
    }

    /// For an unknown name that stands where no parameter could.
    pub(crate) fn never_a_parameter(mut self) -> Self {
        self.0.undeclared = None;
        self
    }

    /// If the error is about an undeclared name, adds advice on how to declare it.
    pub(crate) fn advising_on_undeclared(mut self, advice: &dyn Fn(&str) -> String) -> Self {
        match self.0.undeclared.take() {
            Some(name) => self.advising(&advice(&name)),
            None => self,
        }
    }

    /// Adds the way to mend the fault to the message.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        self.0.message.extend(["; ", advice]);
        self
    }

    /// Ties the error to bytes of the text being read, unless a narrower place is known.
    pub(crate) fn at(mut self, span: &Range<usize>) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    /// Moves the span to a larger text that contains the one being read.
    pub(crate) fn map_span(
        mut self,
        outer: impl FnOnce(Option<Range<usize>>) -> Option<Range<usize>>,
    ) -> Self {
        self.0.span = outer(self.0.span.take());
        self
    }

    /// Turns the span into an excerpt of `text`, which came from the file `origin` if that is given.
    pub(crate) fn within(mut self, text: &str, origin: Option<&str>) -> Self {
        if let Some(span) = self.0.span.take()
            && self.0.location.is_none()
        {
            self.0.location = Some(Location::new(text, span, origin));
        }
        self
    }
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
