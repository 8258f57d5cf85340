//! Loads, the cases and combinations that group them, and the limits on the response.

/// One load. Member loads are in the member's local axes, and line loads per true length.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Load {
    /// `[fx, fy, mz]` in global axes.
    Node { node: usize, force: [f64; 3] },
    /// The ground under a support moves by `[ux, uy, rz]` in global axes.
    Movement { node: usize, by: [f64; 3] },
    /// `[along, across, mz]`, with `0 <= at <= length`.
    Point { member: usize, at: f64, force: [f64; 3] },
    /// Intensities at the two ends of `over`, with `0 <= over[0] < over[1] <= length`.
    Line { member: usize, over: [f64; 2], along: [f64; 2], across: [f64; 2] },
    /// Changes of temperature on the local +y and −y faces.
    Temperature { member: usize, top: f64, bottom: f64 },
    /// The weight of every member whose section has a mass.
    SelfWeight,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub name: String,
    pub loads: Vec<Load>,
}

#[derive(Clone, Debug)]
pub(crate) struct Combination {
    pub name: String,
    pub terms: Vec<Term>,
    pub ultimate: bool,
    pub service: bool,
}

/// One case's part in a combination.
#[derive(Clone, Copy, Debug)]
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
    /// Movement of a node along global x (`axis` 0) or y (`axis` 1).
    Movement { node: usize, axis: usize },
}
