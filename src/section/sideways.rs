//! How a section resists moving out of the frame's plane.

use super::{Flanged, Geometry, Shape};

/// A share of the section's inertia about its upright axis, gathered at one height. Flanges that
/// bend sideways give both that inertia and the warping constant, also where they slope.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Flange {
    pub inertia: f64,
    pub height: f64,
}

/// Heights are measured from a straight line: the centroid, or in a haunch that of its profile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sideways {
    pub flanges: [Flange; 3],
    pub torsion_constant: f64,
    pub centroid: f64,
    /// The bottom and the top.
    pub faces: [f64; 2],
    /// (Iy + Iz) / A.
    pub polar: f64,
    /// ∫z (y² + z²) dA / Iy about the centroid, which is zero if top and bottom are alike.
    pub wagner: f64,
}

/// A width, centred on the frame's plane, between two heights.
type Plate = (f64, [f64; 2]);

impl Sideways {
    /// `parent` is the profile that a haunch is cut from. `None` for a shape given by points, and
    /// for one with no torsion constant.
    pub fn of(geometry: &Geometry, parent: &Geometry) -> Option<Self> {
        let Geometry { area, i, i_minor, i_product, heights: [bottom, top], .. } = *geometry;
        let polar = (i + i_minor) / area;
        let even = |geometry: &Geometry, inertia: f64| {
            let lever = (geometry.warping_constant().unwrap_or(0.0) / inertia).sqrt();
            let [below, above] =
                [-lever, lever].map(|height| Flange { inertia: inertia / 2.0, height });
            Some(Self {
                flanges: [below, above, Flange::default()],
                torsion_constant: geometry.torsion_constant()?,
                centroid: 0.0,
                faces: geometry.heights,
                polar,
                wagner: 0.0,
            })
        };
        match geometry.shape {
            Shape::Polygon { .. } | Shape::ThinWalled(_) => None,
            Shape::Haunched { profile: f, tee, on_top } => {
                let mut own = even(parent, parent.i_minor)?;
                let side = if on_top { 1.0 } else { -1.0 };
                let (flange, face) = (tee.min(f.tf), f.h / 2.0);
                let added =
                    [(f.tw, [face, face + tee - flange]), (f.b, [face + tee - flange, face + tee])];
                own.centroid = if on_top { -face - bottom } else { face - top };
                own.faces = [bottom, top].map(|z| z + own.centroid);
                own.flanges[2] = Flange {
                    inertia: (i_minor - parent.i_minor).max(0.0),
                    height: side * (face + tee - flange / 2.0),
                };
                own.torsion_constant = geometry.torsion_constant()?;
                let plates = rolled(f).into_iter().chain(added);
                own.wagner = side * wagner(plates, side * own.centroid) / i;
                Some(own)
            }
            Shape::Tee(f) => {
                let flange = Flange { inertia: i_minor, height: top - f.tf / 2.0 };
                let plates = [(f.b, [top - f.tf, top]), (f.tw, [bottom, top - f.tf])];
                Some(Self {
                    flanges: [flange, Flange::default(), Flange::default()],
                    wagner: wagner(plates, 0.0) / i,
                    ..even(geometry, i_minor)?
                })
            }
            // An angle buckles about its weakest principal axis.
            _ if i_product != 0.0 => {
                even(geometry, (i + i_minor) / 2.0 - ((i - i_minor) / 2.0).hypot(i_product))
            }
            _ => even(geometry, i_minor),
        }
    }

    /// Part of the way to another section.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let mix = |a: f64, b: f64| a + share * (b - a);
        Self {
            flanges: [0, 1, 2].map(|k| Flange {
                inertia: mix(self.flanges[k].inertia, other.flanges[k].inertia),
                height: mix(self.flanges[k].height, other.flanges[k].height),
            }),
            torsion_constant: mix(self.torsion_constant, other.torsion_constant),
            centroid: mix(self.centroid, other.centroid),
            faces: [0, 1].map(|k| mix(self.faces[k], other.faces[k])),
            polar: mix(self.polar, other.polar),
            wagner: mix(self.wagner, other.wagner),
        }
    }

    /// Iz.
    pub fn inertia(&self) -> f64 {
        self.flanges.iter().map(|flange| flange.inertia).sum()
    }

    /// Iw, of a section whose top and bottom are alike.
    pub fn warping_constant(&self) -> f64 {
        self.flanges.iter().map(|flange| flange.inertia * flange.height.powi(2)).sum()
    }
}

fn rolled(f: Flanged) -> [Plate; 3] {
    let (outer, inner) = (f.h / 2.0, f.h / 2.0 - f.tf);
    [(f.b, [-outer, -inner]), (f.tw, [-inner, inner]), (f.b, [inner, outer])]
}

/// ∫z (y² + z²) dA, with z from `centroid`.
fn wagner(plates: impl IntoIterator<Item = Plate>, centroid: f64) -> f64 {
    let of_plate = |(width, heights): Plate| {
        let [low, high] = heights.map(|z| (z - centroid).powi(2));
        width * (high - low) * (width * width / 24.0 + (high + low) / 4.0)
    };
    plates.into_iter().map(of_plate).sum()
}

impl Geometry {
    /// Whether it is an open section, which twists easily.
    pub fn is_open(&self) -> bool {
        !matches!(self.shape, Shape::Circle { .. } | Shape::Tube { .. } | Shape::Box { .. })
    }

    /// Whether [`Sideways`] has its shear centre in the right place.
    pub fn twists_as_modelled(&self) -> bool {
        self.is_doubly_symmetric() || matches!(self.shape, Shape::Haunched { .. } | Shape::Tee(_))
    }
}
