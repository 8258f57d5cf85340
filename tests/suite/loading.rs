//! Cases by kind, patterns, pressures, envelopes, `reserve` and the warehouse.

use itertools::Itertools;
use rotula::build::{Case, CaseKind, Load, Member, Section, Support};
use rotula::{
    Audience, CheckKind, ErrorKind, Frame, Options, Picture, Report, Style, Template, TemplateKind,
};

use crate::common::{assert_near, frame};

/// A simple span of 6 m with Mp = 100 and EI = 7200.
fn span(rest: &str) -> String {
    format!(
        "nodes = {{ A = [0, 0], B = [6, 0] }}
         supports = {{ A = 'pinned', B = 'roller' }}
         sections.s = {{ mp = 100, ei = 7200, ea = 1e6 }}
         members.AB = {{ from = 'A', to = 'B', section = 's' }}
         {rest}"
    )
}

fn line_loads(loads: &[(&str, f64)]) -> String {
    let mut each =
        loads.iter().map(|(case, wy)| format!("{{ member = 'AB', wy = {wy}, case = '{case}' }}"));
    format!("loads = [{}]\n", each.join(", "))
}

/// Equal spans of 8 m with Mp = 100, each under 10 kN/m of a pattern case.
fn continuous(spans: usize) -> String {
    let mut text =
        "sections.s = { mp = 100, ei = 1e4, ea = 1e6 }\ncases.default.pattern = true\n".to_owned();
    for k in 0..=spans {
        text += &format!("nodes.n{k} = [{}, 0]\nsupports.n{k} = 'pinned'\n", 8 * k);
    }
    for k in 1..=spans {
        text += &format!("members.m{k} = {{ from = 'n{}', to = 'n{k}', section = 's' }}\n", k - 1);
    }
    text + &format!(
        "loads = [{{ member = {:?}, wy = -10 }}]",
        (1..=spans).map(|k| format!("m{k}")).collect_vec()
    )
}

fn collapse(text: &str) -> rotula::Collapse {
    rotula::collapse(&frame(text), &Options::default()).unwrap()
}

fn elastic(text: &str) -> rotula::Elastic {
    rotula::elastic(&frame(text), &Options::default()).unwrap()
}

#[track_caller]
fn refuses(text: &str, words: &str) {
    let message = text.parse::<Frame>().unwrap_err().to_string();
    assert!(message.contains(words) && message.contains("-->"), "{message}");
}

#[test]
fn en_1990_leads_with_each_case_and_leaves_out_what_helps() {
    let loads = line_loads(&[("dead", -5.0), ("office", -3.0), ("snow", -2.0), ("wind", 14.0)]);
    let cases = "combinations = 'EN 1990'
        cases = { dead.kind = 'permanent', office.kind = 'imposed', snow.kind = 'snow', wind.kind = 'wind' }";
    let result = collapse(&span(&(loads + cases)));
    let factor = |load: f64| 800.0 / 36.0 / load;
    assert_eq!(result.governing, "ULS dead + 1.5 wind");
    assert_near(result.load_factor, factor(1.5 * 14.0 - 5.0), 1e-7);
    let down = &result.combinations["ULS 1.35 dead + 1.5 snow + 1.05 office"];
    assert_near(down.load_factor.unwrap(), factor(6.75 + 3.0 + 3.15), 1e-7);
    // Three leaders, each with four sets of companions, under two factors; and the dead load alone.
    assert_eq!(result.combinations.len(), 25);
}

#[test]
fn cases_of_a_group_never_meet_and_psi_can_be_set() {
    let loads = line_loads(&[("left", -1.0), ("right", -2.0), ("snow", -3.0)]);
    let cases = "cases.left = { kind = 'wind', group = 'wind' }
        cases.right = { kind = 'wind', group = 'wind' }
        cases.snow = { kind = 'snow', psi = [0.7, 0.5, 0.2] }\n";
    let result = collapse(&span(&format!("{loads}{cases}combinations = 'EN 1990'")));
    assert!(
        result
            .combinations
            .iter()
            .all(|(name, _)| !(name.contains("left") && name.contains("right")))
    );
    assert!(result.combinations.get("ULS 1.5 left + 1.05 snow").is_some());
    refuses(
        &span(&format!(
            "{loads}{cases}combinations.c.factors = {{ left = 1, right = 1, snow = 1 }}"
        )),
        "never act together",
    );
    refuses(&span(&format!("{loads}combinations = 'EN 1990'")), "whose `kind` EN 1990 needs");
    refuses(&span(&format!("{loads}cases.snoe.kind = 'snow'")), "did you mean `snow`");
}

