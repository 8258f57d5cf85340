//! The problem file that a command reads.

use std::io;
use std::path::{Path, PathBuf};

use rotula::Source;

pub struct Input {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    pub source: Source,
}

/// A result and the input that it came from, which saving it must not harm.
pub struct Answer<T> {
    pub result: T,
    pub input: Option<Input>,
}

impl Input {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> rotula::Result<Self> {
        Ok(if path == Path::new("-") {
            Self { path: None, source: Source::from_reader(io::stdin().lock(), "<stdin>")? }
        } else {
            Self { path: Some(path.into()), source: Source::read(path)? }
        })
    }
}
