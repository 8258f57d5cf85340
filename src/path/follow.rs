//! One run of the driver on one mesh: the constant loads, the growing ones, and what comes after.

use std::cell::OnceCell;

use super::driver::{Driver, Heading, Stride};
use super::ending::{Ending, Mechanisms};
use super::journal::{Entry, Record};
use super::mesh::Mesh;
use super::mode::Mode;
use super::state::State;
use super::step::{AT_YIELD, Arrival};
use super::{Order, PEAK, Plan};
use crate::error::{Error, Result};
use crate::statics::{Factors, Part, Strength};
use crate::words::number;

/// In first order the frame is a mechanism once it is this close to the collapse load, and the load
/// would grow by less than this share while the movement doubled.
const CLOSE: f64 = 1e-5;
const LEVEL: f64 = 1e-4;
/// This close, no gap that closes can let it carry more.
const ARRIVED: f64 = 1e-9;
/// It has gone wrong if it ends further than this share from the collapse load.
const PAST: f64 = 1e-4;
/// In second order the path has levelled off at this stiffness.
const PLATEAU: f64 = 1e-5;
/// So has a mechanism with a bar that yields all along, whose hinges take turns at the tip of their
/// yield sets. It would have to double its deflection to gain this share of its load.
const SQUASHED_PLATEAU: f64 = 0.01;
/// Stability that is lost with less than this stiffness is lost at a limit point, and otherwise at a
/// bifurcation.
const LIMIT_POINT: f64 = 0.05;
/// An elastic member may turn this far, in radians, which leaves its angle unambiguous.
const ELASTIC_TURN: f64 = 2.5;
/// The steps allowed, and further ones for each element.
const STEPS: [usize; 2] = [30_000, 60];
/// A brisk run that takes more than these is crawling after all, and the plain way may not.
const BRISK_STEPS: [usize; 2] = [400, 4];
/// A path that turns back on itself this often has a node that swings: for certain, and if it also
/// can go no further.
const REVERSALS: [usize; 2] = [100, 10];

/// What a run finds, in the terms of its mesh.
pub(super) struct Run {
    /// The last is the end of the path.
    pub entries: Vec<Entry>,
    pub ending: Ending,
    /// Under the constant loads alone.
    pub start: Record,
    pub factored: Option<Record>,
    pub residual: Option<Record>,
    /// In second order, the state after every step.
    pub path: Vec<Record>,
    /// The shape in which the frame becomes unstable, by slot.
    pub buckled: Option<Vec<f64>>,
    /// The size of the largest forces on the way, as a moment.
    pub size: f64,
    pub greatest_turn: f64,
}

/// The rigid-plastic collapse factor, worked out only if it is asked for.
pub(super) type Collapse<'a> = &'a dyn Fn() -> Result<Option<f64>>;

struct Follower<'a, 'm> {
    driver: Driver<'m>,
    plan: &'a Plan,
    mechanisms: Mechanisms<'m>,
    collapse: Collapse<'a>,
    progress: &'a dyn Fn(f64) -> Result<()>,
    path: Vec<Record>,
    /// Whether the path has ended in a way that lets the load fall.
    falls: bool,
    clues: &'a mut Clues,
}

/// Why a run has no result, as a clause.
pub(super) type Fault = &'static str;
const UNDECIDED: Fault = "cannot decide which hinges yield next";

/// What some runs have shown, whether or not they had a result.
#[derive(Default)]
pub(super) struct Clues {
    /// The furthest that any has moved, as a turn.
    pub furthest: f64,
    /// Whether any has had a brisk mode.
    pub was_brisk: bool,
    /// The refusal to give if none succeeds, because one has stuck where a node swings.
    pub swing: Option<Error>,
}

pub(super) fn run(
    mesh: &Mesh,
    strength: &Strength,
    plan: &Plan,
    stride: Stride,
    collapse: Collapse,
    progress: &dyn Fn(f64) -> Result<()>,
    clues: &mut Clues,
) -> Result<std::result::Result<Run, Fault>> {
    let statics = OnceCell::new();
    let (driver, mechanisms) = (Driver::new(mesh, stride), Mechanisms::new(&statics, strength));
    let (path, falls) = (Vec::new(), false);
    let follower = Follower { driver, plan, mechanisms, collapse, progress, path, falls, clues };
    match follower.run() {
        Ok(run) => Ok(Ok(run)),
        Err(Stop::Fault(fault)) => Ok(Err(fault)),
        Err(Stop::Refused(error)) => Err(error),
    }
}

