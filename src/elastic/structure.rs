//! The elastic frame, factorised once for any number of loadings.
//!
//! It solves equilibrium, `B q + springs u = p`, with compatibility, `Bᵀ u = f q + strains`.
//! Eliminating `q` gives the stiffness matrix, which is quick to factorise but loses the soft
//! members beside very stiff ones. Those frames get a factorisation of both sets of equations.

use std::sync::OnceLock;

use nalgebra::{Matrix3, Vector3};

use super::compliance::Compliance;
use super::needs;
use super::settle::Regime;
use crate::error::{Error, Result};
use crate::model::{Frame, Restraint, to_global, to_local};
use crate::solver::Triplets;
use crate::statics::{
    Actions, Factors, Field, Nodal, Part, Statics, Stiffness, add_scaled, deformation, dot,
    largest, turn,
};

/// A correction this small, relative to the answer, ends the refinement.
const SETTLED: f64 = 1e-10;
/// The largest last correction, and the largest unbalanced force, of an answer that is given.
const ACCEPTED: f64 = 1e-7;
/// Each round at least halves the error, so this many reach the limit of rounding.
const ROUNDS: usize = 40;
/// Forces or displacements that should vanish are measured against this share of what the other
/// kind would cause in the softest member.
const VANISHING: f64 = 1e-4;
/// A slack element keeps this share of the softest member's stiffness, which holds in place whatever
/// it would leave loose.
pub(super) const SLACK: f64 = 1e-7;
/// In the stiffness matrix a rigid bearing is this many times as stiff as the members that it holds.
/// Refinement, which knows that it is rigid, removes the difference.
const RIGID: f64 = 1e7;

type Solve = dyn Fn(&mut [f64]) + Send + Sync;

pub(crate) struct Structure<'a> {
    pub statics: Statics<'a>,
    pub regime: Regime,
    /// For each element.
    pub compliances: Vec<Compliance>,
    /// For each equation, the length that turns its force into a moment.
    levers: Vec<f64>,
    /// The largest flexibility of any member, as rotation per moment.
    softest: f64,
    stiffness: Option<Stiffness>,
    mixed: OnceLock<Option<Box<Solve>>>,
}

/// A value for each equation and three for each member: displacements and basic forces, or the
/// loads and strains that cause them.
#[derive(Clone)]
struct Unknowns {
    nodal: Vec<f64>,
    basic: Vec<[f64; 3]>,
}

/// The state of the frame under some loads.
#[derive(Clone, Debug)]
pub(crate) struct Response {
    pub field: Field,
    pub displacements: Nodal,
}

impl<'a> Structure<'a> {
    /// The frame with every member sagging, nothing slack, and its nominal pins as pins.
    pub fn new(frame: &'a Frame) -> Result<Self> {
        needs::require_stiffness(frame)?;
        Ok(Self::with(frame, Regime::default()))
    }

    /// The frame's sections must have their stiffnesses.
    pub fn with(frame: &'a Frame, regime: Regime) -> Self {
        let of_member = |member: usize| {
            Compliance::new(
                &frame.segments(member),
                regime.hogging.get(member).map_or(&[], Vec::as_slice),
            )
        };
        let mut compliances: Vec<Compliance> = (0..frame.members.len()).map(of_member).collect();
        let statics = Statics::elastic(frame, &bases(frame, &compliances, regime.fixity.share()));
        let flexibilities =
            frame.members.iter().zip(&compliances).flat_map(|(member, compliance)| {
                let bending = if member.pinned == [true; 2] { 0.0 } else { 3.0 };
                let f = &compliance.flexibility;
                [f[(0, 0)] / statics.length.powi(2), bending * f[(1, 1)], bending * f[(2, 2)]]
            });
        let softest = largest(flexibilities);
        compliances.extend(frame.bearings.iter().map(|bearing| {
            Compliance::of_spring(
                usize::from(bearing.turns()),
                bearing.stiffness.map_or(0.0, f64::recip),
            )
        }));
        for &element in &regime.slack {
            let turns = frame.bearing(element).is_some_and(|bearing| bearing.turns());
            let flexibility = softest / SLACK * if turns { 1.0 } else { statics.length.powi(2) };
            compliances[element].flexibility =
                Compliance::of_spring(usize::from(turns), flexibility).flexibility;
        }
        let (levers, mixed) = (statics.levers(), OnceLock::new());
        let mut structure =
            Self { statics, regime, compliances, levers, softest, stiffness: None, mixed };
        let elements = (0..frame.element_count()).map(|e| structure.stiffness(e)).collect();
        structure.stiffness = Stiffness::new(&structure.statics, elements);
        structure
    }

