//! The yield conditions of the whole frame, and the search for the next one to be reached.
//!
//! A *facet* is one face of a section's polygon at one section. A span hinge forms exactly at the
//! peak of the diagram. From then on its piece is checked on a fine grid through that point, and
//! the hinge travels by passing from one facet to the next. No facet is ever listed: those that
//! matter lie beside the peaks.

use std::collections::HashMap;
use std::rc::Rc;

use super::surface::Surface;
use crate::model::Frame;
use crate::statics::poly::Cubic;
use crate::statics::{Actions, Capacity, Deformation, Field, Piece, Station, dot};

/// A facet that a step oversteps by less than this has only been touched by rounding.
const OVERSTEP: f64 = 1e-9;
/// An end this close to yield starts the grid, since the peak will come out of that end.
const END_AT_YIELD: f64 = 1e-5;
/// The widest grid, as a share of a piece, so that its two ends are never neighbours.
const COARSEST: f64 = 0.125;
/// Grid points within this many spacings of an end give way to the end.
const CLEARANCE: f64 = 0.25;

/// The condition `normal · [N, M] ≤ 1` at a section. Yielding deforms it along `normal`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Facet {
    pub station: Station,
    pub normal: Deformation,
}

impl Facet {
    pub fn value(&self, actions: &Actions, field: &Field) -> f64 {
        actions.forces_at(field, self.station).work(self.normal)
    }

    pub fn is_axial(&self) -> bool {
        self.normal.rotation == 0.0
    }
}

pub(super) struct Facets<'a> {
    pub actions: &'a Actions,
    /// For each member and piece.
    grids: Vec<Vec<Grid>>,
}

struct Grid {
    surface: Rc<Surface>,
    steepest: [f64; 2],
    /// As a share of the piece; zero for a piece that can yield only at its ends.
    spacing: f64,
    /// A point of the grid, once there is one, for each of [`sense`]'s two values.
    anchors: [Option<f64>; 2],
}

impl<'a> Facets<'a> {
    /// No section passes yield by much more than `slack`, up to `most` times the growing loads.
    pub fn new(
        frame: &Frame,
        actions: &'a Actions,
        capacities: &[Capacity],
        slack: f64,
        most: f64,
    ) -> Self {
        let mut surfaces = HashMap::new();
        let grids = capacities.iter().enumerate().map(|(member, capacity)| {
            let (surface, steepest) = surfaces
                .entry((frame.members[member].section, capacity.bends()))
                .or_insert_with(|| {
                    let surface = Surface::new(capacity, slack);
                    let steepest = surface.steepest();
                    (Rc::new(surface), steepest)
                });
            let grid = |piece: usize| {
                let bends = actions
                    .free_piece(member, piece)
                    .map(|free| dot(*steepest, [free.n, free.m].map(bend)));
                let bend = bends.constant + most * bends.growing;
                // A curve strays from its chord by an eighth of its bend times the width squared.
                let spacing =
                    if bend > 0.0 { (8.0 * slack / bend).sqrt().min(COARSEST) } else { 0.0 };
                Grid { surface: surface.clone(), steepest: *steepest, spacing, anchors: [None; 2] }
            };
            (0..actions.piece_count(member)).map(grid).collect()
        });
        Self { actions, grids: grids.collect() }
    }

    /// The distance between neighbouring facets around a section.
    pub fn spacing(&self, station: Station) -> f64 {
        self.grids[station.member][station.piece].spacing
            * self.actions.free_piece(station.member, station.piece).growing.width()
    }

    /// About the fastest change of any facet's value, when the forces change at this rate.
    pub fn pace(&self, rate: &Field) -> f64 {
        let size =
            |cubic: Cubic| cubic.controls(0.0, 1.0).into_iter().map(f64::abs).fold(0.0, f64::max);
        self.pieces(rate)
            .map(|(_, grid, piece)| dot(grid.steepest, [piece.n, piece.m].map(size)))
            .fold(0.0, f64::max)
    }

    /// The facets whose value is within `margin` of 1, or above it.
    pub fn at_yield(&self, field: &Field, margin: f64) -> Vec<Facet> {
        let mut found = Vec::new();
        for ((member, piece), grid, forces) in self.pieces(field) {
            grid.peaks(&forces, &forces, 1.0 - margin, |t, normal, _| {
                found.push(Facet { station: Station { member, piece, t }, normal });
            });
        }
        found
    }

