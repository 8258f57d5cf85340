//! Foulkes's theorems: every mechanism gives an inequality Σ θ·Mp ≥ work that any safe design
//! obeys, and one in which each section's rotation matches its length bounds the weight from below.

use itertools::Itertools;

use super::cone::Cone;
use super::problem::{Lightest, Problem};
use super::unknowns::Unknowns;
use crate::collapse::{Loaded, merge, proof};
use crate::error::{Error, Result};
use crate::model::BySign;
use crate::order::Ordered;
use crate::statics::{
    Deformation, Discontinuity, Motion, Nodal, Release, Station, add_scaled, deformation, largest,
};

/// A rotation this much smaller than the largest is the solver's rounding.
const TRACE: f64 = 1e-7;
/// Work this much smaller than the whole is rounding.
const ROUNDING: f64 = 1e-13;
/// Cuts this close on a piece stand for one hinge between them.
const SAME_HINGE: f64 = 1e-2;
/// A mechanism with more hinges is left whole, as nobody would read its parts.
const MOST_HINGES: usize = 300;
pub(super) const GOLDEN: f64 = 1.618_033_988_75;

/// What a mechanism asks of the sections being sized: `coefficients · Mp ≥ work`.
#[derive(Clone)]
pub(super) struct Inequality {
    pub state: usize,
    pub motion: Motion,
    /// The total rotation in each section that is being sized.
    pub coefficients: Vec<f64>,
    /// The same over the unknowns.
    pub folded: Vec<f64>,
    /// The work of the loads, less what the other sections absorb.
    pub work: f64,
    /// Its share in the weight-compatible mechanism.
    pub multiplier: f64,
}

impl Inequality {
    /// Refuses a motion that is not compatible.
    fn new(problem: &Problem, state: usize, motion: Motion) -> Result<Self> {
        let loaded = &problem.states[state].loads;
        let mut work = proof::work(loaded, &motion)?.growing;
        let mut coefficients = vec![0.0; loaded.frame().sections.len()];
        for hinge in &motion.hinges {
            let member = hinge.station.member;
            let rotation = hinge.amount.rotation;
            match problem.unknowns.of_element(member).filter(|_| !hinge.is_point) {
                Some(ends) if loaded.strength.at(hinge.station).bends() => {
                    let bar = &loaded.frame().members[member];
                    let share = if bar.tapers_to.is_some() { hinge.at / bar.length } else { 0.0 };
                    for ((section, end), share) in
                        bar.sections().into_iter().zip(ends).zip([1.0 - share, share])
                    {
                        match (end, loaded.frame().sections[section].mp) {
                            (None, Some(given)) => work -= share * given.work(rotation),
                            _ => coefficients[section] += share * rotation.abs(),
                        }
                    }
                }
                _ => work -= loaded.strength.at(hinge.station).dissipation(hinge.amount),
            }
        }
        Ok(Self {
            state,
            motion,
            folded: problem.unknowns.fold(&coefficients),
            coefficients,
            work,
            multiplier: 1.0,
        })
    }

    /// How far a design is inside the inequality.
    pub fn slack(&self, mp: &[f64]) -> f64 {
        self.folded.iter().zip(mp).map(|(coefficient, mp)| coefficient * mp).sum::<f64>()
            - self.work
    }

    fn repeats(&self, other: &Self) -> bool {
        let same = |a: &f64, b: &f64| (a - b).abs() <= TRACE * a.abs().max(1.0);
        self.state == other.state
            && same(&1.0, &(other.work / self.work))
            && self.coefficients.iter().zip(&other.coefficients).all(|(a, b)| same(a, b))
    }

    /// Scaled to the smallest whole coefficients if there are any, and else so that the least is 1.
    fn tidy(self) -> Self {
        let used = || self.coefficients.iter().copied().filter(|&coefficient| coefficient > 0.0);
        let Some(least) = used().min_by(f64::total_cmp) else { return self };
        let is_whole = |times: &f64| {
            used().map(|c| c * times / least).all(|c| (c - c.round()).abs() < 1e-7 * c)
        };
        let by = (1..=12).map(f64::from).find(is_whole).unwrap_or(1.0) / least;
        Self { multiplier: self.multiplier / by, ..self.scaled(by) }
    }

    fn scaled(mut self, by: f64) -> Self {
        self.coefficients
            .iter_mut()
            .chain(&mut self.folded)
            .for_each(|coefficient| *coefficient *= by);
        Self { motion: self.motion.scaled(by), work: self.work * by, ..self }
    }
}

