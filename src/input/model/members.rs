//! Reads what a member has beside its nodes: its sections, pins, haunches and joints.

use crate::input::values::distance::length_or_fraction;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::{LENGTH, MOMENT, PER_ROTATION};
use crate::input::values::spelling::same_word;
use crate::input::values::table::Table;
use crate::model::{Acts, Frame, Haunch, HaunchLengths, Joint, Member, Section, Zone};
use crate::words::figures;
use itertools::Itertools;

/// Each choice of lengths is a search of its own.
const MOST_HAUNCH_CHOICES: usize = 64;
/// Lengths that overshoot by this share do so by arithmetic.
const ROUNDING: f64 = 1e-9;
/// Two zones leave at least this share of their member free to yield.
const LEAST_FREE: f64 = 1e-6;

pub(super) const ENDS: [&str; 2] = ["start", "end"];
const RELEASES: [(&str, [bool; 2]); 4] =
    [("start", [true, false]), ("end", [false, true]), ("both", [true; 2]), ("none", [false; 2])];
const ACTS: [(&str, Acts); 3] =
    [("tension", Acts::Tension), ("compression", Acts::Compression), ("both", Acts::BothWays)];
const FACES: [(&str, bool); 2] = [("top", true), ("bottom", false)];

/// The section at the start, and another at the end if the member tapers.
pub(super) fn sections(field: Field, names: &Names) -> Option<(usize, Option<usize>)> {
    if !field.is_list() {
        return Some((names.find(field)?, None));
    }
    let [first, last] = field.list()?[..] else {
        field.expected("a section's name, or the two at the start and the end of a taper");
        return None;
    };
    let (first, last) = (names.find(first), names.find(last));
    Some((first?, Some(last?).filter(|&last| Some(last) != first)))
}

pub(super) fn pins(table: &Table) -> Option<[bool; 2]> {
    table.get("release").map_or(Some([false; 2]), |word| word.keyword(&RELEASES))
}

/// Gives a member, so far plain, what its table adds.
pub(super) fn complete(table: &Table, mut member: Member, sections: &[Section]) -> Option<Member> {
    let haunches = table.get("haunch").map_or(Some([None; 2]), |field| haunches(field, &member));
    let joints = table.get("joints").map_or(Some(()), |field| joints(field, &mut member));
    member.haunches = haunches?;
    joints?;
    if let Some(field) = table.get("section").filter(|_| member.tapers_to.is_some())
        && member
            .sections()
            .iter()
            .filter_map(|&end| sections[end].torsion)
            .any(|own| own.tp.or(own.gj).is_some())
    {
        field
            .fault("tapers, which a beam that carries torque cannot")
            .hint("divide it into lengths of one section each, or leave out `tp` and `gj`");
    }
    let section = &sections[member.section];
    member.acts = acts(table, &member, section)?;
    if member.acts != Acts::BothWays {
        member.pinned = [true; 2];
    }
    Some(member)
}

/// From `acts`, or from a section whose `np` is zero one way.
fn acts(table: &Table, member: &Member, section: &Section) -> Option<Acts> {
    let typed = table.get("acts").map_or(Some(Acts::BothWays), |word| word.keyword(&ACTS))?;
    let by_section = match section.np {
        Some(np) if np.negative == 0.0 => Acts::Tension,
        Some(np) if np.positive == 0.0 => Acts::Compression,
        _ => typed,
    };
    if by_section == Acts::BothWays {
        return Some(by_section);
    }
    let (field, name) = (table.get("acts").unwrap_or(table.field), &section.name);
    if typed != by_section && table.has("acts") {
        field.fault(format!("asks for a force for which section `{name}` has an `np` of 0"));
    } else if member.pinned != [true; 2] && (table.has("release") || !table.has("acts")) {
        table
            .field
            .fault("acts one way only, which needs a pin at each end")
            .hint("write `release = \"both\"`");
    } else if member.tapers_to.is_some() {
        table
            .field
            .fault("acts one way only, so it cannot taper")
            .hint("give it its weakest section");
    } else {
        table.forbid(&["haunch", "joints"], "when it acts one way only, as a pin-ended bar");
        return Some(by_section);
    }
    None
}

fn haunches(field: Field, member: &Member) -> Option<[Option<Haunch>; 2]> {
    let table = field.table(keys::HAUNCHES)?;
    if !table.has_any(&ENDS) {
        table.lacks("a `start` or an `end`, as in `{ start = { length = 3 } }`");
    }
    let [start, end] =
        ENDS.map(|end| table.get(end).map(|own| haunch(own, &table, member).ok_or(())).transpose());
    let (start, end) = (start.ok()?, end.ok()?);
    let total: f64 = start.iter().chain(&end).map(|haunch| haunch.length).sum();
    if total > member.length * (1.0 + ROUNDING) {
        let [total, length] = [total, member.length].map(|length| figures(length, 7));
        field.fault(format!(
            "has two that overlap: together they are {total} long, and the member {length}"
        ));
        return None;
    }
    Some([start, end])
}

