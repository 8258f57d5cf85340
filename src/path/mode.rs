//! The ways in which the mesh can yield, each followed along its span to where it is nearest.
//!
//! A *mode* is one branch of the yield condition at one peak of the diagram. Its *excess* is a
//! convex function of its element's forces, whether the peak stays put or travels.

use super::element::{Five, Span};
use super::mesh::Mesh;
use crate::statics::{Branch, Deformation, Excess, Factors, Forces, Part, Piece, largest};

/// The step of the differences that locate a peak, as a share of the span.
const STEP: f64 = 1e-3;
/// An excess that curves less than this is straight, and peaks at an end.
const STRAIGHT: f64 = 1e-6;
/// An excess that curves less than this is level. Yield spreads along it, and its peak leaps about, so
/// hinges stay where they are for a step and others join them.
const LEVEL: f64 = 1e-3;
/// Past this share of its squash load a member yields mostly by stretching or shortening, so it matters
/// little where its hinges are, and it is level up to the second number.
const NEAR_SQUASH: f64 = 0.8;
const BRISK_LEVEL: f64 = 0.02;
/// A peak is found once Newton's method moves it less than this, and may move this far in one go.
const SETTLED: f64 = 1e-7;
const STRIDE: f64 = 0.25;
const MOST_STRIDES: usize = 12;
/// Peaks of one branch this close on a span are the same.
const SAME: f64 = 1e-4;
/// A first guess at a peak is within this of its excess.
const GUESSED: f64 = 0.06;

#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    pub element: usize,
    pub span: usize,
    pub branch: Branch,
    pub t: f64,
    /// The plastic work so far in this step. For a slack bar or a support that has lifted, it is
    /// the whole gap, which has to close again before any force returns.
    pub amount: f64,
    pub excess: Excess,
    /// The excess's second derivative along the span, if the peak lies inside it; otherwise zero.
    bend: f64,
    /// Whether it stays where it is inside a level span.
    is_held: bool,
    /// Whether it is so near its squash load that yield may spread from it in long steps.
    pub is_brisk: bool,
}

/// The derivatives of a mode's excess by its element's five forces and by the load.
pub(super) type Gradient = (Five, f64);

impl Mode {
    /// Moves a mode to the nearest peak of these forces, and finds its excess there.
    pub fn follow(mut self, span: &Span, forces: &Piece) -> Self {
        let at = |t: f64| span.resistance.at(t).excess(self.branch, forces.at(t));
        self.bend = 0.0;
        if self.is_held {
            // Only its excess changes.
        } else if self.branch.is_axial() && span.resistance.is_uniform() && forces.n.is_level() {
            // A bar yields all along, and its middle stands for it.
            self.t = if forces.is_point() { 0.0 } else { 0.5 };
        } else if can_travel(span, forces) {
            for _ in 0..MOST_STRIDES {
                let centre = self.t.clamp(STEP, 1.0 - STEP);
                let [before, here, after] = [-STEP, 0.0, STEP].map(|by| at(centre + by).value);
                let (slope, bend) = (
                    (after - before) / (2.0 * STEP),
                    (after - 2.0 * here + before) / (STEP * STEP),
                );
                let aim = match self.t {
                    _ if bend < -STRAIGHT => centre - slope / bend,
                    0.0 | 1.0 => self.t,
                    _ => f64::from(slope > 0.0),
                };
                let next = aim.clamp(self.t - STRIDE, self.t + STRIDE).clamp(0.0, 1.0);
                let moved = (next - std::mem::replace(&mut self.t, next)).abs();
                self.bend = if next > 0.0 && next < 1.0 { bend.min(-STRAIGHT) } else { 0.0 };
                if moved < SETTLED {
                    break;
                }
            }
        } else if self.t > 0.0 && self.t < 1.0 {
            self.t = f64::from(at(1.0).value > at(0.0).value);
        }
        self.excess = at(self.t);
        self
    }

