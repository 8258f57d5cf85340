//! What every reader shares: the units, and the faults and warnings found so far.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::lines::Lines;
use super::typography::Shift;
use super::value::Offset;
use crate::error::{Diagnostic, Error, ErrorKind, Place, Result};
use crate::model::FrameKind;
use crate::order::Order;
use crate::units::Units;

/// Faults beyond this many are only counted, which also bounds the time spent on suggestions.
pub(crate) const MOST_FAULTS: usize = 30;
/// Warnings of one kind beyond this many are left out.
pub(crate) const MOST_WARNINGS: usize = 10;

pub(crate) struct Context<'a> {
    lines: Lines<'a>,
    /// Where the paths that the problem names start from.
    pub folder: &'a Path,
    /// The only files that the problem may name, if there is such a limit.
    pub readable: Option<&'a [PathBuf]>,
    pub units: Cell<Units>,
    pub kind: Cell<FrameKind>,
    faults: RefCell<Vec<Diagnostic>>,
    fault_count: Cell<usize>,
    warnings: RefCell<IndexMap<&'static str, Vec<String>>>,
}

/// A fault already noted, to which a hint may be added.
pub(crate) struct Fault<'a> {
    faults: &'a RefCell<Vec<Diagnostic>>,
    index: Option<usize>,
}

impl<'a> Context<'a> {
    pub fn new(file: &'a str, text: &'a str, folder: &'a Path) -> Self {
        Self {
            lines: Lines::new(file, text),
            folder,
            readable: None,
            units: Cell::default(),
            kind: Cell::default(),
            faults: RefCell::default(),
            fault_count: Cell::default(),
            warnings: RefCell::default(),
        }
    }

    /// For a text that was mended, so that spans are those of the text as it was given.
    pub fn shifted(mut self, shifts: &'a [Shift]) -> Self {
        self.lines.shifts = shifts;
        self
    }

    pub fn place(&self, at: Offset) -> Option<Place> {
        at.map(|span| self.lines.place(span))
    }

    pub fn line(&self, offset: usize) -> usize {
        self.lines.number(offset)
    }

    pub fn fault(&self, at: Offset, message: impl Into<String>) -> Fault<'_> {
        let index = Some(self.fault_count.get()).filter(|&index| index < MOST_FAULTS);
        self.fault_count.set(self.fault_count.get() + 1);
        if index.is_some() {
            self.faults.borrow_mut().push(Diagnostic::new(message).at(self.place(at)));
        }
        Fault { faults: &self.faults, index }
    }

    pub fn is_sound(&self) -> bool {
        self.fault_count.get() == 0
    }

    /// Notes a likely slip. `kind` is a plural that names such slips when there are too many to list.
    pub fn warn(&self, kind: &'static str, at: Offset, message: impl Into<String>) {
        let mut warnings = self.warnings.borrow_mut();
        let alike = warnings.entry(kind).or_default();
        if alike.len() < MOST_WARNINGS {
            let line = at.map(|span| format!(" (line {})", self.line(span.start)));
            alike.push(message.into() + &line.unwrap_or_default());
        } else if alike.len() == MOST_WARNINGS {
            alike.push(format!("there are more {kind}; only the first {MOST_WARNINGS} are listed"));
        }
    }

    /// The faults in the order of the file, or the warnings if there is no fault.
    pub fn verdict(&self) -> Result<Vec<String>> {
        if self.is_sound() {
            return Ok(self.warnings.take().into_values().flatten().collect());
        }
        Err(self.refusal())
    }

    pub fn refusal(&self) -> Error {
        let mut faults = self.faults.take();
        let position = |place: &Place| (place.line, place.column);
        faults.order_by_key(|fault| fault.place.as_ref().map_or((usize::MAX, 0), position));
        let unlisted = self.fault_count.get() - faults.len();
        if unlisted > 0 {
            faults.push(Diagnostic::new(format!(
                "and {}",
                crate::words::count(unlisted, "more fault")
            )));
        }
        Error::new(ErrorKind::Input, faults)
    }
}

impl Fault<'_> {
    pub fn hint(self, hint: impl Into<String>) {
        self.hint_with(|| Some(hint.into()));
    }

    /// Works the hint out only if the fault will be shown.
    pub fn hint_with(self, hint: impl FnOnce() -> Option<String>) {
        if let Some(index) = self.index {
            self.faults.borrow_mut()[index].hint = hint();
        }
    }
}
