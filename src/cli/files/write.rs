//! Adds to a stream, or replaces a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::identity::{self, Identity, Stream};
use crate::save::replace;

pub fn save(path: &Path, text: &str) -> io::Result<()> {
    let Some(descriptor) = identity::descriptor(path) else { return replace(path, text) };
    // A file opened anew has a position of its own, so the stream would later write over the text.
    let file = Identity::of(path);
    let is = |stream: Stream, number| {
        descriptor == number || file.is_some() && file == stream.identity()
    };
    if is(Stream::Output, 1) {
        append(io::stdout().lock(), text)
    } else if is(Stream::Error, 2) {
        append(io::stderr().lock(), text)
    } else {
        append(fs::File::options().append(true).open(path)?, text)
    }
}

/// A reader that stops listening is no fault.
fn append(mut stream: impl Write, text: &str) -> io::Result<()> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}
