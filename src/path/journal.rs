//! Follows each hinge from step to step, and notes when one forms or unloads.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::element::Five;
use super::mesh::Mesh;
use super::mode::Mode;
use super::state::State;
use crate::order::Ordered;
use crate::statics::{Deformation, Discontinuity, Factors, Joints};

/// Changes are one event if no section's utilisation moves by more than this between them.
pub(super) const TOGETHER: f64 = 1e-6;
/// A hinge has unloaded once it falls this far below yield. One that is barely turning can dip by less.
const UNLOADED: f64 = 1e-4;
/// A hinge that forms within this share of the member from an earlier one, where hinges can travel,
/// is that one again.
const LEAST_REACH: f64 = 2.5e-3;

/// One hinge's life so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    pub mode: Mode,
    /// The rotation has the sign that it has in the present member.
    pub amount: Deformation,
    /// Changes when the hinge passes into a member that runs the other way.
    pub sign: f64,
    status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Status {
    Yielding,
    /// Stopped at this entry, but still close to yield.
    Pausing(usize),
    Elastic,
}

/// The frame at one load, with what its hinges have done.
#[derive(Clone, Debug)]
pub(super) struct Record {
    pub factors: Factors,
    pub moved: Vec<f64>,
    pub forces: Vec<Five>,
    /// For each element in order, the distance along the member and the rotation of each kink.
    pub kinks: Vec<(usize, f64, f64)>,
    pub tracks: Vec<Track>,
}

/// The frame at an event. Hinges are indices into its tracks.
pub(super) struct Entry {
    pub record: Record,
    pub formed: Vec<usize>,
    pub unloaded: Vec<usize>,
}

pub(super) struct Journal<'a> {
    mesh: &'a Mesh<'a>,
    joints: Joints,
    /// How far a hinge can travel in one step, as a share of its member.
    reach: f64,
    tracks: Vec<Track>,
    /// The hinges that have been in each member.
    visitors: Vec<Vec<usize>>,
    /// Those that began to turn within the last step.
    newcomers: Vec<usize>,
    /// Each trail of rotation of one sense inside a span, as its total and its first moment.
    trails: BTreeMap<(usize, usize, bool), [f64; 2]>,
    entries: Vec<Entry>,
    /// The change of utilisation since the last entry.
    elapsed: f64,
}

impl Track {
    pub fn discontinuity(&self, mesh: &Mesh) -> Discontinuity {
        let (member, actions) =
            (mesh.elements[self.mode.element].member.unwrap_or(0), mesh.actions);
        let mut station = mesh.span(&self.mode).station(member, self.mode.t);
        if self.mode.branch.is_axial() && self.mode.t == 0.5 {
            // A bar yields all along, however it is divided.
            station.t = 0.5;
        }
        Discontinuity::new(actions, station, self.amount * 1.0)
    }

    pub fn is_yielding(&self) -> bool {
        self.status == Status::Yielding
    }
}

impl<'a> Journal<'a> {
    pub fn new(mesh: &'a Mesh<'a>, reach: f64) -> Self {
        Self {
            mesh,
            joints: Joints::new(&mesh.structure.statics, mesh.actions),
            reach: reach.max(LEAST_REACH),
            tracks: Vec::new(),
            visitors: vec![Vec::new(); mesh.of_member.len()],
            newcomers: Vec::new(),
            trails: BTreeMap::new(),
            entries: Vec::new(),
            elapsed: f64::INFINITY,
        }
    }

    /// Notes which modes yield from this state on, and says whether any is a new hinge.
    pub fn depart(&mut self, state: &State) -> bool {
        self.confirm_pauses(state);
        let hinges = state.modes.iter().map(|mode| self.follow(*mode).0).collect_vec();
        let newcomers = std::mem::take(&mut self.newcomers);
        let formed = self.open(&[&hinges[..], &newcomers].concat());
        let mut stopped = vec![true; self.tracks.len()];
        hinges.iter().chain(&newcomers).for_each(|&hinge| stopped[hinge] = false);
        let unloaded = (0..stopped.len())
            .filter(|&k| stopped[k] && self.tracks[k].is_yielding())
            .collect_vec();
        let has_formed = !formed.is_empty();
        if has_formed || !unloaded.is_empty() {
            self.note(state, formed, unloaded);
        }
        has_formed
    }

