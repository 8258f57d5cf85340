//! The path of the imperfect frame under one combination, and how far a check follows it.

use super::LoadFactors;
use super::state::RESTRAINS;
use crate::error::{ErrorKind, Result};
use crate::model::{Combination, Frame, Imperfection};
use crate::options::{Extent, Options};
use crate::path::{self, Ending, Plan, Trace};
use crate::words::{figures, number};

/// Loads that cause no collapse are followed to this multiple of the critical load.
const PAST_CRITICAL: f64 = 2.0;
/// A frame that passes this multiple of its collapse load hangs as a cable, which no check relies on.
const PAST_COLLAPSE: f64 = 2.0;

/// The path with the frame tilted one way.
pub(super) struct Tilted {
    pub sway: f64,
    pub trace: Trace,
    /// Whether it stops at the factored loads because it can be verified no further.
    pub is_cut: bool,
}

impl Tilted {
    /// The highest load factor; infinite if the path has no end.
    pub fn peak(&self) -> f64 {
        let end = self.trace.end().factors;
        match self.trace.ending {
            Ending::Stopped => f64::INFINITY,
            _ if end.constant < 1.0 => 0.0,
            // The path counts the factored loads as reached to within its own precision.
            _ if self.trace.factored.is_some() => end.growing.max(1.0),
            _ => end.growing,
        }
    }

    pub fn working(&self) -> String {
        let tilt = match self.sway {
            0.0 => "with no tilt".into(),
            sway => format!(
                "tilted by 1/{} towards {}x",
                figures(1.0 / sway.abs(), 3),
                if sway > 0.0 { "+" } else { "−" }
            ),
        };
        let ending = match self.trace.ending {
            _ if self.is_cut => {
                return format!("{tilt}, the path is verified to a load factor of 1");
            }
            Ending::Mechanism => "becomes a mechanism",
            Ending::Buckling => "buckles",
            Ending::SnapThrough => "snaps through",
            Ending::Deformation | Ending::Stopped => "has moved too far",
        };
        format!("{tilt}, the frame {ending} at a load factor of {}", number(self.peak()))
    }
}

/// The tilts to try: both ways, or none.
pub(super) fn sways(frame: &Frame, combination: &Combination) -> Result<Vec<f64>> {
    let is_level = frame.members.iter().all(|member| member.axis.y == 0.0);
    let sway = if is_level { None } else { path::sway(frame, combination, Imperfection::En1993)? };
    Ok(sway
        .filter(|sway| sway.angle != 0.0)
        .map_or(vec![0.0], |sway| vec![sway.angle, -sway.angle]))
}

/// Whether a frame is too large to follow further than its checks need, which can take minutes.
pub(super) fn is_vast(frame: &Frame) -> bool {
    const MOST_MEMBERS: usize = 1000;
    frame.members.len() > MOST_MEMBERS
}

/// To the peak or, if the way there cannot be verified, only as far as the checks need.
pub(super) fn follow(
    frame: &Frame,
    combination: &Combination,
    factors: &LoadFactors,
    sway: f64,
    options: &Options,
) -> Result<Tilted> {
    let until = match (factors.load_factor, factors.critical_load_factor) {
        _ if options.extent == Extent::Glance => 1.0,
        // No check looks further.
        _ if options.extent == Extent::Verdict || is_vast(frame) => RESTRAINS,
        (Some(_), _) => f64::INFINITY,
        (None, critical) => (PAST_CRITICAL * critical.unwrap_or(0.0)).max(1.0),
    };
    let trace = |until: f64| {
        let collapse = match options.extent {
            // A glance only seeks a failure, and a frame that collapses any sooner has failed.
            Extent::Glance => Some(factors.load_factor.or(Some(until))),
            Extent::Verdict => factors.load_factor.map(Some),
            Extent::Whole => Some(factors.load_factor),
        };
        let enough = factors.load_factor.map_or(until, |own| (PAST_COLLAPSE * own).max(RESTRAINS));
        let plan = Plan { until, enough, collapse, ..Plan::second_order(sway) };
        path::trace(frame, combination, &plan, options)
    };
    furthest(sway, until, trace)
}

/// Trouble beyond the factored loads must not fail a frame that reaches them, so this `trace`s less far.
pub(super) fn furthest(
    sway: f64,
    until: f64,
    trace: impl Fn(f64) -> Result<Trace>,
) -> Result<Tilted> {
    let is_troubled = |traced: &Result<Trace>| match traced {
        Ok(trace) => trace.is_curtailed && trace.factored.is_none(),
        Err(error) => matches!(error.kind(), ErrorKind::Unproven | ErrorKind::NoAnswer),
    };
    let (mut traced, mut is_cut) = (trace(until), false);
    for nearer in [RESTRAINS, 1.0].into_iter().filter(|&nearer| nearer < until) {
        if !is_troubled(&traced) {
            break;
        }
        let again = trace(nearer);
        if traced.is_err() || !is_troubled(&again) {
            is_cut = nearer == 1.0 && again.as_ref().is_ok_and(|own| own.ending == Ending::Stopped);
            traced = again;
        }
    }
    Ok(Tilted { sway, trace: traced?, is_cut })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_curtailed_by_trouble_further_on_is_traced_again_to_the_factored_loads() {
        let frame: Frame = "nodes = { A = [0, 0], B = [0, 4] }
            supports.A = 'fixed'
            sections.s = { profile = 'HEB 200', steel = 'S355' }
            members.AB = { from = 'A', to = 'B', section = 's' }
            loads = [{ node = 'B', fx = 10 }]"
            .parse()
            .unwrap();
        let troubled_beyond = |last: f64| {
            let trace = |until: f64| {
                let plan = Plan { until, ..Plan::second_order(0.0) };
                let own = path::trace(&frame, &frame.combinations[0], &plan, &Options::default())?;
                let (ending, factored) = (Ending::Deformation, None);
                Ok(if until > last {
                    Trace { is_curtailed: true, ending, factored, ..own }
                } else {
                    own
                })
            };
            let path = furthest(0.0, 2.0, trace).unwrap();
            (path.trace.factored.is_some(), path.is_cut)
        };
        let wanted = [(true, false), (true, true), (false, false)];
        assert_eq!([RESTRAINS, 1.0, 0.9].map(troubled_beyond), wanted);
    }
}