    /// Holds a mode for the next step if its span is level, and otherwise frees it.
    pub fn settle(mut self, span: &Span, forces: &Piece, mesh: &Mesh) -> Self {
        let was_held = std::mem::take(&mut self.is_held);
        self.is_brisk = mesh.is_brisk
            && span.resistance.first().interacts()
            && span.squash_share(forces, self.t) > NEAR_SQUASH;
        let level = if self.is_brisk { BRISK_LEVEL } else { LEVEL };
        let holds_ends = mesh.holds_ends || self.is_brisk;
        let is_free = self.travels() || (holds_ends && can_travel(span, forces));
        if was_held || (is_free && self.bend > -level) {
            let is_near = |t: f64| {
                let excess = span.resistance.at(t).excess(self.branch, forces.at(t));
                (excess.value - self.excess.value).abs() < level
            };
            if [0.0, 0.5, 1.0].into_iter().all(is_near) {
                (self.is_held, self.bend) = (true, 0.0);
            } else if was_held {
                return self.follow(span, forces);
            }
        }
        self
    }

    pub fn is_held(&self) -> bool {
        self.is_held
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.key() == other.key() && (self.t - other.t).abs() < SAME
    }

    pub fn key(&self) -> (usize, usize, Branch) {
        (self.element, self.span, self.branch)
    }

    pub fn is_slack(&self) -> bool {
        self.excess.is_slack
    }

    /// Whether its peak is free to move along the span.
    pub fn travels(&self) -> bool {
        self.bend < 0.0
    }

    /// The plastic deformation, or the gap.
    pub fn deformation(&self) -> Deformation {
        self.excess.normal * self.amount
    }

    pub fn gradient(&self, span: &Span, part: Part) -> Gradient {
        gradient(span, part, self.t, self.excess.normal)
    }

    /// The second derivatives of the excess, as the sum of `weight × gradient²` over these terms:
    /// one for the curve of the yield surface, and one for the travel of the peak.
    pub fn curvatures(
        &self,
        span: &Span,
        forces: &Piece,
        part: Part,
    ) -> [Option<(f64, Gradient)>; 2] {
        let curve = span.resistance.first().is_curved().then(|| {
            let weight = span.resistance.at(self.t).curvature(self.branch, forces.at(self.t));
            (weight, gradient(span, part, self.t, Deformation::extension(1.0)))
        });
        [curve, self.travels().then(|| (-1.0 / self.bend, self.drift(span, forces, part)))]
    }

    /// How far along its span the peak moves, to first order, as the forces and the load change.
    pub fn travel(&self, span: &Span, forces: &Piece, part: Part, change: Gradient) -> f64 {
        if self.travels() {
            -along(self.drift(span, forces, part), change) / self.bend
        } else {
            0.0
        }
    }

    /// The derivative of the gradient along the span.
    fn drift(&self, span: &Span, forces: &Piece, part: Part) -> Gradient {
        let centre = self.t.clamp(STEP, 1.0 - STEP);
        let [before, after] = [centre - STEP, centre + STEP].map(|t| {
            gradient(span, part, t, span.resistance.at(t).excess(self.branch, forces.at(t)).normal)
        });
        let rate = |before: f64, after: f64| (after - before) / (2.0 * STEP);
        (std::array::from_fn(|k| rate(before.0[k], after.0[k])), rate(before.1, after.1))
    }
}

fn can_travel(span: &Span, forces: &Piece) -> bool {
    !forces.is_point() && (!forces.is_straight() || !span.resistance.is_uniform())
}

fn gradient(span: &Span, part: Part, t: f64, normal: Deformation) -> Gradient {
    (span.basic(t, normal), span.free[part].at(t).work(normal))
}

/// The change of what has this gradient, under a change of forces and of load.
pub(super) fn along(gradient: Gradient, change: Gradient) -> f64 {
    crate::statics::dot(gradient.0, change.0) + gradient.1 * change.1
}

