//! How far temperature and the movement of supports deform a frame.

use super::Structure;
use crate::statics::{Actions, Part, largest};

/// The most that a unit of one part of the loads imposes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Imposed {
    /// The mean strain of a heated member, and the turn of its ends from its chord, were it free.
    pub strain: f64,
    pub curl: f64,
    /// The movement of a support, as a rotation.
    pub settlement: f64,
}

impl Imposed {
    pub fn new(structure: &Structure, actions: &Actions, part: Part) -> Self {
        let (statics, loading) = (&structure.statics, &actions.loading[part]);
        let movements = loading.movements.iter();
        let movements = movements.flat_map(|&[x, y, z]| [x.hypot(y) / statics.length, z]);
        let mut most = Self { settlement: largest(movements), ..Self::default() };
        let is_heated = |member: usize| loading.members[member].temperature != Default::default();
        for (member, bar) in statics.frame.members.iter().enumerate().filter(|own| is_heated(own.0))
        {
            let (mut strain, mut curl) = (0.0, 0.0);
            for (_, weight, unit) in structure.compliances[member].integrating(1, [0.0, bar.length])
            {
                let [stretch, curvature] = unit.thermal(loading.members[member].temperature);
                strain += weight * stretch.abs() / bar.length;
                curl += weight * curvature.abs() / 2.0;
            }
            (most.strain, most.curl) = (most.strain.max(strain), most.curl.max(curl));
        }
        most
    }

    /// The largest, as a rotation.
    pub fn size(self) -> f64 {
        largest([self.strain, self.curl, self.settlement])
    }

    /// About the moment that it would cause in the softest member, if that were restrained.
    pub fn moment(self, structure: &Structure) -> f64 {
        let members = structure.statics.frame.members.iter().zip(&structure.compliances);
        let stiffnesses = members
            .flat_map(|(bar, own)| [own.rigidity.ei / bar.length, own.rigidity.ea * bar.length])
            .filter(|stiffness| stiffness.is_finite());
        self.size() * stiffnesses.reduce(f64::min).unwrap_or(0.0)
    }
}
