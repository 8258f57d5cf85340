//! The designs to choose from, and conditions on them that are sums over the sections.

use itertools::Itertools;

use crate::design::unknowns::{lengths, masses};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::{BySign, Frame, Section};
use crate::order::{Order, Ordered};
use crate::statics::add_scaled;

/// Designs whose costs are this close tie, and the first found stays.
const TIE: f64 = 1e-9;

/// One design: an index into [`DesignSpace::choices`] for each group.
pub(super) type Pick = Vec<usize>;
/// A set of designs: the choices left to each group, lightest first.
pub(super) type Range = Vec<Vec<usize>>;

/// A profile for one section that has a family, here called a group.
pub(super) struct Choice<'a> {
    pub section: &'a Section,
    pub group: usize,
    /// Kilograms per unit length.
    pub mass: f64,
    /// `cost` times the mass of all the group's members.
    pub cost: f64,
    /// A and I. The profiles of a group share their E.
    pub stiffness: [f64; 2],
    pub np: f64,
    /// The greatest axial force of either sign within yield.
    pub squash: f64,
    pub mp: f64,
    /// I out of the frame's plane.
    pub i_minor: f64,
    /// Whether it is stronger or stiffer than every lighter choice.
    pub efficient: bool,
}

pub(super) struct DesignSpace<'a> {
    /// The problem with the lightest profiles in place.
    pub frame: Frame,
    pub choices: Vec<Choice<'a>>,
    pub whole: Range,
    /// The section of each group.
    pub sections: Vec<usize>,
    /// The group of each member.
    pub groups: Vec<Option<usize>>,
    /// The length of the members of each section.
    lengths: Vec<f64>,
    /// The cost of the sections that are given.
    fixed: f64,
}

/// `constant + Σ values[choice]`. As a condition, it must not be positive.
#[derive(Clone)]
pub(super) struct Table {
    pub constant: f64,
    pub values: Vec<f64>,
}

/// How many designs there are among the choices of some groups.
pub(super) fn count<'r>(groups: impl IntoIterator<Item = &'r Vec<usize>>) -> usize {
    groups.into_iter().map(Vec::len).fold(1, usize::saturating_mul)
}

impl<'a> DesignSpace<'a> {
    pub fn new(problem: &'a Frame) -> Result<Self> {
        let mut space = Self {
            frame: problem.clone(),
            choices: Vec::new(),
            whole: Vec::new(),
            sections: Vec::new(),
            groups: Vec::new(),
            lengths: lengths(problem),
            fixed: 0.0,
        };
        let given = masses(problem);
        for (index, section) in problem.sections.iter().enumerate() {
            let length = space.lengths[index];
            match &section.sizing {
                Some(sizing) if !sizing.families.is_empty() => {
                    let Some(lightest) = sizing.candidates.first() else {
                        return Err(no_candidates(section));
                    };
                    space.frame.sections[index] = lightest.clone();
                    // A section that no member uses has nothing to choose.
                    space.add_group(
                        index,
                        if length > 0.0 { &sizing.candidates } else { &sizing.candidates[..1] },
                    );
                }
                Some(_) if length > 0.0 => return Err(no_family(section)),
                _ => space.fixed += section.cost * given[index].unwrap_or(0.0),
            }
        }
        space.groups = problem
            .members
            .iter()
            .map(|member| space.sections.binary_search(&member.section).ok())
            .collect();
        Ok(space)
    }

