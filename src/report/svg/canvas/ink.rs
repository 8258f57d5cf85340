//! How each kind of line and of text looks. Kinds that share a picture differ in more than colour.
//!
//! The look is written as attributes and not as a style sheet, which some editors ignore.

use std::fmt::Write;

use super::markup::Px;
use super::space::Claim;

const BLACK: &str = "#1c2128";
const GREY: &str = "#59636e";
const PALE: &str = "#9aa4af";
const BLUE: &str = "#0b5cad";
const RED: &str = "#c1272d";
const GREEN: &str = "#17703f";
const AMBER: &str = "#e8a400";
const WHITE: &str = "#fff";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ink {
    pub class: &'static str,
    stroke: &'static str,
    pub(super) width: f64,
    dashes: Option<&'static str>,
    fill: &'static str,
    opacity: Option<f64>,
    pub(super) claim: Option<Claim>,
}

pub(crate) const MEMBER: Ink = Ink::line("member", BLACK, 2.6);
pub(crate) const ONE_WAY: Ink = Ink::line("one-way", BLACK, 1.1);
pub(crate) const BODY: Ink = Ink::line("body", GREY, 0.7).filled(PALE).translucent(0.4).faint();
pub(crate) const ZONE: Ink = Ink::line("zone", BLACK, 5.0);
pub(crate) const CONNECTION: Ink = Ink::line("connection", BLACK, 1.3).filled(PALE);
pub(crate) const RESTRAINT: Ink = Ink::line("restraint", BLACK, 1.0);
pub(crate) const SLACK: Ink = Ink::line("slack", GREY, 1.3).dashed("3 2").filled(WHITE);
pub(crate) const GHOST: Ink = Ink::line("ghost", PALE, 1.2).dashed("5 3").faint();
pub(crate) const SUPPORT: Ink = Ink::line("support", BLACK, 1.2);
pub(crate) const PIN: Ink = Ink::line("pin", BLACK, 1.3).filled(WHITE);
pub(crate) const HINGE: Ink = Ink::line("hinge", WHITE, 1.0).filled(RED);
pub(crate) const YIELDED: Ink = Ink::line("yielded", RED, 2.0).filled(WHITE);
pub(crate) const LOAD: Ink = Ink::line("load", GREEN, 1.7).filled(GREEN);
pub(crate) const LINE_LOAD: Ink = Ink::line("line-load", GREEN, 0.9).filled(GREEN);
pub(crate) const LOAD_CURVE: Ink = Ink::line("load-curve", GREEN, 1.5);
pub(crate) const LOAD_BLOCK: Ink = Ink::wash("load-block", GREEN, 0.1);
pub(crate) const MOVEMENT: Ink = Ink::line("movement", GREEN, 1.4).dashed("3 3");
pub(crate) const DIAGRAM: Ink = Ink::line("diagram", BLUE, 1.4).filled(BLUE).translucent(0.16);
pub(crate) const CURVE: Ink = Ink::line("curve", BLUE, 2.2);
/// Curves that share a chart.
pub(crate) const SERIES: [Ink; 4] = [
    CURVE,
    Ink::line("curve", RED, 2.0).dashed("7 5"),
    Ink::line("curve", GREEN, 2.0).dashed("1 4"),
    Ink::line("curve", BLACK, 1.1),
];
pub(crate) const CURVES: Ink = Ink::line("curves", BLUE, 0.8);
pub(crate) const TIE: Ink = Ink::line("tie", BLUE, 1.0).filled(BLUE).translucent(0.3);
pub(crate) const STRUT: Ink = Ink::line("strut", BLACK, 1.0).filled(GREY);
pub(crate) const LIMIT: Ink = Ink::line("limit", RED, 1.0).dashed("6 4").faint();
pub(crate) const PAST_YIELD: Ink = Ink::line("past-yield", RED, 1.6).filled(RED).translucent(0.45);
pub(crate) const PLASTIC_ZONE: Ink = Ink::line("plastic-zone", RED, 6.0);
pub(crate) const LITTLE_USED: Ink = Ink::line("little-used", "#8fbfee", 9.0);
pub(crate) const WELL_USED: Ink = Ink::line("well-used", "#6cc68f", 9.0);
pub(crate) const HIGHLY_USED: Ink = Ink::line("highly-used", AMBER, 9.0);
pub(crate) const OVERUSED: Ink = Ink::line("overused", RED, 9.0);
pub(crate) const REACTANT: Ink = Ink::line("reactant", RED, 1.6).dashed("7 3");
pub(crate) const SKETCH: Ink = Ink::line("sketch", BLACK, 1.4);
pub(crate) const CARD: Ink = Ink::line("card", PALE, 0.6).filled(WHITE);
pub(crate) const THIN: Ink = Ink::line("thin", GREY, 0.8);
pub(crate) const LEADER: Ink = Ink::line("leader", GREY, 0.6).faint();
pub(crate) const CENTRE_LINE: Ink = Ink::line("centre-line", GREY, 0.8).dashed("12 3 2 3");
pub(crate) const GRID: Ink = Ink { claim: None, ..Ink::line("grid", "#e3e7eb", 0.8) };
pub(crate) const REGION: Ink = Ink::wash("region", BLUE, 0.12);
/// Hides a faint line behind a label.
pub(super) const PAPER: Ink = Ink::wash("paper", WHITE, 0.85);
pub(crate) const STONE: Ink = Ink::line("stone", "#a89f8d", 0.5).filled("#ebe5d8");
pub(crate) const STONE_FACE: Ink = Ink::line("stone-face", BLACK, 1.1);
pub(crate) const ABUTMENT: Ink = Ink::line("abutment", GREY, 0.8).filled(PALE);
pub(crate) const FILL: Ink = Ink::line("fill", GREEN, 0.6).filled(GREEN).translucent(0.08).faint();
pub(crate) const STEEL: Ink = Ink::line("steel", BLACK, 1.3).filled("#d5dbe1");
pub(crate) const DOT: Ink = Ink::line("dot", WHITE, 1.0).filled(BLACK);

