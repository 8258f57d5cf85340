//! Follows the mesh from step to step, as one part of the loads changes.

use itertools::Itertools;

use super::journal::Journal;
use super::mesh::Mesh;
use super::mode::Mode;
use super::rate::{Rate, is_open};
use super::stall::{HEADWAY, Stall};
use super::state::{Change, State};
use super::step::{AT_YIELD, Arrival, Control};
use super::tangent::Tangent;
use crate::statics::{Part, largest};

/// The most that one step changes any utilisation. Twice a yield set's width finds the next hinge in
/// one step and does not magnify rounding.
const LONGEST: f64 = 4.0;
/// In second order, the most that a step turns anything, in radians, and the share by which its end
/// may miss the prediction.
const TURN: f64 = 0.02;
const MISSED: f64 = 0.2;
/// A hinge may travel this many times as far as was meant before its step is taken again.
const OVERRUN: f64 = 3.0;
/// As yield spreads, a step may also miss by this share of the movement so far.
const SPREAD: f64 = 0.02;
/// The point at which stability is lost is found to this share of the movement so far.
const LOCATED: f64 = 5e-5;
/// A step that fails is halved at most this often: past the peak, where it is only drawn, and before.
const HALVINGS: [usize; 2] = [8, 40];
/// A path that has taken this many steps again, and more for each element, is only crawling. A step
/// that makes headway earns another try.
const RETRIES: [usize; 2] = [300, 4];
/// While hinges are grouped, a step adds at most this share to the movement.
const GROUPED_GROWTH: f64 = 0.1;

/// A step may go back by this share of the movement, which is only Newton's method settling.
const CONVERGING: f64 = 1e-7;
/// A step that goes less than this share of its length has gone nowhere.
const STUCK: f64 = 1e-12;
/// Forces that should vanish are measured against this share of what the movements would cause.
pub(super) const VANISHING: f64 = 1e-4;
/// Loads whose effect is less than this share of what their size suggests have none.
pub(super) const IDLE: f64 = 1e-13;
/// Before any load is on, lengths are measured as if this share of it were, or of that at first yield.
const FIRST_LOAD: f64 = 1e-3;

pub(super) struct Driver<'a> {
    pub mesh: &'a Mesh<'a>,
    pub tangent: Tangent<'a>,
    pub state: State,
    /// The modes at yield, or nearly, that the state does not hold.
    pub idle: Vec<Mode>,
    /// The modes that yielded in the last step.
    pub working: Vec<Mode>,
    pub stage: Stage,
    pub stride: Stride,
    pub journal: Journal<'a>,
    /// Whether the tangent is near enough to that of the state to give the next rate.
    pub is_factorised: bool,
    /// The largest forces and movements so far, as a moment and a rotation.
    sizes: (f64, f64),
    /// The longest step worth trying, and the distance to a state that is known to be unstable.
    reach: f64,
    unstable: Option<f64>,
    /// How many more steps may be taken again.
    retries: usize,
    /// The steps since the last headway that have ended in a stable state under less load.
    reversals: usize,
    stall: Stall,
}

/// The part of the loads that is changing, and where to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    pub part: Part,
    pub direction: f64,
    pub target: f64,
    /// What a unit of that load does to the unloaded, elastic frame: the largest change of
    /// utilisation, its forces as a moment, and its movement as a rotation.
    pub pace: f64,
    moment: f64,
    pub movement: f64,
}

/// How long the steps may be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    /// How far a hinge travels, as a share of its member, or moves around its yield surface.
    pub travel: f64,
    /// The share of the load within which hinges form in one step; zero gives each its own.
    pub group: f64,
    /// Divides the limits of second order.
    pub fineness: f64,
    /// Whether a step in which yield spreads may miss its prediction by more. That can make a path wander.
    pub is_lenient: bool,
    /// The share of their usual trace of hardening that hinges have in the tangent.
    pub hardening: f64,
}

