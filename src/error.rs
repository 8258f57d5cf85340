//! Why there is no result: bad input, a problem with no answer, or an answer without a proof.

use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

/// The result of anything in this crate that can refuse.
pub type Result<T> = std::result::Result<T, Error>;

/// A refusal, with one diagnostic for each fault found.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .diagnostics.iter().join("\n"))]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
    detail: Option<Arc<dyn Detail>>,
}

/// What an analysis had found out when it refused.
pub(crate) trait Detail: Any + fmt::Debug + Send + Sync + RefUnwindSafe {}

impl<T: Any + fmt::Debug + Send + Sync + RefUnwindSafe> Detail for T {}

/// The ways to get no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The problem or the request is wrong.
    Input,
    /// The problem is valid but has no answer, such as a frame that moves freely.
    NoAnswer,
    /// An answer was computed but could not be proved, so it is withheld.
    Unproven,
    /// The run was [cancelled](crate::Options::cancel_when).
    Cancelled,
}

/// One fault: its cause, where it is and what to do about it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The cause, in a sentence.
    pub message: String,
    /// What to try.
    pub hint: Option<String>,
    /// The line at fault, when the problem came from text.
    pub place: Option<Place>,
}

/// A position in a file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The file's name as it was given.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The line's text, shortened if it is very long.
    pub text: String,
    /// The key or the value at fault, as bytes of [`Source::text`](crate::Source::text). It may run
    /// over several lines, and is empty if something is missing at the end of one. For a whole node,
    /// support, section or member it is the name.
    pub span: Range<usize>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind, diagnostics, detail: None }
    }

    pub(crate) fn with_detail(self, detail: impl Detail) -> Self {
        Self { detail: Some(Arc::new(detail)), ..self }
    }

    pub(crate) fn detail<T: Detail>(&self) -> Option<&T> {
        (self.detail.as_deref()? as &dyn Any).downcast_ref()
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, vec![Diagnostic::new(message)])
    }

    pub(crate) fn no_answer(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoAnswer, vec![Diagnostic::new(message)])
    }

    pub(crate) fn unproven(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unproven, vec![Diagnostic::new(message)])
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        if let Some(last) = self.diagnostics.last_mut() {
            last.hint = Some(hint.into());
        }
        self
    }

    /// Which kind of refusal this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Every fault found, in the order of the file.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, place: None }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub(crate) fn at(mut self, place: Option<Place>) -> Self {
        self.place = place;
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(Place { file, line, column, text, .. }) = &self.place {
            write!(f, "\n  --> {file}:{line}:{column}\n  {line} | {text}")?;
        }
        if let Some(hint) = &self.hint {
            write!(f, "\n  hint: {hint}")?;
        }
        Ok(())
    }
}
