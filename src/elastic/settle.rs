//! The elastic state of a frame whose stiffness depends on its forces: members that are softer one
//! way, bars that go slack and supports that lift off.
//!
//! Each round solves the linear frame, and then moves the sagging and hogging zones to where its
//! moments put them and swaps the one-way elements that are in the wrong state. If swapping them all
//! stops helping, one is swapped at a time, which always ends (Júdice and Pires, 1989).

use std::ops::Deref;

use itertools::Itertools;

use super::compliance::Hogging;
use super::{Imposed, Response, Structure};
use crate::collapse::Loaded;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Acts, BySign, Frame};
use crate::statics::{Actions, Diagram, Factors, Part, Statics, Strength, gives_way, largest};

/// Zones have settled once no end moves by this share of its member.
const SETTLED: f64 = 1e-9;
/// A force below this share of the largest is none.
const NO_FORCE: f64 = 1e-10;
/// Rounds, beside a few for each one-way element. Zones converge as Newton's method does.
const ROUNDS: usize = 100;
/// Rounds of swapping everything that may fail to lessen the number in the wrong state.
const PATIENCE: usize = 3;
/// Each of these takes about six digits off the force left in a slack element.
const TAKE_UPS: usize = 6;

/// The stiffness of a nominally pinned base, as a share of 4EI/L of the members that stand on it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Fixity {
    #[default]
    Strength,
    Stability,
    Service,
}

/// What makes the frame linear under one set of loads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Regime {
    pub fixity: Fixity,
    /// By member; empty if no member's stiffness depends on its moment.
    pub hogging: Vec<Hogging>,
    /// The one-way elements that carry nothing, in order.
    pub slack: Vec<usize>,
}

/// The structure that holds under some loads: the frame's only one, or one of their own.
pub(crate) enum Settled<'a> {
    Shared(&'a Structure<'a>),
    Own(Box<Structure<'a>>),
}

impl<'a> Deref for Settled<'a> {
    type Target = Structure<'a>;

    fn deref(&self) -> &Structure<'a> {
        match self {
            Self::Shared(structure) => structure,
            Self::Own(structure) => structure,
        }
    }
}

impl Fixity {
    pub fn share(self) -> f64 {
        match self {
            Self::Strength => 0.0,
            Self::Stability => 0.1,
            Self::Service => 0.2,
        }
    }
}

impl Frame {
    /// Each one-way element, with the sign of the force that it can carry.
    pub(crate) fn one_way(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let bars = self.members.iter().map(|member| match member.acts {
            Acts::BothWays => None,
            Acts::Tension => Some(1.0),
            Acts::Compression => Some(-1.0),
        });
        let way = |size: BySign| [1.0, -1.0].into_iter().find(|sign| size.of(-sign) == 0.0);
        let bearings = self.bearings.iter().map(move |bearing| way(bearing.capacity));
        bars.chain(bearings).enumerate().filter_map(|(element, way)| Some((element, way?)))
    }

    /// Whether a member is stiffer bent one way than the other.
    fn has_zones(&self, member: usize) -> bool {
        let sections = self.members[member].sections();
        sections.iter().any(|&section| self.sections[section].i.is_some_and(|i| !i.is_even()))
    }

    pub(crate) fn has_nominal_bases(&self) -> bool {
        self.nodes.iter().any(|node| node.support.is_some_and(|support| support.nominally_pinned))
    }

    /// Whether one stiffness holds under every load.
    pub(crate) fn is_linear(&self) -> bool {
        self.one_way().next().is_none() && !(0..self.members.len()).any(|m| self.has_zones(m))
    }
}

impl<'a> Structure<'a> {
    /// The state under these multiples of the loads, and the structure that holds in it.
    pub fn settle(
        &'a self,
        actions: &Actions,
        factors: Factors,
        fixity: Fixity,
    ) -> Result<(Settled<'a>, Response)> {
        let frame = self.statics.frame;
        if frame.is_linear() && (fixity == self.regime.fixity || !frame.has_nominal_bases()) {
            return Ok((Settled::Shared(self), self.respond(actions, factors)?));
        }
        let one_way = frame.one_way().collect_vec();
        let mut regime = Regime { fixity, ..Regime::default() };
        let (mut fewest, mut patience) = (usize::MAX, PATIENCE);
        for _ in 0..ROUNDS + 4 * one_way.len() {
            let structure = Structure::with(frame, regime.clone());
            let response = structure.respond(actions, factors);
            let response = response.map_err(|error| structure.explain(error, actions, factors))?;
            let noise = NO_FORCE * structure.force_size(actions, &response);
            let hogging = structure.hogging(actions, &response, noise);
            let mut wrong = structure.in_wrong_state(&response, &one_way, noise);
            if wrong.is_empty() && are_alike(frame, &hogging, &regime.hogging) {
                let response = structure.take_up_slack(actions, response)?;
                return Ok((Settled::Own(Box::new(structure)), response));
            }
            if wrong.len() < fewest {
                (fewest, patience) = (wrong.len(), PATIENCE);
            } else if patience > 0 {
                patience -= 1;
            } else {
                wrong.truncate(1);
            }
            let swapped = regime.slack.iter().merge(&wrong).dedup_with_count();
            regime.slack = swapped.filter(|(count, _)| *count == 1).map(|(_, &e)| e).collect();
            regime.hogging = hogging;
        }
        Err(Error::unproven(format!(
            "under combination `{}`, the slack bars, lifted supports and hogging zones do not settle",
            actions.name
        )))
    }

