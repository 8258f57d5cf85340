//! Axial force and bending moment along a member, as piecewise polynomials.

use itertools::Itertools;

use super::poly::Cubic;
use super::{Deformation, Forces, MemberLoads, largest};
use crate::model::Vector;

/// Moments that differ by less than this share tie, and the first is the one reported.
const TIE: f64 = 1e-12;

/// The forces between two changes of load or of segment, as polynomials in the fraction `t` of that
/// stretch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub from: f64,
    pub to: f64,
    pub n: Cubic,
    pub m: Cubic,
}

impl Piece {
    pub fn width(&self) -> f64 {
        self.to - self.from
    }

    /// The distance along the member.
    pub fn position(&self, t: f64) -> f64 {
        if t == 1.0 { self.to } else { self.from + t * self.width() }
    }

    /// Whether it has no length, as in a connection or a bearing.
    pub fn is_point(&self) -> bool {
        self.from == self.to
    }

    /// The piece of no length that has the forces of one section of this one.
    pub fn point(&self, t: f64) -> Self {
        let (at, Forces { n, m }) = (self.position(t), self.at(t));
        Self { from: at, to: at, n: Cubic([n, 0.0, 0.0, 0.0]), m: Cubic([m, 0.0, 0.0, 0.0]) }
    }

    /// The part between two fractions of the piece.
    pub fn within(&self, [from, to]: [f64; 2]) -> Self {
        Self {
            from: self.position(from),
            to: self.position(to),
            n: self.n.over(from, to),
            m: self.m.over(from, to),
        }
    }

    /// Sizes that the forces exceed nowhere along the piece.
    pub fn hull(&self) -> Forces {
        let [n, m] = [self.n, self.m].map(|force| largest(force.controls(0.0, 1.0)));
        Forces { n, m }
    }

    #[inline]
    pub fn at(&self, t: f64) -> Forces {
        Forces { n: self.n.at(t), m: self.m.at(t) }
    }

    pub fn slope(&self, t: f64) -> Forces {
        Forces { n: self.n.slope(t), m: self.m.slope(t) }
    }

    /// The work of the forces on a deformation, along the piece.
    pub fn along(&self, on: Deformation) -> Cubic {
        Cubic([0, 1, 2, 3].map(|k| Forces { n: self.n.0[k], m: self.m.0[k] }.work(on)))
    }

    pub fn is_straight(&self) -> bool {
        self.n.is_straight() && self.m.is_straight()
    }

    pub fn shear_curve(&self) -> Cubic {
        Cubic(self.m.derivative().0.map(|coefficient| coefficient / self.width()))
    }

    pub fn shear(&self, t: f64) -> f64 {
        self.m.slope(t) / self.width()
    }

    /// Adds the forces that the basic forces cause in a member of this length.
    pub fn add_basic(&mut self, [axial, start, end]: [f64; 3], length: f64) {
        let shear = (end - start) / length;
        self.n.0[0] += axial;
        self.m.0[0] += start + shear * self.from;
        self.m.0[1] += shear * self.width();
    }

    /// `a × self + b × other`, for two pieces over the same stretch.
    #[inline]
    pub fn mix(&self, other: &Self, [a, b]: [f64; 2]) -> Self {
        let mut mixed = *self;
        for k in 0..4 {
            mixed.n.0[k] = a * self.n.0[k] + b * other.n.0[k];
            mixed.m.0[k] = a * self.m.0[k] + b * other.m.0[k];
        }
        mixed
    }
}

/// The forces along a whole member.
#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    /// Never empty.
    pub pieces: Vec<Piece>,
}

/// The least or the greatest value in a diagram.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extreme {
    pub piece: usize,
    pub t: f64,
    pub value: f64,
}

