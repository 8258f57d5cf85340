//! Factored cases added up into the loads on each node and member.

use super::{Nodal, add_scaled};
use crate::model::{Acts, CurveLoad, Frame, Load, Term, Vector, to_local};
use crate::units::GRAVITY;

#[derive(Clone, Debug)]
pub(crate) struct Loading {
    pub nodal: Nodal,
    /// Support movements.
    pub movements: Nodal,
    pub members: Vec<MemberLoads>,
    /// The loads on masonry as they were given, each with its member and its factor. They are
    /// already in `nodal`.
    pub on_masonry: Vec<(usize, CurveLoad, f64)>,
}

/// The loads within one member, in its local axes.
#[derive(Clone, Debug, Default)]
pub(crate) struct MemberLoads {
    /// Position and `[along, across, mz]`. A load at a member's end belongs to the node, except a
    /// couple beside a pin.
    pub points: Vec<(f64, [f64; 3])>,
    pub lines: Vec<LineLoad>,
    pub temperature: Temperature,
}

/// Changes of temperature on a member's local +y and −y faces.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Temperature {
    pub top: f64,
    pub bottom: f64,
}

impl Temperature {
    pub fn add(&mut self, factor: f64, other: Self) {
        self.top += factor * other.top;
        self.bottom += factor * other.bottom;
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LineLoad {
    pub over: [f64; 2],
    along: [f64; 2],
    across: [f64; 2],
}

impl LineLoad {
    /// The intensities along and across the member at a point of the loaded stretch.
    pub fn at(&self, x: f64) -> Vector {
        let share = (x - self.over[0]) / (self.over[1] - self.over[0]);
        let between = |[start, end]: [f64; 2]| start + share * (end - start);
        Vector::new(between(self.along), between(self.across))
    }
}

impl Loading {
    pub fn new<'t>(frame: &Frame, terms: impl IntoIterator<Item = &'t Term>) -> Self {
        Self::of(frame, terms, |_| true)
    }

    /// The same without self-weight.
    pub fn weightless<'t>(frame: &Frame, terms: impl IntoIterator<Item = &'t Term>) -> Self {
        Self::of(frame, terms, |load| !matches!(load, Load::SelfWeight))
    }

    fn of<'t>(
        frame: &Frame,
        terms: impl IntoIterator<Item = &'t Term>,
        acts: fn(&Load) -> bool,
    ) -> Self {
        let mut loading = Self {
            nodal: vec![[0.0; 3]; frame.nodes.len()],
            movements: vec![[0.0; 3]; frame.nodes.len()],
            members: vec![MemberLoads::default(); frame.members.len()],
            on_masonry: Vec::new(),
        };
        for term in terms.into_iter().filter(|term| term.factor != 0.0) {
            frame.cases[term.case]
                .loads
                .iter()
                .filter(|load| acts(load))
                .for_each(|load| loading.add(frame, *load, term.factor));
        }
        loading
    }

    /// Some loads, each with its factor.
    pub fn of_loads(frame: &Frame, loads: impl IntoIterator<Item = (Load, f64)>) -> Self {
        let mut loading = Self::new(frame, []);
        loads.into_iter().for_each(|(load, factor)| loading.add(frame, load, factor));
        loading
    }

    pub fn add(&mut self, frame: &Frame, load: Load, factor: f64) {
        match load {
            Load::Node { node, force } => add_scaled(&mut self.nodal[node], factor, &force),
            Load::Movement { node, by } => add_scaled(&mut self.movements[node], factor, &by),
            Load::Point { member, at, force } => {
                self.add_point(frame, member, at, force.map(|f| factor * f))
            }
            Load::Line { member, over, along, across } => {
                let [along, across] = [along, across].map(|pair| pair.map(|w| factor * w));
                self.members[member].lines.push(LineLoad { over, along, across });
            }
            Load::Temperature { member, top, bottom } => {
                self.members[member].temperature.add(factor, Temperature { top, bottom });
            }
            Load::OnCurve { member, load } => self.add_on_masonry(frame, member, load, factor),
            Load::SelfWeight => {
                self.add_blocks(frame, factor);
                for member in (0..frame.members.len()).filter(|&k| frame.masonry_of(k).is_none()) {
                    for segment in frame.segments(member) {
                        if let Some(mass) = segment.mass() {
                            let over = [segment.from, segment.to];
                            self.add_weight(frame, member, over, mass.map(|mass| factor * mass));
                        }
                    }
                }
            }
        }
    }

    /// Adds the weight of kilograms per unit length that vary linearly `over` part of a member. A
    /// one-way bar, or one with no strength in bending, hands its weight straight to its nodes.
    pub fn add_weight(&mut self, frame: &Frame, member: usize, over: [f64; 2], mass: [f64; 2]) {
        let [first, last] = mass.map(|mass| mass * GRAVITY / frame.units.force.newtons());
        let (bar, section) = (&frame.members[member], frame.section_of(member));
        let is_weak = section.mp.is_none() && section.sizing.is_none();
        if bar.pinned == [true; 2] && (is_weak || bar.acts != Acts::BothWays) {
            let ([from, to], width) = (over, over[1] - over[0]);
            let at_end =
                width * (first * (2.0 * from + to) + last * (from + 2.0 * to)) / (6.0 * bar.length);
            let up = frame.kind.upward();
            self.nodal[bar.nodes[0]][up] -= width * (first + last) / 2.0 - at_end;
            self.nodal[bar.nodes[1]][up] -= at_end;
        } else {
            let axis = frame.kind.in_elevation(bar.axis);
            let [start, end] =
                [first, last].map(|weight| to_local(axis, Vector::new(0.0, -weight)));
            let line = LineLoad { over, along: [start.x, end.x], across: [start.y, end.y] };
            self.members[member].lines.push(line);
        }
    }

    fn add_point(&mut self, frame: &Frame, member: usize, at: f64, mut force: [f64; 3]) {
        let bar = &frame.members[member];
        if let Some(end) = [0.0, bar.length].iter().position(|&x| x == at) {
            let couple = if bar.pinned[end] { std::mem::take(&mut force[2]) } else { 0.0 };
            add_scaled(&mut self.nodal[bar.nodes[end]], 1.0, &frame.kind.to_node(bar.axis, force));
            force = [0.0, 0.0, couple];
        }
        if force != [0.0; 3] {
            self.members[member].points.push((at, force));
        }
    }
}
