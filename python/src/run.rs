//! Long work runs on other threads, while the caller waits without the GIL and listens for Ctrl-C.

use std::panic::{self, AssertUnwindSafe};
use std::process;
use std::sync::mpsc;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::refusal;

/// Short enough for Ctrl-C to seem immediate.
const PATIENCE: Duration = Duration::from_millis(50);
/// As much as the command line has on its main thread.
const STACK_BYTES: usize = 8 << 20;

/// What `work` gives. Ctrl-C leaves it to end on its own.
pub fn apart<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    while_wanted(py, || Ok(()), work)
}

/// As [`apart`], but an error from `is_wanted` also ends the wait.
pub fn while_wanted<T: Send + 'static>(
    py: Python<'_>,
    is_wanted: impl Fn() -> PyResult<()>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    is_wanted()?;
    let (sender, mut receiver) = mpsc::sync_channel(1);
    // Nobody is listening if the wait was interrupted.
    pool(py)?.spawn(move || _ = sender.send(panic::catch_unwind(AssertUnwindSafe(work))));
    loop {
        let receiver = &mut receiver;
        if let Ok(outcome) = py.detach(move || receiver.recv_timeout(PATIENCE)) {
            return outcome.map_err(refusal::panicked);
        }
        py.check_signals()?;
        is_wanted()?;
    }
}

/// This process's threads. A child of `multiprocessing` inherits a pool without its threads, and
/// would wait on it for ever. Holding the GIL keeps a fork from happening while this is locked.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.filter(|(owner, _)| *owner == process::id()) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyOSError::new_err(format!("no threads start: {error}")))?;
    Ok(known.insert((process::id(), Box::leak(Box::new(pool)))).1)
}
