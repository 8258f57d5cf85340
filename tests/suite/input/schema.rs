//! The schema describes the files that Rotula reads.

use serde_json::Value;

use super::{PORTAL, as_json};
use crate::common::rotula;

/// Validates against those parts of JSON Schema that the schema uses.
fn fits(value: &Value, schema: &Value) -> bool {
    let is_a = |kind: &Value| match kind.as_str().unwrap() {
        "object" => value.is_object(),
        "array" => value.is_array(),
        "string" => value.is_string(),
        "boolean" => value.is_boolean(),
        "integer" => value.is_i64(),
        // TOML's inf becomes null.
        _ => value.is_number() || value.is_null(),
    };
    let each = |key: &str| schema[key].as_array().map(|items| items.iter());
    let entry_fits = |(key, value): (&String, &Value)| {
        fits(value, schema["properties"].get(key).unwrap_or(&schema["additionalProperties"]))
    };
    if let Some(mut choices) = each("anyOf") {
        choices.any(|choice| fits(value, choice))
    } else if let Some(mut words) = each("enum") {
        words.any(|word| word == value)
    } else {
        schema.is_object()
            && each("type").map_or_else(|| is_a(&schema["type"]), |mut kinds| kinds.any(is_a))
            && each("required")
                .into_iter()
                .flatten()
                .all(|key| value.get(key.as_str().unwrap()).is_some())
            && value.as_object().into_iter().flatten().all(entry_fits)
            && value.as_array().into_iter().flatten().all(|item| fits(item, &schema["items"]))
    }
}

pub fn fits_schema(toml: &str) -> bool {
    fits(&as_json(toml), &serde_json::from_str(&rotula::schema()).unwrap())
}

#[test]
fn the_schema_accepts_the_portal_and_rejects_slips() {
    assert!(fits_schema(PORTAL));
    for (old, new) in
        [("fx", "fq"), ("\"fixed\"", "\"fixt\""), ("from = \"A\", ", ""), ("[0, 5]", "5")]
    {
        assert!(!fits_schema(&PORTAL.replace(old, new)), "{new}");
    }
}

#[test]
fn the_command_prints_the_schema() {
    assert_eq!(rotula(&["schema"]).json()["properties"]["members"]["type"], "object");
}
