//! A combination's loads, prepared for analysis, and fields of force in equilibrium with them.

use super::poly::Cubic;
use super::{
    Deformation, Diagram, Factors, Forces, Loading, Nodal, Part, Parts, Piece, add_scaled, largest,
    turn,
};
use crate::model::{Combination, Frame, Node, Restraint, to_local};

/// A segment's end this close to a load, as a share of the member, is at the load.
const SAME_POINT: f64 = 1e-9;
/// A load along a sloping bar leaves about this share of rounding across it.
const TRACE: f64 = 1e-12;
/// A load beside a support can leave this share of itself to the frame by rounding alone.
const ROUNDING: f64 = 1e-14;

/// The constant and the growing loads of one combination.
#[derive(Clone, Debug)]
pub(crate) struct Actions {
    pub name: String,
    pub loading: Parts<Loading>,
    /// Each element's free diagrams, the two parts cut into the same pieces. Each piece lies in one
    /// segment, so a connection or a bearing is a piece of no length.
    pub free: Vec<Parts<Diagram>>,
    /// `p`: the nodal loads, and what the simply supported members hand to their nodes.
    pub equivalent: Parts<Nodal>,
    /// Each part's largest force and largest moment.
    sizes: Parts<Forces>,
}

/// Forces throughout the frame.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// `[N, Ma, Mb]` for each element.
    pub forces: Vec<[f64; 3]>,
    /// The multiples of the loads that it carries.
    pub factors: Factors,
}

