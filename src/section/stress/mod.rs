//! Elastic stresses in a section under given forces, by beam theory.

mod flow;
mod normal;
mod results;
mod shear;
mod torsion;

pub(super) use flow::shear_centre;
pub(super) use normal::kern;
pub use results::{
    DepthStress, NeutralAxis, PointStress, SectionForces, StressState, Stresses, WallFlow,
};
pub(super) use torsion::Torsion;

use self::flow::Walls;
use self::normal::Plane;
use self::shear::Cut;
use super::geometry::{Point, lerp};
use super::{CrossSection, Geometry, Shape};

/// The stresses at one point that is searched for the worst.
#[derive(Clone, Copy)]
struct Sample {
    at: Point,
    sigma: f64,
    from_shear: f64,
    from_torsion: f64,
}

impl Sample {
    /// The two shear stresses are added by size, which is safe whichever way each acts.
    fn tau(&self) -> f64 {
        self.from_shear + self.from_torsion
    }

    fn von_mises(&self) -> f64 {
        self.sigma.hypot(3f64.sqrt() * self.tau())
    }
}

impl CrossSection {
    /// The stresses under `forces`, or the reason why no formula gives those of its torque.
    pub fn stresses(&self, forces: SectionForces) -> Result<Stresses, &'static str> {
        let g = &*self.geometry;
        let torsion = if forces.t == 0.0 { None } else { Some(Torsion::of(g)?) };
        let twist = |t: f64, in_cell| torsion.map_or(0.0, |j| j.stress(forces.t, t, in_cell));
        let plane = Plane::new(g, forces);
        let cuts = shear::cuts(g, forces.v);
        let walls = Walls::of(g);
        let flows = walls.as_ref().and_then(|walls| walls.flows([0.0, forces.v]));
        let (samples, shear_formula) = match (&g.shape, &flows) {
            (Shape::ThinWalled(_), Some(flows)) => {
                (along_walls(flows, &plane, twist), "shear flow along the walls")
            }
            _ => (across_depth(g, &cuts, &plane, twist), "VQ/(Ib) on horizontal cuts"),
        };
        let largest = |of: fn(&Sample) -> f64| samples.iter().map(of).fold(0.0, f64::max);
        let [least, greatest] = plane.extremes(g);
        let fibres = [least, greatest].map(|at| Sample {
            at,
            sigma: plane.at(at),
            from_shear: 0.0,
            from_torsion: torsion.map_or(0.0, |torsion| torsion.stress_all_round(forces.t)),
        });
        let worse = |a: Sample, b: &Sample| if b.von_mises() > a.von_mises() { *b } else { a };
        let worst = fibres.iter().chain(&samples).fold(fibres[1], worse);
        let [sigma_least, sigma_greatest] =
            fibres.map(|fibre| PointStress { at: g.place(fibre.at), sigma: fibre.sigma });
        let on_cut = |cut: &Cut| DepthStress {
            z: g.place([0.0, cut.z])[1],
            width: cut.width,
            sigma: plane.at([0.0, cut.z]),
            tau: cut.tau,
        };
        Ok(Stresses {
            forces,
            sigma_max: sigma_greatest.sigma.max(-sigma_least.sigma),
            sigma_least,
            sigma_greatest,
            neutral_axis: plane.neutral_axis(g),
            tau_max: largest(Sample::tau),
            tau_shear: largest(|sample| sample.from_shear),
            tau_torsion: largest(|sample| sample.from_torsion),
            shear_formula,
            over_depth: cuts.iter().map(on_cut).collect(),
            shear_flow: match flows {
                Some(flows) if forces.v != 0.0 => flows.iter().map(|f| f.reported(g)).collect(),
                _ => Vec::new(),
            },
            worst: StressState::new(g.place(worst.at), worst.sigma, worst.tau()),
            class: self.slenderness(forces.n, forces.m).filter(|_| forces.m_minor == 0.0),
        })
    }
}

/// Both outer ends of every horizontal cut.
fn across_depth(
    geometry: &Geometry,
    cuts: &[Cut],
    plane: &Plane,
    twist: impl Fn(f64, bool) -> f64,
) -> Vec<Sample> {
    let ends = |cut: &Cut| {
        let thickness =
            match geometry.shape {
                Shape::I(f) | Shape::Tee(f) | Shape::Channel(f) => {
                    if cut.width < f.b * (1.0 - 1e-9) { f.tw } else { f.tf }
                }
                Shape::Box { t, .. } | Shape::Angle { t, .. } => t,
                Shape::Turned(ref upright) => match **upright {
                    // A cut that misses the web passes through flanges alone.
                    Shape::I(f) | Shape::Tee(f) | Shape::Channel(f)
                        if cut.width < f.h * (1.0 - 1e-9) =>
                    {
                        f.tf
                    }
                    _ => upright.thickness(),
                },
                Shape::ThinWalled(_) => geometry.shape.thickness(),
                _ => 0.0,
            };
        let from_torsion = twist(thickness, matches!(geometry.shape, Shape::Box { .. }));
        cut.ends.map(|y| {
            let at = [y, cut.z];
            Sample { at, sigma: plane.at(at), from_shear: cut.tau.abs(), from_torsion }
        })
    };
    cuts.iter().flat_map(ends).collect()
}

/// Both faces of every wall.
fn along_walls(
    flows: &[flow::Flow],
    plane: &Plane,
    twist: impl Fn(f64, bool) -> f64,
) -> Vec<Sample> {
    let mut samples = Vec::new();
    for flow in flows {
        let [a, b, c, d] = flow.wall.corners();
        let from_torsion = twist(flow.wall.t, flow.in_cell);
        for share in flow.stations() {
            let from_shear = flow.at(share).abs() / flow.wall.t;
            for at in [lerp(a, b, share), lerp(d, c, share)] {
                samples.push(Sample { at, sigma: plane.at(at), from_shear, from_torsion });
            }
        }
    }
    samples
}
