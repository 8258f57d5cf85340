//! What a section is, in a few sentences.

use super::Symbols;
use crate::readable::Measure;
use crate::section::{Axis, SectionProperties, ShapeProperties};
use crate::units::{ForceUnit, LengthUnit, Units};
use crate::words::{list, number};

/// The figures that an engineer looks up first. Newtons and millimetres give way to kN and m.
pub(super) fn headline(name: &str, section: &SectionProperties, units: Units) -> String {
    let shape = section.shape.as_ref();
    let profile = shape.and_then(|p| p.profile.as_deref()).filter(|&profile| profile != name);
    let profile = profile.map(|profile| format!(", {profile}")).unwrap_or_default();
    let steel = shape.and_then(|p| p.steel).map(|steel| format!(" in {steel}")).unwrap_or_default();
    let small = Units::new(ForceUnit::Newton, LengthUnit::Millimetre);
    let shown = if units == small { Units::default() } else { units };
    let figure = |value: f64, force, length| {
        number(value * units.si(force, length) / shown.si(force, length))
    };
    let strength =
        |least: f64, both: Option<[f64; 2]>, length, unit: &str, signs: [&str; 2]| match both {
            None => format!("{} {unit}", figure(least, 1, length)),
            Some(both) => {
                let [negative, positive] = both.map(|size| figure(size, 1, length));
                format!("{positive} {unit} {} and {negative} {}", signs[0], signs[1])
            }
        };
    let (moment, force) = (shown.moment(), shown.force.symbol());
    let figures = [
        section.mp.map(|mp| {
            format!("Mp = {}", strength(mp, section.mp_by_sign, 1, &moment, ["sagging", "hogging"]))
        }),
        section.np.map(|np| {
            format!(
                "Np = {}",
                strength(np, section.np_by_sign, 0, force, ["in tension", "in compression"])
            )
        }),
        section.mass.map(|mass| units.readable(Measure::MassPerLength).show(mass)),
    ];
    let mut figures: Vec<String> = figures.into_iter().flatten().collect();
    if section.is_masonry {
        figures.push("masonry, whose strength is found by `collapse` and `thrust`".into());
    } else if section.mp.is_none() && section.np.is_none() {
        let why = if shape.is_some() { "no strength without a steel" } else { "still to be sized" };
        figures.push(why.into());
    }
    let axis = if shape.is_some_and(is_turned) { ", about its minor axis" } else { "" };
    format!("{name}{profile}{steel}{axis}: {}", figures.join(", "))
}

fn is_turned(shape: &ShapeProperties) -> bool {
    shape.axis == Axis::Minor.word()
}

pub(super) fn particulars(shape: &ShapeProperties, units: Units) -> String {
    let Symbols { length, stress, .. } = Symbols::of(units);
    let sizes =
        shape.dimensions.iter().map(|(key, size)| format!("{key} = {}", length.figure(*size)));
    let mut sentences = vec![match list(sizes).as_str() {
        "" => format!("Shape \"{}\".", shape.shape),
        sizes => format!(
            "Shape \"{}\" with {sizes} {}, {}.",
            shape.shape, length.shown, shape.fabrication
        ),
    }];
    if is_turned(shape) {
        let turn =
            "It lies turned a quarter turn, and \"minor\" below means about the vertical axis.";
        sentences.push(turn.into());
    }
    if let (Some(fy), Some(gamma_m)) = (shape.fy, shape.gamma_m) {
        let (fy, gamma_m, thickness) =
            (stress.show(fy), number(gamma_m), length.show(shape.thickness));
        sentences.push(format!("fy = {fy} and γM = {gamma_m}; the thickest part is {thickness}."));
    }
    sentences.push(format!("Torsion: {}.", shape.torsion_formula.unwrap_or("no formula applies")));
    if shape.shear_buckling {
        sentences.push("The web may buckle in shear before it reaches Vpl.".into());
    }
    sentences.join(" ")
}
