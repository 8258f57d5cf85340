//! The hand methods, on a frame whose plastic moments may be the unknowns.
//!
//! Such a frame is sized for each combination, which places the hinges under its line loads. The
//! ordinary working is done on that, and each equation is then read with the strengths as symbols.

use std::borrow::Cow;

use itertools::Itertools;

use super::demand::{demand, leaders};
use super::problem;
use super::unknowns::Unknowns;
use crate::bounds::{self, Bound, Bounds, FixedMoment, Position};
use crate::error::{Error, ErrorKind, Result};
use crate::mechanisms::{self, AGREEMENT, Mechanisms};
use crate::model::{Combination, Frame, Sizing};
use crate::named::Named;
use crate::options::Options;
use crate::statics::largest;

/// A section that needs no strength gets this share of the greatest, since with none it would be
/// pinned, and its hinges would be missed.
const WEAKEST: f64 = 1e-3;
/// Fixed moments that are not safe with this many times the Mp needed are safe with none.
const STRONGEST: f64 = 1e6;
/// The least safe Mp is bisected to this share.
const CLOSE: f64 = 1e-9;

/// Finds the critical sections and the independent mechanisms for each ultimate combination, and
/// combines the mechanisms. Of sections not yet sized, each mechanism has its [`Demand`](crate::Demand).
///
/// Sections with an interaction of axial force and moment are taken to yield in bending alone.
///
/// # Errors
///
/// As for [`collapse`](crate::collapse()), and if the frame has over 2000 critical sections.
pub fn mechanisms(frame: &Frame, options: &Options) -> Result<Mechanisms> {
    frame.require_plane_frame("mechanisms")?;
    options.unless_cancelled(|| work_through(frame, options))
}

fn work_through(frame: &Frame, options: &Options) -> Result<Mechanisms> {
    let frame = &*standing(frame, options)?;
    let Some(exercises) = Exercise::each(frame, options)? else {
        return mechanisms::combine(frame, options);
    };
    let (mut sets, mut warnings, mut bending_only) = (Vec::new(), caveats(frame), false);
    for exercise in &exercises {
        let sized = exercise.sized(&exercise.lightest)?;
        let found = mechanisms::combine(&sized, options)?;
        for (name, set) in found.combinations.iter() {
            let mut set = set.clone();
            for mechanism in set.independent.iter_mut().chain(&mut set.combined) {
                mechanism.demand = mechanism
                    .internal_work
                    .is_finite()
                    .then(|| demand(&sized, &exercise.leaders, mechanism));
            }
            set.mp = set
                .all()
                .filter_map(|mechanism| mechanism.demand.as_ref()?.mp)
                .reduce(f64::max)
                .map(|mp| mp.max(0.0));
            (set.sized, set.formula) = (
                Some(plastic_moments(&sized)),
                set.mp.and_then(|mp| frame.units.moment_needed(mp)),
            );
            sets.push((name.to_owned(), set));
        }
        warnings.extend(found.warnings);
        bending_only |= found.bending_only;
    }
    let (combinations, warnings) =
        (sets.into_iter().collect(), warnings.into_iter().unique().collect());
    Ok(Mechanisms {
        units: frame.units,
        bending_only,
        combinations,
        warnings,
        frame: frame.clone(),
    })
}

/// Brackets the collapse load factor with the mechanism that has these hinges: its virtual work
/// gives the upper bound, and its moment diagram, scaled down to within yield, the lower. Hinges
/// that leave several freedoms give the lowest of their mechanisms. If one plastic moment is
/// unknown, it is that which is bracketed.
///
/// Sections with an interaction of axial force and moment are taken to yield in bending alone.
///
/// # Errors
///
/// As for [`collapse`](crate::collapse()). Hinges that make no mechanism are refused, with some
/// that would.
pub fn trial_mechanism(frame: &Frame, hinges: &[Position], options: &Options) -> Result<Bounds> {
    frame.require_plane_frame("bounds")?;
    options.unless_cancelled(|| bound_by_hinges(frame, hinges, options))
}

fn bound_by_hinges(frame: &Frame, hinges: &[Position], options: &Options) -> Result<Bounds> {
    let frame = &*standing(frame, options)?;
    let Some(exercises) = Exercise::each(frame, options)? else {
        return bounds::from_hinges(frame, hinges, options);
    };
    gather(frame, &exercises, |exercise| {
        let attempt = |values: &[f64]| {
            let sized = exercise.sized(values)?;
            let (mut bound, found) = only(bounds::from_hinges(&sized, hinges, options)?);
            if let Some(trial) = &mut bound.trial {
                let demand = demand(&sized, &exercise.leaders, &trial.mechanism);
                (bound.mp, trial.mechanism.demand) = (demand.mp, Some(demand));
            }
            Ok::<_, Error>((Bound { sized: Some(plastic_moments(&sized)), ..bound }, found))
        };
        let first = attempt(&exercise.lightest)?;
        let Some(mp) = first.0.mp.filter(|&mp| mp > 0.0) else { return Ok(first) };
        // With the Mp that it needs, the mechanism's diagram is that of the loads as given.
        let (mut bound, found) = attempt(&[mp])?;
        bound.safe_mp = bound
            .lower_bound
            .filter(|_| bound.exact || exercise.is_proportional())
            .map(|lower| mp / lower);
        Ok((bound, found))
    })
}

