//! A yield set that varies along a piece, in a taper or a haunch.
//!
//! The utilisation u is the greatest of the ratios f/h, one for each deformation: f is the work of
//! the forces on it, and h the work that the section absorbs. If |h′| ≤ L₁h and h″ ≤ L₂h, then
//!
//! ```text
//! (f/h)″ ≥ −K,    K = W(F″) + 2 L₁ W(F′) + (L₂ + 2 L₁²) W(F),    W(F) = |N|/Np + |M|/Mp,
//! ```
//!
//! so between two sections Δ apart, u exceeds the greater of its values there by at most KΔ²/8.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::{Peak, SQUASHED};
use crate::model::{BySign, Taper};
use crate::order::Order;
use crate::section::Variation;
use crate::statics::poly::{self, Cubic};
use crate::statics::{Capacity, Face, Forces, Piece, Rule, largest};

/// Where a piece is sampled for peaks. The second and the last but one tell the slope at an end.
pub(super) const SAMPLES: [f64; 11] =
    [0.0, 1e-6, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0 - 1e-6, 1.0];
/// A peak is not looked for beside a sample that is below this share of the floor.
const PROMISING: f64 = 0.7;
/// A stretch whose ends are both above this share of the highest is sampled this many times as closely.
const LEVEL: f64 = 0.99;
const CLOSER: usize = 8;
/// How closely the largest utilisation is bracketed: a tenth of the proof's rounding.
const BRACKET: f64 = 1e-10;

#[derive(Debug)]
pub(crate) struct Varying {
    taper: Arc<Taper>,
    /// The piece's ends, as distances along the member.
    over: [f64; 2],
    rule: Rule,
    scale: f64,
    samples: [Capacity; SAMPLES.len()],
    variation: OnceLock<Option<Variation>>,
}

/// The highest utilisation found, where that is, and a bound on all others.
pub(super) struct Highest {
    t: f64,
    reached: f64,
    pub bound: f64,
}

/// A section, with the utilisation there and the strengths that scale its yield set.
#[derive(Clone, Copy)]
struct Probe {
    t: f64,
    utilisation: f64,
    mp: BySign,
    np: BySign,
}

impl Varying {
    pub fn new(taper: Arc<Taper>, over: [f64; 2], rule: Rule) -> Self {
        let samples = SAMPLES.map(|t| capacity(&taper, over, rule, t));
        Self { taper, over, rule, scale: 1.0, samples, variation: OnceLock::new() }
    }

    pub(super) fn scaled(&self, by: f64) -> Self {
        Self {
            taper: self.taper.clone(),
            scale: by * self.scale,
            samples: self.samples.clone().map(|capacity| capacity.scaled(by)),
            variation: self.variation.clone(),
            ..*self
        }
    }

    pub(super) fn within(&self, fractions: [f64; 2]) -> Self {
        let over = fractions.map(|t| self.over[0] + t * (self.over[1] - self.over[0]));
        Self::new(self.taper.clone(), over, self.rule).scaled(self.scale)
    }

    pub(super) fn first(&self) -> &Capacity {
        &self.samples[0]
    }