impl Stride {
    pub fn new(travel: f64, group: f64, fineness: f64) -> Self {
        Self { travel, group, fineness, is_lenient: false, hardening: 1.0 }
    }
}

/// The way on from a state.
pub(super) struct Heading {
    /// Of unit length.
    pub rate: Change,
    /// The share by which the load would grow while the movement doubled.
    pub stiffness: f64,
}

impl<'a> Driver<'a> {
    pub fn new(mesh: &'a Mesh<'a>, stride: Stride) -> Self {
        let state = State::unloaded(mesh);
        Self {
            mesh,
            tangent: Tangent::new(mesh, stride.hardening),
            idle: mesh.modes_above(&state.forces, state.factors, -AT_YIELD),
            state,
            working: Vec::new(),
            stage: Stage {
                part: Part::Growing,
                direction: 1.0,
                target: 0.0,
                pace: 0.0,
                moment: 0.0,
                movement: 0.0,
            },
            stride,
            journal: Journal::new(mesh, OVERRUN * stride.travel),
            is_factorised: false,
            sizes: (0.0, 0.0),
            reach: f64::INFINITY,
            unstable: None,
            retries: RETRIES[0] + RETRIES[1] * mesh.elements.len(),
            reversals: 0,
            stall: Stall::default(),
        }
    }

    /// Starts to change one part of the loads towards `target`. `false` if that part does nothing.
    pub fn begin(&mut self, part: Part, target: f64) -> Option<bool> {
        let mesh = self.mesh;
        let imposed = mesh.elements.iter().flat_map(|element| {
            let [extension, a, b, ..] = element.free[part];
            [extension / mesh.length(), a, b]
        });
        let (imposed, loads) = (largest(imposed), mesh.actions.size(part, mesh.length()));
        if imposed == 0.0 && loads == 0.0 && largest(mesh.ground[part].iter().copied()) == 0.0 {
            return Some(false);
        }
        self.is_factorised = false;
        self.tangent.update(&State::unloaded(mesh), part)?;
        let elastic = self.tangent.refined(self.tangent.per_load.clone(), true);
        let moved =
            elastic.moved.iter().zip(&mesh.levers).map(|(moved, lever)| (moved / lever).powi(2));
        let movement = moved.sum::<f64>().sqrt().max(imposed);
        let (pace, forces) =
            (mesh.pace(&elastic.forces, elastic.factors(part)), mesh.force_size(&elastic.forces));
        let is_still = movement <= IDLE * self.tangent.rotation_under(loads);
        // Loads that go straight into the supports could grow for ever.
        if target.is_infinite() && forces <= IDLE * loads && is_still && !mesh.is_loaded_along(part)
        {
            return Some(false);
        }
        self.stage = Stage {
            part,
            direction: (target - self.state.factors[part]).signum(),
            target,
            pace,
            moment: forces.max(loads),
            // Loads that go straight into the supports move nothing, and any measure will do.
            movement: if is_still { self.tangent.rotation_under(loads) } else { movement },
        };
        (self.reach, self.unstable, self.stall) = (f64::INFINITY, None, Stall::default());
        Some(true)
    }

    /// Keeps the next step within this length.
    pub fn shorten(&mut self, length: f64) {
        (self.reach, self.unstable) = (length, None);
    }

    /// Whether an unstable state is known to lie just ahead.
    pub fn nears_instability(&self) -> bool {
        self.unstable.is_some()
    }

    /// The node that swings, if the path has turned back on itself this many `times` at one load. A
    /// leaning column on a roller does that as it comes upright.
    pub fn swinging(&self, rate: &Change, times: usize) -> Option<usize> {
        if self.reversals < times {
            return None;
        }
        let nodes = rate.moved.chunks(3).take(self.mesh.origins.len());
        nodes.map(|moved| moved[0].hypot(moved[1])).position_max_by(f64::total_cmp)
    }

