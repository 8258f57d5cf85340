//! The static problem: the highest load factor that a safe field can carry.

use nalgebra::{Matrix3, Vector3};

use super::blocks::{BlockOptimum, BlockProgram};
use super::program::{FieldRows, optimise};
use super::{Loaded, proof};
use crate::error::{Error, Result};
use crate::solver::{Failure, Optimum, Program, Row, Solver};
use crate::statics::{
    Deformation, Discontinuity, Factors, Field, Forces, Part, Parts, Station, Stiffness,
};

/// Bounds the ratio of stiffnesses in [`balance`], which keeps its matrix well conditioned.
const CONTRAST: f64 = 30.0;
/// More than the share by which the interior-point method's fields break yield.
const CLEARANCE: f64 = 5e-9;
/// A one-way bar or support with less than this share of a typical force is slack, and in
/// [`balance`] has this share of a typical stiffness.
const SLACK: f64 = 1e-6;

/// Holds the work of a section's forces on `weights` to `value.constant + value.growing × λ`. It may
/// weigh N only in a member that has an `np`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub station: Station,
    pub weights: Deformation,
    pub value: Parts<f64>,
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
    let (moment, unit) = units(loaded, cap);
    let mut program = Program::default();
    let factor = program.variable(-1.0);
    program.bound(factor, 0.0, cap / unit);
    let limits = vec![None; loaded.strength.element_count()];
    let mut rows =
        [FieldRows::new(&mut program, loaded, moment, Some((factor, unit)), limits, method)];
    for &Fixed { station, weights, value } in fixed {
        let row = rows[0]
            .forces(station, weights)
            .plus(-1.0, &Row::new([(factor, value.growing * unit)], value.constant));
        let size = moment * weights.size(loaded.statics.length);
        program.equalities.push(row.scaled(1.0 / size));
    }
    let optimum = optimise(program, &mut rows, method)?;
    let [rows] = rows;
    Ok((rows, optimum))
}

pub(super) fn maximise(loaded: &Loaded, method: Solver, cap: f64) -> Result<Field> {
    safest_field(loaded, method, cap, &[]).map_err(|failure| Error::unproven(failure.to_string()))
}

/// The same by the method of blocks, unless that gives up, with the solved program.
pub(super) fn maximise_by_blocks<'a>(
    loaded: &'a Loaded,
    cap: f64,
) -> Option<(Field, BlockOptimum<'a>)> {
    let (moment, unit) = units(loaded, cap);
    let mut program = BlockProgram::new(vec![-1.0], &[[0.0, cap / unit]], moment)?;
    program.add(loaded, Some(unit), &[])?;
    let (field, solved) = program.best_field()?;
    Some((balance(loaded, field), solved))
}

/// The units of moment and of load factor in a program.
fn units(loaded: &Loaded, cap: f64) -> (f64, f64) {
    let moment = loaded.reference_moment();
    (moment, (moment / loaded.load_size(Part::Growing)).min(cap))
}

/// The interior-point method's best field, kept just inside yield as far as the `base` field of
/// the constant loads is. Where those nearly use up a section, [`make_safe`] would pay for the
/// smallest excess with much of the load factor.
pub(super) fn maximise_within(loaded: &Loaded, base: &Field) -> Result<Field> {
    let share = 1.0 - ((1.0 - proof::utilisation(loaded, base)?) / 2.0).clamp(0.0, CLEARANCE);
    let strength = loaded.strength.map(|_, piece| piece.scaled(share));
    let weaker = Loaded { statics: loaded.statics, actions: loaded.actions.clone(), strength };
    maximise(&weaker, Solver::Interior, f64::INFINITY)
}

/// Removes the solver's error in equilibrium, by letting an elastic frame carry it. The strong
/// members are the stiff ones, so they take most.
pub(crate) fn balance(loaded: &Loaded, mut field: Field) -> Field {
    for (forces, pinned) in field.forces.iter_mut().zip(&loaded.statics.pinned) {
        (0..2).filter(|&end| pinned[end]).for_each(|end| forces[end + 1] = 0.0);
    }
    let slack = slacken(loaded, &mut field);
    if proof::imbalance(loaded, &field) < proof::ROUNDING / 10.0 {
        return field;
    }
    let (statics, moment) = (loaded.statics, loaded.reference_moment());
    let elements = (0..field.forces.len()).map(|element| {
        let Forces { n, m } = loaded.strength.typical(element);
        let [axial, bending] =
            [n * statics.length, m].map(|s| (s / moment).clamp(1.0 / CONTRAST, CONTRAST));
        let stiffness = [axial / statics.length, bending, bending];
        let carried = statics.carried(element);
        let share = if slack.binary_search(&element).is_ok() { SLACK } else { 1.0 };
        Matrix3::from_diagonal(&Vector3::from_fn(|k, _| {
            if carried[k] { share * stiffness[k].powi(2) } else { 0.0 }
        }))
    });
    if let Some(stiffness) = Stiffness::new(statics, elements.collect()) {
        loaded.carry_imbalance(&stiffness, &mut field);
        slacken(loaded, &mut field);
    }
    field
}

/// Takes from each one-way element any force that it cannot carry, and lists those left with next
/// to none.
fn slacken(loaded: &Loaded, field: &mut Field) -> Vec<usize> {
    let mut slack = Vec::new();
    for (member, face) in loaded.strength.one_way() {
        let margin = face.margin(loaded.actions.piece(field, member, 0).at(0.0));
        if margin < 0.0 {
            field.forces[member] = [0.0; 3];
        }
        slack.extend((margin < SLACK).then_some(member));
    }
    slack
}

/// Draws a field back inside the yield set: towards zero, or towards the `base` field that carries
/// the constant loads alone.
pub(crate) fn make_safe(loaded: &Loaded, field: &Field, base: Option<&Field>) -> Result<Field> {
    let Some(base) = base else {
        let safe = field.scaled(1.0 / proof::utilisation(loaded, field)?);
        return Ok(Field { factors: Factors::at(safe.factors.growing), ..safe });
    };
    // The base may itself touch the yield surface, so aim just within the proof's rounding.
    let aim = 1.0 + proof::ROUNDING / 2.0;
    let shares = loaded.actions.all_pieces().filter_map(|(member, piece)| {
        let most = |field: &Field, floor: f64| {
            loaded
                .strength
                .of(member, piece)
                .most(&loaded.actions.piece(field, member, piece), floor)
        };
        let now = most(field, 1.0);
        (now > aim).then(|| (now - aim) / (now - most(base, 0.0).min(aim)))
    });
    let share = shares.fold(0.0, f64::max);
    let safe = field.mix(base, [1.0 - share, share]);
    Ok(Field { factors: Factors::at(safe.factors.growing), ..safe })
}
