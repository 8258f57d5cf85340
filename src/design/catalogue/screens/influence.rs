//! How far other profiles could relieve a member that fails, by influence lines.
//!
//! By reciprocity, the change in one force is the work of its influence line on the deformations that the
//! new profiles add. If one stiffness alone is multiplied by r, that is at most max(r, 1/r) − 1 times the
//! work on its present deformation. Here the sizes of all such terms are summed, and half is added, since
//! they change together and hinges come and go.

use itertools::Itertools;
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::super::space::DesignSpace;
use super::LOADED;
use super::breaches::{Breach, Rule};
use super::hinges::{Hinge, Hinged, Ripe, reliefs};
use super::members::SURELY;
use super::reanalysis::Basic;
use super::shortfalls::{Ripeness, Shortfall, Sizes};
use crate::order::Order;
use crate::statics::{Forces, add_scaled};

const SAFETY: f64 = 1.5;
/// A hinge is far from closing if, held alone, it would pass yield by this share.
const FIRM: f64 = 0.1;
/// A section this near yield counts as one that may get a hinge, unless that would relieve it by less than this
/// share of what it would in a rigid frame, and so make a mechanism.
const RIPE: f64 = 0.7;
const LOOSE: f64 = 1e-4;
/// In another profile it is taken to keep this share of its thrust.
const KEPT_THRUST: f64 = 0.7;
/// One that is past yield may come to be of class 1 if this share of its squash load makes it so.
const WAVERING: f64 = 0.1;
/// In a bar that passes its checks, sagging gives about this share of the shortening at most.
const SAGGING: f64 = 0.25;
/// Less thrust can make a class better. A member is classed with one of these shares of its squash load taken
/// off: the first that leaves half as much excess as the last.
const UNLOADINGS: [f64; 5] = [0.25, 0.1, 0.04, 0.015, 0.006];
/// The step of a slope, as a share of a resistance. A slope this steep is a jump.
const STEP: f64 = 1e-6;
const STEEP: f64 = 100.0;

/// A state, ready for small changes.
struct Tangent<'s, 'a, 'f> {
    space: &'s DesignSpace<'s>,
    state: &'s mut Hinged<'a, 'f>,
    /// Those that turn.
    hinges: Vec<Hinge>,
    /// With them all, and with those alone that are far from closing.
    reliefs: [Reliefs; 2],
    /// Each member's deformations, less its hinges'.
    strains: Basic,
    /// Each with how much a unit of a hinge there would relieve it.
    ripe: Vec<(Ripe, f64)>,
}

/// How some hinges relieve each other, factorised.
struct Reliefs {
    is_open: Vec<bool>,
    factors: Cholesky<f64, Dyn>,
}

/// A utilisation as a plane in a member's basic forces, which holds until it loses so much thrust.
struct Excess {
    amount: f64,
    slopes: [f64; 3],
    unloading: f64,
}

/// The shortfall of the worst breach in each group. Each breach comes with the utilisation past which it is sure.
pub(super) fn shortfalls(
    space: &DesignSpace,
    pick: &[usize],
    state: &mut Hinged,
    mut breaches: Vec<(Breach, f64)>,
) -> Vec<Shortfall> {
    let tangent = breaches.first().and_then(|_| Tangent::new(space, state));
    let Some(mut tangent) = tangent else { return Vec::new() };
    breaches.order_by(|a, b| (b.0.used - b.1).total_cmp(&(a.0.used - a.1)));
    let mut found: Vec<Option<Shortfall>> = pick.iter().map(|_| None).collect();
    for (breach, limit) in breaches {
        if let Some(group) = space.groups[breach.member].filter(|&group| found[group].is_none()) {
            let threats = tangent.threats(breach, limit);
            found[group] = threats.map(|threats| tangent.shortfall(pick, group, &threats));
        }
    }
    found.into_iter().flatten().collect()
}

