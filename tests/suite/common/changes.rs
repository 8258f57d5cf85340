//! Ways to describe the same random frame differently.

use serde_json::{Value, json};

use super::Sketch;

pub fn scale(table: &mut Value, keys: &[&str], by: f64) {
    for key in keys {
        match table.get_mut(key) {
            Some(Value::Array(values)) => {
                values.iter_mut().for_each(|value| *value = json!(value.as_f64().unwrap() * by))
            }
            Some(Value::Object(by_sign)) => {
                by_sign.values_mut().for_each(|value| *value = json!(value.as_f64().unwrap() * by))
            }
            Some(Value::String(_)) => {}
            Some(value) => *value = json!(value.as_f64().unwrap() * by),
            None => {}
        }
    }
}

fn entries<'a>(sketch: &'a mut Sketch, table: &str) -> Vec<&'a mut Value> {
    match &mut sketch.0[table] {
        Value::Array(list) => list.iter_mut().collect(),
        table => table.as_object_mut().unwrap().values_mut().collect(),
    }
}

pub fn convert(
    sketch: &mut Sketch,
    (force_unit, force): (&str, f64),
    (length_unit, length): (&str, f64),
) {
    sketch.0["units"] = json!({ "force": force_unit, "length": length_unit });
    for node in entries(sketch, "nodes") {
        *node = json!([0, 1].map(|k| node[k].as_f64().unwrap() * length));
    }
    for part in entries(sketch, "members").into_iter().flat_map(end_parts) {
        scale(part, &["length", "zone"], length);
        scale(part, &["mp", "stiffness"], force * length);
    }
    for capacity in entries(sketch, "supports").into_iter().filter_map(|s| s.get_mut("capacity")) {
        scale(capacity, &["x", "y"], force);
        scale(capacity, &["rz"], force * length);
    }
    for spring in entries(sketch, "supports").into_iter().filter_map(|s| s.get_mut("spring")) {
        scale(spring, &["x", "y"], force / length);
        scale(spring, &["rz"], force * length);
    }
    for table in ["sections", "loads"] {
        for entry in entries(sketch, table) {
            scale(entry, &["fx", "fy", "np"], force);
            scale(entry, &["mz", "mp"], force * length);
            scale(entry, &["wx", "wy"], force / length);
            scale(entry, &["at", "over"], length);
            scale(entry, &["e"], force / length.powi(2));
            scale(entry, &["a"], length.powi(2));
            scale(entry, &["i"], length.powi(4));
        }
    }
}

/// A member's haunches and joints.
fn end_parts(member: &mut Value) -> impl Iterator<Item = &mut Value> {
    let tables = member.as_object_mut().unwrap().values_mut().filter_map(Value::as_object_mut);
    tables.flat_map(|ends| ends.values_mut())
}

/// Exchanges two keys, or two words, at every depth.
fn exchange(value: &mut Value, pair @ [a, b]: [&str; 2]) {
    let other = |word: &str| {
        if word == a {
            b
        } else if word == b {
            a
        } else {
            word
        }
        .to_owned()
    };
    match value {
        Value::String(word) => *word = other(word),
        Value::Object(table) => {
            table.values_mut().for_each(|inner| exchange(inner, pair));
            *table = table.iter().map(|(key, inner)| (other(key), inner.clone())).collect();
        }
        _ => {}
    }
}

/// For when every member's local y has changed sides.
fn turn_over(sketch: &mut Sketch) {
    exchange(&mut sketch.0, ["sagging", "hogging"]);
    exchange(&mut sketch.0["members"], ["top", "bottom"]);
}

pub fn mirror(sketch: &mut Sketch) {
    turn_over(sketch);
    entries(sketch, "nodes")
        .into_iter()
        .for_each(|node| node[0] = json!(-node[0].as_f64().unwrap()));
    entries(sketch, "supports").into_iter().for_each(|support| scale(support, &["angle"], -1.0));
    for load in entries(sketch, "loads") {
        let keys: &[&str] = if load["axes"] == "local" { &["wy"] } else { &["fx", "wx", "mz"] };
        scale(load, keys, -1.0);
    }
}

pub fn reverse(sketch: &mut Sketch) {
    let original = sketch.clone();
    turn_over(sketch);
    for member in entries(sketch, "members") {
        (member["from"], member["to"]) = (member["to"].clone(), member["from"].clone());
        exchange(member, ["start", "end"]);
        if let Value::Array(taper) = &mut member["section"] {
            taper.reverse();
        }
    }
    for load in entries(sketch, "loads").into_iter().filter(|load| load.get("member").is_some()) {
        let length = original.length(load["member"].as_str().unwrap());
        let from_far_end = |at: &Value| json!(length - at.as_f64().unwrap());
        if let Some(at) = load.get_mut("at") {
            *at = from_far_end(at);
        }
        if let Some(over) = load.get_mut("over") {
            *over = json!([from_far_end(&over[1]), from_far_end(&over[0])]);
        }
        if let Some(Value::Array(intensities)) = load.get_mut("wy") {
            intensities.reverse();
        }
        if load["axes"] == "local" {
            scale(load, &["wy"], -1.0);
        }
    }
}
