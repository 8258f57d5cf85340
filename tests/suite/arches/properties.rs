//! Laws that hold for any bridge.

use rotula::{ErrorKind, Options};
use serde_json::json;

use crate::common::{assert_near, frame, seeds};

/// A bridge of up to three spans, `scale` times its usual size, and perhaps seen from the other side.
fn bridge(seed: u64, scale: f64, is_mirrored: bool) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let (spans, way) = (random.usize(1..4), if is_mirrored { -1.0 } else { 1.0 });
    let mut problem = json!({ "combinations": { "default": { "factors": { "dead": 1, "live": 1 }, "constant": "dead" } } });
    let mut loads = vec![json!({ "case": "dead", "self_weight": true })];
    for (name, depth) in [("ring", 0.7 + 0.4 * random.f64()), ("pier", 1.5 + random.f64())] {
        let mut masonry = json!({ "depth": scale * depth, "width": scale, "unit_weight": 20 });
        if seed % 3 == 1 {
            masonry["friction"] = json!(0.3 + 0.5 * random.f64());
        }
        if seed % 4 >= 2 {
            masonry["strength"] = json!(scale * (1500.0 + 9000.0 * random.f64()));
        }
        problem["sections"][name] = json!({ "masonry": masonry });
    }
    let mut x = 0.0;
    for k in 0..=spans {
        let (node, foot) = (format!("n{k}"), format!("f{k}"));
        problem["nodes"][&node] = json!([way * scale * x, 0]);
        if k % spans == 0 {
            problem["supports"][&node] = json!("fixed");
        } else {
            problem["nodes"][&foot] = json!([way * scale * x, -scale * (2.0 + 3.0 * random.f64())]);
            problem["supports"][&foot] = json!("fixed");
            problem["members"][format!("p{k}")] =
                json!({ "from": foot, "to": node, "section": "pier", "blocks": 3 });
        }
        if k < spans {
            let (name, span) = (format!("a{k}"), 8.0 + 2.0 * random.f64());
            let rise = span * (0.25 + 0.25 * random.f64());
            problem["members"][&name] = json!({
                "from": node, "to": format!("n{}", k + 1), "section": "ring",
                "rise": way * scale * rise, "blocks": random.usize(7..40),
            });
            let fill =
                json!({ "level": scale * (rise + 2.0 * random.f64() - 0.5), "unit_weight": 18 });
            loads.push(json!({ "case": "dead", "member": name, "fill": fill }));
            let (at, fy) =
                (scale * span * (0.2 + 0.3 * random.f64()), -10.0 * scale.powi(3) * random.f64());
            loads.push(json!({ "case": "live", "member": name, "at": at, "fy": fy }));
            x += span;
        }
    }
    problem["loads"] = loads.into();
    problem.to_string()
}

#[test]
fn the_bounds_meet_and_neither_scale_nor_a_mirror_changes_the_factors() {
    let (mut stood, mut tried) = (0, 0);
    for seed in seeds(12) {
        let bridges = [(1.0, false), (37.0, false), (0.05, true)]
            .map(|(scale, way)| frame(&bridge(seed, scale, way)));
        let found = bridges.each_ref().map(|own| {
            Ok((
                rotula::collapse(own, &Options::default())?,
                rotula::thrust(own, &Options::default())?,
            ))
        });
        tried += 1;
        let Ok((collapse, thrust)) = &found[0] else {
            let kinds = found.map(|own: rotula::Result<_>| own.err().map(|refusal| refusal.kind()));
            assert_eq!(kinds, [Some(ErrorKind::NoAnswer); 3]);
            continue;
        };
        stood += 1;
        let (state, range) = (&collapse.combinations["default"], &thrust.combinations["default"]);
        assert_near(state.lower_bound.unwrap(), state.upper_bound.unwrap(), 1e-6);
        assert!(range.greatest_thrust.is_none_or(|most| most >= range.least_thrust.unwrap()));
        for other in &found[1..] {
            let (scaled, its_thrust) = other.as_ref().unwrap();
            assert_near(scaled.load_factor, collapse.load_factor, 2e-6);
            assert_near(
                its_thrust.geometric_factor.unwrap(),
                thrust.geometric_factor.unwrap(),
                2e-6,
            );
            let friction = its_thrust.combinations["default"].least_friction.unwrap();
            assert_near(friction, range.least_friction.unwrap(), 2e-6);
        }
    }
    assert!(4 * stood >= 3 * tried, "{stood} of {tried}");
}