impl<'s, 'a, 'f> Tangent<'s, 'a, 'f> {
    /// `None` if the hinges make a mechanism.
    fn new(space: &'s DesignSpace<'s>, state: &'s mut Hinged<'a, 'f>) -> Option<Self> {
        let (frame, hinges) = (&*state.frame, state.turning().cloned().collect_vec());
        let all = DMatrix::from_vec(hinges.len(), hinges.len(), reliefs(frame, &hinges));
        let is_firm = hinges.iter().enumerate().map(|(k, own)| own.amount * all[(k, k)] > FIRM);
        let firm = Reliefs::new(all.clone(), is_firm.collect())?;
        let reliefs = [Reliefs::new(all, vec![true; hinges.len()])?, firm];
        let mut strains = frame.deformations(&state.response.moved);
        hinges
            .iter()
            .for_each(|own| add_scaled(&mut strains[own.member], -own.amount, &own.normal));
        let ripe =
            space.sized_members().flat_map(|(member, _)| state.ripe(member, RIPE)).collect_vec();
        let moved =
            state.frame.influences(&ripe.iter().map(|own| (own.member, own.normal)).collect_vec());
        let with_relief = |(own, moved): (Ripe, Vec<f64>)| {
            let (frame, hinge) = (&*state.frame, (own.member, own.normal));
            let relief = -frame.work(hinge, hinge, &moved);
            (relief > LOOSE * frame.work_on(hinge, own.normal)).then_some((own, relief))
        };
        let ripe = ripe.into_iter().zip(moved).filter_map(with_relief).collect();
        Some(Self { space, state, hinges, reliefs, strains, ripe })
    }

    fn shortfall(&self, pick: &[usize], group: usize, threats: &[Vec<Sizes>]) -> Shortfall {
        let mut ripeness = vec![Ripeness { used: 0.0, thrust: f64::INFINITY }; pick.len()];
        for (ripe, _) in &self.ripe {
            let Some(own) = self.space.groups[ripe.member].map(|own| &mut ripeness[own]) else {
                continue;
            };
            (own.used, own.thrust) =
                (own.used.max(ripe.used), own.thrust.min(-KEPT_THRUST * ripe.forces.n));
        }
        Shortfall::new(pick, self.state.frame.combination, group, threats, &ripeness)
    }

    /// Whether a section is past yield, and could shed that excess under a little less thrust.
    fn wavers(&self, &Ripe { member, forces, used, .. }: &Ripe) -> bool {
        let n = forces.n / used + WAVERING * self.state.resistances[member].capacity.np.least();
        used > SURELY && self.state.may_hinge(member, Forces { n, ..forces })
    }

    /// For each way in which a breach could be mended, the rates at which the groups bring it about.
    fn threats(&mut self, breach: Breach, limit: f64) -> Option<Vec<Vec<Sizes>>> {
        let Breach { member, rule, hinge, .. } = breach;
        let (resistance, groups) = (self.state.resistances[member], &self.space.groups);
        if self.ripe.iter().any(|(own, _)| groups[own.member] != groups[member] && self.wavers(own))
        {
            return None;
        }
        let mut excess =
            |share| self.excess(member, rule, share * resistance.capacity.np.least(), limit);
        let is_classed = match rule {
            Rule::Section(_) | Rule::HingeClass(_) => resistance.worst_class > 1,
            Rule::Buckling(_) => resistance.worst_class > 2,
            Rule::Shear | Rule::HingeShear(_) => false,
        };
        let Excess { amount, slopes, unloading } = if is_classed {
            let most = excess(UNLOADINGS[UNLOADINGS.len() - 1])?.amount;
            UNLOADINGS.into_iter().filter_map(excess).find(|own| own.amount >= most / 2.0)?
        } else {
            excess(0.0)?
        };
        let mut threats = vec![self.rates(member, slopes.map(|own| own / amount))];
        if is_classed {
            threats.push(self.rates(member, [unloading.recip(), 0.0, 0.0]));
        }
        let relied_on = hinge.map(|index| {
            // Restraint is denied by the hinges under the whole loads, and only a built-in member needs its own.
            let frame = &self.state.frame;
            let yields = SURELY * frame.factor / LOADED;
            let sure = match rule {
                Rule::Buckling(1.0) if frame.setting(member).is_fixed.contains(&true) => {
                    [1.0, yields]
                }
                Rule::Buckling(_) => [f64::NEG_INFINITY, yields],
                _ => [limit, 1.0],
            };
            self.closing(index, sure)
        });
        threats.extend(
            relied_on.into_iter().chain(self.freeing(member)).reduce(|a, b| greatest([a, b])),
        );
        Some(threats)
    }

    /// The same for the closing of a member's own firm hinges, which [`Self::rates`] takes to hold its forces.
    fn freeing(&self, member: usize) -> Option<Vec<Sizes>> {
        let own = self.hinges.iter().positions(|own| own.member == member);
        let firm = own.filter(|&index| self.reliefs[1].is_open[index]);
        firm.map(|index| self.closing(index, [1.0, f64::INFINITY])).reduce(|a, b| greatest([a, b]))
    }

