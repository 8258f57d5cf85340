//! The marks of sections that have yielded: dots for hinges and sleeves for bars.

use super::view::{View, on_page};
use crate::model::{Acts, Bearing, Load, Member};
use crate::report::svg::canvas::{Canvas, Figure, Label, Path, Xy, ink, left_of, sentences};
use crate::statics::{Deformation, Discontinuity};

pub(crate) const HINGE_RADIUS: f64 = 5.5;
/// The radius of a dot with a number in it.
const DISC_RADIUS: f64 = 9.0;
/// How far along its member a hinge is drawn, where the node alone would not say whose it is.
const SET_BACK: f64 = 9.0;
/// A rotation that moves its member's end less than this share of its extension is rounding.
const NOISE: f64 = 1e-6;
/// A member this many times as long as it is deep is a rod.
const ROD: f64 = 100.0;
/// How many hinges are numbered on a crowded frame.
const NUMBERED: usize = 3;

/// A yielded section.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub hinge: Discontinuity,
    /// Its place in the order of forming.
    pub number: Option<usize>,
    /// False once it has unloaded.
    pub yielding: bool,
}

impl From<&Discontinuity> for Mark {
    fn from(&hinge: &Discontinuity) -> Self {
        Self { hinge, number: None, yielding: true }
    }
}

impl View<'_> {
    /// The frame with its hinges numbered.
    pub(crate) fn hinge_order(&self, marks: &[Mark]) -> Figure {
        let mut canvas = self.canvas();
        self.draw_frame(&mut canvas);
        self.draw_marks(&mut canvas, marks);
        if !self.is_crowded() {
            self.name_nodes(&mut canvas, |node| self.node(node));
        }
        let note = [
            (marks.iter().any(|mark| !mark.yielding), "Open circles have unloaded."),
            (self.is_crowded(), "Only the first few are numbered."),
        ];
        canvas.finish("Order of yielding", sentences(note))
    }

    /// Marks yielded sections on the frame as it stands.
    pub(super) fn draw_marks(&self, canvas: &mut Canvas, marks: &[Mark]) {
        for mark in marks {
            let (element, is_bar) = (mark.hinge.station.member, self.is_bar(&mark.hinge));
            let bearing = self.frame.bearing(element);
            let (member, at) = self.frame.on_member(element, mark.hinge.at);
            let at = if is_bar && bearing.is_none() { self.sleeve_at(member) } else { at };
            let set_back = if bearing.is_some() { 0.0 } else { self.set_back(member, at) };
            let place =
                |spread: f64| self.point(member, at) + self.along(member) * spread * set_back;
            let (ink, font) = if mark.yielding {
                (ink::HINGE, ink::REVERSED)
            } else {
                (ink::YIELDED, ink::PLASTIC)
            };
            match mark.number {
                Some(number) if !self.is_crowded() => {
                    canvas.draw(ink, &Path::circle(place(1.5), DISC_RADIUS));
                    canvas.write(&number.to_string(), font, place(1.5), Xy::zeros());
                    continue;
                }
                Some(number) if number <= NUMBERED => {
                    canvas.label(
                        Label::new(
                            format!("no. {number}"),
                            ink::PLASTIC,
                            place(1.0),
                            self.outer_side(member),
                        )
                        .led(),
                    );
                }
                _ => {}
            }
            if is_bar {
                let along = bearing.map_or_else(|| self.along(member), |own| self.travel(own));
                canvas.draw(self.sleeve_ink(&mark.hinge), &self.sleeve(place(1.0), along));
            } else if mark.hinge.is_slack(self.frame) {
                canvas.draw(ink::SLACK, &self.dot(place(1.0)));
            } else {
                canvas.draw(ink, &self.dot(place(1.0)));
            }
        }
    }

    /// Whether a section stretches and does not turn. One that has only just yielded has done
    /// neither, and is known by its member's pins.
    pub(super) fn is_bar(&self, hinge: &Discontinuity) -> bool {
        if let Some(bearing) = self.frame.bearing(hinge.station.member) {
            return !bearing.turns();
        }
        let member = &self.frame.members[hinge.station.member];
        match hinge.amount {
            Deformation::NONE => {
                member.pinned == [true; 2]
                    && (self.frame.section_of(hinge.station.member).np.is_some()
                        || member.acts != Acts::BothWays)
            }
            Deformation { extension, rotation } => {
                (rotation * member.length).abs() < NOISE * extension.abs()
                    || (extension != 0.0 && self.is_unloaded_bar(hinge.station.member))
            }
        }
    }

    /// Whether a member is pin-ended or a thin rod, with nothing but its own weight to bend it. That
    /// gives it a kink as it yields, which is no part of how the frame fails.
    fn is_unloaded_bar(&self, index: usize) -> bool {
        let member = &self.frame.members[index];
        let is_rod =
            self.frame.section_of(index).depth.is_some_and(|depth| member.length > ROD * depth);
        let is_on_it = |load: &Load| matches!(*load, Load::Point { member, .. } | Load::Line { member, .. } if member == index);
        (member.pinned == [true; 2] || is_rod)
            && !self.frame.cases.iter().flat_map(|case| &case.loads).any(is_on_it)
    }

    /// The direction in which a bearing slides.
    pub(super) fn travel(&self, bearing: &Bearing) -> Xy {
        let x = on_page(self.frame.nodes[bearing.node].axis());
        if bearing.freedom == 0 { x } else { left_of(x) }
    }

    pub(super) fn sleeve_ink(&self, hinge: &Discontinuity) -> ink::Ink {
        if hinge.is_slack(self.frame) { ink::SLACK } else { ink::YIELDED }
    }

    /// Where a bar's mark goes: off its middle, where a second diagonal would cross it.
    pub(super) fn sleeve_at(&self, member: usize) -> f64 {
        let bar = &self.frame.members[member];
        bar.length * if bar.axis.x * bar.axis.y == 0.0 { 0.5 } else { 0.3 }
    }

    /// How many pixels along its member to shift the mark of a hinge.
    pub(super) fn set_back(&self, member: usize, at: f64) -> f64 {
        let bar = &self.frame.members[member];
        let Some(end) = [0.0, bar.length].iter().position(|&x| (x - at).abs() * self.scale < 0.5)
        else {
            return 0.0;
        };
        let node = bar.nodes[end];
        let strength = |member: &Member| {
            let section = member.sections()[usize::from(member.nodes[1] == node)];
            (
                self.frame.sections[section].mp,
                self.frame.sections[section].sizing.is_some().then_some(section),
            )
        };
        let is_unequal = || {
            self.frame
                .members
                .iter()
                .any(|other| other.nodes.contains(&node) && strength(other) != strength(bar))
        };
        let is_shared = self.arms[node].len() + usize::from(self.is_clamped(node)) > 2
            || (self.arms[node].len() == 2 && is_unequal());
        let distance = (SET_BACK * self.symbol).min(bar.length * self.scale / 4.0);
        if is_shared { [distance, -distance][end] } else { 0.0 }
    }

    pub(super) fn dot(&self, centre: Xy) -> Path {
        Path::circle(centre, HINGE_RADIUS * self.symbol.max(0.4))
    }

    pub(super) fn sleeve(&self, centre: Xy, along: Xy) -> Path {
        let (long, wide) = (along * 11.0 * self.symbol, left_of(along) * 5.0 * self.symbol);
        Path::polygon(
            [long + wide, long - wide, -long - wide, wide - long].map(|corner| centre + corner),
        )
    }
}
