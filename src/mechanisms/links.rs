//! A mechanism's kinematics: its rigid parts, and the point about which each turns.

use itertools::Itertools;
use serde::Serialize;

use crate::model::{Frame, Vector};
use crate::statics::{Motion, largest};
use crate::words::number;

/// The kinematics of a larger frame are too long to read.
const MOST_MEMBERS: usize = 20;
/// Movements that differ by less than this share of the largest are the same.
const SAME: f64 = 1e-7;

/// Parts of a frame that move as one rigid body.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Link {
    /// Each a member's name or, for part of one, its two ends, as in `B–BD@4`.
    pub parts: Vec<String>,
    /// Its rotation, anticlockwise.
    pub rotation: f64,
    /// Its instantaneous centre, unless it only slides.
    pub centre: Option<[f64; 2]>,
    /// The movement of its first point, which is that of every point if it only slides.
    pub movement: [f64; 2],
    /// The node or the hinge that is at the centre.
    #[serde(skip)]
    pub(crate) pivot: Option<String>,
    /// The two ends of each part.
    #[serde(skip)]
    pub(crate) ends: Vec<[Vector; 2]>,
}

impl Link {
    fn moves(&self, point: Vector) -> Vector {
        let [x, y] = self.movement;
        Vector::new(x, y) + (point - self.ends[0][0]).normal() * self.rotation
    }

    /// Whether a point of the frame is on it.
    pub(crate) fn holds(&self, point: Vector) -> bool {
        self.ends.iter().any(|&[from, to]| {
            apart(from, point) + apart(point, to) <= apart(from, to) * (1.0 + f64::EPSILON.sqrt())
        })
    }
}

fn apart(from: Vector, to: Vector) -> f64 {
    (to - from).length()
}

/// The name of a point of a member: a node's, or a distance along it.
pub(crate) fn point_name(frame: &Frame, member: usize, at: f64) -> String {
    let bar = &frame.members[member];
    match [0.0, bar.length].iter().position(|&end| end == at) {
        Some(end) => frame.nodes[bar.nodes[end]].name.clone(),
        None => format!("{}@{}", bar.name, number(at)),
    }
}

/// The parts that move, in the order of their members. A bar that stretches is not one of them.
pub(super) fn links(frame: &Frame, motion: &Motion, length: f64) -> Vec<Link> {
    if frame.members.len() > MOST_MEMBERS {
        return Vec::new();
    }
    let paths = (0..frame.members.len()).map(|member| motion.path(frame, member)).collect_vec();
    let still =
        SAME * length * largest(motion.hinges.iter().map(|hinge| hinge.amount.size(length)));
    let points = paths
        .iter()
        .enumerate()
        .flat_map(|(member, path)| path.iter().map(move |&(at, _)| (member, at)))
        .collect_vec();
    let mut links: Vec<Link> = Vec::new();
    for (member, path) in paths.iter().enumerate() {
        if motion.hinges_in(member).iter().any(|hinge| hinge.amount.extension != 0.0) {
            continue;
        }
        let bar = &frame.members[member];
        for (&(from, first), &(to, last)) in path.iter().tuple_windows() {
            if to - from <= SAME * bar.length
                || largest([first.x, first.y, last.x, last.y]) <= still
            {
                continue;
            }
            let ends = [from, to].map(|at| frame.point(member, at));
            let name = match to - from == bar.length {
                true => bar.name.clone(),
                false => [from, to].map(|at| point_name(frame, member, at)).join("–"),
            };
            let is_carried = |link: &&mut Link| {
                apart(link.moves(ends[0]), first) <= still
                    && apart(link.moves(ends[1]), last) <= still
            };
            if let Some(link) = links.iter_mut().find(is_carried) {
                link.parts.push(name);
                link.ends.push(ends);
                continue;
            }
            let across = bar.axis.cross(last - first);
            let rotation = if across.abs() > still { across / (to - from) } else { 0.0 };
            let tidy = |value: f64, noise: f64| if value.abs() > noise { value } else { 0.0 };
            let centre = (rotation != 0.0).then(|| {
                (ends[0] + first.normal() / rotation).map(|value| tidy(value, SAME * length))
            });
            let pivot = centre.and_then(|centre| {
                points
                    .iter()
                    .find(|&&(member, at)| apart(frame.point(member, at), centre) <= SAME * length)
            });
            let pivot = pivot.map(|&(member, at)| point_name(frame, member, at));
            links.push(Link {
                parts: vec![name],
                rotation,
                centre: centre.map(Into::into),
                movement: first.map(|value| tidy(value, still)).into(),
                pivot,
                ends: vec![ends],
            });
        }
    }
    links
}
