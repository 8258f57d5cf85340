//! The working as it is written on a blackboard.

mod diagrams;
mod names;
mod symbols;
mod unknown;

use crate::mechanisms::drawing;

/// A gable 12 wide, with eaves at 4 and its ridge at 6.5, under 10 for each metre of plan.
fn gable(feet: &str) -> String {
    let loads = "loads = [{ member = ['BC', 'CD'], wy = -10, axes = 'projected' }]";
    let supports = format!("A {feet}, E {feet}");
    drawing(
        "A 0 0, B 0 4, C 6 6.5, D 12 4, E 12 0",
        &supports,
        "AB 100, BC 100, CD 100, DE 100",
        loads,
    )
}

fn positions(names: &[&str]) -> Vec<rotula::Position> {
    names.iter().map(|name| name.parse().unwrap()).collect()
}
