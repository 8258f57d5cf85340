//! One verdict on a frame, to EN 1993-1-1.
//!
//! `ultimate` follows the `tilted` frame in second order to a `state` at its factored loads. That
//! is checked at its `hinges`, in its `sections`, and as members `in_plane` and `out_of_plane`, all
//! at the places that `survey` sets out. `service` has the problem's limits. The rules themselves are
//! in `section::eurocode`.

mod braced;
mod connections;
mod demand;
mod hinges;
mod in_plane;
mod kind;
mod mode;
mod moving;
mod omissions;
mod out_of_plane;
mod prismatic;
mod remedy;
mod results;
mod sections;
mod service;
mod stable_lengths;
mod state;
mod survey;
mod thin_walled;
mod tilted;
mod ultimate;

use itertools::Itertools;

pub use connections::Concurrent;
pub use kind::CheckKind;
pub(crate) use moving::{checked, for_checks, for_hinges};
pub(crate) use prismatic::{Prismatic, Setting};
pub(crate) use results::{ALLOWANCE, Evidence};
pub use results::{Check, Finding, LoadFactors};
pub(crate) use service::{Stressed, limited};
pub(crate) use survey::{STEPS, Survey};
pub(crate) use ultimate::{Ultimate, plastic};

use crate::collapse::{self, Loaded, springs};
use crate::elastic::Structure;
use crate::envelope::Envelope;
use crate::error::{Error, ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::parallel::in_parallel;
use crate::statics::{Actions, Statics};

/// Checks every combination. A frame that fails is a result, with `passed` false.
///
/// # Errors
/// There is nothing to check; a section lacks its strength, or lacks its stiffness in a problem
/// with limits; the frame moves freely, or collapses under its constant loads alone; or a result
/// cannot be proved.
pub fn check(frame: &Frame, options: &Options) -> Result<Check> {
    frame.require_plane_frame("check")?;
    options.progress("checking", None)?;
    let check = options.unless_cancelled(|| verdict(frame, options, Detail::Full))?;
    Ok(if options.working { check } else { check.without_working() })
}

/// What a verdict tells beside its findings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    Findings,
    /// Whether collapse leans on springs, which takes a second analysis.
    Warnings,
    /// Envelopes, and the forces for connections.
    Forces,
    /// Both of those, and remedies.
    Full,
}

/// The findings with their working.
pub(crate) fn verdict(frame: &Frame, options: &Options, detail: Detail) -> Result<Check> {
    if frame.units.is_symbolic() {
        return Err(Error::input("a problem in symbols has no sizes to check")
            .hint("give it in numbers, or ask `rotula collapse` for its formula"));
    } else if frame.has_moving_loads() {
        return moving::check(frame, options, detail);
    }
    let combinations = frame.combinations.iter().positions(|c| c.ultimate).collect_vec();
    if combinations.is_empty() && frame.limits.is_empty() {
        return Err(Error::input(
            "there is nothing to check: no combination is ultimate, and no limit applies",
        )
        .hint("add `[[limits]]`, or a combination without `limit = \"service\"`"));
    }
    let (structure, statics) = (Structure::new(frame), Statics::plastic(frame));
    let survey = Survey::new(frame);
    let one_ultimate = |&index: &usize| {
        let combination = &frame.combinations[index];
        let loaded = Loaded::new(&statics, Actions::proportional(frame, combination))?;
        let collapse = collapse::solve(&loaded, options.solver)?;
        let told = collapse.as_ref().filter(|_| matches!(detail, Detail::Warnings | Detail::Full));
        let on_springs = told.and_then(|found| springs::leaning(&loaded, found, options.solver));
        let (elastic, lack) = optional(
            frame,
            structure
                .as_ref()
                .map_err(Clone::clone)
                .and_then(|s| Stressed::ultimate(s, combination)),
        )?;
        let mut checked =
            Ultimate::new(&survey, combination, collapse.as_ref(), elastic.as_ref(), options)?;
        loaded.name_hinges(
            checked
                .factored
                .iter_mut()
                .flat_map(|state| &mut state.hinges)
                .map(|numbered| &mut numbered.hinge),
        );
        Ok((
            checked,
            lack,
            on_springs,
            collapse.map(|found| (combination.name.clone(), found.field)),
        ))
    };
    let one_service = |&index: &usize| {
        Stressed::in_service(structure.as_ref().map_err(Clone::clone)?, &frame.combinations[index])?
            .service(index)
    };
    let service = in_parallel(&limited(frame), one_service)?;
    let (ultimate, lacks, on_springs, at_collapse): (
        Vec<Ultimate>,
        Vec<Option<Error>>,
        Vec<_>,
        Vec<_>,
    ) = in_parallel(&combinations, one_ultimate)?.into_iter().collect();

    let alarming = omissions::alarming(&survey, &ultimate, lacks.iter().flatten().next());
    let mut warnings = structure
        .as_ref()
        .map_or_else(|_| Statics::elastic(frame, &[]).warnings(), |s| s.statics.warnings());
    warnings.extend(springs::warnings(on_springs));
    warnings.extend(alarming.iter().map(|gap| format!("not checked: {gap}")));
    let mut checks =
        ultimate.iter().flat_map(|checked| checked.findings.iter().cloned()).collect_vec();
    if detail == Detail::Full
        && checks.iter().any(|finding| !finding.passed && finding.kind.is_out_of_plane())
    {
        let states = ultimate.iter().flat_map(|checked| checked.each_loaded(&survey));
        remedy::advise(&states.collect_vec(), &mut checks);
    }
    checks.extend(service.into_iter().flatten());
    let names = || combinations.iter().map(|&index| frame.combinations[index].name.clone());
    let states = combinations.iter().zip(&ultimate).flat_map(|(&index, checked)| {
        checked.factored.iter().map(move |state| (frame.combinations[index].name.as_str(), state))
    });
    let is_reached = matches!(detail, Detail::Forces | Detail::Full)
        && ultimate.iter().all(|checked| !checked.factored.is_empty());
    let states = states.filter(|_| is_reached).collect_vec();
    let diagrams = states
        .iter()
        .map(|(name, state)| (*name, state.members.values().map(|own| &own.diagram).collect()));
    Ok(Check {
        envelopes: if states.is_empty() {
            Default::default()
        } else {
            Envelope::all(frame, &diagrams.collect_vec(), &[])
        },
        connections: connections::at_member_ends(frame, &states),
        foundations: connections::at_supports(frame, &states),
        schedule: frame.schedule(),
        patterns: frame.patterns.clone(),
        moving: frame.moving.crossings.clone(),
        units: frame.units,
        passed: checks.iter().all(|finding| finding.passed),
        in_plane_only: omissions::is_in_plane_only(&survey),
        checks,
        combinations: names().zip(ultimate.iter().map(|checked| checked.factors)).collect(),
        not_checked: [alarming, omissions::usual(&survey, &ultimate)].concat(),
        factored: names()
            .zip(ultimate.into_iter().map(|checked| checked.factored.into_iter().next()))
            .collect(),
        warnings,
        at_collapse: at_collapse.into_iter().flatten().collect(),
        frame: frame.clone(),
    })
}

/// A problem without limits may lack stiffnesses. This gives what needs them, or else the lack.
pub(crate) fn optional<T>(frame: &Frame, elastic: Result<T>) -> Result<(Option<T>, Option<Error>)> {
    match elastic {
        Err(lack) if lack.kind() == ErrorKind::Input && frame.limits.is_empty() => {
            Ok((None, Some(lack)))
        }
        elastic => Ok((Some(elastic?), None)),
    }
}
