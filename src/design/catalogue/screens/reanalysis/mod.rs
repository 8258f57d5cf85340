//! The elastic forces of any design in second order, in microseconds, by the theory of small turns.
//!
//! All that the designs share is worked out once. Each then needs a factorisation for its axial
//! forces, and one with the stiffness that they leave.

mod along;
mod works;

use std::f64::consts::PI;

use itertools::Itertools;

use super::super::space::{DesignSpace, Pick};
use super::super::strains::{BENDING_MODES, unit_weight};
use super::loading::Loading;
use super::stability;
use crate::check::Setting;
use crate::elastic::Structure;
use crate::model::to_local;
use crate::solver::{Weighted, WeightedSum};
use crate::statics::{Sparse, add_scaled, dot, largest};

/// The theory is trusted up to this |N| L²/EI, and up to this turn of a chord in radians.
const GREATEST_AXIAL: f64 = 16.0;
const GREATEST_TURN: f64 = 0.03;
/// A member that leans on its ends is taken to be at least this share of Euler's load from buckling.
const SPARE: f64 = 0.2;
/// A pin-ended bar is taken to sag as it would under at most this share of Euler's load.
const NEAR_EULER: f64 = 0.95;
/// A uniform load that turns a bar's ends by θ draws them together by this × θ² L.
const DRAWN: f64 = 17.0 / 70.0;

/// `[N, Ma, Mb]` for each member, where N is its mean, or the deformations that they work on.
pub(super) type Basic = Vec<[f64; 3]>;

pub(super) struct Reanalysis<'a> {
    space: &'a DesignSpace<'a>,
    reference: Pick,
    bars: Vec<Bar>,
    /// Each member has four parts: stretching, two modes of bending, and the turn of its chord. The
    /// springs come last.
    matrix: WeightedSum,
    equations: usize,
    /// For each combination that is ultimate, and whose loads are forces that grow together.
    loadings: Vec<Option<Loading>>,
}

struct Bar {
    length: f64,
    /// EA and EI in the reference design.
    rigidity: [f64; 2],
    pinned: [bool; 2],
    /// Its basic deformations, and the turn of its chord, under a unit of each displacement.
    entries: Vec<(usize, [f64; 3])>,
    turns: Sparse,
    /// The turn of its chord as the frame is tilted by 1.
    lean: f64,
}

/// One design under one combination.
pub(super) struct Reanalysed<'a> {
    model: &'a Reanalysis<'a>,
    pub combination: usize,
    loading: &'a Loading,
    /// The load factor, and the loads at the nodes under it.
    pub factor: f64,
    loads: Vec<f64>,
    /// Of each group.
    masses: Vec<f64>,
    /// For each member, its mass beyond that in the reference design, and its EA and EI.
    heavier: Vec<f64>,
    rigidities: Vec<[f64; 2]>,
    /// The forces of first order.
    pub linear: Basic,
    /// The axial forces that change the stiffness.
    pub axial: Vec<f64>,
    weights: Vec<f64>,
    factors: Weighted,
}

/// Deformations that cause no force, by member.
pub(super) type Imposed = Vec<(usize, [f64; 3])>;

/// Forces, with the displacements that go with them.
pub(super) struct Response {
    pub forces: Basic,
    pub moved: Vec<f64>,
}

