//! From the bytes that editors and spreadsheets save to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// The text of UTF-8, UTF-16 or Windows-1252 bytes, with LF or CRLF at the end of each line.
pub(crate) fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let (encoding, mark) = detect(bytes);
    let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    // Old editors close a file with Ctrl-Z, and some programs pad it with zeros.
    let text = decoded.as_deref().map(|text| text.trim_end_matches(['\0', '\u{1a}']));
    match text.map(|text| text.trim_start_matches('\u{feff}')) {
        Some(text) if !text.contains('\0') => Ok(with_usual_line_ends(text)),
        _ => Err(Error::input(format!("`{name}` is not text in UTF-8, UTF-16 or Windows-1252"))
            .hint("save it as plain text, in UTF-8")),
    }
}

/// Whether the encoding is a guess: nothing tells one single-byte code page from another.
pub(crate) fn is_guessed(bytes: &[u8]) -> bool {
    detect(bytes).0 == WINDOWS_1252
}

/// The encoding, and the length of its byte-order mark.
fn detect(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    })
}

fn with_usual_line_ends(text: &str) -> String {
    if !text.contains('\r') || text.matches('\r').count() == text.matches("\r\n").count() {
        return text.into();
    }
    // CR CR LF is a CRLF converted twice; a lone CR is how classic Mac OS ends a line.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
