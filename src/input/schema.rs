//! The problem file's JSON Schema, drawn from the tables of keys.

use schemars::{Schema, json_schema};
use serde_json::{Map, Value};

use super::values::keys::{self, Key, Kind};

/// The JSON Schema of a problem file, which gives editors completion in JSON and in TOML.
///
/// It has keys and keywords in their usual letter case only, although Rotula reads any.
pub fn schema() -> String {
    let mut schema = json_schema!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Rotula problem",
        "description": "A plane frame with its loads, for plastic analysis and design.",
    });
    schema.ensure_object().append(table(keys::PROBLEM).ensure_object());
    format!("{:#}\n", schema.as_value())
}

fn table(keys: &[Key]) -> Schema {
    let property = |key: &Key| {
        let mut schema = form(&key.kind);
        schema.insert("description".into(), key.description.into());
        (key.name.to_string(), schema.to_value())
    };
    let properties: Map<String, Value> = keys.iter().map(property).collect();
    let required: Vec<_> = keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    json_schema!({
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    })
}

fn form(kind: &Kind) -> Schema {
    match kind {
        Kind::Text => json_schema!({ "type": "string" }),
        Kind::Name => json_schema!({ "type": ["string", "integer"] }),
        Kind::Flag => json_schema!({ "type": "boolean" }),
        Kind::Quantity(dimension) => {
            json_schema!({ "type": ["number", "string"], "examples": [dimension.example] })
        }
        Kind::Word(words) => json_schema!({ "enum": words }),
        Kind::Pair(item) => {
            json_schema!({ "type": "array", "items": form(item), "minItems": 2, "maxItems": 2 })
        }
        Kind::List(item) => json_schema!({ "type": "array", "items": form(item) }),
        Kind::Table(keys) => table(keys),
        Kind::Named(item) => json_schema!({ "type": "object", "additionalProperties": form(item) }),
        Kind::Either(kinds) => {
            json_schema!({ "anyOf": kinds.iter().map(form).collect::<Vec<_>>() })
        }
    }
}