/// Takes the growing loads from 0 to 1, with the constant ones on and the frame as `start` left it
/// under those. Gives the last state, and the size of the forces; `None` if the frame collapses.
pub(super) fn leg(
    mesh: &Mesh,
    strength: &Strength,
    stride: Stride,
    start: &State,
) -> std::result::Result<Option<(State, Record, f64)>, Fault> {
    let (statics, plan) = (OnceCell::new(), Plan::first_order());
    let (mut driver, mechanisms) = (Driver::new(mesh, stride), Mechanisms::new(&statics, strength));
    driver.state = State { factors: Factors::at(0.0), modes: Vec::new(), ..start.clone() };
    driver.idle = mesh.modes_above(&start.forces, driver.state.factors, -AT_YIELD);
    let mut follower = Follower {
        driver,
        plan: &plan,
        mechanisms,
        // The collapse load is not known, so a path that levels off anywhere has reached it.
        collapse: &|| Ok(Some(0.0)),
        progress: &|_| Ok(()),
        path: Vec::new(),
        falls: false,
        clues: &mut Clues::default(),
    };
    match follower.stage(Part::Growing, 1.0) {
        Ok(None) => {
            let (record, size) =
                (follower.record(), follower.driver.scales(&follower.driver.state).0);
            Ok(Some((follower.driver.state, record, size)))
        }
        Ok(Some(_)) => Ok(None),
        Err(_) => Err(UNDECIDED),
    }
}

enum Stop {
    Fault(Fault),
    Refused(Error),
}

