//! Finds light designs that pass: resize under the present forces, check, and learn from a failure.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::anneal::Memory;
use super::backoff::Backoff;
use super::checker::{Checker, Verdict};
use super::estimates::Demand;
use super::resize::cheapest;
use super::space::{Pick, Range, Table};
use crate::error::{ErrorKind, Result};
use crate::options::Options;
use crate::words::{figures, number};

/// The rounds of elastic sizing that give the first design, and the margin that they leave for
/// second order and buckling.
const ELASTIC_ROUNDS: usize = 4;
const ELASTIC_MARGIN: f64 = 1.25;
/// The most times that estimates in service are made again before a design is given up.
const SETTLING: usize = 6;
/// The most full checks in one attempt: at a first design, and at a lighter one.
const FIRST_CHECKS: usize = 25;
const CHECKS: usize = 10;
/// A profile is worth an early trial if its members' estimated utilisation is below this.
const HOPEFUL: f64 = 1.03;
/// The share of its gain in utilisation that a lighter member usually sheds to its neighbours.
const SHED: f64 = 0.3;
/// Virtual work is trusted while a section's I changes by less than this factor.
const TRUSTED: f64 = 2.5;
/// Attempts in a row that may find nothing, for each section, before the search turns to the proof.
const PATIENCE: usize = 2;
/// How many profiles up and down an exchange between two sections reaches.
const EXCHANGED: usize = 2;
/// Each attempt but the first varies the costs by up to this share, to come upon other designs.
const SHAKE: f64 = 0.25;

pub(super) struct Search<'a> {
    pub checker: Checker<'a>,
    pub options: &'a Options,
    pub started: Instant,
    pub limit: Duration,
    /// The last design in which no single section could be made lighter.
    pub trimmed: Option<Pick>,
    /// Each design that has been the best, with what its members need.
    passed: Vec<(Pick, Vec<Demand>)>,
    /// The checks that members have failed.
    failures: Vec<Demand>,
    /// Whether the screens have ruled out a design that the estimates expected to pass.
    pub is_rugged: bool,
    pub memory: Memory,
    pub random: fastrand::Rng,
}

/// How one attempt reads the estimates.
struct Outlook {
    costs: Vec<f64>,
    /// The share of its moment that a lighter member is hoped to shed.
    shed: f64,
    /// Multiplies the utilisation of a failure, so that the next design does not only just fail.
    margin: f64,
    /// What members need, by estimates that may be too careful, and by failures.
    hoped: Vec<Demand>,
    failed: Vec<Demand>,
}

impl<'a> Search<'a> {
    pub fn new(
        checker: Checker<'a>,
        options: &'a Options,
        started: Instant,
        limit: Duration,
    ) -> Self {
        let random = fastrand::Rng::with_seed(1);
        Self {
            checker,
            options,
            started,
            limit,
            trimmed: None,
            passed: Vec::new(),
            failures: Vec::new(),
            is_rugged: false,
            memory: Memory::default(),
            random,
        }
    }

    pub fn is_late(&self) -> bool {
        self.started.elapsed() >= self.limit || self.options.is_stopped()
    }

    pub fn best(&self) -> Option<&Pick> {
        self.passed.last().map(|best| &best.0)
    }

    /// What a design must cost less than to be of interest.
    pub fn ceiling(&self) -> f64 {
        self.best().map_or(f64::INFINITY, |best| self.checker.space.ceiling(best))
    }

    /// Goes back to the design before the best, which has not stood up to `check` itself.
    pub fn disown(&mut self) {
        if let Some((pick, _)) = self.passed.pop() {
            self.checker.record(&pick, Verdict::Undecided);
        }
    }

    /// Looks for any design that passes, however late it is.
    pub fn first_design(&mut self) -> Result<()> {
        let space = self.checker.space;
        let (mut pick, mut outlook) = (space.middling(), self.outlook());
        outlook.margin = ELASTIC_MARGIN;
        for _ in 0..ELASTIC_ROUNDS {
            outlook.failed = self.checker.elastic_demands(&pick)?;
            let Some(next) =
                self.resized(&pick, &outlook, f64::INFINITY)?.filter(|next| *next != pick)
            else {
                break;
            };
            pick = next;
        }
        self.start_from(Some(pick))
    }

    /// Strengthens a design until it passes.
    pub fn start_from(&mut self, start: Option<Pick>) -> Result<()> {
        let Some(start) = start else { return Ok(()) };
        let mut outlook = self.outlook();
        outlook.hoped = self.checker.elastic_demands(&start)?;
        let (passed, failed) = self.attempt(&start)?;
        if !passed {
            outlook.failed = failed;
            self.pursue(start, outlook, FIRST_CHECKS)?;
        }
        Ok(())
    }

