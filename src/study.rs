//! Every analysis that a problem has the data for, gathered for a calculation report.

use itertools::Itertools;
use serde::Serialize;

use crate::check::{Check, Detail, check, checked, for_checks};
use crate::collapse::{self, Collapse, collapse, for_collapse};
use crate::design::{Design, design, mechanisms};
use crate::error::{Error, ErrorKind, Result};
use crate::history::{History, history};
use crate::mechanisms::Mechanisms;
use crate::model::Frame;
use crate::moving::{Found, at_middles, place};
use crate::options::Options;
use crate::response::{Elastic, elastic};
use crate::thrust::{Thrust, thrust};
use crate::units::Units;

/// The working of a frame with more members is too long to be read in a report.
const MOST_MEMBERS_WORKED: usize = 60;

/// The results of every analysis that applies to a problem. [`Study::html`] writes them as a page.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Study {
    /// The units of every number.
    pub units: Units,
    /// The lightest design, if the problem has sections to size.
    pub design: Option<Design>,
    /// The collapse load factors.
    pub collapse: Option<Collapse>,
    /// The method of combining mechanisms.
    pub mechanisms: Option<Mechanisms>,
    /// The order in which the hinges form.
    pub history: Option<History>,
    /// The elastic state under each combination.
    pub elastic: Option<Elastic>,
    /// The checks of strength, stability and the problem's limits.
    pub check: Option<Check>,
    /// The lines of thrust, if there is masonry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thrust: Option<Thrust>,
    /// For the analyses that are `None`, lines that say why, and what to add.
    pub left_out: Vec<String>,
    /// The warnings of all the analyses, each once.
    pub warnings: Vec<String>,
    /// `check` with its working, or why there is none.
    #[serde(skip)]
    pub(crate) worked: Result<Check>,
    /// If plastic moments are unknown, the working that finds them.
    #[serde(skip)]
    pub(crate) exercise: Option<Mechanisms>,
    /// With any unknown sections sized.
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// Sizes any unknown sections, and runs every analysis that the problem has the data for.
///
/// # Errors
/// There is no design; the frame moves freely or collapses under its constant loads; its collapse
/// load cannot be proved; or it has the data for no analysis at all.
pub fn study(frame: &Frame, options: &Options) -> Result<Study> {
    options.unless_cancelled(|| gather(frame, options))
}

fn gather(frame: &Frame, options: &Options) -> Result<Study> {
    // A report is of the first-order analyses, each to its end.
    let options = &options.clone().second_order(false).until(f64::INFINITY);
    let is_unsized = frame.sections.iter().any(|section| section.sizing.is_some());
    let mut gaps = Gaps::default();
    let design = match is_unsized.then(|| design(frame, options)) {
        Some(Err(refusal)) if refusal.kind() != ErrorKind::Input => return Err(refusal),
        outcome => outcome.and_then(|outcome| gaps.keep("Design", outcome)),
    };
    let asked = frame;
    let given = design.as_ref().map_or(frame, Design::frame);
    // The chapters share their combinations, so moving loads stand at the same positions in each.
    let (frame, worked) = match given.has_moving_loads() {
        true => at_worst(given, options).map(|(frame, check)| (frame, Some(check)))?,
        false => (given.clone(), None),
    };
    let exercise = design.as_ref().filter(|design| design.check.is_none()).and_then(|_| {
        few_mechanisms(&Frame { sections: asked.sections.clone(), ..frame.clone() }, options).ok()
    });
    let (collapse, elastic) = (collapse(&frame, options), elastic(&frame, options));
    let thrust = frame.has_masonry().then(|| thrust(given, options));
    if let Err(refusal) = &collapse
        && ((elastic.is_err() && !matches!(thrust, Some(Ok(_))))
            || !is_only_a_gap(refusal, &frame, options))
    {
        return Err(refusal.clone());
    }
    // Only a plane frame has mechanisms, a history and checks to be left out.
    let is_plane = frame.require_plane_frame("report").is_ok();
    let parts = match is_plane {
        true => ["Collapse, mechanisms and history", "Elastic analysis and history"],
        false => ["Collapse", "Elastic analysis"],
    };
    let collapse = gaps.keep(parts[0], collapse);
    let mut elastic = thrust.is_none().then(|| gaps.keep(parts[1], elastic)).flatten();
    let thrust = thrust.and_then(|outcome| gaps.keep("Lines of thrust", outcome));
    if let Some(standing) = elastic.as_mut().filter(|_| given.has_moving_loads()) {
        let Elastic { envelopes, case_reactions, limits, moving, influence, .. } =
            crate::response::elastic(given, options)?;
        *standing =
            Elastic { envelopes, case_reactions, limits, moving, influence, ..standing.clone() };
    }
    let in_plane = collapse.as_ref().filter(|_| is_plane);
    let mechanisms =
        in_plane.and_then(|_| gaps.keep("Mechanisms", few_mechanisms(&frame, options)));
    let history =
        in_plane.and(elastic.as_ref()).and_then(|_| gaps.keep("History", history(&frame, options)));
    let worked = worked.unwrap_or_else(|| check(&frame, &options.clone().working(true)));
    let check = is_plane.then(|| gaps.keep("Checks", worked.clone())).flatten();
    let check = check.map(|check| if options.working { check } else { check.without_working() });
    if frame.limits.is_empty() && !frame.has_masonry() {
        gaps.lines.push("Checks in service: add `[[limits]]` on deflection or drift.".into());
    }
    // The mechanisms add only that they leave out axial force, which their own part says.
    let warnings = [
        design.as_ref().map(|result| &result.warnings),
        collapse.as_ref().map(|result| &result.warnings),
        history.as_ref().map(|result| &result.warnings),
        elastic.as_ref().map(|result| &result.warnings),
        check.as_ref().map(|result| &result.warnings),
        thrust.as_ref().map(|result| &result.warnings),
        Some(&gaps.warnings),
    ];
    let warnings = warnings.into_iter().flatten().flatten().unique().cloned().collect();
    Ok(Study {
        units: frame.units,
        design,
        collapse,
        mechanisms,
        history,
        elastic,
        check,
        thrust,
        left_out: gaps.lines,
        worked,
        warnings,
        exercise,
        frame,
    })
}

