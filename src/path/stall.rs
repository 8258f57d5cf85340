//! Notices a path that takes step after step and gets nowhere.
//!
//! A few hinges can take turns to form and unload within rounding, or an event can seem to lie ahead and
//! be found at the start each time. Locating events is then the trouble, so one step *leaps* them.

/// A path has stalled after this many short steps in a row with no headway, and one more for each mode.
const STEPS: usize = 12;
/// The share that a path must add to its load or its movement to have got anywhere.
pub(super) const HEADWAY: f64 = 1e-3;
/// The share of the load that the first leap takes in, and the most that any does. Each is this many
/// times the last.
const LEAPS: [f64; 2] = [1e-4, 1e-2];
const GROWTH: f64 = 4.0;
/// A path that stalls this often in one place cannot be followed.
const HOPELESS: usize = 20;

#[derive(Default)]
pub(super) struct Stall {
    /// The load at the last headway, and the way gone since.
    load: f64,
    gone: f64,
    /// The steps since then or since the last leap, and the leaps since then.
    steps: usize,
    leaps: usize,
    last_leap: f64,
}

impl Stall {
    /// Notes a step that has `gone` so far, to a state at this load and `extent` from the unloaded frame.
    /// `limit` is as far as any step could have gone.
    pub fn note(&mut self, gone: f64, limit: f64, load: f64, extent: f64) {
        (self.gone, self.steps) = (self.gone + gone, self.steps + 1);
        let is_whole = self.gone > limit / 2.0;
        if is_whole
            || self.gone > HEADWAY * extent
            || (load - self.load).abs() > HEADWAY * load.abs()
        {
            *self = Self { load, last_leap: self.last_leap, ..Self::default() };
        }
    }

    /// The share of the load that the next step should leap, if the path has stalled.
    pub fn leap(&mut self, modes: usize) -> Option<f64> {
        (self.steps > STEPS + modes).then(|| {
            (self.steps, self.leaps) = (0, self.leaps + 1);
            self.last_leap = (GROWTH * self.last_leap).clamp(LEAPS[0], LEAPS[1]);
            self.last_leap
        })
    }

    pub fn is_hopeless(&self) -> bool {
        self.leaps > HOPELESS
    }
}
