//! The checked problem: a frame, its loads and its limits, as indices and numbers in one system of
//! units. It knows no text and no solver.

mod bracing;
mod by_sign;
mod curve;
mod divided;
mod kind;
mod loads;
mod member;
mod mirror;
mod moving;
mod runs;
mod section;
mod segment;
mod support;
mod taper;
mod vector;

pub(crate) use bracing::{Bracing, Held, Level};
pub(crate) use by_sign::BySign;
pub(crate) use curve::Curve;
pub(crate) use divided::{Axes, CurveLoad, Divided, Masonry};
pub(crate) use kind::FrameKind;
pub(crate) use loads::{Carrier, Case, Combination, Limit, LimitKind, Load, Nature, Term};
pub use loads::{CaseKind, Pattern};
pub(crate) use member::{Acts, Haunch, HaunchLengths, Joint, Member, Zone};
pub use moving::Crossing;
pub(crate) use moving::{Axle, Moving, SAME_PLACE, Stand, Train};
pub(crate) use runs::{Link, Topology};
pub(crate) use section::{Interaction, PartialFactors, Section, Sizing, Tie, Torsion};
pub(crate) use segment::{Make, Segment};
pub(crate) use support::{Bearing, Restraint, Support};
pub(crate) use taper::{Properties, Taper};
pub(crate) use vector::{Vector, to_global, to_local};

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::units::Units;

/// A plane frame with its loads, checked and ready for any analysis.
#[derive(Clone, Debug)]
pub struct Frame {
    pub(crate) title: Option<String>,
    pub(crate) kind: FrameKind,
    /// The title block of a calculation: each entry's heading and text.
    pub(crate) project: Vec<(&'static str, String)>,
    pub(crate) units: Units,
    /// The distance between frames, over which pressures act.
    pub(crate) spacing: Option<f64>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) members: Vec<Member>,
    /// The members that `members` holds in parts. Their inner nodes follow the problem's own.
    pub(crate) divided: Vec<Divided>,
    /// The restraints that can yield. The mechanics count them as *elements*, after the members.
    pub(crate) bearings: Vec<Bearing>,
    pub(crate) sections: Vec<Section>,
    pub(crate) cases: Vec<Case>,
    /// Never empty.
    pub(crate) combinations: Vec<Combination>,
    /// Whether the combinations are those of EN 1990.
    pub(crate) is_combined_by_code: bool,
    /// The haunches whose lengths design chooses. Until then each has the first of its list.
    pub(crate) haunch_lengths: Vec<HaunchLengths>,
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) moving: Moving,
    pub(crate) limits: Vec<Limit>,
    /// The members that are checked out of their plane.
    pub(crate) bracing: BTreeMap<usize, Bracing>,
    /// The most that a hinge may turn under the factored loads, if the problem says.
    pub(crate) rotation_limit: Option<f64>,
    /// `None` if the problem leaves it to each analysis.
    pub(crate) imperfection: Option<Imperfection>,
    pub(crate) warnings: Vec<String>,
    /// The one combination that is left, if the others have been set aside.
    pub(crate) only_combination: Option<String>,
    pub(crate) stated: Arc<Stated>,
}

/// The problem as it was given, from which it is written back. No analysis reads it.
#[derive(Default)]
pub(crate) struct Stated {
    /// Its tables. Text is far cheaper to keep than a tree, and few frames are ever written.
    pub json: String,
    /// Where the paths that it names start from.
    pub folder: PathBuf,
    /// The sections that it leaves for a design to choose.
    pub open_sections: Vec<usize>,
}

impl fmt::Debug for Stated {
    // Spelling is no part of what a problem means.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("…")
    }
}

/// How far the frame is out of plumb, for the analyses of second order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Imperfection {
    None,
    /// An angle in radians, towards +x if positive.
    Sway(f64),
    /// That of EN 1993-1-1, 5.3.2.
    En1993,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: String,
    pub x: f64,
    pub y: f64,
    pub support: Option<Support>,
}

impl Node {
    pub fn point(&self) -> Vector {
        Vector::new(self.x, self.y)
    }

    /// The axes in which this node's freedoms are counted: its support's, or the global ones.
    pub fn axis(&self) -> Vector {
        self.support.map_or(Vector::X, |support| support.axis)
    }

    pub fn restraints(&self) -> [Restraint; 3] {
        self.support.map_or([Restraint::Free; 3], |support| support.restraints)
    }
}

impl Frame {
    /// The problem's title, if it has one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The units of every number in the problem and in its results.
    pub fn units(&self) -> Units {
        self.units
    }

    /// Likely slips found while reading the problem. Each result repeats them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The same problem with only the named combination, in each arrangement of its pattern cases.
    pub fn with_combination(&self, name: &str) -> Result<Self> {
        let mut frame = self.keeping(|c| c.name == name || c.arranges.as_deref() == Some(name));
        if frame.combinations.is_empty() {
            let known = self.combinations.iter().filter(|c| c.arranges.is_none());
            let known = known.map(|c| {
                if c.name.contains(' ') { format!("\"{}\"", c.name) } else { c.name.clone() }
            });
            return Err(Error::input(format!("there is no combination `{name}`"))
                .hint(format!("the problem has {}", crate::words::list(known))));
        }
        if frame.combinations.len() < self.combinations.len() {
            frame.only_combination = Some(name.into());
        }
        Ok(frame)
    }

