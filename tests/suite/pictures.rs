//! What the SVG drawings show. That their labels keep apart is tested in a browser, in tests/browser.

use std::collections::HashSet;

use itertools::Itertools;
use rotula::{Options, Picture, SectionForces, SectionReport};

use crate::common::{Features, Sketch, assert_near, frame, problem, rotula};

/// One figure of a sheet, as an XML parser reads it.
struct Figure {
    /// Each path's class and data.
    paths: Vec<(String, String)>,
    labels: Vec<String>,
}

impl Figure {
    /// The points of each path of a class; a circle gives its leftmost one.
    fn points(&self, class: &str) -> Vec<Vec<[f64; 2]>> {
        let points = |data: &str| {
            let words = data.split('a').next().unwrap().split(['M', 'L', 'C', 'Z', ' ']);
            words.filter_map(|word| word.parse().ok()).tuples().map(|(x, y)| [x, y]).collect()
        };
        self.paths.iter().filter(|path| path.0 == class).map(|path| points(&path.1)).collect()
    }

    #[track_caller]
    fn assert_labels(&self, expected: &[&str]) {
        for label in expected {
            assert!(
                self.labels.iter().any(|text| text == label),
                "no {label} in {:?}",
                self.labels
            );
        }
    }
}

#[track_caller]
fn figures(svg: &str) -> Vec<Figure> {
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    let document = roxmltree::Document::parse(svg).unwrap();
    let figure = |group: roxmltree::Node| Figure {
        paths: group
            .children()
            .filter_map(|n| Some((n.attribute("class")?.into(), n.attribute("d")?.into())))
            .collect(),
        labels: group.children().filter_map(|node| node.text()).map(String::from).collect(),
    };
    document
        .descendants()
        .filter(|node| node.attribute("class") == Some("figure"))
        .map(figure)
        .collect()
}

fn beam([left, right]: [&str; 2], loads: &str) -> String {
    format!(
        r#"nodes = {{ A = [0, 0], B = [8, 0] }}
        supports = {{ A = {left}, B = {right} }}
        sections = {{ s = {{ mp = 40, e = 2e8, a = 0.01, i = 1e-4 }} }}
        members = {{ AB = {{ from = "A", to = "B", section = "s" }} }}
        loads = [{loads}]"#
    )
}

