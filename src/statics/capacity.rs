//! The yield condition at one section: a convex set of forces that holds the origin, perhaps on its
//! edge. Members, bars, connections and supports differ only in that set.

use super::{Deformation, Forces};
use crate::model::{BySign, Interaction, Properties};

/// The values of N/Np at M = Mp whose rays give the first polygon around a curved set: one near each
/// corner of an I section's curve and one on top. Cuts refine it.
const FIRST_RAYS: [f64; 5] = [0.0, -0.3, 0.3, -3.0, 3.0];

/// The forces that a section can carry.
#[derive(Clone, Debug)]
pub(crate) struct Capacity {
    /// Infinite on a side where moment causes no yield, and zero on one where none is carried.
    pub mp: BySign,
    pub np: BySign,
    /// `None` unless all four are positive and finite.
    pub interaction: Interaction,
    /// Typical forces, by which nearness to a face through the origin is measured.
    pub scale: Forces,
}

/// How a section's yield set follows from its properties.
pub(crate) type Rule = fn(&Properties) -> Capacity;

/// The condition `normal · forces ≤ limit`. Yielding on it deforms the section along `normal`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Face {
    pub normal: Deformation,
    /// The work that `normal` absorbs: 1, or 0 where a bar goes slack or a support lifts off. In
    /// masonry it is less than 1.
    pub limit: f64,
}

impl Face {
    /// How far some forces are inside the face.
    pub fn margin(self, forces: Forces) -> f64 {
        self.limit - forces.work(self.normal)
    }

    /// Whether passing it costs no work.
    pub fn is_slack(self) -> bool {
        self.limit == 0.0
    }

    pub fn is_axial(self) -> bool {
        self.normal.rotation == 0.0
    }
}

impl Capacity {
    pub fn new(mp: BySign, np: BySign, interaction: Interaction) -> Self {
        let is_bounded = |size: BySign| size.least() > 0.0 && size.greatest().is_finite();
        let coupled = is_bounded(mp) && is_bounded(np);
        let interaction = if coupled { interaction } else { Interaction::None };
        Self { mp, np, interaction, scale: Forces { n: 1.0, m: 1.0 } }
    }

    /// With no limit where the section gives none.
    pub fn of(properties: &Properties) -> Self {
        let [mp, np] = [properties.mp, properties.np].map(|s| s.unwrap_or(BySign::UNLIMITED));
        Self::new(mp, np, properties.interaction.clone())
    }

    /// The forces under which no fibre yields, where the section's shape is known.
    pub fn elastic(properties: &Properties) -> Self {
        let full = Self::of(properties);
        match properties.my.filter(|_| full.bends()) {
            Some(my) => Self::new(full.mp.map(|mp| mp.min(my)), full.np, Interaction::Linear),
            None => full,
        }
    }

    pub fn unlimited() -> Self {
        Self::new(BySign::UNLIMITED, BySign::UNLIMITED, Interaction::None)
    }

    /// That of a section in a bar that nothing bends.
    pub fn straight(properties: &Properties) -> Self {
        Self::new(BySign::UNLIMITED, Self::of(properties).np, Interaction::None)
    }

    /// That of a section that never yields, but may go slack.
    pub fn one_way(self) -> Self {
        let unlimited = |size: f64| if size == 0.0 { 0.0 } else { f64::INFINITY };
        Self {
            mp: self.mp.map(unlimited),
            np: self.np.map(unlimited),
            interaction: Interaction::None,
            ..self
        }
    }

    pub fn scaled(self, by: f64) -> Self {
        Self { mp: self.mp.map(|mp| by * mp), np: self.np.map(|np| by * np), ..self }
    }

    /// Whether moment can make it yield.
    pub fn bends(&self) -> bool {
        self.mp.is_limited()
    }

    /// Whether axial force can.
    pub fn stretches(&self) -> bool {
        self.np.is_limited()
    }

    /// Whether axial force lowers the plastic moment.
    pub fn interacts(&self) -> bool {
        !matches!(self.interaction, Interaction::None)
    }

    pub fn is_curved(&self) -> bool {
        matches!(
            self.interaction,
            Interaction::Rectangle | Interaction::Exact(_) | Interaction::Ellipse
        ) || self.wedge().is_some_and(|wedge| wedge.crushes())
    }

    /// The factor by which the forces must be divided to lie on the yield surface. No factor
    /// brings them back across a face through the origin, so that is left to [`Self::slack`].
    pub fn utilisation(&self, forces: Forces) -> f64 {
        match self.wedge() {
            Some(wedge) => wedge.utilisation(forces),
            None => forces.work(self.face(forces).normal),
        }
    }