    /// Notes what the modes have done in a step, in which no utilisation changed by more than `change`.
    pub fn step(&mut self, start: &State, end: &State, change: f64) {
        for mode in start.modes.iter().filter(|mode| mode.is_slack()) {
            let (hinge, _) = self.follow(*mode);
            self.tracks[hinge].amount = Deformation::NONE;
        }
        for mode in end.modes.iter().filter(|mode| mode.amount > 0.0) {
            let ((hinge, sign), amount) = (self.follow(*mode), mode.deformation());
            self.tracks[hinge].amount += Deformation { rotation: sign * amount.rotation, ..amount };
            self.newcomers.extend((!self.tracks[hinge].is_yielding()).then_some(hinge));
            if amount.rotation != 0.0 && !mode.is_slack() {
                let trail = self.trails.entry((mode.element, mode.span, amount.rotation > 0.0));
                let at = self.mesh.span(mode).free.growing.position(mode.t);
                // What turns at an element's end does not bend it.
                if !self.mesh.elements[mode.element].over.contains(&at) {
                    let [total, moment] = trail.or_default();
                    (*total, *moment) = (*total + amount.rotation, *moment + amount.rotation * at);
                }
            }
        }
        self.elapsed += change;
    }

    /// Ends at a state in which these further modes are at yield.
    pub fn close(&mut self, state: &State, idle: &[Mode]) -> Vec<Entry> {
        self.confirm_pauses(state);
        let mut hinges = (0..self.tracks.len())
            .filter(|&k| self.tracks[k].status != Status::Elastic)
            .collect_vec();
        hinges.append(&mut self.newcomers);
        for mode in state.modes.iter().chain(idle) {
            if self.find(mode).is_none_or(|(hinge, _)| !hinges.contains(&hinge)) {
                hinges.push(self.follow(*mode).0);
            }
        }
        let formed = self.open(&hinges);
        self.note(state, formed, Vec::new());
        let (last, mut entries) = (self.entries.pop(), std::mem::take(&mut self.entries));
        entries.retain(|entry| !entry.formed.is_empty() || !entry.unloaded.is_empty());
        entries.into_iter().chain(last).collect()
    }

    /// Forgets the hinges, and keeps the shape that they have left.
    pub fn restart(&mut self) {
        *self =
            Self { trails: std::mem::take(&mut self.trails), ..Self::new(self.mesh, self.reach) };
    }

