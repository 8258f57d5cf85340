//! How any design of a tier responds to what the rest of the frame does to it, in one combination.
//!
//! Everything is a difference from the reference design. A floor's *state* is 1, then what the extra weight
//! above it amounts to, and then each mode's movement and force. A tier's *inputs* are the movements of the
//! floor below, the forces and the weight on the floor above, and 1. They settle everything else in it.

use std::ops::Range as Span;

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::super::energy::{Energy, Limited, work};
use super::super::space::Range;
use super::floors::{Floor, eigen};
use super::tier::{NOISE, Tier};
use crate::solver::semidefinite::Block;
use crate::statics::largest;

/// A state of order 1 has this share of a tier's energy, and a group's weight differs by about the second.
const TYPICAL: [f64; 2] = [0.15, 0.3];
/// The extra weight amounts to nothing in a direction with this share of the greatest's square.
const FLAT: f64 = 1e-13;
/// A group is watched if one of its profiles would be this near its squash load under the reference's forces.
const NEAR: f64 = 0.7;
/// The squash load is eased by this share, for rounding.
const EASE: f64 = 1e-4;

/// One combination through the whole stack.
pub(super) struct Chain<'a> {
    pub limited: &'a Limited,
    /// The reference design's displacements.
    pub moved: Vec<f64>,
    /// By tier.
    pub transfers: Vec<Transfer>,
}

/// Its rows are the two floors' states, then movements that the gauges measure, then axial forces.
pub(super) struct Transfer {
    pub states: [State; 2],
    /// What the tier adds to the gauges: each a row, a gauge and a factor.
    pub gauged: Vec<(usize, usize, f64)>,
    pub watched: Vec<Watched>,
    pub rows: usize,
    /// The displacements below and the forces above, from the inputs.
    held: DMatrix<f64>,
    pushed: DMatrix<f64>,
    /// The rows from the inputs, from the tier's displacements, and from its forces on the floor below.
    from_inputs: DMatrix<f64>,
    from_moved: DMatrix<f64>,
    from_forces: DMatrix<f64>,
    /// In the reference design: the displacements, and the forces that go with them.
    moved: DVector<f64>,
    forces: DVector<f64>,
    weight_factor: f64,
}

pub(super) struct State {
    pub rows: Span<usize>,
    /// The first of the modes' rows.
    pub modes: usize,
}

/// A group whose members may not pass their squash load.
pub(super) struct Watched {
    /// Among the tier's.
    group: usize,
    pub rows: Span<usize>,
}

/// The directions in which the extra weight above a floor does work on its free movements.
struct Weighing {
    directions: DMatrix<f64>,
    amounts: DMatrix<f64>,
}

impl<'a> Chain<'a> {
    pub fn new(
        energy: &Energy,
        range: &Range,
        limited: &'a Limited,
        tiers: &[Tier],
        floors: &[Floor],
    ) -> Option<Self> {
        let moved = energy.strains.solve(&energy.stiffnesses(), &limited.loads)?;
        let size = (TYPICAL[0] * work(&limited.loads, &moved) / tiers.len() as f64).sqrt();
        let mut own = Self { limited, moved, transfers: Vec::new() };
        let weighings = floors.iter().enumerate().map(|(index, floor)| {
            Weighing::new(energy, floor, &tiers[index..], TYPICAL[1] * limited.weight_factor / size)
        });
        let weighings: Vec<Weighing> = weighings.collect::<Option<_>>()?;
        let sides = floors.iter().zip(&weighings).tuple_windows();
        let transfer =
            |(tier, sides): (_, (_, _))| own.transfer(energy, range, tier, sides.into(), size);
        own.transfers = tiers.iter().zip(sides).map(transfer).collect();
        (size > 0.0).then_some(own)
    }

