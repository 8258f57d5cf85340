//! The units in which a problem's bare numbers, and all its results, are expressed.

use serde::Serialize;

use crate::symbols::LoadSymbol;

/// Standard gravity in m/s², which defines kgf, tf and lbf and turns mass into weight.
pub(crate) const GRAVITY: f64 = 9.806_65;

/// A problem's units of force and length. The default is kN and m.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Units {
    /// The unit of force.
    pub force: ForceUnit,
    /// The unit of length.
    pub length: LengthUnit,
    /// In symbols, the one that the loads are multiples of.
    #[serde(skip)]
    pub(crate) load: Option<LoadSymbol>,
}

/// A unit of force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(into = "&'static str")]
#[non_exhaustive]
pub enum ForceUnit {
    /// N
    Newton,
    /// kN
    #[default]
    Kilonewton,
    /// MN
    Meganewton,
    /// lbf
    PoundForce,
    /// kip
    Kip,
    /// kgf
    KilogramForce,
    /// tf
    TonneForce,
    /// Mp/L, in a problem in symbols that gives its strengths.
    MpOverL,
    /// P, in a problem in symbols whose strengths are unknown.
    P,
    /// wL, likewise.
    WL,
}

/// A unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(into = "&'static str")]
#[non_exhaustive]
pub enum LengthUnit {
    /// mm
    Millimetre,
    /// cm
    Centimetre,
    /// m
    #[default]
    Metre,
    /// in
    Inch,
    /// ft
    Foot,
    /// L, in a problem in symbols.
    L,
}

impl Units {
    /// The given units of force and length.
    pub const fn new(force: ForceUnit, length: LengthUnit) -> Self {
        Self { force, length, load: None }
    }

    /// Quantities are multiples of `L`, `Mp` and either `P` or `w`.
    pub const fn symbolic() -> Self {
        Self::new(ForceUnit::MpOverL, LengthUnit::L)
    }

    pub(crate) fn is_symbolic(self) -> bool {
        self.length == LengthUnit::L
    }

    /// The symbol of the unit of moment, such as `kNm` or `kip·ft`.
    pub fn moment(self) -> String {
        let (force, length) = (self.force.symbol(), self.length.symbol());
        match self.force {
            ForceUnit::MpOverL => return "Mp".into(),
            ForceUnit::P => return "PL".into(),
            ForceUnit::WL => return "wL²".into(),
            _ => {}
        }
        let joined = force.ends_with('N') && length.ends_with('m');
        format!("{force}{}{length}", if joined { "" } else { "·" })
    }

    /// The size, in newtons and metres, of this system's unit of force^`force` × length^`length`.
    pub(crate) fn si(self, force: i32, length: i32) -> f64 {
        self.force.newtons().powi(force) * self.length.metres().powi(length)
    }
}

impl ForceUnit {
    pub(crate) const ALL: [Self; 7] = [
        Self::Newton,
        Self::Kilonewton,
        Self::Meganewton,
        Self::PoundForce,
        Self::Kip,
        Self::KilogramForce,
        Self::TonneForce,
    ];

    /// The symbol, as a problem file spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Newton => "N",
            Self::Kilonewton => "kN",
            Self::Meganewton => "MN",
            Self::PoundForce => "lbf",
            Self::Kip => "kip",
            Self::KilogramForce => "kgf",
            Self::TonneForce => "tf",
            Self::MpOverL => "Mp/L",
            Self::P => "P",
            Self::WL => "wL",
        }
    }

    pub(crate) fn newtons(self) -> f64 {
        const POUND: f64 = 0.453_592_37 * GRAVITY;
        match self {
            // A problem in symbols has nothing with a real size to convert.
            Self::Newton | Self::MpOverL | Self::P | Self::WL => 1.0,
            Self::Kilonewton => 1e3,
            Self::Meganewton => 1e6,
            Self::PoundForce => POUND,
            Self::Kip => 1e3 * POUND,
            Self::KilogramForce => GRAVITY,
            Self::TonneForce => 1e3 * GRAVITY,
        }
    }
}

impl LengthUnit {
    pub(crate) const ALL: [Self; 5] =
        [Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];

    /// The symbol, as a problem file spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Metre => "m",
            Self::Inch => "in",
            Self::Foot => "ft",
            Self::L => "L",
        }
    }

    pub(crate) fn metres(self) -> f64 {
        match self {
            Self::Millimetre => 1e-3,
            Self::Centimetre => 1e-2,
            Self::Metre | Self::L => 1.0,
            Self::Inch => 0.0254,
            Self::Foot => 0.3048,
        }
    }
}

impl From<ForceUnit> for &'static str {
    fn from(unit: ForceUnit) -> Self {
        unit.symbol()
    }
}

impl From<LengthUnit> for &'static str {
    fn from(unit: LengthUnit) -> Self {
        unit.symbol()
    }
}
