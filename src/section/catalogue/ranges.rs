//! The built-in ranges: their tables, and the rules that make a shape of each row.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::Profile;
use super::name::Key;
use crate::section::geometry::Taper;
use crate::section::{Fabrication, Flanged, Shape};
use crate::units::LengthUnit;

pub(super) struct Range {
    /// What the names of its profiles start with.
    pub letters: &'static str,
    pub families: &'static [&'static str],
    form: Form,
    table: &'static str,
    /// Read on first use, as most problems need only a few ranges.
    profiles: OnceLock<Vec<Profile>>,
}

#[derive(Clone, Copy)]
enum Form {
    I,
    Channel,
    TaperedChannel,
    Angle,
    /// EN 10210-2.
    HotFinished,
    /// EN 10219-2.
    ColdFormed,
    Hss,
}

pub(super) static RANGES: [Range; 20] = [
    range("IPE", &["IPE"], Form::I, include_str!("data/ipe.csv")),
    range("HEA", &["HEA"], Form::I, include_str!("data/hea.csv")),
    range("HEB", &["HEB"], Form::I, include_str!("data/heb.csv")),
    range("HEM", &["HEM"], Form::I, include_str!("data/hem.csv")),
    range("UB", &["UB"], Form::I, include_str!("data/ub.csv")),
    range("UC", &["UC"], Form::I, include_str!("data/uc.csv")),
    range("W", &["W"], Form::I, include_str!("data/w.csv")),
    range("SHS", &["SHS"], Form::HotFinished, include_str!("data/shs.csv")),
    range("RHS", &["RHS"], Form::HotFinished, include_str!("data/rhs.csv")),
    range("CHS", &["CHS"], Form::HotFinished, include_str!("data/chs.csv")),
    range("CFSHS", &["CFSHS"], Form::ColdFormed, include_str!("data/cfshs.csv")),
    range("CFRHS", &["CFRHS"], Form::ColdFormed, include_str!("data/cfrhs.csv")),
    range("CFCHS", &["CFCHS"], Form::ColdFormed, include_str!("data/chs.csv")),
    range("HSS", &["HSS"], Form::Hss, include_str!("data/hss.csv")),
    range("HSS", &["HSS round"], Form::Hss, include_str!("data/hss_round.csv")),
    range("UPN", &["UPN"], Form::TaperedChannel, include_str!("data/upn.csv")),
    range("UPE", &["UPE"], Form::Channel, include_str!("data/upe.csv")),
    range("PFC", &["PFC"], Form::Channel, include_str!("data/pfc.csv")),
    range("L", &["L", "EA"], Form::Angle, include_str!("data/ea.csv")),
    range("L", &["L", "UA"], Form::Angle, include_str!("data/ua.csv")),
];

const fn range(
    letters: &'static str,
    families: &'static [&'static str],
    form: Form,
    table: &'static str,
) -> Range {
    Range { letters, families, form, table, profiles: OnceLock::new() }
}

/// The built-in profile whose name has this standard key.
pub(super) fn built_in(key: &Key) -> Option<&'static Profile> {
    let ranges = RANGES.iter().filter(|range| range.letters == key.letters);
    ranges.flat_map(Range::profiles).find(|profile| profile.key == *key)
}

/// A European hollow section of a size that no table lists. Its name gives every dimension, and
/// mills make many more sizes than the standards print.
pub(super) fn unlisted(key: &Key) -> Option<Profile> {
    /// In millimetres. Outside this, the name is more likely mistyped or in other units.
    const WIDTHS: RangeInclusive<f64> = 10.0..=2500.0;
    let range = RANGES.iter().find(|range| range.letters == key.letters)?;
    let sizes: Vec<f64> =
        key.numbers.iter().map(|size| size.parse().ok()).collect::<Option<_>>()?;
    let (depth, width, t) = match (range.letters.trim_start_matches("CF"), &sizes[..]) {
        ("SHS", &[h, b, t]) if h == b => (h, b, t),
        ("RHS", &[h, b, t]) if h > b => (h, b, t),
        ("CHS", &[d, t]) => (d, d, t),
        _ => return None,
    };
    // Six thicknesses leave room for the largest corners.
    let is_hollow = t >= 1.0 && 6.0 * t < width;
    (is_hollow && WIDTHS.contains(&depth) && WIDTHS.contains(&width))
        .then(|| range.profile(format!("{} {}", range.letters, key.numbers.join("x")), &sizes))
}

impl Range {
    pub fn profiles(&self) -> &[Profile] {
        self.profiles.get_or_init(|| {
            let rows = csv::Reader::from_reader(self.table.as_bytes()).into_deserialize();
            let profile = |row: csv::Result<(String, Vec<f64>)>| {
                let (name, sizes) = row.expect("the built-in catalogues are well formed");
                // Hot-finished and cold-formed tubes share a table.
                let name = [self.letters, name.trim_start_matches(char::is_alphabetic)].concat();
                self.profile(name, &sizes)
            };
            rows.map(profile).collect()
        })
    }

    fn profile(&self, name: String, sizes: &[f64]) -> Profile {
        let is_in_inches = matches!(self.letters, "W" | "HSS");
        Profile {
            key: Key::standard(&name),
            name,
            families: Vec::new(),
            shape: self.form.shape(sizes),
            fabrication: Some(self.form.fabrication()),
            unit: if is_in_inches { LengthUnit::Inch } else { LengthUnit::Millimetre },
        }
    }

    pub fn is_of_i_sections(&self) -> bool {
        matches!(self.form, Form::I)
    }
}

impl Form {
    fn fabrication(self) -> Fabrication {
        match self {
            Self::HotFinished => Fabrication::HotFinished,
            Self::ColdFormed | Self::Hss => Fabrication::ColdFormed,
            _ => Fabrication::Rolled,
        }
    }

    /// Corner radii are those that each standard calculates its properties with.
    fn shape(self, sizes: &[f64]) -> Shape {
        let flanged = |h, b, tw, tf, r| Flanged { b, h, tf, tw, r, taper: None };
        match (self, sizes) {
            (Self::I, &[h, b, tw, tf, r]) => Shape::I(flanged(h, b, tw, tf, r)),
            (Self::Channel, &[h, b, tw, tf, r]) => Shape::Channel(flanged(h, b, tw, tf, r)),
            (Self::TaperedChannel, &[h, b, tw, tf, r, toe]) => {
                // The slope, and how far from the tip the flange is `tf` thick.
                let (slope, at) = if h <= 300.0 { (0.08, b / 2.0) } else { (0.05, (b - tw) / 2.0) };
                let taper = Taper { root: tf + slope * (b - tw - at), tip: tf - slope * at, toe };
                Shape::Channel(Flanged { taper: Some(taper), ..flanged(h, b, tw, tf, r) })
            }
            (Self::Angle, &[h, b, t, r, toe]) => Shape::Angle { b, h, t, r, toe },
            (_, &[d, t]) => Shape::Tube { d, t },
            (Self::HotFinished, &[h, b, t]) => Shape::Box { b, h, t, r: 1.5 * t, inner: Some(t) },
            (Self::ColdFormed, &[h, b, t]) => {
                let bend = if t <= 6.0 {
                    2.0
                } else if t <= 10.0 {
                    2.5
                } else {
                    3.0
                };
                Shape::Box { b, h, t, r: bend * t, inner: None }
            }
            (Self::Hss, &[h, b, t]) => Shape::Box { b, h, t, r: 2.0 * t, inner: None },
            _ => unreachable!("each built-in table has the columns of its form"),
        }
    }
}