    fn add_group(&mut self, index: usize, candidates: &'a [Section]) {
        let (first, group) = (self.choices.len(), self.sections.len());
        let mut records = [0.0; 2];
        let haunched = self
            .frame
            .members
            .iter()
            .positions(|bar| bar.section == index && !bar.is_prismatic())
            .collect_vec();
        for section in candidates {
            let [mass, a, i, mp] =
                [section.mass, section.a, section.i.map(BySign::least), section.finite_mp()]
                    .map(|value| value.unwrap_or(0.0));
            let efficient = i > records[0] || mp > records[1];
            records = [records[0].max(i), records[1].max(mp)];
            let haunches = haunched.iter().map(|&member| {
                let whole = self.frame.mass_with(member, &|other| {
                    if other == index { section } else { &self.frame.sections[other] }
                });
                whole.unwrap_or(0.0) - mass * self.frame.members[member].length
            });
            let cost = section.cost * (self.lengths[index] * mass + haunches.sum::<f64>());
            let (shape, np) = (section.geometry.as_ref(), section.np.map_or(a, BySign::least));
            let i_minor = shape.map_or(i, |shape| shape.geometry.i_minor);
            self.choices.push(Choice {
                section,
                group,
                mass,
                cost,
                stiffness: [a, i],
                np,
                squash: section.np.map_or(f64::INFINITY, |np| np.positive.max(np.negative)),
                mp,
                i_minor,
                efficient,
            });
        }
        // A haunch of given depth adds more to a shallow profile, which can change their order.
        self.choices[first..].order_by(|a, b| a.cost.total_cmp(&b.cost));
        self.whole.push((first..self.choices.len()).collect());
        self.sections.push(index);
    }

    /// Whether each group's flexibility is in proportion to its 1/A and 1/I and the frame is linear,
    /// on which the proof of every elastic condition rests.
    pub fn is_regular(&self) -> bool {
        self.frame.is_plain() && self.frame.is_linear() && !self.frame.has_nominal_bases()
    }

    /// Each member of a group, with its group.
    pub fn sized_members(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.groups.iter().enumerate().filter_map(|(member, group)| Some((member, (*group)?)))
    }

    /// Each two groups whose members meet at a node, both ways round.
    pub fn neighbours(&self) -> Vec<[usize; 2]> {
        let mut at_nodes = vec![Vec::new(); self.frame.nodes.len()];
        for (member, group) in self.sized_members() {
            self.frame.members[member].nodes.iter().for_each(|&node| at_nodes[node].push(group));
        }
        let pairs = at_nodes.iter().flat_map(|groups| groups.iter().cartesian_product(groups));
        pairs.filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]).ordered().dedup().collect()
    }

    pub fn sized(&self, pick: &[usize]) -> Frame {
        let mut frame = self.frame.clone();
        for (&section, &choice) in self.sections.iter().zip(pick) {
            frame.sections[section] = self.choices[choice].section.clone();
        }
        frame
    }

    pub fn cost(&self, pick: &[usize]) -> f64 {
        self.fixed + pick.iter().map(|&choice| self.choices[choice].cost).sum::<f64>()
    }

    /// What a design must cost less than to be better than this one.
    pub fn ceiling(&self, pick: &[usize]) -> f64 {
        self.cost(pick) * (1.0 - TIE)
    }

    /// Kilograms in all the members whose sections have a mass.
    pub fn mass(&self, pick: &[usize]) -> f64 {
        masses(&self.sized(pick)).into_iter().flatten().sum()
    }

    pub fn costs(&self) -> Table {
        self.table(self.fixed, &self.whole, |choice| choice.cost)
    }

    pub fn lightest(&self) -> Pick {
        self.whole.iter().map(|choices| choices[0]).collect()
    }

    /// The profile of greatest plastic moment in each group.
    pub fn largest(&self) -> Pick {
        let mp = |choice: &usize| self.choices[*choice].section.finite_mp().unwrap_or(0.0);
        self.whole
            .iter()
            .filter_map(|choices| choices.iter().copied().max_by(|a, b| mp(a).total_cmp(&mp(b))))
            .collect()
    }

    pub fn middling(&self) -> Pick {
        let middle = |choices: &Vec<usize>| {
            let efficient = choices
                .iter()
                .copied()
                .filter(|&choice| self.choices[choice].efficient)
                .collect_vec();
            efficient.get(efficient.len() / 2).copied().unwrap_or(choices[0])
        };
        self.whole.iter().map(middle).collect()
    }

    /// The cheapest choice in each group that is both stronger and stiffer, where there is one.
    pub fn stronger(&self, pick: &[usize]) -> Pick {
        let next = |&held: &usize| {
            let own = &self.choices[held];
            let is_better = |other: &usize| {
                self.choices[*other].mp > own.mp
                    && self.choices[*other].stiffness[1] > own.stiffness[1]
                    && *other > held
            };
            self.whole[own.group].iter().copied().find(is_better).unwrap_or(held)
        };
        pick.iter().map(next).collect()
    }

    /// The choices of a group that cost less than this one, dearest first.
    pub fn lighter(&self, than: usize) -> impl Iterator<Item = usize> + '_ {
        let Choice { group, cost, .. } = self.choices[than];
        self.whole[group]
            .iter()
            .copied()
            .rev()
            .filter(move |&other| self.choices[other].cost < cost)
    }

    /// The dearest of those that is efficient, or else the dearest.
    pub fn next_lighter(&self, than: usize) -> Option<usize> {
        self.lighter(than).find(|&own| self.choices[own].efficient).or(self.lighter(than).next())
    }

    /// A table whose values are filled in over `range` only.
    pub fn table(&self, constant: f64, range: &Range, value: impl Fn(&Choice) -> f64) -> Table {
        let mut values = vec![0.0; self.choices.len()];
        range.iter().flatten().for_each(|&choice| values[choice] = value(&self.choices[choice]));
        Table { constant, values }
    }
}

