//! The elastic forces of any design in second order, in microseconds, by the theory of small turns.
//!
//! All that the designs share is worked out once. Each then needs two factorisations: one for its
//! axial forces, and one with the stiffness that they leave.

use std::f64::consts::PI;

use itertools::Itertools;

use super::super::space::{DesignSpace, Pick};
use super::super::strains::{BENDING_MODES, unit_weight};
use crate::elastic::Structure;
use crate::model::{Imperfection, to_local};
use crate::path;
use crate::solver::{Weighted, WeightedSum};
use crate::statics::{Actions, Factors, Forces, Part, Sparse, add_scaled, dot};

/// The forces are known at this many steps along a loaded member, beside its point loads, and along
/// any other at the second number.
const STEPS: [f64; 2] = [16.0, 4.0];
/// The theory is trusted up to this |N| L²/EI, or the second in a pin-ended strut, and up to this turn of
/// a chord in radians.
const GREATEST_AXIAL: [f64; 2] = [2.5, 7.5];
const GREATEST_TURN: f64 = 0.03;

/// `[N, Ma, Mb]` for each member, or the deformations that they work on.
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

/// Each pair is a value in the reference design, and its gain for each unit of the member's mass.
struct Loading {
    nodal: Vec<f64>,
    /// For each group, the gain of those.
    weights: Vec<Vec<f64>>,
    /// Each member's free deformations, times its rigidities.
    deformations: Vec<[[f64; 3]; 2]>,
    /// Along each member, shares of its length with the free forces there.
    free: Vec<Vec<(f64, [Forces; 2])>>,
    /// In the reference design.
    tilt: f64,
}

/// One design under one combination.
pub(super) struct Reanalysed<'a> {
    model: &'a Reanalysis<'a>,
    loading: &'a Loading,
    /// The load factor, and the loads at the nodes under it.
    pub factor: f64,
    loads: Vec<f64>,
    /// For each member, its mass beyond that in the reference design, and its EA and EI.
    heavier: Vec<f64>,
    rigidities: Vec<[f64; 2]>,
    axial: Vec<f64>,
    /// The turn of each chord in second order.
    turns: Vec<f64>,
    weights: Vec<f64>,
    factors: Weighted,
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
            loading,
            factor: 1.0,
            loads,
            heavier: groups.iter().map(|group| group.map_or(0.0, heavier)).collect(),
            rigidities,
            axial,
            turns: Vec::new(),
            weights,
            factors,
        };
        let moved = own.displacements(own.loads.clone(), &own.free_deformations());
        for (member, bar) in self.bars.iter().enumerate() {
            own.axial[member] = own.weights[4 * member] * bar.deformation(&moved)[0];
        }
        Some(own)
    }

    /// The stiffness of each part under some axial forces, and of the frame. `None` if it buckles.
    fn factorise(&self, rigidities: &[[f64; 2]], axial: &[f64]) -> Option<(Vec<f64>, Weighted)> {
        let mut weights = Vec::with_capacity(4 * self.bars.len() + 1);
        for ((bar, [ea, ei]), n) in self.bars.iter().zip(rigidities).zip(axial) {
            let bending = bending(-n * bar.length * bar.length / ei, bar.pinned)?;
            let [first, second] = bending.map(|share| share * ei / bar.length);
            weights.extend([ea / bar.length, first, second, n * bar.length]);
        }
        weights.push(1.0);
        self.matrix.factorise(&weights).map(|factors| (weights, factors))
    }
}

/// The stability functions: the stiffness of each mode of bending over EI/L, under this N L²/EI of
/// compression. `None` if the member buckles with its nodes held.
fn bending(thrust: f64, pinned: [bool; 2]) -> Option<[f64; 2]> {
    let half = thrust.abs().sqrt() / 2.0;
    let [single, double] = if half < 0.1 {
        [1.0 - thrust / 12.0, 3.0 - thrust / 20.0]
    } else {
        let single = half / if thrust > 0.0 { half.tan() } else { half.tanh() };
        [single, thrust / 4.0 / (1.0 - single)]
    };
    match pinned {
        [true, true] => (thrust < PI * PI).then_some([0.0; 2]),
        _ if thrust >= 4.0 * PI * PI => None,
        [false, false] => Some([single, double]),
        _ => (single + double > 0.0).then_some([4.0 * single * double / (single + double), 0.0]),
    }
}

