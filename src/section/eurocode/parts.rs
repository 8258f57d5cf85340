//! A section as the flat parts that table 5.2 classes.

use crate::section::{Flanged, Geometry, Shape};

pub(super) struct Part {
    pub name: &'static str,
    /// c/t.
    pub ratio: f64,
    /// For an upright part, the heights of its root and its tip. For a level one, of its faces.
    pub heights: [f64; 2],
    pub lie: Lie,
    pub outstand: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lie {
    Upright,
    Level,
    /// Level, and where the neutral axis tends to run along it: the web of a turned profile.
    NearAxis,
}

/// `None` for a shape given by points.
pub(super) fn parts(geometry: &Geometry) -> Option<Vec<Part>> {
    let heights @ [bottom, top] = geometry.heights;
    let two_flanges = |c, tf: f64, tw, corner: f64, outstand| {
        let flange = |underside| level("flange", c, tf, underside, outstand);
        let web = upright("web", [bottom + corner, top - corner], tw, false);
        vec![flange(bottom), flange(top - tf), web]
    };
    Some(match geometry.shape {
        Shape::Rectangle { .. } | Shape::Circle { .. } | Shape::Tube { .. } => Vec::new(),
        Shape::I(f) => two_flanges(outstand(f), f.tf, f.tw, f.tf + f.r, true),
        Shape::Haunched { profile, tee, on_top: false } => haunched(profile, tee, heights),
        Shape::Haunched { profile, tee, on_top: true } => {
            let inverted = |part: Part| Part { heights: part.heights.map(|z| -z), ..part };
            haunched(profile, tee, [-top, -bottom]).into_iter().map(inverted).collect()
        }
        Shape::Channel(f) => two_flanges(f.b - f.tw - f.r, f.tf, f.tw, f.tf + f.r, true),
        Shape::Box { b, t, r, .. } => {
            // The flat of a hollow section is never taken as less than b − 3t.
            let corner = r.clamp(t, 1.5 * t);
            two_flanges(b - 2.0 * corner, t, t, corner, false)
        }
        Shape::Tee(f) => vec![
            level("flange", outstand(f), f.tf, top - f.tf, true),
            upright("stem", [top - f.tf - f.r, bottom], f.tw, true),
        ],
        Shape::Angle { b, t, .. } => {
            vec![level("leg", b - t, t, bottom, true), upright("leg", [bottom + t, top], t, true)]
        }
        Shape::Turned(ref shape) => return turned(shape, heights),
        Shape::Polygon { .. } | Shape::ThinWalled(_) => return None,
    })
}

/// With the tee beneath. The middle flange holds the web, so each length of it is a part.
fn haunched(f: Flanged, tee: f64, [bottom, top]: [f64; 2]) -> Vec<Part> {
    let (underside, corner) = (bottom + tee, f.tf + f.r);
    let mut parts = if tee <= f.tf {
        // A plate laid on a flange buckles with it.
        vec![level("flange", outstand(f), f.tf + tee, bottom, true)]
    } else {
        vec![
            level("flange", (f.b - f.tw) / 2.0, f.tf, bottom, true),
            upright("web", [bottom + f.tf, underside], f.tw, false),
            level("flange", outstand(f), f.tf, underside, true),
        ]
    };
    parts.push(level("flange", outstand(f), f.tf, top - f.tf, true));
    parts.push(upright("web", [underside + corner, top - corner], f.tw, false));
    parts
}

fn turned(shape: &Shape, [bottom, top]: [f64; 2]) -> Option<Vec<Part>> {
    let (Shape::I(f) | Shape::Tee(f) | Shape::Channel(f)) = *shape else { return None };
    let flange = |root, tip| upright("flange", [root, tip], f.tf, true);
    let web = |name, c, underside, outstand| Part {
        lie: Lie::NearAxis,
        ..level(name, c, f.tw, underside, outstand)
    };
    let (root, corner) = (f.tw / 2.0 + f.r, f.tf + f.r);
    let with_both_halves = |web| vec![flange(root, top), flange(-root, bottom), web];
    Some(match shape {
        Shape::I(_) => with_both_halves(web("web", f.h - 2.0 * corner, -f.tw / 2.0, false)),
        Shape::Tee(_) => with_both_halves(web("stem", f.h - corner, -f.tw / 2.0, true)),
        _ => vec![flange(bottom + f.tw + f.r, top), web("web", f.h - 2.0 * corner, bottom, false)],
    })
}

/// The c of a flange that stands out on both sides of its web.
fn outstand(f: Flanged) -> f64 {
    (f.b - f.tw) / 2.0 - f.r
}

fn level(name: &'static str, c: f64, t: f64, underside: f64, outstand: bool) -> Part {
    Part { name, ratio: c / t, heights: [underside, underside + t], lie: Lie::Level, outstand }
}

fn upright(name: &'static str, heights @ [root, tip]: [f64; 2], t: f64, outstand: bool) -> Part {
    Part { name, ratio: (tip - root).abs() / t, heights, lie: Lie::Upright, outstand }
}
