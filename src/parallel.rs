//! Work shared among threads, with a result that does not depend on them.
//!
//! Rayon is handed trait objects, so that its plumbing is compiled once and not for every caller.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::error::Result;

/// The work of each index below `count`, in order. A thread takes at least `batch` at a time.
pub(crate) fn in_batches<R: Send>(
    count: usize,
    batch: usize,
    work: impl Fn(usize) -> R + Sync,
) -> Vec<R> {
    let slots: Vec<Mutex<Option<R>>> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each_index(count, batch, &|index| {
        let result = work(index);
        *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok().flatten()).collect()
}

/// The work on each item, in order.
pub(crate) fn each<'a, T: Sync, R: Send>(
    items: &'a [T],
    work: impl Fn(&'a T) -> R + Sync,
) -> Vec<R> {
    in_batches(items.len(), 1, |index| work(&items[index]))
}

/// The results in order, or the first error in that order, whichever thread met it.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    each(items, work).into_iter().collect()
}

/// What is to be done, on so many pieces of member.
#[derive(Clone, Copy)]
pub(crate) enum Work {
    /// A few passes over them.
    Passes(usize),
    /// A program over them.
    Program(usize),
    /// Long, however few they are.
    Long,
}

/// Does two things, side by side if they are enough to repay waking a thread.
pub(crate) fn side_by_side<A: Send, B: Send>(
    work: Work,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let is_shared = matches!(work, Work::Passes(400..) | Work::Program(100..) | Work::Long);
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    run_both(is_shared, &mut || a = first.take().map(|work| work()), &mut || {
        b = second.take().map(|work| work())
    });
    a.zip(b).expect("each of the two has run once")
}

#[inline(never)]
fn for_each_index(count: usize, batch: usize, work: &(dyn Fn(usize) + Sync)) {
    // Rayon would start its threads even for work that it does not split.
    if count < 2 * batch {
        (0..count).for_each(work);
    } else {
        (0..count).into_par_iter().with_min_len(batch).for_each(work);
    }
}

/// The first stays on this thread, whose memory is warm, where `rayon::join` would move both.
#[inline(never)]
fn run_both(is_shared: bool, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    if !is_shared || rayon::current_num_threads() == 1 {
        first();
        second();
    } else if rayon::current_thread_index().is_some() {
        rayon::join(first, second);
    } else {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| second());
            first();
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_however_the_work_is_split() {
        for (count, batch) in [(0, 1), (1, 1), (7, 4), (500, 1), (500, 16)] {
            assert!(in_batches(count, batch, |k| 2 * k).into_iter().eq((0..count).map(|k| 2 * k)));
        }
        let pair = |work: Work, first: u8| side_by_side(work, || first, || first + 1);
        let pairs = side_by_side(Work::Long, || pair(Work::Long, 1), || pair(Work::Passes(0), 3));
        assert_eq!(pairs, ((1, 2), (3, 4)));
    }
}
