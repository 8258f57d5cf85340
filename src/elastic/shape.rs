//! The exact deflected shape of a member, by integrating its strain and curvature.

use super::structure::{Response, Structure};
use crate::model::{Frame, Vector, to_global, to_local};
use crate::statics::{Actions, Diagram, Temperature, add_scaled, poly};

/// Sizes this close are equal, so that the first of two symmetric peaks is the one reported.
const TIE: f64 = 1e-9;

/// A member's displacements between its ends.
#[derive(Clone, Debug)]
pub(crate) struct Deflected {
    member: usize,
    axis: Vector,
    pieces: Vec<Stretch>,
}

/// Displacements along and across the member, as polynomials in the fraction of the stretch.
#[derive(Clone, Debug)]
struct Stretch {
    from: f64,
    to: f64,
    along: Vec<f64>,
    across: Vec<f64>,
}

/// The straight line between two nodes, which moves with them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chord {
    pub ends: [usize; 2],
    /// The unit vector 90° anticlockwise from the line, as that is seen in elevation.
    pub normal: Vector,
    origin: Vector,
    span: Vector,
    /// The one end that it moves with, without turning, if the other is free.
    root: Option<usize>,
}

impl Chord {
    pub fn new(frame: &Frame, ends: [usize; 2]) -> Self {
        let [origin, end] = ends.map(|node| frame.nodes[node].point());
        let span = end - origin;
        let normal = frame.kind.in_elevation(span / span.length()).normal();
        Self { ends, normal, origin, span, root: None }
    }

    pub fn rooted(self, root: Option<usize>) -> Self {
        Self { root, ..self }
    }

    /// How far its second end moves across it, relative to its first.
    pub fn drift(&self, moved: &[[f64; 3]]) -> f64 {
        let [start, end] = self.ends.map(|node| self.normal.dot(Vector::of(moved[node])));
        end - start
    }

    /// The second node's share in the chord's movement at a point.
    pub fn share(&self, point: Vector) -> f64 {
        if let Some(root) = self.root {
            return root as f64;
        }
        (point - self.origin).dot(self.span) / self.span.dot(self.span)
    }
}

impl Structure<'_> {
    pub fn deflected(&self, actions: &Actions, response: &Response, member: usize) -> Deflected {
        let frame = self.statics.frame;
        let bar = &frame.members[member];
        let mut heat = Temperature::default();
        for (loading, factor) in actions.loading.factored(response.field.factors) {
            heat.add(factor, loading.members[member].temperature);
        }
        let axis = frame.kind.in_elevation(bar.axis);
        let [start, end] = bar
            .nodes
            .map(|node| to_local(axis, frame.kind.translation(response.displacements[node])));
        let (compliance, diagram) =
            (&self.compliances[member], actions.diagram(&response.field, member));
        let [extension, turned, _] = compliance.deformation(&diagram, heat);
        let mut slope = (end.y - start.y) / bar.length - turned;
        let slack =
            if self.is_slack(member) { (end.x - start.x - extension) / bar.length } else { 0.0 };
        let mut reached = start;
        let pieces =
            compliance.strains(&diagram, heat).map(|([from, to], [mut strain, curvature])| {
                strain[0] += slack;
                if frame.is_grillage() {
                    // A twist moves no point of the member's axis.
                    strain.fill(0.0);
                }
                let slopes = poly::integral(&curvature, slope, to - from);
                let along = poly::integral(&strain, reached.x, to - from);
                let across = poly::integral(&slopes, reached.y, to - from);
                slope = poly::value(&slopes, 1.0);
                reached = Vector::new(poly::value(&along, 1.0), poly::value(&across, 1.0));
                Stretch { from, to, along, across }
            });
        Deflected { member, axis, pieces: pieces.collect() }
    }
}

/// A length of member whose ends have moved, as second-order analysis divides it.
pub(crate) struct Length {
    /// Its forces, cut at each kink.
    pub diagram: Diagram,
    /// The distance along the member and the rotation of each plastic kink.
    pub kinks: Vec<(f64, f64)>,
    /// The global displacements of its ends.
    pub ends: [Vector; 2],
    /// The global direction in which it bends away from its chord.
    pub normal: Vector,
}