    /// `None` if there is none. Within a class the rules are convex, or nearly, so they lie above the plane.
    fn excess(&mut self, member: usize, rule: Rule, unloading: f64, limit: f64) -> Option<Excess> {
        let (capacity, held) =
            (&self.state.resistances[member].capacity, self.state.frame.axial[member]);
        let sizes = [capacity.np.least(), capacity.mp.least(), capacity.mp.least()];
        let mut stepped = |k: usize, step: f64| {
            let mut change = [unloading, 0.0, 0.0];
            change[k] += step * sizes[k];
            let mut basic = self.state.response.forces[member];
            add_scaled(&mut basic, 1.0, &change);
            // Its bow follows its thrust.
            self.state.frame.axial[member] = held + change[0];
            let used = self.state.least_use(member, rule, basic);
            self.state.frame.axial[member] = held;
            used
        };
        let used = stepped(0, 0.0);
        let rises = [0, 1, 2].map(|k| (stepped(k, STEP) - stepped(k, -STEP)) / (2.0 * STEP));
        let slopes = [0, 1, 2].map(|k| rises[k] / sizes[k]);
        let amount = used - slopes[0] * unloading - limit;
        (amount > 0.0 && rises.iter().all(|own| own.abs() < STEEP)).then_some(Excess {
            amount,
            slopes,
            unloading,
        })
    }

    /// For each group, the most that a unit change of its sizes can do to the work of a member's forces on
    /// `slopes`. A hinge may close, so each is the greater of those with all of them and with the firm ones.
    fn rates(&mut self, member: usize, slopes: [f64; 3]) -> Vec<Sizes> {
        let moved = self.state.frame.influence((member, slopes));
        let work =
            |own: &Hinge| self.state.frame.work((own.member, own.normal), (member, slopes), &moved);
        let works = DVector::from_iterator(self.hinges.len(), self.hinges.iter().map(work));
        let amounts = self.reliefs.each_ref().map(|own| own.amounts(works.clone()));
        greatest(amounts.map(|own| self.works((member, slopes), moved.clone(), &own)))
    }

    /// The same for the share that a hinge loses of its excess over two `sure` utilisations: the one that it would
    /// have if it alone were held, and the one in the elastic frame.
    fn closing(&self, index: usize, sure: [f64; 2]) -> Vec<Sizes> {
        let (hinge, count) = (&self.hinges[index], self.hinges.len());
        let unit = DVector::from_fn(count, |row, _| f64::from(row == index));
        let spare = hinge.amount - (sure[0] - 1.0) / hinge.relief(self.state.frame, hinge);
        let alone = if hinge.elastic > sure[1] { 1.0 / (hinge.elastic - sure[1]) } else { 0.0 };
        let amounts = [self.reliefs[0].amounts(unit.clone()) / spare, unit * alone];
        greatest(amounts.map(|own| self.works((0, [0.0; 3]), vec![0.0; hinge.moved.len()], &own)))
    }

    /// For one influence line: a member's deformation, with the displacements that it causes, and the
    /// `amounts` by which the hinges turn besides.
    fn works(
        &self,
        imposed: (usize, [f64; 3]),
        mut moved: Vec<f64>,
        amounts: &DVector<f64>,
    ) -> Vec<Sizes> {
        let (frame, forces) = (&*self.state.frame, &self.state.response.forces);
        for (hinge, &amount) in self.hinges.iter().zip(amounts).filter(|own| *own.1 != 0.0) {
            add_scaled(&mut moved, amount, &hinge.moved);
        }
        let mut line = frame.deformations(&moved);
        add_scaled(&mut line[imposed.0], -1.0, &imposed.1);
        let mut rates = vec![Sizes::default(); self.space.whole.len()];
        for (hinge, amount) in self.hinges.iter().zip(amounts) {
            add_scaled(&mut line[hinge.member], -amount, &hinge.normal);
            let Some(group) = self.space.groups[hinge.member] else { continue };
            let axial = hinge.normal[0] * forces[hinge.member][0];
            rates[group].area += SAFETY * (amount * axial).abs();
            rates[group].moment += SAFETY * (amount * (1.0 - axial)).abs();
        }
        for (member, group) in self.space.sized_members() {
            let [stretching, bending] =
                frame.shared_work(member, line[member], self.strains[member]);
            let weight = frame.work_of_weight(member, line[member]);
            let own = &mut rates[group];
            own.area += SAFETY * (stretching + weight);
            own.inertia +=
                SAFETY * if frame.is_bar(member) { SAGGING * stretching } else { bending };
        }
        for (ripe, relief) in &self.ripe {
            let work = frame.work_on((ripe.member, ripe.normal), line[ripe.member]);
            self.space.groups[ripe.member]
                .into_iter()
                .for_each(|own| rates[own].excess += SAFETY * work.abs() / relief);
        }
        for (group, own) in rates.iter_mut().enumerate() {
            own.area += SAFETY * frame.work_of_nodal_weight(group, &moved);
        }
        rates
    }
}

