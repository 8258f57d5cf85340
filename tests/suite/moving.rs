//! Moving loads: how they are read, and the worst position that each command finds.

use rotula::build::{Axle, Load, Member, Section, Support};
use rotula::{CheckKind, Frame, Options, Report, Style};

use crate::common::{assert_near, frame, rotula_with_input};

const STIFF: &str = "e = 2e8, a = 0.01, i = 1e-4";
const ONE: &str = "[{ at = 0, fy = -1 }]";
const PAIR: &str = "[{ at = 0, fy = -30 }, { at = 3, fy = -50 }]";
/// Under the heavier axle of [`PAIR`], with mid-span halfway between it and the resultant.
const PAIR_MOMENT: f64 = 80.0 * (10.0 - 90.0 / 80.0) * (10.0 - 90.0 / 80.0) / 40.0;

/// A beam of 10 m, held at A as given and on a roller at C. Its second member runs backwards.
fn beam(start: &str, section: &str, axles: &str) -> String {
    format!(
        "nodes = {{ A = [0, 0], B = [3, 0], C = [10, 0] }}\nsupports = {{ A = '{start}', C = 'roller' }}\nsections.s = {{ {section} }}\n\
         members.AB = {{ from = 'A', to = 'B', section = 's' }}\nmembers.CB = {{ from = 'C', to = 'B', section = 's' }}\n\
         [[loads]]\npath = ['AB', 'CB']\naxles = {axles}\n"
    )
}

/// P = Mp (2L − a) / a (L − a) is least at a = (2 − √2) L.
#[test]
fn collapse_finds_the_worst_place_on_a_propped_cantilever_and_says_how() {
    let found =
        rotula::collapse(&frame(&beam("fixed", "mp = 10", ONE)), &Options::default()).unwrap();
    assert_near(found.load_factor, 3.0 + 8_f64.sqrt(), 1e-7);
    let hinge = &found.combinations[&found.governing].hinges[1];
    assert!((hinge.x - 10.0 * (2.0 - 2_f64.sqrt())).abs() <= 3.0 * found.moving[0].within);
    assert!(found.text(Style::default()).replace('\n', " ").contains("closed in to"));
}

/// The worst place moves as the axle grows beside the beam's own load.
#[test]
fn the_reserve_of_an_axle_is_that_at_its_worst_place() {
    let dead = "case = 'axle'\n[[loads]]\ncase = 'dead'\nmember = 'AB'\nwy = -8\n";
    let text = beam("pinned", "mp = 100", ONE) + dead;
    let found = rotula::reserve(&frame(&text), "axle", &Options::default()).unwrap();
    // At b from C, 3.6 b + P b (10 − b) / 10 = 100. P is least where 3.6 b² − 200 b + 1000 = 0.
    let b = (200.0 - 25_600_f64.sqrt()) / 7.2;
    assert_near(found.factor, 10.0 * (100.0 - 3.6 * b) / (b * (10.0 - b)), 3e-4);
}

#[test]
fn a_group_crosses_in_both_directions() {
    let factor = |axles: &str| {
        rotula::collapse(&frame(&beam("fixed", "mp = 100", axles)), &Options::default())
            .unwrap()
            .load_factor
    };
    assert_near(factor(PAIR), factor("[{ at = 0, fy = -50 }, { at = 3, fy = -30 }]"), 1e-7);
}

#[test]
fn two_loads_that_move_by_themselves_meet_at_the_worst_place() {
    let text =
        beam("pinned", "mp = 100", ONE) + "[[loads]]\npath = 'CB'\naxles = [{ at = 0, fy = -3 }]";
    assert_near(
        rotula::collapse(&frame(&text), &Options::default()).unwrap().load_factor,
        100.0 / (4.0 * 2.5),
        1e-6,
    );
}

/// Moving either away from the other does less, so they must be moved together.
#[test]
fn two_loads_on_one_path_do_as_much_as_their_sum() {
    let dead = "[[loads]]\nmember = 'AB'\nwy = -1\n";
    let apart = beam("fixed", "mp = 100", ONE)
        + dead
        + "[[loads]]\npath = ['CB', 'AB']\naxles = [{ at = 0, fy = -2 }]";
    let together = beam("fixed", "mp = 100", "[{ at = 0, fy = -3 }]") + dead;
    let [apart, together] =
        [apart, together].map(|text| rotula::collapse(&frame(&text), &Options::default()).unwrap());
    assert_near(apart.load_factor, together.load_factor, 1e-6);
}

