//! Melan's theorem as a program: residual forces ρ such that `n · (ρ + F) ≤ 1` for every face n at
//! every section, where F are the elastic forces of whichever state goes furthest towards that face.
//!
//! A few sections are written down, and cuts are added wherever the solution breaks yield.

use itertools::Itertools;

use super::scan::{Measure, Probe, Scan};
use super::section::{Extreme, Section};
use super::states::States;
use crate::collapse::program::{FAN, FieldRows, Multiple, Sized, WIDEST_FAN};
use crate::collapse::{Loaded, balance};
use crate::solver::{Failure, Program, Row, Solver};
use crate::statics::{Face, Factors, Field, Forces, Parts, Station, Strength};

/// Yield may be broken by this much without a further cut: by the simplex method; by the
/// interior-point method; and by that where scaling the answer down makes it safe.
const EXCESS: [f64; 3] = [4e-10, 1e-8, 2e-7];
/// Where scaling cannot help, the elastic forces are taken this many excesses too large.
const CLEARANCE: f64 = 2.0;
/// A peak that breaks yield need only be found to this share of its excess.
const ROUGHLY: f64 = 0.01;
/// A cut that the solution breaks by less than this share of the excess allowed is rounding.
const SLIGHT: f64 = 0.01;
const ROUNDS: usize = 200;
/// A load's effect below this share of a section's strength is rounding.
const TRACE: f64 = 1e-14;

/// One face of one section, against one state.
#[derive(Clone, Copy)]
pub(crate) struct Condition {
    pub station: Station,
    pub face: Face,
    pub extreme: Extreme,
}

pub(crate) struct Melan<'a> {
    states: &'a States<'a>,
    loaded: &'a Loaded<'a>,
    rows: FieldRows<'a>,
    /// The load factor.
    factor: Multiple,
    method: Solver,
    allowed: f64,
    /// Multiplies the elastic forces.
    pub(super) clearance: f64,
    pub conditions: Vec<Condition>,
}

impl<'a> Melan<'a> {
    /// Adds the residual forces to a program. `sized` gives the strengths that are variables, and the
    /// moment that they are multiples of.
    pub fn new(
        program: &mut Program,
        states: &'a States<'a>,
        loaded: &'a Loaded<'a>,
        factor: Multiple,
        sized: Option<(Vec<Sized>, f64)>,
        method: Solver,
    ) -> Self {
        let is_scalable = sized.is_none() && !states.has_constant();
        let allowed = if method == Solver::Simplex {
            EXCESS[0]
        } else {
            EXCESS[1 + usize::from(is_scalable)]
        };
        // A design must also leave a later analysis room to tell that its constant loads are carried.
        let clearance = match (method, &sized) {
            (_, Some(_)) if states.has_constant() => CLEARANCE * EXCESS[2] / 2.0,
            (Solver::Simplex, _) => 0.0,
            _ => f64::from(!is_scalable) * CLEARANCE * allowed,
        };
        let (limits, moment) = sized.unwrap_or_else(|| {
            (vec![None; loaded.strength.element_count()], loaded.reference_moment())
        });
        // The field carries none of the loads, whatever the first variable is.
        let rows = FieldRows::balanced(program, loaded, moment, Some((0, 0.0)), limits, method);
        Self {
            states,
            loaded,
            rows,
            factor,
            method,
            allowed,
            clearance: 1.0 + clearance,
            conditions: Vec::new(),
        }
    }

    /// Solves the program, cutting until no state breaks yield. `strength` gives the yield sets that
    /// a solution stands for, if they are not the frame's. The proof judges what is left.
    pub fn solve(
        &mut self,
        mut program: Program,
        strength: impl Fn(&[f64]) -> Option<Strength>,
    ) -> Result<Vec<f64>, Failure> {
        if self.conditions.is_empty() {
            self.conditions = self.first_conditions();
        }
        program.inequalities.extend(self.conditions.iter().map(|condition| self.row(condition)));
        let mut optimum = program.solve(self.method)?;
        for _ in 0..ROUNDS {
            let x = optimum.x.clone();
            let broken = self.broken(&x, strength(&x).as_ref().unwrap_or(&self.loaded.strength));
            let cuts = broken.iter().map(|condition| self.row(condition)).collect_vec();
            if cuts.iter().all(|cut| cut.value(&x) <= SLIGHT * self.allowed) {
                break;
            }
            self.conditions.extend(broken);
            optimum = optimum.cut(cuts)?;
            if optimum.x == x {
                break;
            }
        }
        Ok(optimum.x)
    }

    /// Of the residual forces that serve at the load factor of `x`, those of least total size. The
    /// simplex method's own are at a corner, and so needlessly large away from the hinges. `program`
    /// is the one that `x` solves.
    pub fn least_residual(&mut self, mut program: Program, x: &[f64]) -> Option<Field> {
        let (factor, _) = self.factor.filter(|_| self.method == Solver::Simplex)?;
        program.costs[factor] = 0.0;
        program.bound(factor, x[factor] * (1.0 - self.allowed / 4.0), f64::INFINITY);
        for force in (0..x.len()).filter(|&variable| variable != factor) {
            let size = program.variable(1.0);
            program.bound(size, 0.0, f64::INFINITY);
            program
                .inequalities
                .extend([1.0, -1.0].map(|sign| Row::new([(force, sign), (size, -1.0)], 0.0)));
        }
        let least = self.solve(program, |_| None).ok()?;
        Some(self.residual(&least))
    }