    /// Tries for lighter designs until several attempts in a row find none.
    pub fn improve(&mut self) -> Result<()> {
        if self.trimmed.as_ref() == self.best() {
            return Ok(());
        }
        let (mut fruitless, mut annealing) = (0, Backoff::default());
        while fruitless <= PATIENCE * self.checker.space.whole.len()
            && !self.is_late()
            && self.best().is_some()
        {
            fruitless = if self.lighten(fruitless > 0)? { 0 } else { fruitless + 1 };
            if fruitless == PATIENCE && (self.trim(false)? || self.exchange()?) {
                fruitless = 0;
            } else if fruitless % PATIENCE == 1 && self.is_rugged && annealing.is_due() {
                self.is_rugged = false;
                let has_found = self.anneal()?;
                annealing.record(has_found);
                fruitless = if has_found { 0 } else { fruitless };
            }
        }
        // A design for comparison need not be settled.
        let is_wanted = self.checker.is_elastic == self.options.elastic;
        self.trim(is_wanted).map(drop)
    }

    /// One attempt from the best design. `true` if it finds a lighter one.
    pub fn lighten(&mut self, shakes: bool) -> Result<bool> {
        let Some((best, hoped)) = self.passed.last().cloned() else { return Ok(false) };
        let mut outlook = Outlook { hoped, ..self.outlook() };
        if self.checker.is_elastic {
            outlook.hoped.extend(self.checker.elastic_demands(&best)?);
        }
        if shakes {
            for choices in &self.checker.space.whole {
                let factor = 1.0 + SHAKE * (2.0 * self.random.f64() - 1.0);
                choices.iter().for_each(|&choice| outlook.costs[choice] *= factor);
            }
            outlook.shed = self.random.f64();
        }
        // A profile that failed once may pass among other neighbours, but seldom does.
        let (space, random) = (self.checker.space, &mut self.random);
        let is_cheaper =
            |failure: &&Demand| failure.choice < best[space.choices[failure.choice].group];
        outlook.failed = self
            .failures
            .iter()
            .filter(is_cheaper)
            .filter(|_| random.f64() < 0.8)
            .copied()
            .collect();
        self.pursue(best, outlook, CHECKS)
    }

    fn outlook(&self) -> Outlook {
        Outlook {
            costs: self.checker.space.costs().values,
            shed: SHED,
            margin: 1.0,
            hoped: Vec::new(),
            failed: Vec::new(),
        }
    }

    /// Resizes, checks and resizes again. `true` if that gives the best design yet.
    fn pursue(&mut self, mut pick: Pick, mut outlook: Outlook, checks: usize) -> Result<bool> {
        for _ in 0..checks {
            let is_first = self.best().is_none();
            let is_over = if is_first && !self.checker.is_elastic {
                self.options.is_stopped()
            } else {
                self.is_late()
            };
            if is_over && !(is_first && self.options.elastic) {
                break;
            }
            let next = self.settled(&pick, &outlook)?;
            let Some(next) = next.or_else(|| is_first.then(|| self.checker.space.stronger(&pick)))
            else {
                break;
            };
            if !is_first && self.checker.is_screened_out(&next) {
                self.is_rugged = true;
                break;
            }
            let (passed, failed) = self.attempt(&next)?;
            if passed {
                return Ok(true);
            }
            outlook.failed.extend(failed);
            (pick, outlook.margin) = (next, outlook.margin * if is_first { 1.03 } else { 1.0 });
        }
        Ok(false)
    }

    /// Resizes until the screen passes a design that is new and cheap enough.
    fn settled(&self, start: &[usize], outlook: &Outlook) -> Result<Option<Pick>> {
        let mut pick = start.to_vec();
        for round in 0..SETTLING {
            // Smaller moves as it goes on, so that it does not swing between two designs.
            let trusted = 1.0 + (TRUSTED - 1.0) / (1 + round) as f64;
            let Some(next) = self.resized(&pick, outlook, trusted)?.filter(|next| *next != pick)
            else {
                break;
            };
            if self.checker.space.cost(&next) < self.ceiling()
                && self.checker.screen(&next)?.is_none()
            {
                return Ok(Some(next));
            }
            pick = next;
        }
        Ok(None)
    }

