//! Polynomials on [0, 1], lowest power first.

use itertools::Itertools;

/// A root is settled once a step moves it less than this.
const ROOT: f64 = 1e-14;
/// The same for the place of a maximum, whose value is then exact to rounding.
const TOP: f64 = 1e-8;
/// More steps than either search needs.
const STEPS: usize = 100;

/// The shape of any force diagram between load points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cubic(pub [f64; 4]);

impl Cubic {
    #[inline]
    pub fn at(&self, t: f64) -> f64 {
        let [a, b, c, d] = self.0;
        a + t * (b + t * (c + t * d))
    }

    pub fn slope(&self, t: f64) -> f64 {
        let [_, b, c, d] = self.0;
        b + t * (2.0 * c + 3.0 * d * t)
    }

    /// The same curve in the fraction of the stretch from `from` to `to`.
    pub fn over(&self, from: f64, to: f64) -> Self {
        let width = to - from;
        let square = self.0[2] + 3.0 * self.0[3] * from;
        Self([
            self.at(from),
            self.slope(from) * width,
            square * width * width,
            self.0[3] * width.powi(3),
        ])
    }

    pub fn derivative(&self) -> Self {
        let [_, b, c, d] = self.0;
        Self([b, 2.0 * c, 3.0 * d, 0.0])
    }

    /// The points strictly inside (0, 1) where it changes sign, in order.
    pub fn zeros(&self) -> impl Iterator<Item = f64> + '_ {
        let values = self.extremes().map(|t| (t, self.at(t))).tuple_windows();
        values.filter(|(a, b)| a.1 * b.1 < 0.0).map(|(a, b)| root(|t| self.at(t), a, b))
    }

    pub fn is_zero(&self) -> bool {
        self.0 == [0.0; 4]
    }

    pub fn is_straight(&self) -> bool {
        self.0[2] == 0.0 && self.0[3] == 0.0
    }

    /// A zero between each two neighbouring samples that differ in sign.
    pub fn zeros_among(self, samples: &[f64]) -> impl Iterator<Item = f64> {
        let pairs = samples.windows(2).map(move |pair| [0, 1].map(|k| (pair[k], self.at(pair[k]))));
        pairs.filter(|[a, b]| a.1 * b.1 < 0.0).map(move |[a, b]| root(|t| self.at(t), a, b))
    }

    pub fn is_level(&self) -> bool {
        self.is_straight() && self.0[1] == 0.0
    }

    /// The points strictly inside (0, 1) where the slope is zero, in order.
    pub fn turning_points(&self) -> impl Iterator<Item = f64> + use<> {
        let (a, b, c) = (3.0 * self.0[3], 2.0 * self.0[2], self.0[1]);
        // This form loses nothing as `a` vanishes; a root that does not exist is NaN or infinite.
        let half = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
        let (first, second) = (c / half, half / a);
        let roots = if second < first { [second, first] } else { [first, second] };
        roots.into_iter().filter(|&t| t > 0.0 && t < 1.0)
    }

    /// Every point at which the polynomial can be largest or smallest, in order.
    pub fn extremes(&self) -> impl Iterator<Item = f64> + use<> {
        [0.0].into_iter().chain(self.turning_points()).chain([1.0])
    }

    /// Bézier control values of the stretch from `from` to `to`, whose hull holds the curve.
    pub fn controls(&self, from: f64, to: f64) -> [f64; 4] {
        let third = (to - from) / 3.0;
        let (start, end) = (self.at(from), self.at(to));
        [start, start + third * self.slope(from), end - third * self.slope(to), end]
    }
}

pub(crate) fn value(coefficients: &[f64], t: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * t + coefficient)
}

/// `start + width × ∫₀ᵗ`: the integral along a piece of that width.
pub(crate) fn integral(coefficients: &[f64], start: f64, width: f64) -> Vec<f64> {
    let terms = coefficients.iter().enumerate().map(|(power, c)| width * c / (power + 1) as f64);
    [start].into_iter().chain(terms).collect()
}

/// Every point at which a polynomial of any degree can be largest or smallest, in order.
pub(crate) fn extremes(coefficients: &[f64]) -> Vec<f64> {
    let mut points = vec![0.0];
    if coefficients.len() > 2 {
        let slope: Vec<f64> =
            coefficients.iter().enumerate().skip(1).map(|(power, c)| power as f64 * c).collect();
        // The slope is monotonic between its own extremes.
        for pair in extremes(&slope).windows(2) {
            let [low, high] = [pair[0], pair[1]].map(|t| (t, value(&slope, t)));
            if low.1 * high.1 < 0.0 {
                points.push(root(|t| value(&slope, t), low, high));
            } else if high.1 == 0.0 && high.0 < 1.0 {
                points.push(high.0);
            }
        }
    }
    points.push(1.0);
    points
}

