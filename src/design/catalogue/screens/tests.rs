//! The screens against the path and the verdict, on seeded frames and trusses near their limits.

use fastrand::Rng;
use serde_json::Value;

use super::super::checker::Verdict;
use super::super::seeded::{abutted, any_design, any_frame, building, loaded, seeds, truss};
use super::trial::{PEAK_MARGIN, REFINEMENTS};
use super::*;
use crate::check::{CheckKind, Stressed, Survey, Ultimate};
use crate::elastic::{Buckling, Structure};
use crate::model::{Frame, Imperfection};
use crate::options::{Extent, Options};
use crate::parallel::each;
use crate::path::{self, Plan};
use crate::statics::{Forces, largest};

/// With a few profiles a little lighter.
fn lighter(space: &DesignSpace, pick: &[usize], random: &mut Rng) -> Pick {
    let each = pick.iter().zip(&space.whole);
    each.map(|(own, all)| own.saturating_sub(random.usize(..6).saturating_sub(2)).max(all[0]))
        .collect()
}

/// The findings as `check` makes them, unless it cannot follow the frame.
fn findings(frame: &Frame) -> Option<Vec<Finding>> {
    let (structure, combination) = (Structure::new(frame).unwrap(), &frame.combinations[0]);
    let elastic = Stressed::ultimate(&structure, combination).unwrap();
    let options = Options::default().extent(Extent::Verdict);
    let own =
        Ultimate::new(&Survey::new(frame), combination, None, Some(&elastic), &options).ok()?;
    own.unfollowed.is_none().then_some(own.findings)
}

/// A building or a truss with a design, and to within 0.4% the greatest factor on its loads with
/// which that passes.
fn at_its_limit(seed: u64, is_elastic: bool) -> Option<(Value, Pick, f64)> {
    let mut random = Rng::with_seed(seed);
    let problem = any_frame(seed, &mut random);
    with_its_limit(problem, &mut random, is_elastic, 0.004)
}

/// The same for a given problem, and to within some share.
fn with_its_limit(
    problem: Value,
    random: &mut Rng,
    is_elastic: bool,
    within: f64,
) -> Option<(Value, Pick, f64)> {
    let pick = any_design(&DesignSpace::new(&loaded(&problem, 1.0)).unwrap(), random);
    let frame = DesignSpace::new(&loaded(&problem, 1.0)).unwrap().sized(&pick);
    let structure = Structure::new(&frame).unwrap();
    let used =
        Stressed::ultimate(&structure, &frame.combinations[0]).unwrap().utilisation().unwrap();
    let (mut low, mut high) = (0.0, 1.6 / used);
    while high - low > within * high && high > 0.02 / used {
        let middle = f64::midpoint(low, high);
        let frame = loaded(&problem, middle);
        let space = DesignSpace::new(&frame).unwrap();
        let verdict =
            Checker::new(&space, is_elastic, &Options::default()).examine(&pick).unwrap().0;
        *(if matches!(verdict, Verdict::Passes) { &mut low } else { &mut high }) = middle;
    }
    (low > 0.0).then_some((problem, pick, low))
}

/// How far the forces at the members' ends are from those of the path, as a share of their resistances.
fn error(frame: &Frame, state: &Hinged) -> Option<f64> {
    let sway = path::sway(frame, &frame.combinations[0], Imperfection::En1993).unwrap().unwrap();
    let supports = frame.nodes.iter().filter(|node| node.support.is_some()).count();
    let plan = Plan { until: 1.0, ..Plan::second_order(sway.among(supports)) };
    let trace = path::trace(frame, &frame.combinations[0], &plan, &Options::default()).ok()?;
    let diagrams = trace.factored?.diagrams;
    let each = diagrams.iter().enumerate().flat_map(|(member, diagram)| {
        let own = state.frame.diagram(member, state.response.forces[member]);
        let ends = [0, state.frame.places(member) - 1].map(|place| own(place).1);
        ends.into_iter().zip(diagram.ends()).map(move |(own, [n, _, m])| {
            state.resistances[member].linear_use(own.plus(-1.0, Forces { n, m }))
        })
    });
    Some(largest(each))
}

