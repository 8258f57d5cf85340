//! Shakedown: closed forms, properties of random frames, cycles, design and refusals.

mod behaviour;
mod properties;
mod validation;

use rotula::{Options, Shakedown, Solver};

use crate::common::{assert_near, frame};

const STIFF: &str = "e = 2e8, a = 0.01, i = 1e-4";

/// A beam AB of 10 m.
fn beam(supports: [&str; 2], section: &str, rest: &str) -> String {
    let [a, b] = supports;
    format!(
        "nodes = {{ A = [0, 0], B = [10, 0] }}\nsupports = {{ A = {a}, B = {b} }}\nsections.s = {{ {section} }}\n\
         members.AB = {{ from = 'A', to = 'B', section = 's' }}\n{rest}"
    )
}

fn two_spans() -> String {
    std::fs::read_to_string("problems/repeated-loads.toml").unwrap()
}

/// The result, on which both methods and both bounds must agree.
#[track_caller]
fn shakedown(text: &str) -> Shakedown {
    let by = |solver| {
        rotula::shakedown(&frame(text), &Options::default().solver(solver))
            .unwrap_or_else(|error| panic!("{solver:?}: {error}\n{text}"))
    };
    let (simplex, interior) = (by(Solver::Simplex), by(Solver::Interior));
    assert_near(interior.load_factor, simplex.load_factor, 1e-6);
    assert!(simplex.lower_bound <= simplex.upper_bound);
    assert_near(simplex.upper_bound, simplex.lower_bound, 1e-6);
    simplex
}
