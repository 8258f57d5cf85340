//! The problem file's JSON Schema, drawn from the tables of keys.

use serde_json::{Map, Value, json};

use super::values::keys::{self, Key, Kind};

/// The JSON Schema of a problem file, which gives editors completion in JSON and in TOML.
///
/// It has keys and keywords in their usual letter case only, although Rotula reads any.
pub fn schema() -> String {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Rotula problem",
        "description": "A plane frame with its loads, for plastic analysis and design.",
    });
    if let (Value::Object(schema), Value::Object(keys)) = (&mut schema, table(keys::PROBLEM)) {
        schema.extend(keys);
    }
    format!("{schema:#}\n")
}

fn table(keys: &[Key]) -> Value {
    let property = |key: &Key| {
        let mut schema = form(&key.kind);
        schema["description"] = key.description.into();
        (key.name.to_string(), schema)
    };
    let properties: Map<String, Value> = keys.iter().map(property).collect();
    let required: Vec<_> = keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    json!({
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    })
}

fn form(kind: &Kind) -> Value {
    match kind {
        Kind::Text => json!({ "type": "string" }),
        Kind::Name => json!({ "type": ["string", "integer"] }),
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Quantity(dimension) => {
            json!({ "type": ["number", "string"], "examples": [dimension.example] })
        }
        Kind::Word(words) => json!({ "enum": words }),
        Kind::Pair(item) => {
            json!({ "type": "array", "items": form(item), "minItems": 2, "maxItems": 2 })
        }
        Kind::List(item) => json!({ "type": "array", "items": form(item) }),
        Kind::Table(keys) => table(keys),
        Kind::Named(item) => json!({ "type": "object", "additionalProperties": form(item) }),
        Kind::Either(kinds) => {
            json!({ "anyOf": kinds.iter().map(form).collect::<Vec<_>>() })
        }
    }
}