/// The weight-compatible mechanism, as one checked inequality for each state that takes part.
pub(super) fn governing(problem: &Problem, lightest: &Lightest) -> Result<Vec<Inequality>> {
    let mechanisms = (lightest.mechanisms(problem.states.len()))
        .map_err(|failure| Error::unproven(failure.to_string()))?;
    let inequality = |(state, (displacements, hinges)): (usize, (Nodal, Vec<Discontinuity>))| {
        let motion = fit(&problem.states[state].loads, &displacements, hinges);
        Inequality::new(problem, state, motion.scaled(lightest.weight_unit))
    };
    mechanisms
        .into_iter()
        .enumerate()
        .filter(|(_, (_, hinges))| !hinges.is_empty())
        .map(inequality)
        .collect()
}

/// Makes a nearly compatible mechanism exactly so: the nodes are moved to suit what cannot
/// deform, and the outermost sections that can yield take up the rest.
fn fit(loaded: &Loaded, displacements: &[[f64; 3]], hinges: Vec<Discontinuity>) -> Motion {
    let (actions, elements) = (&loaded.actions, 0..loaded.strength.element_count());
    let mut hinges = merge(actions, hinges, SAME_HINGE);
    // What can yield one way only must not be corrected the other, so unless it moves it is rigid.
    let least =
        TRACE * largest(hinges.iter().map(|hinge| hinge.amount.size(loaded.statics.length)));
    let mut moves = vec![false; elements.len()];
    hinges
        .iter()
        .filter(|hinge| hinge.amount.size(loaded.statics.length) > least)
        .for_each(|hinge| moves[hinge.station.member] = true);
    let is_stuck = |element: usize| {
        let is_lopsided = |size: BySign| size.is_limited() && size.greatest().is_infinite();
        let pieces = loaded.strength.pieces(element).iter().map(|piece| piece.first());
        !moves[element] && pieces.flat_map(|capacity| [capacity.mp, capacity.np]).any(is_lopsided)
    };
    hinges.retain(|hinge| !is_stuck(hinge.station.member));
    let rigid =
        |e: usize| if is_stuck(e) { loaded.statics.carried(e) } else { loaded.unyielding(e) };
    let rigid = elements.clone().map(rigid).collect_vec();
    let displacements = loaded.statics.linkage(&rigid, &[]).conform(displacements);
    let mut misfits =
        elements.map(|e| deformation(loaded.frame(), e, &displacements)).collect_vec();
    for hinge in &hinges {
        add_scaled(
            &mut misfits[hinge.station.member],
            -1.0,
            &actions.basic(hinge.station, hinge.amount),
        );
    }
    for (member, misfit) in misfits.into_iter().enumerate() {
        let carried = loaded.statics.carried(member);
        let free = [0, 1, 2].map(|k| carried[k] && !rigid[member][k]);
        let stretching =
            loaded.strength.pieces(member).iter().position(|piece| piece.first().stretches());
        if let Some(piece) = stretching.filter(|_| free[0]) {
            let station = Station { member, piece, t: 0.0 };
            hinges.push(Discontinuity::new(actions, station, Deformation::extension(misfit[0])));
        }
        let outermost =
            [loaded.bending_stations(member).next(), loaded.bending_stations(member).next_back()];
        let [Some(first), Some(last)] = outermost else { continue };
        let [[_, a, b], [_, c, d]] =
            [first, last].map(|station| actions.basic(station, Deformation::rotation(1.0)));
        let rotations = match [free[1], free[2]] {
            [true, true] => [misfit[1] * d - misfit[2] * c, misfit[2] * a - misfit[1] * b]
                .map(|r| Some(r / (a * d - b * c))),
            [true, false] => [Some(misfit[1] / a), None],
            [false, true] => [None, Some(misfit[2] / d)],
            [false, false] => [None; 2],
        };
        for (station, rotation) in [first, last].into_iter().zip(rotations) {
            hinges.extend(
                rotation.map(|by| Discontinuity::new(actions, station, Deformation::rotation(by))),
            );
        }
    }
    Motion::new(displacements, merge(actions, hinges, 0.0))
}

