//! The class of a cross-section, by table 5.2.

use serde::Serialize;

use super::parts::{Lie, Part, parts};
use crate::section::{CrossSection, Shape};

/// A force below this share of its plastic value is rounding, not load.
const NEGLIGIBLE: f64 = 1e-6;

/// A section's class under given forces, and the part that comes nearest to leaving class 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Slenderness {
    /// The worst class of any part, from 1 to 4.
    pub class: u8,
    /// `flange`, `web`, `stem`, `leg` or `wall`; `section` when nothing can buckle.
    pub part: &'static str,
    /// The part's c/t, or d/t for a tube; zero when nothing can buckle.
    pub ratio: f64,
    /// The largest ratio of class 1; positive and finite.
    pub limit: f64,
}

/// Where a section is in compression.
struct Stresses {
    /// The plastic neutral axis.
    axis: f64,
    /// 1 for compression above the axis, −1 for compression below it.
    side: f64,
    /// The elastic stress at the centroid and its rate upwards, compression positive.
    elastic: [f64; 2],
}

impl CrossSection {
    /// The class under an axial force and a moment. The plastic neutral axis is the one that
    /// carries `n`, so the moment counts by its sign alone in classes 1 and 2.
    ///
    /// `None` without a yield strength, and for polygons and thin-walled shapes.
    pub fn slenderness(&self, n: f64, m: f64) -> Option<Slenderness> {
        let (geometry, epsilon) = (&*self.geometry, self.strength?.epsilon);
        let parts = parts(geometry)?;
        let stocky = Slenderness { class: 1, part: "section", ratio: 0.0, limit: 9.0 * epsilon };
        let share = n / self.squash_load()?;
        let bent = m.abs() > NEGLIGIBLE * self.plastic_moment()?;
        if !bent && share > -NEGLIGIBLE {
            return Some(stocky);
        }
        if let Shape::Tube { d, t } = geometry.shape {
            return Some(classed("wall", d / t, [50.0, 70.0, 90.0].map(|k| k * epsilon * epsilon)));
        }
        let side = m.signum();
        let stresses = match bent {
            // A negative moment mirrors the stresses of a positive one under −n.
            true => Stresses {
                axis: geometry.curve.neutral_axis(side * share),
                side,
                elastic: [-n / geometry.area, m / geometry.i],
            },
            false => Stresses { axis: f64::NEG_INFINITY, side: 1.0, elastic: [1.0, 0.0] },
        };
        let each = parts.iter().filter_map(|part| {
            Some(classed(part.name, part.ratio, part.limits(&stresses)?.map(|k| k * epsilon)))
        });
        let mut worst = each.fold(stocky, |a, b| Slenderness {
            class: a.class.max(b.class),
            ..if b.ratio / b.limit > a.ratio / a.limit { b } else { a }
        });
        // Sheet 3 adds a rule for angles in compression, which only class 4 fails.
        let [stress, slope] = stresses.elastic;
        let is_strut = geometry.heights.iter().all(|z| stress + slope * z > 0.0);
        if let (Shape::Angle { b, h, t, .. }, true) = (&geometry.shape, is_strut) {
            let longer = classed("leg", b.max(*h) / t, [15.0 * epsilon; 3]);
            let mean = classed("leg", (b + h) / (2.0 * t), [11.5 * epsilon; 3]);
            if let Some(failed) = [longer, mean].into_iter().find(|rule| rule.class == 4) {
                worst = Slenderness { class: 4, ..if worst.class == 1 { failed } else { worst } };
            }
        }
        Some(worst)
    }
}

fn classed(part: &'static str, ratio: f64, limits: [f64; 3]) -> Slenderness {
    let class = (1..).zip(limits).find(|&(_, limit)| ratio <= limit).map_or(4, |(class, _)| class);
    Slenderness { class, part, ratio, limit: limits[0] }
}

impl Part {
    /// The largest c/t of classes 1 to 3, over ε; `None` if the part is not compressed.
    fn limits(&self, stresses: &Stresses) -> Option<[f64; 3]> {
        let [root, tip] = self.heights.map(|z| stresses.side * (z - stresses.axis));
        let alpha = (root.max(tip) / (self.heights[1] - self.heights[0]).abs()).min(1.0);
        // A plate with no more of its thickness in compression than in tension carries no thrust.
        let unloaded = if self.lie == Lie::NearAxis { 0.5 } else { 0.0 };
        if alpha <= unloaded + NEGLIGIBLE {
            return None;
        }
        if self.lie != Lie::Upright || stresses.elastic[1] == 0.0 {
            return Some(if self.outstand { [9.0, 10.0, 14.0] } else { [33.0, 38.0, 42.0] });
        }
        let [first, second] = match self.outstand {
            true if tip > 0.0 => [9.0, 10.0].map(|k| k / alpha),
            true => [9.0, 10.0].map(|k| k / alpha.powf(1.5)),
            false if alpha > 0.5 + NEGLIGIBLE => [396.0, 456.0].map(|k| k / (13.0 * alpha - 1.0)),
            false => [36.0, 41.5].map(|k| k / alpha),
        };
        let elastic = self.heights.map(|z| stresses.elastic[0] + stresses.elastic[1] * z);
        Some([first, second, self.elastic_limit(elastic)])
    }

    /// The limit of class 3, with an outstand's kσ from EN 1993-1-5, table 4.2.
    fn elastic_limit(&self, [root, tip]: [f64; 2]) -> f64 {
        if root.max(tip) <= 0.0 {
            return f64::INFINITY;
        }
        let psi = root.min(tip) / root.max(tip);
        let outstand = |k_sigma: f64| 21.0 * k_sigma.sqrt();
        match self.outstand {
            false if psi > -1.0 + NEGLIGIBLE => 42.0 / (0.67 + 0.33 * psi),
            false => 62.0 * (1.0 - psi) * (-psi).sqrt(),
            true if tip >= root => outstand(0.57 + psi.max(-3.0) * (0.07 * psi.max(-3.0) - 0.21)),
            true if psi >= 0.0 => outstand(0.578 / (psi + 0.34)),
            true => outstand(1.7 + psi.max(-1.0) * (17.1 * psi.max(-1.0) - 5.0)),
        }
    }
}