/// What the screens make of one design that only just passes.
#[derive(Default)]
struct Tally {
    has_hinges: bool,
    /// The greatest utilisation of any state, and the error of the last, less the allowance for its doubt.
    used: f64,
    error: f64,
    /// From struts' mechanisms, and from Euler's load.
    conditions: [usize; 2],
    /// Whether a tenth more load fails a check of a member, and whether it is then ruled out.
    overloaded: [bool; 2],
}

/// `None` if no load passes.
fn tally(seed: u64) -> Option<Tally> {
    let (is_elastic, options) = (seed.is_multiple_of(4), Options::default());
    let (problem, pick, limit) = at_its_limit(seed, is_elastic)?;
    let (mut tally, mut random) = (Tally::default(), Rng::with_seed(seed));

    let frame = loaded(&problem, 1.1 * limit);
    let space = DesignSpace::new(&frame).unwrap();
    let mut checker = Checker::new(&space, is_elastic, &options);
    let failed =
        checker.examine(&pick).unwrap().1.into_iter().filter(|own| !own.passed).collect_vec();
    if !failed.is_empty() && failed.iter().all(|own| own.evidence.member().is_some()) {
        tally.overloaded = [true, checker.is_screened_out(&pick)];
    }

    let frame = loaded(&problem, limit);
    let space = DesignSpace::new(&frame).unwrap();
    let mut checker = Checker::new(&space, is_elastic, &options);
    let other = |k: usize, random: &mut Rng| {
        [lighter(&space, &pick, random), any_design(&space, random)][k % 2].clone()
    };
    (0..4).for_each(|k| _ = checker.probe(&other(k, &mut random), true));
    checker.screens.as_mut().unwrap().watch(&space, pick.clone());
    let screens = checker.screens.as_ref().unwrap();
    let cuts = (0..12).flat_map(|k| {
        let mut shares = vec![0.0; space.choices.len()];
        other(k, &mut random).iter().for_each(|&choice| shares[choice] = 1.0);
        // A cut is tightest in a narrow range.
        let of_group = |(all, own): (&Vec<usize>, &usize)| {
            all.iter().copied().filter(|c| c == own || shares[*c] > 0.0).collect()
        };
        screens.cuts(&checker, &space.whole.iter().zip(&pick).map(of_group).collect(), &shares)
    });
    let cuts = cuts.collect_vec();
    tally.conditions = [checker.struts.found.len(), cuts.len()];
    let struts = checker.struts.found.iter().map(|own| &own.excess);
    let mut conditions = struts.chain(cuts.iter().map(|own| &own.table));
    assert!(
        conditions.all(|own| own.at(&pick) <= 0.0) && !checker.is_screened_out(&pick),
        "{seed}"
    );

    let (resistances, mut analysed) =
        (checker.struts.resistances.all(&pick), screens.model.first_order(&pick, 0).unwrap());
    analysed.load_to(LOADED);
    let first = Hinged::new(
        &mut analysed,
        &resistances,
        Terms { way: 1.0, may_yield: !is_elastic, is_lenient: true },
    );
    let last = first.and_then(|first| {
        (0..REFINEMENTS).try_fold(first, |state, _| {
            let doubts = state.doubts()?;
            let of_member = |member: usize| {
                let used = state.breaches(member, 0.9).into_iter().map(|own| own.used);
                used.fold(0.0, f64::max) - DOUBTED * doubts.of(member)
            };
            let most = state.utilisation([0.9, f64::INFINITY]) - DOUBTED * doubts.most;
            tally.used = (0..resistances.len()).map(of_member).fold(tally.used.max(most), f64::max);
            state.refined()
        })
    });
    if let Some(state) = last {
        tally.has_hinges = state.elastic_use > 1.0;
        let lowered = loaded(&problem, LOADED * limit);
        let error = error(&DesignSpace::new(&lowered).unwrap().sized(&pick), &state);
        tally.error =
            error.zip(state.doubts()).map_or(0.0, |own| (own.0 - DOUBTED * own.1.most).max(0.0));
    }
    Some(tally)
}