    pub fn load_factor(&self, x: &[f64]) -> f64 {
        self.factor.map_or(1.0, |(variable, unit)| x[variable].max(0.0) * unit)
    }

    /// In equilibrium to the last digits.
    pub fn residual(&self, x: &[f64]) -> Field {
        let field = balance(self.loaded, self.rows.whole_field(x)).scaled(1.0 / self.clearance);
        Field { factors: Factors::default(), ..field }
    }

    /// Each condition, and how far a solution is inside it.
    pub fn margins(&self, x: &[f64]) -> Vec<(Condition, f64)> {
        self.conditions
            .iter()
            .map(|condition| (*condition, (-self.row(condition).value(x)).max(0.0)))
            .collect()
    }

    fn row(&self, &Condition { station, face, extreme }: &Condition) -> Row {
        let Parts { constant, growing } = extreme.work(face.normal * self.clearance);
        let elastic = match self.factor {
            Some((variable, unit)) => {
                Row::new((growing * unit > TRACE).then_some((variable, growing * unit)), constant)
            }
            None => Row::new([], constant + growing),
        };
        self.rows.excess(station, face).plus(1.0, &elastic)
    }

    fn first_conditions(&self) -> Vec<Condition> {
        let factors = Factors::at(self.factor.map_or(1.0, |(_, unit)| unit));
        let scan = Scan {
            states: self.states,
            strength: &self.loaded.strength,
            measure: Measure::Elastic(factors),
        };
        let each = scan.each_piece(|member, piece| {
            let station = |t: f64| Station { member, piece, t };
            let sections: &[f64] = match scan.curves(member, piece) {
                true => &[0.0, 0.25, 0.5, 0.75, 1.0],
                false if self.states.actions.is_point(station(0.0)) => &[0.0],
                false => &[0.0, 1.0],
            };
            let of_section = |station: Station| {
                let (section, faces) =
                    (Section::new(self.states, station), scan.strength.at(station).faces());
                faces.into_iter().map(move |face| Condition {
                    station,
                    face,
                    extreme: section.extreme(face.normal, factors),
                })
            };
            sections.iter().map(|&t| station(t)).flat_map(of_section).collect_vec()
        });
        each.concat()
    }

    /// The conditions at each peak that breaks yield, and for the interior-point method, to which a
    /// round costs more than a cut, those around it.
    fn broken(&self, x: &[f64], strength: &Strength) -> Vec<Condition> {
        let residual = Field {
            factors: Factors::default(),
            ..self.rows.field(x).scaled(1.0 / self.clearance)
        };
        let scan = Scan {
            states: self.states,
            strength,
            measure: Measure::Settled(self.load_factor(x), &residual),
        };
        let limit = 1.0 / self.clearance + self.allowed;
        let condition = |station: Station, face: Face| {
            let face = self.loaded.strength.at(station).support(face.normal);
            Condition { station, face, extreme: scan.extreme(station, face.normal) }
        };
        let each = scan.each_piece(|member, piece| {
            let (_, probes) = scan.along(member, piece, limit, |reached| {
                (ROUGHLY * (reached - limit)).max(self.allowed / 4.0)
            });
            let is_peak = |&k: &usize| {
                let is_below = |other: Option<&Probe>| {
                    other.is_none_or(|other| other.utilisation <= probes[k].utilisation)
                };
                probes[k].utilisation > limit
                    && is_below(k.checked_sub(1).map(|k| &probes[k]))
                    && is_below(probes.get(k + 1))
            };
            let mut found = Vec::new();
            // On a level stretch every section is a peak, and a few of them will do.
            let peaks = (0..probes.len())
                .filter(is_peak)
                .map(|k| &probes[k])
                .unique_by(|peak| (peak.station.t * 8.0).round() as u8);
            for peak in peaks {
                let (station, Some(face)) = (peak.station, peak.face) else { continue };
                found.push(condition(station, face));
                let width = (peak.utilisation - 1.0 / self.clearance).sqrt().min(WIDEST_FAN);
                let spreads = FAN
                    .into_iter()
                    .filter(|_| self.method == Solver::Interior)
                    .flat_map(|share| [-share * width, share * width]);
                let forces = scan
                    .residual(station)
                    .plus(1.0, scan.extreme(station, face.normal).at(scan.measure.factors()));
                let Forces { n, m } = peak.capacity.relative(forces);
                for spread in spreads {
                    let beside = Station { t: station.t + spread, ..station };
                    if scan.curves(member, piece)
                        && station.t.fract() > 0.0
                        && beside.t > 0.0
                        && beside.t < 1.0
                    {
                        found.extend(scan.probe(beside).face.map(|face| condition(beside, face)));
                    }
                    if peak.capacity.is_curved() {
                        found.push(condition(
                            station,
                            peak.capacity
                                .face_towards(Forces { n: n - spread * m, m: m + spread * n }),
                        ));
                    }
                }
            }
            found
        });
        each.concat()
    }
}
