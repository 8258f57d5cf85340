//! The sway imperfection: a given angle, or that of EN 1993-1-1, 5.3.2(3).

use serde::Serialize;

use crate::elastic::{Fixity, Structure};
use crate::error::Result;
use crate::model::{Combination, Frame, Imperfection};
use crate::statics::{Actions, Factors, largest};

/// φ₀.
const BASIC: f64 = 1.0 / 200.0;
/// A column leans at most about 30° from the vertical.
const UPRIGHT: f64 = 0.85;
/// A sideways load below this share of the largest does not decide the direction.
const BALANCED: f64 = 1e-9;

/// The tilt that a frame is given under one combination.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sway {
    /// The angle in radians, positive towards +x.
    pub angle: f64,
    /// For EN 1993-1-1, the height h from the lowest foot of a column to the highest head.
    pub height: Option<f64>,
    /// For EN 1993-1-1, the number m of columns that carry at least half the mean load.
    pub columns: Option<usize>,
}

/// The frame's imperfection or, if it states none, `default`. That of the code leans the way that
/// the loads push, and towards +x if they push neither way.
pub(crate) fn sway(
    frame: &Frame,
    combination: &Combination,
    default: Imperfection,
) -> Result<Option<Sway>> {
    match frame.imperfection.unwrap_or(default) {
        Imperfection::None => return Ok(None),
        Imperfection::Sway(angle) => return Ok(Some(Sway { angle, height: None, columns: None })),
        Imperfection::En1993 => {}
    }
    let (feet, height) = columns(frame);
    let (structure, actions) = (Structure::new(frame)?, Actions::proportional(frame, combination));
    // Loads that overturn the frame have no reactions, and one column is the safe count.
    let settled = structure.settle(&actions, Factors::at(1.0), Fixity::Strength).ok();
    let reactions = settled.map(|(_, response)| actions.reactions(frame, &response.field));
    let loads: Vec<f64> =
        reactions.iter().flat_map(|all| feet.iter().map(|&node| all[node][1].max(0.0))).collect();
    let mean = loads.iter().sum::<f64>() / loads.len() as f64;
    let columns = loads.iter().filter(|&&load| load > 0.0 && load >= mean / 2.0).count().max(1);
    let by_height = (2.0 / (height * frame.units.length.metres()).sqrt()).clamp(2.0 / 3.0, 1.0);
    let loads = &actions.equivalent.growing;
    let push: f64 = loads.iter().map(|load| load[0]).sum();
    let way = if push < -BALANCED * largest(loads.iter().flat_map(|load| [load[0], load[1]])) {
        -1.0
    } else {
        1.0
    };
    Ok(Some(Sway {
        angle: way * BASIC * by_height * by_columns(columns),
        height: Some(height),
        columns: Some(columns),
    }))
}

impl Sway {
    /// The angle if this many columns shared the load.
    pub(crate) fn among(&self, columns: usize) -> f64 {
        self.angle * self.columns.map_or(1.0, |own| by_columns(columns.max(own)) / by_columns(own))
    }
}

/// αm.
fn by_columns(columns: usize) -> f64 {
    (0.5 * (1.0 + 1.0 / columns as f64)).sqrt()
}

/// The supported nodes on which columns stand, and the height that the columns span. A frame with
/// none has its whole height.
fn columns(frame: &Frame) -> (Vec<usize>, f64) {
    let upright = frame.members.iter().filter(|member| member.axis.y.abs() >= UPRIGHT);
    let mut ends: Vec<usize> = upright.clone().flat_map(|member| member.nodes).collect();
    if ends.is_empty() {
        ends.extend(frame.members.iter().flat_map(|member| member.nodes));
    }
    let levels = ends.iter().map(|&node| frame.nodes[node].y);
    let height = levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min);
    let feet = upright.map(|member| member.nodes[usize::from(member.axis.y < 0.0)]);
    let feet =
        itertools::Itertools::unique(feet).filter(|&node| frame.nodes[node].support.is_some());
    (feet.collect(), height)
}
