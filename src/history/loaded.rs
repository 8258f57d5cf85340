//! One combination from no load to collapse and back, with each reported state checked.

use super::facets::Facets;
use super::flow::Standing;
use super::journal::{Entry, Journal, Track};
use super::path::Path;
use super::results::{Event, LoadHistory, NumberedHinge, Residual, State};
use super::shape;
use super::sites::Joints;
use super::stresses::SelfStresses;
use crate::elastic::{Response, Structure};
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::named::Named;
use crate::options::Options;
use crate::results::{self, Hinge, MemberForces};
use crate::statics::{
    Actions, Capacity, Deformation, Discontinuity, Factors, Field, Part, Parts, Strength,
    add_scaled, largest,
};

/// How far the facets let a section pass yield. The finer value is for frames whose constant
/// loads leave so little strength that the first shows in the load factor.
const SLACKS: [f64; 2] = [4e-6, 1e-7];
/// A last factor this close to the collapse factor needs no finer facets.
const CLOSE: f64 = 3e-5;
/// The largest accepted disagreement: of the last factor with the collapse factor, of any section
/// with its yield condition, and of the forces with the plastic deformation.
const ACCEPTED: f64 = 1e-4;
/// The search for a mechanism gives up at this multiple of the collapse factor.
const HORIZON: f64 = 1.1;

pub(super) struct Trace<'a> {
    structure: &'a Structure<'a>,
    frame: &'a Frame,
    actions: &'a Actions,
    capacities: Vec<Capacity>,
    strength: Strength,
    joints: Joints<'a>,
    elastic: Parts<Response>,
}

impl<'a> Trace<'a> {
    pub fn new(structure: &'a Structure<'a>, actions: &'a Actions) -> Result<Self> {
        let frame = structure.statics.frame;
        let [constant, growing] =
            Part::BOTH.map(|part| structure.respond(actions, Factors::only(part)));
        let elastic = Parts { constant: constant?, growing: growing? };
        let (strength, joints) = (Strength::new(frame, actions)?, Joints::new(frame, actions));
        let capacities =
            (0..frame.members.len()).map(|member| strength.of(member, 0).first().clone()).collect();
        Ok(Self { structure, frame, actions, capacities, strength, joints, elastic })
    }

    /// The history, which must end at the factor that `collapse` has proved.
    pub fn history(&self, collapse: f64, options: &Options) -> Result<LoadHistory> {
        let within = |history: &LoadHistory, tolerance: f64| {
            history
                .load_factor
                .is_some_and(|factor| (factor - collapse).abs() <= tolerance * collapse)
        };
        let mut history = self.trace(SLACKS[0], collapse, options)?;
        if !within(&history, CLOSE) {
            history = self.trace(SLACKS[1], collapse, options)?;
        }
        if within(&history, ACCEPTED) {
            Ok(history)
        } else {
            Err(self.unproven("does not end at the collapse load"))
        }
    }

    fn trace(&self, slack: f64, collapse: f64, options: &Options) -> Result<LoadHistory> {
        let facets = Facets::new(self.frame, self.actions, &self.capacities, slack, collapse);
        let mut path = Path::new(
            facets,
            SelfStresses::new(self.structure, self.actions),
            &self.joints,
            &self.elastic,
        );
        let mut journal = Journal::new(self.actions, &self.joints);
        let task = format!("history of {}", self.actions.name);
        let progress = |factor: f64| options.progress(&task, Some((factor / collapse).min(1.0)));
        let constant = path.follow(Part::Constant, 1.0, &mut journal, |_| progress(0.0))?;
        let start = self.state(&path.field, path.plastic.kinks(self.actions))?;
        if constant == Standing::Mechanism
            || path.follow(Part::Growing, HORIZON * collapse, &mut journal, progress)?
                == Standing::Stable
        {
            return Err(self.unproven("does not end at the collapse load"));
        }
        let entries = journal.collapse(&path.field, &path.plastic, &path.at_yield());
        let (field, tracks) =
            (path.field.clone(), entries.last().map_or(Vec::new(), |last| last.tracks.clone()));
        let mut yielding = Vec::new();
        let events: Vec<Event> = entries
            .into_iter()
            .map(|entry| self.event(entry, &tracks, &mut yielding))
            .collect::<Result<_>>()?;
        Ok(LoadHistory {
            load_factor: Some(field.factors.growing),
            hinges: self.numbered(&field, &tracks, 0..tracks.len()),
            members: MemberForces::all(self.frame, self.actions, &field),
            residual: Some(self.unload(path)?),
            curve: shape::curve(self.structure, self.actions, &events, &start),
            events,
            actions: self.actions.clone(),
        })
    }

