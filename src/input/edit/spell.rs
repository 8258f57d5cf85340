//! Keys and values as the manual writes them.

use itertools::Itertools;
use serde_json::{Map, Value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    Toml,
    Json,
}

impl Language {
    pub fn key(self, key: &str) -> String {
        let is_bare = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
        if self == Self::Toml && !key.is_empty() && key.chars().all(is_bare) {
            key.into()
        } else {
            self.value(&key.into())
        }
    }

    pub fn value(self, value: &Value) -> String {
        match value {
            Value::Array(items) => format!("[{}]", items.iter().map(|v| self.value(v)).join(", ")),
            Value::Object(table) if !table.is_empty() => {
                format!("{{ {} }}", self.statements(table).join(", "))
            }
            // A JSON string is a TOML string, but for this one character.
            _ => value.to_string().replace('\u{7f}', "\\u007f"),
        }
    }

    /// Several keys are for TOML alone.
    pub fn dotted(self, keys: &[&str]) -> String {
        keys.iter().map(|key| self.key(key)).join(".")
    }

    pub fn statement(self, keys: &[&str], value: &Value) -> String {
        let sign = if self == Self::Toml { " =" } else { ":" };
        format!("{}{sign} {}", self.dotted(keys), self.value(value))
    }

    pub fn statements(self, table: &Map<String, Value>) -> Vec<String> {
        table.iter().map(|(key, value)| self.statement(&[key], value)).collect()
    }
}
