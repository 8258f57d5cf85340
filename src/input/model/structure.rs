//! Reads `nodes` and `members`.

use super::{arcs, beams, members, supports};
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::LENGTH;
use crate::input::values::table::Table;
use crate::model::{Divided, FrameKind, Member, Node, Section, Vector};

/// Two points closer than this fraction of their coordinates differ only by rounding.
const SAME_POINT: f64 = 1e-12;

/// The nodes and members, with `None` for each faulty one.
pub(super) struct Structure<'a> {
    pub kind: FrameKind,
    pub node_names: Names<'a>,
    pub nodes: Vec<Option<Node>>,
    pub member_names: Names<'a>,
    pub members: Vec<Option<Member>>,
    /// Until they are divided, each of these is one of `members`, with the length of its arc.
    pub divided: Vec<Divided>,
    /// The distance between frames; a faulty one is a stand-in.
    pub spacing: Option<f64>,
}

impl<'a> Structure<'a> {
    pub fn read(problem: &Table<'a>, names: &Names, sections: &[Section]) -> Self {
        let node_names = Names::of("node", problem.require("nodes"));
        let mut nodes: Vec<_> = node_names.iter().map(|(name, field)| node(name, field)).collect();
        for (name, field) in Names::of("support", problem.get("supports")).iter() {
            match (node_names.find_name(name, field), supports::read(field)) {
                (Some(index), None) => nodes[index] = None,
                (Some(index), support) => nodes[index].iter_mut().for_each(|n| n.support = support),
                (None, _) => {}
            }
        }
        let member_names = Names::of("member", problem.require("members"));
        if let Some(field) =
            problem.get("members").filter(|f| f.is_table() && member_names.len() == 0)
        {
            field.fault("is empty, and a frame needs at least one member");
        }
        let spacing = problem.get("spacing").map(|field| field.positive(LENGTH).unwrap_or(1.0));
        let kind = problem.field.context.kind.get();
        let mut structure = Self {
            kind,
            node_names,
            nodes,
            member_names,
            members: Vec::new(),
            divided: Vec::new(),
            spacing,
        };
        let members = structure.member_names.iter();
        let mut divided = Vec::new();
        structure.members = members
            .map(|(name, field)| structure.member(name, field, names, sections, &mut divided))
            .collect();
        structure.divided = divided;
        if kind == FrameKind::Grillage {
            beams::straighten(&mut structure, sections);
        }
        structure
    }

    /// The vector from one node to another.
    pub fn chord(&self, [from, to]: [usize; 2]) -> Option<Vector> {
        let (from, to) = (self.nodes[from].as_ref()?, self.nodes[to].as_ref()?);
        let size = [from.x, from.y, to.x, to.y].into_iter().map(f64::abs).fold(0.0, f64::max);
        let chord = to.point() - from.point();
        Some(if chord.length() <= SAME_POINT * size { Vector::ZERO } else { chord })
    }

    fn member(
        &self,
        name: &str,
        field: Field,
        names: &Names,
        sections: &[Section],
        divided: &mut Vec<Divided>,
    ) -> Option<Member> {
        let table = field.table(keys::MEMBER)?;
        let [from, to] = ["from", "to"].map(|end| self.node_names.find(table.require(end)?));
        let own = table.require("section").and_then(|field| members::sections(field, names));
        let pinned = members::pins(&table);
        let nodes = [from?, to?];
        let Vector { x: dx, y: dy } = self.chord(nodes)?;
        let length = dx.hypot(dy);
        if length == 0.0 {
            let [from, to] = nodes.map(|node| self.node_names.name(node));
            field.fault("has zero length").hint(if from == to {
                format!("it starts and ends at node `{from}`")
            } else {
                format!("nodes `{from}` and `{to}` are at the same point")
            });
            return None;
        }
        let axis = Vector::new(dx, dy) / length;
        let ((section, tapers_to), (haunches, joints, acts)) = (own?, Default::default());
        let (name, pinned) = (name.into(), pinned?);
        let plain = Member {
            name,
            nodes,
            section,
            tapers_to,
            haunches,
            joints,
            acts,
            pinned,
            length,
            axis,
            part_of: None,
        };
        let mut member = members::complete(&table, plain, sections)?;
        let ends = [self.nodes[nodes[0]].as_ref()?.point(), self.nodes[nodes[1]].as_ref()?.point()];
        if let Some(whole) = arcs::read(&table, &member, ends, sections) {
            (member.length, member.part_of) = (whole.curve.length, Some(divided.len()));
            divided.push(whole);
        }
        Some(member)
    }
}

fn node(name: &str, field: Field) -> Option<Node> {
    let [x, y] = field.pair("[x, y]", |coordinate| coordinate.quantity(LENGTH))?;
    Some(Node { name: name.into(), x, y, support: None })
}
