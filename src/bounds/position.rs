//! Sections as they are typed: `B`, `B(AB)`, `AB@4`, `AB@end`, `AB@4=-20`.

use std::fmt;
use std::str::FromStr;

use crate::collapse::{AXIAL, CONNECTION};
use crate::error::{Error, Result};
use crate::input;
use crate::mechanisms::{Cause, Setting, Site};
use crate::model::Bearing;
use crate::statics::Station;
use crate::words;

const FORMS: &str = "a position is a node, such as B or B(AB), or a member, `@` and a distance, such as AB@4 or AB@end";

/// A section, parsed from `NODE`, `NODE(MEMBER)` or `MEMBER@DISTANCE`.
///
/// A node alone means the one critical section there, which at a corner is in the weaker member.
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
    text: String,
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
                Ok(Self { text: format!("{member}@{}", place.trim()) })
            }
            None if !text.trim().is_empty() => Ok(Self { text: text.into() }),
            _ => Err(Error::input(FORMS)),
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
        f.write_str(&self.text)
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
        if let Some(site) = self.at_node(setting)? {
            return Ok(site);
        }
        let Some((owner, place)) = self.text.rsplit_once('@') else {
            let node = self.text.split('(').next().unwrap_or_default();
            return Err(input::unknown_node(frame, node).hint(FORMS));
        };
        let is_named = |bearing: &Bearing| {
            frame.nodes[bearing.node].name == owner
                && place.eq_ignore_ascii_case(bearing.movement())
        };
        if let Some(bearing) = frame.bearings.iter().position(is_named) {
            return Ok(
                setting.site(setting.actions.end(frame.members.len() + bearing, 0), Cause::Bearing)
            );
        }
        let member = input::find_member(frame, owner)?;
        let (place, side) = match place.strip_suffix(['-', '+']) {
            Some(before) => (before, Some(place.ends_with('+'))),
            None => (place, None),
        };
        if place.eq_ignore_ascii_case(AXIAL) {
            return Ok(setting
                .site(setting.station(member, frame.members[member].length / 2.0), Cause::Axial));
        }
        let at = at_load_or(setting, member, input::distance_along(frame, member, place)?);
        let mut station = setting.station(member, at);
        if let Some(end) = setting.end_of(station) {
            station = weakest_at(setting, member, end);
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

    /// The site that `B`, `B(AB)` or `B(AB joint)` names, if this is one of those.
    fn at_node(&self, setting: &Setting) -> Result<Option<Site>> {
        let frame = setting.frame();
        let ends = || {
            frame
                .members
                .iter()
                .enumerate()
                .flat_map(|(index, member)| [0, 1].map(|end| (index, end, member.nodes[end])))
        };
        let site = |station: Station| Ok(Some(setting.site(station, Cause::Load)));
        if let Some(node) = input::find_node(frame, &self.text) {
            let here = ends()
                .filter(|end| end.2 == node)
                .map(|(member, end, _)| setting.actions.end(member, end));
            let critical: Vec<Station> =
                setting.critical_ends(&setting.joints, node).into_iter().map(|end| end.1).collect();
            // With no critical section, any end there will be refused with the reason.
            return match (&critical[..], here.min_by(Station::order)) {
                (&[only], _) | ([], Some(only)) => site(only),
                ([], None) => Err(Error::input(format!("no member meets node {self}"))),
                (several, _) => {
                    let names = several
                        .iter()
                        .map(|&station| setting.name(&setting.joints, station, false));
                    Err(Error::input(format!("node {self} has several critical sections"))
                        .hint(format!("choose among {}", words::list(names))))
                }
            };
        }
        for (member, end, node) in ends().filter(|_| self.text.ends_with(')')) {
            let spelt = |kind: &str| {
                input::is_spelt(
                    &format!("{}({}{kind})", frame.nodes[node].name, frame.members[member].name),
                    &self.text,
                )
            };
            let section = setting.actions.end(member, end);
            match setting.actions.connection(member, end) {
                Some(connection) if spelt(CONNECTION) => return site(connection),
                _ if !spelt("") => {}
                _ if setting
                    .critical_ends(&setting.joints, node)
                    .contains(&((member, end), section)) =>
                {
                    return site(section);
                }
                _ => return site(weakest_at(setting, member, end)),
            }
        }
        let split = self.text.strip_suffix(')').and_then(|text| text.split_once('('));
        match split.filter(|(node, _)| input::find_node(frame, node).is_some()) {
            Some((node, member)) => {
                input::find_member(frame, member)?;
                Err(Error::input(format!("member {member} does not end at node {node}")))
            }
            None => Ok(None),
        }
    }
}

/// The weaker of the connection and the section at a member's end.
fn weakest_at(setting: &Setting, member: usize, end: usize) -> Station {
    let least = |&station: &Station| setting.strength.at(station).mp.least();
    let weakest = setting.yielding_at(member, end).min_by(|a, b| least(a).total_cmp(&least(b)));
    weakest.unwrap_or_else(|| setting.actions.end(member, end))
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
