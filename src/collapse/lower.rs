//! The static problem: the highest load factor that a safe field can carry.

use nalgebra::{Matrix3, Vector3};

use super::program::{FieldRows, optimise};
use super::{Loaded, proof};
use crate::error::{Error, Result};
use crate::solver::{Failure, Optimum, Program, Row, Solver};
use crate::statics::{Discontinuity, Field, GROWING, Station, Stiffness};

/// Bounds the ratio of stiffnesses in [`balance`], which keeps its matrix well conditioned.
const CONTRAST: f64 = 30.0;
/// More than the share by which the interior-point method's fields break yield.
const CLEARANCE: f64 = 5e-9;

/// Holds `weights · [N, M]` at a section to `value[0] + value[1] × λ`. It may weigh N only in a
/// member that has an `np`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub station: Station,
    pub weights: [f64; 2],
    pub value: [f64; 2],
}

/// The solver's best field, with the load factor between 0 and `cap` and the `fixed` forces at
/// their values. It may break yield by the solver's tolerance.
pub(crate) fn safest_field(
    loaded: &Loaded,
    method: Solver,
    cap: f64,
    fixed: &[Fixed],
) -> std::result::Result<Field, Failure> {
    let (rows, optimum) = solve(loaded, method, cap, fixed)?;
    Ok(balance(loaded, rows.whole_field(&optimum.x)))
}

/// The hinges that the static program's multipliers describe. Where mechanisms tie, they may be
/// those of a blend.
pub(super) fn implied_hinges(loaded: &Loaded, method: Solver) -> Option<Vec<Discontinuity>> {
    let (rows, optimum) = solve(loaded, method, f64::INFINITY, &[]).ok()?;
    Some(rows.mechanism(&optimum.duals().ok()?).1)
}

fn solve<'a>(
    loaded: &'a Loaded,
    method: Solver,
    cap: f64,
    fixed: &[Fixed],
) -> std::result::Result<(FieldRows<'a>, Optimum), Failure> {
    let moment = loaded.reference_moment();
    let unit = (moment / loaded.load_size(GROWING)).min(cap);
    let mut program = Program::default();
    let factor = program.variable(-1.0);
    program.bound(factor, 0.0, cap / unit);
    let limits = vec![None; loaded.capacities.len()];
    let mut rows =
        [FieldRows::new(&mut program, loaded, moment, Some((factor, unit)), limits, method)];
    for &Fixed { station, weights, value } in fixed {
        let row = rows[0]
            .forces(station, weights)
            .plus(-1.0, &Row::new([(factor, value[1] * unit)], value[0]));
        let size = moment * (weights[0] / loaded.statics.length).abs().max(weights[1].abs());
        program.equalities.push(row.scaled(1.0 / size));
    }
    let optimum = optimise(program, &mut rows, method)?;
    let [rows] = rows;
    Ok((rows, optimum))
}

pub(super) fn maximise(loaded: &Loaded, method: Solver, cap: f64) -> Result<Field> {
    safest_field(loaded, method, cap, &[]).map_err(|failure| Error::unproven(failure.to_string()))
}

/// The interior-point method's best field, kept just inside yield as far as the `base` field of
/// the constant loads is. Where those nearly use up a section, [`make_safe`] would pay for the
/// smallest excess with much of the load factor.
pub(super) fn maximise_within(loaded: &Loaded, base: &Field) -> Result<Field> {
    let share = 1.0 - ((1.0 - proof::utilisation(loaded, base)?) / 2.0).clamp(0.0, CLEARANCE);
    let mut weaker = loaded.clone();
    for capacity in &mut weaker.capacities {
        (capacity.mp, capacity.np) = (share * capacity.mp, share * capacity.np);
    }
    maximise(&weaker, Solver::Interior, f64::INFINITY)
}

/// Removes the solver's error in equilibrium, by letting an elastic frame carry it. The strong
/// members are the stiff ones, so they take most.
pub(super) fn balance(loaded: &Loaded, mut field: Field) -> Field {
    for (forces, pinned) in field.forces.iter_mut().zip(&loaded.statics.pinned) {
        (0..2).filter(|&end| pinned[end]).for_each(|end| forces[end + 1] = 0.0);
    }
    if proof::imbalance(loaded, &field) < proof::ROUNDING / 10.0 {
        return field;
    }
    let (statics, moment) = (loaded.statics, loaded.reference_moment());
    let members = loaded.capacities.iter().enumerate().map(|(member, capacity)| {
        let [axial, bending] = [capacity.np * statics.length, capacity.mp]
            .map(|s| (s / moment).clamp(1.0 / CONTRAST, CONTRAST));
        let stiffness = [axial / statics.length, bending, bending];
        let carried = statics.carried(member);
        Matrix3::from_diagonal(&Vector3::from_fn(|k, _| {
            if carried[k] { stiffness[k].powi(2) } else { 0.0 }
        }))
    });
    if let Some(stiffness) = Stiffness::new(statics, members.collect()) {
        loaded.carry_imbalance(&stiffness, &mut field);
    }
    field
}

/// Draws a field back inside the yield set: towards zero, or towards the `base` field that carries
/// the constant loads alone.
pub(crate) fn make_safe(loaded: &Loaded, field: &Field, base: Option<&Field>) -> Result<Field> {
    let Some(base) = base else {
        let safe = field.scaled(1.0 / proof::utilisation(loaded, field)?);
        return Ok(Field { factors: [1.0, safe.factors[GROWING]], ..safe });
    };
    // The base may itself touch the yield surface, so aim just within the proof's rounding.
    let aim = 1.0 + proof::ROUNDING / 2.0;
    let shares = loaded.actions.all_pieces().filter_map(|(member, piece)| {
        let most = |field: &Field| {
            loaded.capacities[member].most(&loaded.actions.piece(field, member, piece))
        };
        let now = most(field);
        (now > aim).then(|| (now - aim) / (now - most(base).min(aim)))
    });
    let share = shares.fold(0.0, f64::max);
    let safe = field.mix(base, [1.0 - share, share]);
    Ok(Field { factors: [1.0, safe.factors[GROWING]], ..safe })
}
