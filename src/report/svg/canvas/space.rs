//! Which parts of the page are taken, on a grid of small cells.

use std::collections::HashMap;

use itertools::iproduct;

use super::path::{RIGHT, Xy, direction, fractions, left_of, xy};

const CELL: f64 = 2.0;
/// No stroke of a drawing is this many cells long; it bounds the work if one ever were.
const LONGEST: f64 = 5000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// A label may cover it, at a price.
    Faint,
    Firm,
}

/// A rectangle at any angle.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub centre: Xy,
    /// Its length and its width.
    pub size: Xy,
    pub along: Xy,
}

impl Patch {
    pub fn stroke([from, to]: [Xy; 2], width: f64) -> Self {
        Self {
            centre: from.lerp(&to, 0.5),
            size: xy((to - from).norm(), width),
            along: direction(to - from, RIGHT),
        }
    }

    pub fn corners(self) -> [Xy; 4] {
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[s, t]| self.at(s, t))
    }

    fn at(self, s: f64, t: f64) -> Xy {
        self.centre
            + self.along * (s - 0.5) * self.size.x
            + left_of(self.along) * (t - 0.5) * self.size.y
    }

    fn cells(self) -> impl Iterator<Item = (i32, i32)> {
        let steps = self.size.map(|length| (length / CELL).ceil().min(LONGEST) as usize);
        let points = iproduct!(fractions(steps.x), fractions(steps.y))
            .map(move |(s, t)| self.at(s, t) / CELL);
        points.map(|point| (point.x.floor() as i32, point.y.floor() as i32))
    }
}

#[derive(Default)]
pub(super) struct Occupancy {
    cells: HashMap<(i32, i32), Claim>,
}

impl Occupancy {
    pub fn claim(&mut self, patch: Patch, claim: Claim) {
        for cell in patch.cells() {
            let held = self.cells.entry(cell).or_insert(claim);
            *held = claim.max(*held);
        }
    }

    /// The strongest claim on any part of the patch.
    pub fn claim_on(&self, patch: Patch) -> Option<Claim> {
        let mut claims = patch.cells().filter_map(|cell| self.cells.get(&cell).copied());
        let first = claims.next()?;
        Some(claims.find(|&claim| claim == Claim::Firm).unwrap_or(first))
    }
}
