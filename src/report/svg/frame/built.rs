//! Members as they are built: their depth, their zones and connections, and bars that act one way.

use itertools::Itertools;

use super::view::View;
use crate::model::{Acts, Member};
use crate::order::Order;
use crate::report::svg::canvas::{Canvas, Path, Xy, ink, left_of};
use crate::section::Shape;

/// The pixels across the stronger end of a taper whose depth is not known.
const NOTIONAL_DEPTH: f64 = 12.0;
/// Half the side of a connection's square.
const CONNECTION: f64 = 3.6;
/// How far along its member that is drawn, clear of the dot of a hinge at the node.
const SET_BACK: f64 = 9.0;

/// Half the side of the cross that marks a restraint.
const CROSS: f64 = 2.4;

/// A member's line on the page: its corners, each at a distance along it.
pub(super) type Line = Vec<(f64, Xy)>;

/// The point of a line at a distance along its member.
fn point_of(line: &Line, at: f64) -> Xy {
    let next = line.partition_point(|corner| corner.0 <= at).max(1);
    let (from, start) = line[next - 1];
    line.get(next).map_or(start, |(to, end)| start.lerp(end, (at - from) / (to - from)))
}

impl View<'_> {
    /// Draws the members along the lines that `line` gives.
    pub(super) fn draw_members(&self, canvas: &mut Canvas, line: impl Fn(usize) -> Line) {
        let members = &self.frame.members;
        let lines = (0..members.len()).map(line).collect_vec();
        // A haunch is to scale only beside members that are too.
        if !members.iter().all(Member::is_prismatic) && !self.frame.is_grillage() {
            for (member, line) in lines.iter().enumerate() {
                canvas.draw(ink::BODY, &self.body(member, line).unwrap_or_default());
            }
        }
        for (ink, is_one_way) in [(ink::MEMBER, false), (ink::ONE_WAY, true)] {
            let own = members.iter().zip(&lines);
            let own =
                own.filter(|(member, _)| self.frame.sections[member.section].masonry.is_none());
            let own = own.filter(|(member, _)| (member.acts != Acts::BothWays) == is_one_way);
            let paths = own.map(|(_, line)| Path::through(line.iter().map(|corner| corner.1)));
            canvas.draw(ink, &paths.collect());
        }
        for (member, end) in (0..members.len()).cartesian_product(0..2) {
            self.draw_joint(canvas, member, end, &lines[member]);
        }
    }

    /// A cross beside each face where it is held out of the plane, or a line if it is held all along.
    pub(super) fn draw_restraints(&self, canvas: &mut Canvas) {
        for (&member, bracing) in &self.frame.bracing {
            let long = self.along(member) * CROSS * self.symbol;
            let wide = left_of(long);
            for (face, side) in bracing.faces.iter().zip([-1.0, 1.0]) {
                let offset = self.across(member) * side * 2.0 * CROSS * self.symbol;
                if face.is_continuous {
                    let [start, end] = self.ends(member);
                    canvas.line(ink::RESTRAINT, start + offset, end + offset);
                }
                let strokes = face.at.iter().cartesian_product([long + wide, long - wide]);
                let strokes = strokes.map(|(&at, arm)| {
                    let centre = self.point(member, at) + offset;
                    Path::through([centre - arm, centre + arm])
                });
                canvas.draw(ink::RESTRAINT, &strokes.collect());
            }
        }
    }

    fn draw_joint(&self, canvas: &mut Canvas, member: usize, end: usize, line: &Line) {
        let bar = &self.frame.members[member];
        let inwards = |by: f64| point_of(line, if end == 0 { by } else { bar.length - by });
        if bar.joints[end].zone.is_some() {
            canvas.line(ink::ZONE, inwards(0.0), inwards(self.frame.zone(member, end)));
        }
        if bar.joints[end].is_connection() {
            let centre = inwards((SET_BACK * self.symbol / self.scale).min(bar.length / 4.0));
            let long = self.along(member) * CONNECTION * self.symbol;
            let wide = left_of(long);
            let corners = [long + wide, long - wide, -long - wide, wide - long];
            canvas.draw(ink::CONNECTION, &Path::polygon(corners.map(|corner| centre + corner)));
        }
    }

    /// A member's outline in elevation, if anything is known of its depth.
    fn body(&self, member: usize, line: &Line) -> Option<Path> {
        let faces = self.faces(member)?;
        let face = |side: usize| {
            let edge: Line = (faces.iter())
                .map(|&(at, heights)| (at, self.across(member) * heights[side]))
                .collect();
            let stations = edge.iter().chain(line).map(|corner| corner.0);
            let stations = stations.sorted_by(f64::total_cmp).dedup();
            stations.map(|at| point_of(line, at) + point_of(&edge, at)).collect_vec()
        };
        Some(Path::polygon(face(0).into_iter().chain(face(1).into_iter().rev())))
    }

    /// The pixels from a member's axis to its bottom and top faces, wherever those change slope.
    fn faces(&self, member: usize) -> Option<Vec<(f64, [f64; 2])>> {
        let bar = &self.frame.members[member];
        let sections = bar.sections().map(|section| &self.frame.sections[section]);
        let heights = sections.map(|section| match &section.geometry {
            Some(shape) => Some(shape.geometry.heights),
            None => section.depth.map(|depth| [-depth / 2.0, depth / 2.0]),
        });
        let [first, last] = match heights {
            [Some(first), Some(last)] => [first, last].map(|end| end.map(|z| z * self.scale)),
            _ => {
                bar.tapers_to?;
                let size = |end: usize| Some(sections[end].mp.or(sections[end].i)?.greatest());
                let sizes = [size(0)?, size(1)?];
                let greatest = Some(sizes[0].max(sizes[1])).filter(|size| size.is_finite())?;
                let half = |size: f64| NOTIONAL_DEPTH * self.symbol * size / greatest / 2.0;
                sizes.map(|size| [-half(size), half(size)])
            }
        };
        let mut faces = vec![(0.0, first), (bar.length, last)];
        let shape = sections[0].geometry.as_ref().map(|shape| &shape.geometry.shape);
        for (end, haunch) in bar.haunches.iter().enumerate() {
            let (Some(haunch), Some(Shape::I(profile))) = (haunch, shape) else { continue };
            let (side, way) = if haunch.on_top { (1, 1.0) } else { (0, -1.0) };
            faces[end].1[side] += way * haunch.tee(profile) * self.scale;
            if haunch.length < bar.length {
                faces.push(([haunch.length, bar.length - haunch.length][end], first));
            }
        }
        faces.order_by(|a, b| a.0.total_cmp(&b.0));
        Some(faces)
    }

    /// What the symbols of this frame's members mean.
    pub(super) fn key(&self) -> [(bool, &'static str); 4] {
        let members = &self.frame.members;
        let faces = || self.frame.bracing.values().flat_map(|bracing| &bracing.faces);
        let joints = || members.iter().flat_map(|member| member.joints);
        [
            (joints().any(|joint| joint.zone.is_some()), "Heavy lines cannot yield."),
            (joints().any(|joint| joint.is_connection()), "Squares are connections."),
            (members.iter().any(|m| m.acts != Acts::BothWays), "Thin bars act one way."),
            (
                faces().any(|face| face.is_continuous || !face.at.is_empty()),
                "Crosses and side lines hold a face out of the plane.",
            ),
        ]
    }
}