    /// The movements that the frame now resists least.
    pub fn softest_shape(&mut self) -> Option<Vec<f64>> {
        self.tangent.update(&self.state, self.stage.part)?;
        Some(self.tangent.softest_shape())
    }

    pub fn load(&self) -> f64 {
        self.state.factors[self.stage.part]
    }

    /// Decides which hinges turn from here on. `Some(None)` if the load can rise no further, and
    /// `None` if that cannot be decided.
    pub fn head(&mut self) -> Option<Option<Heading>> {
        // A level span has a new peak after every step, which is only rounding.
        let is_noise = |mode: &Mode| {
            mode.is_held()
                && self
                    .state
                    .modes_in(mode.element)
                    .iter()
                    .any(|own| own.is_held() && own.key() == mode.key())
        };
        let at_yield =
            self.idle.iter().filter(|mode| mode.excess.value > -AT_YIELD && !is_noise(mode));
        let at_yield = at_yield.copied().collect_vec();
        let all = [&self.state.modes[..], &self.idle].concat();
        let rate = self.rate(at_yield)?;
        self.idle = all.into_iter().filter(|mode| !self.state.has(mode)).collect();
        let Rate::Stable(rate) = rate else { return Some(None) };
        Some(Some(self.heading(rate)))
    }

    /// Takes the hardening out of a rate, keeping its length.
    pub fn heading(&mut self, rate: Change) -> Heading {
        let modes = self.state.modes.clone();
        let size = self.norm(&rate, &modes);
        let mut rate = rate.scaled(1.0 / size);
        if !modes.is_empty() {
            let mut exact = self.tangent.refined(rate.clone(), false);
            let along = |change: &Change| self.product((&rate, &modes), (change, &modes));
            let load = (1.0 - along(&exact)) / along(&self.tangent.per_load);
            exact.add(load, &self.tangent.per_load);
            let amounts = exact.amounts.iter_mut().zip(&modes).filter(|(_, mode)| !is_open(mode));
            amounts.for_each(|(amount, _)| *amount = amount.max(0.0));
            rate = exact;
        }
        Heading {
            stiffness: rate.load * self.stage.direction * self.extent() / self.load().abs(),
            rate,
        }
    }

