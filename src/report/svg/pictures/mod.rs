//! The figures of each result. The SVG file and the HTML report show the same ones.

mod bounds;
mod check;
mod collapse;
mod design;
mod elastic;
mod history;
mod mechanisms;
mod problem;
mod section;
mod shakedown;
mod thrust;

use super::canvas::Figure;
use super::frame::{Loads, Mark, View};
use super::sheet::{Group, sheet};
use crate::envelope::Force;
use crate::model::Combination;
use crate::named::Named;
use crate::results::MemberForces;
use crate::statics::Diagram;

/// A sheet with the figures of each combination in turn.
fn by_combination<T>(
    view: &View,
    results: &Named<T>,
    figures: impl Fn(&Combination, &T) -> Vec<Figure>,
) -> String {
    sheet(view.frame.title(), &groups(view, results, figures))
}

/// A combination that has no figures shows its loads.
fn groups<T>(
    view: &View,
    results: &Named<T>,
    figures: impl Fn(&Combination, &T) -> Vec<Figure>,
) -> Vec<Group> {
    let group = |combination: &Combination| -> Option<Group> {
        let mut figures = figures(combination, results.get(&combination.name)?);
        if figures.is_empty() {
            figures.push(view.layout(
                "No result under these loads",
                &Loads::fixed(view.frame, &combination.terms),
            ));
        }
        Some((
            (combination.name != "default").then(|| format!("Combination {}", combination.name)),
            figures,
        ))
    };
    view.frame.combinations.iter().filter_map(group).collect()
}

fn diagrams(members: &Named<MemberForces>) -> Vec<&Diagram> {
    members.values().map(|forces| &forces.diagram).collect()
}

/// The bending moments or, where there are none, the axial forces.
fn yielding_force(view: &View, diagrams: &[&Diagram], marks: &[Mark]) -> Option<Figure> {
    view.diagram(Force::Moment, diagrams, marks)
        .or_else(|| view.diagram(Force::Axial, diagrams, marks))
}
