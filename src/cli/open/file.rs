//! The one file that the page may read and write.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use rotula::Source;
use serde::Serialize;

use super::super::files::{self, OutputFile};
use super::{Failure, Outcome, guard};

/// Leaves a request room for the text with its quotes escaped.
const MOST_MEBIBYTES: u64 = guard::MOST_MEBIBYTES / 2;
const UNTITLED: &str = "untitled.toml";

#[derive(Default)]
pub struct ProblemFile {
    /// `None` until the first save names it.
    path: Option<PathBuf>,
    /// The catalogues that the file listed while the page had no hand in it.
    readable: Vec<PathBuf>,
    /// The version that they were listed in.
    listed_in: String,
    /// Once it has, the file may hold the page's words, and adds nothing to `readable`.
    page_has_saved: bool,
    /// A text box has only line feeds, so the file's own endings are put back on saving.
    has_crlf: bool,
}

/// The file as it is on disk.
#[derive(Default, Serialize)]
pub struct Stored {
    name: Option<String>,
    /// `None` if there is no file.
    pub text: Option<String>,
    /// Changes when the text does.
    pub version: Option<String>,
}

impl ProblemFile {
    pub fn open(path: Option<PathBuf>) -> Outcome<Self> {
        if let Some(path) = &path {
            let folder = Path::new(".").join(path.parent().unwrap_or(path));
            let why = match path.exists() {
                _ if path == Path::new("-") || files::is_stream(path) => {
                    "it is a stream, which cannot be saved"
                }
                true if !path.is_file() => "it is not a file",
                false if !folder.is_dir() => "its folder does not exist",
                _ => "",
            };
            if !why.is_empty() {
                return Err(Failure::Usage(format!("cannot open `{}`: {why}", path.display())));
            }
        }
        let mut file = Self { path, ..Self::default() };
        file.read()?;
        Ok(file)
    }

    pub fn read(&mut self) -> Outcome<Stored> {
        let Some(path) = &self.path else { return Ok(Stored::default()) };
        let name = Some(path.display().to_string());
        let Ok(about) = path.metadata() else { return Ok(Stored { name, ..Stored::default() }) };
        if about.len() > MOST_MEBIBYTES << 20 {
            return Err(Failure::Usage(format!(
                "`{}` is larger than the page's limit of {MOST_MEBIBYTES} MiB",
                path.display()
            )));
        }
        let source = Source::read(path)?;
        let text = source.text().replace("\r\n", "\n");
        let version = version(&text);
        if !self.page_has_saved && self.listed_in != version {
            (self.readable, self.listed_in) = (source.named_files(), version.clone());
        }
        self.has_crlf = text.len() < source.text().len();
        Ok(Stored { name, text: Some(text), version: Some(version) })
    }

    /// The page's text as a problem in the file's place.
    pub fn source(&self, text: String) -> Source {
        let path = self.path.as_deref().unwrap_or(Path::new(UNTITLED));
        Source::confined(text, path, self.readable.clone())
    }

    /// Replaces the file, if it is still the version that the page has `seen`. A file that has no
    /// name yet takes `name`, in the working folder.
    pub fn save(&mut self, text: &str, seen: Option<&str>, name: Option<&str>) -> Outcome<Stored> {
        let path = self.path.clone().map_or_else(|| new_path(name.unwrap_or_default()), Ok)?;
        if self.read()?.version.is_some_and(|now| Some(now.as_str()) != seen) {
            return Err(Failure::Usage("the file has changed in another program".into()));
        }
        let bytes = if self.has_crlf { text.replace('\n', "\r\n") } else { text.into() };
        files::save(&[OutputFile::new("Save", &path, bytes)], None, None)?;
        let name = Some(path.display().to_string());
        (self.path, self.page_has_saved) = (Some(path), true);
        Ok(Stored { name, text: Some(text.into()), version: Some(version(text)) })
    }
}

fn version(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

fn new_path(name: &str) -> Outcome<PathBuf> {
    let is_plain = |letter: char| letter.is_alphanumeric() || " ._-()".contains(letter);
    let is_problem = name.ends_with(".toml") || name.ends_with(".json");
    if !(is_problem && name.starts_with(char::is_alphanumeric) && name.chars().all(is_plain)) {
        return Err(Failure::Usage("give a plain name, such as frame.toml, with no folder".into()));
    }
    match Path::new(name).symlink_metadata() {
        Ok(_) => Err(Failure::Usage(format!("`{name}` exists; choose another name"))),
        Err(_) => Ok(name.into()),
    }
}
