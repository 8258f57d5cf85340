//! The exhaustive list against a search of every set of hinges, with kinematics of its own.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};
use rotula::{CriticalSection, Mechanism, MechanismKind};

use super::solve;
use crate::common::{Features, Sketch, assert_near};

const MOST_SECTIONS: usize = 13;
const ZERO: f64 = 1e-7;

/// An orthonormal basis of the null space, as columns.
fn null_space(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    let square = matrix.clone().resize_vertically(matrix.nrows().max(matrix.ncols()), 0.0);
    let svd = square.svd(false, true);
    let null: Vec<usize> =
        (0..matrix.ncols()).filter(|&k| svd.singular_values[k] < 1e-10).collect();
    svd.v_t.unwrap().select_rows(&null).transpose()
}

/// The conditions on `[hinge rotations, each node's ux, uy, rz]`, and the loads' work on each.
fn kinematics(sketch: &Sketch, sections: &[CriticalSection]) -> (DMatrix<f64>, DVector<f64>) {
    let nodes: Vec<&String> = sketch.0["nodes"].as_object().unwrap().keys().collect();
    let width = sections.len() + 3 * nodes.len();
    let unit = |k: usize| DVector::from_fn(width, |row, _| f64::from(row == k));
    let movement = |node: &str| {
        let first = sections.len() + 3 * nodes.iter().position(|name| *name == node).unwrap();
        [0, 1, 2].map(|k| unit(first + k))
    };
    // Walks from a member's start, turning at each hinge on the way.
    let walk = |member: &str, to: f64| {
        let ([from, end], length) = (sketch.ends(member), sketch.length(member));
        let [mut x, mut y, mut turn] =
            movement(sketch.0["members"][member]["from"].as_str().unwrap());
        let mut swing = &turn * to;
        for (k, section) in
            sections.iter().enumerate().filter(|(_, s)| s.member == member && s.at <= to + 1e-9)
        {
            swing += unit(k) * (to - section.at);
            turn += unit(k);
        }
        x -= &swing * ((end[1] - from[1]) / length);
        y += &swing * ((end[0] - from[0]) / length);
        [x, y, turn]
    };
    let mut rows = Vec::new();
    for member in sketch.members() {
        let end = movement(sketch.0["members"][&member]["to"].as_str().unwrap());
        rows.extend(
            walk(&member, sketch.length(&member))
                .iter()
                .zip(end)
                .map(|(reached, end)| reached - end),
        );
    }
    for (node, support) in sketch.0["supports"].as_object().unwrap() {
        rows.extend(movement(node).into_iter().take(if support == "fixed" { 3 } else { 2 }));
    }
    let work =
        sketch.0["loads"].as_array().unwrap().iter().map(|load| match load["node"].as_str() {
            Some(node) => &movement(node)[0] * load["fx"].as_f64().unwrap(),
            None => {
                &walk(load["member"].as_str().unwrap(), load["at"].as_f64().unwrap())[1]
                    * load["fy"].as_f64().unwrap()
            }
        });
    (DMatrix::from_columns(&rows).transpose(), work.sum())
}

/// Each set of hinges that has one freedom and turns them all, with the reciprocal of its factor.
fn search(sketch: &Sketch, sections: &[CriticalSection]) -> BTreeMap<u32, f64> {
    let (conditions, work) = kinematics(sketch, sections);
    let motions = null_space(&conditions);
    let mut found = BTreeMap::new();
    for hinges in 1..1_u32 << sections.len() {
        let (open, closed): (Vec<usize>, Vec<usize>) =
            (0..sections.len()).partition(|k| hinges >> k & 1 == 1);
        if closed.len() + 1 < motions.ncols() {
            continue;
        }
        let motion = &motions * null_space(&motions.select_rows(&closed));
        if motion.ncols() == 1 && open.iter().all(|&k| motion[k].abs() > ZERO) {
            let internal: f64 = open.iter().map(|&k| sections[k].capacity * motion[k].abs()).sum();
            found.insert(hinges, work.dot(&motion).abs() / internal);
        }
    }
    found
}

#[test]
fn the_exhaustive_list_is_every_set_of_hinges_with_one_freedom() {
    let mut compared = 0;
    for seed in 0..30 {
        let sketch = Sketch::random(seed, Features::SMALL);
        let set = solve(&sketch.frame());
        let sections = &set.critical_sections;
        if sections.len() > MOST_SECTIONS {
            continue;
        }
        let hinges = |mechanism: &Mechanism| -> u32 {
            let index = |hinge: &rotula::Hinge| {
                sections.iter().position(|s| s.member == hinge.member && s.at == hinge.at)
            };
            mechanism.hinges.iter().map(|hinge| 1 << index(hinge).unwrap()).sum()
        };
        let expected = search(&sketch, sections);
        assert!(set.exhaustive);
        let mut listed: BTreeMap<u32, &Mechanism> =
            set.all().map(|mechanism| (hinges(mechanism), mechanism)).collect();
        assert_eq!(listed.len(), set.all().count(), "seed {seed} repeats a mechanism");
        // On pinned feet, the hinges of a beam or a gable mechanism would let it sway as well.
        let may_sway = |kind| [MechanismKind::Beam, MechanismKind::Gable].contains(&kind);
        listed
            .retain(|hinges, mechanism| expected.contains_key(hinges) || !may_sway(mechanism.kind));
        assert!(listed.keys().eq(expected.keys()), "seed {seed}");
        for (mechanism, reciprocal) in listed.values().zip(expected.values()) {
            assert_near(mechanism.load_factor.map_or(0.0, f64::recip) - reciprocal, 0.0, 1e-8);
        }
        compared += expected.len();
    }
    assert!(compared > 500, "only {compared} mechanisms were compared");
}
