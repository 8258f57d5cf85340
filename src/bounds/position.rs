//! Places along a member as they are typed: `AB@4`, `AB@end`, `AB@4=-20`.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::input;
use crate::mechanisms::{AXIAL, Cause, Setting, Site};
use crate::model::Bearing;
use crate::statics::Station;
use crate::words;

/// A section of a member, parsed from `MEMBER@DISTANCE`.
///
/// The distance is `start`, `end`, or a length from the start with or without its unit. A trailing
/// `-` or `+` means just before or just after a couple. `MEMBER@axial` is the member yielding in
/// tension or compression. The text is split at its last `@`, so a name may hold one.
///
/// ```
/// let position: rotula::Position = "BD@4000 mm".parse()?;
/// assert_eq!(position.to_string(), "BD@4000 mm");
/// # Ok::<(), rotula::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    member: String,
    place: String,
}

/// A moment held at a value, parsed from `MEMBER@DISTANCE=VALUE`. The value may have a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FixedMoment {
    pub(super) position: Position,
    value: String,
}

impl FromStr for Position {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.rsplit_once('@') {
            Some((member, place)) if !member.is_empty() && !place.trim().is_empty() => {
                Ok(Self { member: member.into(), place: place.trim().into() })
            }
            _ => Err(Error::input(
                "a position is a member, `@` and a distance, such as AB@4 or AB@end",
            )),
        }
    }
}

impl FromStr for FixedMoment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.rsplit_once('=') {
            Some((position, value)) if !value.trim().is_empty() && !value.contains('@') => {
                Ok(Self { position: position.parse()?, value: value.trim().into() })
            }
            _ => Err(Error::input(
                "a fixed moment is a position, `=` and a value, such as AB@start=-20",
            )),
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{}", self.member, self.place)
    }
}

impl fmt::Display for FixedMoment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.position, self.value)
    }
}

impl FixedMoment {
    pub(super) fn value(&self, setting: &Setting, site: &Site) -> Result<f64> {
        if site.is_axial() {
            return Err(Error::input(format!(
                "{self} is an axial force, and only moments can be fixed"
            )));
        }
        input::moment(&self.value, setting.frame().units)
    }
}

impl Position {
    /// The site that this names. An axial one is at mid-length.
    pub(super) fn site(&self, setting: &Setting) -> Result<Site> {
        let frame = setting.frame();
        let is_named = |bearing: &Bearing| {
            frame.nodes[bearing.node].name == self.member
                && self.place.eq_ignore_ascii_case(bearing.movement())
        };
        if let Some(bearing) = frame.bearings.iter().position(is_named) {
            return Ok(
                setting.site(setting.actions.end(frame.members.len() + bearing, 0), Cause::Bearing)
            );
        }
        let member = input::find_member(frame, &self.member)?;
        let (place, side) = match self.place.strip_suffix(['-', '+']) {
            Some(place) => (place, Some(self.place.ends_with('+'))),
            None => (self.place.as_str(), None),
        };
        if place.eq_ignore_ascii_case(AXIAL) {
            return Ok(setting
                .site(setting.station(member, frame.members[member].length / 2.0), Cause::Axial));
        }
        let at = at_load_or(setting, member, input::distance_along(frame, member, place)?);
        let mut station = setting.station(member, at);
        if let Some(end) = setting.end_of(station) {
            let least = |&station: &Station| setting.strength.at(station).mp.least();
            station = setting
                .yielding_at(member, end)
                .min_by(|a, b| least(a).total_cmp(&least(b)))
                .unwrap_or(station);
        } else if setting.has_couple(member, at) {
            match side {
                Some(true) => {
                    station = Station {
                        member,
                        piece: setting.actions.station(member, at).piece + 1,
                        t: 0.0,
                    }
                }
                Some(false) => station = setting.actions.station(member, at),
                None => {
                    return Err(Error::input(format!(
                        "a couple acts at {self}, so the moment there has two values"
                    ))
                    .hint(format!("write {self}- for just before it or {self}+ for just after")));
                }
            }
        }
        Ok(setting.site(station, Cause::Load))
    }
}

/// A distance that is a load's place as reports round it means that place.
fn at_load_or(setting: &Setting, member: usize, typed: f64) -> f64 {
    let breaks = setting.actions.free[member].growing.pieces.iter().map(|piece| piece.to);
    let rounds_to_it =
        |at: &f64| words::number(*at).parse() == Ok(typed) || (at - typed).abs() <= 1e-12 * typed;
    let nearest =
        breaks.filter(rounds_to_it).min_by(|a, b| (a - typed).abs().total_cmp(&(b - typed).abs()));
    nearest.unwrap_or(typed)
}

/// The sites of some positions, no two of which may be the same.
pub(super) fn sites<'p>(
    setting: &Setting,
    positions: impl IntoIterator<Item = &'p Position>,
) -> Result<Vec<Site>> {
    let mut sites: Vec<Site> = Vec::new();
    for position in positions {
        let site = position.site(setting)?;
        if sites.iter().any(|other| other.station == site.station && other.unit == site.unit) {
            return Err(Error::input(format!("{} is given twice", site.name)));
        }
        sites.push(site);
    }
    Ok(sites)
}

/// Why a site can carry no moment, whatever the rest of the frame does.
pub(super) fn why_momentless(setting: &Setting, site: &Site) -> Option<&'static str> {
    let (frame, Station { member, .. }) = (setting.frame(), site.station);
    let pinned = &setting.statics.pinned;
    if site.is_axial()
        || site.cause == Cause::Bearing
        || setting.has_couple(member, setting.actions.position(site.station))
    {
        return None;
    }
    if pinned[member] == [true; 2] && !setting.actions.bends(member) {
        return Some("on a pin-ended bar");
    }
    let (end, node) = (setting.end_of(site.station)?, setting.node_of(site)?);
    if pinned[member][end] {
        return Some("a real pin");
    }
    let ends = frame
        .members
        .iter()
        .zip(pinned)
        .flat_map(|(member, pins)| member.nodes.into_iter().zip(*pins));
    let is_alone = ends.filter(|&end| end == (node, false)).count() == 1;
    (is_alone && setting.end_cause(node) == Cause::Joint).then_some("free to turn")
}