#[test]
fn elastic_gives_envelopes_and_influence_lines() {
    let found = rotula::elastic(&frame(&beam("pinned", STIFF, PAIR)), &Options::default()).unwrap();
    assert_near(-found.envelopes["CB"].m.least.value, PAIR_MOMENT, 1e-7);
    assert_near(found.envelopes["AB"].v.greatest.value, 50.0 + 30.0 * 0.7, 1e-4);

    // The prop takes x²(3L − x)/2L³ of a load at x.
    let found = rotula::elastic(&frame(&beam("fixed", STIFF, ONE)), &Options::default()).unwrap();
    let influence = &found.influence["axles"];
    let prop = influence
        .lines
        .iter()
        .find(|line| (line.effect, line.subject.as_str()) == ("fy", "C"))
        .unwrap();
    assert!(influence.positions.len() > 40);
    for (x, value) in influence.positions.iter().zip(&prop.values) {
        assert!((value - x * x * (30.0 - x) / 2000.0).abs() < 1e-7, "{x}");
    }
    assert_near(found.envelopes["AB"].m.least.value, -10.0 / 27_f64.sqrt(), 1e-7);
}

#[test]
fn check_finds_the_worst_position_for_strength_and_for_deflection() {
    let text = beam("pinned", &format!("mp = 2, {STIFF}"), ONE)
        + "[[limits]]\nspan = ['AB', 'CB']\ndeflection = 0.01";
    let check = rotula::check(&frame(&text), &Options::default()).unwrap();
    let worst = |kind: CheckKind| {
        check
            .checks
            .iter()
            .filter(|own| own.kind == kind)
            .map(|own| own.utilisation)
            .fold(0.0, f64::max)
    };
    assert!(!check.passed && check.moving.len() == 1);
    assert_near(worst(CheckKind::Strength), 2.5 / 2.0, 1e-5);
    assert_near(worst(CheckKind::Deflection), 1000.0 / (48.0 * 2e4) / 0.01, 1e-5);
}

#[test]
fn design_holds_at_every_position() {
    let options = Options::default();
    for (start, axles, mp) in
        [("pinned", PAIR, PAIR_MOMENT), ("fixed", ONE, 10.0 / (3.0 + 8_f64.sqrt()))]
    {
        let design = rotula::design(&frame(&beam(start, "", axles)), &options).unwrap();
        assert_near(design.sections["s"].mp.unwrap(), mp, 1e-6);
        assert_near(design.lower_bound, 10.0 * mp, 1e-6);
        let again = rotula::collapse(design.frame(), &options).unwrap();
        assert!(!design.moving.is_empty() && !again.moving.is_empty());
        assert_near(again.load_factor, 1.0, 1e-6);
    }
}

/// IPE 300 resists 172.8 kNm. That is enough with an axle at mid-span, which gives 169.8, and not
/// for the 175.2 of the worst position.
#[test]
fn design_picks_the_profile_for_the_worst_position() {
    let text = "nodes = { A = [0, 0], B = [10, 0] }\nsupports = { A = 'pinned', B = 'roller' }\n\
                sections.s = { family = 'IPE', steel = 'S275' }\nmembers.AB = { from = 'A', to = 'B', section = 's' }\n\
                loads = [{ path = 'AB', axles = [{ at = 0, fy = -48.5 }, { at = 3, fy = -48.5 }] }]";
    let design = rotula::design(&frame(text), &Options::default()).unwrap();
    assert_eq!(design.sections["s"].profile.as_deref(), Some("IPE 330"));
    assert!(design.check.unwrap().passed);
}

