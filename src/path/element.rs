//! One element of the mesh: how its nodes' movements deform it, and what its forces do along it.
//!
//! A length of member has five forces: its mean axial force N, its end moments, and the sizes P₁ and
//! P₂ of the moment N·w that its own bowing w adds. With ξ from 0 to 1 along it,
//!
//! ```text
//! M = M₀ + Ma (1 − ξ) + Mb ξ + P₁ ξ(1 − ξ) + P₂ ξ(1 − ξ)(1 − 2ξ),
//! w = −l (c₁ ξ(1 − ξ) + c₂ ξ(1 − ξ)(1 − 2ξ)).
//! ```
//!
//! The *bows* c₁ and c₂ are freedoms like a node's, and the chord may turn any amount. In first order
//! the chord stays where it was and there are no bows. A spring or a bearing is an element too.

use crate::model::Vector;
use crate::statics::poly::{self, Cubic};
use crate::statics::{Deformation, Factors, Parts, Piece, Resistance, Station, add_scaled, dot};

/// `[N, Ma, Mb, P₁, P₂]`, or the deformations that they work on.
pub(super) type Five = [f64; 5];
pub(super) type Square = [Five; 5];
/// One value for each of an element's freedoms: three at each end, and the two bows.
pub(super) type Eight = [f64; 8];

/// ∫ w′² dx over l, for a unit of each bow.
pub(super) const BOWING: [f64; 2] = [1.0 / 3.0, 1.0 / 5.0];
/// The moment under a unit of each force but the first, as a polynomial in ξ.
const SHAPES: [[f64; 4]; 4] =
    [[1.0, -1.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 1.0, -1.0, 0.0], [0.0, 1.0, -3.0, 2.0]];

#[derive(Debug)]
pub(super) struct Element {
    /// The frame's element that this is part of; `None` for a spring that cannot yield.
    pub member: Option<usize>,
    /// Its ends, as distances along the member.
    pub over: [f64; 2],
    /// Where each of its freedoms is among the mesh's.
    pub slots: [usize; 8],
    pub link: Link,
    /// Which of its forces exist.
    pub carried: [bool; 5],
    pub flexibility: Square,
    /// The deformations that each part of the loads causes with none of those forces.
    pub free: Parts<Five>,
    pub spans: Vec<Span>,
}

/// How an element is tied to its freedoms.
#[derive(Clone, Copy, Debug)]
pub(super) enum Link {
    Chord {
        /// Before any load, in the tilted frame.
        length: f64,
        axis: Vector,
        /// The same direction in the axes of each end's node.
        at_ends: [Vector; 2],
    },
    /// Its first freedom is held to the ground by its `force`th force.
    Ground { force: usize },
}

/// The part of one piece of member that lies in an element.
#[derive(Debug)]
pub(super) struct Span {
    /// The piece, and the fractions of it at which the span starts and ends.
    pub piece: usize,
    pub within: [f64; 2],
    /// M₀, and the axial force less its mean.
    pub free: Parts<Piece>,
    /// [`SHAPES`] in the fraction of the span.
    shapes: [Cubic; 4],
    pub resistance: Resistance,
}

/// An element's deformations, and their first and second derivatives by its freedoms.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Kinematics {
    pub deformations: Five,
    pub rows: [Eight; 5],
    /// The chord's rotation, and its length now.
    pub turn: f64,
    pub length: f64,
    /// How fast the ends part along the chord and across it.
    along: Eight,
    across: Eight,
    /// The length on which bowing acts; zero where the change of geometry is left out.
    bowed: f64,
}

impl Span {
    pub fn new(
        piece: usize,
        within: [f64; 2],
        free: Parts<Piece>,
        over: [f64; 2],
        resistance: Resistance,
    ) -> Self {
        let width = if over[1] > over[0] { over[1] - over[0] } else { 1.0 };
        let [from, to] = [free.growing.from, free.growing.to].map(|at| (at - over[0]) / width);
        Self {
            piece,
            within,
            free,
            shapes: SHAPES.map(|shape| Cubic(shape).over(from, to)),
            resistance,
        }
    }

