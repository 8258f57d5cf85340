//! `design` with rolled profiles: known answers, refusals, and a search through every choice.

use itertools::Itertools;
use rotula::{
    CheckKind, Design, ErrorKind, Frame, Options, SectionReport, Solver, Source, Template,
    TemplateKind,
};
use serde_json::{Value, json};

use crate::common::{Features, Sketch, assert_near, frame, problem, rotula, seeds};

/// A simply supported span of 6 m. IPE 270, 300 and 330 have Wpl = 484, 628 and 804 cm³, and
/// I = 5790, 8356 and 11770 cm⁴.
fn span(section: &str, load: f64, rest: &str) -> Frame {
    frame(&format!(
        "nodes = {{ A = [0, 0], B = [6, 0] }}
         supports = {{ A = 'pinned', B = 'roller' }}
         sections.s = {{ steel = 'S275', {section} }}
         members.AB = {{ from = 'A', to = 'B', section = 's' }}
         loads = [{{ member = 'AB', wy = -{load} }}{rest}"
    ))
}

#[track_caller]
fn lightest(frame: &Frame) -> Design {
    rotula::design(frame, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn picks(frame: &Frame, profile: &str, governing: Option<CheckKind>) {
    let design = lightest(frame);
    let section = &design.sections["s"];
    assert_eq!(section.profile.as_deref(), Some(profile));
    assert_eq!(section.governing.as_ref().map(|finding| finding.kind), governing);
    assert!(design.optimal && design.gap == 0.0 && !design.screened);
}

#[test]
fn strength_or_stiffness_governs() {
    // wL²/8 = 135 kNm needs 491 cm³.
    picks(&span("family = 'IPE'", 30.0, "]"), "IPE 300", Some(CheckKind::Strength));
    assert_near(lightest(&span("family = 'IPE'", 30.0, "]")).mass.unwrap(), 6.0 * 42.2, 5e-3);
    // 5wL⁴/384EI ≤ L/360 needs 9643 cm⁴.
    let limit = "]\nlimits = [{ member = 'AB', deflection = 'L/360' }]";
    picks(&span("family = 'IPE'", 20.0, limit), "IPE 330", Some(CheckKind::Deflection));
}

#[test]
fn the_chosen_profile_carries_its_own_weight() {
    // IPE 270 carries 29.58 kN/m, and weighs 0.35 kN/m.
    picks(&span("family = 'IPE'", 29.4, "]"), "IPE 270", Some(CheckKind::Strength));
    let weight = ", { self_weight = true }]";
    picks(&span("family = 'IPE'", 29.4, weight), "IPE 300", Some(CheckKind::Strength));
}

#[test]
fn bounds_and_several_families_are_respected() {
    picks(&span("family = 'IPE', mp_min = 200", 30.0, "]"), "IPE 330", None);
    // HE 200 A and HE 220 A have Wpl = 430 and 568 cm³, and HE 180 B has 481.
    let shallow = "family = ['IPE', 'HEA', 'HEB'], max_depth = 0.25";
    assert_eq!(
        lightest(&span(shallow, 30.0, "]")).sections["s"].profile.as_deref(),
        Some("HEA 220")
    );
}

#[test]
fn the_saving_is_against_a_passing_design_with_no_hinge() {
    // With fixed ends, 48 kN/m needs wL²/16 = 108 kNm at collapse, and wL²/12 = 144 to stay elastic.
    let text = "nodes = { A = [0, 0], B = [6, 0] }
        supports = { A = 'fixed', B = ['y', 'rz'] }
        sections.s = { family = 'IPE', steel = 'S275' }
        members.AB = { from = 'A', to = 'B', section = 's' }
        loads = [{ member = 'AB', wy = -48 }]";
    let design = lightest(&frame(text));
    assert_near(design.elastic_mass.unwrap(), 6.0 * 42.2, 5e-3);
    assert_near(design.saving.unwrap(), 1.0 - 36.1 / 42.2, 2e-2);
    let elastic = rotula::design(&frame(text), &Options::default().elastic(true)).unwrap();
    assert_eq!(elastic.sections["s"].profile.as_deref(), Some("IPE 300"));
    assert_eq!(elastic.sections["s"].governing.as_ref().unwrap().kind, CheckKind::FirstHinge);
}

#[test]
fn a_series_and_a_least_width_narrow_the_choice() {
    let profile =
        |keys: &str| lightest(&span(keys, 30.0, "]")).sections["s"].profile.clone().unwrap();
    // 30 in³ is needed. W14X22 has 33.2, and the first W14 with flanges 8 in wide is W14X43.
    assert_eq!(profile("family = 'W14'"), "W14X22");
    assert_eq!(profile("family = 'W14', min_width = '8 in'"), "W14X43");
}

#[test]
fn a_given_strut_that_buckles_is_refused_before_any_search() {
    let error = rotula::design(
        &frame(
            "nodes = { A = [0, 0], B = [6, 0], C = [6, -8] }
             supports = { A = 'pinned', C = 'pinned' }
             sections = { beam = { family = 'IPE', steel = 'S275' }, prop = { profile = 'IPE 80', steel = 'S275' } }
             members.AB = { from = 'A', to = 'B', section = 'beam' }
             members.CB = { from = 'C', to = 'B', section = 'prop', release = 'both' }
             loads = [{ member = 'AB', wy = -30 }]",
        ),
        &Options::default(),
    )
    .unwrap_err();
    assert!(
        error.kind() == ErrorKind::NoAnswer && error.to_string().contains("`prop` is given"),
        "{error}"
    );
}

#[test]
fn a_haunch_is_chosen_from_its_list_and_written_back() {
    let text = std::fs::read_to_string("problems/haunched-portal.toml").unwrap();
    let with = |length: &str| text.replace("length = 3", &format!("length = {length}"));
    let source = Source::from_bytes(with("[1.5, 3, '4.5 m']").as_bytes(), "portal").unwrap();
    let design = lightest(&source.frame().unwrap());
    let each = ["1.5", "3", "4.5"].map(|length| lightest(&frame(&with(length))).mass.unwrap());
    assert_near(design.mass.unwrap(), each.into_iter().fold(f64::MAX, f64::min), 1e-12);
    let sized = source.with_sizes(&design.sizes()).unwrap();
    assert_eq!(
        sized.matches(&format!("length = {} }}", design.haunches[0].length)).count(),
        2,
        "{sized}"
    );
}

#[test]
fn bars_alone_get_their_axial_strengths() {
    // A 3-4-5 bracket under 30 kN: 40 in the strut of 4 m, and 50 in the tie of 5 m.
    let text = "nodes = { A = [0, 0], B = [4, 0], C = [0, 3] }
        supports = { A = 'pinned', C = 'pinned' }
        sections = { strut = {}, tie = {} }
        members.AB = { from = 'A', to = 'B', section = 'strut', release = 'both' }
        members.CB = { from = 'C', to = 'B', section = 'tie', release = 'both' }
        loads = [{ node = 'B', fy = -30 }]";
    for solver in [Solver::Simplex, Solver::Interior] {
        let design = rotula::design(&frame(text), &Options::default().solver(solver)).unwrap();
        assert_near(design.sections["tie"].np.unwrap(), 50.0, 1e-6);
        assert_near(design.lower_bound, 410.0, 1e-6);
        let sized = Source::from_bytes(text.as_bytes(), "bracket")
            .unwrap()
            .with_sizes(&design.sizes())
            .unwrap();
        assert_near(
            rotula::collapse(&frame(&sized), &Options::default()).unwrap().load_factor,
            1.0,
            1e-6,
        );
    }
}

#[test]
fn a_stopped_search_still_gives_a_passing_design() {
    let options = Options::default().stop_when(std::sync::Arc::new(true.into()));
    let design = rotula::design(&problem("warehouse"), &options).unwrap();
    assert!(design.check.unwrap().passed && !design.optimal);
}

#[test]
fn a_haunched_and_restrained_portal_costs_the_least_of_every_choice() {
    for seed in seeds(2) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut template = Template::new(TemplateKind::Warehouse);
        (template.span, template.snow) =
            (Some(12.0 + 6.0 * random.f64()), Some(0.5 + random.f64()));
        let text = template.text().unwrap();
        let with = |[column, rafter]: [&str; 2]| {
            let text = text.replacen("family = \"IPE\"", &format!("profile = \"{column}\""), 1);
            frame(&text.replacen("family = \"IPE\"", &format!("profile = \"{rafter}\""), 1))
        };
        let design = lightest(&frame(&text));
        let mut lighter = 0;
        for pick in RANGES[0].2.iter().cartesian_product(RANGES[0].2) {
            let sized = with([pick.0, pick.1]);
            // One combination rules most out, and the whole check decides the rest.
            let quick =
                rotula::check(&sized.with_combination("snow alone").unwrap(), &Options::default())
                    .unwrap();
            if quick.schedule.iter().map(|item| item.mass).sum::<f64>()
                < design.mass.unwrap() * (1.0 - 1e-9)
            {
                assert!(
                    !quick.passed || !rotula::check(&sized, &Options::default()).unwrap().passed,
                    "{pick:?}"
                );
                lighter += 1;
            }
        }
        assert!(design.optimal && lighter > 20, "{lighter}");
    }
}

#[test]
fn a_truss_whose_struts_govern_costs_the_least_of_every_choice() {
    let table = std::fs::read_to_string("src/section/catalogue/data/shs.csv").unwrap();
    let rows = table.lines().skip(1).map(|line| line.split(',').collect_vec());
    let small = rows.filter(|row| row[1].parse::<f64>().unwrap() <= 80.0);
    let profiles = small.map(|row| row[0]).collect_vec();
    for seed in seeds(2) {
        let load = 30.0 + 25.0 * fastrand::Rng::with_seed(seed).f64();
        let truss = |[chord, web]: [&str; 2]| {
            frame(&format!(
                "nodes = {{ A = [0, 0], B = [3, 0], C = [6, 0], D = [3, -1] }}
                supports = {{ A = 'pinned', C = 'roller' }}
                loads = [{{ node = 'B', fy = -{load} }}, {{ self_weight = true }}]
                sections.chord = {{ {chord}, steel = 'S355' }}
                sections.web = {{ {web}, steel = 'S355' }}
                [members]
                AB = {{ from = 'A', to = 'B', section = 'chord' }}
                BC = {{ from = 'B', to = 'C', section = 'chord' }}
                AD = {{ from = 'A', to = 'D', section = 'web', release = 'both' }}
                DC = {{ from = 'D', to = 'C', section = 'web', release = 'both' }}
                BD = {{ from = 'B', to = 'D', section = 'web', release = 'end' }}"
            ))
        };
        let design = lightest(&truss(["family = 'SHS', max_depth = 0.08"; 2]));
        let mass = |name: &str| SectionReport::of_profile(name, None).unwrap().sections[name].mass;
        let mut buckled = 0;
        for (chord, web) in profiles.iter().cartesian_product(&profiles) {
            let whole = 6.0 * mass(chord).unwrap() + (1.0 + 40_f64.sqrt()) * mass(web).unwrap();
            if 1e3 * whole < design.mass.unwrap() * (1.0 - 1e-9) {
                let [chord, web] = [chord, web].map(|name| format!("profile = '{name}'"));
                let check = rotula::check(&truss([&chord, &web]), &Options::default()).unwrap();
                assert!(!check.passed, "{chord}, {web}");
                buckled +=
                    usize::from(check.combinations["default"].critical_load_factor < Some(1.0));
            }
        }
        assert!(design.optimal && buckled >= 5, "{buckled}");
    }
}

/// The names of the profiles in one of the bundled tables that start so.
fn series(table: &str, starts: &[&str]) -> Vec<String> {
    let table = std::fs::read_to_string(format!("src/section/catalogue/data/{table}.csv")).unwrap();
    let names = table.lines().filter_map(|line| line.split(',').next());
    names.filter(|name| starts.iter().any(|own| name.starts_with(own))).map(String::from).collect()
}

/// Designs a frame whose three sections are `{a}`, `{b}` and `{c}`, of these lengths, and checks every
/// lighter choice. Gives how many of those have the strength to pass.
fn lighter_choices_fail(text: &str, family: &str, profiles: &[String], lengths: [f64; 3]) -> usize {
    let with = |keys: [String; 3]| {
        let each = ["{a}", "{b}", "{c}"].into_iter().zip(keys);
        frame(&each.fold(text.to_owned(), |text, (slot, keys)| text.replace(slot, &keys)))
    };
    let design = lightest(&with([family; 3].map(String::from)));
    assert!(design.optimal && design.screened);
    let masses = profiles.iter().map(|name| {
        (name, 1e3 * SectionReport::of_profile(name, None).unwrap().sections[name].mass.unwrap())
    });
    let picks = std::iter::repeat_n(masses.collect_vec(), 3).multi_cartesian_product();
    let mass = |pick: &[(&String, f64)]| (0..3).map(|k| lengths[k] * pick[k].1).sum::<f64>();
    let lighter = picks.filter(|pick| mass(pick) < design.mass.unwrap() * (1.0 - 1e-9));
    let strong = lighter.filter(|pick| {
        let sized = with([0, 1, 2].map(|k| format!("profile = '{}'", pick[k].0)));
        let check = rotula::check(&sized, &Options::default()).unwrap();
        assert!(!check.passed, "{pick:?}");
        check.combinations["default"].load_factor >= Some(1.0)
    });
    strong.count()
}

#[test]
fn a_frame_whose_class_governs_is_screened_to_the_least_of_every_choice() {
    let text = "nodes = { A = [0, 0], B = [0, 4], C = [7, 4], D = [7, 0], E = [12, 4], F = [12, 0] }
        supports = { A = 'fixed', D = 'fixed', F = 'fixed' }
        sections = { outer = { {a}, steel = 'S355' }, inner = { {b}, steel = 'S355' }, beam = { {c}, steel = 'S355' } }
        members.AB = { from = 'A', to = 'B', section = 'outer' }
        members.FE = { from = 'F', to = 'E', section = 'outer' }
        members.DC = { from = 'D', to = 'C', section = 'inner' }
        members.BC = { from = 'B', to = 'C', section = 'beam' }
        members.CE = { from = 'C', to = 'E', section = 'beam' }
        loads = [{ member = ['BC', 'CE'], wy = -45 }, { node = ['B', 'C', 'E'], fx = 50, fy = -450 }]";
    let strong =
        lighter_choices_fail(text, "family = 'W14'", &series("w", &["W14X"]), [8.0, 4.0, 12.0]);
    assert!(strong >= 10, "{strong}");
}

#[test]
fn a_truss_whose_struts_govern_is_screened_to_the_least_of_every_choice() {
    let text = "nodes = { A = [0, 0], B = [4, 0], C = [8, 0], D = [4, -3] }
        supports = { A = 'pinned', C = 'roller' }
        sections = { chord = { {a}, steel = 'S355' }, ties = { {b}, steel = 'S355' }, post = { {c}, steel = 'S355' } }
        members.AB = { from = 'A', to = 'B', section = 'chord' }
        members.BC = { from = 'B', to = 'C', section = 'chord' }
        members.AD = { from = 'A', to = 'D', section = 'ties', release = 'both' }
        members.DC = { from = 'D', to = 'C', section = 'ties', release = 'both' }
        members.BD = { from = 'B', to = 'D', section = 'post', release = 'both' }
        loads = [{ node = 'B', fy = -45 }, { self_weight = true }]";
    let profiles = series("shs", &["SHS 40x", "SHS 50x", "SHS 60x"]);
    let family = "family = 'SHS', max_depth = 0.06";
    let strong = lighter_choices_fail(text, family, &profiles, [8.0, 10.0, 3.0]);
    assert!(strong >= 10, "{strong}");
}

#[test]
fn a_brace_that_attracts_its_force_is_screened_to_the_least_of_every_choice() {
    let text = "nodes = { A = [0, 0], B = [0, 2.5], C = [3, 2.5], D = [3, 0] }
        supports = { A = 'fixed', D = 'fixed' }
        sections = { column = { {a}, steel = 'S355' }, beam = { {b}, steel = 'S355' }, brace = { {c}, steel = 'S355' } }
        members.AB = { from = 'A', to = 'B', section = 'column' }
        members.DC = { from = 'D', to = 'C', section = 'column' }
        members.BC = { from = 'B', to = 'C', section = 'beam' }
        members.AC = { from = 'A', to = 'C', section = 'brace', release = 'both' }
        loads = [{ member = 'BC', wy = -18 }, { node = 'C', fx = -21 }, { self_weight = true }]";
    let profiles = series("shs", &["SHS 40x", "SHS 50x", "SHS 60x", "SHS 70x"]);
    let family = "family = 'SHS', max_depth = 0.07";
    let strong = lighter_choices_fail(text, family, &profiles, [5.0, 3.0, 2.5_f64.hypot(3.0)]);
    assert!(strong >= 10, "{strong}");
}

#[test]
fn a_bar_is_sized_by_its_area() {
    // 500 kN needs 18.2 cm², between IPE 140 and IPE 160.
    let hanger = frame(
        "nodes = { A = [0, 0], B = [0, -3] }
         supports = { A = 'pinned', B = ['x'] }
         sections.s = { family = 'IPE', steel = 'S275' }
         members.AB = { from = 'A', to = 'B', section = 's', release = 'both' }
         loads = [{ node = 'B', fy = -500 }]",
    );
    picks(&hanger, "IPE 160", Some(CheckKind::Strength));
}

#[test]
fn when_nothing_passes_the_largest_profile_and_its_failure_are_named() {
    let refusal = |frame: Frame| rotula::design(&frame, &Options::default()).unwrap_err();
    // IPE 300 has Mp = 172.8 kNm, against 225.
    let error = refusal(span("family = 'IPE', max_depth = 0.3", 50.0, "]"));
    assert_eq!(error.kind(), ErrorKind::NoAnswer);
    let text = error.to_string();
    assert!(["IPE 300", "strength", "1.30"].iter().all(|word| text.contains(word)), "{text}");
    let error = refusal(span("family = 'IPE', mp_max = 200", 50.0, "]"));
    assert!(error.to_string().contains("IPE 300"), "{error}");
    let error = refusal(span("family = 'IPE', max_depth = 0.05", 1.0, "]"));
    assert!(error.kind() == ErrorKind::NoAnswer && error.to_string().contains("max_depth"));
}

#[test]
fn with_no_time_the_design_passes_and_claims_no_proof() {
    let options = Options::default().time_limit(std::time::Duration::ZERO);
    let hasty = rotula::design(&problem("warehouse"), &options).unwrap();
    let best = lightest(&problem("warehouse"));
    assert!(hasty.check.unwrap().passed && !hasty.optimal && best.optimal);
    assert!(hasty.lower_bound <= best.mass.unwrap() && best.mass <= hasty.mass);
}

#[test]
fn the_written_file_passes_its_check() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sized.toml").display().to_string();
    let design = rotula(&["design", "problems/warehouse.toml", "-o", &path, "--json"]).json();
    let sized = std::fs::read_to_string(&path).unwrap();
    assert!(sized.contains(design["sections"]["rafters"]["profile"].as_str().unwrap()));
    assert_eq!(rotula(&["check", &path]).status, 0);
}

#[test]
fn a_users_catalogue_is_still_found_from_another_folder() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    ["in", "out"].into_iter().for_each(|name| std::fs::create_dir(path(name)).unwrap());
    // Mp = 275 × bh²/4 = 34.4 and 77.3 kNm, against 45.
    let stock = "name,type,b (mm),h (mm)\nsmall,rectangle,50,100\nlarge,rectangle,50,150\n";
    std::fs::write(path("in/stock.csv"), stock).unwrap();
    let toml = "catalogues = ['stock.csv']
        nodes = { A = [0, 0], B = [6, 0] }
        supports = { A = 'pinned', B = 'roller' }
        sections.s = { family = 'stock', steel = 'S275' }
        members.AB = { from = 'A', to = 'B', section = 's' }
        loads = [{ member = 'AB', wy = -10 }]";
    let json = toml::from_str::<Value>(toml).unwrap().to_string();
    for (text, sized) in [toml, &json].into_iter().cartesian_product(["in/a", "out/a", "a"]) {
        std::fs::write(path("in/beam"), text).unwrap();
        let design = rotula(&["design", &path("in/beam"), "-o", &path(sized), "--json"]).json();
        assert_eq!(design["sections"]["s"]["profile"], "large");
        assert_eq!(rotula(&["check", &path(sized)]).status, 0);
    }
}

