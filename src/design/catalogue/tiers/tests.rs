//! The tiers and their bound against the elastic analysis of whole designs.

use std::time::Duration;

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use serde_json::json;

use super::super::checker::Checker;
use super::super::seeded::{any_design, building, loaded, seeds, truss};
use super::super::space::DesignSpace;
use super::*;
use crate::check::Stressed;
use crate::elastic::Structure;
use crate::model::Frame;
use crate::options::Options;
use crate::statics::largest;

/// Four storeys of one bay in two tiers, with a given roof beam and springs at the feet.
const FRAME: &str = r#"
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

fn frames() -> Vec<Frame> {
    let changes = [
        vec![],
        // The frame leans, so its own weight sways it.
        vec![
            ("[0, 10], A4 = [0, 13]", "[1, 10], A4 = [2, 13]"),
            ("[6, 10], B4 = [6, 13]", "[7, 10], B4 = [8, 13]"),
            ("wy = -4", "wy = -0.1"),
            ("fx = 7", "fx = 5"),
        ],
        // A group in two tiers, and a beam that does not stiffen its nodes against its own weight.
        vec![
            (r#""B2", section = "floor""#, r#""B2", section = "upper", release = "both""#),
            ("fx = 7", "fx = 3"),
        ],
        // A prop at the roof, and a tie that passes a floor.
        vec![
            ("sections.low", "supports.B4 = { spring = { x = 150 } }\nsections.low"),
            (
                "members.f1",
                "sections.tie = { mp = 1e3, e = 2e8, a = 5e-6, i = 1e-8 }\nmembers.x = { from = 'A1', to = 'B4', section = 'tie', release = 'both' }\nmembers.f1",
            ),
        ],
        // The lightest columns would squash.
        vec![(
            "{ self_weight",
            "{ node = 'A4', fy = -1150 }, { node = 'B4', fy = -950 }, { self_weight",
        )],
        // Two combinations, one with limits on beams and no self-weight.
        vec![
            (r#"wy = -4 }"#, r#"wy = -4, case = "live" }"#),
            (
                "fx = 7 }, { self_weight = true }]",
                "fx = 7, case = 'wind' }, { self_weight = true, case = 'dead' }]\ncombinations.sway = { factors = { dead = 1, live = 1, wind = 1 }, limit = 'service' }\ncombinations.floors = { factors = { live = 1 }, limit = 'service' }",
            ),
            (
                r#""H/300" }"#,
                r#""H/300", combinations = ["sway"] }, { member = ["f1", "f3"], deflection = "1.5 mm", combinations = ["floors"] }"#,
            ),
        ],
    ];
    let change = |text: String, (from, to): (&str, &str)| {
        assert!(text.contains(from), "{from}");
        text.replacen(from, to, 1)
    };
    let frame = |changes: Vec<_>| changes.into_iter().fold(FRAME.into(), change).parse().unwrap();
    changes.into_iter().map(frame).collect()
}

/// A building or a truss with sections of their own at each height, and limits that a design only just keeps.
fn seeded(seed: u64) -> Option<(Frame, Vec<usize>)> {
    let mut random = Rng::with_seed(seed);
    let mut problem = [building, building, truss][seed as usize % 3](&mut random);
    let (given, mut sections) = (problem.clone(), serde_json::Map::new());
    for member in problem["members"].as_object_mut()?.values_mut() {
        let top = ["from", "to"]
            .map(|end| given["nodes"][member[end].as_str().unwrap()][1].as_f64().unwrap());
        let name = member["section"].as_str()?;
        let section = match given["sections"][name]["family"] == "SHS" {
            true => json!({ "family": "SHS", "steel": "S355", "mp_min": 7, "mp_max": 14 }),
            false => json!({ "family": "HEA", "steel": "S355", "mp_max": 330 }),
        };
        let name = format!("{name}{}", (largest(top) / 3.0).round());
        (member["section"], _) = (name.clone().into(), sections.insert(name, section));
    }
    problem["sections"] = sections.into();
    let nodes = given["nodes"].as_object()?.keys().filter(|&own| given["supports"][own].is_null());
    let nodes = nodes.collect_vec();
    let mut limited = |limit: f64, factor: f64| {
        problem["limits"] = json!([{ "node": nodes, "ux": limit }, { "node": nodes, "uy": limit }]);
        loaded(&problem, factor)
    };
    let (frame, options) = (limited(1.0, 1.0), Options::default());
    let space = DesignSpace::new(&frame).ok()?;
    let pick = any_design(&space, &mut random);
    let findings = Checker::new(&space, false, &options).in_service(&pick).unwrap();
    let [moved, used] = [true, false].map(|is_limit| {
        largest(
            findings
                .iter()
                .filter(|own| own.kind.is_limit() == is_limit)
                .map(|own| own.utilisation),
        )
    });
    Some((limited(0.72 * moved / used, 0.7 / used), pick))
}

/// The rows of each tier of a design, where the states on the two sides of each floor agree.
fn joined(
    energy: &Energy,
    tiers: &[tier::Tier],
    chain: &Chain,
    pick: &[usize],
) -> Vec<(DVector<f64>, Vec<f64>)> {
    let each = tiers.iter().zip(&chain.transfers);
    let blocks =
        each.map(|(tier, own)| own.block(energy, tier, &tier.choices(pick)).unwrap()).collect_vec();
    let size = blocks.iter().map(|own| own.rows.ncols()).sum();
    let (mut matrix, mut side, mut row, mut column) =
        (DMatrix::zeros(size, size), DVector::zeros(size), 0, 0);
    for (block, transfer) in blocks.iter().zip(&chain.transfers) {
        let ([below, above], inputs) =
            (transfer.states.each_ref().map(|own| &own.rows), block.rows.ncols());
        let mut add = |row: usize, own: usize, sign: f64| {
            matrix.view_mut((row, column), (1, inputs)).copy_from(&(block.rows.row(own) * sign));
        };
        below
            .clone()
            .skip(1)
            .enumerate()
            .for_each(|(k, own)| add(row + 1 + k - below.len(), own, -1.0));
        above.clone().enumerate().for_each(|(k, own)| add(row + k, own, 1.0));
        side[row] = 1.0;
        (row, column) = (row + above.len(), column + inputs);
    }
    let (inputs, mut column) = (matrix.lu().solve(&side).unwrap(), 0);
    let each = blocks.into_iter().map(|own| {
        column += own.rows.ncols();
        (&own.rows * inputs.rows_range(column - own.rows.ncols()..column), own.numbers)
    });
    each.collect()
}

#[test]
fn the_tiers_of_any_design_move_and_squash_as_its_whole_frame_does() {
    let (mut random, mut overstressed) = (Rng::with_seed(1), 0);
    let given = frames().into_iter().map(|frame| {
        let reference = DesignSpace::new(&frame).unwrap().middling();
        (frame, reference)
    });
    let mut divided = 0;
    for (frame, reference) in given.chain(seeds(12).filter_map(seeded)) {
        let space = DesignSpace::new(&frame).unwrap();
        let energy = Energy::new(&space, reference).unwrap();
        let tiers = tier::stack(&energy, &space.whole, 1);
        let Some(floors) = floors::floors(&energy, &tiers) else { continue };
        divided += usize::from(tiers.len() > 1);
        for (limited, _) in energy.combinations.iter().cartesian_product(0..20) {
            let chain = Chain::new(&energy, &space.whole, limited, &tiers, &floors).unwrap();
            let pick = any_design(&space, &mut random);
            let sized = space.sized(&pick);
            let structure = Structure::new(&sized).unwrap();
            let stressed =
                Stressed::in_service(&structure, &sized.combinations[limited.combination]).unwrap();
            let moved = structure.statics.gather(&stressed.response.displacements);

            let mut used =
                limited.gauges.iter().map(|own| work(&own.forces, &chain.moved)).collect_vec();
            for ((rows, numbers), transfer) in
                joined(&energy, &tiers, &chain, &pick).into_iter().zip(&chain.transfers)
            {
                transfer
                    .gauged
                    .iter()
                    .for_each(|&(row, gauge, factor)| used[gauge] += factor * rows[row]);
                for (watched, number) in
                    transfer.watched.iter().zip(numbers).filter(|own| own.1 < -0.01)
                {
                    let squashed =
                        (rows.rows_range(watched.rows.clone()).norm_squared() / -number).sqrt();
                    let most = stressed.utilisation().unwrap();
                    assert!(squashed <= most, "{squashed} against {most}");
                    overstressed += usize::from(squashed > 1.0);
                }
            }
            for (gauge, used) in limited.gauges.iter().zip(used) {
                assert!((used - work(&gauge.forces, &moved)).abs() < 1e-7, "{used}");
            }
        }
    }
    assert!(overstressed > 1 && divided >= 12, "{overstressed} {divided}");
}

#[test]
fn the_bound_is_just_below_the_lightest_design_that_passes_in_service() {
    let options = Options::default();
    for (index, frame) in frames().into_iter().enumerate() {
        let space = DesignSpace::new(&frame).unwrap();
        let checker = Checker::new(&space, false, &options);
        let used = |pick: &[usize]| {
            largest(checker.in_service(pick).unwrap().iter().map(|own| own.utilisation))
        };
        let designs =
            space.whole.iter().cloned().multi_cartesian_product().filter(|own| used(own) <= 1.0);
        let passing =
            designs.sorted_by(|a, b| space.cost(a).total_cmp(&space.cost(b))).collect_vec();
        // The reference is not the lightest, so that the bound is not merely its cost.
        let least = space.cost(&passing[0]);
        let heavier = passing.iter().filter(|own| space.cost(own) > 1.05 * least);
        let is_bound = |own: &Energy| binding(own).unwrap().len() == checker.limited.len();
        let energy =
            heavier.filter_map(|own| Energy::new(&space, own.clone())).find(is_bound).unwrap();
        let search = Search::new(checker, &options, Instant::now(), Duration::MAX);
        let [divided, whole] =
            [1, usize::MAX].map(|few| in_tiers_of(few, &energy, &search, 0.0).unwrap());
        assert!(
            0.93 * least < divided && divided.max(whole) <= least,
            "{index}: {divided} against {least}"
        );
    }
}

#[test]
fn no_design_that_a_descent_finds_is_below_the_bound() {
    let (options, mut shares) = (Options::default(), Vec::new());
    for (seed, (frame, reference)) in seeds(9).filter_map(|seed| Some((seed, seeded(seed)?))) {
        let space = DesignSpace::new(&frame).unwrap();
        let search = Search::new(
            Checker::new(&space, false, &options),
            &options,
            Instant::now(),
            Duration::MAX,
        );
        let energy = Energy::new(&space, reference.clone()).unwrap();
        let Some(bound) = in_tiers_of(1, &energy, &search, 0.0) else { continue };
        let (mut best, mut random) = (reference, Rng::with_seed(seed));
        for _ in 0..600 {
            let other = any_design(&space, &mut random).into_iter().zip(&best);
            let other = other
                .map(|(new, &old)| if random.usize(..best.len()) < 2 { new } else { old })
                .collect_vec();
            if space.cost(&other) < space.cost(&best)
                && search.checker.screen(&other).unwrap().is_none()
            {
                best = other;
            }
        }
        shares.push(bound / space.cost(&best));
        assert!(bound <= space.cost(&best), "{seed}");
    }
    println!(
        "{} frames; the bound is up to {} of the descent's",
        shares.len(),
        largest(shares.clone())
    );
    assert!(shares.len() >= 5 && largest(shares) > 0.9);
}
