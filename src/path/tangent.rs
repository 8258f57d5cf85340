//! The equations of one state, made linear and factorised.
//!
//! Forces and plastic work are eliminated element by element, which leaves the stiffness matrix. In
//! it each hinge hardens by a trace, so that a mechanism is merely very soft, and hinges that could
//! share a rotation in any way share it evenly. Residuals know nothing of that, so it changes no answer.

use itertools::Itertools;

use super::element::{Five, Kinematics, Square, add_square, inverse, times};
use super::mesh::Mesh;
use super::mode::{Gradient, along};
use super::state::{Change, Residual, State};
use crate::order::Ordered;
use crate::solver::Symmetric;
use crate::statics::{Part, add_scaled, dot, largest};

/// The hardening, as a share of a typical member's stiffness. Less would let rounding decide how
/// hinges share a rotation.
const HARDENING: f64 = 1e-7;
/// It is at most this share of the softest member's stiffness, and at least this share of the
/// stiffest term, in whose rounding it would otherwise be lost.
const HARDEST: f64 = 1e-4;
const SOFTEST: f64 = 1e-14;
/// In the matrix, nothing is less flexible than this share of a typical member. A rigid bearing has
/// this share of the stiffest member's flexibility, if that is more.
const RIGID: f64 = 1e-11;
const RIGID_BEARING: f64 = 1e-5;

pub(super) struct Tangent<'a> {
    mesh: &'a Mesh<'a>,
    matrix: Symmetric,
    /// The rotation of a typical member under a unit moment.
    typical: f64,
    /// Moment per radian.
    hardening: f64,
    /// For each element, the flexibility added to keep it short of rigid, and its stiffness then.
    floors: Vec<(Five, Square)>,
    part: Part,
    elements: Vec<Linear>,
    hinges: Vec<Hinge>,
    /// The change for a unit of load.
    pub per_load: Change,
    /// Whether the matrix is positive definite.
    pub is_stable: bool,
}

struct Linear {
    kinematics: Kinematics,
    forces: Five,
    /// With what travelling hinges and curved yield surfaces add.
    flexibility: Square,
    stiffness: Square,
    /// The deformations under a unit of load, with no forces.
    free: Five,
    hinges: std::ops::Range<usize>,
}

struct Hinge {
    gradient: Gradient,
    /// The excess that a unit of plastic work allows.
    hardening: f64,
    /// The forces that such work takes out of the element, once its earlier hinges turn freely, and
    /// the excess that this removes.
    relief: Five,
    pivot: f64,
}

impl<'a> Tangent<'a> {
    /// Hinges have this `share` of their usual hardening.
    pub fn new(mesh: &'a Mesh<'a>, share: f64) -> Self {
        let units = units(mesh);
        let members = mesh.elements.iter().filter(|element| element.over[1] > element.over[0]);
        let flexibilities = members.map(|element| {
            let each = (0..3)
                .filter(|&k| element.carried[k])
                .map(|k| element.flexibility[k][k] * units[k]);
            each.fold([f64::INFINITY, 0.0], |[least, most], f: f64| [least.min(f), most.max(f)])
        });
        let flexibilities = flexibilities.ordered_by(|a, b| a[1].total_cmp(&b[1])).collect_vec();
        let [typical, softest] =
            [flexibilities.len() / 2, flexibilities.len() - 1].map(|k| flexibilities[k][1]);
        let stiffest =
            flexibilities.iter().fold(typical, |least, f| least.min(f[0])).max(RIGID * typical);
        let floor = |element: &super::element::Element| {
            let is_ground = element.over[0] == element.over[1];
            let least = if is_ground {
                (RIGID_BEARING * stiffest).max(RIGID * typical)
            } else {
                RIGID * typical
            };
            let (mut flexibility, mut added) = (element.flexibility, Five::default());
            for k in 0..5 {
                added[k] = (least / units[k] - flexibility[k][k]).max(0.0);
                flexibility[k][k] += added[k];
            }
            (added, inverse(&flexibility, element.carried))
        };
        let blocks =
            mesh.elements.iter().map(|element| element.slots.map(|slot| mesh.equations[slot]));
        Self {
            mesh,
            matrix: Symmetric::new(mesh.equations.iter().flatten().count(), blocks),
            typical,
            hardening: (share * (HARDENING / typical).min(HARDEST / softest))
                .max(SOFTEST / stiffest),
            floors: mesh.elements.iter().map(floor).collect(),
            part: Part::Growing,
            elements: Vec::new(),
            hinges: Vec::new(),
            per_load: Change {
                load: 0.0,
                moved: Vec::new(),
                forces: Vec::new(),
                amounts: Vec::new(),
            },
            is_stable: true,
        }
    }

