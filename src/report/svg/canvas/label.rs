//! Finding a clear place for a label near the thing it names.

use itertools::iproduct;

use super::ink::Font;
use super::path::{RIGHT, Xy, left_of, turned, xy};
use super::space::{Claim, Occupancy, Patch};

/// Longer text, which can only be a name from the file, is cut short.
const LONGEST: usize = 44;
/// Distances from the anchor to try, beyond the label's own gap.
const STEPS: [f64; 7] = [0.0, 3.0, 7.0, 12.0, 22.0, 34.0, 52.0];
/// From this step on, a leader ties the label to its anchor.
const FAR: f64 = 20.0;
/// Turns from the preferred direction to try, in degrees.
const TURNS: [f64; 12] = [0., 30., -30., 60., -60., 90., -90., 120., -120., 150., -150., 180.];

// What each drawback costs, as pixels of distance.
const PER_DEGREE: f64 = 0.1;
const OTHER_ANCHOR: f64 = 2.0;
const OVER_FAINT_LINE: f64 = 14.0;
const LEADER_CROSSES: f64 = 25.0;

pub(crate) struct Label {
    pub(super) text: String,
    pub(super) font: Font,
    /// Points that it may stand beside, the best first.
    anchors: Vec<Xy>,
    towards: Xy,
    /// Whether the text is turned to run square to `towards`.
    turns: bool,
    gap: f64,
    reach: [f64; 2],
    /// Higher ranks choose their places first.
    pub(super) rank: f64,
}

pub(super) struct Placed {
    pub patch: Patch,
    pub leader: Option<[Xy; 2]>,
}

impl Label {
    /// A label beside `anchor`, by preference in the direction `towards`.
    pub fn new(text: impl AsRef<str>, font: Font, anchor: Xy, towards: Xy) -> Self {
        let text = shortened(text.as_ref(), LONGEST);
        Self {
            text,
            font,
            anchors: vec![anchor],
            towards,
            turns: false,
            gap: 4.0,
            reach: [0.0, f64::MAX],
            rank: 0.0,
        }
    }

    /// A label that runs along a line, on its `side` if possible, or is left out.
    pub fn along(text: impl AsRef<str>, font: Font, [start, end]: [Xy; 2], side: Xy) -> Self {
        let [middle, others @ ..] = [0.5, 0.35, 0.65].map(|t| start.lerp(&end, t));
        Self {
            turns: true,
            reach: [0.0, 10.0],
            ..Self::new(text, font, middle, side).or_at(others)
        }
    }

    pub fn or_at(mut self, anchors: impl IntoIterator<Item = Xy>) -> Self {
        self.anchors.extend(anchors);
        self
    }

    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    pub fn rank(self, rank: f64) -> Self {
        Self { rank, ..self }
    }

    /// Left out if it cannot stand close to its anchor.
    pub fn optional(self) -> Self {
        Self { reach: [0.0, FAR.min(self.reach[1])], ..self }
    }

    /// Always on a leader, for a drawing too dense for nearness to say what is meant.
    pub fn led(self) -> Self {
        Self { reach: [FAR, f64::MAX], turns: false, ..self }
    }

    /// The cheapest clear place, if there is one.
    pub(super) fn place(&self, space: &Occupancy) -> Option<Placed> {
        let steps = STEPS.into_iter().filter(|step| (self.reach[0]..self.reach[1]).contains(step));
        let turns: &[f64] = if self.turns { &[0.0, 180.0] } else { &TURNS };
        let mut best: Option<(f64, Placed)> = None;
        for (step, (choice, &anchor), turn) in
            iproduct!(steps, self.anchors.iter().enumerate(), turns)
        {
            let least = step + PER_DEGREE * turn.abs() + OTHER_ANCHOR * choice as f64;
            let to_beat = best.as_ref().map_or(f64::MAX, |(cost, _)| *cost);
            if least < to_beat {
                let placed = self.candidate(anchor, turned(self.towards, turn.to_radians()), step);
                if let Some(cost) =
                    penalty(&placed, space).map(|extra| least + extra).filter(|&c| c < to_beat)
                {
                    best = Some((cost, placed));
                }
            }
        }
        best.map(|(_, placed)| placed)
    }

    fn candidate(&self, anchor: Xy, way: Xy, step: f64) -> Placed {
        let size = text_size(&self.text, self.font);
        let near = anchor + way * (self.gap + step);
        let patch = if self.turns {
            // Read from below or from the right, as on any drawing.
            let along = left_of(way) * (left_of(way).x - 1e-6 * left_of(way).y).signum();
            Patch { centre: near + way * size.y / 2.0, size, along }
        } else {
            // The box meets `near` with an edge when the way is square to it, and otherwise with a corner.
            let lean = way.map(|part| (2.5 * part).clamp(-1.0, 1.0));
            Patch { centre: near + lean.component_mul(&size) / 2.0, size, along: RIGHT }
        };
        Placed { patch, leader: (step >= FAR).then(|| [anchor + way * (self.gap - 2.0), near]) }
    }
}

fn penalty(placed: &Placed, space: &Occupancy) -> Option<f64> {
    let under = match space.claim_on(placed.patch) {
        Some(Claim::Firm) => return None,
        Some(Claim::Faint) => OVER_FAINT_LINE,
        None => 0.0,
    };
    // A leader starts on the thing that it points at, so only its outer part can be said to cross.
    let outer = placed.leader.map(|[from, to]| Patch::stroke([from.lerp(&to, 0.3), to], 1.0));
    Some(
        under
            + if outer.and_then(|part| space.claim_on(part)) == Some(Claim::Firm) {
                LEADER_CROSSES
            } else {
                0.0
            },
    )
}

pub(super) fn text_size(text: &str, font: Font) -> Xy {
    xy(font.width(text) + 2.0, font.size)
}

/// `text`, cut to at most `longest` characters.
pub(crate) fn shortened(text: &str, longest: usize) -> String {
    if text.chars().count() <= longest {
        return text.into();
    }
    text.chars().take(longest - 1).chain(['…']).collect()
}
