//! The symbol of each support, put together from what it holds.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::view::{View, on_page};
use crate::model::{Restraint, Support};
use crate::report::svg::canvas::{Canvas, Label, Path, UP, Xy, fractions, ink, left_of, turned};
use crate::words::number;

/// A triangle fits beside a member that is at least about 60° away.
const CLEAR: f64 = 0.5;

/// Draws every support, with each node where `place` puts it.
pub(super) fn draw(canvas: &mut Canvas, view: &View, place: impl Fn(usize) -> Xy) {
    for (node, support) in
        view.frame.nodes.iter().enumerate().filter_map(|(n, node)| Some((n, node.support?)))
    {
        if view.is_abutment(node) {
            continue;
        }
        // A node that slides or lifts off leaves its support behind.
        let can_part = support.capacities[..2].iter().any(|capacity| capacity.is_limited());
        let origin = if can_part { view.node(node) } else { place(node) };
        let stencil = |down: Xy| Stencil { origin, down: down * view.symbol };
        let rz = support.restraints[2];
        let clamped = rz == Restraint::Held;
        let mut symbol = match view.ground(node) {
            Some(down) => {
                stencil(down).bearing(clamped, support.restraints[..2] != [Restraint::Held; 2])
            }
            None if clamped => stencil(-UP).key(),
            None => Path::default(),
        };
        for axis in (0..2).filter(|&axis| matches!(support.restraints[axis], Restraint::Spring(_)))
        {
            symbol.append(
                stencil(ground_side(view, node, &support, [axis == 0, axis == 1], false)).spring(),
            );
        }
        if matches!(rz, Restraint::Spring(_)) {
            symbol.append(stencil(-UP).spiral());
        }
        for (way, capacity) in [on_page(support.axis), left_of(on_page(support.axis))]
            .into_iter()
            .zip(support.capacities)
            .filter(|(_, capacity)| capacity.least() == 0.0)
        {
            symbol.append(stencil(if capacity.negative == 0.0 { -way } else { way }).push());
        }
        canvas.draw(ink::SUPPORT, &symbol);
        if support.nominally_pinned {
            canvas.draw(ink::THIN, &stencil(-UP).spiral());
        }
    }
}

/// Writes beside each support what its symbol cannot show: its capacities, or that it is nominal.
pub(super) fn annotate(canvas: &mut Canvas, view: &View) {
    for (index, node) in view.frame.nodes.iter().enumerate().filter(|_| !view.is_crowded()) {
        let Some(support) = node.support else { continue };
        let bearings = view.frame.bearings.iter().filter(|bearing| bearing.node == index);
        let limits = bearings.map(|bearing| {
            let (name, capacity) = (["Rx", "Ry", "M"][bearing.freedom], bearing.capacity);
            match [0.0 - capacity.negative, capacity.positive]
                .map(|v| v.is_finite().then(|| number(v)))
            {
                [_, Some(most)] if capacity.is_even() => format!("|{name}| ≤ {most}"),
                [Some(least), None] => format!("{name} ≥ {least}"),
                [least, most] => [least, Some(name.into()), most].into_iter().flatten().join(" ≤ "),
            }
        });
        let text = support
            .nominally_pinned
            .then(|| "nominal pin".into())
            .into_iter()
            .chain(limits)
            .join(", ");
        if !text.is_empty() {
            let side = view.ground(index).unwrap_or(-UP);
            canvas.label(
                Label::new(text, ink::ASIDE, view.node(index), side).gap(28.0 * view.symbol),
            );
        }
    }
}

impl View<'_> {
    /// The side of a node on which its support stands, if that holds it in place at all.
    pub(super) fn ground(&self, node: usize) -> Option<Xy> {
        let support = self.frame.nodes[node].support?;
        let [x, y, clamped] = support.restraints.map(|restraint| restraint == Restraint::Held);
        (x || y).then(|| ground_side(self, node, &support, [x, y], clamped))
    }
}

