//! Load cases, and the title block.

use super::{Data, Fields, Quantity, text};
use crate::model::CaseKind;

/// What a load case is.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Case(pub(super) Fields);

impl Case {
    /// A case of which nothing is said yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its kind, from which EN 1990 makes the combinations.
    pub fn kind(self, kind: CaseKind) -> Self {
        Self(self.0.with("kind", text(kind.word())))
    }

    quantities! {
        /// ψ₀, in place of the recommended value.
        psi,
    }

    /// Keeps it from acting with the other cases of this group.
    pub fn group(self, name: impl Into<String>) -> Self {
        Self(self.0.with("group", text(name)))
    }

    /// Lets each member's share of it be on or off.
    pub fn pattern(self) -> Self {
        Self(self.0.with("pattern", Data::Flag(true)))
    }
}

/// The title block of a calculation.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Project(pub(super) Fields);

impl Project {
    /// An empty title block.
    pub fn new() -> Self {
        Self::default()
    }

    /// The job's name or number.
    pub fn job(self, job: impl Into<String>) -> Self {
        Self(self.0.with("job", text(job)))
    }

    /// Who made the calculation.
    pub fn author(self, author: impl Into<String>) -> Self {
        Self(self.0.with("author", text(author)))
    }

    /// Who checks it.
    pub fn checker(self, checker: impl Into<String>) -> Self {
        Self(self.0.with("checker", text(checker)))
    }

    /// Its date.
    pub fn date(self, date: impl Into<String>) -> Self {
        Self(self.0.with("date", text(date)))
    }

    /// Its revision.
    pub fn revision(self, revision: impl Into<String>) -> Self {
        Self(self.0.with("revision", text(revision)))
    }
}