    /// Takes one step, and says whether it ends in a stable state. `None` if no step can be taken.
    /// Unless it is `cautious`, it may pass into an unstable state at any length. A state that `ends`
    /// the path is never reached by a step that takes in several events.
    pub fn step(
        &mut self,
        rate: &Change,
        cautious: bool,
        ends: &dyn Fn(&Arrival) -> bool,
    ) -> Option<bool> {
        let leap = self.stall.leap(self.state.modes.len());
        if self.stall.is_hopeless() {
            return None;
        }
        let mut groups =
            leap.is_some() || (self.stride.group > 0.0 && !self.state.modes.is_empty());
        let mut locates = true;
        let limit = self.limit(rate);
        for attempt in 0..HALVINGS[usize::from(cautious)] {
            self.retries = self.retries.checked_sub(usize::from(attempt > 0 && locates))?;
            let tiny = LOCATED * self.extent() / self.stride.fineness;
            let known = self
                .unstable
                .map_or(f64::INFINITY, |far| if far > tiny { far / 2.0 } else { tiny });
            let (length, control, is_grouped) =
                self.plan(rate, limit.min(self.reach).min(known), groups, leap);
            let control = if locates || matches!(control, Control::Load(_)) {
                control
            } else {
                Control::Plane
            };
            let arrival = self.correct(rate, length, control, is_grouped);
            // No stable path loses load, so such a step has jumped to another.
            let has_jumped = |arrival: &Arrival| {
                let gain =
                    (arrival.state.factors[self.stage.part] - self.load()) * self.stage.direction;
                cautious
                    && self.mesh.turns
                    && arrival.is_stable
                    && gain < -super::PEAK * self.load().abs()
            };
            let is_reversal = arrival.as_ref().is_some_and(has_jumped);
            self.reversals += usize::from(is_reversal);
            let arrival = arrival.filter(|arrival| !(is_reversal || (is_grouped && ends(arrival))));
            // An event that is tied to a hinge already formed seems far ahead, and is found at the start.
            let is_stuck = |gone: f64| {
                matches!(control, Control::Yield(_)) && length > tiny && gone < STUCK * length
            };
            match arrival.and_then(|arrival| {
                let gone = self.distance(rate, length, &arrival.state, is_grouped)?;
                (!is_stuck(gone)).then_some((gone, arrival))
            }) {
                Some((gone, arrival))
                    if arrival.is_stable || !self.mesh.turns || !cautious || length <= tiny =>
                {
                    self.unstable = self.unstable.map(|far| far - gone).filter(|&far| far > 0.0);
                    self.reach = self.reach.max(2.0 * length);
                    let (is_stable, before) = (arrival.is_stable, self.load());
                    self.arrive(arrival);
                    self.stall.note(gone, limit, self.load(), self.extent());
                    if (self.load() - before) * self.stage.direction > HEADWAY * before.abs() {
                        (self.retries, self.reversals) = (self.retries + attempt.min(1), 0);
                    }
                    self.is_factorised = is_grouped && is_stable && self.mesh.turns;
                    return Some(is_stable);
                }
                Some((gone, _)) if !is_grouped => self.unstable = Some(gone.min(length)),
                _ if locates && matches!(control, Control::Yield(_) | Control::Closure(_)) => {
                    locates = false
                }
                _ => {
                    (self.reach, locates) = (length / 2.0, true);
                    groups &= length > 100.0 * tiny;
                }
            }
        }
        None
    }

    /// The length of the step, what ends it, and whether it takes in several events.
    fn plan(
        &self,
        rate: &Change,
        mut limit: f64,
        groups: bool,
        leap: Option<f64>,
    ) -> (f64, Control, bool) {
        let mut end = Control::Plane;
        let to_target = (self.stage.target - self.load()) / rate.load;
        if to_target > 0.0 && to_target <= limit {
            (limit, end) = (to_target, Control::Load(self.stage.target));
        }
        let (length, control) = self.predict(rate, limit);
        let share = self.stride.group.max(leap.unwrap_or(0.0));
        let group = (share * self.load() / rate.load).abs().min(GROUPED_GROWTH * self.extent());
        match control {
            Control::Plane => (length, end, groups),
            _ if groups && limit <= group => (limit, end, true),
            _ if groups && (length < group || leap.is_some()) => {
                (length.max(group), Control::Plane, true)
            }
            _ => (length, control, false),
        }
    }

    /// The longest step over which this rate can be trusted.
    fn limit(&self, rate: &Change) -> f64 {
        let (mesh, state, part) = (self.mesh, &self.state, self.stage.part);
        let (mut travel, mut is_linear) = (0.0_f64, !mesh.turns);
        for (mode, &amount) in state.modes.iter().zip(&rate.amounts) {
            let (span, change) = (mesh.span(mode), rate.forces[mode.element]);
            let along = mode.travel(
                span,
                &span.forces(&state.forces[mode.element], state.factors),
                part,
                (change, rate.load),
            );
            travel = travel.max(self.travel(mode, along, change[0], amount));
            is_linear &= !mode.travels() && !span.resistance.first().is_curved();
        }
        let pace = mesh.pace(&rate.forces, rate.factors(part));
        // Where nothing else limits it, a step may multiply the movement, to reach a distant event.
        let growth = if is_linear { 1e3 } else { 1.0 };
        let is_elastic = state.modes.iter().all(Mode::is_slack);
        let free = if is_elastic && self.stage.target.is_finite() {
            f64::INFINITY
        } else {
            growth * self.extent().max(self.stage.movement)
        };
        let mut limit = (LONGEST / pace).min(self.stride.travel / travel).min(free);
        if mesh.turns {
            let elements = mesh.elements.iter().map(|element| {
                let own = element.gather(&rate.moved);
                let chord = element.kinematics(&own, false);
                let strain =
                    if chord.length > 0.0 { chord.deformations[0] / chord.length } else { 0.0 };
                largest([chord.turn, strain, own[6], own[7]])
            });
            let hinges = state
                .modes
                .iter()
                .zip(&rate.amounts)
                .map(|(mode, by)| by * mode.excess.normal.rotation / 2.0);
            limit = limit.min(TURN / self.stride.fineness / largest(elements.chain(hinges)));
        }
        limit
    }