/// Each family's profiles between the bounds that [`to_choose`] gives it.
const RANGES: [(&str, [f64; 2], &[&str]); 2] = [
    (
        "IPE",
        [20.0, 0.4],
        &[
            "IPE 140", "IPE 160", "IPE 180", "IPE 200", "IPE 220", "IPE 240", "IPE 270", "IPE 300",
            "IPE 330", "IPE 360", "IPE 400",
        ],
    ),
    (
        "HEB",
        [20.0, 0.26],
        &[
            "HEB 100", "HEB 120", "HEB 140", "HEB 160", "HEB 180", "HEB 200", "HEB 220", "HEB 240",
            "HEB 260",
        ],
    ),
];

fn to_choose((family, [mp_min, max_depth], _): (&str, [f64; 2], &[&str])) -> Value {
    json!({ "family": family, "steel": "S275", "mp_min": mp_min, "max_depth": max_depth })
}

fn with_limits(seed: u64) -> Sketch {
    let features = Features { bays: 2, storeys: 1 + seed as usize % 2, ..Features::RICH };
    let mut sketch = Sketch::random(seed, features);
    if !seed.is_multiple_of(3) {
        sketch.load(json!({ "self_weight": true }));
    }
    if !seed.is_multiple_of(4) {
        let beam = sketch.members().pop().unwrap();
        sketch.0["combinations"]["SLS"] =
            json!({ "factors": { "default": 0.7 }, "limit": "service" });
        sketch.0["limits"] =
            json!([{ "node": "n01", "ux": 0.02 }, { "member": beam, "deflection": "L/400" }]);
    }
    sketch
}

