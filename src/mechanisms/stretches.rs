//! The lengths of member over which a moment passes some share of the plastic moment.

use itertools::Itertools;
use serde::Serialize;

use super::Setting;
use crate::statics::Field;

/// A piece is searched in this many steps as well as between its extremes, as its strength may vary.
const STEPS: u8 = 16;

/// A length of a member.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stretch {
    /// The member's name.
    pub member: String,
    /// The distance from the member's start at which it begins.
    pub from: f64,
    /// The distance at which it ends.
    pub to: f64,
    #[serde(skip)]
    pub(crate) index: usize,
}

/// Where |M| / Mp is above what `limit` gives for the member.
pub(crate) fn above(
    setting: &Setting,
    field: &Field,
    limit: impl Fn(usize) -> Option<f64>,
) -> Vec<Stretch> {
    let mut found: Vec<Stretch> = Vec::new();
    for (index, member) in setting.frame().members.iter().enumerate() {
        let Some(limit) = limit(index) else { continue };
        for piece in setting.actions.lengths(index) {
            let (forces, resistance) =
                (setting.actions.piece(field, index, piece), setting.strength.of(index, piece));
            let is_above = |t: f64| resistance.at(t).relative(forces.at(t)).m.abs() > limit;
            let edge = |mut within: f64, mut without: f64| {
                for _ in 0..f64::MANTISSA_DIGITS {
                    let middle = within.midpoint(without);
                    *(if is_above(middle) { &mut within } else { &mut without }) = middle;
                }
                within
            };
            let steps = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
            for (a, b) in steps.chain(forces.m.extremes()).sorted_by(f64::total_cmp).tuple_windows()
            {
                let over = match [a, b].map(is_above) {
                    [true, true] => [a, b],
                    [true, false] => [a, edge(a, b)],
                    [false, true] => [edge(b, a), b],
                    [false, false] => continue,
                };
                let [from, to] = over.map(|t| forces.position(t));
                match found.last_mut() {
                    Some(last) if last.index == index && last.to == from => last.to = to,
                    _ => found.push(Stretch { member: member.name.clone(), from, to, index }),
                }
            }
        }
    }
    found
}

/// Where the outer fibres have yielded, which is where M passes Mp over the shape factor.
pub(super) fn plastic_zones(setting: &Setting, field: &Field) -> Vec<Stretch> {
    let frame = setting.frame();
    above(setting, field, |member| {
        let shape = frame
            .section_of(member)
            .geometry
            .as_ref()
            .filter(|_| frame.members[member].is_prismatic())?;
        Some(shape.wel() / shape.geometry.wpl)
    })
}