    /// A mode's movement along its member or around its yield surface, whichever is more, when it
    /// moves this far along its span, the axial force changes by this much and it yields by `amount`.
    fn travel(&self, mode: &Mode, along: f64, axial: f64, amount: f64) -> f64 {
        let (span, frame) = (self.mesh.span(mode), self.mesh.structure.statics.frame);
        let member =
            self.mesh.elements[mode.element].member.and_then(|member| frame.members.get(member));
        let capacity = span.resistance.first();
        let around = if capacity.is_curved() { axial / capacity.np.least() } else { 0.0 };
        let along = member.map_or(0.0, |member| along * span.free.growing.width() / member.length);
        if self.stride.group == 0.0 {
            return largest([around, along]);
        }
        // Under a nearly level moment a peak runs far while its hinge hardly turns, so in a large
        // frame it counts for no more than that turn, as a share of the element's own at yield.
        let turn = amount * mode.excess.normal.rotation.powi(2)
            / self.mesh.elements[mode.element].flexibility[1][1];
        largest([around, along.abs().min(turn.abs())])
    }

    /// How far along the path a step has gone, unless it has strayed too far from its prediction.
    fn distance(&self, rate: &Change, length: f64, end: &State, is_grouped: bool) -> Option<f64> {
        let (mesh, start, part) = (self.mesh, &self.state, self.stage.part);
        let before = |mode: &Mode| {
            let alike = start.modes_in(mode.element).iter().filter(|own| own.key() == mode.key());
            alike.min_by(|a, b| (a.t - mode.t).abs().total_cmp(&(b.t - mode.t).abs()))
        };
        let mut change = Change {
            load: end.factors[part] - start.factors[part],
            moved: end.moved.iter().zip(&start.moved).map(|(end, start)| end - start).collect(),
            forces: end
                .forces
                .iter()
                .zip(&start.forces)
                .map(|(end, start)| std::array::from_fn(|k| end[k] - start[k]))
                .collect(),
            amounts: end
                .modes
                .iter()
                .map(|mode| mode.amount - before(mode).map_or(0.0, |own| own.amount))
                .collect(),
        };
        let gone = self.product((rate, &start.modes), (&change, &end.modes));
        let tiny = LOCATED * self.extent();
        let is_short = gone.abs() <= tiny && length <= tiny;
        let travelled = |mode: &Mode| {
            before(mode).map_or(0.0, |own| {
                self.travel(
                    mode,
                    mode.t - own.t,
                    change.forces[mode.element][0],
                    mode.amount - own.amount,
                )
            })
        };
        let has_overrun = largest(end.modes.iter().filter(|mode| mode.travels()).map(travelled))
            > OVERRUN * self.stride.travel;
        // A hinge that comes or goes in a level span shares out the rotation anew, however short the step.
        let spreads = |mode: &Mode| mode.is_held() && (self.stride.is_lenient || mode.is_brisk);
        let differ =
            |a: &State, b: &State| a.modes.iter().any(|mode| spreads(mode) && !b.has(mode));
        let has_spread = differ(start, end) || differ(end, start);
        let leeway = if has_spread { SPREAD * self.extent() } else { 0.0 };
        if gone < -CONVERGING * self.extent()
            || (!is_short && (gone > OVERRUN * length + leeway || has_overrun))
        {
            return None;
        }
        if mesh.turns && !is_short {
            change.amounts.clear();
            change.add(-gone, rate);
            let allowed = MISSED / self.stride.fineness * if is_grouped { OVERRUN } else { 1.0 };
            let forces = mesh.force_size(&end.forces).max(self.scales(end).0);
            if self.norm(&change, &[]) > allowed * gone + leeway
                || mesh.force_size(&change.forces) > allowed * forces
            {
                return None;
            }
        }
        Some(gone.max(0.0))
    }