    /// The forces along the span, under its element's forces and these multiples of the loads.
    pub fn forces(&self, forces: &Five, factors: Factors) -> Piece {
        let mut piece =
            self.free.constant.mix(&self.free.growing, [factors.constant, factors.growing]);
        piece.n.0[0] += forces[0];
        for (shape, force) in self.shapes.iter().zip(&forces[1..]) {
            (0..4).for_each(|power| piece.m.0[power] += force * shape.0[power]);
        }
        piece
    }

    /// The share of its squash load that one section carries.
    pub fn squash_share(&self, forces: &Piece, t: f64) -> f64 {
        self.resistance.at(t).relative(forces.at(t)).n.abs()
    }

    /// The element's deformations under a deformation at one section.
    pub fn basic(&self, t: f64, amount: Deformation) -> Five {
        let [a, b, c, d] = self.shapes.map(|shape| amount.rotation * shape.at(t));
        [amount.extension, a, b, c, d]
    }

    /// A section of the span, as one of the whole member.
    pub fn station(&self, member: usize, t: f64) -> Station {
        let [from, to] = self.within;
        Station { member, piece: self.piece, t: if t == 1.0 { to } else { from + t * (to - from) } }
    }
}

/// The moment at ξ under a unit of each force but the first.
pub(super) fn shapes_at(xi: f64) -> [f64; 4] {
    SHAPES.map(|shape| poly::value(&shape, xi))
}

impl Element {
    #[inline]
    pub fn gather(&self, values: &[f64]) -> Eight {
        let mut own = [0.0; 8];
        for (own, &slot) in own.iter_mut().zip(&self.slots) {
            *own = values[slot];
        }
        own
    }

    /// `turns` says whether the change of geometry counts.
    pub fn kinematics(&self, moved: &Eight, turns: bool) -> Kinematics {
        let mut kinematics = Kinematics::default();
        let (rest, [a, b]) = match self.link {
            Link::Chord { length, at_ends, .. } => (length, at_ends),
            Link::Ground { force } => {
                (kinematics.deformations[force], kinematics.rows[force][0]) = (-moved[0], -1.0);
                return kinematics;
            }
        };
        let along = [-a.x, -a.y, 0.0, b.x, b.y, 0.0, 0.0, 0.0];
        let across = [a.y, -a.x, 0.0, -b.y, b.x, 0.0, 0.0, 0.0];
        let (du, dv) = (dot(along, *moved), dot(across, *moved));
        let bows = [moved[6], moved[7]];
        let mut extension = du;
        kinematics = Kinematics { along, across, turn: dv / rest, length: rest, ..kinematics };
        if turns {
            let length = ((rest + du).powi(2) + dv * dv).sqrt();
            let (cos, sin) = ((rest + du) / length, dv / length);
            // This form keeps the digits of a tiny extension.
            extension = (du * (2.0 * rest + du) + dv * dv) / (length + rest);
            for k in 0..6 {
                kinematics.along[k] = cos * along[k] + sin * across[k];
                kinematics.across[k] = cos * across[k] - sin * along[k];
            }
            (kinematics.turn, kinematics.length, kinematics.bowed) = (sin.atan2(cos), length, rest);
        }
        let Kinematics { deformations, rows, turn, length, bowed, along, across } = &mut kinematics;
        rows[0] = *along;
        add_scaled(&mut rows[1], 1.0 / *length, across);
        add_scaled(&mut rows[2], -1.0 / *length, across);
        (rows[1][2], rows[2][5]) = (-1.0, 1.0);
        *deformations = [extension, *turn - moved[2], moved[5] - *turn, 0.0, 0.0];
        for (k, (bow, share)) in bows.into_iter().zip(BOWING).enumerate() {
            deformations[0] += *bowed * share * bow * bow / 2.0;
            (deformations[3 + k], rows[3 + k][6 + k], rows[0][6 + k]) =
                (share * bow, share, *bowed * share * bow);
        }
        kinematics
    }
}