impl Reanalysed<'_> {
    /// Each member's mean axial force in first order.
    pub fn axial(&self) -> &[f64] {
        &self.axial
    }

    /// Whether the critical factor is more than this.
    pub fn stands(&self, factor: f64) -> bool {
        let axial = self.axial.iter().map(|n| factor * n).collect_vec();
        self.model.factorise(&self.rigidities, &axial).is_some()
    }

    /// Keeps this share of the loads.
    pub fn unload(&mut self, share: f64) {
        self.factor *= share;
        self.loads.iter_mut().chain(&mut self.axial).for_each(|force| *force *= share);
    }

    /// Takes the stiffness that the axial forces leave, and gives the forces of the untilted frame.
    /// `None` where the theory is not to be trusted.
    pub fn second_order(&mut self) -> Option<Basic> {
        let is_trusted = |member: usize| match self.is_joined(member) {
            [false, false] => self.thrust(member) <= GREATEST_AXIAL[1],
            _ => self.thrust(member).abs() <= GREATEST_AXIAL[0],
        };
        if !(0..self.axial.len()).all(is_trusted) {
            return None;
        }
        (self.weights, self.factors) = self.model.factorise(&self.rigidities, &self.axial)?;
        let imposed = self.free_deformations();
        let moved = self.displacements(self.loads.clone(), &imposed);
        self.turns = self.model.bars.iter().map(|bar| bar.turn(&moved)).collect();
        let is_small = self.turns.iter().all(|turn| turn.abs() <= GREATEST_TURN);
        is_small.then(|| self.recover(&moved, &imposed))
    }

    /// N L²/EI, with compression positive.
    pub fn thrust(&self, member: usize) -> f64 {
        self.thrust_under(member, self.axial[member])
    }

    pub fn thrust_under(&self, member: usize, n: f64) -> f64 {
        -n * self.model.bars[member].length.powi(2) / self.rigidities[member][1]
    }

    /// In order along a member, shares of its length with the free forces there.
    pub fn free(&self, member: usize) -> impl DoubleEndedIterator<Item = (f64, Forces)> + '_ {
        let each = self.loading.free[member].iter();
        each.map(move |(share, [own, gain])| {
            let Forces { n, m } = own.plus(self.heavier[member], *gain);
            (*share, Forces { n: self.factor * n, m: self.factor * m })
        })
    }

    /// Whether a member's start and end carry moment.
    pub fn is_joined(&self, member: usize) -> [bool; 2] {
        self.model.bars[member].pinned.map(|pinned| !pinned)
    }

    /// What the tilt of the reference design adds to the forces.
    pub fn tilting(&mut self) -> Basic {
        let mut loads = vec![0.0; self.model.equations];
        for (bar, n) in self.model.bars.iter().zip(&self.axial) {
            let moment = n * bar.length * bar.lean * self.loading.tilt;
            bar.turns.iter().for_each(|&(equation, turn)| loads[equation] -= moment * turn);
        }
        let moved = self.displacements(loads, &[]);
        self.recover(&moved, &[])
    }

    /// What deformations imposed on some members add.
    pub fn imposing(&mut self, imposed: &[(usize, [f64; 3])]) -> Basic {
        let moved = self.displacements(vec![0.0; self.model.equations], imposed);
        self.recover(&moved, imposed)
    }

    /// What is added as the members draw their ends together by turning, and by bending under these forces.
    pub fn bowing(&mut self, forces: &Basic) -> Basic {
        let shortening = |(member, [_, start, end]): (usize, &[f64; 3])| {
            let moments =
                self.free(member).map(|(x, free)| (x, free.m + start + x * (end - start)));
            let (mut slope, mut mean, mut square) = (0.0, 0.0, 0.0);
            for ((from, first), (to, last)) in moments.tuple_windows() {
                let middle = slope + (to - from) * (3.0 * first + last) / 8.0;
                mean += (to - from) * middle;
                square += (to - from) * middle * middle;
                slope += (to - from) * (first + last) / 2.0;
            }
            let length = self.model.bars[member].length;
            let is_bar = self.is_joined(member) == [false; 2];
            let left = if is_bar { 1.0 - self.thrust(member) / (PI * PI) } else { 1.0 };
            let bowed =
                (length / (left * self.rigidities[member][1])).powi(2) * (square - mean * mean);
            (member, [-length * (bowed + self.turns[member].powi(2)) / 2.0, 0.0, 0.0])
        };
        let imposed = forces.iter().enumerate().map(shortening).collect_vec();
        self.imposing(&imposed)
    }

    fn free_deformations(&self) -> Vec<(usize, [f64; 3])> {
        let each = self.loading.deformations.iter().enumerate().map(|(member, [own, gain])| {
            let ([ea, ei], mut own) = (self.rigidities[member], *own);
            add_scaled(&mut own, self.heavier[member], gain);
            let sag = ei * (1.0 - self.thrust(member) / (PI * PI));
            (member, [own[0] / ea, own[1] / sag, own[2] / sag].map(|own| self.factor * own))
        });
        each.collect()
    }

    fn displacements(&mut self, mut loads: Vec<f64>, imposed: &[(usize, [f64; 3])]) -> Vec<f64> {
        for &(member, deformation) in imposed {
            let held = self.forces(member, deformation);
            self.model.bars[member].entries.iter().for_each(|&(e, row)| loads[e] += dot(row, held));
        }
        self.factors.solve(&loads)
    }

    fn recover(&self, moved: &[f64], imposed: &[(usize, [f64; 3])]) -> Basic {
        let mut forces = self.model.bars.iter().map(|bar| bar.deformation(moved)).collect_vec();
        imposed.iter().for_each(|(member, own)| add_scaled(&mut forces[*member], -1.0, own));
        forces.iter_mut().enumerate().for_each(|(member, own)| *own = self.forces(member, *own));
        forces
    }

    fn forces(&self, member: usize, [extension, start, end]: [f64; 3]) -> [f64; 3] {
        let (k, [a, b]) = (&self.weights[4 * member..], self.is_joined(member).map(f64::from));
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

impl Loading {
    /// `weights` are those of each group at a unit mass.
    fn new(
        space: &DesignSpace,
        structure: &Structure,
        weights: &[Actions],
        index: usize,
    ) -> Option<Self> {
        let (statics, frame) = (&structure.statics, structure.statics.frame);
        let combination = &frame.combinations[index];
        let is_staged = combination.terms.iter().any(|term| term.constant);
        if !combination.ultimate || is_staged || frame.imposes_strain(combination) {
            return None;
        }
        let actions = Actions::proportional(frame, combination);
        let factor = frame.weight_factor(&combination.terms);
        let weight = |member: usize| space.groups[member].map(|group| &weights[group]);
        let deformations = |member: usize| {
            let [ea, ei] = structure.compliances[member].rigidity.by_kind();
            [(Some(&actions), 1.0), (weight(member), factor)].map(|(actions, factor)| {
                let own = actions.map(|own| structure.free_deformation(own, Part::Growing, member));
                own.map_or([0.0; 3], |[e, a, b]| [e * ea, a * ei, b * ei].map(|own| factor * own))
            })
        };
        let free = |member: usize| {
            let (length, steps) =
                (frame.members[member].length, STEPS[usize::from(!actions.bends(member))]);
            let places = actions.free[member].growing.pieces.iter().flat_map(|piece| {
                let count = (steps * piece.width() / length).ceil().max(1.0);
                (0..=count as usize).map(move |k| (piece, k as f64 / count))
            });
            let each = places.map(|(piece, t)| {
                let gain = weight(member).map(|own| own.free[member].growing.at(piece.position(t)));
                let gain = Forces::default().plus(factor, gain.unwrap_or_default());
                (piece.position(t) / length, [piece.at(t), gain])
            });
            each.collect()
        };
        let sway = path::sway(frame, combination, Imperfection::En1993).ok()?;
        Some(Self {
            nodal: statics.gather(&actions.loads(Factors::at(1.0))),
            weights: weights
                .iter()
                .map(|own| statics.gather(&own.loads(Factors::at(factor))))
                .collect(),
            deformations: (0..frame.members.len()).map(deformations).collect(),
            free: (0..frame.members.len()).map(free).collect(),
            tilt: sway.map_or(0.0, |sway| sway.angle),
        })
    }
}
