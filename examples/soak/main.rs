//! Runs seeded frames of every kind through `collapse`, and a tenth of them through each other
//! analysis. It fails if any panics, hangs or has its answer withheld.
//!
//! ```sh
//! cargo run --release --example soak -- [COUNT [FIRST_SEED [ANALYSIS...]]]
//! ```
//!
//! Each problem that fails is written to `target/soak`.

mod problems;

use std::collections::BTreeMap;
use std::panic::catch_unwind;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{fs, thread};

use rotula::{ErrorKind, Frame, Options, Report, Result, Style};

const FOLDER: &str = "target/soak";
/// An analysis of a few dozen members that takes this long has hung.
const PATIENCE: Duration = Duration::from_secs(120);
/// A reserve is allowed that for each time that it may check every position of a moving load.
const FULL_CHECKS: u32 = 7;
const SEARCH_TIME: Duration = Duration::from_secs(2);

type Analysis = fn(&Frame, Options) -> Result<()>;

const ANALYSES: [(&str, Analysis); 12] = [
    ("collapse", |frame, options| rotula::collapse(frame, &options).map(write)),
    ("design", |frame, options| rotula::design(frame, &options.time_limit(SEARCH_TIME)).map(write)),
    ("elastic", |frame, options| rotula::elastic(frame, &options).map(write)),
    ("elastic-2", |frame, options| rotula::elastic(frame, &options.second_order(true)).map(write)),
    ("history", |frame, options| rotula::history(frame, &options).map(write)),
    ("history-2", |frame, options| rotula::history(frame, &options.second_order(true)).map(write)),
    ("check", |frame, options| rotula::check(frame, &options).map(write)),
    ("mechanisms", |frame, options| rotula::mechanisms(frame, &options).map(write)),
    ("shakedown", |frame, options| rotula::shakedown(frame, &options).map(write)),
    ("reserve", |frame, options| rotula::reserve(frame, "live", &options).map(write)),
    ("bounds", bounds),
    ("thrust", |frame, options| rotula::thrust(frame, &options).map(write)),
];

fn write(result: impl Report) {
    result.text(Style::default());
}

/// The bounds from the hinges of the true mechanism, as the text names them.
fn bounds(frame: &Frame, options: Options) -> Result<()> {
    let Ok(collapse) = rotula::collapse(frame, &options) else { return Ok(()) };
    let hinges = &collapse.combinations[collapse.governing.as_str()].hinges;
    let places = hinges.iter().map(|hinge| format!("{}@{}", hinge.member, hinge.at).parse());
    rotula::trial_mechanism(frame, &places.collect::<Result<Vec<_>>>()?, &options).map(write)
}

#[derive(Default)]
struct Tally {
    answered: u64,
    /// With exit status 2 or 3: the problem does not suit the analysis, or has no answer.
    refused: u64,
    failed: u64,
    time: Duration,
    /// The longest that one problem took, and its seed.
    slowest: (Duration, u64),
}

/// `Ok(true)` for an answer, `Ok(false)` for a proper refusal, and otherwise what went wrong.
fn attempt(text: &str, analysis: Analysis) -> std::result::Result<bool, String> {
    let outcome = catch_unwind(|| text.parse().map(|frame| analysis(&frame, Options::default())));
    match outcome.map_err(|_| "a panic")?.map_err(|error| format!("not read: {error}"))? {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::Unproven => Err(error.to_string()),
        Err(_) => Ok(false),
    }
}

fn report(name: &str, seed: u64, text: &str, fault: &str) {
    println!("{name}-{seed}: {}", fault.lines().next().unwrap_or_default());
    let written = fs::create_dir_all(FOLDER)
        .and_then(|()| fs::write(format!("{FOLDER}/{name}-{seed}.json"), text));
    written.unwrap_or_else(|error| eprintln!("cannot write to {FOLDER}: {error}"));
}

/// What each thread is doing: since when, the analysis, the seed and the problem.
type Running = Mutex<Option<(Instant, &'static str, u64, String)>>;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |k: usize, usual: u64| arguments.get(k).map_or(Ok(usual), |text| text.parse());
    let only = arguments.get(2..).unwrap_or_default();
    let are_known = only.iter().all(|name| ANALYSES.iter().any(|known| known.0 == name));
    let (Ok(count), Ok(first), true) = (number(0, 100_000), number(1, 0), are_known) else {
        let names = ANALYSES.map(|analysis| analysis.0).join(" ");
        eprintln!("usage: soak [COUNT [FIRST_SEED [ANALYSIS...]]]\nanalyses: {names}");
        return ExitCode::from(2);
    };
    let (next, tallies) = (AtomicU64::new(first), Mutex::new(BTreeMap::<_, Tally>::new()));
    let work = |running: &Running| {
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for seed in seeds.take_while(|&seed| seed < first + count) {
            let analyses = ANALYSES.into_iter().take(if seed % 10 == 0 { usize::MAX } else { 1 });
            for (name, analysis) in
                analyses.filter(|(name, _)| only.is_empty() || only.iter().any(|o| o == name))
            {
                let mut random = fastrand::Rng::with_seed(seed);
                let text = problems::problem(&mut |below| random.usize(..below), name == "design")
                    .to_string();
                let start = Instant::now();
                *running.lock().unwrap() = Some((start, name, seed, text.clone()));
                let outcome = attempt(&text, analysis);
                let mut tallies = tallies.lock().unwrap();
                let tally = tallies.entry(name).or_default();
                tally.time += start.elapsed();
                tally.slowest = tally.slowest.max((start.elapsed(), seed));
                match outcome {
                    Ok(true) => tally.answered += 1,
                    Ok(false) => tally.refused += 1,
                    Err(fault) => {
                        tally.failed += 1;
                        report(name, seed, &text, &fault);
                    }
                }
            }
        }
        *running.lock().unwrap() = None;
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let running: Vec<Running> = (0..cores).map(|_| Mutex::default()).collect();
    thread::scope(|scope| {
        let workers: Vec<_> = running.iter().map(|own| scope.spawn(|| work(own))).collect();
        while !workers.iter().all(|worker| worker.is_finished()) {
            thread::sleep(Duration::from_millis(100));
            for own in &running {
                if let Some((start, name, seed, text)) = &*own.lock().unwrap()
                    && start.elapsed() > PATIENCE * if *name == "reserve" { FULL_CHECKS } else { 1 }
                {
                    report(name, *seed, text, "it hangs");
                    std::process::exit(1);
                }
            }
        }
    });
    let tallies = tallies.into_inner().unwrap();
    println!(
        "\n| Analysis | Answered | Refused | Failed | Seconds | Slowest (seed) |\n|---|---|---|---|---|---|"
    );
    for (name, Tally { answered, refused, failed, time, slowest: (longest, seed) }) in &tallies {
        let [time, longest] = [time, longest].map(Duration::as_secs_f64);
        println!(
            "| {name} | {answered} | {refused} | {failed} | {time:.0} | {longest:.1} ({seed}) |"
        );
    }
    ExitCode::from(u8::from(tallies.values().any(|tally| tally.failed > 0)))
}
