//! The equations of equilibrium, in the form that suits a solver.
//!
//! An axial force that cannot yield is limited by nothing, so it need not be an unknown. The
//! equations left are those of virtual work on the motions that stretch no such member: for a
//! rectangular frame one for each joint and storey, in place of three for each joint.

use nalgebra::{Matrix3, Vector3};

use super::Loaded;
use crate::statics::{Field, Linkage, Nodal, Part, Parts, Sparse, Stiffness};

/// The terms that a sloping member puts into the nodal equations.
const NODAL_TERMS: usize = 14;
/// A coefficient this small beside its fellows is rounding.
pub(super) const TRACE: f64 = 1e-13;

/// Each equation is a moment: `terms · forces = loads`.
pub(super) struct Equilibrium<'a> {
    loaded: &'a Loaded<'a>,
    /// The motions that give the equations; `None` if each moves one node one way.
    motions: Option<Linkage<'a>>,
    /// For each member, the coefficients of `[N, Ma, Mb]`, by equation.
    pub columns: Vec<[Sparse; 3]>,
    /// The work of the loads, by equation.
    pub loads: Parts<Vec<f64>>,
}

impl<'a> Equilibrium<'a> {
    /// Three equations for each node.
    pub fn nodal(loaded: &'a Loaded<'a>) -> Self {
        Self::of_nodes(loaded, false)
    }

    /// `with_zeros` keeps a node's equations alike in pattern, for the reason that [`Stiffness`] does.
    fn of_nodes(loaded: &'a Loaded<'a>, with_zeros: bool) -> Self {
        let (statics, levers) = (loaded.statics, loaded.statics.levers());
        let column = |member: usize, k: usize| {
            let entries = statics.entries(member).filter(|(_, row)| with_zeros || row[k] != 0.0);
            entries.map(|(equation, row)| (equation, row[k] * levers[equation])).collect()
        };
        let loads = |loads: &Nodal| {
            statics
                .gather(loads)
                .into_iter()
                .zip(&levers)
                .map(|(load, lever)| load * lever)
                .collect()
        };
        Self {
            loaded,
            motions: None,
            columns: (0..loaded.strength.element_count())
                .map(|m| [0, 1, 2].map(|k| column(m, k)))
                .collect(),
            loads: loaded.actions.equivalent.map(loads),
        }
    }

    /// Without the axial forces that cannot yield, unless that makes the equations denser.
    pub fn sparsest(loaded: &'a Loaded<'a>) -> Self {
        let rigid: Vec<[bool; 3]> = (0..loaded.strength.element_count())
            .map(|element| [!loaded.strength.stretches(element), false, false])
            .collect();
        if loaded.frame().is_grillage() {
            return Self::of_nodes(loaded, true);
        } else if rigid.iter().all(|rigid| !rigid[0]) {
            return Self::nodal(loaded);
        }
        let motions = loaded.statics.linkage(&rigid, &[]);
        let wanted =
            |member: usize, k: usize| loaded.statics.carried(member)[k] && !rigid[member][k];
        let most = NODAL_TERMS * rigid.len();
        let Some(columns) = motions.deformations(wanted, most) else { return Self::nodal(loaded) };
        let loads = loaded.actions.equivalent.map(|loads| motions.work(loads, &[]));
        Self { loaded, motions: Some(motions), columns, loads }
    }

    /// The loads of each equation, without the rounding that is left of those that do no work.
    pub fn denoised_loads(&self) -> impl Iterator<Item = Parts<f64>> + '_ {
        let noise = TRACE * self.loaded.load_size(Part::Growing);
        let loads = self.loads.constant.iter().zip(&self.loads.growing);
        loads.map(move |(&constant, &growing)| Parts { constant, growing: beyond(noise, growing) })
    }

    /// Which of a member's basic forces are unknowns.
    pub fn unknowns(&self, member: usize) -> [bool; 3] {
        let [axial, start, end] = self.loaded.statics.carried(member);
        [axial && (self.motions.is_none() || self.loaded.strength.stretches(member)), start, end]
    }

    /// The displacements with these amounts of each equation's motion.
    pub fn displacements(&self, amounts: &[f64]) -> Nodal {
        match &self.motions {
            Some(motions) => motions.motion(amounts).0,
            None => {
                let moved = amounts
                    .iter()
                    .zip(self.loaded.statics.levers())
                    .map(|(amount, lever)| amount * lever);
                self.loaded.statics.scatter(&moved.collect::<Vec<_>>())
            }
        }
    }

    /// Fills in the axial forces that were left out, as those of a truss under what the other
    /// forces leave unbalanced. Springs steady its mechanisms, and carry nothing.
    pub fn complete(&self, field: &mut Field) {
        if let Some(truss) = self.truss() {
            self.loaded.carry_imbalance(&truss, field);
        }
    }

    /// The truss that completes a field, if any axial forces were left out.
    pub fn truss(&self) -> Option<Stiffness> {
        let (motions, statics) = (self.motions.as_ref()?, self.loaded.statics);
        let bar = |member: usize| {
            Matrix3::from_diagonal(&(Vector3::x() * f64::from(!self.unknowns(member)[0])))
        };
        let springs =
            motions.free_node_freedoms().filter_map(|(node, k)| statics.equations[node][k]);
        let bars = (0..self.columns.len()).map(bar).collect();
        Stiffness::with_springs(statics, bars, springs.map(|e| (e, 1.0)))
    }
}

pub(super) fn beyond(noise: f64, value: f64) -> f64 {
    if value.abs() > noise { value } else { 0.0 }
}
