//! The moments at collapse as a free diagram plus a reactant one.
//!
//! The reactant diagram is the straight line between the moments at the ends of a span. The free
//! diagram is what is left: that of the span simply supported.

use serde::Serialize;

use super::Setting;
use super::layout::{Layout, Span};
use crate::statics::{Diagram, Field, Piece, largest};

/// A free moment below this share of the frame's largest moment is rounding.
const ROUNDING: f64 = 1e-7;

/// The two diagrams of a span, at the section where its moment is furthest the way that its loads bend it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SpanMoments {
    /// A member's name, or the nodes at the ends of a straight run of them.
    pub span: String,
    /// The moments at its two ends, between which the reactant diagram is straight.
    pub ends: [f64; 2],
    /// The section's name.
    pub section: String,
    /// The moment there, were the span simply supported.
    pub free: f64,
    /// The reactant moment there. The moment at collapse is the sum of the two.
    pub reactant: f64,
}

/// The spans that their loads bend, and each member's free diagram and reversed reactant diagram.
pub(super) fn superpose(setting: &Setting, field: &Field) -> (Vec<SpanMoments>, Vec<[Diagram; 2]>) {
    let (frame, layout) = (setting.frame(), Layout::new(setting.frame()));
    let whole: Vec<Diagram> =
        (0..frame.members.len()).map(|member| setting.actions.diagram(field, member)).collect();
    let noise = ROUNDING * largest(whole.iter().map(|diagram| diagram.largest_moment().1));
    let sense = |span: &Span, member: usize| {
        frame.members[member].axis.dot(frame.members[span.members[0]].axis).signum()
    };
    // An overhang is determinate, so all of its diagram is free.
    let ends = |span: &Span| {
        span.ends.map(|node| {
            let own = layout.ends[node]
                .iter()
                .find(|end| span.members.contains(&end.0) && !layout.overhangs[end.0]);
            own.map_or(0.0, |&(member, end)| sense(span, member) * whole[member].ends()[end][2])
        })
    };
    let split = |member: usize| {
        let (bar, span) = (&frame.members[member], &layout.spans[layout.span_of[member]]);
        let ([first, last], [from, to]) = (ends(span), span.ends.map(|node| &frame.nodes[node]));
        let [start, end] = bar.nodes.map(|node| {
            let share = (frame.nodes[node].x - from.x).hypot(frame.nodes[node].y - from.y)
                / (to.x - from.x).hypot(to.y - from.y);
            -sense(span, member) * (first + share * (last - first))
        });
        [1.0, 0.0].map(|share| {
            let less_reactant = |piece: &Piece| {
                let mut piece = piece.mix(piece, [share, 0.0]);
                piece.add_basic([0.0, start, end], bar.length);
                piece
            };
            Diagram { pieces: whole[member].pieces.iter().map(less_reactant).collect() }
        })
    };
    let parts: Vec<[Diagram; 2]> = (0..frame.members.len()).map(split).collect();
    let moments = |span: &Span| {
        let peaks = span
            .members
            .iter()
            .map(|&member| sense(span, member) * parts[member][0].largest_moment().1);
        let bent = peaks
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .filter(|peak| peak.abs() > noise && !layout.overhangs[span.members[0]])?;
        let places = span.members.iter().flat_map(|&member| {
            whole[member]
                .pieces
                .iter()
                .flat_map(move |piece| piece.m.extremes().map(move |t| (member, piece.position(t))))
        });
        let value =
            |diagram: &Diagram, member: usize, at: f64| sense(span, member) * diagram.at(at).m;
        let inner =
            places.filter(|&(member, at)| value(&parts[member][0], member, at).abs() > noise);
        let furthest = |&(member, at): &(usize, f64)| bent * value(&whole[member], member, at);
        let (member, at) = inner.max_by(|a, b| furthest(a).total_cmp(&furthest(b)))?;
        let [free, reversed] = parts[member].each_ref().map(|diagram| value(diagram, member, at));
        let section = super::point_name(frame, member, at);
        Some(SpanMoments {
            span: layout.name(span),
            ends: ends(span),
            section,
            free,
            reactant: 0.0 - reversed,
        })
    };
    (layout.spans.iter().filter_map(moments).collect(), parts)
}
