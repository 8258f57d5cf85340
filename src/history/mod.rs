//! First-order elastic–perfectly-plastic analysis, from event to event.
//!
//! The elastic frame is factorised once, and plastic deformation is imposed on it. `facets` finds
//! the next yield condition to be reached, `flow` decides what yields from there, `path` takes the
//! steps and `journal` turns them into events. No optimiser is used, so agreement with `collapse`
//! checks both. docs/history.md gives the method.

mod basis;
mod facets;
mod flow;
mod journal;
mod loaded;
mod path;
mod plastic;
mod results;
mod shape;
mod sites;
mod stresses;
mod surface;

pub use results::{Event, History, LoadHistory, NumberedHinge, Residual};

use crate::collapse::collapse;
use crate::elastic::Structure;
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::named::Named;
use crate::options::Options;
use crate::statics::{Actions, Statics};
use crate::words::count;
use loaded::Trace;

/// The most members times redundancies. Memory and output grow as this product and time as its
/// square; 30 storeys by 10 bays make 567,000.
const LARGEST: usize = 1_500_000;

/// Follows each ultimate combination hinge by hinge, from no load to collapse and back.
///
/// # Errors
/// Those of [`collapse`](crate::collapse()) and of [`elastic`](crate::elastic()).
/// [`ErrorKind::Input`](crate::ErrorKind::Input) if the frame is too large to follow, and
/// [`ErrorKind::Unproven`](crate::ErrorKind::Unproven) if a history does not end within 1e-4 of
/// the collapse load.
pub fn history(frame: &Frame, options: &Options) -> Result<History> {
    require_small(frame)?;
    let jointed = with_momentless_members_pinned(frame);
    let structure = Structure::new(&jointed)?;
    let collapse = collapse(frame, options)?;
    let mut histories = Vec::new();
    for combination in frame.ultimate()? {
        let actions = Actions::new(frame, combination);
        let history = match collapse.combinations[&combination.name].load_factor {
            Some(factor) => Trace::new(&structure, &actions)?.history(factor, options)?,
            None => LoadHistory::without_collapse(actions),
        };
        histories.push((combination.name.clone(), history));
    }
    let combinations: Named<LoadHistory> = histories.into_iter().collect();
    Ok(History {
        units: frame.units,
        load_factor: combinations[&collapse.governing].load_factor.unwrap_or(collapse.load_factor),
        governing: collapse.governing,
        combinations,
        warnings: collapse.warnings,
        frame: jointed.clone(),
    })
}

fn require_small(frame: &Frame) -> Result<()> {
    let (members, redundancy) = (frame.members.len(), Statics::elastic(frame, &[]).redundancy());
    if members * redundancy <= LARGEST {
        return Ok(());
    }
    Err(Error::input(format!(
        "the frame is too large to follow hinge by hinge: {} times a redundancy of {redundancy} is above {LARGEST}",
        count(members, "member")
    ))
    .hint("`rotula collapse` finds its collapse load and mechanism; for a history, take part of the frame"))
}

/// A section with no plastic moment yields under the first touch of load, and is a pin from then on.
fn with_momentless_members_pinned(frame: &Frame) -> Frame {
    let mut jointed = frame.clone();
    for member in &mut jointed.members {
        if frame.sections[member.section].is_momentless() {
            member.pinned = [true; 2];
        }
    }
    jointed
}