impl Kinematics {
    /// The forces on the freedoms.
    #[inline]
    pub fn resisting(&self, forces: &Five) -> Eight {
        let mut resisting = [0.0; 8];
        for (row, &force) in self.rows.iter().zip(forces) {
            add_scaled(&mut resisting, force, row);
        }
        resisting
    }

    /// The change of the deformations as the freedoms move.
    #[inline]
    pub fn straining(&self, moved: &Eight) -> Five {
        let mut change = [0.0; 5];
        for (change, row) in change.iter_mut().zip(&self.rows) {
            *change = dot(*row, *moved);
        }
        change
    }

    /// The stiffness on the freedoms, of an element with this one under these forces.
    pub fn stiffness(&self, own: &Square, forces: &Five) -> [Eight; 8] {
        let mut stiffness = [[0.0; 8]; 8];
        for (row, own) in self.rows.iter().zip(own) {
            let resisting = self.resisting(own);
            for (line, &part) in stiffness.iter_mut().zip(row).filter(|(_, part)| **part != 0.0) {
                add_scaled(line, part, &resisting);
            }
        }
        if self.bowed != 0.0 {
            let [tension, shear] = self.leaning(forces);
            for (k, line) in stiffness.iter_mut().enumerate().take(6) {
                add_scaled(line, tension * self.across[k] + shear * self.along[k], &self.across);
                add_scaled(line, shear * self.across[k], &self.along);
            }
            (0..2).for_each(|k| stiffness[6 + k][6 + k] += forces[0] * self.bowed * BOWING[k]);
        }
        stiffness
    }

    /// The axial force and the shear, each over the chord's length.
    fn leaning(&self, forces: &Five) -> [f64; 2] {
        [forces[0] / self.length, (forces[2] - forces[1]) / self.length.powi(2)]
    }

    /// How those change as the freedoms move and the element's own forces do not.
    #[inline]
    pub fn geometric(&self, forces: &Five, moved: &Eight) -> Eight {
        if self.bowed == 0.0 {
            return [0.0; 8];
        }
        let [tension, shear] = self.leaning(forces);
        let (du, dv) = (dot(self.along, *moved), dot(self.across, *moved));
        let mut change = [0.0; 8];
        add_scaled(&mut change, tension * dv + shear * du, &self.across);
        add_scaled(&mut change, shear * dv, &self.along);
        (0..2).for_each(|k| change[6 + k] = forces[0] * self.bowed * BOWING[k] * moved[6 + k]);
        change
    }
}

#[inline]
pub(super) fn times(matrix: &Square, vector: &Five) -> Five {
    let mut product = [0.0; 5];
    for (product, row) in product.iter_mut().zip(matrix) {
        *product = dot(*row, *vector);
    }
    product
}

/// `matrix += factor × vector vectorᵀ`.
#[inline]
pub(super) fn add_square(matrix: &mut Square, factor: f64, vector: &Five) {
    for (row, &part) in matrix.iter_mut().zip(vector) {
        add_scaled(row, factor * part, vector);
    }
}

/// The inverse of a positive definite matrix over the `carried` rows, and zero elsewhere.
pub(super) fn inverse(matrix: &Square, carried: [bool; 5]) -> Square {
    let mut inverse: Square = std::array::from_fn(|i| {
        std::array::from_fn(|j| if carried[i] && carried[j] { matrix[i][j] } else { 0.0 })
    });
    // Gauss–Jordan elimination in place.
    for k in (0..5).filter(|&k| carried[k]) {
        let pivot = 1.0 / std::mem::replace(&mut inverse[k][k], 1.0);
        let row = inverse[k].map(|entry| entry * pivot);
        for other in &mut inverse {
            let factor = std::mem::replace(&mut other[k], 0.0);
            (0..5).for_each(|j| other[j] -= factor * row[j]);
        }
        inverse[k] = row;
    }
    inverse
}
