//! Seeded problems, for the tests of the screens and of the tiers.

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::space::{DesignSpace, Pick};
use crate::model::Frame;

/// `ROTULA_SEEDS` multiplies the count, as in the suite.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("ROTULA_SEEDS").map_or(1, |times| times.parse().unwrap())
}

fn between(random: &mut Rng, [low, high]: [f64; 2]) -> f64 {
    low + (high - low) * random.f64()
}

/// Up to three storeys and bays, perhaps with pitched rafters, a squat storey, heavy loads on the columns,
/// pins, springs and braces.
pub fn building(random: &mut Rng) -> Value {
    let (bays, storeys) = (random.usize(1..=3), random.usize(1..=3));
    let mut running = |count: usize, sizes: [f64; 2]| {
        let steps = (0..count).map(|_| between(random, sizes)).collect_vec();
        (0..=count).map(|k| steps[..k].iter().sum::<f64>()).collect_vec()
    };
    let (xs, ys) = (running(bays, [4.0, 11.0]), running(storeys, [1.5, 5.5]));
    let (mut nodes, mut members, mut loads) = (Map::new(), Map::new(), Vec::new());
    let mut add = |from: &str, to: &str, section: &str, release: Option<&str>| {
        let mut own = json!({ "from": from, "to": to, "section": section });
        release.into_iter().for_each(|release| own["release"] = release.into());
        members.insert(format!("{from}-{to}"), own);
        format!("{from}-{to}")
    };
    let node = |line: usize, floor: usize| format!("n{line}_{floor}");
    let (rise, is_braced) = (between(random, [-1.0, 1.5]), random.usize(..3) == 0);
    let (heaviest, wind) = ([90.0, 600.0][random.usize(..2)], [1.0, -1.0][random.usize(..2)]);
    for (line, floor) in (0..=bays).cartesian_product(0..=storeys) {
        let own = node(line, floor);
        nodes.insert(own.clone(), json!([xs[line], ys[floor]]));
        if floor == 0 {
            continue;
        }
        add(&node(line, floor - 1), &own, if line % bays == 0 { "outer" } else { "inner" }, None);
        loads.push(
            json!({ "node": own, "fx": wind * between(random, [-5.0, 25.0]), "fy": -heaviest * random.f64() }),
        );
        if line == 0 {
            continue;
        }
        let (left, wy) = (node(line - 1, floor), -between(random, [4.0, 30.0]));
        if is_braced && line == 1 {
            add(&node(0, floor - 1), &own, "brace", Some("both"));
        }
        if floor == storeys && rise > 0.3 {
            let apex = format!("apex{line}");
            nodes.insert(apex.clone(), json!([xs[line - 1].midpoint(xs[line]), ys[floor] + rise]));
            let rafters = [add(&left, &apex, "beam", None), add(&own, &apex, "beam", None)];
            loads.push(json!({ "member": rafters, "wy": wy }));
        } else {
            let beam = add(&left, &own, "beam", (random.usize(..8) == 0).then_some("start"));
            loads.push(json!({ "member": beam, "wy": wy }));
            let point =
                json!({ "member": beam, "at": between(random, [0.5, 3.5]), "fy": -40, "mz": 15 });
            loads.extend((random.usize(..4) == 0).then_some(point));
        }
    }
    loads.push(json!({ "self_weight": true }));
    let bases =
        [json!("fixed"), json!("pinned"), json!({ "hold": "pinned", "spring": { "rz": 2e4 } })];
    let base = &bases[random.usize(..4) % 3];
    let family = ["W", "W", "UB", "IPE", "HEA", "HEB"][random.usize(..6)];
    let steel = ["S235", "S355"][random.usize(..2)];
    let chosen =
        json!({ "family": family, "steel": steel, "max_depth": 0.56, "mp_min": 40, "mp_max": 700 });
    json!({
        "nodes": nodes, "members": members, "loads": loads,
        "supports": (0..=bays).map(|line| (node(line, 0), base.clone())).collect::<Map<_, _>>(),
        "sections": { "outer": chosen, "inner": chosen, "beam": chosen, "brace": { "family": "SHS", "steel": "S355", "max_depth": 0.15, "min_width": 0.05 } },
    })
}