    /// `last` are the hinges at collapse. `yielding` carries their status from event to event.
    fn event(&self, entry: Entry, last: &[Track], yielding: &mut Vec<bool>) -> Result<Event> {
        let Entry { field, kinks, tracks, formed, unloaded } = entry;
        yielding.resize(tracks.len(), false);
        formed.iter().for_each(|&hinge| yielding[hinge] = true);
        unloaded.iter().for_each(|&hinge| yielding[hinge] = false);
        let strains: Vec<Discontinuity> =
            tracks.iter().map(|track| track.strain(self.actions)).collect();
        let signs = tracks.iter().zip(last).map(|(now, last)| now.sign * last.sign);
        let state = self.state(&field, kinks)?;
        Ok(Event {
            load_factor: field.factors.growing,
            constant_share: field.factors.constant,
            hinges: self.numbered(&field, &tracks, formed),
            unloaded: self.numbered(&field, &tracks, unloaded),
            displacements: self.displacements(&state),
            rotations: strains
                .iter()
                .zip(signs)
                .map(|(strain, sign)| sign * strain.amount.rotation + 0.0)
                .collect(),
            extensions: strains.iter().map(|strain| strain.amount.extension).collect(),
            state,
            sites: strains.into_iter().zip(yielding.iter().copied()).collect(),
        })
    }

    /// Takes off the growing loads and then the constant ones.
    fn unload(&self, mut path: Path) -> Result<Residual> {
        let mut journal = Journal::new(self.actions, &self.joints);
        for part in [Part::Growing, Part::Constant] {
            if path.follow(part, 0.0, &mut journal, |_| ())? == Standing::Mechanism {
                return Err(self.unproven("meets a mechanism as the loads come off"));
            }
        }
        let hinges = journal.tracks().iter().map(|track| self.hinge(&path.field, track));
        Ok(Residual {
            members: MemberForces::all(self.frame, self.actions, &path.field),
            reactions: results::reactions(&self.structure.statics, self.actions, &path.field),
            displacements: self
                .displacements(&self.state(&path.field, path.plastic.kinks(self.actions))?),
            hinges: hinges
                .filter(|hinge| hinge.discontinuity.amount != Deformation::NONE)
                .collect(),
        })
    }

    /// Solves the elastic frame afresh with the plastic deformation imposed on it. That gives the
    /// displacements, and must give back the forces that the steps added up to.
    fn state(&self, field: &Field, kinks: Vec<Discontinuity>) -> Result<State> {
        let statics = &self.structure.statics;
        let mut strains = vec![[0.0; 3]; field.forces.len()];
        for kink in &kinks {
            add_scaled(
                &mut strains[kink.station.member],
                1.0,
                &self.actions.basic(kink.station, kink.amount),
            );
        }
        let (moved, mut forces) =
            self.structure.solve(vec![0.0; statics.equation_count], strains)?;
        let mut displacements = statics.scatter(&moved);
        for (elastic, factor) in self.elastic.factored(field.factors) {
            add_scaled(
                displacements.as_flattened_mut(),
                factor,
                elastic.displacements.as_flattened(),
            );
            add_scaled(forces.as_flattened_mut(), factor, elastic.field.forces.as_flattened());
        }
        let gaps = self.capacities.iter().zip(forces.iter().zip(&field.forces)).flat_map(
            |(capacity, (a, b))| {
                [capacity.np, capacity.mp, capacity.mp]
                    .into_iter()
                    .enumerate()
                    .map(|(k, most)| (a[k] - b[k]) / most.least())
            },
        );
        if largest(gaps) <= ACCEPTED
            && self.strength.utilisation(self.actions, field) <= 1.0 + ACCEPTED
        {
            Ok(State { response: Response { field: field.clone(), displacements }, kinks })
        } else {
            Err(self.unproven("is spoilt by rounding"))
        }
    }

    fn hinge(&self, field: &Field, track: &Track) -> Hinge {
        let strain = track.strain(self.actions);
        Hinge::new(self.frame, strain, self.actions.forces_at(field, strain.station))
    }

    fn numbered(
        &self,
        field: &Field,
        tracks: &[Track],
        which: impl IntoIterator<Item = usize>,
    ) -> Vec<NumberedHinge> {
        which
            .into_iter()
            .map(|k| NumberedHinge { number: k + 1, hinge: self.hinge(field, &tracks[k]) })
            .collect()
    }

    fn displacements(&self, state: &State) -> Named<[f64; 3]> {
        let nodes = self.frame.nodes.iter().zip(&state.response.displacements);
        nodes.map(|(node, moved)| (node.name.clone(), moved.map(|u| u + 0.0))).collect()
    }

    fn unproven(&self, fault: &str) -> Error {
        Error::unproven(format!("the history of combination `{}` {fault}, so it is withheld", self.actions.name))
            .hint("check `e`, `a` and `i` for stiffnesses that differ very widely; `rotula collapse` needs none of them")
    }
}