/// A cross-section of a member. Naming the piece tells the two sides of a point load apart, and
/// a connection from the section beside it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Station {
    /// An element: past the members come the bearings.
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
        Self { forces: forces.collect(), factors: self.factors.mix(other.factors, [a, b]) }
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
        Self::from_loadings(
            frame,
            &combination.name,
            Parts { constant: part(true), growing: part(false) },
        )
    }

    /// The combination with every load growing.
    pub fn proportional(frame: &Frame, combination: &Combination) -> Self {
        Self::growing(frame, &combination.name, Loading::new(frame, &combination.terms))
    }

    pub fn growing(frame: &Frame, name: &str, loading: Loading) -> Self {
        Self::from_loadings(
            frame,
            name,
            Parts { constant: Loading::new(frame, []), growing: loading },
        )
    }

    pub fn from_loadings(frame: &Frame, name: &str, loading: Parts<Loading>) -> Self {
        let mut equivalent = loading.map(|loading| loading.nodal.clone());
        let mut free = Vec::with_capacity(frame.element_count());
        for (index, member) in frame.members.iter().enumerate() {
            if let Some(joint) = joint_diagram(frame, index) {
                free.push(Parts { constant: joint.clone(), growing: joint });
                continue;
            }
            let diagrams = free_diagrams(frame, index, &loading);
            for part in Part::BOTH {
                let [start, end] = diagrams[part].ends();
                let handed = [[0.0, -start[1], 0.0], [-end[0], end[1], 0.0]];
                for (node, force) in member.nodes.into_iter().zip(handed) {
                    let global = frame.kind.to_node(member.axis, force);
                    add_scaled(&mut equivalent[part][node], 1.0, &global);
                }
            }
            free.push(diagrams);
        }
        free.resize(
            frame.element_count(),
            Parts::from_fn(|_| Diagram { pieces: vec![unloaded((0.0, 0.0))] }),
        );
        let length = frame.typical_length();
        let sizes = Parts::from_fn(|part| {
            let along = free.iter().enumerate().filter(|(k, _)| frame.masonry_of(*k).is_none());
            let along = greatest(along.map(|(_, free)| free[part].sizes()));
            let loads = frame.nodes.iter().zip(&equivalent[part]);
            // A load that goes straight into a support would make the others look like rounding.
            let working = greatest([along, nodal_size(frame, length, loads.map(unsupported))]);
            let all =
                greatest([along, nodal_size(frame, length, equivalent[part].iter().copied())]);
            let moment = |size: Forces| largest([size.n * length, size.m]);
            if moment(working) > ROUNDING * moment(all) { working } else { all }
        });
        Self { name: name.into(), loading, free, equivalent, sizes }
    }

    /// The size of one part's loads as a moment, with `length` as the lever of forces.
    pub fn size(&self, part: Part, length: f64) -> f64 {
        largest([self.sizes[part].n * length, self.sizes[part].m])
    }

    /// Whether any force is held constant.
    pub fn has_constant(&self) -> bool {
        self.size(Part::Constant, 1.0) > 0.0
    }

    /// Whether a member's own loads bend it.
    pub fn bends(&self, member: usize) -> bool {
        let mut sizes = self.free[member].iter().map(Diagram::sizes);
        sizes.any(|Forces { n, m }| m > TRACE * n * self.length(member))
    }

    /// `p` at the given multiples of the two parts.
    pub fn loads(&self, factors: Factors) -> Nodal {
        let mix = |(c, g): (&[f64; 3], &[f64; 3])| {
            [0, 1, 2].map(|k| factors.constant * c[k] + factors.growing * g[k])
        };
        self.equivalent.constant.iter().zip(&self.equivalent.growing).map(mix).collect()
    }

    pub fn piece_count(&self, element: usize) -> usize {
        self.free[element].growing.pieces.len()
    }

    /// Every `(element, piece)`.
    pub fn all_pieces(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.free.len())
            .flat_map(|element| (0..self.piece_count(element)).map(move |piece| (element, piece)))
    }

    /// The pieces of a member that have a length.
    pub fn lengths(&self, member: usize) -> impl DoubleEndedIterator<Item = usize> + '_ {
        let pieces = &self.free[member].growing.pieces;
        (0..pieces.len()).filter(|&piece| !pieces[piece].is_point())
    }

    /// A bearing has no length, and any will do for it.
    fn length(&self, element: usize) -> f64 {
        let length = self.free[element].growing.pieces[self.piece_count(element) - 1].to;
        if length > 0.0 { length } else { 1.0 }
    }

    /// The free forces over one piece.
    pub fn free_piece(&self, element: usize, piece: usize) -> Parts<&Piece> {
        self.free[element].map(|diagram| &diagram.pieces[piece])
    }

    pub fn piece(&self, field: &Field, element: usize, piece: usize) -> Piece {
        let Parts { constant, growing } = self.free_piece(element, piece);
        let mut forces = constant.mix(growing, [field.factors.constant, field.factors.growing]);
        let [axial, start, end] = field.forces[element];
        let moments = if self.slides(element, piece) { [end - start; 2] } else { [start, end] };
        forces.add_basic([axial, moments[0], moments[1]], self.length(element));
        forces
    }

    /// The forces along a member, without its connections.
    pub fn diagram(&self, field: &Field, member: usize) -> Diagram {
        Diagram { pieces: self.lengths(member).map(|k| self.piece(field, member, k)).collect() }
    }

    pub fn forces_at(&self, field: &Field, station: Station) -> Forces {
        self.piece(field, station.member, station.piece).at(station.t)
    }

    /// A section's distance along its member.
    pub fn position(&self, station: Station) -> f64 {
        self.free[station.member].growing.pieces[station.piece].position(station.t)
    }

    /// Whether a station is a connection or a bearing.
    pub fn is_point(&self, station: Station) -> bool {
        self.free[station.member].growing.pieces[station.piece].is_point()
    }

    /// Whether a piece is the one at which a joint in masonry slides. Its moment is the shear times
    /// the element's length, and its rotation the slip towards local −y over that length.
    pub fn slides(&self, element: usize, piece: usize) -> bool {
        let pieces = &self.free[element].growing.pieces;
        piece > 0 && pieces[piece].is_point() && pieces[piece - 1].is_point()
    }

    /// The section at a member's start (`end` 0) or end (`end` 1).
    pub fn end(&self, member: usize, end: usize) -> Station {
        let mut pieces = self.lengths(member);
        let piece = if end == 0 { pieces.next() } else { pieces.next_back() };
        piece.map_or(Station { member, piece: 0, t: 0.0 }, |piece| Station {
            member,
            piece,
            t: end as f64,
        })
    }

    /// The connection at one end of a member, if it has one.
    pub fn connection(&self, member: usize, end: usize) -> Option<Station> {
        let station = Station { member, piece: end * (self.piece_count(member) - 1), t: 0.0 };
        self.is_point(station).then_some(station)
    }

    /// The section at a distance along a member; at a load, the one just before it.
    pub fn station(&self, member: usize, at: f64) -> Station {
        let pieces = &self.free[member].growing.pieces;
        match self.lengths(member).find(|&piece| pieces[piece].to >= at) {
            Some(piece) => {
                Station { member, piece, t: (at - pieces[piece].from) / pieces[piece].width() }
            }
            None => self.end(member, 1),
        }
    }

    /// The basic deformations caused by a deformation at a section. Equally, the coefficients of
    /// `[N, Ma, Mb]` in the work of the section's forces on it.
    pub fn basic(&self, station: Station, amount: Deformation) -> [f64; 3] {
        if self.slides(station.member, station.piece) {
            return [amount.extension, -amount.rotation, amount.rotation];
        }
        let share = self.position(station) / self.length(station.member);
        [amount.extension, amount.rotation * (1.0 - share), amount.rotation * share]
    }

    /// The work that each part's free forces do on a deformation at a section.
    pub fn free_work(&self, station: Station, amount: Deformation) -> Parts<f64> {
        self.free_piece(station.member, station.piece).map(|free| free.at(station.t).work(amount))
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

/// What is left of a node's load once its support has taken its share, in the node's axes.
fn unsupported((node, load): (&Node, &[f64; 3])) -> [f64; 3] {
    let (local, restraints) = (turn(node.axis(), *load, to_local), node.restraints());
    std::array::from_fn(|k| if restraints[k] == Restraint::Held { 0.0 } else { local[k] })
}

/// `span` is the lever of a grillage's loads.
fn nodal_size(frame: &Frame, span: f64, loads: impl Iterator<Item = [f64; 3]>) -> Forces {
    let (span, mut total) = (if frame.is_grillage() { span } else { 1.0 }, 0.0);
    let each = loads.map(|[x, y, z]| Forces { n: largest([x, y]), m: z * span });
    let most = greatest(each.inspect(|own| total += own.n));
    // No one block's weight says how large the forces in masonry are.
    if frame.has_masonry() { Forces { n: total, ..most } } else { most }
}

fn greatest(forces: impl IntoIterator<Item = Forces>) -> Forces {
    forces.into_iter().fold(Forces::default(), |most, next| Forces {
        n: largest([most.n, next.n]),
        m: largest([most.m, next.m]),
    })
}

fn unloaded((from, to): (f64, f64)) -> Piece {
    Piece { from, to, n: Cubic::default(), m: Cubic::default() }
}

/// If a member is a joint in masonry, its pieces: one of no length at which it opens, another if it
/// can slide, and the rigid lengths beside them. Its blocks carry the loads.
fn joint_diagram(frame: &Frame, member: usize) -> Option<Diagram> {
    let (at, (_, masonry)) = frame.joint_in(member).zip(frame.masonry_of(member))?;
    let rigid = |(from, to): (f64, f64)| (from < to).then_some((from, to));
    let after = rigid((at, frame.members[member].length));
    let pieces = [rigid((0.0, at)), Some((at, at)), masonry.friction.and(Some((at, at))), after];
    Some(Diagram { pieces: pieces.into_iter().flatten().map(unloaded).collect() })
}

/// A member's free diagrams, cut wherever a load or a segment starts or stops.
fn free_diagrams(frame: &Frame, member: usize, loading: &Parts<Loading>) -> Parts<Diagram> {
    let (bar, loads) = (&frame.members[member], loading.map(|loading| &loading.members[member]));
    let mut breaks = vec![0.0, bar.length];
    for loads in loads.iter() {
        breaks.extend(loads.points.iter().map(|(at, _)| *at));
        breaks.extend(loads.lines.iter().flat_map(|line| line.over));
    }
    for segment in if bar.is_plain() { Vec::new() } else { frame.segments(member) } {
        if breaks.iter().all(|at| (at - segment.to).abs() > SAME_POINT * bar.length) {
            breaks.push(segment.to);
        }
    }
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    loads.map(|loads| {
        let Diagram { mut pieces } = Diagram::free(loads, &breaks);
        if bar.joints[0].is_connection() {
            pieces.insert(0, pieces[0].point(0.0));
        }
        if bar.joints[1].is_connection() {
            pieces.push(pieces[pieces.len() - 1].point(1.0));
        }
        Diagram { pieces }
    })
}
