//! Whether tapers, haunches and zones can be made of the sections that they name.

use std::mem::discriminant;

use super::members::ENDS;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::model::{BySign, Frame, Haunch, Section, Zone};
use crate::section::Shape;
use crate::words::number;

/// A haunch more than this many times as deep as its profile was probably typed in other units.
const DEEPEST: f64 = 5.0;
/// Numbers that differ by this share are the same, whatever units each came by.
const SAME: f64 = 1e-9;

/// Notes what cannot be built, and drops from each family the profiles that its haunches rule out.
pub(super) fn check(frame: &mut Frame, members: &Names) {
    for (index, (_, field)) in members.iter().enumerate() {
        let member = frame.members[index].clone();
        let Some(table) = (!member.is_plain()).then(|| field.table(keys::MEMBER)).flatten() else {
            continue;
        };
        if let Some(field) = table.get("section").filter(|_| member.tapers_to.is_some()) {
            table.forbid(&["haunch"], "as well as a taper; make the two lengths two members");
            if let Err((why, hint)) =
                alike(member.sections().map(|section| &frame.sections[section]))
            {
                let [first, last] = member.sections().map(|section| &frame.sections[section].name);
                field.fault(format!("cannot taper from `{first}` to `{last}`: {why}")).hint(hint);
            }
            continue;
        }
        for (haunch, field) in
            member.haunches.iter().flatten().zip(table.get("haunch").into_iter().cycle())
        {
            check_haunch(*haunch, &mut frame.sections[member.section], field);
        }
    }
    for (index, (_, field)) in members.iter().enumerate() {
        for end in (0..2).filter(|&end| frame.members[index].joints[end].zone == Some(Zone::Haunch))
        {
            if frame.haunches_meeting(index, end).next().is_none() {
                let node = &frame.nodes[frame.members[index].nodes[end]].name;
                field
                    .fault(format!("has a zone of \"haunch\" at its {}, and no haunch meets it at `{node}`", ENDS[end]))
                    .hint("the zone goes on the column and the haunch on the rafter; or give the zone a length");
            }
        }
    }
}

