//! What a verdict does not cover.

use std::collections::BTreeSet;

use super::Ultimate;
use crate::error::Error;
use crate::model::{Frame, Section};
use crate::words::list;

/// The gaps that follow from this problem's data, and are therefore also warnings.
pub(super) fn alarming(
    frame: &Frame,
    ultimate: &[Ultimate],
    no_stiffness: Option<&Error>,
) -> Vec<String> {
    let any = |of: fn(&Ultimate) -> &BTreeSet<usize>| {
        ultimate.iter().flat_map(of).copied().collect::<BTreeSet<_>>()
    };
    let has_thin_web = |&member: &usize| {
        let ends = [0.0, frame.members[member].length].map(|at| frame.cross_section(member, at));
        !ultimate.is_empty()
            && ends.iter().flatten().any(|shape| shape.needs_shear_buckling_check())
    };
    let thin_webs =
        (0..frame.members.len()).filter(has_thin_web).map(|m| frame.members[m].section).collect();
    let reason = no_stiffness.and_then(|error| error.diagnostics().first());
    let gaps = [
        reason.map(|fault| format!("stability, since {}", fault.message)),
        named(frame, any(|u| &u.unproved_struts))
            .map(|names| format!("buckling of the compressed bars of {names}, for lack of `i`")),
        named(frame, any(|u| &u.slender))
            .map(|names| format!("local buckling of {names}, class 4 at the stress carried")),
        named(frame, thin_webs)
            .map(|names| format!("shear buckling of the slender web of {names}")),
    ];
    gaps.into_iter().flatten().collect()
}

/// The gaps that need no warning.
pub(super) fn usual(frame: &Frame) -> Vec<String> {
    let is_ultimate = frame.combinations.iter().any(|combination| combination.ultimate);
    let bends = |section: &Section| is_ultimate && section.finite_mp().is_some_and(|mp| mp > 0.0);
    let no_class = used(frame, |s| {
        bends(s) && s.geometry.as_ref().is_none_or(|shape| shape.slenderness(0.0, 1.0).is_none())
    });
    let no_shear = used(frame, |s| {
        bends(s) && s.geometry.as_ref().is_none_or(|shape| shape.shear_resistance().is_none())
    });
    let no_np = used(frame, |section| bends(section) && section.np.is_none());
    let lacking = "for lack of a standard shape and a steel";
    let rules = if no_class == no_shear {
        vec![("class and shear", no_class)]
    } else {
        vec![("class", no_class), ("shear", no_shear)]
    };
    let mut gaps = vec![
        "lateral-torsional and out-of-plane buckling".into(),
        "connections and foundations".into(),
        "imperfections, unless they are among the loads".into(),
    ];
    gaps.extend(
        (!is_ultimate).then(|| "strength and stability, as no combination is ultimate".into()),
    );
    gaps.extend(
        frame
            .limits
            .is_empty()
            .then(|| "deflections and yield under service loads, as there are no `limits`".into()),
    );
    gaps.extend(rules.into_iter().filter_map(|(rule, sections)| {
        Some(format!("{rule} of {}, {lacking}", named(frame, sections)?))
    }));
    gaps.extend(
        named(frame, no_np).map(|names| format!("axial strength of {names}, for lack of `np`")),
    );
    gaps
}

fn used(frame: &Frame, matches: impl Fn(&Section) -> bool) -> BTreeSet<usize> {
    let sections: BTreeSet<usize> =
        frame.members.iter().flat_map(|member| member.sections()).collect();
    sections.into_iter().filter(|&section| matches(&frame.sections[section])).collect()
}

fn named(frame: &Frame, sections: BTreeSet<usize>) -> Option<String> {
    let noun = if sections.len() == 1 { "section" } else { "sections" };
    let names = sections.iter().map(|&section| format!("`{}`", frame.sections[section].name));
    (!sections.is_empty()).then(|| format!("{noun} {}", list(names)))
}
