//! Sections: what each is, then its properties in tables that set them side by side.

mod headline;
mod stresses;

use itertools::Itertools;

use self::headline::{headline, particulars};
use crate::readable::{Measure, Unit};
use crate::report::document::{Cell, Column, Describe, Document, Tone, row};
use crate::section::{SectionProperties, SectionReport, ShapeProperties};
use crate::units::Units;
use crate::words::number;

/// The units in a section's tables.
struct Symbols {
    none: Unit,
    degrees: Unit,
    force: Unit,
    moment: Unit,
    length: Unit,
    stress: Unit,
    units: Units,
}

impl Symbols {
    fn of(units: Units) -> Self {
        let [none, degrees, force] = ["", "°", units.force.symbol()].map(Unit::from);
        let [length, stress] =
            [Measure::Small, Measure::Stress].map(|measure| units.readable(measure));
        Self { none, degrees, force, moment: units.moment().into(), length, stress, units }
    }
}

/// A table's column titles with their units.
type Titles<'a> = [(&'a str, &'a Unit)];

impl Describe for SectionReport {
    fn describe(&self, document: &mut Document) {
        for (name, section) in self.sections.iter() {
            document.verdict(Tone::Plain, headline(name, section, self.units));
            if let Some(shape) = &section.shape {
                document.paragraph(particulars(shape, self.units));
            }
        }
        let symbols = Symbols::of(self.units);
        self.sizes(document, &symbols);
        self.strengths(document, &symbols);
        self.rigidities_and_signs(document, &symbols);
        self.axes(document, &symbols);
        self.curves(document);
        stresses::describe(self, document, &symbols);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl SectionReport {
    /// A table with a row for each section that has anything to put in it.
    fn tabulate(
        &self,
        document: &mut Document,
        [name, caption]: [&'static str; 2],
        titles: &Titles,
        cells: impl Fn(&SectionProperties) -> Option<Vec<Cell>>,
    ) {
        let rows = self.sections.iter().filter_map(|(name, section)| {
            let cells = cells(section)?;
            let is_empty = cells.iter().all(|cell| matches!(cell, Cell::Empty));
            (!is_empty).then(|| [row![name], cells].concat())
        });
        document.table(name, caption, columns(titles), rows);
    }

    fn sizes(&self, document: &mut Document, symbols: &Symbols) {
        let [area, modulus, inertia, warping, mass] = [
            Measure::Area,
            Measure::Modulus,
            Measure::Inertia,
            Measure::Warping,
            Measure::MassPerLength,
        ]
        .map(|measure| symbols.units.readable(measure));
        let titles: &Titles = &[
            ("A", &area),
            ("I", &inertia),
            ("I minor", &inertia),
            ("J", &inertia),
            ("E", &symbols.stress),
            ("Mass", &mass),
        ];
        self.tabulate(document, ["stiffness", "Area and stiffness"], titles, |s| {
            let shape = s.shape.as_ref();
            let (minor, torsion) =
                (shape.map(|p| p.i_minor), shape.and_then(|p| p.torsion_constant));
            Some(row![s.a, s.i, minor, torsion, s.e, s.mass])
        });
        let titles: &Titles = &[("It", &inertia), ("Iw", &warping)];
        self.tabulate(document, ["torsion", "Torsion and warping constants"], titles, |s| {
            let p = s.shape.as_ref()?;
            Some(row![p.torsion_constant, p.warping_constant])
        });
        let titles: &Titles = &[
            ("Wel", &modulus),
            ("Wpl", &modulus),
            ("Shape factor", &symbols.none),
            ("Wel minor", &modulus),
            ("Wpl minor", &modulus),
        ];
        self.tabulate(document, ["moduli", "Moduli"], titles, |s| {
            let p = s.shape.as_ref()?;
            Some(row![p.wel, p.wpl, p.shape_factor, p.wel_minor, p.wpl_minor])
        });
    }

    fn strengths(&self, document: &mut Document, symbols: &Symbols) {
        let titles: &Titles = &[
            ("My", &symbols.moment),
            ("Mp", &symbols.moment),
            ("Np", &symbols.force),
            ("Vpl", &symbols.force),
            ("Class in M", &symbols.none),
            ("Class in −N", &symbols.none),
        ];
        self.tabulate(document, ["resistances", "Resistances"], titles, |s| {
            let of = |property: fn(&ShapeProperties) -> Option<f64>| property(s.shape.as_ref()?);
            let bent = of(|p| Some(p.class_in_bending?.class.into()));
            let squashed = of(|p| Some(p.class_in_compression?.class.into()));
            Some(row![of(|p| p.my), s.mp, s.np, of(|p| p.vpl), bent, squashed])
        });
    }

    fn rigidities_and_signs(&self, document: &mut Document, symbols: &Symbols) {
        let (rigidity, inertia) = (
            Unit::from(format!("{}{}²", symbols.force.own, symbols.units.length.symbol())),
            symbols.units.readable(Measure::Inertia),
        );
        let titles: &Titles = &[("EA", &symbols.force), ("EI", &rigidity)];
        self.tabulate(document, ["rigidities", "Rigidities"], titles, |s| Some(row![s.ea, s.ei]));
        let titles: &Titles = &[
            ("Mp hogging", &symbols.moment),
            ("Mp sagging", &symbols.moment),
            ("Np compression", &symbols.force),
            ("Np tension", &symbols.force),
            ("I hogging", &inertia),
            ("I sagging", &inertia),
        ];
        let caption = ["by-sign", "Sizes by sign, of which the other tables give the lesser"];
        self.tabulate(document, caption, titles, |s| {
            let sizes = [s.mp_by_sign, s.np_by_sign, s.i_by_sign].into_iter();
            Some(sizes.flat_map(|sizes| [0, 1].map(|k| sizes.map(|both| both[k]).into())).collect())
        });
    }

    fn axes(&self, document: &mut Document, symbols: &Symbols) {
        let (length, inertia) = (&symbols.length, symbols.units.readable(Measure::Inertia));
        let titles: &Titles = &[
            ("Greatest I", &inertia),
            ("Least I", &inertia),
            ("Angle", &symbols.degrees),
            ("r", length),
            ("r minor", length),
            ("Least r", length),
        ];
        let caption = ["principal-axes", "Principal axes and radii of gyration"];
        self.tabulate(document, caption, titles, |s| {
            let p = s.shape.as_ref()?;
            let radii =
                row![p.radius_of_gyration, p.radius_of_gyration_minor, p.radius_of_gyration_least];
            Some([row![p.i_principal[0], p.i_principal[1], p.principal_angle], radii].concat())
        });
        let titles =
            ["Bottom z", "Top z", "Centroid y", "z", "Equal-area z", "Shear centre y", "z"];
        let caption = ["centres", "Centres, with y across and z up"];
        self.tabulate(document, caption, &titles.map(|title| (title, length)), |s| {
            let p = s.shape.as_ref()?;
            let ([y, z], [shear_y, shear_z]) =
                (p.centroid, [0, 1].map(|k| Some(p.shear_centre?[k])));
            Some(row![p.extent[0][1], p.extent[1][1], y, z, p.equal_area_axis, shear_y, shear_z])
        });
        let titles = ["From y", "To y", "From z", "To z"].map(|title| (title, length));
        let caption = ["kern", "Reach of the kern, in which a thrust causes no tension"];
        self.tabulate(document, caption, &titles, |s| {
            let kern = &s.shape.as_ref()?.kern;
            let reach = |k: usize| kern.iter().map(|point| point[k]).minmax().into_option();
            let ((left, right), (bottom, top)) = (reach(0)?, reach(1)?);
            Some(row![left, right, bottom, top])
        });
    }

    fn curves(&self, document: &mut Document) {
        let caption = ["moment-curvature", "M/My at multiples of the curvature of first yield"];
        self.curve(document, caption, |p| p.moment_curvature.iter().skip(1).step_by(5).collect());
        let caption = ["interaction", "Positive M/Mp of the whole plastic shape, at each N/Np"];
        self.curve(document, caption, |p| {
            p.interaction_curve.iter().step_by(8).filter(|[n, _]| n.abs() < 1.0).collect()
        });
    }

    /// Every shape's curve has the same abscissae, which head the columns.
    fn curve(
        &self,
        document: &mut Document,
        caption: [&'static str; 2],
        points: fn(&ShapeProperties) -> Vec<&[f64; 2]>,
    ) {
        let Some(first) = self.sections.values().find_map(|s| s.shape.as_ref()) else { return };
        let titles: Vec<String> = points(first).iter().map(|[x, _]| number(*x)).collect();
        let none = Unit::from("");
        let titles: Vec<_> = titles.iter().map(|title| (title.as_str(), &none)).collect();
        self.tabulate(document, caption, &titles, |s| {
            Some(points(s.shape.as_ref()?).iter().map(|[_, y]| Cell::from(*y)).collect())
        });
    }
}

fn columns(titles: &Titles) -> Vec<Column> {
    let columns = titles.iter().map(|&(title, unit)| Column::of(title, unit));
    std::iter::once(Column::new("Section")).chain(columns).collect()
}
