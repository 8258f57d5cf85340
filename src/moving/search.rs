//! The positions at which moving loads do most.
//!
//! A train is stepped along its path, and also stood with each axle on each node and point load,
//! where results have corners. Each promising peak is then closed in by halving. Several trains are
//! moved one at a time, and then in pairs.

mod joints;

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use itertools::Itertools;

use super::place::{Key, Placement, only};
use crate::error::Result;
use crate::model::{Combination, Crossing, Frame, Load, Stand, Train};
use crate::options::Options;
use crate::order::Ordered;
use crate::parallel::in_parallel;

/// Results this close, as a share, are the same.
const SAME: f64 = 1e-8;
/// Among positions that tie to this share, the first is the one reported.
const TIE: f64 = 1e-11;
/// The most axles times stations for which each axle stands on each station.
const MOST_STOPS: usize = 1000;
/// The steps that two trains take together, each way.
const TOGETHER: i32 = 4;
/// The times that each of several trains is moved.
const SWEEPS: usize = 3;
/// A step is no shorter than this share of the path's mean member, however short its shortest.
const SHORTEST: f64 = 0.25;

/// What a position does, as named results of which more is worse.
pub(crate) type Scores = IndexMap<String, f64>;

/// What to look for.
pub(crate) struct Aim<'a> {
    pub worst_for: &'static str,
    pub concerns: &'a dyn Fn(usize, &Combination) -> bool,
    /// The steps into which a member is divided at first.
    pub parts: usize,
    /// The share of a member within which a peak is closed in.
    pub within: f64,
    /// Whether to stand axles just beside the nodes too, where shear is greatest.
    pub is_shear_sought: bool,
    /// The parts of a member at whose ends each axle stands too, if that is not too many positions.
    pub stations: usize,
    /// Takes the frame with just one placement, and that placement.
    pub score: &'a (dyn Fn(&Frame, &Placement) -> Result<Scores> + Sync),
}

impl<'a> Aim<'a> {
    /// The usual steps, in each ultimate combination.
    pub fn ultimate(
        worst_for: &'static str,
        within: f64,
        score: &'a (dyn Fn(&Frame, &Placement) -> Result<Scores> + Sync),
    ) -> Self {
        Self {
            worst_for,
            concerns: &|_, combination| combination.ultimate,
            parts: 8,
            stations: 2,
            within,
            is_shear_sought: false,
            score,
        }
    }
}

#[derive(Default)]
pub(crate) struct Found {
    /// For each combination and result, the position that is worst.
    pub worst: Vec<Placement>,
    /// Every peak that was looked into, with its value.
    pub peaks: Vec<(Placement, f64)>,
    /// Each train's first pass along its path.
    pub passes: Vec<Placement>,
    pub crossings: Vec<Crossing>,
    /// What each position did, in the last combination that was searched.
    pub scores: HashMap<Key, Scores>,
}

pub(crate) fn search(frame: &Frame, aim: &Aim, options: &Options) -> Result<Found> {
    let crossing = |train: &Train| Crossing {
        load: train.name.clone(),
        from: train.origin(frame).into(),
        worst_for: aim.worst_for,
        tried: 0,
        step: span(frame, train) / aim.parts as f64,
        within: span(frame, train) * aim.within,
        change: 0.0,
    };
    let mut found =
        Found { crossings: frame.moving.trains.iter().map(crossing).collect(), ..Found::default() };
    for (index, combination) in frame.combinations.iter().enumerate() {
        let trains = frame.trains_in(combination).map(|(train, _)| train).collect_vec();
        if trains.is_empty() || !(aim.concerns)(index, combination) {
            continue;
        }
        options.progress(&format!("moving the loads of {}", combination.name), None)?;
        let mut search =
            Search { frame, aim, known: HashMap::new(), worst: IndexMap::new(), found: &mut found };
        search.sweep(Placement::off(frame, index), &trains)?;
        found.scores = search.known;
    }
    found.crossings.retain(|crossing| crossing.tried > 0);
    Ok(found)
}

/// The length of which steps are shares.
fn span(frame: &Frame, train: &Train) -> f64 {
    train.shortest(frame).max(SHORTEST * train.length(frame) / train.path.len() as f64)
}

