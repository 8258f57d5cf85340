//! The cross-sections along each member, worked out once for all the combinations.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use itertools::Itertools;

use crate::model::{Frame, Link, Make, PartialFactors, Properties, Section, Segment, Topology};
use crate::section::eurocode::effective::Effective;
use crate::section::{CrossSection, Sideways};
use crate::statics::poly::{self, Cubic};
use crate::statics::{Diagram, Forces};

/// The rules are applied at this many steps along a member, beside its ends and its peaks.
pub(crate) const STEPS: usize = 24;
/// And at this many along a taper or a haunch, for each whole length of the member that it takes,
/// up to [`STEPS`].
const VARYING_STEPS: f64 = 60.0;
/// Members that turn by less than this at a node, in radians, buckle as one.
const STRAIGHT: f64 = 0.05;

/// One cross-section.
pub(super) struct Cut {
    pub properties: Properties,
    pub shape: Option<Arc<CrossSection>>,
    pub gamma: PartialFactors,
    /// The member's own section, from which a haunch is cut.
    parent: Option<Arc<CrossSection>>,
    effective: OnceLock<Option<Effective>>,
    sideways: OnceLock<Option<Sideways>>,
}

/// A cross-section with the forces on it.
#[derive(Clone)]
pub(super) struct Station {
    pub member: usize,
    pub at: f64,
    pub forces: Forces,
    pub shear: f64,
    pub cut: Arc<Cut>,
    /// False within a joint's zone.
    pub yields: bool,
}

pub(crate) struct Survey<'a> {
    pub frame: &'a Frame,
    pub(super) topology: Topology<'a>,
    /// The lengths that buckle as one in the frame's plane.
    pub(super) runs: Vec<Vec<Link>>,
    /// Each member's segments that have a length, with the section of a uniform one.
    segments: Vec<Vec<(Segment, Option<Arc<Cut>>)>>,
    varying: Mutex<HashMap<(usize, usize, u64), Arc<Cut>>>,
}

impl Cut {
    pub fn new(section: &Section, properties: Properties) -> Self {
        Self {
            properties,
            shape: section.geometry.clone(),
            gamma: section.gamma,
            parent: section.geometry.clone(),
            effective: OnceLock::new(),
            sideways: OnceLock::new(),
        }
    }

    pub fn effective(&self) -> Option<Effective> {
        *self.effective.get_or_init(|| self.shape.as_ref()?.effective())
    }

    pub fn sideways(&self) -> Option<Sideways> {
        *self.sideways.get_or_init(|| {
            Sideways::of(&self.shape.as_ref()?.geometry, &self.parent.as_ref()?.geometry)
        })
    }

    /// EI in the frame's plane.
    pub fn rigidity(&self) -> Option<f64> {
        Some(self.properties.e? * self.properties.i?.least())
    }

    /// The design resistances to compression and to a moment of this sign, each alone, that a class
    /// allows. They are infinite where the section gives none.
    pub fn resistances(&self, class: u8, sign: f64) -> Forces {
        let [n, m] = [(self.properties.np, -1.0), (self.properties.mp, sign)]
            .map(|(size, sign)| size.map_or(f64::INFINITY, |size| size.of(sign)));
        let steel = self.shape.as_ref().and_then(|shape| Some((shape, shape.strength?.design())));
        let Some((shape, strength)) = steel.filter(|_| class > 2) else { return Forces { n, m } };
        let (area, modulus) = match (class == 4).then(|| self.effective()).flatten() {
            Some(effective) => (effective.area, effective.moduli[usize::from(sign < 0.0)]),
            None => (shape.geometry.area, shape.wel()),
        };
        Forces { n: n.min(area * strength), m: m.min(modulus * strength) }
    }

    /// The lever of a compression about the centroid of what a class leaves effective.
    pub fn shift(&self, class: u8) -> f64 {
        (class == 4).then(|| self.effective()).flatten().map_or(0.0, |effective| effective.shift)
    }
}

impl<'a> Survey<'a> {
    pub(crate) fn new(frame: &'a Frame) -> Self {
        let mut shared = HashMap::new();
        let mut of_member = |member: usize| {
            let bar = &frame.members[member];
            let lengths = frame.segments(member).into_iter().filter(|s| s.to > s.from);
            let with_cut = |segment: Segment| {
                let Make::Uniform(properties) = &segment.make else { return (segment, None) };
                let new = || Arc::new(Cut::new(frame.section_of(member), properties.clone()));
                let cut =
                    Arc::clone(shared.entry((bar.section, bar.acts as u8)).or_insert_with(new));
                (segment, Some(cut))
            };
            lengths.map(with_cut).collect_vec()
        };
        let segments = (0..frame.members.len()).map(&mut of_member).collect();
        let topology = Topology::new(frame);
        Self { frame, runs: topology.runs(STRAIGHT), topology, segments, varying: Mutex::default() }
    }

