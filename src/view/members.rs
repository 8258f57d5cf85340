//! Members, their ends and their sections.

use serde::Serialize;

use super::BySign;
use crate::model::{self, Acts, Frame, Held};
use crate::named::Named;

/// A member between two nodes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Member {
    /// The node at its start.
    pub from: String,
    /// The node at its end.
    pub to: String,
    /// From node to node, along its centre line.
    pub length: f64,
    /// In masonry, how far the middle of its centre line is from its chord, towards local +y.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rise: Option<f64>,
    /// In masonry, the number of its blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocks: Option<usize>,
    /// The steel arc that it is a chord of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chord_of: Option<String>,
    /// Its section; in a taper, that at its start.
    pub section: String,
    /// The section at the end of a taper.
    pub tapers_to: Option<String>,
    /// `tension` or `compression`, if it goes slack the other way.
    pub acts: Option<&'static str>,
    /// What it has at `from`.
    pub start: MemberEnd,
    /// What it has at `to`.
    pub end: MemberEnd,
    /// If it is checked out of its plane, what holds it there.
    pub restraints: Option<Restraints>,
}

/// One end of a member.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct MemberEnd {
    /// Whether it is a real pin.
    pub pinned: bool,
    /// Its haunch.
    pub haunch: Option<Haunch>,
    /// Its connection, if that has a strength or a stiffness of its own.
    pub joint: Option<Joint>,
    /// The length from the node in which the member cannot yield.
    pub zone: f64,
}

/// A tee of a member's own plates.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Haunch {
    /// From the node to the tip.
    pub length: f64,
    /// The overall depth at the node; `None` if that waits for the choice of a profile.
    pub depth: Option<f64>,
    /// `top` or `bottom`: the local +y or −y face.
    pub face: &'static str,
}

/// The connection of a member to its node.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Joint {
    /// Its plastic moment; `None` if it is as strong as the member.
    pub mp: Option<BySign>,
    /// Its moment per radian; `None` if it is rigid.
    pub stiffness: Option<f64>,
}

/// Where a member is held sideways.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Restraints {
    /// The distances at which its local +y face is held; `None` if that is held all along.
    pub top: Option<Vec<f64>>,
    /// The same of its local −y face.
    pub bottom: Option<Vec<f64>>,
}

/// The numbers that the analyses take from a section; `None` is one that the problem leaves open.
/// [`Frame::section_report`] has the properties of its shape.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// Its catalogue profile.
    pub profile: Option<String>,
    /// Its grade, if that was given by name.
    pub steel: Option<&'static str>,
    /// The plastic moment.
    pub mp: Option<BySign>,
    /// The axial capacity.
    pub np: Option<BySign>,
    /// The axial rigidity.
    pub ea: Option<f64>,
    /// The flexural rigidity.
    pub ei: Option<BySign>,
    /// In a grillage, the plastic torque; it may be infinite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tp: Option<f64>,
    /// In a grillage, the torsional rigidity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gj: Option<f64>,
    /// The distance between its faces.
    pub depth: Option<f64>,
    /// Kilograms per unit of length.
    pub mass: Option<f64>,
    /// Whether its strength is left for [`design`](crate::design()) to choose.
    pub for_design: bool,
    /// The families that design chooses its profile from.
    pub families: Vec<String>,
    /// Its numbers, if it is of masonry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masonry: Option<Masonry>,
}

/// Rigid blocks whose joints carry no tension.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Masonry {
    /// The length of a joint.
    pub depth: f64,
    /// Across the plane.
    pub width: f64,
    /// `None` if it is weightless.
    pub unit_weight: Option<f64>,
    /// `None` if nothing slides.
    pub friction: Option<f64>,
    /// `None` if nothing crushes.
    pub strength: Option<f64>,
}

impl Frame {
    /// The members, as results name them: one of masonry is whole, and a steel arc is its chords.
    pub fn members(&self) -> Named<Member> {
        let view = |(index, member): (usize, &model::Member)| {
            let [from, to] = member.nodes.map(|node| self.nodes[node].name.clone());
            let places = |face: &Held| (!face.is_continuous).then(|| face.at.clone());
            let view = Member {
                from,
                to,
                length: member.length,
                rise: None,
                blocks: None,
                chord_of: self.whole(index).map(|arc| arc.name.clone()),
                section: self.sections[member.section].name.clone(),
                tapers_to: member.tapers_to.map(|section| self.sections[section].name.clone()),
                acts: match member.acts {
                    Acts::BothWays => None,
                    Acts::Tension => Some("tension"),
                    Acts::Compression => Some("compression"),
                },
                start: MemberEnd::of(self, index, 0),
                end: MemberEnd::of(self, index, 1),
                restraints: self.bracing.get(&index).map(|bracing| {
                    let [bottom, top] = bracing.faces.each_ref().map(places);
                    Restraints { top, bottom }
                }),
            };
            match self.masonry_of(index) {
                None => Some((member.name.clone(), view)),
                Some((whole, _)) => (index == whole.members.start).then(|| {
                    (
                        whole.name.clone(),
                        Member {
                            to: self.nodes[whole.nodes[1]].name.clone(),
                            length: whole.curve.length,
                            rise: Some(whole.rise),
                            blocks: Some(whole.parts),
                            chord_of: None,
                            end: MemberEnd::of(self, whole.members.end - 1, 1),
                            ..view
                        },
                    )
                }),
            }
        };
        self.members.iter().enumerate().filter_map(view).collect()
    }

    /// The sections.
    pub fn sections(&self) -> Named<Section> {
        self.sections.iter().map(|section| (section.name.clone(), Section::of(section))).collect()
    }
}

impl MemberEnd {
    fn of(frame: &Frame, index: usize, end: usize) -> Self {
        let member = &frame.members[index];
        let haunch = |haunch: model::Haunch| {
            let at_node = frame.cross_section(index, end as f64 * member.length);
            Haunch {
                length: haunch.length,
                depth: haunch.depth.or(at_node.map(|section| section.geometry.depth())),
                face: if haunch.on_top { "top" } else { "bottom" },
            }
        };
        let joint = Some(member.joints[end]).filter(model::Joint::is_connection);
        Self {
            pinned: member.pinned[end],
            haunch: member.haunches[end].map(haunch),
            joint: joint.map(|own| Joint { mp: own.mp.map(BySign::of), stiffness: own.stiffness }),
            zone: frame.zone(index, end),
        }
    }
}

impl Section {
    fn of(section: &model::Section) -> Self {
        let open = section.reopened.as_deref().unwrap_or(section);
        Self {
            profile: section.profile().map(String::from),
            steel: section.grade(),
            mp: section.mp.map(BySign::of),
            np: section.np.map(BySign::of),
            ea: section.e.zip(section.a).map(|(e, a)| e * a),
            ei: section.e.zip(section.i).map(|(e, i)| BySign::of(i.map(|i| e * i))),
            tp: section.torsion.and_then(|torsion| torsion.tp),
            gj: section.torsion.and_then(|torsion| torsion.gj),
            depth: section.depth,
            mass: section.mass,
            for_design: section.sizing.is_some(),
            families: open.sizing.iter().flat_map(|sizing| sizing.families.clone()).collect(),
            masonry: section.masonry.map(
                |model::Masonry { depth, width, unit_weight, friction, strength }| Masonry {
                    depth,
                    width,
                    unit_weight,
                    friction,
                    strength,
                },
            ),
        }
    }
}
