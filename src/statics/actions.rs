//! A combination's loads, prepared for analysis, and fields of force in equilibrium with them.

use super::{Diagram, Loading, Nodal, Piece, add_scaled, largest, turn};
use crate::model::{Combination, Frame, to_global};

/// Index of the loads that are held at their value.
pub(crate) const CONSTANT: usize = 0;
/// Index of the loads that the load factor multiplies.
pub(crate) const GROWING: usize = 1;

/// The constant and the growing loads of one combination.
#[derive(Clone, Debug)]
pub(crate) struct Actions {
    pub name: String,
    pub loading: [Loading; 2],
    /// Each member's free diagrams, the two parts cut into the same pieces.
    pub free: Vec<[Diagram; 2]>,
    /// `p`: the nodal loads, and what the simply supported members hand to their nodes.
    pub equivalent: [Nodal; 2],
    /// Each part's largest force and largest moment.
    sizes: [[f64; 2]; 2],
}

/// Forces throughout the frame.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// `[N, Ma, Mb]` for each member.
    pub forces: Vec<[f64; 3]>,
    /// The multiples of the constant and of the growing loads that it carries.
    pub factors: [f64; 2],
}

/// A cross-section of a member. Naming the piece tells the two sides of a point load apart.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Station {
    pub member: usize,
    pub piece: usize,
    pub t: f64,
}

impl Station {
    /// By member, then along it.
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        (self.member, self.piece).cmp(&(other.member, other.piece)).then(self.t.total_cmp(&other.t))
    }
}

impl Field {
    /// `a × self + b × other`.
    pub fn mix(&self, other: &Self, [a, b]: [f64; 2]) -> Self {
        let forces = self
            .forces
            .iter()
            .zip(&other.forces)
            .map(|(x, y)| [0, 1, 2].map(|k| a * x[k] + b * y[k]));
        Self {
            forces: forces.collect(),
            factors: [0, 1].map(|k| a * self.factors[k] + b * other.factors[k]),
        }
    }

    pub fn scaled(&self, by: f64) -> Self {
        self.mix(self, [by, 0.0])
    }
}

impl Actions {
    pub fn new(frame: &Frame, combination: &Combination) -> Self {
        let part = |constant: bool| {
            Loading::new(frame, combination.terms.iter().filter(|t| t.constant == constant))
        };
        Self::from_loadings(frame, &combination.name, [part(true), part(false)])
    }

    /// The combination with every load growing.
    pub fn proportional(frame: &Frame, combination: &Combination) -> Self {
        Self::growing(frame, &combination.name, Loading::new(frame, &combination.terms))
    }

    pub fn growing(frame: &Frame, name: &str, loading: Loading) -> Self {
        Self::from_loadings(frame, name, [Loading::new(frame, []), loading])
    }

    fn from_loadings(frame: &Frame, name: &str, loading: [Loading; 2]) -> Self {
        let mut equivalent = [CONSTANT, GROWING].map(|part| loading[part].nodal.clone());
        let mut free = Vec::with_capacity(frame.members.len());
        for (index, member) in frame.members.iter().enumerate() {
            let loads = [CONSTANT, GROWING].map(|part| &loading[part].members[index]);
            let mut breaks = vec![0.0, member.length];
            for loads in loads {
                breaks.extend(loads.points.iter().map(|(at, _)| *at));
                breaks.extend(loads.lines.iter().flat_map(|line| line.over));
            }
            breaks.sort_by(f64::total_cmp);
            breaks.dedup();
            let diagrams = loads.map(|loads| Diagram::free(loads, &breaks));
            for (nodal, diagram) in equivalent.iter_mut().zip(&diagrams) {
                let [start, end] = diagram.ends();
                for (node, force) in
                    member.nodes.into_iter().zip([[0.0, -start[1], 0.0], [-end[0], end[1], 0.0]])
                {
                    add_scaled(&mut nodal[node], 1.0, &turn(member.axis, force, to_global));
                }
            }
            free.push(diagrams);
        }
        let sizes = [CONSTANT, GROWING].map(|part| {
            let nodal = equivalent[part].iter().map(|&[x, y, z]| [largest([x, y]), z]);
            let all = nodal.chain(free.iter().map(|free| free[part].sizes()));
            all.fold([0.0; 2], |most, next| [0, 1].map(|k| largest([most[k], next[k]])))
        });
        Self { name: name.into(), loading, free, equivalent, sizes }
    }

