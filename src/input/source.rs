//! A problem's text, from a file, a stream or bytes in any usual encoding.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::model::frame;
use super::text::context::Context;
use super::text::encoding::{self, Decoded};
use super::text::syntax::{self, Parsed};
use super::values::table::Table;
use crate::error::{Error, Result};
use crate::model::Frame;

const MOST_MEBIBYTES: usize = 64;
const MOST_BYTES: usize = MOST_MEBIBYTES << 20;

/// The decoded text of a problem file, in TOML or JSON.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) text: String,
    pub(super) name: String,
    /// Where the paths that the problem names start from. Empty means the working directory.
    pub(super) folder: PathBuf,
    /// How the bytes were read, if that was a guess.
    pub(super) guess: Option<String>,
    /// The only files that the problem may name, if there is such a limit.
    pub(super) readable: Option<Vec<PathBuf>>,
}

impl Source {
    /// Reads a file of at most 64 MiB.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Error::input(format!("`{name}` is a folder, not a problem file")));
        }
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        if file.metadata().is_ok_and(|about| about.len() > MOST_BYTES as u64) {
            return Err(too_large(&name));
        }
        let folder = path.parent().map(Path::to_path_buf).unwrap_or_default();
        Ok(Self { folder, ..Self::from_reader(file, &name)? })
    }

    /// Reads a stream of at most 64 MiB. Messages call it `name`.
    pub fn from_reader(reader: impl Read, name: &str) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = reader.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(name, &error))?;
        Self::from_bytes(&bytes, name)
    }

    /// Decodes UTF-8 or UTF-16, or guesses an older encoding. Messages call the text `name`.
    pub fn from_bytes(bytes: &[u8], name: &str) -> Result<Self> {
        if bytes.len() > MOST_BYTES {
            return Err(too_large(name));
        }
        let Decoded { text, guess } = encoding::decode(bytes, name)?;
        Ok(Self { text, name: name.into(), folder: PathBuf::new(), guess, readable: None })
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What messages call the text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Checks the problem and returns its frame, or every fault found.
    pub fn frame(&self) -> Result<Frame> {
        self.read_with(frame::assemble).map(frame::with_warnings)
    }

    /// What `reader` makes of the top-level table, with the warnings; or every fault that it notes.
    pub(super) fn read_with<T>(
        &self,
        reader: impl FnOnce(&Table) -> Option<T>,
    ) -> Result<(T, Vec<String>)> {
        let parsed = syntax::parse(&self.text);
        let context = self.context(&parsed);
        let root = parsed.root(&context);
        if let Some(guess) = &self.guess {
            let at = parsed.text.find(|letter: char| !letter.is_ascii()).map(|at| (at..at).into());
            let advice = "if letters look wrong, save it as UTF-8";
            match root {
                Some(_) => context.warn("encodings", at, format!("{guess}; {advice}")),
                // Misread, half of a letter can look like a backslash.
                None => context.fault(at, guess.as_str()).hint(advice),
            }
        }
        frame::read(root.ok_or_else(|| context.refusal())?, &context, reader)
    }

    fn context<'a>(&'a self, parsed: &'a Parsed) -> Context<'a> {
        let mut context = parsed.context(&self.name, &self.folder);
        context.readable = self.readable.as_deref();
        context
    }
}

#[cfg(feature = "cli")]
impl Source {
    /// Text as if it stood at `path`, which can reach no file but those that are `readable`.
    pub(crate) fn confined(text: String, path: &Path, readable: Vec<PathBuf>) -> Self {
        let (name, folder) = (path.display().to_string(), path.parent().unwrap_or(path).into());
        Self { text, name, folder, guess: None, readable: Some(readable) }
    }

    /// What `reader` makes of the top-level table and its text, whatever faults it notes.
    pub(super) fn glance<T>(&self, reader: impl FnOnce(&Table, &str) -> Option<T>) -> Option<T> {
        let parsed = syntax::parse(&self.text);
        let (context, mut seen) = (self.context(&parsed), None);
        _ = frame::read(parsed.root(&context)?, &context, |problem| {
            seen = reader(problem, &parsed.text);
            Some(())
        });
        seen
    }
}

impl Frame {
    /// Reads and checks a problem file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Source::read(path)?.frame()
    }

    /// Checks the contents of a problem file. Messages call it `name`.
    pub fn from_bytes(bytes: &[u8], name: &str) -> Result<Self> {
        Source::from_bytes(bytes, name)?.frame()
    }
}

impl FromStr for Frame {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes(), "<text>")
    }
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => {
            Error::input(format!("cannot read `{name}`: there is no such file"))
        }
        _ => Error::input(format!("cannot read `{name}`: {error}")),
    }
}

fn too_large(name: &str) -> Error {
    Error::input(format!("`{name}` is larger than the limit of {MOST_MEBIBYTES} MiB"))
}
