//! Work shared among threads, with a result that does not depend on them.

use rayon::prelude::*;

use crate::error::Result;

/// The results in order, or the first error in that order, whichever thread met it.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R> + Send + Sync,
) -> Result<Vec<R>> {
    items.par_iter().map(work).collect::<Vec<_>>().into_iter().collect()
}

/// Does two things, side by side if they concern enough pieces of member to repay waking a thread.
pub(crate) fn side_by_side<A: Send, B: Send>(
    size: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    const WORTHWHILE: usize = 100;
    if size >= WORTHWHILE { rayon::join(first, second) } else { (first(), second()) }
}
