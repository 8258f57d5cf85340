//! A mechanism, displaced, with its hinges and their rotations.

use itertools::Itertools;

use super::loads::Loads;
use super::marks::HINGE_RADIUS;
use super::view::{View, on_page};
use crate::model::{Member, Vector};
use crate::report::SLIGHT_HINGE;
use crate::report::svg::arrows::curl;
use crate::report::svg::canvas::{
    Bounds, Canvas, Figure, Label, Path, UP, Xy, direction, ink, sentences, turned,
};
use crate::results::Hinge;
use crate::statics::{Deformation, Discontinuity, Motion, largest};
use crate::words;

/// Beyond about this many radians, rigid members drawn by small-displacement theory visibly stretch.
const STEEPEST: f64 = 0.45;
/// The same for blocks of masonry, whose depth shows it sooner.
const BLOCK_TURN: f64 = 0.16;

/// The pixels of each member that turn with a joint, and the angle through which they are drawn.
const STUB: f64 = 24.0;
const STUB_TURN: f64 = 0.5;
/// How far along its member a sketch puts the hinge at a corner.
const SKETCH_SET_BACK: f64 = 6.0;

/// A motion at the size to which it is drawn.
pub(super) struct Displaced<'a> {
    /// The node, if the motion is just that node turning.
    joint: Option<usize>,
    view: &'a View<'a>,
    motion: &'a Motion,
    /// Pixels for one unit of displacement.
    scale: f64,
    /// The rotation, or failing that the extension, which the labels count as one.
    unit: f64,
}

impl View<'_> {
    /// `unit` is the rotation that θ stands for; without it, θ is the least that is not slight.
    pub(crate) fn mechanism(
        &self,
        title: impl Into<String>,
        motion: &Motion,
        loads: &Loads,
        unit: Option<f64>,
    ) -> Figure {
        self.moved(title, motion, loads, unit, &[])
    }

    /// The same. With masonry, `reported` are the mechanism's hinges as the result has them.
    pub(crate) fn moved(
        &self,
        title: impl Into<String>,
        whole: &Motion,
        loads: &Loads,
        unit: Option<f64>,
        reported: &[Hinge],
    ) -> Figure {
        let mut ductile = whole.clone();
        ductile.hinges.retain(|hinge| self.frame.masonry_of(hinge.station.member).is_none());
        let (motion, has_slight) = &self.simplified(&ductile);
        let mut displaced = Displaced::new(self, motion);
        if self.frame.has_masonry() {
            let turn = largest(whole.displacements.iter().map(|moved| moved[2]));
            displaced.scale =
                (displaced.scale / 2.0).min(self.swing * BLOCK_TURN * self.scale / turn);
        }
        displaced.unit = unit.unwrap_or(displaced.unit);
        let mut canvas = self.canvas();
        canvas.draw(ink::GHOST, &self.outline());
        if !self.is_crowded() {
            loads.draw(&mut canvas, self);
        }
        self.draw_masonry(&mut canvas, Some((whole, displaced.scale)));
        self.mark_joints(&mut canvas, reported, whole, displaced.scale);
        self.draw_members(&mut canvas, |member| displaced.corners(member).collect());
        self.draw_joints(&mut canvas, |node| displaced.node(node));
        displaced.draw_turn(&mut canvas);
        let labels =
            motion.hinges.iter().filter_map(|hinge| displaced.mark(&mut canvas, hinge)).collect();
        self.label_largest(&mut canvas, labels);
        if !self.is_crowded() {
            self.name_nodes(&mut canvas, |node| displaced.node(node));
        }
        let any = |kind: Kind, in_support: bool, slack: bool| {
            motion.hinges.iter().any(|hinge| {
                displaced.kind(hinge) == Some(kind)
                    && (kind == Kind::Hinge
                        || self.frame.bearing(hinge.station.member).is_some() == in_support)
                    && hinge.is_slack(self.frame) == slack
            })
        };
        let note = [
            (reported.iter().any(|hinge| hinge.face.is_some()), "The joints open about the dots."),
            (any(Kind::Hinge, false, false), "Dots are plastic hinges, with their rotations."),
            (
                any(Kind::Bar, false, false),
                "Sleeves mark members that yield along their length, with their extensions.",
            ),
            (any(Kind::Bar, false, true), "Dashed sleeves mark slack bars."),
            (any(Kind::Bar, true, false), "A sleeved support gives way."),
            (*has_slight, "Very slight hinges are left out."),
            loads.weight_note(),
        ];
        canvas.finish(title, sentences(note))
    }

    /// The bare mechanism, small enough to fit within `room`.
    pub(crate) fn sketch(&self, canvas: &mut Canvas, motion: &Motion, room: Bounds) {
        let displaced = Displaced::new(self, motion);
        let members = (0..self.frame.members.len())
            .map(|member| displaced.corners(member).collect_vec())
            .collect_vec();
        let standing = (0..self.frame.nodes.len()).map(|node| self.node(node));
        let whole = Bounds::of(members.iter().flatten().map(|corner| corner.1).chain(standing));
        let by = room.size().component_div(&whole.size()).min();
        let place = |point: Xy| room.centre() + (point - whole.centre()) * by;
        canvas.draw(
            ink::LEADER,
            &(0..members.len()).map(|member| Path::through(self.ends(member).map(place))).collect(),
        );
        canvas.draw(
            ink::SKETCH,
            &members
                .iter()
                .map(|corners| Path::through(corners.iter().map(|corner| place(corner.1))))
                .collect(),
        );
        for hinge in &motion.hinges {
            let (member, at) = self.frame.on_member(hinge.station.member, hinge.at);
            let Some(&(_, point)) = members[member].iter().find(|corner| corner.0 == at) else {
                continue;
            };
            // Two sections of one strength are still two unknowns, so the hinge shows whose it is.
            let bar = &self.frame.members[member];
            let is_corner = |end: &usize| {
                let differs = |other: &Member| {
                    other.nodes.contains(&bar.nodes[*end]) && other.section != bar.section
                };
                at == [0.0, bar.length][*end] && self.frame.members.iter().any(differs)
            };
            let along = self.along(member)
                * (0..2)
                    .find(is_corner)
                    .map_or(0.0, |end| [SKETCH_SET_BACK, -SKETCH_SET_BACK][end]);
            canvas.draw(ink::HINGE, &Path::circle(place(point) + along, 3.2));
        }
    }

    /// The motion with each bar straight and yielding once, and whether slight hinges were dropped.
    pub(crate) fn simplified(&self, motion: &Motion) -> (Motion, bool) {
        let mut hinges: Vec<Discontinuity> = Vec::new();
        for hinge in &motion.hinges {
            let stretch = Deformation::extension(hinge.amount.extension);
            match hinges.last_mut() {
                _ if !self.is_bar(hinge) => hinges.push(*hinge),
                Some(last) if last.station.member == hinge.station.member && self.is_bar(last) => {
                    last.amount += stretch
                }
                _ => hinges.push(Discontinuity { amount: stretch, ..*hinge }),
            }
        }
        let (before, most) =
            (hinges.len(), largest(hinges.iter().map(|hinge| hinge.amount.rotation)));
        hinges.retain(|hinge| {
            hinge.amount.rotation == 0.0 || hinge.amount.rotation.abs() >= SLIGHT_HINGE * most
        });
        let has_slight = hinges.len() < before;
        (Motion { hinges, ..motion.clone() }, has_slight)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Hinge,
    Bar,
}

