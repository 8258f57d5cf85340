//! The elastic critical load factor in the frame's plane: the least λ at which the energy
//! `K + λ G` of the first-order axial forces stops being positive definite.

mod mode;
mod strut;

use itertools::Itertools;

pub(crate) use self::mode::Mode;
use self::strut::Strut;
use super::{Rigidity, Structure};
use crate::model::{Frame, Node, Restraint, to_global, to_local};
use crate::solver::{Cholesky, Triplets};
use crate::statics::{Actions, Diagram, Field, Forces, dot, largest, turn};

/// The width of the last bracket round the factor, whose safe end is reported.
const PRECISION: f64 = 1e-5;
/// Below this range the frame falls over under any load; above it, it never buckles.
const RANGE: [f64; 2] = [1e-9, 1e9];
/// Compression below this share of the largest force is rounding.
const NO_FORCE: f64 = 1e-9;
/// Beyond these multiples of the largest axial force's own stiffness, along a member and in
/// turning its end, a member is rigid: more would only drown the others in rounding.
const RIGID: [f64; 2] = [1e9, 1e6];
/// The same for the spring that steadies a free motion. It is too weak to stop a toppling.
const STEADYING: f64 = 1e-4;

/// A frame under the axial forces of one combination.
pub(crate) struct Buckling<'a> {
    structure: &'a Structure<'a>,
    diagrams: Vec<Diagram>,
    struts: Vec<Strut>,
    /// For each member, each freedom with its extension, chord rotation and rigid ends' rotations.
    links: Vec<Vec<(usize, [f64; 4])>>,
    /// The freedoms past the equations of statics are free motions; `true` marks a rotation.
    loose: Vec<bool>,
    force: f64,
    extent: f64,
}

impl<'a> Buckling<'a> {
    /// `None` if nothing is in compression.
    pub fn new(structure: &'a Structure<'a>, actions: &Actions, field: &Field) -> Option<Self> {
        let frame = structure.statics.frame;
        let diagrams: Vec<Diagram> =
            (0..frame.members.len()).map(|member| actions.diagram(field, member)).collect();
        let sizes: Vec<Forces> = diagrams.iter().map(Diagram::sizes).collect();
        let (force, moment) =
            (largest(sizes.iter().map(|s| s.n)), largest(sizes.iter().map(|s| s.m)));
        let noise = NO_FORCE * force.max(moment / structure.statics.length);
        if diagrams.iter().all(|diagram| diagram.axial_range()[0].value >= -noise) {
            return None;
        }
        let (freedoms, loose) = freedoms(structure);
        let links =
            (0..frame.members.len()).map(|member| links(frame, member, &freedoms)).collect();
        let spread = |along: fn(&Node) -> f64| {
            frame
                .nodes
                .iter()
                .map(along)
                .minmax()
                .into_option()
                .map_or(0.0, |(low, high)| high - low)
        };
        let extent = spread(|node| node.x).hypot(spread(|node| node.y));
        let mut buckling =
            Self { structure, diagrams, struts: Vec::new(), links, loose, force, extent };
        buckling.struts =
            (0..frame.members.len()).map(|member| buckling.strut(member, 0.0)).collect();
        Some(buckling)
    }

    /// The critical factor, from below. `None` if no multiple of the loads buckles the frame.
    pub fn critical(&mut self) -> Option<f64> {
        let first = self.search()?;
        // Only now is it known how taut the ties are.
        let mut refined = false;
        for member in 0..self.struts.len() {
            if self.cells(member, first) != self.cells(member, 0.0) {
                self.struts[member] = self.strut(member, first);
                refined = true;
            }
        }
        if refined { self.search() } else { Some(first) }
    }

    /// Whether the frame stands under this multiple of the loads. Only "no" is final until
    /// [`Self::critical`] has been called.
    pub fn stands(&self, factor: f64) -> bool {
        self.factorise(factor).is_some()
    }

    /// Whether the frame has no free motion.
    pub fn is_held(&self) -> bool {
        self.loose.is_empty()
    }

    fn search(&self) -> Option<f64> {
        let (mut low, mut high, mut trial) = (0.0, f64::INFINITY, 16.0);
        while high > low * (1.0 + PRECISION) {
            if self.stands(trial) {
                low = trial
            } else {
                high = trial
            }
            trial = match (low, high) {
                (low, _) if low > RANGE[1] => return None,
                (_, high) if high < RANGE[0] => return Some(0.0),
                (0.0, high) => high / 8.0,
                (low, f64::INFINITY) => low * 8.0,
                (low, high) => (low * high).sqrt(),
            };
        }
        Some(low)
    }