impl<'a> Reanalysis<'a> {
    /// `None` unless the frame is regular and fully held, and all its members have an EI.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick) -> Option<Self> {
        let frame = space.is_regular().then(|| space.sized(&reference))?;
        let structure =
            Structure::new(&frame).ok().filter(|s| s.statics.loose_nodes().is_none())?;
        let statics = &structure.statics;
        let bars = (0..frame.members.len()).map(|member| Bar::new(&structure, member));
        let bars: Vec<Bar> = bars.collect::<Option<_>>()?;
        let of_bars = bars.iter().flat_map(|bar| {
            let row = |shape| bar.entries.iter().map(|&(e, row)| (e, dot(row, shape))).collect();
            let [first, second] = BENDING_MODES.map(row);
            [row([1.0, 0.0, 0.0]), first, second, bar.turns.clone()]
        });
        let springs = statics.springs().map(|(e, k)| (4 * bars.len(), vec![(e, k.sqrt())]));
        let rows = of_bars.enumerate().chain(springs).collect_vec();
        let weights = (0..reference.len()).map(|group| unit_weight(space, &frame, group));
        let weights = weights.collect_vec();
        let loadings = (0..frame.combinations.len())
            .map(|index| Loading::new(space, &structure, &weights, index))
            .collect();
        let equations = statics.equation_count;
        let matrix = WeightedSum::of_squares(equations, &rows)?;
        Some(Self { space, reference, bars, matrix, equations, loadings })
    }

    /// `None` if the combination does not suit.
    pub fn first_order(&self, pick: &[usize], combination: usize) -> Option<Reanalysed<'_>> {
        let (loading, choices) = (self.loadings[combination].as_ref()?, &self.space.choices);
        let pair = |group: usize| [pick[group], self.reference[group]].map(|own| &choices[own]);
        let heavier = |group: usize| pair(group)[0].mass - pair(group)[1].mass;
        let stiffer =
            |group: usize, k: usize| pair(group)[0].stiffness[k] / pair(group)[1].stiffness[k];
        let groups = &self.space.groups;
        let rigidities = self.bars.iter().zip(groups).map(|(bar, group)| {
            [0, 1].map(|k| bar.rigidity[k] * group.map_or(1.0, |group| stiffer(group, k)))
        });
        let (rigidities, axial) = (rigidities.collect_vec(), vec![0.0; self.bars.len()]);
        let mut loads = loading.nodal.clone();
        for (group, weight) in loading.weights.iter().enumerate() {
            add_scaled(&mut loads, heavier(group), weight);
        }
        let (weights, factors) = self.factorise(&rigidities, &axial)?;
        let mut own = Reanalysed {
            model: self,
            combination,
            loading,
            factor: 1.0,
            loads,
            masses: pick.iter().map(|&own| choices[own].mass).collect(),
            heavier: groups.iter().map(|group| group.map_or(0.0, heavier)).collect(),
            rigidities,
            axial,
            linear: Vec::new(),
            weights,
            factors,
        };
        let free = own.free_deformations();
        let moved = own.displacements(own.loads.clone(), &free);
        own.linear = own.recover(&moved, &free);
        Some(own)
    }

    /// The stiffness of each part under some axial forces, and of the frame. `None` if it buckles.
    fn factorise(&self, rigidities: &[[f64; 2]], axial: &[f64]) -> Option<(Vec<f64>, Weighted)> {
        let mut weights = Vec::with_capacity(4 * self.bars.len() + 1);
        for ((bar, [ea, ei]), n) in self.bars.iter().zip(rigidities).zip(axial) {
            let bending = stability::bending(-n * bar.length * bar.length / ei, bar.pinned)?;
            let [first, second] = bending.map(|share| share * ei / bar.length);
            weights.extend([ea / bar.length, first, second, n * bar.length]);
        }
        weights.push(1.0);
        self.matrix.factorise(&weights).map(|factors| (weights, factors))
    }
}

