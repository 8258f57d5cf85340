//! The lines that every starter file is made of.

use crate::words::figures;

/// Young's modulus of steel in kN/m².
pub(super) const MODULUS: f64 = 210e6;

/// A starter file, table by table.
#[derive(Default)]
pub(super) struct Draft {
    pub title: String,
    pub for_design: bool,
    pub nodes: String,
    pub supports: String,
    pub sections: String,
    pub members: String,
    pub loads: String,
    pub closing: String,
}

impl Draft {
    pub fn new(title: String, for_design: bool) -> Self {
        Self { title, for_design, ..Self::default() }
    }

    pub fn node(&mut self, name: &str, x: f64, y: f64) {
        self.nodes += &format!("{name} = [{}, {}]\n", exact(x), exact(y));
    }

    pub fn support(&mut self, node: &str, kind: &str) {
        self.supports += &format!("{node} = \"{kind}\"\n");
    }

    /// A section in bending, with an area in the proportion usual for a rolled I.
    pub fn section(&mut self, name: &str, mp: f64, i: f64) {
        let strength =
            if self.for_design { String::new() } else { format!("mp = {}, ", rough(mp)) };
        self.section_with(name, &strength, 0.6 * i.sqrt(), i);
    }

    pub fn section_with(&mut self, name: &str, strength: &str, a: f64, i: f64) {
        let (a, i) = (rough(a * 1e4), rough(i * 1e8));
        self.sections += &format!(
            "{name} = {{ {strength}e = \"210 GPa\", a = \"{a} cm2\", i = \"{i} cm4\" }}\n"
        );
    }

    pub fn member(&mut self, name: &str, ends: [&str; 2], section: &str) {
        self.member_with(name, ends, section, "");
    }

    pub fn member_with(&mut self, name: &str, [from, to]: [&str; 2], section: &str, more: &str) {
        self.members += &format!(
            "{name} = {{ from = \"{from}\", to = \"{to}\", section = \"{section}\"{more} }}\n"
        );
    }

    pub fn load(&mut self, lines: &[String]) {
        self.loads += &format!("[[loads]]\n{}\n\n", lines.join("\n"));
    }

    /// One ultimate and one service combination of `cases`.
    pub fn combinations(&mut self, cases: &[&str]) {
        let factors = |factor: &str| {
            cases.iter().map(|case| format!("{case} = {factor}")).collect::<Vec<_>>().join(", ")
        };
        self.closing += &format!(
            "# `collapse` and `design` use the ultimate combinations; the limits hold in the service ones.\n\
             [combinations]\n\
             ULS = {{ factors = {{ {} }} }}\n\
             SLS = {{ factors = {{ {} }}, limit = \"service\" }}\n\n",
            factors("1.5"),
            factors("1"),
        );
    }

    pub fn limit(&mut self, subject: &str, bound: &str) {
        self.closing += &format!("[[limits]]\n{subject}\n{bound}\n\n");
    }

    /// The file of a plane frame.
    pub fn text(&self) -> String {
        let (commands, sections) = if self.for_design {
            (
                "`rotula design FILE -o sized.toml`",
                "A section with no plastic moment `mp` is left for `design` to size.",
            )
        } else {
            (
                "`rotula collapse FILE`, or with `elastic`, `history` or `check`",
                "mp is the plastic moment and np the axial capacity. `collapse` needs no e, a or i.",
            )
        };
        self.guided(Guide {
            commands,
            settings: "",
            nodes: "[x, y], with x to the right and y up.",
            supports: "\"fixed\", \"pinned\", \"roller\", or a list of \"x\", \"y\" and \"rz\".",
            sections,
            members: "Joints are rigid; release = \"start\", \"end\" or \"both\" makes real pins.",
            loads: "fx and fy are forces, and wx and wy forces per length. Downwards is negative.",
        })
    }

    pub fn guided(&self, guide: Guide) -> String {
        let Self { title, nodes, supports, sections, members, loads, closing, .. } = self;
        let text = format!(
            "# Run this with {}.\n\
             title = \"{title}\"\n{}\
             # The units of bare numbers and of results. Any quantity may give its own, as in \"300 mm\".\n\
             units = {{ force = \"kN\", length = \"m\" }}\n\n\
             # {}\n[nodes]\n{nodes}\n\
             # {}\n[supports]\n{supports}\n\
             # {}\n[sections]\n{sections}\n\
             # {}\n[members]\n{members}\n\
             # {}\n{loads}{closing}",
            guide.commands,
            guide.settings,
            guide.nodes,
            guide.supports,
            guide.sections,
            guide.members,
            guide.loads,
        );
        format!("{}\n", text.trim_end())
    }
}

/// The comments that head a starter file and each of its tables.
pub(super) struct Guide {
    pub commands: &'static str,
    /// Whole lines that follow the title.
    pub settings: &'static str,
    pub nodes: &'static str,
    pub supports: &'static str,
    pub sections: &'static str,
    pub members: &'static str,
    pub loads: &'static str,
}

/// A dimension, without the noise of binary fractions.
pub(super) fn exact(value: f64) -> String {
    figures(value, 12)
}

/// An estimate, to three figures.
pub(super) fn rough(value: f64) -> String {
    exact(format!("{value:.2e}").parse().unwrap_or(value))
}

/// `"AB"` or `["AB", "BC"]`.
pub(super) fn quoted(names: &[String]) -> String {
    match names {
        [name] => format!("{name:?}"),
        _ => format!("{names:?}"),
    }
}

/// A, B, … Z, then A2, B2 and so on.
pub(super) fn letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26 + 1) }
}
