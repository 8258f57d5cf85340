//! What a design reports.

use serde::Serialize;

use super::catalogue::{self, Selection};
use super::demand::{demand, leaders};
use super::foulkes::{self, Inequality};
use super::problem::Problem;
use super::unknowns::{self, Origin, Unknown};
use crate::check::{Check, Finding};
use crate::collapse::{AGREEMENT, Collapse, Names};
use crate::input::Size;
use crate::mechanisms::Mechanism;
use crate::model::{BySign, Frame, Section};
use crate::named::Named;
use crate::statics::Motion;
use crate::units::Units;

/// The slack allowed to an inequality that has a multiplier. The weight is proved more closely,
/// but a small multiplier passes little of a slack on to it.
const GOVERNING: f64 = 1e-4;
/// A mechanism with more hinges is given without its working.
const MOST_WORKED: usize = 24;

/// The lightest design, with its proof.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Design {
    /// Σ cost × length × Mp over every section that has a finite plastic moment.
    pub weight: f64,
    /// No adequate design has less of what was minimised: `weight`, or with families `cost`.
    pub lower_bound: f64,
    /// How far the design is above `lower_bound`, as a share of the bound.
    pub gap: f64,
    /// Whether the design is proved to be the lightest. Only a search for profiles can fall short.
    pub optimal: bool,
    /// Whether no single section can be made lighter. It is false only if time ran out first.
    pub settled: bool,
    /// Whether `lower_bound`, `optimal` and `settled` rest in part on quick tests of the members and of the
    /// peak load, which are approximate and have margins. The design itself has always passed the whole check.
    pub screened: bool,
    /// The haunches whose lengths were chosen from a list.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub haunches: Vec<ChosenHaunch>,
    /// With families, the kilograms in all the members whose sections have a mass.
    pub mass: Option<f64>,
    /// With families, Σ cost × mass. It is `mass` unless a section has a `cost`.
    pub cost: Option<f64>,
    /// With families, the mass of the lightest design found that passes and forms no hinge under the
    /// factored loads.
    pub elastic_mass: Option<f64>,
    /// The share of `elastic_mass` that plastic design saves.
    pub saving: Option<f64>,
    /// With families, every check of the sized frame.
    pub check: Option<Check>,
    /// The lowest collapse load factor of the sized frame; `None` if nothing can collapse it.
    pub load_factor: Option<f64>,
    /// Every section, sized or given.
    pub sections: Named<SizedSection>,
    /// The inequalities that govern and, with two unknowns, all that bound the permissible region.
    pub constraints: Vec<Constraint>,
    /// Whether this is the only design of its weight; `None` if that was not examined.
    pub unique: Option<bool>,
    /// The plastic moments of another design of the same weight.
    pub alternative: Option<Named<f64>>,
    /// The collapse analysis of the sized frame.
    #[serde(skip)]
    pub collapse: Collapse,
    /// With [`Options::shakedown`](crate::Options::shakedown), the shakedown of the sized frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shakedown: Option<crate::Shakedown>,
    /// How the worst position of each moving load was found.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moving: Vec<crate::Crossing>,
    /// The sized frame with its loads free to move, where `collapse` has them standing.
    #[serde(skip)]
    pub(crate) unplaced: Option<Frame>,
    /// The units of every number.
    pub units: Units,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) unknowns: Vec<Unknown>,
}

/// One section of a design.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SizedSection {
    /// The plastic moment, the lesser if it differs by sign. Zero if the section needs none; `None` for a bar or a rigid section.
    pub mp: Option<f64>,
    /// Its catalogue profile.
    pub profile: Option<String>,
    /// The kilograms in all its members and their haunches, if it has a mass.
    pub mass: Option<f64>,
    /// With families, the next lighter profile worth trying, if that fails in the chosen frame.
    pub next_lighter: Option<String>,
    /// The check that `next_lighter` fails, which is the one that governs the section.
    pub governing: Option<Finding>,
    /// Whether `next_lighter` was passed over because its analysis could not be proved.
    pub undecided: bool,
    /// In a frame of bars alone, the axial strength that was chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub np: Option<f64>,
    /// Its profile in the design of [`Design::elastic_mass`].
    pub elastic_profile: Option<String>,
    /// The length of all its members.
    pub length: f64,
    /// Cost × length × Mp.
    pub weight: f64,
    /// Whether the design chose its strength.
    pub sized: bool,
    /// What settles its strength, where that is not the loads alone.
    #[serde(skip)]
    pub(crate) held_by: Option<String>,
}

/// The length chosen for a haunch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ChosenHaunch {
    /// The member's name.
    pub member: String,
    /// `start` or `end`.
    pub end: &'static str,
    /// From the node to the tip.
    pub length: f64,
}

