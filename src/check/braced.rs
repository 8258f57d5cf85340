//! A member with what holds it out of the plane, and its lengths as thin-walled beams.

use itertools::Itertools;

use super::state::Loaded;
use super::survey::Survey;
use super::thin_walled::{Beam, Slice, Stresses};
use super::{CheckKind, Evidence, Finding};
use crate::model::{Bracing, Held, Level};
use crate::section::{Flange, Sideways};
use crate::statics::Forces;

/// G / E, from 81 and 210 GPa.
pub(super) const SHEAR_MODULUS: f64 = 81.0 / 210.0;
/// Restraints to the two faces that are this close, in depths, hold one section against twist.
const TOGETHER: f64 = 0.1;
/// A member that is stiffer in the plane than out of it by less than this share cannot tip over.
const EQUALLY_STIFF: f64 = 1e-6;

/// How much of its buckling out of the plane a member's data allow to be checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    None,
    /// As if its shear centre were at its centroid.
    Partial,
    Full,
}

pub(super) struct Braced<'a> {
    pub loaded: &'a Loaded<'a>,
    pub member: usize,
    pub bracing: &'a Bracing,
    /// Where both faces are held, in order, with the ends that are not free.
    pub stays: Vec<f64>,
    pub modulus: f64,
    /// Whether it is bent about its stronger axis anywhere.
    pub can_tip: bool,
    /// Whether it is also an open section.
    pub twists: bool,
    length: f64,
    tip: Option<f64>,
}

impl Survey<'_> {
    pub(super) fn coverage(&self, member: usize) -> Coverage {
        let Some(bracing) = self.frame.bracing.get(&member) else { return Coverage::None };
        let of_end = |at: f64| {
            let cut = self.cut(member, at);
            let shape = cut.shape.as_ref().filter(|shape| shape.strength.is_some())?;
            cut.sideways().and(cut.properties.e).map(|_| shape.geometry.twists_as_modelled())
        };
        match [0.0, self.frame.members[member].length].map(of_end) {
            _ if bracing.faces.iter().all(|face| face.is_continuous) => Coverage::Full,
            [Some(true), Some(true)] => Coverage::Full,
            [Some(_), Some(_)] => Coverage::Partial,
            _ => Coverage::None,
        }
    }
}

impl<'a> Braced<'a> {
    /// `None` if the member lacks the data, or is held everywhere.
    pub fn new(loaded: &'a Loaded<'a>, member: usize, bracing: &'a Bracing) -> Option<Self> {
        let (survey, [bottom, top]) = (loaded.survey, &bracing.faces);
        if survey.coverage(member) == Coverage::None || (bottom.is_continuous && top.is_continuous)
        {
            return None;
        }
        let length = survey.frame.members[member].length;
        let shapes =
            loaded.stations[member].iter().filter_map(|station| station.cut.shape.as_ref());
        let can_tip = shapes.map(|s| &s.geometry).any(|g| g.i > g.i_minor * (1.0 + EQUALLY_STIFF));
        let geometry = &survey.frame.section_of(member).geometry.as_ref()?.geometry;
        let near = (TOGETHER * geometry.depth()).min(length / 4.0);
        let is_held = |face: &Held, x: f64| {
            face.is_continuous || face.at.iter().any(|at| (at - x).abs() <= near)
        };
        let tip = survey.topology.tip(member).map(|end| end as f64 * length);
        let tip = tip.filter(|&x| !(is_held(bottom, x) && is_held(top, x)));
        let both = bottom.at.iter().chain(&top.at).copied();
        let both = both
            .filter(|&x| is_held(bottom, x) && is_held(top, x) && x > near && x < length - near);
        let ends = [0.0, length].into_iter().filter(|&end| Some(end) != tip);
        let stays =
            both.chain(ends).sorted_by(f64::total_cmp).dedup_by(|a, b| b - a <= near).collect();
        let (modulus, twists) =
            (survey.cut(member, 0.0).properties.e?, can_tip && geometry.is_open());
        Some(Self { loaded, member, bracing, stays, modulus, can_tip, twists, length, tip })
    }

    pub fn finding(
        &self,
        kind: CheckKind,
        at: f64,
        measured: [f64; 2],
        working: String,
    ) -> Finding {
        let name = &self.loaded.survey.frame.members[self.member].name;
        Finding::at_most(kind, self.loaded.combination, name, measured)
            .found(Evidence::Member(self.member), Some(at))
            .worked(working)
    }

    /// Everywhere that either face is held.
    pub fn places(&self) -> Vec<f64> {
        self.bracing.faces.iter().flat_map(|face| &face.at).copied().collect()
    }

