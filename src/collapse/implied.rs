//! The mechanism of a large grillage with torsion, from the multipliers of its static problem.
//!
//! Each hinge on the ellipse twists as it turns, in a ratio that compatibility fixes and that the
//! field gives only roughly. `upper` mixes neighbouring ratios, which for hundreds of hinges takes
//! minutes. The multipliers are a mechanism already, and need only be made exactly compatible.

use super::sites::{YieldMode, merge};
use super::{AGREEMENT, Loaded, proof};
use crate::statics::{Deformation, Discontinuity, Field, Motion, Release, Station, largest};

/// With no more hinges than this, `upper` is quick, and it also tells tied mechanisms apart.
const FEW: usize = 80;
/// The share of the largest hinge below which one is left out, in each try.
const STILL: [f64; 3] = [1e-7, 1e-5, 1e-9];
/// Hinges this close on a piece are one, which two conditions share.
const SAME_HINGE: f64 = 1e-4;
/// The basic deformations as a unit hinge moves along a whole member.
const TRAVEL: [f64; 3] = [0.0, -1.0, 1.0];

/// A mechanism near to `rough` whose proved load factor meets that of the field. Where mechanisms
/// tie it is a blend of them.
pub(super) fn mechanism(loaded: &Loaded, field: &Field, rough: &Motion) -> Option<(Motion, f64)> {
    let size = |hinge: &Discontinuity| hinge.amount.size(loaded.statics.length);
    let most = largest(rough.hinges.iter().map(size));
    STILL.into_iter().find_map(|still| {
        let turns = |hinge: &&Discontinuity| {
            size(hinge) > still * most
                && size(hinge) > YieldMode::of(loaded, field, hinge).margin * most
        };
        let hinges = merge(
            &loaded.actions,
            rough.hinges.iter().filter(turns).copied().collect(),
            SAME_HINGE,
        );
        if hinges.len() <= FEW {
            return None;
        }
        let motion = compatible(loaded, Motion::new(rough.displacements.clone(), hinges))?;
        let work = motion.work(&loaded.actions).growing;
        let motion = motion.scaled(1.0 / work);
        let bound = proof::upper_bound(loaded, &motion).ok()?;
        (bound <= field.factors.growing * (1.0 + AGREEMENT / 10.0)).then_some((motion, bound))
    })
}

/// Lets each hinge change its size, its place in a span and, on the ellipse, its ratio. `None` if one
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