    /// The cheapest design that should pass, by estimates made at this one.
    fn resized(&self, pick: &[usize], outlook: &Outlook, trusted: f64) -> Result<Option<Pick>> {
        let (space, checker) = (self.checker.space, &self.checker);
        let (limits, in_service) = match checker.service_estimates(pick) {
            Err(error) if error.kind() == ErrorKind::Unproven => return Ok(None),
            estimates => estimates?,
        };
        let strength = |mechanism: &super::mechanisms::Mechanism| {
            mechanism.work.mix(
                &mechanism.dissipation,
                [checker.softening[mechanism.combination] * outlook.margin, -1.0, 0.0],
            )
        };
        let struts = checker.struts.found.iter().map(|own| own.excess.clone());
        let conditions: Vec<Table> = limits
            .into_iter()
            .chain(checker.mechanisms.iter().map(strength))
            .chain(struts)
            .collect();
        let allowed = |(group, choices): (usize, &Vec<usize>)| {
            let is_own = |demand: &&Demand| space.choices[demand.choice].group == group;
            let hoped = outlook
                .hoped
                .iter()
                .chain(&in_service)
                .filter(is_own)
                .map(|demand| (demand, outlook.shed, 1.0));
            let demands = hoped
                .chain(
                    outlook
                        .failed
                        .iter()
                        .filter(is_own)
                        .map(|demand| (demand, 0.0, outlook.margin)),
                )
                .collect_vec();
            let used = |choice: usize| {
                let each = demands.iter().map(|(demand, shed, margin)| {
                    margin * demand.with(space, &space.choices[choice], *shed)
                });
                each.fold(1.0, f64::max)
            };
            let adequate = choices
                .iter()
                .map(|&choice| (choice, used(choice)))
                .min_set_by(|a, b| a.1.total_cmp(&b.1));
            let adequate = adequate.into_iter().map(|own| own.0);
            let moved = |choice: usize| {
                (space.choices[choice].stiffness[1] / space.choices[pick[group]].stiffness[1])
                    .ln()
                    .abs()
            };
            adequate.min_set_by(|&a, &b| {
                moved(a).max(trusted.ln()).total_cmp(&moved(b).max(trusted.ln()))
            })
        };
        let range: Range = space.whole.iter().enumerate().map(allowed).collect();
        Ok(Some(cheapest(&range, &outlook.costs, &conditions.iter().collect_vec())))
    }

    /// Decides a design, and keeps it if it passes. Otherwise it gives what its members failed.
    pub fn attempt(&mut self, pick: &[usize]) -> Result<(bool, Vec<Demand>)> {
        match self.checker.screen(pick)? {
            Some(Verdict::Undecided) => self.checker.record(pick, Verdict::Undecided),
            Some(_) => {}
            None => {
                let (verdict, findings) = self.checker.examine(pick)?;
                let mut demands = Demand::all(&self.checker, pick, &findings);
                if matches!(verdict, Verdict::Passes) {
                    self.passed.push((pick.to_vec(), demands));
                    self.report(None);
                    return Ok((true, Vec::new()));
                }
                demands.retain(|demand| demand.utilisation > 1.0);
                self.failures.retain(|old| demands.iter().all(|new| new.choice != old.choice));
                self.failures.extend(&demands);
                return Ok((false, demands));
            }
        }
        Ok((false, Vec::new()))
    }

    /// The same where nothing is to be learnt from a failure, so that the screens will do.
    fn passes(&mut self, pick: &[usize]) -> Result<bool> {
        if self.checker.known(pick).is_none() && self.checker.is_screened_out(pick) {
            self.checker.has_screened = true;
            return Ok(false);
        }
        Ok(self.attempt(pick)?.0)
    }

    /// Tries every lighter profile in each section in turn. `true` if any passes.
    /// Unless it `is_thorough`, it passes over those that the estimates expect to fail.
    pub fn trim(&mut self, is_thorough: bool) -> Result<bool> {
        let (space, before) = (self.checker.space, self.passed.len());
        let mut unmoved = 0;
        for group in (0..space.whole.len()).cycle() {
            let Some(mut pick) =
                self.best().filter(|&best| Some(best) != self.trimmed.as_ref()).cloned()
            else {
                break;
            };
            if unmoved == pick.len() {
                self.trimmed = Some(pick).filter(|_| is_thorough);
                break;
            }
            unmoved += 1;
            for lighter in space.lighter(pick[group]) {
                if self.is_late() {
                    return Ok(self.passed.len() > before);
                }
                pick[group] = lighter;
                // The report says what the next lighter profile fails, which a screen cannot tell.
                let is_reported = is_thorough
                    && self.best().and_then(|best| space.next_lighter(best[group]))
                        == Some(lighter);
                let passes = if is_reported {
                    self.attempt(&pick)?.0
                } else {
                    (is_thorough || self.is_hopeful(lighter)) && self.passes(&pick)?
                };
                if passes {
                    unmoved = 0;
                }
            }
        }
        Ok(self.passed.len() > before)
    }