impl Reliefs {
    fn new(mut matrix: DMatrix<f64>, is_open: Vec<bool>) -> Option<Self> {
        for closed in is_open.iter().positions(|own| !own) {
            matrix.fill_row(closed, 0.0);
            matrix.fill_column(closed, 0.0);
            matrix[(closed, closed)] = 1.0;
        }
        Some(Self { is_open, factors: matrix.cholesky()? })
    }

    /// Those that take away some gains in the open hinges' utilisations.
    fn amounts(&self, mut gains: DVector<f64>) -> DVector<f64> {
        gains.iter_mut().zip(&self.is_open).for_each(|(own, &is_open)| *own *= f64::from(is_open));
        self.factors.solve_mut(&mut gains);
        gains
    }
}

fn greatest([first, second]: [Vec<Sizes>; 2]) -> Vec<Sizes> {
    first.into_iter().zip(second).map(|(own, other)| own.with(other, f64::max)).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::super::checker::Checker;
    use super::super::super::seeded::{any_design, any_frame, loaded, seeds};
    use super::super::trial::Trial;
    use super::*;
    use crate::Options;
    use crate::parallel::each;
    use crate::statics::{dot, largest};

    /// For forces of one design, each as a share of its resistance: the change that other profiles are allowed, and
    /// the change that analysing them again shows.
    fn changes(seed: u64) -> Option<Vec<[f64; 2]>> {
        let mut random = Rng::with_seed(seed);
        let problem = loaded(&any_frame(seed, &mut random), 1.0);
        let space = DesignSpace::new(&problem).unwrap();
        let (checker, pick) =
            (Checker::new(&space, false, &Options::default()), any_design(&space, &mut random));
        let (model, trial) = (&checker.screens.as_ref()?.model, Trial::new(&checker, &pick));
        let mut frame = model.first_order(&pick, 0)?;
        let uses = trial.resistances.iter().enumerate();
        let factor = (0.8 + 0.7 * random.f64())
            / largest(uses.map(|(k, own)| own.linear_use(frame.greatest_linear(k))));
        frame.load_to(factor);
        let mut state = Hinged::new(&mut frame, &trial.resistances, trial.terms(1.0))?;
        let (before, mut tangent) =
            (state.response.forces.clone(), Tangent::new(&space, &mut state)?);
        let change = |_| {
            let (member, mut slopes) = (random.usize(..before.len()), [0.0; 3]);
            let (capacity, force) = (&trial.resistances[member].capacity, random.usize(..3));
            slopes[force] = if force == 0 { capacity.np } else { capacity.mp }.least().recip();
            let (rates, group) = (tangent.rates(member, slopes), space.groups[member]?);
            let [shortfall, freeing] = [Some(rates), tangent.freeing(member)]
                .map(|own| own.map(|own| tangent.shortfall(&pick, group, &[own])));
            let (mut other, drawn) = (pick.clone(), any_design(&space, &mut random));
            for group in (0..pick.len()).filter(|_| random.bool()) {
                other[group] = drawn[group];
            }
            let share = |own: &Shortfall| checker.shortfalls.share(own, &other, 1.0);
            let holds = freeing.is_none_or(|own| share(&own).is_some_and(|own| own <= 1.0));
            let allowed = share(&shortfall?).filter(|own| holds && (1e-6..=0.5).contains(own))?;
            let (again, mut frame) = (Trial::new(&checker, &other), model.first_order(&other, 0)?);
            frame.load_to(factor);
            let after = Hinged::new(&mut frame, &again.resistances, again.terms(1.0));
            // One that fails anyway may be ruled out for any reason.
            let after = after.filter(|own| own.utilisation([1.0, 1.0]) <= 1.0)?.response.forces;
            Some([allowed, (dot(slopes, after[member]) - dot(slopes, before[member])).abs()])
        };
        Some((0..100).filter_map(change).collect())
    }

    #[test]
    fn other_profiles_change_a_force_by_what_its_influence_line_allows() {
        let all =
            each(&seeds(400).collect_vec(), |&seed| changes(seed)).into_iter().flatten().concat();
        let count =
            |counts: fn(f64, f64) -> bool| all.iter().filter(|own| counts(own[0], own[1])).count();
        let near = count(|allowed, found| found > allowed / (2.0 * SAFETY));
        let past = count(|allowed, found| found > allowed + super::super::MARGIN);
        let excess = all.iter().map(|[allowed, found]| found - allowed).fold(0.0, f64::max);
        println!(
            "{} forces; {near} use half their bound, and {past} pass it and the margin; by {excess}",
            all.len()
        );
        assert!(all.len() > 500 && 20 * near > all.len() && 500 * past < all.len());
    }
}
