//! Yield along one piece of member, as a few smooth convex conditions on its basic forces.
//!
//! For each branch of the yield set they are the excess at the two ends and its greatest value in
//! between. That greatest value is smooth although its place travels: if the excess `f` peaks at
//! `t`, its gradient is `∇f` there, and its Hessian gains `∇f′ ∇f′ᵀ / −f″`, with primes along the piece.

use crate::solver::blocks::{Condition, Expansion, Local};
use crate::statics::poly::Cubic;
use crate::statics::{
    Branch, Capacity, Deformation, Excess, Forces, Parts, Piece, Resistance, Station, dot,
};

/// Where a varying piece's yield sets are known already: five sections in each half of it.
const SPACING: f64 = 0.125;
/// Between those sections the excess is known to well within this. Closer to yield it is followed
/// by three sections `FINE` apart.
const NEAR_YIELD: f64 = 0.02;
const FINE: f64 = 1e-3;
/// The coarse sections place a peak to within this.
const MISPLACED: f64 = 0.04;
/// A parabola used at a distance d errs by about d³, which may be this share of the excess.
const EXTRAPOLATED: f64 = 1e-3;
/// An excess that curves less than this along a piece is straight.
const STRAIGHT: f64 = 1e-9;

/// What a block's shared variable stands for.
#[derive(Clone, Copy)]
pub(super) enum Shared {
    Nothing,
    /// This much load factor.
    Load(f64),
    /// This multiple of the strength in the frame.
    Strength(f64),
}

/// One piece of member, and how its forces follow from its block's variables.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub resistance: &'a Resistance,
    pub free: Parts<&'a Piece>,
    /// Its ends, as shares of the member.
    pub over: [f64; 2],
    /// The basic forces that unit variables stand for; zero for those that are not unknowns.
    pub units: [f64; 3],
    pub shared: Shared,
}

pub(super) struct Limit<'a> {
    /// Where it was last found to bind, and how it would yield. `None` for a bound on a variable.
    pub hinge: Option<(Station, Deformation)>,
    form: Form<'a>,
}

enum Form<'a> {
    Linear {
        gradient: Local,
        constant: f64,
    },
    /// A curved yield set at one section.
    Section(Span<'a>, Branch),
    /// The peak inside a uniform piece, where the forces do most work on a deformation like this.
    Peak(Span<'a>, Branch, Deformation),
    /// The peak in one half of a piece whose yield set varies.
    Half(Box<Half<'a>>),
}

struct Half<'a> {
    span: Span<'a>,
    branch: Branch,
    from: f64,
    /// The middle of the three close sections last used, and their yield sets, which are dear.
    close: Option<(f64, [Capacity; 3])>,
}

impl<'a> Limit<'a> {
    /// `sign × (shared variable − value) ≤ 0`.
    pub fn bound(sign: f64, value: f64) -> Self {
        let form = Form::Linear { gradient: [0.0, 0.0, 0.0, sign], constant: -sign * value };
        Self { hinge: None, form }
    }

    /// Adds every condition of the piece that starts at `start`.
    pub fn add_all(span: Span<'a>, start: Station, limits: &mut Vec<Self>) {
        let first = span.resistance.first();
        let sections: &[f64] = match span.resistance.is_uniform() {
            _ if span.free.growing.is_point() => &[0.0],
            true => &[0.0, 1.0],
            false => &[0.0, 0.5, 1.0],
        };
        for branch in first.branches() {
            let unloaded = first.excess(branch, Forces::default());
            let mut add = |t: f64, normal: Deformation, form: Form<'a>| {
                limits.push(Self { hinge: Some((Station { t, ..start }, normal)), form });
            };
            for &t in sections {
                if first.is_curved() {
                    add(t, unloaded.normal, Form::Section(span, branch));
                    continue;
                }
                let excess = span.resistance.at(t).excess(branch, span.forces(&[0.0; 4]).at(t));
                let Expansion { value, gradient, .. } = span.expand(t, excess, &[0.0; 4]);
                if gradient != [0.0; 4] || value > 0.0 {
                    add(t, excess.normal, Form::Linear { gradient, constant: value });
                }
            }
            if !span.resistance.is_uniform() {
                for from in [0.0, 0.5] {
                    let half = Half { span, branch, from, close: None };
                    add(from, unloaded.normal, Form::Half(Box::new(half)));
                }
                continue;
            }
            // An ellipse is one branch, which peaks under moments of either sign.
            let guides: &[Deformation] = if unloaded.normal == Deformation::NONE {
                &[Deformation::rotation(1.0), Deformation::rotation(-1.0)]
            } else {
                &[unloaded.normal]
            };
            for &guide in guides {
                let can_peak = |free: &&Piece| {
                    let Cubic([.., square, cube]) = free.along(guide);
                    square < 0.0 || cube != 0.0 || (first.is_curved() && !free.n.is_straight())
                };
                if span.free.iter().any(can_peak) {
                    add(0.5, guide, Form::Peak(span, branch, guide));
                }
            }
        }
    }
}