#[test]
fn a_design_is_ruled_out_soon_after_its_limit_and_not_before() {
    let all =
        each(&seeds(60).collect_vec(), |&seed| tally(seed)).into_iter().flatten().collect_vec();
    let sum = |of: &dyn Fn(&Tally) -> usize| all.iter().map(of).sum::<usize>();
    let hinged = sum(&|own| own.has_hinges.into());
    let conditions = [0, 1].map(|k| sum(&|own| own.conditions[k]));
    let [overloaded, caught] = [0, 1].map(|k| sum(&|own| own.overloaded[k].into()));
    let (used, error) =
        (largest(all.iter().map(|own| own.used)), largest(all.iter().map(|own| own.error)));
    println!("{} designs, {hinged} with hinges; {conditions:?} conditions", all.len());
    println!(
        "utilisations to {used}; forces within {error}; {caught} of {overloaded} overloads caught"
    );
    assert!(all.len() >= 55 && hinged >= 10 && conditions.iter().all(|&count| count >= 5));
    assert!(
        used < 1.0 + MARGIN && error < 0.06 && overloaded >= 20 && 4 * caught >= 3 * overloaded
    );
}

/// For a design whose limit is that of the whole frame: the sure utilisation of its mechanisms there, if it is near 1,
/// and whether it is ruled out under 0.5% more load, if only its peak then fails.
fn peak_at_its_limit(seed: u64) -> Option<(Option<f64>, Option<bool>)> {
    let mut random = Rng::with_seed(seed);
    let problem = [building, abutted][seed as usize % 2](&mut random);
    let (problem, pick, limit) = with_its_limit(problem, &mut random, false, 2e-4)?;
    let frames = [1.0, 1.005].map(|factor| loaded(&problem, factor * limit));
    let spaces = frames.each_ref().map(|own| DesignSpace::new(own).unwrap());
    let [mut at, mut past] =
        spaces.each_ref().map(|own| Checker::new(own, false, &Options::default()));
    let findings = past.examine(&pick).unwrap().1;
    let kind = Finding::governing(&findings).map(|own| own.kind)?;
    matches!(kind, CheckKind::Stability | CheckKind::Strength).then_some(())?;

    for own in [lighter(at.space, &pick, &mut random), pick.clone()] {
        at.learn_peak(&own, 0);
    }
    assert!(!at.is_screened_out(&pick), "{seed}");
    let trial = Trial::new(&at, &pick);
    let used = [1.0, -1.0].into_iter().filter_map(|way| {
        let mut frame = at.screens.as_ref()?.model.first_order(&pick, 0)?;
        frame.load_to(LOADED);
        Hinged::new(&mut frame, &trial.resistances, trial.terms(way))?.sure_mechanism_use(
            &at.mechanisms,
            &pick,
            0.9,
        )
    });
    Some((
        used.reduce(f64::max),
        (kind == CheckKind::Stability).then(|| past.is_screened_out(&pick)),
    ))
}

#[test]
fn no_mechanism_shows_a_peak_below_loads_that_a_design_only_just_carries() {
    // These shed a beam's thrust as it sags, but for the last, which peaks with a beam's third hinge.
    let seeds = seeds(20).chain([81, 148, 152, 971, 370]).unique();
    let all = each(&seeds.collect_vec(), |&seed| peak_at_its_limit(seed));
    let (used, caught): (Vec<_>, Vec<_>) = all.into_iter().flatten().unzip();
    let (count, used) = (used.len(), used.into_iter().flatten().collect_vec());
    let (most, caught) = (largest(used.iter().copied()), caught.into_iter().flatten().counts());
    println!("{count} designs, {} with mechanisms used to {most}; caught: {caught:?}", used.len());
    assert!(
        most < 1.0 + PEAK_MARGIN && count >= 15 && !used.is_empty() && caught.contains_key(&true)
    );
}

