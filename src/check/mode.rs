//! The frame's lowest buckling mode, for the members that neither the sway imperfection nor their
//! system length answers for: those of an arch, or of a chord held by soft springs.

use std::collections::HashMap;

use itertools::Itertools;

use super::survey::Survey;
use super::{ALLOWANCE, Stressed};
use crate::elastic::{Buckling, Fixity, Mode, Regime, Settled, Structure};
use crate::statics::Factors;

/// The share of each vertical load that, pushed sideways, shows which slack bars a sway would tighten.
const NOTIONAL: f64 = 1.0 / 200.0;
/// A frame that buckles under this share of some loads does so under them, whatever the rounding.
const SURELY: f64 = 0.999;
/// From this critical factor up, buckling may be ignored: 6.3.1.2(4).
const IGNORED: f64 = 25.0;
/// The nodes move in a mode if the turning of chords does this share of its work.
const NODES_MOVE: f64 = 0.3;
/// A mode is a sway if the chords turn together, as a tilt turns them, to this degree.
const SWAYS: f64 = 0.5;
/// A run takes part in a mode if it does this share of the most work that any does, and if its own
/// bending stores this share of that work.
const TAKES_PART: [f64; 2] = [0.25, 0.1];
/// Members that turn by less than this at a node, in radians, are one arch.
const ARCHED: f64 = 0.55;

/// What elastic buckling says of a frame under one combination.
#[derive(Default)]
pub(super) struct Critical {
    pub factor: Option<f64>,
    /// Whether that is below the factored loads and before any yield, which fails the frame.
    pub is_reached: bool,
    /// Ncr of each member that the lowest mode concerns.
    pub in_mode: HashMap<usize, f64>,
    /// Each member's greatest compression as the frame buckles, which its own Ncr cannot be below.
    pub thrusts: Vec<f64>,
}

impl Stressed<'_> {
    /// The frame as it resists buckling. With one-way bars or supports there is one for each
    /// direction of sway: gravity alone slackens both diagonals of a bay, but either holds it.
    pub fn against_buckling(&self) -> Vec<Settled<'_>> {
        let (frame, own) = (self.structure.statics.frame, &self.structure.regime);
        let with_slack = |slack: Vec<usize>| {
            let regime = Regime { fixity: Fixity::Stability, slack, ..own.clone() };
            Settled::Own(Box::new(Structure::with(frame, regime)))
        };
        if frame.one_way().next().is_none() {
            let is_same = !frame.has_nominal_bases();
            return vec![if is_same {
                Settled::Shared(&self.structure)
            } else {
                with_slack(Vec::new())
            }];
        }
        let pushed = |way: f64| {
            let mut actions = self.actions.clone();
            actions
                .equivalent
                .growing
                .iter_mut()
                .for_each(|load| load[0] += way * NOTIONAL * load[1]);
            let settled = self.structure.settle(&actions, Factors::at(1.0), Fixity::Stability);
            settled
                .map_or_else(|_| own.slack.clone(), |(structure, _)| structure.regime.slack.clone())
        };
        [1.0, -1.0].map(pushed).into_iter().dedup().map(with_slack).collect()
    }

    pub fn buckling<'s>(&self, structure: &'s Structure<'s>) -> Option<Buckling<'s>> {
        Buckling::new(structure, &self.actions, &self.response.field)
    }

    /// `is_tilted` says that the frame is given a sway imperfection.
    pub(super) fn critical(&self, survey: &Survey, is_tilted: bool) -> Critical {
        let structures = self.against_buckling();
        let each = structures.iter().filter_map(|structure| {
            let mut buckling = self.buckling(structure)?;
            Some((buckling.critical()?, buckling))
        });
        let Some((factor, buckling)) = each.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Critical::default();
        };
        let mode = (factor > 0.0 && factor < IGNORED).then(|| buckling.mode(factor)).flatten();
        let members = mode.map(|mode| self.concerned(survey, &mode, is_tilted)).unwrap_or_default();
        let in_mode = members.into_iter().map(|(member, thrust)| (member, factor * thrust));
        let thrusts = (0..survey.frame.members.len()).map(|member| factor * self.thrust(member));
        Critical {
            factor: Some(factor),
            is_reached: factor < 1.0 - ALLOWANCE
                && buckling.is_held()
                && factor < self.first_yield(),
            in_mode: in_mode.collect(),
            thrusts: thrusts.collect(),
        }
    }

    /// A quick test that the critical load is reached. It may fail although that is so.
    pub fn surely_buckles(&self) -> bool {
        let factor = SURELY * self.first_yield().min(1.0);
        let structures = self.against_buckling();
        let mut each = structures.iter().filter_map(|structure| self.buckling(structure));
        each.any(|buckling| buckling.is_held() && !buckling.stands(factor))
    }

    /// The load factor at the first hinge, which may relieve a strut before it buckles.
    fn first_yield(&self) -> f64 {
        self.utilisation().map_or(0.0, f64::recip)
    }

    /// A member's greatest compression.
    pub fn thrust(&self, member: usize) -> f64 {
        (-self.actions.diagram(&self.response.field, member).axial_range()[0].value).max(0.0)
    }

    /// The members that buckle in a mode that no imperfection of the path starts, with their thrusts.
    fn concerned(&self, survey: &Survey, mode: &Mode, is_tilted: bool) -> Vec<(usize, f64)> {
        let members = &survey.frame.members;
        let thrusts = (0..members.len()).map(|member| self.thrust(member)).collect_vec();
        let (mut by_chords, mut by_tilt, mut by_any) = (0.0, 0.0, 0.0);
        for ((bar, thrust), turn) in members.iter().zip(&thrusts).zip(&mode.turns) {
            let moment = thrust * bar.length * turn;
            by_chords += moment * turn;
            by_tilt += moment * bar.axis.y.powi(2);
            by_any += moment.abs();
        }
        if by_chords < NODES_MOVE * mode.work || (is_tilted && by_tilt.abs() >= SWAYS * by_any) {
            return Vec::new();
        }
        let runs = survey.topology.runs(ARCHED).into_iter().map(|run| {
            let sum =
                |of: &dyn Fn(usize) -> f64| run.iter().map(|link| of(link.member)).sum::<f64>();
            (sum(&|m| thrusts[m] * mode.shortenings[m][0]), sum(&|m| mode.energies[m][1]), run)
        });
        let runs = runs.collect_vec();
        let most = runs.iter().map(|run| run.0).fold(0.0, f64::max);
        let active = runs.into_iter().filter(|(work, bending, _)| {
            *work >= TAKES_PART[0] * most && *bending >= TAKES_PART[1] * work
        });
        let members = active.flat_map(|run| run.2).map(|link| (link.member, thrusts[link.member]));
        members.filter(|member| member.1 > 0.0).collect()
    }
}
