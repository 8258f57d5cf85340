//! The limits that need no residual forces: first yield, and yield of the outer fibres back and forth.

use super::koiter::Cycle;
use super::scan::{Measure, Scan};
use super::states::States;
use crate::collapse::proof::ROUNDING;
use crate::error::{Error, Result};
use crate::model::Properties;
use crate::statics::{Capacity, Discontinuity, Factors, Station, Strength};

/// Newton's method on a convex function settles in far fewer steps than this.
const STEPS: usize = 60;

/// The load factor at which some fibre first yields, or a hinge forms where the shape is not known.
/// It is at most `above`, and `None` if the constant loads alone cause yield.
pub(super) fn first_yield(states: &States, above: f64) -> Result<Option<f64>> {
    let strength = Strength::by_rule(states.frame, &states.actions, Capacity::elastic)?;
    let found = descend(states, &strength, above, |factor| Measure::Elastic(Factors::at(factor)))?;
    Ok(Some(found.map_or(above, |(factor, _)| factor)).filter(|&factor| factor > 0.0))
}

/// The load factor, if it is below `above`, at which the range of stress reaches twice the yield
/// stress in a section whose shape is known; in bending alone, the range of moment 2My.
pub(crate) fn alternating(states: &States, above: f64) -> Result<Option<(f64, Cycle)>> {
    let of_shape = |own: &Properties| {
        if own.my.is_some() && Capacity::of(own).bends() {
            Capacity::elastic(own)
        } else {
            Capacity::unlimited()
        }
    };
    // A connection, a bearing or a bar yields all at once, so the theorems cover it already.
    let mut strength = Strength::by_rule(states.frame, &states.actions, of_shape)?;
    for (member, piece) in states.actions.all_pieces() {
        if states.actions.is_point(Station { member, piece, t: 0.0 })
            || !strength.of(member, piece).first().bends()
        {
            strength.unlimit(member, piece);
        }
    }
    descend(states, &strength, above, Measure::Range)
}

/// Lowers the load factor until the measure is within the yield set everywhere. Each step goes to
/// where the worst section and states would just yield, and gives those as a cycle.
fn descend(
    states: &States,
    strength: &Strength,
    above: f64,
    measure: fn(f64) -> Measure<'static>,
) -> Result<Option<(f64, Cycle)>> {
    let mut found = None;
    for _ in 0..STEPS {
        let factor = found.as_ref().map_or(above, |(factor, _)| *factor);
        let scan = Scan { states, strength, measure: measure(factor) };
        // Just below a section that was tried, so that the search has to find one as high.
        let floor = (scan.roughly() * (1.0 - ROUNDING)).max(1.0 + ROUNDING / 2.0);
        let (bound, peak) = scan.everywhere(floor, floor * ROUNDING / 4.0);
        let Some((station, face)) = peak
            .filter(|_| factor > 0.0 && bound > 1.0 + ROUNDING)
            .and_then(|peak| Some((peak.station, peak.face?)))
        else {
            return Ok(found);
        };
        let senses: &[f64] =
            if matches!(scan.measure, Measure::Range(_)) { &[0.5, -0.5] } else { &[1.0] };
        let hinges = senses.iter().map(|&sense| {
            (
                Discontinuity::new(&states.actions, station, face.normal * sense),
                scan.extreme(station, face.normal * sense),
            )
        });
        let cycle = Cycle {
            displacements: vec![[0.0; 3]; states.frame.nodes.len()],
            hinges: hinges.collect(),
        };
        let work = cycle.work();
        found = Some(match work.constant < 1.0 {
            true => ((1.0 - work.constant) / work.growing, cycle.scaled(1.0 / work.growing)),
            false => (0.0, cycle),
        });
    }
    Err(Error::unproven(
        "the load factor at which the fibres yield could not be proved, so it is withheld",
    ))
}