/// A side for the ground: along a held axis, and away from the members.
fn ground_side(view: &View, node: usize, support: &Support, held: [bool; 2], clamped: bool) -> Xy {
    let x = on_page(support.axis);
    let ways = [(1, -left_of(x), 1.0), (1, left_of(x), -1.0), (0, -x, 1.0), (0, x, -1.0)];
    // The ground is on a side from which it can push.
    let pushes =
        |&(axis, _, sign): &(usize, Xy, f64)| held[axis] && support.capacities[axis].of(sign) > 0.0;
    let ways = ways.into_iter().filter(pushes).map(|(_, way, _)| way);
    // A wall stands square to its member; a triangle stays underneath if it can.
    let enough = if clamped { -0.7 } else { CLEAR };
    let cost = |way: &Xy| (view.obstruction(node, *way).max(enough) * 1e3).round() as i32;
    ways.min_by_key(cost).unwrap_or(-UP)
}

/// Draws in coordinates `[sideways, towards the ground]`, in pixels at full size.
struct Stencil {
    origin: Xy,
    down: Xy,
}

impl Stencil {
    fn at(&self, [side, depth]: [f64; 2]) -> Xy {
        self.origin + left_of(self.down) * side + self.down * depth
    }

    fn line<const N: usize>(&self, points: [[f64; 2]; N]) -> Path {
        Path::through(points.map(|point| self.at(point)))
    }

    fn ground(&self, depth: f64) -> Path {
        let hatching = fractions(6)
            .map(|t| 28.0 * t - 12.0)
            .map(|x| self.line([[x, depth], [x - 5.0, depth + 6.0]]));
        hatching.chain([self.line([[-16.0, depth], [16.0, depth]])]).collect()
    }

    /// A wall, a pin on a triangle, or either of them on rollers.
    fn bearing(&self, clamped: bool, rolls: bool) -> Path {
        let (mut symbol, depth) = match (clamped, rolls) {
            (true, false) => return self.ground(0.0),
            (true, true) => (
                self.line([[-13.0, 0.0], [13.0, 0.0], [13.0, 2.5], [-13.0, 2.5], [-13.0, 0.0]]),
                2.5,
            ),
            (false, _) => {
                let depth = if rolls { 13.0 } else { 17.0 };
                (self.line([[0.0, 0.0], [10.0, depth], [-10.0, depth], [0.0, 0.0]]), depth)
            }
        };
        if rolls {
            for side in [-6.0, 6.0] {
                symbol.append(Path::circle(self.at([side, depth + 3.0]), 3.0 * self.down.norm()));
            }
        }
        symbol.append(self.ground(if rolls { depth + 6.0 } else { depth }));
        symbol
    }

    /// The crossed square of a support that stops rotation alone.
    fn key(&self) -> Path {
        let square = self.line([
            [-7.0, -7.0],
            [7.0, -7.0],
            [7.0, 7.0],
            [-7.0, 7.0],
            [-7.0, -7.0],
            [7.0, 7.0],
        ]);
        [square, self.line([[7.0, -7.0], [-7.0, 7.0]])].into_iter().collect()
    }

    /// An arrow beside a support that pushes one way only.
    fn push(&self) -> Path {
        let head = self.line([[-25.5, 7.0], [-22.0, 1.0], [-18.5, 7.0]]);
        [self.line([[-22.0, 17.0], [-22.0, 1.0]]), head].into_iter().collect()
    }

    fn spring(&self) -> Path {
        let coils = (0..6).map(|k| [if k % 2 == 0 { 6.0 } else { -6.0 }, 9.5 + 3.0 * f64::from(k)]);
        let wire =
            [[0.0, 0.0], [0.0, 8.0]].into_iter().chain(coils).chain([[0.0, 26.0], [0.0, 32.0]]);
        [Path::through(wire.map(|point| self.at(point))), self.ground(32.0)].into_iter().collect()
    }

    fn spiral(&self) -> Path {
        let coil = fractions(48)
            .map(|t| self.origin + turned(self.down, (1.75 * t - 1.5) * TAU) * (4.0 + 12.0 * t));
        let anchor = self.line([[16.0, 0.0], [16.0, 7.0], [12.0, 7.0], [21.0, 7.0]]);
        [Path::through(coil), anchor].into_iter().collect()
    }
}
