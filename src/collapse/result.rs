//! What a collapse analysis reports.

use itertools::Itertools;
use serde::Serialize;

use super::{Loaded, Solution, kind, symmetric, upper};
use crate::line_of_thrust::{self, MasonryJoint};
use crate::model::{Frame, Pattern};
use crate::named::Named;
use crate::parallel::{Work, side_by_side};
use crate::results::{self, Hinge, MemberForces};
use crate::statics::{Actions, Discontinuity, Joints, Motion};
use crate::units::Units;

/// The collapse of a frame under each of its ultimate combinations.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Collapse {
    /// The lowest load factor of any combination.
    pub load_factor: f64,
    /// In symbols, the load at collapse, such as `P = 6 Mp/L`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// The combination that has it.
    pub governing: String,
    /// Each ultimate combination.
    pub combinations: Named<CollapseState>,
    /// How each pattern case was tried.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub patterns: Vec<Pattern>,
    /// How the worst position of each moving load was found.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moving: Vec<crate::Crossing>,
    /// The units of every number.
    pub units: Units,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The frame at collapse under one combination. If the combination can cause no collapse, its
/// numbers are `None` and its lists are empty.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CollapseState {
    /// The multiple of the growing loads at collapse, on the safe side: the lower bound.
    pub load_factor: Option<f64>,
    /// The load factor that the forces in `members` carry without breaking yield.
    pub lower_bound: Option<f64>,
    /// The load factor of the mechanism in `hinges`, by virtual work.
    pub upper_bound: Option<f64>,
    /// How much of the frame the mechanism takes in.
    pub kind: Option<CollapseKind>,
    /// Whether the moments in `members` are known to be the only safe ones.
    pub unique_moments: bool,
    /// One mechanism, scaled so that the growing loads do unit work.
    pub hinges: Vec<Hinge>,
    /// Where mechanisms tie, the name of every section at yield.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub at_yield: Vec<String>,
    /// Whether joints of masonry slide in the mechanism. Friction does not obey the normality rule,
    /// so the load factor is then not proved safe.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub sliding: bool,
    /// The line of thrust, at each joint of masonry.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub joints: Vec<MasonryJoint>,
    /// The forces in each member that is not of masonry.
    pub members: Named<MemberForces>,
    /// `[fx, fy, mz]` on the structure at each support; in a grillage, `[fz, mx, my]`.
    pub reactions: Named<[f64; 3]>,
    #[serde(skip)]
    pub(crate) actions: Actions,
    #[serde(skip)]
    pub(crate) solution: Option<Solution>,
    /// The sections of `at_yield`.
    #[serde(skip)]
    pub(crate) yielding: Vec<Discontinuity>,
    /// The mechanism plus its mirror image, if those tie.
    #[serde(skip)]
    pub(crate) symmetric: Option<Motion>,
}

/// How a mechanism's hinges compare with the frame's redundancy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CollapseKind {
    /// One mechanism, whose hinges settle every moment.
    Complete,
    /// One mechanism, which leaves part of the frame statically indeterminate.
    Partial,
    /// Several mechanisms form at the same load.
    Overcomplete,
}

impl Collapse {
    pub(super) fn new(
        frame: &Frame,
        states: Vec<CollapseState>,
        mut warnings: Vec<String>,
    ) -> Self {
        let (mut load_factor, mut governing) = (f64::INFINITY, String::new());
        for state in &states {
            if state.sliding {
                warnings.push(format!(
                    "sliding governs combination `{}`, so its load factor is not proved safe: friction does not obey the normality rule, and the true factor may be lower",
                    state.actions.name
                ));
            }
            match state.load_factor {
                Some(factor) if factor < load_factor => (load_factor, governing) = (factor, state.actions.name.clone()),
                Some(_) => {}
                None if frame.has_masonry() => warnings.push(format!(
                    "combination `{}` cannot collapse the masonry: the line of thrust of its growing loads fits within it",
                    state.actions.name
                )),
                None => warnings.push(format!(
                    "combination `{}` cannot collapse the frame: its growing loads make no section yield (axial force does so only where there is an `np`)",
                    state.actions.name
                )),
            }
        }
        let formula = states
            .iter()
            .find(|state| state.actions.name == governing)
            .and_then(|state| frame.units.load_at(state.upper_bound?));
        let combinations =
            states.into_iter().map(|state| (state.actions.name.clone(), state)).collect();
        Self {
            load_factor,
            formula,
            governing,
            combinations,
            units: frame.units,
            warnings,
            patterns: frame.patterns.clone(),
            moving: frame.moving.crossings.clone(),
            frame: frame.clone(),
        }
    }
}

impl CollapseState {
    pub(super) fn new(loaded: &Loaded, solution: Option<Solution>) -> Self {
        let (frame, actions) = (loaded.frame(), &loaded.actions);
        let mut state = Self {
            load_factor: solution.as_ref().map(|solution| solution.lower_bound),
            lower_bound: solution.as_ref().map(|solution| solution.lower_bound),
            upper_bound: solution.as_ref().map(|solution| solution.upper_bound),
            kind: None,
            unique_moments: false,
            hinges: Vec::new(),
            sliding: false,
            joints: Vec::new(),
            members: Named::default(),
            reactions: Named::default(),
            actions: actions.clone(),
            solution: None,
            at_yield: Vec::new(),
            yielding: Vec::new(),
            symmetric: None,
        };
        if let Some(Solution { field, motion, .. }) = &solution {
            let classify = || {
                let rival = upper::rival(loaded, field, motion);
                let all_hinges: Vec<_> =
                    motion.hinges.iter().chain(rival.iter().flatten()).copied().collect();
                (rival, kind::settles_forces(loaded, &all_hinges))
            };
            let forces = || {
                let members = MemberForces::moving(frame, actions, field, motion);
                (members, results::reactions(loaded.statics, actions, field))
            };
            let rival;
            ((rival, state.unique_moments), (state.members, state.reactions)) =
                side_by_side(Work::Passes(loaded.size()), classify, forces);
            state.kind = Some(match rival {
                Some(_) => CollapseKind::Overcomplete,
                None if state.unique_moments => CollapseKind::Complete,
                None => CollapseKind::Partial,
            });
            let joints = Joints::new(loaded.statics, actions);
            let hinge = |hinge: &Discontinuity| Hinge {
                name: Some(loaded.name_of(&joints, hinge)),
                ..line_of_thrust::hinge(frame, actions, field, hinge)
            };
            state.hinges = motion.hinges.iter().map(hinge).collect();
            state.sliding = state.hinges.iter().any(|hinge| hinge.slip.is_some());
            state.joints = MasonryJoint::all(frame, actions, field);
            if state.kind == Some(CollapseKind::Overcomplete) {
                let named = upper::at_yield(loaded, field)
                    .into_iter()
                    .map(|hinge| (loaded.name_of(&joints, &hinge), hinge));
                (state.at_yield, state.yielding) =
                    named.unique_by(|(name, _)| name.clone()).unzip();
                state.symmetric = symmetric(loaded, &joints, motion);
            }
        }
        Self { solution, ..state }
    }
}
