//! The frame as an engineer reads it: straight spans, columns, ridges and overhangs.

use super::{Cause, Setting, Site};
use crate::model::{Frame, Restraint};
use crate::statics::End;

/// Members within about a degree of each other are drawn as one straight span.
const IN_LINE: f64 = 0.9998;
/// The sine of the least slope of a column: 70°, or 45° if it stands on a support.
const UPRIGHT: f64 = 0.94;
const LEANING: f64 = 0.7;

pub(super) struct Layout<'a> {
    frame: &'a Frame,
    /// The member ends at each node.
    pub ends: Vec<Vec<End>>,
    pub spans: Vec<Span>,
    pub span_of: Vec<usize>,
    /// Members that hang from the rest of the frame by one end.
    pub overhangs: Vec<bool>,
}

/// Members in line, with no support and no other member between its ends.
pub(super) struct Span {
    pub members: Vec<usize>,
    pub ends: [usize; 2],
}

impl<'a> Layout<'a> {
    pub fn new(frame: &'a Frame) -> Self {
        let mut ends = vec![Vec::new(); frame.nodes.len()];
        for (index, member) in frame.members.iter().enumerate() {
            (0..2).for_each(|end| ends[member.nodes[end]].push((index, end)));
        }
        let members = frame.members.len();
        let (span_of, overhangs) = (vec![usize::MAX; members], vec![false; members]);
        let mut layout = Self { frame, ends, spans: Vec::new(), span_of, overhangs };
        for member in 0..members {
            if layout.span_of[member] == usize::MAX {
                layout.add_span(member);
            }
        }
        layout.find_overhangs();
        layout
    }

    fn add_span(&mut self, first: usize) {
        let (frame, index) = (self.frame, self.spans.len());
        let mut span = Span { members: vec![first], ends: frame.members[first].nodes };
        self.span_of[first] = index;
        for (node, outward) in span.ends.iter_mut().zip([-1.0, 1.0]) {
            let continues = |&(member, end): &End| {
                let heading = frame.members[member].axis.dot(frame.members[first].axis);
                heading * outward * [1.0, -1.0][end] > IN_LINE
            };
            while let Some((next, end)) = self.pair(*node).into_iter().flatten().find(continues)
                && self.span_of[next] == usize::MAX
            {
                self.span_of[next] = index;
                span.members.push(next);
                *node = frame.members[next].nodes[1 - end];
            }
        }
        self.spans.push(span);
    }

    fn find_overhangs(&mut self) {
        let mut tips: Vec<usize> = (0..self.ends.len()).collect();
        while let Some(node) = tips.pop() {
            let mut left = self.ends[node].iter().filter(|end| !self.overhangs[end.0]);
            if let (Some(&(member, end)), None) = (left.next(), left.next())
                && !self.is_supported(node)
            {
                self.overhangs[member] = true;
                tips.push(self.frame.members[member].nodes[1 - end]);
            }
        }
    }

    fn is_supported(&self, node: usize) -> bool {
        self.frame.nodes[node].restraints() != [Restraint::Free; 3]
    }

    /// The two ends that meet at a node, if nothing else holds it.
    pub fn pair(&self, node: usize) -> Option<[End; 2]> {
        self.ends[node][..].try_into().ok().filter(|_| !self.is_supported(node))
    }

    /// Whether a node lies within a span.
    pub fn is_inner(&self, node: usize) -> bool {
        self.pair(node).is_some_and(|[a, b]| self.span_of[a.0] == self.span_of[b.0])
    }

    /// Whether a node is a corner between two spans, neither of which is a column.
    pub fn is_ridge(&self, node: usize) -> bool {
        let is_rafter = |(member, _): End| {
            !self.overhangs[member] && !self.is_column(&self.spans[self.span_of[member]])
        };
        !self.is_inner(node) && self.pair(node).is_some_and(|pair| pair.into_iter().all(is_rafter))
    }

    pub fn is_column(&self, span: &Span) -> bool {
        let stands = span.ends.iter().any(|&node| self.is_supported(node));
        self.frame.members[span.members[0]].axis.y.abs() > if stands { LEANING } else { UPRIGHT }
    }

    /// Whether a hinge is in a span. At a corner, it is in both of the spans that meet there.
    pub fn holds(&self, setting: &Setting, span: usize, site: &Site) -> bool {
        let bar = &self.frame.members[site.station.member];
        let near = usize::from(2.0 * setting.actions.position(site.station) > bar.length);
        let node = setting.node_of(site).or((site.cause == Cause::Zone).then_some(bar.nodes[near]));
        let corner = node.and_then(|node| setting.joints.pair(node));
        self.span_of[site.station.member] == span
            || corner.is_some_and(|pair| pair.iter().any(|end| self.span_of[end.0] == span))
    }

    /// Whether a site is a hinge at the end of a span, or at the edge of the zone there.
    pub fn is_at_end(&self, setting: &Setting, site: &Site) -> bool {
        site.cause == Cause::Zone || setting.node_of(site).is_some_and(|node| !self.is_inner(node))
    }

    /// A lone member's name, or else the nodes at the two ends.
    pub fn name(&self, span: &Span) -> String {
        match span.members[..] {
            [member] => self.frame.members[member].name.clone(),
            _ => span.ends.map(|node| self.frame.nodes[node].name.as_str()).join("–"),
        }
    }
}