    /// The size of one part's loads as a moment, with `length` as the lever of forces.
    pub fn size(&self, part: usize, length: f64) -> f64 {
        largest([self.sizes[part][0] * length, self.sizes[part][1]])
    }

    /// Whether any force is held constant.
    pub fn has_constant(&self) -> bool {
        self.size(CONSTANT, 1.0) > 0.0
    }

    /// Whether a member's own loads bend it.
    pub fn bends(&self, member: usize) -> bool {
        // A load along a sloping bar leaves a trace of rounding across it.
        let traces = |free: &Diagram| {
            let [axial, moment] = free.sizes();
            moment > 1e-12 * axial * self.length(member)
        };
        self.free[member].iter().any(traces)
    }

    /// `p` at the given multiples of the two parts.
    pub fn loads(&self, factors: [f64; 2]) -> Nodal {
        let [constant, growing] = &self.equivalent;
        let mix = |(c, g): (&[f64; 3], &[f64; 3])| {
            [0, 1, 2].map(|k| factors[0] * c[k] + factors[1] * g[k])
        };
        constant.iter().zip(growing).map(mix).collect()
    }

    pub fn piece_count(&self, member: usize) -> usize {
        self.free[member][GROWING].pieces.len()
    }

    /// Every `(member, piece)`.
    pub fn all_pieces(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.free.len())
            .flat_map(|member| (0..self.piece_count(member)).map(move |piece| (member, piece)))
    }

    fn length(&self, member: usize) -> f64 {
        self.free[member][GROWING].pieces[self.piece_count(member) - 1].to
    }

    /// The free forces of the constant and of the growing loads over one piece.
    pub fn free_piece(&self, member: usize, piece: usize) -> [&Piece; 2] {
        [CONSTANT, GROWING].map(|part| &self.free[member][part].pieces[piece])
    }

    pub fn piece(&self, field: &Field, member: usize, piece: usize) -> Piece {
        let [constant, growing] = self.free_piece(member, piece);
        let mut piece = constant.mix(growing, field.factors);
        piece.add_basic(field.forces[member], self.length(member));
        piece
    }

    pub fn diagram(&self, field: &Field, member: usize) -> Diagram {
        Diagram {
            pieces: (0..self.piece_count(member))
                .map(|piece| self.piece(field, member, piece))
                .collect(),
        }
    }

    /// `[N, M]` at a section.
    pub fn forces_at(&self, field: &Field, station: Station) -> [f64; 2] {
        self.piece(field, station.member, station.piece).at(station.t)
    }

    /// A section's distance along its member.
    pub fn position(&self, station: Station) -> f64 {
        self.free[station.member][GROWING].pieces[station.piece].position(station.t)
    }

    /// The section at a member's start (`end` 0) or end (`end` 1).
    pub fn end(&self, member: usize, end: usize) -> Station {
        Station { member, piece: end * (self.piece_count(member) - 1), t: end as f64 }
    }

    /// The basic deformations caused by `[extension, rotation]` at a section. Equally, the
    /// coefficients of `[N, Ma, Mb]` in that weighted sum of the section's `[N, M]`.
    pub fn basic(&self, station: Station, [extension, rotation]: [f64; 2]) -> [f64; 3] {
        let share = self.position(station) / self.length(station.member);
        [extension, rotation * (1.0 - share), rotation * share]
    }

    /// The work that each part's free forces do on `[extension, rotation]` at a section.
    pub fn free_work(&self, station: Station, strain: [f64; 2]) -> [f64; 2] {
        self.free_piece(station.member, station.piece)
            .map(|piece| super::dot(piece.at(station.t), strain))
    }

    /// The forces that the supports must supply at each node: what is left when the members'
    /// ends and the applied loads are summed there.
    pub fn reactions(&self, frame: &Frame, field: &Field) -> Nodal {
        let mut sums: Nodal =
            self.loads(field.factors).into_iter().map(|load| load.map(|p| -p)).collect();
        for (index, (member, q)) in frame.members.iter().zip(&field.forces).enumerate() {
            for (ends, &force) in super::end_forces(frame, index).iter().zip(q) {
                member
                    .nodes
                    .iter()
                    .zip(ends)
                    .for_each(|(&node, end)| add_scaled(&mut sums[node], force, end));
            }
        }
        sums
    }
}
