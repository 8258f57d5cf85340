//! The external work load by load, as it is written by hand: each load times how far it moves.

use itertools::Itertools;

use super::{LoadPlace, LoadWork};
use crate::model::{Frame, Vector, to_global, to_local};
use crate::statics::{
    Actions, Deformation, Discontinuity, MemberLoads, Motion, Part, gauss, largest, turn,
};

/// Work below this share of the largest load times the largest movement is rounding.
const ROUNDING: f64 = 1e-10;

pub(super) fn terms(
    frame: &Frame,
    actions: &Actions,
    motion: &Motion,
    length: f64,
) -> Vec<LoadWork> {
    let size = largest(motion.hinges.iter().map(|hinge| hinge.amount.size(length)));
    let mut terms = Vec::new();
    for part in [Part::Growing, Part::Constant] {
        let loading = &actions.loading[part];
        let mut works: Vec<LoadWork> = Vec::new();
        let mut enter = |axis: usize,
                         (load, work): (f64, f64),
                         movement: f64,
                         point: Vector,
                         on: &dyn Fn() -> LoadPlace| {
            if load > 0.0 {
                works.push(LoadWork {
                    load,
                    travel: work / load,
                    grows: part == Part::Growing,
                    axis,
                    movement,
                    point,
                    on: on(),
                });
            }
        };
        for (index, (load, moved)) in loading.nodal.iter().zip(&motion.displacements).enumerate() {
            let node = &frame.nodes[index];
            for (axis, work) in by_component(*load, *moved).into_iter().enumerate() {
                enter(axis, work, moved[axis], node.point(), &|| LoadPlace::Node(index));
            }
        }
        for (member, loads) in loading.members.iter().enumerate() {
            for &(at, load) in &loads.points {
                let (load, moved) = (
                    turn(frame.members[member].axis, load, to_global),
                    movement(frame, motion, member, at),
                );
                for (axis, work) in by_component(load, moved).into_iter().enumerate() {
                    enter(axis, work, moved[axis], frame.point(member, at), &|| LoadPlace::Point {
                        member,
                        at,
                    });
                }
            }
            let Some((from, to)) =
                loads.lines.iter().flat_map(|line| line.over).minmax().into_option()
            else {
                continue;
            };
            let hinges = motion
                .hinges_in(member)
                .iter()
                .map(|hinge| hinge.at)
                .filter(|&at| from < at && at < to);
            let corners = [from]
                .into_iter()
                .chain(hinges)
                .chain([to])
                .dedup()
                .map(|at| (at, movement(frame, motion, member, at)))
                .collect_vec();
            for (axis, work) in line_work(frame, motion, member, loads).into_iter().enumerate() {
                let along = || corners.iter().map(|(at, moved)| (*at, moved[axis]));
                let sense: f64 = loads
                    .lines
                    .iter()
                    .map(|line| {
                        to_global(
                            frame.members[member].axis,
                            line.at(line.over[0].midpoint(line.over[1])),
                        )[axis]
                    })
                    .sum();
                let on = || LoadPlace::Line { member, corners: along().collect() };
                enter(
                    axis,
                    work,
                    work.1 / work.0 * sense.signum(),
                    frame.point(member, from.midpoint(to)),
                    &on,
                );
            }
        }
        let noise = ROUNDING * size * length * largest(works.iter().map(|term| term.load));
        terms.extend(works.into_iter().filter(|term| (term.load * term.travel).abs() > noise));
    }
    terms
}

/// The size and the work of each component of a load.
fn by_component(load: [f64; 3], movement: [f64; 3]) -> [(f64, f64); 3] {
    [0, 1, 2].map(|k| (load[k].abs(), load[k] * movement[k]))
}

/// The total and the work of a member's line loads, in x and in y.
fn line_work(
    frame: &Frame,
    motion: &Motion,
    member: usize,
    loads: &MemberLoads,
) -> [(f64, f64); 2] {
    let mut sums = [(0.0, 0.0); 2];
    for line in &loads.lines {
        let [mut from, last] = line.over;
        let hinges = motion.hinges_in(member).iter().map(|hinge| hinge.at);
        for to in hinges.filter(|&at| line.over[0] < at && at < last).chain([last]) {
            for (at, length) in gauss(2, from, to) {
                let load = to_global(frame.members[member].axis, line.at(at)) * length;
                for (sum, (load, work)) in sums
                    .iter_mut()
                    .zip(by_component(load.with(0.0), movement(frame, motion, member, at)))
                {
                    *sum = (sum.0 + load, sum.1 + work);
                }
            }
            from = to;
        }
    }
    sums
}

/// The global `[ux, uy, rz]` of the point of a member at which a load acts.
fn movement(frame: &Frame, motion: &Motion, member: usize, at: f64) -> [f64; 3] {
    let bar = &frame.members[member];
    let [start, end] =
        bar.nodes.map(|node| to_local(bar.axis, Vector::of(motion.displacements[node])));
    let hinges = motion.hinges_in(member);
    let sag: f64 = hinges.iter().map(|hinge| hinge.amount.rotation * (bar.length - hinge.at)).sum();
    let slope = (end.y - start.y - sag) / bar.length;
    let mut local = [start.x, start.y + slope * at, slope];
    let is_passed =
        |hinge: &&Discontinuity| hinge.at < at || (hinge.at == at && hinge.station.t == 1.0);
    for &Discontinuity { at: hinge, amount: Deformation { extension, rotation }, .. } in
        hinges.iter().filter(is_passed)
    {
        local = [local[0] + extension, local[1] + rotation * (at - hinge), local[2] + rotation];
    }
    turn(bar.axis, local, to_global)
}