/// The least share of a threat that a design at its limit brings about, for each shortfall of its neighbours
/// that could rule it out. Those that a path has confirmed are second.
fn shares_of_threats(seed: u64) -> Option<[Vec<f64>; 2]> {
    let (is_elastic, mut random) = (seed.is_multiple_of(4), Rng::with_seed(seed));
    let (problem, pick, limit) = at_its_limit(seed, is_elastic)?;
    let frame = loaded(&problem, limit);
    let space = DesignSpace::new(&frame).unwrap();
    let checker = Checker::new(&space, is_elastic, &Options::default());
    let (screens, mut shares) = (checker.screens.as_ref().unwrap(), [vec![], vec![]]);
    for trial in 0..120 {
        let mut other = pick.clone();
        for _ in 0..random.usize(1..=pick.len().max(4) - 2) {
            let group = random.usize(..other.len());
            let (all, reach) = (&space.whole[group], [2, 6, 40][random.usize(..3)]);
            let choice = (pick[group] + random.usize(..=2 * reach)).saturating_sub(reach);
            other[group] = choice.clamp(all[0], all[all.len() - 1]);
        }
        let followed = || (trial < 30).then(|| checker.fault(&other, false).unwrap())?;
        let (kind, shortfalls) = match screens.fault(&checker, &other).or_else(followed) {
            Some(Fault::Screened(own)) => (0, own),
            Some(Fault::OnPath { shortfalls: own, .. }) => (1, own),
            _ => continue,
        };
        let share = |own| checker.shortfalls.share(own, &pick, f64::INFINITY);
        shares[kind].extend(shortfalls.iter().filter_map(share));
    }
    Some(shares)
}

#[test]
fn no_failure_of_a_neighbour_rules_out_a_design_that_only_just_passes() {
    // In the last, a brace is so near Euler's load that its bow matters as much as its thrust.
    let all =
        each(&seeds(60).chain([1358]).unique().collect_vec(), |&seed| shares_of_threats(seed));
    for (kind, fewest) in [(0, 30), (1, 3)] {
        let shares = all.iter().flatten().flat_map(|own| &own[kind]).collect_vec();
        let least = shares.iter().fold(f64::INFINITY, |least, own| own.min(least));
        println!("{} shortfalls, with shares from {least}", shares.len());
        assert!(least > 1.0 && shares.len() >= fewest, "{kind}: {least} of {}", shares.len());
    }
}

#[test]
fn a_design_that_only_just_breaks_a_condition_of_its_struts_fails_its_check() {
    let (mut tried, mut least) = ([0; 2], f64::INFINITY);
    for seed in seeds(15) {
        let mut random = Rng::with_seed(seed);
        let problem = loaded(&truss(&mut random), 1.0);
        let space = DesignSpace::new(&problem).unwrap();
        let mut checker = Checker::new(&space, false, &Options::default());
        (0..12).for_each(|_| _ = checker.probe(&any_design(&space, &mut random), true));
        let screens = checker.screens.as_ref().unwrap();
        let excess = |pick: &Pick| {
            checker.struts.found.iter().map(|own| own.excess.at(pick)).fold(-1.0, f64::max)
        };
        let is_strong =
            |pick: &Pick| checker.mechanisms.iter().all(|own| own.excess.at(pick) <= 0.0);
        let designs =
            (0..600).map(|_| any_design(&space, &mut random)).filter(is_strong).collect_vec();
        let by_table = designs.iter().filter(|pick| excess(pick) > 0.0);
        let by_table = by_table.sorted_by(|a, b| excess(a).total_cmp(&excess(b))).take(4);
        let critical = |pick: &Pick| {
            let own = screens.model.first_order(pick, 0).unwrap();
            (0..100).take_while(|&k| own.stands(0.04 * f64::from(k))).count()
        };
        let singly =
            designs.iter().filter(|pick| excess(pick) <= 0.0 && checker.is_screened_out(pick));
        let singly = singly.sorted_by_cached_key(|pick| critical(pick)).rev().take(4);
        for (way, pick) in by_table.map(|pick| (0, pick)).chain(singly.map(|pick| (1, pick))) {
            let Some(findings) = findings(&space.sized(pick)) else { continue };
            let worst = Finding::worst(&findings).unwrap().utilisation;
            least = least.min(worst);
            tried[way] += 1;
        }
    }
    println!("{tried:?} designs, with utilisations from {least}");
    assert!(least > 1.0 && tried[0] >= 12 && tried[1] >= 4, "{least}, {tried:?}");
}

