//! What ends a path, and the way on past a peak.

use std::cell::OnceCell;

use itertools::Itertools;
use serde::Serialize;

use super::driver::{Driver, Heading, IDLE};
use super::element::Link;
use super::journal::Record;
use super::mesh::Mesh;
use super::mode::Mode;
use super::rate::is_open;
use super::state::{Change, State};
use crate::collapse::Loaded;
use crate::elastic::Imposed;
use crate::order::Ordered;
use crate::statics::{Deformation, Part, Statics, Strength, add_scaled, largest};

/// A hinge with this share of its squash load can shorten or stretch without turning.
pub(crate) const SQUASHED: f64 = 0.999;
/// A hinge may kink this many times as far as a member may turn, and a member's length change by this
/// multiple of that angle.
const KINK: f64 = 2.0;
const STRAIN: f64 = 0.4;
/// An element has folded once its chord is this share of its length.
const FOLDED: f64 = 0.5;
/// Temperature and settlement alone are followed until they impose this turn, in radians. As a
/// strain it is several times that at which steel yields, so a heated strut has buckled by then.
const FAR_ENOUGH: f64 = 0.04;
/// A support that takes this multiple of the load takes any.
const VAST: f64 = 1e12;
/// Past a peak, the path is followed until the load has fallen or the movement has grown by these
/// shares, or for this many steps.
const FALL: f64 = 0.05;
const GROWTH: f64 = 0.6;
const STEPS_PAST: usize = 16;
/// The rounds in which hinges are swapped for a falling load.
const SWAPS: usize = 6;

/// Why a history goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The hinges make a mechanism.
    Mechanism,
    /// The frame buckles with the hinges that it has, if any, before they make a mechanism.
    Buckling,
    /// The elastic frame flattens until it can carry no more, and jumps to another shape.
    SnapThrough,
    /// The load is still rising, but the frame has moved too far to be of use.
    Deformation,
    /// The load factor that was asked for has been reached.
    Stopped,
}

/// Tells whether hinges make a mechanism of the frame as it was drawn. The deformed frame would not
/// do, since a beam between fixed ends goes on as a cable.
pub(super) struct Mechanisms<'a> {
    statics: &'a OnceCell<Statics<'a>>,
    strength: &'a Strength,
    loaded: OnceCell<Loaded<'a>>,
}

impl<'a> Mechanisms<'a> {
    pub fn new(statics: &'a OnceCell<Statics<'a>>, strength: &'a Strength) -> Self {
        Self { statics, strength, loaded: OnceCell::new() }
    }

    /// Hinges are taken to turn without stretching, as they do in a mechanism drawn by hand.
    pub fn formed(&self, mesh: &Mesh<'a>, state: &State, idle: &[Mode]) -> bool {
        let modes = || state.modes.iter().chain(idle);
        if modes().all(Mode::is_slack) {
            return false;
        }
        let ways = modes().flat_map(|mode| {
            let (span, Deformation { extension, rotation }) = (mesh.span(mode), mode.excess.normal);
            let stretches = mode.branch.is_axial() || is_squashed(mesh, state, mode);
            let station = span.station(mesh.elements[mode.element].member.unwrap_or(0), mode.t);
            let ways = [
                Deformation::rotation(rotation),
                Deformation::extension(if stretches { extension } else { 0.0 }),
            ];
            ways.into_iter().filter(|&way| way != Deformation::NONE).map(move |way| (station, way))
        });
        let loaded = self.loaded.get_or_init(|| Loaded {
            statics: self.statics.get_or_init(|| Statics::plastic(mesh.structure.statics.frame)),
            actions: mesh.actions.clone(),
            strength: self.strength.clone(),
        });
        loaded.is_driven_by(&ways.collect_vec())
    }
}

fn is_squashed(mesh: &Mesh, state: &State, mode: &Mode) -> bool {
    let span = mesh.span(mode);
    span.squash_share(&span.forces(&state.forces[mode.element], state.factors), mode.t) > SQUASHED
}

