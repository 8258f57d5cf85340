//! Designs that hold at every position of the moving loads.

use std::time::Instant;

use itertools::Itertools;

use super::Design;
use crate::check::{self, Detail, checked, for_checks, for_hinges};
use crate::collapse::{self, AGREEMENT, at_collapse, for_collapse};
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::moving::{Found, at_middles, place};
use crate::options::Options;

/// The most designs, each for the positions at which those before it failed.
const ROUNDS: usize = 40;
/// The share of the time left that each search for profiles may take.
const ROUND_TIME: f64 = 1.0 / 3.0;

/// Designs for a few positions, and adds those at which the design fails until there are none. A
/// bound on the weight for some positions holds for all.
pub(super) fn design(frame: &Frame, options: &Options) -> Result<Design> {
    let started = Instant::now();
    let mut chosen = (0..frame.combinations.len()).flat_map(|k| at_middles(frame, k)).collect_vec();
    for _ in 0..ROUNDS {
        let left = options.time_limit.saturating_sub(started.elapsed());
        let each = options.clone().time_limit(left.mul_f64(ROUND_TIME));
        let mut design = super::design(&place(frame, &chosen, Vec::new()), &each)?;
        let sized = Frame { sections: design.frame().sections.clone(), ..frame.clone() };
        let (found, allowed) = match design.check {
            Some(_) => (for_checks(&sized, options)?, check::ALLOWANCE),
            None => (for_collapse(&sized, options)?, AGREEMENT / 2.0),
        };
        let beyond = |found: &Found| {
            let peaks = found.peaks.iter().filter(|peak| peak.1 > 1.0 + allowed);
            peaks.map(|peak| peak.0.clone()).collect_vec()
        };
        let (mut failing, mut is_hinged) = (beyond(&found), false);
        if failing.is_empty() && design.check.is_some() {
            let hinged = beyond(&for_hinges(&sized, options)?);
            is_hinged = !hinged.is_empty();
            failing.extend(hinged.into_iter().filter(|_| options.elastic));
        }
        if failing.iter().any(|placement| !chosen.contains(placement)) {
            chosen.extend(failing);
            continue;
        } else if !failing.is_empty() {
            break;
        }
        design.moving.clone_from(&found.crossings);
        let placed = if design.check.is_some() {
            let (check, _) = checked(&sized, found, options, Detail::Full)?;
            if !check.passed {
                break;
            }
            // The elastic design that it was compared with holds only at the positions chosen.
            design.elastic_mass = design.mass.filter(|_| !is_hinged);
            design.saving = design.elastic_mass.map(|_| 0.0);
            for section in design.sections.values_mut() {
                section.elastic_profile = section.profile.clone().filter(|_| !is_hinged);
            }
            design.check = Some(if options.working { check } else { check.without_working() });
            at_collapse(&sized, options)?.into_owned()
        } else {
            place(&sized, &found.worst, found.crossings)
        };
        design.collapse = collapse::analyse(&placed, &options.quiet())?;
        design.load_factor = Some(design.collapse.load_factor).filter(|factor| factor.is_finite());
        // Another design of this weight, or a corner of the region, may fail at a position not tried.
        design.constraints.retain(|constraint| constraint.active);
        design.unique = design.unique.filter(|&is_unique| is_unique);
        (design.alternative, design.unknowns) = (None, Vec::new());
        design.unplaced = Some(sized);
        return Ok(design);
    }
    Err(Error::unproven("no design was found that holds at every position of the moving loads"))
}