type Unlike = (String, &'static str);

fn alike(sections @ [first, last]: [&Section; 2]) -> Result<(), Unlike> {
    let refuse = |why: &str, hint: &'static str| Err((why.to_owned(), hint));
    let has_family = |s: &Section| s.sizing.as_ref().is_some_and(|own| !own.families.is_empty());
    if sections.iter().any(|s| has_family(s) || s.reopened.is_some()) {
        return refuse(
            "a `family` gives rolled profiles, which do not taper",
            "give both a `shape`, or use a `haunch`",
        );
    }
    match (&first.geometry, &last.geometry) {
        (Some(from), Some(to)) => {
            if from.geometry.shape.between(&to.geometry.shape, 0.5).is_none() {
                return refuse(
                    "their shapes are unlike, or given by points",
                    "give both one `type` and `axis`, with dimensions",
                );
            }
            let [a, b] = [from, to].map(|shape| shape.strength.map_or(0.0, |fy| fy.design()));
            if (a - b).abs() > SAME * a {
                return refuse(
                    "their yield strengths differ",
                    "give both the same `fy`, that of the thickest part",
                );
            }
            sections.into_iter().try_for_each(by_shape_alone)?;
        }
        (None, None) => {}
        _ => {
            return refuse(
                "one has a shape and the other only numbers",
                "give both a shape of one `type`, or both numbers",
            );
        }
    }
    let given =
        |s: &Section| [s.np.is_some(), s.i.is_some(), s.mass.is_some(), s.has_nominal_modulus];
    let keys = ["an `np`", "an `i`", "a `mass`", "a stiffness without `e`"];
    if let Some(k) = (0..keys.len()).find(|&k| given(first)[k] != given(last)[k]) {
        return refuse(&format!("only one has {}", keys[k]), "give both the same keys");
    }
    if discriminant(&first.interaction) != discriminant(&last.interaction) {
        return refuse("their `interaction` differs", "give both the same");
    }
    let can_vary = |a: f64, b: f64| a.min(b) > 0.0 && (a == b || a.max(b).is_finite());
    let varies =
        |a: BySign, b: BySign| can_vary(a.positive, b.positive) && can_vary(a.negative, b.negative);
    let or_any = |size: Option<BySign>| size.unwrap_or(BySign::both(1.0));
    if !varies(or_any(first.mp), or_any(last.mp)) || !varies(or_any(first.np), or_any(last.np)) {
        return refuse(
            "a strength cannot vary from zero or from infinity",
            "give both a positive, finite one",
        );
    }
    Ok(())
}

/// A shape that varies gives its own numbers at every section, so none can stand in their place.
fn by_shape_alone(section: &Section) -> Result<(), Unlike> {
    let Some(shape) = &section.geometry else { return Ok(()) };
    let differs = |given: Option<BySign>, own: Option<f64>| {
        given.is_some_and(|given| {
            own.is_none_or(|own| given.map(|size| (size - own).abs()).greatest() > SAME * own)
        })
    };
    let keys = [
        ("mp", differs(section.mp, shape.plastic_moment())),
        ("np", differs(section.np, shape.squash_load())),
        ("a", differs(section.a.map(BySign::both), Some(shape.geometry.area))),
        ("i", differs(section.i, Some(shape.geometry.i))),
    ];
    match keys.into_iter().find(|key| key.1) {
        Some((key, _)) => Err((
            format!(
                "section `{}` sets its own `{key}`, which cannot follow a shape that varies",
                section.name
            ),
            "leave that to the shape, or taper between two sections given by numbers",
        )),
        None => Ok(()),
    }
}

fn check_haunch(haunch: Haunch, section: &mut Section, field: Field) {
    let name = section.name.clone();
    let depth_of = |section: &Section| match &section.geometry.as_ref()?.geometry.shape {
        Shape::I(profile) => Some(profile.h),
        _ => None,
    };
    let fits = |section: &Section| {
        depth_of(section).is_some_and(|h| haunch.depth.is_none_or(|depth| depth > h))
    };
    let family = section.sizing.as_ref().map_or(&[][..], |sizing| &sizing.candidates);
    let is_empty_family =
        family.is_empty() && section.sizing.as_ref().is_some_and(|s| !s.families.is_empty());
    let profiles = || family.iter().chain([&*section]);
    let Some(least) = profiles().filter_map(depth_of).reduce(f64::min) else {
        if !is_empty_family {
            field
                .fault(format!("is cut from an I section bent about its major axis, which section `{name}` is not"))
                .hint("give it a `profile`, a `family` or a shape of type \"i\"; any other section can taper, with `section = [\"deep\", \"shallow\"]`");
        }
        return;
    };
    if let Err((why, hint)) = profiles().try_for_each(by_shape_alone) {
        field.fault(format!("cannot be made: {why}")).hint(hint);
    }
    let (depth, unit) = (haunch.depth.unwrap_or(least), field.context.units.get().length.symbol());
    let greatest = profiles().filter_map(depth_of).fold(least, f64::max);
    if !profiles().any(fits) {
        let [depth, least] = [depth, least].map(number);
        field
            .fault(format!(
                "is {depth} {unit} deep, and section `{name}` is {least} {unit} without it"
            ))
            .hint("`depth` is the overall depth at the node, the profile's own included");
    } else if depth > DEEPEST * greatest {
        let advice = "a bare number is in the file's units, so write it like \"780 mm\"";
        field.warn(
            "haunches of an unlikely depth",
            format!("is {} {unit} deep; {advice}", number(depth)),
        );
    }
    let reopened = section.reopened.iter_mut().flat_map(|open| &mut open.sizing);
    for sizing in section.sizing.iter_mut().chain(reopened) {
        sizing.candidates.retain(fits);
        if sizing.candidates.is_empty() && !sizing.families.is_empty() {
            let obstacle = "no profile of its family is an I shallower than its haunch";
            sizing.obstacle.get_or_insert(obstacle.into());
        }
    }
}
