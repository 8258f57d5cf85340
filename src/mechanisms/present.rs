//! From a motion to a proved mechanism, scaled as it would be by hand.

use super::space::{Mode, Space, nonzero};
use super::{Mechanism, MechanismKind, links, loads};
use crate::collapse::{Loaded, proof};
use crate::error::Result;
use crate::model::{BySign, Restraint};
use crate::results::Hinge;
use crate::statics::{Discontinuity, Forces, Joints, Motion, largest};

/// The most that a hinge may turn, as a multiple of θ, for all to be whole multiples.
const LARGEST_WHOLE: f64 = 24.0;
/// Otherwise θ is a rotation that is at least this share of the largest.
const SIZEABLE: f64 = 0.1;
/// How near a rotation must be to a whole number.
const WHOLE: f64 = 1e-7;

/// The rotation to call θ: the least if the others are whole multiples of it, or else that of the
/// first hinge at a support, or else the least that is sizeable. If nothing turns, an extension.
fn theta(loaded: &Loaded, hinges: &[Discontinuity]) -> f64 {
    let turns = hinges.iter().any(|hinge| hinge.amount.rotation != 0.0);
    let size = |hinge: &Discontinuity| {
        if turns { hinge.amount.rotation } else { hinge.amount.extension }.abs()
    };
    let sizes = || hinges.iter().map(size).filter(|&size| size > 0.0);
    let most = largest(sizes());
    let least = sizes().fold(most, f64::min);
    let is_whole =
        |times: f64| times < LARGEST_WHOLE + WHOLE && (times - times.round()).abs() < WHOLE;
    if sizes().all(|size| is_whole(size / least)) {
        return least;
    }
    let is_at_support = |hinge: &&Discontinuity| {
        let node = loaded
            .end_of(hinge.station)
            .map(|end| loaded.frame().members[hinge.station.member].nodes[end]);
        node.is_some_and(|node| loaded.frame().nodes[node].restraints() != [Restraint::Free; 3])
    };
    let is_sizeable = |size: &f64| *size >= SIZEABLE * most;
    let at_support = hinges.iter().filter(is_at_support).map(size).find(is_sizeable);
    at_support.unwrap_or_else(|| sizes().filter(is_sizeable).fold(most, f64::min))
}

impl Mechanism {
    /// The working of a motion that is known to be compatible and driven by the loads.
    pub(crate) fn of_motion(loaded: &Loaded, joints: &Joints, name: &str, motion: Motion) -> Self {
        let scale = 1.0 / theta(loaded, &motion.hinges);
        let motion = motion.scaled(scale);
        let labels = motion.hinges.iter().map(|hinge| loaded.name_of(joints, hinge)).collect();
        let mut mechanism = Self::unproved(loaded, name.into(), motion, labels);
        mechanism.load_factor =
            Some((mechanism.internal_work - mechanism.constant_work) / mechanism.external_work);
        mechanism
    }

    fn unproved(loaded: &Loaded, name: String, motion: Motion, labels: Vec<String>) -> Self {
        let (frame, length) = (loaded.frame(), loaded.statics.length);
        let hinge = |(hinge, label): (&Discontinuity, &String)| {
            let capacity = loaded.strength.at(hinge.station);
            let force = |size: BySign, amount: f64| {
                if amount == 0.0 { 0.0 } else { size.of(amount).copysign(amount) + 0.0 }
            };
            let forces = Forces {
                n: force(capacity.np, hinge.amount.extension),
                m: force(capacity.mp, hinge.amount.rotation),
            };
            Hinge { name: Some(label.clone()), ..Hinge::new(frame, *hinge, forces) }
        };
        let absorbed =
            |hinge: &Discontinuity| loaded.strength.at(hinge.station).dissipation(hinge.amount);
        let (terms, work) =
            (loads::terms(frame, &loaded.actions, &motion, length), motion.work(&loaded.actions));
        Self {
            name,
            kind: MechanismKind::Combined,
            hinges: motion.hinges.iter().zip(&labels).map(hinge).collect(),
            internal_work: motion.hinges.iter().map(absorbed).sum(),
            external_work: work.growing,
            constant_work: if terms.iter().any(|term| !term.grows) { work.constant } else { 0.0 },
            load_factor: None,
            of: None,
            demand: None,
            links: links::links(frame, &motion, length),
            amounts: Vec::new(),
            labels,
            closed: Vec::new(),
            motion,
            terms,
        }
    }
}

impl Space<'_> {
    /// The multiple of a mode that the growing loads drive, and in which a natural hinge turns θ.
    pub fn tidy_scale(&self, mode: &Mode) -> f64 {
        let scale = 1.0 / theta(self.setting, &self.motion(mode).hinges);
        if self.is_driven(mode.work, mode.size()) {
            scale.copysign(mode.work.growing)
        } else {
            scale
        }
    }

    /// The mechanism of a tidy mode. Its load factor is the one that the verifier proves.
    pub fn mechanism(&self, mode: &Mode, kind: MechanismKind, name: String) -> Result<Mechanism> {
        let (motion, driven) = (self.motion(mode), self.is_driven(mode.work, mode.size()));
        let internal_work = self.internal_work(&mode.amounts, 1.0);
        let labels =
            nonzero(&mode.amounts).map(|(site, _)| self.sites[site].name.clone()).collect();
        Ok(Mechanism {
            kind,
            internal_work,
            external_work: if driven { mode.work.growing } else { 0.0 },
            load_factor: (driven && internal_work.is_finite())
                .then(|| proof::upper_bound(self.setting, &motion))
                .transpose()?,
            amounts: nonzero(&mode.amounts)
                .map(|(site, amount)| (site, amount * self.sites[site].scale()))
                .collect(),
            ..Mechanism::unproved(self.setting, name, motion, labels)
        })
    }
}