impl Reanalysed<'_> {
    /// Whether the critical factor is more than this multiple of the present loads.
    pub fn stands(&self, factor: f64) -> bool {
        let axial = self.linear.iter().map(|[n, ..]| factor * n).collect_vec();
        self.model.factorise(&self.rigidities, &axial).is_some()
    }

    /// Whether a pin-ended bar is past Euler's load in first order.
    pub fn has_buckled_bar(&self) -> bool {
        let mut bars = self.linear.iter().enumerate().filter(|own| self.is_bar(own.0));
        bars.any(|(member, [n, ..])| -n > self.euler(member))
    }

    pub fn load_to(&mut self, factor: f64) {
        let share = factor / std::mem::replace(&mut self.factor, factor);
        let forces = self.loads.iter_mut().chain(self.linear.as_flattened_mut());
        forces.for_each(|force| *force *= share);
    }

    /// Takes the stiffness that some axial forces leave. `None` where the theory is not to be trusted.
    pub fn soften(&mut self, mut axial: Vec<f64>) -> Option<()> {
        let mut rigidities = self.rigidities.clone();
        for (member, n) in axial.iter_mut().enumerate() {
            if self.is_bar(member) {
                *n = n.max(-NEAR_EULER * self.euler(member));
                let rate = self.drawn(member, *n)[1] / self.model.bars[member].length;
                rigidities[member][0] /= 1.0 - rate * rigidities[member][0];
            } else if self.thrust(member, *n).abs() > GREATEST_AXIAL {
                return None;
            }
        }
        (self.weights, self.factors) = self.model.factorise(&rigidities, &axial)?;
        self.axial = axial;
        Some(())
    }

    pub fn euler(&self, member: usize) -> f64 {
        self.rigidities[member][1] * (PI / self.model.bars[member].length).powi(2)
    }

    /// How far its sag draws the ends of a pin-ended bar together under an axial force, and the rate at
    /// which that changes with the force.
    fn drawn(&self, member: usize, n: f64) -> [f64; 2] {
        let ([start, end], euler) = (self.free_turns(member), self.euler(member));
        let turn = start.midpoint(end) / (self.rigidities[member][1] * (1.0 + n / euler));
        let drawn = DRAWN * turn * turn * self.model.bars[member].length;
        [drawn, -2.0 * drawn / (euler + n)]
    }

    /// That by the tangent at the axial force in use.
    fn drawn_by_tangent(&self, member: usize, n: f64) -> f64 {
        let [drawn, rate] = self.drawn(member, self.axial[member]);
        drawn + rate * (n - self.axial[member])
    }

    /// How much further than that the ends of a bar are drawn together. `None` too near Euler's load.
    pub fn misfit(&self, member: usize, n: f64) -> Option<f64> {
        (n > -NEAR_EULER * self.euler(member))
            .then(|| self.drawn(member, n)[0] - self.drawn_by_tangent(member, n))
    }

    /// About the share by which a member's moments would change, if this force changed its stiffness.
    pub fn staleness(&self, member: usize, n: f64) -> f64 {
        let (euler, held) = (self.euler(member), self.axial[member]);
        let least = if self.is_bar(member) { 0.0 } else { SPARE * euler };
        (n - held).abs() / (euler + held).max(least)
    }

    /// N L²/EI, with compression positive.
    fn thrust(&self, member: usize, n: f64) -> f64 {
        -n * self.model.bars[member].length.powi(2) / self.rigidities[member][1]
    }

    pub fn setting(&self, member: usize) -> &Setting {
        &self.loading.settings[member]
    }

    pub fn is_pinned(&self, member: usize, end: usize) -> bool {
        self.model.bars[member].pinned[end]
    }

    /// Whether both a member's ends are pinned.
    pub fn is_bar(&self, member: usize) -> bool {
        self.model.bars[member].pinned == [true; 2]
    }

    /// To the loads and to some deformations, on the frame tilted one `way`.
    pub fn respond(&self, way: f64, imposed: &[(usize, [f64; 3])]) -> Response {
        let mut loads = self.loads.clone();
        for (bar, n) in self.model.bars.iter().zip(&self.axial) {
            let moment = n * bar.length * bar.lean * way * self.loading.tilt;
            bar.turns.iter().for_each(|&(equation, turn)| loads[equation] -= moment * turn);
        }
        let mut all = self.free_deformations();
        for (member, own) in all.iter_mut().filter(|own| self.is_bar(own.0)) {
            own[0] -= self.drawn_by_tangent(*member, 0.0);
        }
        imposed.iter().for_each(|(member, own)| add_scaled(&mut all[*member].1, 1.0, own));
        let moved = self.displacements(loads, &all);
        Response { forces: self.recover(&moved, &all), moved }
    }

    pub fn deformations(&self, moved: &[f64]) -> Basic {
        self.model.bars.iter().map(|bar| bar.deformation(moved)).collect()
    }

    /// The greatest share by which the tilt changes a member's length, which is left out here.
    pub fn skew(&self) -> f64 {
        let each = self.model.bars.iter().map(|bar| (-bar.lean * (1.0 + bar.lean)).abs().sqrt());
        self.loading.tilt.abs() * largest(each)
    }

    pub fn has_small_turns(&self, response: &Response) -> bool {
        self.model.bars.iter().all(|bar| bar.turn(&response.moved).abs() <= GREATEST_TURN)
    }

    /// Times the member's EI.
    fn free_turns(&self, member: usize) -> [f64; 2] {
        let [own, gain] = &self.loading.turns[member];
        [0, 1].map(|k| self.factor * (own[k] + self.heavier[member] * gain[k]))
    }

    fn free_deformations(&self) -> Imposed {
        let each = self.rigidities.iter().enumerate().map(|(member, [_, ei])| {
            let [start, end] = self.free_turns(member);
            let [single, double] = stability::eased(self.thrust(member, self.axial[member]));
            let [even, odd] =
                [(start + end) / single, (start - end) / double].map(|own| own / (2.0 * ei));
            (member, [0.0, even + odd, even - odd])
        });
        each.collect()
    }

    fn displacements(&self, mut loads: Vec<f64>, imposed: &[(usize, [f64; 3])]) -> Vec<f64> {
        imposed.iter().for_each(|&own| self.hold(&mut loads, own));
        self.factors.solve(&loads)
    }

    /// Adds the loads that do as a deformation of one member does.
    fn hold(&self, loads: &mut [f64], (member, deformation): (usize, [f64; 3])) {
        let held = self.forces(member, deformation);
        self.model.bars[member].entries.iter().for_each(|&(e, row)| loads[e] += dot(row, held));
    }

    fn recover(&self, moved: &[f64], imposed: &[(usize, [f64; 3])]) -> Basic {
        let mut forces = self.deformations(moved);
        imposed.iter().for_each(|(member, own)| add_scaled(&mut forces[*member], -1.0, own));
        forces.iter_mut().enumerate().for_each(|(member, own)| *own = self.forces(member, *own));
        forces
    }

    fn forces(&self, member: usize, [extension, start, end]: [f64; 3]) -> [f64; 3] {
        let (k, [a, b]) = (
            &self.weights[4 * member..],
            self.model.bars[member].pinned.map(|own| f64::from(!own)),
        );
        let (even, odd) = (k[1] * (a * start + b * end), k[2] * (start - end));
        [k[0] * extension, a * (even + odd), b * (even - odd)]
    }
}

