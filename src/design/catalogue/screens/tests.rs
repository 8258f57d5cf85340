//! The screens against the path and the verdict, on seeded frames and trusses near their limits.

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::super::checker::Verdict;
use super::*;
use crate::check::{Finding, Stressed, Survey, Ultimate};
use crate::elastic::{Buckling, Structure};
use crate::model::{Frame, Imperfection};
use crate::options::{Extent, Options};
use crate::parallel::each;
use crate::path::{self, Plan};
use crate::statics::{Forces, largest};

/// `ROTULA_SEEDS` multiplies the count, as in the suite.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("ROTULA_SEEDS").map_or(1, |times| times.parse().unwrap())
}

fn between(random: &mut Rng, [low, high]: [f64; 2]) -> f64 {
    low + (high - low) * random.f64()
}

/// Up to three storeys and bays, perhaps with pitched rafters, a squat storey, heavy loads on the columns,
/// pins, springs and braces.
fn building(random: &mut Rng) -> Value {
    let (bays, storeys) = (random.usize(1..=3), random.usize(1..=3));
    let mut running = |count: usize, sizes: [f64; 2]| {
        let steps = (0..count).map(|_| between(random, sizes)).collect_vec();
        (0..=count).map(|k| steps[..k].iter().sum::<f64>()).collect_vec()
    };
    let (xs, ys) = (running(bays, [4.0, 11.0]), running(storeys, [1.5, 5.5]));
    let (mut nodes, mut members, mut loads) = (Map::new(), Map::new(), Vec::new());
    let mut add = |from: &str, to: &str, section: &str, release: Option<&str>| {
        let mut own = json!({ "from": from, "to": to, "section": section });
        release.into_iter().for_each(|release| own["release"] = release.into());
        members.insert(format!("{from}-{to}"), own);
        format!("{from}-{to}")
    };
    let node = |line: usize, floor: usize| format!("n{line}_{floor}");
    let (rise, is_braced) = (between(random, [-1.0, 1.5]), random.usize(..3) == 0);
    let (heaviest, wind) = ([90.0, 600.0][random.usize(..2)], [1.0, -1.0][random.usize(..2)]);
    for (line, floor) in (0..=bays).cartesian_product(0..=storeys) {
        let own = node(line, floor);
        nodes.insert(own.clone(), json!([xs[line], ys[floor]]));
        if floor == 0 {
            continue;
        }
        add(&node(line, floor - 1), &own, if line % bays == 0 { "outer" } else { "inner" }, None);
        loads.push(
            json!({ "node": own, "fx": wind * between(random, [-5.0, 25.0]), "fy": -heaviest * random.f64() }),
        );
        if line == 0 {
            continue;
        }
        let (left, wy) = (node(line - 1, floor), -between(random, [4.0, 30.0]));
        if is_braced && line == 1 {
            add(&node(0, floor - 1), &own, "brace", Some("both"));
        }
        if floor == storeys && rise > 0.3 {
            let apex = format!("apex{line}");
            nodes.insert(apex.clone(), json!([xs[line - 1].midpoint(xs[line]), ys[floor] + rise]));
            let rafters = [add(&left, &apex, "beam", None), add(&own, &apex, "beam", None)];
            loads.push(json!({ "member": rafters, "wy": wy }));
        } else {
            let beam = add(&left, &own, "beam", (random.usize(..8) == 0).then_some("start"));
            loads.push(json!({ "member": beam, "wy": wy }));
            let point =
                json!({ "member": beam, "at": between(random, [0.5, 3.5]), "fy": -40, "mz": 15 });
            loads.extend((random.usize(..4) == 0).then_some(point));
        }
    }
    loads.push(json!({ "self_weight": true }));
    let bases =
        [json!("fixed"), json!("pinned"), json!({ "hold": "pinned", "spring": { "rz": 2e4 } })];
    let base = &bases[random.usize(..4) % 3];
    let family = ["W", "W", "UB", "IPE", "HEA", "HEB"][random.usize(..6)];
    let steel = ["S235", "S355"][random.usize(..2)];
    let chosen =
        json!({ "family": family, "steel": steel, "max_depth": 0.56, "mp_min": 40, "mp_max": 700 });
    json!({
        "nodes": nodes, "members": members, "loads": loads,
        "supports": (0..=bays).map(|line| (node(line, 0), base.clone())).collect::<Map<_, _>>(),
        "sections": { "outer": chosen, "inner": chosen, "beam": chosen, "brace": { "family": "SHS", "steel": "S355", "max_depth": 0.15, "min_width": 0.05 } },
    })
}

