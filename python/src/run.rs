//! Long work runs on other threads, while the caller waits without the GIL and listens for Ctrl-C.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, process};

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
    let pool = pool(py)?;
    // Nobody is listening if the wait was interrupted.
    pool.spawn(move || _ = sender.send(panic::catch_unwind(AssertUnwindSafe(work))));
    loop {
        let receiver = &mut receiver;
        if let Ok(outcome) = py.detach(move || receiver.recv_timeout(PATIENCE)) {
            return outcome.map_err(refusal::panicked);
        }
        if let Err(interruption) = py.check_signals().and_then(|()| is_wanted()) {
            // The work may take a while to end, so later calls get threads of their own.
            known_pool(py).take_if(|(_, known)| Arc::ptr_eq(known, &pool));
            return Err(interruption);
        }
    }
}

/// The pool in use, and the process that started it. Holding the GIL keeps a fork from happening
/// while it is locked.
fn known_pool(_: Python<'_>) -> MutexGuard<'static, Option<(u32, Arc<ThreadPool>)>> {
    static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

fn pool(py: Python<'_>) -> PyResult<Arc<ThreadPool>> {
    let mut known = known_pool(py);
    // A child of `multiprocessing` inherits a pool without its threads, and could wait on it for ever.
    mem::forget(known.take_if(|(owner, _)| *owner != process::id()));
    if let Some((_, pool)) = &*known {
        return Ok(Arc::clone(pool));
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyOSError::new_err(format!("no threads start: {error}")))?;
    Ok(Arc::clone(&known.insert((process::id(), Arc::new(pool))).1))
}
