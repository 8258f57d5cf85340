//! A cancelled run gives no result, whole or partial.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rotula::{ErrorKind, Frame, Options};

use crate::common::problem;

type Analysis = fn(&Frame, &Options) -> rotula::Result<()>;

const RUNS: [(&str, Analysis); 15] = [
    ("portal", |frame, options| rotula::collapse(frame, options).map(drop)),
    ("crane-runway", |frame, options| rotula::collapse(frame, options).map(drop)),
    ("portal", |frame, options| rotula::elastic(frame, options).map(drop)),
    ("crane-runway", |frame, options| rotula::elastic(frame, options).map(drop)),
    ("portal", |frame, options| rotula::history(frame, options).map(drop)),
    ("portal", |frame, options| rotula::mechanisms(frame, options).map(drop)),
    ("portal", |frame, options| {
        rotula::trial_moments(frame, &["AB@start=0".parse()?], options).map(drop)
    }),
    ("fixed-beam", |frame, options| {
        let hinges = ["AB@start".parse()?, "AB@1".parse()?, "AB@end".parse()?];
        rotula::trial_mechanism(frame, &hinges, options).map(drop)
    }),
    ("haunched-portal", |frame, options| rotula::check(frame, options).map(drop)),
    ("haunched-portal", |frame, options| rotula::reserve(frame, "snow", options).map(drop)),
    ("repeated-loads", |frame, options| rotula::shakedown(frame, options).map(drop)),
    ("repeated-loads", |frame, options| rotula::cycles(frame, 3, &[], options).map(drop)),
    ("gable-design", |frame, options| rotula::design(frame, options).map(drop)),
    ("portal-design", |frame, options| rotula::design(frame, options).map(drop)),
    ("portal", |frame, options| rotula::study(frame, options).map(drop)),
];

#[test]
fn no_analysis_starts_once_it_is_cancelled() {
    let options = Options::default().cancel_when(Arc::new(AtomicBool::new(true)));
    let went_on = RUNS.iter().enumerate().filter(|(_, (name, run))| {
        run(&problem(name), &options).map_err(|refusal| refusal.kind()) != Err(ErrorKind::Cancelled)
    });
    assert_eq!(went_on.map(|(index, _)| index).collect::<Vec<_>>(), [0; 0]);
}

#[test]
fn a_run_that_is_cancelled_on_its_way_ends_as_cancelled() {
    let mut cancelled = 0;
    for (index, (name, run)) in RUNS.into_iter().enumerate() {
        for allowed in [0, 2] {
            let (flag, news) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
            let shared = Arc::clone(&flag);
            let options =
                Options::default().cancel_when(Arc::clone(&flag)).on_progress(move |_| {
                    if news.fetch_add(1, Ordering::Relaxed) == allowed {
                        shared.store(true, Ordering::Relaxed);
                    }
                });
            let kind = run(&problem(name), &options).err().map(|refusal| refusal.kind());
            let is_cancelled = flag.load(Ordering::Relaxed);
            assert_eq!(kind, is_cancelled.then_some(ErrorKind::Cancelled), "run {index}, {name}");
            cancelled += usize::from(is_cancelled);
        }
    }
    assert!(cancelled >= 15, "{cancelled}");
}