/// A zero of `f` between two `(t, f(t))` of opposite sign, by the Illinois method.
pub(crate) fn root(f: impl Fn(f64) -> f64, mut kept: (f64, f64), mut last: (f64, f64)) -> f64 {
    for _ in 0..STEPS {
        let t = (kept.0 * last.1 - last.0 * kept.1) / (last.1 - kept.1);
        let next = (t, f(t));
        if next.1 == 0.0 || (t - kept.0).abs().min((t - last.0).abs()) < ROOT {
            return t;
        }
        kept = if next.1 * last.1 < 0.0 { last } else { (kept.0, kept.1 / 2.0) };
        last = next;
    }
    last.0
}

/// The place of a maximum of `f`, from three `(t, f(t))` in order whose middle one is highest. Each
/// step tries the top of the parabola through them, or a golden section where that is slow.
pub(crate) fn maximum(
    f: impl Fn(f64) -> f64,
    [mut low, mut top, mut high]: [(f64, f64); 3],
) -> f64 {
    const GOLDEN: f64 = 0.381_966;
    for step in 0..STEPS {
        let (before, after) = (top.0 - low.0, high.0 - top.0);
        let (rise, fall) = (after * (top.1 - low.1), before * (top.1 - high.1));
        let shift = (after * rise - before * fall) / (2.0 * (rise + fall));
        if before.max(after) < TOP || (step > 2 && (shift.abs() < TOP || shift.is_nan())) {
            break;
        }
        let wider = if after > before { after } else { -before };
        // Overshooting now and then brings the far end of the bracket in.
        let t = top.0
            + match step % 3 {
                2 if shift.abs() > TOP => {
                    (GOLDEN * wider).clamp(-shift.abs() * 4.0, shift.abs() * 4.0)
                }
                _ if shift.abs() > TOP => shift,
                _ => GOLDEN * wider,
            };
        let next = (t, f(t));
        match (next.1 > top.1, t > top.0) {
            (true, true) => (low, top) = (top, next),
            (true, false) => (top, high) = (next, top),
            (false, true) => high = next,
            (false, false) => low = next,
        }
    }
    top.0
}

/// The same polynomial in the fraction of the stretch from `from` to `to`.
pub(crate) fn over(coefficients: &[f64], from: f64, to: f64) -> Vec<f64> {
    if (from, to) == (0.0, 1.0) {
        return coefficients.to_vec();
    }
    coefficients.iter().rev().fold(Vec::new(), |sum, &coefficient| {
        let mut next = product(&sum, &[from, to - from]);
        next[0] += coefficient;
        next
    })
}

pub(crate) fn product(first: &[f64], second: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; (first.len() + second.len()).max(2) - 1];
    for (power, &factor) in first.iter().enumerate() {
        super::add_scaled(&mut product[power..], factor, second);
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turning_points_of_cubics_parabolas_and_lines() {
        let points = |c| Cubic(c).turning_points().collect::<Vec<_>>();
        // The slope is (t − ¼)(t − ¾).
        assert_eq!(points([0.0, 0.1875, -0.5, 1.0 / 3.0]), [0.25, 0.75]);
        assert_eq!(points([0.0, 1.0, -1.0, 0.0]), [0.5]);
        assert!(points([1.0, 2.0, 0.0, 0.0]).is_empty() && points([0.0; 4]).is_empty());
    }

    #[test]
    fn a_maximum_is_found_from_a_lopsided_bracket() {
        // t e^(−5t) peaks at 1/5.
        let f = |t: f64| t * (-5.0 * t).exp();
        for bracket in [[0.0, 0.125, 0.5], [0.19, 0.190_001, 1.0], [0.0, 0.3, 0.300_001]] {
            assert!((maximum(f, bracket.map(|t| (t, f(t)))) - 0.2).abs() < 1e-6);
        }
    }

    #[test]
    fn extremes_of_a_quintic() {
        // The deflection under a triangular load peaks at √(1 − √(8/15)).
        let points = extremes(&[0.0, 7.0, 0.0, -10.0, 0.0, 3.0]);
        assert_eq!(points.len(), 3);
        assert!((points[1] - (1.0 - (8.0_f64 / 15.0).sqrt()).sqrt()).abs() < 1e-12);
    }
}
