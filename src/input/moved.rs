//! A problem's text for saving in another folder, where its relative paths would lead nowhere.

use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use itertools::Itertools;
use jsonc_parser::ast;
use toml::de::{DeTable, DeValue};

use super::Source;
use super::text::syntax;
use super::values::spelling::same_word;

/// Where a string stands in the text, and its value.
type Quoted = (Range<usize>, String);

impl Source {
    /// The same problem as a file in `folder` must put it, so that its `catalogues` are still
    /// found. The folder must exist.
    #[must_use]
    pub fn moved_to(&self, folder: impl AsRef<Path>) -> Self {
        let real = |folder: &Path| Path::new(".").join(folder).canonicalize().ok();
        let ends = real(&self.folder).zip(real(folder.as_ref())).filter(|(old, new)| old != new);
        let Some((old, new)) = ends else { return self.clone() };
        let mut text = syntax::parse(&self.text).text.to_string();
        let paths = if syntax::is_json(&text) { in_json(&text) } else { in_toml(&text) };
        for (place, path) in paths.unwrap_or_default().into_iter().rev() {
            if Path::new(&path).is_relative() {
                // A JSON string is also a TOML string.
                let moved = format!("{}/{path}", way(&new, &old));
                text.replace_range(place, &serde_json::Value::from(moved).to_string());
            }
        }
        Self { text, folder: folder.as_ref().into(), ..self.clone() }
    }
}

/// The path that leads from one folder to another, with `/` between its parts.
fn way(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    // On another drive there is no relative way.
    if shared == 0 {
        return to.display().to_string();
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(to.components().skip(shared)).collect();
    way.iter().map(|part| part.to_string_lossy()).join("/")
}

fn in_toml(text: &str) -> Option<Vec<Quoted>> {
    let root = DeTable::parse(text).ok()?.into_inner();
    let (_, value) = root.iter().find(|(key, _)| same_word(key.get_ref(), "catalogues"))?;
    let paths = match value.get_ref() {
        DeValue::Array(list) => list.iter().collect(),
        _ => vec![value],
    };
    paths.into_iter().map(|path| Some((path.span(), path.get_ref().as_str()?.into()))).collect()
}

fn in_json(text: &str) -> Option<Vec<Quoted>> {
    let root = syntax::json_tree(text, false).ok()?.value?;
    let mut properties = root.as_object()?.properties.iter();
    let value = &properties.find(|key| same_word(key.name.as_str(), "catalogues"))?.value;
    let paths = value.as_array().map_or(std::slice::from_ref(value), |list| &list.elements);
    let quoted = |path: &ast::StringLit| (path.range.start..path.range.end, path.value.to_string());
    paths.iter().map(|path| path.as_string_lit().map(quoted)).collect()
}