    pub fn record(&self, state: &State) -> Record {
        let kinks = self
            .trails
            .iter()
            .map(|(&(element, ..), &[total, moment])| (element, moment / total, total));
        Record {
            factors: state.factors,
            moved: state.moved.clone(),
            forces: state.forces.clone(),
            kinks: kinks.ordered_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).collect(),
            tracks: self.tracks.clone(),
        }
    }

    fn member(&self, mode: &Mode) -> usize {
        self.mesh.elements[mode.element].member.unwrap_or(0)
    }

    /// For each end of a member, the other member and end that always carry the same moment.
    fn partners(&self, member: usize) -> [Option<(usize, usize)>; 2] {
        [0, 1].map(|end| {
            let pair = self
                .joints
                .pair(self.mesh.structure.statics.frame.members.get(member)?.nodes[end])?;
            Some(pair[1 - pair.iter().position(|&own| own == (member, end))?])
        })
    }

    /// If two modes are one hinge, the sign that turns a rotation at one into that at the other.
    fn link(&self, first: &Mode, second: &Mode) -> Option<f64> {
        let (frame, members) =
            (self.mesh.structure.statics.frame, [first, second].map(|mode| self.member(mode)));
        if first.is_slack() != second.is_slack() {
            return None;
        }
        if first.branch.is_axial() || second.branch.is_axial() {
            return (members[0] == members[1]
                && first.branch.is_axial() == second.branch.is_axial())
            .then_some(1.0);
        }
        let length = |member: usize| frame.members.get(member).map_or(0.0, |bar| bar.length);
        let place = |mode: &Mode| self.mesh.span(mode).free.growing.position(mode.t);
        let reaches = |mode: &Mode, apart: f64| {
            let span = self.mesh.span(mode);
            let is_straight =
                || span.free.iter().all(|free| free.is_straight()) && span.resistance.is_uniform();
            apart <= self.reach * length(self.member(mode)) && (mode.travels() || !is_straight())
        };
        let is_near = |apart: f64| apart <= 0.0 || reaches(first, apart) || reaches(second, apart);
        let (a, b) = (place(first), place(second));
        let senses = first.excess.normal.rotation * second.excess.normal.rotation;
        if members[0] == members[1] {
            let is_same_section =
                (first.element, first.span, first.t) == (second.element, second.span, second.t);
            let is_same_peak = first.key() == second.key() && first.travels() && second.travels();
            return (is_same_section || is_same_peak || senses > 0.0 && is_near((a - b).abs()))
                .then_some(1.0);
        }
        let distance =
            |at: f64, member: usize, end: usize| if end == 0 { at } else { length(member) - at };
        self.partners(members[0]).into_iter().enumerate().find_map(|(end, partner)| {
            let (other, other_end) = partner.filter(|partner| partner.0 == members[1])?;
            let sign = if end == other_end { -1.0 } else { 1.0 };
            let apart = distance(a, members[0], end) + distance(b, other, other_end);
            (is_near(apart) && (sign * senses > 0.0 || apart == 0.0)).then_some(sign)
        })
    }

    fn find(&self, mode: &Mode) -> Option<(usize, f64)> {
        let member = self.member(mode);
        let around = [member]
            .into_iter()
            .chain(self.partners(member).into_iter().flatten().map(|end| end.0));
        let near = around.flat_map(|member| &self.visitors[member]);
        let linked =
            near.filter_map(|&hinge| Some((hinge, self.link(mode, &self.tracks[hinge].mode)?)));
        // A travelling hinge may pass the place where another has unloaded.
        linked.min_by_key(|&(hinge, _)| self.tracks[hinge].status == Status::Elastic)
    }

    /// The hinge of a mode, moved there or newly made, and the sign of the mode's rotation in it.
    /// Where a joint's two members both yield, the hinge stays in the first that did.
    fn follow(&mut self, mode: Mode) -> (usize, f64) {
        let (hinge, sign) = self.find(&mode).unwrap_or_else(|| {
            self.tracks.push(Track {
                mode,
                amount: Deformation::NONE,
                sign: 1.0,
                status: Status::Elastic,
            });
            (self.tracks.len() - 1, 1.0)
        });
        let (member, own) = (self.member(&mode), self.tracks[hinge].mode);
        let is_twin = self.member(&own) != member && !mode.travels() && !own.travels();
        let is_fresh = self.tracks[hinge].amount == Deformation::NONE;
        if is_twin && (self.tracks[hinge].status != Status::Elastic || is_fresh) {
            return (hinge, sign);
        }
        let track = &mut self.tracks[hinge];
        (track.mode, track.sign) = (mode, track.sign * sign);
        track.amount.rotation *= sign;
        if !self.visitors[member].contains(&hinge) {
            self.visitors[member].push(hinge);
        }
        (hinge, 1.0)
    }

    fn confirm_pauses(&mut self, state: &State) {
        for track in
            self.tracks.iter_mut().filter(|track| matches!(track.status, Status::Pausing(_)))
        {
            let now =
                self.mesh.follow(track.mode, &state.forces[track.mode.element], state.factors);
            if now.excess.value < -UNLOADED {
                track.status = Status::Elastic;
            }
        }
    }

    /// Marks hinges as yielding, and returns those that were not.
    fn open(&mut self, hinges: &[usize]) -> Vec<usize> {
        let mut formed = Vec::new();
        for &hinge in hinges {
            match std::mem::replace(&mut self.tracks[hinge].status, Status::Yielding) {
                Status::Yielding => {}
                Status::Pausing(entry) => {
                    self.entries[entry].unloaded.retain(|&other| other != hinge)
                }
                Status::Elastic => formed.push(hinge),
            }
        }
        formed
    }

    fn note(&mut self, state: &State, mut formed: Vec<usize>, mut unloaded: Vec<usize>) {
        let earlier = self.entries.pop_if(|_| self.elapsed < TOGETHER);
        unloaded
            .iter()
            .for_each(|&hinge| self.tracks[hinge].status = Status::Pausing(self.entries.len()));
        if let Some(earlier) = earlier {
            formed.extend(earlier.formed);
            unloaded.extend(earlier.unloaded);
        }
        formed.sort_unstable();
        unloaded.sort_unstable();
        self.entries.push(Entry { record: self.record(state), formed, unloaded });
        self.elapsed = 0.0;
    }
}
