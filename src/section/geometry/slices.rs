//! A shape's width as a function of height, and its integrals in closed form.
//!
//! Between two corners the width is a linear function plus multiples of √(r² − (z − c)²), one for
//! each circle that the strip cuts.

use super::chord::{Moments, chord_integrals, half_chord};
use super::outline::{Edge, Outline};

/// A strip comes to a tip if one end has less than this share of the other's width.
const TIP: f64 = 1e-6;

/// Horizontal strips from the bottom up, with z measured from the centroid.
#[derive(Debug)]
pub(crate) struct Slices {
    strips: Vec<Strip>,
    /// The centroid's height in the outline's coordinates.
    pub centroid: f64,
    pub total: Moments,
}

#[derive(Debug, Default)]
pub(crate) struct Strip {
    pub bottom: f64,
    pub top: f64,
    /// The linear part of the width, at the bottom and at the top.
    linear: [f64; 2],
    circles: Vec<Circle>,
    /// Of all the strips beneath.
    beneath: Moments,
    area: f64,
}

#[derive(Debug)]
struct Circle {
    centre: f64,
    radius: f64,
    /// How many half chords it adds to the width.
    weight: f64,
    /// Its `chord_integrals` at the bottom of the strip.
    start: Moments,
}

impl Strip {
    fn add(&mut self, edge: &Edge) {
        let sense = (edge.to[1] - edge.from[1]).signum();
        let Some(centre) = edge.centre else {
            self.linear[0] += sense * edge.y_at(self.bottom);
            self.linear[1] += sense * edge.y_at(self.top);
            return;
        };
        self.linear = self.linear.map(|width| width + sense * centre[0]);
        let (radius, weight) = (edge.radius(), sense * edge.side(centre));
        match self.circles.iter_mut().find(|c| c.centre == centre[1] && c.radius == radius) {
            Some(twin) => twin.weight += weight,
            None => {
                self.circles.push(Circle { centre: centre[1], radius, weight, start: [0.0; 3] })
            }
        }
    }

    fn linear_width(&self, z: f64) -> f64 {
        let share = (z - self.bottom) / (self.top - self.bottom);
        self.linear[0] + share * (self.linear[1] - self.linear[0])
    }

    pub fn width(&self, z: f64) -> f64 {
        let round = self.circles.iter().map(|c| c.weight * half_chord(c.radius, z - c.centre));
        self.linear_width(z) + round.sum::<f64>()
    }

    /// The moments of the whole shape below `z`, a height within this strip.
    pub fn below(&self, z: f64) -> Moments {
        let mut sum = self.beneath;
        // Simpson's rule is exact for the linear part.
        let (sixth, width) = ((z - self.bottom) / 6.0, self.linear_width(z));
        let middle = ((z + self.bottom) / 2.0, 2.0 * (self.linear[0] + width));
        for (at, weight) in [(self.bottom, self.linear[0]), middle, (z, width)] {
            let area = sixth * weight;
            sum = [sum[0] + area, sum[1] + area * at, sum[2] + area * at * at];
        }
        for circle in &self.circles {
            let end = chord_integrals(circle.centre, circle.radius, z);
            sum = [0, 1, 2].map(|k| sum[k] + circle.weight * (end[k] - circle.start[k]));
        }
        sum
    }

    /// A height with `area` of the shape below it: exact without circles, a first guess with them.
    fn trapezium_level(&self, area: f64) -> f64 {
        let (rest, rise) = (area - self.beneath[0], self.top - self.bottom);
        let [low, high] = [self.bottom, self.top].map(|z| self.width(z));
        let reached = (low * low + 2.0 * rest * (high - low) / rise).max(0.0).sqrt();
        // At the tip of a circle the area goes as the depth to the power 3/2.
        let depth = |area: f64| rise * (area.max(0.0) / self.area).powi(2).cbrt().min(1.0);
        let is_tip = |width: f64, other: f64| !self.circles.is_empty() && width < TIP * other;
        if is_tip(low, high) {
            self.bottom + depth(rest)
        } else if is_tip(high, low) {
            self.top - depth(self.area - rest)
        } else if rest > 0.0 {
            (self.bottom + 2.0 * rest / (low + reached)).min(self.top)
        } else {
            self.bottom
        }
    }

    /// A first guess at [`Slices::level`], which is exact where the width does not change.
    fn rectangle_level(&self, weights @ [a, b]: [f64; 2], target: f64) -> f64 {
        let rest =
            (target - weighed(weights, self.beneath)) / self.width(self.bottom.midpoint(self.top));
        let first = a + b * self.bottom;
        let reached = (first * first + 2.0 * b * rest).max(0.0).sqrt();
        let rise = if first > 0.0 { 2.0 * rest / (first + reached) } else { (reached - first) / b };
        (self.bottom + rise).max(self.bottom).min(self.top)
    }