type Outcome<T> = std::result::Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl Follower<'_, '_> {
    fn run(mut self) -> Outcome<Run> {
        let is_first_order = self.plan.order == Order::First;
        let mut ending = self.stage(Part::Constant, 1.0)?;
        let start = self.record();
        let has_nominal_bases = self.driver.mesh.structure.statics.frame.has_nominal_bases();
        // A nominal pin steadies the frame, and is not trusted to strengthen it.
        let collapse = if is_first_order || (has_nominal_bases && self.plan.yields) {
            (self.collapse)()?
        } else {
            None
        };
        let limit = collapse
            .map_or(f64::INFINITY, |factor| factor * if is_first_order { 1.0 + PAST } else { 1.0 });
        let until = if is_first_order && collapse.is_none() {
            self.plan.until.min(1.0)
        } else {
            self.plan.until
        };
        let mut factored = None;
        if ending.is_none() && until.min(limit) > 1.0 {
            ending = self.grow(1.0, collapse)?;
            factored = ending.is_none().then(|| self.record());
        }
        if ending.is_none() {
            ending = self.grow(until.min(limit), collapse)?;
        }
        let ending = match ending {
            Some(ending) => ending,
            None if until <= limit => Ending::Stopped,
            None if is_first_order => return Err(Stop::Fault("does not end at the collapse load")),
            None => Ending::Mechanism,
        };
        let driver = &mut self.driver;
        let entries = driver.journal.close(&driver.state, &driver.idle);
        let (size, greatest_turn, end) =
            (driver.scales(&driver.state).0, driver.greatest_turn(), self.record());
        if factored.is_none() && end.factors.constant == 1.0 && end.factors.growing >= 1.0 - CLOSE {
            factored = Some(end);
        }
        let is_unstable =
            matches!(ending, Ending::Buckling | Ending::SnapThrough | Ending::Stopped);
        let buckled =
            (is_unstable && !self.plan.yields).then(|| self.driver.softest_shape()).flatten();
        if self.plan.in_full && self.falls && self.driver.stage.part == Part::Growing {
            self.path.extend(self.driver.fall());
        }
        let unloads = self.plan.in_full && is_first_order && ending == Ending::Mechanism;
        let residual = unloads.then(|| self.unload()).transpose()?;
        Ok(Run {
            entries,
            ending,
            start,
            factored,
            residual,
            path: self.path,
            buckled,
            size,
            greatest_turn,
        })
    }

    fn record(&self) -> Record {
        self.driver.journal.record(&self.driver.state)
    }

    /// Raises the load factor. In first order, a path may near the `collapse` load for ever as the frame
    /// gives way, and one that can go no further has then arrived.
    fn grow(&mut self, target: f64, collapse: Option<f64>) -> Outcome<Option<Ending>> {
        let outcome = self.stage(Part::Growing, target);
        let has_arrived = self.plan.order == Order::First
            && collapse.is_some_and(|factor| self.driver.load() >= factor * (1.0 - PAST));
        match outcome {
            Err(Stop::Fault(_)) if has_arrived => Ok(Some(Ending::Mechanism)),
            outcome => outcome,
        }
    }

    /// Takes off the growing loads and then the constant ones.
    fn unload(&mut self) -> Outcome<Record> {
        self.driver.journal.restart();
        for part in [Part::Growing, Part::Constant] {
            if self.stage(part, 0.0)?.is_some() {
                return Err(Stop::Fault("meets a mechanism as the loads come off"));
            }
        }
        Ok(self.record())
    }

    /// Changes the factor on one part of the loads to `target`, unless the path ends first.
    fn stage(&mut self, part: Part, target: f64) -> Outcome<Option<Ending>> {
        if !self.driver.begin(part, target).ok_or(Stop::Fault(UNDECIDED))? {
            self.driver.state.factors[part] = if target.is_finite() { target } else { 1.0 };
            return Ok(None);
        }
        // The last stable state, with its stiffness, if the last step has left it for an unstable one.
        let mut before = None;
        let (mut stops_short, mut is_mechanism) = (false, false);
        let elements = self.driver.mesh.elements.len();
        for step in 0..STEPS[0] + STEPS[1] * elements {
            let is_brisk = self.driver.mesh.is_brisk && self.clues.was_brisk;
            if is_brisk && step > BRISK_STEPS[0] + BRISK_STEPS[1] * elements {
                break;
            }
            let driver = &mut self.driver;
            if driver.load() == driver.stage.target && before.is_none() {
                return Ok(stops_short.then_some(Ending::Mechanism));
            }
            let mut modes = driver.state.modes.iter().chain(&driver.idle);
            self.clues.was_brisk |= modes.any(|mode| mode.is_brisk);
            let Some(heading) = driver.head().ok_or(Stop::Fault(UNDECIDED))? else {
                return Ok(Some(self.peak(before)));
            };
            if driver.load() == driver.stage.target {
                return Ok(stops_short.then_some(Ending::Mechanism));
            }
            let has_formed = driver.journal.depart(&driver.state);
            if target.is_infinite() && driver.is_endless(&heading) {
                return Ok(None);
            }
            if let Some(ending) = self.ending(&heading)? {
                return Ok(Some(ending));
            }
            if let Some(factor) = self.mechanism_load(has_formed)? {
                is_mechanism = true;
                if factor <= self.driver.load() * (1.0 + CLOSE) {
                    return Ok(Some(Ending::Mechanism));
                } else if factor < self.driver.stage.target {
                    (self.driver.stage.target, stops_short) = (factor, true);
                }
            }
            if let Some(node) = self.driver.swinging(&heading.rate, REVERSALS[0]) {
                return Err(self.swings(node).into());
            }
            let state = self.driver.mesh.turns.then(|| self.driver.state.clone());
            let (mesh, mechanisms) = (self.driver.mesh, &self.mechanisms);
            let ends = |arrival: &Arrival| {
                mesh.turns
                    && part == Part::Growing
                    && !is_mechanism
                    && mechanisms.formed(mesh, &arrival.state, &arrival.idle)
            };
            let Some(is_stable) = self.driver.step(&heading.rate, true, &ends) else {
                if let Some(node) = self.driver.swinging(&heading.rate, REVERSALS[1]) {
                    self.clues.swing = Some(self.swings(node));
                }
                return Err(Stop::Fault(UNDECIDED));
            };
            before = state.filter(|_| !is_stable).map(|state| (state, heading.stiffness));
            if self.plan.in_full && self.driver.mesh.turns {
                self.path.push(self.record());
            }
            (self.progress)(self.driver.state.factors.growing)?;
        }
        Err(Stop::Fault(UNDECIDED))
    }

    fn swings(&self, node: usize) -> Error {
        let (mesh, factors) = (self.driver.mesh, self.driver.state.factors);
        let when = match self.driver.stage.part {
            Part::Constant => format!("{} of its constant loads", number(factors.constant)),
            Part::Growing => format!("a load factor of {}", number(factors.growing)),
        };
        let (name, node) = (&mesh.actions.name, &mesh.structure.statics.frame.nodes[node].name);
        let message = format!(
            "the frame is not fully held once it has deflected, and combination `{name}` cannot be followed in second order: at {when}, node {node} swings with nothing to resist"
        );
        Error::no_answer(message)
            .hint("a pin-ended column on a roller does this; hold its foot, or remove a release")
    }

    /// What ends the path although the frame is stable.
    fn ending(&mut self, heading: &Heading) -> Outcome<Option<Ending>> {
        let (driver, is_rising) = (&self.driver, self.driver.stage.direction > 0.0);
        if self.plan.order == Order::First {
            let collapse = if is_rising && driver.stage.part == Part::Growing {
                (self.collapse)()?
            } else {
                None
            };
            let is_within =
                |share: f64| collapse.is_some_and(|factor| driver.load() >= factor * (1.0 - share));
            let is_final = is_within(ARRIVED) || (is_within(CLOSE) && !driver.is_closing(heading));
            return Ok((is_final && heading.stiffness < LEVEL).then_some(Ending::Mechanism));
        }
        let (moved, most) = match self.plan.yields {
            true => (driver.movement(), self.plan.greatest_turn),
            false => (driver.greatest_turn(), ELASTIC_TURN),
        };
        self.clues.furthest = self.clues.furthest.max(moved);
        if moved > most || driver.has_folded() {
            return Ok(Some(Ending::Deformation));
        }
        let is_squashed = || driver.has_spread_to_squash() && self.is_mechanism();
        let is_level = (heading.stiffness < PLATEAU
            || (heading.stiffness < SQUASHED_PLATEAU && is_squashed()))
            && !driver.is_closing(heading);
        let is_elastic = driver.state.modes.iter().all(Mode::is_slack);
        if !is_level || (is_elastic && driver.nears_instability()) {
            return Ok(None);
        }
        Ok(Some(if self.is_mechanism() { Ending::Mechanism } else { Ending::Buckling }))
    }

    fn is_mechanism(&self) -> bool {
        let driver = &self.driver;
        driver.stage.part == Part::Growing
            && self.mechanisms.formed(driver.mesh, &driver.state, &driver.idle)
    }

    /// If the hinges have just made a mechanism that the change of geometry still stiffens, the load
    /// at which to stop. Hinges that interact with axial force may rightly go on to the collapse load.
    fn mechanism_load(&self, has_formed: bool) -> Outcome<Option<f64>> {
        let driver = &self.driver;
        if !has_formed || !driver.mesh.turns || !self.is_mechanism() {
            return Ok(None);
        }
        let interacts = |mode: &Mode| driver.mesh.span(mode).resistance.first().interacts();
        let collapse =
            if driver.state.modes.iter().any(interacts) { (self.collapse)()? } else { None };
        Ok(Some(collapse.unwrap_or(0.0)))
    }

    /// Names the instability. Unless a new hinge has brought it on, it goes back to the state `before`.
    fn peak(&mut self, before: Option<(State, f64)>) -> Ending {
        let is_mechanism = self.is_mechanism();
        let is_elastic = self.driver.state.modes.iter().all(Mode::is_slack);
        let is_limit = before.as_ref().is_some_and(|(_, stiffness)| *stiffness < LIMIT_POINT);
        self.falls = before.is_none() || is_limit;
        if let Some((state, _)) = before.filter(|(state, _)| {
            !is_limit || state.factors.growing > self.driver.state.factors.growing * (1.0 + PEAK)
        }) {
            self.driver.state = state;
            self.driver.idle.clear();
            self.path.pop();
        }
        match (is_mechanism, is_limit && is_elastic) {
            (true, _) => Ending::Mechanism,
            (false, true) => Ending::SnapThrough,
            (false, false) => Ending::Buckling,
        }
    }
}
