//! The plastic moments that a design may choose, once ties are followed.

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::{BySign, Frame, Section};
use crate::named::Named;
use crate::words::number;

/// Neither end of a taper gets less than this share of the loads' size, since yield cannot be proved
/// where the strength runs out to nothing.
const THINNEST_TIP: f64 = 1e-4;

/// A section that is free to be sized, standing also for those tied to it.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    pub section: usize,
    /// The weight that a unit of its Mp adds.
    pub cost: f64,
    pub bounds: [f64; 2],
}

/// Where a section's plastic moment comes from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Given,
    /// From a tie to a given section, or the least allowed when no member uses it.
    Settled(f64),
    /// A multiple of an unknown.
    Follows {
        unknown: usize,
        ratio: f64,
    },
}

pub(super) struct Unknowns<'a> {
    pub frame: &'a Frame,
    pub list: Vec<Unknown>,
    /// One for each section.
    pub origins: Vec<Origin>,
    /// Cost × length of each section.
    prices: Vec<f64>,
}

/// The length of all the members of each section. A taper counts half towards each of its two.
pub(super) fn lengths(frame: &Frame) -> Vec<f64> {
    let mut lengths = vec![0.0; frame.sections.len()];
    for member in &frame.members {
        member.sections().into_iter().for_each(|section| lengths[section] += member.length / 2.0);
    }
    lengths
}

/// The kilograms in all the members of each section that has a mass, likewise and with haunches.
pub(super) fn masses(frame: &Frame) -> Vec<Option<f64>> {
    let mut masses: Vec<_> =
        frame.sections.iter().map(|section| section.mass.map(|_| 0.0)).collect();
    for (index, member) in frame.members.iter().enumerate() {
        let half = frame.mass_with(index, &|section| &frame.sections[section]).unwrap_or(0.0) / 2.0;
        member
            .sections()
            .into_iter()
            .for_each(|s| masses[s].iter_mut().for_each(|mass| *mass += half));
    }
    masses
}

impl<'a> Unknowns<'a> {
    /// `moment` is the size of the loads.
    pub fn new(frame: &'a Frame, moment: f64) -> Result<Self> {
        if frame.sections.iter().all(|section| section.sizing.is_none()) {
            return Err(Error::input("there is nothing to design: every section has its strength already")
                .hint("leave `mp` out of the sections to be sized, as in `beams = {}`, or put a `family` beside their `profile`"));
        }
        let prices: Vec<f64> = lengths(frame)
            .iter()
            .zip(&frame.sections)
            .map(|(length, section)| length * section.cost)
            .collect();
        let roots = roots(frame);
        let mut groups: Vec<Unknown> = (0..roots.len())
            .map(|section| Unknown { section, cost: 0.0, bounds: [0.0, f64::INFINITY] })
            .collect();
        for ((section, &(root, ratio)), price) in frame.sections.iter().zip(&roots).zip(&prices) {
            let Some(sizing) = &section.sizing else { continue };
            let Unknown { cost, bounds: [least, most], .. } = &mut groups[root];
            (*cost, *least, *most) = (
                *cost + ratio * price,
                least.max(sizing.mp_min / ratio),
                most.min(sizing.mp_max / ratio),
            );
        }
        let tapers = frame.members.iter().filter(|member| member.tapers_to.is_some());
        for (root, ratio) in
            tapers.flat_map(|member| member.sections()).map(|section| roots[section])
        {
            let [least, most] = &mut groups[root].bounds;
            if frame.sections[root].sizing.is_some() {
                *least = least.max((THINNEST_TIP * moment / ratio).min(*most));
            }
        }
        let mut list = Vec::new();
        let mut origins = vec![Origin::Given; roots.len()];
        for group in groups.into_iter().filter(|group| roots[group.section].0 == group.section) {
            let root = &frame.sections[group.section];
            require_room(root, group.bounds)?;
            origins[group.section] = match root.sizing {
                None => Origin::Given,
                Some(_) if group.cost == 0.0 => Origin::Settled(group.bounds[0]),
                Some(_) => {
                    list.push(Unknown {
                        bounds: [group.bounds[0], group.bounds[1].max(group.bounds[0])],
                        ..group
                    });
                    Origin::Follows { unknown: list.len() - 1, ratio: 1.0 }
                }
            };
        }
        for (index, &(root, ratio)) in
            roots.iter().enumerate().filter(|(index, (root, _))| index != root)
        {
            origins[index] = match (origins[root], frame.sections[root].finite_mp()) {
                (Origin::Follows { unknown, .. }, _) => Origin::Follows { unknown, ratio },
                (Origin::Settled(mp), _) => Origin::Settled(ratio * mp),
                (Origin::Given, Some(mp)) => Origin::Settled(ratio * mp),
                (Origin::Given, _) => {
                    return Err(loose_tie(&frame.sections[index], &frame.sections[root]));
                }
            };
        }
        Ok(Self { frame, list, origins, prices })
    }