    /// Tries a lighter profile in each section with a dearer one in a section that meets it, which
    /// the estimates cannot foresee: a stiffer column relieves a rafter. `true` if one passes.
    fn exchange(&mut self) -> Result<bool> {
        let space = self.checker.space;
        let Some(best) = self.best().cloned() else { return Ok(false) };
        let efficient = |choice: &usize| space.choices[*choice].efficient;
        for [group, other] in space.neighbours() {
            for lighter in space.lighter(best[group]).filter(efficient).take(EXCHANGED) {
                let dearer = space.whole[other].iter().copied().filter(|&own| own > best[other]);
                for dearer in dearer.filter(efficient).take(EXCHANGED) {
                    let mut pick = best.clone();
                    (pick[group], pick[other]) = (lighter, dearer);
                    if self.is_late() {
                        return Ok(false);
                    } else if space.cost(&pick) < self.ceiling() && self.passes(&pick)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn is_hopeful(&self, choice: usize) -> bool {
        let (space, demands) = (self.checker.space, self.passed.last().map(|best| &best.1));
        let choice = &space.choices[choice];
        let own = demands
            .into_iter()
            .flatten()
            .filter(|demand| space.choices[demand.choice].group == choice.group);
        own.map(|demand| demand.with(space, choice, SHED)).all(|used| used < HOPEFUL)
    }

    pub fn report(&self, bound: Option<f64>) {
        let best = self.best().map(|best| self.checker.space.cost(best));
        let gap = best.zip(bound).map_or(String::new(), |(best, bound)| {
            format!(", within {}% of the bound", figures(100.0 * super::gap(best, bound), 2))
        });
        let task = best.map_or("choosing profiles".into(), |best| {
            format!("choosing profiles: {} kg{gap}", number(best))
        });
        let done = self.started.elapsed().div_duration_f64(self.options.time_limit);
        // A search that is cancelled stops as one that is out of time does.
        self.options.progress(&task, Some(done.min(1.0))).ok();
    }
}

#[cfg(test)]
mod tests {
    use super::super::space::DesignSpace;
    use super::*;
    use crate::{Frame, Template, TemplateKind};

    fn named(space: &DesignSpace, names: &[&str]) -> Pick {
        let each = space.whole.iter().zip(names).map(|(choices, name)| {
            *choices
                .iter()
                .find(|&&own| space.choices[own].section.profile() == Some(name))
                .unwrap()
        });
        each.collect()
    }

    #[test]
    fn a_brace_that_buckles_does_not_make_the_frame_heavy() {
        let frame: Frame = "nodes = { A = [0, 0], B = [0, 4], C = [8, 4], D = [8, 0] }
            supports = { A = 'fixed', D = 'fixed' }
            sections.column = { family = 'HEA', steel = 'S355' }
            sections.beam = { family = 'IPE', steel = 'S355' }
            sections.brace = { family = 'SHS', steel = 'S355' }
            members.AB = { from = 'A', to = 'B', section = 'column' }
            members.DC = { from = 'D', to = 'C', section = 'column' }
            members.BC = { from = 'B', to = 'C', section = 'beam' }
            members.AC = { from = 'A', to = 'C', section = 'brace', release = 'both' }
            loads = [{ member = 'BC', wy = -40 }, { node = 'C', fx = -60 }]"
            .parse()
            .unwrap();
        let (space, options) = (DesignSpace::new(&frame).unwrap(), Options::default());
        let checker = Checker::new(&space, false, &options);
        let mut search = Search::new(checker, &options, Instant::now(), Duration::MAX);
        search.start_from(Some(named(&space, &["HEA 240", "IPE 360", "SHS 40x40x2.6"]))).unwrap();
        // wL²/16 = 160 kNm, so the beam and the columns were strong enough.
        let enough = named(&space, &["HEA 240", "IPE 360", "SHS 120x120x5"]);
        assert!(crate::check(&space.sized(&enough), &options).unwrap().passed);
        assert!(space.cost(search.best().unwrap()) <= space.cost(&enough));
    }

    #[test]
    fn an_exchange_lightens_a_design_that_no_single_change_can() {
        let mut template = Template::new(TemplateKind::Warehouse);
        template.bays = Some(2);
        let frame: Frame = template.text().unwrap().parse().unwrap();
        let (space, options) = (DesignSpace::new(&frame).unwrap(), Options::default());
        let stuck = named(&space, &["IPE 360", "IPE 360", "HEA 160"]);
        let checker = Checker::new(&space, false, &options);
        let mut search = Search::new(checker, &options, Instant::now(), Duration::MAX);
        assert!(search.attempt(&stuck).unwrap().0 && !search.trim(true).unwrap());
        assert!(search.exchange().unwrap());
        let best = search.best().unwrap();
        assert!(space.cost(best) < 0.97 * space.cost(&stuck));
        assert!(crate::check(&space.sized(best), &options).unwrap().passed);
    }
}