impl Choice<'_> {
    /// At a hinge under this compression.
    pub fn class(&self, thrust: f64) -> u8 {
        let shape = self.section.geometry.as_ref();
        shape.and_then(|shape| shape.slenderness(-thrust, self.mp)).map_or(1, |own| own.class)
    }
}

impl Table {
    pub fn at(&self, pick: &[usize]) -> f64 {
        self.constant + pick.iter().map(|&choice| self.values[choice]).sum::<f64>()
    }

    /// Its value where each choice has a share of its group.
    pub fn blended(&self, shares: &[f64]) -> f64 {
        self.constant
            + self.values.iter().zip(shares).map(|(value, share)| value * share).sum::<f64>()
    }

    /// The least and the greatest value among some choices.
    pub fn spread(&self, choices: &[usize]) -> [f64; 2] {
        choices
            .iter()
            .map(|&choice| self.values[choice])
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], v| [low.min(v), high.max(v)])
    }

    /// The least and the greatest sum over a range.
    pub fn extremes(&self, range: &Range) -> [f64; 2] {
        range
            .iter()
            .map(|choices| self.spread(choices))
            .fold([self.constant; 2], |sum, next| [sum[0] + next[0], sum[1] + next[1]])
    }

    pub fn add(&mut self, factor: f64, other: &Self) {
        self.constant += factor * other.constant;
        add_scaled(&mut self.values, factor, &other.values);
    }

    /// `a × self + b × other + c`.
    pub fn mix(&self, other: &Self, [a, b, c]: [f64; 3]) -> Self {
        let values = self.values.iter().zip_eq(&other.values).map(|(x, y)| a * x + b * y).collect();
        Self { constant: a * self.constant + b * other.constant + c, values }
    }
}

fn no_candidates(section: &Section) -> Error {
    let why = section
        .sizing
        .as_ref()
        .and_then(|sizing| sizing.obstacle.as_deref())
        .unwrap_or("its family is empty");
    let fault = Diagnostic::new(format!("no profile suits section `{}`: {why}", section.name));
    Error::new(
        ErrorKind::NoAnswer,
        vec![fault.at(section.place.clone()).hint("relax the bound, or add a family")],
    )
}

fn no_family(section: &Section) -> Error {
    let fault = Diagnostic::new(format!(
        "section `{}` has neither a strength nor a `family`, and other sections have a family",
        section.name
    ));
    let hint = "a design chooses either profiles or plastic moments; give it a `family` and a `steel`, a `profile` or an `mp`";
    Error::new(ErrorKind::Input, vec![fault.at(section.place.clone()).hint(hint)])
}
