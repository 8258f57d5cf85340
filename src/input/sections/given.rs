//! The numbers and the material that a section's table gives, whatever its geometry.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::report;
use crate::input::field::Field;
use crate::input::quantity::{
    AREA, EXPANSION, FORCE, INERTIA, LENGTH, MASS, MOMENT, RATIO, STRESS,
};
use crate::input::table::Table;
use crate::input::value::excerpt;
use crate::model::{BySign, Interaction, Section};
use crate::section::{CrossSection, Material, Steel, megapascal, steel_mass};
use crate::words::number;

/// Yield strengths in MPa, from timber to wire. Outside it, the units are probably wrong.
const USUAL_STRENGTHS: RangeInclusive<f64> = 5.0..=3000.0;

pub(super) struct Given {
    /// What the table says outright, and what its steel adds without a shape.
    pub numbers: Section,
    /// `None` if it is faulty.
    pub material: Option<Material>,
    /// An `np` of `inf` overrides the computed one too.
    has_np: bool,
    curve: Option<Curve>,
}

#[derive(Clone, Copy, PartialEq)]
enum Curve {
    None,
    Linear,
    Rectangle,
    Exact,
}

const CURVES: [(&str, Curve); 4] = [
    ("none", Curve::None),
    ("linear", Curve::Linear),
    ("rectangle", Curve::Rectangle),
    ("exact", Curve::Exact),
];

impl Given {
    pub fn read(name: &str, table: &Table) -> Self {
        let context = table.field.context;
        let material = material(table);
        let steel = material.and_then(|material| material.steel);
        let np = table
            .get("np")
            .and_then(|field| field.must(field.unbounded(FORCE)?, "positive", |np| np > 0.0));
        let numbers = Section {
            place: context.place(table.field.at),
            mp: table.get("mp").and_then(strength).map(BySign::both),
            np: np.filter(|np| np.is_finite()).map(BySign::both),
            e: table.positive("e", STRESS).or(steel.map(|s| s.modulus(context.units.get()))),
            a: table.positive("a", AREA),
            i: table.positive("i", INERTIA).map(BySign::both),
            alpha: table.quantity("alpha", EXPANSION).or(steel.map(|steel| steel.alpha)),
            depth: table.positive("depth", LENGTH),
            mass: table.positive("mass", MASS),
            cost: table.positive("cost", RATIO).unwrap_or(1.0),
            ..Section::named(name)
        };
        let curve = table.get("interaction").and_then(|field| field.keyword(&CURVES));
        Self { numbers, material, has_np: np.is_some(), curve }
    }

    /// The section of a table with no geometry.
    pub fn by_numbers(&self, table: &Table) -> Section {
        table.forbid(&["fy", "gamma_m"], "without a `profile`, a `shape` or a `family`");
        let mut section = self.numbers.clone();
        if table.has("steel") {
            let units = table.field.context.units.get();
            section.mass = section.mass.or(section.a.map(|area| steel_mass(area, units)));
        }
        section.interaction = self.interaction(&section);
        self.check_interaction(table, &section);
        section
    }

    /// The section that `geometry` gives, with the table's numbers in place of computed ones.
    pub fn by_geometry(&self, geometry: CrossSection) -> Section {
        let mut section = self.numbers.clone().completed(Arc::new(geometry));
        if self.has_np {
            section.np = self.numbers.np;
        }
        section.interaction = self.interaction(&section);
        section
    }

    /// Notes a fault if `section` cannot have the interaction that the table asks for.
    pub fn check_interaction(&self, table: &Table, section: &Section) {
        let (Some(field), Some(curve)) = (table.get("interaction"), self.curve) else { return };
        if curve == Curve::Exact && section.geometry.is_none() {
            field
                .fault("is \"exact\", which needs a `profile` or a `shape`")
                .hint("a section given by numbers can have \"linear\" or \"rectangle\"");
        } else if curve != Curve::None && !is_bounded(section) {
            field.fault("needs both `mp` and `np`, positive and finite");
        }
    }

    fn interaction(&self, section: &Section) -> Interaction {
        match (self.curve, &section.geometry) {
            _ if !is_bounded(section) => Interaction::None,
            (Some(Curve::Linear), _) => Interaction::Linear,
            (Some(Curve::Rectangle), _) => Interaction::Rectangle,
            (Some(Curve::Exact) | None, Some(shape)) => {
                Interaction::Exact(shape.geometry.curve.clone())
            }
            _ => Interaction::None,
        }
    }
}

fn is_bounded(section: &Section) -> bool {
    section.finite_mp().is_some_and(|mp| mp > 0.0) && section.np.is_some()
}

/// A plastic moment: zero or more, and possibly infinite.
pub(super) fn strength(field: Field) -> Option<f64> {
    field.must(field.unbounded(MOMENT)?, "zero or positive", |mp| mp >= 0.0)
}

fn material(table: &Table) -> Option<Material> {
    let steel = table.get("steel").map(|field| {
        Steel::named(&excerpt(&field.name()?)).map_err(|fault| report(field, fault)).ok()
    });
    let fy = table.get("fy").map(yield_strength);
    let gamma_m = table.get("gamma_m").map_or(Some(1.0), partial_factor);
    let faulty = matches!(steel, Some(None)) || fy == Some(None);
    (!faulty).then_some(Material { steel: steel.flatten(), fy: fy.flatten(), gamma_m: gamma_m? })
}

fn yield_strength(field: Field) -> Option<f64> {
    let fy = field.positive(STRESS)?;
    let in_mpa = fy / megapascal(field.context.units.get());
    if !USUAL_STRENGTHS.contains(&in_mpa) {
        let advice = "a bare number is in the file's units, so write it like \"275 MPa\"";
        field.warn("unlikely yield strengths", format!("is {} MPa; {advice}", number(in_mpa)));
    }
    Some(fy)
}

fn partial_factor(field: Field) -> Option<f64> {
    let factor = field.positive(RATIO)?;
    if factor < 1.0 {
        field.warn("partial factors below 1", "is below 1, which raises the strength it divides");
    }
    Some(factor)
}
