//! Choices that are not part of the problem itself.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::solver::Solver;

/// Finer steps than this would only gather rounding.
const FINEST: usize = 16;
const MOST_STATIONS: usize = 1000;

type Listener = dyn Fn(&Progress<'_>) + Send + Sync;

/// How to run an analysis. Each analysis ignores the options that do not concern it.
#[derive(Clone)]
pub struct Options {
    pub(crate) solver: Solver,
    pub(crate) midspan: bool,
    pub(crate) working: bool,
    pub(crate) shakedown: bool,
    pub(crate) time_limit: Duration,
    pub(crate) second_order: bool,
    pub(crate) until: f64,
    pub(crate) fineness: usize,
    pub(crate) stations: Option<usize>,
    pub(crate) elastic: bool,
    pub(crate) extent: Extent,
    stop: Option<Arc<AtomicBool>>,
    cancel: Option<Arc<AtomicBool>>,
    listener: Option<Arc<Listener>>,
}

/// How much of a check is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    Whole,
    /// Whether it passes, so no path goes on to its peak.
    Verdict,
    /// One tilt, to the factored loads. What fails this fails the whole, but a pass says nothing.
    Glance,
}

/// News of long work.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done, in a few words.
    pub task: &'a str,
    /// The share of it that is done, from 0 to 1, where that is known.
    pub done: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            solver: Solver::Auto,
            midspan: false,
            working: false,
            shakedown: false,
            time_limit: Duration::from_secs(30),
            second_order: false,
            until: f64::INFINITY,
            fineness: 1,
            stations: None,
            elastic: false,
            extent: Extent::Whole,
            stop: None,
            cancel: None,
            listener: None,
        }
    }
}

impl Options {
    /// Chooses the optimisation method. The default chooses by size.
    #[must_use]
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Makes [`mechanisms`](crate::mechanisms()) put the hinge under a line load at mid-span, as
    /// the hand method does.
    #[must_use]
    pub fn midspan(self, midspan: bool) -> Self {
        Self { midspan, ..self }
    }

    /// Makes [`check`](crate::check()) give each finding its formula, with the numbers in.
    #[must_use]
    pub fn working(self, working: bool) -> Self {
        Self { working, ..self }
    }

    /// Makes [`design`](crate::design()) find the lightest plastic moments that shake down, for the
    /// stiffnesses that the sections are given.
    #[must_use]
    pub fn shakedown(self, shakedown: bool) -> Self {
        Self { shakedown, ..self }
    }

    /// Limits the search for the lightest profiles. The default is 30 seconds.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Makes [`design`](crate::design()) choose profiles that form no hinge under the factored loads.
    #[must_use]
    pub fn elastic(self, elastic: bool) -> Self {
        Self { elastic, ..self }
    }

    /// Ends the search for profiles, with the best design so far, once `flag` is set.
    #[must_use]
    pub fn stop_when(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Ends any analysis with [`ErrorKind::Cancelled`] once `flag` is set. It is looked at between
    /// combinations, steps of a path, positions of a load and candidates of a design, but not within
    /// one run of a solver.
    ///
    /// ```
    /// use std::sync::{Arc, atomic::AtomicBool, atomic::Ordering};
    ///
    /// let frame = rotula::Frame::read("problems/portal.toml")?;
    /// let flag = Arc::new(AtomicBool::new(false));
    /// let options = rotula::Options::default().cancel_when(Arc::clone(&flag));
    /// flag.store(true, Ordering::Relaxed); // from any thread, at any time
    /// let refusal = rotula::history(&frame, &options).unwrap_err();
    /// assert_eq!(refusal.kind(), rotula::ErrorKind::Cancelled);
    /// # Ok::<(), rotula::Error>(())
    /// ```
    #[must_use]
    pub fn cancel_when(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    pub(crate) fn is_stopped(&self) -> bool {
        is_set(&self.stop) || is_set(&self.cancel)
    }

    pub(crate) fn proceed(&self) -> Result<()> {
        match is_set(&self.cancel) {
            true => Err(Error::new(
                ErrorKind::Cancelled,
                vec![Diagnostic::new("the run was cancelled")],
            )),
            false => Ok(()),
        }
    }

    /// Runs an analysis that can do without some of its parts, so that one which was cancelled does not
    /// pass for one which had no answer.
    pub(crate) fn unless_cancelled<T>(&self, analysis: impl FnOnce() -> Result<T>) -> Result<T> {
        self.proceed()?;
        let outcome = analysis();
        self.proceed().and(outcome)
    }

    pub(crate) fn without_stations(self) -> Self {
        Self { stations: None, ..self }
    }

    pub(crate) fn extent(self, extent: Extent) -> Self {
        Self { extent, ..self }
    }

    /// Makes [`elastic`](crate::elastic()) and [`history`](crate::history()) find equilibrium on
    /// the deformed shape, with the problem's imperfection.
    #[must_use]
    pub fn second_order(self, second_order: bool) -> Self {
        Self { second_order, ..self }
    }

    /// Stops [`history`](crate::history()) at this load factor, if it has not ended by then.
    #[must_use]
    pub fn until(self, load_factor: f64) -> Self {
        Self { until: load_factor, ..self }
    }

    /// Divides every internal step and element of a history or a second-order analysis into this
    /// many, from 1 to 16, to show how little the answer depends on them.
    #[must_use]
    pub fn refine(self, times: usize) -> Self {
        Self { fineness: times, ..self }
    }

    /// Makes [`elastic`](crate::elastic()) give the values at the ends of this many equal parts of each
    /// member, from 1 to 1000.
    #[must_use]
    pub fn stations(self, parts: usize) -> Self {
        Self { stations: Some(parts), ..self }
    }

    pub(crate) fn require_valid(&self) -> Result<()> {
        if let Some(parts) = self.stations.filter(|parts| !(1..=MOST_STATIONS).contains(parts)) {
            return Err(Error::input(format!(
                "stations divide a member into 1 to {MOST_STATIONS} parts, not {parts}"
            )));
        }
        if self.until.is_nan() || self.until <= 0.0 {
            return Err(Error::input(format!(
                "the load factor to stop at must be positive, not {}",
                self.until
            )));
        }
        if !(1..=FINEST).contains(&self.fineness) {
            return Err(Error::input(format!(
                "steps can be refined 1 to {FINEST} times, not {}",
                self.fineness
            )));
        }
        Ok(())
    }

    /// Calls `listener` as work goes on, possibly from several threads.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(&Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Gives news, and refuses to go on if the run is cancelled.
    pub(crate) fn progress(&self, task: &str, done: Option<f64>) -> Result<()> {
        if let Some(listener) = &self.listener {
            listener(&Progress { task, done });
        }
        self.proceed()
    }

    /// The same options for an inner analysis, whose progress is of no interest.
    pub(crate) fn quiet(&self) -> Self {
        Self { listener: None, ..self.clone() }
    }
}

fn is_set(flag: &Option<Arc<AtomicBool>>) -> bool {
    flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("solver", &self.solver)
            .field("midspan", &self.midspan)
            .field("working", &self.working)
            .field("shakedown", &self.shakedown)
            .field("time_limit", &self.time_limit)
            .field("second_order", &self.second_order)
            .field("until", &self.until)
            .field("refine", &self.fineness)
            .field("stations", &self.stations)
            .field("elastic", &self.elastic)
            .finish_non_exhaustive()
    }
}