/// A Pratt truss, perhaps shallow, pitched, cross-braced, with continuous chords or held at both ends.
fn truss(random: &mut Rng) -> Value {
    let (panels, panel) = (2 * random.usize(1..=3), between(random, [2.0, 4.0]));
    let (depth, pitch) = (between(random, [0.6, 2.5]), between(random, [-0.2, 0.2]).max(0.0));
    let (rigid, is_crossed) = (random.usize(..3), random.usize(..4) == 0);
    let (mut nodes, mut members, mut loads) = (Map::new(), Map::new(), Vec::new());
    let mut add = |from: String, to: String, section: &str, is_rigid: bool| {
        let mut own = json!({ "from": from, "to": to, "section": section });
        if !is_rigid {
            own["release"] = "both".into();
        }
        members.insert(from + &to, own);
    };
    let [upper, lower] = ["U", "L"].map(|chord| move |k: usize| format!("{chord}{k}"));
    for k in 0..=panels {
        let (x, rise) = (k as f64 * panel, pitch * panel * k.min(panels - k) as f64);
        nodes.extend([(upper(k), json!([x, depth + rise])), (lower(k), json!([x, 0]))]);
        loads.push(json!({ "node": upper(k), "fy": -between(random, [10.0, 40.0]) }));
        add(lower(k), upper(k), "web", rigid > 1);
        if k > 0 {
            add(upper(k - 1), upper(k), "top", rigid > 0);
            add(lower(k - 1), lower(k), "bottom", rigid > 0);
            if is_crossed || 2 * k <= panels {
                add(upper(k - 1), lower(k), "web", rigid > 1);
            }
            if is_crossed || 2 * k > panels {
                add(lower(k - 1), upper(k), "web", rigid > 1);
            }
        }
    }
    loads.push(json!({ "self_weight": true }));
    let chosen = json!({ "family": "SHS", "steel": "S355", "max_depth": 0.1 });
    json!({
        "nodes": nodes, "members": members, "loads": loads,
        "supports": { "L0": "pinned", lower(panels): if random.bool() { "pinned" } else { "roller" } },
        "sections": { "top": chosen, "bottom": chosen, "web": chosen },
    })
}

fn any_design(space: &DesignSpace, random: &mut Rng) -> Pick {
    space.whole.iter().map(|choices| choices[random.usize(..choices.len())]).collect()
}

/// With a few profiles a little lighter.
fn lighter(space: &DesignSpace, pick: &[usize], random: &mut Rng) -> Pick {
    let each = pick.iter().zip(&space.whole);
    each.map(|(own, all)| own.saturating_sub(random.usize(..6).saturating_sub(2)).max(all[0]))
        .collect()
}

fn loaded(problem: &Value, factor: f64) -> Frame {
    let mut problem = problem.clone();
    problem["loads"].as_array_mut().unwrap().iter_mut().for_each(|own| own["case"] = "all".into());
    problem["combinations"] = json!({ "only": { "factors": { "all": factor } } });
    problem.to_string().parse().unwrap()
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
    let problem = if seed % 5 == 4 { truss(&mut random) } else { building(&mut random) };
    let pick = any_design(&DesignSpace::new(&loaded(&problem, 1.0)).unwrap(), &mut random);
    let frame = DesignSpace::new(&loaded(&problem, 1.0)).unwrap().sized(&pick);
    let structure = Structure::new(&frame).unwrap();
    let used =
        Stressed::ultimate(&structure, &frame.combinations[0]).unwrap().utilisation().unwrap();
    let (mut low, mut high) = (0.0, 1.6 / used);
    while high - low > 0.004 * high && high > 0.02 / used {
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
    /// The greatest utilisation of any state, less the allowance for its doubt.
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
        (0..REFINEMENTS).try_fold(first, |mut state, _| {
            tally.used =
                tally.used.max(state.utilisation([0.9, f64::INFINITY]) - DOUBTED * state.doubt()?);
            state.refined()
        })
    });
    if let Some(state) = last {
        tally.has_hinges = state.elastic_use > 1.0;
        let lowered = loaded(&problem, LOADED * limit);
        tally.error =
            error(&DesignSpace::new(&lowered).unwrap().sized(&pick), &state).unwrap_or(0.0);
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
