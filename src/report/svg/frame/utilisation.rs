//! Members coloured by how much of them is used.

use super::view::View;
use crate::report::svg::canvas::{Figure, ink};
use crate::words::figures;

/// The shares at which the colour changes.
const MODERATE: f64 = 0.5;
const HIGH: f64 = 0.9;

/// A member's highest utilisation.
#[derive(Clone, Copy)]
pub(crate) struct Used {
    pub share: f64,
    pub fails: bool,
}

impl Used {
    pub fn ink(self) -> ink::Ink {
        match self.share {
            _ if self.fails => ink::OVERUSED,
            HIGH.. => ink::HIGHLY_USED,
            MODERATE.. => ink::WELL_USED,
            _ => ink::LITTLE_USED,
        }
    }
}

impl View<'_> {
    pub(crate) fn utilisation(&self, members: &[Option<Used>]) -> Figure {
        let mut canvas = self.canvas();
        for (member, used) in members.iter().enumerate() {
            let [start, end] = self.ends(member);
            used.iter().for_each(|used| canvas.line(used.ink(), start, end));
        }
        let text = |member: usize| {
            members[member]
                .map(|used| figures(used.share, 2) + if used.fails { " FAILS" } else { "" })
        };
        self.annotate(&mut canvas, text);
        let note = format!(
            "The highest of each member's own checks and of its plastic resistance in use. \
             Blue is below {MODERATE}, green below {HIGH} and amber above that; red fails."
        );
        canvas.finish("Utilisation", note)
    }
}
