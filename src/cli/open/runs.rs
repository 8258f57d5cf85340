//! Analyses under way, by the names that the page gives them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;
use rotula::Options;
use serde::{Deserialize, Serialize};

/// A signal can overtake its run or come after it, so runs are remembered: this many, the newest.
const REMEMBERED: usize = 256;

#[derive(Default)]
pub struct Runs(Mutex<IndexMap<String, Arc<Run>>>);

#[derive(Default)]
struct Run {
    stop: Arc<AtomicBool>,
    cancel: Arc<AtomicBool>,
    news: Mutex<News>,
}

#[derive(Clone, Default, Serialize)]
pub struct News {
    task: String,
    done: Option<f64>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Signal {
    /// Ends a design with the best so far.
    Stop,
    Cancel,
}

/// No holder of these locks leaves its value half changed.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runs {
    fn named(&self, name: String) -> Arc<Run> {
        let mut runs = locked(&self.0);
        let run = Arc::clone(runs.entry(name).or_default());
        if runs.len() > REMEMBERED {
            let oldest_ended = runs.values().position(|run| Arc::strong_count(run) == 1);
            oldest_ended.map(|index| runs.shift_remove_index(index));
        }
        run
    }

    /// Options that obey the run's signals and keep its news.
    pub fn options(&self, name: String) -> Options {
        let run = self.named(name);
        let options =
            Options::default().stop_when(run.stop.clone()).cancel_when(run.cancel.clone());
        options.on_progress(move |progress| {
            *locked(&run.news) = News { task: progress.task.into(), done: progress.done };
        })
    }

    pub fn signal(&self, name: String, signal: Option<Signal>) -> News {
        let run = self.named(name);
        match signal {
            Some(Signal::Stop) => run.stop.store(true, Ordering::Relaxed),
            Some(Signal::Cancel) => run.cancel.store(true, Ordering::Relaxed),
            None => {}
        }
        locked(&run.news).clone()
    }
}