struct Search<'a> {
    frame: &'a Frame,
    aim: &'a Aim<'a>,
    known: HashMap<Key, Scores>,
    /// By result.
    worst: IndexMap<String, (Placement, f64)>,
    found: &'a mut Found,
}

impl Search<'_> {
    fn sweep(&mut self, off: Placement, trains: &[usize]) -> Result<()> {
        let mut crossed = HashSet::new();
        for (turn, &train) in trains.iter().cycle().take(SWEEPS * trains.len()).enumerate() {
            let mut starts =
                self.worst.values().map(|(placement, _)| placement.with(train, None)).collect_vec();
            starts.extend(starts.is_empty().then(|| off.clone()));
            starts.retain(|start| crossed.insert((train, start.key())));
            for (k, start) in starts.iter().enumerate() {
                self.cross(start, train, k == 0 && turn < trains.len())?;
            }
        }
        for [&first, &second] in trains.iter().array_combinations() {
            self.worst().iter().try_for_each(|start| self.couple(start, [first, second]))?;
        }
        let worst = self.worst();
        self.found.worst.extend(if worst.is_empty() { vec![off] } else { worst });
        Ok(())
    }

    fn worst(&self) -> Vec<Placement> {
        self.worst
            .values()
            .map(|(placement, _)| placement.clone())
            .unique_by(Placement::key)
            .collect()
    }

    /// Takes one train along its path, with the others as they are in `start`.
    fn cross(&mut self, start: &Placement, train: usize, is_first: bool) -> Result<()> {
        self.try_all(train, std::slice::from_ref(start))?;
        self.found.passes.extend(is_first.then(|| start.clone()));
        for &is_reversed in self.frame.moving.trains[train].ways() {
            let place = |at: f64| start.with(train, Some(Stand { at, is_reversed }));
            if self.is_on_masonry(train) {
                self.cross_joints(train, is_reversed, &place)?;
                continue;
            }
            let steps = self.steps(start, train, is_reversed);
            self.follow(train, &steps, &place)?;
            self.found.passes.extend(steps.into_iter().filter(|_| is_first).map(place));
        }
        Ok(())
    }

    /// Moves two trains a little way together, since either may do less as soon as it leaves the other.
    fn couple(&mut self, start: &Placement, [first, second]: [usize; 2]) -> Result<()> {
        let (Some(one), Some(other)) = (start.stands[first], start.stands[second]) else {
            return Ok(());
        };
        let steps = (-TOGETHER..=TOGETHER)
            .map(|k| f64::from(k) * self.found.crossings[first].step)
            .collect_vec();
        // Their paths may run either way.
        for sense in [1.0, -1.0] {
            let place = |by: f64| {
                start
                    .with(first, Some(Stand { at: one.at + by, ..one }))
                    .with(second, Some(Stand { at: other.at + sense * by, ..other }))
            };
            self.follow(first, &steps, &place)?;
        }
        Ok(())
    }

    /// Tries some steps, and closes in on the peaks of each result among them.
    fn follow(
        &mut self,
        train: usize,
        steps: &[f64],
        place: &impl Fn(f64) -> Placement,
    ) -> Result<()> {
        self.try_all(train, &steps.iter().map(|&at| place(at)).collect_vec())?;
        for name in self.worst.keys().cloned().collect_vec() {
            let values = steps.iter().map(|&at| (at, self.value(&place(at), &name))).collect_vec();
            let around = |k: usize| {
                [k.saturating_sub(1), k, (k + 1).min(values.len() - 1)].map(|k| values[k])
            };
            let peaks = (0..values.len())
                .map(around)
                .filter(|[low, top, high]| top.1 >= low.1 && top.1 >= high.1);
            for bracket in peaks.ordered_by(|a, b| b[1].1.total_cmp(&a[1].1)) {
                self.close_in(train, &name, bracket, place)?;
            }
        }
        Ok(())
    }

    fn steps(&self, start: &Placement, train: usize, is_reversed: bool) -> Vec<f64> {
        let (frame, Crossing { step, within, .. }) =
            (self.frame, self.found.crossings[train].clone());
        let (own, standing) =
            (&frame.moving.trains[train], only(frame, std::slice::from_ref(start)));
        let marks = |member: usize| {
            let loads = standing.combinations[0]
                .terms
                .iter()
                .flat_map(|term| &standing.cases[term.case].loads);
            let points = loads.filter_map(|load| match *load {
                Load::Point { member: own, at, .. } if own == member => Some(at),
                _ => None,
            });
            if let Some((whole, _)) = frame.masonry_of(member) {
                return joints::either_side(whole);
            }
            let length = frame.members[member].length;
            let beside = [within, length - within]
                .into_iter()
                .filter(|_| self.aim.is_shear_sought && length > 4.0 * within);
            let parts = if own.axles.len() * own.path.len() * self.aim.stations <= MOST_STOPS {
                self.aim.stations
            } else {
                2
            };
            let stations = (1..parts).map(|k| length * k as f64 / parts as f64);
            // Shear at a station is read just before a load there, so its other extreme needs one short of it.
            let short =
                stations.clone().filter(|&at| parts > 2 && at > within).map(|at| at - within);
            points.chain(beside).chain(stations).chain(short).collect()
        };
        let stops = own.stops(frame, is_reversed, marks);
        let between = stops.iter().tuple_windows().flat_map(|(&from, &to)| {
            let is_empty =
                own.loads(frame, Stand { at: from.midpoint(to), is_reversed }).is_empty();
            let parts = if is_empty { 1.0 } else { ((to - from) / step - SAME).ceil().max(1.0) };
            (0..parts as usize).map(move |k| from + (to - from) * k as f64 / parts)
        });
        between.chain(stops.last().copied()).collect()
    }

    /// Halves the steps beside a peak, for as long as it could turn out to be the worst.
    fn close_in(
        &mut self,
        train: usize,
        name: &str,
        mut bracket: [(f64, f64); 3],
        place: &impl Fn(f64) -> Placement,
    ) -> Result<()> {
        loop {
            let [low, top, high] = bracket;
            let (worst, width) = (self.worst[name].1, (top.0 - low.0).max(high.0 - top.0));
            // A peak that curves downwards rises on one side no faster than it falls on the other.
            let slopes = [low, high].map(|side| (top.1 - side.1) / (top.0 - side.0).abs());
            let could_reach = top.1 + slopes[0].max(slopes[1]).max(0.0) * width;
            let crossing = &mut self.found.crossings[train];
            if could_reach <= worst + SAME * worst.abs()
                || width <= crossing.within
                || !top.1.is_finite()
            {
                if top.1 >= worst && worst != 0.0 {
                    let beside = [low, high]
                        .into_iter()
                        .filter(|side| side.0 != top.0)
                        .map(|side| top.1 - side.1);
                    let change = beside.fold(f64::INFINITY, f64::min) / worst.abs();
                    crossing.change =
                        crossing.change.max(if change.is_finite() { change } else { 0.0 });
                }
                self.found.peaks.push((place(top.0), top.1));
                return Ok(());
            }
            // A side that is narrow already is left as it is.
            let halves = [low.0, high.0].map(|side| {
                if (side - top.0).abs() > crossing.within { side.midpoint(top.0) } else { side }
            });
            self.try_all(train, &halves.map(place))?;
            let [before, after] = halves.map(|at| (at, self.value(&place(at), name)));
            bracket = match (before.1 > top.1, after.1 > top.1.max(before.1)) {
                (_, true) => [top, after, high],
                (true, _) => [low, before, top],
                _ => [before, top, after],
            };
        }
    }

    fn value(&self, placement: &Placement, name: &str) -> f64 {
        self.known[&placement.key()].get(name).copied().unwrap_or(0.0)
    }

    fn try_all(&mut self, train: usize, placements: &[Placement]) -> Result<()> {
        let (frame, score) = (self.frame, self.aim.score);
        let fresh =
            placements.iter().filter(|own| !self.known.contains_key(&own.key())).collect_vec();
        let scores = in_parallel(&fresh, |&placement| {
            score(&only(frame, std::slice::from_ref(placement)), placement)
        })?;
        self.found.crossings[train].tried += fresh.len();
        for (placement, scores) in fresh.into_iter().zip(scores) {
            for (name, &value) in &scores {
                if self.worst.get(name).is_none_or(|&(_, worst)| value > worst + TIE * worst.abs())
                {
                    self.worst.insert(name.clone(), (placement.clone(), value));
                }
            }
            self.known.insert(placement.key(), scores);
        }
        Ok(())
    }
}
