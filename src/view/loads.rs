//! Loads, their cases and combinations, and the limits on the response.

use serde::Serialize;

use crate::model::{self, Axes, CaseKind, CurveLoad, Frame, LimitKind, Train, Vector, to_global};
use crate::named::Named;

/// A component this much smaller than its fellow was left by turning the axes.
const TRACE: f64 = 1e-12;

/// One load on one node or member, unfactored.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Load {
    /// Its case's name.
    pub case: String,
    /// What it is.
    #[serde(flatten)]
    pub action: Action,
}

/// What a load is, with the keys of the problem file. Components are in global axes, and line loads
/// per true length, however they were given.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are the problem file's keys")]
pub enum Action {
    /// A force and a couple on a node.
    #[non_exhaustive]
    Node { node: String, fx: f64, fy: f64, mz: f64 },
    /// The same at a distance along a member.
    #[non_exhaustive]
    Point { member: String, at: f64, fx: f64, fy: f64, mz: f64 },
    /// A load that varies linearly between its values at the two ends of `over`.
    #[non_exhaustive]
    Line { member: String, over: [f64; 2], wx: [f64; 2], wy: [f64; 2] },
    /// A line load on masonry, in the `axes` in which it was given.
    #[non_exhaustive]
    OnMasonry { member: String, over: [f64; 2], wx: [f64; 2], wy: [f64; 2], axes: &'static str },
    /// The weight of fill over an arch, up to a level.
    #[non_exhaustive]
    Fill { member: String, level: f64, unit_weight: f64 },
    /// A movement of a support.
    #[non_exhaustive]
    Movement { node: String, ux: f64, uy: f64, rz: f64 },
    /// A force and couples on a node of a grillage.
    #[non_exhaustive]
    #[serde(rename = "node")]
    GrillageNode { node: String, fz: f64, mx: f64, my: f64 },
    /// The same at a distance along a member.
    #[non_exhaustive]
    #[serde(rename = "point")]
    GrillagePoint { member: String, at: f64, fz: f64, mx: f64, my: f64 },
    /// A line load on a grillage.
    #[non_exhaustive]
    #[serde(rename = "line")]
    GrillageLine { member: String, over: [f64; 2], wz: [f64; 2] },
    /// A movement of a grillage's support.
    #[non_exhaustive]
    #[serde(rename = "movement")]
    GrillageMovement { node: String, uz: f64, rx: f64, ry: f64 },
    /// Changes of temperature on a member's local +y and −y faces.
    #[non_exhaustive]
    Temperature { member: String, top: f64, bottom: f64 },
    /// The weight of every member whose section has a mass.
    SelfWeight,
    /// Axles that cross the members of `path`, which starts at the node `from`.
    #[non_exhaustive]
    Moving { path: Vec<String>, from: String, axles: Vec<Axle> },
}

/// One force of a moving load.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Axle {
    /// Its place in its group.
    pub at: f64,
    /// Along global x.
    pub fx: f64,
    /// Along global y.
    pub fy: f64,
    /// On a grillage, along z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fz: Option<f64>,
}

/// What a load case is.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// `permanent`, `imposed`, `roof`, `snow` or `wind`.
    pub kind: Option<&'static str>,
    /// Its factor ψ₀ beside another variable case.
    pub psi: Option<f64>,
    /// The group whose other cases it never acts with.
    pub group: Option<String>,
    /// Whether each member's share of it may be on or off.
    pub pattern: bool,
}

/// A factored sum of cases.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Combination {
    /// The factor on each case.
    pub factors: Named<f64>,
    /// The cases that the load factor does not multiply.
    pub constant: Vec<String>,
    /// Whether the frame must carry it without collapse.
    pub ultimate: bool,
    /// Whether the limits on movement hold in it.
    pub service: bool,
    /// If it is an arrangement of pattern cases, the combination in which all of them are on.
    pub arranges: Option<String>,
}

/// A limit on movement.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// `deflection`, `drift`, `ux`, `uy` or, in a grillage, `uz`.
    pub movement: &'static str,
    /// The member that drifts, or the run that deflects.
    pub members: Vec<String>,
    /// The node that moves, or the two that move apart.
    pub nodes: Vec<String>,
    /// The largest size allowed, as a length.
    pub allowed: f64,
    /// The combinations in which it holds.
    pub combinations: Vec<String>,
}

impl Frame {
    /// The loads, case by case. One that names several nodes or members is given for each.
    pub fn loads(&self) -> Vec<Load> {
        let mut loads = Vec::new();
        for (index, case) in self.given_cases().iter().enumerate() {
            let standing = case.loads.iter().map(|&load| Action::of(self, load));
            let trains = self.moving.trains.iter().filter(|train| train.case == index);
            let actions = standing.chain(trains.map(|train| Action::moving(self, train)));
            loads.extend(actions.map(|action| Load { case: case.name.clone(), action }));
        }
        loads
    }

    /// The load cases.
    pub fn cases(&self) -> Named<Case> {
        let view = |model::Case { name, nature, .. }: &model::Case| {
            let (kind, psi) = (nature.kind.map(CaseKind::word), nature.accompanying());
            let (group, pattern) = (nature.group.clone(), nature.is_pattern);
            (name.clone(), Case { kind, psi, group, pattern })
        };
        self.given_cases().iter().map(view).collect()
    }