    /// Displacements and forces are in units of `size`.
    fn transfer(
        &self,
        energy: &Energy,
        range: &Range,
        tier: &Tier,
        sides: [(&Floor, &Weighing); 2],
        size: f64,
    ) -> Transfer {
        let [(below, weighed), (above, weighing)] = sides;
        let ([low, high], count) =
            ([below, above].map(|own| own.modes.ncols()), tier.equations.len());
        let mut next = 0;
        let states = sides.map(|(floor, weighing)| {
            let (first, modes) = (next, next + 1 + weighing.amounts.nrows());
            next = modes + 2 * floor.modes.ncols();
            State { rows: first..next, modes }
        });
        let last = low + high + weighing.amounts.nrows();
        let on_top = DMatrix::<f64>::identity(count, count).select_rows(&tier.above);
        let own =
            |forces: &[f64]| DVector::from_fn(count, |place, _| forces[tier.equations[place]]);
        let moved = own(&self.moved) / size;

        // The rows after the states, each from the tier's displacements.
        let (mut measures, mut gauged) = (Vec::new(), Vec::new());
        let carrying = &above.free_amounts * &on_top * size;
        measures.extend(carrying.row_iter().map(|row| row.transpose()));
        for (index, gauge) in self.limited.gauges.iter().enumerate() {
            let noise = NOISE * largest(gauge.forces.iter().copied());
            for (free, carried) in above.carried.column_iter().enumerate() {
                let factor = work(&gauge.forces, carried.as_slice());
                gauged.extend((factor.abs() > noise * carried.amax()).then_some((
                    next + free,
                    index,
                    factor,
                )));
            }
            let mut forces = own(&gauge.forces);
            forces.rows_mut(0, tier.below).fill(0.0);
            if forces.amax() > noise {
                gauged.push((next + measures.len(), index, 1.0));
                measures.push(forces * size);
            }
        }
        let mut watched = Vec::new();
        for (place, &group) in tier.groups.iter().enumerate() {
            let stretched = tier.rows.iter().filter_map(|&row| energy.strains.force(row, group));
            let stretched = stretched.map(|forces| own(&forces) * size).collect_vec();
            let area = energy.space.choices[energy.reference[group]].stiffness[0];
            let most = area * largest(stretched.iter().map(|own| own.dot(&moved)));
            if range[group].iter().any(|&own| most > NEAR * energy.space.choices[own].squash) {
                let first = next + measures.len();
                watched.push(Watched { group: place, rows: first..first + stretched.len() });
                measures.extend(stretched);
            }
        }

        let rows = next + measures.len();
        let [mut from_inputs, mut from_moved] =
            [last + 1, count].map(|own| DMatrix::zeros(rows, own));
        let mut from_forces = DMatrix::zeros(states[0].rows.end, tier.below);
        states.iter().for_each(|own| from_inputs[(own.rows.start, last)] = 1.0);
        from_forces
            .rows_range_mut(1..states[0].modes)
            .copy_from(&(&weighed.amounts * below.free.transpose()));
        for mode in 0..low {
            from_inputs[(states[0].modes + 2 * mode, mode)] = 1.0;
            from_forces
                .set_row(states[0].modes + 2 * mode + 1, &below.modes.column(mode).transpose());
        }
        for (row, input) in (states[1].rows.start + 1..).zip(low + high..last) {
            from_inputs[(row, input)] = 1.0;
        }
        for mode in 0..high {
            from_moved.set_row(states[1].modes + 2 * mode, &(above.amounts.row(mode) * &on_top));
            from_inputs[(states[1].modes + 2 * mode + 1, low + mode)] = 1.0;
        }
        (next..).zip(&measures).for_each(|(row, own)| from_moved.set_row(row, &own.transpose()));
        for row in watched.iter().flat_map(|own| own.rows.clone()) {
            from_inputs[(row, last)] = measures[row - next].dot(&moved);
        }
        let mut pushed = DMatrix::zeros(count, last + 1);
        pushed.columns_mut(low, high).copy_from(&(&above.amounts * &on_top).transpose());
        let weights = (&above.free_amounts * &on_top).tr_mul(&weighing.directions);
        pushed.columns_range_mut(low + high..last).copy_from(&weights);
        Transfer {
            states,
            gauged,
            watched,
            rows,
            held: below.modes.clone().resize_horizontally(last + 1, 0.0),
            pushed,
            from_inputs,
            from_moved,
            from_forces,
            forces: tier.stiffness(energy, &tier.choices(&energy.reference)) * &moved,
            moved,
            weight_factor: self.limited.weight_factor / size,
        }
    }
}