    /// Whether it has as many hinges as the state has modes.
    pub fn fits(&self, state: &State) -> bool {
        self.hinges.len() == state.modes.len()
    }

    /// The rotation of a typical member under a moment.
    pub fn rotation_under(&self, moment: f64) -> f64 {
        self.typical * moment
    }

    /// Makes the equations linear about a state, for changes of one part of the loads. `None` if the
    /// matrix is singular.
    pub fn update(&mut self, state: &State, part: Part) -> Option<()> {
        let mesh = self.mesh;
        self.part = part;
        self.elements.clear();
        self.hinges.clear();
        self.matrix.clear();
        for index in 0..mesh.elements.len() {
            let yielding = self.linearise(state, index);
            let Linear { kinematics, forces, .. } = &self.elements[index];
            self.matrix.add_block(index, &kinematics.stiffness(&yielding, forces));
        }
        for (slot, equation) in
            mesh.loose.iter().filter_map(|&slot| Some((slot, mesh.equations[slot]?)))
        {
            self.matrix.add_diagonal(equation, self.hardening / mesh.levers[slot].powi(2));
        }
        let inertia = self.matrix.factorise();
        self.is_stable = inertia? == 0;
        let none = vec![Five::default(); mesh.elements.len()];
        let amounts = vec![0.0; self.hinges.len()];
        self.per_load = self.refined(
            Change { load: 1.0, moved: mesh.ground[part].clone(), forces: none, amounts },
            true,
        );
        self.per_load.moved.iter().all(|value| value.is_finite()).then_some(())
    }

    /// Adds one element, and gives its stiffness while its hinges turn.
    fn linearise(&mut self, state: &State, index: usize) -> Square {
        let (element, forces, part) = (&self.mesh.elements[index], state.forces[index], self.part);
        let (mut flexibility, mut free, (floor, mut stiffness)) =
            (element.flexibility, element.free[part], self.floors[index]);
        let first = self.hinges.len();
        let modes = state.modes[first..].iter().take_while(|mode| mode.element == index);
        for mode in modes.clone().filter(|mode| mode.amount > 0.0) {
            let span = &element.spans[mode.span];
            for (weight, gradient) in mode
                .curvatures(span, &span.forces(&forces, state.factors), part)
                .into_iter()
                .flatten()
            {
                add_square(&mut flexibility, mode.amount * weight, &gradient.0);
                add_scaled(&mut free, mode.amount * weight * gradient.1, &gradient.0);
            }
        }
        // While a bearing yields its rigidity does not matter, and its rounding would swamp the hardening.
        let is_giving = element.over[0] == element.over[1] && modes.clone().next().is_some();
        if flexibility != element.flexibility || is_giving {
            let mut softened = flexibility;
            let floor =
                if is_giving { units(self.mesh).map(|unit| self.typical / unit) } else { floor };
            (0..5).for_each(|k| softened[k][k] += floor[k]);
            stiffness = inverse(&softened, element.carried);
        }
        let mut yielding = stiffness;
        for mode in modes {
            let gradient = mode.gradient(&element.spans[mode.span], part);
            let hardening = self.hardening * mode.excess.normal.size(self.mesh.length()).powi(2);
            let relief = times(&yielding, &gradient.0);
            let pivot = dot(relief, gradient.0).max(0.0) + hardening;
            add_square(&mut yielding, -1.0 / pivot, &relief);
            self.hinges.push(Hinge { gradient, hardening, relief, pivot });
        }
        let kinematics = element.kinematics(&element.gather(&state.moved), self.mesh.turns);
        self.elements.push(Linear {
            kinematics,
            forces,
            flexibility,
            stiffness,
            free,
            hinges: first..self.hinges.len(),
        });
        yielding
    }

    /// The change, at a fixed load, that removes a residual.
    pub fn solve(&mut self, Residual { mut loads, misfits, excesses }: Residual) -> Change {
        let (mesh, mut amounts) = (self.mesh, vec![0.0; self.hinges.len()]);
        for ((element, linear), misfit) in mesh.elements.iter().zip(&self.elements).zip(&misfits) {
            let locked = linear.respond(&self.hinges, *misfit, &excesses, &mut amounts);
            element
                .slots
                .iter()
                .zip(linear.kinematics.resisting(&locked))
                .for_each(|(&slot, force)| loads[slot] -= force);
        }
        let mut values = mesh
            .equations
            .iter()
            .zip(&loads)
            .filter_map(|(equation, load)| equation.map(|_| *load))
            .collect_vec();
        self.matrix.solve(&mut values);
        let moved =
            mesh.equations.iter().map(|equation| equation.map_or(0.0, |k| values[k])).collect_vec();
        let forces = mesh.elements.iter().zip(&self.elements).zip(misfits).map(
            |((element, linear), mut misfit)| {
                let own = element.gather(&moved);
                add_scaled(&mut misfit, 1.0, &linear.kinematics.straining(&own));
                linear.respond(&self.hinges, misfit, &excesses, &mut amounts)
            },
        );
        Change { load: 0.0, forces: forces.collect(), moved, amounts }
    }

