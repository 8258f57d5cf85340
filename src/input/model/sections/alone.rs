//! Sections without a frame, and the forces to try on them.

use std::sync::Arc;

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::input::Source;
use crate::input::model::frame;
use crate::input::text::value::excerpt;
use crate::input::values::names::Names;
use crate::input::values::quantity::{self, FORCE, MOMENT};
use crate::input::values::table::Table;
use crate::model::Section;
use crate::section::{Catalogue, CrossSection, Material, SectionForces, SectionReport, Steel};
use crate::units::{ForceUnit, LengthUnit, Units};

/// Below this many N or Nmm, a force on a rolled profile was probably meant in kN or kNm.
const SLIGHT: f64 = 5000.0;

impl Source {
    /// The properties of the problem's sections. Its other tables may be absent, and are not read.
    pub fn sections(&self) -> Result<SectionReport> {
        self.read_with(read).map(with_warnings)
    }
}

pub(crate) fn with_warnings((report, warnings): (SectionReport, Vec<String>)) -> SectionReport {
    SectionReport { warnings, ..report }
}

pub(crate) fn read(problem: &Table) -> Option<SectionReport> {
    let units = frame::read_units(problem);
    let table = problem.require("sections")?;
    let names = Names::of("section", Some(table));
    if table.is_table() && names.len() == 0 {
        table.fault("is empty");
    }
    Some(Section::report(&super::read_each(problem, &names), units, Vec::new()))
}

impl SectionReport {
    /// The properties of a built-in profile, in N and mm. Its strengths need a grade of `steel`.
    pub fn of_profile(name: &str, steel: Option<&str>) -> Result<Self> {
        let units = Units::new(ForceUnit::Newton, LengthUnit::Millimetre);
        let section = profile(name, steel, units);
        let section = section.map_err(|fault| Error::new(ErrorKind::Input, vec![fault]))?;
        Ok(Section::report(&[section], units, Vec::new()))
    }

    /// A built-in profile [under typed forces](Self::under_typed), with a warning if a bare number
    /// is so small that kN or kNm was probably meant.
    pub fn of_loaded_profile(
        name: &str,
        steel: Option<&str>,
        forces: &[(&str, &str)],
    ) -> Result<Self> {
        let mut report = Self::of_profile(name, steel)?;
        let is_slight = |size: f64| size != 0.0 && size.abs() < SLIGHT;
        if let Some((_, bare)) = forces.iter().find(|(_, text)| text.parse().is_ok_and(is_slight)) {
            report.warnings.push(format!("a bare {bare} is in N or Nmm here; write \"{bare} kN\" or \"{bare} kNm\" if that was meant"));
        }
        report.under_typed(forces)
    }

    /// As [`under`](Self::under), with each force as the key and the text of [`SectionForces::with`].
    /// With none, the report is unchanged.
    pub fn under_typed(self, forces: &[(&str, &str)]) -> Result<Self> {
        let add = |all: SectionForces, &(key, text): &(&str, &str)| all.with(key, text, self.units);
        let all = forces.iter().try_fold(SectionForces::default(), add)?;
        if forces.is_empty() { Ok(self) } else { self.under(all) }
    }
}

fn profile(
    name: &str,
    steel: Option<&str>,
    units: Units,
) -> std::result::Result<Section, Diagnostic> {
    let catalogue = Catalogue::default();
    let profile = catalogue.profile(&excerpt(name))?;
    let steel = steel.map(|grade| Steel::named(&excerpt(grade))).transpose()?;
    let geometry = Arc::new(profile.geometry(units.length)?);
    let material = Material { steel, fy: None, gamma_m: 1.0 };
    let shape = CrossSection::new(Some(profile.name.clone()), geometry, material, units)?;
    let e = steel.map(|steel| steel.modulus(units));
    Ok(Section { e, ..Section::named(&profile.name) }.completed(Arc::new(shape)))
}

impl SectionForces {
    /// Sets the field called `key` from text such as `78 kNm`. A bare number is in `units`.
    pub fn with(mut self, key: &str, text: &str, units: Units) -> Result<Self> {
        let (force, dimension) = match key {
            "n" => (&mut self.n, FORCE),
            "v" => (&mut self.v, FORCE),
            "m" => (&mut self.m, MOMENT),
            "m_minor" => (&mut self.m_minor, MOMENT),
            "t" => (&mut self.t, MOMENT),
            _ => return Err(Error::input(format!("a section has no force `{}`", excerpt(key)))),
        };
        *force = quantity::parse(text, dimension, units).map_err(|why| {
            let (noun, example) = (dimension.noun, dimension.example);
            Error::input(format!("`{key}` must be {noun}, not \"{}\": {why}", excerpt(text))).hint(
                format!("write a bare number or, with its unit, something like \"{example}\""),
            )
        })?;
        Ok(self)
    }
}