    /// How far the forces can change at this rate, up to `step`, and the facet that stops them.
    pub fn advance(
        &mut self,
        field: &Field,
        rate: &Field,
        mut step: f64,
        active: &[Facet],
    ) -> (f64, Option<Facet>) {
        let mut stop = None;
        for ((member, piece), grid, now) in self.pieces(field) {
            let change = self.actions.piece(rate, member, piece);
            // Newton's method from beyond the root: cut the step back until nothing is overstepped.
            while step > 0.0 {
                let tried = step;
                grid.peaks(
                    &now,
                    &now.mix(&change, [1.0, tried]),
                    1.0 + OVERSTEP,
                    |t, normal, reached| {
                        let value = now.at(t).work(normal);
                        let facet = Facet { station: Station { member, piece, t }, normal };
                        let crossing = (tried * (1.0 - value) / (reached - value)).max(0.0);
                        if reached > value + OVERSTEP && crossing < step && !active.contains(&facet)
                        {
                            (step, stop) = (crossing, Some(facet));
                        }
                    },
                );
                if step == tried {
                    break;
                }
            }
        }
        (step, stop.map(|facet| self.anchor(facet, &field.mix(rate, [1.0, step]))))
    }

    /// Fixes the grid through the first facet to yield inside a piece.
    fn anchor(&mut self, mut facet: Facet, field: &Field) -> Facet {
        let Station { member, piece, t } = facet.station;
        let grid = &mut self.grids[member][piece];
        let anchor = &mut grid.anchors[sense(facet.normal)];
        if anchor.is_none() && t > 0.0 && t < 1.0 {
            // The search fixes the value at a peak far more closely than its position.
            let along = self.actions.piece(field, member, piece).along(facet.normal);
            let peak =
                along.turning_points().find(|peak| (peak - t).abs() < grid.spacing * CLEARANCE);
            facet.station.t = peak.unwrap_or(t);
            *anchor = Some(facet.station.t);
        }
        facet
    }

    fn pieces<'s>(
        &'s self,
        field: &'s Field,
    ) -> impl Iterator<Item = ((usize, usize), &'s Grid, Piece)> {
        let with_forces = |(member, piece): (usize, usize)| {
            ((member, piece), &self.grids[member][piece], self.actions.piece(field, member, piece))
        };
        self.actions.all_pieces().map(with_forces)
    }
}

impl Grid {
    /// Visits the position, normal and value of the highest facets under `forces`, if that value
    /// is at least `floor`. `now` is the present state of the piece.
    fn peaks(
        &self,
        now: &Piece,
        forces: &Piece,
        floor: f64,
        mut visit: impl FnMut(f64, Deformation, f64),
    ) {
        for normal in self.surface.near(forces) {
            let along = forces.along(normal);
            let mut offer = |t: f64| {
                let value = along.at(t);
                if value >= floor {
                    visit(t, normal, value);
                }
            };
            if normal.rotation == 0.0 && self.spacing == 0.0 && along.is_level() {
                // A bar yields all along, and its middle stands for it.
                offer(0.5);
                continue;
            }
            offer(0.0);
            offer(1.0);
            if along.is_straight() {
                continue;
            }
            for peak in along.turning_points().filter(|&t| along.at(t) >= floor) {
                let end = peak.round();
                let from_end = (now.at(end).work(normal) > 1.0 - END_AT_YIELD).then_some(end);
                let beside =
                    self.anchors[sense(normal)].or(from_end).map_or([peak, f64::NAN], |anchor| {
                        let below = ((peak - anchor) / self.spacing).floor();
                        [below, below + 1.0].map(|k| anchor + k * self.spacing)
                    });
                let clear = CLEARANCE * self.spacing;
                beside
                    .into_iter()
                    .filter(|t| (clear..1.0 - clear).contains(t))
                    .for_each(&mut offer);
            }
        }
    }
}

/// Tells a face from its opposite.
fn sense(Deformation { extension: axial, rotation: bending }: Deformation) -> usize {
    usize::from(if bending == 0.0 { axial > 0.0 } else { bending > 0.0 })
}

/// The largest size of the second derivative.
fn bend(Cubic([_, _, square, cube]): Cubic) -> f64 {
    (2.0 * square).abs().max((2.0 * square + 6.0 * cube).abs())
}