    /// The combinations that the analyses try, with those made by a code or by a pattern.
    pub fn combinations(&self) -> Named<Combination> {
        let name = |term: &model::Term| self.cases[term.case].name.clone();
        let view = |own: &model::Combination| {
            let view = Combination {
                factors: own.terms.iter().map(|term| (name(term), term.factor)).collect(),
                constant: own.terms.iter().filter(|term| term.constant).map(name).collect(),
                ultimate: own.ultimate,
                service: own.service,
                arranges: own.arranges.clone(),
            };
            (own.name.clone(), view)
        };
        self.combinations.iter().map(view).collect()
    }

    /// The limits on movement, with spans such as `"L/360"` worked out.
    pub fn limits(&self) -> Vec<Limit> {
        const MOVEMENTS: [&str; 3] = ["ux", "uy", "uz"];
        let view = |limit: &model::Limit| {
            let (movement, members, nodes) = match &limit.kind {
                LimitKind::Deflection { members, .. } => ("deflection", members.clone(), vec![]),
                LimitKind::Drift { member } => ("drift", vec![*member], vec![]),
                LimitKind::Movement { node, axis } => (MOVEMENTS[*axis], vec![], vec![*node]),
                LimitKind::Spread { nodes, axis } => (MOVEMENTS[*axis], vec![], nodes.to_vec()),
            };
            let combinations = limit.combinations.iter().map(|&own| &self.combinations[own]);
            Limit {
                movement,
                members: members.iter().map(|&own| self.members[own].name.clone()).collect(),
                nodes: nodes.iter().map(|&own| self.nodes[own].name.clone()).collect(),
                allowed: limit.allowed,
                combinations: combinations.map(|own| own.name.clone()).collect(),
            }
        };
        self.limits.iter().map(view).collect()
    }
}

impl Action {
    fn of(frame: &Frame, load: model::Load) -> Self {
        let node_name = |node: usize| frame.nodes[node].name.clone();
        let name = |member: usize| frame.members[member].name.clone();
        let global = |member: usize, along: f64, across: f64| {
            let turned = to_global(frame.members[member].axis, Vector::new(along, across));
            turned.map(|part| if part.abs() > TRACE * turned.length() { part } else { 0.0 })
        };
        match load {
            model::Load::Node { node, force: [mx, my, fz] } if frame.is_grillage() => {
                Self::GrillageNode { node: node_name(node), fz, mx, my }
            }
            model::Load::Movement { node, by: [rx, ry, uz] } if frame.is_grillage() => {
                Self::GrillageMovement { node: node_name(node), uz, rx, ry }
            }
            model::Load::Point { member, at, force: [along, fz, turning] }
                if frame.is_grillage() =>
            {
                let couple = global(member, along, -turning);
                Self::GrillagePoint { member: name(member), at, fz, mx: couple.x, my: couple.y }
            }
            model::Load::Line { member, over, across, .. } if frame.is_grillage() => {
                Self::GrillageLine { member: name(member), over, wz: across }
            }
            model::Load::Node { node, force: [fx, fy, mz] } => {
                Self::Node { node: node_name(node), fx, fy, mz }
            }
            model::Load::Movement { node, by: [ux, uy, rz] } => {
                Self::Movement { node: node_name(node), ux, uy, rz }
            }
            model::Load::Point { member, at, force: [along, across, mz] } => {
                let force = global(member, along, across);
                Self::Point { member: name(member), at, fx: force.x, fy: force.y, mz }
            }
            model::Load::Line { member, over, along, across } => {
                let ends = [0, 1].map(|end| global(member, along[end], across[end]));
                let (wx, wy) = (ends.map(|end| end.x), ends.map(|end| end.y));
                Self::Line { member: name(member), over, wx, wy }
            }
            model::Load::Temperature { member, top, bottom } => {
                Self::Temperature { member: name(member), top, bottom }
            }
            model::Load::OnCurve { member, load } => {
                let member = frame.crossed(member).0.into();
                match load {
                    CurveLoad::Point { at, force: [fx, fy, mz] } => {
                        Self::Point { member, at, fx, fy, mz }
                    }
                    CurveLoad::Line { over, ends, axes } => {
                        let axes = match axes {
                            Axes::Global => "global",
                            Axes::Local => "local",
                            Axes::Projected => "projected",
                        };
                        Self::OnMasonry {
                            member,
                            over,
                            wx: ends.map(|w| w.x),
                            wy: ends.map(|w| w.y),
                            axes,
                        }
                    }
                    CurveLoad::Fill { level, unit_weight } => {
                        Self::Fill { member, level, unit_weight }
                    }
                }
            }
            model::Load::SelfWeight => Self::SelfWeight,
        }
    }

    fn moving(frame: &Frame, train: &Train) -> Self {
        let axle = |&model::Axle { at, force }: &model::Axle| match frame.is_grillage() {
            true => Axle { at, fx: 0.0, fy: 0.0, fz: Some(force.y) },
            false => Axle { at, fx: force.x, fy: force.y, fz: None },
        };
        Self::Moving {
            path: train.path.iter().map(|link| frame.crossed(link.member).0.into()).collect(),
            from: train.origin(frame).into(),
            axles: train.axles.iter().map(axle).collect(),
        }
    }
}