impl Ink {
    const fn line(class: &'static str, stroke: &'static str, width: f64) -> Self {
        let claim = Some(Claim::Firm);
        Self { class, stroke, width, dashes: None, fill: "none", opacity: None, claim }
    }

    const fn wash(class: &'static str, fill: &'static str, opacity: f64) -> Self {
        Self { claim: None, ..Self::line(class, "none", 0.0).filled(fill).translucent(opacity) }
    }

    const fn dashed(self, dashes: &'static str) -> Self {
        Self { dashes: Some(dashes), ..self }
    }

    const fn filled(self, fill: &'static str) -> Self {
        Self { fill, ..self }
    }

    const fn translucent(self, opacity: f64) -> Self {
        Self { opacity: Some(opacity), ..self }
    }

    /// Light enough for a label to be read across it, if there is no better place.
    const fn faint(self) -> Self {
        Self { claim: Some(Claim::Faint), ..self }
    }

    pub fn attributes(&self, weight: f64) -> String {
        let Self { class, stroke, fill, .. } = self;
        let mut text = format!(r#"class="{class}" fill="{fill}""#);
        if self.width > 0.0 {
            let _ =
                write!(text, r#" stroke="{stroke}" stroke-width="{}""#, Px(self.width * weight));
        }
        if let Some(dashes) = self.dashes {
            let _ = write!(text, r#" stroke-dasharray="{dashes}""#);
        }
        if let Some(opacity) = self.opacity {
            let _ = write!(text, r#" fill-opacity="{opacity}""#);
        }
        text
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Font {
    colour: &'static str,
    pub size: f64,
    style: &'static str,
}

const BOLD: &str = r#" font-weight="bold""#;

pub(crate) const TITLE: Font = Font { colour: BLACK, size: 17.0, style: BOLD };
pub(crate) const NAME: Font = Font { colour: BLACK, size: 14.0, style: BOLD };
pub(crate) const REVERSED: Font = Font { colour: WHITE, size: 12.0, style: BOLD };
pub(crate) const ASIDE: Font = Font { colour: GREY, size: 13.0, style: r#" font-style="italic""# };
pub(crate) const PLAIN: Font = Font { colour: BLACK, size: 13.0, style: "" };
pub(crate) const NOTE: Font = Font { colour: GREY, ..PLAIN };
pub(crate) const VALUE: Font = Font { colour: BLUE, ..PLAIN };
pub(crate) const FORCE: Font = Font { colour: GREEN, ..PLAIN };
pub(crate) const PLASTIC: Font = Font { colour: RED, ..PLAIN };

impl Font {
    pub fn attributes(&self) -> String {
        format!(r#"fill="{}" font-size="{}"{}"#, self.colour, self.size, self.style)
    }

    /// The width of `text` in Helvetica or Arial, erring on the wide side.
    pub fn width(&self, text: &str) -> f64 {
        let ems = text.chars().map(|c| match c {
            ' ' | '.' | ',' | ':' | ';' | '/' | 'i' | 'j' | 'l' | 't' | 'f' | 'I' => 0.29,
            'r' | '(' | ')' | '-' | '·' => 0.35,
            'm' | 'w' | 'M' | '%' => 0.85,
            'W' | '@' | '…' => 1.0,
            'A'..='Z' | '&' => 0.73,
            '0'..='9' | 'a'..='z' => 0.56,
            _ => 0.62 * unicode_width::UnicodeWidthChar::width(c).unwrap_or(1) as f64,
        });
        ems.sum::<f64>() * self.size * if self.style == BOLD { 1.08 } else { 1.0 }
    }
}