/// Finds the highest load factor that is safe with these moments held fixed. If one plastic moment
/// is unknown, it finds the least with which that factor reaches 1.
///
/// Sections with an interaction of axial force and moment are taken to yield in bending alone.
///
/// # Errors
///
/// As for [`collapse`](crate::collapse()), and if no safe diagram has these moments, or if several
/// plastic moments are unknown.
pub fn trial_moments(frame: &Frame, moments: &[FixedMoment], options: &Options) -> Result<Bounds> {
    frame.require_plane_frame("bounds")?;
    options.unless_cancelled(|| bound_by_moments(frame, moments, options))
}

fn bound_by_moments(frame: &Frame, moments: &[FixedMoment], options: &Options) -> Result<Bounds> {
    let frame = &*standing(frame, options)?;
    let Some(exercises) = Exercise::each(frame, options)? else {
        return bounds::from_moments(frame, moments, options);
    };
    gather(frame, &exercises, |exercise| {
        let &[needed] = &exercise.lightest[..] else {
            return Err(Error::input(
                "fixed moments bound one unknown plastic moment, and this frame has several",
            )
            .hint(
                "give the sections a `tie` to one of them, or guess a mechanism with `--hinge`",
            ));
        };
        let attempt = |mp: f64| {
            Ok::<_, Error>(only(bounds::from_moments(&exercise.sized(&[mp])?, moments, options)?))
        };
        let is_safe =
            |(bound, _): &(Bound, Bounds)| bound.lower_bound.is_some_and(|lower| lower >= 1.0);
        let (mut low, mut high) = (needed * (1.0 - AGREEMENT), needed);
        let mut best = attempt(high);
        while !best.as_ref().is_ok_and(is_safe) {
            if high > STRONGEST * needed {
                best?;
                return Err(Error::no_answer(
                    "no diagram with these moments is in equilibrium with the loads",
                )
                .hint("fix fewer moments, or check their signs"));
            }
            (low, high) = (high, 2.0 * high);
            best = attempt(high);
        }
        while high - low > CLOSE * high {
            let middle = low.midpoint(high);
            match attempt(middle) {
                Ok(found) if is_safe(&found) => (high, best) = (middle, Ok(found)),
                _ => low = middle,
            }
        }
        let ((bound, found), sized) = (best?, Some(plastic_moments(&exercise.sized(&[high])?)));
        Ok((
            Bound {
                safe_mp: Some(high),
                exact: high <= needed * (1.0 + AGREEMENT),
                sized,
                ..bound
            },
            found,
        ))
    })
}

/// The frame with a value for each unknown, and still knowing which sections are unknown.
pub(super) fn trial(unknowns: &Unknowns, value: impl Fn(usize) -> f64) -> Frame {
    let mut frame = unknowns.frame_with(value);
    frame
        .sections
        .iter_mut()
        .zip(&unknowns.frame.sections)
        .for_each(|(own, asked)| own.sizing.clone_from(&asked.sizing));
    frame
}

fn is_exercise(frame: &Frame) -> bool {
    let has_family = |sizing: &Sizing| !sizing.families.is_empty();
    !leaders(frame).is_empty()
        && !frame.sections.iter().filter_map(|section| section.sizing.as_ref()).any(has_family)
}

/// If plastic moments are unknown, stands any moving loads where they collapse the lightest design.
fn standing<'a>(frame: &'a Frame, options: &Options) -> Result<Cow<'a, Frame>> {
    if !(frame.has_moving_loads() && is_exercise(frame)) {
        return Ok(Cow::Borrowed(frame));
    }
    let placed = super::design(frame, &options.quiet().elastic(false))?.collapse.frame;
    Ok(Cow::Owned(Frame { sections: frame.sections.clone(), ..placed }))
}

/// One combination of a frame with unknown plastic moments.
struct Exercise {
    /// With all its loads growing, and nothing but the loads to settle its strengths.
    frame: Frame,
    leaders: Vec<usize>,
    /// The value of each of those in the lightest design.
    lightest: Vec<f64>,
}

impl Exercise {
    /// `None` if no plastic moment is unknown, or if profiles are to be chosen.
    fn each(frame: &Frame, options: &Options) -> Result<Option<Vec<Self>>> {
        if !is_exercise(frame) {
            return Ok(None);
        }
        frame
            .ultimate()?
            .into_iter()
            .map(|combination| Self::new(frame, combination, options))
            .collect::<Result<_>>()
            .map(Some)
    }