#[test]
fn the_other_commands_stand_the_load_where_it_is_worst() {
    let text = beam("fixed", &format!("mp = 10, {STIFF}"), ONE);
    let (beam, options, expected) = (frame(&text), Options::default(), 3.0 + 8_f64.sqrt());
    assert_near(rotula::history(&beam, &options).unwrap().load_factor, expected, 1e-4);
    let mechanisms = rotula::mechanisms(&beam, &options).unwrap();
    assert_near(
        mechanisms.combinations.values().next().unwrap().load_factor.unwrap(),
        expected,
        1e-6,
    );
    let bounds = rotula_with_input(&["bounds", "-", "--moment", "AB@start=-10"], &text);
    assert!(
        bounds.status == 0 && bounds.stdout.contains("5.828"),
        "{}{}",
        bounds.stdout,
        bounds.stderr
    );
    let page = rotula::study(&beam, &options).unwrap().html();
    assert!(page.contains("moving axles: fy = -1 kN at 0 m") && page.contains("Influence lines"));
}

#[test]
fn the_builder_makes_the_same_load() {
    let built = Frame::builder()
        .node("A", 0, 0)
        .node("B", 10, 0)
        .support("A", Support::pinned())
        .support("B", Support::roller())
        .section("s", Section::new().mp(100))
        .member("AB", Member::new("A", "B", "s"))
        .load(Load::moving(["AB"], [Axle::at(0).fy(-30), Axle::at("3000 mm").fy(-50)]))
        .build()
        .unwrap();
    assert_near(
        rotula::collapse(&built, &Options::default()).unwrap().load_factor,
        100.0 / PAIR_MOMENT,
        1e-7,
    );
}

#[test]
fn a_faulty_moving_load_is_an_error_at_its_line() {
    let text = beam("pinned", "mp = 10", ONE)
        .replace("C = [10, 0]", "C = [10, 0], D = [12, 0]")
        .replace("[[loads]]", "members.CD = { from = 'C', to = 'D', section = 's' }\n[[loads]]");
    for (old, new, line, words) in [
        ("['AB', 'CB']", "['AB', 'CD']", 8, "one run of members"),
        ("['AB', 'CB']", "['AB', 'XY']", 8, "unknown member"),
        ("path = ['AB', 'CB']", "member = 'AB'", 8, "in a moving load"),
        (ONE, "[]", 9, "empty list"),
        (ONE, "[{ at = 0 }]", 9, "needs a force"),
        (ONE, "[{ at = 0, fy = -1, mz = 2 }]", 9, "unknown key `mz`"),
    ] {
        let error = text.replace(old, new).parse::<Frame>().unwrap_err();
        let is_it = |fault: &rotula::Diagnostic| {
            fault.message.contains(words) && fault.place.as_ref().unwrap().line == line
        };
        assert!(error.diagnostics().iter().any(is_it), "{error}");
    }
}

/// Collapse needs 0.1716 PL = 163 kNm, and the elastic moment at the fixed end reaches PL/3√3 = 183.
/// An IPE 270 has 172 kNm, and an IPE 300 has 223.
#[test]
fn an_elastic_design_has_no_hinge_at_any_position() {
    let problem = frame(&beam("fixed", "family = 'IPE', steel = 'S355'", "[{ at = 0, fy = -95 }]"));
    let design = |elastic| rotula::design(&problem, &Options::default().elastic(elastic)).unwrap();
    let (plastic, elastic) = (design(false), design(true));
    assert_eq!(plastic.sections["s"].profile.as_deref(), Some("IPE 270"));
    assert_eq!(elastic.sections["s"].profile.as_deref(), Some("IPE 300"));
    assert_eq!((plastic.elastic_mass, elastic.elastic_mass), (None, elastic.mass));
}

#[test]
fn the_hand_methods_find_the_plastic_moment_that_a_moving_load_needs() {
    let found = rotula::mechanisms(&frame(&beam("fixed", "", ONE)), &Options::default()).unwrap();
    let set = found.combinations.values().next().unwrap();
    assert_near(set.mp.unwrap(), 10.0 * (3.0 - 8_f64.sqrt()), 1e-6);
    let study = rotula::study(&frame(&beam("fixed", "", PAIR)), &Options::default()).unwrap();
    let page = study.html_for(rotula::Audience::Class).unwrap();
    assert!(page.contains("Find the least plastic moments"));
}