impl Diagram {
    /// The free diagram: the member simply supported, and held axially at its far end. `breaks`
    /// runs from 0 to its length through every point where a load acts, starts or stops.
    pub fn free(loads: &MemberLoads, breaks: &[f64]) -> Self {
        let jumps =
            |x: f64| loads.points.iter().filter(move |(at, _)| *at == x).map(|(_, force)| force);
        let (mut n, mut v, mut m) = (0.0, 0.0, 0.0);
        let mut pieces = Vec::with_capacity(breaks.len() - 1);
        for pair in breaks.windows(2) {
            let (from, to, width) = (pair[0], pair[1], pair[1] - pair[0]);
            for [along, across, couple] in jumps(from) {
                (n, v, m) = (n - along, v + across, m - couple);
            }
            let (mut first, mut last) = (Vector::ZERO, Vector::ZERO);
            for line in loads.lines.iter().filter(|line| line.over[0] <= from && to <= line.over[1])
            {
                (first, last) = (first + line.at(from), last + line.at(to));
            }
            let square = width * width;
            let piece = Piece {
                from,
                to,
                n: Cubic([n, -first.x * width, (first.x - last.x) * width / 2.0, 0.0]),
                m: Cubic([m, v * width, first.y * square / 2.0, (last.y - first.y) * square / 6.0]),
            };
            Forces { n, m } = piece.at(1.0);
            v += (first.y + last.y) * width / 2.0;
            pieces.push(piece);
        }
        let length = breaks[breaks.len() - 1];
        let at_end = m - jumps(length).map(|force| force[2]).sum::<f64>();
        pieces.iter_mut().for_each(|piece| piece.add_basic([0.0, 0.0, -at_end], length));
        Self { pieces }
    }

    /// `[N, V, M]` just inside the start and just inside the end.
    pub fn ends(&self) -> [[f64; 3]; 2] {
        let lengths = || self.pieces.iter().filter(|piece| !piece.is_point());
        [(lengths().next(), 0.0), (lengths().next_back(), 1.0)].map(|(piece, t)| {
            piece.map_or([0.0; 3], |piece| [piece.n.at(t), piece.shear(t), piece.m.at(t)])
        })
    }

    /// The forces at a distance along the member; at a load, those just before it.
    pub fn at(&self, at: f64) -> Forces {
        let piece = self.pieces.iter().find(|piece| !piece.is_point() && piece.to >= at);
        piece.map_or(Forces::default(), |piece| piece.at((at - piece.from) / piece.width()))
    }

    /// The forces between two distances that lie within one piece, or at one end.
    pub fn over(&self, [from, to]: [f64; 2]) -> Piece {
        let last = &self.pieces[self.pieces.len() - 1];
        let holds = |piece: &&Piece| !piece.is_point() && piece.to >= from.midpoint(to);
        let piece = self.pieces.iter().find(holds).unwrap_or(last);
        Piece { from, to, ..piece.within([from, to].map(|at| (at - piece.from) / piece.width())) }
    }

    /// The shear force at a distance along the member, as in [`Self::at`].
    pub fn shear_at(&self, at: f64) -> f64 {
        let piece = self.pieces.iter().find(|piece| !piece.is_point() && piece.to >= at);
        piece.map_or(0.0, |piece| piece.shear((at - piece.from) / piece.width()))
    }

    pub fn length(&self) -> f64 {
        self.pieces[self.pieces.len() - 1].to
    }

    /// The least and the greatest axial force, and where each acts.
    pub fn axial_range(&self) -> [Extreme; 2] {
        let pieces = self.pieces.iter().enumerate().filter(|(_, piece)| !piece.is_point());
        let forces = pieces.flat_map(|(piece, p)| {
            p.n.extremes().map(move |t| Extreme { piece, t, value: p.n.at(t) })
        });
        forces
            .minmax_by(|a, b| a.value.total_cmp(&b.value))
            .into_option()
            .unwrap_or_default()
            .into()
    }

    /// The position and value of the moment of largest size.
    pub fn largest_moment(&self) -> (f64, f64) {
        let candidates =
            self.pieces.iter().flat_map(|p| p.m.extremes().map(|t| (p.position(t), p.m.at(t))));
        candidates.fold((0.0, 0.0), |best, next| {
            if next.1.abs() > best.1.abs() * (1.0 + TIE) { next } else { best }
        })
    }

    /// The largest sizes of N and of M.
    pub fn sizes(&self) -> Forces {
        let axial =
            largest(self.pieces.iter().flat_map(|piece| piece.n.extremes().map(|t| piece.n.at(t))));
        Forces { n: axial, m: self.largest_moment().1.abs() }
    }
}