impl Condition for Limit<'_> {
    fn expand(&mut self, at: &Local) -> Expansion {
        match (&mut self.form, &mut self.hinge) {
            (&mut Form::Linear { gradient, constant }, _) => {
                Expansion { value: dot(gradient, *at) + constant, gradient, ..Expansion::default() }
            }
            (Form::Section(span, branch), Some((station, normal))) => {
                let (capacity, t) = (span.resistance.at(station.t), station.t);
                let forces = span.forces(at).at(t);
                let excess = capacity.excess(*branch, forces);
                let mut expansion = span.expand(t, excess, at);
                span.add_rounding(&mut expansion, t, &capacity, *branch, forces);
                *normal = excess.normal;
                expansion
            }
            (Form::Peak(span, branch, guide), Some((station, normal))) => {
                span.peak(*branch, *guide, at, &mut station.t, normal)
            }
            (Form::Half(half), Some((station, normal))) => half.peak(at, &mut station.t, normal),
            (_, None) => Expansion::default(),
        }
    }

    fn is_linear(&self) -> bool {
        matches!(self.form, Form::Linear { .. })
    }
}

impl Span<'_> {
    fn forces(&self, at: &Local) -> Piece {
        let factor = if let Shared::Load(unit) = self.shared { unit * at[3] } else { 1.0 };
        let mut piece = self.free.constant.mix(self.free.growing, [1.0, factor]);
        let (start, end) = (at[1] * self.units[1], at[2] * self.units[2]);
        piece.n.0[0] += at[0] * self.units[0];
        piece.m.0[0] += start + (end - start) * self.over[0];
        piece.m.0[1] += (end - start) * (self.over[1] - self.over[0]);
        piece
    }

    /// The gradient of the work that the forces at `t` do on a deformation.
    fn gradient(&self, t: f64, on: Deformation) -> Local {
        let share = (1.0 - t) * self.over[0] + t * self.over[1];
        let load = match self.shared {
            Shared::Load(unit) => unit * self.free.growing.at(t).work(on),
            _ => 0.0,
        };
        let [axial, start, end] = self.units;
        [axial * on.extension, start * on.rotation * (1.0 - share), end * on.rotation * share, load]
    }

    /// An excess at `t`, to first order.
    fn expand(&self, t: f64, excess: Excess, at: &Local) -> Expansion {
        let (mut value, mut gradient) = (excess.value, self.gradient(t, excess.normal));
        if let (Shared::Strength(unit), false) = (self.shared, excess.is_slack) {
            (value, gradient[3]) = (value + 1.0 - unit * at[3], -unit);
        }
        Expansion { value, gradient, ..Expansion::default() }
    }

    /// Adds the parts of the Hessian that come from the curve of the yield surface.
    fn add_rounding(
        &self,
        to: &mut Expansion,
        t: f64,
        capacity: &Capacity,
        branch: Branch,
        forces: Forces,
    ) {
        if capacity.is_curved() {
            let by_n = capacity.curvature(branch, forces).max(0.0).sqrt();
            to.bends[0] = self.gradient(t, Deformation::extension(by_n));
            to.bends[2] =
                self.gradient(t, Deformation::rotation(capacity.bending_curvature().sqrt()));
        }
    }

    /// Where the axial force varies, the normal at the last peak places the next, and both settle as
    /// the steps converge.
    fn peak(
        &self,
        branch: Branch,
        mut guide: Deformation,
        at: &Local,
        t: &mut f64,
        normal: &mut Deformation,
    ) -> Expansion {
        let (capacity, piece) = (self.resistance.first(), self.forces(at));
        if capacity.is_curved() && !piece.n.is_level() {
            guide = capacity.excess(branch, piece.at(*t)).normal;
        }
        let along = piece.along(guide);
        let top = along.turning_points().find(|&t| along.derivative().slope(t) < 0.0);
        *t = top.unwrap_or_else(|| f64::from(along.at(1.0) > along.at(0.0)));
        let mut forces = piece.at(*t);
        let mut excess = capacity.excess(branch, forces);
        // An ellipse's excess would rise again as the peak fell below zero, which is not convex.
        let is_reversed = excess.normal.rotation * guide.rotation < 0.0;
        if is_reversed {
            forces.m = 0.0;
            excess = capacity.excess(branch, forces);
        }
        *normal = excess.normal;
        let mut expansion = self.expand(*t, excess, at);
        self.add_rounding(&mut expansion, *t, capacity, branch, forces);
        if is_reversed {
            expansion.bends[2] = [0.0; 4];
        }
        let bend = piece.along(excess.normal).derivative().slope(*t);
        if let Some(t) = top.filter(|_| bend < -STRAIGHT) {
            let scale = 1.0 / (-bend).sqrt();
            let turn = scale * excess.normal.rotation * (self.over[1] - self.over[0]);
            let load = match self.shared {
                Shared::Load(unit) => scale * unit * self.free.growing.slope(t).work(excess.normal),
                _ => 0.0,
            };
            expansion.bends[1] = [0.0, -turn * self.units[1], turn * self.units[2], load];
        }
        expansion
    }
}