/// The frame with the positions that are worst for collapse and for the checks, or without strengths
/// those of the largest elastic moments; and the checks, with their working.
fn at_worst(frame: &Frame, options: &Options) -> Result<(Frame, Result<Check>)> {
    let checked = (frame.require_plane_frame("check"))
        .and_then(|()| for_checks(frame, options))
        .and_then(|found| checked(frame, found, options, Detail::Full));
    let (check, kept) = match checked {
        Ok((check, kept)) => (Ok(check), kept),
        Err(refusal) => (Err(refusal), Vec::new()),
    };
    let Found { mut worst, mut crossings, .. } = match for_collapse(frame, options) {
        Err(lack) if lack.kind() == ErrorKind::Input => {
            return Ok((elastic(frame, options).map_err(|_| lack)?.frame, check));
        }
        outcome => outcome?,
    };
    worst.extend(kept);
    crossings.extend(check.iter().flat_map(|check| check.moving.clone()));
    let unplaced =
        (0..frame.combinations.len()).filter(|&k| worst.iter().all(|own| own.combination != k));
    let middles =
        unplaced.filter_map(|combination| at_middles(frame, combination).next()).collect_vec();
    Ok((place(frame, &[worst, middles].concat(), crossings), check))
}

/// Whether the lack of a collapse load is no cause for alarm: the sections have no strengths, or
/// the loads can make nothing yield.
fn is_only_a_gap(refusal: &Error, frame: &Frame, options: &Options) -> bool {
    match refusal.kind() {
        ErrorKind::Input => true,
        ErrorKind::NoAnswer => collapse::analyse(frame, options).is_ok(),
        ErrorKind::Unproven | ErrorKind::Cancelled => false,
    }
}

fn few_mechanisms(frame: &Frame, options: &Options) -> Result<Mechanisms> {
    if frame.members.len() > MOST_MEMBERS_WORKED {
        return Err(Error::input(format!(
            "a report works through them for at most {MOST_MEMBERS_WORKED} members"
        ))
        .hint("`rotula mechanisms` takes larger frames"));
    }
    mechanisms(frame, options)
}

#[derive(Default)]
struct Gaps {
    lines: Vec<String>,
    warnings: Vec<String>,
}

impl Gaps {
    /// The result, or else a line on why `part` is left out.
    fn keep<T>(&mut self, part: &str, outcome: Result<T>) -> Option<T> {
        let note = |refusal: &Error| {
            let Some(fault) = refusal.diagnostics().first() else { return };
            let hint = fault.hint.as_ref().map_or(String::new(), |hint| format!("; {hint}"));
            self.lines.push(format!("{part}: {}{hint}.", fault.message));
            if refusal.kind() == ErrorKind::Unproven {
                self.warnings.push(fault.message.clone());
            }
        };
        outcome.inspect_err(note).ok()
    }
}