impl<'a> Displaced<'a> {
    pub fn new(view: &'a View<'a>, motion: &'a Motion) -> Self {
        let corners =
            (0..view.frame.members.len()).flat_map(|member| motion.path(view.frame, member));
        let travel = largest(corners.map(|(_, moved)| moved.length()));
        let turn = largest(motion.hinges.iter().map(|hinge| hinge.amount.rotation));
        let scale = if travel > 0.0 {
            view.swing * (view.reach().max(18.0) / travel).min(2.0 * STEEPEST * view.scale / turn)
        } else {
            0.0
        };
        let node = |hinge: &Discontinuity| {
            let bar = view.frame.members.get(hinge.station.member)?;
            Some(bar.nodes[[0.0, bar.length].iter().position(|&end| end == hinge.at)?])
        };
        let joint = motion.hinges.iter().map(node).all_equal_value().ok().flatten();
        let joint = joint.filter(|&node| {
            motion.hinges.len() > 1 && motion.displacements[node][2].abs() > turn / 2.0
        });
        let mut displaced = Self { joint, view, motion, scale, unit: 1.0 };
        let sizes = |kind: Kind, part: fn(Deformation) -> f64| {
            let hinges = motion.hinges.iter().filter(|hinge| displaced.kind(hinge) == Some(kind));
            let sizes: Vec<f64> = hinges.map(|hinge| part(hinge.amount).abs()).collect();
            // A very slight hinge would make the figures of all the others huge.
            let floor = 0.02 * largest(sizes.iter().copied());
            sizes.into_iter().filter(|&size| size > floor).min_by(f64::total_cmp)
        };
        displaced.unit = sizes(Kind::Hinge, |by| by.rotation)
            .or(sizes(Kind::Bar, |by| by.extension))
            .unwrap_or(1.0);
        displaced
    }

    fn kind(&self, hinge: &Discontinuity) -> Option<Kind> {
        (hinge.amount != Deformation::NONE)
            .then(|| if self.view.is_bar(hinge) { Kind::Bar } else { Kind::Hinge })
    }

    fn node(&self, node: usize) -> Xy {
        self.view.node(node) + on_page(Vector::of(self.motion.displacements[node])) * self.scale
    }

    /// Where the turning joint carries the hinge at one member's end to.
    fn stub(&self, member: usize) -> Option<Xy> {
        let (node, bar) = (self.joint?, &self.view.frame.members[member]);
        let hinge = self.motion.hinges_in(member).first()?;
        let reach = (STUB * self.view.symbol).min(bar.length * self.view.scale / 3.0)
            * if hinge.at == 0.0 { 1.0 } else { -1.0 };
        Some(
            self.node(node)
                + turned(
                    self.view.along(member) * reach,
                    STUB_TURN.copysign(self.motion.displacements[node][2]),
                ),
        )
    }