    /// The face at the point of the yield surface that lies in the direction of the forces.
    pub fn face(&self, forces: Forces) -> Face {
        if let Some(wedge) = self.wedge() {
            return wedge.face(forces.m, forces.n);
        }
        let Forces { n, m } = self.relative(forces);
        self.absolute(match &self.interaction {
            Interaction::None if n.abs() > m.abs() => [n.signum(), 0.0],
            Interaction::None | Interaction::NoTension { .. } => [0.0, m.signum()],
            Interaction::Linear => [n.signum(), m.signum()],
            _ if m == 0.0 => [n.signum(), 0.0],
            Interaction::Rectangle => {
                let n = 2.0 * n / (m.abs() + m.hypot(2.0 * n));
                [2.0 * n, m.signum()].map(|part| part / (1.0 + n * n))
            }
            Interaction::Ellipse => [n, m].map(|part| part / n.hypot(m)),
            Interaction::Exact(curve) => {
                curve.tangent(n * m.signum(), m.abs()).map(|part| part * m.signum())
            }
        })
    }

    /// The face through the origin of a one-way bar or support.
    pub fn slack(&self) -> Option<Face> {
        if self.wedge().is_some() {
            return None;
        }
        let way = |size: BySign| [1.0, -1.0].into_iter().find(|&sign| size.of(sign) == 0.0);
        let stretching = way(self.np).map(|sign| Deformation::extension(sign / self.scale.n));
        let turning = || way(self.mp).map(|sign| Deformation::rotation(sign / self.scale.m));
        Some(Face { normal: stretching.or_else(turning)?, limit: 0.0 })
    }

    /// The most work that any safe forces do on a deformation.
    pub fn dissipation(&self, amount @ Deformation { extension, rotation }: Deformation) -> f64 {
        if let Some(wedge) = self.wedge() {
            return wedge.dissipation(amount);
        }
        let (dn, dm) = (self.np.work(extension), self.mp.work(rotation));
        match &self.interaction {
            Interaction::None | Interaction::NoTension { .. } => dn + dm,
            Interaction::Linear => dn.max(dm),
            Interaction::Ellipse => dn.hypot(dm),
            Interaction::Rectangle if dn >= 2.0 * dm => dn,
            Interaction::Rectangle => dm + dn * dn / (4.0 * dm),
            Interaction::Exact(curve) => {
                curve.dissipation(dn.copysign(extension), dm.copysign(rotation))
            }
        }
    }

    /// The face that touches the set with this normal, which the section must allow.
    pub fn support(&self, normal: Deformation) -> Face {
        let work = self.dissipation(normal);
        let slack = self.slack().filter(|_| work == 0.0);
        slack.unwrap_or(Face { normal: normal * (1.0 / work), limit: 1.0 })
    }

    /// The faces of a set whose faces are flat; for a curved one, those of a polygon around it.
    pub fn faces(&self) -> Vec<Face> {
        if let Some(wedge) = self.wedge() {
            return wedge.faces(0.0).into();
        }
        let both_ways = |[n, m]: [f64; 2]| [[n, m], [-n, -m]];
        let flat =
            |half: [[f64; 2]; 2]| half.into_iter().flat_map(both_ways).map(|f| self.absolute(f));
        let faces: Vec<Face> = match &self.interaction {
            Interaction::None => flat([[0.0, 1.0], [1.0, 0.0]]).collect(),
            Interaction::Linear => flat([[1.0, 1.0], [-1.0, 1.0]]).collect(),
            _ => {
                let rays = FIRST_RAYS.into_iter().flat_map(|n| both_ways([n, 1.0]));
                rays.map(|[n, m]| self.face_towards(Forces { n, m })).collect()
            }
        };
        let real = faces.into_iter().filter(|face| face.normal != Deformation::NONE);
        real.chain(self.slack()).collect()
    }

    /// The face in the direction of these shares of Np and Mp.
    pub fn face_towards(&self, Forces { n, m }: Forces) -> Face {
        self.face(Forces { n: n * self.np.of(n), m: m * self.mp.of(m) })
    }

    /// The forces as shares of Np and Mp.
    pub fn relative(&self, Forces { n, m }: Forces) -> Forces {
        Forces { n: per(n, self.np), m: per(m, self.mp) }
    }

    /// The face whose normal is this in terms of N/Np and M/Mp.
    pub(super) fn absolute(&self, [n, m]: [f64; 2]) -> Face {
        let normal = Deformation { extension: per(n, self.np), rotation: per(m, self.mp) };
        Face { normal, limit: 1.0 }
    }
}

/// `value` over the strength on its side, or zero on a side that has none.
fn per(value: f64, strength: BySign) -> f64 {
    let strength = strength.of(value);
    if strength == 0.0 { 0.0 } else { value / strength }
}