    fn factorise(&self, factor: f64) -> Option<Cholesky> {
        let statics = &self.structure.statics;
        let mut matrix =
            Triplets::springs(statics.equation_count + self.loose.len(), statics.springs());
        for (element, bearing) in (statics.frame.members.len()..).zip(&statics.frame.bearings) {
            if let Some(freedom) = statics.equations[bearing.node][bearing.freedom] {
                matrix.add(freedom, freedom, self.structure.stiffness(element).trace());
            }
        }
        for (freedom, &turns) in (statics.equation_count..).zip(&self.loose) {
            matrix.add(
                freedom,
                freedom,
                STEADYING * factor * self.force * self.extent.powi(if turns { 1 } else { -1 }),
            );
        }
        for (member, (strut, links)) in self.struts.iter().zip(&self.links).enumerate() {
            let [axial, bending] = self.rigidity(member, factor);
            let energy = strut.condensed(bending, factor)?;
            for (column, right) in links {
                let mut forces = [axial * right[0], 0.0, 0.0, 0.0];
                for (i, j) in (0..strut.shared).cartesian_product(0..strut.shared) {
                    forces[i + 1] += energy[(i, j)] * right[j + 1];
                }
                for (row, left) in links.iter().filter(|(row, _)| row >= column) {
                    matrix.add(*row, *column, dot(*left, forces));
                }
            }
        }
        matrix.cholesky()
    }

    /// EA/L and EI, no larger than rigid.
    fn rigidity(&self, member: usize, factor: f64) -> [f64; 2] {
        let compliance = &self.structure.compliances[member];
        let (force, length) =
            (factor * self.force, self.structure.statics.frame.members[member].length);
        [
            (1.0 / compliance.flexibility[(0, 0)]).min(RIGID[0] * force / self.extent),
            compliance.rigidity.ei.min(RIGID[1] * force * self.extent * length),
        ]
    }

    /// `None` for a member that has no reason, or no means, to bend.
    fn cells(&self, member: usize, factor: f64) -> Option<Vec<f64>> {
        let (bar, compliance) =
            (&self.structure.statics.frame.members[member], &self.structure.compliances[member]);
        let Rigidity { ei: bending, .. } = compliance.rigidity;
        let [least, most] = self.diagrams[member].axial_range().map(|extreme| extreme.value);
        let taut_bar = bar.pinned == [true; 2] && least > 0.0 && least == most;
        let decay = (bending / (factor * most).max(f64::MIN_POSITIVE)).sqrt();
        (bending.is_finite() && !taut_bar)
            .then(|| strut::cells(&self.diagrams[member], bar.length, decay, compliance.edges()))
    }

    fn strut(&self, member: usize, factor: f64) -> Strut {
        let bar = &self.structure.statics.frame.members[member];
        let (diagram, compliance) = (&self.diagrams[member], &self.structure.compliances[member]);
        Strut::new(diagram, bar.length, bar.pinned, self.cells(member, factor), compliance)
    }
}

/// The equations of statics, and after them the free motions that statics leaves out: no load
/// starts them, but axial forces may keep them going.
fn freedoms(structure: &Structure) -> (Vec<[Option<usize>; 3]>, Vec<bool>) {
    let statics = &structure.statics;
    let (mut freedoms, mut loose) = (statics.equations.clone(), Vec::new());
    for member in &statics.frame.members {
        for (node, pinned) in member.nodes.into_iter().zip(member.pinned) {
            let ways = freedoms[node].iter_mut().zip(statics.restraints[node]);
            for (k, (freedom, restraint)) in ways.enumerate().take(if pinned { 2 } else { 3 }) {
                if freedom.is_none() && restraint == Restraint::Free {
                    *freedom = Some(statics.equation_count + loose.len());
                    loose.push(k == 2);
                }
            }
        }
    }
    (freedoms, loose)
}

fn links(frame: &Frame, member: usize, freedoms: &[[Option<usize>; 3]]) -> Vec<(usize, [f64; 4])> {
    let bar = &frame.members[member];
    let link = |(end, k): (usize, usize)| {
        let (node, sign) = (bar.nodes[end], [-1.0, 1.0][end]);
        let global =
            turn(frame.nodes[node].axis(), [0, 1, 2].map(|j| f64::from(j == k)), to_global);
        let [along, across, rotation] = turn(bar.axis, global, to_local);
        let chord = sign * across / bar.length;
        let [start, finish] =
            [0, 1].map(|other| if other == end { rotation - chord } else { -chord });
        let [first, second] = if bar.pinned[0] { [finish, 0.0] } else { [-start, finish] };
        Some((freedoms[node][k]?, [sign * along, chord, first, second]))
    };
    (0..2).cartesian_product(0..3).filter_map(link).collect()
}