    /// A change with one round of its error removed, at the same load.
    pub fn refined(&mut self, mut change: Change, hardens: bool) -> Change {
        let correction = self.solve(self.residual(&change, hardens));
        change.add(1.0, &correction);
        change
    }

    /// What a change leaves over in the linear equations, with the hardening or without.
    fn residual(&self, change: &Change, hardens: bool) -> Residual {
        let mesh = self.mesh;
        let mut loads = mesh.loads[self.part].iter().map(|load| load * change.load).collect_vec();
        let (mut misfits, mut excesses) =
            (Vec::with_capacity(self.elements.len()), Vec::with_capacity(self.hinges.len()));
        for ((element, linear), forces) in
            mesh.elements.iter().zip(&self.elements).zip(&change.forces)
        {
            let (moved, kinematics) = (element.gather(&change.moved), &linear.kinematics);
            let (resisting, turned) =
                (kinematics.resisting(forces), kinematics.geometric(&linear.forces, &moved));
            (0..8).for_each(|k| loads[element.slots[k]] -= resisting[k] + turned[k]);
            let mut misfit = kinematics.straining(&moved);
            add_scaled(&mut misfit, -change.load, &linear.free);
            add_scaled(&mut misfit, -1.0, &times(&linear.flexibility, forces));
            for k in linear.hinges.clone() {
                let (hinge, amount) = (&self.hinges[k], change.amounts[k]);
                add_scaled(&mut misfit, -amount, &hinge.gradient.0);
                let allowed = if hardens { hinge.hardening * amount } else { 0.0 };
                excesses.push(along(hinge.gradient, (*forces, change.load)) - allowed);
            }
            misfits.push(misfit);
        }
        Residual { loads, misfits, excesses }
    }

    /// The movements that the matrix resists least, the largest of them 1 as a rotation.
    pub fn softest_shape(&mut self) -> Vec<f64> {
        /// Near a critical load each round of inverse iteration gains several digits.
        const ROUNDS: usize = 6;
        let mesh = self.mesh;
        // Unrelated values, so that no symmetry hides the shape.
        let mut moved = (0..mesh.levers.len())
            .map(|k| ((k + 2) as f64).sqrt().fract() * mesh.levers[k])
            .collect_vec();
        for _ in 0..ROUNDS {
            let loads = moved
                .iter()
                .zip(&mesh.levers)
                .map(|(moved, lever)| moved / (lever * lever))
                .collect();
            let misfits = vec![Five::default(); mesh.elements.len()];
            moved = self
                .solve(Residual { loads, misfits, excesses: vec![0.0; self.hinges.len()] })
                .moved;
            let size = largest(moved.iter().zip(&mesh.levers).map(|(moved, lever)| moved / lever));
            moved.iter_mut().for_each(|value| *value /= size);
        }
        moved
    }
}

/// What turns each of an element's flexibilities into a rotation per moment.
fn units(mesh: &Mesh) -> Five {
    [mesh.length().powi(-2), 1.0, 1.0, 1.0, 1.0]
}

impl Linear {
    /// The forces under some deformations, while each hinge sheds its excess. It also gives the
    /// plastic work of those hinges.
    fn respond(
        &self,
        hinges: &[Hinge],
        mut deformations: Five,
        excesses: &[f64],
        amounts: &mut [f64],
    ) -> Five {
        let mut shed = Five::default();
        for k in self.hinges.clone() {
            amounts[k] = dot(hinges[k].gradient.0, shed) + excesses[k];
            add_scaled(&mut shed, -amounts[k] / hinges[k].pivot, &hinges[k].relief);
        }
        for k in self.hinges.clone().rev() {
            amounts[k] = (amounts[k] + dot(hinges[k].relief, deformations)) / hinges[k].pivot;
            add_scaled(&mut deformations, -amounts[k], &hinges[k].gradient.0);
        }
        times(&self.stiffness, &deformations)
    }
}