fn haunch(field: Field, both: &Table, member: &Member) -> Option<Haunch> {
    let table = field.table(keys::HAUNCH)?;
    let depth = table.get("depth").map(|depth| depth.positive(LENGTH).ok_or(())).transpose();
    let length = lengths(table.require("length")?, member)?[0];
    let on_top = match table.get("face").or(both.get("face")) {
        Some(face) => face.keyword(&FACES)?,
        None if member.axis.x.abs() < ROUNDING => {
            let slip =
                "has no underside, so its haunch is on the local −y face; say which with `face`";
            Field { key: "", ..field }.warn("haunches on upright members", slip);
            false
        }
        None => member.axis.x < 0.0,
    };
    Some(Haunch { length, depth: depth.ok()?, on_top })
}

fn lengths(field: Field, member: &Member) -> Option<Vec<f64>> {
    let one = |typed: Field| {
        let length =
            typed.must(length_or_fraction(typed, member.length)?, "positive", |l| l > 0.0)?;
        if length > member.length * (1.0 + ROUNDING) {
            let [length, whole] = [length, member.length].map(|length| figures(length, 7));
            typed
                .fault(format!("makes a haunch {length} long, on a member that is only {whole}"))
                .hint("a bare number is in the file's units; a share of the member is written \"L/10\"");
            return None;
        }
        Some(length.min(member.length))
    };
    field.one_or_more()?.into_iter().map(one).collect()
}

/// The haunches of a sound frame whose lengths are lists, for design to choose from.
pub(super) fn haunch_lengths(frame: &Frame, names: &Names) -> Vec<HaunchLengths> {
    let open = |(index, end): (usize, usize)| {
        let member = Some(&frame.members[index]).filter(|member| member.haunches[end].is_some())?;
        let both = names.field(index).table(keys::MEMBER)?.get("haunch")?.table(keys::HAUNCHES)?;
        let list = both
            .get(ENDS[end])?
            .table(keys::HAUNCH)?
            .get("length")
            .filter(|length| length.is_list())?;
        let section = frame.section_of(index);
        if section.reopened.is_none() && section.sizing.is_none() {
            list.fault("is a list, which `design` chooses from only if the member's section has a `family`");
        }
        Some(HaunchLengths { member: index, end, lengths: lengths(list, member)? })
    };
    let all = (0..frame.members.len()).cartesian_product(0..2).filter_map(open).collect_vec();
    let lists = all.iter().map(HaunchLengths::key).unique();
    if lists.map(|list| list.len()).fold(1, usize::saturating_mul) > MOST_HAUNCH_CHOICES {
        names
            .field(all[0].member)
            .fault(format!("and the other haunches have more than {MOST_HAUNCH_CHOICES} choices of length between them"))
            .hint("haunches with the same list take the same length");
    }
    all
}

fn joints(field: Field, member: &mut Member) -> Option<()> {
    let table = field.table(keys::JOINTS)?;
    if !table.has_any(&ENDS) {
        table.lacks("a `start` or an `end`, as in `{ start = { mp = 40 } }`");
    }
    let [start, end] =
        [0, 1].map(|end| table.get(ENDS[end]).map_or(Some(()), |own| joint(own, member, end)));
    start.and(end)?;
    let fixed =
        |joint: &Joint| if let Some(Zone::Length(length)) = joint.zone { length } else { 0.0 };
    let total: f64 = member.joints.iter().map(fixed).sum();
    if total > member.length * (1.0 - LEAST_FREE) {
        let [total, length] = [total, member.length].map(|length| figures(length, 7));
        field
            .fault(format!("has {total} of zone, which leaves nothing of a member {length} long"))
            .hint("a member that never yields has a section with `mp = inf`");
        return None;
    }
    Some(())
}

fn joint(field: Field, member: &mut Member, end: usize) -> Option<()> {
    let table = field.table(keys::JOINT)?;
    if !table.has_any(&["mp", "stiffness", "zone"]) {
        table.lacks("`mp`, `stiffness` or `zone`");
    }
    if member.pinned[end] {
        table.forbid(&["mp", "stiffness"], "where the member has a `release`");
    }
    let mp = table.get("mp").map(|mp| {
        mp.by_sign(keys::MOMENTS, |one| one.at_least_zero(MOMENT), |each| each.positive(MOMENT))
            .ok_or(())
    });
    let stiffness = table.get("stiffness").map(|k| k.at_least_zero(PER_ROTATION).ok_or(()));
    let zone = table.get("zone").map_or(Some(None), |zone| self::zone(zone, member.length));
    let (mp, stiffness) = (mp.transpose().ok()?, stiffness.transpose().ok()?);
    member.joints[end].zone = zone?;
    if stiffness == Some(0.0) || mp.is_some_and(|mp| mp.greatest() == 0.0) {
        member.pinned[end] = true;
    } else {
        member.joints[end].mp = mp.filter(|mp| mp.is_limited());
        member.joints[end].stiffness = stiffness.filter(|stiffness| stiffness.is_finite());
    }
    Some(())
}

fn zone(field: Field, whole: f64) -> Option<Option<Zone>> {
    match field.as_text().map(str::trim) {
        Some(word) if same_word(word, "haunch") => return Some(Some(Zone::Haunch)),
        Some(word) if word.chars().all(char::is_alphabetic) => {
            field.expected("a length, or \"haunch\"");
            return None;
        }
        _ => {}
    }
    let length = field.must(length_or_fraction(field, whole)?, "zero or positive", |l| l >= 0.0)?;
    Some((length > 0.0).then_some(Zone::Length(length)))
}
