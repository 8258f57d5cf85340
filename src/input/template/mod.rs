//! Starter files.

mod arch;
mod frames;
mod grillage;
mod parts;
mod tower;
mod truss;
mod warehouse;

use super::values::field::MOST_ITEMS;
use crate::error::{Error, Result};

/// The structures that a starter file can describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TemplateKind {
    /// A beam over one span or several. Takes `span`, `bays` and `load`.
    Beam,
    /// A rectangular frame with fixed bases. Takes `span`, `height`, `bays` and `load`.
    Portal,
    /// A pitched-roof frame with fixed bases. Takes `span`, `height`, `rise` and `load`.
    Gable,
    /// A multi-storey frame. Takes `storeys`, `bays`, `height`, and a typical `span` and `load`.
    Tower,
    /// A pin-jointed Pratt truss. Takes `span`, `height`, `panels` and `load`.
    Truss,
    /// A haunched portal with its restraints and loads, whose profiles are left for design. Takes
    /// `span`, `height`, `pitch`, `bays`, `spacing`, `snow` and `wind`.
    Warehouse,
    /// A square floor of crossing beams. Takes the `bays` each way, their `span`, and the `load` on
    /// each beam.
    Grillage,
    /// A masonry bridge. Takes `span`, `rise`, `blocks`, its spans as `bays`, the `height` of its piers,
    /// and the `load` of an axle on a metre of its width.
    Arch,
}

/// A commented problem file, in kN and m, that runs as it is. Each `None` takes a usual value.
///
/// ```
/// use rotula::{Frame, Template, TemplateKind};
///
/// let mut template = Template::new(TemplateKind::Portal);
/// template.span = Some(12.0);
/// let frame: Frame = template.text()?.parse()?;
/// # Ok::<(), rotula::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Template {
    /// The structure.
    pub kind: TemplateKind,
    /// The width of a bay, or the whole span of a truss.
    pub span: Option<f64>,
    /// The height of a column or a storey, or the depth of a truss.
    pub height: Option<f64>,
    /// The height of the apex above the eaves.
    pub rise: Option<f64>,
    /// The number of storeys.
    pub storeys: Option<usize>,
    /// The number of bays or spans.
    pub bays: Option<usize>,
    /// The number of panels.
    pub panels: Option<usize>,
    /// The number of blocks in each arch.
    pub blocks: Option<usize>,
    /// The downward load per metre of span.
    pub load: Option<f64>,
    /// The slope of a roof, in degrees.
    pub pitch: Option<f64>,
    /// The distance between frames.
    pub spacing: Option<f64>,
    /// The snow on the roof, in kN/m² on plan.
    pub snow: Option<f64>,
    /// The peak pressure of the wind, in kN/m².
    pub wind: Option<f64>,
    /// Leaves the plastic moments out, for design to choose.
    pub for_design: bool,
}

impl Template {
    /// The structure at its usual size.
    pub fn new(kind: TemplateKind) -> Self {
        Self {
            kind,
            span: None,
            height: None,
            rise: None,
            storeys: None,
            bays: None,
            panels: None,
            blocks: None,
            load: None,
            pitch: None,
            spacing: None,
            snow: None,
            wind: None,
            for_design: false,
        }
    }

    /// The file, in TOML.
    pub fn text(&self) -> Result<String> {
        let (noun, takes, write): (_, &[_], fn(&Self) -> Result<String>) = match self.kind {
            TemplateKind::Beam => ("beam", &["span", "bays", "load"], frames::beam),
            TemplateKind::Portal => ("portal", &["span", "height", "bays", "load"], frames::portal),
            TemplateKind::Gable => ("gable", &["span", "height", "rise", "load"], frames::gable),
            TemplateKind::Tower => {
                ("tower", &["span", "height", "storeys", "bays", "load"], tower::tower)
            }
            TemplateKind::Truss => ("truss", &["span", "height", "panels", "load"], truss::truss),
            TemplateKind::Grillage => ("grillage", &["span", "bays", "load"], grillage::grillage),
            TemplateKind::Arch => {
                ("masonry arch", &["span", "rise", "blocks", "bays", "height", "load"], arch::arch)
            }
            TemplateKind::Warehouse => (
                "warehouse",
                &["span", "height", "pitch", "bays", "spacing", "snow", "wind"],
                warehouse::warehouse,
            ),
        };
        let sizes = [
            ("span", self.span),
            ("height", self.height),
            ("rise", self.rise),
            ("load", self.load),
            ("pitch", self.pitch),
            ("spacing", self.spacing),
            ("snow", self.snow),
            ("wind", self.wind),
        ];
        let counts = [
            ("storeys", self.storeys),
            ("bays", self.bays),
            ("panels", self.panels),
            ("blocks", self.blocks),
        ];
        let sizes = sizes.map(|(option, size)| match option {
            "snow" | "wind" => (option, size, 0.0..=100.0),
            "pitch" => (option, size, 0.01..=warehouse::STEEPEST),
            _ => (option, size, 0.01..=10_000.0),
        });
        let counts = counts.map(|(option, count)| match option {
            "blocks" => (option, count.map(|n| n as f64), 4.0..=1000.0),
            _ => (option, count.map(|n| n as f64), 1.0..=MOST_ITEMS as f64),
        });
        for (option, value, range) in sizes.into_iter().chain(counts) {
            let Some(value) = value else { continue };
            if !takes.contains(&option) {
                return Err(Error::input(format!("a {noun} has no `{option}`"))
                    .hint(format!("it takes {}", crate::words::list(takes))));
            }
            if !range.contains(&value) {
                let (least, most) = range.into_inner();
                return Err(Error::input(format!(
                    "`{option}` must be from {least} to {most}, not {value}"
                )));
            }
        }
        write(self)
    }
}

/// Refuses to write a file that would be too large to read.
fn check_size(parts: usize) -> Result<()> {
    if parts > MOST_ITEMS {
        return Err(Error::input(format!(
            "that would pass the limit of {MOST_ITEMS} nodes or members"
        )));
    }
    Ok(())
}