    fn new(frame: &Frame, combination: &Combination, options: &Options) -> Result<Self> {
        let mut frame = frame.keeping(|other| other.name == combination.name);
        frame
            .combinations
            .iter_mut()
            .flat_map(|own| &mut own.terms)
            .for_each(|term| term.constant = false);
        for sizing in frame.sections.iter_mut().filter_map(|section| section.sizing.as_mut()) {
            (sizing.mp_min, sizing.mp_max) = (0.0, f64::INFINITY);
        }
        let (design, leaders) =
            (super::design(&frame, &options.quiet().elastic(false))?, leaders(&frame));
        let needed = leaders
            .iter()
            .map(|&section| design.frame().sections[section].finite_mp().unwrap_or(0.0))
            .collect_vec();
        let loads = problem::reference_moment(&frame, &problem::states(&frame)?);
        let least = WEAKEST
            * Some(largest(needed.iter().copied())).filter(|&most| most > 0.0).unwrap_or(loads);
        Ok(Self { lightest: needed.into_iter().map(|mp| mp.max(least)).collect(), leaders, frame })
    }

    fn sized(&self, values: &[f64]) -> Result<Frame> {
        let unknowns = Unknowns::new(&self.frame, values[0])?;
        let place = |unknown: usize| {
            self.leaders.iter().position(|&leader| leader == unknowns.list[unknown].section)
        };
        Ok(trial(&unknowns, |unknown| values[place(unknown).unwrap_or(0)]))
    }

    /// Whether every strength is a multiple of the unknown, so that the load factor is one too.
    fn is_proportional(&self) -> bool {
        let frame = &self.frame;
        let follows = |section: usize| {
            let own = &frame.sections[section];
            own.np.is_none()
                && (frame.unknown_of(section).is_some()
                    || (own.sizing.is_none() && own.finite_mp().is_none_or(|mp| mp == 0.0)))
        };
        frame.bearings.is_empty()
            && frame.members.iter().all(|member| {
                member.sections().into_iter().all(follows)
                    && member.joints.iter().all(|joint| joint.mp.is_none())
            })
    }
}

fn plastic_moments(frame: &Frame) -> Named<f64> {
    let sized = frame.sections.iter().filter(|section| section.sizing.is_some());
    sized.filter_map(|section| Some((section.name.clone(), section.finite_mp()?))).collect()
}

fn caveats(frame: &Frame) -> Vec<String> {
    let is_held = frame
        .combinations
        .iter()
        .flat_map(|combination| &combination.terms)
        .any(|term| term.constant);
    let is_bounded = frame
        .sections
        .iter()
        .filter_map(|section| section.sizing.as_ref())
        .any(|sizing| sizing.mp_min > 0.0 || sizing.mp_max.is_finite());
    let caveats = [
        (
            is_held,
            "the plastic moments are those that all the loads need together; `rotula design` also tries the constant loads alone",
        ),
        (is_bounded, "this working leaves out `mp_min` and `mp_max`, which `rotula design` obeys"),
    ];
    caveats.into_iter().filter(|caveat| caveat.0).map(|caveat| caveat.1.into()).collect()
}

/// The bound of a frame that has one combination, with the rest of the result.
fn only(found: Bounds) -> (Bound, Bounds) {
    let bound = found.combinations.values().next().cloned().unwrap_or_default();
    (bound, found)
}

/// The bounds of every combination. One for which the guess gives none gets a warning.
fn gather(
    frame: &Frame,
    exercises: &[Exercise],
    attempt: impl Fn(&Exercise) -> Result<(Bound, Bounds)>,
) -> Result<Bounds> {
    let attempts = exercises.iter().map(attempt).collect_vec();
    let (mut combinations, mut warnings, mut bending_only) = (Vec::new(), caveats(frame), false);
    let is_answered = attempts.iter().any(Result::is_ok);
    for (exercise, attempt) in exercises.iter().zip(attempts) {
        let bound = match attempt {
            Ok((bound, found)) => {
                warnings.extend(found.warnings);
                bending_only |= found.bending_only;
                bound
            }
            Err(refusal) if is_answered && refusal.kind() == ErrorKind::NoAnswer => {
                warnings.extend(refusal.diagnostics().iter().map(|fault| fault.message.clone()));
                Bound::default()
            }
            Err(refusal) => return Err(refusal),
        };
        combinations.push((exercise.frame.combinations[0].name.clone(), bound));
    }
    let (combinations, warnings) =
        (combinations.into_iter().collect(), warnings.into_iter().unique().collect());
    Ok(Bounds { units: frame.units, bending_only, combinations, warnings, frame: frame.clone() })
}