/// The parabola through the excesses at three equally spaced sections.
struct Parabola {
    middle: f64,
    spacing: f64,
    excesses: [Excess; 3],
}

impl Parabola {
    /// Its second derivative.
    fn bend(&self) -> f64 {
        let [before, here, after] = &self.excesses;
        (before.value - 2.0 * here.value + after.value) / self.spacing.powi(2)
    }

    /// Where it peaks, or infinitely far towards its higher side.
    fn top(&self) -> f64 {
        let slope = (self.excesses[2].value - self.excesses[0].value) / (2.0 * self.spacing);
        match self.bend() {
            bend if bend < -STRAIGHT / self.spacing => self.middle - slope / bend,
            _ => f64::INFINITY.copysign(slope),
        }
    }

    /// The share of each section in its value at `t`, and in its slope.
    fn shares(&self, t: f64) -> [[f64; 2]; 3] {
        let u = (t - self.middle) / self.spacing;
        [[u * (u - 1.0) / 2.0, u - 0.5], [1.0 - u * u, -2.0 * u], [u * (u + 1.0) / 2.0, u + 0.5]]
            .map(|[value, slope]| [value, slope / self.spacing])
    }

    fn at(&self, t: f64) -> f64 {
        self.shares(t).iter().zip(&self.excesses).map(|(share, at)| share[0] * at.value).sum()
    }
}

impl Half<'_> {
    fn peak(&mut self, at: &Local, t: &mut f64, normal: &mut Deformation) -> Expansion {
        let (span, branch, piece) = (self.span, self.branch, self.span.forces(at));
        let place = |k: usize| self.from + SPACING * k as f64;
        let known: [Excess; 5] = std::array::from_fn(|k| {
            span.resistance.at(place(k)).excess(branch, piece.at(place(k)))
        });
        let highest = (0..5).max_by(|&a, &b| known[a].value.total_cmp(&known[b].value));
        let k = highest.unwrap_or(0).clamp(1, 3);
        let excesses = [known[k - 1], known[k], known[k + 1]];
        let mut parabola = Parabola { middle: place(k), spacing: SPACING, excesses };
        let (nearest, mut within) = (place(highest.unwrap_or(0)), [place(k - 1), place(k + 1)]);
        *t = parabola.top().clamp(within[0], within[1]);
        if parabola.at(*t).abs() < NEAR_YIELD && (parabola.top() - *t).abs() < MISPLACED {
            within = [(*t - MISPLACED).max(place(0)), (*t + MISPLACED).min(place(4))];
            parabola = self.closely(&piece, *t, within);
            *t = parabola.top().clamp(within[0], within[1]);
        }
        let mut expansion = Expansion::default();
        let travel = if *t == parabola.top() { 1.0 / (-parabola.bend()).sqrt() } else { 0.0 };
        *normal = Deformation::NONE;
        for (k, [share, slope]) in parabola.shares(*t).into_iter().enumerate() {
            let (place, excess) =
                (parabola.middle + (k as f64 - 1.0) * parabola.spacing, parabola.excesses[k]);
            expansion.value += share * excess.value;
            *normal += excess.normal * share;
            for (j, part) in span.gradient(place, excess.normal).into_iter().enumerate() {
                expansion.gradient[j] += share * part;
                expansion.bends[1][j] += travel * slope * part;
            }
        }
        let capacity = span.resistance.at(nearest);
        span.add_rounding(&mut expansion, nearest, &capacity, branch, piece.at(nearest));
        expansion
    }

    /// A parabola through three close sections, which stand near enough to its top.
    fn closely(&mut self, piece: &Piece, guess: f64, [from, to]: [f64; 2]) -> Parabola {
        /// Each is a step of Newton's method.
        const MOVES: usize = 3;
        let resistance = self.span.resistance;
        let about = |t: f64| {
            let middle = t.clamp(FINE, 1.0 - FINE);
            (middle, [-FINE, 0.0, FINE].map(|by| resistance.at(middle + by).into_owned()))
        };
        let close = self.close.take().filter(|(middle, _)| (from..=to).contains(middle));
        let close = self.close.insert(close.unwrap_or_else(|| about(guess)));
        let mut moves = 0;
        loop {
            let (middle, sections) = (close.0, &close.1);
            let excesses = std::array::from_fn(|k| {
                sections[k].excess(self.branch, piece.at(middle + (k as f64 - 1.0) * FINE))
            });
            let parabola = Parabola { middle, spacing: FINE, excesses };
            let top = parabola.top().clamp(from, to);
            let away = (top - middle).abs();
            let is_near =
                away <= 1.01 * FINE || away.powi(3) < EXTRAPOLATED * parabola.at(top).abs();
            if is_near || moves == MOVES {
                return parabola;
            }
            (*close, moves) = (about(top), moves + 1);
        }
    }
}
