//! Names and quantities given beside a problem, as on a command line, read as its file's are.

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::text::context::Context;
use crate::input::text::value::{Data, Value, excerpt};
use crate::input::values::distance;
use crate::input::values::field::{Field, Owner};
use crate::input::values::quantity::MOMENT;
use crate::input::values::spelling::{composed, suggestion};
use crate::model::Frame;
use crate::units::Units;
use crate::words::list;

/// The index of the member of that name.
pub(crate) fn find_member(frame: &Frame, typed: &str) -> Result<usize> {
    let names = || frame.members.iter().map(|member| member.name.as_str());
    let wanted = composed(typed);
    names().position(|name| composed(name) == wanted).ok_or_else(|| {
        if let Some(arc) = frame.divided.iter().find(|whole| is_spelt(&whole.name, typed)) {
            let (name, parts) = (&arc.name, arc.parts);
            return Error::input(format!("`{name}` is an arc, which is taken as its chords"))
                .hint(format!("name one of {name}.1 to {name}.{parts}"));
        }
        let all = || format!("the members are {}", list(names()));
        Error::input(format!("there is no member `{}`", excerpt(typed)))
            .hint(suggestion(typed, names()).unwrap_or_else(all))
    })
}

/// Whether a name is the one typed, however its accents are encoded.
pub(crate) fn is_spelt(name: &str, typed: &str) -> bool {
    composed(name) == composed(typed)
}

pub(crate) fn find_node(frame: &Frame, typed: &str) -> Option<usize> {
    frame.nodes.iter().position(|node| is_spelt(&node.name, typed))
}

pub(crate) fn unknown_node(frame: &Frame, typed: &str) -> Error {
    let names = list(frame.nodes.iter().map(|node| &node.name));
    Error::input(format!("there is no node `{}` among {names}", excerpt(typed)))
}

/// A distance along a member, in any form that a load's `at` may take.
pub(crate) fn distance_along(frame: &Frame, member: usize, typed: &str) -> Result<f64> {
    let member = &frame.members[member];
    let whole = format!("{}@{typed}", member.name);
    let owner = Owner::Named("the distance in", &whole);
    read(typed, owner, frame.units, |field| distance::position(field, member))
}

/// A moment, bare or with its unit.
pub(crate) fn moment(typed: &str, units: Units) -> Result<f64> {
    read(typed, Owner::Named("the value", typed), units, |field| field.quantity(MOMENT))
}

fn read(
    typed: &str,
    owner: Owner,
    units: Units,
    reader: impl FnOnce(Field) -> Option<f64>,
) -> Result<f64> {
    let context = Context::new("", "", Path::new(""));
    context.units.set(units);
    let value = Value { at: None, data: Data::Text(typed.into()) };
    reader(Field { owner, ..Field::root(&value, &context) }).ok_or_else(|| context.refusal())
}
