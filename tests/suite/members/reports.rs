//! Reports say what it is that yields, goes slack or lifts off.

use rotula::{Options, Picture, Report, Style};

use crate::common::{frame, problem};

#[test]
fn a_slack_bar_a_joint_and_a_support_are_told_from_hinges() {
    let bay = frame(
        "nodes = { A = [0, 0], B = [0, 3], C = [4, 3], D = [4, 0] }
        supports = { A = { hold = 'fixed', capacity.rz = 15 }, D = 'pinned' }
        loads = [{ node = 'B', fx = 10 }]
        sections = { s.mp = 100, rod.np = 50 }
        [members]
        AB = { from = 'A', to = 'B', section = 's' }
        BC = { from = 'B', to = 'C', section = 's', joints.start.mp = 20, release = 'end' }
        CD = { from = 'C', to = 'D', section = 's' }
        BD = { from = 'B', to = 'D', section = 'rod', acts = 'tension' }",
    );
    let collapse = rotula::collapse(&bay, &Options::default()).unwrap();
    let (text, svg) = (collapse.text(Style::default()), collapse.svg());
    for words in ["support A yields in rz", "joint yields", "slack"] {
        assert!(text.contains(words), "{text}");
    }
    assert!(!text.contains("yielding bar") && !svg.contains("Sleeves mark members that yield"));
    for words in
        ["in support", "in joint", "slack, ", r#"class="one-way""#, r#"class="connection""#]
    {
        assert!(svg.contains(words), "{words}");
    }
}

#[test]
fn haunches_and_zones_are_drawn() {
    let svg = rotula::collapse(&problem("haunched-portal"), &Options::default()).unwrap().svg();
    assert!(svg.contains(r#"class="body""#) && svg.contains(r#"class="zone""#));
}
