//! The problems that the page offers to start from.

use rotula::{Frame, Template, TemplateKind};
use serde::Serialize;

use crate::report::live::thumbnail;

const BLANK: &str = r#"units = { force = "kN", length = "m" }

[nodes]

[supports]

[sections]
frame = { mp = 100, ei = 17500, ea = 1.1e6 }

[members]
"#;

const TEMPLATES: &[(&str, TemplateKind)] = &[
    ("Beam", TemplateKind::Beam),
    ("Portal", TemplateKind::Portal),
    ("Gable", TemplateKind::Gable),
    ("Truss", TemplateKind::Truss),
    ("Tower", TemplateKind::Tower),
    ("Warehouse", TemplateKind::Warehouse),
    ("Grillage", TemplateKind::Grillage),
    ("Arch", TemplateKind::Arch),
];

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../problems/", $name, ".toml")))),*]
    };
}

const EXAMPLES: &[(&str, &str)] = examples![
    "portal",
    "fixed-beam",
    "propped-cantilever",
    "continuous-beam",
    "symbols",
    "partial-collapse",
    "gable",
    "symmetric-gable",
    "two-bay",
    "stair",
    "truss",
    "beam-column",
    "tower",
    "portal-design",
    "gable-design",
    "tied-design",
    "haunched-portal",
    "warehouse",
    "repeated-loads",
    "crane-runway",
    "grillage",
    "arch",
];

#[derive(Serialize)]
pub struct Starter {
    group: &'static str,
    title: String,
    text: String,
    /// HTML.
    picture: String,
}

pub fn all() -> rotula::Result<Vec<Starter>> {
    let (group, title) = ("Templates", "Empty sheet".into());
    let mut all = vec![Starter { group, title, text: BLANK.into(), picture: String::new() }];
    for &(title, kind) in TEMPLATES {
        let text = Template::new(kind).text()?;
        all.push(Starter { group, title: title.into(), picture: thumbnail(&text.parse()?), text });
    }
    for (name, text) in EXAMPLES {
        let frame: Frame = text.parse()?;
        all.push(Starter {
            group: "Examples",
            title: frame.title().unwrap_or(name).into(),
            text: text.replace("\r\n", "\n"),
            picture: thumbnail(&frame),
        });
    }
    Ok(all)
}