    pub fn is_slack(&self, element: usize) -> bool {
        self.regime.slack.binary_search(&element).is_ok()
    }

    pub fn flexibility(&self, element: usize) -> Matrix3<f64> {
        self.compliances[element].flexibility
    }

    pub fn stiffness(&self, element: usize) -> Matrix3<f64> {
        let frame = self.statics.frame;
        let stiffness = self.compliances[element].stiffness(self.statics.carried(element));
        let Some(bearing) = frame.bearing(element) else { return stiffness };
        let held =
            frame.members.iter().enumerate().filter(|(_, bar)| bar.nodes.contains(&bearing.node));
        let stiffest = largest(held.map(|(member, bar)| {
            let own = self.stiffness(member);
            let bending = own[(1, 1)].max(own[(2, 2)]);
            let sideways = own[(0, 0)].max(bending / bar.length.powi(2));
            if bearing.turns() { sideways * bar.length.powi(2) } else { sideways }
        }));
        stiffness.map(|entry| {
            if entry.is_infinite() { RIGID * stiffest.max(1.0 / self.softest) } else { entry }
        })
    }

    /// The state under these multiples of the loads, with support movements and temperatures.
    /// Refuses loads that nothing resists.
    pub fn respond(&self, actions: &Actions, factors: Factors) -> Result<Response> {
        self.respond_with(actions, factors, &[])
    }

    /// The same, with further basic deformations imposed on the elements.
    pub(super) fn respond_with(
        &self,
        actions: &Actions,
        factors: Factors,
        misfits: &[[f64; 3]],
    ) -> Result<Response> {
        let frame = self.statics.frame;
        self.statics.require_stable(actions)?;
        needs::require_properties(frame, actions)?;
        let mut ground = vec![[0.0; 3]; frame.nodes.len()];
        for (loading, factor) in actions.loading.factored(factors) {
            add_scaled(ground.as_flattened_mut(), factor, loading.movements.as_flattened());
        }
        let mut loads = self.statics.gather(&actions.loads(factors));
        let under_springs = self.statics.gather(&ground);
        self.statics.springs().for_each(|(equation, stiffness)| {
            loads[equation] += stiffness * under_springs[equation]
        });
        let mut displacements = held_part(&self.statics, &ground);
        let strain = |member: usize| {
            if frame.bearing(member).is_some() {
                let mut strain = deformation(frame, member, &ground);
                add_scaled(&mut strain, 1.0, misfits.get(member).unwrap_or(&[0.0; 3]));
                return strain;
            }
            let mut strain = deformation(frame, member, &displacements).map(|imposed| -imposed);
            add_scaled(&mut strain, 1.0, misfits.get(member).unwrap_or(&[0.0; 3]));
            for part in Part::BOTH.into_iter().filter(|&part| factors[part] != 0.0) {
                add_scaled(
                    &mut strain,
                    factors[part],
                    &self.free_deformation(actions, part, member),
                );
            }
            strain
        };
        let (moved, forces) =
            self.solve(loads, (0..frame.element_count()).map(strain).collect())?;
        add_scaled(
            displacements.as_flattened_mut(),
            1.0,
            self.statics.scatter(&moved).as_flattened(),
        );
        Ok(Response { field: Field { forces, factors }, displacements })
    }

    /// The basic deformations of a simply supported member under one part of its own loads and
    /// changes of temperature.
    pub fn free_deformation(&self, actions: &Actions, part: Part, element: usize) -> [f64; 3] {
        let heat = actions.loading[part].members.get(element).map(|loads| loads.temperature);
        self.compliances[element]
            .deformation(&actions.free[element][part], heat.unwrap_or_default())
    }

