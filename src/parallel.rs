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