    pub(super) fn at(&self, t: f64) -> Cow<'_, Capacity> {
        match SAMPLES.iter().position(|&sample| sample == t) {
            Some(k) => Cow::Borrowed(&self.samples[k]),
            None => Cow::Owned(capacity(&self.taper, self.over, self.rule, t).scaled(self.scale)),
        }
    }

    pub(super) fn peaks(&self, piece: &Piece, floor: f64) -> Vec<Peak> {
        if !self.first().is_curved() {
            let of_face =
                |k: usize| self.peaks_of(piece, floor, &SAMPLES, move |at, _| at.faces()[k]);
            let peaks = (0..self.first().faces().len()).flat_map(of_face);
            return peaks.filter(|peak| peak.utilisation > 0.0).collect();
        }
        // A peak of one sign can hide beside a higher one of the other, unless a sample parts them.
        let mut samples = SAMPLES.into_iter().chain(piece.m.zeros_among(&SAMPLES)).collect_vec();
        samples.sort_by(f64::total_cmp);
        samples.dedup();
        let mut peaks = self.peaks_of(piece, floor, &samples, |at, t| at.face(piece.at(t)));
        let best = largest(peaks.iter().map(|peak| peak.utilisation)).max(floor);
        let squashed = (SAMPLES.iter().zip(&self.samples))
            .any(|(&t, at)| at.relative(piece.at(t)).n.abs() > SQUASHED * best);
        if squashed {
            let Highest { t, reached, .. } = self.highest(piece, best);
            if reached > best * (1.0 + BRACKET) {
                peaks.push(Peak::new(piece, t, self.at(t).face(piece.at(t))));
            }
        }
        peaks
    }

    /// The ends, and the maxima between them, of one face as it changes along the piece.
    fn peaks_of(
        &self,
        piece: &Piece,
        floor: f64,
        samples: &[f64],
        face: impl Fn(&Capacity, f64) -> Face,
    ) -> Vec<Peak> {
        let peak = |t: f64| Peak::new(piece, t, face(&self.at(t), t));
        let mut sampled = samples.iter().map(|&t| peak(t)).collect_vec();
        // Along a level stretch, a peak and a dip can both lie between two samples.
        let level = LEVEL * largest(sampled.iter().map(|own| own.utilisation)).max(floor);
        let stretches = sampled.iter().tuple_windows().filter(|(a, b)| {
            a.utilisation.min(b.utilisation) > level && b.t - a.t > 2.0 * SAMPLES[1]
        });
        let between = stretches.flat_map(|(a, b)| {
            (1..CLOSER).map(|k| peak(a.t + (b.t - a.t) * k as f64 / CLOSER as f64))
        });
        let between = between.collect_vec();
        if !between.is_empty() {
            sampled.extend(between);
            sampled.order_by(|a, b| a.t.total_cmp(&b.t));
        }
        let tops = sampled.iter().tuple_windows().filter(|(before, top, after)| {
            let value = top.utilisation;
            value > before.utilisation && value >= after.utilisation && value > PROMISING * floor
        });
        let inner = tops.map(|(before, top, after)| {
            let bracket = [before, top, after].map(|sample| (sample.t, sample.utilisation));
            peak(poly::maximum(|t| peak(t).utilisation, bracket))
        });
        [sampled[0]].into_iter().chain(inner).chain([sampled[sampled.len() - 1]]).collect()
    }

    /// Halves the piece wherever it could hide more than has been reached, or than `floor`.
    pub(super) fn highest(&self, piece: &Piece, floor: f64) -> Highest {
        let mut highest = Highest { t: 0.0, reached: 0.0, bound: 0.0 };
        let probe = |t: f64, highest: &mut Highest| {
            let capacity = self.at(t);
            let utilisation = capacity.utilisation(piece.at(t));
            if utilisation > highest.reached {
                (highest.t, highest.reached) = (t, utilisation);
            }
            Probe { t, utilisation, mp: capacity.mp, np: capacity.np }
        };
        let mut open =
            SAMPLES.map(|t| probe(t, &mut highest)).into_iter().tuple_windows().collect_vec();
        // Level by level, so that no stretch is searched closely before a higher one is known.
        while !open.is_empty() {
            for (first, last) in std::mem::take(&mut open) {
                let bound = self.bound(piece, first, last);
                if bound > highest.reached.max(floor) * (1.0 + BRACKET) && bound.is_finite() {
                    let middle = probe((first.t + last.t) / 2.0, &mut highest);
                    open.extend([(first, middle), (middle, last)]);
                } else {
                    highest.bound = largest([highest.bound, bound]);
                }
            }
        }
        highest
    }

    /// The most that the utilisation can be between two sections.
    fn bound(&self, piece: &Piece, first: Probe, last: Probe) -> f64 {
        let width = last.t - first.t;
        let sizes = |force: Cubic| {
            [force, force.derivative(), force.derivative().derivative()]
                .map(|cubic| largest(cubic.controls(first.t, last.t)))
        };
        let (n, m) = (sizes(piece.n), sizes(piece.m));
        let sizes = [0, 1, 2].map(|order| Forces { n: n[order], m: m[order] });
        let bend = self.bend(width, [first.mp, last.mp], [first.np, last.np], sizes);
        largest([first.utilisation, last.utilisation]) + bend * width * width / 8.0
    }

    /// K between two sections with these strengths, for forces F, F′ and F″ of at most `sizes`.
    pub(super) fn bend(
        &self,
        width: f64,
        mp: [BySign; 2],
        np: [BySign; 2],
        sizes: [Forces; 3],
    ) -> f64 {
        let (rate, curvature, dip) = match *self.variation.get_or_init(|| self.taper.variation()) {
            Some(Variation { rate, curvature }) => {
                let share =
                    (self.over[1] - self.over[0]) / (self.taper.over[1] - self.taper.over[0]);
                let rate = rate * share;
                (rate, curvature * share * share, (rate * width / 2.0).exp())
            }
            // Numbers vary linearly, so they are least at an end.
            None => {
                let rate =
                    |a: f64, b: f64| if a == b { 0.0 } else { (a - b).abs() / a.min(b) / width };
                let rates = [mp, np].map(|[first, last]| first.zip(last, rate));
                (largest(rates.map(BySign::greatest)), 0.0, 1.0)
            }
        };
        let bend = |[value, slope, second]: [f64; 3], [first, last]: [BySign; 2]| {
            dip * (second + 2.0 * rate * slope + (curvature + 2.0 * rate * rate) * value)
                / first.least().min(last.least())
        };
        bend(sizes.map(|size| size.n), np) + bend(sizes.map(|size| size.m), mp)
    }
}

fn capacity(taper: &Taper, [from, to]: [f64; 2], rule: Rule, t: f64) -> Capacity {
    rule(&taper.at(if t == 1.0 { to } else { from + t * (to - from) }))
}