const SIMPLE: [&str; 2] = [r#""pinned""#, r#""roller""#];

/// The layout, the deflected shape and the diagrams.
fn elastic(text: &str) -> Vec<Figure> {
    figures(&rotula::elastic(&frame(text), &Options::default()).unwrap().svg())
}

#[test]
fn the_portal_sways_and_sags_with_four_hinges() {
    let drawn = figures(&rotula::collapse(&problem("portal"), &Options::default()).unwrap().svg());
    let [mechanism, moments] = &drawn[..] else { panic!("{} figures", drawn.len()) };
    assert_eq!([mechanism, moments].map(|figure| figure.points("hinge").len()), [4, 4]);
    let rotations =
        mechanism.labels.iter().filter(|label| label.ends_with('θ')).sorted().collect_vec();
    assert_eq!(rotations, ["2θ", "2θ", "θ", "θ"]);
    mechanism.assert_labels(&["5λ kN", "10λ kN", "A", "B", "D", "E"]);
    // The eaves move 5θ to the right and mid-span 4θ down; y runs down the page.
    let corners = &mechanism.points("member")[0];
    let sway = corners.iter().filter(|[_, y]| *y == 0.0).map(|[x, _]| *x).fold(f64::MAX, f64::min);
    let sag = corners.iter().map(|[_, y]| *y).filter(|&y| y < 100.0).fold(0.0, f64::max);
    assert_near(sag / sway, 4.0 / 5.0, 0.01);
    // By the beam's equilibrium, the windward eaves carry 40λ − 3 Mp = 180/13.
    moments.assert_labels(&["20", "13.85", "Mp = 20"]);
}

#[test]
fn a_moment_diagram_is_the_true_curve_on_the_tension_side() {
    let text = beam(SIMPLE, r#"{ member = "AB", wy = [0, -6] }"#);
    let reversed = text
        .replace(r#"from = "A", to = "B""#, r#"from = "B", to = "A""#)
        .replace("[0, -6]", "[-6, 0]");
    for text in [text, reversed] {
        let moments = &elastic(&text)[2];
        let ([_, a, b, c, d, _], limit) =
            (&moments.points("diagram")[0][..], moments.points("limit")[0][0][1].abs())
        else {
            panic!("the diagram is not one Bézier curve")
        };
        for t in [0.2_f64, 0.5, 0.8] {
            let weights = [
                (1.0 - t).powi(3),
                3.0 * t * (1.0 - t).powi(2),
                3.0 * t * t * (1.0 - t),
                t.powi(3),
            ];
            let [x, y] = [0, 1].map(|k| {
                [a, b, c, d].iter().zip(weights).map(|(point, w)| point[k] * w).sum::<f64>()
            });
            let share = x / a[0].max(d[0]);
            assert_near(40.0 * y / limit, 6.0 * 64.0 * (share - share.powi(3)) / 6.0, 0.01);
        }
        // wL² / 9√3
        moments.assert_labels(&["24.63"]);
    }
}

#[test]
fn a_beam_shows_its_loads_dimensions_sag_and_shear() {
    let drawn = elastic(&beam(
        SIMPLE,
        r#"{ member = "AB", wy = -3 }, { member = "AB", at = 4, fy = -12 }"#,
    ));
    assert_eq!(drawn.len(), 4, "a beam has no axial diagram");
    drawn[0].assert_labels(&["3 kN/m", "12 kN", "4 m", "AB"]);
    // (5wL⁴/384 + PL³/48) / EI
    drawn[1].assert_labels(&["14.4 mm"]);
    drawn[3].assert_labels(&["+18", "+6", "−6", "−18"]);
}

#[test]
fn every_kind_of_support_has_its_own_symbol() {
    let kinds = [
        r#""fixed""#,
        r#""pinned""#,
        r#""roller""#,
        r#"["x"]"#,
        r#"["rz"]"#,
        r#"["x", "rz"]"#,
        r#"["y", "rz"]"#,
        r#"{ hold = ["y"], angle = 30 }"#,
        "{ spring = { x = 900 } }",
        "{ spring = { y = 900 } }",
        r#"{ hold = ["x", "y"], spring = { rz = 900 } }"#,
    ];
    let symbol = |kind| {
        let layout =
            elastic(&beam([r#""fixed""#, kind], r#"{ member = "AB", wy = -3 }"#)).remove(0);
        layout.paths.into_iter().filter(|path| path.0 == "support").nth(1).unwrap().1
    };
    assert_eq!(HashSet::from(kinds.map(symbol)).len(), kinds.len());
}

#[test]
fn a_constant_load_is_told_from_a_growing_one() {
    let loads = r#"{ member = "AB", wy = -2, case = "dead" }, { member = "AB", wy = -1.5 }"#;
    let text = beam(SIMPLE, loads)
        + "\ncombinations.ULS = { factors = { dead = 1, default = 1 }, constant = [\"dead\"] }";
    figures(&rotula::collapse(&frame(&text), &Options::default()).unwrap().svg())[0]
        .assert_labels(&["2 + 1.5λ kN/m"]);
}

#[test]
fn a_truss_shows_yielding_bars_and_no_hinges() {
    let drawn = figures(&rotula::collapse(&problem("truss"), &Options::default()).unwrap().svg());
    assert!(drawn.iter().all(|figure| figure.points("hinge").is_empty() && !figure.points("yielded").is_empty()));
    assert!(!drawn[1].points("tie").is_empty() && !drawn[1].points("strut").is_empty());
}

#[test]
fn the_mechanisms_of_the_portal_are_each_drawn_with_their_equation() {
    let svg = rotula::mechanisms(&problem("portal"), &Options::default()).unwrap().svg();
    for equation in ["40λ = 80, so λ = 2<", "25λ = 80, so λ = 3.2<", "65λ = 120, so λ = 1.84615<"]
    {
        assert!(svg.contains(equation), "{equation}");
    }
}

#[test]
fn a_history_numbers_its_hinges_at_their_load_factors() {
    let fixed = frame(&beam([r#""fixed""#; 2], r#"{ member = "AB", wy = -5 }"#));
    let drawn = figures(&rotula::history(&fixed, &Options::default()).unwrap().svg());
    drawn[0].assert_labels(&["1, 2", "3", "collapse at λ = 2"]);
    let [origin, .., ends, middle, _] = drawn[0].points("curve")[0][..] else { panic!() };
    // The ends yield at 12/16 of the collapse load, and at (1/32) / (1/12) of its deflection.
    assert_near((origin[1] - ends[1]) / (origin[1] - middle[1]), 12.0 / 16.0, 0.005);
    assert_near(ends[0] / middle[0], 12.0 / 32.0, 0.005);
}

#[test]
fn a_section_shows_its_size_its_stresses_and_mohrs_circle() {
    let mut forces = SectionForces::default();
    forces.m = 55.71e6;
    let report = SectionReport::of_profile("IPE 300", Some("S275")).unwrap().under(forces).unwrap();
    let drawn = figures(&report.svg());
    drawn[0].assert_labels(&["150 mm", "300 mm", "y", "z", "n.a."]);
    // The tabulated Wel is 557.1 cm³.
    drawn[1].assert_labels(&["100", "−100"]);
    assert!(drawn[2].labels.iter().any(|label| label == "σ1 = 100" || label == "σ2 = −100"));
}

#[test]
fn labels_thin_out_on_a_tower() {
    let tower = rotula(&["new", "tower", "--storeys", "30", "--bays", "6"]).stdout;
    for figure in &elastic(&tower)[2..5] {
        assert!((1..=10).contains(&figure.labels.len()), "{:?}", figure.labels);
    }
}

#[test]
fn names_stay_text() {
    let text = beam(SIMPLE, r#"{ member = "AB", wy = -3 }"#)
        .replace("A =", r#""<a>&\"" ="#)
        .replace(r#""A""#, r#""<a>&\"""#);
    elastic(&format!("title = \"]]><script>\"\n{text}"))[0].assert_labels(&["<a>&\""]);
}

#[test]
fn random_frames_give_sound_pictures() {
    for seed in 0..6 {
        let (frame, options) = (Sketch::random(seed, Features::RICH).frame(), Options::default());
        let collapse = rotula::collapse(&frame, &options).unwrap();
        let mechanism = &figures(&collapse.svg())[0];
        let marks = mechanism.points("hinge").len() + mechanism.points("yielded").len();
        assert_eq!(marks, collapse.combinations["ULS"].hinges.len(), "seed {seed}");
        assert_eq!(figures(&rotula::elastic(&frame, &options).unwrap().svg()).len(), 5);
    }
}

#[test]
fn each_command_with_a_picture_takes_svg() {
    let folder = tempfile::tempdir().unwrap();
    let commands: [&[&str]; 6] = [
        &["collapse", "problems/portal.toml"],
        &["mechanisms", "problems/portal.toml"],
        &["bounds", "problems/portal.toml", "--moment", "AB@start=0"],
        &["elastic", "problems/portal.toml"],
        &["history", "problems/portal.toml"],
        &["section", "IPE 300"],
    ];
    for command in commands {
        let path = folder.path().join(command[0]);
        let run = rotula(&[command, &["--svg", path.to_str().unwrap()]].concat());
        assert_eq!(run.status, 0, "{}", run.stderr);
        assert!(!figures(&std::fs::read_to_string(path).unwrap()).is_empty(), "{command:?}");
    }
}

#[test]
fn the_readmes_picture_is_up_to_date() {
    let drawn = rotula::collapse(&problem("portal"), &Options::default()).unwrap().svg();
    let remake = "rotula collapse problems/portal.toml --svg docs/images/portal.svg";
    assert!(
        drawn.lines().eq(include_str!("../../docs/images/portal.svg").lines()),
        "run `{remake}`"
    );
}
