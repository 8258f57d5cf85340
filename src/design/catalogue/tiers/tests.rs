//! The cuts and the bound against the elastic analysis of whole designs.

use super::mirror::Mirror;
use super::*;
use crate::check::Stressed;
use crate::elastic::Structure;
use crate::model::Frame;
use crate::statics::largest;

/// Four storeys of one bay in two tiers, with a given roof beam and springs at the feet.
const SYMMETRIC: &str = r#"
    nodes = { A0 = [0, 0], A1 = [0, 4], A2 = [0, 7], A3 = [0, 10], A4 = [0, 13], B0 = [6, 0], B1 = [6, 4], B2 = [6, 7], B3 = [6, 10], B4 = [6, 13] }
    supports.A0 = { hold = "pinned", spring = { rz = 90000 } }
    supports.B0 = { hold = "pinned", spring = { rz = 90000 } }
    sections.low = { family = "HEB", steel = "S355", max_depth = "240 mm" }
    sections.high = { family = "HEA", steel = "S355", max_depth = "200 mm" }
    sections.floor = { family = "IPE", steel = "S355", max_depth = "400 mm", min_width = "110 mm" }
    sections.upper = { family = "IPE", steel = "S355", max_depth = "330 mm", min_width = "100 mm" }
    sections.roof = { profile = "IPE 200", steel = "S355" }
    members.a1 = { from = "A0", to = "A1", section = "low" }
    members.a2 = { from = "A1", to = "A2", section = "low" }
    members.a3 = { from = "A2", to = "A3", section = "high" }
    members.a4 = { from = "A3", to = "A4", section = "high" }
    members.b1 = { from = "B0", to = "B1", section = "low" }
    members.b2 = { from = "B1", to = "B2", section = "low" }
    members.b3 = { from = "B2", to = "B3", section = "high" }
    members.b4 = { from = "B3", to = "B4", section = "high" }
    members.f1 = { from = "A1", to = "B1", section = "floor" }
    members.f2 = { from = "A2", to = "B2", section = "floor" }
    members.f3 = { from = "A3", to = "B3", section = "upper" }
    members.f4 = { from = "A4", to = "B4", section = "roof" }
    loads = [{ member = ["f1", "f2", "f3"], wy = -4 }, { node = ["A1", "A2", "A3", "A4"], fx = 7 }, { self_weight = true }]
    limits = [{ member = ["a1", "a2", "a3", "a4"], drift = "H/300" }]"#;

/// Each frame, and whether it is symmetric.
fn frames() -> Vec<(Frame, bool)> {
    let changes = [
        (vec![], true),
        // The frame leans, so its own weight sways it.
        (
            vec![
                ("[0, 10], A4 = [0, 13]", "[1, 10], A4 = [2, 13]"),
                ("[6, 10], B4 = [6, 13]", "[7, 10], B4 = [8, 13]"),
                ("wy = -4", "wy = -0.1"),
                ("fx = 7", "fx = 5"),
            ],
            false,
        ),
        (vec![("B4 = [6, 13]", "B4 = [5, 13]")], false),
        (vec![(r#""B3", section = "high""#, r#""B3", section = "low""#)], false),
        (
            vec![
                (", { self_weight = true }", ""),
                (
                    r#"drift = "H/300" }"#,
                    r#"drift = "H/300" }, { member = ["f1", "f3"], deflection = "1.5 mm" }"#,
                ),
            ],
            true,
        ),
    ];
    let frame = |changes: Vec<(&str, &str)>| {
        let change = |text: String, (from, to): (&str, &str)| {
            assert!(text.contains(from));
            text.replace(from, to)
        };
        changes.into_iter().fold(SYMMETRIC.to_string(), change).parse().unwrap()
    };
    changes.into_iter().map(|(changes, is_symmetric)| (frame(changes), is_symmetric)).collect()
}

fn utilisation(space: &DesignSpace, pick: &[usize]) -> f64 {
    let frame = space.sized(pick);
    let structure = Structure::new(&frame).unwrap();
    let stressed = Stressed::in_service(&structure, &frame.combinations[0]).unwrap();
    largest(stressed.limits(0).map(|finding| finding.utilisation))
}

#[test]
fn no_cut_overstates_a_movement_and_the_bound_is_below_brute_force() {
    for (frame, is_symmetric) in frames() {
        let space = DesignSpace::new(&frame).unwrap();
        let designs = space.whole.iter().map(|own| own.iter().copied()).multi_cartesian_product();
        let designs = designs.map(|pick| (utilisation(&space, &pick), pick));
        let designs =
            designs.sorted_by(|a, b| space.cost(&a.1).total_cmp(&space.cost(&b.1))).collect_vec();
        let passing = designs.iter().filter(|own| own.0 <= 1.0).map(|own| &own.1).collect_vec();
        // The reference is not the lightest, so that the bound is not merely its cost.
        let (least, reference) = (space.cost(passing[0]), passing[passing.len() / 2]);
        let (energy, ceiling) =
            (Energy::new(&space, reference.clone()).unwrap(), space.cost(reference));
        assert!(ceiling > 1.1 * least);
        let sized = space.sized(reference);
        let mirror = Mirror::new(&energy, &Structure::new(&sized).unwrap().statics);
        assert_eq!(mirror.is_some(), is_symmetric);

        let found = bound(&energy, &[], &|| false).unwrap();
        let share = if is_symmetric { 0.9 } else { 0.8 };
        assert!((share * least..=least).contains(&found), "{found} against {least}");

        let cutter = Cutter::new(&energy, &space.whole, ceiling).unwrap();
        let in_tiers = |pick: &[usize]| {
            let each = cutter.tiers.iter().map(|tier| {
                let choices = tier.groups.iter().map(|&group| pick[group]).collect_vec();
                (tier.settle(&space, &choices).unwrap(), choices)
            });
            each.collect_vec()
        };
        let affordable = designs.iter().filter(|own| space.cost(&own.1) <= ceiling);
        let affordable = affordable.map(|(used, pick)| (*used, pick, in_tiers(pick))).collect_vec();
        let failing = affordable.iter().filter(|own| (1.3..3.0).contains(&own.0)).collect_vec();
        assert!(failing.len() > 100);
        for (used, pick, tiers) in failing.iter().step_by(failing.len() / 6) {
            let mut shares = vec![0.0; space.choices.len()];
            pick.iter().for_each(|&choice| shares[choice] = 1.0);
            let condensed = cutter.tiers.iter().zip(tiers).map(|(tier, own)| tier.condense(&own.0));
            let (cut, excess) =
                cutter.cuts(&Blend { tiers: condensed.collect(), shares }).unwrap().remove(0);
            let value = |tiers: &[(Settled, Vec<usize>)]| {
                let each = tiers.iter().enumerate().map(|(k, own)| cut.in_tier(k, &own.1, &own.0));
                1.0 + cut.table.constant + each.sum::<f64>()
            };
            assert!((value(tiers) - 1.0 - excess).abs() < 1e-6 && value(tiers) > 0.75 * used);
            for (used, pick, tiers) in &affordable {
                assert!(value(tiers) <= *used, "{pick:?}: {} against {used}", value(tiers));
            }
        }
    }
}