    /// The displacement for each equation and the basic forces, under a load for each equation
    /// and basic deformations imposed on the members.
    pub fn solve(
        &self,
        loads: Vec<f64>,
        mut strains: Vec<[f64; 3]>,
    ) -> Result<(Vec<f64>, Vec<[f64; 3]>)> {
        strains
            .iter_mut()
            .enumerate()
            .for_each(|(member, strain)| self.drop_pinned(member, strain));
        let given = Unknowns { nodal: loads, basic: strains };
        let by_stiffness = |stiffness: &Stiffness| {
            self.refine(&given, |x| stiffness.solve(&mut x.nodal, &mut x.basic))
        };
        let solved = self.stiffness.as_ref().and_then(by_stiffness).or_else(|| {
            let factors = self.mixed.get_or_init(|| self.factorise_mixed()).as_ref()?;
            self.refine(&given, |x| self.solve_mixed(factors, x))
        });
        solved.map(|x| (x.nodal, x.basic)).ok_or_else(|| {
            Error::unproven("rounding swamps the elastic analysis: stiffnesses differ too widely, or the frame is almost a mechanism")
                .hint("check the units of `e`, `a` and `i`; a million times its neighbours' stiffness makes a member rigid enough")
        })
    }

    fn drop_pinned(&self, member: usize, values: &mut [f64; 3]) {
        values
            .iter_mut()
            .zip(self.statics.carried(member))
            .filter(|pair| !pair.1)
            .for_each(|pair| *pair.0 = 0.0);
    }

    /// Corrects an answer until it settles. `None` unless it does, and is then in equilibrium.
    fn refine(&self, given: &Unknowns, solve: impl Fn(&mut Unknowns)) -> Option<Unknowns> {
        let mut x = given.clone();
        solve(&mut x);
        let mut change = f64::INFINITY;
        for round in 0..=ROUNDS {
            let mut step = self.residual(given, &x);
            let [moment, rotation] = self.scales(given, &x);
            let balanced = self.loads_and_strains(&step)[0] <= ACCEPTED * moment;
            solve(&mut step);
            let [forces, movements] = self.forces_and_movements(&step);
            let last =
                std::mem::replace(&mut change, largest([forces / moment, movements / rotation]));
            if change <= SETTLED || change > last / 2.0 || change.is_nan() || round == ROUNDS {
                return (balanced && change <= ACCEPTED).then_some(x);
            }
            add_scaled(&mut x.nodal, 1.0, &step.nodal);
            add_scaled(x.basic.as_flattened_mut(), 1.0, step.basic.as_flattened());
        }
        None
    }

    fn residual(&self, given: &Unknowns, x: &Unknowns) -> Unknowns {
        let mut left = given.clone();
        self.statics.springs().for_each(|(equation, stiffness)| {
            left.nodal[equation] -= stiffness * x.nodal[equation]
        });
        for (member, (gap, &forces)) in left.basic.iter_mut().zip(&x.basic).enumerate() {
            add_scaled(gap, 1.0, (self.flexibility(member) * Vector3::from(forces)).as_slice());
            for (equation, row) in self.statics.entries(member) {
                left.nodal[equation] -= dot(row, forces);
                add_scaled(gap, -x.nodal[equation], &row);
            }
            self.drop_pinned(member, gap);
        }
        left
    }

    /// The size of the problem's forces as a moment, and of its movements as a rotation.
    fn scales(&self, given: &Unknowns, x: &Unknowns) -> [f64; 2] {
        let ([loads, strains], [forces, movements]) =
            (self.loads_and_strains(given), self.forces_and_movements(x));
        let moment =
            largest([loads, forces, VANISHING * strains / self.softest, f64::MIN_POSITIVE]);
        [
            moment,
            largest([strains, movements, VANISHING * moment * self.softest, f64::MIN_POSITIVE]),
        ]
    }

