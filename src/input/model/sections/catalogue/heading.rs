//! What a catalogue's column holds, and in which unit, from its heading.

use crate::input::text::numeral;
use crate::input::values::quantity::length_unit;

/// Each column's key, then the other headings that mean it.
const COLUMNS: [&[&str]; 12] = [
    &["name", "profile", "section", "designation", "size", "label"],
    &["type"],
    &["family", "series"],
    &["h", "height", "depth"],
    &["b", "bf", "width"],
    &["d", "diameter", "od"],
    &["t", "thickness", "wallthickness"],
    &["tf", "flangethickness"],
    &["tw", "webthickness"],
    &["r", "r1", "radius", "rootradius"],
    &["a", "area"],
    &["mass", "g"],
];

pub(super) const DIMENSIONS: [&str; 7] = ["h", "b", "d", "t", "tf", "tw", "r"];

pub(super) struct Heading {
    /// `None` for a column that is not read.
    pub key: Option<&'static str>,
    pub unit: Option<String>,
}

impl Heading {
    /// Reads `tw`, `t_w (mm)`, `Web thickness [mm]`, `tw/mm`, `tw_mm` and the like.
    pub fn parse(text: &str) -> Self {
        let text = numeral::plain(text);
        let text = text.trim_start_matches(['#', ' ']);
        let bracketed = text.split_once(['(', '[']);
        let suffixed = || {
            let (word, unit) = text.rsplit_once([' ', '_', '/', ','])?;
            let is_unit = length_unit(unit.trim_end_matches(['^', '2'])).is_some();
            is_unit.then(|| (word.strip_suffix(" in").unwrap_or(word), unit))
        };
        let (word, unit) = bracketed.or_else(suffixed).unwrap_or((text, ""));
        let word: String = word.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
        let key = COLUMNS.iter().find(|words| words.contains(&&*word)).map(|words| words[0]);
        Self { key, unit: unit_in(unit) }
    }

    pub fn is_dimension(&self) -> bool {
        self.key.is_some_and(|key| DIMENSIONS.contains(&key))
    }
}

/// The text of a unit without its brackets, if there is any.
pub(super) fn unit_in(text: &str) -> Option<String> {
    let unit = text.trim_matches(['(', ')', '[', ']', ' ', '.']);
    (!unit.is_empty()).then(|| unit.into())
}
