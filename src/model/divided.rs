//! Members that the problem gives whole, and that the mechanics take in parts: arcs, and masonry.
//!
//! A steel arc becomes its chords. In masonry each block becomes a *node*, which carries the block's
//! loads, and each joint a short member between two blocks that yields only at the joint. The nodes
//! are where the tangents at the joints meet, so each of those members is square to its joint, and
//! its axial force and shear are the joint's own.

use std::ops::Range;

use itertools::Itertools;

use super::{Curve, Frame, Vector};
use crate::words::figures;

/// A member whose ends are less than this share of their distance apart in x stands upright.
const UPRIGHT: f64 = 0.2;

#[derive(Clone, Debug)]
pub(crate) struct Divided {
    pub name: String,
    /// The `from` and `to` nodes.
    pub nodes: [usize; 2],
    pub section: usize,
    pub rise: f64,
    pub curve: Curve,
    /// The number of its chords or blocks.
    pub parts: usize,
    /// Its chords, or its joints.
    pub members: Range<usize>,
    /// The nodes between its chords, or its blocks.
    pub inner_nodes: Range<usize>,
}

/// Rigid blocks whose joints carry no tension.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Masonry {
    /// In the frame's plane.
    pub depth: f64,
    pub width: f64,
    pub unit_weight: Option<f64>,
    /// `None` if nothing slides.
    pub friction: Option<f64>,
    /// `None` if nothing crushes.
    pub strength: Option<f64>,
}

/// The axes in which a load on a member is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axes {
    Global,
    Local,
    Projected,
}

/// A load on a whole divided member, with distances along its centre line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CurveLoad {
    /// `[fx, fy, mz]` in global axes.
    Point { at: f64, force: [f64; 3] },
    /// The intensities at the two ends of `over`.
    Line { over: [f64; 2], ends: [Vector; 2], axes: Axes },
    /// The weight of all that lies between masonry and a level above it.
    Fill { level: f64, unit_weight: f64 },
}

impl Axes {
    /// A line load in global axes and per true length, on a member that runs in `direction`.
    pub fn resolve(self, given: Vector, direction: Vector) -> Vector {
        match self {
            Self::Global => given,
            Self::Local => super::to_global(direction, given),
            Self::Projected => {
                Vector::new(given.x * direction.y.abs(), given.y * direction.x.abs())
            }
        }
    }
}

impl Divided {
    /// The distance along the centre line at which part `k` starts.
    pub fn edge(&self, k: usize) -> f64 {
        if k == self.parts {
            self.curve.length
        } else {
            self.curve.length * k as f64 / self.parts as f64
        }
    }

    pub fn extent(&self, part: usize) -> [f64; 2] {
        [self.edge(part), self.edge(part + 1)]
    }

    /// The part that holds a point.
    pub fn part_at(&self, at: f64) -> usize {
        ((at / self.edge(1)) as usize).min(self.parts - 1)
    }

    /// Each part that shares some length with a stretch, and that length.
    pub fn parts_within(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = (usize, [f64; 2])> {
        let shared =
            move |part: usize| (part, [self.edge(part).max(from), self.edge(part + 1).min(to)]);
        (self.part_at(from)..=self.part_at(to)).map(shared).filter(|(_, [from, to])| from < to)
    }

    /// From its start to its end.
    pub fn chord(&self) -> Vector {
        self.curve.point(self.curve.length) - self.curve.point(0.0)
    }

    /// Whether it spans, as an arch does and a pier does not.
    pub fn spans(&self) -> bool {
        self.chord().x.abs() > UPRIGHT * self.chord().length()
    }

    /// The name of the face on the side of local +y, if `side` is positive, or else of the other.
    pub fn face(&self, side: f64) -> &'static str {
        let (outwards, names) = match self.curve.curvature {
            0.0 if self.spans() => (self.chord().x, ["extrados", "intrados"]),
            0.0 => (self.chord().y, ["left", "right"]),
            curvature => (curvature, ["extrados", "intrados"]),
        };
        names[usize::from(side * outwards < 0.0)]
    }
}

impl Frame {
    /// Whether some of its members are of masonry.
    pub fn has_masonry(&self) -> bool {
        self.masonry().next().is_some()
    }

    /// Each member of masonry, as the problem gives it.
    pub(crate) fn masonry(&self) -> impl Iterator<Item = (&Divided, Masonry)> + Clone {
        self.divided.iter().filter_map(|whole| Some((whole, self.sections[whole.section].masonry?)))
    }

    /// The member that an element is a part of.
    pub(crate) fn whole(&self, element: usize) -> Option<&Divided> {
        Some(&self.divided[self.members.get(element)?.part_of?])
    }

    /// The same, if the element is a joint in masonry.
    pub(crate) fn masonry_of(&self, element: usize) -> Option<(&Divided, Masonry)> {
        let whole = self.whole(element)?;
        Some((whole, self.sections[whole.section].masonry?))
    }

    /// If an element is a joint in masonry, the distance along the element at which that lies.
    pub(crate) fn joint_in(&self, element: usize) -> Option<f64> {
        let (whole, _) = self.masonry_of(element)?;
        let length = self.members[element].length;
        Some(match element - whole.members.start {
            0 => 0.0,
            joint if joint == whole.parts => length,
            _ => length / 2.0,
        })
    }

    /// Whether a node was made by dividing a member, and is not in the problem.
    pub(crate) fn is_inner_node(&self, node: usize) -> bool {
        self.divided.first().is_some_and(|first| node >= first.inner_nodes.start)
    }

    /// The name, the nodes and the length of a member that loads cross. In masonry the first joint
    /// stands for the whole.
    pub(crate) fn crossed(&self, member: usize) -> (&str, [usize; 2], f64) {
        let own = &self.members[member];
        match self.masonry_of(member) {
            Some((whole, _)) => (&whole.name, whole.nodes, whole.curve.length),
            None => (&own.name, own.nodes, own.length),
        }
    }

    /// Such as "AB+BC". An arc whose chords are all there goes by its own name.
    pub(crate) fn name_of_run(&self, run: &[usize]) -> String {
        let name = |&member: &usize| match self.whole(member) {
            Some(arc) if arc.members.clone().all(|chord| run.contains(&chord)) => &arc.name,
            _ => &self.members[member].name,
        };
        run.iter().map(name).dedup().join("+")
    }

    /// The same frame with a change to each section of masonry.
    pub(crate) fn with_masonry(&self, change: impl Fn(Masonry) -> Masonry) -> Self {
        let mut frame = self.clone();
        frame
            .sections
            .iter_mut()
            .for_each(|section| section.masonry = section.masonry.map(&change));
        frame
    }

    /// The caveats that say how finely the steel arcs are divided.
    pub(crate) fn divisions(&self) -> impl Iterator<Item = String> {
        let arcs =
            self.divided.iter().filter(|whole| self.sections[whole.section].masonry.is_none());
        arcs.map(|Divided { name, curve, parts, .. }| {
            let stray = (1.0 - (curve.angle() / (2 * parts) as f64).cos()) / curve.curvature.abs();
            format!(
                "arc {name} is taken as {parts} straight parts, {name}.1 to {name}.{parts}, which stray up to {} {} from it; `blocks` sets their number",
                figures(stray, 2),
                self.units.length.symbol()
            )
        })
    }
}
