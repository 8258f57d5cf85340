//! One row of a catalogue as a profile.

use itertools::Itertools;

use super::heading::Heading;
use super::sheet::{Row, Sheet};
use crate::error::Diagnostic;
use crate::input::text::numeral;
use crate::input::text::value::excerpt;
use crate::input::values::quantity::{self, AREA, Dimension, LENGTH, MASS};
use crate::input::values::spelling::same_word;
use crate::section::{Geometry, Profile, Shape, letters_of, steel_mass};
use crate::units::{ForceUnit, LengthUnit, Units};
use crate::words::{list, number};

const MILLIMETRES: Units = Units::new(ForceUnit::Newton, LengthUnit::Millimetre);
/// Tapered flanges and rounded toes move a listed area by less than this share.
const AREA_TOLERANCE: f64 = 0.05;

/// The letters by which the usual ranges tell their shape, when no `type` does.
const RANGES: [(&str, &[&str]); 5] = [
    ("box", &["SHS", "RHS"]),
    ("tube", &["CHS"]),
    ("channel", &["U", "UPE", "UPN", "UNP", "UAP", "PFC", "C", "MC"]),
    ("tee", &["T", "WT", "MT", "ST"]),
    ("angle", &["L", "EA", "UA"]),
];

type Read<T> = Result<T, Diagnostic>;

impl Row {
    /// The profile, which belongs to `family` among others, and any doubts about it.
    pub fn profile(&self, sheet: &Sheet, family: &str) -> Read<(Profile, Vec<String>)> {
        if self.cells.iter().skip(sheet.headings.len()).any(|cell| !cell.is_empty()) {
            return Err(Diagnostic::new("the row has more cells than there are headings")
                .hint("with decimal commas, separate the cells by semicolons"));
        }
        let name = self.text(sheet, "name")?.ok_or(Diagnostic::new("the profile has no name"))?;
        let name = name.split_whitespace().join(" ");
        if excerpt(&name) != name {
            return Err(Diagnostic::new("a profile's name must be short, visible text"));
        }
        let shape = self.shape(sheet, self.kind(sheet, &name)?)?;
        let impossible = |why| Diagnostic::new(format!("`{name}` is impossible: {why} (in mm)"));
        let geometry = Geometry::new(shape.clone()).map_err(impossible)?;
        let mut doubts = Vec::from_iter(self.disagreement(sheet, &name, &geometry));
        if sheet.headings.iter().skip(self.cells.len()).any(Heading::is_dimension) {
            doubts.push("the row is short of cells, so its numbers may have shifted".into());
        }
        let own_family = self.text(sheet, "family")?.map(excerpt);
        let families = own_family.into_iter().chain([family.into()]).collect();
        let profile = Profile::new(name, families, shape, MILLIMETRES.length);
        if profile.contradicts_built_in() {
            let name = &profile.name;
            doubts.push(format!("`{name}` replaces a built-in profile of other dimensions"));
        }
        Ok((profile, doubts))
    }