    pub fn lengths(&self) -> Vec<[f64; 2]> {
        let edges = self.stays.iter().copied().chain(self.tip).sorted_by(f64::total_cmp);
        edges.tuple_windows().map(|(from, to)| [from, to]).collect()
    }

    /// Where one face is held inside a length.
    pub fn inside(&self, face: usize, [from, to]: [f64; 2]) -> impl Iterator<Item = f64> + '_ {
        self.bracing.faces[face].at.iter().copied().filter(move |&at| from < at && at < to)
    }

    /// Whether a length is held at both its ends, and nowhere else.
    pub fn is_bare(&self, over: [f64; 2]) -> bool {
        let is_free = |face: usize| {
            !self.bracing.faces[face].is_continuous && self.inside(face, over).next().is_none()
        };
        (0..2).all(is_free) && self.tip.is_none_or(|tip| !over.contains(&tip))
    }

    /// The section at a point, and what it would be one unit of length further on.
    fn sideways(&self, at: f64) -> Option<[Sideways; 2]> {
        let [(before, behind), (after, ahead)] = self.loaded.survey.around(self.member, at);
        let (before, after) = (before.sideways()?, after.sideways()?);
        Some([behind, behind + 1.0].map(|gone| before.towards(&after, gone / (behind + ahead))))
    }

    /// A load across the member times the height at which it acts. Unless the problem says, a load
    /// that does not point downwards comes through the purlins or rails, and any other bears on the
    /// face where it does most harm.
    fn by_height(&self, load: f64, section: &Sideways) -> f64 {
        let is_downward = load * self.loaded.survey.frame.members[self.member].axis.x < 0.0;
        let sheeted = self.bracing.sheeted_face().filter(|_| !is_downward);
        load * match self.bracing.load {
            Some(Level::Bottom) => section.faces[0],
            Some(Level::Centroid) => section.centroid,
            Some(Level::Top) => section.faces[1],
            None => section.faces[sheeted.unwrap_or(usize::from(load < 0.0))],
        }
    }

    /// Tension is not counted on to steady the member.
    fn slice(&self, x: f64) -> Option<Slice> {
        let ([here, next], loaded) = (self.sideways(x)?, self.loaded);
        let Forces { n, m } = loaded.state.diagrams[self.member].at(x);
        let (n, z) = (n.min(0.0), here.centroid);
        let lines = &loaded.actions.loading.growing.members[self.member].lines;
        let lines = lines.iter().filter(|line| line.over[0] <= x && x <= line.over[1]);
        let load = self.by_height(lines.map(|line| line.at(x)[1]).sum(), &here);
        Some(Slice {
            flanges: [0, 1, 2].map(|k| {
                let Flange { inertia, height } = here.flanges[k];
                [self.modulus * inertia, height, next.flanges[k].height - height]
            }),
            torsion: SHEAR_MODULUS * self.modulus * here.torsion_constant,
            stresses: [
                Stresses { force: n, first: n * z, second: n * (z * z + here.polar), load: 0.0 },
                Stresses { force: 0.0, first: -m, second: -m * (2.0 * z + here.wagner), load },
            ],
        })
    }

    /// A length on forks, with its restraints and point loads. The root of one with a free tip
    /// cannot turn out of the plane, but can warp.
    pub fn beam(&self, over: [f64; 2]) -> Beam {
        let mut beam = Beam::new(over, &self.places(), |x| self.slice(x).unwrap_or_default());
        let tip = self.tip.filter(|tip| over.contains(tip));
        for end in over.into_iter().filter(|&end| Some(end) != tip) {
            beam.fork(end);
            if tip.is_some() {
                beam.hold(end, [0.0, 1.0, 0.0, 0.0]);
            }
        }
        for (side, face) in self.bracing.faces.iter().enumerate() {
            let places = if face.is_continuous { beam.nodes.clone() } else { face.at.clone() };
            for x in places.into_iter().filter(|&x| over[0] <= x && x <= over[1]) {
                let Some([z, next]) = self.sideways(x).map(|both| both.map(|s| s.faces[side]))
                else {
                    continue;
                };
                beam.hold(x, [1.0, 0.0, z, 0.0]);
                if face.is_continuous {
                    beam.hold(x, [0.0, 1.0, next - z, z]);
                }
            }
        }
        let [first, last] = self.loaded.state.diagrams[self.member].ends();
        let at_tip = tip.map(|x| (x, if x == self.length { -last[1] } else { first[1] }));
        let points = self.loaded.actions.loading.growing.members[self.member].points.iter();
        let points = points
            .map(|(at, force)| (*at, force[1]))
            .filter(|(at, _)| over[0] < *at && *at < over[1]);
        for (at, force) in points.chain(at_tip) {
            if let Some([section, _]) = self.sideways(at) {
                beam.load(at, self.by_height(force, &section));
            }
        }
        beam
    }
}