    fn arrive(&mut self, Arrival { state, idle, .. }: Arrival) {
        let (mesh, part) = (self.mesh, self.stage.part);
        let changes = state
            .forces
            .iter()
            .zip(&self.state.forces)
            .map(|(end, start)| std::array::from_fn(|k| end[k] - start[k]));
        let factors = state.factors.mix(self.state.factors, [1.0, -1.0]);
        // Hinges can turn under a settlement while no force changes.
        let change =
            mesh.pace(&changes.collect_vec(), factors).max(self.stage.pace * factors[part].abs());
        self.journal.step(&self.state, &state, change);
        self.sizes = self.scales(&state);
        (self.working, self.idle, self.state) = (state.modes.clone(), idle, state);
        self.state.commit(mesh);
    }

    /// The size of the forces as a moment, and of the movements as a rotation.
    pub fn scales(&self, state: &State) -> (f64, f64) {
        let (mesh, load) = (self.mesh, state.factors[self.stage.part].abs());
        let moved = state.moved.iter().zip(&mesh.levers).map(|(moved, lever)| moved / lever);
        let amounts = state.modes.iter().map(|mode| mode.amount * self.size_of(mode));
        let rotation =
            largest(moved.chain(amounts).chain([self.sizes.1, load * self.stage.movement]));
        let moment =
            largest([mesh.force_size(&state.forces), self.sizes.0, load * self.stage.moment]);
        (moment.max(VANISHING * rotation / self.tangent.rotation_under(1.0)), rotation)
    }

    /// The length of the way from the unloaded frame.
    pub fn extent(&self) -> f64 {
        let moved =
            self.state.moved.iter().zip(&self.mesh.levers).map(|(moved, lever)| moved / lever);
        let plastic = self
            .state
            .plastic
            .iter()
            .flat_map(|&[extension, a, b, ..]| [extension / self.mesh.length(), a, b]);
        let load = self.stage.movement
            * self.load().abs().max(FIRST_LOAD.min(FIRST_LOAD / self.stage.pace));
        moved.chain(plastic).chain([load]).map(|size| size * size).sum::<f64>().sqrt()
    }

    /// The rotation that a unit amount of a mode stands for.
    pub fn size_of(&self, mode: &Mode) -> f64 {
        mode.excess.normal.size(self.mesh.length())
    }

    /// The inner product by which steps are measured. Each change comes with its modes.
    pub fn product(
        &self,
        (first, ours): (&Change, &[Mode]),
        (second, theirs): (&Change, &[Mode]),
    ) -> f64 {
        let moved = first.moved.iter().zip(&second.moved).zip(&self.mesh.levers);
        let mut sum: f64 = moved.map(|((a, b), lever)| a * b / (lever * lever)).sum();
        let pairs = ours
            .iter()
            .zip(&first.amounts)
            .merge_join_by(theirs.iter().zip(&second.amounts), |a, b| a.0.key().cmp(&b.0.key()));
        for ((mode, a), (_, b)) in pairs.filter_map(|pair| pair.both()) {
            sum += a * b * self.size_of(mode).powi(2);
        }
        sum + first.load * second.load * self.stage.movement.powi(2)
    }

    pub fn norm(&self, change: &Change, modes: &[Mode]) -> f64 {
        self.product((change, modes), (change, modes)).sqrt()
    }
}
