//! The checks of members in a state that is known only nearly.

use std::cell::OnceCell;

use itertools::Itertools;

use super::hinges::{Hinge, Hinged};
use super::reanalysis::Reanalysed;
use crate::check::Prismatic;
use crate::statics::Forces;

/// A class can jump, so a check counts only as it stands under both of these multiples of the forces.
const DOUBTS: [Forces; 2] = [Forces { n: 1.0, m: 1.0 }, Forces { n: 0.99, m: 1.02 }];
/// A hinge has surely formed if the elastic frame would use its section this much.
pub(super) const SURELY: f64 = 1.03;
/// The critical factor is sought up to this, in so many halvings.
const HIGHEST: f64 = 64.0;
const HALVINGS: usize = 8;

impl Hinged<'_, '_> {
    /// The greatest utilisation, if that is more than `least`. The search ends at one of `enough`.
    pub fn utilisation(&self, [least, enough]: [f64; 2]) -> f64 {
        let (mut most, critical) = (self.forbidden_use.max(least), OnceCell::new());
        for (member, &basic) in self.response.forces.iter().enumerate() {
            if most <= enough {
                most = most.max(self.shear(member, basic)).max(self.stress(member, most));
            }
            if most <= enough {
                let held = |thrust: f64, euler: f64| {
                    let credit =
                        self.restraints(member).map(|own| own.0).fold(f64::INFINITY, f64::min);
                    let thrust = thrust - self.frame.linear[member][0];
                    let in_frame = || thrust * critical.get_or_init(|| critical_factor(self.frame));
                    if credit > 1.0 { in_frame().min(credit * euler) } else { euler }
                };
                most = most.max(self.buckling(member, basic, most, &held).unwrap_or(0.0));
            }
        }
        most
    }

    /// At the ends.
    pub fn shear(&self, member: usize, basic: [f64; 3]) -> f64 {
        let at = |place| self.frame.shear(member, basic, place);
        let most =
            if self.is_factored() { at(0).max(at(self.frame.places(member) - 1)) } else { 0.0 };
        most / self.resistances[member].shear
    }

    /// In class 3 or 4, if it is more than `least`.
    fn stress(&self, member: usize, least: f64) -> f64 {
        let (resistance, basic) = (self.resistances[member], self.response.forces[member]);
        let may_pass = |forces: Forces| resistance.most_use(forces) > least;
        if resistance.worst_class < 3
            || !self.is_factored()
            || !may_pass(self.frame.greatest(member, basic))
        {
            return 0.0;
        }
        let diagram = self.frame.diagram(member, basic);
        let places = (0..self.frame.places(member)).map(|place| diagram(place).1);
        let stress = |forces| resistance.rules.stress(forces, resistance.rules.class(forces));
        let used = |forces| self.undoubted(least, |doubt| stress(times(forces, doubt)));
        let most = places.filter(|&forces| may_pass(forces)).map(used).fold(0.0, f64::max);
        if most > least && self.may_shed(member) { 0.0 } else { most }
    }

    /// By 6.3.1 and 6.61, if it is more than `least`. `held` gives the Ncr that its restraint allows, from
    /// what its own loads add to its thrust and from Euler's load.
    pub fn buckling(
        &self,
        member: usize,
        basic: [f64; 3],
        least: f64,
        held: &dyn Fn(f64, f64) -> f64,
    ) -> Option<f64> {
        let resistance = self.resistances[member];
        let (rules, setting) = (&resistance.rules, self.frame.setting(member));
        let euler =
            (setting.buckles_alone && basic[0] < 0.0).then(|| rules.euler(setting.length))??;
        let (diagram, last) = (self.frame.diagram(member, basic), self.frame.places(member) - 1);
        let [start, middle, end] = [0, last / 2, last].map(|place| diagram(place).1);

        // Most members are far from failing, and a rough sum passes them over.
        let n = resistance.shares(self.frame.greatest(member, basic)).n;
        let n = n.max(-basic[0] / euler) + 0.65 * n.min(-basic[0] / euler);
        let (ends, middle) = (start.m.abs().max(end.m.abs()), middle.m.abs());
        let moment = (0.2 * ends + 0.8 * middle).max(0.4 * ends).max(middle);
        if n + (1.0 + 0.8 * n) * resistance.shares(Forces { n: 0.0, m: moment }).m <= least {
            return None;
        }
        let thrusts = || (0..=last).map(|place| -diagram(place).1.n);
        let (low, high) = (thrusts().fold(f64::MAX, f64::min), thrusts().fold(0.0, f64::max));
        let unheld = (low > 0.0).then_some(euler * high / low)?;
        let used = |critical: f64| {
            self.undoubted(least, |doubt| {
                let forces = (0..=last).map(&diagram).map(|(x, own)| (x, times(own, doubt)));
                rules.buckling(setting, forces, critical, self.terms.is_lenient).unwrap_or(0.0)
            })
        };
        let alone = Some(used(unheld)).filter(|&own| own > least)?;
        let held = held(high + basic[0], euler);
        Some(if held > unheld { used(held) } else { alone })
    }

    /// The most that `check` lets a member's Ncr be, over Euler's load, each with the hinge that shows it.
    pub fn restraints(&self, member: usize) -> impl Iterator<Item = (f64, Option<usize>)> {
        let surest = |counts: &dyn Fn(&Hinge) -> bool| {
            let sure =
                self.turning().enumerate().filter(|own| own.1.elastic > SURELY && counts(own.1));
            sure.max_by(|a, b| a.1.elastic.total_cmp(&b.1.elastic)).map(|own| own.0)
        };
        let fixed =
            self.frame.setting(member).is_fixed.into_iter().positions(|own| own).collect_vec();
        let all = match (self.frame.is_bar(member), surest(&|_| true)) {
            (true, _) => vec![(1.0, None)],
            (_, None) => vec![(f64::INFINITY, None)],
            (_, any) if fixed.is_empty() => vec![(1.0, any)],
            (_, any) => {
                let own = surest(&|own| {
                    own.member == member && fixed.iter().all(|end| !own.is_at(1 - end))
                });
                [(Prismatic::BUILT_IN, any)].into_iter().chain(own.map(|_| (1.0, own))).collect()
            }
        };
        all.into_iter()
    }

    /// The least utilisation under the doubts, or any that is below `least`.
    fn undoubted(&self, least: f64, used: impl Fn(Forces) -> f64) -> f64 {
        let doubts = DOUBTS.into_iter().take(1 + usize::from(self.terms.is_lenient));
        doubts
            .fold(f64::INFINITY, |own, doubt| if own > least { own.min(used(doubt)) } else { own })
    }
}

fn times(forces: Forces, by: Forces) -> Forces {
    Forces { n: by.n * forces.n, m: by.m * forces.m }
}

/// From above, as a multiple of the present loads.
fn critical_factor(frame: &Reanalysed) -> f64 {
    let (mut low, mut high) = (1.0, HIGHEST);
    for _ in 0..HALVINGS {
        let middle = f64::sqrt(low * high);
        *(if frame.stands(middle) { &mut low } else { &mut high }) = middle;
    }
    if high < HIGHEST { high } else { f64::INFINITY }
}
