//! From the bytes that editors and spreadsheets save to text.

use std::str::Utf8Chunk;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

const UNITS: [&str; 8] = ["m²\"", "m³\"", "n²\"", "t²\"", "°C\"", "°F\"", "N·m", "×10"];

/// Text, with LF or CRLF at the end of each line.
pub(crate) struct Decoded {
    pub text: String,
    /// How it was read, as a clause, if that was a guess.
    pub guess: Option<String>,
}

pub(crate) fn decode(bytes: &[u8], name: &str) -> Result<Decoded> {
    let (decoded, guess) = match marked(bytes) {
        Some((encoding, mark)) if encoding != UTF_8 => (strictly(encoding, &bytes[mark..]), None),
        marked => match str::from_utf8(bytes) {
            Ok(text) => (Some(text.into()), None),
            Err(_) if marked.is_some() || is_mostly_utf8(bytes) => (
                Some(mended(bytes)),
                Some(
                    "the file is UTF-8 but for stray bytes, which were read as Windows-1252".into(),
                ),
            ),
            Err(_) => {
                let (encoding, text) = legacy(bytes);
                let name = encoding.name().replace("windows", "Windows");
                (Some(text), Some(format!("the file is not UTF-8 and was read as {name}")))
            }
        },
    };
    // Old editors close a file with Ctrl-Z, and some programs pad it with zeros.
    let text = decoded.as_deref().map(|text| text.trim_end_matches(['\0', '\u{1a}']));
    match text.map(|text| text.trim_start_matches('\u{feff}')) {
        Some(text) if !text.contains('\0') => {
            Ok(Decoded { text: with_usual_line_ends(text), guess })
        }
        _ => Err(Error::input(format!("`{name}` is not text in any usual encoding"))
            .hint("save it as plain text, in UTF-8")),
    }
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn marked(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
}

/// Other encodings seldom make a valid UTF-8 letter by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    letters >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

fn mended(bytes: &[u8]) -> String {
    let part = |chunk: Utf8Chunk| {
        chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    };
    bytes.utf8_chunks().map(part).collect()
}

fn legacy(bytes: &[u8]) -> (&'static Encoding, String) {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guessed = detector.guess(None, Utf8Detection::Deny);
    let western = WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    // A problem has few words to guess from, and another code page would spoil these units.
    let keeps_units =
        |text: &String| UNITS.iter().all(|unit| !western.contains(unit) || text.contains(unit));
    strictly(guessed, bytes)
        .filter(keeps_units)
        .map_or_else(|| (WINDOWS_1252, western.clone()), |text| (guessed, text))
}

fn with_usual_line_ends(text: &str) -> String {
    if !text.contains('\r') || text.matches('\r').count() == text.matches("\r\n").count() {
        return text.into();
    }
    // CR CR LF is a CRLF converted twice; a lone CR is how classic Mac OS ends a line.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
