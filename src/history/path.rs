//! Steps from facet to facet as one part of the loads changes.

use super::facets::{Facet, Facets};
use super::flow::{Flow, Standing};
use super::journal::{Journal, TOGETHER};
use super::plastic::Plastic;
use super::sites::{HingePlace, Joints};
use super::stresses::SelfStresses;
use crate::elastic::Response;
use crate::error::{Error, Result};
use crate::statics::{Field, Part, Parts};

/// The most that one step changes any utilisation. Twice the yield set's width finds the next
/// facet in one step and does not magnify rounding.
const LONGEST: f64 = 4.0;
/// A smaller change of utilisation is rounding: no step worth noting, and no way below yield.
const STILL: f64 = 1e-8;
/// Steps in a row that move nothing, for each member, after which the method must be cycling.
const PATIENCE: usize = 200;

pub(super) struct Path<'a> {
    facets: Facets<'a>,
    stresses: SelfStresses<'a>,
    joints: &'a Joints<'a>,
    /// The elastic response to the constant and to the growing loads.
    elastic: &'a Parts<Response>,
    pub field: Field,
    pub plastic: Plastic,
}

impl<'a> Path<'a> {
    pub fn new(
        facets: Facets<'a>,
        stresses: SelfStresses<'a>,
        joints: &'a Joints<'a>,
        elastic: &'a Parts<Response>,
    ) -> Self {
        Self {
            facets,
            stresses,
            joints,
            elastic,
            field: elastic.constant.field.scaled(0.0),
            plastic: Plastic::default(),
        }
    }

    /// Changes the factor on one part of the loads to `target`, unless a mechanism forms first.
    /// `progress` hears the factor after each step.
    pub fn follow(
        &mut self,
        part: Part,
        target: f64,
        journal: &mut Journal,
        progress: impl Fn(f64),
    ) -> Result<Standing> {
        let direction = (target - self.field.factors[part]).signum();
        let mut flow = Flow::new(self.facets.actions, self.elastic[part].field.scaled(direction));
        let elastic_pace = self.facets.pace(&flow.rate);
        let mut stalled = 0;
        while stalled < PATIENCE * self.field.forces.len() {
            let left = direction * (target - self.field.factors[part]);
            let pace = self.facets.pace(&flow.rate);
            let (step, stop) = self.facets.advance(
                &self.field,
                &flow.rate,
                left.min(LONGEST / pace),
                &flow.active,
            );
            // Hinges can turn under a settlement while no force changes.
            let pace = pace.max(elastic_pace);
            stalled = if step * pace > STILL { 0 } else { stalled + 1 };
            if step > 0.0 {
                self.take(&flow, step, pace, journal)?;
                progress(self.field.factors[part]);
            }
            if let Some(facet) = stop {
                if flow.admit(&mut self.stresses, &self.field, facet)? == Standing::Mechanism {
                    return Ok(Standing::Mechanism);
                }
            } else if step == left {
                self.field.factors[part] = target;
                return Ok(Standing::Stable);
            }
        }
        Err(Error::unproven(format!(
            "the history of combination `{}` cannot decide which hinges yield next",
            self.facets.actions.name
        )))
    }

    /// Every section that is at yield now.
    pub fn at_yield(&self) -> Vec<HingePlace> {
        self.sites(self.facets.at_yield(&self.field, TOGETHER)).collect()
    }

    fn take(&mut self, flow: &Flow, step: f64, pace: f64, journal: &mut Journal) -> Result<()> {
        let moves = step * pace > STILL;
        let mut sites: Vec<HingePlace> = self.sites(flow.active.iter().copied()).collect();
        let idle = if moves { self.add_idle(flow, pace, &mut sites) } else { Vec::new() };
        let rates = flow.shared(&mut self.stresses, &self.field, &idle)?;
        let yielding: Vec<(HingePlace, f64)> =
            sites.into_iter().zip(rates).map(|(site, rate)| (site, rate * step)).collect();
        if moves {
            journal.step(&self.field, &self.plastic, &yielding, step * pace);
        }
        yielding
            .iter()
            .filter(|(_, work)| *work > 0.0)
            .for_each(|(site, work)| self.plastic.add(site.facet, *work));
        self.field = self.field.mix(&flow.rate, [1.0, step]);
        Ok(())
    }

    /// Adds the hinges that stay at yield without being active, and returns their facets.
    fn add_idle(&self, flow: &Flow, pace: f64, sites: &mut Vec<HingePlace>) -> Vec<Facet> {
        let stays = |facet: &Facet| {
            !flow.active.contains(facet)
                && facet.value(self.facets.actions, &flow.rate) > -STILL * pace
        };
        for site in self.sites(self.facets.at_yield(&self.field, STILL).into_iter().filter(stays)) {
            if sites.iter().all(|other| self.joints.link(&site, other).is_none()) {
                sites.push(site);
            }
        }
        sites[flow.active.len()..].iter().map(|site| site.facet).collect()
    }

    fn sites(&self, facets: impl IntoIterator<Item = Facet>) -> impl Iterator<Item = HingePlace> {
        facets.into_iter().map(|facet| HingePlace::new(&self.facets, facet))
    }
}
