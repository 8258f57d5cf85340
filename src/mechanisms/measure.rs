//! Measures of a mechanism's movement, and the basis in which each mode alters just one of them.

use super::space::{Mode, without_rounding};
use crate::model::Frame;
use crate::statics::Sparse;

/// The least size of a pivot beside its mode's largest amount. Measures that a mode barely alters
/// wait for a later pass, because they would make it huge.
const PIVOTS: [f64; 3] = [1e-3, 1e-6, 0.0];
/// A measure below this share of a mode's largest amount is rounding.
const ROUNDING: f64 = 1e-12;

/// A linear function of a mechanism.
pub(super) enum Measure {
    /// A sum of the amounts at some sites.
    Yield(Sparse),
    /// The rotation of a node.
    Turn(usize),
    /// The clockwise rotation of the line between two nodes.
    Lean([usize; 2]),
    /// The lean of one such line less that of another, which no folding between their ends alters.
    Spread([[usize; 2]; 2]),
}

impl Measure {
    pub fn site(site: usize) -> Self {
        Self::Yield(vec![(site, 1.0)])
    }

    pub fn of(&self, frame: &Frame, mode: &Mode) -> f64 {
        match self {
            Self::Yield(sites) => sites.iter().map(|&(site, sign)| sign * mode.amounts[site]).sum(),
            Self::Spread([first, second]) => {
                Self::Lean(*first).of(frame, mode) - Self::Lean(*second).of(frame, mode)
            }
            Self::Turn(node) => mode.displacements[*node][2],
            Self::Lean(nodes) => {
                let [from, to] = nodes.map(|node| &frame.nodes[node]);
                let [first, last] = nodes.map(|node| mode.displacements[node]);
                let (dx, dy) = (to.x - from.x, to.y - from.y);
                (dy * (last[0] - first[0]) - dx * (last[1] - first[1])) / (dx * dx + dy * dy)
            }
        }
    }
}

/// Gauss–Jordan elimination. Takes the earliest measures that are independent, and returns the
/// index of each with the mode that gives it one and the others zero. `measures` must between them
/// see every mode.
pub(super) fn isolate(
    frame: &Frame,
    mut modes: Vec<Mode>,
    measures: &[&Measure],
) -> Vec<(usize, Mode)> {
    let mut sizes: Vec<f64> = modes.iter().map(Mode::size).collect();
    let mut chosen: Vec<usize> = Vec::new();
    for least in PIVOTS {
        for (index, measure) in measures.iter().enumerate() {
            let next = chosen.len();
            let share = |k: &usize| measure.of(frame, &modes[*k]).abs() / sizes[*k];
            let Some(best) = (next..modes.len()).max_by(|a, b| share(a).total_cmp(&share(b)))
            else {
                break;
            };
            if share(&best) <= least {
                continue;
            }
            modes.swap(next, best);
            sizes.swap(next, best);
            let mut pivot = modes[next].clone();
            pivot.scale(1.0 / measure.of(frame, &pivot));
            for (k, (mode, size)) in modes.iter_mut().zip(&mut sizes).enumerate() {
                let value = measure.of(frame, mode);
                if k != next && value.abs() > ROUNDING * *size {
                    mode.add(-value, &pivot);
                    mode.amounts = without_rounding(std::mem::take(&mut mode.amounts));
                    *size = mode.size();
                }
            }
            (sizes[next], modes[next]) = (pivot.size(), pivot);
            chosen.push(index);
        }
    }
    chosen.into_iter().zip(modes).collect()
}
