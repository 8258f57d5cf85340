//! Follows each hinge from step to step, and notes when one forms or unloads.

use super::facets::Facet;
use super::plastic::Plastic;
use super::sites::{HingePlace, Joints};
use crate::statics::{Actions, Deformation, Discontinuity, Field};

/// Changes are one event if no section's utilisation moves by more than this between them.
pub(super) const TOGETHER: f64 = 1e-6;
/// A hinge has unloaded once it falls this far below yield. The facets' coarseness can make one
/// that is barely turning dip by less.
const UNLOADED: f64 = 1e-4;

/// One hinge's life so far.
#[derive(Clone, Copy)]
pub(super) struct Track {
    pub site: HingePlace,
    /// `[extension, rotation]`, the rotation with the sign that it has in the present member.
    amount: Deformation,
    /// Changes when the hinge passes into a member that runs the other way.
    pub sign: f64,
    status: Status,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Yielding,
    /// Stopped at this entry, but still close to yield.
    Pausing(usize),
    Elastic,
}

/// The frame at an event. Hinges are indices into `tracks`.
pub(super) struct Entry {
    pub field: Field,
    pub kinks: Vec<Discontinuity>,
    pub tracks: Vec<Track>,
    pub formed: Vec<usize>,
    pub unloaded: Vec<usize>,
}

pub(super) struct Journal<'a> {
    actions: &'a Actions,
    joints: &'a Joints<'a>,
    tracks: Vec<Track>,
    /// The hinges that have been in each member.
    visitors: Vec<Vec<usize>>,
    entries: Vec<Entry>,
    /// The change of utilisation since the last entry.
    elapsed: f64,
}

impl Track {
    pub fn strain(&self, actions: &Actions) -> Discontinuity {
        Discontinuity::new(actions, self.site.facet.station, self.amount * 1.0)
    }
}

impl<'a> Journal<'a> {
    pub fn new(actions: &'a Actions, joints: &'a Joints<'a>) -> Self {
        let visitors = vec![Vec::new(); actions.free.len()];
        Self {
            actions,
            joints,
            tracks: Vec::new(),
            visitors,
            entries: Vec::new(),
            elapsed: f64::INFINITY,
        }
    }

    /// Notes a step from this state, in which these sites do this much plastic work and no
    /// section's utilisation changes by more than `change`.
    pub fn step(
        &mut self,
        field: &Field,
        plastic: &Plastic,
        yielding: &[(HingePlace, f64)],
        change: f64,
    ) {
        self.confirm_pauses(field);
        let hinges: Vec<usize> = yielding.iter().map(|(site, _)| self.follow(*site)).collect();
        let mut stopped = vec![true; self.tracks.len()];
        hinges.iter().for_each(|&hinge| stopped[hinge] = false);
        let unloaded: Vec<usize> = (0..stopped.len())
            .filter(|&k| stopped[k] && self.tracks[k].status == Status::Yielding)
            .collect();
        let formed = self.open(&hinges);
        if !formed.is_empty() || !unloaded.is_empty() {
            self.note(field, plastic, formed, unloaded);
        }
        for (&hinge, (site, work)) in hinges.iter().zip(yielding) {
            let track = &mut self.tracks[hinge];
            let Facet { normal: Deformation { extension, rotation }, .. } = site.facet;
            let sign = self.joints.link(site, &track.site).unwrap_or(1.0);
            track.amount += Deformation { extension, rotation: sign * rotation } * *work;
        }
        self.elapsed += change;
    }

    /// Ends with the mechanism, in which these sites are at yield.
    pub fn collapse(
        mut self,
        field: &Field,
        plastic: &Plastic,
        at_yield: &[HingePlace],
    ) -> Vec<Entry> {
        self.confirm_pauses(field);
        let mut hinges: Vec<usize> =
            (0..self.tracks.len()).filter(|&k| self.tracks[k].status != Status::Elastic).collect();
        for site in at_yield {
            let yielding = self.find(site).filter(|&(hinge, _)| hinges.contains(&hinge));
            if yielding.is_none() {
                hinges.push(self.follow(*site));
            }
        }
        let formed = self.open(&hinges);
        self.note(field, plastic, formed, Vec::new());
        let last = self.entries.pop();
        self.entries.retain(|entry| !entry.formed.is_empty() || !entry.unloaded.is_empty());
        self.entries.into_iter().chain(last).collect()
    }

    pub fn tracks(&self) -> &[Track] {
        &self.tracks
    }

    fn find(&self, site: &HingePlace) -> Option<(usize, f64)> {
        let near =
            self.joints.around(site.facet.station.member).flat_map(|member| &self.visitors[member]);
        let linked = near
            .filter_map(|&hinge| Some((hinge, self.joints.link(site, &self.tracks[hinge].site)?)));
        // A travelling hinge may pass the place where another has unloaded.
        linked.min_by_key(|&(hinge, _)| self.tracks[hinge].status == Status::Elastic)
    }

    /// The hinge at a site, moved there or newly made.
    fn follow(&mut self, site: HingePlace) -> usize {
        let (hinge, sign) = self.find(&site).unwrap_or_else(|| {
            self.tracks.push(Track {
                site,
                amount: Deformation::NONE,
                sign: 1.0,
                status: Status::Elastic,
            });
            (self.tracks.len() - 1, 1.0)
        });
        let track = &mut self.tracks[hinge];
        track.site = site;
        track.amount.rotation *= sign;
        track.sign *= sign;
        let visitors = &mut self.visitors[site.facet.station.member];
        if !visitors.contains(&hinge) {
            visitors.push(hinge);
        }
        hinge
    }

    fn confirm_pauses(&mut self, field: &Field) {
        for track in &mut self.tracks {
            if matches!(track.status, Status::Pausing(_))
                && track.site.facet.value(self.actions, field) < 1.0 - UNLOADED
            {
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

    fn note(
        &mut self,
        field: &Field,
        plastic: &Plastic,
        mut formed: Vec<usize>,
        mut unloaded: Vec<usize>,
    ) {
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
        let (field, kinks, tracks) =
            (field.clone(), plastic.kinks(self.actions), self.tracks.clone());
        self.entries.push(Entry { field, kinks, tracks, formed, unloaded });
        self.elapsed = 0.0;
    }
}
