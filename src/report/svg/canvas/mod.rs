//! A page to draw on. It grows to hold what is drawn, and keeps labels clear of lines and of each other.

pub(crate) mod ink;
mod label;
mod markup;
mod path;
mod space;

pub(crate) use label::{Label, shortened};
pub(crate) use markup::{Escaped, Px};
pub(crate) use path::{
    Bounds, DOWN, LEFT, Path, RIGHT, UP, Xy, arc, direction, fractions, left_of, turned, xy,
};

use itertools::Itertools;

use ink::{Font, Ink};
use space::{Claim, Occupancy, Patch};

use crate::order::Order;

const MARGIN: f64 = 6.0;
/// Added to the length and height of written text, so that neighbours do not read as one.
const BREATHING_SPACE: Xy = xy(7.0, 2.0);
/// From the middle of a line of text down to its baseline, in ems.
const BASELINE: f64 = 0.35;

/// The attributes that every drawing inherits.
pub(crate) const INHERITED: &str = r#"font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" text-anchor="middle" stroke-linejoin="round" stroke-linecap="round" fill-rule="evenodd""#;

/// A finished drawing with its caption.
pub(crate) struct Figure {
    pub title: String,
    /// How to read it.
    pub note: String,
    pub bounds: Bounds,
    /// SVG elements.
    pub body: String,
}

/// The sentences that apply, as a figure's note.
pub(crate) fn sentences<const N: usize>(notes: [(bool, &str); N]) -> String {
    notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).join(" ")
}

impl Figure {
    /// The same, with the sentences that apply added to its note.
    pub fn noting<const N: usize>(self, notes: [(bool, &str); N]) -> Self {
        Self { note: format!("{} {}", self.note, sentences(notes)).trim().into(), ..self }
    }
}

pub(crate) struct Canvas {
    body: String,
    /// Kept apart so that it lies on top.
    lettering: String,
    bounds: Bounds,
    space: Occupancy,
    waiting: Vec<Label>,
    /// Multiplies the width of every line.
    weight: f64,
}

impl Canvas {
    pub fn new(weight: f64) -> Self {
        let (body, lettering) = Default::default();
        Self {
            body,
            lettering,
            bounds: Bounds::EMPTY,
            space: Occupancy::default(),
            waiting: Vec::new(),
            weight,
        }
    }

    pub fn draw(&mut self, ink: Ink, path: &Path) {
        if path.data.is_empty() {
            return;
        }
        self.body += &format!(r#"<path {} d="{}"/>"#, ink.attributes(self.weight), path.data);
        for &stroke in &path.strokes {
            self.bounds = self.bounds.with(stroke[0]).with(stroke[1]);
            if let Some(claim) = ink.claim {
                self.space.claim(Patch::stroke(stroke, ink.width * self.weight), claim);
            }
        }
    }

    /// An empty path, for a script to draw with within `room`.
    pub fn leave_blank(&mut self, ink: Ink, room: Bounds) {
        self.body += &format!(r#"<path data-live="" {} d=""/>"#, ink.attributes(self.weight));
        self.bounds = self.bounds.with(room.low).with(room.high);
    }

    pub fn line(&mut self, ink: Ink, from: Xy, to: Xy) {
        self.draw(ink, &Path::through([from, to]));
    }

    /// Writes text that touches `at` and lies on its `side`; a zero `side` centres it.
    pub fn write(&mut self, text: &str, font: Font, at: Xy, side: Xy) {
        let size = label::text_size(text, font);
        self.letter(
            text,
            font,
            Patch { centre: at + side.component_mul(&size) / 2.0, size, along: RIGHT },
        );
    }

    /// A dimension line with its ticks, and its figure on the given side.
    pub fn dimension(&mut self, ends: [Xy; 2], side: Xy, text: &str) {
        let mut lines = Path::through(ends);
        for end in ends {
            lines.polyline([end - side * 9.0, end + side * 3.0]);
            lines.polyline([end + xy(-3.0, 3.0), end + xy(3.0, -3.0)]);
        }
        self.draw(ink::THIN, &lines);
        self.write(text, ink::NOTE, ends[0].lerp(&ends[1], 0.5) + side * 5.0, side);
    }

    /// Asks for a label. It is placed once the lines are drawn, and left out if there is no room.
    pub fn label(&mut self, label: Label) {
        self.waiting.push(label);
    }

    /// Places the labels asked for so far, and gives the bounds of everything.
    pub fn settle(&mut self) -> Bounds {
        let mut labels = std::mem::take(&mut self.waiting);
        labels.order_by(|a, b| b.rank.total_cmp(&a.rank));
        for label in labels {
            let Some(placed) = label.place(&self.space) else { continue };
            if self.space.claim_on(placed.patch).is_some() {
                self.draw(ink::PAPER, &Path::polygon(placed.patch.corners()));
            }
            self.letter(&label.text, label.font, placed.patch);
            if let Some([from, to]) = placed.leader {
                self.line(ink::LEADER, from, to);
            }
        }
        self.bounds
    }

    pub fn finish(mut self, title: impl Into<String>, note: impl Into<String>) -> Figure {
        let bounds = self.settle().grown(MARGIN);
        Figure { title: title.into(), note: note.into(), bounds, body: self.body + &self.lettering }
    }

    fn letter(&mut self, text: &str, font: Font, patch: Patch) {
        let origin = patch.centre - left_of(patch.along) * BASELINE * font.size;
        let (x, y, angle) =
            (Px(origin.x), Px(origin.y), Px(patch.along.y.atan2(patch.along.x).to_degrees()));
        let turn = if patch.along.y.abs() < 1e-6 {
            String::new()
        } else {
            format!(r#" transform="rotate({angle} {x} {y})""#)
        };
        self.lettering += &format!(
            r#"<text x="{x}" y="{y}"{turn} {}>{}</text>"#,
            font.attributes(),
            Escaped(text)
        );
        let patch = Patch { size: patch.size + BREATHING_SPACE, ..patch };
        self.bounds = patch.corners().into_iter().fold(self.bounds, Bounds::with);
        self.space.claim(patch, Claim::Firm);
    }
}
