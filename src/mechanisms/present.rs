//! From a mode of the space to a proved mechanism with tidy rotations.

use super::space::{Mode, Space, nonzero};
use super::{Mechanism, MechanismKind, loads};
use crate::collapse::proof;
use crate::error::Result;
use crate::model::BySign;
use crate::results::Hinge;
use crate::statics::{Discontinuity, Forces, largest};

/// Rotations are made whole numbers if none then exceeds this.
const LARGEST_WHOLE: f64 = 24.0;
/// Otherwise θ is the smallest rotation that is at least this share of the largest.
const SIZEABLE: f64 = 0.1;
/// How near a rotation must be to a whole number.
const WHOLE: f64 = 1e-7;

impl Space<'_> {
    /// The multiple of a mode that the growing loads drive and whose rotations are easiest to read.
    pub fn tidy_scale(&self, mode: &Mode) -> f64 {
        let turns = nonzero(&mode.amounts).any(|(site, _)| !self.sites[site].is_axial());
        let shown =
            nonzero(&mode.amounts).filter(|&(site, _)| self.sites[site].is_axial() != turns);
        let sizes: Vec<f64> =
            shown.map(|(site, amount)| amount.abs() * self.sites[site].scale()).collect();
        let most = largest(sizes.iter().copied());
        let is_whole = |size: f64| size.round() > 0.0 && (size - size.round()).abs() < WHOLE;
        let mut scales = (1..=LARGEST_WHOLE as usize).map(|whole| whole as f64 / most);
        let sizeable = sizes.iter().copied().filter(|&size| size >= SIZEABLE * most);
        let scale = scales
            .find(|scale| sizes.iter().all(|size| is_whole(size * scale)))
            .unwrap_or_else(|| 1.0 / sizeable.fold(most, f64::min));
        if self.is_driven(mode.work, mode.size()) {
            scale.copysign(mode.work.growing)
        } else {
            scale
        }
    }

    /// The mechanism of a tidy mode. Its load factor is the one that the verifier proves.
    pub fn mechanism(&self, mode: &Mode, kind: MechanismKind, name: String) -> Result<Mechanism> {
        let setting = self.setting;
        let motion = self.motion(mode);
        let driven = self.is_driven(mode.work, mode.size());
        let hinge = |hinge: &Discontinuity| {
            let capacity = setting.strength.at(hinge.station);
            let force = |size: BySign, amount: f64| {
                if amount == 0.0 { 0.0 } else { size.of(amount).copysign(amount) + 0.0 }
            };
            let forces = Forces {
                n: force(capacity.np, hinge.amount.extension),
                m: force(capacity.mp, hinge.amount.rotation),
            };
            Hinge::new(setting.frame(), *hinge, forces)
        };
        let internal_work = self.internal_work(&mode.amounts, 1.0);
        let terms =
            loads::terms(setting.frame(), &setting.actions, &motion, setting.statics.length);
        let is_constant_working = terms.iter().any(|term| !term.grows);
        Ok(Mechanism {
            name,
            kind,
            hinges: motion.hinges.iter().map(hinge).collect(),
            internal_work,
            external_work: if driven { mode.work.growing } else { 0.0 },
            constant_work: if is_constant_working { mode.work.constant } else { 0.0 },
            load_factor: (driven && internal_work.is_finite())
                .then(|| proof::upper_bound(setting, &motion))
                .transpose()?,
            of: None,
            amounts: nonzero(&mode.amounts)
                .map(|(site, amount)| (site, amount * self.sites[site].scale()))
                .collect(),
            labels: nonzero(&mode.amounts).map(|(site, _)| self.sites[site].name.clone()).collect(),
            closed: Vec::new(),
            motion,
            terms,
        })
    }
}
