//! Closes in on the value at which masonry just stands, by secants where they make headway and by
//! halving where they do not.

/// The value is bracketed to this share of itself.
const WIDTH: f64 = 1e-7;
/// After this many secants that have not halved the bracket, it is halved.
const PATIENCE: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Tried {
    pub value: f64,
    /// Positive if it falls, and infinite if it is not known by how much.
    pub excess: f64,
}

pub(super) struct Bracket {
    /// It falls.
    pub low: Tried,
    /// It stands.
    high: Tried,
    /// The last two that were tried, the newer second.
    recent: [Tried; 2],
    /// The ratio of the ends when it was last halved, and the trials since.
    halved: (f64, usize),
}

impl Bracket {
    pub fn new(low: Tried, high: Tried) -> Self {
        Self { low, high, recent: [low, high], halved: (high.value / low.value, 0) }
    }

    /// The value to try, unless the bracket is narrow enough.
    pub fn next(&self) -> Option<f64> {
        let (low, high) = (self.low.value, self.high.value);
        // The excess goes nearly as one over a depth or a friction.
        let [older, newer] = self.recent;
        let share = newer.excess / (newer.excess - older.excess);
        let secant = (newer.value.recip() * (1.0 - share) + share / older.value).recip();
        // A trial beside an end is moved off it, so that the next may close the bracket.
        let beside = 1.0 + 0.9 * WIDTH;
        let is_useful = older.excess.is_finite()
            && self.halved.1 < PATIENCE
            && (low / beside..=high * beside).contains(&secant);
        let value = if is_useful { secant } else { (low * high).sqrt() };
        (high > low * (1.0 + WIDTH)).then(|| value.max(low * beside).min(high / beside))
    }

    pub fn narrow(&mut self, tried: Tried, stands: bool) {
        *(if stands { &mut self.high } else { &mut self.low }) = tried;
        self.recent = [self.recent[1], tried];
        let ratio = self.high.value / self.low.value;
        self.halved = match self.halved {
            (before, _) if ratio <= before.sqrt() * (1.0 + WIDTH) => (ratio, 0),
            (before, trials) => (before, trials + 1),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value that stands, and the number of trials.
    fn closed(excess: impl Fn(f64) -> f64) -> (f64, usize) {
        let tried = |value: f64| Tried { value, excess: excess(value) };
        let mut bracket = Bracket::new(Tried { value: 1e-5, excess: f64::INFINITY }, tried(1.0));
        let mut trials = 0;
        while let Some(value) = bracket.next() {
            bracket.narrow(tried(value), excess(value) <= 0.0);
            trials += 1;
        }
        (bracket.high.value, trials)
    }

    #[test]
    fn a_smooth_excess_takes_few_trials_and_a_jump_is_found_all_the_same() {
        let smooth = closed(|value| (0.3 / value).powf(0.8) - 1.0);
        let jump = closed(|value| if value < 0.3 { 100.0 } else { -1e-3 });
        for (value, _) in [smooth, jump] {
            assert!((0.3..=0.3 * (1.0 + WIDTH)).contains(&value), "{value}");
        }
        assert!(smooth.1 <= 12 && jump.1 <= 120, "{smooth:?} {jump:?}");
    }
}
