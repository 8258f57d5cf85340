//! Whether a frame would peak below its loads, by virtual work on its deflected shape.
//!
//! In second order a mechanism's hinges must also absorb the work of the axial forces on the deflection. The forces of
//! first order balance the loads alone, so that is the work of all that a state adds to them.

use super::super::mechanisms::Mechanism;
use super::DOUBTED;
use super::hinges::Hinged;
use crate::statics::largest;

/// A mechanism that is used less than this in first order is passed over.
const NEAR: f64 = 0.6;
/// The lowest load factor whose deflection is taken for that at the peak.
const LOWEST: f64 = 0.96;
/// The share of the work on a deflection that is counted on.
const COUNTED: f64 = 0.7;
/// Where bowing takes a third of that work away, a mechanism stiffens as it moves and the load can go on rising.
/// It may take this share.
const RELIEVED: f64 = 0.1;
/// A hinge plays no part if it turns less than this share of the most.
const SLIGHT: f64 = 0.05;

impl Hinged<'_, '_> {
    /// The least that the greatest utilisation of a mechanism can be, if that is past a limit. A beam's sag can turn its
    /// thrust to tension, so the state must be near the whole loads, and is refined twice to allow for that.
    pub fn sure_mechanism_use(
        self,
        mechanisms: &[Mechanism],
        pick: &[usize],
        limit: f64,
    ) -> Option<f64> {
        (self.frame.factor >= LOWEST && self.mechanism_use(mechanisms, pick, 1.0) > limit)
            .then_some(())?;
        let used =
            |state: &Self| state.mechanism_use(mechanisms, pick, COUNTED) - state.frame.skew();
        let state = self.refined()?;
        let before = Some(used(&state)).filter(|&own| own > limit)?;
        let state = state.refined()?;
        let last = state.doubts().map(|_| used(&state))?;
        let (relief, added) =
            ((last - before).abs(), last - state.mechanism_use(mechanisms, pick, 0.0));
        let fails = |own: &&Mechanism| {
            state.mechanism_use(std::slice::from_ref(own), pick, COUNTED) > limit
        };
        let may_stand = || mechanisms.iter().filter(fails).any(|own| state.may_stand_as(own));
        Some(last - DOUBTED * relief)
            .filter(|&own| own > limit && relief < RELIEVED * added && !may_stand())
    }

    /// Whether a mechanism bends a member that may shed its thrust, and so carry more.
    fn may_stand_as(&self, mechanism: &Mechanism) -> bool {
        let most = largest(mechanism.hinges.iter().map(|own| own.amount.rotation));
        let mut turning =
            mechanism.hinges.iter().filter(|own| own.amount.rotation.abs() > SLIGHT * most);
        turning.any(|own| self.may_shed(own.station.member))
    }

    /// The greatest utilisation of any mechanism under the whole loads, with a share of the work on this deflection.
    pub fn mechanism_use(&self, mechanisms: &[Mechanism], pick: &[usize], share: f64) -> f64 {
        let own = mechanisms.iter().filter(|own| own.combination == self.frame.combination);
        let used = |own: &Mechanism| {
            let added = share * self.work_on_deflection(own)?;
            Some((own.work.at(pick) + added) / own.dissipation.at(pick))
        };
        own.filter(|own| own.utilisation(pick) > NEAR).filter_map(used).fold(0.0, f64::max)
    }

    /// `None` if a hinge is in no member.
    fn work_on_deflection(&self, mechanism: &Mechanism) -> Option<f64> {
        let each = mechanism.hinges.iter().map(|hinge| {
            let member = hinge.station.member;
            let basic = self.response.forces.get(member).filter(|_| !hinge.is_point)?;
            Some(self.frame.beyond_linear(member, *basic, hinge.at).work(hinge.amount))
        });
        each.sum()
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::checker::Checker;
    use super::super::super::space::DesignSpace;
    use super::super::reanalysis::Reanalysis;
    use super::super::trial::Trial;
    use super::*;
    use crate::{Frame, Options};

    /// Timoshenko and Gere, Theory of Elastic Stability, chapter 1: the moment at the base is H tan(kL) / k.
    #[test]
    fn a_cantilevers_hinge_also_absorbs_the_work_of_its_thrust_on_its_tilt_and_its_sway() {
        let frame: Frame = "nodes = { A = [0, 0], B = [0, 4] }
            supports.A = 'fixed'
            sections.s = { family = 'HEB', steel = 'S355', min_width = 0.2 }
            members.AB = { from = 'A', to = 'B', section = 's' }
            loads = [{ node = 'B', fx = 10, fy = -600 }]"
            .parse()
            .unwrap();
        let space = DesignSpace::new(&frame).unwrap();
        let (pick, mut checker) =
            (space.lightest(), Checker::new(&space, false, &Options::default()));
        assert!(checker.learn_peak(&pick, 0));
        let (model, trial) =
            (Reanalysis::new(&space, pick.clone()).unwrap(), Trial::new(&checker, &pick));
        let mechanism = &checker.mechanisms[0];
        let turn: f64 = mechanism.hinges.iter().map(|own| own.amount.rotation.abs()).sum();
        // An HEB 200 has I = 5696 cm⁴.
        let k = f64::sqrt(600.0 / (210e6 * 5696e-8));
        for way in [1.0, -1.0] {
            let mut own = model.first_order(&pick, 0).unwrap();
            let state = Hinged::new(&mut own, &trial.resistances, trial.terms(way)).unwrap();
            let wanted = (10.0 + way * 600.0 / 200.0) * (4.0 * k).tan() / k - 40.0;
            let found = state.work_on_deflection(mechanism).unwrap() / turn;
            assert!((found - wanted).abs() < 0.02, "{found} for {wanted}");
        }
    }

    #[test]
    fn a_beam_whose_sag_turns_its_thrust_to_tension_is_not_ruled_out() {
        let frame: Frame = "nodes = { A = [0, 0], M = [4, 0], B = [8, 0], C = [10, 0] }
            supports = { A = 'pinned', B = 'roller', C = 'pinned' }
            sections.left = { family = 'IPE', steel = 'S355', min_width = 0.15 }
            sections.right = { family = 'IPE', steel = 'S355', min_width = 0.15 }
            sections.link = { family = 'HEB', steel = 'S355', min_width = 0.2 }
            members.AM = { from = 'A', to = 'M', section = 'left' }
            members.MB = { from = 'M', to = 'B', section = 'right' }
            members.BC = { from = 'B', to = 'C', section = 'link', release = 'both' }
            loads = [{ node = 'M', fy = -111 }, { node = 'B', fx = -400 }]"
            .parse()
            .unwrap();
        let (space, options) = (DesignSpace::new(&frame).unwrap(), Options::default());
        let (pick, mut checker) = (space.lightest(), Checker::new(&space, false, &options));
        assert!(checker.learn_peak(&pick, 0) && checker.mechanisms[0].utilisation(&pick) > 0.99);
        assert!(crate::check(&space.sized(&pick), &options).unwrap().passed);
        assert!(checker.screens.is_some() && !checker.is_screened_out(&pick));
    }
}
