//! The corners that bound each shape.

use super::outline::{Corner, Outline};
use super::plane::{Point, quarter_turn};
use super::polygon;
use super::shape::{Flanged, Shape};

impl Shape {
    /// The boundary of a valid shape.
    pub(super) fn outline(&self) -> Outline {
        Outline::new(self.rings())
    }

    fn rings(&self) -> Vec<Vec<Corner>> {
        match *self {
            Self::Rectangle { b, h } => vec![rectangle(b, h, 0.0)],
            Self::Circle { d } => vec![rectangle(d, d, d / 2.0)],
            Self::Tube { d, t } => hollow(d, d, t, [d / 2.0, d / 2.0 - t]),
            Self::Box { b, h, t, r, inner } => hollow(b, h, t, [r, inner.unwrap_or(r - t)]),
            Self::I(f) => vec![mirrored(&right_side(f, f.tw / 2.0, f.b / 2.0))],
            Self::Haunched { profile, tee, on_top } => {
                let mut ring = haunched(profile, tee);
                if on_top {
                    // Half a turn keeps the ring anticlockwise.
                    ring.iter_mut().for_each(|(point, _)| *point = point.map(|value| -value));
                }
                vec![ring]
            }
            Self::Tee(f) => {
                let foot = ([f.tw / 2.0, -f.h / 2.0], 0.0);
                vec![mirrored(&[&[foot], &right_side(f, f.tw / 2.0, f.b / 2.0)[3..]].concat())]
            }
            Self::Channel(f) => {
                let back = [[0.0, f.h / 2.0], [0.0, -f.h / 2.0]].map(sharp);
                let side: Vec<Corner> = match f.taper {
                    Some(_) => f.tapered_side().into_iter().map(sharp).collect(),
                    None => right_side(f, f.tw, f.b).into(),
                };
                vec![[&side[..], &back].concat()]
            }
            Self::Angle { b, h, t, r, toe } => {
                let corners = [[0.0, 0.0], [b, 0.0], [b, t], [t, t], [t, h], [0.0, h]];
                vec![corners.into_iter().zip([0.0, 0.0, toe, r, toe, 0.0]).collect()]
            }
            Self::Polygon { ref points, ref holes } => {
                let rings = polygon::tidied(points, holes).into_iter();
                rings.map(|ring| ring.into_iter().map(sharp).collect()).collect()
            }
            Self::ThinWalled(ref walls) => {
                walls.iter().map(|wall| wall.corners().map(sharp).into()).collect()
            }
            Self::Turned(ref upright) => {
                let mut rings = upright.rings();
                rings.iter_mut().flatten().for_each(|(point, _)| *point = quarter_turn(*point));
                rings
            }
        }
    }
}

/// From the bottom flange's tip to the top one's, given the y of the web's face and of the tips.
fn right_side(f: Flanged, web: f64, tip: f64) -> [Corner; 6] {
    let (outer, inner) = (f.h / 2.0, f.h / 2.0 - f.tf);
    [
        sharp([tip, -outer]),
        sharp([tip, -inner]),
        ([web, -inner], f.r),
        ([web, inner], f.r),
        sharp([tip, inner]),
        sharp([tip, outer]),
    ]
}

/// An I with a tee of depth `tee` beneath it.
fn haunched(f: Flanged, tee: f64) -> Vec<Corner> {
    let (web, tip, underside) = (f.tw / 2.0, f.b / 2.0, -f.h / 2.0);
    let profile = right_side(f, web, tip);
    let (foot, ledge) = (sharp([tip, underside - tee]), underside - (tee - f.tf));
    if ledge >= underside {
        return mirrored(&[&[foot], &profile[1..]].concat());
    }
    let added = [foot, sharp([tip, ledge]), sharp([web, ledge]), sharp([web, underside])];
    mirrored(&[&added[..], &profile].concat())
}

fn sharp(point: Point) -> Corner {
    (point, 0.0)
}

/// The ring whose right half is given from the bottom up.
fn mirrored(right: &[Corner]) -> Vec<Corner> {
    let left = right.iter().rev().map(|&([y, z], r)| ([-y, z], r));
    right.iter().copied().chain(left).collect()
}

fn rectangle(b: f64, h: f64, r: f64) -> Vec<Corner> {
    mirrored(&[([b / 2.0, -h / 2.0], r), ([b / 2.0, h / 2.0], r)])
}

fn hollow(b: f64, h: f64, t: f64, [r, inner]: [f64; 2]) -> Vec<Vec<Corner>> {
    let mut hole = rectangle(b - 2.0 * t, h - 2.0 * t, inner.max(0.0));
    hole.reverse();
    vec![rectangle(b, h, r), hole]
}