    fn loads_and_strains(&self, x: &Unknowns) -> [f64; 2] {
        let loads = x.nodal.iter().zip(&self.levers).map(|(load, lever)| load * lever);
        [
            largest(loads),
            largest(x.basic.iter().flat_map(|&[e, a, b]| [e / self.statics.length, a, b])),
        ]
    }

    fn forces_and_movements(&self, x: &Unknowns) -> [f64; 2] {
        let movements = x.nodal.iter().zip(&self.levers).map(|(movement, lever)| movement / lever);
        [
            largest(x.basic.iter().flat_map(|&[n, a, b]| [n * self.statics.length, a, b])),
            largest(movements),
        ]
    }

    /// Both sets of equations, without dimensions: the equations first, then each basic force.
    fn factorise_mixed(&self) -> Option<Box<Solve>> {
        let (first, members) = (self.levers.len(), self.compliances.len());
        let arms = [self.statics.length, 1.0, 1.0];
        let mut matrix = Triplets::new(first + 3 * members);
        for (equation, stiffness) in self.statics.springs() {
            matrix.add(
                equation,
                equation,
                stiffness * self.levers[equation].powi(2) * self.softest,
            );
        }
        for member in 0..members {
            let (carried, flexibility) = (self.statics.carried(member), self.flexibility(member));
            let index = |k: usize| first + 3 * member + k;
            for k in 0..3 {
                if !carried[k] {
                    matrix.add(index(k), index(k), 1.0);
                    continue;
                }
                for j in (0..3).filter(|&j| carried[j]) {
                    matrix.add(
                        index(k),
                        index(j),
                        -flexibility[(k, j)] / (arms[k] * arms[j] * self.softest),
                    );
                }
                for (equation, row) in self.statics.entries(member) {
                    let entry = row[k] * self.levers[equation] / arms[k];
                    matrix.add(equation, index(k), entry);
                    matrix.add(index(k), equation, entry);
                }
            }
        }
        Some(Box::new(matrix.lu()?))
    }

    fn solve_mixed(&self, factors: &Solve, x: &mut Unknowns) {
        let length = self.statics.length;
        let loads =
            x.nodal.iter().zip(&self.levers).map(|(load, lever)| load * lever * self.softest);
        let mut values: Vec<f64> =
            loads.chain(x.basic.iter().flat_map(|&[e, a, b]| [e / length, a, b])).collect();
        factors(&mut values);
        let (movements, forces) = values.split_at(self.levers.len());
        x.nodal =
            movements.iter().zip(&self.levers).map(|(movement, lever)| movement * lever).collect();
        x.basic = forces
            .chunks(3)
            .map(|q| [q[0] / length, q[1], q[2]].map(|force| force / self.softest))
            .collect();
    }
}

/// The part of the ground's movement that the supports pass on rigidly.
fn held_part(statics: &Statics, ground: &[[f64; 3]]) -> Nodal {
    let nodes = statics.frame.nodes.iter().zip(&statics.restraints).zip(ground);
    let held = nodes.map(|((node, restraints), &by)| {
        let local = turn(node.axis(), by, to_local);
        let held = [0, 1, 2].map(|k| if restraints[k] == Restraint::Held { local[k] } else { 0.0 });
        turn(node.axis(), held, to_global)
    });
    held.collect()
}

/// Each nominally pinned base, with this share of 4EI/L of the members rigidly joined to it.
pub(crate) fn bases(frame: &Frame, compliances: &[Compliance], share: f64) -> Vec<(usize, f64)> {
    let mut stiffnesses = vec![0.0; if share > 0.0 { frame.nodes.len() } else { 0 }];
    for (member, compliance) in frame.members.iter().zip(compliances).filter(|_| share > 0.0) {
        for end in (0..2).filter(|&end| !member.pinned[end]) {
            if frame.nodes[member.nodes[end]].support.is_some_and(|s| s.nominally_pinned) {
                let at_base = compliance.at(end as f64 * member.length);
                stiffnesses[member.nodes[end]] += share * 4.0 / (at_base.bend * member.length);
            }
        }
    }
    stiffnesses.into_iter().enumerate().filter(|(_, stiffness)| *stiffness > 0.0).collect()
}
