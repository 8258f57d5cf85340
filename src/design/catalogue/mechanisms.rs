//! The mechanisms met so far. By the unsafe theorem each one binds every design: its hinges must
//! dissipate at least the work of the loads, the members' own weight included.

use itertools::Itertools;

use super::space::{Choice, DesignSpace, Table};
use crate::check::ALLOWANCE;
use crate::model::{Frame, Make, Section, Zone};
use crate::statics::{Actions, Capacity, Discontinuity, Motion, gauss};
use crate::units::GRAVITY;

/// Conditions are eased by this share, so that they never refuse what `check` allows.
pub(super) const EASE: f64 = 2.0 * ALLOWANCE;

/// The work absorbed by a hinge where a deeper haunch would allow none. It is ample, so that the
/// mechanism asks nothing of such a design.
const FORBIDDEN: f64 = 1e3;

/// Scaled to unit work in the design that gave it.
#[derive(Clone)]
pub(super) struct Mechanism {
    pub combination: usize,
    pub work: Table,
    pub dissipation: Table,
    /// Work less dissipation.
    pub excess: Table,
    pub hinges: Vec<Discontinuity>,
}

impl Mechanism {
    /// `motion` is how the design `pick`, whose frame this is, collapses under all its loads.
    pub fn new(
        space: &DesignSpace,
        pick: &[usize],
        frame: &Frame,
        combination: usize,
        motion: &Motion,
    ) -> Self {
        let loads = &frame.combinations[combination];
        let group_of =
            |hinge: &&Discontinuity| space.groups.get(hinge.station.member).copied().flatten();
        let hinges = motion.hinges.iter().into_group_map_by(group_of);
        let hinges_of = |group: Option<usize>| hinges.get(&group).into_iter().flatten();
        let given = hinges_of(None).map(|hinge| absorbed(frame, hinge, &|s| &frame.sections[s]));
        let beside_haunches = motion.hinges.iter().filter(|hinge| {
            let joints =
                frame.members.get(hinge.station.member).into_iter().flat_map(|bar| bar.joints);
            !hinge.is_point && joints.map(|joint| joint.zone).contains(&Some(Zone::Haunch))
        });
        let beside_haunches = beside_haunches.collect_vec();
        let dissipation = space.table(given.sum(), &space.whole, |choice| {
            let sections = with_choice(space, frame, choice);
            let own = hinges_of(Some(choice.group)).map(|hinge| absorbed(frame, hinge, &sections));
            let is_covered =
                beside_haunches.iter().any(|hinge| is_under_haunch(space, frame, hinge, choice));
            own.sum::<f64>() + if is_covered { FORBIDDEN } else { 0.0 }
        });

        let (mut falls, mut haunched) = (vec![0.0; pick.len()], vec![Vec::new(); pick.len()]);
        for (member, group) in space.sized_members() {
            if frame.members[member].is_prismatic() {
                let path = motion.path(frame, member).into_iter().tuple_windows();
                falls[group] -=
                    path.map(|((from, a), (to, b))| (to - from) * (a[1] + b[1]) / 2.0).sum::<f64>();
            } else {
                haunched[group].push(member);
            }
        }
        let weight = frame.weight_factor(&loads.terms) * GRAVITY / frame.units.force.newtons();
        let fallen = |choice: &Choice| {
            let members = haunched[choice.group].iter().filter(|_| weight != 0.0);
            let sections = with_choice(space, frame, choice);
            falls[choice.group] * choice.mass
                + members.map(|&member| mass_fallen(frame, motion, member, &sections)).sum::<f64>()
        };
        let own = pick.iter().map(|&choice| fallen(&space.choices[choice])).collect_vec();
        let whole = motion.work(&Actions::proportional(frame, loads)).growing;
        let work = space
            .table(whole, &space.whole, |choice| weight * (fallen(choice) - own[choice.group]));
        Self {
            combination,
            excess: work.mix(&dissipation, [1.0 - EASE, -1.0, 0.0]),
            work,
            dissipation,
            hinges: motion.hinges.clone(),
        }
    }

    /// The least that a design's utilisation can be.
    pub fn utilisation(&self, pick: &[usize]) -> f64 {
        self.work.at(pick) / self.dissipation.at(pick)
    }
}

/// The frame's sections, with one choice in place of its group's.
fn with_choice<'s>(
    space: &DesignSpace,
    frame: &'s Frame,
    choice: &'s Choice,
) -> impl Fn(usize) -> &'s Section + use<'s> {
    let chosen = space.sections[choice.group];
    move |section| if section == chosen { choice.section } else { &frame.sections[section] }
}

