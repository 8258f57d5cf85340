//! Members, supports, pins and names.

use itertools::Itertools;

use super::supports;
use super::view::View;
use crate::model::Restraint;
use crate::report::svg::canvas::{Bounds, Canvas, Label, Path, Xy, direction, ink, shortened};

const PIN_RADIUS: f64 = 3.6;
/// How far along its member a pin is drawn, where the node alone would not say whose it is.
const SET_BACK: f64 = 7.0;
/// A name is cut to this many characters; the tables have it whole.
const NAME_LENGTH: usize = 18;

impl View<'_> {
    /// The straight lines of all the members.
    pub(crate) fn outline(&self) -> Path {
        let ductile = (0..self.frame.members.len()).filter(|&k| self.frame.masonry_of(k).is_none());
        ductile
            .map(|member| Path::through(self.ends(member)))
            .chain([self.masonry_outline()])
            .collect()
    }

    /// The frame as it stands, with its supports and pins.
    pub(crate) fn draw_frame(&self, canvas: &mut Canvas) {
        self.draw_masonry(canvas, None);
        self.draw_members(canvas, |member| {
            [0.0, self.frame.members[member].length].into_iter().zip(self.ends(member)).collect()
        });
        self.draw_joints(canvas, |node| self.node(node));
    }

    /// Supports and pins, with each node where `place` puts it.
    pub(crate) fn draw_joints(&self, canvas: &mut Canvas, place: impl Fn(usize) -> Xy) {
        if self.frame.is_grillage() {
            return self.draw_plan_joints(canvas);
        }
        supports::draw(canvas, self, &place);
        // How many member ends, and supports, would have to turn together at each node.
        let mut rigid: Vec<usize> =
            (0..self.arms.len()).map(|node| usize::from(self.is_clamped(node))).collect();
        let mut released = Vec::new();
        for member in &self.frame.members {
            for end in 0..2 {
                let [near, far] = [member.nodes[end], member.nodes[1 - end]];
                if member.pinned[end] { released.push([near, far]) } else { rigid[near] += 1 }
            }
        }
        let mut at_node: Vec<bool> = self
            .frame
            .nodes
            .iter()
            .zip(&rigid)
            .map(|(node, &rigid)| {
                rigid <= 1 && node.support.is_some_and(|s| s.restraints[2] == Restraint::Free)
            })
            .collect();
        let mut centres = Vec::new();
        for [near, far] in released {
            if rigid[near] <= 1 && !self.is_clamped(near) {
                at_node[near] = true;
            } else {
                let way = direction(place(far) - place(near), Xy::zeros());
                centres.push(place(near) + way * SET_BACK * self.symbol);
            }
        }
        centres.extend((0..at_node.len()).filter(|&node| at_node[node]).map(&place));
        centres.into_iter().for_each(|centre| {
            canvas.draw(ink::PIN, &Path::circle(centre, PIN_RADIUS * self.symbol))
        });
    }

    pub(super) fn is_clamped(&self, node: usize) -> bool {
        self.frame.nodes[node].restraints()[2] != Restraint::Free
    }

    /// Names the nodes; on a crowded frame, only those on its edge.
    pub(crate) fn name_nodes(&self, canvas: &mut Canvas, place: impl Fn(usize) -> Xy) {
        let inside = Bounds::of((0..self.arms.len()).map(|node| self.node(node))).grown(-1.0);
        let given =
            self.frame.nodes.iter().enumerate().filter(|(k, _)| !self.frame.is_inner_node(*k));
        for (index, node) in given {
            let at = place(index);
            let font = if self.is_crowded() { ink::NOTE } else { ink::NAME };
            if !self.is_crowded()
                || at.x < inside.low.x
                || at.y < inside.low.y
                || node.support.is_some()
            {
                let label =
                    Label::new(shortened(&node.name, NAME_LENGTH), font, at, self.clearest(index));
                let label = label.gap(6.0).rank(1.0);
                let busy = self.is_crowded()
                    || (self.arms.len() > 3 * self.spans + 2 && self.frame.divided.is_empty());
                canvas.label(if busy { label.optional() } else { label });
            }
        }
    }

    /// Names each member, with its section if the frame has several.
    pub(crate) fn name_members(&self, canvas: &mut Canvas) {
        self.label_members(canvas, |index| {
            let name = shortened(self.label_of(index)?, NAME_LENGTH);
            let sections = self.frame.members[index].sections().into_iter().dedup();
            let section =
                sections.map(|k| shortened(&self.frame.sections[k].name, NAME_LENGTH)).join(" to ");
            let text =
                if self.frame.sections.len() > 1 { format!("{name} ({section})") } else { name };
            (!self.is_crowded()).then_some(text)
        });
    }

    /// A member's name. Of the parts of a divided member, only the middle one has the name of the whole.
    pub(super) fn label_of(&self, member: usize) -> Option<&str> {
        match self.frame.whole(member) {
            Some(whole) => {
                (member == whole.members.start.midpoint(whole.members.end)).then_some(&whole.name)
            }
            None => Some(&self.frame.members[member].name),
        }
    }

    /// Writes along each member that is long enough to have room.
    pub(super) fn label_members(
        &self,
        canvas: &mut Canvas,
        text: impl Fn(usize) -> Option<String>,
    ) {
        for (index, member) in self.frame.members.iter().enumerate() {
            if let Some(whole) = self.frame.whole(index) {
                let half =
                    self.frame.sections[whole.section].masonry.map_or(0.0, |own| own.depth / 2.0);
                let (middle, side) =
                    (whole.curve.length / 2.0, if whole.rise < 0.0 { 1.0 } else { -1.0 });
                let at = self.place(whole.curve.beside(middle, side * half));
                if let Some(text) = self.label_of(index).and_then(|_| text(index)) {
                    canvas.label(
                        Label::new(text, ink::ASIDE, at, self.across(index) * side).rank(-1.0),
                    );
                }
            } else if let Some(text) = text(index).filter(|_| member.length * self.scale > 45.0) {
                let label =
                    Label::along(text, ink::ASIDE, self.ends(index), -self.outer_side(index));
                canvas.label(label.rank(-1.0));
            }
        }
    }
}