    /// The members that are not part of a longer run.
    pub(crate) fn buckling_alone(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().filter(|run| run.len() == 1).map(|run| run[0].member)
    }

    fn segment(&self, member: usize, at: f64) -> usize {
        let segments = &self.segments[member];
        segments.partition_point(|(segment, _)| segment.to < at).min(segments.len() - 1)
    }

    /// The section at a distance along a member.
    pub(super) fn cut(&self, member: usize, at: f64) -> Arc<Cut> {
        self.cut_in(member, self.segment(member, at), at)
    }

    fn cut_in(&self, member: usize, index: usize, at: f64) -> Arc<Cut> {
        let taper = match &self.segments[member][index] {
            (_, Some(cut)) => return cut.clone(),
            (Segment { make: Make::Varying(taper), .. }, _) => taper,
            _ => unreachable!("a segment with a length is uniform or varies"),
        };
        let known = || self.varying.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (member, index, at.to_bits());
        if let Some(cut) = known().get(&key) {
            return cut.clone();
        }
        let own = Cut::new(self.frame.section_of(member), taper.at(at));
        let shape =
            own.shape.as_ref().zip(taper.shape(at)).and_then(|(own, new)| own.reshaped(new));
        let cut = Arc::new(Cut { shape: shape.map(Arc::new).or(own.parent.clone()), ..own });
        known().insert(key, cut.clone());
        cut
    }

    /// The fixed places of a segment at which the rules are applied, with its ends.
    fn grid(&self, member: usize, index: usize) -> Vec<f64> {
        let ((segment, cut), length) =
            (&self.segments[member][index], self.frame.members[member].length);
        let (from, to) = (segment.from, segment.to);
        if cut.is_some() {
            let steps = (1..STEPS).map(|k| length * k as f64 / STEPS as f64);
            return [from]
                .into_iter()
                .chain(steps.filter(|&x| from < x && x < to))
                .chain([to])
                .collect();
        }
        let steps = ((VARYING_STEPS * (to - from) / length).ceil() as usize).min(STEPS);
        (0..steps).map(|k| from + (to - from) * k as f64 / steps as f64).chain([to]).collect()
    }

    /// The sections on either side of a point, and its distance from each. They are the same where
    /// the member is uniform.
    pub(super) fn around(&self, member: usize, at: f64) -> [(Arc<Cut>, f64); 2] {
        let index = self.segment(member, at);
        if let Some(cut) = &self.segments[member][index].1 {
            return [(cut.clone(), 0.0), (cut.clone(), 1.0)];
        }
        let grid = self.grid(member, index);
        let next = grid.partition_point(|&x| x < at).clamp(1, grid.len() - 1);
        [grid[next - 1], grid[next]].map(|x| (self.cut_in(member, index, x), (x - at).abs()))
    }

    /// In order along a member: the fixed places, the ends and peaks of its forces, and `further`.
    pub(super) fn stations(
        &self,
        member: usize,
        diagram: &Diagram,
        further: &[f64],
    ) -> Vec<Station> {
        let grids =
            (0..self.segments[member].len()).map(|index| self.grid(member, index)).collect_vec();
        let mut stations = Vec::new();
        for piece in diagram.pieces.iter().filter(|piece| !piece.is_point()) {
            let index = self.segment(member, piece.position(0.5));
            let Cubic([_, b, c, d]) = piece.m;
            let peaks = poly::extremes(&[b, 2.0 * c, 3.0 * d])
                .into_iter()
                .chain(piece.m.turning_points())
                .chain(piece.n.turning_points());
            let fixed =
                grids[index].iter().chain(further).filter(|&&x| piece.from < x && x < piece.to);
            let places = peaks.map(|t| piece.position(t)).chain(fixed.copied());
            stations.extend(places.sorted_by(f64::total_cmp).dedup().map(|at| {
                let t = (at - piece.from) / piece.width();
                Station {
                    member,
                    at,
                    forces: piece.at(t),
                    shear: piece.shear(t).abs(),
                    cut: self.cut_in(member, index, at),
                    yields: self.segments[member][index].0.yields,
                }
            }));
        }
        stations
    }
}