#[test]
fn a_pattern_finds_the_unloaded_overhang() {
    let text = "nodes = { A = [0, 0], B = [8, 0], C = [10, 0] }
        supports = { A = 'pinned', B = 'roller' }
        sections.s.mp = 100
        members = { AB = { from = 'A', to = 'B', section = 's' }, BC = { from = 'B', to = 'C', section = 's' } }
        cases.live.pattern = true
        loads = [{ member = ['AB', 'BC'], wy = -10, case = 'live' }]";
    let result = collapse(text);
    assert_near(result.load_factor, 1.25, 1e-7);
    assert!(result.governing == "live on AB" && result.patterns[0].exhaustive);
    assert_eq!(result.combinations.len(), 3);
}

#[test]
fn an_envelope_has_the_coefficients_of_three_spans() {
    // The three-moment equation gives -7/60 wL² over a support and 0.10125 wL² in an end span.
    let envelope = &elastic(&continuous(3)).envelopes["m1"].m;
    assert_near(envelope.least.value, -640.0 * 7.0 / 60.0, 1e-9);
    assert_near(envelope.greatest.value, 640.0 * 0.10125, 1e-9);
    assert_eq!(
        [&envelope.least.combination, &envelope.greatest.combination],
        ["default on m1 and m2", "default on m1 and m3"]
    );
}

#[test]
fn many_spans_get_the_usual_patterns_and_say_so() {
    let result = collapse(&continuous(9));
    assert!(!result.patterns[0].exhaustive && result.warnings[0].contains("chequered"));
    assert_eq!(result.combinations.len(), 6);
    assert_near(result.load_factor, (6.0 + 32_f64.sqrt()) * 100.0 / 640.0, 1e-6);
}

#[test]
fn a_pressure_acts_over_the_spacing() {
    let load = "loads = [{ member = 'AB', wy = '-2 kN/m2' }]";
    assert_near(collapse(&span(&format!("spacing = 5\n{load}"))).load_factor, 100.0 / 45.0, 1e-7);
    refuses(&span(load), "no `spacing`");
}

#[test]
fn the_builder_makes_the_same_combinations() {
    let built = Frame::builder()
        .spacing("16 ft 5 in")
        .combinations_en_1990()
        .node("A", 0, 0)
        .node("B", 6, 0)
        .support("A", Support::pinned())
        .support("B", Support::roller())
        .section("s", Section::new().mp(100))
        .member("AB", Member::new("A", "B", "s"))
        .case("snow", Case::new().kind(CaseKind::Snow))
        .load(Load::member("AB").wy("-1 kPa").case("snow"))
        .build();
    let factor = rotula::collapse(&built.unwrap(), &Options::default()).unwrap().load_factor;
    assert_near(factor, 800.0 / 36.0 / (1.5 * 197.0 * 0.0254), 1e-7);
}

#[test]
fn a_limit_between_nodes_measures_their_spread() {
    // The bar stretches by PL/EA = 0.6 mm, under the case alone.
    let text = span(
        "loads = [{ node = 'B', fx = 100, case = 'crane' }]\nlimits = [{ between = ['A', 'B'], ux = '0.5 mm', cases = 'crane' }]",
    );
    let check = rotula::check(&frame(&text), &Options::default()).unwrap();
    let spread = check.checks.iter().find(|finding| finding.kind == CheckKind::Spread).unwrap();
    assert_near(spread.utilisation, 1.2, 1e-9);
    assert_eq!(spread.combination, "crane alone");
}

#[test]
fn the_reserve_ends_at_the_first_check_to_fail() {
    let reserve = |dead: f64, limits: &str| {
        let combinations = "combinations.ULS.factors = { dead = 1.35, snow = 1.5 }
            combinations.SLS = { factors = { dead = 1, snow = 1 }, limit = 'service' }\n";
        let text = span(&(line_loads(&[("dead", -dead), ("snow", -2.0)]) + combinations + limits));
        rotula::reserve(&frame(&text), "snow", &Options::default())
    };
    let limit = "limits = [{ member = 'AB', deflection = 'L/360' }]";
    let allowed = 384.0 * 7200.0 / (5.0 * 216.0 * 360.0);
    for (dead, limits, factor, kind) in [
        (4.0, limit, (allowed - 4.0) / 2.0, CheckKind::Deflection),
        (6.0, limit, (allowed - 6.0) / 2.0, CheckKind::Deflection),
        (4.0, "", (800.0 / 36.0 - 5.4) / 3.0, CheckKind::Strength),
    ] {
        let found = reserve(dead, limits).unwrap();
        assert!(found.factor <= factor * (1.0 + 1e-5) && found.governing.kind == kind, "{found:?}");
        assert_near(found.factor, factor, 3e-4);
    }
    assert_eq!(reserve(8.0, limit).unwrap_err().kind(), ErrorKind::NoAnswer);
}

