//! Bounds from a trial mechanism or from chosen moments.

mod behaviour;
mod validation;

use rotula::{Bound, Bounds, Frame, Options, Position, Result};

use crate::common::{Features, Sketch, assert_near, seeds};

fn try_hinges<S: AsRef<str>>(frame: &Frame, hinges: impl IntoIterator<Item = S>) -> Result<Bounds> {
    let hinges: Vec<Position> =
        hinges.into_iter().map(|hinge| hinge.as_ref().parse()).collect::<Result<_>>()?;
    rotula::trial_mechanism(frame, &hinges, &Options::default())
}

fn try_moments(frame: &Frame, moments: &[&str]) -> Result<Bounds> {
    let moments: Vec<_> = moments.iter().map(|moment| moment.parse()).collect::<Result<_>>()?;
    rotula::trial_moments(frame, &moments, &Options::default())
}

#[track_caller]
fn first(bounds: Result<Bounds>) -> Bound {
    bounds.unwrap_or_else(|error| panic!("{error}")).combinations.values().next().unwrap().clone()
}

#[test]
fn any_guess_brackets_the_collapse_load_and_the_advice_leads_to_it() {
    // The last two need hinges in exact places.
    'frames: for seed in seeds(25).chain([108, 141]) {
        let frame =
            Sketch::random(seed, Features { bays: 2, storeys: 2, ..Features::RICH }).frame();
        let collapse = rotula::collapse(&frame, &Options::default()).unwrap().load_factor;
        let set = crate::mechanisms::solve(&frame);
        let has_couple = |hinge: &rotula::Hinge| {
            set.critical_sections.iter().any(|s| s.member == hinge.member && s.name.ends_with('+'))
        };
        let mut guesses = set
            .independent
            .iter()
            .filter(|m| m.load_factor.is_some() && !m.hinges.iter().any(has_couple));
        let Some(guess) = guesses.next_back() else { continue };
        let spell = |member: &str, rotation: f64, at: f64| {
            format!("{member}@{}", if rotation == 0.0 { "axial".into() } else { at.to_string() })
        };
        let hinges =
            guess.hinges.iter().map(|hinge| spell(&hinge.member, hinge.rotation, hinge.at));
        let mut bound = first(try_hinges(&frame, hinges));
        if bound.trial.as_ref().unwrap().freedoms == 1 {
            assert_near(bound.upper_bound.unwrap(), guess.load_factor.unwrap(), 1e-8);
        }
        assert!(bound.upper_bound.unwrap() <= guess.load_factor.unwrap() * (1.0 + 1e-8));
        for _ in 0..40 {
            let (lower, upper) = (bound.lower_bound.unwrap_or(0.0), bound.upper_bound.unwrap());
            assert!(
                lower <= collapse * (1.0 + 1e-6) && collapse <= upper * (1.0 + 1e-8),
                "{lower} {collapse} {upper}"
            );
            if lower > 0.999 * upper {
                break;
            }
            let Some(next) = bound.trial.unwrap().next else {
                let rounded = |hinge: &rotula::Hinge| {
                    spell(&hinge.member, hinge.rotation, (hinge.at * 1e3).round() / 1e3)
                };
                assert!(
                    try_hinges(&frame, set.lowest().unwrap().hinges.iter().map(rounded)).is_err()
                );
                continue 'frames;
            };
            assert!(next.upper_bound < upper);
            bound = first(try_hinges(&frame, &next.hinges));
            assert_near(bound.upper_bound.unwrap(), next.upper_bound, 2e-3);
        }
        assert_near(bound.upper_bound.unwrap(), collapse, 1e-3);
    }
}
