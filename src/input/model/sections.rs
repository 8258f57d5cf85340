//! Reads `sections`: by numbers, by geometry, or left for `design` to size.

pub(crate) mod alone;
mod catalogue;
mod family;
mod given;
pub(super) mod masonry;
mod profiles;
mod shape;
mod sizing;
mod stiffness;

use std::sync::Arc;

use self::given::Given;
use self::profiles::Profiles;
use crate::error::Diagnostic;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::table::Table;
use crate::model::{BySign, Section};
use crate::section::CrossSection;
use crate::words::list;

/// A section with none of these keys is left for `design` to size.
const STRENGTH_KEYS: &[&str] = &["mp", "np", "wpl", "profile", "shape"];
/// The keys that guide `design`, and mean nothing once a section has its strength.
pub(crate) const SIZING_KEYS: &[&str] =
    &["mp_min", "mp_max", "tie", "family", "max_depth", "min_width"];

/// A frame's sections, one for each name; a faulty one is a stand-in.
pub(super) fn read(problem: &Table, names: &Names) -> Vec<Section> {
    let sections = read_each(problem, names);
    for (index, section) in sections.iter().enumerate() {
        warn_of_use_in_frame(section, names.field(index));
    }
    sections
}

fn read_each(problem: &Table, names: &Names) -> Vec<Section> {
    let mut profiles = Profiles::read(problem);
    let read = |(name, field)| section(name, field, names, &mut profiles);
    let sections: Vec<_> = names.iter().map(read).collect();
    sizing::check_ties(&sections, names);
    sections
}

/// Whether self-weight will load the section, now or once it is designed.
pub(super) fn will_have_mass(section: &Section) -> bool {
    section.mass.is_some()
        || section.masonry.is_some_and(|own| own.unit_weight.is_some())
        || section.sizing.as_ref().is_some_and(|s| !s.families.is_empty())
}

fn section(name: &str, field: Field, names: &Names, profiles: &mut Profiles) -> Section {
    // Its strength and mass keep one fault from bringing on others, in ties and in self-weight.
    let stand_in =
        || Section { mp: Some(BySign::both(1.0)), mass: Some(1.0), ..Section::named(name) };
    let Some(table) = field.table(keys::SECTION) else { return stand_in() };
    if let Some(field) = table.get("masonry") {
        return masonry::read(name, &table, field);
    }
    let given = Given::read(name, &table);
    let from_family = |profiles: &mut Profiles| {
        let (field, mut sizing) = (table.get("family")?, sizing::read(&table, names));
        family::read(field, &table, &given, profiles, &mut sizing);
        Some(Section { sizing: Some(sizing), ..given.numbers.clone() })
    };
    if !table.has_any(STRENGTH_KEYS) {
        return from_family(profiles).unwrap_or_else(|| {
            let sizing = sizing::read(&table, names);
            table
                .forbid(&["max_depth", "min_width"], "without a `family` to choose a profile from");
            Section { sizing: Some(sizing), ..given.by_numbers(&table) }
        });
    }
    let is_by_profile = table.has("profile") && table.among(STRENGTH_KEYS).count() == 1;
    let reopened = is_by_profile.then(|| from_family(profiles)).flatten().map(Box::new);
    if reopened.is_none() && table.has_any(SIZING_KEYS) {
        let ignored = list(table.among(SIZING_KEYS).map(|field| format!("`{}`", field.key)));
        field.warn(
            "ignored sizing keys",
            format!("has its strength given, so design ignores its {ignored}"),
        );
    }
    if !table.has_any(&["profile", "shape"]) {
        return given.by_numbers(&table);
    }
    let Some(geometry) = cross_section(&table, &given, profiles) else { return stand_in() };
    let section = given.by_geometry(geometry);
    given.check_interaction(&table, &section);
    Section { reopened, ..section }
}

fn cross_section(table: &Table, given: &Given, profiles: &mut Profiles) -> Option<CrossSection> {
    let (profile, geometry) = match table.get("profile") {
        Some(field) => {
            table.forbid(&["shape"], "as well as a `profile`");
            let (name, geometry) = profiles.named(field, given.axis)?;
            (Some(name), geometry)
        }
        None => (None, Arc::new(shape::read(table.get("shape")?, given.axis)?)),
    };
    let units = table.field.context.units.get();
    let made = CrossSection::new(profile, geometry, given.material?, units);
    made.map_err(|fault| report(table.field, fault)).ok()
}

fn warn_of_use_in_frame(section: &Section, field: Field) {
    let candidates = section.sizing.iter().flat_map(|sizing| &sizing.candidates);
    let mut shapes = std::iter::once(section).chain(candidates).flat_map(|s| &s.geometry);
    if shapes.any(|shape| !shape.geometry.is_symmetric()) {
        field.warn(
            "unsymmetric sections",
            "has no axis of symmetry in the frame's plane, so the results hold only if it is \
             restrained from twisting and from bending sideways",
        );
    }
    if section.geometry.is_some() && section.mp.is_none() && section.np.is_none() {
        if section.e.is_some() {
            field.warn(
                "sections without a strength",
                "has no `steel` or `fy`, so it has no strength and suits only an elastic analysis",
            );
        } else {
            field.fault("needs `steel` or `fy`").hint("add, for example, steel = \"S275\"");
        }
    }
}

/// Lays a fault that the section layer found at `field`.
fn report(field: Field, Diagnostic { message, hint, .. }: Diagnostic) {
    field.context.fault(field.at, format!("{field}: {message}")).hint_with(|| hint);
}