    fn kind(&self, sheet: &Sheet, name: &str) -> Read<&'static str> {
        let by_letters = |text: &str| {
            let letters = letters_of(text);
            RANGES.iter().find(|(_, ranges)| ranges.contains(&&*letters)).map(|&(kind, _)| kind)
        };
        let kinds = Shape::KINDS.into_iter().filter(|kind| !Shape::keys(kind).is_empty());
        let hint = format!("the types are {}", list(kinds.clone()));
        if let Some(typed) = self.text(sheet, "type")? {
            let found = kinds.clone().find(|kind| same_word(kind, typed)).or(by_letters(typed));
            let unknown = format!("`{}` is not a type of shape", excerpt(typed));
            return found.ok_or(Diagnostic::new(unknown).hint(hint));
        }
        let has_web = self.text(sheet, "tw")?.is_some() || self.text(sheet, "tf")?.is_some();
        by_letters(name).or(has_web.then_some("i")).ok_or_else(|| {
            Diagnostic::new(format!("the shape of `{name}` is not clear from its columns"))
                .hint(format!("an I needs h, b, tw and tf; otherwise add a column `type`: {hint}"))
        })
    }

    fn shape(&self, sheet: &Sheet, kind: &str) -> Read<Shape> {
        let mut fault = None;
        let shape = Shape::from_dimensions(kind, |key| {
            self.dimension(sheet, kind, key).map_err(|why| fault.get_or_insert(why)).unwrap_or(0.0)
        });
        fault.map_or(shape.ok_or(Diagnostic::new("the shape has no dimensions")), Err)
    }

    /// In millimetres.
    fn dimension(&self, sheet: &Sheet, kind: &str, key: &str) -> Read<f64> {
        // American tables call the depth d.
        let key = if key == "h" && !sheet.has("h") && sheet.has("d") { "d" } else { key };
        let Some((heading, cell)) = self.cell(sheet, key)? else {
            let needed = list(Shape::keys(kind).into_iter().filter(|&key| key != "r"));
            let missing = Diagnostic::new(format!("`{key}` is missing"));
            let missing = missing.hint(format!("a shape of type \"{kind}\" needs {needed}"));
            return if key == "r" { Ok(0.0) } else { Err(missing) };
        };
        measure(cell, sheet.unit_of(heading), LENGTH).map_err(|why| {
            Diagnostic::new(format!("`{key}` must be a length, not \"{}\": {why}", excerpt(cell)))
        })
    }

    /// A listed area or mass is never used, but it shows up a wrong shape, column or unit.
    fn disagreement(&self, sheet: &Sheet, name: &str, geometry: &Geometry) -> Option<String> {
        let mass = steel_mass(geometry.area, MILLIMETRES);
        let listings = [("a", "area", AREA, geometry.area), ("mass", "mass", MASS, mass)];
        listings.into_iter().find_map(|(key, noun, dimension, computed)| {
            let (heading, cell) = self.cell(sheet, key).ok()??;
            let ratio = computed / measure(cell, heading.unit.as_deref(), dimension).ok()?;
            let (times, kind) = (number(ratio), geometry.shape.kind());
            ((ratio - 1.0).abs() > AREA_TOLERANCE).then(|| {
                format!("read as type \"{kind}\", `{name}` has {times} times its listed {noun}")
            })
        })
    }

    fn text(&self, sheet: &Sheet, key: &str) -> Read<Option<&str>> {
        Ok(self.cell(sheet, key)?.map(|(_, cell)| cell))
    }

    /// The filled cell under `key`. Tables put a dash in an empty one.
    fn cell<'s>(&self, sheet: &'s Sheet, key: &str) -> Read<Option<(&'s Heading, &str)>> {
        let cells = sheet.headings.iter().zip(self.cells.iter().map(String::as_str));
        let is_filled = |cell: &str| !cell.chars().all(|c| c == '-' || numeral::is_dash(c));
        let mut found = cells.filter(|(heading, cell)| heading.key == Some(key) && is_filled(cell));
        match (found.next(), found.next()) {
            (Some(_), Some(_)) => Err(Diagnostic::new(format!("two columns give `{key}`"))
                .hint("letter case does not tell headings apart; rename or remove one")),
            (only, _) => Ok(only),
        }
    }
}

/// A cell's value in newtons and millimetres. `unit` is that of a bare number.
fn measure(cell: &str, unit: Option<&str>, dimension: Dimension) -> Result<f64, String> {
    if !numeral::split(&numeral::plain(cell))?.1.is_empty() {
        return quantity::parse(cell, dimension, MILLIMETRES);
    }
    let unit = unit.ok_or("its heading has no unit, and the other headings' units differ")?;
    quantity::parse(&format!("{cell} {unit}"), dimension, MILLIMETRES)
}
