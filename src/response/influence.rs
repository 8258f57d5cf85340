//! Influence lines: what a unit force does to one section or support, from each point of a path.

use itertools::Itertools;
use serde::Serialize;

use crate::elastic::Structure;
use crate::envelope::stations;
use crate::error::Result;
use crate::model::{Axle, Frame, Restraint, Train, Vector};
use crate::options::Options;
use crate::parallel::in_parallel;
use crate::results::{self, InternalForces};
use crate::statics::{Actions, Factors, Loading};

/// A member of the path is crossed in at least this many steps.
const STEPS: usize = 20;
/// At a section, where a line can jump, the force stands this share of the member to either side.
const BESIDE: f64 = 1e-8;
/// In a frame of more members, only those on the path have lines.
const FEW_MEMBERS: usize = 60;

/// The influence lines along the path of one moving load, for a unit force downwards.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Influence {
    /// The node at which the path starts.
    pub from: String,
    /// The force's distances along the path. One that is given twice is first just before a section
    /// and then just after it.
    pub positions: Vec<f64>,
    /// Those of the sections, and then those of the supports.
    pub lines: Vec<InfluenceLine>,
}

/// One effect of the unit force.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InfluenceLine {
    /// `m`, `v` or `n` in a member, or the reaction `fx`, `fy` or `mz`. A grillage has `t` in place of
    /// `n`, and the reactions `fz`, `mx` and `my`.
    pub effect: &'static str,
    /// The member, or the supported node.
    pub subject: String,
    /// The section's distance along the member.
    pub at: Option<f64>,
    /// One for each position.
    pub values: Vec<f64>,
}

pub(super) fn all(frame: &Frame, options: &Options) -> Result<crate::Named<Influence>> {
    let structure = Structure::new(frame)?;
    let of_train = |train: &Train| {
        Ok((train.name.clone(), along(&structure, train, options.stations.unwrap_or(2))?))
    };
    frame.moving.trains.iter().map(of_train).collect()
}

/// The sections divide each member of the path into `parts`.
fn along(structure: &Structure, train: &Train, parts: usize) -> Result<Influence> {
    let (frame, between) = (structure.statics.frame, STEPS.div_ceil(parts));
    let mut places = Vec::new();
    for ((link, start, length), part) in
        train.links(frame).collect_vec().into_iter().cartesian_product(0..parts)
    {
        for k in 0..=between {
            let share = (part * between + k) as f64 / (parts * between) as f64;
            let inside = share + BESIDE * (f64::from(k == 0) - f64::from(k == between));
            places.push((
                start + share * length,
                link.member,
                length * if link.is_reversed { 1.0 - inside } else { inside },
            ));
        }
    }
    let mut sections = Vec::new();
    for (member, bar) in frame.members.iter().enumerate() {
        if train.path.iter().any(|link| link.member == member) {
            sections.extend(stations(bar.length, parts).map(|at| (member, at)));
        } else if frame.members.len() <= FEW_MEMBERS {
            sections.extend(
                [(member, 0.0)]
                    .into_iter()
                    .chain((bar.pinned != [true; 2]).then_some((member, bar.length))),
            );
        }
    }
    let effects = in_parallel(&places, |&(_, member, at)| {
        let unit = Axle { at: 0.0, force: Vector::new(0.0, -1.0) }.load(frame, member, at);
        let actions = Actions::growing(frame, &train.name, Loading::of_loads(frame, [(unit, 1.0)]));
        let field = structure.respond(&actions, Factors::at(1.0))?.field;
        let forces = sections
            .iter()
            .map(|&(member, at)| InternalForces::of(&actions.diagram(&field, member), at));
        let reactions = results::reactions(&structure.statics, &actions, &field);
        Ok(forces.map(|own| [own.m, own.v, own.n]).chain(reactions.values().copied()).collect_vec())
    })?;
    let axial = if frame.is_grillage() { "t" } else { "n" };
    let in_members = sections.iter().map(|&(member, at)| {
        let is_bar = frame.members[member].pinned == [true; 2]
            && train.path.iter().all(|link| link.member != member);
        (
            &frame.members[member].name,
            Some(at),
            [(!is_bar).then_some("m"), (!is_bar).then_some("v"), Some(axial)],
        )
    });
    let at_supports = frame.nodes.iter().filter(|node| node.support.is_some()).map(|node| {
        let held = |k: usize, name| (node.restraints()[k] != Restraint::Free).then_some(name);
        let names = match frame.is_grillage() {
            true => [Some("fz"), held(0, "mx"), held(1, "my")],
            false => [Some("fx"), Some("fy"), held(2, "mz")],
        };
        (&node.name, None, names)
    });
    let mut lines = Vec::new();
    for (index, (subject, at, names)) in in_members.chain(at_supports).enumerate() {
        for (k, effect) in names.into_iter().enumerate().filter_map(|(k, name)| Some((k, name?))) {
            let values = effects.iter().map(|all| all[index][k]).collect();
            lines.push(InfluenceLine { effect, subject: subject.clone(), at, values });
        }
    }
    Ok(Influence {
        from: train.origin(frame).into(),
        positions: places.iter().map(|place| place.0).collect(),
        lines,
    })
}
