//! A frame can be read back, in its own units and by name.

use rotula::view::Action;
use serde_json::json;

use crate::common::{assert_near, frame, problem};

const FILE: &str = r#"
    nodes = { A = [0, 0], B = [0, "4000 mm"], C = [4, 7], D = [9, 7] }
    supports.A = "nominally pinned"
    supports.D = { hold = "+y", angle = 90, spring = { rz = 50 }, capacity = { rz = 8 } }
    sections.post = { mp = { sagging = 90, hogging = 60 }, ei = 300, ea = 7000 }
    sections.rafter = { profile = "IPE 300", steel = "S275" }
    sections.open = { family = "IPE", steel = "S275" }
    members.AB = { from = "A", to = "B", section = "post", joints.end = { mp = 45, zone = 0.5 } }
    members.BC = { from = "B", to = "C", section = "rafter", haunch.start.length = "L/5" }
    members.CD = { from = "C", to = "D", section = "open", release = "start" }
    loads = [
        { case = "snow", member = "BC", wy = -10, axes = "projected" },
        { case = "wind", member = "BC", at = 1, fy = 5, axes = "local" },
        { case = "wind", node = ["B", "C"], fx = "2000 N" },
        { case = "crane", path = "CD", axles = [{ at = 0, fy = -3 }] },
    ]
    cases.snow = { kind = "snow" }
    combinations.U = { factors = { snow = 1.5, wind = 0.9, crane = 1 }, constant = "snow" }
    combinations.S = { factors = { snow = 1 }, limit = "service" }
    limits = [{ member = "AB", drift = "H/200" }]
    restraints = [{ member = "BC", face = "top", every = 2 }]"#;

#[test]
fn the_structure_is_read_in_the_frames_units() {
    let frame = frame(FILE);
    let model = serde_json::to_value(frame.model()).unwrap();
    assert_eq!(model["nodes"]["B"], json!({ "x": 0.0, "y": 4.0 }));
    let one_way = json!({ "spring": null, "capacity": { "positive": null, "negative": 0.0 } });
    let sprung = json!({ "spring": 50.0, "capacity": { "positive": 8.0, "negative": 8.0 } });
    assert_eq!(
        model["supports"]["D"],
        json!({ "angle": 90.0, "x": null, "y": one_way, "rz": sprung, "nominally_pinned": false })
    );
    assert!(frame.supports()["A"].nominally_pinned);
    assert_eq!(model["sections"]["post"]["mp"], json!({ "positive": 90.0, "negative": 60.0 }));
    assert_near(frame.sections()["post"].ei.unwrap().positive.unwrap(), 300.0, 1e-12);
    assert!(frame.sections()["open"].for_design && frame.sections()["open"].families == ["IPE"]);

    let members = frame.members();
    let (post, rafter) = (&members["AB"], &members["BC"]);
    assert_eq!((post.end.zone, post.end.joint.unwrap().mp.unwrap().negative), (0.5, Some(45.0)));
    assert!(members["CD"].start.pinned && !members["CD"].end.pinned && post.start.joint.is_none());
    let haunch = rafter.start.haunch.unwrap();
    assert_eq!((rafter.length, haunch.length, haunch.face), (5.0, 1.0, "bottom"));
    // A full cutting: 2h − tf − r.
    assert_near(haunch.depth.unwrap(), 0.6 - 0.0107 - 0.015, 1e-9);
    assert_eq!(model["members"]["BC"]["restraints"], json!({ "top": [2.0, 4.0], "bottom": [] }));

    let middle = frame.position("BC", 2.5).unwrap();
    assert_eq!((middle.x, middle.y), (2.0, 5.5));
    assert!(frame.position("BC", 5.1).is_none() && frame.position("CB", 1.0).is_none());
}

#[test]
fn loads_are_read_in_global_axes_per_true_length() {
    let frame = frame(FILE);
    let loads = frame.loads();
    assert_eq!(loads.len(), 5);
    let Action::Line { over, wx, wy, .. } = loads[0].action else { panic!("{loads:?}") };
    assert_eq!((over, wx), ([0.0, 5.0], [0.0; 2]));
    assert_near(wy[1], -8.0, 1e-12);
    let Action::Point { fx, fy, .. } = loads[1].action else { panic!("{loads:?}") };
    assert_near(fx, -3.0, 1e-12);
    assert_near(fy, 4.0, 1e-12);
    let model = serde_json::to_value(frame.model()).unwrap();
    assert_eq!(
        model["loads"][3],
        json!({ "case": "wind", "type": "node", "node": "C", "fx": 2.0, "fy": 0.0, "mz": 0.0 })
    );
    assert_eq!(model["loads"][4]["axles"], json!([{ "at": 0.0, "fx": 0.0, "fy": -3.0 }]));
    assert_eq!(frame.cases()["snow"].psi, Some(0.5));
    let ultimate = &frame.combinations()["U"];
    assert!(ultimate.factors["wind"] == 0.9 && ultimate.constant == ["snow"] && !ultimate.service);
    let drift = &frame.limits()[0];
    assert!(drift.movement == "drift" && drift.allowed == 0.02 && drift.combinations == ["S"]);
}

#[test]
fn a_grillage_is_read_with_its_own_keys() {
    let grillage = frame(
        r#"kind = "grillage"
        nodes = { A = [0, 0], B = [0, 4] }
        supports = { A = "fixed", B = { hold = "z", spring = { ry = 9 } } }
        sections.beam = { mp = 60, tp = 20, ei = 500, gj = 70 }
        members.AB = { from = "A", to = "B", section = "beam" }
        loads = [
            { node = "B", mx = 2, my = 3, uz = -0.01 },
            { member = "AB", at = 1, fz = -5, mx = 6, my = 7 },
            { member = "AB", wz = [-1, -2] },
            { case = "cart", path = "AB", axles = [{ at = 0, fz = -8 }] },
        ]
        limits = [{ node = "B", uz = 0.1, cases = "default" }]"#,
    );
    let model = serde_json::to_value(grillage.model()).unwrap();
    let has = |index: usize, keys: serde_json::Value| {
        keys.as_object().unwrap().iter().all(|(key, own)| model["loads"][index][key] == *own)
    };
    assert!(has(0, json!({ "type": "node", "fz": 0.0, "mx": 2.0, "my": 3.0 })), "{model}");
    assert!(has(1, json!({ "type": "movement", "uz": -0.01, "rx": 0.0 })), "{model}");
    assert!(has(2, json!({ "type": "point", "fz": -5.0, "mx": 6.0, "my": 7.0 })), "{model}");
    assert!(has(3, json!({ "type": "line", "wz": [-1.0, -2.0] })), "{model}");
    assert_eq!(model["loads"][4]["axles"][0]["fz"], -8.0);
    let (prop, beam) = (grillage.supports()["B"], &grillage.sections()["beam"]);
    assert!(prop.z.is_some() && prop.rx.is_none() && prop.ry.unwrap().spring == Some(9.0));
    assert_eq!((beam.tp, beam.gj, grillage.limits()[0].movement), (Some(20.0), Some(70.0), "uz"));
}

#[test]
fn named_values_are_iterated_as_a_map_is() {
    let nodes = problem("portal").nodes();
    let mut names = Vec::new();
    for (name, _) in &nodes {
        assert!(nodes.contains_key(name));
        names.push(name.to_owned());
    }
    assert!(names.len() > 3 && nodes.keys().eq(&names) && !nodes.contains_key("nowhere"));
    assert!(nodes.into_iter().map(|(name, _)| name).eq(names));
}