impl Bar {
    fn new(structure: &Structure, member: usize) -> Option<Self> {
        let (statics, frame) = (&structure.statics, structure.statics.frame);
        let (bar, rigidity) = (&frame.members[member], structure.compliances[member].rigidity);
        let turns = bar.nodes.into_iter().zip([-1.0, 1.0]).flat_map(|(node, sign)| {
            let across = to_local(frame.nodes[node].axis(), bar.axis.normal()) * sign / bar.length;
            (0..2).filter_map(move |k| Some((statics.equations[node][k]?, across[k])))
        });
        (rigidity.ei.is_finite() && !frame.section_of(member).is_momentless()).then(|| Self {
            length: bar.length,
            rigidity: rigidity.by_kind(),
            pinned: statics.pinned[member],
            entries: statics.entries(member).collect(),
            turns: turns.filter(|term| term.1 != 0.0).collect(),
            lean: -bar.axis.y.powi(2),
        })
    }

    fn deformation(&self, moved: &[f64]) -> [f64; 3] {
        let mut sum = [0.0; 3];
        self.entries.iter().for_each(|(equation, row)| add_scaled(&mut sum, moved[*equation], row));
        sum
    }

    fn turn(&self, moved: &[f64]) -> f64 {
        self.turns.iter().map(|&(equation, turn)| turn * moved[equation]).sum()
    }
}
