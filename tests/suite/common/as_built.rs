//! Gives a random frame tapers, haunches, joints, sizes by sign, one-way bars and weak supports.

use fastrand::Rng;
use serde_json::{Value, json};

use super::sketch::{Sketch, between};

const ENDS: [(&str, &str); 2] = [("start", "from"), ("end", "to")];

pub(super) fn alter(sketch: &mut Sketch, random: &mut Rng) {
    if random.bool() {
        let section = &mut sketch.0["sections"]["s1"];
        section["mp"] = by_sign(random, ["sagging", "hogging"], 60.0, 200.0);
        section["i"] = json!({ "sagging": 2e-4, "hogging": between(random, 0.6, 3.0) * 1e-4 });
        if section.get("np").is_some() {
            section["np"] = by_sign(random, ["tension", "compression"], 300.0, 1200.0);
        }
    }
    for name in sketch.members() {
        if name.starts_with("brace") {
            sketch.0["members"][&name]["acts"] =
                json!(if random.bool() { "tension" } else { "compression" });
        } else {
            vary(sketch, random, &name);
            join(&mut sketch.0["members"][&name], random);
        }
    }
    if random.u8(..4) == 0 {
        sketch.0["sections"]["rod"] = json!({ "np": 30, "e": 2.1e8, "a": 2e-4 });
        for (name, from, to) in [("rod0", "n00", "n11"), ("rod1", "n10", "n01")] {
            sketch.0["members"][name] = json!({ "from": from, "to": to, "section": "rod", "acts": "tension", "release": "both" });
        }
    }
    // The first base is fixed, so that the frame cannot tip over.
    sketch.0["supports"]["n00"] = json!("fixed");
    for support in sketch.0["supports"].as_object_mut().unwrap().values_mut().skip(1) {
        let size = between(random, 10.0, 80.0);
        *support = match random.u8(..8) {
            0 => json!(["x", "+y"]),
            1 => json!("nominally pinned"),
            2 => json!({ "hold": "fixed", "capacity": { "rz": size } }),
            3 => json!({ "hold": "pinned", "spring": { "rz": 8000 }, "capacity": { "rz": size } }),
            4 => json!({ "hold": "fixed", "capacity": { "x": size, "y": 4.0 * size } }),
            _ => continue,
        };
    }
}

fn by_sign(random: &mut Rng, signs: [&str; 2], low: f64, high: f64) -> Value {
    signs.into_iter().map(|sign| (sign, between(random, low, high))).collect()
}

fn vary(sketch: &mut Sketch, random: &mut Rng, name: &str) {
    let ([from, to], own) = (sketch.ends(name), sketch.0["members"][name].clone());
    match random.u8(..8) {
        0 => {
            let other = format!("s{}", random.u8(..3));
            sketch.0["members"][name]["section"] = json!([own["section"], other]);
        }
        1 => {
            for (section, h, b) in [("deep", "400 mm", "150 mm"), ("shallow", "180 mm", "120 mm")] {
                let shape = json!({ "type": "i", "h": h, "b": b, "tf": "10 mm", "tw": "6 mm" });
                sketch.0["sections"][section] = json!({ "shape": shape, "steel": "S275" });
            }
            sketch.0["members"][name]["section"] =
                json!(if random.bool() { ["deep", "shallow"] } else { ["shallow", "deep"] });
        }
        2 | 3 if (to[0] - from[0]).abs() > 2.0 => {
            sketch.0["sections"]["rolled"] = json!({ "profile": "IPE 240", "steel": "S275" });
            sketch.0["members"][name]["section"] = json!("rolled");
            let face = if to[0] > from[0] { "bottom" } else { "top" };
            for (end, node) in ENDS.into_iter().skip(random.usize(..2)) {
                sketch.0["members"][name]["haunch"][end] =
                    json!({ "length": between(random, 0.4, 1.1), "face": face });
                if random.bool() {
                    zone_under(sketch, &own[node]);
                }
            }
        }
        _ => {}
    }
}

/// Keeps the column under a node from yielding within the depth of the haunch there.
fn zone_under(sketch: &mut Sketch, node: &Value) {
    for name in sketch.members().into_iter().filter(|name| !name.starts_with("brace")) {
        let [from, to] = sketch.ends(&name);
        let (end, top) = ENDS[usize::from(to[1] > from[1])];
        if (to[1] - from[1]).abs() == 4.0 && sketch.0["members"][&name][top] == *node {
            sketch.0["members"][&name]["joints"][end]["zone"] = json!("haunch");
        }
    }
}

fn join(member: &mut Value, random: &mut Rng) {
    for (end, _) in ENDS {
        if member.get("release").is_some_and(|release| release == end) {
            continue;
        }
        member["joints"][end] = match random.u8(..16) {
            0 => json!({ "mp": between(random, 30.0, 120.0) }),
            1 => {
                json!({ "mp": by_sign(random, ["sagging", "hogging"], 30.0, 120.0), "stiffness": 9000 })
            }
            2 => json!({ "stiffness": between(random, 2e3, 5e4) }),
            3 => json!({ "zone": between(random, 0.1, 0.6) }),
            4 => json!({ "zone": 0.3, "mp": between(random, 60.0, 160.0) }),
            _ => continue,
        };
    }
}
