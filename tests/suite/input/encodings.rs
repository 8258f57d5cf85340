//! The bytes that Windows, old editors and other locales save.

use rotula::{ErrorKind, Frame};

use super::{PORTAL, as_json, meaning};
use crate::common::frame;

fn accented() -> String {
    PORTAL
        .replace("Portal", "Pórtico – 8 m")
        .replace("\"frame\"", "\"träger\"")
        .replace("frame =", "\"träger\" =")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_marked_or_evident_encoding_gives_the_same_frame() {
    for text in [accented(), format!("{:#}", as_json(&accented()))] {
        let marked = format!("\u{feff}{text}");
        let forms = [
            marked.clone().into_bytes(),
            format!("\u{feff}{marked}").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("{text}\u{1a}").into_bytes(),
            text.replace(' ', "\u{a0}")
                .replace("Pórtico\u{a0}–\u{a0}8\u{a0}", "Pórtico – 8 ")
                .into_bytes(),
            text.replace('\n', "\n\u{200b}").into_bytes(),
        ];
        for (index, bytes) in forms.iter().enumerate() {
            let read =
                Frame::from_bytes(bytes, "portal").unwrap_or_else(|e| panic!("{index}: {e}"));
            assert_eq!(meaning(&read), meaning(&frame(&accented())), "form {index}");
            assert_eq!(read.warnings(), [""; 0], "form {index}");
        }
    }
}

#[test]
fn a_code_page_is_read_as_windows_1252_with_a_warning() {
    let text = accented();
    let read = Frame::from_bytes(&encoding_rs::WINDOWS_1252.encode(&text).0, "portal").unwrap();
    assert_eq!(meaning(&read), meaning(&frame(&text)));
    assert!(matches!(read.warnings(), [only] if only.contains("Windows-1252")));
}

#[test]
fn other_code_pages_are_guessed_with_a_warning() {
    for (encoding, title) in [
        (encoding_rs::SHIFT_JIS, "門形ラーメンの表示"),
        (encoding_rs::WINDOWS_1251, "Однопролётная стальная рама"),
        (encoding_rs::GBK, "单跨门式刚架的计算"),
    ] {
        let read =
            Frame::from_bytes(&encoding.encode(&PORTAL.replace("Portal", title)).0, "portal")
                .unwrap();
        assert_eq!(read.title(), Some(title));
        assert!(read.warnings()[0].contains("is not UTF-8"));
    }
}

#[test]
fn one_stray_byte_leaves_the_rest_of_utf8_alone() {
    let read =
        Frame::from_bytes(&[accented().as_bytes(), b"# 20 \xb0C\n"].concat(), "portal").unwrap();
    assert_eq!(meaning(&read), meaning(&frame(&accented())));
    assert!(read.warnings()[0].contains("stray bytes"));
}

#[test]
fn an_accent_matches_whether_or_not_it_is_stored_with_its_letter() {
    let text = accented().replacen("section = \"träger\"", "section = \"tra\u{308}ger\"", 1);
    assert_eq!(meaning(&frame(&text)), meaning(&frame(&accented())));
}

#[test]
fn mending_leaves_strings_and_comments_alone() {
    let title = "The “north”, or main, portal at −5,5 °C";
    let text =
        PORTAL.replace("\"Portal\"", &format!("\"{title}\" # it’s \"cold")).replace("-10", "−10");
    assert_eq!(frame(&text).title(), Some(title));
}

#[test]
fn what_is_not_text_is_refused() {
    let error = Frame::from_bytes(b"PK\x03\x04\x14\0\x06\0\xff", "frame.xlsx").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().starts_with("`frame.xlsx` is not text"));
}

#[test]
fn a_fault_shows_its_path_line_and_column() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mon portique à deux pieds.toml");
    std::fs::write(&path, accented().replace("mp = 20", "mp = -20").replace('\n', "\r\n")).unwrap();
    let shown = Frame::read(&path).unwrap_err().to_string();
    let place = format!("--> {}:14:19\n  14 | \"träger\" = {{ mp = -20,", path.display());
    assert!(shown.contains(&place), "{shown}");
    assert!(Frame::read(folder.path()).unwrap_err().to_string().contains("is a folder"));
    assert!(Frame::read(folder.path().join("x")).unwrap_err().to_string().contains("no such file"));
}
