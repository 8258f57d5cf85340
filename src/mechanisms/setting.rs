//! What the methods of mechanisms and of bounds both start from.

use std::ops::Deref;

use itertools::Itertools;

use super::Site;
use crate::collapse::{self, Loaded, Solution};
use crate::error::Result;
use crate::model::{Acts, Combination, Frame, Interaction, Load, Section};
use crate::options::Options;
use crate::order::Ordered;
use crate::statics::{Actions, Joints, Linkage, Release, Statics};
use crate::words;

/// A frame without interaction of axial force and moment, under one combination.
pub(crate) struct Setting<'a> {
    loaded: Loaded<'a>,
    pub joints: Joints,
    pub combination: &'a Combination,
    pub options: &'a Options,
}

impl<'a> Deref for Setting<'a> {
    type Target = Loaded<'a>;

    fn deref(&self) -> &Loaded<'a> {
        &self.loaded
    }
}

impl<'a> Setting<'a> {
    pub fn new(
        statics: &'a Statics<'a>,
        combination: &'a Combination,
        options: &'a Options,
    ) -> Result<Self> {
        let loaded = Loaded::new(statics, Actions::new(statics.frame, combination))?;
        Ok(Self { joints: Joints::new(statics, &loaded.actions), loaded, combination, options })
    }

    /// The proved collapse, unless the growing loads can cause none.
    pub fn limit(&self) -> Result<Option<Solution>> {
        collapse::solve(self, self.options.solver)
    }

    /// The motions that are possible when these sites yield.
    pub fn linkage(&self, sites: &[Site]) -> Linkage<'a> {
        let release = |site: &Site| Release {
            member: site.station.member,
            deformation: self.actions.basic(site.station, site.unit),
        };
        self.statics.mechanisms(&sites.iter().map(release).collect_vec())
    }
}

/// The frame with every section that has an interaction left to yield in bending alone, and a
/// warning if that alters it. Pin-ended bars keep their axial capacity.
pub(crate) fn bending_only(frame: &Frame) -> (Frame, Option<String>) {
    let interacts = |section: &Section| {
        !matches!(section.interaction, Interaction::None)
            && section.np.is_some()
            && section.finite_mp().is_some_and(|mp| mp > 0.0)
    };
    let mut simplified = frame.clone();
    simplified.sections.iter_mut().for_each(|section| section.interaction = Interaction::None);
    let without_np = simplified
        .sections
        .iter()
        .map(|section| Section { np: None, ..section.clone() })
        .collect_vec();
    simplified.sections.extend(without_np);
    let mut altered = Vec::new();
    for (index, member) in simplified
        .members
        .iter_mut()
        .enumerate()
        .filter(|(index, _)| interacts(frame.section_of(*index)))
    {
        let is_bar = member.pinned == [true; 2];
        if !is_bar || carries_load(frame, index) {
            altered.push(member.section);
        }
        if !is_bar {
            member.section += frame.sections.len();
            member.tapers_to.iter_mut().for_each(|section| *section += frame.sections.len());
        }
    }
    let names = altered
        .iter()
        .ordered()
        .dedup()
        .map(|&section| format!("`{}`", frame.sections[section].name));
    let warning = format!(
        "axial force is not taken to lower the plastic moment of {}: this working is for bending alone, and `rotula collapse`, which counts it, can give a lower factor",
        words::list(names)
    );
    (simplified, (!altered.is_empty()).then_some(warning))
}

/// Whether any case loads a member along its length.
pub(crate) fn carries_load(frame: &Frame, index: usize) -> bool {
    frame.cases.iter().flat_map(|case| &case.loads).any(|load| match *load {
        Load::Point { member, .. } | Load::Line { member, .. } => member == index,
        Load::SelfWeight => frame.members[index].acts == Acts::BothWays,
        _ => false,
    })
}