impl Transfer {
    /// The rows of one design, with a number for each group that is watched. The squares of its rows and
    /// its number do not add up to more than 0, unless the design yields in service.
    pub fn block(&self, energy: &Energy, tier: &Tier, choices: &[usize]) -> Option<Block> {
        let (all, below) = (&energy.space.choices, tier.below);
        let (stiffness, mut forces) = (tier.stiffness(energy, choices), self.pushed.clone());
        let mut loads = &self.forces - &stiffness * &self.moved;
        for ((&group, &choice), weight) in tier.groups.iter().zip(choices).zip(&tier.weights) {
            let heavier = all[choice].mass - all[energy.reference[group]].mass;
            loads.axpy(self.weight_factor * heavier, weight, 1.0);
        }
        forces.set_column(forces.ncols() - 1, &loads);
        forces.gemm(-1.0, &stiffness.columns(0, below), &self.held, 1.0);
        let mut moved = forces.clone();
        moved.rows_mut(0, below).copy_from(&self.held);
        let own = stiffness.view_range(below.., below..).into_owned().cholesky()?;
        own.solve_mut(&mut moved.rows_range_mut(below..));
        let mut passed = forces.rows(0, below).into_owned();
        passed.gemm(-1.0, &stiffness.view_range(..below, below..), &moved.rows_range(below..), 1.0);

        let mut rows = self.from_inputs.clone();
        rows.gemm(1.0, &self.from_moved, &moved, 1.0);
        rows.rows_mut(0, self.from_forces.nrows()).gemm(1.0, &self.from_forces, &passed, 1.0);
        let numbers = self.watched.iter().map(|watched| {
            let (choice, mut own) =
                (&all[choices[watched.group]], rows.rows_range_mut(watched.rows.clone()));
            own *= choice.stiffness[0] / (choice.squash * (watched.rows.len() as f64).sqrt());
            // Any weight is valid. A design that the reference's inputs do not overstress gets none, so that
            // it cannot make up for one that they do.
            let counted = (1.0 - own.column(own.ncols() - 1).norm_squared().recip()).max(0.0);
            own *= counted.sqrt();
            -counted - EASE
        });
        Some(Block { numbers: numbers.collect(), rows, constant: 0.0 })
    }
}

impl Weighing {
    fn new(energy: &Energy, floor: &Floor, above: &[Tier], factor: f64) -> Option<Self> {
        let mut carried = floor.carried.clone();
        for (equation, row) in
            above.iter().take(1).flat_map(|own| &own.equations).zip(floor.free.row_iter())
        {
            carried.set_row(*equation, &row);
        }
        let mut squares = DMatrix::zeros(carried.ncols(), carried.ncols());
        for tier in above {
            for (&group, weight) in tier.groups.iter().zip(&tier.weights) {
                let mass = factor * energy.space.choices[energy.reference[group]].mass;
                let work = carried.select_rows(&tier.equations).tr_mul(weight) * mass;
                squares.ger(1.0, &work, &work, 1.0);
            }
        }
        let (values, vectors) = eigen(squares)?;
        let sizes = values.iter().filter(|&&own| own > FLAT * values[0]).map(|own| own.sqrt());
        let sizes = DVector::from(sizes.collect_vec());
        let vectors = vectors.columns(0, sizes.len());
        Some(Self {
            directions: vectors * DMatrix::from_diagonal(&sizes),
            amounts: DMatrix::from_diagonal(&sizes.map(f64::recip)) * vectors.transpose(),
        })
    }
}