impl Mesh<'_> {
    pub fn span(&self, mode: &Mode) -> &Span {
        &self.elements[mode.element].spans[mode.span]
    }

    /// A mode at its peak under these forces.
    pub fn follow(&self, mode: Mode, forces: &Five, factors: Factors) -> Mode {
        let span = self.span(&mode);
        mode.follow(span, &span.forces(forces, factors))
    }

    /// Every mode whose excess is above `floor`, in order of element.
    pub fn modes_above(&self, forces: &[Five], factors: Factors, floor: f64) -> Vec<Mode> {
        let mut found = Vec::new();
        for (element, forces) in forces.iter().enumerate() {
            self.add_modes_above(element, forces, factors, floor, &mut found);
        }
        found
    }

    pub fn add_modes_above(
        &self,
        element: usize,
        forces: &Five,
        factors: Factors,
        floor: f64,
        found: &mut Vec<Mode>,
    ) {
        for (index, span) in self.elements[element].spans.iter().enumerate() {
            let (forces, first) = (span.forces(forces, factors), found.len());
            if span.resistance.is_surely_below(&forces, 1.0 + floor) {
                continue;
            }
            for branch in span.resistance.first().branches() {
                for t in guesses(span, &forces, branch, floor) {
                    let (amount, excess, bend, is_held, is_brisk) = Default::default();
                    let mode = Mode {
                        element,
                        span: index,
                        branch,
                        t,
                        amount,
                        excess,
                        bend,
                        is_held,
                        is_brisk,
                    };
                    let mode = mode.follow(span, &forces).settle(span, &forces, self);
                    if mode.excess.value > floor
                        && !found[first..].iter().any(|other| other.is_like(&mode))
                    {
                        found.push(mode);
                    }
                }
            }
        }
    }

    /// About the fastest change of any excess, when the forces and the load change at these rates.
    pub fn pace(&self, forces: &[Five], factors: Factors) -> f64 {
        let each = self.elements.iter().zip(forces).flat_map(|(element, forces)| {
            element.spans.iter().map(move |span| {
                let (capacity, Forces { n, m }) =
                    (span.resistance.first(), span.forces(forces, factors).hull());
                let slack =
                    capacity.slack().map_or(0.0, |face| Forces { n, m }.work(face.normal).abs());
                slack.max(n / capacity.np.typical() + m / capacity.mp.typical())
            })
        });
        largest(each)
    }
}

/// The ends of a span, and points near each peak inside it, from which the excess may rise above `least`.
fn guesses(span: &Span, forces: &Piece, branch: Branch, least: f64) -> Vec<f64> {
    let at = |t: f64| span.resistance.at(t).excess(branch, forces.at(t));
    let floor = least - GUESSED;
    if forces.is_point() {
        return [0.0].into_iter().filter(|&t| at(t).value > floor).collect();
    }
    let Some(samples) = span.resistance.samples_under(forces) else {
        let ends = [0.0, 1.0].map(at);
        // A frame's excess is linear in M and convex in N, so it is at most that of the worst moment
        // with the axial force of one end.
        let is_short = |(t, end): (f64, &Excess)| {
            let rise = |to: f64| end.normal.rotation * (forces.m.at(to) - forces.m.at(t));
            forces.m.extremes().all(|to| end.value + rise(to) <= least)
        };
        if forces.n.is_straight() && [0.0, 1.0].into_iter().zip(&ends).all(is_short) {
            return Vec::new();
        }
        let normals = ends.iter().take(if forces.n.is_level() { 1 } else { 2 });
        let tops = normals.flat_map(|end| {
            let along = forces.along(end.normal);
            along.turning_points().filter(move |&t| along.derivative().slope(t) < 0.0)
        });
        let ends = [0.0, 1.0].into_iter().zip(ends).filter(|(_, end)| end.value > floor);
        return ends.map(|(t, _)| t).chain(tops.filter(|&t| at(t).value > floor)).collect();
    };
    let values: Vec<f64> = samples.iter().map(|&t| at(t).value).collect();
    let is_top = |&k: &usize| {
        k == 0 || k + 1 == values.len() || (values[k] > values[k - 1] && values[k] >= values[k + 1])
    };
    let may_pass = |&k: &usize| values[k] + hidden_rise(samples, &values, k) > floor;
    (0..values.len()).filter(is_top).filter(may_pass).map(|k| samples[k]).collect()
}

/// How far a peak may rise above the `k`th sample, which is the highest around: as far as a parabola
/// that curves like the samples does in half their spacing.
fn hidden_rise(samples: &[f64], values: &[f64], k: usize) -> f64 {
    if k == 0 || k + 1 == values.len() {
        return 0.0;
    }
    let k = k.clamp(2, values.len() - 3);
    let [before, after] = [k - 1, k].map(|j| samples[j + 1] - samples[j]);
    let fall = (values[k] - values[k - 1]) / before + (values[k] - values[k + 1]) / after;
    fall.max(0.0) / (before + after) * (before.max(after) / 2.0).powi(2)
}