    /// The same problem with only some of its combinations, and the limits that hold in those.
    pub(crate) fn keeping(&self, is_kept: impl Fn(&Combination) -> bool) -> Self {
        let kept: Vec<usize> =
            (0..self.combinations.len()).filter(|&k| is_kept(&self.combinations[k])).collect();
        let mut frame = self.clone();
        frame.combinations.retain(is_kept);
        frame.limits.retain_mut(|limit| {
            limit.combinations =
                limit.combinations.iter().filter_map(|old| kept.binary_search(old).ok()).collect();
            !limit.combinations.is_empty()
        });
        frame
    }

    /// The cases that the problem gives, without the arrangements of its pattern cases.
    pub(crate) fn given_cases(&self) -> &[Case] {
        &self.cases[..self.cases.partition_point(|case| case.arranges.is_none())]
    }

    /// Whether a combination has heat or settlement, whose forces depend on the stiffnesses.
    pub(crate) fn imposes_strain(&self, combination: &Combination) -> bool {
        let mut loads = combination.terms.iter().flat_map(|term| &self.cases[term.case].loads);
        loads.any(|load| matches!(load, Load::Movement { .. } | Load::Temperature { .. }))
    }

    /// How many times some terms apply the members' own weight.
    pub(crate) fn weight_factor(&self, terms: &[Term]) -> f64 {
        let weights = |case: usize| {
            self.cases[case].loads.iter().filter(|load| matches!(load, Load::SelfWeight)).count()
        };
        terms.iter().map(|term| term.factor * weights(term.case) as f64).sum()
    }

    /// The caveat that a first-order result needs, if the problem states an imperfection.
    pub(crate) fn unused_imperfection(&self) -> Option<String> {
        self.imperfection.filter(|&imperfection| imperfection != Imperfection::None).map(|_| {
            "first-order results are for the frame as drawn; its `imperfection` counts in `--second-order` and in `check`".into()
        })
    }

    /// The combinations that the frame must carry without collapse. There must be one.
    pub(crate) fn ultimate(&self) -> Result<Vec<&Combination>> {
        if self.has_moving_loads() {
            return Err(Error::input("this analysis does not take moving loads")
                .hint("stand the axles at one position, as point loads; `rotula collapse` finds the worst"));
        }
        self.ultimate_as_given()
    }

    /// The same, with any moving loads still off their paths.
    pub(crate) fn ultimate_as_given(&self) -> Result<Vec<&Combination>> {
        let ultimate: Vec<&Combination> = self.combinations.iter().filter(|c| c.ultimate).collect();
        if ultimate.is_empty() {
            return Err(Error::input(format!(
                "there is no ultimate combination among those to analyse ({})",
                crate::words::list(self.combinations.iter().map(|c| &c.name))
            ))
            .hint("a combination is ultimate unless it has `limit = \"service\"`"));
        }
        Ok(ultimate)
    }

    /// A member's section; in a taper, that at its start.
    pub(crate) fn section_of(&self, member: usize) -> &Section {
        &self.sections[self.members[member].section]
    }

    /// Whether every member has one section and plain ends, and every support just holds.
    pub(crate) fn is_plain(&self) -> bool {
        self.bearings.is_empty() && self.members.iter().all(Member::is_plain)
    }

    /// The number of members and bearings.
    pub(crate) fn element_count(&self) -> usize {
        self.members.len() + self.bearings.len()
    }

    /// The bearing that an element is, unless it is a member.
    pub(crate) fn bearing(&self, element: usize) -> Option<&Bearing> {
        self.bearings.get(element.checked_sub(self.members.len())?)
    }

    /// The nodes at an element's start and end. A bearing has the same at both.
    pub(crate) fn ends(&self, element: usize) -> [usize; 2] {
        self.bearing(element).map_or_else(|| self.members[element].nodes, |b| [b.node; 2])
    }

    /// Such as "member AB" or "the support at A".
    pub(crate) fn describe(&self, element: usize) -> String {
        match self.bearing(element) {
            Some(bearing) => format!("the support at {}", self.nodes[bearing.node].name),
            None => format!("member {}", self.members[element].name),
        }
    }

    /// A member and a distance along it, for a point of an element. A bearing is at the end of the
    /// first member that it supports.
    pub(crate) fn on_member(&self, element: usize, at: f64) -> (usize, f64) {
        let Some(bearing) = self.bearing(element) else { return (element, at) };
        let supported = self.members.iter().enumerate().find_map(|(index, member)| {
            let end = member.nodes.iter().position(|&node| node == bearing.node)?;
            Some((index, end as f64 * member.length))
        });
        supported.unwrap_or_default()
    }

    /// The index of the named member, if it has a point at this distance from its start.
    pub(crate) fn locate(&self, member: &str, distance: f64) -> Option<usize> {
        let index = self.members.iter().position(|own| own.name == member)?;
        (0.0..=self.members[index].length).contains(&distance).then_some(index)
    }

    /// The global position of the point `at` along an element.
    pub(crate) fn point(&self, element: usize, at: f64) -> Vector {
        if let Some(node) = self.bearing(element).map(|bearing| &self.nodes[bearing.node]) {
            return node.point();
        }
        let member = &self.members[element];
        let [from, to] = member.nodes.map(|node| &self.nodes[node]);
        if at == member.length {
            return to.point();
        }
        from.point() + member.axis * at
    }
}
