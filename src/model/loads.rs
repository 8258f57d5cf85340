//! Loads, the cases and combinations that group them, and the limits on the response.

use std::fmt;

use indexmap::IndexMap;
use serde::Serialize;

use super::CurveLoad;

/// One load. Member loads are in the member's local axes, and line loads per true length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Load {
    /// `[fx, fy, mz]` in global axes, or in a grillage `[mx, my, fz]`.
    Node { node: usize, force: [f64; 3] },
    /// The ground under a support moves by `[ux, uy, rz]` in global axes.
    Movement { node: usize, by: [f64; 3] },
    /// `[along, across, mz]`, with `0 <= at <= length`.
    Point { member: usize, at: f64, force: [f64; 3] },
    /// Intensities at the two ends of `over`, with `0 <= over[0] < over[1] <= length`.
    Line { member: usize, over: [f64; 2], along: [f64; 2], across: [f64; 2] },
    /// Changes of temperature on the local +y and −y faces.
    Temperature { member: usize, top: f64, bottom: f64 },
    /// On the whole of which `member` is the first part. Only masonry keeps such loads, since those
    /// on a steel arc are shared among its chords as the problem is read.
    OnCurve { member: usize, load: CurveLoad },
    /// The weight of every member whose section has a mass or a unit weight.
    SelfWeight,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub name: String,
    pub loads: Vec<Load>,
    pub nature: Nature,
    pub typed: Typed,
    /// The pattern case of which this is one arrangement. Such cases follow all the others.
    pub arranges: Option<usize>,
}

/// What `[cases]` says of a case.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nature {
    pub kind: Option<CaseKind>,
    /// ψ₀, where it differs from that of the kind.
    pub psi: Option<f64>,
    pub group: Option<String>,
    pub is_pattern: bool,
}

/// The kinds of action that EN 1990 combines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CaseKind {
    /// The weight of the structure and of what is fixed to it.
    Permanent,
    /// The load on floors.
    Imposed,
    /// Access to a roof for maintenance.
    Roof,
    /// Snow.
    Snow,
    /// Wind.
    Wind,
}

/// What each load of a case acts on, and its values, in the words of the problem.
#[derive(Clone, Default)]
pub(crate) struct Typed(pub Vec<(String, String)>);

/// The member or the node that carries one share of a pattern case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Carrier {
    Member(usize),
    Node(usize),
}

/// How a pattern case has been tried.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Pattern {
    /// The case's name.
    pub case: String,
    /// The members and nodes whose loads may each be on or off.
    pub shares: usize,
    /// Whether every arrangement is tried, and not just the usual ones.
    pub exhaustive: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Combination {
    pub name: String,
    pub terms: Vec<Term>,
    pub ultimate: bool,
    pub service: bool,
    /// If some of a pattern case is off, the name of the combination in which all of it is on.
    pub arranges: Option<String>,
}

impl CaseKind {
    pub(crate) const WORDS: [(&str, Self); 5] = [
        ("permanent", Self::Permanent),
        ("imposed", Self::Imposed),
        ("roof", Self::Roof),
        ("snow", Self::Snow),
        ("wind", Self::Wind),
    ];

    pub(crate) fn word(self) -> &'static str {
        Self::WORDS[self as usize].0
    }
}

impl Nature {
    /// ψ₀ of a variable case, by table A1.1 of EN 1990: offices, and snow below 1000 m.
    pub fn accompanying(&self) -> Option<f64> {
        let recommended = match self.kind? {
            CaseKind::Permanent => return None,
            CaseKind::Imposed => 0.7,
            CaseKind::Roof => 0.0,
            CaseKind::Snow => 0.5,
            CaseKind::Wind => 0.6,
        };
        Some(self.psi.unwrap_or(recommended))
    }
}

impl fmt::Debug for Typed {
    // Spelling is no part of what a problem means.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("…")
    }
}

impl Case {
    /// Its loads by what carries them. Self-weight is in no share.
    pub fn shares(&self) -> IndexMap<Carrier, Vec<Load>> {
        let mut shares: IndexMap<Carrier, Vec<Load>> = IndexMap::new();
        for &load in &self.loads {
            let carrier = match load {
                Load::Node { node, .. } | Load::Movement { node, .. } => Carrier::Node(node),
                Load::Point { member, .. }
                | Load::Line { member, .. }
                | Load::OnCurve { member, .. }
                | Load::Temperature { member, .. } => Carrier::Member(member),
                Load::SelfWeight => continue,
            };
            shares.entry(carrier).or_default().push(load);
        }
        shares
    }
}

impl Combination {
    pub fn ultimate(name: impl Into<String>, terms: Vec<Term>) -> Self {
        Self { name: name.into(), terms, ultimate: true, service: false, arranges: None }
    }

    pub fn service(name: impl Into<String>, terms: Vec<Term>) -> Self {
        Self { ultimate: false, service: true, ..Self::ultimate(name, terms) }
    }
}

impl Term {
    pub fn growing(case: usize, factor: f64) -> Self {
        Self { case, factor, constant: false }
    }
}

/// One case's part in a combination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Term {
    pub case: usize,
    pub factor: f64,
    /// Held at its factored value while the load factor multiplies the other terms.
    pub constant: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Limit {
    pub kind: LimitKind,
    /// The largest size allowed, a positive length; `"L/360"` is already worked out.
    pub allowed: f64,
    /// The combinations in which it holds; never empty.
    pub combinations: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum LimitKind {
    /// Deflection of `members` from the chord between the nodes `ends`. One member is a run of one.
    /// If one end is free, `root` is the index of the other, and the chord moves with that alone.
    Deflection { members: Vec<usize>, ends: [usize; 2], root: Option<usize> },
    /// Movement of one end of a member relative to the other, across the member.
    Drift { member: usize },
    /// Movement of a node along global x (`axis` 0), y (1) or, in a grillage, z (2).
    Movement { node: usize, axis: usize },
    /// The same of the second node, less that of the first.
    Spread { nodes: [usize; 2], axis: usize },
}
