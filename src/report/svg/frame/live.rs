//! Drawings that the report's script completes: what stays still as SVG, and what moves as pixels.

use itertools::Itertools;
use serde::Serialize;

use super::deflection::interpolate;
use super::limits::Limit;
use super::loads::Loads;
use super::view::{View, on_page};
use crate::mechanisms::{Cause, CriticalSection, MechanismSet, Redundants};
use crate::model::BySign;
use crate::report::svg::canvas::{Bounds, Canvas, Figure, Xy, ink};
use crate::statics::{Deformation, Field, Piece, largest};

/// Half the width of the band of a bar at yield.
const BAND: f64 = 9.0;

type Pixel = [f64; 2];

/// A point of the frame, and how each independent mechanism moves it.
#[derive(Serialize)]
struct Mover {
    at: Pixel,
    by: Vec<Pixel>,
}

/// The geometry of any mix of the independent mechanisms.
#[derive(Serialize)]
pub(crate) struct Linkwork {
    /// The furthest that any point is drawn from its place.
    reach: f64,
    /// The corners of each member.
    members: Vec<Vec<Mover>>,
    /// The mark of each critical section.
    marks: Vec<Mover>,
}

/// One force along one piece of a member, as a share of what the member can carry.
#[derive(Serialize)]
pub(crate) struct Span {
    ends: [Pixel; 2],
    /// From the member to where a share of one is drawn; zero if this force is not drawn.
    offset: Pixel,
    /// The shares at which it yields, under a negative force and under a positive one.
    capacities: [f64; 2],
    /// The cubic of the constant loads, of the growing loads, then of each redundant.
    cubics: Vec<[f64; 4]>,
}

impl View<'_> {
    pub(crate) fn live_mechanism(&self, set: &MechanismSet, loads: &Loads) -> (Figure, Linkwork) {
        let mut canvas = self.canvas();
        canvas.draw(ink::GHOST, &self.outline());
        loads.draw(&mut canvas, self);
        self.draw_joints(&mut canvas, |node| self.node(node));
        self.name_nodes(&mut canvas, |node| self.node(node));
        self.leave_room(&mut canvas, &[ink::MEMBER, ink::HINGE, ink::YIELDED]);

        let mover = |member: usize, at: f64| {
            let moved = set
                .independent
                .iter()
                .map(|mechanism| interpolate(&mechanism.motion.path(self.frame, member), at));
            Mover {
                at: self.point(member, at).into(),
                by: moved.map(|by| on_page(by).into()).collect(),
            }
        };
        let corners = |member: usize| {
            let hinges = set
                .critical_sections
                .iter()
                .filter(|s| s.station.member == member && s.cause != Cause::Axial);
            let stations = [0.0].into_iter().chain(hinges.map(|section| section.at));
            stations
                .chain([self.frame.members[member].length])
                .dedup()
                .map(|at| mover(member, at))
                .collect()
        };
        let mark = |section: &CriticalSection| {
            let member = section.station.member;
            mover(member, section.at + self.set_back(member, section.at) / self.scale)
        };
        let members = (0..self.frame.members.len()).map(corners).collect();
        let linkwork = Linkwork {
            reach: self.reach(),
            members,
            marks: set.critical_sections.iter().map(mark).collect(),
        };
        (
            canvas.finish("The mixed mechanism", "Dots are hinges; squares are bars that yield."),
            linkwork,
        )
    }

    pub(crate) fn live_diagram(
        &self,
        set: &MechanismSet,
        redundants: &Redundants,
    ) -> (Figure, Vec<Span>) {
        let fields: Vec<&Field> = redundants.particular.iter().chain(&redundants.units).collect();
        let pieces = |member: usize, piece: usize| {
            fields.iter().map(|field| set.actions.piece(field, member, piece)).collect_vec()
        };
        let mp = |member: usize| {
            let bends = self.frame.members[member].pinned != [true; 2] || set.actions.bends(member);
            self.frame
                .section_of(member)
                .mp
                .filter(|mp| bends && mp.least() > 0.0 && mp.is_limited())
        };
        let np = |member: usize| {
            let mut sections = set.critical_sections.iter();
            sections
                .find(|s| s.station.member == member && s.cause == Cause::Axial)
                .map(CriticalSection::strength)
        };
        let strongest = largest((0..self.frame.members.len()).filter_map(mp).map(BySign::greatest));
        let (mut spans, mut limits) = (Vec::new(), Vec::new());
        for (member, piece) in set.actions.all_pieces() {
            let pieces = pieces(member, piece);
            let moment = mp(member).map(|mp| {
                (Deformation::rotation(1.0), mp, -self.reach() * mp.greatest() / strongest)
            });
            let axial = np(member).map(|np| {
                (Deformation::extension(1.0), np, if moment.is_some() { 0.0 } else { BAND })
            });
            for (normal, strength, height) in moment.into_iter().chain(axial) {
                let shares = strength.map(|size| size / strength.greatest());
                let span = self.span(member, &pieces, normal * (1.0 / strength.greatest()), height);
                spans.push(Span { capacities: [shares.negative, shares.positive], ..span });
                let line = |share: f64| Limit {
                    member,
                    points: [0.0, self.frame.members[member].length]
                        .map(|at| (at, share * height))
                        .into(),
                };
                if piece == 0 && height != 0.0 {
                    limits.extend([shares.positive, -shares.negative].map(line));
                }
            }
        }
        let mut canvas = self.canvas();
        canvas.draw(ink::LIMIT, &self.limit_lines(&limits, 1.0));
        self.leave_room(&mut canvas, &[ink::DIAGRAM]);
        self.draw_frame(&mut canvas);
        self.leave_room(&mut canvas, &[ink::HINGE]);
        self.name_nodes(&mut canvas, |node| self.node(node));
        (
            canvas.finish(
                "The diagram in equilibrium",
                "Dashed lines are yield; dots are where it is reached.",
            ),
            spans,
        )
    }

    fn span(&self, member: usize, pieces: &[Piece], normal: Deformation, height: f64) -> Span {
        Span {
            ends: [pieces[0].from, pieces[0].to].map(|at| self.point(member, at).into()),
            offset: (self.across(member) * height).into(),
            capacities: [1.0; 2],
            cubics: pieces.iter().map(|piece| piece.along(normal).0).collect(),
        }
    }

    fn leave_room(&self, canvas: &mut Canvas, inks: &[ink::Ink]) {
        let nodes: Vec<Xy> = (0..self.frame.nodes.len()).map(|node| self.node(node)).collect();
        let room = Bounds::of(nodes).grown(self.reach() + 6.0);
        inks.iter().for_each(|&ink| canvas.leave_blank(ink, room));
    }
}