    /// An arrow round a joint, or a couple, that turns between its hinges.
    fn draw_turn(&self, canvas: &mut Canvas) {
        let view = self.view;
        let (centre, opening, turn) = match (self.joint, &self.motion.hinges[..]) {
            (Some(node), _) => {
                (self.node(node), -view.clearest(node), self.motion.displacements[node][2])
            }
            (None, [before, after])
                if (before.station.member, before.at) == (after.station.member, after.at)
                    && before.amount.rotation * after.amount.rotation < 0.0 =>
            {
                (view.point(before.station.member, before.at), UP, before.amount.rotation)
            }
            _ => return,
        };
        let [curve, head] = curl(centre, 1.5 * STUB * view.symbol, opening, turn > 0.0);
        canvas.draw(ink::CURVE, &curve);
        canvas.draw(ink::CURVE, &head);
    }

    pub fn corners(&self, member: usize) -> impl DoubleEndedIterator<Item = (f64, Xy)> {
        let mut path = self.motion.path(self.view.frame, member);
        // A bar stretches all along. Drawn at one point, that would look like a kink.
        if self.motion.hinges_in(member).iter().all(|hinge| self.view.is_bar(hinge)) {
            path.drain(1..path.len() - 1);
        }
        let mut corners = path
            .into_iter()
            .map(|(at, moved)| (at, self.view.point(member, at) + on_page(moved) * self.scale))
            .collect_vec();
        if let Some(tip) = self.stub(member) {
            corners[1].1 = tip;
        }
        corners.into_iter()
    }

    /// Draws a yielded section's mark, and gives its size and its label.
    fn mark(&self, canvas: &mut Canvas, hinge: &Discontinuity) -> Option<(f64, Label)> {
        let (view, member) = (self.view, hinge.station.member);
        let Deformation { extension, rotation } = hinge.amount * (1.0 / self.unit);
        let (bearing, is_slack) = (view.frame.bearing(member), hinge.is_slack(view.frame));
        if self.kind(hinge)? == Kind::Bar {
            let (middle, along) = match bearing {
                Some(bearing) => (self.node(bearing.node), view.travel(bearing)),
                None => {
                    let bar = &view.frame.members[member];
                    let [start, end] = bar.nodes.map(|node| self.node(node));
                    (
                        start.lerp(&end, view.sleeve_at(member) / bar.length),
                        direction(end - start, UP),
                    )
                }
            };
            canvas.draw(view.sleeve_ink(hinge), &view.sleeve(middle, along));
            let has_hinges =
                self.motion.hinges.iter().any(|other| self.kind(other) == Some(Kind::Hinge));
            let unit = if has_hinges {
                format!("θ {}", view.frame.units.length.symbol())
            } else {
                "δ".into()
            };
            let (size, sign) =
                (multiple(extension, &unit), if extension < 0.0 { '−' } else { '+' });
            let text = match (bearing.is_some(), is_slack) {
                (true, true) => format!("lifts {size}"),
                (true, false) => format!("gives {size}"),
                (false, true) => format!("slack, {sign}{size}"),
                (false, false) => format!("{sign}{size}"),
            };
            let font = if is_slack { ink::NOTE } else { ink::PLASTIC };
            let side = bearing.map_or_else(|| view.across(member), |own| view.clearest(own.node));
            return Some((extension.abs(), Label::new(text, font, middle, side).gap(7.0)));
        }
        if let Some(bearing) = bearing {
            let (centre, text) = (self.node(bearing.node), multiple(rotation, "θ") + " in support");
            canvas.draw(if is_slack { ink::SLACK } else { ink::HINGE }, &view.dot(centre));
            let label = Label::new(text, ink::PLASTIC, centre, view.clearest(bearing.node));
            return Some((rotation.abs(), label.gap(HINGE_RADIUS * view.symbol + 3.0).rank(3.0)));
        }
        let (_, place) = self.corners(member).find(|(at, _)| *at == hinge.at)?;
        let set_back = view.set_back(member, hinge.at);
        let mut onwards =
            self.corners(member).filter(|(at, _)| *at != hinge.at).map(|(_, corner)| corner);
        let next = if set_back < 0.0 { onwards.next_back() } else { onwards.next() };
        let centre = place + direction(next.unwrap_or(place) - place, Xy::zeros()) * set_back.abs();
        let centre = self.stub(member).unwrap_or(centre);
        canvas.draw(ink::HINGE, &view.dot(centre));
        let tension_side = view.across(member) * -rotation.signum();
        let text = multiple(rotation, "θ") + if hinge.is_point { " in joint" } else { "" };
        let label = Label::new(text, ink::PLASTIC, centre, tension_side);
        Some((rotation.abs(), label.gap(HINGE_RADIUS * view.symbol + 3.0).rank(3.0)))
    }
}

/// "θ" or "2.5θ".
pub(super) fn multiple(times: f64, unit: &str) -> String {
    let figure = words::figures(times.abs(), 3);
    format!("{}{unit}", if figure == "1" { "" } else { &figure })
}
