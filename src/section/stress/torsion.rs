//! The torsion constant and the stress of free (Saint-Venant) torsion.

use std::f64::consts::PI;

use super::flow::Walls;
use crate::section::{Flanged, Geometry, Shape, Wall};

/// Walls count as thin when their total length, or a cell's 4A/perimeter, is this many thicknesses.
const THIN: f64 = 5.0;
/// The width, in thicknesses, that a plate in torsion loses to its two free edges.
const FREE_EDGES: f64 = 0.63;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Torsion {
    pub constant: f64,
    pub formula: &'static str,
    stress: Stress,
}

/// What a unit torque causes.
#[derive(Clone, Copy, Debug)]
enum Stress {
    /// This stress all round the outside.
    Round(f64),
    /// This stress at the middle of the longer sides.
    Sides(f64),
    /// This flow around the cell, and t/J in any open wall.
    Walls { flow: f64 },
}

impl Geometry {
    /// It; `None` where no formula applies.
    pub fn torsion_constant(&self) -> Option<f64> {
        let Shape::Haunched { profile: f, tee, .. } = self.shape else {
            return Torsion::of(self).ok().map(|torsion| torsion.constant);
        };
        // The tee's plates are added as if they twisted alone, which is on the safe side.
        let flange = tee.min(f.tf);
        let added =
            ((f.b - FREE_EDGES * flange) * flange.powi(3) + (tee - flange) * f.tw.powi(3)) / 3.0;
        let plates = (2.0 * f.b * f.tf.powi(3) + (f.h - f.tf) * f.tw.powi(3)) / 3.0;
        Some(added + if fits_rolled(f) { rolled(f).constant } else { plates })
    }
}

impl Torsion {
    /// The formula that suits the shape, or the reason why none does.
    pub fn of(geometry: &Geometry) -> Result<Self, &'static str> {
        match *geometry.shape.upright() {
            Shape::Circle { d } | Shape::Tube { d, .. } => {
                let constant = geometry.i + geometry.i_minor;
                let stress = Stress::Round(d / 2.0 / constant);
                Ok(Self { constant, formula: "polar moment of a round section, exact", stress })
            }
            Shape::Rectangle { b, h } => Ok(rectangle(b.max(h), b.min(h))),
            Shape::I(f) if fits_rolled(f) => Ok(rolled(f)),
            Shape::Channel(f) if fits_rolled(f) => {
                let plates = (2.0 * f.b * f.tf.powi(3) + f.web_depth() * f.tw.powi(3)) / 3.0;
                Ok(filleted(plates + 2.0 * corner(f.tf, f.tw, f.r)))
            }
            Shape::Angle { b, h, t, r, .. } if r > 0.0 => {
                Ok(filleted((b + h - t) * t.powi(3) / 3.0 + corner(t, t, r)))
            }
            Shape::Box { b, h, t, r, inner } => {
                let r = inner.map_or(r - t / 2.0, |inner| (r + inner) / 2.0);
                let (b, h, r) = (b - t, h - t, r.max(0.0));
                let (area, around) = (b * h - (4.0 - PI) * r * r, 2.0 * (b + h - (4.0 - PI) * r));
                cell(area, around, around / t, t, 0.0)
            }
            Shape::Polygon { .. } => Err("no formula gives the torsion of a general polygon"),
            _ => thin_walled(geometry),
        }
    }

    /// The largest stress in a wall of the given thickness, or anywhere in a solid or round shape.
    pub(super) fn stress(&self, torque: f64, thickness: f64, in_cell: bool) -> f64 {
        torque.abs()
            * match self.stress {
                Stress::Round(stress) | Stress::Sides(stress) => stress,
                Stress::Walls { flow } if in_cell => flow / thickness,
                Stress::Walls { .. } => thickness / self.constant,
            }
    }

    /// The stress that every point of the outside has.
    pub(super) fn stress_all_round(&self, torque: f64) -> f64 {
        if let Stress::Round(stress) = self.stress { torque.abs() * stress } else { 0.0 }
    }
}