/// What one mechanism asks of a design: Σ coefficient × Mp ≥ work.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Constraint {
    /// The combination whose loads do the work.
    pub combination: String,
    /// Whether only its constant loads do.
    pub constant_only: bool,
    /// The total hinge rotation in each section whose strength is free or tied to a free one.
    pub coefficients: Named<f64>,
    /// The work of the loads, less what the other sections absorb.
    pub work: f64,
    /// Whether the design meets it exactly.
    pub active: bool,
    /// Its share in the weight-compatible mechanism.
    pub multiplier: f64,
    /// The mechanism's hinges.
    pub hinges: Vec<ConstraintHinge>,
    /// The same number for each of the tangents to one curved side, along which a hinge travels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<usize>,
    /// Its working, unless that is too long to read.
    #[serde(skip)]
    pub(crate) mechanism: Option<Mechanism>,
    /// The coefficients of the unknowns, with ties followed.
    #[serde(skip)]
    pub(crate) folded: Vec<f64>,
}

/// A hinge of the mechanism behind a [`Constraint`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ConstraintHinge {
    /// Its name, as a [`Position`](crate::Position) spells it.
    pub name: String,
    /// Whether it is under a line load, so that its place depends on the design.
    #[serde(skip)]
    pub(crate) travels: bool,
    /// The member's name.
    pub member: String,
    /// The distance from the member's start.
    pub at: f64,
    /// The plastic rotation.
    pub rotation: f64,
    /// The plastic extension; in a grillage, the twist.
    pub extension: f64,
    /// The node, if it is a support that yields, as in [`Hinge`](crate::Hinge).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub support: Option<String>,
}

impl Design {
    /// The sized frame, ready for any other analysis.
    pub fn frame(&self) -> &Frame {
        self.unplaced.as_ref().unwrap_or(&self.collapse.frame)
    }

    /// The inequalities, with each curved side's tangents folded into those that are active, or else
    /// into its middle one.
    pub(crate) fn sides(&self) -> Vec<&Constraint> {
        let stands_for_its_curve = |own: &&Constraint| {
            let tangents: Vec<&Constraint> =
                self.constraints.iter().filter(|other| other.curve == own.curve).collect();
            !tangents.iter().any(|other| other.active)
                && std::ptr::eq(*own, tangents[tangents.len() / 2])
        };
        self.constraints
            .iter()
            .filter(|own| own.active || own.curve.is_none() || stands_for_its_curve(own))
            .collect()
    }

    /// What was chosen, for [`Source::with_sizes`](crate::Source::with_sizes).
    pub fn sizes(&self) -> Vec<(String, Size)> {
        let sized = self.sections.iter().filter(|(_, section)| section.sized);
        let haunches = self
            .haunches
            .iter()
            .map(|own| (own.member.clone(), Size::Haunch { end: own.end, length: own.length }));
        let size = |section: &SizedSection| {
            section
                .profile
                .clone()
                .map(Size::Profile)
                .or(section.mp.map(Size::Mp))
                .or(section.np.map(Size::Np))
        };
        sized
            .filter_map(|(name, section)| Some((name.to_owned(), size(section)?)))
            .chain(haunches)
            .collect()
    }

    /// The design that turns `problem` into the frame of `collapse`, so far unexplained.
    pub(super) fn of(problem: &Frame, collapse: Collapse) -> Self {
        let pairs = problem
            .sections
            .iter()
            .zip(&collapse.frame.sections)
            .zip(unknowns::lengths(problem))
            .zip(unknowns::masses(&collapse.frame));
        let sections: Named<SizedSection> = pairs
            .map(|(((asked, chosen), length), mass)| {
                (
                    asked.name.clone(),
                    SizedSection { mass, ..SizedSection::new(problem, asked, chosen, length) },
                )
            })
            .collect();
        Self {
            weight: sections.values().map(|section| section.weight).sum(),
            lower_bound: 0.0,
            gap: 0.0,
            optimal: true,
            settled: true,
            screened: false,
            haunches: Vec::new(),
            mass: None,
            cost: None,
            elastic_mass: None,
            saving: None,
            check: None,
            load_factor: Some(collapse.load_factor).filter(|factor| factor.is_finite()),
            sections,
            constraints: Vec::new(),
            unique: None,
            alternative: None,
            units: problem.units,
            warnings: collapse.warnings.clone(),
            collapse,
            shakedown: None,
            moving: Vec::new(),
            unplaced: None,
            unknowns: Vec::new(),
        }
    }