#[test]
fn a_design_stands_up_to_its_critical_factor() {
    for seed in seeds(20) {
        let mut random = Rng::with_seed(seed);
        let problem = loaded(&[building, truss][seed as usize % 2](&mut random), 1.0);
        let space = DesignSpace::new(&problem).unwrap();
        let (pick, model) =
            (any_design(&space, &mut random), Reanalysis::new(&space, space.middling()));
        let frame = space.sized(&pick);
        let structure = Structure::new(&frame).unwrap();
        let elastic = Stressed::ultimate(&structure, &frame.combinations[0]).unwrap();
        let buckling = Buckling::new(&structure, &elastic.actions, &elastic.response.field);
        let critical = buckling.unwrap().critical().unwrap();
        let own = model.as_ref().unwrap().first_order(&pick, 0).unwrap();
        // Each member is taken under its mean force.
        assert!(own.stands(0.97 * critical) && !own.stands(1.03 * critical), "{seed}");
    }
}

/// Timoshenko and Gere, Theory of Elastic Stability, chapter 1, with u = kL/2. The screen amplifies a sag by one term.
#[test]
fn a_built_in_strut_bends_as_its_closed_form_says_on_both_sides_of_eulers_load() {
    for (end, share) in
        ["['y', 'rz']", "['y']"].into_iter().cartesian_product([0.29, 0.31, 0.8, 0.999, 1.2, 1.6])
    {
        let frame: Frame = format!(
            "nodes = {{ A = [0, 0], B = [6, 0] }}
            supports = {{ A = 'fixed', B = {{ hold = {end} }} }}
            sections.s = {{ family = 'SHS', steel = 'S355' }}
            members.AB = {{ from = 'A', to = 'B', section = 's' }}
            loads = [{{ member = 'AB', wy = -1 }}]"
        )
        .parse()
        .unwrap();
        let space = DesignSpace::new(&frame).unwrap();
        let model = Reanalysis::new(&space, space.middling()).unwrap();
        let mut own = model.first_order(&space.middling(), 0).unwrap();
        own.soften(vec![-share * own.euler(0)]).unwrap();
        let forces = own.respond(1.0, &[]).forces[0];
        let [start, middle] = [0, own.places(0) / 2].map(|place| own.diagram(0, forces)(place).1.m);

        let (u, free) = (std::f64::consts::FRAC_PI_2 * share.sqrt(), 6.0_f64.powi(2) / 8.0);
        let turned = (u.tan() - u) / (u * u * u);
        let ends = match end.contains("rz") {
            true => [-2.0 * free * turned * u / u.tan(); 2],
            false => [-4.0 * free * turned * u / (0.5 / u - 1.0 / (2.0 * u).tan()) / 2.0, 0.0],
        };
        let wanted =
            free * 2.0 * (1.0 / u.cos() - 1.0) / (u * u) + (ends[0] + ends[1]) / (2.0 * u.cos());
        assert!((start / ends[0] - 1.0).abs() < 0.05, "{end} {share}: {start} for {ends:?}");
        assert!((middle / wanted - 1.0).abs() < 0.05, "{end} {share}: {middle} for {wanted}");
    }
}
