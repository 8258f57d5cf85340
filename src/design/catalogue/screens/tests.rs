//! The screens against the path and the verdict, on seeded frames and trusses near their limits.

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::overstress::MARGIN;
use super::*;
use crate::check::{CheckKind, Finding, Stressed, Survey, Ultimate};
use crate::elastic::{Buckling, Structure};
use crate::model::{Frame, Imperfection};
use crate::options::{Extent, Options};
use crate::path::{self, Plan};

/// `ROTULA_SEEDS` multiplies the count, as in the suite.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("ROTULA_SEEDS").map_or(1, |times| times.parse().unwrap())
}

fn between(random: &mut Rng, [low, high]: [f64; 2]) -> f64 {
    low + (high - low) * random.f64()
}

/// Up to three storeys and bays, perhaps with pitched rafters, a squat storey, pins, springs and braces.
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
    let (rise, is_braced) = (between(random, [-1.0, 1.5]), random.usize(..5) == 0);
    for (line, floor) in (0..=bays).cartesian_product(0..=storeys) {
        let own = node(line, floor);
        nodes.insert(own.clone(), json!([xs[line], ys[floor]]));
        if floor == 0 {
            continue;
        }
        add(&node(line, floor - 1), &own, if line % bays == 0 { "outer" } else { "inner" }, None);
        loads.push(
            json!({ "node": own, "fx": between(random, [-5.0, 25.0]), "fy": -90.0 * random.f64() }),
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
    let family = ["W", "W", "IPE", "HEA"][random.usize(..4)];
    let chosen = json!({ "family": family, "steel": "S355", "max_depth": 0.56, "mp_min": 70, "mp_max": 700 });
    json!({
        "nodes": nodes, "members": members, "loads": loads,
        "supports": (0..=bays).map(|line| (node(line, 0), base.clone())).collect::<Map<_, _>>(),
        "sections": { "outer": chosen, "inner": chosen, "beam": chosen, "brace": { "family": "SHS", "steel": "S355", "max_depth": 0.15, "min_width": 0.07 } },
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

/// A building with a design, under loads at which its elastic utilisation is between these.
fn near_yield(seed: u64, utilisations: [f64; 2]) -> (Frame, Pick) {
    let mut random = Rng::with_seed(seed);
    let problem = building(&mut random);
    let unit = loaded(&problem, 1.0);
    let space = DesignSpace::new(&unit).unwrap();
    let pick = any_design(&space, &mut random);
    let frame = space.sized(&pick);
    let structure = Structure::new(&frame).unwrap();
    let used =
        Stressed::ultimate(&structure, &frame.combinations[0]).unwrap().utilisation().unwrap();
    (loaded(&problem, between(&mut random, utilisations) / used), pick)
}

#[test]
fn the_forces_of_the_path_lie_within_the_spread() {
    let (mut compared, mut hinged, mut furthest) = (0, 0, 0.0_f64);
    for seed in seeds(150) {
        let (problem, pick) = near_yield(seed, [0.8, 1.35]);
        let (space, mut random) = (DesignSpace::new(&problem).unwrap(), Rng::with_seed(seed));
        let screens = Screens::new(&space, any_design(&space, &mut random), false).unwrap();
        let (frame, own) = (space.sized(&pick), || screens.model.first_order(&pick, 0).unwrap());
        let mut analysed = own();
        let Some(spread) =
            screens.overstress.trial(&pick, &mut analysed).and_then(|mut own| own.spread())
        else {
            continue;
        };
        let sway = path::sway(&frame, &frame.combinations[0], Imperfection::En1993).unwrap();
        let plan = Plan { until: 1.0, ..Plan::second_order(sway.unwrap().angle) };
        let trace = path::trace(&frame, &frame.combinations[0], &plan, &Options::default());
        let may_pass = |own: &Finding| {
            own.passed || ![CheckKind::Class, CheckKind::Stability].contains(&own.kind)
        };
        let is_claimed = findings(&frame).is_some_and(|own| own.iter().all(may_pass));
        let Some(state) = trace.ok().and_then(|own| own.factored).filter(|_| is_claimed) else {
            continue;
        };
        for (member, diagram) in state.diagrams.iter().enumerate() {
            let (section, own) = (frame.section_of(member), own());
            let [first, last] =
                [own.free(member).next(), own.free(member).next_back()].map(|own| own.unwrap().1);
            let [[n, _, start], [_, _, end]] = diagram.ends();
            let sizes = [section.np, section.mp, section.mp].map(|own| own.unwrap().least());
            for (k, force) in [n - first.n, start - first.m, end - last.m].into_iter().enumerate() {
                let outside =
                    (spread.0[0][member][k] - force).max(force - spread.0[1][member][k]) / sizes[k];
                furthest = furthest.max(outside);
            }
        }
        (compared, hinged) = (compared + 1, hinged + usize::from(!state.hinges.is_empty()));
    }
    println!("{compared} designs, {hinged} with hinges; at most {furthest} outside");
    assert!(
        furthest < MARGIN && compared >= 50 && hinged >= 15,
        "{furthest}, {compared}, {hinged}"
    );
}

#[test]
fn a_design_that_is_overstressed_fails_its_check() {
    let (mut ruled_out, mut least) = (0, f64::INFINITY);
    for seed in seeds(150) {
        let ((problem, pick), is_elastic) = (near_yield(seed, [0.8, 1.7]), seed % 4 == 0);
        let space = DesignSpace::new(&problem).unwrap();
        let screens = Screens::new(&space, space.middling(), is_elastic).unwrap();
        let mut checker = Checker::new(&space, is_elastic, &Options::default());
        if screens.rule_out(&checker, &pick) {
            let worst = checker
                .examine(&pick)
                .unwrap()
                .1
                .iter()
                .map(|own| own.utilisation)
                .fold(0.0, f64::max);
            (ruled_out, least) = (ruled_out + 1, least.min(worst));
        }
    }
    println!("{ruled_out} designs, with utilisations from {least}");
    assert!(least > 1.0 && ruled_out >= 20, "{least}, {ruled_out}");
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
        let screens = Screens::new(&space, space.middling(), false).unwrap();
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
            designs.iter().filter(|pick| excess(pick) <= 0.0 && screens.rule_out(&checker, pick));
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
    for seed in 0..20 {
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
        assert!(own.stands(0.99 * critical) && !own.stands(1.01 * critical), "{seed}");
    }
}