/// A Pratt truss, perhaps shallow, pitched, cross-braced, with continuous chords or held at both ends.
pub fn truss(random: &mut Rng) -> Value {
    let (panels, panel) = (2 * random.usize(1..=3), between(random, [2.0, 4.0]));
    let (depth, pitch) = (between(random, [0.6, 2.5]), between(random, [-0.2, 0.2]).max(0.0));
    let (rigid, is_crossed) = (random.usize(..3), random.usize(..4) == 0);
    let (mut nodes, mut members, mut loads) = (Map::new(), Map::new(), Vec::new());
    let mut add = |from: String, to: String, section: &str, is_rigid: bool| {
        let mut own = json!({ "from": from, "to": to, "section": section });
        if !is_rigid {
            own["release"] = "both".into();
        }
        members.insert(from + &to, own);
    };
    let [upper, lower] = ["U", "L"].map(|chord| move |k: usize| format!("{chord}{k}"));
    for k in 0..=panels {
        let (x, rise) = (k as f64 * panel, pitch * panel * k.min(panels - k) as f64);
        nodes.extend([(upper(k), json!([x, depth + rise])), (lower(k), json!([x, 0]))]);
        loads.push(json!({ "node": upper(k), "fy": -between(random, [10.0, 40.0]) }));
        add(lower(k), upper(k), "web", rigid > 1);
        if k > 0 {
            add(upper(k - 1), upper(k), "top", rigid > 0);
            add(lower(k - 1), lower(k), "bottom", rigid > 0);
            if is_crossed || 2 * k <= panels {
                add(upper(k - 1), lower(k), "web", rigid > 1);
            }
            if is_crossed || 2 * k > panels {
                add(lower(k - 1), upper(k), "web", rigid > 1);
            }
        }
    }
    loads.push(json!({ "self_weight": true }));
    let chosen = json!({ "family": "SHS", "steel": "S355", "max_depth": 0.1 });
    json!({
        "nodes": nodes, "members": members, "loads": loads,
        "supports": { "L0": "pinned", lower(panels): if random.bool() { "pinned" } else { "roller" } },
        "sections": { "top": chosen, "bottom": chosen, "web": chosen },
    })
}

/// A beam under thrust, whose sag stretches a link to an abutment.
pub fn abutted(random: &mut Rng) -> Value {
    let (span, link) = (between(random, [5.0, 10.0]), between(random, [1.0, 6.0]));
    let chosen = json!({ "family": "IPE", "steel": "S355", "mp_min": 180, "mp_max": 300 });
    json!({
        "nodes": { "A": [0, 0], "M": [span / 2.0, 0], "B": [span, 0], "C": [span + link, 0] },
        "supports": { "A": if random.usize(..3) == 0 { "fixed" } else { "pinned" }, "B": "roller", "C": "pinned" },
        "sections": { "left": chosen, "right": chosen, "link": { "family": "HEB", "steel": "S355", "max_depth": 0.24 } },
        "members": {
            "AM": { "from": "A", "to": "M", "section": "left" },
            "MB": { "from": "M", "to": "B", "section": "right" },
            "BC": { "from": "B", "to": "C", "section": "link", "release": "both" },
        },
        "loads": [{ "node": "M", "fy": -100 }, { "node": "B", "fx": -between(random, [0.0, 600.0]) }],
    })
}

/// A truss or a building, which for some seeds has other sections in each storey.
pub fn any_frame(seed: u64, random: &mut Rng) -> Value {
    if seed % 5 == 4 {
        return truss(random);
    }
    let mut problem = building(random);
    if seed.is_multiple_of(3) {
        let mut sections = Map::new();
        let shared = problem["sections"].take();
        for member in problem["members"].as_object_mut().unwrap().values_mut() {
            let [section, top] = ["section", "to"].map(|key| member[key].as_str().unwrap());
            let name = format!("{section}{}", top.split_once('_').map_or("", |own| own.1));
            sections.insert(name.clone(), shared[section].clone());
            member["section"] = name.into();
        }
        // The screens need three groups.
        sections.insert("spare".into(), shared["beam"].clone());
        problem["sections"] = sections.into();
    }
    problem
}

pub fn any_design(space: &DesignSpace, random: &mut Rng) -> Pick {
    space.whole.iter().map(|choices| choices[random.usize(..choices.len())]).collect()
}

pub fn loaded(problem: &Value, factor: f64) -> Frame {
    let mut problem = problem.clone();
    problem["loads"].as_array_mut().unwrap().iter_mut().for_each(|own| own["case"] = "all".into());
    problem["combinations"] = json!({ "only": { "factors": { "all": factor } } });
    if problem.get("limits").is_some() {
        problem["combinations"]["only"]["limit"] = "service".into();
    }
    problem.to_string().parse().unwrap()
}
