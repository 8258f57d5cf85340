//! A choice of redundants, so that every field in equilibrium can be written by their values.

use itertools::Itertools;
use nalgebra::DMatrix;

use super::measure::{Measure, isolate};
use super::space::Space;
use super::{Cause, Redundants};
use crate::order::Ordered;
use crate::statics::{Factors, Field, Part, Parts};

/// Redundants are for reading and for setting by hand, which suits only small frames.
const MOST_MEMBERS: usize = 40;
const MOST_REDUNDANTS: usize = 12;

/// The redundants of a small frame, with their values in the field `at_collapse`.
pub(super) fn choose(space: &Space, at_collapse: &Field) -> Option<Redundants> {
    let (setting, sites) = (space.setting, space.sites);
    if setting.frame().members.len() > MOST_MEMBERS
        || sites.len() - space.freedoms() > MOST_REDUNDANTS
    {
        return None;
    }
    // Equilibrium decides the earliest sites that it can, which leaves the supports as redundants.
    let lateness = |&site: &usize| {
        [Cause::Joint, Cause::Axial, Cause::Support]
            .iter()
            .position(|&cause| cause == sites[site].cause)
    };
    let order = (0..sites.len()).ordered_by_key(lateness).collect_vec();
    let measures = order.iter().map(|&site| Measure::site(site)).collect_vec();
    let decided = isolate(setting.frame(), space.basis.clone(), &measures.iter().collect_vec());
    let sections = (0..sites.len())
        .filter(|&site| decided.iter().all(|(k, _)| order[*k] != site))
        .collect_vec();
    let mut particular = fields(space, &sections)?;
    let units = particular.split_off(2);
    Some(Redundants {
        optimum: sections.iter().map(|&site| setting.force(at_collapse, &sites[site])).collect(),
        sections,
        units,
        particular: Parts { growing: particular.pop()?, constant: particular.pop()? },
    })
}

/// The field of each part of the loads, then of each redundant. Forces that reach no critical
/// section are left as small as they can be.
fn fields(space: &Space, redundants: &[usize]) -> Option<Vec<Field>> {
    let (statics, actions) = (&space.setting.statics, &space.setting.actions);
    let (members, equations) = (statics.pinned.len(), statics.equation_count);
    let units = [1.0 / statics.length, 1.0, 1.0];
    let mut matrix = DMatrix::<f64>::zeros(equations + redundants.len(), 3 * members);
    let mut sides = DMatrix::<f64>::zeros(matrix.nrows(), 2 + redundants.len());
    let mut enter = |row: usize, member: usize, coefficients: [f64; 3]| {
        for k in (0..3).filter(|&k| statics.carried(member)[k]) {
            matrix[(row, 3 * member + k)] += coefficients[k] * units[k];
        }
    };
    for member in 0..members {
        statics
            .entries(member)
            .for_each(|(equation, coefficients)| enter(equation, member, coefficients));
    }
    for (k, site) in redundants.iter().map(|&site| &space.sites[site]).enumerate() {
        enter(equations + k, site.station.member, actions.basic(site.station, site.unit));
        sides[(equations + k, 2 + k)] = site.scale();
        for (column, part) in Part::BOTH.into_iter().enumerate() {
            sides[(equations + k, column)] = -actions.free_work(site.station, site.unit)[part];
        }
    }
    for (column, part) in Part::BOTH.into_iter().enumerate() {
        let loads = statics.gather(&actions.equivalent[part]);
        loads.into_iter().enumerate().for_each(|(equation, load)| sides[(equation, column)] = load);
    }
    let forces = matrix.transpose() * (&matrix * matrix.transpose()).cholesky()?.solve(&sides);
    let field = |case: usize| Field {
        forces: (0..members)
            .map(|member| [0, 1, 2].map(|k| forces[(3 * member + k, case)] * units[k]))
            .collect(),
        factors: Part::BOTH.get(case).map_or_else(Factors::default, |&part| Factors::only(part)),
    };
    Some((0..sides.ncols()).map(field).collect())
}
