use std::path::PathBuf;

use rotula::{Template, TemplateKind};

use super::files::{self, OutputFile};
use super::{Failure, Outcome, output};

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  rotula new portal --span 12 --height 5 -o wide.toml
  rotula new warehouse --span 30 --height 6 --pitch 6 --spacing 6 --snow 0.6 --wind 0.7
  rotula new gable --unsized | rotula design -
  rotula new tower --storeys 60 --bays 20 -o tower.toml"
)]
pub struct Args {
    /// The structure
    #[arg(ignore_case = true)]
    template: Kind,
    /// The width of a bay, or the whole span of a truss
    #[arg(long, value_name = "METRES")]
    span: Option<f64>,
    /// The height of a column, a storey or a pier, or the depth of a truss
    #[arg(long, value_name = "METRES")]
    height: Option<f64>,
    /// The height of a gable's apex above its eaves, or the rise of an arch
    #[arg(long, value_name = "METRES")]
    rise: Option<f64>,
    /// The number of bays of a portal, a warehouse, a tower or a grillage, or of spans of a beam or an arch
    #[arg(long, value_name = "N")]
    bays: Option<usize>,
    /// The number of storeys of a tower
    #[arg(long, value_name = "N", alias = "stories")]
    storeys: Option<usize>,
    /// The number of panels of a truss
    #[arg(long, value_name = "N")]
    panels: Option<usize>,
    /// The number of blocks in each arch
    #[arg(long, value_name = "N")]
    blocks: Option<usize>,
    /// The size of the downward load, in kN per metre of span; on an arch, of an axle per metre of width
    #[arg(long, value_name = "KN_PER_M")]
    load: Option<f64>,
    /// The slope of a warehouse's roof
    #[arg(long, value_name = "DEGREES")]
    pitch: Option<f64>,
    /// The distance between a warehouse's frames
    #[arg(long, value_name = "METRES")]
    spacing: Option<f64>,
    /// The snow on a warehouse's roof, on plan
    #[arg(long, value_name = "KN_PER_M2")]
    snow: Option<f64>,
    /// The peak pressure of the wind on a warehouse
    #[arg(long, value_name = "KN_PER_M2")]
    wind: Option<f64>,
    /// Leave the plastic moments out, for `design` to choose
    #[arg(long = "unsized")]
    for_design: bool,
    /// Write to this new file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long, requires = "output")]
    force: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// A beam over one span or several
    Beam,
    /// A rectangular frame with fixed bases
    Portal,
    /// A pitched-roof frame with fixed bases
    Gable,
    /// An irregular multi-storey frame
    Tower,
    /// A pin-jointed Pratt truss
    Truss,
    /// A haunched portal with its restraints and loads, ready for `design`
    Warehouse,
    /// A square floor of crossing beams, loaded across its plane
    Grillage,
    /// A masonry bridge, with its fill and an axle
    Arch,
}

impl Args {
    pub fn run(self) -> Outcome {
        let text = self.template().text()?;
        match &self.output {
            Some(path) if path.is_file() && !files::is_stream(path) && !self.force => Err(
                Failure::Usage(format!("`{}` exists; add --force to replace it", path.display())),
            ),
            Some(path) => files::save(&[OutputFile::new("-o", path, text)], None, None),
            None => output::print(&text),
        }
    }

    fn template(&self) -> Template {
        let mut template = Template::new(match self.template {
            Kind::Beam => TemplateKind::Beam,
            Kind::Portal => TemplateKind::Portal,
            Kind::Gable => TemplateKind::Gable,
            Kind::Tower => TemplateKind::Tower,
            Kind::Truss => TemplateKind::Truss,
            Kind::Grillage => TemplateKind::Grillage,
            Kind::Arch => TemplateKind::Arch,
            Kind::Warehouse => TemplateKind::Warehouse,
        });
        template.span = self.span;
        template.height = self.height;
        template.rise = self.rise;
        template.bays = self.bays;
        template.storeys = self.storeys;
        template.panels = self.panels;
        template.blocks = self.blocks;
        template.load = self.load;
        template.pitch = self.pitch;
        template.spacing = self.spacing;
        template.snow = self.snow;
        template.wind = self.wind;
        template.for_design = self.for_design;
        template
    }
}
