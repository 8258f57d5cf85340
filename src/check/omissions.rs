//! What a verdict does not cover.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::braced::Coverage;
use super::state::RESTRAINS;
use super::tilted::is_vast;
use super::{Survey, Ultimate};
use crate::error::Error;
use crate::model::{Frame, Imperfection, Section};
use crate::order::Ordered;
use crate::words::list;

/// A closed section is deep if it is this many times as stiff in the plane as out of it.
const DEEP: f64 = 1.01;

pub(super) fn is_in_plane_only(survey: &Survey) -> bool {
    let frame = survey.frame;
    !frame.combinations.iter().any(|combination| combination.ultimate)
        || (0..frame.members.len()).any(|member| survey.coverage(member) != Coverage::Full)
}

/// The gaps that follow from this problem's data, and are therefore also warnings.
pub(super) fn alarming(
    survey: &Survey,
    ultimate: &[Ultimate],
    no_stiffness: Option<&Error>,
) -> Vec<String> {
    let frame = survey.frame;
    let covered = |coverage: Coverage| {
        let braced = frame.bracing.keys().copied();
        members(frame, braced.filter(|&member| survey.coverage(member) == coverage))
    };
    let shells = used(frame, |s| s.geometry.as_ref().is_some_and(|shape| shape.is_shell()));
    let unfollowed = ultimate.iter().filter_map(|u| u.unfollowed.as_ref()?.diagnostics().first());
    let has_thin_web = |&member: &usize| {
        let ends = [0.0, frame.members[member].length].map(|at| frame.cross_section(member, at));
        !ultimate.is_empty()
            && ends.iter().flatten().any(|shape| shape.needs_shear_buckling_check())
    };
    let thin_webs =
        (0..frame.members.len()).filter(has_thin_web).map(|m| frame.members[m].section).collect();
    let reason = no_stiffness.and_then(|error| error.diagnostics().first());
    let no_i = struts(ultimate, 0).into_iter().filter(|_| reason.is_none()).collect();
    let cut_short =
        ultimate.iter().filter_map(|u| Some(format!("`{}`", u.cut_short()?))).collect_vec();
    let gaps = [
        (!cut_short.is_empty()).then(|| format!("the reserve of stability under {}, since the path can be verified only as far as the factored loads", list(&cut_short))),
        reason.map(|fault| format!("stability, since {}, so sway, hinge rotation and any member without its stiffness are left out", fault.message)),
        named(frame, no_i)
            .map(|names| format!("buckling of the compressed bars of {names}, for lack of `i`")),
        named(frame, shells).map(|names| format!("buckling of {names} as a shell, with d/t above 240ε²")),
        named(frame, thin_webs)
            .map(|names| format!("shear buckling of the slender web of {names}")),
        covered(Coverage::None).map(|names| {
            format!("buckling of {names} out of the plane, for lack of a steel and a shape with a torsion constant")
        }),
        covered(Coverage::Partial).map(|names| {
            format!("the twisting of {names} about a shear centre that is not at the centroid")
        }),
    ];
    let unfollowed = unfollowed.map(|fault| {
        format!(
            "sway imperfection and hinge rotation, with Merchant–Rankine for stability, since {}",
            fault.message
        )
    });
    gaps.into_iter().flatten().chain(unfollowed).collect()
}

fn struts(ultimate: &[Ultimate], lacking: usize) -> BTreeSet<usize> {
    ultimate.iter().flat_map(|checked| &checked.struts[lacking]).copied().collect()
}

