//! The lower bound theorem: a load is safe if some field in equilibrium with it breaks yield nowhere.

use super::ROUNDING;
use crate::collapse::Loaded;
use crate::error::{Error, Result};
use crate::model::{Restraint, to_local};
use crate::statics::{Field, Part, Piece, add_scaled, largest, turn};

/// The load factor that a field proves safe.
pub(crate) fn lower_bound(loaded: &Loaded, field: &Field) -> Result<f64> {
    if utilisation(loaded, field)? > 1.0 + ROUNDING {
        return Err(Error::unproven("the forces break yield"));
    }
    if field.factors.constant != 1.0 && loaded.actions.has_constant() {
        return Err(Error::unproven("the forces do not carry the constant loads"));
    }
    Ok(field.factors.growing)
}

/// The largest utilisation anywhere along any member, of a field that must be in equilibrium.
pub(crate) fn utilisation(loaded: &Loaded, field: &Field) -> Result<f64> {
    let imbalance = imbalance(loaded, field);
    let utilisation = loaded.strength.utilisation(&loaded.actions, field);
    for (element, face) in loaded.strength.one_way() {
        let forces = loaded.actions.piece(field, element, 0).along(face.normal);
        if forces.extremes().any(|t| forces.at(t) > face.limit) {
            let element = loaded.frame().describe(element);
            return Err(Error::unproven(format!("{element} acts in a way that it cannot")));
        }
    }
    if imbalance <= ROUNDING && utilisation.is_finite() {
        return Ok(utilisation);
    }
    Err(Error::unproven("the forces are not in equilibrium"))
}

/// The largest unbalanced force on a node or a length of member, as a share of the largest load.
pub(crate) fn imbalance(loaded: &Loaded, field: &Field) -> f64 {
    let load = largest(Part::BOTH.map(|part| field.factors[part] * loaded.load_size(part)));
    let residual = unbalanced(loaded, field);
    if residual == 0.0 { 0.0 } else { residual / load }
}

/// The same as a moment.
pub(crate) fn unbalanced(loaded: &Loaded, field: &Field) -> f64 {
    let (frame, statics) = (loaded.frame(), loaded.statics);
    let levers = frame.kind.levers(statics.span);
    let size = |at_node: [f64; 3]| largest([0, 1, 2].map(|k| at_node[k] * levers[k]));
    let size_in_member = |[n, v, m]: [f64; 3]| largest([n * statics.length, v * statics.span, m]);
    let mut sums = vec![[0.0; 3]; frame.nodes.len()];
    for (loading, factor) in loaded.actions.loading.factored(field.factors) {
        sums.iter_mut().zip(&loading.nodal).for_each(|(sum, load)| add_scaled(sum, factor, load));
    }
    let mut residuals = Vec::new();
    for (index, member) in frame.members.iter().enumerate() {
        let ends = walk(loaded, field, index, |residual| residuals.push(size_in_member(residual)));
        for (end, on_member) in ends.into_iter().enumerate() {
            add_scaled(
                &mut sums[member.nodes[end]],
                -1.0,
                &frame.kind.to_node(member.axis, on_member),
            );
            if loaded.statics.pinned[index][end] {
                residuals.push(on_member[2]);
            }
            if !statics.carried(index)[0] {
                residuals.push(on_member[0]);
            }
        }
    }
    let mut sums: Vec<[f64; 3]> =
        frame.nodes.iter().zip(sums).map(|(node, sum)| turn(node.axis(), sum, to_local)).collect();
    for (element, bearing) in (frame.members.len()..).zip(&frame.bearings) {
        let forces = loaded.actions.piece(field, element, 0).at(0.0);
        let mut left = [0.0; 3];
        left[bearing.freedom] =
            sums[bearing.node][bearing.freedom] + if bearing.turns() { forces.m } else { forces.n };
        residuals.push(size(left));
    }
    for (node, sum) in frame.nodes.iter().zip(&mut sums) {
        (0..3).filter(|&k| node.restraints()[k] != Restraint::Free).for_each(|k| sum[k] = 0.0);
        residuals.push(size(*sum));
    }
    largest(residuals)
}

/// Reports what is unbalanced along a member, and returns the local forces that its nodes put on it.
fn walk(
    loaded: &Loaded,
    field: &Field,
    member: usize,
    mut report: impl FnMut([f64; 3]),
) -> [[f64; 3]; 2] {
    let parts = || {
        loaded
            .actions
            .loading
            .factored(field.factors)
            .map(|(loading, factor)| (&loading.members[member], factor))
    };
    // What the rest of the member puts on the length before a section, with the loads there added.
    let beyond = |piece: &Piece, t: f64| [piece.n.at(t), -piece.shear(t), piece.m.at(t)];
    let with_loads = |mut sum: [f64; 3], x: f64, sign: f64| {
        for (loads, factor) in parts() {
            loads
                .points
                .iter()
                .filter(|(at, _)| *at == x)
                .for_each(|(_, load)| add_scaled(&mut sum, sign * factor, load));
        }
        sum
    };
    let pieces = loaded.actions.diagram(field, member).pieces;
    for pair in pieces.windows(2) {
        let mut residual = with_loads(beyond(&pair[1], 0.0), pair[1].from, 1.0);
        add_scaled(&mut residual, -1.0, &beyond(&pair[0], 1.0));
        report(residual);
    }
    for piece in &pieces {
        // N′ = −w along and M″ = w across. Both sides are linear, so two points settle them.
        for t in [0.0, 1.0] {
            let curvature = 2.0 * piece.m.0[2] + 6.0 * piece.m.0[3] * t;
            let mut residual = [piece.n.slope(t), -curvature / piece.width(), 0.0];
            for (loads, factor) in parts() {
                let lines = loads
                    .lines
                    .iter()
                    .filter(|line| line.over[0] < piece.to && piece.from < line.over[1]);
                lines.for_each(|line| {
                    add_scaled(
                        &mut residual,
                        factor * piece.width(),
                        &line.at(piece.position(t)).with(0.0),
                    )
                });
            }
            report(residual);
        }
    }
    let (first, last) = (&pieces[0], &pieces[pieces.len() - 1]);
    [
        with_loads(beyond(first, 0.0), 0.0, 1.0).map(|force| -force),
        with_loads(beyond(last, 1.0), last.to, -1.0),
    ]
}
