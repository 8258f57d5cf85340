//! Stable sorting through one shared routine.
//!
//! The standard sort is compiled afresh, at about 7 kB, for each closure that it is given, and
//! there are a hundred. It is kept for the inner loops of the solvers, and for `f64::total_cmp`, which
//! is one function wherever it is named.

use std::cmp::Ordering;
use std::vec::IntoIter;

/// As the slice's own `sort_by` and `sort_by_key`.
pub(crate) trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        for (place, other) in swaps.into_iter().enumerate() {
            self.swap(place, other);
        }
    }
}

/// As itertools' `sorted`, `sorted_by` and `sorted_by_key`.
pub(crate) trait Ordered: Iterator + Sized {
    fn ordered_by(
        self,
        compare: impl FnMut(&Self::Item, &Self::Item) -> Ordering,
    ) -> IntoIter<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.order_by(compare);
        items.into_iter()
    }

    fn ordered_by_key<K: Ord>(self, mut key: impl FnMut(&Self::Item) -> K) -> IntoIter<Self::Item> {
        self.ordered_by(|a, b| key(a).cmp(&key(b)))
    }

    fn ordered(self) -> IntoIter<Self::Item>
    where
        Self::Item: Ord,
    {
        self.ordered_by(Ord::cmp)
    }
}

impl<I: Iterator> Ordered for I {}

/// For each place in turn, the one to swap it with so that `count` items end in order.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if count < 2 {
        return Vec::new();
    }
    let mut from: Vec<usize> = (0..count).collect();
    from.sort_by(|&a, &b| compare(a, b));
    // An item that has been swapped out of an earlier place is where that swap put it.
    for place in 0..count {
        while from[place] < place {
            from[place] = from[from[place]];
        }
    }
    from
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(3);
        for count in 0..200 {
            let mut items: Vec<_> = (0..count).map(|index| (random.u8(0..20), index)).collect();
            let ours: Vec<_> = items.iter().copied().ordered_by_key(|item| item.0).collect();
            items.sort_by_key(|item| item.0);
            assert_eq!(ours, items);
        }
    }
}