    /// A frame that slack elements alone hold is so nearly a mechanism that rounding can swamp it. Then
    /// geometry says whether it gives way.
    fn explain(&self, error: Error, actions: &Actions, factors: Factors) -> Error {
        if error.kind() != ErrorKind::Unproven || self.regime.slack.is_empty() {
            return error;
        }
        let frame = self.statics.frame;
        let strength = Strength::unyielding(frame, actions);
        let loaded =
            Loaded { statics: &Statics::plastic(frame), actions: actions.clone(), strength };
        loaded.require_taut_under(factors).err().unwrap_or(error)
    }

    /// The size of the forces in a state, as a moment.
    fn force_size(&self, actions: &Actions, response: &Response) -> f64 {
        let (length, field) = (self.statics.length, &response.field);
        // A frame that is free to take up what is imposed has no forces but rounding.
        let imposed = |part: Part| Imposed::new(self, actions, part).moment(self);
        let loads = Part::BOTH
            .map(|part| field.factors[part] * actions.size(part, length).max(imposed(part)));
        largest(field.forces.iter().flat_map(|&[n, a, b]| [n * length, a, b]).chain(loads))
    }

    /// A one-way element's force, as a moment.
    fn force_in(&self, response: &Response, element: usize) -> f64 {
        let [n, m, _] = response.field.forces[element];
        n * self.statics.length + m
    }

    /// Those that act the wrong way, and those taken as slack that would act the right way.
    fn in_wrong_state(
        &self,
        response: &Response,
        one_way: &[(usize, f64)],
        noise: f64,
    ) -> Vec<usize> {
        let is_wrong = |&&(element, way): &&(usize, f64)| {
            let force = way * self.force_in(response, element);
            if self.is_slack(element) {
                force > noise * super::structure::SLACK
            } else {
                force < -noise
            }
        };
        one_way.iter().filter(is_wrong).map(|&(element, _)| element).collect()
    }

    fn hogging(&self, actions: &Actions, response: &Response, noise: f64) -> Vec<Hogging> {
        let frame = self.statics.frame;
        let members = 0..frame.members.len();
        if !members.clone().any(|member| frame.has_zones(member)) {
            return Vec::new();
        }
        let zones = |member: usize| {
            let is_softer_hogging =
                frame.section_of(member).i.is_some_and(|i| i.negative < i.positive);
            match frame.has_zones(member) {
                true => {
                    hogging(&actions.diagram(&response.field, member), noise, is_softer_hogging)
                }
                false => Vec::new(),
            }
        };
        members.map(zones).collect()
    }

    /// Removes the force that the slack elements' last trace of stiffness leaves in them, by making
    /// their present lengths their natural ones. If that force stays, they alone hold the frame.
    fn take_up_slack(&self, actions: &Actions, mut response: Response) -> Result<Response> {
        let frame = self.statics.frame;
        let loads =
            Part::BOTH.map(|p| response.field.factors[p] * actions.size(p, self.statics.length));
        let noise = NO_FORCE * largest(loads);
        let mut misfits = vec![[0.0; 3]; frame.element_count()];
        for round in 0..=TAKE_UPS {
            let loaded = |&&element: &&usize| self.force_in(&response, element).abs() > noise;
            let holding = self.regime.slack.iter().filter(loaded).copied().collect_vec();
            if holding.is_empty() || (round == TAKE_UPS && noise == 0.0) {
                break;
            } else if round == TAKE_UPS {
                return Err(gives_way(frame, &actions.name, holding.into_iter()));
            }
            for &element in &self.regime.slack {
                let stretch = self.flexibility(element)
                    * nalgebra::Vector3::from(response.field.forces[element]);
                crate::statics::add_scaled(&mut misfits[element], 1.0, stretch.as_slice());
            }
            response = self.respond_with(actions, response.field.factors, &misfits)?;
        }
        for (element, way) in frame.one_way() {
            if self.is_slack(element) || way * self.force_in(&response, element) < 0.0 {
                response.field.forces[element] = [0.0; 3];
            }
        }
        Ok(response)
    }
}

/// Where a diagram hogs. A length with no moment counts as the softer kind, which is the safe one
/// for buckling.
fn hogging(diagram: &Diagram, noise: f64, is_softer_hogging: bool) -> Hogging {
    let lengths = diagram.pieces.iter().flat_map(|piece| {
        let edges = [0.0].into_iter().chain(piece.m.zeros()).chain([1.0]);
        edges.tuple_windows().filter_map(move |(from, to)| {
            let moments = [0.3, 0.7].map(|share| piece.m.at(from + share * (to - from)));
            let is_unbent = piece.m.extremes().all(|t| piece.m.at(t).abs() <= noise);
            let hogs = if is_unbent { is_softer_hogging } else { moments[0] + moments[1] < 0.0 };
            hogs.then(|| [piece.position(from), piece.position(to)])
        })
    });
    let joined = lengths.coalesce(|a, b| if a[1] == b[0] { Ok([a[0], b[1]]) } else { Err((a, b)) });
    let length = diagram.pieces[diagram.pieces.len() - 1].to;
    joined.filter(|[from, to]| to - from > SETTLED * length).collect()
}

fn are_alike(frame: &Frame, first: &[Hogging], second: &[Hogging]) -> bool {
    let alike = |((a, b), member): ((&Hogging, &Hogging), &crate::model::Member)| {
        let gaps = a.iter().flatten().zip(b.iter().flatten()).map(|(a, b)| a - b);
        a.len() == b.len() && largest(gaps) <= SETTLED * member.length
    };
    first.len() == second.len() && first.iter().zip(second).zip(&frame.members).all(alike)
}
