//! The failures of members met so far. Each also rules out the designs that differ from its own too little
//! to relieve it, which spares most of their analyses.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::super::space::{Choice, DesignSpace};
use super::resistances::Resistance;
use super::struts::Struts;
use crate::order::Ordered;

/// The most that are kept for one pair of profiles.
const MOST_KEPT: usize = 200;
/// How many a test keeps at hand.
const RECENT: usize = 6;
/// A failure may be mended by less force, by a better class, or by a hinge that closes.
const THREATS: usize = 3;

/// One number for each of a profile's A, I and Mp, and one for how far it would be past yield with no new hinge.
#[derive(Clone, Copy, Default)]
pub(super) struct Sizes {
    pub area: f64,
    pub inertia: f64,
    pub moment: f64,
    pub excess: f64,
}

/// Of a group's sections that may get a hinge: the greatest utilisation, and the least compression that they keep.
#[derive(Clone, Copy)]
pub(super) struct Ripeness {
    pub used: f64,
    pub thrust: f64,
}

pub(in super::super) struct Shortfall {
    combination: usize,
    /// It holds only with these: the member's own profile, and that of the group that matters most to it.
    kept: [usize; 2],
    /// The other groups, those that matter most first.
    others: Vec<Other>,
}

struct Other {
    group: usize,
    choice: usize,
    ripeness: Ripeness,
    /// For each threat, the share of it that a unit change of each size can bring about.
    rates: [Sizes; THREATS],
}

pub(in super::super) struct Shortfalls {
    /// For each choice.
    profiles: Vec<Profile>,
    /// By the profiles that they keep, the newest last.
    found: Vec<BTreeMap<usize, Vec<Shortfall>>>,
    /// How many each combination has given.
    counts: Vec<usize>,
}

struct Profile {
    group: usize,
    sizes: Sizes,
    inverses: Sizes,
    hinging_thrust: f64,
}

impl Sizes {
    pub fn with(self, other: Self, each: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            area: each(self.area, other.area),
            inertia: each(self.inertia, other.inertia),
            moment: each(self.moment, other.moment),
            excess: each(self.excess, other.excess),
        }
    }

    fn times(self, other: Self) -> Self {
        self.with(other, |a, b| a * b)
    }

    fn sum(self) -> f64 {
        self.area + self.inertia + self.moment + self.excess
    }
}

impl Profile {
    fn new((choice, resistance): (&Choice, &Resistance)) -> Self {
        let sizes = Sizes {
            area: choice.stiffness[0],
            inertia: choice.stiffness[1],
            moment: choice.mp,
            excess: 1.0,
        };
        Self {
            group: choice.group,
            hinging_thrust: resistance.hinging_thrust,
            sizes,
            inverses: sizes.with(sizes, |own, _| own.recip()),
        }
    }

    /// For each size, the greater over the less, less 1.
    fn changes_to(&self, other: &Self, Ripeness { used, thrust }: Ripeness) -> Sizes {
        let (down, up) = (self.sizes.times(other.inverses), other.sizes.times(self.inverses));
        let own = Sizes { inertia: down.inertia.max(down.moment), ..down }
            .with(up, |down, up| down.max(up) - 1.0);
        let used =
            if thrust <= other.hinging_thrust { used * down.moment.max(down.area) } else { 0.0 };
        Sizes { excess: (used - 1.0).max(0.0), ..own }
    }
}

impl Other {
    /// The share of a threat for each unit of a change in all its sizes. Such a change is seldom enough for a new hinge.
    fn rate(&self, threat: usize) -> f64 {
        Sizes { excess: 0.0, ..self.rates[threat] }.sum()
    }
}

impl Shortfall {
    /// Of a member of one group, in the design `pick`. Each of the `threats` has rates for every group.
    pub(super) fn new(
        pick: &[usize],
        combination: usize,
        own: usize,
        threats: &[Vec<Sizes>],
        ripeness: &[Ripeness],
    ) -> Self {
        let others = (0..pick.len()).filter(|&group| group != own).map(|group| Other {
            group,
            choice: pick[group],
            ripeness: ripeness[group],
            rates: std::array::from_fn(|k| {
                threats.get(k).map_or(Sizes::default(), |own| own[group])
            }),
        });
        let weight = |other: &Other| (0..THREATS).map(|k| other.rate(k)).sum::<f64>();
        let mut others = others.ordered_by(|a, b| weight(b).total_cmp(&weight(a)));
        let kept = [pick[own], others.next().map_or(pick[own], |own| own.choice)];
        Self { combination, kept, others: others.collect() }
    }

    /// The change that it allows in all the other groups at once.
    pub(super) fn reach(&self) -> f64 {
        let rate = |k: usize| self.others.iter().map(|own| own.rate(k)).sum::<f64>();
        (0..THREATS).map(rate).fold(0.0, f64::max).recip()
    }
}

impl Shortfalls {
    pub fn new(space: &DesignSpace, struts: &Struts) -> Self {
        Self {
            profiles: space
                .choices
                .iter()
                .zip(&struts.resistances.chosen)
                .map(Profile::new)
                .collect(),
            found: space.choices.iter().map(|_| BTreeMap::new()).collect(),
            counts: vec![0; space.frame.combinations.len()],
        }
    }

    pub fn extend(&mut self, shortfalls: Vec<Shortfall>) {
        for shortfall in shortfalls {
            self.counts[shortfall.combination] += 1;
            let alike = self.found[shortfall.kept[0]].entry(shortfall.kept[1]).or_default();
            if alike.len() == MOST_KEPT {
                alike.remove(0);
            }
            alike.push(shortfall);
        }
    }

    pub(super) fn likeliest_first(&self, combinations: &[usize]) -> Vec<usize> {
        combinations.iter().copied().ordered_by_key(|&own| Reverse(self.counts[own])).collect()
    }

    /// Whether any rules a design out. Neighbours fail alike, so it tries first those that ruled out the last few.
    pub fn test(&self) -> impl FnMut(&[usize]) -> bool {
        let mut recent: Vec<&Shortfall> = Vec::new();
        move |pick| {
            let holds =
                |own: &&Shortfall| self.share(own, pick, 1.0).is_some_and(|share| share <= 1.0);
            if let Some(place) = recent.iter().position(holds) {
                recent[..=place].rotate_right(1);
                return true;
            }
            let pairs = pick.iter().cartesian_product(pick);
            let alike = pairs.filter_map(|(&own, other)| self.found[own].get(other));
            let Some(found) = alike.flat_map(|own| own.iter().rev()).find(holds) else {
                return false;
            };
            recent.truncate(RECENT - 1);
            recent.insert(0, found);
            true
        }
    }

    /// The greatest share of any threat that a design can bring about. It is infinite if it passes `enough`, and
    /// `None` unless the design has the profiles that are kept.
    pub(super) fn share(&self, shortfall: &Shortfall, pick: &[usize], enough: f64) -> Option<f64> {
        shortfall.kept.iter().all(|&own| pick[self.profiles[own].group] == own).then_some(())?;
        let mut shares = [0.0; THREATS];
        for other in shortfall.others.iter().filter(|own| own.choice != pick[own.group]) {
            let changes = self.profiles[other.choice]
                .changes_to(&self.profiles[pick[other.group]], other.ripeness);
            for (share, rates) in shares.iter_mut().zip(other.rates) {
                *share += rates.times(changes).sum();
            }
            // What is not a number rules nothing out.
            if shares.iter().any(|share| share.is_nan() || *share > enough) {
                return Some(f64::INFINITY);
            }
        }
        Some(shares.into_iter().fold(0.0, f64::max))
    }
}
