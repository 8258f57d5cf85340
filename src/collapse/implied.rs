//! A mechanism of very many hinges, or of hinges that fade away, from the multipliers of the static problem.
//!
//! Compatibility can fix where a hinge is, or how much it stretches or twists as it turns, which the
//! field gives only roughly. `upper` mixes neighbours, which for hundreds of hinges takes minutes. The
//! multipliers are a mechanism already, and need only be made exactly compatible.

use super::sites::{YieldMode, merge};
use super::{AGREEMENT, Loaded, proof};
use crate::statics::{
    Deformation, Discontinuity, Field, Motion, Release, Station, add_scaled, dot, end_forces,
    largest,
};

/// With no more hinges than this, `upper` is quick, and it also tells tied mechanisms apart.
pub(super) const FEW: usize = 80;
/// The share of the largest hinge below which one is left out, if the rest will do.
const STILL: f64 = 1e-7;
/// A hinge is also left out below its margin to yield times the first of these, or else the second.
const AGAINST_MARGIN: [f64; 2] = [1.0, 1e-3];
/// Hinges this close on a piece are one, which two conditions share.
const SAME_HINGE: f64 = 1e-4;
/// The basic deformations as a unit hinge moves along a whole member.
const TRAVEL: [f64; 3] = [0.0, -1.0, 1.0];

/// A mechanism near to `rough` whose proved load factor meets that of the field. Where mechanisms
/// tie it is a blend of them. `None` unless it has more hinges than `fewest`.
pub(super) fn mechanism(
    loaded: &Loaded,
    field: &Field,
    rough: &Motion,
    fewest: usize,
) -> Option<(Motion, f64)> {
    let size = |hinge: &Discontinuity| hinge.amount.size(loaded.statics.length);
    let most = largest(rough.hinges.iter().map(size));
    let turning = |still: f64, against: f64| {
        let turns = |hinge: &&Discontinuity| {
            size(hinge) > still * most
                && size(hinge) > against * YieldMode::of(loaded, field, hinge).margin * most
        };
        let hinges = merge(
            &loaded.actions,
            rough.hinges.iter().filter(turns).copied().collect(),
            SAME_HINGE,
        );
        Motion::new(rough.displacements.clone(), hinges)
    };
    let proved = |motion: Motion, within: f64| {
        let work = motion.work(&loaded.actions).growing;
        let motion = motion.scaled(1.0 / work);
        let bound = proof::upper_bound(loaded, &motion).ok()?;
        (bound <= field.factors.growing * (1.0 + within)).then_some((motion, bound))
    };
    let plain = Some(turning(STILL, 1.0)).filter(|motion| motion.hinges.len() > fewest)?;
    let plain = compatible(loaded, plain).and_then(|motion| proved(motion, AGREEMENT / 2.0));
    let whole = |against| proved(completed(loaded, turning(0.0, against), most), AGREEMENT);
    plain.or_else(|| AGAINST_MARGIN.into_iter().find_map(whole))
}

/// Keeps the displacements, and makes up what the hinges lack with slight ones at the members' ends.
/// That fits however the hinges fade away, where [`compatible`] can magnify what it leaves out.
fn completed(loaded: &Loaded, motion: Motion, most: f64) -> Motion {
    let (frame, actions) = (loaded.frame(), &loaded.actions);
    let mut hinges = motion.hinges.clone();
    for (member, bar) in frame.members.iter().enumerate() {
        let mut lack = end_forces(frame, member).map(|[start, end]| {
            dot(start, motion.displacements[bar.nodes[0]])
                + dot(end, motion.displacements[bar.nodes[1]])
        });
        let own = motion.hinges_in(member);
        own.iter().for_each(|hinge| {
            add_scaled(&mut lack, -1.0, &actions.basic(hinge.station, hinge.amount))
        });
        let size = |hinge: &&Discontinuity| hinge.amount.size(loaded.statics.length);
        let chief = own.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let more = [
            (
                chief.map_or(actions.end(member, 0), |hinge| hinge.station),
                Deformation::extension(lack[0]),
            ),
            (actions.end(member, 0), Deformation::rotation(lack[1])),
            (actions.end(member, 1), Deformation::rotation(lack[2])),
        ];
        for ((station, amount), is_carried) in more.into_iter().zip(loaded.statics.carried(member))
        {
            if is_carried && amount.size(loaded.statics.length) > proof::ROUNDING / 4.0 * most {
                hinges.push(Discontinuity::new(actions, station, amount));
            }
        }
    }
    Motion::new(motion.displacements, merge(actions, hinges, 0.0))
}

