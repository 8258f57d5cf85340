//! The cycle that limits shakedown, applied hinge by hinge. No optimiser follows it, so whether it
//! settles is a check on the load factor.

use itertools::Itertools;
use serde::Serialize;

use super::{Shakedown, ShakedownMode, shakedown};
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::parallel::in_parallel;
use crate::path::{self, Stop, with_momentless_members_pinned};
use crate::units::Units;
use crate::words::number;

const MOST_CYCLES: usize = 1000;
/// Unless factors are given, the cycle is applied this share below and above the shakedown load.
const BESIDE: f64 = 0.02;

/// A frame under one cycle of loads, over and over.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cycles {
    /// The units of every number.
    pub units: Units,
    /// The shakedown load, whose cycle this is.
    pub shakedown: Shakedown,
    /// The movement that is watched, such as "uy of AB at 4 m".
    pub movement: String,
    /// One for each load factor.
    pub runs: Vec<CycleRun>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
}

/// The cycles at one load factor.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CycleRun {
    /// The multiple of the growing loads.
    pub load_factor: f64,
    /// The movement with the growing loads off: before the first cycle, and after each.
    pub deflections: Vec<f64>,
    /// The plastic rotation of all the hinges in each cycle, whatever its sense. An extension counts
    /// as its share of a typical member's length.
    pub rotations: Vec<f64>,
    /// Whether the frame became a mechanism, in the cycle after the last one given.
    pub collapsed: bool,
}

/// Applies the cycle of [`shakedown`] `count` times, at each of `load_factors` or, if there are none,
/// just below and just above the shakedown load.
///
/// # Errors
/// Those of [`shakedown`]. [`ErrorKind::Input`](crate::ErrorKind::Input) in second order, or unless
/// `count` is from 1 to 1000 and every factor is positive.
pub fn cycles(
    frame: &Frame,
    count: usize,
    load_factors: &[f64],
    options: &Options,
) -> Result<Cycles> {
    frame.require_plane_frame("history --cycles")?;
    options.unless_cancelled(|| apply_cycles(frame, count, load_factors, options))
}

fn apply_cycles(
    frame: &Frame,
    count: usize,
    load_factors: &[f64],
    options: &Options,
) -> Result<Cycles> {
    options.require_valid()?;
    if !(1..=MOST_CYCLES).contains(&count) {
        return Err(Error::input(format!(
            "the cycle can be applied 1 to {MOST_CYCLES} times, not {count}"
        )));
    } else if let Some(&factor) =
        load_factors.iter().find(|factor| !(factor.is_finite() && **factor > 0.0))
    {
        return Err(Error::input(format!(
            "the load factor of a cycle must be positive and finite, not {}",
            number(factor)
        )));
    } else if options.second_order {
        return Err(Error::input(
            "cycles are applied in first order only, as the shakedown theorems need",
        ));
    }
    let shakedown = shakedown(frame, options)?;
    let factor = shakedown.load_factor;
    let halfway = shakedown
        .collapse_load_factor
        .filter(|_| shakedown.mode != ShakedownMode::Collapse)
        .map(|own| own.midpoint(factor));
    let beside =
        [factor * (1.0 - BESIDE), (factor * (1.0 + BESIDE)).min(halfway.unwrap_or(f64::INFINITY))];
    let (member, at, axis) = watched(&shakedown);
    let jointed = with_momentless_members_pinned(frame);
    let runs = in_parallel(
        if load_factors.is_empty() { &beside } else { load_factors },
        |&load_factor| {
            options.proceed()?;
            let rounds = path::repeat(
                &jointed,
                &stops(&shakedown, load_factor),
                count,
                (member, at),
                options,
            )?;
            Ok(CycleRun {
                load_factor,
                deflections: rounds.movements.iter().map(|moved| moved[axis] + 0.0).collect(),
                collapsed: rounds.yielding.len() < count,
                rotations: rounds.yielding,
            })
        },
    )?;
    let bar = &frame.members[member];
    let place = match [0.0, bar.length].iter().position(|&end| end == at) {
        Some(end) => format!("node {}", frame.nodes[bar.nodes[end]].name),
        None => format!("{} at {} {}", bar.name, number(at), frame.units.length.symbol()),
    };
    let mut warnings = shakedown.warnings.clone();
    warnings.extend(shakedown.is_fibres.then(|| {
        "the shakedown load is set by yield of the outer fibres, which these cycles do not show: their hinges stay elastic up to Mp".into()
    }));
    Ok(Cycles {
        units: frame.units,
        movement: format!("{} of {place}", ["ux", "uy"][axis]),
        shakedown,
        runs,
        warnings,
    })
}

/// Each state of the cycle, with its constant loads alone before and after it.
fn stops(shakedown: &Shakedown, load_factor: f64) -> Vec<Stop> {
    let mut stops: Vec<Stop> = Vec::new();
    for step in &shakedown.cycle {
        let (rest, growing) = (&step.parts.constant, &step.parts.growing);
        let grown = growing.iter().map(|&(load, factor)| (load, factor * load_factor));
        stops.extend([rest.clone(), rest.iter().copied().chain(grown).collect(), rest.clone()]);
    }
    stops.dedup();
    if stops.len() > 1 && stops.first() == stops.last() {
        stops.pop();
    }
    stops
}

/// The member, the distance along it and the global axis of the point that the cycle moves most, or
/// else of the middle of a member that yields.
fn watched(shakedown: &Shakedown) -> (usize, f64, usize) {
    let frame = &shakedown.frame;
    if shakedown.mode == ShakedownMode::Alternating {
        let (member, _) = frame.on_member(shakedown.cycle[0].places[0].station.member, 0.0);
        let bar = &frame.members[member];
        return (member, bar.length / 2.0, usize::from(bar.axis.x.abs() > bar.axis.y.abs()));
    }
    let corners = (0..frame.members.len()).flat_map(|member| {
        shakedown.motion.path(frame, member).into_iter().map(move |corner| (member, corner))
    });
    let each = corners
        .cartesian_product(0..2)
        .map(|((member, (at, moved)), axis)| (moved[axis].abs(), (member, at, axis)));
    let furthest =
        each.reduce(
            |best, next| {
                if next.0 > best.0 * (1.0 + crate::collapse::AGREEMENT) { next } else { best }
            },
        );
    furthest.unwrap_or_default().1
}