    /// Newton's method from `z`, kept within the strip.
    fn level(&self, weights @ [a, b]: [f64; 2], target: f64, mut z: f64) -> (f64, Moments) {
        /// Bisection alone would reach the last digit in fewer.
        const MOST_STEPS: usize = 64;
        /// A step of this share of the strip leaves an error of its square.
        const LAST: f64 = 1e-8;
        let (mut low, mut high, mut moments) = (self.bottom, self.top, self.below(z));
        for _ in 0..MOST_STEPS {
            let short = target - weighed(weights, moments);
            if short.abs() <= 1e-14 * target {
                break;
            }
            *(if short > 0.0 { &mut low } else { &mut high }) = z;
            let newton = z + short / (self.width(z) * (a + b * z));
            let next = if low < newton && newton < high { newton } else { low.midpoint(high) };
            if next == z || (next == newton && (next - z).abs() <= LAST * (self.top - self.bottom))
            {
                return (next, moments);
            }
            (z, moments) = (next, self.below(next));
        }
        (z, moments)
    }
}

fn weighed([a, b]: [f64; 2], moments: Moments) -> f64 {
    a * moments[0] + b * moments[1]
}

impl Slices {
    pub(super) fn new(outline: &Outline) -> Self {
        let strip = |ends: &[f64]| Strip { bottom: ends[0], top: ends[1], ..Strip::default() };
        let mut strips: Vec<Strip> = outline.levels().windows(2).map(strip).collect();
        for edge in outline.edges().filter(|edge| edge.from[1] != edge.to[1]) {
            let (low, high) = (edge.from[1].min(edge.to[1]), edge.from[1].max(edge.to[1]));
            let first = strips.partition_point(|strip| strip.bottom < low);
            strips[first..].iter_mut().take_while(|s| s.top <= high).for_each(|s| s.add(edge));
        }
        let mut slices = Self { strips, centroid: 0.0, total: [0.0; 3] };
        // Going by way of mid-height keeps the digits of a shape drawn far from its origin.
        let [bottom, top] = slices.ends();
        slices.raise_origin((bottom + top) / 2.0);
        let offset = slices.total[1] / slices.total[0];
        if offset.abs() > 1e-13 * (top - bottom) {
            slices.raise_origin(offset);
        }
        slices
    }

    fn raise_origin(&mut self, by: f64) {
        self.centroid += by;
        self.total = [0.0; 3];
        self.strips.retain_mut(|strip| {
            (strip.bottom, strip.top) = (strip.bottom - by, strip.top - by);
            strip.top > strip.bottom
        });
        for strip in &mut self.strips {
            for circle in &mut strip.circles {
                circle.centre -= by;
                circle.start = chord_integrals(circle.centre, circle.radius, strip.bottom);
            }
            strip.beneath = self.total;
            self.total = strip.below(strip.top);
            strip.area = self.total[0] - strip.beneath[0];
        }
    }

    pub fn strips(&self) -> &[Strip] {
        &self.strips
    }

    /// The lowest and highest z.
    pub fn ends(&self) -> [f64; 2] {
        [self.strips.first().map_or(0.0, |s| s.bottom), self.strips.last().map_or(0.0, |s| s.top)]
    }

    /// The moments of the part below `z`.
    pub fn below(&self, z: f64) -> Moments {
        match self.strips.get(self.strips.partition_point(|strip| strip.top <= z)) {
            Some(strip) => strip.below(z.max(strip.bottom)),
            None => self.total,
        }
    }

    /// The height that has `area` below it, and the first moment of that area.
    pub fn split(&self, area: f64) -> (f64, f64) {
        if area >= self.total[0] {
            return (self.ends()[1], 0.0);
        }
        let strip = self.reaching([1.0, 0.0], area);
        let (z, moments) = strip.level([1.0, 0.0], area, strip.trapezium_level(area));
        (z, moments[1] + z * (area - moments[0]))
    }

    /// The height below which `∫ (a + bz) dA` is `target`, with the moments up to a height next to it.
    /// The integral must pass the target just once, and rising.
    pub fn level(&self, weights: [f64; 2], target: f64) -> (f64, Moments) {
        let strip = self.reaching(weights, target);
        strip.level(weights, target, strip.rectangle_level(weights, target))
    }

    fn reaching(&self, weights: [f64; 2], target: f64) -> &Strip {
        let index = self.strips.partition_point(|strip| weighed(weights, strip.beneath) <= target);
        &self.strips[index.saturating_sub(1)]
    }

    pub fn plastic_modulus(&self) -> f64 {
        -2.0 * self.split(self.total[0] / 2.0).1
    }
}
