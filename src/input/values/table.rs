//! A table with a fixed set of keys.

use super::field::Field;
use super::keys::{self, Key, Kind};
use super::quantity::Dimension;
use super::spelling::nearest;
use super::spelling::same_word;
use crate::input::text::value::{Data, Entry, excerpt};
use crate::model::FrameKind;
use crate::words::list;

pub(crate) const MAKES_A_GRILLAGE: &str =
    "`kind = \"grillage\"` at the top of the file makes it a grillage";

pub(crate) struct Table<'a> {
    /// The table as a whole.
    pub field: Field<'a>,
    known: Vec<(&'static str, &'a Entry)>,
    /// Some key was unknown, so one that seems to be missing is probably just misspelt.
    pub has_strays: bool,
}

impl<'a> Field<'a> {
    /// This value as a table of `keys`. Unknown and repeated keys are faults.
    pub fn table(self, keys: &'static [Key]) -> Option<Table<'a>> {
        let kind = self.context.kind.get();
        let Data::Table(entries) = &self.value.data else {
            self.expected("a table of keys and values").hint(all_keys(keys, kind));
            return None;
        };
        let mut table = Table { field: self, known: Vec::new(), has_strays: false };
        for entry in entries {
            match keys.iter().find(|key| same_word(key.name, &entry.key)) {
                Some(&Key { name, only: Some((own, otherwise)), .. }) if own != kind => {
                    table.has_strays = true;
                    let [own, noun] = [own, kind].map(FrameKind::noun);
                    let fault = format!(
                        "{self} has `{name}`, which is a {own}'s key, and this is a {noun}"
                    );
                    self.context.fault(entry.at, fault).hint(match kind {
                        FrameKind::Plane => format!("{otherwise}; {MAKES_A_GRILLAGE}"),
                        FrameKind::Grillage => otherwise.into(),
                    });
                }
                Some(key) if table.has(key.name) => {
                    let twice = format!("{self} has the key `{}` twice", key.name);
                    self.context
                        .fault(entry.at, twice)
                        .hint("letter case does not tell keys apart");
                }
                // Programs write null for "not given", but also for a number that came out as nan.
                Some(Key { kind: Kind::Text | Kind::Name | Kind::Word(_), .. })
                    if matches!(entry.value.data, Data::Null) => {}
                Some(key) => table.known.push((key.name, entry)),
                None => {
                    table.has_strays = true;
                    let unknown = format!("{self} has an unknown key `{}`", excerpt(&entry.key));
                    self.context
                        .fault(entry.at, unknown)
                        .hint_with(|| Some(advice(&entry.key, keys, kind)));
                }
            }
        }
        Some(table)
    }
}

fn advice(typed: &str, keys: &[Key], kind: FrameKind) -> String {
    let names = keys.iter().filter(|key| key.suits(kind)).map(|key| key.name);
    let usual = keys::USUAL_SLIPS
        .iter()
        .find(|(slip, meant)| same_word(slip, typed) && names.clone().any(|name| name == *meant));
    if let Some(meant) = usual.map(|&(_, meant)| meant).or_else(|| nearest(typed, names)) {
        return format!("did you mean `{meant}`?");
    }
    if keys::PROBLEM.iter().any(|key| same_word(key.name, typed)) {
        return format!("`{typed}` belongs at the top of the file, above the first [heading]");
    }
    all_keys(keys, kind)
}

fn all_keys(keys: &[Key], kind: FrameKind) -> String {
    let names: Vec<_> = keys.iter().filter(|key| key.suits(kind)).map(|key| key.name).collect();
    format!("the keys here are {}", names.join(", "))
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        let &(key, entry) = self.known.iter().find(|(name, _)| *name == key)?;
        Some(Field { value: &entry.value, at: entry.value.at, key, ..self.field })
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// Those of `keys` that are present.
    pub fn among(&self, keys: &[&str]) -> impl Iterator<Item = Field<'a>> {
        keys.iter().filter_map(|key| self.get(key))
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        self.among(keys).next().is_some()
    }

    pub fn require(&self, key: &str) -> Option<Field<'a>> {
        let field = self.get(key);
        if field.is_none() {
            self.lacks(&format!("`{key}`"));
        }
        field
    }

    /// Notes that something is missing, unless a misspelt key has been reported already.
    pub fn lacks(&self, what: &str) {
        if !self.has_strays {
            self.field.fault(format!("needs {what}"));
        }
    }

    /// Notes a fault if any of `keys` is present: they make no sense in `setting`.
    pub fn forbid(&self, keys: &[&str], setting: &str) {
        let present: Vec<_> = self.among(keys).collect();
        if let Some(first) = present.first() {
            let keys = list(present.iter().map(|field| format!("`{}`", field.key)));
            self.field
                .context
                .fault(first.at, format!("{} cannot have {keys} {setting}", self.field));
        }
    }

    /// An optional finite quantity.
    pub fn quantity(&self, key: &str, dimension: Dimension) -> Option<f64> {
        self.get(key)?.quantity(dimension)
    }

    /// An optional quantity above zero.
    pub fn positive(&self, key: &str, dimension: Dimension) -> Option<f64> {
        self.get(key)?.positive(dimension)
    }
}