impl Structure<'_> {
    /// The shape of a member that is a row of such lengths. Each stretches evenly.
    pub fn deflected_in(&self, member: usize, heat: Temperature, lengths: &[Length]) -> Deflected {
        let (axis, mut pieces) = (self.statics.frame.members[member].axis, Vec::new());
        for Length { diagram, kinks, ends, normal } in lengths {
            let (mut slope, mut reached, first) = (0.0, 0.0, pieces.len());
            let mut kinks = kinks.iter().peekable();
            for ([from, to], [_, curvature]) in self.compliances[member].strains(diagram, heat) {
                while let Some((_, rotation)) = kinks.next_if(|kink| kink.0 < (from + to) / 2.0) {
                    slope += rotation;
                }
                let slopes = poly::integral(&curvature, slope, to - from);
                let across = poly::integral(&slopes, reached, to - from);
                (slope, reached) = (poly::value(&slopes, 1.0), poly::value(&across, 1.0));
                pieces.push(Stretch { from, to, along: Vec::new(), across });
            }
            let (start, end) = (pieces[first].from, pieces[pieces.len() - 1].to);
            let [near, far, normal] =
                [ends[0], ends[1], *normal].map(|vector| to_local(axis, vector));
            for piece in &mut pieces[first..] {
                let share = [piece.from - start, piece.to - piece.from].map(|x| x / (end - start));
                add_scaled(&mut piece.across, -reached, &share);
                let bow = std::mem::take(&mut piece.across);
                [piece.along, piece.across] = [0, 1].map(|k| {
                    let mut moved: Vec<f64> = bow.iter().map(|term| term * normal[k]).collect();
                    moved[0] += near[k];
                    add_scaled(&mut moved, far[k] - near[k], &share);
                    moved
                });
            }
        }
        Deflected { member, axis, pieces }
    }
}

impl Stretch {
    /// The distances along the member at which a polynomial over the stretch has its extremes.
    fn places(&self, curve: &[f64]) -> Vec<f64> {
        poly::extremes(curve).into_iter().map(|t| self.from + t * (self.to - self.from)).collect()
    }
}

impl Deflected {
    /// The global displacement at a distance along the member.
    pub fn at(&self, distance: f64) -> Vector {
        let piece = &self.pieces
            [self.pieces.partition_point(|piece| piece.to < distance).min(self.pieces.len() - 1)];
        let t = (distance - piece.from) / (piece.to - piece.from);
        to_global(
            self.axis,
            Vector::new(poly::value(&piece.along, t), poly::value(&piece.across, t)),
        )
    }

    /// The displacement along the member's local y.
    pub fn across(&self, distance: f64) -> f64 {
        to_local(self.axis, self.at(distance)).y
    }

    /// Every distance at which [`Self::across`] may be least or greatest.
    pub fn turning_points(&self) -> impl Iterator<Item = f64> + '_ {
        self.pieces.iter().flat_map(|piece| piece.places(&piece.across))
    }

    /// The distance at which the member moves furthest, and how far.
    pub fn largest_movement(&self) -> (f64, f64) {
        let places = self.pieces.iter().flat_map(|piece| {
            let mut square = poly::product(&piece.across, &piece.across);
            add_scaled(&mut square, 1.0, &poly::product(&piece.along, &piece.along));
            piece.places(&square)
        });
        let sizes = places.map(|at| (at, self.at(at).length()));
        sizes.fold((0.0, 0.0), |best, next| if next.1 > best.1 * (1.0 + TIE) { next } else { best })
    }

    /// Where the member strays furthest from a chord, and how far along the chord's normal.
    pub fn furthest(&self, frame: &Frame, chord: &Chord, displacements: &[[f64; 3]]) -> (f64, f64) {
        let [first, second] =
            chord.ends.map(|node| chord.normal.dot(frame.kind.translation(displacements[node])));
        let line = |at: f64| first + (second - first) * chord.share(frame.point(self.member, at));
        let normal = to_local(self.axis, chord.normal);
        let mut best = (0.0, 0.0_f64);
        for piece in &self.pieces {
            let mut gap = vec![-line(piece.from), line(piece.from) - line(piece.to)];
            gap.resize(piece.across.len(), 0.0);
            add_scaled(&mut gap, normal.x, &piece.along);
            add_scaled(&mut gap, normal.y, &piece.across);
            for t in poly::extremes(&gap) {
                let value = poly::value(&gap, t);
                if value.abs() > best.1.abs() * (1.0 + TIE) {
                    best = (piece.from + t * (piece.to - piece.from), value);
                }
            }
        }
        best
    }
}