/// What is left out of the plane, and what the checks there take on trust.
fn out_of_plane(survey: &Survey) -> Vec<String> {
    let (frame, topology) = (survey.frame, &survey.topology);
    let what = "lateral-torsional and out-of-plane buckling";
    if frame.bracing.is_empty() {
        return vec![format!("{what}, as there are no `restraints`")];
    }
    let is_braced = |member: &usize| frame.bracing.contains_key(member);
    let joints = survey.runs.iter().flat_map(|run| run.iter().tuple_windows());
    let joints = joints.filter(|(a, b)| is_braced(&a.member) || is_braced(&b.member));
    let nodes = joints.map(|(a, _)| frame.members[a.member].nodes[usize::from(!a.is_reversed)]);
    let nodes = nodes.map(|node| &frame.nodes[node].name).collect_vec();
    let cantilevers =
        frame.bracing.keys().copied().filter(|&member| topology.tip(member).is_some());
    let gaps = [
        members(frame, (0..frame.members.len()).filter(|member| !is_braced(member)))
            .map(|names| format!("{what} of {names}, not named in `restraints`")),
        Some(
            "the strength and stiffness of the restraints, and of what holds the members' ends"
                .into(),
        ),
        (!nodes.is_empty()).then(|| {
            format!(
                "that both flanges are held at {}, where one member runs on into another",
                list(nodes)
            )
        }),
        members(frame, cantilevers)
            .map(|names| format!("that the root of {names} cannot turn out of the plane")),
    ];
    gaps.into_iter().flatten().collect()
}

/// What is taken on trust in the members that have a hinge.
fn at_hinges(frame: &Frame, ultimate: &[Ultimate]) -> impl Iterator<Item = String> {
    let hinged: BTreeSet<usize> = ultimate.iter().flat_map(Ultimate::hinged).collect();
    let those =
        |is: &dyn Fn(usize) -> bool| members(frame, hinged.iter().copied().filter(|&m| is(m)));
    let shape = |member: usize| frame.section_of(member).geometry.as_ref().map(|s| &s.geometry);
    let is_deep_box = |member: usize| {
        let is_deep = shape(member).is_some_and(|g| !g.is_open() && g.i > DEEP * g.i_minor);
        is_deep && frame.bracing.contains_key(&member)
    };
    let has_slab = |member: usize| {
        frame
            .bracing
            .get(&member)
            .is_some_and(|held| held.faces.iter().any(|face| face.is_continuous))
    };
    let gaps = [
        those(&|member| shape(member).is_some() && !frame.members[member].is_prismatic()).map(
            |names| format!("the class of the deeper parts of {names} beside a hinge, 5.6(3)"),
        ),
        those(&is_deep_box)
            .map(|names| format!("restraint at the hinges of {names}, of closed section, 6.3.5.2")),
        those(&has_slab)
            .map(|names| format!("that what holds {names} all along also stops twist at a hinge")),
    ];
    gaps.into_iter().flatten()
}

fn members(frame: &Frame, members: impl Iterator<Item = usize>) -> Option<String> {
    let names = members.map(|member| &frame.members[member].name).collect_vec();
    let noun = if names.len() == 1 { "member" } else { "members" };
    (!names.is_empty()).then(|| format!("{noun} {}", list(names)))
}

/// The gaps that need no warning.
pub(super) fn usual(survey: &Survey, ultimate: &[Ultimate]) -> Vec<String> {
    let frame = survey.frame;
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
    let mut gaps = out_of_plane(survey);
    gaps.extend(at_hinges(frame, ultimate));
    let bowed = ultimate.iter().flat_map(|checked| checked.bowed(survey)).ordered().dedup();
    let is_jointed = frame.members.len() > 1;
    gaps.extend(members(frame, bowed.filter(|_| is_jointed)).map(|names| {
        format!("the effect of the bow of {names} on the rest of the frame, 5.3.2(6)")
    }));
    let has_no_peak = |checked: &Ultimate| {
        checked.factors.second_order_load_factor.is_none() && !checked.factored.is_empty()
    };
    gaps.extend((is_vast(frame) && ultimate.iter().any(has_no_peak)).then(|| format!(
        "the peak load where it is above {RESTRAINS}, in so large a frame; `history --second-order` finds it")));
    gaps.push("connections, foundations, and webs under concentrated loads".into());
    gaps.extend(
        matches!(frame.imperfection, Some(Imperfection::None))
            .then(|| "sway imperfection, as `imperfection` is \"none\"".into()),
    );
    gaps.extend(
        named(frame, struts(ultimate, 1))
            .map(|names| format!("the bow of the compressed members of {names}, for lack of `np`")),
    );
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
