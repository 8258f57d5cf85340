//! Why no choice of profiles will do.

use itertools::Itertools;

use super::checker::Checker;
use super::relax;
use super::space::DesignSpace;
use crate::check::{self, Detail, Finding, check};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::options::Options;
use crate::order::Ordered;
use crate::words::{list, number};

/// A failure is beyond the choice of profiles if its excess is this many times what they change.
const UNMOVED: f64 = 3.0;

/// Refuses a frame in which something that is given fails, whatever is chosen around it.
pub(super) fn require_hope(checker: &mut Checker, options: &Options) -> Result<()> {
    let space = checker.space;
    if space.groups.iter().all(Option::is_some) {
        return Ok(());
    }
    let failures = |pick: &[usize]| {
        let checks = check::verdict(&space.sized(pick), &options.quiet(), Detail::Findings)
            .map(|check| check.checks)
            .unwrap_or_default();
        let is_given = |finding: &Finding| {
            finding.evidence.member().is_some_and(|member| space.groups.get(member) == Some(&None))
        };
        checks.into_iter().filter(|finding| !finding.passed && is_given(finding)).collect_vec()
    };
    if checker.probe(&space.largest(), false)
        && !relax::narrow(&mut space.whole.clone(), &checker.conditions())
    {
        return Err(nothing_passes(space, true, options));
    }
    let mut left = failures(&space.largest())
        .into_iter()
        .map(|finding| (finding.utilisation, finding.utilisation, finding))
        .collect_vec();
    for pick in
        [space.middling(), space.lightest()].into_iter().filter(|_| !left.is_empty()).collect_vec()
    {
        let others = failures(&pick);
        left.retain_mut(|(least, most, own)| {
            let same = others.iter().find(|f| {
                (f.kind, &f.subject, &f.combination) == (own.kind, &own.subject, &own.combination)
            });
            same.inspect(|same| {
                (*least, *most) = (least.min(same.utilisation), most.max(same.utilisation))
            })
            .is_some()
        });
    }
    let Some((least, _, finding)) =
        left.into_iter().find(|(least, most, _)| least - 1.0 > UNMOVED * (most - least))
    else {
        return Ok(());
    };
    let section = space.frame.section_of(finding.evidence.member().unwrap_or(0));
    let message = format!(
        "section `{}` is given, and fails whatever is chosen: the {} has a utilisation of {} or more with the lightest, the middling and the largest profiles",
        section.name,
        finding.phrase(),
        number(least)
    );
    let fault = Diagnostic::new(message)
        .at(section.place.clone())
        .hint("give it a stronger profile, or a `family` in place of its own");
    Err(Error::new(ErrorKind::NoAnswer, vec![fault]))
}

/// Says what fails with the largest profiles, and by how much.
pub(super) fn nothing_passes(space: &DesignSpace, proved: bool, options: &Options) -> Error {
    let frame = space.sized(&space.largest());
    let check = match check(&frame, &options.quiet()) {
        Ok(check) => check,
        Err(error) => return error,
    };
    let profiles = space.sections.iter().map(|&index| &frame.sections[index]);
    let profiles = list(profiles.map(|section| {
        format!("{} for `{}`", section.profile().unwrap_or_default(), section.name)
    }));
    let failed = check
        .checks
        .iter()
        .filter(|finding| !finding.passed)
        .ordered_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    let failed =
        list(failed.unique_by(|finding| finding.kind).map(|f| {
            format!("the {} fails with utilisation {}", f.phrase(), number(f.utilisation))
        }));
    let failed = if failed.is_empty() {
        "a hinge forms, or an analysis cannot be proved".into()
    } else {
        failed
    };
    let (kind, lead, hint) = match proved {
        true => (
            ErrorKind::NoAnswer,
            "no choice of profiles passes every check",
            "add a heavier `family` or a stronger `steel`, or relax `max_depth`, `mp_max` or the limit",
        ),
        false => (
            ErrorKind::Unproven,
            "no design that passes was found in the time allowed",
            "add a heavier `family`, relax the limit, or raise `--time-limit`",
        ),
    };
    let message = format!("{lead}: with the largest ({profiles}) {failed}");
    Error::new(kind, vec![Diagnostic::new(message).hint(hint)])
}