/// The least weight of any design within the bounds that obeys the sum of the inequalities.
pub(super) fn least_weight(unknowns: &Unknowns, inequalities: &[Inequality]) -> f64 {
    let mut rotations = vec![0.0; unknowns.list.len()];
    inequalities.iter().for_each(|inequality| {
        add_scaled(&mut rotations, inequality.multiplier, &inequality.folded)
    });
    let mut mp: Vec<f64> = unknowns.list.iter().map(|unknown| unknown.bounds[0]).collect();
    let mut wanted: f64 =
        inequalities.iter().map(|inequality| -inequality.multiplier * inequality.slack(&mp)).sum();
    // Bought from a section whose rotation is a trace, the rounding of the work would cost much.
    let rounding =
        ROUNDING * inequalities.iter().map(|own| (own.multiplier * own.work).abs()).sum::<f64>();
    // Strength is bought first where it absorbs most work for its weight.
    let value = |index: &usize| rotations[*index] / unknowns.list[*index].cost;
    for index in (0..mp.len())
        .filter(|index| value(index) > 0.0)
        .ordered_by(|a, b| value(b).total_cmp(&value(a)))
    {
        if wanted <= rounding {
            break;
        }
        let added =
            (wanted / rotations[index]).clamp(0.0, unknowns.list[index].bounds[1] - mp[index]);
        mp[index] += added;
        wanted -= added * rotations[index];
    }
    unknowns.weight(&mp)
}

/// The hinges of a mechanism, without the solver's traces.
pub(super) fn hinges(loaded: &Loaded, motion: &Motion) -> Vec<Discontinuity> {
    let size = |hinge: &Discontinuity| hinge.amount.size(loaded.statics.length);
    let least = TRACE * largest(motion.hinges.iter().map(size));
    motion.hinges.iter().filter(|hinge| size(hinge) > least).copied().collect()
}

/// Writes each inequality as a sum of mechanisms with one degree of freedom each, where it can, and
/// leaves out those that ask nothing.
pub(super) fn separate(
    problem: &Problem,
    lightest: &Lightest,
    wholes: Vec<Inequality>,
) -> Vec<Inequality> {
    let parts =
        wholes.into_iter().flat_map(|whole| parts(problem, &whole).unwrap_or_else(|| vec![whole]));
    let asks = |part: &Inequality| {
        let rotation = largest(part.folded.iter().copied());
        rotation > TRACE * lightest.weight_unit / problem.moment
            && part.work > TRACE * problem.moment * rotation
    };
    let mut distinct: Vec<Inequality> = Vec::new();
    for part in parts.filter(asks).map(Inequality::tidy) {
        // A hinge may be on either side of a joint, or in either of two like spans.
        match distinct.iter_mut().find(|known| known.repeats(&part)) {
            Some(known) => known.multiplier += part.multiplier,
            None => distinct.push(part),
        }
    }
    distinct
}

/// Takes out as much as possible of one simple mechanism after another. Each closes a hinge.
fn parts(problem: &Problem, whole: &Inequality) -> Option<Vec<Inequality>> {
    let loaded = &problem.states[whole.state].loads;
    let hinges =
        Some(hinges(loaded, &whole.motion)).filter(|hinges| hinges.len() <= MOST_HINGES)?;
    let (releases, sizes): (Vec<Release>, Vec<f64>) =
        hinges.iter().map(|hinge| loaded.release(hinge.station, hinge.amount)).unzip();
    let mut left = sizes.clone();
    let least = 10.0 * TRACE * largest(sizes.iter().copied());
    let linkage = loaded.statics.mechanisms(&releases);
    let (mut cone, mut parts) = (Cone::new(&linkage), Vec::new());
    while largest(left.iter().copied()) > 10.0 * least {
        left.iter().positions(|&amount| amount <= least).for_each(|hinge| cone.close(hinge));
        let edge = cone.clone().edge(left.clone())?;
        let used =
            edge.amounts.into_iter().enumerate().filter(|(_, amount)| *amount > 0.0).collect_vec();
        let share =
            used.iter().map(|&(index, amount)| left[index] / amount).min_by(f64::total_cmp)?;
        used.iter().for_each(|&(index, amount)| left[index] -= share * amount);
        let hinge = |&(index, amount): &(usize, f64)| Discontinuity {
            amount: hinges[index].amount * (amount / sizes[index]),
            ..hinges[index]
        };
        let motion =
            Motion::new(linkage.motion(&edge.freedoms).0, used.iter().map(hinge).collect());
        parts.push(Inequality::new(problem, whole.state, motion.scaled(share)).ok()?);
    }
    Some(parts)
}
