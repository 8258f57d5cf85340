//! The frame under the factored loads of one combination, and the checks of that state.

use std::collections::HashMap;

use itertools::Itertools;

use super::Finding;
use super::in_plane::InPlane;
use super::mode::Critical;
use super::survey::{Station, Survey};
use super::tilted::Tilted;
use crate::collapse::Solution;
use crate::model::{Combination, Link};
use crate::statics::{Actions, Deformation, Diagram, Discontinuity, Field};

/// A hinge that has turned by less than this, in radians, has only just reached its plastic moment.
const UNTURNED: f64 = 1e-7;

/// A member restrains a strut only if it stays elastic up to this load factor, since it has to
/// take the moments that the strut's bowing adds.
pub(super) const RESTRAINS: f64 = 1.2;

pub(super) struct State {
    pub diagrams: Vec<Diagram>,
    pub hinges: Vec<Turned>,
    /// Whether it was reached along the path in second order, and not by statics alone.
    pub is_followed: bool,
    /// Where it yields by the factored loads or soon after them, too soon to restrain a strut.
    pub softening: Vec<Place>,
    /// Whether the path has been followed far enough to tell that.
    pub looks_ahead: bool,
    /// The frame's tilt.
    pub sway: f64,
}

/// A distance along a member, or a bearing.
pub(super) struct Place {
    pub element: usize,
    pub at: f64,
}

/// A place that has yielded.
pub(super) struct Turned {
    /// A member or a bearing.
    pub element: usize,
    pub at: f64,
    /// Whether it is a connection or a bearing.
    pub is_point: bool,
    pub axial: f64,
    pub amount: Deformation,
    /// The load factor at which it first yields. `None` for a hinge of the collapse mechanism, of
    /// whose `amount` only the signs mean anything.
    pub formed: Option<f64>,
}

/// A state with what its checks need.
pub(super) struct Loaded<'a> {
    pub survey: &'a Survey<'a>,
    pub combination: &'a Combination,
    /// With every load growing.
    pub actions: &'a Actions,
    pub critical: &'a Critical,
    pub state: &'a State,
    pub stations: Vec<Vec<Station>>,
}

impl Turned {
    fn new(place: &Discontinuity, axial: f64, formed: Option<f64>) -> Self {
        let Discontinuity { station, at, is_point, amount, .. } = *place;
        Self { element: station.member, at, is_point, axial, amount, formed }
    }

    pub fn turns(&self) -> bool {
        self.amount.rotation.abs() > if self.formed.is_some() { UNTURNED } else { 0.0 }
    }
}

impl State {
    /// `None` if the path falls short of the factored loads.
    pub fn followed(path: &Tilted) -> Option<Self> {
        let (trace, factored) = (&path.trace, path.trace.factored.as_ref()?);
        let mut formed = HashMap::new();
        for event in trace.events.iter().rev() {
            formed.extend(event.formed.iter().map(|&hinge| (hinge, event.state.factors.growing)));
        }
        // A hinge may travel, so it counts where it is in each of those states.
        let soon = trace
            .events
            .iter()
            .map(|event| &event.state)
            .filter(|state| state.factors.growing < RESTRAINS);
        let soon =
            soon.chain([factored]).flat_map(|state| &state.hinges).filter(|hinge| !hinge.is_slack);
        let softening =
            soon.map(|hinge| Place { element: hinge.place.station.member, at: hinge.place.at });
        let hinges = factored.hinges.iter().enumerate().filter(|(_, hinge)| !hinge.is_slack);
        let hinges = hinges.map(|(index, hinge)| {
            Turned::new(
                &hinge.place,
                hinge.forces.n,
                Some(formed.get(&index).map_or(1.0, |f| f.min(1.0))),
            )
        });
        Some(Self {
            diagrams: factored.diagrams.clone(),
            hinges: hinges.collect(),
            is_followed: true,
            softening: softening.unique_by(|place| (place.element, place.at.to_bits())).collect(),
            looks_ahead: !path.is_cut,
            sway: path.sway,
        })
    }

    /// Forces of first order. Every hinge of `collapse` is taken to have turned.
    pub fn by_statics(
        members: usize,
        actions: &Actions,
        field: &Field,
        collapse: Option<&Solution>,
        sway: f64,
    ) -> Self {
        let hinges = collapse.into_iter().flat_map(|collapse| &collapse.motion.hinges);
        let hinges = hinges.filter(|hinge| hinge.amount.rotation != 0.0);
        Self {
            diagrams: (0..members).map(|member| actions.diagram(field, member)).collect(),
            hinges: hinges
                .map(|h| Turned::new(h, actions.forces_at(field, h.station).n, None))
                .collect(),
            is_followed: false,
            softening: Vec::new(),
            looks_ahead: false,
            sway,
        }
    }
}

impl<'a> Loaded<'a> {
    pub fn new(
        survey: &'a Survey<'a>,
        combination: &'a Combination,
        actions: &'a Actions,
        critical: &'a Critical,
        state: &'a State,
    ) -> Self {
        let stations =
            state.diagrams.iter().enumerate().map(|(m, diagram)| survey.stations(m, diagram, &[]));
        Self { survey, combination, actions, critical, state, stations: stations.collect() }
    }

    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = [self.hinges(), self.sections()].concat();
        for run in &self.survey.runs {
            let (in_plane, own) = self.in_plane(run).unzip();
            findings.extend(own.into_iter().flatten());
            for Link { member, .. } in run {
                if let Some(bracing) = self.survey.frame.bracing.get(member) {
                    findings.extend(self.out_of_plane(*member, bracing, in_plane));
                }
            }
        }
        findings
    }

    fn run_of(&self, member: usize) -> Option<(InPlane, Vec<Finding>)> {
        self.in_plane(
            self.survey.runs.iter().find(|run| run.iter().any(|link| link.member == member))?,
        )
    }

    pub fn in_plane_of(&self, member: usize) -> Option<InPlane> {
        Some(self.run_of(member)?.0)
    }

    pub fn fails_in_plane(&self, member: usize) -> bool {
        self.run_of(member)
            .is_some_and(|(_, findings)| findings.iter().any(|finding| !finding.passed))
    }
}