    pub(super) fn with_profiles(problem: &Frame, selection: Selection) -> Self {
        let Selection {
            check,
            collapse,
            cost,
            lower_bound,
            optimal,
            settled,
            screened,
            mass,
            elastic,
            next_lighter,
        } = selection;
        let (mut design, (elastic_mass, elastic_profiles)) =
            (Self::of(problem, collapse), elastic.unzip());
        for (section, lighter) in design.sections.values_mut().zip(next_lighter) {
            let Some(lighter) = lighter else { continue };
            section.next_lighter = Some(lighter.profile);
            section.undecided = lighter.failure.is_none();
            section.governing = lighter.failure;
        }
        for (section, profile) in
            design.sections.values_mut().zip(elastic_profiles.into_iter().flatten())
        {
            section.elastic_profile = profile;
        }
        let haunches = problem.haunch_lengths.iter().filter_map(|open| {
            let member = &check.frame.members[open.member];
            Some(ChosenHaunch {
                member: member.name.clone(),
                end: ["start", "end"][open.end],
                length: member.haunches[open.end]?.length,
            })
        });
        Self {
            lower_bound,
            gap: catalogue::gap(cost, lower_bound),
            optimal,
            settled,
            screened,
            mass: Some(mass),
            cost: Some(cost),
            elastic_mass,
            saving: elastic_mass.map(|elastic| 1.0 - mass / elastic),
            haunches: haunches.collect(),
            warnings: check.warnings.clone(),
            check: Some(check),
            ..design
        }
    }
}

impl SizedSection {
    fn new(problem: &Frame, asked: &Section, chosen: &Section, length: f64) -> Self {
        let mp = chosen.finite_mp();
        let np = chosen.np.map(BySign::least).filter(|_| asked.sizing.is_some() && mp.is_none());
        let continuous = asked.sizing.as_ref().filter(|sizing| sizing.families.is_empty());
        let held_by = continuous.and_then(|sizing| {
            let is_at = |bound: f64| {
                bound > 0.0 && mp.is_some_and(|mp| (mp - bound).abs() <= AGREEMENT * mp)
            };
            let bounds = [("mp_min", sizing.mp_min), ("mp_max", sizing.mp_max)];
            let bound = bounds.into_iter().find(|bound| is_at(bound.1));
            let tie =
                sizing.tie.map(|tie| format!("tie to {}", problem.sections[tie.section].name));
            bound.map(|bound| bound.0.to_owned()).or(tie)
        });
        Self {
            mp,
            profile: chosen.profile().map(String::from),
            mass: None,
            next_lighter: None,
            governing: None,
            undecided: false,
            np,
            elastic_profile: None,
            length,
            weight: asked.cost * length * mp.or(np).unwrap_or(0.0),
            sized: asked.sizing.is_some(),
            held_by,
        }
    }
}

impl Constraint {
    /// The inequalities as they are reported for the design `mp`.
    pub(super) fn all(problem: &Problem, mp: &[f64], inequalities: &[Inequality]) -> Vec<Self> {
        let mut names: Vec<_> = problem.states.iter().map(|own| Names::new(&own.loads)).collect();
        inequalities.iter().map(|own| Self::new(problem, &mut names[own.state], mp, own)).collect()
    }

    fn new(problem: &Problem, names: &mut Names, mp: &[f64], inequality: &Inequality) -> Self {
        let (frame, state) = (problem.unknowns.frame, &problem.states[inequality.state]);
        let sections =
            frame.sections.iter().zip(&problem.unknowns.origins).zip(&inequality.coefficients);
        let free = sections.filter(|((_, origin), _)| matches!(origin, Origin::Follows { .. }));
        let motion = Motion {
            hinges: foulkes::hinges(&state.loads, &inequality.motion),
            ..inequality.motion.clone()
        };
        let is_worked = motion.hinges.len() <= MOST_WORKED && !frame.is_grillage();
        let mechanism = is_worked.then(|| {
            let (trial, mechanism) = (
                state.loads.frame(),
                Mechanism::of_motion(&state.loads, &names.joints, "", motion.clone()),
            );
            Mechanism { demand: Some(demand(trial, &leaders(trial), &mechanism)), ..mechanism }
        });
        let hinges = motion.hinges.into_iter().map(|hinge| {
            let (member, at) = frame.on_member(hinge.station.member, hinge.at);
            let member = &frame.members[member];
            ConstraintHinge {
                name: names.of(&hinge),
                travels: hinge.station.t > 0.0
                    && hinge.station.t < 1.0
                    && hinge.amount.rotation != 0.0,
                member: member.name.clone(),
                at: if at < AGREEMENT * member.length { 0.0 } else { at },
                support: frame
                    .bearing(hinge.station.member)
                    .map(|bearing| frame.nodes[bearing.node].name.clone()),
                rotation: hinge.amount.rotation,
                extension: hinge.amount.extension,
            }
        });
        let tolerance = if inequality.multiplier > 0.0 { GOVERNING } else { AGREEMENT };
        Self {
            combination: state.loads.actions.name.clone(),
            constant_only: state.constant_only,
            coefficients: free
                .map(|((section, _), &coefficient)| (section.name.clone(), coefficient))
                .collect(),
            work: inequality.work,
            active: inequality.slack(mp) <= tolerance * inequality.work,
            multiplier: inequality.multiplier,
            hinges: hinges.collect(),
            curve: None,
            mechanism,
            folded: inequality.folded.clone(),
        }
    }
}