    pub fn costs(&self) -> Vec<f64> {
        self.list.iter().map(|unknown| unknown.cost).collect()
    }

    /// The unknown that a section's strength follows, and its ratio to it.
    pub fn of_section(&self, section: usize) -> Option<(usize, f64)> {
        match self.origins[section] {
            Origin::Follows { unknown, ratio } => Some((unknown, ratio)),
            _ => None,
        }
    }

    /// The same for each end of an element, unless neither follows one.
    pub fn of_element(&self, element: usize) -> Option<[Option<(usize, f64)>; 2]> {
        let ends =
            self.frame.members.get(element)?.sections().map(|section| self.of_section(section));
        ends.iter().any(Option::is_some).then_some(ends)
    }

    fn mp(&self, section: usize, value: &impl Fn(usize) -> f64) -> Option<f64> {
        match self.origins[section] {
            Origin::Given => self.frame.sections[section].finite_mp(),
            Origin::Settled(mp) => Some(mp),
            Origin::Follows { unknown, ratio } => Some(ratio * value(unknown)),
        }
    }

    /// The frame in which each unknown has the given value.
    pub fn frame_with(&self, value: impl Fn(usize) -> f64) -> Frame {
        let mut frame = self.frame.clone();
        for (index, section) in frame.sections.iter_mut().enumerate() {
            if section.sizing.take().is_some() {
                section.mp = self.mp(index, &value).map(BySign::both);
            }
        }
        frame
    }

    /// Σ cost × length × Mp over every section that has a finite one.
    pub fn weight(&self, values: &[f64]) -> f64 {
        let strengths =
            (0..self.prices.len()).map(|section| self.mp(section, &|unknown| values[unknown]));
        strengths.zip(&self.prices).filter_map(|(mp, price)| Some(mp? * price)).sum()
    }

    /// The weight of the unknown sections alone, were each to have this plastic moment.
    pub fn weight_of_sized(&self, mp: f64) -> f64 {
        self.list.iter().map(|unknown| unknown.cost * mp).sum()
    }

    /// The plastic moment of each section that is being sized.
    pub fn named(&self, values: &[f64]) -> Named<f64> {
        let sized =
            self.frame.sections.iter().enumerate().filter(|(_, section)| section.sizing.is_some());
        sized
            .filter_map(|(index, section)| {
                Some((section.name.clone(), self.mp(index, &|unknown| values[unknown])?))
            })
            .collect()
    }

    /// Rewrites coefficients of the sections' plastic moments over the unknowns.
    pub fn fold(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut folded = vec![0.0; self.list.len()];
        for (origin, coefficient) in self.origins.iter().zip(coefficients) {
            if let Origin::Follows { unknown, ratio } = origin {
                folded[*unknown] += ratio * coefficient;
            }
        }
        folded
    }
}

/// For each section, the one at the end of its chain of ties and the ratio to it.
fn roots(frame: &Frame) -> Vec<(usize, f64)> {
    let tie =
        |section: usize| frame.sections[section].sizing.as_ref().and_then(|sizing| sizing.tie);
    let mut roots: Vec<(usize, f64)> = (0..frame.sections.len())
        .map(|s| tie(s).map_or((s, 1.0), |tie| (tie.section, tie.ratio)))
        .collect();
    // Each pass doubles the length of chain that has been followed.
    while roots.iter().any(|&(root, _)| roots[root].0 != root) {
        roots = roots.iter().map(|&(root, ratio)| (roots[root].0, ratio * roots[root].1)).collect();
    }
    roots
}

fn require_room(root: &Section, [least, most]: [f64; 2]) -> Result<()> {
    let own = root.mp.map(BySign::least);
    let (low, high) = own.map_or((least, most), |mp| (least.max(mp), most.min(mp)));
    if low <= high * (1.0 + 1e-12) {
        return Ok(());
    }
    let given = own.map_or(String::new(), |mp| format!(", and it has mp = {}", number(mp)));
    Err(Error::no_answer(format!(
        "no design exists: through the ties to section `{}`, `mp_min` asks it for at least {} and `mp_max` for at most {}{given}",
        root.name,
        number(least),
        number(most)
    )))
}

fn loose_tie(section: &Section, root: &Section) -> Error {
    let message = format!(
        "section `{}` is tied to `{}`, which has no finite plastic moment",
        section.name, root.name
    );
    Error::new(ErrorKind::Input, vec![Diagnostic::new(message).at(section.place.clone())])
}
