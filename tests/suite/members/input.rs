//! What cannot be built is refused at its line, and a profile may keep its family.

use rotula::{Frame, Options};

use crate::common::{frame, problem};

/// A beam whose support is on line 2 and whose member is on line 3.
fn beam(support: &str, member: &str) -> String {
    format!(
        "nodes = {{ A = [0, 0], B = [10, 0] }}
        supports = {{ A = 'fixed', B = {support} }}
        members.AB = {{ from = 'A', to = 'B', {member} }}
        loads = [{{ node = 'B', fx = 1 }}]
        sections.n = {{ mp = 100 }}
        sections.i = {{ profile = 'IPE 300', steel = 'S275' }}
        sections.o = {{ shape = {{ type = 'circle', d = 0.2 }}, steel = 'S275', fy = 275e3 }}"
    )
}

#[test]
fn what_cannot_be_built_is_refused_at_its_line() {
    let members = [
        ("section = 'i', haunch.start.length = 11", "only 10"),
        ("section = 'i', haunch = { start.length = 6, end.length = 5 }", "overlap"),
        ("section = 'i', haunch.start = { length = 1, depth = 0.2 }", "without it"),
        ("section = 'n', haunch.start.length = 1", "I section"),
        ("section = ['i', 'o']", "unlike"),
        ("section = ['i', 'n']", "only numbers"),
        ("section = 'n', joints = { start.zone = 6, end.zone = 4 }", "leaves nothing"),
        ("section = 'n', joints.end.zone = 'haunch'", "no haunch meets it"),
        ("section = 'n', release = 'end', joints.end.mp = 5", "`release`"),
        ("section = 'n', release = 'end', acts = 'tension'", "a pin at each end"),
    ];
    let supports = [
        ("['y', '+y']", "both ways and one way"),
        ("{ hold = 'y', capacity.rz = 5 }", "free"),
        ("{ hold = 'nominally pinned', spring.rz = 5 }", "of its own"),
    ];
    let members = members.map(|(member, cause)| (beam("'roller'", member), 3, cause));
    let supports = supports.map(|(support, cause)| (beam(support, "section = 'n'"), 2, cause));
    for (text, line, cause) in members.into_iter().chain(supports) {
        let error = text.parse::<Frame>().unwrap_err();
        let fault = &error.diagnostics()[0];
        assert!(fault.message.contains(cause), "{error}");
        assert_eq!(fault.place.as_ref().unwrap().line, line, "{error}");
    }
}

#[test]
fn a_profile_with_a_family_is_chosen_again_only_if_nothing_else_is_to_be_sized() {
    assert!(problem("haunched-portal").warnings().is_empty());
    let text = std::fs::read_to_string("problems/haunched-portal.toml").unwrap();
    let heavy = text.replace("IPE 500", "IPE 600");
    let sizes = |text: &str| rotula::design(&frame(text), &Options::default()).unwrap().sizes();
    let open = heavy.replace("profile = \"IPE 450\", ", "");
    assert_eq!(sizes(&heavy), sizes(&open.replace("profile = \"IPE 600\", ", "")));
    assert_eq!(sizes(&open).into_iter().map(|size| size.0).collect::<Vec<_>>(), ["rafters"]);
}