/// The work that a hinge would absorb with these sections.
fn absorbed<'s>(
    frame: &Frame,
    hinge: &Discontinuity,
    sections: &impl Fn(usize) -> &'s Section,
) -> f64 {
    let segments = frame.segments_with(hinge.station.member, sections);
    let mut holding =
        segments.iter().filter(|segment| (segment.from..=segment.to).contains(&hinge.at));
    let capacity = holding.find_map(|segment| match segment.make {
        Make::Point { mp, np, .. } => {
            hinge.is_point.then(|| Capacity::new(mp, np, Default::default()))
        }
        _ => segment.at(hinge.at).filter(|_| !hinge.is_point).map(|section| Capacity::of(&section)),
    });
    capacity.map_or(FORBIDDEN, |capacity| capacity.dissipation(hinge.amount))
}

/// Whether a hinge could lie in a zone once a haunch is cut from this choice. A zone is no longer
/// than any one haunch makes it, so each group answers for its own.
fn is_under_haunch(
    space: &DesignSpace,
    frame: &Frame,
    hinge: &Discontinuity,
    choice: &Choice,
) -> bool {
    /// A hinge at the very edge of a zone is outside it.
    const EDGE: f64 = 1e-9;
    let (member, sections) = (hinge.station.member, with_choice(space, frame, choice));
    let bar = &frame.members[member];
    (0..2).filter(|&end| bar.joints[end].zone == Some(Zone::Haunch)).any(|end| {
        let distance = if end == 0 { hinge.at } else { bar.length - hinge.at };
        let own = frame
            .haunches_meeting(member, end)
            .filter(|met| space.groups[met.member] == Some(choice.group));
        let mut reaches = own.filter_map(|met| met.reach(choice.section));
        let others = frame
            .haunches_meeting(member, end)
            .any(|met| space.groups[met.member].is_some_and(|group| group != choice.group));
        let is_longer = |reach: f64| reach > distance + EDGE * bar.length;
        if others {
            reaches.any(is_longer)
        } else {
            reaches.next().is_some() && is_longer(frame.zone_with(member, end, &sections))
        }
    })
}

/// The sum of each kilogram of a member times how far it falls.
fn mass_fallen<'s>(
    frame: &Frame,
    motion: &Motion,
    member: usize,
    sections: &impl Fn(usize) -> &'s Section,
) -> f64 {
    let path = motion.path(frame, member);
    let mut sum = 0.0;
    for segment in frame.segments_with(member, sections) {
        let Some([first, last]) = segment.mass() else { continue };
        for (&(start, a), &(end, b)) in path.iter().tuple_windows() {
            let (from, to) = (start.max(segment.from), end.min(segment.to));
            for (x, length) in gauss(2, from, to).filter(|_| from < to) {
                let mass =
                    first + (last - first) * (x - segment.from) / (segment.to - segment.from);
                sum -= length * mass * (a[1] + (b[1] - a[1]) * (x - start) / (end - start));
            }
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;

    #[test]
    fn no_mechanism_overstates_what_another_design_needs() {
        let text = include_str!("../../../problems/haunched-portal.toml");
        let text =
            text.replace("profile = \"IPE 500\", ", "").replace("profile = \"IPE 450\", ", "");
        let problem: Frame = text.parse().unwrap();
        let space = DesignSpace::new(&problem).unwrap();
        let mut random = fastrand::Rng::with_seed(2);
        let mut collapsed = || {
            let pick = space
                .whole
                .iter()
                .map(|choices| choices[random.usize(6..choices.len())])
                .collect_vec();
            let frame = space.sized(&pick);
            let actions = Actions::proportional(&frame, &frame.combinations[1]);
            let found =
                crate::check::plastic(&frame, actions, &Options::default()).unwrap().unwrap();
            (Mechanism::new(&space, &pick, &frame, 1, &found.motion), pick, 1.0 / found.lower_bound)
        };
        let designs: [_; 8] = std::array::from_fn(|_| collapsed());
        for ((mechanism, own, _), (_, pick, needed)) in designs.iter().cartesian_product(&designs) {
            let share = mechanism.utilisation(pick) / needed;
            assert!(share < 1.0 + 1e-5 && (own != pick || share > 1.0 - 1e-5), "{share}");
        }
    }
}
