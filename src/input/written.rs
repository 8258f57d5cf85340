//! A frame written back as a problem file.
//!
//! A frame keeps the tables that it was read from, so no key needs code of its own here.

use std::path::Path;

use serde::{Serialize, Serializer};
use serde_json::Value as Json;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table};

use super::text::value::Data;
use super::values::field::Field;
use super::values::spelling::same_word;
use super::{Size, Source};
use crate::error::{Error, Result};
use crate::model::{BySign, Frame, Stated};

/// Whole numbers below this are written without a point.
const WHOLE: f64 = 1e15;

impl Frame {
    /// A problem file in TOML that reads as this frame does, with any sizes that a design chose.
    /// Quantities keep the units that they were given in, and comments are lost. The paths of
    /// catalogues start from the working directory.
    ///
    /// # Errors
    /// The frame is a design in symbols, whose sizes a file would read as multiples of Mp.
    pub fn to_toml(&self) -> Result<String> {
        self.written(toml, Path::new(""))
    }

    /// The same as [`to_toml`](Self::to_toml), in JSON.
    pub fn to_json(&self) -> Result<String> {
        self.written(json, Path::new(""))
    }

    /// Saves a problem file that reads as this frame does: in JSON if its name ends in `.json`, and
    /// otherwise in TOML. It writes the whole file or leaves what was there.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let is_json = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
        let text =
            self.written(if is_json { json } else { toml }, path.parent().unwrap_or(path))?;
        crate::save::replace(path, &text)
            .map_err(|error| Error::input(format!("cannot write `{}`: {error}", path.display())))
    }

    fn written(&self, language: fn(&Json) -> String, folder: &Path) -> Result<String> {
        let mut tables = serde_json::from_str(&self.stated.json)
            .map_err(|error| Error::input(format!("the frame cannot be written: {error}")))?;
        if let (Json::Object(tables), Some(name)) = (&mut tables, &self.only_combination) {
            tables.retain(|key, _| !same_word(key, "only_combination"));
            tables.insert("only_combination".into(), name.as_str().into());
        }
        let (text, name) = (language(&tables), "<frame>".into());
        let source =
            Source { text, name, folder: self.stated.folder.clone(), guess: None, readable: None };
        let (source, sizes) = (source.moved_to(folder), self.chosen_sizes());
        if sizes.is_empty() {
            return Ok(source.text);
        } else if self.units.is_symbolic() {
            return Err(Error::input(
                "a design in symbols cannot be written: the file would read it as a multiple of Mp",
            ));
        }
        source.with_sizes(&sizes)
    }

    /// What a design has settled since the frame was read.
    fn chosen_sizes(&self) -> Vec<(String, Size)> {
        let open = self.stated.open_sections.iter().map(|&section| &self.sections[section]);
        let sized = open.filter(|section| !section.is_open()).filter_map(|section| {
            let size = (section.profile().map(|name| Size::Profile(name.into())))
                .or(section.mp.map(BySign::least).map(Size::Mp))
                .or(section.np.map(BySign::least).map(Size::Np));
            Some((section.name.clone(), size?))
        });
        let mut sizes: Vec<_> = sized.collect();
        if !sizes.is_empty() {
            sizes.extend(self.haunch_lengths.iter().filter_map(|open| {
                let member = &self.members[open.member];
                let (end, length) = (["start", "end"][open.end], member.haunches[open.end]?.length);
                Some((member.name.clone(), Size::Haunch { end, length }))
            }));
        }
        sizes
    }
}

/// What a frame keeps of the tree that it was read from.
pub(super) fn stated(frame: &Frame, root: Field) -> Stated {
    let (data, folder) = (&root.value.data, root.context.folder);
    let has_paths = matches!(data, Data::Table(entries) if entries.iter().any(|entry| same_word(&entry.key, "catalogues")));
    // The working directory may change before the frame is written.
    let absolute = has_paths.then(|| std::path::absolute(Path::new(".").join(folder)).ok());
    let open = frame.sections.iter().enumerate().filter(|(_, section)| section.is_open());
    Stated {
        json: serde_json::to_string(&Plain(data)).unwrap_or_default(),
        folder: absolute.flatten().unwrap_or_default(),
        open_sections: open.map(|(index, _)| index).collect(),
    }
}

/// The tree without its places, and without keys that have no value.
struct Plain<'a>(&'a Data);

impl Serialize for Plain<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        match self.0 {
            Data::Number(number) if number.is_infinite() => to.collect_str(number),
            Data::Number(number) if number.fract() == 0.0 && number.abs() < WHOLE => {
                to.serialize_i64(*number as i64)
            }
            Data::Number(number) => to.serialize_f64(*number),
            Data::Text(text) | Data::Date(text) => to.serialize_str(text),
            Data::Flag(flag) => to.serialize_bool(*flag),
            Data::List(items) => to.collect_seq(items.iter().map(|item| Plain(&item.data))),
            Data::Table(entries) => {
                let each = entries.iter().map(|entry| (&entry.key, Plain(&entry.value.data)));
                to.collect_map(
                    each.filter(|(_, value)| !matches!(value.0, Data::Null | Data::Other(_))),
                )
            }
            Data::Null | Data::Other(_) => to.serialize_unit(),
        }
    }
}

fn json(tables: &Json) -> String {
    format!("{tables:#}\n")
}

/// Laid out as the manual does it: a heading for each table and each load, and a line for each entry.
fn toml(tables: &Json) -> String {
    let lines = |table: &Json| entries(table).collect::<Table>();
    let mut document = DocumentMut::new();
    for (key, value) in tables.as_object().into_iter().flatten() {
        document[key] = match value {
            Json::Object(_) if !same_word(key, "units") => Item::Table(lines(value)),
            Json::Array(list) if list.first().is_some_and(Json::is_object) => {
                Item::ArrayOfTables(list.iter().map(lines).collect::<ArrayOfTables>())
            }
            _ => Item::Value(inline(value)),
        };
    }
    document.to_string()
}

fn entries(table: &Json) -> impl Iterator<Item = (&str, toml_edit::Value)> {
    table.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), inline(value)))
}

fn inline(value: &Json) -> toml_edit::Value {
    match value {
        Json::Number(number) => match number.as_i64() {
            Some(whole) => whole.into(),
            None => number.as_f64().unwrap_or_default().into(),
        },
        Json::String(text) => text.into(),
        Json::Bool(flag) => (*flag).into(),
        Json::Array(items) => items.iter().map(inline).collect(),
        Json::Object(_) | Json::Null => entries(value).collect(),
    }
}
