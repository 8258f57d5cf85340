//! Members as they are built: their sections, haunches and joints.

use itertools::Itertools;

use super::{BySign, Frame, Vector};

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub name: String,
    /// The `from` and `to` nodes.
    pub nodes: [usize; 2],
    /// Its section; in a taper, that at the start.
    pub section: usize,
    /// The section at the end of a taper, which is like `section` and differs from it.
    pub tapers_to: Option<usize>,
    /// At the start and at the end. They do not overlap, and the section is an untapered I.
    pub haunches: [Option<Haunch>; 2],
    /// At the start and at the end. A pinned end has only a zone.
    pub joints: [Joint; 2],
    /// A one-way member is a uniform pin-ended bar with no load along or across it.
    pub acts: Acts,
    /// Real pins at the start and at the end.
    pub pinned: [bool; 2],
    /// Positive.
    pub length: f64,
    /// Cosine and sine of the angle from global x to local x.
    pub axis: Vector,
    /// The divided member that it is a part of.
    pub part_of: Option<usize>,
}

/// A tee of the member's own plates, which dwindles to nothing `length` from the node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Haunch {
    pub length: f64,
    /// The overall depth at the node; `None` for the most that a cutting of the profile gives.
    pub depth: Option<f64>,
    /// Whether it is on the local +y face.
    pub on_top: bool,
}

/// The connection of a member's end to its node.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Joint {
    /// Positive and finite; `None` if the connection is as strong as the member.
    pub mp: Option<BySign>,
    /// Moment per radian, positive and finite; `None` if it is rigid.
    pub stiffness: Option<f64>,
    pub zone: Option<Zone>,
}

/// A length beside a node in which the member does not yield.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Zone {
    /// Positive. A member's two zones leave some of it free to yield.
    Length(f64),
    /// To the underside of the haunch that meets the member there.
    Haunch,
}

/// The axial forces that a member can carry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Acts {
    #[default]
    BothWays,
    Tension,
    Compression,
}

impl Member {
    /// The sections at its start and at its end.
    pub fn sections(&self) -> [usize; 2] {
        [self.section, self.tapers_to.unwrap_or(self.section)]
    }

    /// Whether it has one section throughout.
    pub fn is_prismatic(&self) -> bool {
        self.tapers_to.is_none() && self.haunches.iter().all(Option::is_none)
    }

    /// Whether its section and its pins say all that there is to say of it.
    pub fn is_plain(&self) -> bool {
        let is_bare = |joint: &Joint| !joint.is_connection() && joint.zone.is_none();
        self.is_prismatic() && self.acts == Acts::BothWays && self.joints.iter().all(is_bare)
    }
}

impl Joint {
    /// Whether it has a strength or a stiffness of its own.
    pub fn is_connection(&self) -> bool {
        self.mp.is_some() || self.stiffness.is_some()
    }
}

/// The lengths that one haunch may have.
#[derive(Clone, Debug)]
pub(crate) struct HaunchLengths {
    pub member: usize,
    pub end: usize,
    pub lengths: Vec<f64>,
}

impl HaunchLengths {
    /// Haunches with the same key take the same length, which keeps a frame symmetric.
    pub fn key(&self) -> Vec<String> {
        self.lengths.iter().map(|length| format!("{length:.8e}")).collect()
    }
}

impl Frame {
    /// The frame with each choice of its haunches' lengths in which none overlap.
    pub(crate) fn with_each_haunch_length(&self) -> Vec<Self> {
        let lists = self.haunch_lengths.iter().map(HaunchLengths::key).unique().collect_vec();
        let variant = |choices: Vec<usize>| {
            let mut frame = self.clone();
            for open in &self.haunch_lengths {
                let choice = choices[lists.iter().position(|list| *list == open.key())?];
                frame.members[open.member].haunches[open.end].as_mut()?.length =
                    open.lengths[choice];
            }
            let fits = |member: &Member| {
                member.haunches.iter().flatten().map(|own| own.length).sum::<f64>()
                    <= member.length * (1.0 + 1e-9)
            };
            frame.members.iter().all(fits).then_some(frame)
        };
        lists
            .iter()
            .map(|list| 0..list.len())
            .multi_cartesian_product()
            .filter_map(variant)
            .collect()
    }
}