impl Driver<'_> {
    /// Whether yield has spread along some member that is now at its squash load.
    pub(super) fn has_spread_to_squash(&self) -> bool {
        /// More hinges than a member's two ends.
        const SPREAD: usize = 3;
        let hinges = self.state.modes.iter().filter(|mode| !mode.branch.is_axial());
        let squashed = hinges.filter(|mode| is_squashed(self.mesh, &self.state, mode));
        let members = squashed.filter_map(|mode| self.mesh.elements[mode.element].member);
        members.dedup_with_count().any(|(hinges, _)| hinges >= SPREAD)
    }

    /// The greatest turn of any element's chord.
    pub(super) fn greatest_turn(&self) -> f64 {
        let each = self
            .mesh
            .elements
            .iter()
            .map(|element| element.kinematics(&element.gather(&self.state.moved), true).turn);
        largest(each)
    }

    /// How far the frame has moved: the greatest turn of a chord, or what counts as much.
    pub(super) fn movement(&self) -> f64 {
        let strains =
            self.mesh.elements.iter().filter(|element| element.over[1] > element.over[0]).map(
                |element| {
                    element.kinematics(&element.gather(&self.state.moved), true).deformations[0]
                        / (element.over[1] - element.over[0])
                },
            );
        let kinks = self.state.plastic.iter().flat_map(|&[_, start, end, ..]| [start, end]);
        // A heated member that is held straight kinks all along, and each element has only its share.
        let curl = self.state.factors.growing * self.mesh.imposed.curl;
        let kink = largest(kinks.chain([curl]));
        largest([self.greatest_turn(), kink / KINK, largest(strains) / STRAIN])
    }

    /// Whether an element has bowed so far that its ends are about to meet. Its chord need not have turned.
    pub(super) fn has_folded(&self) -> bool {
        self.mesh.elements.iter().any(|element| {
            let chord = element.kinematics(&element.gather(&self.state.moved), true).length;
            chord < FOLDED * (element.over[1] - element.over[0])
        })
    }

    /// Whether no more of the growing loads can bring the frame down. Their forces go straight into the
    /// supports, and whatever they impose has gone a long way with no other force on the frame.
    pub(super) fn is_endless(&self, Heading { rate, .. }: &Heading) -> bool {
        let (mesh, state, part) = (self.mesh, &self.state, Part::Growing);
        let Imposed { strain, curl, settlement } = mesh.imposed;
        let imposed = self.load() * largest([strain / STRAIN, curl, settlement]);
        if imposed > 0.0 && (imposed < FAR_ENOUGH || mesh.actions.has_constant()) {
            return false;
        }
        let bears = |slot: usize| {
            mesh.elements.iter().enumerate().any(|(index, element)| {
                let Link::Ground { force } = element.link else { return false };
                let (mut forces, mut passed) = (state.forces[index], Vec::new());
                add_scaled(&mut forces, VAST * self.load() / rate.load, &rate.forces[index]);
                mesh.add_modes_above(index, &forces, state.factors, 0.0, &mut passed);
                let holds = passed.is_empty() && state.modes_in(index).is_empty();
                element.slots[0] == slot && element.flexibility[force][force] == 0.0 && holds
            })
        };
        let trace = IDLE * mesh.actions.size(part, mesh.length());
        let mut loaded = (0..mesh.levers.len()).filter(|&slot| {
            mesh.equations[slot].is_some()
                && (mesh.loads[part][slot] * mesh.levers[slot]).abs() > trace
        });
        loaded.all(bears) && !mesh.is_loaded_along(part)
    }

    /// Whether a gap is closing, so that a frame that offers no resistance now soon will.
    pub(super) fn is_closing(&self, Heading { rate, .. }: &Heading) -> bool {
        /// A gap that takes more than this many times the movement so far is not closing.
        const FAR: f64 = 1e3;
        let mut gaps = self.state.modes.iter().zip(&rate.amounts).filter(|(mode, _)| is_open(mode));
        gaps.any(|(mode, rate)| mode.amount < -rate * FAR * self.extent())
    }

    /// Follows the falling load a little way, for as long as that goes smoothly.
    pub(super) fn fall(&mut self) -> Vec<Record> {
        let (peak, extent, mut records) = (self.load(), self.extent(), Vec::new());
        (self.stage.direction, self.stage.target) = (-1.0, (1.0 - FALL) * peak);
        self.stride.group = 0.0;
        while records.len() < STEPS_PAST
            && self.load() > self.stage.target
            && self.extent() < (1.0 + GROWTH) * extent
        {
            let Some(rate) = self.falling_rate() else { break };
            let Heading { rate, .. } = self.heading(rate);
            self.shorten(GROWTH * extent / 4.0);
            if self.step(&rate, false, &|_| false).is_none()
                || self.load() > peak * (1.0 + super::PEAK)
            {
                break;
            }
            records.push(self.journal.record(&self.state));
        }
        records
    }

    /// The rate with which the unstable motion goes on, unless the frame would rather just unload.
    fn falling_rate(&mut self) -> Option<Change> {
        let at_yield =
            self.idle.iter().filter(|mode| mode.excess.value > -super::step::AT_YIELD).copied();
        let all = self
            .state
            .modes
            .iter()
            .copied()
            .chain(at_yield)
            .ordered_by_key(Mode::key)
            .collect_vec();
        let mut working = all.iter().map(|mode| self.state.has(mode)).collect_vec();
        for _ in 0..SWAPS {
            let rate = self.rate_of(&all, &working).filter(|_| !self.tangent.is_stable)?;
            let wrong = self.wrong(&all, &working, &rate);
            let Some(&(worst, _)) = wrong.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
                return Some(rate);
            };
            working[worst] = !working[worst];
        }
        None
    }
}