fn rectangle(long: f64, short: f64) -> Torsion {
    let series = |term: fn(f64, f64) -> f64| -> f64 {
        let odd = (1..1000).step_by(2).map(f64::from);
        odd.map(|n| term(n, n * PI * long / (2.0 * short))).sum()
    };
    let stiffness = 1.0 - 192.0 / PI.powi(5) * short / long * series(|n, x| x.tanh() / n.powi(5));
    let peak = 1.0 - 8.0 / (PI * PI) * series(|n, x| 1.0 / (n * n * x.cosh()));
    let constant = stiffness * long * short.powi(3) / 3.0;
    let stress = Stress::Sides(peak * short / constant);
    Torsion { constant, formula: "Saint-Venant's series for a rectangle, exact", stress }
}

/// Whether the proportions are those that El Darwish and Johnston's fit covers.
fn fits_rolled(f: Flanged) -> bool {
    f.r > 0.0 && f.r <= 2.0 * f.tf && f.tw <= f.tf && f.b >= 3.0 * f.tf
}

/// The fit of El Darwish and Johnston, which section tables use: plates, less their free edges,
/// plus the bulb where each flange meets the web.
fn rolled(f: Flanged) -> Torsion {
    let (web, root) = (f.tw / f.tf, f.r / f.tf);
    let alpha = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * root * web - 0.0725 * web * web;
    let bulb = ((f.tf + f.r).powi(2) + (f.r + f.tw / 4.0) * f.tw) / (2.0 * f.r + f.tf);
    let plates = (2.0 * f.b * f.tf.powi(3) + f.web_depth() * f.tw.powi(3)) / 3.0;
    filleted(plates + 2.0 * alpha * bulb.powi(4) - 0.42 * f.tf.powi(4))
}

/// Their fit for what the bulb adds where two plates meet in an L, less the free edges.
fn corner(tf: f64, tw: f64, r: f64) -> f64 {
    let (web, root) = (tw / tf, r / tf);
    let alpha = -0.0908 + 0.2621 * web + 0.1231 * root - 0.0752 * root * web - 0.0945 * web * web;
    let bulb = 2.0 * (3.0 * r + tw + tf - (2.0 * (2.0 * r + tw) * (2.0 * r + tf)).sqrt());
    alpha * bulb.powi(4) - 0.21 * tf.powi(4)
}

fn filleted(constant: f64) -> Torsion {
    Torsion {
        constant,
        formula: "open section with root fillets (El Darwish and Johnston), τ = Tt/J",
        stress: Stress::Walls { flow: 0.0 },
    }
}

fn thin_walled(geometry: &Geometry) -> Result<Torsion, &'static str> {
    let walls = Walls::of(geometry).ok_or("Bredt's formula does not cover more than one cell")?;
    let plate = |wall: &Wall| wall.length() * wall.t.powi(3) / 3.0;
    let open = walls.parts.iter().map(plate).sum::<f64>() - walls.around(plate);
    let (flexibility, thickest) = (walls.flexibility(), geometry.shape.thickness());
    if flexibility > 0.0 {
        return cell(
            walls.enclosed_area(),
            walls.around(Wall::length),
            flexibility,
            thickest,
            open,
        );
    }
    if walls.parts.iter().map(Wall::length).sum::<f64>() < THIN * thickest {
        return Err("its walls are too thick for the formula of thin open sections");
    }
    let formula = "thin open walls, J = Σbt³/3 and τ = Tt/J";
    Ok(Torsion { constant: open, formula, stress: Stress::Walls { flow: 0.0 } })
}

/// A cell that encloses `area`, with open walls whose own constant is `open`.
fn cell(
    area: f64,
    perimeter: f64,
    flexibility: f64,
    thickest: f64,
    open: f64,
) -> Result<Torsion, &'static str> {
    if 4.0 * area / perimeter < THIN * thickest {
        return Err("its walls are too thick for Bredt's formula");
    }
    let constant = 4.0 * area * area / flexibility + open;
    let flow = (1.0 - open / constant) / (2.0 * area);
    let formula = "one thin cell (Bredt), J = 4A²/∮ds/t and τ = T/(2At)";
    Ok(Torsion { constant, formula, stress: Stress::Walls { flow } })
}