/// Lets each hinge change its size, its place in a span and, on a curved yield set, its ratio. `None` if one
/// would leave its piece.
fn compatible(loaded: &Loaded, Motion { displacements, mut hinges }: Motion) -> Option<Motion> {
    let (mut releases, mut amounts, mut ways) = (Vec::new(), Vec::new(), Vec::new());
    for (index, hinge) in hinges.iter_mut().enumerate() {
        let (station, Deformation { extension, rotation }) = (hinge.station, hinge.amount);
        let parts = match loaded.strength.at(station).is_curved() {
            true => vec![
                (Deformation::extension(1.0), extension),
                (Deformation::rotation(1.0), rotation),
            ],
            false => vec![(hinge.amount, 1.0)],
        };
        for (way, amount) in parts {
            let (release, size) = loaded.release(station, way);
            releases.push(release);
            amounts.push(amount * size);
            ways.push((index, Some(way * (1.0 / size))));
        }
        if rotation != 0.0 && station.t > 0.0 && station.t < 1.0 {
            releases.push(Release { member: station.member, deformation: TRAVEL });
            amounts.push(0.0);
            ways.push((index, None));
        }
        hinge.amount = Deformation::NONE;
    }
    let linkage = loaded.statics.mechanisms(&releases);
    let (displacements, amounts) = linkage.conform_released(&displacements, &amounts);
    for ((index, way), amount) in ways.into_iter().zip(amounts) {
        let hinge = &mut hinges[index];
        if let Some(way) = way {
            hinge.amount += way * amount;
        } else if amount != 0.0 {
            let Station { member, piece, t } = hinge.station;
            let moved = amount / hinge.amount.rotation * loaded.frame().members[member].length;
            let t = t + moved / loaded.actions.free_piece(member, piece).growing.width();
            let station = (0.0..=1.0).contains(&t).then_some(Station { member, piece, t })?;
            *hinge = Discontinuity::new(&loaded.actions, station, hinge.amount);
        }
    }
    hinges.retain(|hinge| hinge.amount != Deformation::NONE);
    Some(Motion::new(displacements, hinges))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Frame;
    use crate::statics::{Actions, Statics};

    #[test]
    fn displacements_alone_are_completed_to_a_mechanism() {
        let frame: Frame = r#"
            nodes = { A = [0, 0], B = [2, 0], C = [6, 0] }
            supports = { A = "fixed", C = "fixed" }
            sections.s = { mp = 10 }
            members.AB = { from = "A", to = "B", section = "s" }
            members.BC = { from = "B", to = "C", section = "s" }
            loads = [{ node = "B", fy = -1 }]
        "#
        .parse()
        .unwrap();
        let statics = Statics::plastic(&frame);
        let loaded = Loaded::new(&statics, Actions::new(&frame, &frame.combinations[0])).unwrap();
        let rough = Motion::new(vec![[0.0; 3], [0.0, -1.0, -0.5], [0.0; 3]], Vec::new());
        assert!(proof::upper_bound(&loaded, &rough).is_err());
        let motion = completed(&loaded, rough, 1.0);
        // 2 Mp L / a b.
        assert!((proof::upper_bound(&loaded, &motion).unwrap() - 15.0).abs() < 1e-12);
        assert_eq!(motion.hinges.len(), 3);
    }
}
