//! The numbers and the material that a section's table gives, whatever its geometry.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::stiffness::Rigidities;
use super::{STRENGTH_KEYS, report};
use crate::input::text::value::excerpt;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{
    AREA, EXPANSION, FORCE, INERTIA, LENGTH, MASS, MOMENT, RATIO, RIGIDITY, SECTION_MODULUS, STRESS,
};
use crate::input::values::table::Table;
use crate::model::{BySign, FrameKind, Interaction, PartialFactors, Section, Torsion};
use crate::section::{Axis, CrossSection, Material, Steel, Strength, megapascal, steel_mass};
use crate::words::number;

/// Yield strengths in MPa, from timber to wire. Outside it, the units are probably wrong.
const USUAL_STRENGTHS: RangeInclusive<f64> = 5.0..=3000.0;

pub(super) struct Given {
    /// What the table says outright, and what its steel adds without a shape.
    pub numbers: Section,
    /// `None` if it is faulty.
    pub material: Option<Material>,
    pub axis: Axis,
    wpl: Option<f64>,
    rigidities: Rigidities,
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
        let np = table.get("np").and_then(|field| field.capacity(keys::AXIAL_FORCES, FORCE));
        let m0 = material.map_or(1.0, |material| material.gamma_m);
        let m1 = table.get("gamma_m1").and_then(partial_factor).unwrap_or(m0);
        let numbers = Section {
            gamma: PartialFactors { m0, m1 },
            torsion: (context.kind.get() == FrameKind::Grillage).then(|| torsion(table)),
            place: context.place(table.field.at),
            mp: table
                .get("mp")
                .and_then(|mp| mp.by_sign(keys::MOMENTS, strength, |each| each.positive(MOMENT))),
            np: np.filter(|np| np.is_limited()),
            e: table.positive("e", STRESS).or(steel.map(|s| s.modulus(context.units.get()))),
            a: table.positive("a", AREA),
            i: table.get("i").and_then(|i| i.positive_by_sign(keys::INERTIAS, INERTIA)),
            alpha: table.quantity("alpha", EXPANSION).or(steel.map(|steel| steel.alpha)),
            depth: table.positive("depth", LENGTH),
            mass: table.positive("mass", MASS),
            cost: table.positive("cost", RATIO).unwrap_or(1.0),
            ..Section::named(name)
        };
        let curve = table.get("interaction").and_then(|field| field.keyword(&CURVES));
        let axes = [Axis::Major, Axis::Minor].map(|axis| (axis.word(), axis));
        let axis = table.get("axis").and_then(|field| field.keyword(&axes)).unwrap_or_default();
        let (wpl, rigidities) = (plastic_modulus(table), Rigidities::read(table));
        Self { numbers, material, axis, wpl, rigidities, has_np: np.is_some(), curve }
    }

    /// The section of a table with no geometry.
    pub fn by_numbers(&self, table: &Table) -> Section {
        table.forbid(&["axis"], "without a `profile`, a `shape` or a `family` to turn");
        let mut section = self.numbers.clone();
        if table.has("wpl") {
            // The stand-in keeps one fault from bringing on others.
            section.mp = self.moment_by_modulus(table).or(Some(1.0)).map(BySign::both);
        } else {
            table.forbid(&["fy", "gamma_m"], "without a `profile`, a `shape`, a `family` or `wpl`");
        }
        if table.has("steel") {
            let units = table.field.context.units.get();
            section.mass = section.mass.or(section.a.map(|area| steel_mass(area, units)));
        }
        self.rigidities.impose(&mut section, &self.numbers);
        section.interaction = self.interaction(&section);
        self.check_interaction(table, &section);
        section
    }

    /// The section that `geometry` gives, with the table's numbers in place of computed ones.
    pub fn by_geometry(&self, geometry: CrossSection) -> Section {
        let by_modulus = self.wpl.zip(geometry.strength).map(|(wpl, fy)| wpl * fy.design());
        let mut section = self.numbers.clone().completed(Arc::new(geometry));
        section.mp = by_modulus.map(BySign::both).or(section.mp);
        self.rigidities.impose(&mut section, &self.numbers);
        if self.has_np {
            section.np = self.numbers.np;
        }
        section.interaction = self.interaction(&section);
        section
    }

    /// Notes a fault if `section` cannot have the interaction that the table asks for.
    pub fn check_interaction(&self, table: &Table, section: &Section) {
        let is_even = [section.mp, section.np].into_iter().flatten().all(BySign::is_even);
        let is_lopsided =
            section.geometry.as_ref().is_some_and(|shape| !shape.geometry.is_doubly_symmetric());
        if matches!(section.interaction, Interaction::Exact(_)) && is_lopsided && !is_even {
            table
                .field
                .fault("has strengths that differ by sign, to which its shape's own M–N curve cannot be scaled")
                .hint("add `interaction = \"linear\"`");
        }
        let (Some(field), Some(curve)) = (table.get("interaction"), self.curve) else { return };
        if curve == Curve::Exact && section.geometry.is_none() {
            field
                .fault("is \"exact\", which needs a `profile` or a `shape`")
                .hint("a section given by numbers can have \"linear\" or \"rectangle\"");
        } else if curve != Curve::None && !is_bounded(section) {
            field.fault("needs both `mp` and `np`, positive and finite");
        }
    }

    /// With no thickness to go by, a grade has the yield strength of its thinnest parts.
    fn moment_by_modulus(&self, table: &Table) -> Option<f64> {
        let (Material { steel, fy, gamma_m }, units) =
            (self.material?, table.field.context.units.get());
        let fy = fy.or_else(|| steel?.yield_strength(0.0, units).ok())?;
        Some(self.wpl? * Strength::new(fy, gamma_m, units).design())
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
    section.finite_mp().is_some_and(|mp| mp > 0.0)
        && section.np.is_some_and(|np| np.least() > 0.0 && np.greatest().is_finite())
}

/// A plastic moment: zero or more, and possibly infinite.
pub(super) fn strength(field: Field) -> Option<f64> {
    field.at_least_zero(MOMENT)
}

/// A `tp` or a `gj` of zero is the same as none.
fn torsion(table: &Table) -> Torsion {
    let tp = table.get("tp").and_then(strength).filter(|&tp| tp > 0.0);
    let gj = table
        .get("gj")
        .and_then(|gj| gj.must(gj.at_least_zero(RIGIDITY)?, "finite", f64::is_finite));
    if let Some(field) = table.get("tp").filter(|_| tp.is_some() && !table.has_any(STRENGTH_KEYS)) {
        field
            .fault("needs a plastic moment beside it")
            .hint("give `mp` too; a section that `design` sizes carries no torque, which is safe");
    }
    Torsion { tp, gj: gj.filter(|&gj| gj > 0.0) }
}

fn plastic_modulus(table: &Table) -> Option<f64> {
    let field = table.get("wpl")?;
    table.forbid(&["mp"], "as well as `wpl`, which gives the plastic moment too");
    if !table.has_any(&["steel", "fy", "mp"]) {
        table.lacks("`steel` or `fy` to go with its `wpl`");
    }
    field.positive(SECTION_MODULUS)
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