#[test]
fn the_cost_equals_that_of_trying_every_choice() {
    for seed in seeds(8) {
        let mut sketch = with_limits(seed);
        let costs = [1.0, 1.0, 1.0 + (seed % 2) as f64];
        let ranges = [0, 1, 2].map(|k| RANGES[(seed as usize / 2 + k) % 2]);
        let lengths = [0, 1, 2].map(|k| {
            let members = sketch.members().into_iter();
            let own =
                members.filter(|name| sketch.0["members"][name]["section"] == format!("s{k}"));
            own.map(|name| sketch.length(&name)).sum::<f64>()
        });
        for k in 0..3 {
            sketch.0["sections"][format!("s{k}")] = to_choose(ranges[k]);
            sketch.0["sections"][format!("s{k}")]["cost"] = json!(costs[k]);
        }
        let found = rotula::design(&sketch.frame(), &Options::default());

        let choices = (0..3).map(|k| {
            let profiles = &ranges[k].2[..if lengths[k] > 0.0 { ranges[k].2.len() } else { 1 }];
            let priced = profiles.iter().map(|&name| {
                let report = SectionReport::of_profile(name, Some("S275")).unwrap();
                (name, 1e3 * report.sections[name].mass.unwrap() * lengths[k] * costs[k])
            });
            priced.collect_vec()
        });
        let cost = |pick: &[(&str, f64)]| pick.iter().map(|choice| choice.1).sum::<f64>();
        let mut picks =
            choices.multi_cartesian_product().sorted_by(|a, b| cost(a).total_cmp(&cost(b)));
        let cheapest = picks.find(|pick| {
            for (k, (profile, _)) in pick.iter().enumerate() {
                sketch.0["sections"][format!("s{k}")] =
                    json!({ "profile": profile, "steel": "S275" });
            }
            match rotula::check(&sketch.frame(), &Options::default()) {
                Ok(check) => check.passed,
                Err(error) => error.kind() != ErrorKind::NoAnswer && panic!("{error}"),
            }
        });
        match (found, cheapest) {
            (Ok(design), Some(pick)) => {
                assert!(design.optimal);
                assert_near(design.cost.unwrap(), cost(&pick), 1e-9);
            }
            (Err(error), None) => assert_eq!(error.kind(), ErrorKind::NoAnswer),
            (found, pick) => panic!("{:?} against {pick:?}", found.map(|design| design.cost)),
        }
    }
}