#[test]
fn text_looks_along_members_in_millimetres_and_csv_keeps_the_files_units() {
    let result = elastic(&span(&line_loads(&[("dead", -4.0), ("snow", -6.0)])));
    // 5wL⁴/384EI = 0.0234375.
    let text = result.text(Style::default()).replace('\n', " ");
    assert!(text.contains("Largest movement 23.44 mm in AB, 3 m along."));
    let (_, stations) = result.csv().into_iter().find(|(name, _)| name == "stations.csv").unwrap();
    let middle = stations.lines().nth(6).unwrap().rsplit(',').next().unwrap();
    assert!(stations.contains("uy (m)"));
    assert_near(middle.parse().unwrap(), -0.0234375, 1e-9);
    assert_near(result.case_reactions["snow"]["A"][1], 18.0, 1e-9);
    assert_near(
        result.combinations["default"].members["AB"].at(1.5).unwrap().forces.m,
        33.75,
        1e-9,
    );
}

#[test]
fn a_connection_gets_its_forces_under_the_factored_loads() {
    let loads = line_loads(&[("down", -10.0), ("up", 4.0)]);
    let text = span(&(loads + "combinations = { a.factors.down = 1, b.factors.up = 1 }"));
    let check = rotula::check(&frame(&text), &Options::default()).unwrap();
    for (extreme, combination, shear) in [("max V", "a", 30.0), ("min V", "b", -12.0)] {
        let found = check
            .connections
            .iter()
            .find(|c| c.node == "A" && c.extremes.contains(extreme))
            .unwrap();
        assert_eq!(found.combination, combination);
        assert_near(found.forces[1], shear, 2e-3);
    }
    assert!(check.svg().contains("Bending moment (kNm), envelope"));
}

#[test]
fn a_warehouse_is_designed_in_and_out_of_its_plane_and_written_up() {
    for (span, bays) in [(30.0, 1), (18.0, 2)] {
        let mut template = Template::new(TemplateKind::Warehouse);
        (template.span, template.bays) = (Some(span), Some(bays));
        let problem = frame(
            &template
                .text()
                .unwrap()
                .replace("job = \"\"", "job = \"<b>17</b>\"")
                .replace("date = \"\"", "date = 2026-03-01"),
        );
        assert_eq!(problem.warnings(), [""; 0]);
        let design = rotula::design(&problem, &Options::default()).unwrap();
        let check = design.check.as_ref().unwrap();
        assert!(check.passed && !check.in_plane_only && design.optimal);
        assert_near(check.schedule.iter().map(|item| item.mass).sum(), design.mass.unwrap(), 1e-9);
        if bays == 1 {
            let page = rotula::study(design.frame(), &Options::default())
                .unwrap()
                .html_for(Audience::Checker)
                .unwrap();
            assert!(
                ["&lt;b&gt;17", "2026-03-01", "-0.6 kN/m2", "cm⁴"]
                    .iter()
                    .all(|text| page.contains(text))
            );
        }
    }
}

#[test]
fn a_truss_shows_both_extremes_of_each_bar_and_how_far_its_tie_is_used() {
    // Half of 60 kN at each foot of a 3-4-5 roof: 50 kN in a rafter, and 40 kN in the tie.
    let truss = frame(
        r#"nodes = { A = [0, 0], B = [4, 3], C = [8, 0] }
        supports = { A = "pinned", C = "roller" }
        sections = { s = { np = 1000, ea = 1e12, ei = 1e9 }, tie = { np = 50, ea = 1e12, ei = 1e9 } }
        members.AB = { from = "A", to = "B", section = "s", release = "both" }
        members.BC = { from = "B", to = "C", section = "s", release = "both" }
        members.AC = { from = "A", to = "C", section = "tie", release = "both" }
        imperfection = "none"
        combinations = { down = { factors = { default = 1 } }, up = { factors = { default = -0.25 } } }
        loads = [{ node = "B", fy = -60 }]"#,
    );
    let svg = rotula::Picture::svg(&rotula::check(&truss, &Options::default()).unwrap());
    for label in [">−50<", ">+12.5<", ">+40<", ">−10<", ">0.8<"] {
        assert!(svg.contains(label), "{label}");
    }
}
