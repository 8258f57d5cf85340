//! Conditions on the force that a pin-ended strut attracts in a frame that could stand without it.
//!
//! `check` fails a frame that buckles below its loads and before any yield. So in the elastic frame a
//! strut shortens by at most π² I / (A L), times the frame's elastic utilisation if that is more than 1.
//! This is a limit on a movement, and gives an energy cut. Only the utilisation is an estimate.

use std::f64::consts::PI;

use itertools::Itertools;

use super::super::energy::{Energy, EnergyCut, Gauge, work};
use super::super::relax;
use super::super::space::{Choice, DesignSpace, Pick, Range, Table};
use super::reanalysis::{Reanalysed, Reanalysis};
use super::resistances::Resistances;
use crate::check::Stressed;

/// A strut matters if it carries this share of Euler's load in the reference design, and if the rest of
/// the frame would take the second share of a force along it.
const NEAR: f64 = 0.15;
const REDUNDANT: f64 = 0.02;
const MOST_STRUTS: usize = 8;
/// Euler's load is raised by this factor, and an estimate of utilisation by the second.
const MARGIN: f64 = 1.02;
const DOUBT: f64 = 1.25;

pub(super) struct Euler<'a> {
    /// Each of its sets of limits is of one group's struts.
    energy: Energy<'a>,
}

impl<'a> Euler<'a> {
    /// `None` if no strut matters.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick) -> Option<Self> {
        let ultimate = space.frame.combinations.iter().positions(|own| own.ultimate);
        let energy = Energy::of(space, reference, ultimate.collect(), |energy, stressed, _| {
            let groups = 0..space.whole.len();
            Some(groups.map(|group| gauges(energy, stressed, group)).collect())
        })?;
        Some(Self { energy })
    }

    /// For each set of struts, the condition that a blend of the designs of a range breaks most.
    pub fn cuts(
        &self,
        model: &Reanalysis,
        resistances: &Resistances,
        range: &Range,
        shares: &[f64],
    ) -> Vec<EnergyCut> {
        let space = self.energy.space;
        let each = self.energy.cuts(range, shares).into_iter().filter_map(|(limited, mut cut)| {
            let near = relax::rounded(space, range, shares);
            let frame = model.first_order(&near, limited.combination)?;
            let (least, excess) = utilisation(space, resistances, &frame, range);

            // The limit is times `least + excess`, and a product of two choices is no table. So the excess is
            // charged at the limit of the blend's slenderest strut, and a stouter one pays for all there can be.
            let limit = |choice: usize| -limited.gauges[0].rest.values[choice];
            let blended =
                range.iter().flatten().filter(|&&own| shares[own] > 0.0 && limit(own) > 0.0);
            let charged = blended.map(|&own| limit(own)).min_by(f64::total_cmp)?;
            let most = excess.extremes(range)[1];
            cut.table.add(-charged, &excess);
            for &choice in range.iter().flatten() {
                cut.table.values[choice] -=
                    limit(choice) * (least - 1.0) + (limit(choice) - charged).max(0.0) * most;
            }
            Some(cut)
        });
        each.collect()
    }
}

/// The elastic utilisation of a range's designs, by the forces of one of them: the least that it can be, or
/// 1, and what each choice may add. A lighter member is taken to shed nothing.
fn utilisation(
    space: &DesignSpace,
    resistances: &Resistances,
    frame: &Reanalysed,
    range: &Range,
) -> (f64, Table) {
    let (mut used, mut least) = (space.table(0.0, range, |_| 0.0), 1.0_f64);
    for (member, group) in space.groups.iter().enumerate() {
        let forces = frame.greatest_linear(member);
        let Some(group) = *group else {
            least = least.max(DOUBT * resistances.of(member, &[]).linear_use(forces));
            continue;
        };
        for &choice in &range[group] {
            used.values[choice] =
                used.values[choice].max(DOUBT * resistances.chosen[choice].linear_use(forces));
        }
    }
    let least = range.iter().map(|choices| used.spread(choices)[0]).fold(least, f64::max);
    used.values.iter_mut().for_each(|own| *own = (*own - least).max(0.0));
    (least, used)
}

/// The shortening of a group's struts, each as a share of that under Euler's load in the reference design.
fn gauges(energy: &Energy, stressed: &Stressed, group: usize) -> Vec<Gauge> {
    let (space, statics) = (energy.space, &stressed.structure.statics);
    let gyration = |choice: &Choice| choice.stiffness[1] / choice.stiffness[0];
    let reference = gyration(&space.choices[energy.reference[group]]);
    let rest = space.table(1.0, &space.whole, |choice| {
        if choice.group == group { -MARGIN * gyration(choice) / reference } else { 0.0 }
    });
    let moved = statics.gather(&stressed.response.displacements);
    let gauge = |(member, _): (usize, usize)| {
        let (bar, mut forces) = (&statics.frame.members[member], vec![0.0; moved.len()]);
        let limit = PI * PI * reference / bar.length;
        statics.entries(member).for_each(|(equation, row)| forces[equation] -= row[0] / limit);
        let used = Some(work(&forces, &moved)).filter(|&used| used > NEAR)?;
        let flexibility = work(&forces, &energy.strains.solve(&energy.stiffnesses(), &forces)?);
        let own = bar.length / stressed.structure.compliances[member].rigidity.ea / (limit * limit);
        (flexibility < (1.0 - REDUNDANT) * own)
            .then(|| (used, Gauge { forces, rest: rest.clone() }))
    };
    let struts =
        space.sized_members().filter(|own| own.1 == group && statics.pinned[own.0] == [true; 2]);
    let ranked = struts.filter_map(gauge).sorted_by(|a, b| b.0.total_cmp(&a.0));
    ranked.take(MOST_STRUTS).map(|own| own.1).collect()
}
